//! Classes of customer: each one's mean time, under priorities and without.
//!
//! Static priorities follow Cobham (1954), "Priority assignment in waiting line problems", and dynamic ones Kleinrock
//! (1964), "A delay dependent queue discipline".

use models::queue::{Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;

use super::approximate::waits_for_ever;
use super::{Solved, single_server};
use crate::queue::{Summary, markovian};

/// M/G/1 where priorities change the overall means.
pub(in crate::queue) fn solve(queue: &Queue, discipline: Discipline) -> Solved {
    let (name, waits) = match discipline {
        Discipline::PriorityPreemptive => ("Preemptive priority formula", preemptive(queue)),
        Discipline::DynamicPriority => ("Kleinrock's delay-dependent priorities", dynamic(queue, residual(queue))),
        _ => ("Cobham's formula", cobham(queue, residual(queue))),
    };
    let wq = waits.iter().zip(&queue.classes).map(|(wait, class)| wait * class.share).sum();
    Solved::new(single_server(name, queue, wq))
}

/// Each class's mean time in the system; empty where theory gives none, and NaN where it gives only the others.
pub(in crate::queue) fn class_times(
    queue: &Queue,
    discipline: Discipline,
    overall: &Summary,
    work: &Work,
) -> Result<Vec<f64>> {
    let (measures, means) = (&overall.measures, queue.class_means().map(|(mean, _)| mean));
    let known = queue.is_textbook() && (queue.servers == Some(1) || queue.is_markovian());
    let first_free = || match queue.servers {
        Some(servers @ 2..) => measures.p_wait * queue.mean_service() / servers as f64,
        _ => residual(queue),
    };
    let endless = overall.stable && measures.w.is_infinite();
    let waits = match discipline {
        Discipline::Priority if known => cobham(queue, first_free()),
        Discipline::PriorityPreemptive if known && queue.servers == Some(1) => preemptive(queue),
        Discipline::PriorityPreemptive if known => preemptive_exponential(queue, work)?,
        Discipline::DynamicPriority if known && overall.stable => dynamic(queue, first_free()),
        Discipline::Priority | Discipline::PriorityPreemptive if endless => under_heavy_tail(queue),
        Discipline::DynamicPriority | Discipline::Sjf if endless => vec![f64::INFINITY; queue.classes.len()],
        Discipline::Priority | Discipline::PriorityPreemptive | Discipline::DynamicPriority => Vec::new(),
        _ if queue.has_one_mean() => return Ok(vec![measures.w; queue.classes.len()]),
        Discipline::Fcfs | Discipline::Lcfs | Discipline::Siro => {
            return Ok(means.map(|mean| measures.wq + (1.0 - measures.p_abandon) * mean).collect());
        }
        // In a symmetric queue, a customer's time is in proportion to its size.
        Discipline::ProcessorSharing | Discipline::LcfsPreemptive => {
            return Ok(means.map(|mean| measures.w * mean / queue.mean_service()).collect());
        }
        _ => Vec::new(),
    };
    Ok(waits.iter().zip(means).map(|(wait, mean)| wait + mean).collect())
}

/// With servers to spare, a high class may keep a finite wait where the overall mean has none.
fn under_heavy_tail(queue: &Queue) -> Vec<f64> {
    let (servers, mut waits) = (queue.servers.unwrap_or(1) as f64, Vec::new());
    for class in priority_classes(queue) {
        let is_last = waits.len() + 1 == queue.classes.len();
        let endless = is_last || waits_for_ever(queue, servers * (class.above + class.load) * (1.0 - 1e-14));
        waits.push(if endless { f64::INFINITY } else { f64::NAN });
    }
    waits
}

/// A class's mean service time, its load, and the load of the classes above it.
#[derive(Clone, Copy)]
struct PriorityClass {
    mean: f64,
    load: f64,
    above: f64,
}

impl PriorityClass {
    /// 1/((1 − σ_(k−1))(1 − σ_k)): how much those who go first stretch a wait.
    fn stretch(self) -> f64 {
        let free = 1.0 - self.above - self.load;
        if free > 4.0 * f64::EPSILON { 1.0 / ((1.0 - self.above) * free) } else { f64::INFINITY }
    }
}

fn priority_classes(queue: &Queue) -> Vec<PriorityClass> {
    let (servers, mut above) = (queue.servers.unwrap_or(1) as f64, 0.0);
    let classes = queue.class_means().map(|(mean, share)| {
        let class = PriorityClass { mean, load: queue.lambda * share * mean / servers, above };
        above += class.load;
        class
    });
    classes.collect()
}

/// The mean service time that an arrival finds remaining. In overload, low classes get only the time left over.
fn residual(queue: &Queue) -> f64 {
    let busy: f64 =
        priority_classes(queue).iter().map(|class| class.load.min(1.0 - class.above).max(0.0) * class.mean).sum();
    busy * queue.service.moment(2) / 2.0
}

fn cobham(queue: &Queue, residual: f64) -> Vec<f64> {
    priority_classes(queue).iter().map(|class| residual * class.stretch()).collect()
}

/// A class sees only those above it. Its wait includes the interruptions of its own service.
fn preemptive(queue: &Queue) -> Vec<f64> {
    let mut residual = 0.0;
    let waits = priority_classes(queue).into_iter().map(|class| {
        residual += class.load * class.mean * queue.service.moment(2) / 2.0;
        residual * class.stretch() + class.mean * class.above / (1.0 - class.above).max(0.0)
    });
    waits.collect()
}

/// With one exponential service time, the top k classes are an M/M/s queue of their own.
fn preemptive_exponential(queue: &Queue, work: &Work) -> Result<Vec<f64>> {
    let (mut top, mut waiting) = (Queue { lambda: 0.0, ..queue.pooled() }, 0.0);
    let waits = queue.classes.iter().map(|class| {
        top.lambda += queue.lambda * class.share;
        let above = std::mem::replace(&mut waiting, markovian::solve(&top, work)?.summary().measures.lq);
        Ok(if waiting.is_finite() { (waiting - above).max(0.0) / (queue.lambda * class.share) } else { waiting })
    });
    waits.collect()
}

/// Kleinrock's triangular system, solved from the least weight b up:
/// W_p = (W_fcfs − Σ_{b_i < b_p} ρ_i·W_i·(1 − b_i/b_p)) / (1 − Σ_{b_i > b_p} ρ_i·(1 − b_p/b_i)).
fn dynamic(queue: &Queue, residual: f64) -> Vec<f64> {
    let (classes, weight) = (priority_classes(queue), |class: usize| queue.classes[class].weight);
    let order = numerics::ranking(&queue.classes.iter().map(|class| class.weight).collect::<Vec<_>>());
    // In units of the first-come wait, which may be infinite.
    let mut waits = vec![0.0; classes.len()];
    for (rank, &p) in order.iter().enumerate() {
        let passed: f64 =
            order[..rank].iter().map(|&i| classes[i].load * waits[i] * (1.0 - weight(i) / weight(p))).sum();
        let passing: f64 = order[rank..].iter().map(|&i| classes[i].load * (1.0 - weight(p) / weight(i))).sum();
        waits[p] = (1.0 - passed) / (1.0 - passing);
    }
    waits.iter().map(|wait| wait * residual / (1.0 - queue.load())).collect()
}
