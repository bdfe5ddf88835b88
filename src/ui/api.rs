//! The Rust side of `window.sojourn`.

use figures::task::Task;
use formats::input::matrix::WrittenMatrix;
use formats::scenario::{Scenario, object_from_json, reading_cost};
use js_sys::Function;
use models::ask::Ask;
use models::chain::BlobId;
use numerics::deferred;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use crate::ui::compute;
use crate::ui::compute::blob_store::Lease;
use crate::ui::compute::{Entry, blob_store, entry};
use crate::ui::loading::when_loaded;
use crate::{Fit, FitOptions};

pub(super) const TASKS: &[Entry] = &[entry::<Solve>(), entry::<FitFile>()];

/// Printing and parsing a curve's numbers takes longer than solving for them, so they travel beside the JSON.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Solve {
    scenario: String,
    ask: String,
    /// The ask's times; empty if they are in its JSON, or if it has none.
    times: Vec<f64>,
    /// The cells of a large matrix of plain numbers, which the scenario's JSON then leaves out.
    matrix: Option<BlobId>,
}

impl Task for Solve {
    /// The report as JSON, and the numbers taken out of it: `mean_t`, then each row of `pi_t`.
    type Output = (String, Vec<f64>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        reading_cost(self.scenario.len() + self.ask.len(), work)?;
        let matrix = self.matrix.map(blob_store::cells).transpose()?;
        let matrix =
            matrix.map(|values| WrittenMatrix { size: values.len().isqrt(), values, ..WrittenMatrix::default() });
        let scenario = Scenario::read_with(&object_from_json(&self.scenario, "scenario")?, matrix)?;
        let ask = formats::scenario::ask::read_in(&object_from_json(&self.ask, "ask")?, scenario.unit)?;
        let ask =
            if self.times.is_empty() { ask } else { Ask { times: Some(self.times.clone()), ..ask }.within_limits()? };
        let mut report = solvers::solve(&scenario.model, &ask, work)?.with_notes(&scenario.notes);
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

#[wasm_bindgen]
extern "C" {
    /// A function that is lent the numbers, which spares it a copy.
    pub type Resolve;

    #[wasm_bindgen(method, catch)]
    fn call(this: &Resolve, receiver: &JsValue, report: &str, numbers: &[f64])
    -> std::result::Result<JsValue, JsValue>;
}

#[wasm_bindgen(js_name = solveJson)]
pub fn solve_json(
    scenario: String,
    ask: String,
    times: Vec<f64>,
    cells: Option<Blob>,
    resolve: Resolve,
    reject: Function,
) {
    let lease = cells.map(|cells| Lease::new(blob_store::put(None, Some(cells))));
    compute::run_once(Solve { scenario, ask, times, matrix: lease.as_ref().map(|lease| lease.0) }, move |outcome| {
        drop(lease);
        match outcome {
            Ok((report, numbers)) => resolve.call(&JsValue::NULL, &report, &numbers),
            Err(error) => refuse(&reject, &error),
        }
        .ok();
    });
}

fn refuse(reject: &Function, error: &Error) -> std::result::Result<JsValue, JsValue> {
    reject.call2(&JsValue::NULL, &error.field().into(), &error.message().into())
}

/// Only a worker can read a blob, so the page is never held up.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct FitFile {
    file: BlobId,
    options: String,
}

impl Task for FitFile {
    type Output = String;

    fn run(&self, work: &Work, _: &dyn Fn(String)) -> Result<String> {
        let options = FitOptions::from_json(&self.options)?;
        Ok(Fit::of(blob_store::text(self.file)?, &options, work)?.to_json())
    }
}

#[wasm_bindgen(js_name = fitJson)]
pub fn fit_json(file: Blob, options: String, resolve: Function, reject: Function) {
    when_loaded(move || _ = start_fit(file, options, resolve, reject));
}

deferred!(
    fn start_fit(file: Blob, options: String, resolve: Function, reject: Function) -> Result<()> {
        if let Err(error) = formats::input::table::check_size(file.size() as usize) {
            refuse(&reject, &error).ok();
            return Ok(());
        }
        let lease = Lease::new(blob_store::put(Some(file), None));
        compute::run_once(FitFile { file: lease.0, options }, move |outcome| {
            drop(lease);
            outcome.map_or_else(|error| refuse(&reject, &error), |fit| resolve.call1(&JsValue::NULL, &fit.into())).ok();
        });
        Ok(())
    }
);
