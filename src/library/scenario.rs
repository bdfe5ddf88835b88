//! A model of any family.

use models::Model;
use numerics::error::Result;
use numerics::work::Work;

use super::{Ask, Chain, Queue, Schedule};
use crate::Report;

/// A valid model: a queue, a birth–death process, a Markov chain, a renewal process or a schedule.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario(pub(super) formats::scenario::Scenario);

impl Scenario {
    /// Reads a scenario from JSON text, such as `{"lambda": 4, "mu": 1.5, "s": 3, "K": 10}`.
    ///
    /// # Errors
    /// If the text is not a valid scenario. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        formats::scenario::Scenario::from_json(json).map(Self)
    }

    /// The model, if it is a queue. Its rates are per the scenario's unit of time.
    pub fn queue(&self) -> Option<Queue> {
        if let Model::Queue(queue) = &self.0.model { Some(Queue(queue.clone())) } else { None }
    }

    /// The model, if it is a Markov chain.
    pub fn chain(&self) -> Option<Chain> {
        self.0.model.chain().cloned().map(Chain)
    }

    /// The model, if it is a schedule.
    pub fn schedule(&self) -> Option<Schedule> {
        if let Model::Schedule(schedule) = &self.0.model { Some(Schedule(schedule.clone())) } else { None }
    }

    fn of(model: Model) -> Self {
        Self(formats::scenario::Scenario { model, unit: None, notes: Vec::new() })
    }
}

impl From<Queue> for Scenario {
    fn from(queue: Queue) -> Self {
        Self::of(Model::Queue(queue.0))
    }
}

impl From<Chain> for Scenario {
    fn from(chain: Chain) -> Self {
        Self::of(Model::Chain(chain.0))
    }
}

impl From<Schedule> for Scenario {
    fn from(schedule: Schedule) -> Self {
        Self::of(Model::Schedule(schedule.0))
    }
}

/// Solves a scenario and answers the questions in `ask`.
///
/// # Errors
/// If a question does not apply to the model, or the answer needs more work than Sojourn allows.
pub fn solve(scenario: &Scenario, ask: &Ask) -> Result<Report> {
    Ok(solvers::solve(&scenario.0.model, &ask.0, &Work::full())?.with_notes(&scenario.0.notes))
}
