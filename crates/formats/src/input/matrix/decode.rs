//! From a file's bytes to its text.

use super::{MAX_BYTES, TOO_MANY_BYTES};
use crate::input::Parsed;

/// Windows-1252 from 0x80 to 0x9f; elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Parsed<String> {
    if bytes.len() > MAX_BYTES {
        return Err(TOO_MANY_BYTES.into());
    }
    let zeros = |offset: usize| bytes.iter().take(2000).skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let many = bytes.len().min(2000) / 4;
    let text = match bytes.as_slice() {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err("This is a workbook. Save its sheet as CSV, or copy the cells and paste them.".into());
        }
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        all if zeros(1) > many => utf16(all, u16::from_le_bytes),
        all if zeros(0) > many => utf16(all, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|flaw| windows_1252(flaw.as_bytes())),
    };
    if text.trim_end_matches('\0').contains('\0') {
        return Err("This is not text in UTF-8, UTF-16 or Windows-1252. Save it as CSV.".into());
    }
    Ok(text)
}

/// Whether a label looks like Cyrillic or East Asian text that was taken for Windows-1252. No Western word has four
/// such characters running.
pub(super) fn looks_garbled(label: &str) -> bool {
    let is_high = |mark: char| ('\u{a1}'..='ÿ').contains(&mark) || WINDOWS_1252.contains(mark);
    label.split(|mark| !is_high(mark)).any(|run| run.chars().nth(3).is_some())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// Keeps whatever is valid UTF-8, which Windows-1252 text hardly ever is, so one stray byte spoils nothing else.
fn windows_1252(bytes: &[u8]) -> String {
    let special = |byte: u8| WINDOWS_1252.chars().nth(usize::from(byte.checked_sub(0x80)?));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| special(byte).unwrap_or(char::from(byte))));
    }
    text
}
