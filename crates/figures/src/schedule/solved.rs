//! Solves the day once, for every figure.

use models::distribution::Shape;
use models::schedule::Schedule;
use models::unit::Unit;
use numerics::birth_death::Snapshot;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use solvers::schedule::{Day, PeriodMeasures, Request, Standard, solve, steady};
use solvers::sizing::{GivingUp, Target};

use super::Clock;
use crate::task::Task;
use crate::transient::{FRAMES, SampledPmf, TimeGrid};

/// The band around the number present lies between these quantiles.
pub(super) const BAND: [f64; 2] = [0.1, 0.9];
/// The work of keeping one distribution, and of drawing what it adds to the plots.
const MOMENT_COST: f64 = 2e3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SolveDay {
    pub schedule: Schedule,
    pub unit: Option<Unit>,
    /// The number present at the start.
    pub start: usize,
    pub standard: Standard,
    /// The time in the service level, which is shown whatever the target is.
    pub within: f64,
    /// A time whose distribution is wanted, besides those of the grid.
    pub at: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SolvedDay {
    pub(super) asked: SolveDay,
    pub(super) clock: Clock,
    /// Of the first day alone, if the schedule is not stable.
    pub(super) day: Day,
    /// Each period as if it lasted for ever; empty if that cannot be found.
    pub(super) steady: Vec<PeriodMeasures>,
    pub grid: TimeGrid,
    pub(super) moments: Vec<Moment>,
}

/// The number present at one time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Moment {
    pub time: f64,
    pub mean: f64,
    pub band: (f64, f64),
    /// The chance that every server is busy.
    pub all_busy: f64,
    pub pmf: SampledPmf,
}

impl Task for SolveDay {
    type Output = SolvedDay;

    fn run(&self, work: &Work, draft: &dyn Fn(SolvedDay)) -> Result<SolvedDay> {
        let mut solved = self.solved(true, work)?;
        // The day need not wait for the steady states.
        draft(solved.clone());
        // Erlang's formulas, as a planner would use them whatever the shape of service.
        let exponential = Schedule { service: Shape::exponential(), ..self.schedule.clone() };
        solved.steady = match steady(&exponential, &self.request(Vec::new()), work) {
            Err(error) if error.is_over_budget() => return Err(error),
            outcome => outcome.map(|day| day.periods).unwrap_or_default(),
        };
        Ok(solved)
    }
}

impl SolveDay {
    fn request(&self, times: Vec<f64>) -> Request {
        let start = self.start.min(self.schedule.capacity.unwrap_or(usize::MAX));
        let answer_speed = matches!(self.standard.target, Target::AnswerSpeed(_));
        Request { start, within: Some(self.within), times, answer_speed }
    }

    /// Without the steady states.
    pub(super) fn solved(&self, has_moments: bool, work: &Work) -> Result<SolvedDay> {
        let clock = Clock::of(&self.schedule, self.unit);
        let grid = TimeGrid::at(clock.axis(), clock.steps(FRAMES - 1));
        let mut times = grid.times_with(self.at.map(|time| time.min(clock.length()))).0;
        times.retain(|_| has_moments);
        times.dedup();
        work.spend(MOMENT_COST * times.len() as f64, BudgetHint("lambda", "Give fewer periods."))?;
        let mut moments: Vec<Moment> = times.iter().map(|&time| Moment { time, ..Moment::default() }).collect();
        let schedule =
            Schedule { repeats: self.schedule.repeats && self.schedule.is_stable(), ..self.schedule.clone() };
        let mut keep = |snapshot: Snapshot| {
            let moment = &mut moments[snapshot.index];
            *moment = Moment::of(moment.time, schedule.periods[clock.index_at(moment.time)].servers, &snapshot);
        };
        let day = solve(&schedule, &self.request(times), work, &mut keep)?;
        Ok(SolvedDay { asked: self.clone(), clock, day, steady: Vec::new(), grid, moments })
    }

    pub(super) fn giving_up(&self) -> GivingUp {
        match self.standard.target {
            Target::ServedWithin { giving_up, .. } => giving_up,
            _ => GivingUp::default(),
        }
    }
}

impl Moment {
    fn of(time: f64, servers: usize, snapshot: &Snapshot) -> Self {
        let mass = snapshot.mass();
        let [low, high] = BAND.map(|share| {
            let mut below = 0.0;
            let reaches = |probability: &f64| {
                below += probability;
                below >= share
            };
            (snapshot.first + mass.iter().position(reaches).unwrap_or(0)) as f64
        });
        let all_busy = mass.iter().skip(servers.saturating_sub(snapshot.first)).fold(0.0, |sum, one| sum + one);
        let pmf = SampledPmf::of(&Snapshot::with_mean(0, snapshot.first, mass, snapshot.mean));
        Self { time, mean: snapshot.mean, band: (low, high), all_busy: all_busy.min(1.0), pmf }
    }
}

impl SolvedDay {
    pub fn clock(&self) -> Clock {
        self.clock
    }

    /// The first time at which the most are present, on average.
    pub fn fullest(&self) -> f64 {
        self.moments.iter().rev().max_by(|a, b| a.mean.total_cmp(&b.mean)).map_or(0.0, |moment| moment.time)
    }

    pub(super) fn nearest(&self, time: f64) -> Option<&Moment> {
        self.moments.iter().min_by(|a, b| (a.time - time).abs().total_cmp(&(b.time - time).abs()))
    }
}

/// The pinned schedules. They are a task of their own, so that a drag does not solve them again.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SolvePins(pub Vec<SolveDay>);

impl Task for SolvePins {
    type Output = Vec<SolvedDay>;

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        self.0.iter().map(|pin| pin.solved(true, work)).collect()
    }
}
