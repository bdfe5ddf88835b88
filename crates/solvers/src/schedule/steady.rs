//! Each period as if it had always been so: what Erlang's formulas say of it.

use models::queue::Queue;
use models::schedule::Schedule;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::{Day, Request, Tally};
use crate::measure::{Measure, Measures, Observer};
use crate::queue::{Estimate, Fallback, SteadyState};
use crate::report::Method;

/// Shared among the periods that have no theory.
const CUSTOMERS: usize = 500_000;
/// Up to this length, adding over the places in line is the quicker way.
const LONGEST_LINE: usize = 2000;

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
    let method = if schedule.has_unknown_stability() { Method::Simulated } else { Method::Exact };
    Day { notes: vec![super::UNSTABLE.to_owned()], ..Day::new(method, &tallies) }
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
        let shares = match erlang_a(schedule, index, &mut state, within, work)? {
            Some([served, gave_up]) => [(tally.admitted - tally.delayed) / tally.arrivals + served, gave_up],
            None => [value(state.service_level(within, work)?), value(state.given_up(within, work)?)],
        };
        [tally.in_time, tally.gave_up_early] = shares.map(|share| tally.arrivals * share);
    }
    if request.answer_speed && schedule.theta > 0.0 {
        tally.wait_of_served = tally.served * value(state.answer_speed(work)?);
    }
    Ok((tally, method))
}

/// The shares of all arrivals who wait and, `within` a time t, are served, and give up; `None` unless service is
/// exponential, customers give up and the line is short. It is much cheaper than integrating the tail of the wait.
///
/// With c = sμ/θ, one who has k ahead in line is served with the chance c/(c + k + 1), and then waits for stages of
/// rates θ(c + 1), …, θ(c + k + 1). The number of such stages done by t is negative binomial, with the parameters c + 1
/// and e^(−θt). One who would never give up has stages from θc on.
fn erlang_a(
    schedule: &Schedule,
    index: usize,
    state: &mut SteadyState,
    within: f64,
    work: &Work,
) -> Result<Option<[f64; 2]>> {
    let (period, decay) = (schedule.at(index), schedule.theta * within);
    if !(schedule.service.is_exponential() && decay.is_normal()) {
        return Ok(None);
    }
    let bulk = state.bulk(1e-14, work)?.filter(|bulk| bulk.1 <= period.servers + LONGEST_LINE);
    let Some((_, last)) = bulk else { return Ok(None) };
    let states: Vec<usize> = (period.servers..schedule.capacity.unwrap_or(usize::MAX).min(last + 1)).collect();
    work.spend(100.0 * states.len() as f64, BudgetHint("lambda", "Give fewer periods."))?;
    let (c, moved) = (period.full_rate() / schedule.theta, -(-decay).exp_m1());
    let at_most = |first: f64| {
        (0..).scan((-first * decay, 0.0), move |(log_mass, sum): &mut (f64, f64), done: u32| {
            *sum += log_mass.exp();
            *log_mass += (moved * (first + f64::from(done)) / f64::from(done + 1)).ln();
            Some(sum.min(1.0))
        })
    };
    let found = state.probabilities(Observer::Arrival, &states, work)?.values;
    let mut shares = [0.0; 2];
    for (ahead, (chance, (late, late_if_patient))) in found.iter().zip(at_most(c + 1.0).zip(at_most(c))).enumerate() {
        let served = c / (c + ahead as f64 + 1.0) * (1.0 - late);
        shares[0] += chance * served;
        shares[1] += chance * (1.0 - served - (1.0 - moved) * late_if_patient).max(0.0);
    }
    Ok(Some(shares))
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
