//! A row and its cells.

use super::value::Format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell<'a> {
    Empty,
    /// Trimmed, and never empty. Every cell of a text file is this, and so is a workbook's percentage or error.
    Text(&'a str),
    /// Always finite, like the two below.
    Number(f64),
    /// A workbook's date or time, in days since 1899-12-30.
    Moment(f64),
    /// In days.
    Duration(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    Empty,
    /// Where it starts and ends in the row's text.
    Text(usize, usize),
    Value(Cell<'static>, Format),
}

/// A scan fills the same row again and again, so it allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub(super) line: usize,
    pub(super) text: String,
    pub(super) slots: Vec<Slot>,
}

impl Row {
    /// Where it begins, as an editor or the sheet counts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The number of cells. In text, that includes empty ones at the end.
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether no cell holds anything.
    pub fn is_empty(&self) -> bool {
        self.cells().all(|cell| cell == Cell::Empty)
    }

    /// Empty past the end.
    #[inline]
    pub fn get(&self, column: usize) -> Cell<'_> {
        match self.slots.get(column) {
            None | Some(Slot::Empty) => Cell::Empty,
            Some(&Slot::Value(cell, _)) => cell,
            Some(&Slot::Text(start, end)) => match trimmed(self.text.get(start..end).unwrap_or_default()) {
                "" => Cell::Empty,
                text => Cell::Text(text),
            },
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.len()).map(|column| self.get(column))
    }

    pub(super) fn begin(&mut self, line: usize) {
        self.line = line;
        self.text.clear();
        self.slots.clear();
    }

    /// Keeps a text, for a cell to hold.
    pub(super) fn keep(&mut self, text: &str) -> Slot {
        self.text.push_str(text);
        Slot::Text(self.text.len() - text.len(), self.text.len())
    }

    pub(super) fn set(&mut self, column: usize, slot: Slot) {
        if column >= self.slots.len() {
            self.slots.resize(column + 1, Slot::Empty);
        }
        self.slots[column] = slot;
    }
}

/// Also without the invisible marks that Windows puts around what is copied.
#[inline]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => text,
        _ => text.trim_matches(|mark: char| mark.is_whitespace() || "\u{feff}\u{200b}\u{200e}\u{200f}".contains(mark)),
    }
}
