//! Every discipline on the same customers.

use models::queue::{Delay, Discipline, Queue};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::{Interval, Method};
use solvers::simulator::SteadyRun;

use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Series, evenly, format, round_up};

/// The customers to a run, from the first draft to the last.
const RUN_LENGTHS: [u64; 3] = [6000, 50_000, 400_000];
/// A draft that has cost this much is the last.
const ENOUGH_WORK: f64 = 4e8;
const POINTS: usize = 81;
/// The least share on the chart.
const DEPTH: f64 = 1e-3;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareDisciplines {
    /// Its own discipline does not matter.
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub seed: u64,
}

/// How the customers fared under one discipline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DisciplineResults {
    pub discipline: Discipline,
    pub ink: Ink,
    pub mean: Interval,
    pub variance: Interval,
    /// The wait that 99% do not exceed.
    pub tail: f64,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct DisciplineComparison {
    pub chart: Chart,
    pub rows: Vec<DisciplineResults>,
    /// The length of the runs, and any reason to distrust them.
    pub remarks: String,
}

impl Task for CompareDisciplines {
    type Output = DisciplineComparison;

    fn run(&self, work: &Work, draft: &dyn Fn(DisciplineComparison)) -> Result<DisciplineComparison> {
        let excuse =
            |reason| Ok(DisciplineComparison { chart: Chart::empty(reason), ..DisciplineComparison::default() });
        if !self.queue.has_waiting_room() {
            return excuse(
                "Nobody waits here, so every discipline does the same. Make s finite, and K greater than s.",
            );
        }
        if !self.queue.is_stable() {
            return excuse("Waits keep growing, so there is nothing to compare. Bring ρ below 1, or make K finite.");
        }
        let mut comparison = self.comparison(RUN_LENGTHS[0], work)?;
        for customers in RUN_LENGTHS.into_iter().skip(1).take_while(|_| work.spent() < ENOUGH_WORK) {
            draft(comparison);
            comparison = self.comparison(customers, work)?;
        }
        Ok(comparison)
    }
}

impl CompareDisciplines {
    fn comparison(&self, customers: u64, work: &Work) -> Result<DisciplineComparison> {
        use Discipline::*;
        let (mut rows, mut series, mut times) = (Vec::new(), Vec::new(), Vec::new());
        let mut remarks =
            vec![format!("The same {} customers meet each discipline.", format::whole(customers as usize))];
        // Without classes, the three kinds of priority are first come, first served.
        let distinct = |discipline: &Discipline| {
            self.queue.classes.len() > 1 || !matches!(discipline, Priority | PriorityPreemptive | DynamicPriority)
        };
        for (index, discipline) in Discipline::ALL.iter().map(|entry| entry.0).filter(distinct).enumerate() {
            let mut run = SteadyRun::new(&Queue { discipline, ..self.queue.clone() }, self.seed, work)?;
            run.advance(customers, work)?;
            let (estimates, tail) = (run.estimates(), run.quantile(Delay::Wait, 0.99));
            if times.is_empty() {
                let reach = if tail > 0.0 { tail } else { run.quantile(Delay::Wait, 1.0) };
                times =
                    evenly(0.0, round_up(if reach > 0.0 { 2.5 * reach } else { self.queue.mean_service() }), POINTS);
            }
            for warning in estimates.warnings {
                remarks.extend((!remarks.contains(&warning)).then_some(warning));
            }
            let shares = run.tail(Delay::Wait, &times).into_iter().map(|share| share.mean);
            // There are eight inks.
            let (ink, mark) = (Ink::Nth(index), if index < 8 { Mark::Line } else { Mark::Dashed });
            let name = if discipline.key().contains("priority") {
                discipline.name().to_ascii_lowercase()
            } else {
                discipline.key().to_ascii_uppercase()
            };
            series.push(Series::new(name, ink, mark, times.iter().copied().zip(shares)));
            let mean = Interval::new(estimates.mean.wq, estimates.half_width.wq);
            rows.push(DisciplineResults { discipline, ink, mean, variance: estimates.var_wait, tail });
        }
        let x = Axis::linear(format::in_unit("Time t", self.unit), 0.0, times[POINTS - 1]);
        let peak = series.iter().map(Series::peak).fold(DEPTH, f64::max);
        let summary = "The share of customers who wait longer than t under each discipline, on a log scale.";
        let chart =
            Chart::new(x, Axis::log("P(wait > t)", (peak * 1.01 * DEPTH * 10.0).min(DEPTH), peak), series, summary);
        Ok(DisciplineComparison { chart: chart.found_by(Method::Simulated), rows, remarks: remarks.join(" ") })
    }
}
