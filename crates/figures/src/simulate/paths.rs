//! An ensemble of paths, whose slice at each time is laid over the exact π(t).

use models::queue::Queue;
use models::unit::Unit;
use numerics::birth_death::{Observations, Snapshot};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::queue::{Estimate, evolve};
use solvers::report::{Interval, Method};
use solvers::simulator::Ensemble;

use super::settling::path_axis;
use super::{histogram, share_axis};
use crate::queue::natural_horizon;
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, evenly, format};

const TIMES: usize = 121;
const MAX_DRAWN: u64 = 6;
const MAX_BARS: usize = 41;
/// The share of the paths that may lie outside the frame at any time.
const NEGLECT: f64 = 0.008;
/// No more paths are run than fit in this much work.
const EFFORT: f64 = 2e9;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Paths {
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub start: usize,
    /// `None` picks one.
    pub horizon: Option<f64>,
    pub paths: u64,
    pub seed: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PathBundle {
    pub chart: Chart,
    pub times: Vec<f64>,
    paths: u64,
    /// The first state of the first bar, and the states to a bar.
    first: usize,
    stride: usize,
    /// For each time, the share of the paths in each bar.
    shares: Vec<Vec<Interval>>,
    /// The same from theory, if it has an answer.
    exact: Vec<Vec<f64>>,
}

impl Task for Paths {
    type Output = PathBundle;

    fn run(&self, work: &Work, _draft: &dyn Fn(PathBundle)) -> Result<PathBundle> {
        let times = evenly(0.0, self.horizon.unwrap_or_else(|| natural_horizon(&self.queue, self.start)), TIMES);
        let mut ensemble = Ensemble::new(&self.queue, self.start, &times, self.seed)?;
        let paths = self.paths.min((EFFORT / ensemble.path_cost()) as u64).max(2);
        ensemble.expect(paths, work)?;
        let mut series = Vec::new();
        while ensemble.paths() < paths {
            let drawn = ensemble.paths() < MAX_DRAWN;
            ensemble.advance(if drawn { 1 } else { (paths - ensemble.paths()).min(paths.div_ceil(20)) }, work)?;
            work.progress(ensemble.paths() as f64 / paths as f64);
            if drawn {
                let points = times.iter().zip(ensemble.latest_path()).map(|(&time, &state)| (time, state as f64));
                series.push(Series::new("", Ink::Reference, Mark::Thin, points).named(Naming::None));
            }
        }
        let spans = (0..TIMES).map(|index| ensemble.bulk(index, NEGLECT));
        let (least, greatest) = spans.fold((usize::MAX, 0), |ends, span| (ends.0.min(span.0), ends.1.max(span.1)));
        let y = match self.queue.last_state() {
            Some(last) if last < MAX_BARS => Axis::states("Number in system", 0, last),
            _ => path_axis("Number in system", least, greatest),
        };
        let (first, last) = (y.range().0.ceil() as usize, y.range().1 as usize);
        let stride = (last - first + 1).div_ceil(MAX_BARS);
        let bars = || (first..=last).step_by(stride).map(|from| from..from + stride);

        let (mut exact, mut exact_means) = (Vec::new(), Vec::new());
        evolve(
            &self.queue,
            self.start,
            Observations::new(&times, work, &mut |snapshot: Snapshot| {
                exact.push(bars().map(|states| states.map(|state| snapshot.at(state)).sum()).collect());
                exact_means.push(snapshot.mean);
            }),
        )?;
        let means = Estimate::from((0..TIMES).map(|index| ensemble.mean(index)).collect::<Vec<_>>());
        let name = format!("mean of {} paths", format::whole(paths as usize));
        let points = times.iter().copied().zip(means.values);
        series.push(Series::new(name, Ink::Simulated, Mark::Line, points).plus_minus(&means.half_widths));
        series.push(Series::new("exact mean", Ink::Strong, Mark::Dashed, times.iter().copied().zip(exact_means)));
        let x = Axis::linear(format::in_unit("Time", self.unit), 0.0, times[TIMES - 1]);
        let summary = format!(
            "{} of {} independent paths from state {}, and the mean of them all.",
            paths.min(MAX_DRAWN),
            format::whole(paths as usize),
            self.start
        );
        Ok(PathBundle {
            chart: Chart::new(x, y, series, summary).found_by(Method::Simulated).warned(&ensemble.warnings(&[])),
            shares: (0..TIMES).map(|index| bars().map(|states| ensemble.share(index, states)).collect()).collect(),
            times,
            paths,
            first,
            stride,
            exact,
        })
    }
}

impl PathBundle {
    pub const STEPS: usize = TIMES - 1;

    /// Where the paths stand at the `index`th time.
    pub fn slice(&self, index: usize) -> Chart {
        let (shares, width) = (&self.shares[index], self.stride as f64);
        let middles = || (0..shares.len()).map(|bar| self.first as f64 + bar as f64 * width + (width - 1.0) / 2.0);
        let exact = Series::new(
            "exact π(t)",
            Ink::Backdrop,
            Mark::Bars(width),
            middles().zip(self.exact.get(index).into_iter().flatten().copied()),
        );
        let name = format!("{} paths", format::whole(self.paths as usize));
        let observed = histogram(&name, self.stride, middles(), shares);
        let x = Axis::states("Number in system", self.first, self.first + shares.len() * self.stride - 1);
        let y = share_axis("Share of paths", exact.peak(), &observed);
        let summary = match (self.exact.is_empty(), self.stride) {
            (true, _) => {
                "Where the paths stand at the chosen time. Theory has no exact π(t) for this model.".to_owned()
            }
            (false, 1) => "Where the paths stand at the chosen time, on the exact distribution.".to_owned(),
            (false, stride) => format!(
                "Where the paths stand at the chosen time, on the exact distribution, with {stride} states to a bar."
            ),
        };
        Chart::new(x, y, vec![exact, observed], summary).found_by(Method::Simulated)
    }
}
