//! How long people will wait. One who was served shows only that their patience was longer than their wait.

use models::log::{Customer, Outcome};

use super::interval::{Moments, Z, sorted};
use super::waits::if_admitted;
use super::{Estimate, Patience};

const MAX_STEPS: usize = 200;
/// The curve's end, where fewer than this are still waiting, is too rough to judge by.
const LEAST_AT_RISK: usize = 10;
/// How far outside the curve's band the exponential may stray.
const MATERIAL: f64 = 0.03;

/// `None` unless someone gave up, and someone waited.
pub(super) fn fit(log: &[Customer]) -> Option<Patience> {
    let waits = |gave_up: bool| {
        let those = log.iter().filter(|one| (one.outcome == Outcome::GaveUp) == gave_up).map(if_admitted);
        // One who is served at once is never at risk.
        sorted(those.filter(|&wait| wait > 0.0 || (gave_up && wait == 0.0)).collect())
    };
    let ended = Some(waits(true)).filter(|ended| !ended.is_empty())?;
    let cut_short = waits(false);
    let waited = Some(ended.iter().chain(&cut_short).sum::<f64>()).filter(|time| time.is_normal())?;
    let mean = Estimate::rate(ended.len() as f64, waited, 1.0).inverse();

    let (mut survival, mut greenwood, mut gone) = (1.0, 0.0, 0);
    let mut curve = vec![(0.0, Estimate { value: 1.0, low: 1.0, high: 1.0 })];
    let (mut median, mut is_exponential) = (f64::NAN, true);
    for alike in ended.chunk_by(|a, b| a == b) {
        let time = alike[0];
        let at_risk = ended.len() - gone + cut_short.len() - cut_short.partition_point(|&wait| wait < time);
        let (leaving, waiting, before) = (alike.len() as f64, at_risk as f64, survival);
        survival *= 1.0 - leaving / waiting;
        greenwood += leaving / (waiting * (waiting - leaving));
        gone += alike.len();
        if median.is_nan() && survival <= 0.5 + 1e-12 {
            median = time;
        }
        // Steps are kept evenly by count and by height, so that the tail has its share.
        let level = |gone: usize, survival: f64| {
            ((gone as f64 / ended.len() as f64 + 1.0 - survival) * (MAX_STEPS / 2 - 1) as f64) as usize
        };
        if gone == ended.len() || level(gone, survival) > level(gone - alike.len(), before) {
            let point = with_band(survival, greenwood);
            // Between two rounded times the true curve lies somewhere between two steps.
            let (least, most) = (point.low - MATERIAL, point.high + (before - survival) + MATERIAL);
            is_exponential &= at_risk < LEAST_AT_RISK || (least..=most).contains(&(-time / mean.value).exp());
            curve.push((time, point));
        }
    }
    Some(Patience {
        gave_up: ended.len(),
        mean: if mean.high.is_finite() { mean } else { Estimate::alone(mean.value) },
        mean_wait_of_those_who_gave_up: Moments::of(ended.iter().copied()).mean(),
        survival: curve,
        median,
        is_exponential,
    })
}

/// Greenwood's variance of ln S, carried to ln(−ln S) so that the band stays between 0 and 1.
fn with_band(value: f64, greenwood: f64) -> Estimate {
    if value <= 0.0 {
        return Estimate { value: 0.0, low: 0.0, high: 0.0 };
    }
    let power = (Z * greenwood.sqrt() / -value.ln()).exp();
    Estimate { value, low: value.powf(power), high: value.powf(1.0 / power) }
}
