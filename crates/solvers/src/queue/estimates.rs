//! Numbers about a queue, each with how it was found.

use models::queue::Queue;
use serde::{Deserialize, Serialize};

use super::Summary;
use crate::measure::{Measure, Measures};
use crate::report::{Interval, Method};
use crate::simulator::RunEstimates;

/// Some numbers and how they were found.
#[derive(Clone, Debug, Default)]
pub struct Estimate {
    pub values: Vec<f64>,
    /// Empty unless simulated.
    pub half_widths: Vec<f64>,
    pub method: Method,
}

impl Estimate {
    /// Whether the run saw so little of some value that it could be out by half.
    pub(crate) fn is_rough(&self) -> bool {
        self.values.iter().zip(&self.half_widths).any(|(value, half_width)| value.is_nan() || *value < 2.0 * half_width)
    }

    pub(super) fn exact(values: Vec<f64>) -> Self {
        Self::by(Method::Exact, values)
    }

    pub(super) fn by(method: Method, values: Vec<f64>) -> Self {
        Self { values, half_widths: Vec::new(), method }
    }
}

impl From<Vec<Interval>> for Estimate {
    fn from(intervals: Vec<Interval>) -> Self {
        let (values, half_widths) = intervals.iter().map(|interval| (interval.mean, interval.half_width)).unzip();
        Self { values, half_widths, method: Method::Simulated }
    }
}

/// A summary whose gaps are filled by a fit or by simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimates {
    pub summary: Summary,
    /// NaN for each measure that was not simulated.
    half_widths: Measures,
    /// In the order of [`Measure::ALL`].
    methods: [Method; Measure::ALL.len()],
    /// Reasons to distrust the intervals.
    pub warnings: Vec<String>,
}

impl Estimates {
    /// Theory's summary, if it has one, with whatever follows from the model alone.
    pub(super) fn new(queue: &Queue, theory: Option<&Summary>) -> Self {
        let simulation = || Summary::exact("discrete-event simulation", Measures::UNKNOWN);
        let summary = theory.cloned().unwrap_or_else(|| Summary { method: Method::Simulated, ..simulation() });
        let methods = Measure::ALL.map(|measure| summary.method_of(measure));
        let mut estimates = Self { summary, half_widths: Measures::UNKNOWN, methods, warnings: Vec::new() };
        if estimates.summary.method != Method::Exact {
            conserved(queue).for_each(|(measure, value)| estimates.set(measure, value, Method::Exact));
        }
        estimates
    }

    pub fn value(&self, measure: Measure) -> f64 {
        measure.of(&self.summary.measures)
    }

    pub fn half_width(&self, measure: Measure) -> Option<f64> {
        Some(measure.of(&self.half_widths)).filter(|half_width| !half_width.is_nan())
    }

    pub fn method(&self, measure: Measure) -> Method {
        self.methods[measure as usize]
    }

    pub(super) fn has(&self, measures: &[Measure]) -> bool {
        !self.summary.stable || measures.iter().all(|&measure| !self.value(measure).is_nan())
    }

    fn set(&mut self, measure: Measure, value: f64, method: Method) {
        (*measure.within(&mut self.summary.measures), self.methods[measure as usize]) = (value, method);
    }

    fn gaps(&self) -> Vec<Measure> {
        Measure::ALL.into_iter().filter(|&measure| self.value(measure).is_nan()).collect()
    }

    pub(super) fn fill_from_fit(&mut self, fit: &Summary) {
        self.gaps().into_iter().for_each(|gap| self.set(gap, gap.of(&fit.measures), Method::Approximate));
    }

    pub(super) fn fill_from_run(&mut self, queue: &Queue, run: &RunEstimates) {
        let (mut mean, mut half_width) = (run.mean, run.half_width);
        // Only the waiting need be taken from the run, where everyone is served.
        if queue.serves_all() {
            (mean.l, half_width.l) = (mean.lq + queue.offered_load(), half_width.lq);
            (mean.w, half_width.w) = (mean.wq + queue.mean_service(), half_width.wq);
        }
        for gap in self.gaps() {
            self.set(gap, gap.of(&mean), Method::Simulated);
            *gap.within(&mut self.half_widths) = gap.of(&half_width);
        }
        if self.summary.method == Method::Simulated {
            self.summary.class_w = run.class_w.iter().map(|interval| interval.mean).collect();
        }
    }
}

/// What holds of a stable queue under any shapes and any discipline.
fn conserved(queue: &Queue) -> impl Iterator<Item = (Measure, f64)> {
    let (serves_all, load) = (queue.serves_all(), queue.load());
    let facts = [
        (!queue.can_be_full(), Measure::PBlock, 0.0),
        (queue.theta == 0.0 || !queue.has_waiting_room(), Measure::PAbandon, 0.0),
        (!queue.has_waiting_room(), Measure::PWait, 0.0),
        (serves_all, Measure::Throughput, queue.lambda),
        (serves_all, Measure::Utilisation, load.min(1.0)),
        // Poisson arrivals find the one server busy as often as it is.
        (serves_all && queue.servers == Some(1) && queue.has_poisson_arrivals(), Measure::PWait, load),
    ];
    facts.into_iter().filter(|fact| fact.0).map(|fact| (fact.1, fact.2))
}
