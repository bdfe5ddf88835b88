//! Cuts lines into cells, without copying them.

use std::borrow::Cow;

use models::limits::MAX_STATES;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::{Row, TOO_MANY_STATES};
use crate::input::Parsed;

/// The most cells in a row, or rows in a table, with room for labels, totals and titles.
pub(super) const MAX_SIDE: usize = MAX_STATES + 40;

/// The text with one kind of line end, space and accent, and without colours, invisible marks or drawn brackets.
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.is_ascii() && !text.contains('\u{1b}') && (text.contains('\n') || !text.contains('\r')) {
        return text.into();
    }
    let uncoloured = text.split("\u{1b}[").enumerate().flat_map(|(at, piece)| {
        let code = piece.trim_start_matches(|mark: char| mark.is_ascii_digit() || mark == ';');
        code.strip_prefix('m').filter(|_| at > 0).unwrap_or(piece).chars()
    });
    let tidied = uncoloured.filter_map(|character| match character {
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\t' | '\n' => Some(character),
        '⎛'..='⎭' => Some(' '),
        '“' | '”' | '„' => Some('"'),
        '−' => Some('-'),
        '，' => Some(','),
        '；' => Some(';'),
        _ => Some(if character.is_whitespace() { ' ' } else { character }),
    });
    let tidied: String = tidied.collect();
    Cow::Owned(if is_nfc(&tidied) { tidied } else { tidied.nfc().collect() })
}

/// The lines of a text. A line end within quotation marks belongs to its cell.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let (mut length, mut quotes) = (0, 0);
        let mut ends = rest.split_inclusive('\n').take(4).map(|line| {
            (length, quotes) = (length + line.len(), quotes + line.matches('"').count());
            (length, quotes % 2 == 0)
        });
        let first = ends.next()?;
        // A quotation mark that is not closed soon is only a character.
        let end = if first.1 { first.0 } else { ends.find(|end| end.1).map_or(first.0, |end| end.0) };
        let line;
        (line, rest) = rest.split_at(end);
        Some(line.trim_end_matches(['\n', '\r']))
    })
}

/// Cuts at each of `separators` that stands outside brackets and quotation marks.
pub fn at<'a>(text: &'a str, separators: &[u8], most: usize) -> Parsed<Row<'a>> {
    let mut cells = Vec::new();
    let mut rest = Some(text);
    while let Some(text) = rest {
        if cells.len() >= most {
            return Err(TOO_MANY_STATES.into());
        }
        let end = first_outside(text, separators);
        cells.push(text[..end.unwrap_or(text.len())].trim());
        rest = end.map(|end| &text[end + 1..]);
    }
    Ok(cells)
}

fn first_outside(text: &str, separators: &[u8]) -> Option<usize> {
    let (mut depth, mut is_quoted) = (0_usize, false);
    for (index, &byte) in text.as_bytes().iter().enumerate() {
        match byte {
            b'0'..=b'9' | b'.' => {}
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && separators.contains(&byte) => return Some(index),
            _ => {}
        }
    }
    None
}

/// Cuts at runs of white space. As in MATLAB, `1 - p` is one cell and `1 -p` two, unless lone dashes are cells.
pub(super) fn at_spaces(text: &str, dashes_are_cells: bool) -> Parsed<Row<'_>> {
    let mut spans: Vec<(usize, usize)> = Vec::new();
    let (mut start, mut continues) = (0, false);
    loop {
        start = text.len() - text[start..].trim_start().len();
        if start == text.len() {
            return Ok(spans.iter().map(|&(start, end)| &text[start..end]).collect());
        }
        let end = first_outside(&text[start..], b" \t\n\r").map_or(text.len(), |length| start + length);
        let word = &text[start..end];
        let is_operator = matches!(word, "+" | "/" | "^") || (matches!(word, "-" | "*") && !dashes_are_cells);
        let is_full = spans.len() >= MAX_SIDE;
        match spans.last_mut() {
            Some(last) if continues || is_operator || word == "%" => last.1 = end,
            _ if is_full => return Err(TOO_MANY_STATES.into()),
            _ => spans.push((start, end)),
        }
        (start, continues) = (end, is_operator);
    }
}

/// Cuts at two or more spaces.
pub(super) fn gapped(line: &str) -> Row<'_> {
    line.trim_end_matches('\\').split("  ").map(str::trim).filter(|name| !name.is_empty()).collect()
}

/// Where a piece that was cut from `line` begins.
pub fn offset(line: &str, piece: &str) -> usize {
    piece.as_ptr().addr() - line.as_ptr().addr()
}

/// The text from the first of some pieces of `line` to the last.
pub fn span<'a>(line: &'a str, pieces: &[&str]) -> &'a str {
    let ends = pieces.first().zip(pieces.last());
    ends.map_or("", |(first, last)| &line[offset(line, first)..offset(line, last) + last.len()])
}

/// A cell without the quotation marks that a spreadsheet or a language puts around it.
pub(crate) fn unquoted(cell: &str) -> &str {
    // Markdown's bold.
    let cell = cell.strip_prefix("**").and_then(|rest| rest.strip_suffix("**")).unwrap_or(cell);
    let within = |open: &str, close: char| cell.strip_prefix(open)?.strip_suffix(close);
    let inner = || within("\"", '"').or_else(|| within("=\"", '"')).or_else(|| within("'", '\''));
    if cell.starts_with(['"', '\'', '=']) { inner().unwrap_or(cell.trim_start_matches('\'')).trim() } else { cell }
}
