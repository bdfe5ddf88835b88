//! The times at which a distribution is shown, and the charts over them.

use serde::{Deserialize, Serialize};

use crate::{Axis, Chart, Heat, Ink, Mark, Naming, Series, evenly, format, tick_step};

/// The most times in a grid, both ends included: one for every few pixels of a plot.
pub const FRAMES: usize = 201;
/// The steps in a grid whose horizon no round step divides.
const USUAL_STEPS: f64 = 160.0;
/// A grid of no more whole steps than this has a dot at each.
const MAX_DOTTED: usize = 41;

/// Times that are evenly spaced along an axis.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TimeGrid {
    axis: Axis,
    pub times: Vec<f64>,
    is_discrete: bool,
}

/// One quantity at each of a grid's times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Track {
    pub(crate) values: Vec<f64>,
    /// Empty unless simulated.
    pub(crate) half_widths: Vec<f64>,
    pub limit: Option<f64>,
}

/// The states up the side of a heat map, `stride` to a row.
pub(crate) struct Rows {
    pub axis: Axis,
    pub first: usize,
    pub last: usize,
    pub stride: usize,
    /// Which of a row's states it is centred on, and named after.
    pub centre: usize,
}

impl TimeGrid {
    pub(crate) fn new(axis: Axis, is_discrete: bool) -> Self {
        // Round steps let a scrubber land on round times.
        let horizon = axis.range().1;
        let steps = horizon / tick_step(horizon / (FRAMES - 1) as f64).max(f64::from(is_discrete));
        let steps = if (steps - steps.round()).abs() < 1e-6 && !axis.is_log() { steps.round() } else { USUAL_STEPS };
        let time = |step: f64| match axis.is_log() {
            true => format::rounded(axis.value(step / steps), 3),
            false => horizon * step / steps,
        };
        let mut times: Vec<f64> = (0..=steps as u32).map(|step| time(step.into())).collect();
        if is_discrete {
            times.iter_mut().for_each(|time| *time = time.round());
        }
        times.dedup();
        Self { axis, times, is_discrete }
    }

    /// For times that are already chosen.
    pub(crate) fn at(axis: Axis, times: Vec<f64>) -> Self {
        Self { axis, times, is_discrete: false }
    }

    pub fn horizon(&self) -> f64 {
        self.axis.range().1
    }

    pub fn is_log(&self) -> bool {
        self.axis.is_log()
    }

    pub fn is_discrete(&self) -> bool {
        self.is_discrete
    }

    /// The times with one more among them, and its place.
    pub(crate) fn times_with(&self, extra: Option<f64>) -> (Vec<f64>, Option<usize>) {
        let mut times = self.times.clone();
        let place = extra.map(|extra| {
            let place = times.partition_point(|&time| time < extra);
            times.insert(place, extra);
            place
        });
        (times, place)
    }

    /// The frame nearest to `share` of the way through.
    pub fn index_at(&self, share: f64) -> usize {
        (share.clamp(0.0, 1.0) * (self.times.len() - 1) as f64).round() as usize
    }

    /// The time of the frame nearest to `share` of the way through.
    pub fn time_at(&self, share: f64) -> f64 {
        self.times[self.index_at(share)]
    }

    /// The share of the way through at which `time` lies.
    pub fn share_at(&self, time: f64) -> f64 {
        let index = self.times.windows(2).take_while(|pair| pair[0].midpoint(pair[1]) < time).count();
        index as f64 / (self.times.len() - 1).max(1) as f64
    }

    /// A time in words, such as "t = 2.5".
    pub fn moment(&self, time: f64) -> String {
        [if self.is_discrete { "n = " } else { "t = " }, &format::trimmed(time, if self.is_discrete { 12 } else { 6 })]
            .concat()
    }

    pub(crate) fn line(&self, name: &str, ink: Ink, mark: Mark, values: &[f64]) -> Series {
        Series::new(name, ink, mark, self.times.iter().copied().zip(values.iter().copied()))
    }

    /// A named curve with its band, over a dashed line at its limit.
    pub(crate) fn curve(&self, name: &str, ink: Ink, track: &Track, limit_naming: Naming) -> Vec<Series> {
        let (start, end) = self.axis.range();
        let mut series = Vec::from_iter(track.limit.filter(|limit| limit.is_finite()).map(|limit| {
            Series::new(format!("limit of {name}"), ink, Mark::Dashed, [(start, limit), (end, limit)])
                .named(limit_naming)
        }));
        let is_dotted = self.is_discrete && self.times.len() <= MAX_DOTTED;
        series.extend(is_dotted.then(|| self.line(name, ink, Mark::Dots, &track.values).named(Naming::None)));
        let line = self.line(name, ink, if self.is_discrete { Mark::Steps } else { Mark::Line }, &track.values);
        series.push(line.plus_minus(&track.half_widths).named(Naming::Direct));
        series
    }

    pub(crate) fn chart(&self, y: Axis, series: Vec<Series>, summary: String) -> Chart {
        Chart::new(self.axis.clone(), y, series, summary)
    }

    /// A heat map of the distribution. `peak(frame, low, high)` is the greatest probability from state `low` to `high`,
    /// so that a narrow peak is not lost in a wide row.
    pub(crate) fn heat_map(&self, rows: Rows, peak: &dyn Fn(usize, usize, usize) -> f64) -> Chart {
        let (Rows { axis, first, last, stride, centre }, count) = (rows, self.times.len());
        // The cells of a heat map are evenly spaced, so a log scale is drawn as the powers of ten themselves.
        let place = |time: f64| if self.is_log() { time.log10() } else { time };
        let (start, end) = (place(self.axis.range().0), place(self.horizon()));
        let xs = evenly(start, end, if count > FRAMES / 2 + 1 { count / 2 + 1 } else { count });
        let frame_at = |&x: &f64| self.times.partition_point(|&time| place(time) < x - 1e-9 * x.abs()).min(count - 1);
        let frames: Vec<usize> = xs.iter().map(frame_at).collect();
        let lows = (first..=last).step_by(stride);
        let row = |low: usize| frames.iter().map(move |&frame| peak(frame, low, last.min(low + stride - 1)));
        let heat = Heat {
            name: if stride == 1 { "Probability" } else { "Greatest probability nearby" }.into(),
            xs,
            ys: lows.clone().map(|low| (low + centre) as f64).collect(),
            values: lows.flat_map(row).collect(),
            // The first tenth is left out of the scale: the starting state's 1 would wash out all the rest.
            top: (count / 10..count).map(|frame| peak(frame, first, last)).fold(0.0, f64::max),
        };
        let mut chart = self.chart(axis, Vec::new(), "The probability of every state over time.".into());
        if self.is_log() {
            chart.x = Axis::linear(format!("log₁₀ of {}", self.axis.label.to_ascii_lowercase()), start, end);
        }
        Chart { heat: Some(heat), ..chart }
    }
}
