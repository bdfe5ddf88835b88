//! From the bytes of a text file or a workbook to rows of cells, which are streamed and never held together.
//!
//! For text, `separator` guesses what parts the cells, and `delimited` or `spaced` cuts them. For a workbook, `archive`
//! checks that it is safe to unpack, and `workbook` reads a sheet.

mod archive;
mod copied;
mod delimited;
mod pieces;
mod row;
mod separator;
mod spaced;
mod text;
mod value;
mod workbook;

use std::ops::ControlFlow;

use models::log::{MAX_BYTES, MAX_ROWS};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
pub use row::{Cell, Row};
use text::Text;
use workbook::Workbook;

/// Room for titles, headings and totals.
const SPARE_ROWS: usize = 100;
const MAX_COLUMNS: usize = 10_000;
const MAX_ROW_BYTES: usize = 1 << 20;
const HINT: BudgetHint = BudgetHint("data", "Use a smaller file.");

type Visit<'a> = &'a mut dyn FnMut(&Row) -> ControlFlow<()>;

pub struct Table {
    source: Source,
    notes: Vec<String>,
}

enum Source {
    Text(Text),
    Workbook(Box<Workbook>),
}

/// Whether a file begins as a workbook does. Four bytes tell.
pub fn is_workbook(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        return Err(refusal("The limit is 200 MB. Keep fewer days, or only the columns with times."));
    }
    Ok(())
}

/// Opens a file. Of a workbook it takes the sheet that is named, or else the one that looks most like data.
pub fn open(bytes: Vec<u8>, sheet: Option<&str>, work: &Work) -> Result<Table> {
    check_size(bytes.len())?;
    let mut notes = Vec::new();
    let source = match is_workbook(&bytes) {
        true => Source::Workbook(Box::new(Workbook::open(bytes, sheet, &mut notes, work)?)),
        false => Source::Text(Text::open(bytes, &mut notes, work)?),
    };
    Ok(Table { source, notes })
}

impl Table {
    /// The sheets that could be chosen. Text has none.
    pub fn sheets(&self) -> &[String] {
        match &self.source {
            Source::Text(_) => &[],
            Source::Workbook(book) => &book.sheets,
        }
    }

    pub fn sheet(&self) -> Option<&str> {
        match &self.source {
            Source::Text(_) => None,
            Source::Workbook(book) => Some(&book.sheet),
        }
    }

    /// What was guessed. A scan adds to them, so take them after the last.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A space stands for any run of spaces. A workbook has none, nor has text in one column.
    pub fn separator(&self) -> Option<u8> {
        match &self.source {
            Source::Text(text) => text.separator(),
            Source::Workbook(_) => None,
        }
    }

    /// Visits each row that is not empty, from the top, until `visit` breaks off.
    pub fn scan(&mut self, work: &Work, visit: Visit) -> Result<()> {
        match &mut self.source {
            Source::Text(text) => text.scan(&mut self.notes, work, visit),
            Source::Workbook(book) => book.scan(work, visit),
        }
    }
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new("data", message)
}

fn too_wide(line: usize) -> Error {
    refusal(format!(
        "Line {line} is too long: the limit is 10,000 columns and 1 MB. Put each record on a line of its own, and \
         delete any stray cells."
    ))
}

/// Counts the rows of a scan, charges for them, and reports progress.
struct Meter<'a> {
    work: &'a Work,
    rows: usize,
    owed: f64,
}

impl<'a> Meter<'a> {
    /// Units between two reports.
    const BATCH: f64 = 2e5;

    fn new(work: &'a Work) -> Self {
        Self { work, rows: 0, owed: 0.0 }
    }

    fn count_row(&mut self) -> Result<()> {
        self.rows += 1;
        if self.rows > MAX_ROWS + SPARE_ROWS {
            return Err(refusal("The limit is two million rows (2,000,000). Keep fewer days."));
        }
        Ok(())
    }

    fn charge(&mut self, units: f64, share_done: impl FnOnce() -> f64) -> Result<()> {
        self.owed += units;
        if self.owed >= Self::BATCH {
            self.work.spend(std::mem::take(&mut self.owed), HINT)?;
            self.work.progress(share_done().min(1.0));
        }
        Ok(())
    }
}

#[cfg(test)]
pub(crate) mod tests;
