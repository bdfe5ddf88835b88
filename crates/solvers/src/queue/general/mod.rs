//! Queues with general times, or with another discipline than first come, first served.
//!
//! Each solver takes a pooled queue (see [`Queue::pooled`]), measures time in mean services, and returns a [`Solved`].

pub(super) mod approximate;
pub(super) mod d_d;
pub(super) mod g_g_1;
pub(super) mod gi_m;
mod levels;
pub(super) mod loss;
pub(super) mod m_d;
pub(super) mod m_g_1;
pub(super) mod m_m_tails;
pub(super) mod no_wait;
pub(super) mod phase_type;
pub(super) mod priority;
pub(super) mod shortest;
mod solved;
mod steps;
mod table;
#[cfg(test)]
mod tests;

use models::queue::{Discipline, Queue};
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;
pub(super) use solved::Solved;

use super::{Summary, markovian};
use crate::measure::Measures;

/// A queue that grows without end. Unless `same_count`, the discipline decides which customers ever finish.
pub(super) fn unstable(queue: &Queue, discipline: Discipline, same_count: bool) -> Solved {
    let measures = Measures::overloaded(if same_count { queue.lambda / queue.load() } else { f64::NAN });
    let summary = Summary { stable: false, ..Summary::exact("Load of 1 or more", measures) };
    let solved = Solved::new(summary).with_tables(Pmf::default(), None);
    if discipline == Discipline::Fcfs { solved.with_tail(queue.mu, |_, _, _| Ok(1.0)) } else { solved }
}

/// The means and the distribution of first come, first served, in another order. The waits spread differently.
pub(super) fn reordered(mut solved: Solved, queue: &Queue, discipline: Discipline) -> Solved {
    let (load, summary) = (queue.load(), &mut solved.summary);
    if queue.servers == Some(1) && queue.serves_all() && !queue.is_markovian() {
        summary.wq_bound = Some(approximate::kingman(queue)).filter(|bound| bound.is_finite());
    }
    if discipline == Discipline::Fcfs {
        return solved;
    }
    // Against first come, the wait's second moment grows by 1/(1 − ρ) in reverse and 1/(1 − ρ/2) in random order.
    let known = queue.is_textbook() && (queue.servers == Some(1) || queue.service.is_exponential());
    let growth = match discipline {
        Discipline::Lcfs if known => Some(load / (1.0 - load)),
        Discipline::Siro if known => Some(load / (2.0 - load)),
        _ => None,
    };
    let square = summary.measures.wq.powi(2);
    summary.var_wait = summary.var_wait.zip(growth).map(|(variance, growth)| variance + growth * (variance + square));
    summary.notes.push("The overall means are those of first come, first served; the waits spread differently.".into());
    solved.without_tails()
}

/// Models whose distribution depends on the shapes only through their means: loss systems, and finite populations
/// with exponential service.
pub(super) fn insensitive(queue: &Queue, work: &Work) -> Result<Solved> {
    let mut solved = Solved::like(markovian::solve(queue, work)?);
    if !queue.arrival.is_exponential() {
        solved.summary.notes.push("Only the sources' mean idle time matters here, not its shape.".into());
    }
    if queue.service.is_exponential() {
        return Ok(solved);
    }
    solved.summary.notes.push("Only the mean service time matters here, not its shape.".into());
    Ok(no_wait::with_service_tail(solved, queue))
}

/// Processor sharing, and last come preemptive at one server: Kelly's symmetric queues.
pub(super) fn symmetric(queue: &Queue, work: &Work) -> Result<Solved> {
    let mut solved = Solved::like(markovian::solve(queue, work)?).without_tails();
    solved.summary.method_name = "Symmetric queue".into();
    solved.summary.var_wait = None;
    solved.summary.notes.push("Under this discipline only the mean service time matters, not its shape.".into());
    Ok(solved)
}

/// The measures that follow from the mean wait alone, where nobody is lost.
fn from_mean_wait(queue: &Queue, wq: f64, p_wait: f64) -> Measures {
    let lq = queue.lambda * wq;
    Measures {
        l: lq + queue.offered_load(),
        lq,
        w: wq + queue.mean_service(),
        wq,
        var_n: if wq.is_infinite() { wq } else { f64::NAN },
        p_block: 0.0,
        p_wait,
        p_abandon: 0.0,
        throughput: queue.lambda,
        utilisation: queue.load().min(1.0),
    }
}

/// The summary of M/G/1 with mean wait `wq`, under any discipline that never idles.
fn single_server(name: &str, queue: &Queue, wq: f64) -> Summary {
    let mut summary = Summary::exact(name, from_mean_wait(queue, wq, queue.load()));
    summary.busy_period = Some(queue.mean_service() / (1.0 - queue.load()));
    summary.notes.extend(wq.is_infinite().then(|| INFINITE_WAIT.to_owned()));
    summary
}

const INFINITE_WAIT: &str = "The mean wait is infinite because the service time has infinite variance. The queue is \
    still stable: every customer is served in the end.";
