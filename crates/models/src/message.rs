//! Pieces of the sentences in which a request is refused.

/// A piece of the user's text for a message, cut short if long.
pub fn quoted(text: &str) -> String {
    let shown: String = text.trim().chars().take(40).collect();
    let cut = if shown.len() < text.trim().len() { "…" } else { "" };
    format!("“{shown}{cut}”")
}

/// The first few of some pieces of the user's text, for a message.
pub fn listed(texts: &[&str]) -> String {
    let shown = if texts.len() > 4 { 3 } else { texts.len() };
    let mut items: Vec<String> = texts[..shown].iter().map(|text| quoted(text)).collect();
    items.extend((shown < texts.len()).then(|| format!("{} more", texts.len() - shown)));
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// `10000000` as `10,000,000`.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
