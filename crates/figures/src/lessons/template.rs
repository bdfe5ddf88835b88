//! Text with live numbers: `{formula}` stands for its value, `{%formula}` for that as a percentage, and a doubled brace
//! for a brace.

#[derive(Debug, PartialEq)]
pub(super) enum Part<'a> {
    Words(&'a str),
    /// With its braces.
    Formula(&'a str),
    /// A brace that pairs with no other.
    Stray(&'a str),
}

pub(super) fn parts(mut text: &str) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    while !text.is_empty() {
        let closing = || text[1..].find(['{', '}']).filter(|at| text[1 + at..].starts_with('}'));
        let (part, length) = match text.find(['{', '}']) {
            Some(0) if text.starts_with("{{") || text.starts_with("}}") => (Part::Words(&text[..1]), 2),
            Some(0) => match closing().filter(|_| text.starts_with('{')) {
                Some(at) => (Part::Formula(&text[..at + 2]), at + 2),
                None => (Part::Stray(&text[..1]), 1),
            },
            brace => (Part::Words(&text[..brace.unwrap_or(text.len())]), brace.unwrap_or(text.len())),
        };
        parts.push(part);
        text = &text[length..];
    }
    parts
}

/// What a [`Part::Formula`] holds, and whether it is a share.
pub(super) fn formula(braced: &str) -> (&str, bool) {
    let inner = braced[1..braced.len() - 1].trim();
    inner.strip_prefix('%').map_or((inner, false), |formula| (formula, true))
}
