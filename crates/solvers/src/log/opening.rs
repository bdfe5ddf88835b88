//! Finds the stretches in which it was plainly closed.
//!
//! A gap of two hours or more is a closure if it lies in hours in which next to nobody comes on any day, or if it stands
//! far apart from all shorter gaps. A long gap at the end of a long tail is neither: it is a slow night, or a lull.

use std::ops::Range;

use models::log::{Clock, DAY, HOUR};

use super::Days;
use super::interval::{quantile, sorted};

pub(super) const LEAST_CLOSURE: f64 = 2.0 * HOUR;
/// So many arrivals do not fail to come by chance.
pub(super) const PLAINLY_MISSING: f64 = 12.0;
/// Hours with less than this share of the usual arrivals have only strays, such as test calls.
pub(super) const STRAYS: f64 = 0.01;

const SLOTS: usize = 96;
const SLOT: f64 = DAY / SLOTS as f64;
/// The gaps below a long one from which the length of the tail is judged.
const NEIGHBOURS: usize = 10;
/// A gap this many times the next shorter one stands apart, however few the gaps.
const LEAP: f64 = 10.0;

/// The times of day at which next to nobody comes, longest first. One may end after midnight.
pub(super) fn quiet_hours(arrivals: impl Iterator<Item = (f64, f64)>) -> Vec<Range<f64>> {
    let mut counts = [0.0; SLOTS];
    for (time, count) in arrivals {
        counts[((time / SLOT).floor() as i64).rem_euclid(SLOTS as i64) as usize] += count;
    }
    let total: f64 = counts.iter().sum();
    // What an arrival finds in its own slot, which the closed hours do not thin.
    let usual = counts.iter().map(|count| count * count).sum::<f64>() / total;
    let runs_of_at_most = |most: f64| {
        let is_quiet = |slot: &usize| counts[slot % SLOTS] <= most;
        let firsts = (0..SLOTS).filter(|slot| is_quiet(slot) && !is_quiet(&(slot + SLOTS - 1)));
        let runs = firsts.map(|first| first..first + (first..).take_while(is_quiet).count());
        let is_plain = |run: &Range<usize>| {
            let (slots, came) = (run.len() as f64, run.clone().map(|slot| counts[slot % SLOTS]).sum::<f64>());
            slots * SLOT >= LEAST_CLOSURE
                && slots * total / SLOTS as f64 > PLAINLY_MISSING
                && came <= STRAYS * usual * slots
        };
        runs.filter(is_plain).map(|run| run.start as f64 * SLOT..run.end as f64 * SLOT).collect::<Vec<_>>()
    };
    // A slow evening beside a closed night spoils the wider run, and leaves the empty one.
    let mut hours = [runs_of_at_most(5.0 * STRAYS * usual), runs_of_at_most(0.0)].concat();
    hours.sort_by(|a, b| (b.end - b.start).total_cmp(&(a.end - a.start)));
    hours
}

/// Whether the time from `from` to `to` lies in some quiet hours for two hours, or for half its length.
pub(super) fn lies_in(quiet: &[Range<f64>], from: f64, to: f64) -> bool {
    quiet.iter().any(|hours| {
        let length = hours.end - hours.start;
        let until = |time: f64| {
            ((time - hours.start) / DAY).floor() * length + (time - hours.start).rem_euclid(DAY).min(length)
        };
        until(to) - until(from) >= LEAST_CLOSURE.min((to - from) / 2.0)
    })
}

/// The runs of arrivals between closures, as places in `times`. Each time is known to within `resolution`.
pub(super) fn open_stretches(times: &[f64], resolution: f64, clock: Clock, days: Days) -> Vec<Range<usize>> {
    let gap = |at: usize| times[at] - times[at - 1];
    let mut closed = Vec::new();
    if clock.has_unit() && (1..times.len()).any(|at| gap(at) >= LEAST_CLOSURE) {
        let is_long = times[times.len() - 1] - times[0] > DAY;
        let quiet = if is_long { quiet_hours(times.iter().map(|&time| (time, 1.0))) } else { Vec::new() };
        let is_routine = |at: usize| {
            let (from, to) = (times[at - 1], times[at]);
            let mut whole_days =
                (1..8).map(|day| ((from / DAY).floor() + f64::from(day)) * DAY).filter(|&day| day < to);
            to - from >= LEAST_CLOSURE && (lies_in(&quiet, from, to) || whole_days.any(|day| !days.include(clock, day)))
        };
        let others = sorted((1..times.len()).filter(|&at| !is_routine(at)).map(gap).collect());
        let least = least_outlier(&others, resolution).unwrap_or(f64::INFINITY);
        closed = (1..times.len()).filter(|&at| gap(at) >= least || is_routine(at)).collect();
    }
    let starts = [0].into_iter().chain(closed.iter().copied());
    starts.zip(closed.iter().copied().chain([times.len()])).map(|(start, end)| start..end).collect()
}

/// The shortest of some sorted gaps that the shorter ones cannot explain.
fn least_outlier(gaps: &[f64], resolution: f64) -> Option<f64> {
    // What the longest gap of a Poisson stream would hardly reach, judged from those that closures leave alone.
    let mean = gaps.first().map(|_| quantile(gaps, 0.85) / -0.15f64.ln())?;
    let unlikely = mean * ((gaps.len() as f64).ln() + 5.0);
    let stands_apart = |&at: &usize| {
        let (gap, shorter) = (gaps[at], &gaps[at.saturating_sub(NEIGHBOURS + 1)..at]);
        // The mean excess over a high gap is the scale of an exponential tail.
        let scale = shorter.iter().map(|gap| gap - shorter[0]).sum::<f64>() / NEIGHBOURS as f64;
        let is_beyond_tail = at > NEIGHBOURS && (gap - gaps[at - 1] > 8.0 * scale || gap > (3.0 * unlikely).max(DAY));
        gap > LEAP * gaps[at - 1] || (gap >= unlikely && is_beyond_tail)
    };
    let long = (gaps.len() / 2).max(2).max(gaps.partition_point(|&gap| gap < LEAST_CLOSURE + resolution));
    (long..gaps.len()).find(stands_apart).map(|at| gaps[at])
}
