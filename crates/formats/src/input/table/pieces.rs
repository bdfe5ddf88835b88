//! Cuts a line at spaces, but keeps `17 Mar 2026 11:00 PM` and `3 min` whole.

use std::ops::Range;

use crate::input::words::seconds_in;

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const AFTER_CLOCK: [&str; 10] = ["am", "pm", "a.m.", "p.m.", "z", "utc", "gmt", "cet", "cest", "uhr"];

/// What stands in quotation marks is one word.
pub(super) fn words(line: &str) -> impl Iterator<Item = Range<usize>> + Clone {
    let (bytes, mut end) = (line.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        let closing = || bytes[start + 1..].iter().position(|&byte| byte == b'"');
        let from = start + if bytes[start] == b'"' { closing().unwrap_or(0) } else { 0 };
        end =
            bytes[from + 1..].iter().position(u8::is_ascii_whitespace).map_or(bytes.len(), |length| from + 1 + length);
        Some(start..end)
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Word {
    Weekday,
    Month,
    /// A whole number of one or two digits.
    Day,
    Year,
    Number,
    Date,
    Clock,
    Other,
}

fn kind(word: &str) -> Word {
    let word = word.trim_end_matches([',', '.']);
    let count = |marks: &[u8]| word.bytes().filter(|byte| marks.contains(byte)).count();
    let begins = |name: &str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let is_among = |names: &str| word.len() >= 3 && names.split(' ').any(begins);
    match word.as_bytes() {
        [b'0'..=b'9'] | [b'0'..=b'3', b'0'..=b'9'] => Word::Day,
        [b'1', b'9', b'0'..=b'9', b'0'..=b'9'] | [b'2', b'0', b'0'..=b'9', b'0'..=b'9'] => Word::Year,
        [b'0'..=b'9', ..] if word.contains(':') => Word::Clock,
        [b'0'..=b'9', ..] if count(b"-/.") == 2 => Word::Date,
        [b'0'..=b'9', ..] => Word::Number,
        _ if is_among(MONTHS) => Word::Month,
        _ if is_among(WEEKDAYS) => Word::Weekday,
        _ => Word::Other,
    }
}

/// The words of a line, with those of one value joined.
pub(super) fn pieces(line: &str, joins_dates: bool) -> impl Iterator<Item = Range<usize>> {
    use Word::*;
    let mut words = words(line).map(|word| (kind(&line[word.clone()]), word)).peekable();
    std::iter::from_fn(move || {
        let (mut so_far, mut piece) = words.next()?;
        // As in `Tue Mar 17 10:00:00 2026`.
        let mut lacks_year = false;
        if matches!(so_far, Weekday | Month | Day) {
            let mut ahead = words.clone().map(|word| word.0);
            let more = match [Some(so_far), ahead.next(), ahead.next(), ahead.next()] {
                [Some(Weekday), Some(Day), Some(Month), Some(Year)] => 3,
                [Some(Weekday), Some(Month), Some(Day), Some(Year)] => 3,
                [Some(Day), Some(Month), Some(Year), _] | [Some(Month), Some(Day), Some(Year), _] => 2,
                [Some(Weekday), Some(Month), Some(Day), Some(Clock)] => {
                    lacks_year = true;
                    2
                }
                [Some(Weekday), Some(Date), ..] | [Some(Month), Some(Day), Some(Clock), _] => 1,
                _ => 0,
            };
            if let Some((_, last)) = words.by_ref().take(more).last() {
                (so_far, piece.end) = (Date, last.end);
            }
        }
        let follows = |so_far: Word, end: usize, (kind, next): &(Word, Range<usize>)| {
            let word = &line[next.clone()];
            match (so_far, kind) {
                // An hour of one digit may be padded.
                (Date, Clock) => joins_dates && next.start <= end + 2,
                _ if next.start > end + 1 => false,
                (Clock, Year) => lacks_year,
                (Clock, Other) => is_offset(word) || AFTER_CLOCK.iter().any(|name| word.eq_ignore_ascii_case(name)),
                (Day | Year | Number, Other) => word != "S" && seconds_in(word).is_some(),
                _ => false,
            }
        };
        while let Some((kind, next)) = words.next_if(|next| follows(so_far, piece.end, next)) {
            piece.end = next.end;
            so_far = if kind == Clock || so_far == Clock { Clock } else { Other };
        }
        Some(piece)
    })
}

/// `+01:00` or `-0500`.
fn is_offset(word: &str) -> bool {
    matches!(
        word.as_bytes(),
        [b'+' | b'-', b'0' | b'1', _, b':', _, b'0' | b'5'] | [b'+' | b'-', b'0' | b'1', _, _, b'0' | b'5']
    )
}

/// Whether a piece has a date or a time in it, and no comma but before a space.
pub(super) fn is_stamp(piece: &str) -> bool {
    let mut words = piece.split_whitespace();
    words.clone().all(|word| !word.trim_end_matches(',').contains(','))
        && words.any(|word| matches!(kind(word), Word::Month | Word::Date | Word::Clock))
}
