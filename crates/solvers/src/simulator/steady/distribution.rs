//! The whole distribution of the number in the system over a run, and intervals for any mean over it.

use numerics::Pmf;

use super::SteadyRun;
use super::batch_means::BatchMeans;
use super::estimate::extent_of;
use super::record::Batch;
use crate::measure::Observer;
use crate::simulator::histogram::Histogram;

impl SteadyRun {
    /// The states of a wide bin share its weight evenly.
    pub(crate) fn distribution(&self, observer: Observer) -> Pmf {
        let mut by_state = Histogram::default();
        for (bin, weight) in BatchMeans::of(&self.record).pooled(|batch| batch.states(observer)).filled() {
            let (first, last) = self.record.state_bins.span(bin);
            (first..=last).for_each(|state| *by_state.at_mut(state as i32) = weight / (last - first + 1) as f64);
        }
        by_state.shares()
    }

    /// Of the 95% interval for the long-run mean of a function of the state.
    pub(crate) fn half_width(&self, observer: Observer, of: &dyn Fn(f64) -> f64) -> f64 {
        let (means, mut by_bin) = (BatchMeans::of(&self.record), Histogram::<f64>::default());
        for (bin, _) in means.pooled(|batch| batch.states(observer)).filled() {
            let (first, last) = self.record.state_bins.span(bin);
            *by_bin.at_mut(bin) = (first..=last).map(|state| of(state as f64)).sum::<f64>() / (last - first + 1) as f64;
        }
        let part = |_, batch: &Batch| {
            let sum = batch.states(observer).filled().map(|(bin, weight)| weight * by_bin.at(bin)).sum();
            (sum, batch.total(extent_of(observer)))
        };
        means.ratio_by(&part).interval(means.student).half_width
    }
}
