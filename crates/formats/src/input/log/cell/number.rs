//! Numbers, with all the digits of a Unix time in nanoseconds, and with what they show of the file's decimal mark.

use super::{Value, digits};
use crate::input::number::{Comma, number_with};

/// The decimals that a computed number is taken to have.
const FULL: u8 = 12;
const GROUP_MARKS: [&str; 6] = [",", ".", " ", "'", "\u{a0}", "\u{202f}"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in super::super) enum Mark {
    None,
    /// The number shows that decimals follow this.
    Decimal(u8),
    /// As in `1,250`. The value takes it for the decimal mark.
    Doubtful(u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in super::super) struct Number {
    /// Finite.
    pub value: f64,
    /// Its size in two parts, which together are more exact.
    pub whole: u64,
    pub fraction: f64,
    pub decimals: u8,
    pub mark: Mark,
    /// As in `0830`.
    pub is_padded: bool,
    /// The seconds in the unit that stands beside it.
    pub unit: Option<f64>,
}

impl Number {
    pub fn of(value: f64) -> Option<Self> {
        let (whole, fraction) = (value.abs() as u64, value.abs().fract());
        let decimals = if fraction == 0.0 { 0 } else { FULL };
        let number =
            Self { value: value + 0.0, whole, fraction, decimals, mark: Mark::None, is_padded: false, unit: None };
        value.is_finite().then_some(number)
    }

    pub fn seconds(value: f64) -> Value {
        Self::of(value).map_or(Value::Word, |number| Value::Number(Self { unit: Some(1.0), ..number }))
    }

    /// Its value in a file whose decimals follow `decimal`.
    pub fn given(&self, decimal: u8) -> f64 {
        match self.mark {
            Mark::Doubtful(mark) if mark != decimal => (self.value * 1e3).round(),
            _ => self.value,
        }
    }

    /// How far rounding may have moved it.
    pub fn slack(&self) -> f64 {
        0.5 / 10f64.powi(self.decimals.into())
    }
}

pub(super) fn read(text: &str) -> Option<Number> {
    match leading(text)? {
        (number, "") => Some(number),
        // Powers of ten, Indian grouping and very many digits are rare enough for the general reader.
        (number, rest) if rest.starts_with(|mark: char| "eE,".contains(mark) || mark.is_ascii_digit()) => {
            let is_numeric = rest.bytes().all(|byte| byte.is_ascii_digit() || b"eE+-,.".contains(&byte));
            let general = || number_with(text, Comma::Decimal).ok();
            let value = is_numeric.then(|| text.parse().ok().or_else(general))??;
            let mark = match number.mark {
                _ if rest.starts_with(',') => Mark::None,
                Mark::Doubtful(mark) => Mark::Decimal(mark),
                mark => mark,
            };
            Some(Number { mark, ..Number::of(value)? })
        }
        _ => None,
    }
}

/// The number with which a text begins, and the rest.
pub(super) fn leading(text: &str) -> Option<(Number, &str)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mut whole, length, mut rest) = digits(unsigned);
    let has_zero_first = unsigned.starts_with('0');
    let (mut mark, mut groups) = (Mark::None, 0);
    let can_group = (1..=3).contains(&length) && !has_zero_first && rest.len() > 3;
    let between = if can_group { GROUP_MARKS.into_iter().find(|between| rest.starts_with(between)) } else { None };
    while let Some((group, 3, after)) = between.and_then(|between| rest.strip_prefix(between)).map(digits) {
        (whole, rest, groups) = (whole.checked_mul(1000)?.checked_add(group)?, after, groups + 1);
    }
    let grouping = between.filter(|_| groups > 0).map(|between| between.as_bytes()[0]);
    let (mut tail, mut decimals) = (0, 0);
    match (rest.bytes().next(), grouping) {
        (Some(point @ (b'.' | b',')), _) if grouping != Some(point) => {
            (tail, decimals, rest) = digits(&rest[1..]);
            mark = if decimals > 0 { Mark::Decimal(point) } else { Mark::None };
        }
        (_, Some(point @ (b'.' | b','))) if groups == 1 => {
            (whole, tail, decimals, mark) = (whole / 1000, whole % 1000, 3, Mark::Doubtful(point));
        }
        (_, Some(b'.')) => mark = Mark::Decimal(b','),
        (_, Some(b',')) => mark = Mark::Decimal(b'.'),
        _ => {}
    }
    if length + decimals == 0 {
        return None;
    }
    let scale = 10u64.pow(decimals as u32);
    let fraction = tail as f64 / scale as f64;
    // One division of exact numbers rounds as a full parser does.
    let size = match whole.checked_mul(scale).and_then(|all| all.checked_add(tail)) {
        Some(all) if all < 1 << 53 => all as f64 / scale as f64,
        _ => unsigned[..unsigned.len() - rest.len()].parse().unwrap_or(whole as f64 + fraction),
    };
    let value = if text.starts_with('-') { 0.0 - size } else { size };
    let is_padded = has_zero_first && length > 1;
    Some((Number { value, whole, fraction, decimals: decimals as u8, mark, is_padded, unit: None }, rest))
}
