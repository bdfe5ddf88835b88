//! The lines among the rows that are not rows: totals, remarks and repeated headings.

use super::layout::Layout;
use super::reason::Reason;
use crate::input::heading::{TOTALS, is_total};
use crate::input::table::{Cell, Row};

/// These may be names too, so they count only below a total.
const FIGURES: [&str; 10] = ["min", "max", "minimum", "maximum", "median", "count", "n", "sd", "std", "stdev"];

pub(super) struct Asides<'a> {
    layout: &'a Layout,
    totals: Vec<&'static str>,
    follows_total: bool,
    /// A column whose words are data, whatever they are.
    states: Option<usize>,
}

impl<'a> Asides<'a> {
    pub fn new(layout: &'a Layout, states: Option<usize>) -> Self {
        Self { layout, totals: TOTALS.split(' ').chain(["grand"]).collect(), follows_total: false, states }
    }

    /// What a row shows before its cells are read.
    pub fn at_sight(&mut self, row: &Row) -> Option<Reason> {
        let follows_total = std::mem::take(&mut self.follows_total);
        let first = row.cells().enumerate().find(|cell| cell.1 != Cell::Empty);
        let Some((at, Cell::Text(text))) = first else { return None };
        if text.starts_with(|mark: char| mark.is_ascii_digit()) {
            return None;
        }
        if text.starts_with("# ") || text.starts_with("```") {
            return Some(Reason::Remark);
        }
        let is_same = |(at, heading): (usize, &String)| heading.is_empty() || row.get(at) == Cell::Text(heading);
        if self
            .layout
            .written
            .iter()
            .any(|line| line.get(at).is_some_and(|it| it == text) && line.iter().enumerate().all(is_same))
        {
            return Some(Reason::Headings);
        }
        let word = &text[..text.find([' ', ':']).unwrap_or(text.len())];
        let is_among = |words: &[&str]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        self.follows_total = match self.states == Some(at) {
            true => text.eq_ignore_ascii_case("total"),
            false => is_among(&self.totals) || (follows_total && is_among(&FIGURES)),
        } && !self.layout.has_total_labels;
        self.follows_total.then_some(Reason::Total)
    }

    /// A better reason for a row that could not be read, if it has one. `is_word` tells words from values.
    pub fn explain(&self, row: &Row, mut is_word: impl FnMut(Cell) -> bool) -> Option<Reason> {
        let filled = || row.cells().filter(|&cell| cell != Cell::Empty);
        let first = filled().next().filter(|&cell| is_word(cell))?;
        let Cell::Text(text) = first else { return None };
        let is_prose =
            text.ends_with(':') || (text.contains(' ') && !text.starts_with(|mark: char| mark.is_ascii_digit()));
        let width = self.layout.headings.len();
        match filled().count() {
            _ if is_total(text) && !self.layout.has_total_labels => Some(Reason::Total),
            1 if width > 2 || (width > 1 && is_prose) => Some(Reason::Remark),
            2 if width > 2 && is_prose => Some(Reason::Remark),
            _ => None,
        }
    }

    /// Whether a row's cells may have slipped into other columns. `last_used` is the last column that is read.
    pub fn slip(&self, row: &Row, last_used: usize) -> Option<Reason> {
        let width = self.layout.headings.len();
        let spills = |is_telling: fn(&str) -> bool| {
            let last = row.cells().skip(width).filter(|&cell| cell != Cell::Empty).last();
            matches!(last, Some(Cell::Text(text)) if last_used + 1 >= width || is_telling(text))
        };
        match self.layout.separator {
            _ if row.len() == width => None,
            Some(b' ') if row.len() <= last_used || (row.len() < width && row.len() > 1) => Some(Reason::TooFewCells),
            Some(b',' | b' ') if spills(|text| text.starts_with(|mark: char| mark.is_ascii_digit())) => {
                Some(Reason::TooManyCells)
            }
            _ => None,
        }
    }
}
