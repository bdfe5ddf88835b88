//! How a long-run distribution on 0, 1, 2, … is framed, whatever the model.

use crate::{Axis, format, tick_step};

/// A wider distribution is sampled.
pub(crate) const MAX_BARS: usize = 200;
/// A model with no more states than this is shown whole.
const SHOWN_WHOLE: usize = 30;
/// A log scale reaches no lower than this share of the tallest bar.
const LOG_DEPTH: f64 = 1e-12;

/// The mass that may be left outside the chart.
pub(crate) fn neglected(log: bool) -> f64 {
    if log { 1e-7 } else { 2e-3 }
}

/// Round-numbered ends around the states that hold the mass, so that the axis seldom moves.
pub(crate) fn round_ends((low, high): (usize, usize), last_state: Option<usize>) -> (usize, usize) {
    let last_state = last_state.unwrap_or(usize::MAX);
    if last_state <= SHOWN_WHOLE {
        return (0, last_state);
    }
    let step = tick_step(((high - low) as f64 / 4.0).max(5.0)) as usize;
    let first = if low < high / 3 { 0 } else { low / step * step };
    (first, high.max(1).div_ceil(step).saturating_mul(step).min(last_state))
}

/// An axis that holds `peak` and, on a log scale, the least of `shares`.
pub(crate) fn share_axis(shares: &[f64], peak: f64, log: bool) -> Axis {
    if log {
        let least = shares.iter().copied().filter(|&share| share > 0.0).fold(peak, f64::min);
        Axis::log("Share of time", (least * 0.9).max(peak * LOG_DEPTH), peak)
    } else {
        Axis::up_to("Share of time", (peak * 1.02).min(1.0))
    }
}

/// A sentence to end a summary with, if only some states have a bar.
pub(crate) fn sampling_note(stride: usize) -> String {
    if stride > 1 { format!(" One state in {} is drawn.", format::whole(stride)) } else { String::new() }
}
