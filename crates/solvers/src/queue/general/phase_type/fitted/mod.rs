//! G/G/s, with any K and θ, as the quasi-birth–death process of its fitted times. docs/general-queues.md has its errors.

mod modes;
mod moments;
mod transient;

use std::cell::OnceCell;

use models::distribution::Shape;
use models::queue::{Delay, Queue};
use modes::Modes;
use numerics::birth_death::Observations;
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;
use super::blocks::Qbd;
use crate::measure::Measures;
use crate::queue::general::Solved;
use crate::queue::general::solved::{WAITS, cached};
use crate::queue::{Solution, Summary};
use crate::report::Method;

/// Past this, the levels up to s take too long.
pub(in crate::queue) const MAX_SERVERS: usize = 5000;
/// The greatest c² that three phases follow well, and the least at which they follow a time by itself.
const MAX_SCV: f64 = 10.0;
const REGULAR: f64 = 0.1;
/// In deeper overload, the shortest services decide who gets in, and the fit does not follow those.
const MAX_LOAD: f64 = 4.0;
/// Following a customer up a longer line, on average, takes longer than simulating it.
const MAX_LINE: f64 = 300.0;
/// A share of customers below this is mostly the fit's error.
const FAINT: f64 = 1e-3;
/// The cells of the wait's tail that are convolved with the service time.
const CELLS: u32 = 64;

/// Where measurement has shown the fit to be poor, so that simulation is the better answer.
fn is_poor(queue: &Queue) -> bool {
    // A Pareto time owes its variance to rare long values, and is otherwise regular.
    let spread = |shape: &Shape| if shape.tail_index().is_finite() { shape.scv().min(REGULAR) } else { shape.scv() };
    let (arrival, service) = (spread(&queue.arrival), spread(&queue.service));
    let is_regular = match queue.servers {
        // The waits are then exact, and only the distribution is fitted.
        Some(1) if queue.can_grow_for_ever() => arrival + service < 0.05,
        _ => arrival + service < 3.0 * REGULAR || (service < REGULAR && !queue.arrival.is_exponential()),
    };
    let is_wild = |shape: &Shape| shape.scv() > MAX_SCV || shape.tail_index() < 2.3 || shape.tail(0.0) < 0.98;
    let is_swamped = queue.population.is_none() && queue.load() > MAX_LOAD;
    is_regular || is_swamped || is_wild(&queue.arrival) || is_wild(&queue.service)
}

/// About how often, in a mean service, a line comes and goes: the rate at which the service time's shape matters.
/// More servers, spare servers and impatience raise it, and variability lowers it. The factors were found by trial.
fn line_rate(queue: &Queue, servers: usize) -> f64 {
    let root = (servers as f64).sqrt();
    let spare = if queue.can_grow_for_ever() { (root * (1.0 - queue.load())).clamp(0.4, 1.5) } else { 1.0 };
    0.7 * root * spare / (1.0 + queue.service.scv()) + 0.3 * (queue.theta / queue.mu).min(100.0)
}

fn process(queue: &Queue, work: &Work) -> Result<Option<Qbd>> {
    let servers = queue.servers.into_iter().chain(queue.population).min().filter(|&servers| servers <= MAX_SERVERS);
    let renewal_sources = queue.population.is_some() && !queue.arrival.is_exponential();
    let Some(servers) = servers.filter(|_| !renewal_sources && !is_poor(queue)) else { return Ok(None) };
    // A gap matters over the time between two departures.
    let arrival = Modes::fit(&queue.arrival, 0.35 / queue.load().clamp(1e-3, 3.0), work)?;
    let service = Modes::fit(&queue.service, line_rate(queue, servers), work)?;
    work.spend(400.0 * (moments::count(&service) * (2 + arrival.start.len()) * (servers + 2)) as f64, BUDGET_HINT)?;
    let phases = [&arrival, &service].map(|modes| moments::phases(modes).into());
    Ok(Some(Qbd::of(queue, phases, moments::phases_by_busy(&service, servers), true)))
}

/// `None` where the fit is known to be poor, or shows by negative chances that it has failed.
pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let Some(process) = process(queue, work)? else { return Ok(None) };
    let Some(mut solved) = super::steady_state(queue, process, work)? else { return Ok(None) };
    let found = solved.summary().measures;
    let Some(measures) = possible(found, queue) else { return Ok(None) };
    let (is_faint, var_wait) = (measures.p_wait < FAINT, solved.summary.var_wait.filter(|_| found == measures));
    solved.summary = Summary { method: Method::Approximate, var_wait, ..Summary::exact("Phase-type fit", measures) };
    let rare = [
        (is_faint && queue.has_waiting_room(), "wait"),
        (queue.can_be_full() && measures.p_block < FAINT, "are turned away"),
    ];
    let rare: Vec<&str> = rare.into_iter().filter_map(|(is_rare, what)| is_rare.then_some(what)).collect();
    if !rare.is_empty() {
        solved.summary.notes.push(format!("So few {} that the figures for them are rough.", rare.join(" or ")));
    }
    if measures.lq > MAX_LINE && !queue.can_grow_for_ever() {
        return Ok(Some(solved.without_tails()));
    }
    let (fitted, mu) = (solved.take_tails(), queue.mu);
    let wait = move |x: f64, work: &Work| match &fitted {
        Some(tails) if !is_faint => {
            Ok(tails(Delay::Wait, &[x / mu], work)?.map_or(0.0, |tail| tail[0].min(measures.p_wait)))
        }
        _ if x == 0.0 || measures.p_wait == 0.0 => Ok(measures.p_wait),
        _ => Ok(measures.p_wait * (-x * measures.p_wait / (measures.wq * mu)).exp()),
    };
    let (service, theta, table) = (queue.service.clone(), queue.theta / mu, OnceCell::new());
    Ok(Some(solved.with_tail(mu, move |delay, x, work| {
        if delay == Delay::Wait {
            return wait(x, work);
        }
        let table = cached(&table, || tabulated(&|x| wait(x, work), measures.wq * mu))?;
        work.spend(f64::from(CELLS) * service.curve_cost() / 2.0, WAITS)?;
        Ok(sojourn_tail(table, &service, theta, x))
    })))
}

/// The measures with slightly negative figures mended; `None` if they are worse than that.
fn possible(mut measures: Measures, queue: &Queue) -> Option<Measures> {
    let Measures { l, lq, w, wq, var_n, p_block, p_wait, p_abandon, .. } = &mut measures;
    let is_share = |share: f64| (-FAINT..=1.0 + FAINT).contains(&share);
    if !([*p_block, *p_wait, *p_abandon].into_iter().all(is_share) && *lq > -FAINT && *var_n > 0.0 && w.is_finite()) {
        return None;
    }
    (*l, *w) = (*l + lq.abs() - *lq, *w + wq.abs() - *wq);
    (*lq, *wq) = (lq.abs(), wq.abs());
    [p_block, p_wait, p_abandon].into_iter().for_each(|share| *share = share.abs().min(1.0));
    if queue.can_grow_for_ever() && queue.servers == Some(1) && queue.service.moment(3).is_infinite() {
        *var_n = f64::INFINITY;
    }
    Some(measures)
}

/// Points of the wait's tail, closest near zero, up to where it has ended.
fn tabulated(tail: &dyn Fn(f64) -> Result<f64>, mean: f64) -> Result<Vec<(f64, f64)>> {
    let chance = tail(0.0)?;
    let mut end = if chance > 0.0 { (mean / chance).max(1e-9) } else { 1.0 };
    while tail(end)? > 1e-5 * chance {
        end *= 1.5;
    }
    let times = (0..=CELLS).map(|cell| end * (f64::from(cell) / f64::from(CELLS)).powi(2));
    times.map(|x| Ok((x, tail(x)?))).collect()
}

/// P(time in system > x), with the true service time in place of the fitted one, so that its corners stay. Waits end at
/// the tail's slope; θ times the tail give up, and the rest start service.
fn sojourn_tail(waits: &[(f64, f64)], service: &Shape, theta: f64, x: f64) -> f64 {
    let (mut tail, mut excess) = ((1.0 - waits[0].1) * service.tail(x), service.excess(x));
    for cell in waits.windows(2) {
        let ((from, high), (to, low)) = (cell[0], cell[1]);
        let (slope, reached) = ((high - low) / (to - from), to.min(x));
        let earlier = std::mem::replace(&mut excess, service.excess(x - reached));
        tail += (slope - theta * (high + low) / 2.0).max(0.0) * (excess - earlier);
        if x <= to {
            return tail + high - slope * (x - from);
        }
    }
    tail
}

/// π(t) of the same process. `false` where only simulation can answer: regular times keep a rhythm that the fit loses.
pub(in crate::queue) fn evolve(queue: &Queue, start: usize, observations: Observations) -> Result<bool> {
    let is_regular = |shape: &Shape| shape.scv() < REGULAR || shape.atoms().is_some_and(|atoms| atoms.len() < 20);
    if is_regular(&queue.arrival) || is_regular(&queue.service) {
        return Ok(false);
    }
    process(queue, observations.work)?
        .map_or(Ok(false), |process| transient::evolve(queue, &process, start, observations))
}
