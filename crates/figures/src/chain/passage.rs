//! First passage: the mean times, absorption, and which of two states comes first.

use formats::scenario::chain::draft::MAX_EDITED;
use models::chain::Chain;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, TOO_LARGE, hit_chances, mean_over, passage_times};

use super::answer::{MAX_TABULATED, bars};
use super::words::named;
use super::{Answer, Origin, short, words};
use crate::task::Task;
use crate::{Axis, Chart, Table, format};

/// Mean first-passage times, and absorption from each transient state.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Passages {
    pub origin: Origin,
    pub target: usize,
}

impl Task for Passages {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.origin.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let (origin, chain) = (&self.origin, &self.origin.chain);
        let analysis = Analysis::new(chain, work)?;
        let targets = if chain.size() <= MAX_TABULATED { 0..chain.size() } else { self.target..self.target + 1 };
        let returns = analysis.return_times(chain);
        let mut time = 0.0;
        let column = |target: usize| {
            let mut times = passage_times(chain, target, work)?;
            time = if target == self.target { mean_over(&origin.start, &times) } else { time };
            times[target] = returns[target];
            Ok((format!("to {}", short(&chain.labels[target])), times))
        };
        let caption = "Mean time to first reach a state; from a state to itself, the mean return time.";
        let mut tables = vec![Table::by_state(caption, &chain.labels, targets.map(column).collect::<Result<_>>()?)];

        let closed = || analysis.classes.iter().filter(|class| class.recurrent);
        if closed().count() < analysis.classes.len() {
            work.spend(12.0 * (chain.rates.cells().len() * closed().count().min(MAX_EDITED)) as f64, TOO_LARGE)?;
            let chances = closed().take(MAX_EDITED).map(|class| {
                (
                    format!("Ends in {}", words::members(chain, &class.states)),
                    analysis.chances_of_ending_in(chain, class),
                )
            });
            let (states, times) = analysis.times_to_absorption();
            let labels: Vec<String> = states.iter().map(|&state| chain.labels[state].clone()).collect();
            let columns = chances.chain([("Mean time until then".to_owned(), times.to_vec())]).collect();
            tables.insert(0, Table::by_state("Absorption from each transient state.", &labels, columns));
        }
        let (from, to) = (origin.name(), named(chain, self.target));
        let sentence = match (time, analysis.absorption(chain, &origin.start).time) {
            (0.0, _) => format!("The chain starts in {to}, so it takes no time to get there."),
            (f64::INFINITY, 0.0) => format!("From {from}, {to} may never be reached."),
            (f64::INFINITY, end) => format!(
                "From {from}, {to} may never be reached. A closed class is entered after {} on average.",
                origin.time(end)
            ),
            _ => format!("From {from}, it takes {} on average to reach {to}.", origin.time(time)),
        };
        let unit = if origin.is_discrete() { " Times count steps." } else { "" };
        let remark = format!("∞ means that the state may never be reached.{unit}");
        Ok(Answer { sentence, value: Some(time), tables, remark, ..Answer::default() })
    }
}

/// The chance of reaching `target` before `avoid`, or at all.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WhichFirst {
    pub origin: Origin,
    pub target: usize,
    pub avoid: Option<usize>,
}

impl Task for WhichFirst {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.origin.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let (origin, chain) = (&self.origin, &self.origin.chain);
        let chances = hit_chances(chain, self.target, self.avoid, work)?;
        let (value, target) = (mean_over(&origin.start, &chances).min(1.0), named(chain, self.target));
        let event = match self.avoid {
            Some(avoid) => format!("reaching {target} before {}", named(chain, avoid)),
            None => format!("ever reaching {target}"),
        };
        // Only certainty is written as 1.
        let digits = (4..17).find(|&digits| value == 1.0 || format::rounded(value, digits) < 1.0).unwrap_or(17);
        let sentence = format!("From {}, the chance of {event} is {}.", origin.name(), format::trimmed(value, digits));
        let chart = bars(chain, ["Start", "Probability"], &chances, format!("The chance of {event}, from each start."));
        let first = |state: usize| format!("{} first", short(&chain.labels[state]));
        let columns = match self.avoid {
            Some(avoid) => {
                vec![(first(self.target), chances), (first(avoid), hit_chances(chain, avoid, Some(self.target), work)?)]
            }
            None => vec![(format!("Reaches {}", short(&chain.labels[self.target])), chances)],
        };
        let starts_there = origin.state().filter(|&state| state == self.target || Some(state) == self.avoid);
        let is_short = |state: usize| columns.len() > 1 && columns[0].1[state] + columns[1].1[state] < 1.0 - 1e-9;
        let remarks = [
            starts_there.map(|_| "The start counts as reached, so choose another for a contest."),
            (0..chain.size()).any(is_short).then_some("Where the two add up to less than 1, neither may be reached."),
        ];
        Ok(Answer {
            sentence,
            value: Some(value),
            chart: Some(Chart { y: Axis::up_to("Probability", 1.0), ..chart }),
            heat: None,
            remark: remarks.into_iter().flatten().collect::<Vec<_>>().join(" "),
            tables: vec![Table::by_state("From each start.", &chain.labels, columns)],
        })
    }
}
