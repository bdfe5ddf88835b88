//! The long-run distribution of a birth–death process.

use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::{Process, STATE_LABEL};
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format, sample_states, tick_step};

/// A wider distribution is sampled.
const MAX_BARS: usize = 200;
/// A process with no more states than this is shown whole.
const SHOWN_WHOLE: usize = 30;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Distribution {
    pub process: Process,
    pub log: bool,
}

impl Task for Distribution {
    /// `None` unless π(t) tends to a distribution.
    type Output = Option<Chart>;

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let run = self.process.long_run(work)?;
        let bulk = run.bulk(if self.log { 1e-7 } else { 2e-3 }).filter(|_| run.is_stable() == Some(true));
        let Some((low, high)) = bulk else { return Ok(None) };
        // Round ends keep the axis still while the distribution moves.
        let step = tick_step(((high - low) as f64 / 4.0).max(5.0)) as usize;
        let (first, last) = match self.process.model.last.unwrap_or(usize::MAX) {
            last if last <= SHOWN_WHOLE => (0, last),
            last => (
                if low < high / 3 { 0 } else { low / step * step },
                high.max(1).div_ceil(step).saturating_mul(step).min(last),
            ),
        };
        let (mut states, stride) = sample_states(first, last, MAX_BARS);
        // Sampling must not miss a narrow peak.
        for mode in run.modes().into_iter().filter(|mode| (first..=last).contains(mode)).take(MAX_BARS) {
            let nearest = states.partition_point(|&state| state + stride / 2 < mode).min(states.len() - 1);
            states[nearest] = mode;
        }
        let bars = Series::new(
            "long run",
            Ink::Served,
            Mark::Bars(stride as f64),
            states.iter().map(|&n| (n as f64, run.share(n))),
        );
        let peak = bars.peak();
        let y = if self.log {
            let least = bars.points.iter().map(|point| point.1).filter(|&share| share > 0.0).fold(peak, f64::min);
            Axis::log("Share of time", (least * 0.9).max(peak * 1e-12), peak)
        } else {
            Axis::up_to("Share of time", (peak * 1.02).min(1.0))
        };
        let sampled =
            if stride > 1 { format!(" One state in {} is drawn.", format::whole(stride)) } else { String::new() };
        let summary =
            format!("The long-run share of time in each state. The mean is {}.{sampled}", format::brief(run.mean));
        let chart = Chart::new(Axis::states(STATE_LABEL, first, last), y, vec![bars.named(Naming::Legend)], summary);
        Ok(Some(chart.found_by(run.method())))
    }
}
