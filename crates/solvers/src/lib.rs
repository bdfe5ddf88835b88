//! Solves each family of models, by theory where there is any and otherwise by simulation.

pub mod birth_death;
pub mod chain;
pub mod log;
pub mod measure;
pub mod question;
pub mod queue;
pub mod renewal;
pub mod report;
pub mod schedule;
pub mod simulator;
pub mod sizing;
#[cfg(test)]
mod testing;
mod timeline;

use models::Model;
use models::ask::Ask;
use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;

use crate::report::Report;

/// Solves a model and answers the questions in `ask`.
pub fn solve(model: &Model, ask: &Ask, work: &Work) -> Result<Report> {
    // The first screen needs queues, so they go round the deferred function.
    if let Model::Queue(queue) = model { queue::answer(queue, ask, work) } else { solve_any(model, ask, work) }
}

deferred!(
    fn solve_any(model: &Model, ask: &Ask, work: &Work) -> Result<Report> {
        match model {
            Model::Queue(model) => queue::answer(model, ask, work),
            Model::BirthDeath(model) => birth_death::answer(model, ask, work),
            Model::Chain(model) => chain::answer(model, ask, work),
            Model::Renewal(model) => renewal::answer(model, ask, work),
            Model::Schedule(model) => schedule::answer(model, ask, work),
        }
    }
);
