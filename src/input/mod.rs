//! Readers for what people type and paste. They know no solver.

pub(crate) mod clock;
pub(crate) mod formula;
pub(crate) mod heading;
pub(crate) mod kendall;
pub(crate) mod matrix;
pub(crate) mod number;
mod phrase;
pub(crate) mod rate;
pub(crate) mod words;

/// A reader's result. The error is a whole sentence; the caller knows which field it belongs to.
pub(crate) type Reading<T> = Result<T, String>;

/// A piece of the user's text for a message, cut short if long.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.trim().chars().take(40).collect();
    let cut = if shown.len() < text.trim().len() { "…" } else { "" };
    format!("“{shown}{cut}”")
}

/// The first few of some pieces of the user's text, for a message.
pub(crate) fn listed(texts: &[&str]) -> String {
    let shown = if texts.len() > 4 { 3 } else { texts.len() };
    let mut items: Vec<String> = texts[..shown].iter().map(|text| quoted(text)).collect();
    items.extend((shown < texts.len()).then(|| format!("{} more", texts.len() - shown)));
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
