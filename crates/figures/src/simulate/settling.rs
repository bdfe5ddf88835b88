//! A watched run's path, and its histograms as they settle.

use models::unit::Unit;
use solvers::measure::Observer;
use solvers::report::{Interval, Method};
use solvers::simulator::Live;

use super::{QueueAnimation, coloured, histogram, share_axis};
use crate::queue::ink_of_state;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format, round_up, sample_states};

const MAX_BARS: usize = 120;

/// `3.41 ± 0.12`, both to the same decimal place; the estimate alone while its interval is unknown.
pub fn with_interval(Interval { mean, half_width, .. }: Interval) -> String {
    if !(mean.is_finite() && half_width.is_finite() && half_width > 1e-9 * mean) {
        return format::significant(mean, 3);
    }
    // At most three digits of the estimate, and two of the half-width, which is rounded up.
    let last_place = (mean.log10().floor() - 2.0).max(half_width.log10().floor() - 1.0);
    let step = 10f64.powf(last_place);
    let half_width = (half_width / step - 1e-9).ceil().max(1.0) * step;
    if !(-6.0..=0.0).contains(&last_place) {
        return format!("{} ± {}", format::significant(mean, 3), format::trimmed(half_width, 2));
    }
    format!("{mean:.0$} ± {half_width:.0$}", -last_place as usize)
}

/// An axis for a path between `least` and `greatest`, on round numbers so that it seldom moves.
pub(super) fn path_axis(label: &str, least: usize, greatest: usize) -> Axis {
    let step = round_up(((greatest - least) as f64 / 4.0).max(5.0)) as usize;
    let first = if least < greatest / 2 { 0 } else { least / step * step };
    Axis::states(label, first, greatest.max(first + 1).div_ceil(step) * step)
}

impl QueueAnimation {
    /// A chart of the run, or the reason that there is no run.
    pub(super) fn chart(&self, chart: impl FnOnce(&Live) -> Chart) -> Chart {
        self.live().map_or_else(
            || Chart::empty("This queue is too large to watch."),
            |live| chart(live).found_by(Method::Simulated),
        )
    }

    /// N(t) over the last `beats`.
    pub fn path_chart(&self, beats: f64, unit: Option<Unit>) -> Chart {
        self.chart(|live| {
            let (queue, now, span) = (live.queue(), live.totals().clock, beats * self.beat);
            let from = (now - span).max(0.0);
            let marks = live.trail_since(from);
            let (least, greatest) =
                marks.clone().fold((usize::MAX, 0), |ends, mark| (ends.0.min(mark.present), ends.1.max(mark.present)));
            let points =
                marks.map(|mark| (mark.time.max(from), mark.present as f64)).chain([(now, live.present() as f64)]);
            let y = match queue.last_state() {
                Some(last) if last <= 20 => Axis::states("Number in system", 0, last.max(greatest)),
                _ => path_axis("Number in system", least, greatest),
            };
            let ink = &|state| ink_of_state(queue, state);
            let series = vec![
                Series::new("N(t)", Ink::Simulated, Mark::Steps, points).by_level(ink),
                Series::new("now", Ink::Simulated, Mark::Dots, [(now, live.present() as f64)])
                    .by_level(ink)
                    .named(Naming::None),
                Series::new(
                    "servers",
                    Ink::Reference,
                    Mark::Dashed,
                    queue.servers.into_iter().flat_map(|s| [(from, s as f64), (from + 2.0 * span, s as f64)]),
                ),
            ];
            let x = Axis::linear(format::in_unit("Time", unit), from, from + 1.02 * span);
            let summary = format!(
                "The number in the system over the latest part of the run, where it lies from {least} to {greatest}."
            );
            Chart::new(x, y, series, summary)
        })
    }

    /// The share of time in each state so far, on the bars of the long-run distribution if there is one.
    pub fn histogram(&self, long_run: Option<&Chart>) -> Chart {
        self.chart(|live| {
            let (states, stride, limit) = framing(live, long_run);
            let shares = live.record().probabilities(Observer::Clock, &states);
            let observed =
                in_colour(live, Observer::Clock, &states, histogram("this run", stride, places(&states), &shares));
            let name = long_run
                .map(|chart| chart.method)
                .filter(|&method| method < Method::Simulated)
                .map_or("a far longer run", Method::word);
            let limit = Series::new(name, Ink::Backdrop, Mark::Bars(stride as f64), places(&states).zip(limit));
            let limit = limit.summed(bars_of(long_run).flat_map(|bars| bars.cumulative.1.clone()).collect());
            let y = share_axis("Share of time", limit.peak(), &observed);
            let summary = "The share of this run’s time with each number in the system, \
                with 95% intervals, on the long-run distribution.";
            Chart::new(state_axis(&states), y, vec![limit, observed], summary)
        })
    }

    /// What arrivals have found, on the time averages of the same run.
    pub fn arrivals_chart(&self, long_run: Option<&Chart>) -> Chart {
        self.chart(|live| {
            let (states, stride, _) = framing(live, long_run);
            let [by_time, found] =
                [Observer::Clock, Observer::Arrival].map(|observer| live.record().probabilities(observer, &states));
            let by_time = Series::new(
                "share of time",
                Ink::Backdrop,
                Mark::Bars(stride as f64),
                places(&states).zip(by_time.iter().map(|share| share.mean)),
            )
            .summed(live.record().cumulative(Observer::Clock, &states));
            let found = histogram("share of arrivals who find it", stride, places(&states), &found);
            let found = in_colour(live, Observer::Arrival, &states, found);
            let peak = long_run.iter().flat_map(|chart| &chart.series).map(Series::peak).fold(by_time.peak(), f64::max);
            let y = share_axis("Share", peak, &found);
            let summary = "For each number in the system, the share of this run’s \
                time spent there and the share of its arrivals who found it.";
            Chart::new(state_axis(&states), y, vec![by_time, found], summary)
        })
    }

    /// Some quantities by name, each as averaged over time and as found by arrivals.
    pub fn two_views(&self) -> Vec<(&'static str, [Interval; 2])> {
        let Some(live) = self.live() else { return Vec::new() };
        let both = |of: &dyn Fn(f64) -> f64| {
            [Observer::Clock, Observer::Arrival].map(|observer| live.record().expectation(observer, of))
        };
        let at_least = |level: usize| both(&|state| f64::from(state >= level as f64));
        let queue = live.queue();
        let mut rows =
            vec![("Mean in system", both(&|state| state)), ("Empty", both(&|state| f64::from(state == 0.0)))];
        rows.extend(queue.servers.map(|servers| ("Every server busy", at_least(servers))));
        rows.extend(queue.capacity.map(|capacity| ("Full", at_least(capacity))));
        rows
    }
}

/// What an observer has seen, in the states' colours and with its running total.
fn in_colour(live: &Live, observer: Observer, states: &[usize], seen: Series) -> Series {
    coloured(seen, &|state| ink_of_state(live.queue(), state)).summed(live.record().cumulative(observer, states))
}

fn bars_of(chart: Option<&Chart>) -> impl Iterator<Item = &Series> {
    chart.into_iter().flat_map(|chart| &chart.series).filter(|series| matches!(series.mark, Mark::Bars(_)))
}

/// The states to show, their spacing, and their long-run probabilities if they have any.
fn framing(live: &Live, long_run: Option<&Chart>) -> (Vec<usize>, usize, Vec<f64>) {
    let (states, limit): (Vec<usize>, Vec<f64>) =
        bars_of(long_run).flat_map(|series| &series.points).map(|&(state, share)| (state as usize, share)).unzip();
    if let [first, second, ..] = states[..] {
        return (states, second.abs_diff(first), limit);
    }
    let (least, greatest) = live.record().bulk(0.0);
    let (low, high) = path_axis("", least, greatest).range();
    let (states, stride) = sample_states(low.ceil() as usize, high as usize, MAX_BARS);
    (states, stride, Vec::new())
}

fn places(states: &[usize]) -> impl Iterator<Item = f64> {
    states.iter().map(|&state| state as f64)
}

fn state_axis(states: &[usize]) -> Axis {
    Axis::states("Number in system", states.first().copied().unwrap_or(0), states.last().copied().unwrap_or(1))
}
