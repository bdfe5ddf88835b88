//! Each period as if it had always been so: what Erlang's formulas say of it.

use models::queue::Queue;
use models::schedule::Schedule;
use numerics::error::Result;
use numerics::work::Work;

use super::{Day, Request, Tally};
use crate::measure::{Measure, Measures};
use crate::queue::{Estimate, Fallback, SteadyState};
use crate::report::Method;

/// Shared among the periods that have no theory.
const CUSTOMERS: usize = 500_000;

pub fn steady(schedule: &Schedule, request: &Request, work: &Work) -> Result<Day> {
    let (mut tallies, mut method) = (Vec::<Tally>::new(), Method::Exact);
    for (index, period) in schedule.periods.iter().enumerate() {
        let tally = match schedule.periods[..index].iter().rposition(|earlier| earlier == period) {
            Some(earlier) => tallies[earlier],
            None => {
                let (tally, found_by) = work.quietly(|| in_period(schedule, index, request, work))?;
                method = method.max(found_by);
                tally
            }
        };
        tallies.push(tally);
    }
    Ok(Day { notes: Vec::new(), ..Day::new(method, &tallies) })
}

/// A repeating day whose line grows without end.
pub(super) fn overloaded(schedule: &Schedule) -> Day {
    let in_period = |index| Tally { in_time: 0.0, ..tally(schedule, index, &Measures::overloaded(f64::NAN)) };
    let tallies: Vec<_> = (0..schedule.periods.len()).map(in_period).collect();
    Day { notes: vec![super::UNSTABLE.to_owned()], ..Day::new(Method::Exact, &tallies) }
}

fn in_period(schedule: &Schedule, index: usize, request: &Request, work: &Work) -> Result<(Tally, Method)> {
    let Some(queue) = schedule.queue_in(index) else {
        return Ok((unserved(schedule, index, request, work)?, Method::Exact));
    };
    let mut state = SteadyState::new(queue, (CUSTOMERS / schedule.periods.len()).max(2000) as u64, work)?;
    let summary = state.estimates(&Measure::ALL, Fallback::UnlessKnown(&[]), work)?.summary;
    let (mut tally, mut method) = (tally(schedule, index, &summary.measures), summary.method);
    let mut value = |estimate: Estimate| {
        method = method.max(estimate.method);
        estimate.values[0]
    };
    if let Some(within) = request.within {
        tally.in_time = tally.arrivals * value(state.service_level(within, work)?);
        tally.gave_up_early = tally.arrivals * value(state.given_up(within, work)?);
    }
    if request.answer_speed && schedule.theta > 0.0 {
        tally.wait_of_served = tally.served * value(state.answer_speed(work)?);
    }
    Ok((tally, method))
}

/// A period with no arrivals, or with no staff.
fn unserved(schedule: &Schedule, index: usize, request: &Request, work: &Work) -> Result<Tally> {
    let Schedule { theta, capacity, period: span, .. } = *schedule;
    let period = schedule.at(index);
    let empty = Tally { days: 1.0, time: span, staffed: span * period.servers as f64, ..Tally::default() };
    let (present, p_block) = match capacity {
        _ if period.lambda == 0.0 => return Ok(empty),
        None => (period.lambda / theta, 0.0),
        Some(room) if theta == 0.0 => (room as f64, 1.0),
        // Each place is held for one patience, as a line is held for one call in Erlang's loss system.
        Some(_) => {
            let mut places = SteadyState::new(Queue::markovian(period.lambda, theta, capacity, capacity), 0, work)?;
            let measures = places.estimates(&Measure::ALL, Fallback::UnlessKnown(&[]), work)?.summary.measures;
            (measures.l, measures.p_block)
        }
    };
    let (arrivals, waiting) = (period.lambda * span, present * span);
    let admitted = arrivals * (1.0 - p_block);
    Ok(Tally {
        waiting,
        arrivals,
        admitted,
        delayed: admitted,
        wait: waiting,
        gave_up: if theta > 0.0 { admitted } else { 0.0 },
        in_time: request.within.map_or(f64::NAN, |_| 0.0),
        gave_up_early: request.within.map_or(f64::NAN, |within| -admitted * (-theta * within).exp_m1()),
        ..empty
    })
}

fn tally(schedule: &Schedule, index: usize, measures: &Measures) -> Tally {
    let (period, span) = (schedule.at(index), schedule.period);
    let (arrivals, staffed) = (period.lambda * span, span * period.servers as f64);
    let admitted = arrivals * (1.0 - measures.p_block);
    let wait = if admitted > 0.0 { admitted * measures.wq } else { 0.0 };
    Tally {
        days: 1.0,
        time: span,
        staffed,
        busy: staffed * measures.utilisation,
        waiting: span * measures.lq,
        overtime: 0.0,
        arrivals,
        admitted,
        delayed: admitted * measures.p_wait,
        served: admitted * (1.0 - measures.p_abandon),
        in_time: f64::NAN,
        gave_up: admitted * measures.p_abandon,
        gave_up_early: if schedule.theta > 0.0 { f64::NAN } else { 0.0 },
        wait,
        wait_of_served: if schedule.theta > 0.0 { f64::NAN } else { wait },
    }
}
