//! Guesses what parts the cells of a text.

use super::delimited::Delimited;
use super::pieces::{is_stamp, pieces};
use super::spaced::Columns;
use super::text::{Lines, is_rule};
use super::{Cell, Row};
use crate::input::words::seconds_in;

/// A comma comes last, since it may lie within a number or a date.
const MARKS: [u8; 4] = *b"\t;|,";
const SAMPLED_LINES: usize = 200;
const SAMPLED_BYTES: usize = 2000;
const DECIMAL_COMMAS: &str = "The commas were read as part of the numbers. If they part two columns, put a heading over each, with a comma between.";

pub(super) enum Separator {
    /// There is one column.
    None,
    Mark(u8),
    Spaces(Columns),
}

/// Takes off Excel's `sep=;`, and leaves its line end to be counted.
pub(super) fn declared(text: &str) -> (Option<Separator>, &str) {
    let line = text.split(['\n', '\r']).next().unwrap_or_default();
    match line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, rest @ ..]
            if (*mark == b'\t' || mark.is_ascii_punctuation() && !b"\"=".contains(mark))
                && rest.iter().all(|byte| byte == mark) =>
        {
            (Some(Separator::Mark(*mark)), &text[line.len()..])
        }
        _ => (None, text),
    }
}

pub(super) fn guess(text: &str, notes: &mut Vec<String>) -> Separator {
    let is_filled = |line: &&str| !line.trim().is_empty() && !is_rule(line);
    let sample: Vec<&str> = Lines::new(text).filter(is_filled).take(SAMPLED_LINES).map(start).collect();
    let (heading, body) = parts(&sample);
    let mut delimited = MARKS.map(|mark| Delimited::new(Some(mark), SAMPLED_BYTES));
    let cuts = delimited.each_mut().map(|reader| body.iter().filter(|line| cut(reader, line).len() > 1).count());
    let headings = delimited.each_mut().map(|reader| cut(reader, heading.unwrap_or_default()));
    let is_common = |at: usize| cuts[at] > 0 && 2 * cuts[at] >= body.len();
    let is_headed = |at: usize| headings[at].cells().filter(|&cell| cell != Cell::Empty).count() > 1;
    let best = (0..MARKS.len())
        .filter(|&at| is_common(at) || (is_headed(at) && (cuts[at] > 0 || body.is_empty())))
        .min_by_key(|&at| (!is_common(at), !is_headed(at)));
    match best.map(|at| (MARKS[at], &headings[at])) {
        Some((b',', headings)) if commas_are_within(headings, body) => {
            let is_doubtful = heading.is_none() && !body.iter().any(|line| line.contains(':'));
            notes.extend(is_doubtful.then(|| DECIMAL_COMMAS.into()));
        }
        Some((mark, _)) => return Separator::Mark(mark),
        None => {}
    }
    Columns::of(heading, body).map_or(Separator::None, Separator::Spaces)
}

fn start(line: &str) -> &str {
    &line[..(0..=line.len().min(SAMPLED_BYTES)).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0)]
}

fn cut(reader: &mut Delimited, line: &str) -> Row {
    let mut row = Row::default();
    // A sampled line is within the limits.
    _ = reader.read(&mut Lines::new(line), &mut row);
    row
}

/// The heading, and the longest run of lines with numbers. Titles and totals are thus set aside.
fn parts<'a>(sample: &'a [&'a str]) -> (Option<&'a str>, &'a [&'a str]) {
    let (mut longest, mut from) = (0..0, 0);
    for (at, line) in sample.iter().enumerate() {
        if !has_number(line) {
            from = at + 1;
        } else if at + 1 - from > longest.len() {
            longest = from..at + 1;
        }
    }
    // Names of states may be all that there is.
    if longest.len() < 3 && 4 * longest.len() < sample.len() || sample.is_empty() {
        return if sample.len() > 1 { (Some(sample[0]), &sample[1..]) } else { (None, sample) };
    }
    // A remark among the rows is no heading, so the first line of their shape is looked for.
    let shape = |line: &str| {
        (line.starts_with(|mark: char| mark.is_ascii_digit()), MARKS.map(|mark| line.matches(char::from(mark)).count()))
    };
    let usual = shape(sample[longest.start]);
    let is_top = |pair: &&[&str]| !has_number(pair[0]) && has_number(pair[1]) && shape(pair[1]) == usual;
    (sample[..=longest.start].windows(2).find(is_top).map(|pair| pair[0]), &sample[longest])
}

pub(super) fn has_number(line: &str) -> bool {
    let mut words = line.split(|mark: char| !mark.is_alphanumeric() && mark != '_');
    words.any(|word| word.starts_with(|mark: char| mark.is_ascii_digit()))
}

/// Whether the commas belong to the values, as in `1,5` and `Mar 17, 2026`.
fn commas_are_within(headings: &Row, body: &[&str]) -> bool {
    let is_unit = |cell: Cell| matches!(cell, Cell::Text(text) if seconds_in(&text.to_lowercase()).is_some());
    // `Duration, min` is one heading, but `arrival,s` is two.
    let has_unit = headings.len() == 2 && is_unit(headings.get(1)) && headings.text.contains(' ');
    if headings.len() > 1 && !has_unit {
        return false;
    }
    let is_headed = !headings.is_empty();
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_group = |text: &str| text.len() == 3 && is_digits(text);
    let is_value = |piece: &str| match piece.trim_start_matches('-').rsplit_once(',') {
        None => true,
        Some((_, after)) if after.starts_with(' ') => is_stamp(piece),
        Some((before, after)) if before.contains(':') => {
            is_stamp(before) && (is_group(after) || is_headed && is_digits(after))
        }
        Some((before, after)) => {
            let after = after.split(' ').next().unwrap_or_default();
            let is_grouped = |number: &str, mark: char| {
                let mut groups = number.split(mark);
                groups.next().is_some_and(is_digits) && groups.all(is_group)
            };
            let whole = piece.split('.').next().unwrap_or_default();
            (is_digits(before) && is_digits(after))
                || (is_headed && ((is_grouped(before, '.') && is_digits(after)) || is_grouped(whole, ',')))
        }
    };
    let with_commas = body.iter().filter(|line| line.contains(','));
    let within = with_commas.clone().filter(|line| pieces(line, true).all(|piece| is_value(&line[piece]))).count();
    10 * within >= 8 * with_commas.count()
}
