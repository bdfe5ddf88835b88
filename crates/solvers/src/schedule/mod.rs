//! Solves a schedule: a queue whose rates and staff change from period to period. `docs/schedules.md` has the method.

mod answer;
mod day;
mod exact;
mod moments;
mod staffing;
mod steady;
#[cfg(test)]
mod tests;

pub use answer::answer;
pub(crate) use day::Tally;
pub use day::{Day, PeriodMeasures};
use models::schedule::Schedule;
pub(crate) use moments::Moment;
use numerics::birth_death::Snapshot;
use numerics::error::{Error, Result};
use numerics::work::Work;
pub use staffing::{Plan, Staffing, Standard, clears_the_line, staff};
pub use steady::steady;

use crate::queue::SEED;
use crate::simulator;

/// The customers of a simulation that stands in for theory.
const CUSTOMERS: u64 = 1_000_000;

/// What to find beyond each period's means.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Request {
    /// The number present at time 0. A repeating day forgets it.
    pub start: usize,
    /// The time of the service level.
    pub within: Option<f64>,
    /// When the distribution is wanted, ascending.
    pub times: Vec<f64>,
    /// Whether the mean wait of those who are served is wanted. With impatience it costs several times the rest.
    pub answer_speed: bool,
}

/// Exact for exponential service, and otherwise simulated. `visit` is shown the distribution at each of the times.
pub fn solve(schedule: &Schedule, request: &Request, work: &Work, visit: &mut dyn FnMut(Snapshot)) -> Result<Day> {
    check(schedule, request)?;
    if schedule.service.is_exponential() {
        exact::solve(schedule, request, work, visit)
    } else {
        simulator::simulate_day(schedule, request, (CUSTOMERS, SEED), work, visit)
    }
}

const UNSTABLE: &str = "More arrive in a day than its staff can serve, so the line grows from day to day without end.";

pub(crate) fn unstable() -> Error {
    Error::new("repeat", format!("{UNSTABLE} Add staff, or let the day start empty."))
}

/// The same as [`solve`], but `None` for a day whose line grows without end.
fn solve_if_stable(
    schedule: &Schedule,
    request: &Request,
    work: &Work,
    visit: &mut dyn FnMut(Snapshot),
) -> Result<Option<Day>> {
    match solve(schedule, request, work, visit) {
        Err(error) if error == unstable() => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn check(schedule: &Schedule, request: &Request) -> Result<()> {
    if !schedule.is_stable() {
        return Err(unstable());
    }
    match schedule.capacity {
        Some(room) if request.start > room && !schedule.repeats => {
            Err(Error::new("start", format!("The system holds at most {room}. Start from that or fewer.")))
        }
        _ => Ok(()),
    }
}
