//! GI/M/s and GI/M/s/K through the chain embedded at arrivals, and their dual, M/G/1 with a finite population.

use std::cell::OnceCell;

use models::distribution::{Counts, FAINT, Shape, Transform};
use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::analysis::root;
use numerics::dense::{add_scaled, dot};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::levels::LEAST_CHANCE;
use super::solved::WAITS;
use super::table::Beyond;
use super::{Solved, levels, no_wait, steps, table};
use crate::measure::Measures;
use crate::queue::Summary;

const NAME: &str = "Chain embedded at arrivals";
const BUDGET_HINT: BudgetHint = BudgetHint("s", "Lower s or K, or choose a shape with a lighter tail.");
/// The most servers that can be in use.
const MAX_SERVERS: usize = 1_000_000;
/// The same where one gap between arrivals can see most of them finish, so that the work is quadratic.
const MAX_SERVERS_HEAVY_TAIL: usize = 10_000;
/// The most completions within one gap that are counted in the line, which bounds the table of their chances.
const MAX_EVENTS: usize = 2_000_000;
/// Servers that are needed less often than this are left out.
const UNUSED: f64 = 1e-30;
/// With a smaller 1 − σ, the mean queue is beyond the range of doubles.
const LEAST_GAP: f64 = 1e-300;
const BEYOND_RANGE: &str =
    "The queue is stable, but its means or variances pass about 1e300 and are given as infinite.";

/// What arrivals find. Past the table, each state has 1 − `gap` times the chance of the one before.
struct Found {
    pmf: Pmf,
    gap: f64,
    /// Whether all servers are ever busy.
    crowded: bool,
}

pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let (offered, servers) = (queue.offered_load(), queue.servers.unwrap_or(usize::MAX));
    let Some(Found { pmf: arrival, gap, crowded }) = find(&queue.arrival, offered, servers, queue.capacity, work)?
    else {
        return Ok(None);
    };
    if gap < LEAST_GAP {
        return Ok(Some(saturated(queue)));
    }
    // Arrivals that find n − 1 balance departures from n.
    let admitted = table::entries(&arrival).filter(|&(n, _)| Some(n) != queue.capacity);
    let mut clock = Pmf::new(arrival.first, vec![0.0]);
    clock.mass.extend(admitted.map(|(n, p)| p * offered / (n + 1).min(servers) as f64));
    clock.tail_ratio = arrival.tail_ratio;
    let (ratio, odds) = (arrival.tail_ratio, arrival.tail_ratio / gap);
    let mass = clock.mass[clock.mass.len() - 1] * odds;
    let beyond = Beyond {
        sums: [mass, mass / gap, mass * (1.0 + ratio) / gap / gap],
        arrivals: arrival.mass[arrival.mass.len() - 1] * odds,
    };
    clock.mass[0] = if clock.first == 0 { table::remainder(clock.mass.iter().sum::<f64>() + mass) } else { 0.0 };
    let measures = table::measures(queue, &clock, &arrival, beyond);
    let mut summary = Summary::exact(NAME, measures);
    if !measures.var_n.is_finite() {
        summary.measures.var_n = f64::INFINITY;
        summary.notes.push(BEYOND_RANGE.into());
    }
    if servers == 1 {
        summary.busy_period =
            Some(1.0 / (queue.mu * arrival.at(0) / (1.0 - measures.p_block))).filter(|b| b.is_finite());
    }
    let solved = if !crowded || !queue.has_waiting_room() {
        no_wait::with_service_tail(Solved::new(summary), queue)
    } else if let Some(room) = queue.capacity {
        with_erlang_waits(summary, queue.mu, servers, room, &arrival)
    } else {
        with_exponential_waits(summary, queue.mu, servers as f64 * gap)
    };
    Ok(Some(solved.with_tables(clock, Some(arrival))))
}

/// The servers are either all busy with an enormous line, or all idle during an enormous gap.
fn saturated(queue: &Queue) -> Solved {
    let measures = Measures { utilisation: queue.load(), ..Measures::overloaded(queue.lambda) };
    let summary = Summary { notes: vec![BEYOND_RANGE.into()], ..Summary::exact(NAME, measures) };
    let tables = (Pmf::new(0, vec![1.0 - queue.load()]), Pmf::new(0, vec![0.0]));
    Solved::new(summary).with_tables(tables.0, Some(tables.1)).with_tail(queue.mu, |_, _, _| Ok(1.0))
}

/// Those who wait do so for an exponential time of rate `decay` = s(1 − σ).
fn with_exponential_waits(mut summary: Summary, mu: f64, decay: f64) -> Solved {
    let p_wait = summary.measures.p_wait;
    summary.var_wait = Some(p_wait * (2.0 - p_wait) / (decay * mu).powi(2));
    Solved::new(summary).with_tail(mu, move |delay, x, work| {
        work.spend(60.0, WAITS)?;
        let apart = (decay - 1.0).abs();
        let overlap = if apart == 0.0 { x } else { -(-apart * x).exp_m1() / apart };
        Ok(match delay {
            Delay::Wait => p_wait * (-decay * x).exp(),
            Delay::Sojourn => (-x).exp() + p_wait * overlap * (-decay.min(1.0) * x).exp(),
        })
    })
}

/// One who finds n waits for n − s + 1 departures, and is then the one to leave at each with chance 1/s.
fn with_erlang_waits(mut summary: Summary, mu: f64, servers: usize, room: usize, arrival: &Pmf) -> Solved {
    let pace = servers as f64;
    let admitted = || table::entries(arrival).filter(|&(n, _)| n < room);
    let total: f64 = admitted().map(|(_, p)| p).sum();
    let mut needed = Pmf::new((arrival.first + 1).saturating_sub(servers), Vec::new());
    let kept = admitted().filter(|&(n, p)| n < servers || p / total > UNUSED).last().map_or(0, |(n, _)| n);
    needed.mass = vec![0.0; (kept + 1).saturating_sub(servers) + 1 - needed.first];
    for (n, p) in admitted().take_while(|&(n, _)| n <= kept) {
        needed.mass[(n + 1).saturating_sub(servers) - needed.first] += p / total;
    }
    let mean = summary.measures.wq * mu * pace;
    let spread: f64 = table::entries(&needed).map(|(k, p)| p * (k as f64 - mean).powi(2)).sum();
    summary.var_wait = Some((mean + spread) / (pace * mu).powi(2));
    let survivals = [OnceCell::new(), OnceCell::new()];
    Solved::new(summary).with_tail(mu, move |delay, x, work| {
        let survival = survivals[delay as usize].get_or_init(|| survival(&needed, delay, 1.0 - 1.0 / pace));
        steps::tail(survival, x * pace, work)
    })
}

/// P(more than k departures pass), given the number `needed` before service and the chance to `stay` in it.
fn survival(needed: &Pmf, delay: Delay, stay: f64) -> Pmf {
    let lead = needed.first.min(1);
    let mut mass = vec![1.0; lead + needed.mass.len()];
    let mut beyond = 0.0;
    for (slot, chance) in mass[lead..].iter_mut().zip(&needed.mass).rev() {
        *slot = beyond;
        beyond += chance;
    }
    if delay == Delay::Wait {
        return Pmf::new(needed.first - lead, mass);
    }
    let mut serving = 0.0;
    for (slot, chance) in mass[lead..].iter_mut().zip(&needed.mass) {
        serving = serving * stay + chance;
        *slot += serving;
    }
    Pmf { first: needed.first - lead, mass, tail_ratio: stay }
}

/// Takács: seen at the ends of services, the idle sources form a loss system of N − 1 exponential servers.
pub(in crate::queue) fn machine_repair(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let sources = queue.population.unwrap_or(1);
    let Some(Found { pmf: idle, .. }) =
        find(&queue.service, queue.mu / queue.lambda, sources - 1, Some(sources - 1), work)?
    else {
        return Ok(None);
    };
    let left = Pmf::new(sources - idle.first - idle.mass.len(), idle.mass.into_iter().rev().collect());
    let cycle = queue.lambda / queue.mu + left.at(0) / sources as f64;
    let mut clock =
        Pmf::new(left.first, table::entries(&left).map(|(n, p)| p / (cycle * (sources - n) as f64)).collect());
    if idle.first == 0 {
        clock.mass.push(table::remainder(clock.mass.iter().sum()));
    }
    let mut summary =
        Summary::exact("Takács's machine repair model", table::measures(queue, &clock, &left, Beyond::default()));
    summary.busy_period = Some(1.0 / (queue.mu * left.at(0))).filter(|period| period.is_finite());
    Ok(Some(Solved::new(summary).with_tables(clock, Some(left))))
}

/// Solves with as few of the servers as leave the rest all but unused.
fn find(gaps: &Shape, offered: f64, servers: usize, room: Option<usize>, work: &Work) -> Result<Option<Found>> {
    let most = if gaps.tail(1000.0) > 1e-20 { MAX_SERVERS_HEAVY_TAIL } else { MAX_SERVERS };
    let mut margin = 30.0 + 13.0 * (offered * gaps.scv().clamp(1.0, 100.0)).sqrt();
    loop {
        let used = servers.min((offered + margin) as usize);
        if used > most {
            return Ok(None);
        }
        if used == servers {
            return embedded(gaps, offered, servers, room, work);
        }
        let Some(found) = embedded(gaps, offered, used, Some(used), work)? else { return Ok(None) };
        if found.pmf.at(used) < UNUSED {
            return Ok(Some(Found { crowded: false, ..found }));
        }
        margin *= 2.0;
    }
}

fn embedded(gaps: &Shape, offered: f64, servers: usize, room: Option<usize>, work: &Work) -> Result<Option<Found>> {
    // Departures in a mean gap while every server is busy.
    let rate = servers as f64 / offered;
    let (mut pmf, gap) = match room {
        Some(room) => {
            let Some(from_full) = levels::closed(gaps, rate, room - servers + 2, work, BUDGET_HINT)? else {
                return Ok(None);
            };
            let first = room + 1 - from_full.first - from_full.mass.len();
            (Pmf::new(first, from_full.mass.into_iter().rev().collect()), 1.0)
        }
        None => {
            let (ratio, gap) = geometric_ratio(gaps, rate, work)?;
            if gap < LEAST_GAP {
                return Ok(Some(Found { pmf: Pmf::default(), gap, crowded: true }));
            }
            (Pmf { first: servers - 1, mass: vec![1.0], tail_ratio: ratio }, gap)
        }
    };
    if servers > 1 && pmf.first == servers - 1 {
        extend_downward(&mut pmf, gaps, rate, gap, work)?;
    }
    let total = pmf.mass.iter().sum::<f64>() + pmf.mass[pmf.mass.len() - 1] * pmf.tail_ratio / gap;
    pmf.mass.iter_mut().for_each(|chance| *chance /= total);
    Ok(Some(Found { pmf, gap, crowded: true }))
}

/// σ and 1 − σ, where σ = E[e^(−rate·(1 − σ)·X)]. Whichever is smaller is found directly.
fn geometric_ratio(gaps: &Shape, rate: f64, work: &Work) -> Result<(f64, f64)> {
    let transform = Transform::real(gaps, rate);
    work.spend(80.0 * transform.cost(), BUDGET_HINT)?;
    let surplus = |gap: f64| transform.at((rate * gap).into()).re / gap - 1.0;
    // With finite variance 1 − σ is at least this.
    let mut low = ((rate - 1.0) / (rate * rate * gaps.moment(2))).clamp(1e-3 * (1.0 - 1.0 / rate), 0.5);
    let mut high = 1.0;
    while surplus(low) <= 0.0 {
        if low < LEAST_GAP {
            return Ok((1.0, 0.0));
        }
        (low, high) = (low * 1e-3, low);
    }
    let gap = root(surplus, low, high);
    let ratio = if gap < 0.999 { 1.0 - gap } else { Counts::new(gaps, rate * gap, 1, work, BUDGET_HINT)?.exactly[0] };
    Ok((ratio, gap))
}

/// Adds the states below s − 1 by the cut equations: a_j·P(nobody of j + 1 leaves) = the flow from above to j or less.
fn extend_downward(pmf: &mut Pmf, gaps: &Shape, rate: f64, gap: f64, work: &Work) -> Result<()> {
    let servers = pmf.first + 1;
    let (mut leaving, top) = departures(pmf, gaps, rate, gap, work)?;
    // `landing[j]` is the flow so far into state j.
    let mut landing = vec![0.0; servers + 1];
    landing.iter_mut().rev().zip(&top).for_each(|(slot, flow)| *slot = *flow);
    let mut found: Vec<f64> = Vec::new();
    let mut peak = pmf.mass[0];
    for present in (1..servers).rev() {
        work.spend(20.0 + 4.0 * leaving.len() as f64, BUDGET_HINT)?;
        // The number who leave out of n follows from that out of n + 1 by ignoring one of them at random.
        for gone in 0..leaving.len() {
            let one_more = leaving.get(gone + 1).map_or(0.0, |chance| chance * (gone + 1) as f64);
            leaving[gone] = (leaving[gone] * (present + 1 - gone) as f64 + one_more) / (present + 1) as f64;
        }
        leaving.truncate(present + 1);
        let lowest = present.saturating_sub(leaving.len());
        let (flow, mut none) = (landing[lowest..present].iter().sum::<f64>(), leaving[0]);
        if none < FAINT {
            work.spend(gaps.discount_cost(), BUDGET_HINT)?;
            none = gaps.discount(rate * present as f64 / servers as f64);
        }
        let mut chance = flow / none;
        if none < LEAST_CHANCE {
            // The quotient could overflow, so everything before it shrinks instead.
            let shrink = if none > 0.0 { none / flow } else { 0.0 };
            found.iter_mut().chain(&mut pmf.mass).chain(&mut landing[lowest..]).for_each(|value| *value *= shrink);
            (chance, peak) = (1.0, peak * shrink);
        }
        if chance < 1e-200 * peak {
            break;
        }
        landing[..=present].iter_mut().rev().zip(&leaving).for_each(|(slot, share)| *slot += chance * share);
        found.push(chance);
        peak = peak.max(chance);
        if peak > 1e100 {
            found.iter_mut().chain(&mut pmf.mass).chain(&mut landing[lowest..]).for_each(|value| *value /= peak);
            peak = 1.0;
        }
    }
    pmf.first -= found.len();
    pmf.mass.splice(0..0, found.into_iter().rev());
    Ok(())
}

/// By uniformisation at rate sμ: the distribution of the number who leave in one gap out of s, and the flow from the
/// states of `upper` (s − 1 and above) into s, s − 1, s − 2, ….
fn departures(upper: &Pmf, gaps: &Shape, rate: f64, gap: f64, work: &Work) -> Result<(Vec<f64>, Vec<f64>)> {
    let servers = upper.first + 1;
    let pace = servers as f64;
    // After so many events, every one of s has left.
    let emptying = (pace * (pace.ln() + 40.0)) as usize;
    let depth = if upper.tail_ratio > 0.0 { (40.0 / gap) as usize } else { upper.mass.len() };
    let counts = Counts::new(gaps, rate, emptying + depth.clamp(1, MAX_EVENTS), work, BUDGET_HINT)?;
    let events = counts.exactly.len().min(emptying);
    // `after[k]`: the flow from above that has k events left on reaching s.
    let mut after = counts.exactly.clone();
    if upper.tail_ratio > 0.0 {
        (1..after.len()).rev().for_each(|k| after[k - 1] += upper.tail_ratio * after[k]);
    } else {
        let mut joined = upper.mass[..upper.mass.len().min(after.len() + 1)].to_vec();
        if joined.len() == upper.mass.len() && joined.len() > 1 {
            let blocked = joined.pop().unwrap_or(0.0);
            joined.last_mut().into_iter().for_each(|full| *full += blocked);
        }
        work.spend(events as f64 * joined.len() as f64, BUDGET_HINT)?;
        (0..events).for_each(|k| after[k] = dot(&joined, &counts.exactly[k..]));
    }
    let width = servers.min(events) + 1;
    let (mut gone, mut leaving, mut top) = (vec![0.0; width + 1], vec![0.0; width], vec![0.0; width]);
    let mut least = 0;
    gone[0] = 1.0;
    for (k, (&alone, &joined)) in counts.exactly.iter().zip(&after).enumerate().take(events) {
        let most = k.min(servers);
        work.spend(20.0 + 5.0 * (most - least) as f64, BUDGET_HINT)?;
        add_scaled(&mut leaving[least..=most], alone, &gone[least..=most]);
        add_scaled(&mut top[least..=most], joined, &gone[least..=most]);
        for d in (least..=most).rev() {
            gone[d + 1] += gone[d] * (servers - d) as f64 / pace;
            gone[d] *= d as f64 / pace;
        }
        while gone[least] < 1e-120 {
            least += 1;
        }
    }
    if counts.exactly.len() > events {
        leaving[servers] += counts.more[events - 1];
        // The whole flow from s − 1 and above to below s equals the chance of finding s − 1.
        top[servers] += (upper.mass[0] - after[1..events].iter().sum::<f64>()).max(0.0);
    }
    Ok((leaving, top))
}
