//! What a cell holds, before its column is known. The common spellings are read from the bytes, with no allocation.

mod dates;
mod number;
mod span;
mod stamp;
#[cfg(test)]
mod tests;
mod zone;

pub(super) use dates::{
    Dates, Doubtful, EXCEL_EPOCH, FIRST_DATE, FIRST_YEARLESS, NO_DAY, NUMBERED, Order, UNIX_EPOCH, VOID_DAY,
};
use models::log::DAY;
pub(super) use number::{Mark, Number};
pub(super) use stamp::{Face, Stamp};

use crate::input::number::plain_text;
use crate::input::table::Cell;

/// Longer text is never a value.
const MAX_LENGTH: usize = 90;
/// A workbook's smaller numbers are times, not dates.
const FIRST_SERIAL: f64 = 61.0;

const MISSING: [&str; 8] = ["null", "(null)", "n/a", "na", "nan", "#n/a", "<na>", "\\n"];
const BLANKS: [&str; 11] = ["none", "nil", "nat", "n.a.", "#nv", "k.a.", "(blank)", "undefined", "?", "–", "—"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Value {
    Blank,
    Number(Number),
    /// `3:20` is one too, though it may turn out to be a duration.
    Stamp(Stamp),
    Word,
}

#[derive(Default)]
pub(super) struct Parser {
    pub dates: Dates,
    /// Whether `10.11.12` is a time of day.
    pub dots_are_clocks: bool,
}

impl Parser {
    #[inline]
    pub fn read(&mut self, cell: Cell) -> Value {
        match cell {
            Cell::Empty => Value::Blank,
            Cell::Text(text) => stamp::usual(text, &mut self.dates).map_or_else(|| self.text(text), Value::Stamp),
            Cell::Number(value) => Number::of(value).map_or(Value::Word, Value::Number),
            Cell::Moment(days) if days >= FIRST_SERIAL => {
                Stamp::from_serial(days, 0.0).map_or(Value::Word, Value::Stamp)
            }
            Cell::Moment(days) | Cell::Duration(days) if days < 0.0 => Number::seconds(days * DAY),
            Cell::Moment(days) if days >= 2.0 && days.fract() == 0.0 => Value::Blank,
            Cell::Moment(days) | Cell::Duration(days) if days < 1e6 => Value::Stamp(Stamp::at(without_dust(days, 0.0))),
            Cell::Moment(_) | Cell::Duration(_) => Value::Word,
        }
    }

    pub fn text(&mut self, text: &str) -> Value {
        if text.len() > MAX_LENGTH {
            return Value::Word;
        }
        self.plain(text).unwrap_or_else(|| {
            let is_wrapping = |mark: char| "\"'=[] ".contains(mark);
            let again = match text.is_ascii() {
                true if text.starts_with(is_wrapping) => self.plain(text.trim_matches(is_wrapping)),
                true => None,
                false => self.plain(plain_text(text).trim_matches(is_wrapping)),
            };
            again.unwrap_or(Value::Word)
        })
    }

    fn plain(&mut self, text: &str) -> Option<Value> {
        if let Some(number) = number::read(text) {
            return Some(Value::Number(number));
        }
        if !text.starts_with(|mark: char| mark.is_ascii_digit()) && is_blank(text) {
            return Some(Value::Blank);
        }
        stamp::with_clock(text, self).or_else(|| span::read(text)).or_else(|| stamp::otherwise(text, &mut self.dates))
    }
}

/// Whether a text stands for no value, even where any word could be meant.
pub(super) fn is_missing(text: &str) -> bool {
    text.is_empty() || MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
}

fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| b"-.:/ ".contains(&byte))
        || is_missing(text)
        || BLANKS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// The seconds in so many days: whole if they are within `slack` seconds of that, and else whole milliseconds.
pub(super) fn without_dust(days: f64, slack: f64) -> f64 {
    let seconds = days * DAY;
    if (seconds - seconds.round()).abs() <= slack { seconds.round() } else { (seconds * 1e3).round() / 1e3 }
}

/// The digits at the start of a text: their value, their count and the rest. It stops at the twentieth.
#[inline]
fn digits(text: &str) -> (u64, usize, &str) {
    let (mut value, mut count) = (0, 0);
    for byte in text.bytes().take(19).take_while(u8::is_ascii_digit) {
        value = 10 * value + u64::from(byte - b'0');
        count += 1;
    }
    (value, count, &text[count..])
}

/// What follows a word, in any case, if the text begins with the whole of it.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (first, rest) = text.split_at_checked(word.len())?;
    (first.eq_ignore_ascii_case(word) && !rest.starts_with(char::is_alphabetic)).then_some(rest)
}
