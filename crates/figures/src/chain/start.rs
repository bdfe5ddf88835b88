//! Where a chain starts, and states and starting distributions as they are typed.

use formats::input::Parsed;
use formats::input::number::{Comma, number_with};
use models::chain::{Chain, Clock};
use models::message::quoted;
use models::unit::Unit;
use serde::{Deserialize, Serialize};

use super::words::named;
use crate::format;

/// A chain with its start, which is what most questions are about.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub chain: Chain,
    pub start: Vec<f64>,
    pub unit: Option<Unit>,
}

impl Origin {
    /// The starting state, unless the start is spread over several.
    pub(super) fn state(&self) -> Option<usize> {
        self.start.iter().position(|&share| share == 1.0)
    }

    pub(super) fn name(&self) -> String {
        self.state().map_or("the starting distribution".into(), |state| named(&self.chain, state))
    }

    pub(super) fn is_discrete(&self) -> bool {
        self.chain.clock == Clock::Discrete
    }

    /// A time in words, to four digits. It is in the tables' unit, unless nobody would say it so.
    pub(super) fn time(&self, time: f64) -> String {
        let number = format::trimmed(time, 4);
        let plural = if number == "1" { "" } else { "s" };
        match self.unit.filter(|_| (0.1..1e3).contains(&time)) {
            _ if self.is_discrete() => format!("{number} step{plural}"),
            Some(Unit::Day) => format!("{number} day{plural}"),
            Some(unit) => format!("{number} {}", unit.symbol()),
            None => format::duration(time, self.unit, 4),
        }
    }
}

/// Says where the page starts a chain that was given no start, if that is not in its first state.
pub fn why_start(chain: &Chain) -> Option<String> {
    let state = chain.first_active.filter(|&state| state > 0)?;
    Some(format!("It starts in {}, since {} is never left.", named(chain, state), named(chain, 0)))
}

/// A state by its name, or else by its number from 0.
pub fn read_state(text: &str, chain: &Chain) -> Parsed<usize> {
    let text = text.trim();
    let find = |is_same: fn(&str, &str) -> bool| chain.labels.iter().position(|label| is_same(label, text));
    (find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case)))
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
