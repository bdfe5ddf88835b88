//! Tables of differences: small changes to the model, and the pinned scenarios.

use models::queue::{Parameter, Queue};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue::{Estimates, Fallback};

use super::{Subject, measure_label, refined};
use crate::task::Task;
use crate::{Cell, Table, format};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WhatIf {
    pub subject: Subject,
}

impl Task for WhatIf {
    /// A column for each measure, and a row for each model. The present model comes first.
    type Output = Table;

    fn run(&self, work: &Work, draft: &dyn Fn(Table)) -> Result<Table> {
        let (names, queues): (Vec<String>, Vec<Queue>) = self.models().into_iter().unzip();
        let impatient = queues.iter().any(|queue| queue.theta > 0.0);
        let measures: Vec<Measure> =
            Measure::ALL.into_iter().filter(|&measure| impatient || measure != Measure::PAbandon).collect();
        let caption = match queues.iter().any(Queue::can_be_full) {
            true => {
                "Changes are from now. P(turned away) is of all arrivals; the times and other chances are of those let in."
            }
            false => "Changes are from now.",
        };
        let (mut table, steady_states) = refined(queues, work, draft, |steady_states| {
            let estimates = steady_states
                .iter_mut()
                .map(|steady_state| steady_state.estimates(&measures, Fallback::ForAnyGap, work))
                .collect::<Result<Vec<_>>>()?;
            let row = |(index, (name, own)): (usize, (&String, &Estimates))| {
                let cells = measures.iter().map(|&measure| {
                    let (now, value) = (estimates[0].value(measure), own.value(measure));
                    Cell::Compared(value, if index == 0 { String::new() } else { change(now, value) })
                });
                let method = measures.iter().map(|&measure| own.method(measure)).max().unwrap_or_default();
                Table::row(name, cells.chain([Cell::Method(method)]))
            };
            let labels = measures.iter().map(|&measure| measure_label(measure, self.subject.unit));
            let headings = ["Model".to_owned()].into_iter().chain(labels).chain(["Method".to_owned()]);
            Ok(Table::new(caption, headings.collect(), names.iter().zip(&estimates).enumerate().map(row).collect()))
        })?;
        for (name, steady_state) in names.iter().zip(&steady_states) {
            let warnings = steady_state.warnings().join(" ");
            table.cautions.extend((!warnings.is_empty()).then(|| format!("{name}: {warnings}")));
        }
        Ok(table)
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

/// How one figure differs from another, such as `+12%`.
pub(crate) fn change(from: f64, to: f64) -> String {
    match (to / from - 1.0) * 100.0 {
        _ if !from.is_finite() || !to.is_finite() => String::new(),
        percent if from == to || percent.abs() < 1e-9 => "same".to_owned(),
        percent if !percent.is_finite() => String::new(),
        percent if percent >= 900.0 => format!("×{}", format::brief(to / from)),
        percent => format!("{}{}%", if percent > 0.0 { "+" } else { "" }, format::brief(percent)),
    }
}
