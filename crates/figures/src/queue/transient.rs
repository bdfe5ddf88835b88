//! The queue over time, from a chosen start.

use models::ask::MAX_STATE;
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::{Measure, Observer};
use solvers::queue::{Fallback, SteadyState, Transient, TransientMethod, markovian};
use solvers::report::Method;

use super::{ENOUGH_WORK, Subject, ink_of_state};
use crate::task::Task;
use crate::transient::{Focus, TransientSeries};
use crate::{Mark, format, round_up};

/// For each draft: the work spent on each ensemble of paths, and the length of the run that gives the limits.
const EFFORTS: [(f64, u64); 4] = [(1.5e6, 10_000), (1.5e7, 40_000), (1e8, 160_000), (6e8, 1_000_000)];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TransientPlot {
    pub subject: Subject,
    pub start: usize,
    /// `None` picks one.
    pub horizon: Option<f64>,
    pub focus: Focus,
}

impl Task for TransientPlot {
    type Output = TransientSeries;

    fn run(&self, work: &Work, draft: &dyn Fn(TransientSeries)) -> Result<TransientSeries> {
        let queue = &self.subject.queue;
        let horizon = self.horizon.unwrap_or_else(|| natural_horizon(queue, self.start));
        let mut steady_state = SteadyState::new(queue.clone(), EFFORTS[0].1, work)?;
        // The states are chosen once, so that the curves keep their places from draft to draft.
        let (low, high) =
            steady_state.bulk(0.1, work)?.unwrap_or_else(|| (self.start, self.start + growth(queue, horizon)));
        let last = queue.last_state().unwrap_or(MAX_STATE as usize);
        let (chosen, note) = self.focus.chosen(&[], last);
        let watched = chosen.unwrap_or_else(|| TransientSeries::states_to_watch(low, high.max(low + 2).min(last)));
        let (ink, time_label) = (|state| ink_of_state(queue, state), format::in_unit("Time", self.subject.unit));
        let mut blank = TransientSeries::new(horizon, &self.focus, (&watched, &ink), &time_label, "Number in system");
        blank.note = note;
        let (mut series, mut simulated) = self.series(&blank, &mut steady_state, EFFORTS[0].0, work)?;
        for (effort, customers) in EFFORTS.into_iter().skip(1) {
            if !simulated || work.spent() > 2.0 * ENOUGH_WORK {
                break;
            }
            // A draft is short by design.
            series.warnings.clear();
            draft(series);
            steady_state.customers = customers;
            (series, simulated) = self.series(&blank, &mut steady_state, effort, work)?;
        }
        series.warnings.extend(steady_state.warnings());
        Ok(series)
    }
}

impl TransientPlot {
    /// Also says whether anything in the series was simulated.
    fn series(
        &self,
        blank: &TransientSeries,
        steady_state: &mut SteadyState,
        effort: f64,
        work: &Work,
    ) -> Result<(TransientSeries, bool)> {
        let mut series = recorded(blank, &self.subject.queue, self.start, effort, work)?;
        if steady_state.is_stable() {
            let watched: Vec<usize> = series.curves.iter().map(|curve| curve.state).collect();
            let limits = steady_state.probabilities(Observer::Clock, &watched, work)?;
            series.curves.iter_mut().zip(&limits.values).for_each(|(curve, &limit)| curve.track.limit = Some(limit));
            series.mean.limit =
                Some(steady_state.estimates(&[Measure::L], Fallback::ForAnyGap, work)?.value(Measure::L));
            series.method = series.method.max(limits.method);
        } else {
            series.colour(&|state| ink_of_state(&self.subject.queue, state));
        }
        series.method = series.method.max(if steady_state.has_simulated() { Method::Simulated } else { Method::Exact });
        let mut simulated = series.method == Method::Simulated;
        for companion in self.subject.companions() {
            let start = self.start.min(companion.queue.last_state().unwrap_or(usize::MAX));
            let other = recorded(blank, &companion.queue, start, effort / 2.0, work)?;
            simulated |= other.method == Method::Simulated;
            let name = companion.labelled(other.method);
            let line = |name: &str, values: &[f64]| blank.grid.line(name, companion.ink, Mark::Thin, values);
            // One curve in the legend, since a set of six for each companion would bury the subject's.
            let first =
                other.curves.first().map(|curve| line(&format!("{name}, {}", curve.name()), &curve.track.values));
            series.other_curves.extend(first);
            series.others.push(line(&name, &other.mean.values));
        }
        Ok((series, simulated))
    }
}

/// Fills in a copy of `blank` for one queue.
fn recorded(blank: &TransientSeries, queue: &Queue, start: usize, effort: f64, work: &Work) -> Result<TransientSeries> {
    let mut series = blank.clone();
    let transient = Transient { queue, start, times: &blank.times(), effort };
    let solved_by = transient.solve(work, &mut |snapshot| series.record(&snapshot))?;
    series.mean.half_widths = blank.on_grid(transient.half_widths(&solved_by, None));
    series.curves.iter_mut().for_each(|curve| {
        curve.track.half_widths = blank.on_grid(transient.half_widths(&solved_by, Some(curve.state)))
    });
    match solved_by {
        TransientMethod::Exact(error) => series.error = Some(error),
        TransientMethod::Fitted => series.method = Method::Approximate,
        // The curves of single states are rough near zero on any run, and their bands show it.
        TransientMethod::Simulated(paths) => {
            (series.method, series.warnings) = (Method::Simulated, paths.warnings(&[]))
        }
    }
    Ok(series)
}

/// The time to settle of the exponential queue with the same means, stretched for variable times, and rounded.
pub(crate) fn natural_horizon(queue: &Queue, start: usize) -> f64 {
    let pooled = queue.pooled();
    let variability = ((pooled.arrival.scv() + pooled.service.scv()) / 2.0).clamp(1.0, 8.0);
    round_up(markovian::settling_time(&pooled, start) * variability)
}

/// Roughly how far an overloaded queue climbs by half the horizon: its drift, plus one standard deviation.
fn growth(queue: &Queue, horizon: f64) -> usize {
    let (arrivals, services) = (queue.lambda * horizon / 2.0, queue.lambda / queue.load() * horizon / 2.0);
    (queue.servers.unwrap_or(0) as f64 + (arrivals - services).max(0.0) + (arrivals + services).sqrt()).min(1e9)
        as usize
}
