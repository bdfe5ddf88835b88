//! Finds the stretches in which it was plainly closed.
//!
//! A gap of two hours or more is a closure if it covers hours in which nobody comes on any day, or if it stands far
//! apart from all shorter gaps. A long gap at the end of a long tail is neither: it is a slow night, or a lull.

use std::ops::Range;

use models::log::{Clock, DAY, HOUR};

use super::Days;
use super::interval::{quantile, sorted};

pub(super) const LEAST_CLOSURE: f64 = 2.0 * HOUR;
/// So many arrivals do not fail to come by chance.
pub(super) const PLAINLY_MISSING: f64 = 12.0;

const SLOTS: usize = 96;
const SLOT: f64 = DAY / SLOTS as f64;
/// A slot of the day with less than this share of the mean slot's arrivals has only strays.
const STRAYS: f64 = 0.002;
/// The gaps below a long one from which the length of the tail is judged.
const NEIGHBOURS: usize = 10;

/// The times of day at which nobody comes, longest first. One may end after midnight.
pub(super) fn quiet_hours(arrivals: impl Iterator<Item = (f64, f64)>) -> Vec<Range<f64>> {
    let mut counts = [0.0; SLOTS];
    for (time, count) in arrivals {
        counts[((time / SLOT).floor() as i64).rem_euclid(SLOTS as i64) as usize] += count;
    }
    let mean = counts.iter().sum::<f64>() / SLOTS as f64;
    let is_quiet = |slot: usize| counts[slot % SLOTS] <= STRAYS * mean;
    let firsts = (0..SLOTS).filter(|&slot| is_quiet(slot) && !is_quiet(slot + SLOTS - 1));
    let runs = firsts.map(|first| (first as f64, (first..).take_while(|&slot| is_quiet(slot)).count() as f64));
    let plain = runs.filter(|&(_, slots)| slots * SLOT >= LEAST_CLOSURE && slots * mean > PLAINLY_MISSING);
    let mut hours: Vec<_> = plain.map(|(first, slots)| first * SLOT..(first + slots) * SLOT).collect();
    hours.sort_by(|a, b| (b.end - b.start).total_cmp(&(a.end - a.start)));
    hours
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
            let covers =
                |hours: &Range<f64>| from + (hours.start - from).rem_euclid(DAY) + hours.end - hours.start <= to;
            let mut whole_days =
                (1..8).map(|day| ((from / DAY).floor() + f64::from(day)) * DAY).filter(|&day| day < to);
            to - from >= LEAST_CLOSURE && (quiet.iter().any(covers) || whole_days.any(|day| !days.include(clock, day)))
        };
        let others = sorted((1..times.len()).filter(|&at| !is_routine(at)).map(gap).collect());
        let least = least_outlier(&others, resolution);
        closed = (1..times.len()).filter(|&at| gap(at) >= least || is_routine(at)).collect();
    }
    let starts = [0].into_iter().chain(closed.iter().copied());
    starts.zip(closed.iter().copied().chain([times.len()])).map(|(start, end)| start..end).collect()
}

/// The shortest of some sorted gaps that the shorter ones cannot explain; infinite if there is none.
fn least_outlier(gaps: &[f64], resolution: f64) -> f64 {
    if gaps.len() <= NEIGHBOURS {
        return f64::INFINITY;
    }
    // What the longest gap of a Poisson stream would hardly reach, judged from those that closures leave alone.
    let mean = quantile(gaps, 0.85) / -0.15f64.ln();
    let unlikely = (mean * ((gaps.len() as f64).ln() + 5.0)).max(LEAST_CLOSURE + resolution);
    let stands_apart = |run: &&[f64]| {
        let (base, shorter, gap) = (run[0], &run[1..=NEIGHBOURS], run[NEIGHBOURS + 1]);
        // The mean excess over a high gap is the scale of an exponential tail.
        let scale = shorter.iter().map(|gap| gap - base).sum::<f64>() / NEIGHBOURS as f64;
        gap >= unlikely && (gap - shorter[NEIGHBOURS - 1] > 8.0 * scale || gap > (3.0 * unlikely).max(DAY))
    };
    gaps.windows(NEIGHBOURS + 2).find(stands_apart).map_or(f64::INFINITY, |run| run[NEIGHBOURS + 1])
}
