//! Tables of differences: small changes to the model, and the pinned scenarios.

use models::queue::{Parameter, Queue};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue::{Estimates, Fallback};
use solvers::report::Method;

use super::{Subject, measure_label, refined};
use crate::format;
use crate::task::Task;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WhatIf {
    pub subject: Subject,
}

/// A column for each measure, and a row for each model. The present model comes first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub method: Method,
    /// The reasons to distrust its simulated values; empty if there are none.
    pub caution: String,
    /// Each value, and how it differs from the present model's.
    pub cells: Vec<(String, String)>,
}

impl Task for WhatIf {
    type Output = Grid;

    fn run(&self, work: &Work, draft: &dyn Fn(Grid)) -> Result<Grid> {
        let (names, queues): (Vec<String>, Vec<Queue>) = self.models().into_iter().unzip();
        let impatient = queues.iter().any(|queue| queue.theta > 0.0);
        let measures: Vec<Measure> =
            Measure::ALL.into_iter().filter(|&measure| impatient || measure != Measure::PAbandon).collect();
        let (mut grid, steady_states) = refined(queues, work, draft, |steady_states| {
            let estimates = steady_states
                .iter_mut()
                .map(|steady_state| steady_state.estimates(&measures, Fallback::UnlessExact, work))
                .collect::<Result<Vec<_>>>()?;
            let row = |(index, (name, own)): (usize, (&String, &Estimates))| Row {
                name: name.clone(),
                caution: String::new(),
                method: measures.iter().map(|&measure| own.method(measure)).max().unwrap_or_default(),
                cells: measures
                    .iter()
                    .map(|&measure| {
                        let change = if index == 0 {
                            String::new()
                        } else {
                            change(estimates[0].value(measure), own.value(measure))
                        };
                        (format::figure(own.value(measure)), change)
                    })
                    .collect(),
            };
            let headings = measures.iter().map(|&measure| measure_label(measure, self.subject.unit)).collect();
            Ok(Grid { headings, rows: names.iter().zip(&estimates).enumerate().map(row).collect() })
        })?;
        grid.rows
            .iter_mut()
            .zip(&steady_states)
            .for_each(|(row, steady_state)| row.caution = steady_state.warnings().join(" "));
        Ok(grid)
    }
}

impl WhatIf {
    fn models(&self) -> Vec<(String, Queue)> {
        let queue = &self.subject.queue;
        let nudges = [
            ("1% more λ", Parameter::Lambda, queue.lambda * 1.01),
            ("1% more μ", Parameter::Mu, queue.mu * 1.01),
            ("One more server", Parameter::Servers, Parameter::Servers.of(queue) + 1.0),
            ("One more place", Parameter::Room, Parameter::Room.of(queue) + 1.0),
        ];
        let nudged = nudges.into_iter().filter(|nudge| nudge.2.is_finite());
        let nudged =
            nudged.filter_map(|(name, parameter, value)| Some((name.to_owned(), parameter.set(queue, value)?)));
        let pins = self.subject.pinned().into_iter().map(|pin| (pin.name, pin.queue));
        [("Now".to_owned(), queue.clone())].into_iter().chain(pins).chain(nudged).collect()
    }
}

fn change(from: f64, to: f64) -> String {
    match (to / from - 1.0) * 100.0 {
        _ if !from.is_finite() || !to.is_finite() => String::new(),
        percent if from == to || percent.abs() < 1e-9 => "same".to_owned(),
        percent if !percent.is_finite() => String::new(),
        percent if percent >= 900.0 => format!("×{}", format::brief(to / from)),
        percent => format!("{}{}%", if percent > 0.0 { "+" } else { "" }, format::brief(percent)),
    }
}
