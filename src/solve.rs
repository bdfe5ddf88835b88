//! From a scenario and an ask to a report.

use crate::error::Result;
use crate::report::Report;
use crate::scenario::{Ask, Model, Scenario};
use crate::work::Work;
use crate::{birth_death, chain, queue, renewal};

/// Solves a scenario and answers the questions in `ask`.
///
/// # Errors
/// If the ask does not fit the model, or the work is beyond the budget. The error says what to change.
pub fn solve(scenario: &Scenario, ask: &Ask) -> Result<Report> {
    solve_within(scenario, ask, &Work::full())
}

pub(crate) fn solve_within(scenario: &Scenario, ask: &Ask, work: &Work) -> Result<Report> {
    let mut report = match &scenario.model {
        Model::Queue(model) => queue::answer(model, ask, work),
        Model::BirthDeath(model) => birth_death::answer(model, ask, work),
        Model::Chain(model) => chain::answer(model, ask, work),
        Model::Renewal(model) => renewal::answer(model, ask, work),
    }?;
    if !scenario.notes.is_empty() {
        report.notes.get_or_insert_default().extend_from_slice(&scenario.notes);
    }
    Ok(report)
}
