//! The values at which a named parameter's sweep solves its model, and the results.

use models::Model;
use numerics::error::Result;
use numerics::work::Work;
use solvers::report::Method;

use super::ParamSweep;
use crate::chain::leading_states;
use crate::sweep::or_gap;
use crate::{format, round_up};

/// A curve stops gaining points after this much work, if that is also twice what its even steps took.
const ENOUGH_WORK: f64 = 1e8;

impl ParamSweep {
    /// Solves the model at `count` even steps, and then where the curves bend, up to `most` points.
    pub(super) fn sample(&self, (count, most): (usize, usize), solve: Solve, work: &Work) -> Result<Samples> {
        let mut samples = Samples::default();
        let add = |samples: &mut Samples, place: usize, x: f64| -> Result<()> {
            let x = format::rounded(x, 12);
            let solved = self.scenario_at(x, work).and_then(|scenario| solve(scenario.model));
            let (row, method) = or_gap(solved, (Vec::new(), Method::Exact))?;
            samples.xs.insert(place, x);
            samples.rows.insert(place, row);
            samples.method = samples.method.max(method);
            work.progress(samples.xs.len() as f64 / (samples.xs.len() + count / 2) as f64);
            Ok(())
        };
        for (place, x) in self.range.points(count).into_iter().enumerate() {
            add(&mut samples, place, x)?;
        }
        samples.columns = leading_states(&samples.rows, samples.rows.iter().map(Vec::len).max().unwrap_or(0));
        samples.top = top_of(samples.curves().concat());
        let enough = ENOUGH_WORK.max(2.0 * work.spent());
        while work.spent() < enough {
            let room = most.saturating_sub(samples.xs.len());
            let more = self.range.bends(&samples.xs, &samples.curves(), samples.top, room);
            if more.is_empty() {
                break;
            }
            more.into_iter().try_for_each(|(place, x)| add(&mut samples, place, x))?;
        }
        Ok(samples)
    }
}

/// Gives a model's results, and how they were found.
pub(super) type Solve<'a> = &'a dyn Fn(Model) -> Result<(Vec<f64>, Method)>;

#[derive(Default)]
pub(super) struct Samples {
    pub xs: Vec<f64>,
    /// The results at each x; none where the model is not valid.
    pub rows: Vec<Vec<f64>>,
    /// Those that are drawn.
    pub columns: Vec<usize>,
    pub top: f64,
    pub method: Method,
}

impl Samples {
    pub fn curves(&self) -> Vec<Vec<f64>> {
        let curve = |&column: &usize| self.rows.iter().map(|row| *row.get(column).unwrap_or(&f64::NAN)).collect();
        self.columns.iter().map(curve).collect()
    }

    /// Whether every result is zero, infinite or undefined, but for one at an end of the range.
    pub fn is_blank(&self) -> bool {
        self.rows.iter().flatten().filter(|value| value.is_normal()).count() < 2
    }
}

/// A curve that shoots up at one end must not flatten all the rest, so the axis stops at twice its 85th percentile.
fn top_of(mut values: Vec<f64>) -> f64 {
    values.retain(|value| value.is_finite());
    values.sort_unstable_by(f64::total_cmp);
    let peak = values.last().copied().unwrap_or(0.0);
    round_up(if peak <= 1.0 { peak } else { peak.min(2.0 * values[values.len() * 17 / 20].max(0.5)) })
}
