//! The names that a lecturer is offered for an explanation's formulas.

use formats::scenario::Scenario;
use formats::scenario::ask;
use models::Model;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::{Dimension, Measure};

use super::Made;
use super::numbers::Numbers;
use crate::format;
use crate::task::Task;

/// The items of each list that are offered. Later ones can be typed.
const LISTED: usize = 6;

/// Each name or list with its meaning. `#` stands for the state, and a first `%` marks a share.
const MEANINGS: [(&str, &str); 33] = [
    ("lambda", "Arrival rate"),
    ("mu", "Service rate"),
    ("s", "Servers"),
    ("K", "Total room"),
    ("N", "Population"),
    ("theta", "Rate of giving up"),
    ("rho", "Load per server"),
    ("a", "Offered load"),
    ("scv", "Variability c²"),
    ("residual", "Mean wait for the next event"),
    ("var_wait", "Variance of the wait"),
    ("abandon_wait", "Mean wait of those who give up"),
    ("busy_period", "Mean busy period"),
    ("class_W", "Time in system of a class, from 0"),
    ("pi", "%Share of time in #"),
    ("pi_arrival", "%Share of arrivals who find #"),
    ("embedded_pi", "%Share of jumps to #"),
    ("return_time", "Mean return time of #"),
    ("absorption", "%Chance of ending in a class, from 0"),
    ("absorption_time", "Mean time to absorption"),
    ("relaxation_time", "Relaxation time"),
    ("reward_rate", "Long-run reward rate"),
    ("arrivals", "Arrivals in the day"),
    ("staff_time", "Time worked by all the staff"),
    ("service_level", "%Share served in time"),
    ("worst_level", "%Share served in time, in the worst period"),
    ("worst_Wq", "Mean wait in the worst period"),
    ("peak_Lq", "Mean line at its longest"),
    ("demand_peak", "Time from the start to the peak of demand"),
    ("line_peak", "Time from the start to the longest line"),
    ("period_Lq", "Mean line in a period, from 0"),
    ("period_Wq", "Mean wait in a period, from 0"),
    ("period_level", "%Share served in time in a period, from 0"),
];

/// Holds the set-up, as a link.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ListNames(pub String);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Name {
    pub key: String,
    pub meaning: String,
    /// As the explanation would show it.
    pub value: String,
    is_share: bool,
}

impl Name {
    /// What to type for its present value, or for the one that it has in the set-up.
    pub fn formula(&self, is_first: bool) -> String {
        format!("{{{}{}{}}}", if self.is_share { "%" } else { "" }, if is_first { "first_" } else { "" }, self.key)
    }
}

impl Task for ListNames {
    type Output = Vec<Name>;

    fn run(&self, work: &Work, _: &dyn Fn(Vec<Name>)) -> Result<Vec<Name>> {
        let lesson = Made { setup: self.0.clone(), explanation: "{pi0}".into(), ..Made::default() }.lesson();
        let (scenario, mut numbers) = (lesson.first_scenario()?, Numbers::default());
        numbers.add("", &scenario, &ask::read(&lesson.ask)?, work)?;
        let labels = match Scenario::read(&scenario)?.model {
            Model::Chain(chain) => chain.labels.to_vec(),
            _ => Vec::new(),
        };
        // A scenario's own parameters come first, and may take any name.
        let own = scenario.get("params").and_then(|params| params.as_object()).map_or(0, |params| params.len());
        let mut names: Vec<Name> = Vec::new();
        for (position, (key, value)) in numbers.values.iter().enumerate() {
            let about = if position < own { Some(("Parameter".to_owned(), false)) } else { about(key, &labels) };
            let is_new = names.iter().all(|name| name.key != *key);
            if let Some((meaning, is_share)) = about.filter(|_| is_new && !value.is_nan()) {
                let value = if is_share { format::percent(*value) } else { format::brief(*value) };
                names.push(Name { key: key.clone(), meaning, value, is_share });
            }
        }
        Ok(names)
    }
}

/// A number's meaning, and whether it is a share; `None` if it is not offered.
fn about(key: &str, labels: &[String]) -> Option<(String, bool)> {
    if let Some(about) = Measure::from_key(key).map(Measure::about) {
        return Some((about.name.to_owned(), about.dimension == Dimension::Share));
    }
    let stem = key.trim_end_matches(|mark: char| mark.is_ascii_digit());
    let index = Some(key[stem.len()..].parse().unwrap_or(0)).filter(|&index: &usize| index < LISTED)?;
    let meaning = MEANINGS.iter().find(|entry| entry.0 == stem)?.1;
    let state = labels.get(index).cloned().unwrap_or_else(|| format!("state {index}"));
    Some((meaning.trim_start_matches('%').replace('#', &state), meaning.starts_with('%')))
}
