//! Service times: their mean, the shapes that fit them, and the one that the model takes.

use models::distribution::Shape;
use models::message::grouped;

use super::interval::{Moments, quantile, sorted};
use super::shapes::{Likeliest, SCVS, fit_all};
use super::{Estimate, Family, Service, ShapeFit, coarse, rounding};

const LEVELS: usize = 200;
/// With fewer times the model stays exponential.
const LEAST_FOR_A_SHAPE: usize = 10;
/// Half of χ²'s 99% point: what one more parameter gains in log-likelihood by chance.
const CHANCE_GAIN: f64 = 3.32;
/// A time below this share of the mean is very short.
const SHORT: f64 = 0.05;
/// A time this many times the longest hundredth's shortest is far beyond the rest.
const FAR: f64 = 10.0;
/// Rounding bends the ranking once its step is this share of the mean, or a sixth of that if it has made zeros.
const COARSE: f64 = 0.12;

const KEPT: &str = "No other shape fits clearly better than the exponential, so the model takes that.";
const NONE_FITS: &str = "None of the shapes fits well. The model takes a gamma with the sample’s own mean and spread, \
                         which is what waits depend on most.";

/// `None` unless a time is above zero.
pub(super) fn fit(times: Vec<f64>, notes: &mut Vec<String>) -> Option<Service> {
    let moments = Moments::of(times.iter().copied());
    let (mean, scv, mut times) = (moments.mean(), moments.scv(), sorted(times));
    if !mean.is_normal() {
        return None;
    }
    let resolution = rounding::resolution(&times);
    let level_count = times.len().min(LEVELS);
    let levels: Vec<f64> = (0..level_count).map(|at| (at as f64 + 0.5) / level_count as f64).collect();
    let quantiles: Vec<f64> = levels.iter().map(|&level| quantile(&times, level)).collect();
    let (bar_width, density) = histogram(&times, resolution, mean);
    let ranks: Vec<Rank> = quantiles.iter().map(|&time| Rank::of(time, &times)).collect();

    let zeros = times.partition_point(|&time| time <= 0.0);
    let is_coarse =
        times.len() >= LEAST_FOR_A_SHAPE && resolution > mean * if zeros > 0 { COARSE / 6.0 } else { COARSE };
    let unrounded = is_coarse.then(|| choose_unrounded(&times, mean, scv, resolution));
    let outliers = outliers(&times, mean);
    if zeros > 0 {
        let half = times[zeros] / 2.0;
        times[..zeros].fill(half);
        notes.push(format!(
            "{} of the service times are zero. They count in the mean, and the shapes take them as half the shortest \
             other time.",
            grouped(zeros as u64)
        ));
    }
    let describe = |fit: Likeliest| {
        // A bar of rounded times holds those from half a step before it.
        let edge = |bar: usize| fit.shape.tail((bar as f64 * bar_width - resolution / 2.0) / fit.mean);
        ShapeFit {
            distance: distance(&fit, &ranks, resolution),
            quantiles: levels.iter().map(|level| fit.mean * fit.shape.exceeded_with(1.0 - level)).collect(),
            density: (0..density.len()).map(|bar| (edge(bar) - edge(bar + 1)).max(0.0) / bar_width).collect(),
            family: fit.family,
            shape: fit.shape,
            mean: fit.mean,
            scv: fit.scv,
            log_likelihood: fit.log_likelihood,
        }
    };
    let fits: Vec<ShapeFit> =
        if scv > SCVS.0 { fit_all(&times).into_iter().map(describe).collect() } else { Vec::new() };
    let (shape, reason) = unrounded.unwrap_or_else(|| choose(&fits, times.len(), scv));
    notes.extend(
        fits.first()
            .filter(|_| !shape.is_exponential() && !is_coarse)
            .and_then(|best| sway_of_short(&times, mean, best)),
    );
    let mean = Estimate::mean(&moments);
    Some(Service { count: times.len(), mean, scv, outliers, fits, shape, reason, bar_width, density, quantiles })
}

/// Each bar is a whole number of steps wide, or rounding would make a comb of them.
fn histogram(times: &[f64], resolution: f64, mean: f64) -> (f64, Vec<f64>) {
    let top = quantile(times, 0.99).max(mean);
    let width = top / (1.5 * (times.len() as f64).sqrt()).clamp(5.0, 40.0);
    let width = if resolution > 0.0 { (width / resolution).ceil() * resolution } else { width };
    let below = |bar: usize| times.partition_point(|&time| time < (bar as f64 - 1e-9) * width) as f64;
    let bars = 0..=(top / width) as usize;
    (width, bars.map(|bar| (below(bar + 1) - below(bar)) / times.len() as f64 / width).collect())
}

/// A time, with the shares of the sample that are below it, and up to it.
struct Rank {
    time: f64,
    below: f64,
    up_to: f64,
}

impl Rank {
    fn of(time: f64, sorted: &[f64]) -> Self {
        let share = |count: usize| count as f64 / sorted.len() as f64;
        let below = share(sorted.partition_point(|&other| other < time));
        Self { time, below, up_to: share(sorted.partition_point(|&other| other <= time)) }
    }
}

/// Kolmogorov's distance, where a recorded time may be a step away from the true one.
fn distance(fit: &Likeliest, ranks: &[Rank], resolution: f64) -> f64 {
    let gap = |rank: &Rank| {
        let [before, at, after] =
            [-1.0, 0.0, 1.0].map(|steps| 1.0 - fit.shape.tail((rank.time + steps * resolution) / fit.mean));
        (at - rank.up_to).max(rank.up_to - after).max(rank.below - at).max(before - rank.below)
    };
    ranks.iter().map(gap).fold(0.0, f64::max)
}

fn choose(fits: &[ShapeFit], count: usize, scv: f64) -> (Shape, String) {
    let exponential = fits.iter().find(|fit| fit.family == Family::Exponential);
    let (shape, reason) = match fits.first().zip(exponential) {
        _ if count < LEAST_FOR_A_SHAPE => (
            Shape::Exponential,
            "There are too few service times to tell their shape, so the model takes the exponential.",
        ),
        None => (Shape::Deterministic, "The service times are all alike, so the model takes them as fixed."),
        Some((best, exponential)) => {
            let is_beyond_chance = best.distance > 1.1 / (count as f64).sqrt();
            let misses_spread = (best.scv.value / scv).ln().abs() > 0.25;
            if best.log_likelihood - exponential.log_likelihood < CHANCE_GAIN && !(is_beyond_chance && misses_spread)
                || (scv - 1.0).abs() < 0.05 && exponential.distance < 0.02
            {
                (Shape::Exponential, KEPT)
            } else if is_beyond_chance && (best.distance > 0.05 || misses_spread) || best.scv.value > SCVS.1 {
                (Shape::gamma(scv.clamp(SCVS.0, SCVS.1)), NONE_FITS)
            } else {
                let name = best.family.name();
                return (best.shape.clone(), format!("The {name} fits best, so the model takes it."));
            }
        }
    };
    (shape, reason.into())
}

fn choose_unrounded(times: &[f64], mean: f64, scv: f64, resolution: f64) -> (Shape, String) {
    let [exponential, others @ ..] = coarse::fit_all(times, mean, resolution);
    let (family, shape, likelihood) =
        others.into_iter().fold(exponential.clone(), |a, b| if b.2 > a.2 { b } else { a });
    // Rounding both ends of a time adds a sixth of the step's square to its variance.
    let own = scv - (resolution / mean).powi(2) / 6.0;
    let (shape, reason) = match shape.scv() {
        _ if likelihood - exponential.2 < CHANCE_GAIN => (Shape::Exponential, KEPT.into()),
        fitted if own > scv / 2.0 && (fitted / own).ln().abs() > 0.4 => {
            (Shape::gamma(own.min(SCVS.1)), NONE_FITS.into())
        }
        _ => (shape, format!("The {} then fits best, so the model takes it.", family.name())),
    };
    (
        shape,
        format!(
            "The times are rounded coarsely, which bends the ranking, so the model’s shape allows for it. {reason}"
        ),
    )
}

fn outliers(times: &[f64], mean: f64) -> usize {
    let rest = times.len().saturating_sub(times.len().div_ceil(100) + 1);
    let far = &times[times.partition_point(|&time| time <= FAR * times[rest])..];
    let spread = |times: &[f64]| times.iter().map(|time| (time / mean - 1.0).powi(2)).sum::<f64>();
    if times.len() >= LEAST_FOR_A_SHAPE && times[rest] > 0.0 && spread(far) > spread(times) / 2.0 {
        far.len()
    } else {
        0
    }
}

/// A note, if the ranking hangs on a few very short times, such as wrong numbers and lines that dropped.
fn sway_of_short(times: &[f64], mean: f64, best: &ShapeFit) -> Option<String> {
    let short = times.partition_point(|&time| time < SHORT * mean);
    let rest: Vec<f64> = times[short..].iter().copied().step_by(times.len().div_ceil(5000)).collect();
    if short == 0 || short > times.len() / 10 || rest.first() == rest.last() {
        return None;
    }
    let other = fit_all(&rest).into_iter().next().filter(|other| other.family != best.family)?;
    let ranks: Vec<Rank> =
        rest.iter().step_by(rest.len().div_ceil(LEVELS)).map(|&time| Rank::of(time, &rest)).collect();
    (distance(&other, &ranks, rounding::resolution(&rest)) < best.distance).then(|| {
        format!(
            "The ranking of shapes hangs on the very short service times: {} under a twentieth of the mean. Without \
             those the {} fits best.",
            grouped(short as u64),
            other.family.name()
        )
    })
}
