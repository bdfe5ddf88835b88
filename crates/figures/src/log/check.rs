//! Recorded waits beside those of a replay and of the fitted models.

use std::sync::Arc;

use solvers::log::{Estimate, Fit, Replay, Waits};
use solvers::report::Method;

use super::predictions::Totals;
use super::scale::{Scale, Timeline, rough_time};
use super::{AS_A_DAY, DayWaits, MODEL, QueueWaits, RECORDED, REPLAYED, counted, greatest};
use crate::{Axis, Cell, Chart, Ink, Mark, Series, Table, format, round_up};

/// The others may stretch an axis to this many times what was recorded. Near an overload they have no bound.
const REACH: f64 = 4.0;
const OVERLOADED: &str = "The steady queue is overloaded: its waits grow without end.";

/// A fit, with as much as is known of the waits that other routes give.
#[derive(Clone)]
pub struct Check {
    pub fit: Arc<Fit>,
    /// Of the queue and of the replay.
    pub servers: usize,
    /// Whether both λ and μ are known, from the log or from a person.
    pub is_complete: bool,
    pub queue: Option<Arc<QueueWaits>>,
    pub day: Option<Arc<DayWaits>>,
    pub replay: Option<Arc<Replay>>,
}

impl Check {
    pub(super) fn recorded(&self) -> Option<(&Waits, Estimate)> {
        self.fit.waits.as_ref().and_then(|waits| Some((waits, waits.mean?)))
    }

    /// If so, the replay is to be compared with those served, and the models with all.
    pub(super) fn some_gave_up(&self) -> bool {
        self.recorded().is_some_and(|(waits, _)| waits.p_abandon.value > 0.0)
    }

    /// Whether the servers are not the log's. The day then has that number throughout.
    pub(super) fn is_changed(&self) -> bool {
        self.fit.servers.as_ref().is_none_or(|found| found.likely != self.servers)
    }

    pub(super) fn day_has_shifts(&self) -> bool {
        !self.is_changed() && self.fit.servers.as_ref().is_some_and(|servers| servers.changes)
    }

    fn replay_name(&self) -> String {
        format!("replayed, s = {}", format::whole(self.servers))
    }

    fn overload(&self) -> &'static str {
        if self.queue.as_ref().is_some_and(|queue| queue.totals.is_none()) { OVERLOADED } else { "" }
    }

    fn finished(&self, chart: Chart, method: Method) -> Chart {
        let chart = Chart { note: self.overload().into(), ..chart }.found_by(method);
        let chart = chart.warned(self.queue.as_ref().map_or(&[], |queue| &queue.warnings));
        if self.recorded().is_some() { chart.recorded() } else { chart }
    }

    fn nothing(&self) -> Chart {
        Chart::empty(match (self.is_complete, self.fit.service.is_some()) {
            (true, _) if self.overload().is_empty() => String::new(),
            (true, _) => format!("{OVERLOADED} Add servers."),
            (false, true) => "The file has no arrivals. Type an arrival rate to see the waits.".to_owned(),
            (false, false) => "The file has no service times. Type their mean to see the waits.".to_owned(),
        })
    }

    /// The share who wait longer than each time.
    pub(super) fn tail_chart(&self) -> Chart {
        let mut series = Vec::new();
        if let Some((waits, _)) = self.recorded() {
            let mut add = |name: &str, ink: Ink, mark: Mark, tail: &[f64]| {
                series.push(Series::new(name, ink, mark, waits.times.iter().copied().zip(tail.iter().copied())));
            };
            // A faithful replay lies on the recorded curve, so it is the broader of the two.
            self.replay.as_ref().inspect(|replay| add(&self.replay_name(), REPLAYED, Mark::Area, &replay.tail));
            if self.some_gave_up() {
                add("recorded, all", RECORDED, Mark::Thin, &waits.tail);
                add("recorded, if served", RECORDED, Mark::Dashed, &waits.tail_of_served);
            } else {
                add("recorded", RECORDED, Mark::Thin, &waits.tail);
            }
        }
        let method = self.queue.as_ref().map_or(Method::Exact, |queue| queue.tail_method);
        let model = self.queue.iter().flat_map(|queue| queue.tail.clone());
        series.push(Series::new(format!("model ({})", method.word()), MODEL, Mark::Line, model));
        series.retain(|series| !series.points.is_empty());
        let points = || series.iter().flat_map(|series| &series.points);
        let (end, top) = (greatest(points().map(|point| point.0)), greatest(points().map(|point| point.1)));
        if series.is_empty() {
            return self.nothing();
        }
        let scale = Scale::of_time(&self.fit, end / 2.0);
        for point in series.iter_mut().flat_map(|series| &mut series.points) {
            *point = (point.0 * scale.factor, 100.0 * point.1);
        }
        let x = Axis::linear(scale.label("Wait"), 0.0, end * scale.factor);
        let y = Axis::linear("Wait longer (%)", 0.0, round_up(100.0 * top.max(0.1)).min(100.0));
        self.finished(Chart::new(x, y, series, self.summary()), method)
    }

    /// The mean wait of those who arrive in each period.
    pub(super) fn period_chart(&self) -> Chart {
        let Some(profile) = self.fit.arrivals.as_ref().map(|arrivals| &arrivals.profile) else { return self.nothing() };
        let steady = self.queue.as_ref().and_then(|queue| queue.totals);
        let flat = steady.map(|steady| vec![steady.mean_wait; profile.rates.len()]);
        let named = |name: &str, method: Method| format!("{name} ({})", method.word());
        let curves = [
            self.recorded().map(|_| ("recorded".to_owned(), Ink::Backdrop, None, &profile.mean_wait)),
            steady.zip(flat.as_ref()).map(|(it, flat)| (named("model", it.method), MODEL, Some(Mark::Dashed), flat)),
            self.replay.as_ref().map(|it| (self.replay_name(), REPLAYED, Some(Mark::Line), &it.mean_wait_by_period)),
            self.day
                .as_ref()
                .map(|it| (named("as a day", it.totals.method), AS_A_DAY, Some(Mark::Line), &it.by_period)),
        ];
        let curves: Vec<_> = curves.into_iter().flatten().collect();
        if curves.is_empty() {
            return self.nothing();
        }
        let recorded = greatest(profile.mean_wait.iter().copied());
        let top = greatest(curves.iter().flat_map(|curve| curve.3.iter().copied()));
        let top = if recorded > 0.0 { top.min(REACH * recorded) } else { top };
        // A wait that is nothing beside a service time is no reason to count milliseconds.
        let top = top.max(self.fit.service.as_ref().map_or(0.0, |service| 0.01 * service.mean.value));
        let scale = Scale::of_time(&self.fit, if recorded > 0.0 { recorded } else { top });
        let timeline = Timeline::of(&self.fit, profile);
        let series = curves.into_iter().map(|(name, ink, mark, values)| {
            timeline.series(name, ink, mark.unwrap_or(timeline.bars()), values.iter().map(|wait| wait * scale.factor))
        });
        let y = Axis::up_to(scale.label("Mean wait"), top * scale.factor);
        let methods = steady.into_iter().chain(self.day.as_ref().map(|day| day.totals)).map(|totals| totals.method);
        let chart = Chart::new(timeline.axis(true), y, series.collect(), self.summary());
        self.finished(chart, methods.max().unwrap_or_default())
    }

    /// Each source's name, how it was found, and its mean wait and shares who wait and who give up.
    fn rows(&self) -> Vec<(String, &'static str, [f64; 3])> {
        let mut rows = Vec::new();
        let staff = counted(self.servers, "server");
        let of = |totals: Totals| [totals.mean_wait, totals.p_wait, totals.p_abandon];
        if let Some((waits, mean)) = self.recorded() {
            rows.push(("The log".to_owned(), "recorded", [mean.value, waits.p_wait, waits.p_abandon.value]));
        }
        if let Some(queue) = &self.queue {
            let (method, values) =
                queue.totals.map_or((Method::Exact, [f64::INFINITY, 1.0, 0.0]), |it| (it.method, of(it)));
            rows.push((format!("Steady queue, {staff}"), method.word(), values));
        }
        if let Some(day) = &self.day {
            let staff = if self.day_has_shifts() { "the log’s staff" } else { &staff };
            rows.push((format!("As a day, {staff}"), day.totals.method.word(), of(day.totals)));
        }
        if let Some(replay) = &self.replay {
            if let Some((waits, _)) = self.recorded().filter(|_| self.some_gave_up()) {
                let p_wait = waits.tail_of_served.first().copied().unwrap_or(f64::NAN);
                rows.push(("Those served".to_owned(), "recorded", [waits.mean_of_served, p_wait, f64::NAN]));
            }
            let who = if self.some_gave_up() { "Those served" } else { "The same customers" };
            rows.push((format!("{who}, {staff}"), "replayed", [replay.mean_wait, replay.p_wait, f64::NAN]));
        }
        rows
    }

    fn summary(&self) -> String {
        let row = |(name, how, values): (String, &str, [f64; 3])| {
            format!(" {name}: {} ({how}).", rough_time(&self.fit, values[0]))
        };
        format!("Mean waits.{}", self.rows().into_iter().map(row).collect::<String>())
    }

    pub fn table(&self) -> Option<Table> {
        let shown = if self.fit.patience.is_some() { 4 } else { 3 };
        let row = |(name, how, [wait, p_wait, p_abandon]): (String, &str, [f64; 3])| {
            let cells =
                [how.to_owned(), rough_time(&self.fit, wait), format::percent(p_wait), format::percent(p_abandon)];
            Table::row(name, cells.into_iter().take(shown).map(Cell::Text))
        };
        let rows: Vec<_> = self.rows().into_iter().map(row).collect();
        let headings = ["Waits of", "How", "Mean wait", "Must wait", "Give up"].map(String::from)[..=shown].to_vec();
        let cautions = self.queue.iter().flat_map(|queue| queue.warnings.clone()).collect();
        (!rows.is_empty()).then(|| Table { cautions, ..Table::new("", headings, rows) })
    }
}
