//! Tables as plain data. One description serves the page and the CSV.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use solvers::report::Method;

use crate::format;

/// The length of "0.01234".
const USUAL_DIGITS: f64 = 7.0;
/// The mean width of a heading's letters, in digits.
const LETTER: f64 = 0.9;
/// The page breaks a longer word where it must.
const LONGEST_WORD: usize = 14;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub caption: String,
    /// Empty if the rows' own headings are enough.
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// The row that stands for the present model, or for the answer.
    pub current: Option<usize>,
    /// The reasons to distrust what was simulated.
    pub cautions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    /// The name of its row.
    Heading(String),
    Text(String),
    Blank,
    Number(f64),
    /// A place along an axis, shown without trailing zeros.
    Coordinate(f64),
    Count(usize),
    /// Shaded by its size.
    Probability(f64),
    /// A number, and in words how it differs from another.
    Compared(f64, String),
    Method(Method),
}

impl Cell {
    /// As the page shows it, without a comparison.
    pub fn text(&self) -> String {
        match *self {
            Self::Heading(ref text) | Self::Text(ref text) => text.clone(),
            Self::Blank => String::new(),
            Self::Number(value) | Self::Probability(value) | Self::Compared(value, _) => format::figure(value),
            Self::Coordinate(value) => format::trimmed(value, 4),
            Self::Count(count) => format::whole(count),
            Self::Method(method) => method.word().into(),
        }
    }

    /// In digits. A number is given its usual room, so that columns keep their block while their figures change.
    fn least_width(&self) -> f64 {
        match self {
            Self::Heading(text) | Self::Text(text) => longest_word(text),
            Self::Count(_) | Self::Coordinate(_) | Self::Blank => self.text().chars().count() as f64,
            _ => (self.text().chars().count() as f64).max(USUAL_DIGITS),
        }
    }

    fn csv(&self) -> String {
        match *self {
            Self::Heading(ref text) | Self::Text(ref text) => csv_text(text),
            Self::Number(value) | Self::Coordinate(value) | Self::Probability(value) | Self::Compared(value, _) => {
                if value.is_infinite() {
                    if value < 0.0 { "-inf" } else { "inf" }.into()
                } else {
                    format::typed(value, 17)
                }
            }
            Self::Count(count) => format::typed(count as f64, 17),
            Self::Blank | Self::Method(_) => self.text(),
        }
    }
}

impl Table {
    pub fn new(caption: impl Into<String>, headings: Vec<String>, rows: Vec<Vec<Cell>>) -> Self {
        Self { caption: caption.into(), headings, rows, ..Self::default() }
    }

    /// A row that has a name.
    pub fn row(name: impl Into<String>, cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        [Cell::Heading(name.into())].into_iter().chain(cells).collect()
    }

    /// A row for each state. Each column has its heading, and a value for each of `labels`.
    pub(crate) fn by_state(caption: &str, labels: &[String], columns: Vec<(String, Vec<f64>)>) -> Self {
        let row = |(state, label): (usize, &String)| {
            Self::row(label, columns.iter().map(|column| Cell::Number(column.1[state])))
        };
        let rows = labels.iter().enumerate().map(row).collect();
        let headings = ["State".to_owned()].into_iter().chain(columns.into_iter().map(|column| column.0));
        Self::new(caption, headings.collect(), rows)
    }

    /// The columns after the first, in blocks that are each at most `room` digits wide with the first beside them.
    /// Words may wrap, and numbers may not. Each column also takes `gap`.
    pub fn blocks(&self, room: f64, gap: f64) -> Vec<Range<usize>> {
        let count = self.rows.iter().map(Vec::len).fold(self.headings.len(), usize::max);
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column)).map(Cell::least_width);
            gap + cells.fold(self.headings.get(column).map_or(0.0, |heading| LETTER * longest_word(heading)), f64::max)
        };
        let (first, mut used) = (width(0), 0.0);
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for (column, width) in (1..count).map(|column| (column, width(column))) {
            match blocks.last_mut().filter(|_| used + width <= room) {
                Some(block) => (block.end, used) = (column + 1, used + width),
                None => {
                    blocks.push(column..column + 1);
                    used = first + width;
                }
            }
        }
        if blocks.is_empty() {
            blocks.push(1..1);
        }
        blocks
    }

    /// Full precision. The byte-order mark lets spreadsheets read Greek letters.
    pub fn csv(&self) -> String {
        let headings = self.headings.iter().map(|heading| csv_text(heading)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::csv).collect());
        let lines = [headings].into_iter().chain(rows).map(|cells: Vec<String>| cells.join(",") + "\r\n");
        format!("\u{feff}{}", lines.collect::<String>())
    }
}

fn longest_word(text: &str) -> f64 {
    text.split(' ').map(|word| word.chars().count().min(LONGEST_WORD)).max().unwrap_or(0) as f64
}

/// Quotes text, and stops a spreadsheet from running it as a formula.
fn csv_text(text: &str) -> String {
    // A sign before a plain number, as in the states of a random walk, runs nothing.
    let is_number = |rest: &str| rest.chars().all(|mark| mark.is_ascii_digit() || mark == '.');
    let is_harmless = text.trim().strip_prefix(['+', '-']).is_some_and(is_number);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) && !is_harmless { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_go_into_blocks_that_fit() {
        let labels = ["Up".to_owned(), "Down for repair".to_owned()];
        let table = Table::by_state("", &labels, (0..5).map(|column| (column.to_string(), vec![0.1481; 2])).collect());
        // The first column takes 6 + 1, and each other 7 + 1.
        assert_eq!(table.blocks(23.0, 1.0), [1..3, 3..5, 5..6]);
        assert_eq!(table.blocks(22.0, 1.0).len(), 5);
        assert_eq!(table.blocks(0.0, 1.0).len(), 5);
        assert_eq!(table.blocks(47.0, 1.0).last(), Some(&(1..6)));
        assert_eq!(Table::default().blocks(10.0, 1.0).len(), 1);
    }

    #[test]
    fn a_signed_number_needs_no_guard() {
        assert_eq!(["-1", "+1", "-0.5", "-1+A1"].map(csv_text), [r#""-1""#, r#""+1""#, r#""-0.5""#, r#""'-1+A1""#]);
    }
}
