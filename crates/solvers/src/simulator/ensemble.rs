//! Many independent paths from one start, for a queue's distribution over time.

use std::ops::Range;

use models::queue::Queue;
use numerics::Pmf;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use super::cost::EventMeter;
use super::engine::{Engine, EventKind};
use super::histogram::Histogram;
use super::planning::{self, MAX_PRESENT};
use super::steady::{Detail, TINY_QUANTUM};
use super::streams::Stream;
use super::student;
use crate::report::Interval;

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Ask for earlier times, or fewer.");

/// The most pairs of a time and a state that are counted.
const MAX_CELLS: usize = 8_000_000;

/// With fewer paths, a chance near a half is not known to within 0.1.
const FEW_PATHS: u64 = 100;
const FEW: &str = "Fewer than 100 paths were run, so the values over time are only roughly known.";
const RARE: &str = "Some values over time rest on states that the paths seldom or never reached, so they are rough.";

/// The normal distribution's 97.5% point.
const Z: f64 = 1.959_963_984_540_054;

pub struct Ensemble {
    /// With the discipline that is run.
    queue: Queue,
    /// Whether that is the limit of the one asked for.
    is_limit: bool,
    start: usize,
    times: Vec<f64>,
    seed: Stream,
    engine: Option<Engine>,
    meter: EventMeter,
    /// The latest path's state at each time.
    path: Vec<usize>,
    /// For each time, how many paths were in each state.
    counts: Vec<Histogram>,
    paths: u64,
    /// Student's 97.5% point for that many paths.
    student: f64,
}

impl Ensemble {
    /// Paths that begin with `start` newly arrived customers, to be seen at `times`, which ascend.
    pub fn new(queue: &Queue, start: usize, times: &[f64], seed: u64) -> Result<Self> {
        if let Some(last) = queue.last_state().filter(|&last| start > last) {
            return Err(Error::new("start", format!("The system holds at most {last}. Start from that or fewer.")));
        }
        if start >= MAX_PRESENT {
            return Err(planning::too_full("start", "Start from fewer."));
        }
        let run = Queue { discipline: planning::discipline_from(queue, start), ..queue.clone() };
        Ok(Self {
            is_limit: run.discipline != queue.discipline,
            meter: EventMeter::new(&run, Detail::Means, BUDGET_HINT),
            queue: run,
            start,
            times: times.to_vec(),
            seed: Stream::new(seed),
            engine: None,
            path: Vec::new(),
            counts: vec![Histogram::default(); times.len()],
            paths: 0,
            student: f64::INFINITY,
        })
    }

    /// Work units for one path.
    pub fn path_cost(&self) -> f64 {
        let horizon = self.times.last().unwrap_or(&0.0);
        let arrivals = planning::arrival_rate(&self.queue) * horizon;
        // Of those present at the start, no more leave than the servers can finish.
        let servers = self.queue.servers.unwrap_or(self.start) as f64;
        let leavers = (servers * horizon / self.queue.mean_service()).min(self.start as f64);
        planning::start_cost(&self.queue, self.start)
            + (arrivals + leavers) * self.meter.costs.customer
            + self.times.len() as f64 * self.meter.costs.event(self.start)
    }

    /// Refuses at once if `paths` more would not fit in the work allowed.
    pub fn expect(&self, paths: u64, work: &Work) -> Result<()> {
        work.expect(paths as f64 * self.path_cost(), BUDGET_HINT)
    }

    /// Adds `paths` more. After an error, the whole paths so far still stand.
    pub fn advance(&mut self, paths: u64, work: &Work) -> Result<()> {
        self.expect(paths, work)?;
        let outcome = (0..paths).try_for_each(|_| self.add_path(work));
        self.student = student(self.paths as f64 - 1.0);
        outcome
    }

    fn add_path(&mut self, work: &Work) -> Result<()> {
        work.spend(planning::start_cost(&self.queue, self.start), BUDGET_HINT)?;
        let seed = self.seed.branch(self.paths);
        let engine = match &mut self.engine {
            Some(engine) => {
                engine.restart(self.start, &seed);
                engine
            }
            vacant => vacant.insert(Engine::fresh(&self.queue, self.start, &seed)),
        };
        self.path.clear();
        while let Some(time) = self.times.get(self.path.len()) {
            if engine.leap((time - engine.time()).max(0.0), &mut self.meter, work)?.kind == EventKind::Nothing {
                self.path.push(engine.present());
            } else if engine.is_overrun() {
                return Err(planning::too_full("times", "The queue outgrows that. Ask for earlier times."));
            }
        }
        let cells: usize =
            self.counts.iter().zip(&self.path).map(|(counts, &state)| counts.reach_of(state as i32)).sum();
        if cells > MAX_CELLS {
            return Err(Error::new("times", "The paths spread over too many states to count. Ask for fewer times."));
        }
        for (counts, &state) in self.counts.iter_mut().zip(&self.path) {
            *counts.at_mut(state as i32) += 1.0;
        }
        self.paths += 1;
        Ok(())
    }

    /// The reasons to distrust the means, and the chances of `states`.
    pub fn warnings(&self, states: &[usize]) -> Vec<String> {
        let (random, last) = (self.queue.is_random(), self.queue.last_state().unwrap_or(usize::MAX));
        let is_rough = |seen: Interval| seen.mean < 2.0 * seen.half_width;
        let is_rare = |index: usize| {
            let mean = self.mean(index);
            let chances = states.iter().filter(|&&state| state <= last).map(|&state| self.probability(index, state));
            self.times[index] > 0.0 && (mean.mean == 0.0 || chances.chain([mean]).any(is_rough))
        };
        let doubts = [
            (random && self.paths < FEW_PATHS, FEW),
            (random && (0..self.times.len()).any(is_rare), RARE),
            (self.is_limit, TINY_QUANTUM),
        ];
        doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1.to_owned()).collect()
    }

    pub fn paths(&self) -> u64 {
        self.paths
    }

    /// The latest path's state at each of the times.
    pub fn latest_path(&self) -> &[usize] {
        &self.path
    }

    /// The mean state at the `index`th time.
    pub fn mean(&self, index: usize) -> Interval {
        let (counts, paths) = (&self.counts[index], self.paths as f64);
        let mean = counts.filled().map(|(state, count)| f64::from(state) * count).sum::<f64>() / paths;
        let squares: f64 = counts.filled().map(|(state, count)| (f64::from(state) - mean).powi(2) * count).sum();
        let half_width =
            if self.paths < 2 { f64::INFINITY } else { self.student * (squares / (paths - 1.0) / paths).sqrt() };
        Interval { mean, half_width }
    }

    /// The chance of `state` at the `index`th time.
    pub fn probability(&self, index: usize, state: usize) -> Interval {
        self.share(index, state..state + 1)
    }

    /// The chance of any of `states`. The half-width reaches the further end of Wilson's interval, which holds for
    /// chances near 0 and 1 too.
    pub fn share(&self, index: usize, states: Range<usize>) -> Interval {
        let paths = self.paths as f64;
        let p = states.map(|state| self.counts[index].at(state.min(MAX_PRESENT) as i32)).sum::<f64>() / paths;
        // At time 0 only a service of no length can have changed anything.
        let at_start = self.times[index] == 0.0 && self.counts[index].at(self.start as i32) == paths;
        let certain = at_start || !self.queue.is_random();
        let pull = if certain { 0.0 } else { Z * Z / paths };
        let half_width = (pull * (0.5 - p).abs() + (pull * p * (1.0 - p) + pull * pull / 4.0).sqrt()) / (1.0 + pull);
        Interval { mean: p, half_width }
    }

    /// The least and the greatest state at the `index`th time, but for a share `neglect` of the paths.
    pub fn bulk(&self, index: usize, neglect: f64) -> (usize, usize) {
        let state = |share: f64| {
            self.counts[index].locate(share * self.paths as f64).map_or(self.start, |found| found.0 as usize)
        };
        (state(neglect / 2.0), state(1.0 - neglect / 2.0))
    }

    /// The share of the paths in each state at the `index`th time.
    pub fn distribution(&self, index: usize) -> Pmf {
        self.counts[index].shares()
    }
}
