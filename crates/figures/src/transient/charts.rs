//! The charts of a distribution on 0, 1, 2, … over time.

use numerics::birth_death::VISIBLE;

use super::series::Instant;
use super::{FRAMES, Rows, TransientSeries};
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format};

const HEAT_ROWS: usize = 60;
/// A distribution over no more states than this has a dot at each.
const MAX_DOTTED: f64 = 60.0;

impl TransientSeries {
    /// The chart with this series' method and warnings.
    fn qualified(&self, chart: Chart) -> Chart {
        chart.found_by(self.method).warned(&self.warnings)
    }

    pub fn curves_chart(&self) -> Chart {
        let mut series = self.other_curves.clone();
        series.extend(
            self.curves.iter().flat_map(|curve| self.grid.curve(&curve.name(), curve.ink, &curve.track, Naming::Quiet)),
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
        let chart = self.grid.chart(Axis::up_to("Probability", (peak * 1.1).min(1.0)), series, summary);
        self.qualified(Chart { note: self.note.clone(), ..chart })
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

    /// The distribution at the chosen time if there is one, and otherwise at `share` of the horizon; and that time.
    fn at(&self, share: f64, ink: Ink, mark: Mark) -> (Series, f64) {
        let index = self.grid.index_at(share);
        let (time, pmf, sums) = match &self.instant {
            Some(Instant { time, pmf, cumulative, .. }) => (*time, pmf, cumulative.clone()),
            None => (self.grid.times[index], &self.frames[index], Vec::new()),
        };
        (Series::new(format!("at {}", self.grid.moment(time)), ink, mark, pmf.0.iter().copied()).summed(sums), time)
    }

    /// Lays the distribution at the chosen time, or at `share` of the horizon, over a chart of the stationary one.
    pub fn overlay(&self, share: f64, stationary: &Chart) -> Chart {
        let mut chart = stationary.clone().found_by(self.method);
        let (low, high) = chart.x.range();
        let (first, last) = self.reach();
        // The axis takes in every frame, so it holds still while they play.
        if (first as f64) < low || self.mean.values.iter().any(|&mean| mean > high) {
            chart.x = Axis::states(&chart.x.label, first.min(low.ceil() as usize), last.max(high as usize));
        }
        let (low, high) = chart.x.range();
        let line = self.at(share, Ink::Strong, Mark::Line).0;
        if high - low <= MAX_DOTTED {
            chart.series.push(Series { mark: Mark::Thin, ..line.clone() }.named(Naming::None));
        }
        let narrow = high - low <= MAX_DOTTED || line.points.len() == 1;
        chart.series.push(Series { mark: if narrow { Mark::Dots } else { Mark::Line }, ..line });
        chart
    }

    /// The same distribution alone, for a process with no steady state.
    pub fn instant_chart(&self, share: f64, log: bool) -> Chart {
        let (first, last) = self.reach();
        let (bars, time) = self.at(share, Ink::Theory, Mark::Line);
        let spacing = bars.points.windows(2).next().map_or(1.0, |pair| pair[1].0 - pair[0].0);
        let ink = |state| self.inks.iter().rfind(|change| change.0 <= state).map_or(Ink::Theory, |change| change.1);
        let bars = Series { mark: Mark::Bars(spacing), ..bars }.by_state(&ink);
        let y = if log {
            Axis::log("Probability", bars.peak() * VISIBLE * 10.0, bars.peak())
        } else {
            Axis::up_to("Probability", bars.peak())
        };
        let summary = format!(
            "The distribution at time {}. There is no steady state to compare it with.",
            format::trimmed(time, 6)
        );
        self.qualified(Chart::new(Axis::states(&self.state_label, first, last), y, vec![bars], summary))
    }
}
