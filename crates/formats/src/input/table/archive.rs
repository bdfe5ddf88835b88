//! Checks that a zip archive is a workbook, and that reading it cannot fill the memory.
//!
//! calamine streams a sheet, but holds the shared strings, and copies a font or a path for each style or sheet that
//! refers to it. `zip` stops a part that unpacks to more than it declares.

use std::io::{BufReader, Cursor, Read};

use models::log::MAX_BYTES;
use numerics::error::{Error, Result};
use numerics::work::Work;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::{HINT, refusal};

/// Work for a byte of XML.
pub(super) const PARSING: f64 = 15.0;
const MAX_PARTS: usize = 10_000;
const MAX_STRINGS: usize = 4_000_000;
/// In the styles, or in the list of sheets.
const MAX_ELEMENTS: usize = 400_000;

pub(super) fn damaged() -> Error {
    refusal("This workbook is damaged. Open it in a spreadsheet, and save it again as .xlsx or CSV.")
}

pub(super) fn inflated() -> Error {
    refusal("This workbook unpacks to more than the limit of 200 MB. Save the sheet as CSV, which is much smaller.")
}

pub(super) fn check(bytes: &[u8], work: &Work) -> Result<()> {
    work.spend(bytes.len() as f64, HINT)?;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    if archive.len() > MAX_PARTS {
        return Err(inflated());
    }
    let mut parts = Vec::new();
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(|_| damaged())?;
        let path = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        parts.push((path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned(), part.size() as f64));
    }
    let has = |name: &str| parts.iter().any(|part| part.0 == name);
    if has("workbook.bin") || has("content.xml") {
        let kind = if has("workbook.bin") { "a binary workbook (.xlsb)" } else { "an OpenDocument file (.ods)" };
        return Err(refusal(format!("This is {kind}. Save it as .xlsx or CSV, or copy the cells and paste them.")));
    }
    if !parts.iter().any(|part| part.0.starts_with("workbook") && part.0.ends_with(".xml")) {
        return Err(refusal("This is a zip archive, but no workbook. Unpack it, or export the table as CSV or .xlsx."));
    }
    let size: f64 = parts.iter().map(|part| part.1).sum();
    if size > MAX_BYTES as f64 {
        return Err(inflated());
    }
    work.expect(PARSING * size, HINT)?;

    let (mut elements, mut longest) = (0, 0);
    for (index, (name, size)) in parts.iter().enumerate() {
        let is_strings = name.ends_with("sharedstrings.xml");
        let is_held = name.starts_with("workbook") || name.ends_with("styles.xml");
        if is_strings || is_held {
            work.spend(PARSING * size, HINT)?;
        }
        // A string takes five bytes at least.
        if is_held || (is_strings && *size > 5.0 * MAX_STRINGS as f64) {
            let mut strings = 0;
            each_tag(archive.by_index(index).map_err(|_| damaged())?, |name, length| {
                strings += usize::from(name == "si");
                if is_held {
                    (elements, longest) = (elements + 1, longest.max(length));
                }
                strings <= MAX_STRINGS && elements <= MAX_ELEMENTS && elements.saturating_mul(longest) <= MAX_BYTES
            })?;
        }
    }
    Ok(())
}

/// Refuses unless each tag `fits`, by its name and length.
fn each_tag(part: impl Read, mut fits: impl FnMut(&str, usize) -> bool) -> Result<()> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    reader.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|_| damaged())? {
            Event::Start(tag) | Event::Empty(tag) if !fits(tag.local_name().as_ref(), tag.len()) => {
                return Err(inflated());
            }
            // calamine counts a format's brackets in one byte, which would overflow. `&#91;` is a bracket too.
            Event::Start(tag) | Event::Empty(tag)
                if tag.local_name().as_ref() == "numFmt" && tag.matches(['[', '&']).count() > u8::MAX.into() =>
            {
                return Err(damaged());
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
