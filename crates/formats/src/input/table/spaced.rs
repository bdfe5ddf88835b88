//! Finds the columns of a table that is printed with spaces between them.

use std::ops::Range;

use numerics::error::Result;

use super::pieces::{pieces, words};
use super::row::Slot;
use super::separator::has_number;
use super::{MAX_COLUMNS, Row, too_wide};

const DATE_HEADINGS: [&str; 6] = ["date", "day", "datum", "tag", "fecha", "jour"];
/// So many words on a line are a sequence, and no name.
const MANY_WORDS: usize = 5;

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
        // Words alone, as in `light rain`, are one name unless they are set apart, are many, or follow an id.
        let is_name = |line: &&str| !has_number(line) && !line.trim().contains("  ");
        if joined.count < MANY_WORDS && body.iter().all(is_name) && !words.iter().any(|word| word.ends_with("id")) {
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
        (count > 1 && (is_regular || has_gaps || has_values || count >= MANY_WORDS)).then(|| Self {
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
