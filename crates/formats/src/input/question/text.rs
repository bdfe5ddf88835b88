//! Cuts a question into pieces. Each is a slice of the whole, so that a time can be found again and converted.

use crate::input::number::plain_text;

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

/// LaTeX, and signs with a plainer twin. A command comes before those that begin it.
const RESPELT: [(&str, &str); 27] = [
    ("\\left", ""),
    ("\\right", ""),
    ("\\mathbb{P}", "P"),
    ("\\mathbb{E}", "E"),
    ("\\geq", "≥"),
    ("\\ge", "≥"),
    ("\\leq", "≤"),
    ("\\le", "≤"),
    ("\\neq", "≠"),
    ("\\ne", "≠"),
    ("\\gt", ">"),
    ("\\lt", "<"),
    ("\\infty", "∞"),
    ("\\in", "∈"),
    ("\\mid", "|"),
    ("\\pi", "π"),
    ("\\Pr", "P"),
    ("\\,", " "),
    ("\\", ""),
    ("$", ""),
    ("⩾", "≥"),
    ("≧", "≥"),
    ("⩽", "≤"),
    ("≦", "≤"),
    ("∣", "|"),
    ("ℙ", "P"),
    ("𝔼", "E"),
];

/// The text with single spaces, and with `π₃` as `π_3`.
pub(super) fn normalised(text: &str) -> String {
    let mut plain = String::new();
    let mut is_lowered = false;
    for mark in plain_text(text).chars() {
        let digit = ('₀'..='₉').contains(&mark).then(|| char::from(b'0' + (mark as u32 - '₀' as u32) as u8));
        plain.extend((digit.is_some() && !is_lowered).then_some('_'));
        plain.push(digit.unwrap_or(mark));
        is_lowered = digit.is_some();
    }
    for (written, meant) in RESPELT {
        if plain.contains(written) {
            plain = plain.replace(written, meant);
        }
    }
    plain.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether `word` stands at byte `at`, in any case, and not within a longer word.
fn stands_at(text: &str, at: usize, word: &str) -> bool {
    let letter = |mark: char| mark.is_ascii_alphabetic();
    text.get(at..at + word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word))
        && !(word.starts_with(letter) && text[..at].ends_with(letter))
        && !(word.ends_with(letter) && text[at + word.len()..].starts_with(letter))
}

/// What follows the first of `words` that begins the text. Here and below, `words` are parted by commas.
pub(super) fn after<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    words.split(',').find(|word| stands_at(text, 0, word)).map(|word| text[word.len()..].trim())
}

/// What comes before the first of `words` that ends the text.
pub(super) fn before<'a>(text: &'a str, words: &str) -> Option<&'a str> {
    let start = |word: &str| text.len().checked_sub(word.len()).filter(|&at| stands_at(text, at, word));
    words.split(',').find_map(start).map(|at| text[..at].trim())
}

/// The text without any of `words` at its start.
pub(super) fn skipping<'a>(mut text: &'a str, words: &str) -> &'a str {
    while let Some(rest) = after(text, words) {
        text = rest;
    }
    text
}

/// The place of each character that no bracket encloses.
pub(super) fn outer(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0_usize;
    text.char_indices().filter_map(move |(at, mark)| {
        let is_outer = depth == 0;
        depth = (depth + usize::from(OPENING.contains(&mark))).saturating_sub(usize::from(CLOSING.contains(&mark)));
        is_outer.then_some(at)
    })
}

/// What stands on either side of `words` at byte `at`, if one of them is there.
pub(super) fn split_at<'a>(text: &'a str, at: usize, words: &str) -> Option<(&'a str, &'a str)> {
    let word = words.split(',').find(|word| stands_at(text, at, word))?;
    Some((text[..at].trim(), text[at + word.len()..].trim()))
}

/// Each way to split the text at one of `words`, outside brackets.
pub(super) fn splits<'a>(text: &'a str, words: &str) -> impl Iterator<Item = (&'a str, &'a str)> {
    outer(text).filter_map(move |at| split_at(text, at, words))
}

/// Each way to split the text at a mark, outside brackets.
pub(super) fn splits_on(text: &str, mark: char) -> impl Iterator<Item = (&str, &str)> {
    outer(text).filter_map(move |at| Some((text[..at].trim(), text[at..].strip_prefix(mark)?.trim())))
}

/// The inside of brackets that enclose the whole text. The closing one may be yet to be typed.
pub(super) fn inside(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(OPENING).filter(|_| outer(text).nth(1).is_none())?;
    let is_closed = text.matches(CLOSING).count() >= text.matches(OPENING).count();
    Some(rest.strip_suffix(CLOSING).filter(|_| is_closed).unwrap_or(rest).trim())
}

pub(super) fn unwrapped(text: &str) -> &str {
    inside(text).unwrap_or(text)
}

/// A name and what the brackets after it hold, as in `N(10)`.
pub(super) fn call(text: &str) -> Option<(&str, &str)> {
    let at = outer(text).last().filter(|&at| at > 0)?;
    Some((text[..at].trim(), inside(&text[at..])?))
}

/// The items of a list. A comma with no space after it parts them only if nothing else does.
pub(super) fn items(text: &str) -> Vec<&str> {
    let mut items = Vec::new();
    let (mut rest, has_spaced) = (text, text.contains(", ") || text.contains(';'));
    let comma = |rest: &str, at: usize| rest[at..].starts_with(if has_spaced { ", " } else { "," });
    while let Some((item, more)) = outer(rest).find_map(|at| match comma(rest, at) {
        true => Some((rest[..at].trim(), skipping(rest[at + 1..].trim(), "or"))),
        false => split_at(rest, at, ";,or"),
    }) {
        items.push(item);
        rest = more;
    }
    items.push(rest);
    items
}

/// Words that name who is counted, or only hold a sentence together.
pub(super) const FILLERS: &str = "the,a,an,of,is,are,be,being,will,there,that,those,who,has,have,having,to,spends,\
    spend,spent,customers,customer,people,jobs,job,calls,callers,patients,requests,items,units,cars,machines,packets";

/// A name's letters and digits in lower case, without the words that add nothing: `N_q` is `nq`.
pub(super) fn key(text: &str) -> String {
    let words = text.split([' ', '_', '-', '{', '}']);
    words.filter(|word| after(word, FILLERS) != Some("")).map(str::to_lowercase).collect()
}

pub(super) fn is_among(key: &str, names: &str) -> bool {
    names.split(' ').any(|name| name == key)
}
