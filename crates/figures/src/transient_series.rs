//! A distribution on 0, 1, 2, … over time, kept small enough to draw, scrub and send between threads.

use numerics::birth_death::{Snapshot, VISIBLE};
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use crate::{Axis, Chart, Heat, Ink, Mark, Naming, Point, Series, evenly, format};

/// The number of times in a film, zero and the horizon included.
pub const FRAMES: usize = 161;
/// The most states that a frame keeps; a wider distribution is sampled.
const STATES_A_FRAME: usize = 120;
const HEAT_ROWS: usize = 60;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TransientSeries {
    pub times: Vec<f64>,
    pub time_label: String,
    /// What a state counts, such as "Number in system".
    pub state_label: String,
    pub method: Method,
    /// The reasons to distrust what was simulated.
    pub warnings: Vec<String>,
    /// An estimate of the largest error in a probability, if the solver gave one.
    pub error: Option<f64>,
    frames: Vec<Frame>,
    pub curves: Vec<Curve>,
    pub mean: Track,
    /// Means of other scenarios, drawn beside this one's.
    pub others: Vec<Series>,
    /// Curves of other scenarios, drawn beside this one's.
    pub other_curves: Vec<Series>,
}

/// One quantity at each of the film's times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Track {
    pub values: Vec<f64>,
    /// Empty unless simulated.
    pub half_widths: Vec<f64>,
    pub limit: Option<f64>,
}

/// The probability of one state over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub state: usize,
    pub track: Track,
}

impl Curve {
    pub fn name(&self) -> String {
        if self.state < 100 {
            format!("π{}", format::subscript(self.state))
        } else {
            format!("π({})", format::whole(self.state))
        }
    }
}

/// The states that hold visible mass, with their probabilities.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Frame(Vec<Point>);

impl Frame {
    /// The probability at `state`, read between the kept states.
    fn at(&self, state: f64) -> f64 {
        let next = self.0.partition_point(|point| point.0 < state);
        match (next.checked_sub(1).map(|before| self.0[before]), self.0.get(next)) {
            (_, Some(&(n, p))) if n == state => p,
            (Some((n0, p0)), Some(&(n1, p1))) => p0 + (p1 - p0) * (state - n0) / (n1 - n0),
            _ => 0.0,
        }
    }

    /// The greatest probability from state `low` to `high`, so that a narrow peak is not lost in a wide cell.
    fn peak_within(&self, low: f64, high: f64) -> f64 {
        let inside = self.0[self.0.partition_point(|point| point.0 < low)..].iter().take_while(|point| point.0 <= high);
        inside.map(|point| point.1).fold(self.at(low), f64::max)
    }
}

impl TransientSeries {
    /// A blank film from time 0 to `horizon`, with a curve for each of `watched`.
    pub fn new(horizon: f64, watched: &[usize], time_label: &str, state_label: &str) -> Self {
        let track = Track { values: vec![f64::NAN; FRAMES], ..Track::default() };
        Self {
            times: evenly(0.0, horizon, FRAMES),
            time_label: time_label.into(),
            state_label: state_label.into(),
            frames: vec![Frame::default(); FRAMES],
            curves: watched.iter().map(|&state| Curve { state, track: track.clone() }).collect(),
            mean: track,
            ..Self::default()
        }
    }

    /// Up to six round-numbered states that spread over `first..=last`.
    pub(crate) fn states_to_watch(first: usize, last: usize) -> Vec<usize> {
        let rough = (last.saturating_sub(first) as f64 / 5.5).max(1.0);
        let stride = if rough < 5.0 { rough.ceil() } else { super::round_up(rough) } as usize;
        (first.next_multiple_of(stride)..=last.max(first)).step_by(stride).take(6).collect()
    }

    pub fn record(&mut self, snapshot: &Snapshot) {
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
            self.frames[index] = Frame(kept);
        }
    }

    pub fn horizon(&self) -> f64 {
        self.times.last().copied().unwrap_or(1.0)
    }

    /// The frame nearest to `share` of the horizon.
    pub fn index_at(&self, share: f64) -> usize {
        (share.clamp(0.0, 1.0) * (FRAMES - 1) as f64).round() as usize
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

    fn time_axis(&self) -> Axis {
        Axis::linear(&self.time_label, 0.0, self.horizon())
    }

    fn series(&self, name: &str, ink: Ink, track: &Track) -> Vec<Series> {
        let limit = track.limit.filter(|limit| limit.is_finite()).map(|limit| {
            Series::new(format!("limit of {name}"), ink, Mark::Dashed, [(0.0, limit), (self.horizon(), limit)])
                .named(Naming::Quiet)
        });
        let curve = Series::new(name, ink, Mark::Line, self.times.iter().copied().zip(track.values.iter().copied()));
        limit.into_iter().chain([curve.plus_minus(&track.half_widths).named(Naming::Direct)]).collect()
    }

    pub fn curves_chart(&self) -> Chart {
        let mut series = self.other_curves.clone();
        series.extend(
            self.curves
                .iter()
                .enumerate()
                .flat_map(|(nth, curve)| self.series(&curve.name(), Ink::Nth(nth), &curve.track)),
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
            format::brief(self.horizon())
        );
        Chart::new(self.time_axis(), Axis::up_to("Probability", (peak * 1.1).min(1.0)), series, summary)
            .found_by(self.method)
            .warned(&self.warnings)
    }

    pub fn mean_chart(&self) -> Chart {
        let series = [self.others.clone(), self.series("mean", Ink::Theory, &self.mean)].concat();
        let peak = series.iter().map(Series::peak).fold(0.0, f64::max);
        let y = Axis::up_to(format!("Mean {}", self.state_label.to_ascii_lowercase()), peak * 1.05);
        Chart::new(self.time_axis(), y, series, self.mean_in_words()).found_by(self.method).warned(&self.warnings)
    }

    fn mean_in_words(&self) -> String {
        let shown = |value: Option<&f64>| format::brief(value.copied().unwrap_or(f64::NAN));
        let limit =
            self.mean.limit.map_or_else(String::new, |limit| format!(" Its limit is {}.", format::brief(limit)));
        let (first, last) = (shown(self.mean.values.first()), shown(self.mean.values.last()));
        format!("The mean goes from {first} to {last} by time {}.{limit}", format::brief(self.horizon()))
    }

    pub fn heat_chart(&self) -> Chart {
        let (first, last) = self.reach();
        let stride = (last - first + 1).div_ceil(HEAT_ROWS);
        let lows: Vec<f64> = (first..=last).step_by(stride).map(|low| low as f64).collect();
        let span = (stride - 1) as f64;
        let values: Vec<f64> = lows
            .iter()
            .flat_map(|&low| self.frames.iter().step_by(2).map(move |frame| frame.peak_within(low, low + span)))
            .collect();
        let late = self.frames.iter().skip(FRAMES / 10).flat_map(|frame| &frame.0);
        let heat = Heat {
            name: if stride == 1 { "Probability" } else { "Greatest probability nearby" }.into(),
            xs: self.times.iter().step_by(2).copied().collect(),
            ys: lows.iter().map(|low| low + (span / 2.0).floor()).collect(),
            values,
            top: late.map(|point| point.1).fold(0.0, f64::max),
        };
        let mean =
            self.series("mean", Ink::Strong, &Track { limit: None, half_widths: Vec::new(), ..self.mean.clone() });
        let summary = format!("The probability of every state over time. {}", self.mean_in_words());
        let chart = Chart::new(
            self.time_axis(),
            Axis::states(&self.state_label, first, last),
            [self.others.clone(), mean].concat(),
            summary,
        );
        Chart { heat: Some(heat), ..chart }.found_by(self.method).warned(&self.warnings)
    }

    fn instant(&self, index: usize, ink: Ink, mark: Mark) -> Series {
        Series::new(
            format!("at t = {}", format::brief(self.times[index])),
            ink,
            mark,
            self.frames[index].0.iter().copied(),
        )
    }

    /// Lays the distribution at frame `index` over a chart of the stationary one.
    pub fn overlay(&self, index: usize, stationary: &Chart) -> Chart {
        let mut chart = stationary.clone().found_by(self.method);
        let (low, high) = chart.x.range();
        let (first, last) = self.reach();
        // The frame takes in the whole journey, so it holds still while the film plays.
        if (first as f64) < low || self.mean.values.iter().any(|&mean| mean > high) {
            chart.x = Axis::states(&chart.x.label, first.min(low.ceil() as usize), last.max(high as usize));
        }
        let (low, high) = chart.x.range();
        if high - low <= 60.0 {
            chart.series.push(self.instant(index, Ink::Strong, Mark::Thin).named(Naming::None));
        }
        let narrow = high - low <= 60.0 || self.frames[index].0.len() == 1;
        chart.series.push(self.instant(index, Ink::Strong, if narrow { Mark::Dots } else { Mark::Line }));
        chart
    }

    /// The distribution at frame `index` alone, for a process with no steady state.
    pub fn instant_chart(&self, index: usize, log: bool) -> Chart {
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
            format::brief(self.times[index])
        );
        Chart::new(Axis::states(&self.state_label, first, last), y, vec![bars], summary)
            .found_by(self.method)
            .warned(&self.warnings)
    }
}
