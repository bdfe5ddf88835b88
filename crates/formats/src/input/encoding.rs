//! From a file's bytes to its text.

use super::Parsed;

/// Windows-1252 from 0x80 to 0x9f; elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encoding {
    Unicode,
    /// A guess, since any bytes would pass for it.
    Windows1252,
}

/// Decodes UTF-8, which is not copied, UTF-16 with or without a byte-order mark, or else Windows-1252.
pub(super) fn decode(bytes: Vec<u8>) -> Parsed<(String, Encoding)> {
    if let Some(refusal) = foreign(&bytes) {
        return Err(refusal.into());
    }
    let zeros = |offset: usize| bytes.iter().take(2000).skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let many = bytes.len().min(2000) / 4;
    let (text, encoding) = match bytes.as_slice() {
        [0xff, 0xfe, rest @ ..] => (utf16(rest, u16::from_le_bytes), Encoding::Unicode),
        [0xfe, 0xff, rest @ ..] => (utf16(rest, u16::from_be_bytes), Encoding::Unicode),
        all if zeros(1) > many => (utf16(all, u16::from_le_bytes), Encoding::Unicode),
        all if zeros(0) > many => (utf16(all, u16::from_be_bytes), Encoding::Unicode),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Unicode),
            Err(flaw) => (windows_1252(flaw.as_bytes()), Encoding::Windows1252),
        },
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err("This is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV.".into());
    }
    Ok((text, encoding))
}

/// Names a file by its first bytes, if it is of a kind that holds no text.
fn foreign(bytes: &[u8]) -> Option<&'static str> {
    const PACKED: &str = "This is a compressed file. Unpack it, and open the file inside.";
    const PICTURE: &str = "This is a picture. Open the table itself, as CSV or .xlsx.";
    const KINDS: [(&[u8], &str); 14] = [
        (b"PK\x03\x04", "This is a workbook or a zip archive, where text was expected. Save its sheet as CSV."),
        (b"\xd0\xcf\x11\xe0", "This is an old workbook (.xls), or one with a password. Save it as CSV or plain .xlsx."),
        (b"\x1f\x8b", "This is a compressed file (gzip). Unpack it, and open the file inside."),
        (b"BZh91AY", PACKED),
        (b"\xfd7zXZ", PACKED),
        (b"\x28\xb5\x2f\xfd", PACKED),
        (b"7z\xbc\xaf", PACKED),
        (b"Rar!\x1a", PACKED),
        (b"%PDF-", "This is a PDF. Export the table as CSV or .xlsx, or copy its cells and paste them."),
        (b"PAR1\x15", "This is a Parquet file. Export it as CSV."),
        (b"SQLite format 3\0", "This is an SQLite database. Export the table as CSV."),
        (b"\x89PNG", PICTURE),
        (b"\xff\xd8\xff", PICTURE),
        (b"GIF89a", PICTURE),
    ];
    KINDS.iter().find(|kind| bytes.starts_with(kind.0)).map(|kind| kind.1)
}

/// Whether a label looks like Cyrillic or East Asian text that was taken for Windows-1252. No Western word has four
/// such characters running.
pub(super) fn looks_garbled(label: &str) -> bool {
    let is_high = |mark: char| ('\u{a1}'..='ÿ').contains(&mark) || WINDOWS_1252.contains(mark);
    label.split(|mark| !is_high(mark)).any(|run| run.chars().nth(3).is_some())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let characters = || {
        char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)))
            .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
    };
    // A string that outgrew its room would take twice as much.
    let mut text = String::with_capacity(characters().map(char::len_utf8).sum());
    text.extend(characters());
    text
}

/// Keeps whatever is valid UTF-8, which Windows-1252 text hardly ever is, so one stray byte spoils nothing else.
fn windows_1252(bytes: &[u8]) -> String {
    let special: Vec<char> = WINDOWS_1252.chars().collect();
    let character = |&byte: &u8| special.get(usize::from(byte.wrapping_sub(0x80))).copied().unwrap_or(byte.into());
    let growth: usize = bytes.iter().filter(|byte| !byte.is_ascii()).map(|byte| character(byte).len_utf8() - 1).sum();
    let mut text = String::with_capacity(bytes.len() + growth);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(character));
    }
    text
}
