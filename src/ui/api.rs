//! The Rust side of `window.sojourn.solve`.

use js_sys::{Float64Array, Function};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::compute::{self, Entry, entry};
use crate::error::{Error, Result};
use crate::scenario::{Ask, Scenario, reading_cost};
use crate::solve::solve_within;
use crate::task::Task;
use crate::work::Work;

pub(super) const TASKS: &[Entry] = &[entry::<Solve>()];

/// Printing and parsing a curve's numbers takes longer than solving for them, so they travel beside the JSON.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Solve {
    scenario: String,
    ask: String,
    /// The ask's times; empty if they are in its JSON, or if it has none.
    times: Vec<f64>,
}

impl Task for Solve {
    /// The report as JSON, and the numbers taken out of it: `mean_t`, then each row of `pi_t`.
    type Output = (String, Vec<f64>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        reading_cost(self.scenario.len() + self.ask.len(), work)?;
        let (scenario, ask) = (Scenario::from_json(&self.scenario)?, Ask::from_json(&self.ask)?);
        let ask = if self.times.is_empty() { ask } else { ask.with_times(self.times.clone())? };
        let mut report = solve_within(&scenario, &ask, work)?;
        let mut numbers = Vec::new();
        if !self.times.is_empty() {
            numbers = report.mean_t.as_mut().map(std::mem::take).unwrap_or_default();
            for row in report.pi_t.as_mut().map(std::mem::take).unwrap_or_default() {
                numbers.extend_from_slice(&row);
            }
        }
        Ok((serde_json::to_string(&report).map_err(|flaw| Error::new("scenario", flaw.to_string()))?, numbers))
    }
}

#[wasm_bindgen(js_name = solveJson)]
pub fn solve_json(scenario: String, ask: String, times: Vec<f64>, resolve: Function, reject: Function) {
    compute::run_once(Solve { scenario, ask, times }, move |outcome| {
        match outcome {
            Ok((report, numbers)) => resolve.call2(&JsValue::NULL, &report.into(), &Float64Array::from(&numbers[..])),
            Err(error) => reject.call2(&JsValue::NULL, &error.field().into(), &error.message().into()),
        }
        .ok();
    });
}
