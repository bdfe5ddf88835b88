//! States and starting distributions as they are typed.

use formats::input::Parsed;
use formats::input::number::{Comma, number_with};
use models::chain::Chain;
use models::message::quoted;

/// A state by its name, or else by its number from 0.
pub fn read_state(text: &str, chain: &Chain) -> Parsed<usize> {
    let text = text.trim();
    let named = |is_same: fn(&str, &str) -> bool| chain.labels.iter().position(|label| is_same(label, text));
    (named(|a, b| a == b).or_else(|| named(str::eq_ignore_ascii_case)))
        .or_else(|| text.parse().ok().filter(|&state| state < chain.size()))
        .ok_or_else(|| format!("No state is called {}. Type a state’s name.", quoted(text)))
}

/// `uniform`, or one weight for each state.
pub fn read_start(text: &str, size: usize) -> Parsed<Vec<f64>> {
    if ["uniform", "even"].iter().any(|word| text.trim().eq_ignore_ascii_case(word)) {
        return Ok(vec![1.0 / size as f64; size]);
    }
    let cut = |marks: &[char]| {
        let list = text.trim().trim_matches(['[', ']', '(', ')', '{', '}']);
        let items = list.split(marks).map(|item| item.trim_end_matches(',')).filter(|item| !item.is_empty());
        items
            .map(|item| number_with(item, Comma::Decimal).ok())
            .collect::<Option<Vec<f64>>>()
            .filter(|weights| weights.len() == size)
    };
    let weights = cut(&[' ', ';', '\t']).or_else(|| cut(&[' ', ','])).unwrap_or_default();
    let total: f64 = weights.iter().sum();
    if !total.is_normal() || weights.iter().any(|&weight| weight < 0.0) {
        return Err(format!(
            "Type a state’s name, “uniform”, or {size} weights of zero or more with spaces between them."
        ));
    }
    Ok(weights.iter().map(|weight| weight / total).collect())
}
