//! Cuts a text into rows of cells, each with its line.

use std::fmt;

use models::schedule::MAX_PERIODS;

use super::cell::Cell;
use super::headings::continues;
use super::{Faults, TOO_MANY_PERIODS, refusal};
use crate::input::matrix::prose::is_decoration;
use crate::input::matrix::split::{self, span};
use crate::input::words::seconds_in;

/// The most rows or columns, with room for titles and totals.
const MAX_SIDE: usize = MAX_PERIODS + 100;
const MAX_CELLS: usize = 100 * MAX_SIDE;
/// The lines by which a separator is judged.
const SAMPLE: usize = 60;
const SAMPLED_LENGTH: usize = 400;

/// Where a period was written, counting from 1.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(super) enum Place {
    Line(usize),
    /// The times run across the top.
    Column(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(number) => write!(out, "Line {number}"),
            Self::Column(number) => write!(out, "Column {number}"),
        }
    }
}

pub(super) struct Row<'a> {
    pub place: Place,
    pub cells: Vec<Cell<'a>>,
}

impl<'a> Row<'a> {
    pub fn cell(&self, column: usize) -> Cell<'a> {
        self.cells.get(column).copied().unwrap_or(Cell::BLANK)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.is_blank())
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn text(&self) -> String {
        self.filled().take(20).map(|cell| cell.text).collect::<Vec<_>>().join(" ")
    }
}

pub(super) struct Rows<'a> {
    /// None is blank.
    pub rows: Vec<Row<'a>>,
    pub separator: u8,
}

pub(super) fn cut(text: &str) -> Result<Rows<'_>, Faults> {
    let (mut number, mut counted) = (1, 0);
    let is_filled = |line: &&str| line.contains(|mark| !" \t,;|\"".contains(mark)) && !is_decoration(line);
    let numbered = lines(text).filter(is_filled).map(|line| {
        let at = split::offset(text, line);
        number += text[std::mem::replace(&mut counted, at)..at].matches('\n').count();
        (Place::Line(number), line)
    });
    let lines: Vec<(Place, &str)> = numbered.take(MAX_SIDE + 1).collect();
    if lines.len() > MAX_SIDE {
        return refusal(TOO_MANY_PERIODS);
    }
    let separator = separator(lines.iter().map(|line| line.1));
    // Counting is much cheaper than reading, so what is too large is refused at once.
    let width = |line: &str| match separator {
        b' ' => line.split_whitespace().count(),
        _ => split::at(line, &[separator], MAX_SIDE).map_or(0, |cells| cells.len()),
    };
    if lines.iter().map(|line| width(line.1)).sum::<usize>() > MAX_CELLS {
        return refusal("The table has too many columns. Keep the times, arrivals, handling times and staff.");
    }
    let rows = lines.into_iter().map(|(place, line)| Some(Row { place, cells: cells(line, separator)? }));
    let Some(mut rows) = rows.collect::<Option<Vec<Row>>>() else { return refusal(TOO_MANY_PERIODS) };
    rows.retain(|row| row.filled().next().is_some());
    Ok(Rows { rows, separator })
}

/// A quotation mark joins lines only if it opens a cell: two notes such as `5" disk` must not hide the rows between.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    split::lines(text).flat_map(|line| {
        let before = line.split('"').next().unwrap_or_default().trim_end_matches(' ');
        let is_one = before.is_empty() || before.ends_with([',', ';', '\t', '|']);
        line.split(move |mark| mark == '\n' && !is_one)
    })
}

fn separator<'a>(lines: impl Iterator<Item = &'a str>) -> u8 {
    let has_digit = |line: &&str| line.contains(|mark: char| mark.is_ascii_digit());
    let start = |line: &'a str| line.char_indices().nth(SAMPLED_LENGTH).map_or(line, |(end, _)| &line[..end]);
    let lines: Vec<&str> = lines.map(start).filter(has_digit).collect();
    // Titles stand at the top, so the sample is taken from the bottom.
    let sample = &lines[lines.len().saturating_sub(SAMPLE)..];
    let is_common = |mark: &u8| {
        let cuts = |line: &&&str| !split::at(line, &[*mark], 1).is_ok_and(|cells| cells.len() == 1);
        2 * sample.iter().filter(cuts).count() >= sample.len().max(1)
    };
    // A comma may lie within a number, and a space within a date.
    let unread = |mark: &u8| {
        let is_unread = |cell: &Cell| cell.is_word() && has_digit(&cell.text);
        let is_unread = |line: &&&str| cells(line, *mark).is_some_and(|cells| cells.iter().any(is_unread));
        sample.iter().filter(is_unread).count()
    };
    let is_comma = || is_common(&b',') && (2 * unread(&b',') < sample.len() || unread(&b',') <= unread(&b' '));
    b"\t;|".iter().copied().find(is_common).unwrap_or_else(|| if is_comma() { b',' } else { b' ' })
}

/// `None` if there are too many.
fn cells(line: &str, separator: u8) -> Option<Vec<Cell<'_>>> {
    let cells = if separator == b' ' { words(line)? } else { split::at(line, &[separator], MAX_SIDE).ok()? };
    Some(cells.into_iter().map(Cell::new).collect())
}

/// Cuts at spaces, but keeps `8:00 AM - 8:30 AM`, `4 Mar 2024`, `3 min` and `Handle time (s)` whole.
fn words(line: &str) -> Option<Vec<&str>> {
    let pieces: Vec<&str> = line.split_whitespace().take(5 * MAX_SIDE + 1).collect();
    if pieces.len() > 5 * MAX_SIDE {
        return None;
    }
    let is_heading = !pieces.iter().any(|piece| Cell::new(piece).is_value());
    if is_heading && line.trim().contains("  ") {
        return Some(line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect());
    }
    let (mut words, mut rest): (Vec<&str>, &[&str]) = (Vec::new(), &pieces);
    while let Some(&piece) = rest.first() {
        // A last number could be a time or a year, but is more likely the next column.
        let is_one = |&count: &usize| {
            let cell = Cell::new(span(line, &rest[..count]));
            let ends_in_number = Cell::new(rest[count - 1]).number().is_some();
            let has_year = cell.is_day() && rest[count - 1].len() == 4 && count > 2;
            cell.stamp().is_some() && (!ends_in_number || has_year) && !Cell::new(rest[count - 1]).is_blank()
        };
        let quoted = || rest.iter().take(8).position(|piece| piece.ends_with('"')).filter(|_| piece.starts_with('"'));
        let count = quoted().map(|last| last + 1).or_else(|| (2..=rest.len().min(5)).rfind(is_one)).unwrap_or(1);
        let word = span(line, &rest[..count]);
        let follows = |last: &str| match is_heading {
            true => continues(last, word),
            false => Cell::new(last).number().is_some() && (word == "%" || seconds_in(word).is_some()),
        };
        match words.last_mut() {
            Some(last) if last.len() < 80 && follows(last) => *last = span(line, &[last, word]),
            _ => words.push(word),
        }
        rest = &rest[count..];
    }
    (words.len() <= MAX_SIDE).then_some(words)
}
