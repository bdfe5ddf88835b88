//! The tails of the wait and of the time in the system.

use serde::{Deserialize, Serialize};

use super::{Companion, Subject};
use crate::error::Result;
use crate::figure::{Axis, Chart, Ink, Mark, Naming, Series, evenly, format, round_up};
use crate::queue::{Delay, Survey};
use crate::report::Method;
use crate::task::Task;
use crate::work::Work;

const POINTS: usize = 81;
/// The quantiles that are marked.
const LEVELS: [f64; 2] = [0.5, 0.95];
/// Enough for the digits that a read-out shows.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Waits {
    pub subject: Subject,
}

impl Task for Waits {
    type Output = Chart;

    fn run(&self, work: &Work, draft: &dyn Fn(Chart)) -> Result<Chart> {
        let (chart, warnings) =
            self.subject.surveyed(work, draft, |survey, others| self.chart(survey, others, work))?;
        Ok(chart.warned(&warnings))
    }
}

impl Waits {
    fn chart(&self, survey: &mut Survey, others: &mut [(&Companion, &mut Survey)], work: &Work) -> Result<Chart> {
        if !survey.is_stable() {
            return Ok(Chart::empty(
                "Waits keep growing, so they have no long-run distribution. Bring ρ below 1, or make K finite.",
            ));
        }
        let unit = self.subject.unit;
        let sojourns = survey.quantiles(Delay::Sojourn, &LEVELS, TOLERANCE, work)?.values;
        let waits = survey.quantiles(Delay::Wait, &LEVELS, TOLERANCE, work)?.values;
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
            let tail = survey.tail(delay, &times, work)?;
            method = method.max(tail.method);
            series.push(
                Series::new(format!("P({name} > t)"), ink, mark, times.iter().copied().zip(tail.values))
                    .plus_minus(&tail.half_widths),
            );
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
            [waits[0], waits[1], sojourns[0], sojourns[1]].map(|t| format::time(t, unit));
        let summary = format!(
            "Half of the admitted customers wait at most {wait_median}, and 95% at most {wait_high}. \
             Half have left within {stay_median}, and 95% within {stay_high}."
        );
        let x = Axis::linear(format::in_unit("Time t", unit), 0.0, horizon);
        Ok(Chart::new(x, Axis::linear("Share of customers", 0.0, 1.0), [series, marks].concat(), summary)
            .found_by(method))
    }
}
