//! The labels of states, and the rows that hold a whole sequence.

use std::collections::HashMap;

use models::limits::MAX_STATES;
use models::message::{listed, quoted};
use numerics::error::Result;
use unicode_normalization::UnicodeNormalization;

use super::cell::is_missing;
use super::guess::Plan;
use super::preview::write_cell;
use super::reading::Reading;

use super::{Role, refusal};
use crate::input::table::{Cell, Row};

pub(super) const MISSING: u32 = u32::MAX;
/// In characters.
const MAX_LABEL: usize = 200;
const ARROWS: [&str; 4] = ["->", "=>", "→", ">"];

#[derive(Default)]
pub(super) struct States {
    pub labels: Vec<String>,
    /// For each record, its place in `labels`.
    pub steps: Vec<u32>,
    /// Whether each line is a sequence.
    pub is_across: bool,
    columns: Vec<usize>,
    /// Whether a row may be longer than the first ones were.
    is_open_ended: bool,
    spellings: HashMap<String, u32>,
    /// By the label without its case and spaces.
    folded: HashMap<String, u32>,
    /// Pairs of spellings that were taken as one state, and pairs that were not.
    alike: [Vec<(String, String)>; 2],
    text: String,
}

impl States {
    pub fn new(plan: &Plan) -> Self {
        let mut columns: Vec<usize> = plan.columns(Role::State).collect();
        columns.sort_unstable();
        let is_open_ended = columns.len() > 1 && columns.contains(&(plan.titles.len() - 1));
        Self { is_across: columns.len() > 1 || plan.has_paths, columns, is_open_ended, ..Self::default() }
    }

    /// `None` for a blank.
    pub fn place(&mut self, cell: Cell) -> Result<Option<u32>> {
        self.text.clear();
        write_cell(&mut self.text, cell);
        if is_missing(&self.text) {
            return Ok(None);
        }
        if let Some(&place) = self.spellings.get(&self.text) {
            return Ok(Some(place));
        }
        let words = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let whole = words.strip_suffix(".0").filter(|whole| whole.parse::<i64>().is_ok());
        let label: String = whole.unwrap_or(&words).nfc().take(MAX_LABEL + 1).collect();
        if label.chars().count() > MAX_LABEL {
            return Err(refusal(format!(
                "{} is too long for a state: the limit is {MAX_LABEL} characters. Check which column holds the states.",
                quoted(&label)
            )));
        }
        let folded = label.nfkc().collect::<String>().to_lowercase().replace(' ', "").trim_end_matches('.').to_owned();
        let twin = self.folded.get(&folded).copied();
        // “Aa” and “aa” are two genotypes.
        let same = twin
            .filter(|_| folded.chars().count() > 2)
            .or_else(|| self.labels.iter().position(|it| *it == label).map(|at| at as u32));
        if let Some(twin) = twin.map(|twin| &self.labels[twin as usize]).filter(|twin| **twin != label) {
            self.alike[usize::from(same.is_none())].push((twin.clone(), label.clone()));
        }
        if (same.is_none() && self.labels.len() >= MAX_STATES) || self.spellings.len() >= 10 * MAX_STATES {
            return Err(refusal(format!(
                "The limit is 2,000 states, and {} is one more. Check which column holds the states, or group them.",
                quoted(&label)
            )));
        }
        let place = same.unwrap_or(self.labels.len() as u32);
        self.labels.extend(same.is_none().then_some(label));
        self.folded.entry(folded).or_insert(place);
        self.spellings.insert(self.text.clone(), place);
        Ok(Some(place))
    }

    pub fn push(&mut self, place: Option<u32>) {
        self.steps.push(place.unwrap_or(MISSING));
    }

    /// Adds a record for each state in a row.
    pub fn push_row(&mut self, row: &Row, lines: &mut Vec<u32>) -> Result<()> {
        let last = self.columns.last().copied().unwrap_or(0);
        let end = if self.is_open_ended { row.len() } else { last + 1 };
        for at in self.columns.first().copied().unwrap_or(0)..end {
            match row.get(at) {
                _ if at < last && self.columns.binary_search(&at).is_err() => {}
                Cell::Text(path) if self.columns.len() == 1 => {
                    for state in split(path) {
                        let place = self.place(Cell::Text(state))?;
                        self.push(place);
                    }
                }
                cell => {
                    let place = self.place(cell)?;
                    self.push(place);
                }
            }
        }
        while self.steps.len() > lines.len() && self.steps.last() == Some(&MISSING) {
            self.steps.pop();
        }
        lines.resize(self.steps.len(), row.line().try_into().unwrap_or(u32::MAX));
        Ok(())
    }

    pub fn report(&self, reading: &mut Reading) {
        for (pairs, verdict) in self.alike.iter().zip(["are taken as one state", "are kept apart"]) {
            let names: Vec<&str> = pairs.iter().flat_map(|pair| [pair.0.as_str(), pair.1.as_str()]).collect();
            if !names.is_empty() {
                reading.note(format!(
                    "Labels that differ only in case, spaces or a full stop {verdict}: {}.",
                    listed(&names)
                ));
            }
        }
    }
}

/// Whether a cell holds a whole sequence: `a > b > a`, or `HTTHHTHTTT`.
pub(super) fn is_path(text: &str) -> bool {
    let letters = || text.bytes().filter(u8::is_ascii_alphabetic);
    let kinds = letters().fold(0u64, |seen, letter| seen | 1 << (letter - b'A')).count_ones() as usize;
    ARROWS.iter().any(|arrow| text.contains(arrow) && !text.starts_with(arrow) && !text.contains('<'))
        || (letters().count() == text.len() && text.len() >= 12 && 3 * kinds <= text.len() && kinds <= 6)
}

fn split(path: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    match ARROWS.into_iter().find(|arrow| path.contains(arrow)) {
        Some(arrow) => Box::new(path.split(arrow).map(str::trim)),
        None if is_path(path) => Box::new(path.split_inclusive(|_| true)),
        None => Box::new([path].into_iter()),
    }
}

/// Tells ids apart without keeping them. It is 0 for a blank. `text` is room to write in.
pub(super) fn fingerprint(cell: Cell, text: &mut String) -> u64 {
    text.clear();
    write_cell(text, cell);
    if text.is_empty() { 0 } else { text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| mixed(hash, byte.into())) }
}

pub(super) fn mixed(hash: u64, more: u64) -> u64 {
    (hash ^ more).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}
