//! The long-run distribution of a birth–death process.

use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::{KINDS, Process, STATE_LABEL, ink_of_state};
use crate::stationary::{MAX_BARS, neglected, round_ends, sampling_note, share_axis};
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, cumulative, format, sample_states};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StationaryPlot {
    pub process: Process,
    pub log: bool,
}

impl Task for StationaryPlot {
    /// `None` unless π(t) tends to a distribution.
    type Output = Option<Chart>;

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let run = self.process.long_run(work)?;
        let bulk = run.bulk(neglected(self.log)).filter(|_| run.is_stable() == Some(true));
        let Some(bulk) = bulk else { return Ok(None) };
        let (first, last) = round_ends(bulk, self.process.model.last);
        let (mut states, stride) = sample_states(first, last, MAX_BARS);
        // Sampling must not miss a narrow peak.
        for mode in run.modes().into_iter().filter(|mode| (first..=last).contains(mode)).take(MAX_BARS) {
            let nearest = states.partition_point(|&state| state + stride / 2 < mode).min(states.len() - 1);
            states[nearest] = mode;
        }
        let shares: Vec<f64> = states.iter().map(|&n| run.share(n)).collect();
        let points = states.iter().zip(&shares).map(|(&n, &share)| (n as f64, share));
        let bars = Series::new("long run", Ink::Served, Mark::Bars(stride as f64), points);
        let mut sums = vec![0.0; states.len()];
        for (chance, pmf) in &run.limits {
            let parts = sums.iter_mut().zip(cumulative::of_pmf(pmf, &states));
            parts.for_each(|(sum, part)| *sum = (*sum + chance * part).min(1.0));
        }
        let bars = bars.by_state(&|state| ink_of_state(&self.process.model, state)).summed(sums).named(Naming::Quiet);
        let keys = KINDS.into_iter().filter(|kind| bars.inks.contains(&kind.0));
        let keys = keys.map(|(ink, name)| Series::new(name, ink, bars.mark, []).named(Naming::Key)).collect();
        let (y, sampled) = (share_axis(&shares, bars.peak(), self.log), sampling_note(stride));
        let summary =
            format!("The long-run share of time in each state. The mean is {}.{sampled}", format::brief(run.mean));
        let chart = Chart::new(Axis::states(STATE_LABEL, first, last), y, [vec![bars], keys].concat(), summary);
        Ok(Some(chart.found_by(run.method())))
    }
}
