//! The cut equations: in balance, the flow up across each cut equals the flow down.

use models::birth_death::Step;
use solvers::birth_death::{Classification, LongRun};

use super::Process;
use crate::format::{subscript, trimmed};
use crate::{Cell, Table};

const SHOWN: usize = 6;

/// The first cuts in symbols, in numbers and solved, and a sentence on what they come to.
pub(super) fn equations(process: &Process, run: &LongRun) -> (Table, String) {
    let model = &process.model;
    let first = run
        .outcomes
        .iter()
        .find(|outcome| outcome.classification == Classification::Steady)
        .map_or(0, |outcome| outcome.first as usize);
    let base = format!("π{}", subscript(first));
    let mut weight = 1.0;
    let mut cuts = Vec::new();
    for n in (first..run.highest_reached()).take(SHOWN) {
        let (birth, death) = (model.shown(Step::Birth, n), model.shown(Step::Death, n + 1));
        let (here, next) = (subscript(n), subscript(n + 1));
        weight *= birth / death;
        let solved = match (birth > 0.0, death > 0.0) {
            (true, false) => format!("π{here} = 0"),
            (false, true) => format!("π{next} = 0"),
            _ if weight.is_finite() => format!("π{next} = {} {base}", trimmed(weight, 4)),
            _ => String::new(),
        };
        let numbers = format!("{} π{here} = {} π{next}", trimmed(birth, 4), trimmed(death, 4));
        cuts.push([format!("λ{here} π{here} = μ{next} π{next}"), numbers, solved].map(Cell::Text).to_vec());
    }
    let conclusion = match run.classification() {
        Classification::Steady if run.share(first).is_finite() => {
            format!(
                "So it goes on for every cut. The probabilities add up to 1, which gives {base} = {}.",
                trimmed(run.share(first), 6)
            )
        }
        Classification::Steady | Classification::Undecided => "So it goes on for every cut.".into(),
        Classification::Absorption => {
            "A rate of zero lets no flow back across its cut, so the states that lead to it end up empty.".into()
        }
        Classification::NullRecurrent => {
            "These multiples have an infinite sum, so no choice of π₀ makes the probabilities add up to 1.".into()
        }
        _ => "The process escapes upward, so the flows never balance.".into(),
    };
    let caption = "In balance, the process crosses the cut between n and n + 1 as often upward as downward.";
    let headings = ["Flow up = flow down", "With the rates", "So"].map(String::from).to_vec();
    (Table::new(caption, headings, cuts), conclusion)
}
