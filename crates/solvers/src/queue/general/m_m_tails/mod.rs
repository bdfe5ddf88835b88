//! The tails of M/M/1 in other orders than first come, and of M/M/s where no service is interrupted.
//!
//! While every server is busy, M/M/s moves as M/M/1 at s times the speed. A transform is given by its complement,
//! 1 − E[e^(−sX)], which keeps its digits near s = 0.

mod by_class;
mod last_come;
mod random_order;
mod sharing;

use models::queue::{Delay, Discipline, Queue};
use numerics::analysis::{Complex, Contour, Inverse};
use numerics::error::Result;
use numerics::work::Work;

use super::Solved;
use super::solved::WAITS;

/// In mean services, shorter than any time that matters. Its inverse can still be squared.
const INSTANT: f64 = 1e-120;
/// In mean services, past the end of any tail: the slowest class, at the heaviest load, takes about 10⁹⁰.
const NEVER: f64 = 1e99;

/// P(X > x), for x in mean services.
type Tail = Box<dyn Fn(f64, &Work) -> Result<f64>>;

struct Tails {
    wait: Tail,
    sojourn: Tail,
    /// Of the time until service first starts, where that is not the whole wait.
    first_start: Option<Tail>,
    /// In squared mean services; `None` keeps the one that is known already.
    var_wait: Option<f64>,
}

/// What the wait of M/M/s depends on, but for the order.
#[derive(Clone, Copy)]
struct Line {
    load: f64,
    servers: f64,
    p_wait: f64,
}

/// Adds the tails to a stable queue's solution, where they are known.
pub(in crate::queue) fn added(mut solved: Solved, queue: &Queue, discipline: Discipline) -> Solved {
    let Some(servers) = queue.servers.filter(|_| queue.is_textbook() && queue.service.is_exponential()) else {
        return solved;
    };
    let line = Line { load: queue.load(), servers: servers as f64, p_wait: solved.summary.measures.p_wait };
    let tails = match (discipline, servers, queue.has_one_mean()) {
        (Discipline::Lcfs, _, true) => last_come::tails(line),
        (Discipline::Siro, _, true) => random_order::tails(line),
        (Discipline::LcfsPreemptive, 1, true) => last_come::preemptive_tails(line.load),
        (Discipline::ProcessorSharing, 1, true) if line.load <= sharing::MAX_LOAD => sharing::tails(line.load),
        (Discipline::Priority, _, true) | (Discipline::Priority, 1, _) => by_class::tails(queue, line, false),
        (Discipline::PriorityPreemptive, 1, _) => by_class::tails(queue, line, true),
        _ => return solved,
    };
    let (Tails { wait, sojourn, first_start, var_wait }, mu) = (tails, 1.0 / queue.mean_service());
    solved.summary.var_wait = var_wait.map(|variance| variance / (mu * mu)).or(solved.summary.var_wait);
    if let Some(tail) = first_start {
        solved = solved.with_first_start(move |time, work| tail(time * mu, work));
    }
    solved.with_tail(mu, move |delay, x, work| match delay {
        Delay::Wait => wait(x, work),
        Delay::Sojourn if x == 0.0 => Ok(1.0),
        Delay::Sojourn => sojourn(x, work),
    })
}

/// The first start of a customer who is served on arrival.
fn at_once() -> Option<Tail> {
    Some(Box::new(|_, _| Ok(0.0)))
}

/// The complement for the sum of two independent times.
fn then(first: Complex, second: Complex) -> Complex {
    first + (1.0 - first) * second
}

/// The complement for an exponential time of mean 1.
fn exponential(s: Complex) -> Complex {
    // Division squares s, which may overflow for a rare and very slow class.
    if s.l1_norm() > 1e100 { 1.0.into() } else { s / (1.0 + s) }
}

/// The tail that has the transform `complement(s)`/s. `cost` is the work of one value.
fn inverted(cost: f64, complement: impl Fn(Complex) -> Complex + Clone + 'static) -> Tail {
    inverted_along(cost, move |contour| contour.points().map(&complement).collect())
}

fn inverted_along(cost: f64, complements: impl Fn(Contour) -> Vec<Complex> + Clone + 'static) -> Tail {
    let along = complements.clone();
    let inverse = Inverse::new(cost + 10.0, WAITS, move |contour| {
        along(contour).into_iter().zip(contour.points()).map(|(complement, s)| complement / s).collect()
    });
    Box::new(move |x, work| {
        if x > INSTANT {
            return if x < NEVER { inverse.at(x, work) } else { Ok(0.0) };
        }
        // P(X > 0) is the complement at s = ∞.
        work.spend(cost, WAITS)?;
        Ok(complements(Contour { first: (1.0 / INSTANT).into(), step: 0.0, count: 1 })[0].re)
    })
}
