//! Estimates, with their 95% intervals, from the record of a run.

use models::queue::Delay;
use serde::{Deserialize, Serialize};

use super::batch_means::BatchMeans;
use super::record::{Batch, Record, Total};
use super::warnings::warnings;
use crate::measure::{Measure, Measures, Observer};
use crate::report::{Interval, Simulation};

/// What a run says of a queue's long-run measures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunEstimates {
    pub mean: Measures,
    pub half_width: Measures,
    pub class_w: Vec<Interval>,
    pub var_wait: Interval,
    /// How many have arrived, in the warm-up too.
    pub customers: u64,
    /// If not, the numbers describe this run only.
    pub stable: bool,
    /// Whether the run has reached the limit on customers present, and can go no further.
    pub stopped: bool,
    pub warnings: Vec<String>,
}

impl From<RunEstimates> for Simulation {
    fn from(RunEstimates { mean, half_width, class_w, warnings, .. }: RunEstimates) -> Self {
        let pair = |of: fn(&Measures) -> f64| Interval { mean: of(&mean), half_width: of(&half_width) };
        Self {
            periods: Vec::new(),
            period_half_widths: Vec::new(),
            l: pair(|measures| measures.l),
            lq: pair(|measures| measures.lq),
            w: pair(|measures| measures.w),
            wq: pair(|measures| measures.wq),
            p_block: pair(|measures| measures.p_block),
            p_wait: pair(|measures| measures.p_wait),
            p_abandon: pair(|measures| measures.p_abandon),
            class_w,
            warnings,
        }
    }
}

impl Record {
    pub fn estimates(&self, stopped: bool) -> RunEstimates {
        use Total::*;
        let (queue, means) = (&self.queue, BatchMeans::of(self));
        let rare = |of, per, possible: bool, size: f64, tries| {
            means.allowing_for_unseen(means.mean(of, per), if possible { size } else { 0.0 }, tries)
        };
        let crowds = !queue.is_never_crowded();
        let (line, can_block) = (crowds && queue.has_waiting_room(), crowds && queue.can_be_full());
        let servers = queue.servers.map_or(f64::INFINITY, |servers| servers as f64);
        let busy = means.mean(Busy, Time);
        let intervals = [
            means.mean(Present, Time),
            rare(Waiting, Time, line, busy.mean / servers, Admitted),
            // Little's law, which counts the time of those still present too.
            means.mean(Present, Admitted),
            rare(Waiting, Admitted, line, queue.mean_service() / servers, Admitted),
            means.variance(Excess, ExcessSquared, Time),
            rare(TurnedAway, Arrived, can_block, 1.0, Arrived),
            rare(FoundAllBusy, Admitted, line, 1.0, Admitted),
            // Some who give up were admitted before the count began, so the ratio could pass 1.
            as_chance(rare(GaveUp, Admitted, line && queue.theta > 0.0, 1.0, Admitted)),
            means.mean(Served, Time),
            Interval {
                mean: (busy.mean / servers).clamp(0.0, 1.0),
                half_width: if servers.is_finite() { busy.half_width / servers } else { 0.0 },
            },
        ];
        let measures = |[l, lq, w, wq, var_n, p_block, p_wait, p_abandon, throughput, utilisation]: [f64; 10]| {
            Measures { l, lq, w, wq, var_n, p_block, p_wait, p_abandon, throughput, utilisation }
        };
        let class_w = |class: usize| {
            means
                .ratio_by(&|_, batch| (batch.class_present[class], batch.class_admitted[class]))
                .interval(means.student)
        };
        RunEstimates {
            mean: measures(intervals.map(|interval| interval.mean)),
            half_width: measures(intervals.map(|interval| interval.half_width)),
            class_w: (0..queue.classes.len()).map(class_w).collect(),
            var_wait: means.variance(Wait, WaitSquared, Timed),
            customers: self.customers(),
            stable: queue.is_stable(),
            stopped,
            warnings: warnings(queue, &means, &Measure::ALL, stopped),
        }
    }

    pub(super) fn warnings(&self, measures: &[Measure], stopped: bool) -> Vec<String> {
        warnings(&self.queue, &BatchMeans::of(self), measures, stopped)
    }

    /// The long-run probability of each of `states`.
    pub fn probabilities(&self, observer: Observer, states: &[usize]) -> Vec<Interval> {
        let means = BatchMeans::of(self);
        let per = extent_of(observer);
        let probability = |&state: &usize| {
            let seen = self.state_bins.find(state).map_or_else(Interval::default, |(bin, width)| {
                let ratio = means.ratio_by(&|_, batch| (batch.states(observer).at(bin) / width, batch.total(per)));
                ratio.interval(means.student)
            });
            let possible = self.queue.last_state().is_none_or(|last| state <= last);
            as_chance(means.allowing_for_unseen(seen, f64::from(u8::from(possible)), Total::Arrived))
        };
        states.iter().map(probability).collect()
    }

    /// The share at or below each of `states`.
    pub fn cumulative(&self, observer: Observer, states: &[usize]) -> Vec<f64> {
        let pooled = BatchMeans::of(self).pooled(|batch| batch.states(observer));
        let bins: Vec<_> = pooled.filled().map(|(bin, weight)| (self.state_bins.span(bin), weight)).collect();
        let total = pooled.total().max(f64::MIN_POSITIVE);
        let up_to = |&state: &usize| {
            let part = |&((first, last), weight): &((usize, usize), f64)| {
                weight * (state.min(last) + 1).saturating_sub(first) as f64 / (last - first + 1) as f64
            };
            (bins.iter().map(part).fold(0.0, |sum, part| sum + part) / total).min(1.0)
        };
        states.iter().map(up_to).collect()
    }

    /// The long-run mean of a function of the number in the system.
    pub fn expectation(&self, observer: Observer, of: &dyn Fn(f64) -> f64) -> Interval {
        let means = BatchMeans::of(self);
        let weighted = |(bin, weight): (i32, f64)| {
            let (first, last) = self.state_bins.span(bin);
            weight * of((first + last) as f64 / 2.0)
        };
        let part =
            |_, batch: &Batch| (batch.states(observer).filled().map(weighted).sum(), batch.total(extent_of(observer)));
        means.ratio_by(&part).interval(means.student)
    }

    /// The least and the greatest state worth showing: about `neglect` of the time was spent outside them.
    pub fn bulk(&self, neglect: f64) -> (usize, usize) {
        let times = BatchMeans::of(self).pooled(|batch| batch.states(Observer::Clock));
        let span = |share: f64| self.state_bins.span(times.locate(share * times.total()).map_or(0, |found| found.0));
        (span(neglect / 2.0).0, span(1.0 - neglect / 2.0).1)
    }

    /// P(delay > t) for each of `times`.
    pub fn tail(&self, delay: Delay, times: &[f64]) -> Vec<Interval> {
        let means = BatchMeans::of(self);
        let beyond: Vec<_> = means.batches.iter().map(|batch| batch.delays(delay).totals_beyond()).collect();
        let possible = delay == Delay::Sojourn || self.queue.has_waiting_room();
        let tail = |&time: &f64| {
            let (bin, share) = self.delay_bins[delay as usize].find(time);
            let ratio = means.ratio_by(&|index, batch| {
                (beyond[index](bin) + share * batch.delays(delay).at(bin), batch.total(Total::Timed))
            });
            let seen = ratio.interval(means.student);
            as_chance(means.allowing_for_unseen(seen, f64::from(u8::from(possible)), Total::Timed))
        };
        times.iter().map(tail).collect()
    }

    /// The share of all arrivals who are served, and first start `within` a time.
    pub(super) fn service_level(&self, within: f64) -> Interval {
        let means = BatchMeans::of(self);
        let bins = if self.keeps_starts { &self.start_bins } else { &self.delay_bins[Delay::Wait as usize] };
        let (bin, share) = bins.find(within);
        let ratio = means.ratio_by(&|_, batch| {
            let (served, starts) = if self.keeps_starts {
                (Total::Started, &batch.starts)
            } else {
                (Total::Timed, batch.delays(Delay::Wait))
            };
            let late = starts.totals_beyond()(bin) + share * starts.at(bin);
            (batch.total(served) - late, batch.total(Total::Timed) + batch.total(Total::TurnedAway))
        });
        as_chance(means.allowing_for_unseen(ratio.interval(means.student), 1.0, Total::Arrived))
    }

    /// The share of all arrivals who give up after waiting no longer than `within`.
    pub(super) fn given_up(&self, within: f64) -> Interval {
        let means = BatchMeans::of(self);
        let (bin, share) = self.delay_bins[Delay::Wait as usize].find(within);
        let ratio = means.ratio_by(&|_, batch| {
            let later = batch.given_up.totals_beyond()(bin) + share * batch.given_up.at(bin);
            (batch.given_up.total() - later, batch.total(Total::Timed) + batch.total(Total::TurnedAway))
        });
        as_chance(means.allowing_for_unseen(ratio.interval(means.student), 1.0, Total::Arrived))
    }

    /// The mean time until service first starts, of those who are served.
    pub(super) fn answer_speed(&self) -> Interval {
        let (wait, served) =
            if self.keeps_starts { (Total::FirstWait, Total::Started) } else { (Total::Wait, Total::Timed) };
        BatchMeans::of(self).mean(wait, served)
    }

    /// The least t with P(delay ≤ t) ≥ p; NaN until someone has come and gone.
    pub fn quantile(&self, delay: Delay, p: f64) -> f64 {
        let means = BatchMeans::of(self);
        let (positive, timed) = (means.pooled(|batch| batch.delays(delay)), means.total(Total::Timed));
        let rank = p * timed - (timed - positive.total());
        match positive.locate(rank) {
            _ if timed == 0.0 => f64::NAN,
            Some((bin, share)) if rank > 0.0 => self.delay_bins[delay as usize].within(bin, share),
            _ => 0.0,
        }
    }
}

fn as_chance(Interval { mean, half_width }: Interval) -> Interval {
    Interval {
        mean: mean.clamp(0.0, 1.0),
        half_width: if half_width.is_finite() { half_width.min(1.0) } else { half_width },
    }
}

/// The total that an observer's histogram adds up to.
pub(super) fn extent_of(observer: Observer) -> Total {
    if observer == Observer::Clock { Total::Time } else { Total::Arrived }
}
