//! Cuts rows at spaces, but keeps `17 Mar 2026 11:00 PM` and `3 min` whole.

use std::ops::Range;

use numerics::error::Result;

use super::row::Slot;
use super::{MAX_COLUMNS, Row, too_wide};
use crate::input::words::seconds_in;

const MONTHS: &str = "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const AFTER_CLOCK: [&str; 10] = ["am", "pm", "a.m.", "p.m.", "z", "utc", "gmt", "cet", "cest", "uhr"];
const DATE_HEADINGS: [&str; 6] = ["date", "day", "datum", "tag", "fecha", "jour"];

/// How a printed table is laid out.
pub(super) struct Columns {
    count: usize,
    /// Whether a date and the time after it are one cell.
    joins_dates: bool,
    /// The characters that each column covers. Empty unless the columns are aligned.
    spans: Vec<Range<usize>>,
}

impl Columns {
    /// `None` if the lines are better read whole.
    pub fn of(heading: Option<&str>, body: &[&str]) -> Option<Self> {
        let joined = Self::with(body, true)?;
        let Some(heading) = heading else { return Some(joined) };
        let words: Vec<String> = heading.split_whitespace().map(str::to_lowercase).collect();
        if words.len() == 1 && joined.count == 2 && !heading.starts_with(' ') {
            return None;
        }
        let names_date = words.iter().any(|word| DATE_HEADINGS.iter().any(|name| word.ends_with(name)));
        let fits = |apart: &Self| names_date && apart.count == words.len() && gapped(heading).count() != joined.count;
        Self::with(body, false).filter(fits).or(Some(joined))
    }

    fn with(body: &[&str], joins_dates: bool) -> Option<Self> {
        let rows: Vec<Vec<Range<usize>>> =
            body.iter().map(|line| in_characters(line, pieces(line, joins_dates)).collect()).collect();
        let having = |count: usize| rows.iter().filter(move |row| row.len() == count);
        let count = rows.iter().map(Vec::len).max_by_key(|&count| (having(count).count(), count))?;
        // Most rows may lack a cell.
        let widest = rows.iter().map(Vec::len).max().filter(|&widest| having(widest).count() > 1).unwrap_or(count);
        let spans_of = |count: usize| {
            let cover = |column: usize| {
                having(count).map(|row| row[column].clone()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            };
            let spans: Vec<Range<usize>> = (0..count).filter_map(cover).collect();
            spans.windows(2).all(|pair| pair[0].end < pair[1].start).then_some(spans)
        };
        let spans = spans_of(widest).or_else(|| spans_of(count)).unwrap_or_default();
        let has_gaps = 2 * body.iter().filter(|line| line.trim().contains("  ")).count() > body.len();
        let has_values = body.iter().all(|line| line.trim_start().starts_with(|mark: char| mark.is_ascii_digit()));
        let is_regular = 10 * having(count).count() >= 8 * rows.len();
        // Without gaps, a short row of a table is as likely to have lost any cell as that which its place suggests.
        let spans = if has_gaps || is_regular { spans } else { Vec::new() };
        (count > 1 && (is_regular || has_gaps || has_values)).then(|| Self {
            count: count.max(spans.len()),
            joins_dates,
            spans,
        })
    }

    pub fn cut(&self, line: &str, row: &mut Row) -> Result<()> {
        row.text.push_str(line);
        let slot = |piece: Range<usize>| {
            let quotes = usize::from(piece.len() > 1 && line[piece.clone()].starts_with('"'));
            Slot::Text(piece.start + quotes, piece.end - quotes * usize::from(line[piece].ends_with('"')))
        };
        row.slots.extend(pieces(line, self.joins_dates).map(slot));
        if row.len() > MAX_COLUMNS {
            return Err(too_wide(row.line));
        }
        if row.len() == self.count {
            return Ok(());
        }
        if gapped(line).count() == self.count {
            row.slots.clear();
            row.slots.extend(gapped(line).map(slot));
        } else if !self.spans.is_empty() {
            self.place(line, row);
        }
        Ok(())
    }

    /// Gives each piece to the column that it stands in, for a row with blanks or a heading of several words.
    fn place(&self, line: &str, row: &mut Row) {
        row.slots.clear();
        row.slots.resize(self.count, Slot::Empty);
        let all = || pieces(line, self.joins_dates);
        let mut column = 0;
        for (bytes, place) in all().zip(in_characters(line, all())) {
            // Negative where they overlap.
            let distance = |span: &Range<usize>| span.start.max(place.start) as i64 - span.end.min(place.end) as i64;
            while self.spans.get(column + 1).is_some_and(|next| {
                self.spans[column].end <= place.start && next.start <= place.start
                    || distance(next) < distance(&self.spans[column])
            }) {
                column += 1;
            }
            let start = if let Slot::Text(start, _) = row.slots[column] { start } else { bytes.start };
            row.slots[column] = Slot::Text(start, bytes.end);
        }
    }
}

fn in_characters(line: &str, pieces: impl Iterator<Item = Range<usize>>) -> impl Iterator<Item = Range<usize>> {
    let (mut byte, mut count) = (0, 0);
    let mut reach = move |to: usize| {
        count += line[std::mem::replace(&mut byte, to)..to].chars().count();
        count
    };
    pieces.map(move |piece| reach(piece.start)..reach(piece.end))
}

/// Cuts at two or more spaces.
fn gapped(line: &str) -> impl Iterator<Item = Range<usize>> {
    let mut words = words(line).peekable();
    std::iter::from_fn(move || {
        let mut piece = words.next()?;
        while let Some(next) = words.next_if(|next| next.start == piece.end + 1) {
            piece.end = next.end;
        }
        Some(piece)
    })
}

/// What stands in quotation marks is one word.
fn words(line: &str) -> impl Iterator<Item = Range<usize>> + Clone {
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
