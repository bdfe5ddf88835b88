//! Square matrices as people have them: cells of a spreadsheet, CSV, and what MATLAB, NumPy, R, Mathematica and LaTeX
//! accept or print.
//!
//! `code` and `plain` cut a text into rows of cells, `layout` finds the matrix among titles and labels, and `written`
//! reads the cells. `arcs`, `arrows`, `dictionary`, `prism` and `market` read the forms that list arcs, and `sparse`
//! squares them.

mod arcs;
mod arrows;
mod brackets;
mod cells;
mod code;
mod dictionary;
mod labelled;
mod labels;
mod latex;
mod layout;
mod market;
mod plain;
mod prism;
pub(crate) mod prose;
mod r;
mod spaced;
mod sparse;
pub mod split;
mod surroundings;
mod written;

use models::limits::MAX_STATES;
pub(crate) use written::MAX_NAMES;
pub use written::{Context, Entries, WrittenMatrix};

use super::{Parsed, encoding};

pub(crate) const MAX_BYTES: usize = 50 << 20;
pub(crate) const TOO_MANY_STATES: &str = "The limit is 2,000 states. Use a smaller matrix.";
pub(crate) const TOO_MANY_BYTES: &str = "The limit is 50 MB. Use a smaller file, or fewer digits.";

type Row<'a> = Vec<&'a str>;

/// The text of each entry of a square matrix.
#[derive(Default)]
struct MatrixText<'a> {
    rows: Vec<Row<'a>>,
    /// One for each state, or none.
    labels: Row<'a>,
    /// Whether `rows` holds the columns.
    transposed: bool,
    /// A formula that multiplies every entry.
    factor: Option<String>,
    /// Whether the separator is a semicolon, which files use where the comma marks decimals.
    decimal_comma: bool,
    /// A unit or a percent sign, from a heading, that belongs after every plain number.
    suffix: Option<String>,
    /// Whether it was given as arcs, so that a fault names an arc and not a row.
    is_sparse: bool,
    notes: Vec<String>,
}

/// The text of a file, in any common encoding.
pub fn decode(bytes: Vec<u8>) -> Parsed<String> {
    if bytes.len() > MAX_BYTES {
        return Err(TOO_MANY_BYTES.into());
    }
    Ok(encoding::decode(bytes)?.0)
}

/// Reads a matrix in any form.
pub fn read(text: &str, context: Context) -> Parsed<WrittenMatrix> {
    if text.len() > MAX_BYTES {
        return Err(TOO_MANY_BYTES.into());
    }
    let text = split::tidy(text);
    if text.trim().is_empty() {
        return Err("Give a matrix, with one row for each state.".into());
    }
    let marked = [market::read, arrows::read, arcs::read, code::read].iter().find_map(|read| read(&text, context));
    marked.unwrap_or_else(|| plain::read(&text, context))
}

/// Refuses rows that do not make a square.
pub fn check_square(lengths: &[usize]) -> Parsed<()> {
    let (rows, width) = (lengths.len(), lengths.first().copied().unwrap_or(0));
    let count = |count: usize, one: &str, many: &str| format!("{count} {}", if count == 1 { one } else { many });
    if rows.max(width) > MAX_STATES {
        return Err(TOO_MANY_STATES.into());
    }
    if rows == 0 {
        return Err("No matrix was found. Give one row of numbers for each state, or arcs like a -> b 0.5.".into());
    }
    let usual = if lengths.contains(&rows) { rows } else { width };
    match lengths.iter().position(|&length| length != usual) {
        Some(row) => Err(format!(
            "Row {} has {}, but others have {usual}. Give every row one entry for each state.",
            row + 1,
            count(lengths[row], "entry", "entries"),
        )),
        None if width != rows => Err(format!(
            "The matrix has {} and {}. Make it square, with a row and a column for each state.",
            count(rows, "row", "rows"),
            count(width, "column", "columns"),
        )),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests;
