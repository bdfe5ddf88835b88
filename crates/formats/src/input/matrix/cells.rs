//! What a cell holds, and which cells of a row are in use.

use std::ops::Range;

use super::Row;
use super::labels::key;
use crate::input::number::{Comma, number_with};

/// The most cells of a row that a message quotes.
const MAX_QUOTED: usize = 40;

/// Whether a cell is empty or holds a mark that only keeps its place.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "--" | "–" | "—" | "*" | "." | "·" | "⋅" | "\\cdot" | "\\ast")
}

pub(super) fn is_number(cell: &str) -> bool {
    number_with(cell, Comma::Decimal).is_ok()
}

pub(super) fn cell<'a>(row: &Row<'a>, column: usize) -> &'a str {
    row.get(column).copied().unwrap_or_default()
}

/// The columns from a row's first cell that is not empty to its last.
pub(super) fn used(row: &Row) -> Range<usize> {
    let is_used = |cell: &&str| !cell.is_empty();
    row.iter().position(is_used).unwrap_or(0)..row.iter().rposition(is_used).map_or(0, |last| last + 1)
}

pub(super) fn is_word(cell: &str) -> bool {
    !is_blank(cell) && cell != "#" && !is_number(cell)
}

pub(super) fn is_total(cell: &str) -> bool {
    let key = key(cell);
    let word = ["row", "column", "col", "grand"].iter().find_map(|start| key.strip_prefix(start)).unwrap_or(&key);
    ["total", "sum", "∑"].contains(&word.trim_end_matches('s')) || cell == "Σ"
}

/// A row as a message quotes it.
pub(super) fn line_of(row: &Row) -> String {
    row[used(row)].iter().take(MAX_QUOTED).copied().collect::<Row>().join(" ")
}
