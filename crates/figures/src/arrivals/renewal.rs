//! The renewal function, its two limit theorems, and the inspection paradox.

use models::renewal::FirstEvent;
use numerics::error::Result;
use numerics::work::Work;
use solvers::renewal::{SMOOTHED, mean_counts};
use solvers::report::Method;

use super::{Arrivals, BUDGET_HINT, POINTS, TopicFigures, around, curve};
use crate::variability::reach;
use crate::{Axis, Chart, Guide, Ink, Mark, Series, evenly, format, round_up};

/// Up to so many values are drawn one by one.
const MAX_BARS: usize = 20;
/// A lattice is worth remarking on if its step is at least this share of the mean.
const VISIBLE_SPAN: f64 = 0.02;

impl Arrivals {
    pub(super) fn renewal(&self, window: f64, lag: f64, work: &Work) -> Result<TopicFigures> {
        let (model, lambda) = (&self.model, self.model.lambda);
        // Jumps need more points than a smooth curve.
        let jumps = model.interval.atoms().is_some() && model.delay != FirstEvent::Stationary;
        let times = evenly(0.0, window, if jumps { 5 * POINTS - 4 } else { POINTS });
        let later = times.iter().map(|t| t + lag);
        let (counts, method) = mean_counts(model, &times.iter().copied().chain(later).collect::<Vec<_>>(), work)?;
        let (now, later) = counts.split_at(times.len());
        let mark = if jumps { Mark::Steps } else { Mark::Line };
        let count = Series::new("m(t)", Ink::Theory, mark, times.iter().copied().zip(now.iter().copied()));
        let gains = times.iter().zip(now.iter().zip(later)).map(|(&t, (now, later))| (t, (later - now).max(0.0)));
        let gains = Series::new("m(t + h) − m(t)", Ink::Theory, mark, gains);
        let totals = self.totals(&self.long_paths(work)?, &|_| 1.0, work)?;

        let span = model.interval.atoms().and_then(|atoms| atoms.span()).filter(|&span| jumps && span >= VISIBLE_SPAN);
        let blackwell = match span {
            Some(span) => format!(
                "Events fall on a lattice of step {}, so Blackwell’s theorem fails unless h is a multiple of it.",
                self.time(span / lambda)
            ),
            None if model.delay == FirstEvent::Stationary => {
                "Started as if it had always run, the process has m(t) = λt from the outset.".into()
            }
            None => format!(
                "Far from the start, a stretch of length h holds λh = {} events on average (Blackwell’s theorem).",
                format::brief(lambda * lag)
            ),
        };
        let (mean, inspected) = (1.0 / lambda, model.mean_inspected());
        let in_window = now[now.len() - 1];
        Ok(TopicFigures {
            topic: "renewal".into(),
            sentence: format!(
                "Intervals average {}, but the one that a random observer lands in averages {}.",
                self.time(mean),
                self.time(inspected)
            ),
            remarks: if method == Method::Exact { blackwell.clone() } else { format!("{blackwell} {SMOOTHED}") },
            method,
            numbers: [in_window, model.interval.scv(), inspected, inspected / 2.0],
            charts: [
                self.function(count, window, in_window).found_by(method),
                self.settling("N(t)/t", &totals, (mean, false), lambda, lambda),
                self.increments(gains, window, lambda * lag, blackwell).found_by(method),
                self.inspection(work)?,
            ],
        })
    }

    fn function(&self, count: Series, window: f64, in_window: f64) -> Chart {
        let (model, lambda) = (&self.model, self.model.lambda);
        let offset = (model.interval.scv() - 1.0) / 2.0;
        let offset = match model.delay {
            FirstEvent::Ordinary => offset,
            FirstEvent::At(delay) => offset + 1.0 - lambda * delay,
            FirstEvent::Stationary => 0.0,
        };
        let mut series = vec![Series::new("λt", Ink::Reference, Mark::Thin, curve(window, |t| lambda * t)), count];
        let y = around("Mean number of events", &series);
        if offset.is_finite() && offset != 0.0 {
            let name = format!("λt {} {}", if offset > 0.0 { '+' } else { '−' }, format::brief(offset.abs()));
            series.push(Series::new(name, Ink::Strong, Mark::Dashed, curve(window, |t| lambda * t + offset)));
        }
        let summary =
            format!("By time {} there have been {} events on average.", self.time(window), format::brief(in_window));
        Chart::new(self.time_axis("Time t", window), y, series, summary)
    }

    fn increments(&self, gains: Series, window: f64, limit: f64, summary: String) -> Chart {
        let y = Axis::up_to("Mean events in (t, t + h]", (1.05 * gains.peak()).max(1.5 * limit));
        let mut chart = Chart::new(self.time_axis("Time t", window), y, vec![gains], summary);
        chart.guides.push(Guide::horizontal(limit, format!("λh = {}", format::brief(limit)), Ink::Strong));
        chart
    }

    /// An observer lands in an interval in proportion to its length, so the density becomes λx·f(x).
    fn inspection(&self, work: &Work) -> Result<Chart> {
        let (shape, lambda) = (&self.model.interval, self.model.lambda);
        work.spend(4.0 * POINTS as f64 * shape.curve_cost(), BUDGET_HINT)?;
        let inspected = self.model.mean_inspected();
        let end = round_up(reach(shape).max((1.2 * shape.moment(2)).min(8.0)) / lambda);
        let names = ["any interval", "the one inspected"];
        let (series, y) = match shape.atoms().filter(|atoms| atoms.len() <= MAX_BARS) {
            Some(atoms) => {
                let any = Series::new(
                    names[0],
                    Ink::Theory,
                    Mark::Bars(end / 60.0),
                    atoms.iter().map(|(x, p)| (x / lambda, p)),
                );
                let met =
                    Series::new(names[1], Ink::Waiting, Mark::Dots, atoms.iter().map(|(x, p)| (x / lambda, p * x)));
                let series = vec![any, met];
                let y = around("Probability", &series);
                (series, y)
            }
            None => {
                let bins = if shape.atoms().is_some() { 30 } else { POINTS };
                let (edges, width) = (evenly(0.0, lambda * end, bins), end / (bins - 1) as f64);
                let density = |beyond: &dyn Fn(f64) -> f64| {
                    let tails: Vec<f64> = edges.iter().map(|&x| if x == 0.0 { 1.0 } else { beyond(x) }).collect();
                    tails
                        .windows(2)
                        .zip(0..)
                        .map(|(pair, i)| ((f64::from(i) + 0.5) * width, (pair[0] - pair[1]).max(0.0) / width))
                        .collect::<Vec<_>>()
                };
                let any = Series::new(names[0], Ink::Theory, Mark::Area, density(&|x| shape.tail(x)));
                let met =
                    Series::new(names[1], Ink::Waiting, Mark::Area, density(&|x| shape.excess(x) + x * shape.tail(x)));
                let y = Axis::up_to("Density", 1.05 * any.peak().min(2.0 * lambda).max(met.peak()));
                (vec![any, met], y)
            }
        };
        let summary = format!(
            "An observer is likelier to land in a long interval: its mean is {}, not {}.",
            self.time(inspected),
            self.time(1.0 / lambda)
        );
        let mut chart = Chart::new(self.time_axis("Length of interval", end), y, series, summary);
        chart.guides.push(Guide::vertical(1.0 / lambda, "", Ink::Theory));
        chart.guides.extend(
            (inspected < end)
                .then(|| Guide::vertical(inspected, format!("mean {}", self.time(inspected)), Ink::Waiting)),
        );
        Ok(chart)
    }
}
