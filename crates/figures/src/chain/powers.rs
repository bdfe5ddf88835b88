//! Pⁿ and P(t), with a check of the Chapman–Kolmogorov equation.

use formats::input::{Parsed, number};
use formats::scenario::fields;
use models::chain::{Chain, Clock};
use models::message::grouped;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, chapman_kolmogorov, distributions, transition_matrix};

use super::answer::{MAX_TABULATED, bars, greatest};
use super::words::named;
use super::{Answer, Origin};
use crate::task::Task;
use crate::{Table, format};

/// The most steps. A double holds every whole number up to here.
const MAX_STEPS: f64 = 1e15;
/// The check takes two more exponentials, which is too long to wait for in a larger chain.
const MAX_CHECKED: usize = 600;
/// Over more jumps than this, so is the whole matrix of such a chain.
const MAX_JUMPS: f64 = 1e4;
/// The most states whose chances the sentence lists.
const MAX_LISTED: usize = 3;

/// A number of steps, or a time.
pub fn read_power(text: &str, clock: Clock, unit: Option<Unit>) -> Parsed<f64> {
    match clock {
        Clock::Continuous => fields::time(&text.into(), unit),
        Clock::Discrete => Some(number::count(text)?)
            .filter(|steps| (0.0..=MAX_STEPS).contains(steps) && steps.fract() == 0.0)
            .ok_or("Type a whole number of steps, from 0 to 1e15.".into()),
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Powers {
    pub origin: Origin,
    pub time: f64,
}

impl Task for Powers {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.origin.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let Self { origin: Origin { chain, start, .. }, time } = self;
        let quickest = (0..chain.size()).map(|state| chain.exit_rate(state)).fold(0.0, f64::max);
        if chain.size() > MAX_CHECKED && time * quickest > MAX_JUMPS {
            let analysis = Analysis::new(chain, work)?;
            let limit = analysis.limit(&analysis.absorption(chain, start));
            let chances = distributions(chain, start, &[*time], limit.as_deref(), work)?.concat();
            let remark = "The whole matrix would take too long in so large a chain. Change the start for another row.";
            return Ok(self.with_start(&chances, Answer { remark: remark.into(), ..Answer::default() }));
        }
        let whole = transition_matrix(chain, *time, work)?;
        let remark = if chain.size() <= MAX_CHECKED {
            let part = if chain.clock == Clock::Discrete { (time / 3.0).ceil() } else { time / 3.0 };
            let gap = chapman_kolmogorov(chain, &whole, (part, time - part), work)?;
            let outcome =
                if gap == 0.0 { "in every digit".to_owned() } else { format!("to within {}", format::trimmed(gap, 1)) };
            let [first, second, both] = [part, time - part, *time].map(|time| self.name(time));
            format!(
                "Chapman–Kolmogorov: {first} · {second} = {both}, {outcome}. Each of the three was computed on its own."
            )
        } else {
            format!("The Chapman–Kolmogorov equation is checked for chains of up to {MAX_CHECKED} states.")
        };
        let formula = if chain.clock == Clock::Discrete { "" } else { " = exp(Qt)" };
        let caption = format!("{}{formula}, the chance of being in each state", self.name(*time));
        Ok(self.with_start(&whole.row_times(start), Answer { remark, ..Answer::of_chances(chain, &whole, &caption) }))
    }
}

impl Powers {
    fn name(&self, time: f64) -> String {
        match self.origin.is_discrete() {
            // A longer exponent could not be read.
            true if time < 1e4 => format!("P{}", format::superscript(time as i32)),
            true => format!("P({})", grouped(time as u64)),
            false => format!("P({})", format::trimmed(time, 4)),
        }
    }

    /// Adds the chances from the start.
    fn with_start(&self, chances: &[f64], mut answer: Answer) -> Answer {
        let (origin, chain) = (&self.origin, &self.origin.chain);
        let time = match self.time {
            steps @ 2.0..=MAX_STEPS if origin.is_discrete() => grouped(steps as u64) + " steps",
            time => origin.time(time),
        };
        let when = format!("After {time} from {}", origin.name());
        let chance = |state: usize| format::trimmed(chances[state], 4);
        answer.sentence = if chain.size() <= MAX_LISTED {
            let listed = (0..chain.size()).map(|state| format!("{} for {}", chance(state), named(chain, state)));
            format!("{when}, the chance is {}.", listed.collect::<Vec<_>>().join(", "))
        } else {
            let likeliest = greatest(chances);
            format!(
                "{when}, the likeliest state is {}, with a chance of {}.",
                named(chain, likeliest),
                chance(likeliest)
            )
        };
        answer.chart = Some(bars(chain, ["State", "Probability"], chances, answer.sentence.clone()));
        if chain.size() > MAX_TABULATED || origin.state().is_none() {
            let column = ("Probability".into(), chances.to_vec());
            answer.tables.push(Table::by_state(&format!("{when}."), &chain.labels, vec![column]));
        }
        answer
    }
}
