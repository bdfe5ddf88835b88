//! Matches rows to columns by their labels, and makes a square of every state that either names.

use std::collections::{HashMap, HashSet};

use models::limits::MAX_STATES;
use models::message::{listed, quoted};
use unicode_normalization::UnicodeNormalization;

use super::{MatrixText, Parsed, Row, TOO_MANY_STATES};
use crate::input::number::{Comma, number_with};

/// The most labels that are searched for abbreviations of each other.
const MAX_ABBREVIATED: usize = 50;

/// Which column belongs to each row.
pub(super) struct Pairing {
    pub column_of: Vec<Option<usize>>,
    note: Option<String>,
}

impl Pairing {
    /// Tries the labels as written, then loosely, then without words such as “to”, and last as abbreviations.
    pub fn of(side: &[&str], names: &[&str]) -> Self {
        let mut pairing = Self { column_of: vec![None; side.len()], note: None };
        let keys = |labels: &[&str], key: fn(&str) -> String| labels.iter().map(|label| key(label)).collect::<Vec<_>>();
        pairing.match_keys(&keys(side, str::to_owned), &keys(names, str::to_owned));
        if pairing.count() == side.len() {
            return pairing;
        }
        let (rows, columns) = (keys(side, key), keys(names, key));
        pairing.match_keys(&rows, &columns);
        if pairing.count() == 0 {
            pairing.match_keys(&cores(side), &cores(names));
            if pairing.count() < side.len().min(names.len()) {
                pairing.column_of.fill(None);
            }
        }
        if let Some(pairs) = pairing.abbreviations(&rows, &columns) {
            pairs.iter().for_each(|&(row, column)| pairing.column_of[row] = Some(column));
            pairing.note = pairs.first().map(|&(row, column)| {
                let others = if pairs.len() > 1 { ", and so on" } else { "" };
                format!(
                    "Row {} and column {} are taken as one state{others}.",
                    quoted(side[row]),
                    quoted(names[column])
                )
            });
        }
        pairing
    }

    /// Each row with the column in its own place.
    pub fn in_order(side: &[&str], names: &[&str]) -> Self {
        let note = (are_meant(side) && are_meant(names) && !counts_up(side) && !counts_up(names)).then(|| {
            let (row, column) = (quoted(side[0]), quoted(names[0]));
            format!(
                "Rows and columns have different labels, so they are matched in order: {row} is {column}, and so on."
            )
        });
        Self { column_of: (0..side.len()).map(Some).collect(), note }
    }

    pub fn count(&self) -> usize {
        self.column_of.iter().flatten().count()
    }

    /// Keys that two rows or two columns share, as AA and Aa would, match nothing.
    fn match_keys(&mut self, rows: &[String], columns: &[String]) {
        let place: HashMap<&String, usize> = columns.iter().zip(0..).collect();
        if place.len() == columns.len() && rows.iter().collect::<HashSet<_>>().len() == rows.len() {
            for (column, key) in self.column_of.iter_mut().zip(rows) {
                *column = column.or(place.get(key).copied());
            }
        }
    }

    /// Pairs all that is left over, if each row has just one column that could be its short or long form.
    fn abbreviations(&self, rows: &[String], columns: &[String]) -> Option<Vec<(usize, usize)>> {
        if rows.len() != columns.len() || rows.len() - self.count() > MAX_ABBREVIATED {
            return None;
        }
        let taken: HashSet<usize> = self.column_of.iter().flatten().copied().collect();
        let mut pairs: Vec<(usize, usize)> = Vec::new();
        for row in (0..rows.len()).filter(|&row| self.column_of[row].is_none()) {
            let is_like = |at: &usize| abbreviates(&rows[row], &columns[*at]) || abbreviates(&columns[*at], &rows[row]);
            let mut found = (0..columns.len()).filter(|at| !taken.contains(at)).filter(is_like);
            let column = found.next().filter(|&at| found.next().is_none() && pairs.iter().all(|pair| pair.1 != at))?;
            pairs.push((row, column));
        }
        Some(pairs)
    }

    /// The square of all states. `cell` gives the entry in a row and a column, as `side` and `names` count them.
    pub fn square<'a>(
        self,
        side: &[&'a str],
        names: &[&'a str],
        cell: &dyn Fn(usize, usize) -> &'a str,
    ) -> Parsed<MatrixText<'a>> {
        let mut row_of = vec![None; names.len()];
        self.column_of.iter().zip(0..).for_each(|(column, row)| column.iter().for_each(|&at| row_of[at] = Some(row)));
        if all_begin_with(side, "to") && all_begin_with(names, "from") {
            let note = Some("The columns are labelled “from” and the rows “to”, so the matrix is transposed.".into());
            return Self { column_of: row_of, note }.square(names, side, &|row, column| cell(column, row));
        }
        let is_in_order = self.column_of.iter().flatten().is_sorted();
        let by_column = row_of.iter().copied().zip((0..).map(Some));
        let states: Vec<(Option<usize>, Option<usize>)> = if is_in_order && self.count() == side.len() {
            by_column.collect()
        } else {
            (0..)
                .map(Some)
                .zip(self.column_of.iter().copied())
                .chain(by_column.filter(|state| state.0.is_none()))
                .collect()
        };
        if states.len() > MAX_STATES {
            return Err(TOO_MANY_STATES.into());
        }

        // A state that is never entered has no loop, but in a generator its diagonal must still fill itself.
        let is_generator =
            states.iter().any(|state| state.0.zip(state.1).is_some_and(|at| is_negative(cell(at.0, at.1))));
        let entry = |from: usize, to: usize| match (states[from].0, states[to].1) {
            (Some(row), Some(column)) => cell(row, column),
            (Some(_), None) if from == to && !is_generator => "0",
            _ => "",
        };
        let rows = (0..states.len()).map(|from| (0..states.len()).map(|to| entry(from, to)).collect()).collect();

        let is_indexed = (counts_up(side) || !are_meant(side)) && are_meant(names) && !counts_up(names);
        let label = |&(row, column): &(Option<usize>, Option<usize>)| match (row, column) {
            (Some(row), Some(column)) if is_indexed || is_longer_number(side[row], names[column]) => names[column],
            (Some(row), _) => side[row],
            (None, column) => column.map_or("", |column| names[column]),
        };
        let mut labels: Row = states.iter().map(label).collect();
        let lacking = |has: fn(&(Option<usize>, Option<usize>)) -> bool| -> Row {
            states.iter().filter(|state| !has(state)).map(label).collect()
        };
        let notes = [
            self.note,
            (!is_in_order)
                .then(|| "The columns are matched to the rows by label, since their order differs.".to_owned()),
            remark(&lacking(|state| state.0.is_some()), "a column but no row", "absorbing"),
            remark(&lacking(|state| state.1.is_some()), "a row but no column", "never entered"),
        ];
        if !are_meant(&labels) {
            labels.clear();
        }
        Ok(MatrixText { rows, labels, notes: notes.into_iter().flatten().collect(), ..MatrixText::default() })
    }
}

fn all_begin_with(labels: &[&str], word: &str) -> bool {
    let first_word = |label: &&str| label.split_once([' ', '_', ':', '.']).map(|parts| parts.0.to_lowercase());
    labels.iter().all(|label| first_word(label).as_deref() == Some(word))
}

/// “D” has a column but no row, so it is absorbing.
pub(super) fn remark(states: &[&str], cause: &str, effect: &str) -> Option<String> {
    let (has, is) = if states.len() == 1 { ("has", "it is") } else { ("each have", "they are") };
    (!states.is_empty()).then(|| format!("{} {has} {cause}, so {is} {effect}.", listed(states)))
}

pub(super) fn is_negative(cell: &str) -> bool {
    cell.strip_prefix('-').is_some_and(|rest| !rest.trim_matches(['-', '0', '.', ',']).is_empty())
}

/// Whether a label is a band such as `31-60` or `90+`, which nobody writes as a formula.
pub(super) fn is_range(label: &str) -> bool {
    let count = |digits: &str| digits.parse::<u64>().ok();
    label.strip_suffix('+').and_then(count).is_some()
        || label
            .split_once(['-', '–'])
            .is_some_and(|(low, high)| count(low).zip(count(high)).is_some_and(|(low, high)| low < high))
}

/// Whether a label is `0.0` beside `0`.
fn is_longer_number(label: &str, other: &str) -> bool {
    label.len() > other.len() && value(label).is_some() && value(label) == value(other)
}

fn value(label: &str) -> Option<f64> {
    label.parse().ok().filter(|value: &f64| value.is_finite()).or_else(|| number_with(label, Comma::Decimal).ok())
}

/// The whole number that a label is, as `3` or `3.0`.
pub(super) fn whole(label: &str) -> Option<i64> {
    let (digits, decimals) = label.split_once(['.', ',']).unwrap_or((label, ""));
    digits.parse().ok().filter(|_| decimals.bytes().all(|digit| digit == b'0'))
}

/// A label without its case, spaces and punctuation. The signs in `AA+` and `<30` stay.
pub(super) fn key(label: &str) -> String {
    if let Some(value) = value(label) {
        return value.to_string();
    }
    let label: &str = &label.nfkc().collect::<String>();
    let is_kept = |&(at, mark): &(usize, char)| {
        mark.is_alphanumeric() || "+<>≤≥".contains(mark) || (mark == '-' && at + 1 == label.len())
    };
    let key: String = label.char_indices().filter(is_kept).flat_map(|(_, mark)| mark.to_lowercase()).collect();
    if key.is_empty() { label.to_owned() } else { key }
}

/// The keys without the words that all of them begin or end with: `to A` and `X1` as `a` and `1`.
fn cores(labels: &[&str]) -> Vec<String> {
    let words = |label: &&str| -> Vec<String> {
        let marks: Vec<char> = label.to_lowercase().chars().collect();
        let runs = marks.chunk_by(|a, b| (a.is_alphabetic(), a.is_numeric()) == (b.is_alphabetic(), b.is_numeric()));
        let words = runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter);
        if value(label).is_some() || !label.contains(char::is_alphanumeric) {
            vec![key(label)]
        } else {
            words.collect()
        }
    };
    let all: Vec<Vec<String>> = labels.iter().map(words).collect();
    let spare = all.iter().map(Vec::len).min().unwrap_or(0).saturating_sub(1);
    let start = (0..spare).take_while(|&at| all.iter().all(|words| words[at] == all[0][at])).count();
    let is_shared =
        |back: &usize| all.iter().all(|words| words.iter().nth_back(*back) == all[0].iter().nth_back(*back));
    let end = (0..spare - start).take_while(is_shared).count();
    all.iter().map(|words| words[start..words.len() - end].concat()).collect()
}

/// Whether `short` is `long` with some letters left out, though not the first.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut rest = long.chars();
    short.starts_with(char::is_alphabetic)
        && short.chars().next() == long.chars().next()
        && short.matches(char::is_numeric).eq(long.matches(char::is_numeric))
        && short.chars().all(|letter| rest.any(|other| other == letter))
}

/// Whether cells count up from 0 or from 1.
pub(super) fn counts_up(cells: &[&str]) -> bool {
    (0..2).any(|first| cells.iter().zip(first..).all(|(cell, count)| whole(cell) == Some(count)))
}

pub(super) fn are_distinct(cells: &[&str]) -> bool {
    let mut seen = HashSet::new();
    cells.iter().all(|cell| seen.insert(cell))
}

/// Whether labels say more than the `[1,]` or `0, 1, 2` that programs print.
pub(super) fn are_meant(labels: &[&str]) -> bool {
    let is_printed =
        |first: &&str| ["[1,]", "[,1]", "V1"].contains(first) || (whole(first) == Some(0) && counts_up(labels));
    !labels.first().is_none_or(is_printed)
}

/// Rows whose labels were given apart from them, as in R or pandas. A list of the wrong length is not theirs.
pub(super) fn with_names<'a>(rows: Vec<Row<'a>>, side: Row<'a>, names: Row<'a>) -> Parsed<MatrixText<'a>> {
    let fits = |labels: &Row| !labels.is_empty() && !labels.contains(&"") && are_distinct(labels);
    let has_side = side.len() == rows.len() && fits(&side);
    let has_names = rows.iter().all(|row| row.len() == names.len()) && fits(&names);
    if has_side && has_names {
        let pairing = Some(Pairing::of(&side, &names)).filter(|pairing| pairing.count() > 0);
        if let Some(pairing) = pairing.or((side.len() == names.len()).then(|| Pairing::in_order(&side, &names))) {
            return pairing.square(&side, &names, &|row, column| rows[row][column]);
        }
    }
    let labels = if has_side { side } else { names.into_iter().filter(|_| has_names).collect() };
    Ok(MatrixText { rows, labels, ..MatrixText::default() })
}
