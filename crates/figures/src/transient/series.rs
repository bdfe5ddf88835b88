//! A distribution on 0, 1, 2, … over time, kept small enough to draw, scrub and send between threads.

use numerics::birth_death::{Snapshot, VISIBLE};
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use super::{FRAMES, Rows, TimeGrid, Track};
use crate::{Axis, Chart, Ink, Mark, Naming, Point, Series, format, round_up};

/// The most states that a frame keeps; a wider distribution is sampled.
const STATES_A_FRAME: usize = 120;
const HEAT_ROWS: usize = 60;
/// A distribution over no more states than this has a dot at each.
const MAX_DOTTED: f64 = 60.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TransientSeries {
    pub grid: TimeGrid,
    /// What a state counts, such as "Number in system".
    pub(crate) state_label: String,
    pub(crate) method: Method,
    /// The reasons to distrust what was simulated.
    pub(crate) warnings: Vec<String>,
    /// An estimate of the largest error in a probability, if the solver gave one.
    pub(crate) error: Option<f64>,
    frames: Vec<SampledPmf>,
    pub(crate) curves: Vec<Curve>,
    pub mean: Track,
    /// Means of other scenarios, drawn beside this one's.
    pub(crate) others: Vec<Series>,
    /// Curves of other scenarios, drawn beside this one's.
    pub(crate) other_curves: Vec<Series>,
}

/// The probability of one state over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub state: usize,
    pub track: Track,
}

impl Curve {
    pub(crate) fn name(&self) -> String {
        if self.state < 100 {
            format!("π{}", format::subscript(self.state))
        } else {
            format!("π({})", format::whole(self.state))
        }
    }
}

/// The states that hold visible mass, with their probabilities.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct SampledPmf(Vec<Point>);

impl SampledPmf {
    /// The probability at `state`, read between the kept states.
    fn at(&self, state: f64) -> f64 {
        let next = self.0.partition_point(|point| point.0 < state);
        match (next.checked_sub(1).map(|before| self.0[before]), self.0.get(next)) {
            (_, Some(&(n, p))) if n == state => p,
            (Some((n0, p0)), Some(&(n1, p1))) => p0 + (p1 - p0) * (state - n0) / (n1 - n0),
            _ => 0.0,
        }
    }

    /// The greatest probability from state `low` to `high`.
    fn peak_within(&self, low: f64, high: f64) -> f64 {
        let inside = self.0[self.0.partition_point(|point| point.0 < low)..].iter().take_while(|point| point.0 <= high);
        inside.map(|point| point.1).fold(self.at(low), f64::max)
    }
}

impl TransientSeries {
    /// A blank series from time 0 to `horizon`, with a curve for each of `watched`.
    pub(crate) fn new(horizon: f64, watched: &[usize], time_label: &str, state_label: &str) -> Self {
        let track = Track { values: vec![f64::NAN; FRAMES], ..Track::default() };
        Self {
            grid: TimeGrid::new(Axis::linear(time_label, 0.0, horizon), false),
            state_label: state_label.into(),
            frames: vec![SampledPmf::default(); FRAMES],
            curves: watched.iter().map(|&state| Curve { state, track: track.clone() }).collect(),
            mean: track,
            ..Self::default()
        }
    }

    /// Up to six round-numbered states that spread over `first..=last`.
    pub(crate) fn states_to_watch(first: usize, last: usize) -> Vec<usize> {
        let rough = (last.saturating_sub(first) as f64 / 5.5).max(1.0);
        let stride = if rough < 5.0 { rough.ceil() } else { round_up(rough) } as usize;
        (first.next_multiple_of(stride)..=last.max(first)).step_by(stride).take(6).collect()
    }

    pub(crate) fn record(&mut self, snapshot: &Snapshot) {
        let index = snapshot.index;
        self.mean.values[index] = snapshot.mean;
        for curve in &mut self.curves {
            curve.track.values[index] = snapshot.at(curve.state);
        }
        if let Some((low, high)) = snapshot.visible() {
            let stride = (high - low + 1).div_ceil(STATES_A_FRAME);
            let mut kept = vec![(0.0, 0.0); (high - low).div_ceil(stride) + 1];
            let mut state = low;
            for point in kept.as_mut_slice() {
                *point = (state as f64, snapshot.at(state));
                state = if high - state > stride { state + stride } else { high };
            }
            self.frames[index] = SampledPmf(kept);
        }
    }

    /// The least and greatest state that the distribution visibly reaches.
    fn reach(&self) -> (usize, usize) {
        let states = || {
            self.frames
                .iter()
                .flat_map(|frame| frame.0.first().into_iter().chain(frame.0.last()))
                .map(|point| point.0 as usize)
        };
        (states().min().unwrap_or(0), states().max().unwrap_or(0))
    }

    /// The chart with this series' method and warnings.
    fn qualified(&self, chart: Chart) -> Chart {
        chart.found_by(self.method).warned(&self.warnings)
    }

    pub fn curves_chart(&self) -> Chart {
        let mut series = self.other_curves.clone();
        series.extend(
            self.curves
                .iter()
                .enumerate()
                .flat_map(|(nth, curve)| self.grid.curve(&curve.name(), Ink::Nth(nth), &curve.track, Naming::Quiet)),
        );
        // The first instants are left out of the scale: the starting state's 1 would flatten every other curve.
        let settled =
            self.curves.iter().flat_map(|curve| curve.track.values.iter().skip(FRAMES / 40).chain(&curve.track.limit));
        let peak = settled.copied().fold(0.0, f64::max);
        let states: Vec<String> = self.curves.iter().map(|curve| format::whole(curve.state)).collect();
        let limits = if self.curves.iter().any(|curve| curve.track.limit.is_some()) {
            " Dashed lines mark their limits."
        } else {
            ""
        };
        let error = self
            .error
            .map(|error| format!(" The estimated error is {}.", format::trimmed(error.max(f64::EPSILON), 1)))
            .unwrap_or_default();
        let summary = format!(
            "The probabilities of states {} up to time {}.{limits}{error}",
            states.join(", "),
            format::brief(self.grid.horizon())
        );
        self.qualified(self.grid.chart(Axis::up_to("Probability", (peak * 1.1).min(1.0)), series, summary))
    }

    pub fn mean_chart(&self) -> Chart {
        let series = [self.others.clone(), self.grid.curve("mean", Ink::Theory, &self.mean, Naming::Quiet)].concat();
        let peak = series.iter().map(Series::peak).fold(0.0, f64::max);
        let y = Axis::up_to(format!("Mean {}", self.state_label.to_ascii_lowercase()), peak * 1.05);
        self.qualified(self.grid.chart(y, series, self.mean_in_words()))
    }

    fn mean_in_words(&self) -> String {
        let shown = |value: Option<&f64>| format::brief(value.copied().unwrap_or(f64::NAN));
        let limit =
            self.mean.limit.map_or_else(String::new, |limit| format!(" Its limit is {}.", format::brief(limit)));
        let (first, last) = (shown(self.mean.values.first()), shown(self.mean.values.last()));
        format!("The mean goes from {first} to {last} by time {}.{limit}", format::brief(self.grid.horizon()))
    }

    pub fn heat_chart(&self) -> Chart {
        let (first, last) = self.reach();
        let stride = (last - first + 1).div_ceil(HEAT_ROWS);
        let axis = Axis::states(&self.state_label, first, last);
        let rows = Rows { axis, first, last, stride, centre: (stride - 1) / 2 };
        let mut chart =
            self.grid.heat_map(rows, &|frame, low, high| self.frames[frame].peak_within(low as f64, high as f64));
        chart.series.clone_from(&self.others);
        chart.series.push(self.grid.line("mean", Ink::Strong, Mark::Line, &self.mean.values).named(Naming::Direct));
        chart.summary += &format!(" {}", self.mean_in_words());
        self.qualified(chart)
    }

    fn instant(&self, index: usize, ink: Ink, mark: Mark) -> Series {
        Series::new(format!("at {}", self.grid.moment(index)), ink, mark, self.frames[index].0.iter().copied())
    }

    /// Lays the distribution at `share` of the horizon over a chart of the stationary one.
    pub fn overlay(&self, share: f64, stationary: &Chart) -> Chart {
        let index = self.grid.index_at(share);
        let mut chart = stationary.clone().found_by(self.method);
        let (low, high) = chart.x.range();
        let (first, last) = self.reach();
        // The axis takes in every frame, so it holds still while they play.
        if (first as f64) < low || self.mean.values.iter().any(|&mean| mean > high) {
            chart.x = Axis::states(&chart.x.label, first.min(low.ceil() as usize), last.max(high as usize));
        }
        let (low, high) = chart.x.range();
        if high - low <= MAX_DOTTED {
            chart.series.push(self.instant(index, Ink::Strong, Mark::Thin).named(Naming::None));
        }
        let narrow = high - low <= MAX_DOTTED || self.frames[index].0.len() == 1;
        chart.series.push(self.instant(index, Ink::Strong, if narrow { Mark::Dots } else { Mark::Line }));
        chart
    }

    /// The distribution at `share` of the horizon alone, for a process with no steady state.
    pub fn instant_chart(&self, share: f64, log: bool) -> Chart {
        let index = self.grid.index_at(share);
        let (first, last) = self.reach();
        let spacing = self.frames[index].0.windows(2).next().map_or(1.0, |pair| pair[1].0 - pair[0].0);
        let bars = self.instant(index, Ink::Theory, Mark::Bars(spacing));
        let y = if log {
            Axis::log("Probability", bars.peak() * VISIBLE * 10.0, bars.peak())
        } else {
            Axis::up_to("Probability", bars.peak())
        };
        let summary = format!(
            "The distribution at time {}. There is no steady state to compare it with.",
            format::brief(self.grid.times[index])
        );
        self.qualified(Chart::new(Axis::states(&self.state_label, first, last), y, vec![bars], summary))
    }
}
