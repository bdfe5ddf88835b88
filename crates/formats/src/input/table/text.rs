//! A table in a text file.

use std::ops::{ControlFlow, Range};

use models::log::MAX_ROWS;
use numerics::error::Result;
use numerics::work::Work;

use super::delimited::Delimited;
use super::separator::{self, Separator};
use super::{HINT, MAX_ROW_BYTES, Meter, Row, Visit, refusal, too_wide};
use crate::input::encoding::{Encoding, decode};

/// Work for a byte: to decode it and count the lines, and to cut it into cells.
const OPENING: f64 = 1.0;
const CUTTING: f64 = 4.0;

pub(super) struct Text {
    text: String,
    /// The table, without a byte-order mark, a `sep=` line or an end-of-file mark.
    body: Range<usize>,
    separator: Separator,
}

impl Text {
    pub fn open(bytes: Vec<u8>, notes: &mut Vec<String>, work: &Work) -> Result<Self> {
        work.expect((OPENING + CUTTING) * bytes.len() as f64, HINT)?;
        work.spend(OPENING * bytes.len() as f64, HINT)?;
        let (text, encoding) = decode(bytes).map_err(refusal)?;
        if encoding == Encoding::Windows1252 {
            notes.push("The text is not UTF-8, so it was read as Windows-1252.".into());
        }
        let whole = text.trim_end_matches(['\0', '\u{1a}']);
        let (declared, body) = separator::declared(whole.trim_start_matches('\u{feff}'));
        if let Some(message) = markup(body.trim_start()) {
            return Err(refusal(message));
        }
        let separator = declared.unwrap_or_else(|| separator::guess(body, notes));
        let may_be_too_long = body.bytes().filter(|&byte| is_line_end(byte)).count() > MAX_ROWS;
        let text = Self { body: whole.len() - body.len()..whole.len(), text, separator };
        if may_be_too_long && Lines::new(&text.text).nth(MAX_ROWS).is_some() {
            // Only a scan can tell rows from lines.
            work.quietly(|| text.scan(&mut Vec::new(), work, &mut |_| ControlFlow::Continue(())))?;
        }
        Ok(text)
    }

    pub fn separator(&self) -> Option<u8> {
        match self.separator {
            Separator::None => None,
            Separator::Mark(mark) => Some(mark),
            Separator::Spaces(_) => Some(b' '),
        }
    }

    pub fn scan(&self, notes: &mut Vec<String>, work: &Work, visit: Visit) -> Result<()> {
        let mut lines = Lines::new(&self.text[self.body.clone()]);
        let mut delimited = Delimited::new(self.separator(), self.body.len());
        let (mut row, mut meter, mut left) = (Row::default(), Meter::new(work), self.body.len());
        while lines.skip_blanks() {
            row.begin(lines.number);
            match &self.separator {
                Separator::Spaces(columns) => match lines.next().unwrap_or_default() {
                    line if line.len() > MAX_ROW_BYTES => return Err(too_wide(row.line)),
                    line => columns.cut(line, &mut row)?,
                },
                _ => delimited.read(&mut lines, &mut row)?,
            }
            let length = std::mem::replace(&mut left, lines.rest.len()) - lines.rest.len();
            meter.charge(CUTTING * length.max(row.len()) as f64, || 1.0 - left as f64 / self.body.len() as f64)?;
            if row.is_empty() || is_rule(&row.text) {
                continue;
            }
            meter.count_row()?;
            if visit(&row).is_break() {
                break;
            }
        }
        for note in delimited.notes() {
            if !notes.contains(&note) {
                notes.push(note);
            }
        }
        Ok(())
    }
}

/// The lines that are not empty, whether they end in LF, CRLF or CR.
pub(super) struct Lines<'a> {
    pub rest: &'a str,
    /// Of the line on which `rest` begins.
    pub number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, number: 1 }
    }

    /// Moves to the start of a line, and says whether there is one.
    fn skip_blanks(&mut self) -> bool {
        self.pass(self.rest.bytes().take_while(|&byte| is_line_end(byte)).count());
        !self.rest.is_empty()
    }

    /// Moves on by some bytes that may hold line ends.
    pub fn pass(&mut self, length: usize) {
        let bytes = self.rest.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        self.number += (0..length).filter(ends_line).count();
        self.rest = &self.rest[length..];
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.skip_blanks().then(|| {
            let line;
            (line, self.rest) = self.rest.split_at(self.rest.bytes().position(is_line_end).unwrap_or(self.rest.len()));
            line
        })
    }
}

pub(super) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// A line drawn under headings, as by a database or in Markdown.
pub(super) fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+|: \t".contains(&byte)) && (line.contains("---") || line.contains("==="))
}

/// Names text that is no table.
fn markup(text: &str) -> Option<&'static str> {
    let starts_with = |start: &&str| text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
    let after = |bracket: char| text.strip_prefix(bracket).map(str::trim_start);
    if after('{').is_some_and(|rest| rest.starts_with('"'))
        || after('[').is_some_and(|rest| rest.starts_with(['{', '[']))
    {
        Some("This is JSON. Save it as CSV, with a row for each record.")
    } else if ["<!doctype", "<html", "<table", "<?xml", "<meta"].iter().any(starts_with) {
        Some("This is a web page or XML, whatever its name. Open it in a spreadsheet, and save it as CSV or .xlsx.")
    } else {
        None
    }
}
