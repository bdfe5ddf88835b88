//! Figures of simulated runs: those that are watched as they happen, and experiments that run in the background.

mod animation;
mod arrival_patterns;
mod by_hand;
mod disciplines;
mod floor_plan;
mod jump_path;
mod little;
mod paths;
mod playback;
mod settling;
mod station;
#[cfg(test)]
mod tests;

pub use animation::Motion;
pub use arrival_patterns::{ComparePatterns, Patterns};
pub use by_hand::{HandRun, Sent};
pub use disciplines::{CompareDisciplines, DisciplineResults};
pub use jump_path::{JumpAnimation, Limits, Token};
pub use paths::{PathBundle, Paths};
pub use playback::{Playback, QueueAnimation, Scene};
pub use settling::with_interval;
use solvers::report::Interval;
pub use station::{Align, Piece};

use crate::{Axis, Ink, Mark, Series};

/// An observed histogram, with intervals on its bars but for the empty ones and those still unknown.
fn histogram(name: &str, stride: usize, places: impl Iterator<Item = f64>, shares: &[Interval]) -> Series {
    let mark = observed_mark(shares.len(), stride);
    let series = Series::new(name, Ink::Simulated, mark, places.zip(shares.iter().map(|share| share.mean)));
    let is_drawn = |share: &Interval| share.mean > 0.0 && share.half_width.is_finite();
    let half_widths: Vec<f64> =
        shares.iter().map(|share| if is_drawn(share) { share.half_width } else { f64::NAN }).collect();
    // A band around a ragged line would hide the exact bars.
    if mark == Mark::Thin { series } else { series.plus_minus(&half_widths) }
}

/// Observed bars in their states' colours. A line, which stands in for many bars, keeps its own.
fn coloured(observed: Series, ink: &dyn Fn(usize) -> Ink) -> Series {
    if observed.mark == Mark::Thin { observed } else { observed.by_state(ink) }
}

/// The axis of a histogram. It leaves room above the limit's `peak`, so that it holds still once the shares are near.
fn share_axis(label: &str, peak: f64, observed: &Series) -> Axis {
    Axis::up_to(label, (1.3 * peak).max(observed.peak()).min(1.0))
}

/// How an observed histogram of `count` bars, `stride` apart, is drawn so that the exact bars show behind it.
fn observed_mark(count: usize, stride: usize) -> Mark {
    // More bars than this, at half their width, are too thin to read.
    if count <= 42 { Mark::Bars(0.5 * stride as f64) } else { Mark::Thin }
}
