//! The Arrivals tab's figures: for each topic a sentence, four numbers and four charts.

mod exponential;
mod poisson;
mod renewal;
mod returns;
mod rewards;
#[cfg(test)]
mod tests;

use models::chain::Chain;
use models::renewal::Renewal;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use solvers::renewal::{Epoch, events};
use solvers::report::Method;
use solvers::simulator::Stream;

use crate::task::Task;
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Point, Series, evenly, format, round_up};

const BUDGET_HINT: BudgetHint = BudgetHint("interval", "Choose a simpler shape.");
/// Work for one simulated event.
const EVENT_COST: f64 = 60.0;
/// The events in each long path, the most in a very bursty one, and the most that a short one shows.
const LONG_RUN: usize = 2000;
const LONGEST_RUN: usize = 2_000_000;
const MAX_SHOWN: usize = 400;
const PATHS: u64 = 4;
const POINTS: usize = 161;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    /// The time already waited, and the rates of the other clocks in the race (zero for none).
    Exponential {
        waited: f64,
        rivals: [f64; 3],
    },
    /// The rate of a second stream, and the chance of keeping an event.
    Poisson {
        window: f64,
        second: f64,
        keep: f64,
    },
    /// `lag` is the h of Blackwell's theorem.
    Renewal {
        window: f64,
        lag: f64,
    },
    Rewards {
        window: f64,
    },
    Returns {
        chain: Chain,
        state: usize,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Arrivals {
    pub model: Renewal,
    pub unit: Option<Unit>,
    pub topic: Topic,
    pub seed: u64,
}

#[derive(Serialize, Deserialize)]
pub struct TopicFigures {
    /// The topic's key in a link.
    pub topic: String,
    pub sentence: String,
    pub remarks: String,
    /// How the numbers were found.
    pub method: Method,
    pub numbers: [f64; 4],
    pub charts: [Chart; 4],
}

impl Task for Arrivals {
    type Output = TopicFigures;

    fn chain(&mut self) -> Option<&mut Chain> {
        if let Topic::Returns { chain, .. } = &mut self.topic { Some(chain) } else { None }
    }

    fn run(&self, work: &Work, _: &dyn Fn(TopicFigures)) -> Result<TopicFigures> {
        match self.topic {
            Topic::Exponential { waited, rivals } => self.exponential(waited, rivals, work),
            Topic::Poisson { window, second, keep } => self.poisson(window, second, keep, work),
            Topic::Renewal { window, lag } => self.renewal(window, lag, work),
            Topic::Rewards { window } => self.rewards(window, work),
            Topic::Returns { ref chain, state } => self.returns(chain, state, work),
        }
    }
}

impl Arrivals {
    fn stream(&self, index: u64) -> Stream {
        Stream::new(self.seed).branch(index)
    }

    fn time(&self, time: f64) -> String {
        format::time(time, self.unit)
    }

    fn time_axis(&self, label: &str, end: f64) -> Axis {
        Axis::linear(format::in_unit(label, self.unit), 0.0, end)
    }

    /// Independent long paths of the model.
    fn long_paths(&self, work: &Work) -> Result<Vec<Vec<Epoch>>> {
        work.spend(
            PATHS as f64 * (LONG_RUN as f64 * EVENT_COST + 40.0 * self.model.interval.curve_cost()),
            BUDGET_HINT,
        )?;
        Ok((0..PATHS).map(|path| events(&self.model, self.stream(path)).take(LONG_RUN).collect()).collect())
    }

    /// Each path's running total of `worth`. A path so bursty that it has hardly begun is followed further, and
    /// only its totals at the times of [`Self::settling`] are kept.
    fn totals(&self, paths: &[Vec<Epoch>], worth: &dyn Fn(&Epoch) -> f64, work: &Work) -> Result<Vec<Vec<Point>>> {
        let (times, mut all) = (settling_times(1.0 / self.model.lambda), Vec::new());
        for (path, index) in paths.iter().zip(0..) {
            if path.last().is_some_and(|last| last.time >= 10.0 * times[0]) {
                all.push(running_total(path, worth));
                continue;
            }
            let (mut totals, mut total) = (Vec::new(), 0.0);
            for (count, event) in events(&self.model, self.stream(index)).take(LONGEST_RUN).enumerate() {
                if count % LONG_RUN == 0 {
                    work.spend(LONG_RUN as f64 * EVENT_COST, BUDGET_HINT)?;
                }
                while let Some(&time) = times.get(totals.len()).filter(|&&time| time < event.time) {
                    totals.push((time, total));
                }
                if totals.len() == times.len() {
                    break;
                }
                total += worth(&event);
            }
            all.push(totals);
        }
        Ok(all)
    }

    /// Running averages over three decades of time, each from a path's running total, around their `limit`.
    fn settling(
        &self,
        label: &str,
        totals: &[Vec<Point>],
        (mean_gap, is_discrete): (f64, bool),
        limit: f64,
        spread: f64,
    ) -> Chart {
        let mut times = settling_times(mean_gap);
        if is_discrete {
            times.iter_mut().for_each(|time| *time = time.round());
            times.dedup();
        }
        let (first, mark) = (times[0], if is_discrete { Mark::Steps } else { Mark::Thin });
        let paths = totals.iter().enumerate().map(|(index, path)| {
            let covered = times.iter().filter(|&&t| path.last().is_some_and(|last| t <= last.0));
            let averages =
                covered.map(|&t| (t, path[..path.partition_point(|p| p.0 <= t)].last().map_or(0.0, |p| p.1) / t));
            Series::new(format!("path {}", index + 1), Ink::Nth(index), mark, averages).named(Naming::Quiet)
        });
        let reach = round_up(spread);
        let low = if limit >= 0.0 && limit <= reach && totals.iter().flatten().all(|p| p.1 >= 0.0) {
            0.0
        } else {
            limit - reach
        };
        let paths: Vec<Series> = paths.collect();
        let values = || paths.iter().flat_map(|path| &path.points).map(|point| point.1);
        let y = if values().any(|value| (value - limit).abs() < reach) && limit.is_finite() {
            Axis::linear(label, low, limit + reach)
        } else if limit.is_finite() && values().chain([limit]).all(|value| value > 0.0) {
            // A burst leaves every path far above the limit.
            Axis::log(label, values().fold(limit / 2.0, f64::min), values().fold(limit, f64::max))
        } else {
            around(label, &paths)
        };
        let summary = format!("{PATHS} simulated paths of {label}, whose long-run value is {}.", format::brief(limit));
        let clock = if is_discrete { "Step".into() } else { format::in_unit("Time t", self.unit) };
        let mut chart = Chart::new(Axis::log(clock, first, 1000.0 * first), y, paths, summary);
        chart.guides.extend(
            limit.is_finite().then(|| Guide::horizontal(limit, format!("limit {}", format::brief(limit)), Ink::Strong)),
        );
        chart.found_by(Method::Simulated)
    }
}

/// Three decades of time, from about the mean gap.
fn settling_times(mean_gap: f64) -> Vec<f64> {
    let first = 10f64.powf(mean_gap.log10().round());
    evenly(0.0, 3.0, POINTS).into_iter().map(|power| first * 10f64.powf(power)).collect()
}

/// Each event's time with the sum so far of `worth`.
fn running_total(path: &[Epoch], worth: impl Fn(&Epoch) -> f64) -> Vec<Point> {
    let totals = path.iter().scan(0.0, |total, event| {
        *total += worth(event);
        Some((event.time, *total))
    });
    totals.collect()
}

/// `f` at evenly spaced points from 0 to `end`.
fn curve(end: f64, f: impl Fn(f64) -> f64) -> Vec<Point> {
    evenly(0.0, end, POINTS).into_iter().map(|x| (x, f(x))).collect()
}

/// An axis that holds zero and every finite value of `series`.
fn around(label: &str, series: &[Series]) -> Axis {
    let values = || series.iter().flat_map(|series| &series.points).map(|point| point.1).filter(|y| y.is_finite());
    let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
    let rounded = |size: f64| if size > 0.0 { round_up(1.02 * size) } else { 0.0 };
    Axis::linear(label, -rounded(-low), if low < 0.0 { rounded(high) } else { round_up(1.02 * high) })
}

/// The share of `values` in each of `bins` bins of this `width` from zero, at the bin's centre.
fn histogram(values: &[f64], width: f64, bins: usize) -> Vec<Point> {
    let mut shares = vec![0.0; bins];
    for value in values {
        if let Some(share) = shares.get_mut((value / width) as usize) {
            *share += 1.0 / values.len() as f64;
        }
    }
    shares.into_iter().zip(0..).map(|(share, bin)| ((f64::from(bin) + 0.5) * width, share)).collect()
}

/// Upright strokes on one `row` of a time line, as a single broken line.
fn ticks(name: &str, ink: Ink, row: usize, times: impl Iterator<Item = f64>) -> Series {
    let strokes = times.flat_map(|t| [(t, row as f64 - 0.3), (t, row as f64 + 0.3), (t, f64::NAN)]);
    Series::new(name, ink, Mark::Line, strokes).named(Naming::None)
}
