//! The simulator against theory.

mod agreement;
mod coverage;
mod limits;
mod paths;
mod round_robin;
mod theory;

pub(super) use agreement::{CLASSES, SHAPES};
use formats::scenario::Scenario;
use models::Model;
use models::queue::Queue;
use numerics::work::Work;

use crate::measure::Measures;
use crate::report::Interval;
use crate::simulator::steady::{RunEstimates, estimate};

/// A queue from the inside of its JSON object.
pub(super) fn queue(keys: &str) -> Queue {
    match Scenario::from_json(&format!("{{{keys}}}")).unwrap_or_else(|error| panic!("{keys}: {error}")).model {
        Model::Queue(queue) => queue,
        other => panic!("{other:?} is not a queue"),
    }
}

fn run(keys: &str, customers: u64) -> RunEstimates {
    estimate(&queue(keys), customers, 1, &Work::full()).unwrap()
}

/// Whether `want` lies within two half-widths, which is over four standard errors.
fn agrees(got: Interval, want: f64) -> bool {
    (got.mean - want).abs() <= 2.0 * got.half_width + 1e-9 * want.abs()
}

/// Also insists on an interval narrow enough to tell right from wrong.
#[track_caller]
fn assert_agrees(got: Interval, want: f64, precision: f64) {
    assert!(agrees(got, want) && got.half_width <= precision * want, "want {want}, got {got:?}");
}

fn listed(measures: &Measures) -> [(&'static str, f64); 10] {
    let &Measures { l, lq, w, wq, var_n, p_block, p_wait, p_abandon, throughput, utilisation } = measures;
    [
        ("L", l),
        ("Lq", lq),
        ("W", w),
        ("Wq", wq),
        ("var_n", var_n),
        ("p_block", p_block),
        ("p_wait", p_wait),
        ("p_abandon", p_abandon),
        ("throughput", throughput),
        ("utilisation", utilisation),
    ]
}

/// The measures in the order of [`listed`].
fn intervals(estimates: &RunEstimates) -> Vec<Interval> {
    let pairs = listed(&estimates.mean).into_iter().zip(listed(&estimates.half_width));
    pairs.map(|(mean, half_width)| Interval { mean: mean.1, half_width: half_width.1 }).collect()
}
