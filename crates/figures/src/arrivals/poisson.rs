//! The Poisson process: its events, their count, merging and thinning.

use models::renewal::Renewal;
use numerics::analysis::poisson;
use numerics::error::Result;
use numerics::work::Work;
use rand::Rng;
use solvers::renewal::events;
use solvers::report::Method;

use super::{Arrivals, BUDGET_HINT, EVENT_COST, TopicFigures, around, curve, histogram, ticks};
use crate::{Axis, Chart, Ink, Mark, Series, cumulative, format, round_up};

/// The events simulated of the first stream, and the most windows that they are counted in.
const EVENTS: usize = 20_000;
const MAX_WINDOWS: usize = 2000;
/// The largest mean count whose distribution is drawn.
const MAX_MEAN: f64 = 1000.0;
/// About the most events on the time line.
const MAX_TICKS: f64 = 150.0;
const GAPS: usize = 3000;
const BINS: usize = 25;

impl Arrivals {
    pub(super) fn poisson(&self, window: f64, second: f64, keep: f64, work: &Work) -> Result<TopicFigures> {
        work.spend(EVENT_COST * (EVENTS + 2 * GAPS) as f64, BUDGET_HINT)?;
        let (lambda, mut coins) = (self.model.lambda, self.stream(2));
        let first: Vec<(f64, bool)> = events(&Renewal::poisson(lambda), self.stream(0))
            .take(EVENTS)
            .map(|event| (event.time, coins.random::<f64>() < keep))
            .collect();
        let other = events(&Renewal::poisson(second), self.stream(1)).take(if second > 0.0 { GAPS } else { 0 });
        let other: Vec<f64> = other.map(|event| event.time).collect();
        let mut merged: Vec<f64> = first[..GAPS].iter().map(|event| event.0).chain(other.iter().copied()).collect();
        merged.sort_unstable_by(f64::total_cmp);
        merged.truncate(GAPS);

        let windows = ((first[EVENTS - 1].0 / window) as usize).min(MAX_WINDOWS);
        let (mut all, mut kept) = (vec![0.0; windows], vec![0.0; windows]);
        for &(time, is_kept) in first.iter().filter(|event| event.0 / window < windows as f64) {
            all[(time / window) as usize] += 1.0;
            kept[(time / window) as usize] += f64::from(is_kept);
        }
        let mean = lambda * window;
        let rows: [(&str, Ink, Vec<f64>); 5] = [
            ("dropped", Ink::Lost, first.iter().filter(|event| !event.1).map(|event| event.0).collect()),
            ("kept", Ink::Served, first.iter().filter(|event| event.1).map(|event| event.0).collect()),
            ("merged", Ink::Strong, merged.clone()),
            ("stream 2", Ink::Waiting, other),
            ("stream 1", Ink::Theory, first.iter().map(|event| event.0).collect()),
        ];
        Ok(TopicFigures {
            topic: "poisson".into(),
            sentence: format!(
                "A window of {} holds a Poisson number of events, whose mean and variance are both {}.",
                self.time(window),
                format::brief(mean)
            ),
            remarks: "Merging adds the rates. Thinning splits stream 1 into two independent Poisson streams.".into(),
            method: Method::Exact,
            numbers: [mean, (-mean).exp(), lambda + second, keep * lambda],
            charts: [
                self.time_line(&rows, window.min(round_up(MAX_TICKS / (lambda + second)))),
                counts("Events in the window", "λT", mean, &all),
                self.gaps(&merged, lambda + second),
                counts("Events kept in the window", "pλT", keep * mean, &kept),
            ],
        })
    }

    fn time_line(&self, rows: &[(&str, Ink, Vec<f64>)], end: f64) -> Chart {
        let shown = |times: &[f64]| times.partition_point(|&t| t <= end);
        let series = rows
            .iter()
            .enumerate()
            .map(|(row, (name, ink, times))| ticks(name, *ink, row, times[..shown(times)].iter().copied()));
        let tally: Vec<String> = rows.iter().rev().map(|(name, _, times)| format!("{name} {}", shown(times))).collect();
        let summary = format!("Events up to time {}: {}.", self.time(end), tally.join(", "));
        let y = Axis::named("Stream", rows.iter().map(|row| row.0.to_owned()).collect());
        Chart::new(self.time_axis("Time t", end), y, series.collect(), summary).found_by(Method::Simulated)
    }

    fn gaps(&self, merged: &[f64], rate: f64) -> Chart {
        let end = round_up(4.0 / rate);
        let (gaps, width): (Vec<f64>, _) =
            (merged.windows(2).map(|pair| pair[1] - pair[0]).collect(), end / BINS as f64);
        let observed = histogram(&gaps, width, BINS).into_iter().map(|(x, share)| (x, share / width));
        let series = vec![
            Series::new(
                "exponential at rate λ + λ₂",
                Ink::Theory,
                Mark::Area,
                curve(end, |t| rate * (-rate * t).exp()),
            ),
            Series::new(format!("{GAPS} simulated events"), Ink::Simulated, Mark::Dots, observed),
        ];
        let summary = format!("The gaps in the merged stream are exponential, with mean {}.", self.time(1.0 / rate));
        Chart::new(self.time_axis("Gap between merged events", end), around("Density", &series), series, summary)
            .found_by(Method::Simulated)
    }
}

/// The Poisson distribution of this `mean` beside the `observed` count in each window.
fn counts(label: &str, formula: &str, mean: f64, observed: &[f64]) -> Chart {
    if mean > MAX_MEAN || observed.is_empty() {
        return Chart::empty("The window holds too many events to draw. Shorten it, or lower λ.");
    }
    let last = round_up(mean + 4.0 * mean.sqrt() + 2.0) as usize;
    let first = if mean > 100.0 { (mean - 5.0 * mean.sqrt()) as usize / 50 * 50 } else { 0 };
    let exact = poisson(mean, 1e-15);
    let seen = histogram(observed, 1.0, last + 1).into_iter().skip(first).map(|(x, share)| (x - 0.5, share));
    let states: Vec<usize> = (first..=last).collect();
    let seen_up_to =
        cumulative::running(histogram(observed, 1.0, last + 1).into_iter().map(|bar| bar.1)).split_off(first);
    let series = vec![
        Series::new(
            format!("Poisson with mean {formula}"),
            Ink::Theory,
            Mark::Bars(1.0),
            (first..=last).map(|n| (n as f64, exact.at(n))),
        )
        .summed(cumulative::of_pmf(&exact, &states)),
        Series::new(format!("{} simulated windows", observed.len()), Ink::Simulated, Mark::Rings, seen)
            .summed(seen_up_to),
    ];
    let average = observed.iter().sum::<f64>() / observed.len() as f64;
    let summary = format!(
        "The count is Poisson with mean {}. The simulated windows average {}.",
        format::brief(mean),
        format::brief(average)
    );
    Chart::new(Axis::states(label, first, last), around("Probability", &series), series, summary)
        .found_by(Method::Simulated)
}
