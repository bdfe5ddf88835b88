//! Finds a staff for each period that meets a target in every one, and the plans that planners make by Erlang C.

mod erlang;
mod search;
#[cfg(test)]
mod tests;

use erlang::Formula;
use models::distribution::Shape;
use models::limits::MAX_COUNT;
use models::message::grouped;
use models::schedule::{Period, Schedule};
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::{Day, PeriodMeasures, Request, steady};
use crate::sizing::Target;

/// The most times that a simulated day is run again with more staff.
const MAX_RERUNS: usize = 12;
/// The most sweeps of the search that may undo what earlier ones took away.
const MAX_MENDS: i32 = 6;

const CUT_SHORT: &str = "Taking servers away kept making other periods miss, so the search stopped early. The plan \
    meets the target, but may have servers to spare.";
const BY_SIMULATION: &str = "The plan was found for exponential service, and then raised wherever the simulated day \
    missed the target. It may have servers to spare.";

/// What every period with arrivals must meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standard {
    pub target: Target,
    /// The greatest share of their time that a period's servers may be busy; 1 is no cap.
    pub max_occupancy: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub servers: Vec<usize>,
    pub day: Day,
    /// The periods that miss the standard.
    pub misses: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Staffing {
    /// It misses nowhere.
    pub exact: Plan,
    /// Whether it would miss if any one server were taken away. If that is not known, a note of its day says why.
    pub is_minimal: bool,
    /// Each period sized as a steady state.
    pub erlang: Plan,
    /// The same, for the demand of one mean service time earlier.
    pub lagged: Plan,
}

impl Standard {
    /// What [`Target::limit`] caps.
    pub fn figure(&self, measures: &PeriodMeasures) -> f64 {
        match self.target {
            Target::MeanWait(_) => measures.wq,
            Target::AnswerSpeed(_) => measures.answer_speed,
            Target::ServedWithin { giving_up, .. } => 1.0 - measures.level(giving_up),
            Target::Blocking(_) => measures.p_block,
            Target::Abandonment(_) => measures.p_block + measures.share_giving_up(),
        }
    }

    /// A figure that is undefined although some arrive, as when nobody is served, is a miss.
    pub fn is_met(&self, measures: &PeriodMeasures) -> bool {
        let is_too_busy = self.max_occupancy < 1.0 && !(0.0..=self.max_occupancy).contains(&measures.utilisation);
        measures.arrivals == 0.0 || self.figure(measures) <= self.target.limit() && !is_too_busy
    }

    /// What must be solved to judge a day by it.
    pub fn request(&self, start: usize) -> Request {
        let within = if let Target::ServedWithin { time, .. } = self.target { Some(time) } else { None };
        Request { start, within, times: Vec::new(), answer_speed: matches!(self.target, Target::AnswerSpeed(_)) }
    }
}

impl Plan {
    /// How the day goes with `servers` in place of its own staff.
    pub fn new(
        schedule: &Schedule,
        servers: Vec<usize>,
        start: usize,
        standard: Standard,
        work: &Work,
    ) -> Result<Self> {
        let staffed = schedule.with_servers(&servers);
        let settled = work.quietly(|| super::solve_if_stable(&staffed, &standard.request(start), work, &mut |_| {}))?;
        let day = settled.unwrap_or_else(|| steady::overloaded(&staffed));
        let misses = (0..servers.len()).filter(|&index| !standard.is_met(&day.periods[index])).collect();
        Ok(Self { servers, day, misses })
    }

    /// The staff's time in all, given the length of a period.
    pub fn server_time(&self, period: f64) -> f64 {
        period * self.servers.iter().map(|&servers| servers as f64).sum::<f64>()
    }
}

/// `start` is the number present at time 0. A refusal calls a period by its `name`.
pub fn staff(
    schedule: &Schedule,
    start: usize,
    standard: Standard,
    name: &dyn Fn(usize) -> String,
    work: &Work,
) -> Result<Staffing> {
    staff_within(schedule, start, standard, name, MAX_MENDS, work)
}

fn staff_within(
    schedule: &Schedule,
    start: usize,
    standard: Standard,
    name: &dyn Fn(usize) -> String,
    max_mends: i32,
    work: &Work,
) -> Result<Staffing> {
    if standard.target.limit() <= 0.0 || standard.max_occupancy <= 0.0 {
        let why = "No staff is enough for a perfect day: some customer may always wait, and some server be busy.";
        return Err(Error::new("target", format!("{why} Ask for a little less.")));
    }
    let plan = |servers| Plan::new(schedule, servers, start, standard, work);
    let minimal = |guess| {
        let refusal = |index| out_of_reach(schedule, &name(index));
        let (servers, is_minimal) = search::minimal(guess, start, standard, &refusal, max_mends, work)?;
        plan(servers).map(|plan| (plan, is_minimal))
    };
    let markovian = Schedule { service: Shape::exponential(), ..schedule.clone() };
    let later = erlang::lagged(schedule);
    let erlang = plan(erlang::plan(schedule, Formula::ErlangC, standard, work)?)?;
    work.progress(0.1);
    let lagged = plan(erlang::plan(&later, Formula::ErlangC, standard, work)?)?;
    work.progress(0.2);
    let guess = erlang::plan(&later, Formula::Own, standard, work)?;
    let (mut exact, mut is_minimal) = minimal(markovian.with_servers(&guess))?;
    if schedule.service.is_exponential() {
        // A plan with no server to spare need not be the cheapest, but it should not lose to these.
        for rival in [&erlang, &lagged] {
            if rival.misses.is_empty() && rival.server_time(1.0) < exact.server_time(1.0) {
                let rival = schedule.with_servers(&rival.servers);
                (exact, is_minimal) = work.quietly(|| minimal(rival))?;
            }
        }
        exact.day.notes.extend((!is_minimal).then(|| CUT_SHORT.to_owned()));
    } else {
        for rerun in 0..MAX_RERUNS {
            let mut servers = exact.servers.clone();
            exact
                .misses
                .iter()
                .for_each(|&index| servers[index] = most_servers(schedule).min(servers[index] + 1 + rerun / 3));
            if servers != exact.servers {
                exact = plan(servers)?;
            }
        }
        exact.day.notes.push(BY_SIMULATION.to_owned());
        is_minimal = false;
    }
    Ok(Staffing { exact, is_minimal, erlang, lagged })
}

/// Whether a period comes after the last arrivals of a day whose customers would otherwise be left waiting for ever.
/// Every plan keeps a server in such a period.
pub fn clears_the_line(schedule: &Schedule, index: usize) -> bool {
    let has_arrivals = |periods: &[Period]| periods.iter().any(|period| period.lambda > 0.0);
    !schedule.repeats
        && schedule.theta == 0.0
        && !has_arrivals(&schedule.periods[index..])
        && has_arrivals(&schedule.periods)
}

fn out_of_reach(schedule: &Schedule, period: &str) -> Error {
    let most = grouped(most_servers(schedule) as u64);
    match schedule.capacity {
        Some(_) => {
            let why = format!("With room for only K = {most}, no staff meets the target in {period}.");
            Error::new("K", why + " Raise K, or ask for less.")
        }
        None => {
            Error::new("lambda", format!("The limit is {most} servers, which is too few in {period}. Ask for less."))
        }
    }
}

fn most_servers(schedule: &Schedule) -> usize {
    schedule.capacity.unwrap_or(MAX_COUNT)
}

/// The least count above `too_few`, and up to `most`, that is enough. It gallops from `guess`, then bisects.
fn least_enough(
    [mut too_few, guess, most]: [usize; 3],
    mut is_enough: impl FnMut(usize) -> Result<bool>,
) -> Result<Option<usize>> {
    let (mut enough, mut next, mut step) = (None, guess.max(too_few + 1).min(most), 1);
    while too_few < enough.map_or(most, |enough| enough - 1) {
        if is_enough(next)? {
            enough = Some(next);
            next = next.saturating_sub(step).max((too_few + next).div_ceil(2).min(next - 1));
        } else {
            too_few = next;
            next = (next + step).min(enough.map_or(most, |enough| (next + enough) / 2));
        }
        step = (2 * step).min(most);
    }
    Ok(enough)
}
