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
use super::{coloured, histogram, share_axis};
use crate::queue::{ink_of_state, natural_horizon};
use crate::task::Task;
use crate::transient::{Focus, TimeGrid};
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format};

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
    /// A time whose slice is wanted exactly.
    pub time: Option<f64>,
    pub paths: u64,
    pub seed: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PathBundle {
    pub chart: Chart,
    pub grid: TimeGrid,
    /// The grid's, and the chosen one.
    times: Vec<f64>,
    /// The colour of each bar.
    inks: Vec<Ink>,
    /// For each time, the share of the paths below the first bar, and the same from theory.
    below: Vec<[f64; 2]>,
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
        let horizon = self.horizon.unwrap_or_else(|| natural_horizon(&self.queue, self.start));
        let horizon = Focus { time: self.time, ..Focus::default() }.within(horizon);
        let x = Axis::linear(format::in_unit("Time", self.unit), 0.0, horizon);
        let grid = TimeGrid::new(x.clone(), false);
        let times = grid.times_with(self.time).0;
        let count = times.len();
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
        let spans = (0..count).map(|index| ensemble.bulk(index, NEGLECT));
        let (least, greatest) = spans.fold((usize::MAX, 0), |ends, span| (ends.0.min(span.0), ends.1.max(span.1)));
        let y = match self.queue.last_state() {
            Some(last) if last < MAX_BARS => Axis::states("Number in system", 0, last),
            _ => path_axis("Number in system", least, greatest),
        };
        let (first, last) = (y.range().0.ceil() as usize, y.range().1 as usize);
        let stride = (last - first + 1).div_ceil(MAX_BARS);
        let bars = || (first..=last).step_by(stride).map(|from| from..from + stride);

        let (mut exact, mut exact_means) = (Vec::new(), Vec::new());
        let mut below: Vec<_> = (0..count).map(|index| [ensemble.share(index, 0..first).mean, 0.0]).collect();
        evolve(
            &self.queue,
            self.start,
            Observations::new(&times, work, &mut |snapshot: Snapshot| {
                exact.push(bars().map(|states| states.map(|state| snapshot.at(state)).sum()).collect());
                below[snapshot.index][1] = (snapshot.first..first).fold(0.0, |sum, state| sum + snapshot.at(state));
                exact_means.push(snapshot.mean);
            }),
        )?;
        let means = Estimate::from((0..count).map(|index| ensemble.mean(index)).collect::<Vec<_>>());
        let name = format!("mean of {} paths", format::whole(paths as usize));
        let points = times.iter().copied().zip(means.values);
        series.push(Series::new(name, Ink::Simulated, Mark::Line, points).plus_minus(&means.half_widths));
        series.push(Series::new("exact mean", Ink::Strong, Mark::Dashed, times.iter().copied().zip(exact_means)));
        let summary = format!(
            "{} of {} independent paths from state {}, and the mean of them all.",
            paths.min(MAX_DRAWN),
            format::whole(paths as usize),
            self.start
        );
        Ok(PathBundle {
            chart: Chart::new(x, y, series, summary).found_by(Method::Simulated).warned(&ensemble.warnings(&[])),
            shares: (0..count).map(|index| bars().map(|states| ensemble.share(index, states)).collect()).collect(),
            inks: bars().map(|states| ink_of_state(&self.queue, states.start)).collect(),
            grid,
            times,
            below,
            paths,
            first,
            stride,
            exact,
        })
    }
}

impl PathBundle {
    /// Where the paths stand at `time`, which is one of the grid's or the chosen one.
    pub fn slice(&self, time: f64) -> Chart {
        let index = self.times.partition_point(|&known| known < time).min(self.times.len() - 1);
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
        let summed = |series: Series, below: f64| {
            let shares = [below].into_iter().chain(series.points.iter().map(|point| point.1));
            let sums = crate::cumulative::running(shares).split_off(1);
            series.summed(sums)
        };
        let observed = coloured(observed, &|state| self.inks[(state - self.first) / self.stride]);
        let (observed, exact) = (summed(observed, self.below[index][0]), summed(exact, self.below[index][1]));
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
