//! Finds the rows of values among headings, totals and notes.

use super::cells::{Cell, Kind, Row, cell};
use crate::input::Parsed;
use crate::input::heading::Heading;
use crate::input::matrix::prose::{MAX_PROSE, skipped_as};
use crate::input::number::is_infinity;

/// Words for a column of weights. Counts come first.
pub(super) const WEIGHTS: &str = "count counts n f freq frequency frequencies weight weights occurrences observations \
                                  p pr prob probs probability probabilities chance chances share proportion percent \
                                  percentage pct";
const TOTALS: &str = "total totals subtotal sum";
const STATISTICS: &str = "mean average avg median minimum maximum sd std stdev variance count min max";

pub(super) struct Body<'a> {
    pub rows: Vec<Row<'a>>,
    /// The columns that hold values.
    pub columns: Vec<usize>,
    /// One for each column, though it may be empty.
    pub headings: Vec<String>,
    /// All that stands above the values.
    pub title: String,
    pub notes: Vec<String>,
}

fn text(row: &[Cell]) -> String {
    row.iter().map(|cell| cell.text).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

fn says(row: &Row, words: &str) -> bool {
    row.iter().any(|cell| cell.kind == Kind::Word && Heading::new(cell.text).has(words))
}

/// Whether a row is text, and not a value that was mistyped.
fn is_prose(row: &Row) -> bool {
    let is_text = |cell: &Cell| {
        cell.text.starts_with(|mark: char| mark.is_alphabetic() || "#%([*".contains(mark)) && !is_infinity(cell.text)
    };
    row.iter().any(|cell| cell.kind == Kind::Word && is_text(cell))
}

impl<'a> Body<'a> {
    pub fn of(mut rows: Vec<Row<'a>>) -> Parsed<Self> {
        if rows.iter().flatten().any(|cell| ["...", "…"].contains(&cell.text)) {
            return Err("This printout leaves out values at “...”. Print them all, or save them as CSV.".into());
        }
        // A textbook sets values above their chances.
        if let [values, chances] = &rows[..]
            && values.len() > 2
            && says(chances, WEIGHTS)
        {
            let count = values.iter().rev().take_while(|cell| cell.is_value()).count();
            let parted =
                |row: &Row<'a>| row.len().checked_sub(count).filter(|&at| at > 0 && row[at - 1].kind == Kind::Word);
            if let (Some(first), Some(second), true) = (parted(values), parted(chances), count > 1) {
                let headings = vec![text(&values[..first]), text(&chances[..second])];
                let rows = values[first..].iter().zip(&chances[second..]).map(|(a, b)| vec![*a, *b]).collect();
                return Ok(Self { rows, columns: vec![0, 1], title: headings[0].clone(), headings, notes: Vec::new() });
            }
        }
        let first = rows.iter().position(|row| row.iter().any(Cell::is_value)).unwrap_or(0);
        let is_statistic =
            |row: &&Row| says(row, STATISTICS.trim_end_matches(" min max")) && row.iter().any(Cell::is_value);
        if rows.len() <= MAX_PROSE && rows[first..].iter().take_while(is_statistic).count() > 1 {
            return Err(
                "This is a summary, and not the times. Paste the times, or give a gamma this mean and sd.".into()
            );
        }
        let totals = take_totals(&mut rows, first);
        let width = rows[first..].iter().map(Vec::len).max().unwrap_or(0);
        let lead = |column: &usize| -> i64 {
            let filled = rows[first..].iter().filter(|row| row.iter().any(Cell::is_value));
            let vote = |cell: &Cell| 3 * i64::from(cell.is_value()) - 2 * i64::from(cell.kind == Kind::Word);
            filled.map(|row| row.get(*column).map_or(-1, vote)).sum()
        };
        let columns: Vec<usize> = (0..width).filter(|column| lead(column) > 0).collect();
        let columns = if columns.is_empty() { vec![0] } else { columns };

        let has_word = |row: &Row| columns.iter().any(|&column| cell(row, column).kind == Kind::Word);
        let is_text = |row: &Row| {
            let is_empty = columns.iter().all(|&column| cell(row, column).text.is_empty());
            text(row).is_empty() || (is_prose(row) && (has_word(row) || is_empty))
        };
        // pandas heads an unnamed column 0.
        let is_numbered =
            |row: &Row| columns.len() > 1 && text(row) == "0" && (row.len() == 1 || row[0].text.is_empty());
        let mut top = rows.iter().take(MAX_PROSE).take_while(|row| is_text(row) || is_numbered(row)).count();
        // Straight under a heading, “about 5” is a value at fault.
        let ends_in_value = |cell: Cell| cell.text.rsplit(' ').next().is_some_and(|word| Cell::new(word).is_value());
        if let [.., header, last] = &rows[..top]
            && columns.iter().all(|&at| cell(header, at).kind == Kind::Word && ends_in_value(cell(last, at)))
            && !ends_in_value(cell(header, columns[0]))
        {
            top -= 1;
        }
        let end = rows.len() - rows[top..].iter().rev().take(MAX_PROSE).take_while(|row| is_text(row)).count();
        let below = rows.split_off(end);
        let above: Vec<Row> = rows.drain(..top).filter(|row| !text(row).is_empty()).collect();
        let header = above.last().map(|row| text(row));
        let count = rows.len();
        rows.retain(|row| !has_word(row) || Some(text(row)) != header);

        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let headings = headings(above.last().map_or(&[], Vec::as_slice), width.max(columns[columns.len() - 1] + 1));
        let lines = |rows: &[Row]| rows.iter().map(|row| text(row)).filter(|line| !line.is_empty()).collect::<Vec<_>>();
        let note = |what: &str, rows: &[Row]| skipped_as(what, &lines(rows));
        let repeats = (rows.len() < count)
            .then(|| format!("The heading comes again, and is skipped: {} more.", count - rows.len()));
        let notes = [note("a heading", &above), repeats, note("a total", &totals), note("a note", &below)];
        Ok(Self {
            rows,
            columns,
            headings,
            title: lines(&above).join(" "),
            notes: notes.into_iter().flatten().collect(),
        })
    }
}

/// Takes out totals wherever they stand, and other statistics at the foot. Among names, Max is one too.
fn take_totals<'a>(rows: &mut Vec<Row<'a>>, first: usize) -> Vec<Row<'a>> {
    let has_names = rows.get(first).is_some_and(|row| cell(row, 0).kind == Kind::Word);
    let statistics = STATISTICS.trim_end_matches(if has_names { " min max" } else { "" });
    let is_foot = |at: &usize| {
        let follows_label = says(&rows[at - 1], statistics) && !rows[at - 1].iter().any(Cell::is_value);
        !rows[*at].iter().any(Cell::is_value)
            || says(&rows[*at], statistics)
            || says(&rows[*at], TOTALS)
            || follows_label
    };
    let foot = (first + 1..rows.len()).rev().take(MAX_PROSE).take_while(is_foot).last().unwrap_or(rows.len());
    let (mut totals, mut kept, mut awaits_value) = (Vec::new(), Vec::new(), false);
    // A heading may hold these words too, and may come again.
    let header = first.checked_sub(1).map(|at| text(&rows[at]));
    for (at, row) in std::mem::take(rows).into_iter().enumerate() {
        let is_labelled = at > first && (says(&row, TOTALS) || (at >= foot && says(&row, statistics)));
        let is_labelled = is_labelled && Some(text(&row)) != header;
        let is_total = is_labelled || awaits_value;
        awaits_value = is_labelled && !text(&row).contains(|mark: char| mark.is_ascii_digit());
        if is_total { totals.push(row) } else { kept.push(row) }
    }
    *rows = kept;
    totals
}

/// R and pandas give the index no heading; and where spaces part the columns, a heading may be several words.
fn headings(header: &[Cell], width: usize) -> Vec<String> {
    if width == 2
        && header.len() > 2
        && header.iter().all(|cell| !cell.text.is_empty())
        && !Heading::new(header[header.len() - 1].text).has(WEIGHTS)
    {
        return vec![String::new(), text(header)];
    }
    let (first, rest) = header.split_at((header.len() + 1).saturating_sub(width).min(header.len()));
    let rest = rest.iter().map(|cell| cell.text.to_owned());
    let mut headings: Vec<String> =
        if header.len() + 1 >= width { [text(first)].into_iter().chain(rest).collect() } else { Vec::new() };
    headings.resize(width, String::new());
    headings
}
