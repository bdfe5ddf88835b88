//! A lesson's explanation, with the numbers of the present scenario.

use formats::scenario::link;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use super::numbers::Numbers;
use super::template::{Part, formula, parts};
use super::{Made, find};
use crate::format;
use crate::task::Task;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Explain {
    /// The id of a lesson of the course, unless it is `made`.
    pub lesson: String,
    pub made: Option<Made>,
    /// The scenario, as a link.
    pub scenario: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    /// Words and numbers in turn, starting with words.
    pub pieces: Vec<String>,
    /// `None` if it has no numbers.
    pub method: Option<Method>,
    /// What could not be worked out in a made lesson, and why. It stands in `pieces` as it was typed.
    pub faults: Vec<String>,
}

impl Task for Explain {
    type Output = Explanation;

    fn run(&self, work: &Work, _: &dyn Fn(Explanation)) -> Result<Explanation> {
        let made = self.made.as_ref().map(Made::lesson);
        let Some(lesson) = made.as_ref().or_else(|| find(&self.lesson)) else { return Ok(Explanation::default()) };
        let has_formulas = parts(&lesson.explanation).iter().any(|part| matches!(part, Part::Formula(_)));
        let numbers =
            if has_formulas { Numbers::of(lesson, &link::read(&self.scenario)?, work)? } else { Numbers::default() };
        Ok(Explanation::of(&lesson.explanation, &numbers, made.is_some()))
    }
}

impl Explanation {
    /// In the course a name lacks a value only while the present model lacks it, so there it shows as unknown.
    pub(super) fn of(text: &str, numbers: &Numbers, is_made: bool) -> Self {
        let (mut pieces, mut words, mut faults) = (Vec::new(), String::new(), Vec::new());
        for part in parts(text) {
            let (typed, fault) = match part {
                Part::Words(text) => (text, None),
                Part::Stray(brace) => {
                    (brace, Some(format!("A “{brace}” has no partner. For the brace itself, type {brace}{brace}.")))
                }
                Part::Formula(braced) => match (numbers.value(formula(braced).0), formula(braced).1) {
                    (Err(why), _) if is_made => (braced, Some(format!("{braced} is shown as typed. {why}"))),
                    (value, is_share) => {
                        let show = if is_share { format::percent } else { format::brief };
                        pieces.extend([std::mem::take(&mut words), show(value.unwrap_or(f64::NAN))]);
                        continue;
                    }
                },
            };
            words += typed;
            if let Some(fault) = fault.filter(|fault| !faults.contains(fault)) {
                faults.push(fault);
            }
        }
        pieces.push(words);
        Self { method: (pieces.len() > 1).then_some(numbers.method), pieces, faults }
    }
}
