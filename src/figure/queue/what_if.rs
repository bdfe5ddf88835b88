//! Tables of differences: small changes to the model, and the pinned scenarios.

use serde::{Deserialize, Serialize};

use super::{Subject, measure_label, refined};
use crate::error::Result;
use crate::figure::format;
use crate::queue::{Findings, Measure, Parameter};
use crate::report::Method;
use crate::scenario::queue::Queue;
use crate::task::Task;
use crate::work::Work;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct WhatIf {
    pub subject: Subject,
}

/// A column for each measure, and a row for each model. The present model comes first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Grid {
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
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
        let (mut grid, surveys) = refined(queues, work, draft, |surveys| {
            let findings =
                surveys.iter_mut().map(|survey| survey.findings(&measures, work)).collect::<Result<Vec<_>>>()?;
            let row = |(index, (name, own)): (usize, (&String, &Findings))| Row {
                name: name.clone(),
                caution: String::new(),
                method: measures.iter().map(|&measure| own.method(measure)).max().unwrap_or_default(),
                cells: measures
                    .iter()
                    .map(|&measure| {
                        let change = if index == 0 {
                            String::new()
                        } else {
                            change(findings[0].value(measure), own.value(measure))
                        };
                        (format::figure(own.value(measure)), change)
                    })
                    .collect(),
            };
            let headings = measures.iter().map(|&measure| measure_label(measure, self.subject.unit)).collect();
            Ok(Grid { headings, rows: names.iter().zip(&findings).enumerate().map(row).collect() })
        })?;
        grid.rows.iter_mut().zip(&surveys).for_each(|(row, survey)| row.caution = survey.warnings().join(" "));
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
