//! Tests whether arrivals are Poisson, allowing for a rate that changes.
//!
//! The gaps are tested in short runs, over which the rate is nearly constant. Given a run's two ends, the arrivals
//! between are uniform if they are Poisson, and a logarithm turns those into independent exponentials of mean 1, whatever
//! the rate was. Kolmogorov's test is put to all the runs' values together. Waves that are longer than a run show
//! instead in the counts of neighbouring windows.

use std::ops::Range;

use numerics::analysis::normal_tail;

use super::grid::Demand;
use super::interval::{Moments, quantile, sorted};
use super::{Pattern, PoissonTest};

/// The gaps in a run, and the most runs that are tested.
const RUN: usize = 20;
const MAX_RUNS: usize = 10_000;
const LEAST_GAPS: usize = 20;
pub(super) const SIGNIFICANT: f64 = 0.01;
/// A distribution function nearer than this to the exponential's has an scv within about a fifth of 1.
const MATERIAL_DISTANCE: f64 = 0.03;
/// The arrivals in a window, on average.
const WINDOW: f64 = 30.0;
/// Counts whose variance is within this factor of Poisson's are near enough.
pub(super) const MATERIAL_DISPERSION: f64 = 1.5;
/// The median of χ² with one degree of freedom.
const MEDIAN_SQUARE: f64 = 0.454_936;

/// `times` have been spread. `changes` tells whether the rate changes, if counts have so many times Poisson's variance.
pub(super) fn test(
    times: &[f64],
    stretches: &[Range<usize>],
    resolution: f64,
    demand: &Demand,
    is_daily: bool,
    changes: &dyn Fn(f64) -> bool,
) -> PoissonTest {
    let steadied: Vec<f64> = times.iter().map(|&time| demand.until(time)).collect();
    // A sparse log's run lasts hours, so the pattern of the day is taken out first.
    let tested = if is_daily && changes(1.0) { &steadied } else { times };
    let values = sorted(exponentials(tested, stretches));
    let local_scv = Moments::of(values.iter().copied()).scv();
    if values.len() < LEAST_GAPS {
        let (p_value, scv) = (f64::NAN, f64::NAN);
        return PoissonTest { pattern: Pattern::TooFew, p_value, scv, gap_tail: Vec::new(), resolution };
    }
    let (distance, p_of_gaps) = kolmogorov(&values);
    let ticks = resolution * times.len() as f64 / open_length(times, stretches);
    let (dispersion, p_of_counts) = dispersion(tested, stretches, WINDOW.max(2.0 * ticks));
    let has_waves = p_of_counts < SIGNIFICANT / 10.0 && dispersion.max(1.0 / dispersion) > MATERIAL_DISPERSION;
    let pattern = match (p_of_gaps < SIGNIFICANT, distance > MATERIAL_DISTANCE) {
        _ if has_waves && dispersion > 1.0 => Pattern::Bursty,
        (true, true) if local_scv > 1.0 => Pattern::Bursty,
        (true, true) => Pattern::Regular,
        _ if has_waves => Pattern::Regular,
        (true, false) => Pattern::NearlyPoisson,
        (false, _) => Pattern::Poisson,
    };
    let scv_of = |times: &[f64]| {
        Moments::of(stretches.iter().flat_map(|at| times[at.clone()].windows(2).map(|pair| pair[1] - pair[0]))).scv()
    };
    let steady_scv = scv_of(&steadied);
    let scv = if changes(steady_scv.max(dispersion).max(1.0)) { steady_scv } else { scv_of(times) };
    // Coarse stamps hide the gaps, and waves hardly show in them. The counts tell what a queue would feel.
    let is_hidden = has_waves && (distance <= MATERIAL_DISTANCE || p_of_gaps >= SIGNIFICANT || ticks > 1.0);
    let scv = match pattern {
        Pattern::Bursty if is_hidden => scv.max(dispersion),
        Pattern::Regular if is_hidden => scv.min(dispersion),
        Pattern::Bursty => scv.max(local_scv),
        Pattern::Regular => scv.min(local_scv),
        _ => local_scv,
    };
    let longer = |gap: f64| 1.0 - values.partition_point(|&value| value <= gap) as f64 / values.len() as f64;
    let gap_tail = (0..=100).map(|step| f64::from(step) / 20.0).map(|gap| (gap, longer(gap))).collect();
    PoissonTest {
        pattern,
        p_value: if has_waves { p_of_gaps.min(p_of_counts) } else { p_of_gaps },
        scv,
        gap_tail,
        resolution,
    }
}

fn open_length(times: &[f64], stretches: &[Range<usize>]) -> f64 {
    stretches.iter().map(|stretch| times[stretch.end - 1] - times[stretch.start]).sum()
}

/// With m arrivals still to come in a run, −m ln(the share of the time left that the next one leaves) is exponential.
fn exponentials(times: &[f64], stretches: &[Range<usize>]) -> Vec<f64> {
    let runs = stretches
        .iter()
        .flat_map(|stretch| stretch.clone().step_by(RUN).map(|first| &times[first..stretch.end.min(first + RUN + 1)]));
    let mut values = Vec::new();
    for run in runs.step_by(times.len().div_ceil(RUN * MAX_RUNS)) {
        let end = run[run.len() - 1];
        for (at, pair) in run[..run.len() - 1].windows(2).enumerate() {
            let share_left = if pair[0] < end { (end - pair[1]) / (end - pair[0]) } else { 1.0 };
            values.push((-((run.len() - 2 - at) as f64) * share_left.ln()).clamp(0.0, 40.0));
        }
    }
    values
}

/// The distance of sorted values from the exponential of mean 1, and the chance of one so great, with Stephens's
/// allowance for a small sample.
fn kolmogorov(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let gap = |(at, value): (usize, &f64)| (-(-value).exp_m1() - (at as f64 + 0.5) / count).abs() + 0.5 / count;
    let distance = values.iter().enumerate().map(gap).fold(0.0, f64::max);
    let x = distance * (count.sqrt() + 0.12 + 0.11 / count.sqrt());
    let term = |k: i32| -2.0 * (-1f64).powi(k) * (-2.0 * (f64::from(k) * x).powi(2)).exp();
    (distance, if x < 0.2 { 1.0 } else { (1..40).map(term).sum::<f64>().clamp(0.0, 1.0) })
}

/// The variance of counts over Poisson's, and the two-sided chance of one so far from 1. It takes second differences
/// of windows that hold `arrivals` each, which a trend does not touch, and their median, which a few jumps do not.
fn dispersion(times: &[f64], stretches: &[Range<usize>], arrivals: f64) -> (f64, f64) {
    let width = arrivals * open_length(times, stretches) / times.len() as f64;
    let mut squares = Vec::new();
    for times in stretches.iter().map(|stretch| &times[stretch.clone()]).filter(|_| width > 0.0) {
        let until = |window: usize| times.partition_point(|&time| time <= times[0] + window as f64 * width) as f64;
        for first in (0..((times[times.len() - 1] - times[0]) / width / 3.0) as usize).map(|triple| 3 * triple) {
            let [a, b, c] = [0, 1, 2].map(|window| until(first + window + 1) - until(first + window));
            squares.extend((a + b + c >= 15.0).then(|| (a - 2.0 * b + c).powi(2) / (2.0 * (a + b + c))));
        }
    }
    if squares.is_empty() {
        return (1.0, 1.0);
    }
    let (count, above) = (squares.len() as f64, squares.iter().filter(|&&square| square > MEDIAN_SQUARE).count());
    let z = ((above as f64 - count / 2.0).abs() - 0.5).max(0.0) / (count / 4.0).sqrt();
    (quantile(&sorted(squares), 0.5) / MEDIAN_SQUARE, 2.0 * normal_tail(z))
}
