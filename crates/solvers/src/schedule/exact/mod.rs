//! A schedule with exponential service.
//!
//! The number `present` is carried forward through each period, and across each change of staff. What lies ahead of a
//! customer in the `line` is carried backward. Arrivals see the former (PASTA), so a `period`'s measures are time
//! averages of the product of the two. A repeating day starts where its `cycle` closes.

mod cycle;
mod flux;
mod line;
mod period;
mod present;
mod quadrature;

use line::{Line, Outcome};
use models::schedule::Schedule;
use numerics::Pmf;
use numerics::birth_death::Snapshot;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
pub(super) use period::SolvedPeriod;
use present::Rates;
pub(super) use present::distance;

use super::{Day, Moment, Request};
use crate::report::Method;

pub(super) const BUDGET_HINT: BudgetHint =
    BudgetHint("lambda", "Take fewer periods or less traffic, or add staff so that the line stays shorter.");

/// The most probabilities kept between the forward and the backward pass: 200 MB.
const MAX_KEPT: usize = 25_000_000;

pub(super) fn solve(
    schedule: &Schedule,
    request: &Request,
    work: &Work,
    visit: &mut dyn FnMut(Snapshot),
) -> Result<Day> {
    let moments = Moment::all(schedule, &request.times);
    let mut moments = &moments[..];
    let mut start = first_start(schedule, request.start, work)?;
    let (mut periods, mut states, mut kept) = (Vec::new(), Pmf::default(), 0);
    for index in 0..schedule.periods.len() {
        let own;
        (own, moments) = moments.split_at(moments.partition_point(|moment| moment.period == index));
        let (solved, time_in_states) = SolvedPeriod::new(schedule, index, start, request.within, own, visit, work)?;
        states = present::combined(&[(1.0, &states), (1.0 / schedule.length(), &time_in_states)]);
        kept += solved.size();
        check_size(kept.max(states.mass.len()))?;
        start = solved.next_start(schedule, work)?;
        periods.push(solved);
        work.progress((index + 1) as f64 / schedule.periods.len() as f64);
    }
    let (rates, afterwards) = (Rates::of(schedule, periods.len()), moments.iter().map(|moment| moment.elapsed));
    let show = &mut |snapshot: Snapshot| visit(snapshot.again(moments[snapshot.index].index));
    let too_late = |_| Error::over_budget("times", "The line goes on growing after the day. Ask for earlier times.");
    rates.evolve(&start, &afterwards.collect::<Vec<_>>(), work, show).map_err(too_late)?;
    add_waits(schedule, &mut periods, request.answer_speed, work)?;
    let tallies: Vec<_> = periods.iter().map(|period| period.tally).collect();
    Ok(Day { states, ..Day::new(Method::Exact, &tallies) })
}

/// The distribution at time 0.
pub(super) fn first_start(schedule: &Schedule, present: usize, work: &Work) -> Result<Pmf> {
    if schedule.repeats { cycle::settled_start(schedule, work) } else { Ok(Pmf::new(present, vec![1.0])) }
}

/// One backward pass serves every period, however long the waits are.
fn add_waits(schedule: &Schedule, periods: &mut [SolvedPeriod], answer_speed: bool, work: &Work) -> Result<()> {
    let mut later = None;
    for (index, period) in periods.iter_mut().enumerate().rev() {
        let line = Line { schedule, outcome: Outcome::Wait, most_ahead: period.most_present(), work };
        let at_end = match later {
            Some(at_next_start) => line.before_change(index, at_next_start),
            None => line.prospects(index, schedule.period)?,
        };
        let at_start = line.earlier(index, schedule.period, at_end.clone())?;
        period.add_waits(&line, [&at_start, &at_end], answer_speed)?;
        later = Some(at_start);
    }
    Ok(())
}

fn check_size(probabilities: usize) -> Result<()> {
    if probabilities > MAX_KEPT { Err(Error::over_budget(BUDGET_HINT.0, BUDGET_HINT.1)) } else { Ok(()) }
}
