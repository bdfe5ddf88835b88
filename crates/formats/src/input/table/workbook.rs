//! A sheet of an `.xlsx` workbook, read a cell at a time.

use std::io::Cursor;
use std::ops::ControlFlow;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use models::log::MAX_BYTES;
use models::message::{listed, quoted};
use numerics::error::Result;
use numerics::work::Work;

use super::archive::{self, PARSING, damaged, inflated};
use super::value::{DAYS_TO_1904, Format, slot};
use super::{Cell, MAX_COLUMNS, MAX_ROW_BYTES, Meter, Row, Visit, refusal, too_wide};

/// Work for a cell, which takes about 40 bytes of XML.
const CELL: f64 = 40.0 * PARSING;
const MAX_SHEETS: usize = 200;
/// Of the sheets with this many rows of data, the first is taken.
const ENOUGH_ROWS: usize = 200;
/// Longer text is prose.
const MAX_VALUE_LENGTH: usize = 50;
const ASIDES: [&str; 9] = ["readme", "read me", "about", "notes", "info", "instructions", "cover", "legend", "summary"];

pub(super) struct Workbook {
    book: Xlsx<Cursor<Vec<u8>>>,
    /// Those that are not hidden.
    pub sheets: Vec<String>,
    pub sheet: String,
}

impl Workbook {
    pub fn open(bytes: Vec<u8>, wanted: Option<&str>, notes: &mut Vec<String>, work: &Work) -> Result<Self> {
        archive::check(&bytes, work)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())?;
        let all = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let shown = all.filter(|sheet| sheet.visible == SheetVisible::Visible || Some(sheet.name.as_str()) == wanted);
        let sheets: Vec<String> = shown.take(MAX_SHEETS).map(|sheet| sheet.name.clone()).collect();
        let sheet =
            sheets.first().ok_or_else(|| refusal("This workbook shows no sheet of cells. Unhide or add one."))?;
        let mut book = Self { book, sheet: sheet.clone(), sheets };
        match wanted {
            Some(name) if book.sheets.iter().any(|sheet| sheet == name) => book.sheet = name.into(),
            Some(name) => {
                return Err(refusal(format!(
                    "There is no sheet {}. Choose among {}.",
                    quoted(name),
                    book.others(name)
                )));
            }
            None if book.sheets.len() > 1 => {
                book.sheet = work.quietly(|| book.likeliest(work))?;
                let others = book.others(&book.sheet);
                notes.push(format!("The sheet {} was read. The workbook also has {others}.", quoted(&book.sheet)));
            }
            None => {}
        }
        Ok(book)
    }

    fn others(&self, name: &str) -> String {
        listed(&self.sheets.iter().map(String::as_str).filter(|&sheet| sheet != name).collect::<Vec<_>>())
    }

    /// The sheet with the most rows of data, unless its name says that it is about the others.
    fn likeliest(&mut self, work: &Work) -> Result<String> {
        let mut best = ((false, 0), self.sheet.clone());
        for name in self.sheets.clone() {
            let (mut seen, mut rows) = (0, 0);
            self.sheet.clone_from(&name);
            let scanned = self.scan(work, &mut |row| {
                let is_value = |cell: Cell| !matches!(cell, Cell::Text(text) if text.len() > MAX_VALUE_LENGTH);
                let is_number = |cell: Cell| !matches!(cell, Cell::Text(_) | Cell::Empty);
                rows += usize::from(row.cells().all(is_value) || row.cells().any(is_number));
                seen += 1;
                if seen < ENOUGH_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            // A fault in a sheet matters only if that sheet is taken.
            scanned.or_else(|error| if error.is_over_budget() { Err(error) } else { Ok(()) })?;
            let score = (rows > 1 && !ASIDES.contains(&name.trim().to_lowercase().as_str()), rows);
            if score > best.0 {
                best = (score, name);
            }
        }
        Ok(best.1)
    }

    pub fn scan(&mut self, work: &Work, visit: Visit) -> Result<()> {
        let epoch = if self.book.has_1904_epoch() { DAYS_TO_1904 } else { 0.0 };
        let mut cells = self.book.worksheet_cells_reader(&self.sheet).map_err(|_| damaged())?;
        let codes = cells.styles().iter().map(|style| style.number_format.as_ref().map(|format| &format.format_code));
        let formats: Vec<Format> = codes.map(|code| Format::of(code.map_or("", String::as_str))).collect();
        // The sheet's own word for its size serves only to show progress.
        let last_line = f64::from(cells.dimensions().end.0) + 1.0;
        let (mut row, mut meter, mut size) = (Row::default(), Meter::new(work), 0);
        loop {
            let next = cells.next_cell_with_style_id().map_err(|_| damaged())?;
            let line = next.as_ref().map(|(cell, _)| (cell.get_position().0 as usize).saturating_add(1));
            meter.charge(CELL, || row.line as f64 / last_line)?;
            if line != Some(row.line) {
                // Shared strings and far-away cells take more room than their XML.
                size += row.len() + row.text.len();
                if size > MAX_BYTES {
                    return Err(inflated());
                }
                if !row.is_empty() {
                    meter.count_row()?;
                    if visit(&row).is_break() {
                        return Ok(());
                    }
                }
                row.begin(line.unwrap_or(0));
            }
            let Some((cell, style)) = next else { return Ok(()) };
            let format = formats.get(style).copied().unwrap_or_default();
            if let Some(slot) = slot(cell.get_value(), format, epoch, &mut row) {
                let column = cell.get_position().1 as usize;
                if column >= MAX_COLUMNS || row.text.len() > MAX_ROW_BYTES {
                    return Err(too_wide(row.line));
                }
                row.set(column, slot);
            }
        }
    }
}
