//! The one place that picks a method for a queue. docs/queues.md holds the same choices as a table.
//!
//! First the discipline is reduced to one whose number in the system is known; then the shapes and the limits pick
//! the solver. Only the size of a model decides whether it is solved exactly, never the work that the caller allows.

use models::queue::{Discipline, Queue};
use numerics::birth_death::Observations;
use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;

use super::general::phase_type::fitted;
use super::general::{
    Solved, approximate, d_d, g_g_1, gi_m, loss, m_d, m_g_1, m_m_tails, no_wait, phase_type, priority, shortest,
};
use super::{Solution, Textbook, general, markovian};

/// The exact or approximate steady state; `None` where the queue is stable but only simulation can answer.
pub fn solve(queue: &Queue, work: &Work) -> Result<Option<Box<dyn Solution>>> {
    let pooled = queue.pooled();
    let discipline = if pooled.is_never_crowded() { Discipline::Fcfs } else { simplest_discipline(queue) };
    if discipline == Discipline::Fcfs && queue.classes.is_empty() && pooled.is_markovian() {
        return markovian::solve(&pooled, work).map(Some);
    }
    solve_general(queue, pooled, discipline, work)
}

deferred!(
    fn solve_general(
        queue: &Queue,
        pooled: Queue,
        discipline: Discipline,
        work: &Work,
    ) -> Result<Option<Box<dyn Solution>>> {
        let same_count = has_fcfs_count(queue, discipline);
        let solved = if !queue.is_stable() {
            Some(general::unstable(&pooled, discipline, same_count))
        } else if same_count {
            first_come(&pooled, work)?.map(|solved| general::reordered(solved, &pooled, discipline))
        } else {
            reshaped(queue, &pooled, discipline, work)?
        };
        let Some(mut solved) = solved else { return Ok(None) };
        solved.summary.class_w = priority::class_times(queue, discipline, &solved.summary, work)?;
        Ok(Some(Box::new(if queue.is_stable() { m_m_tails::added(solved, queue, discipline) } else { solved })))
    }
);

deferred!(
    /// The fit that fills what an exact solution leaves out; `None` where only simulation can.
    pub(super) fn fit(queue: &Queue, work: &Work) -> Result<Option<Box<dyn Solution>>> {
        let (pooled, discipline) = (queue.pooled(), simplest_discipline(queue));
        if pooled.is_markovian() || !has_fcfs_count(queue, discipline) {
            return Ok(None);
        }
        let solved = fitted::solve(&pooled, work)?;
        Ok(solved
            .map(|solved| Box::new(if discipline == Discipline::Fcfs { solved } else { solved.without_tails() }) as _))
    }
);

/// The textbook's approximation from two moments, for a queue that it is meant for and does not already solve.
pub fn textbook(queue: &Queue, work: &Work) -> Result<Option<Textbook>> {
    let is_solved = queue.arrival.is_exponential() && (queue.servers == Some(1) || queue.is_markovian());
    if is_solved || !queue.can_grow_for_ever() || !queue.is_stable() || queue.is_never_crowded() {
        return Ok(None);
    }
    textbook_general(queue, work)
}

deferred!(
    fn textbook_general(queue: &Queue, work: &Work) -> Result<Option<Textbook>> {
        let is_meant = has_fcfs_count(queue, simplest_discipline(queue));
        if is_meant { approximate::textbook(&queue.pooled(), work) } else { Ok(None) }
    }
);

/// The transient from `start` customers. Returns an estimate of the largest error in a probability; `None`
/// where only simulation can answer.
pub fn evolve(queue: &Queue, start: usize, observations: Observations) -> Result<Option<f64>> {
    let pooled = queue.pooled();
    if !evolves_as_fcfs(queue, start) {
        Ok(None)
    } else if pooled.is_markovian() {
        markovian::evolve(&pooled, start, observations).map(Some)
    } else {
        evolve_general(&pooled, start, observations)
    }
}

deferred!(
    fn evolve_general(pooled: &Queue, start: usize, observations: Observations<'_>) -> Result<Option<f64>> {
        if pooled.has_poisson_arrivals() && pooled.servers.is_none() {
            no_wait::evolve(pooled, start, observations).map(Some)
        } else {
            phase_type::evolve(pooled, start, observations)
        }
    }
);

deferred!(
    /// The transient of the fitted queue. `false` where only simulation can answer.
    pub(super) fn evolve_fit(queue: &Queue, start: usize, observations: Observations<'_>) -> Result<bool> {
        Ok(evolves_as_fcfs(queue, start) && fitted::evolve(&queue.pooled(), start, observations)?)
    }
);

fn evolves_as_fcfs(queue: &Queue, start: usize) -> bool {
    // Those who start in line have all waited equally long, so they go by class.
    let starts_by_class = queue.discipline == Discipline::DynamicPriority
        && !queue.has_one_mean()
        && queue.servers.is_some_and(|servers| start > servers + 1);
    !starts_by_class && has_fcfs_count(queue, simplest_discipline(queue))
}

/// The discipline, or first come, first served where it serves everyone at the same times as that would.
pub(super) fn simplest_discipline(queue: &Queue) -> Discipline {
    if queue.keeps_order_of_arrival() || !queue.has_waiting_room() { Discipline::Fcfs } else { queue.discipline }
}

/// Whether the number in the system moves just as under first come, first served: the choice of who is served must
/// say nothing of the time that they need, and only exponential service may be interrupted.
fn has_fcfs_count(queue: &Queue, discipline: Discipline) -> bool {
    match discipline {
        Discipline::Fcfs | Discipline::Lcfs | Discipline::Siro => true,
        Discipline::Priority | Discipline::DynamicPriority => queue.has_one_mean(),
        Discipline::Sjf | Discipline::Srpt => false,
        _ => queue.service.is_exponential() && queue.has_one_mean(),
    }
}

fn first_come(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    if queue.is_markovian() {
        return Ok(Some(Solved::like(markovian::solve(queue, work)?)));
    }
    if queue.has_product_form() && (queue.service.is_exponential() || !queue.has_waiting_room()) {
        return general::insensitive(queue, work).map(Some);
    }
    if queue.is_never_crowded() && (queue.servers.is_some() || !queue.service.is_exponential()) {
        return Ok(Some(no_wait::solve(queue)));
    }
    let patient = queue.theta == 0.0 || !queue.has_waiting_room();
    let endless = patient && queue.last_state().is_none();
    let embedded = match (queue.servers, queue.population) {
        _ if !patient => None,
        (Some(servers), None) if queue.is_clockwork() => {
            queue.capacity.map(|room| d_d::solve(queue, servers, room, work)).transpose()?
        }
        (Some(1), None) if queue.arrival.is_exponential() => m_g_1::solve(queue, work)?,
        (Some(1), Some(_)) if queue.arrival.is_exponential() && queue.last_state() == queue.population => {
            gi_m::machine_repair(queue, work)?
        }
        (_, None) if queue.service.is_exponential() => gi_m::solve(queue, work)?,
        _ if endless && queue.arrival.is_exponential() && queue.service.is_deterministic() => m_d::solve(queue, work)?,
        _ => None,
    };
    if let Some(solved) = embedded {
        let queue = queue.clone();
        return Ok(Some(solved.or_tails(move |work| phase_type::solve(&queue, work))));
    }
    match phase_type::solve(queue, work)? {
        None if queue.is_never_crowded() => Ok(Some(no_wait::solve(queue))),
        None if queue.capacity == Some(1) && queue.population.is_none() => loss::solve(queue, work),
        None if endless => open(queue, work),
        None => fitted::solve(queue, work),
        exact => Ok(exact),
    }
}

/// G/G/s with endless room and patience, where no chain describes it.
fn open(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    if let Some(solved) = approximate::infinite(queue, queue.offered_load()) {
        return Ok(Some(solved));
    }
    match g_g_1::solve(queue, work)? {
        None if queue.servers > Some(fitted::MAX_SERVERS) => approximate::solve(queue, work),
        None => fitted::solve(queue, work),
        exact => Ok(exact),
    }
}

/// Disciplines that change the number in the system.
fn reshaped(queue: &Queue, pooled: &Queue, discipline: Discipline, work: &Work) -> Result<Option<Solved>> {
    let one_server = pooled.servers == Some(1);
    let symmetric = pooled.has_product_form() && pooled.theta == 0.0;
    let m_g_1 = one_server && pooled.is_textbook();
    Ok(match discipline {
        Discipline::ProcessorSharing if symmetric => Some(general::symmetric(pooled, work)?),
        Discipline::LcfsPreemptive if symmetric && one_server => Some(general::symmetric(pooled, work)?),
        Discipline::Sjf | Discipline::Srpt if m_g_1 => Some(shortest::solve(pooled, discipline, work)?),
        Discipline::Priority | Discipline::PriorityPreemptive | Discipline::DynamicPriority if m_g_1 => {
            Some(priority::solve(queue, discipline))
        }
        Discipline::Priority | Discipline::PriorityPreemptive | Discipline::DynamicPriority => {
            approximate::infinite(pooled, pooled.offered_load())
        }
        // Short jobs pass the rest, so a line must build up behind every server at once.
        Discipline::Sjf => approximate::infinite(pooled, 0.0),
        _ => None,
    })
}
