//! Durations that name their units: `90 s`, `1m 30s`, `PT1M30S`, `1'30"`, `0 days 00:01:30`.

use models::log::DAY;

use super::{Number, Value, number, stamp};
use crate::input::words::{seconds_abroad, seconds_in};

pub(super) fn read(text: &str) -> Option<Value> {
    let (sign, unsigned) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    if sign < 0.0
        && let Some(seconds) = stamp::stopwatch(unsigned)
    {
        return Some(Number::seconds(-seconds));
    }
    let is_iso = unsigned.starts_with('P');
    let mut rest = if is_iso { &unsigned[1..] } else { unsigned };
    let (mut total, mut pieces, mut last, mut in_date) = (0.0, 0, None::<Number>, is_iso);
    while !rest.is_empty() {
        if is_iso && let Some(time) = rest.strip_prefix('T') {
            (rest, in_date) = (time, false);
        }
        let longer = last.and_then(|last| last.unit);
        if longer == Some(DAY)
            && let Some(seconds) = stamp::stopwatch(rest.trim_start_matches('+'))
        {
            return Some(Number::seconds(sign * total + seconds));
        }
        let (piece, after) = number::leading(rest).filter(|found| found.0.value >= 0.0)?;
        let after = after.trim_start();
        let is_unit = |mark: char| mark.is_alphabetic() && !(is_iso && mark == 'T');
        let length = after.find(|mark| !is_unit(mark)).unwrap_or(after.len());
        let (unit, length) = match (length, after.bytes().next()) {
            (0, Some(b'\'')) => (60.0, 1),
            (0, Some(b'"')) => (1.0, 1),
            // “1 min 30”
            (0, None) => (longer.filter(|unit| [60.0, 3600.0].contains(unit))? / 60.0, 0),
            _ => (unit_named(&after[..length])?, length),
        };
        // Before its T, an M counts months.
        if longer.is_some_and(|longer| unit >= longer) || (in_date && unit < DAY) {
            return None;
        }
        total += piece.value * unit;
        (pieces, last) = (pieces + 1, Some(Number { unit: Some(unit), ..piece }));
        rest = after[length..].trim_start_matches([' ', ',', '.', ':']);
    }
    let last = last?;
    Some(if pieces == 1 && sign > 0.0 { Value::Number(last) } else { Number::seconds(sign * total) })
}

fn unit_named(word: &str) -> Option<f64> {
    let mut buffer = [0; 12];
    let lower = buffer.get_mut(..word.len())?;
    lower.copy_from_slice(word.as_bytes());
    lower.make_ascii_lowercase();
    let lower = str::from_utf8(lower).ok()?;
    seconds_in(lower).or_else(|| seconds_abroad(lower)).filter(|&unit| unit <= 7.0 * DAY)
}
