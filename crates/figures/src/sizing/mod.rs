//! A sizing in plain words, with its table and its plot. No part of it needs a symbol to be read.

mod chart;
mod neighbours;
pub(crate) mod numbers;
mod room;
mod sentences;
mod situation;
pub(crate) mod terms;
#[cfg(test)]
mod tests;

use models::queue::Queue;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::Method;
use solvers::sizing::{DecisionVariable, Goal, Sizing, Target, Trial, size_capped};
use terms::Terms;

use crate::{Chart, Table};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SizeIt {
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub goal: Goal,
    /// 1 for no cap, and for a goal that takes none.
    pub max_occupancy: f64,
    /// The share of rostered time that people are away; 0 unless servers are sought.
    pub shrinkage: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    /// The answer in one sentence, such as "32 servers answer 83% within 20 s."
    pub headline: String,
    pub reason: String,
    /// Whether the cap on occupancy, and not the target, sets the answer.
    pub cap_binds: bool,
    /// What the room or impatience does to the answer, if the reader should know.
    pub caution: String,
    pub answer: Option<f64>,
    pub method: Option<Method>,
    /// The ways to adopt an answer, the advised one first.
    pub offers: Vec<Offer>,
    /// The answer among its neighbouring settings; empty if there is no answer.
    pub neighbours: Table,
    /// The goal's figure against the setting.
    pub chart: Option<Chart>,
    /// The question, the queue and the method, each as a heading and a sentence.
    pub situation: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub caption: String,
    /// The scenario's keys to set.
    pub changes: Vec<(String, f64)>,
}

/// A smaller share lost is not remarked on.
pub(crate) const NOTABLE_LOSS: f64 = 1e-3;
/// So great a share lost is said in the headline.
pub(crate) const GRAVE_LOSS: f64 = 0.1;

impl SizeIt {
    fn size(&self, work: &Work) -> Result<Sizing> {
        size_capped(&self.queue, self.goal, self.max_occupancy, work)
    }

    fn terms(&self, target: Target) -> Terms {
        Terms { target, unit: self.unit, can_turn_away: self.can_turn_away() }
    }

    /// Whether the cap on occupancy is all that `trial` fails.
    fn is_only_too_busy(&self, trial: &Trial) -> bool {
        trial.evaluation.is_busier_than(self.max_occupancy)
            && self.goal.target().is_some_and(|target| trial.evaluation.meets(target))
    }

    fn can_turn_away(&self) -> bool {
        self.queue.capacity.is_some() || self.goal.variable() == DecisionVariable::Capacity
    }
}
