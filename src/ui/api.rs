//! The Rust side of `window.sojourn.solve`.

use js_sys::Function;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::compute::{self, Entry, entry};
use crate::error::{Error, Result};
use crate::scenario::{Ask, Scenario, reading_cost};
use crate::solve::solve_within;
use crate::task::Task;
use crate::work::Work;

pub(super) const TASKS: &[Entry] = &[entry::<Solve>()];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Solve {
    scenario: String,
    ask: String,
}

impl Task for Solve {
    /// The report as JSON.
    type Output = String;

    fn run(&self, work: &Work, _: &dyn Fn(String)) -> Result<String> {
        reading_cost(self.scenario.len() + self.ask.len(), work)?;
        let report = solve_within(&Scenario::from_json(&self.scenario)?, &Ask::from_json(&self.ask)?, work)?;
        serde_json::to_string(&report).map_err(|flaw| Error::new("scenario", flaw.to_string()))
    }
}

#[wasm_bindgen(js_name = solveJson)]
pub fn solve_json(scenario: String, ask: String, resolve: Function, reject: Function) {
    compute::run_once(Solve { scenario, ask }, move |outcome| {
        match outcome {
            Ok(report) => resolve.call1(&JsValue::NULL, &report.into()),
            Err(error) => reject.call2(&JsValue::NULL, &error.field().into(), &error.message().into()),
        }
        .ok();
    });
}
