//! Lets the tests state their models as scenarios.

use formats::scenario::{Scenario, ask};
use numerics::error::Result;
use numerics::work::Work;

use crate::report::Report;

pub fn solve_json(scenario: &(impl ToString + ?Sized), ask: &(impl ToString + ?Sized)) -> Result<Report> {
    let model = Scenario::from_json(&scenario.to_string())?.model;
    crate::solve(&model, &ask::from_json(&ask.to_string())?, &Work::full())
}
