//! Tables as plain data. One description serves the page and the CSV.

use serde::{Deserialize, Serialize};
use solvers::report::Method;

use crate::format;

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

    fn csv(&self) -> String {
        match *self {
            Self::Heading(ref text) | Self::Text(ref text) => csv_text(text),
            Self::Number(value) | Self::Coordinate(value) | Self::Probability(value) | Self::Compared(value, _) => {
                if value.is_infinite() {
                    "inf".into()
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

    /// Full precision. The byte-order mark lets spreadsheets read Greek letters.
    pub fn csv(&self) -> String {
        let headings = self.headings.iter().map(|heading| csv_text(heading)).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::csv).collect());
        let lines = [headings].into_iter().chain(rows).map(|cells: Vec<String>| cells.join(",") + "\r\n");
        format!("\u{feff}{}", lines.collect::<String>())
    }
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
    fn a_signed_number_needs_no_guard() {
        assert_eq!(["-1", "+1", "-0.5", "-1+A1"].map(csv_text), [r#""-1""#, r#""+1""#, r#""-0.5""#, r#""'-1+A1""#]);
    }
}
