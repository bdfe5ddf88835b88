//! Cuts rows at a comma or another mark.
//!
//! `csv_core` is given one cell at a time. That lets a space or `=` stand before a quotation mark, and keeps a mark
//! that is never closed from swallowing the rows after it.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use numerics::error::Result;

use super::row::Slot;
use super::text::{Lines, is_line_end};
use super::{MAX_COLUMNS, MAX_ROW_BYTES, Row, too_wide};

pub(super) struct Delimited {
    reader: Reader,
    mark: u8,
    /// The row's cells, end to end.
    buffer: Vec<u8>,
    /// The first line with a quotation mark that is not closed.
    unclosed: Option<usize>,
    /// The first and last lines of the first cell that may have rows within it.
    joined: Option<(usize, usize)>,
}

impl Delimited {
    /// For a text of `length` bytes. With no mark, each row is one cell.
    pub fn new(mark: Option<u8>, length: usize) -> Self {
        // Decoded text holds no NUL.
        let mark = mark.unwrap_or(0);
        let (reader, buffer) = (ReaderBuilder::new().delimiter(mark).build(), vec![0; length.min(MAX_ROW_BYTES) + 1]);
        Self { reader, mark, buffer, unclosed: None, joined: None }
    }

    /// Reads the row at which `lines` stands, and stops before its line end.
    pub fn read(&mut self, lines: &mut Lines, row: &mut Row) -> Result<()> {
        let mut filled = 0;
        loop {
            let end = self.cell(lines, filled).filter(|_| row.len() < MAX_COLUMNS).ok_or_else(|| too_wide(row.line))?;
            row.slots.push(Slot::Text(std::mem::replace(&mut filled, end), end));
            if lines.rest.as_bytes().first() != Some(&self.mark) {
                // Only ASCII has been taken out, so it is still UTF-8.
                row.text.push_str(str::from_utf8(&self.buffer[..filled]).unwrap_or_default());
                return Ok(());
            }
            lines.rest = &lines.rest[1..];
        }
    }

    /// Adds a cell to the buffer at `start`, and gives its end, or `None` if there is no room.
    fn cell(&mut self, lines: &mut Lines, start: usize) -> Option<usize> {
        let bytes = lines.rest.as_bytes();
        let lead = bytes.iter().take_while(|&&byte| byte == b' ' || byte == b'=').count();
        if bytes.get(lead) == Some(&b'"') {
            if let Some((length, written)) = self.quoted(&bytes[lead..], start) {
                let first = lines.number;
                lines.pass(lead + length);
                if lines.number > first && (self.mark == 0 || bytes[..lead + length].contains(&self.mark)) {
                    self.joined.get_or_insert((first, lines.number));
                }
                return Some(start + written);
            }
            self.unclosed.get_or_insert(lines.number);
        }
        let length = bytes.iter().position(|&byte| byte == self.mark || is_line_end(byte)).unwrap_or(bytes.len());
        self.buffer.get_mut(start..start + length)?.copy_from_slice(&bytes[..length]);
        lines.rest = &lines.rest[length..];
        Some(start + length)
    }

    /// The length of a quoted cell as written and as read, if its quotation mark is closed.
    fn quoted(&mut self, bytes: &[u8], start: usize) -> Option<(usize, usize)> {
        self.reader.reset();
        let (outcome, read, written) = self.reader.read_field(bytes, &mut self.buffer[start..]);
        let length = match outcome {
            ReadFieldResult::Field { .. } => read - 1,
            ReadFieldResult::InputEmpty => read,
            ReadFieldResult::OutputFull | ReadFieldResult::End => return None,
        };
        let cell = bytes[..length].trim_ascii_end();
        let quotes = cell.iter().filter(|&&byte| byte == b'"').count();
        // The mark that opens a later row's cell would close this one, but not at its end.
        let is_closed = match bytes[..length].iter().any(|&byte| is_line_end(byte)) {
            true => quotes % 2 == 0 && cell.ends_with(b"\""),
            false => quotes > 1,
        };
        is_closed.then_some((length, written))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        let unclosed = self.unclosed.map(|line| {
            format!("A quotation mark on line {line} is never closed. Such marks were read as ordinary characters.")
        });
        let joined = self.joined.map(|(first, last)| {
            format!("Lines {first} to {last} were read as one row, since quotation marks join them into one cell.")
        });
        unclosed.into_iter().chain(joined)
    }
}
