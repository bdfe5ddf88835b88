//! M/G/1 and M/G/1/K, through the chain embedded at departures.

use std::cell::OnceCell;
use std::sync::Arc;

use models::distribution::{Atoms, Counts, Shape, Transform};
use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::analysis::Inverse;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::solved::{STATES, WAITS};
use super::table::Beyond;
use super::{Solved, levels, single_server, table};
use crate::queue::Summary;

const ROOM: BudgetHint = BudgetHint("K", "Lower K, or choose a service time with a lighter tail.");
/// With more atoms than this, each kink in the tail is too slight to need taking out.
const MAX_KINKS: usize = 500;

pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    match queue.capacity {
        Some(room) => bounded(queue, room, work),
        None => work.spend(500.0, STATES).map(|()| Some(endless(queue))),
    }
}

fn endless(queue: &Queue) -> Solved {
    let (shape, load, mu) = (queue.service.clone(), queue.load(), queue.mu);
    // Pollaczek–Khinchine, and Takács's recurrence for the second moment.
    let wait = load * shape.moment(2) / (2.0 * (1.0 - load));
    let variance = wait * wait + load * shape.moment(3) / (3.0 * (1.0 - load));
    let mut summary = single_server("Pollaczek–Khinchine", queue, wait / mu);
    // A departure leaves behind the Poisson arrivals during its time in the system.
    summary.measures.var_n = load * load * (variance + shape.scv()) + summary.measures.l;
    summary.var_wait = Some(variance / (mu * mu));
    if wait.is_finite() && variance.is_infinite() {
        summary.notes.push("The variances are infinite because the service time's third moment is.".into());
    }
    let tails = [Delay::Wait, Delay::Sojourn].map(|_| OnceCell::new());
    let service = shape.clone();
    Solved::new(summary)
        .with_series(move |_, count, work| {
            let mut pmf = levels::open(&service, load, count, work, STATES)?;
            let scale = (1.0 - load) / pmf.mass[0];
            pmf.mass.iter_mut().for_each(|term| *term *= scale);
            Ok(Pmf { tail_ratio: pmf.tail_ratio.min(1.0), ..pmf })
        })
        .with_tail(mu, move |delay, x, work| {
            tails[delay as usize].get_or_init(|| WaitTail::new(&shape, load, delay)).at(x, work)
        })
}

/// The wait is a sum of n residual service times with chance (1 − ρ)ρⁿ. The first terms of that series carry the
/// tail's jumps and kinks, so they are taken in closed form and only the smoother rest is inverted.
struct WaitTail {
    shape: Shape,
    load: f64,
    delay: Delay,
    kinks: Option<Arc<Atoms>>,
    rest: Inverse,
}

impl WaitTail {
    fn new(shape: &Shape, load: f64, delay: Delay) -> Self {
        let (transform, idle) = (Transform::new(shape), 1.0 - load);
        let kinks = shape.atoms().filter(|atoms| atoms.len() <= MAX_KINKS);
        let kinked = if kinks.is_some() { idle * load } else { 0.0 };
        let rest = Inverse::new(transform.cost() + 40.0, WAITS, move |contour| {
            let values = transform.along(contour).into_iter().zip(contour.points()).map(|(service, s)| {
                // Each is 1 minus the transform of the time named.
                // Plain division squares s, which underflows at very late times.
                let per_s = s.finv();
                let residual = 1.0 - service * per_s;
                let wait = load * residual / (idle + load * residual);
                let then_served = |time| service + (1.0 - service) * time;
                match delay {
                    Delay::Wait => (wait - idle * load * residual) * per_s,
                    Delay::Sojourn => (then_served(wait) - idle * service - kinked * then_served(residual)) * per_s,
                }
            });
            values.collect()
        });
        Self { shape: shape.clone(), load, delay, kinks, rest }
    }

    fn at(&self, x: f64, work: &Work) -> Result<f64> {
        let (idle, kinks) = (1.0 - self.load, self.kinks.iter().flat_map(|atoms| atoms.iter()));
        work.spend(self.shape.curve_cost() * self.kinks.as_ref().map_or(1, |atoms| atoms.len()) as f64, WAITS)?;
        let first_terms = match self.delay {
            Delay::Wait if x == 0.0 => return Ok(self.load),
            Delay::Sojourn if x < self.shape.range().0 * (1.0 - 1e-13) => return Ok(1.0),
            Delay::Sojourn if x == 0.0 => return Ok(self.load + idle * self.shape.tail(0.0)),
            Delay::Wait => self.load * self.shape.excess(x),
            Delay::Sojourn => {
                let behind_one: f64 = kinks.map(|(size, p)| p * self.shape.excess((x - size).max(0.0))).sum();
                self.shape.tail(x) + self.load * behind_one
            }
        };
        Ok(idle * first_terms + self.rest.at(x.max(1e-13), work)?)
    }
}

fn bounded(queue: &Queue, room: usize, work: &Work) -> Result<Option<Solved>> {
    let load = queue.load();
    let Some(mut pmf) = levels::closed(&queue.service, load, room, work, ROOM)? else { return Ok(None) };
    let emptied = pmf.at(0);
    let lost = lost_per_departure(queue, room, &pmf, work)?;
    // Admitted arrivals find what departures leave, and Poisson arrivals see the time averages.
    if pmf.first + pmf.mass.len() == room {
        pmf.mass.push(lost);
    }
    pmf.mass.iter_mut().for_each(|term| *term /= 1.0 + lost);
    let name = "Chain embedded at departures";
    let mut summary = Summary::exact(name, table::measures(queue, &pmf, &pmf, Beyond::default()));
    summary.busy_period = Some(1.0 / (queue.mu * emptied)).filter(|period| period.is_finite());
    Ok(Some(Solved::new(summary).with_tables(pmf, None)))
}

/// The mean number turned away between two departures, which leave `left` behind.
fn lost_per_departure(queue: &Queue, room: usize, left: &Pmf, work: &Work) -> Result<f64> {
    let balance = left.at(0) + (queue.load() - 1.0);
    if balance > 1e-4 {
        return Ok(balance);
    }
    if left.first + left.mass.len() < room {
        return Ok(0.0);
    }
    // That difference has cancelled, so add up the arrivals who overflow each service instead.
    let surplus = Counts::new(&queue.service, queue.load(), room.min(100_000), work, ROOM)?.surplus;
    Ok(table::entries(left).map(|(n, p)| p * surplus.get(room - n.max(1)).unwrap_or(&0.0)).sum())
}
