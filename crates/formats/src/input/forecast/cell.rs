//! What a cell looks like, before its column is known.

use models::message::quoted;

use crate::input::matrix::split::unquoted;
use crate::input::number::{Comma, number_among, number_with};
use crate::input::stamp::{self, Stamp};
use crate::input::{Parsed, rate};

/// Longer text is never a value.
const MAX_LENGTH: usize = 80;
const MAX_AMOUNT: f64 = 1e15;
const BLANKS: [&str; 9] = ["", "-", "--", "–", "—", "closed", "geschlossen", "fermé", "cerrado"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Blank,
    /// Its value if a comma marks decimals.
    Number(f64),
    /// `3:20` is one too, though it may turn out to be a duration.
    Stamp(Stamp),
    /// `3 min`.
    Duration,
    Word,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
}

impl<'a> Cell<'a> {
    pub const BLANK: Self = Self { text: "", kind: Kind::Blank };

    pub fn new(text: &'a str) -> Self {
        let text = unquoted(text.trim());
        let has_digit_first = text.starts_with(|mark: char| mark.is_ascii_digit());
        let number = || {
            let plain = text.parse().ok().filter(|value: &f64| value.is_finite());
            plain.or_else(|| number_with(text, Comma::Decimal).ok().filter(|_| !text.contains('/'))).map(Kind::Number)
        };
        let kind = match text {
            _ if text.len() > MAX_LENGTH => Kind::Word,
            _ if !has_digit_first && BLANKS.contains(&text.to_lowercase().as_str()) => Kind::Blank,
            _ => number().or_else(|| stamp::read(text).map(Kind::Stamp)).unwrap_or_else(|| {
                if has_digit_first && rate::unit_in(text).is_some() { Kind::Duration } else { Kind::Word }
            }),
        };
        Self { text, kind }
    }

    pub fn is_blank(&self) -> bool {
        self.kind == Kind::Blank
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_value(&self) -> bool {
        !self.is_blank() && !self.is_word()
    }

    pub fn number(&self) -> Option<f64> {
        if let Kind::Number(value) = self.kind { Some(value) } else { None }
    }

    pub fn stamp(&self) -> Option<Stamp> {
        if let Kind::Stamp(stamp) = self.kind { Some(stamp) } else { None }
    }

    pub fn clock(&self) -> Option<i64> {
        self.stamp()?.clock
    }

    /// Whether it is a date or a weekday, with no time.
    pub fn is_day(&self) -> bool {
        self.stamp().is_some_and(|stamp| stamp.clock.is_none())
    }
}

/// The commonest value, and the least of those that tie.
pub(super) fn commonest<T: Copy + Ord>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values: Vec<T> = values.into_iter().collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The share of the steps between neighbours that have the commonest size, other than none.
pub(super) fn evenness(values: &[i64]) -> f64 {
    let steps = || values.windows(2).map(|pair| pair[1].abs_diff(pair[0]));
    let usual = commonest(steps().filter(|&step| step > 0));
    steps().filter(|&step| Some(step) == usual).count() as f64 / steps().count().max(1) as f64
}

/// A number of zero or more. `what` it should be goes into the refusal.
pub(super) fn amount(cell: Cell, comma: Comma, what: &str) -> Parsed<f64> {
    let text = quoted(cell.text);
    match cell.number().filter(|_| !cell.text.ends_with('%')).and_then(|_| number_among(cell.text, comma).ok()) {
        None => Err(format!("{text} is not {what}. Type a plain number.")),
        Some(..0.0) => Err(format!("{text} is negative, so it is not {what}. Type zero or more.")),
        Some(MAX_AMOUNT..) => Err(format!("{text} is too large for {what}. Type a smaller number.")),
        Some(value) => Ok(value),
    }
}
