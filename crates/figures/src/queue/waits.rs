//! The tails of the wait and of the time in the system.

use models::queue::Delay;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::queue::SteadyState;
use solvers::report::Method;

use super::{Companion, Subject};
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, evenly, format, round_up};

const POINTS: usize = 81;
/// The quantiles that are marked.
const LEVELS: [f64; 2] = [0.5, 0.95];
/// Enough for the digits that a read-out shows.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Waits {
    pub subject: Subject,
}

impl Task for Waits {
    type Output = Chart;

    fn run(&self, work: &Work, draft: &dyn Fn(Chart)) -> Result<Chart> {
        let (chart, warnings) =
            self.subject.solved(work, draft, |steady_state, others| self.chart(steady_state, others, work))?;
        Ok(chart.warned(&warnings))
    }
}

impl Waits {
    fn chart(
        &self,
        steady_state: &mut SteadyState,
        others: &mut [(&Companion, &mut SteadyState)],
        work: &Work,
    ) -> Result<Chart> {
        if !steady_state.is_stable() {
            return Ok(Chart::empty(
                "Waits keep growing, so they have no long-run distribution. Bring ρ below 1, or make K finite.",
            ));
        }
        let unit = self.subject.unit;
        let sojourns = steady_state.quantiles(Delay::Sojourn, &LEVELS, TOLERANCE, work)?.values;
        let waits = steady_state.quantiles(Delay::Wait, &LEVELS, TOLERANCE, work)?.values;
        if !sojourns[1].is_finite() {
            return Ok(Chart::empty("The waits are too long to draw. Lower the load, or choose a lighter tail."));
        }
        let horizon = round_up(1.3 * sojourns[1]);
        let times = evenly(0.0, horizon, POINTS);
        let (mut series, mut marks, mut method) = (Vec::new(), Vec::new(), Method::Exact);
        let kinds = [
            (Delay::Sojourn, "time in system", Ink::Theory, Mark::Line, &sojourns),
            (Delay::Wait, "wait", Ink::Waiting, Mark::Area, &waits),
        ];
        for (delay, name, ink, mark, quantiles) in kinds {
            let tail = steady_state.tail(delay, &times, work)?;
            method = method.max(tail.method);
            let cumulative = (format!("P({name} ≤ t)"), tail.values.iter().map(|beyond| 1.0 - beyond).collect());
            let line = Series::new(format!("P({name} > t)"), ink, mark, times.iter().copied().zip(tail.values));
            series.push(Series { cumulative, ..line }.plus_minus(&tail.half_widths));
            for (&t, level) in quantiles.iter().zip(LEVELS).filter(|pair| *pair.0 > 0.0) {
                let label = format!("{}: {}", format::percent(level), format::trimmed(t, 2));
                marks.push(Series::new(label, ink, Mark::Dots, [(t, 1.0 - level)]).named(Naming::Remark));
            }
        }
        for (companion, other) in others.iter_mut().filter(|other| other.1.is_stable()) {
            let tail = other.tail(Delay::Wait, &times, work)?;
            let name = format!("{}, wait", companion.labelled(tail.method));
            series.push(Series::new(name, companion.ink, Mark::Thin, times.iter().copied().zip(tail.values)));
        }
        let [wait_median, wait_high, stay_median, stay_high] =
            [waits[0], waits[1], sojourns[0], sojourns[1]].map(|t| format::spoken_time(t, unit));
        let summary = format!(
            "Half of the admitted customers wait at most {wait_median}, and 95% at most {wait_high}. \
             Half have left within {stay_median}, and 95% within {stay_high}."
        );
        let x = Axis::linear(format::in_unit("Time t", unit), 0.0, horizon);
        Ok(Chart::new(x, Axis::linear("Share of customers", 0.0, 1.0), [series, marks].concat(), summary)
            .found_by(method))
    }
}
