//! The distributions of the wait and of the time in the system, first come first served.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::analysis::MatrixExp;
use numerics::dense::{Lu, Matrix, add_scaled, dot};
use numerics::error::Result;
use numerics::work::Work;

use super::blocks::{Qbd, flow, rates_out};
use crate::queue::Summary;
use crate::queue::general::solved::{WAITS, cached};
use crate::queue::general::{Solved, no_wait, steps};

/// The most uniformisation steps that are remembered.
const MAX_STEPS: usize = 4_000_000;

/// The rate at which arrivals find each spread of the servers, given a vector over level `n`.
fn found(process: &Qbd, n: usize, level: &[f64]) -> Vec<f64> {
    let rates = &process.arrival_rates(n)[..process.arrival.len()];
    level.chunks(rates.len()).map(|phases| dot(phases, rates)).collect()
}

/// Sengupta's matrix-exponential form. If each queue length that arrivals find is the one before times R̂, and the busy
/// servers move by D₀ and turn over by D₁, then P(wait > t) = v·e^(St)·1 with S = D₀ + R̂·D₁.
pub(super) fn endless(mut summary: Summary, process: &Qbd, crowded: &[f64], stay: &Matrix, queue: &Queue) -> Solved {
    let (service_phases, width) = (&process.phases_by_busy[process.servers], process.arrival.len());
    let (size, service) = (service_phases.size, &process.service);
    let mut decay = super::reduction::dense(size, &service_phases.within);
    for (spread, rate) in rates_out(size, &[&service_phases.within, &process.turnover]).into_iter().enumerate() {
        let mut after_arrival = vec![0.0; stay.columns()];
        for (phase, &chance) in process.arrival.start.iter().enumerate() {
            add_scaled(&mut after_arrival, chance, stay.row(spread * width + phase));
        }
        flow(decay.row_mut(spread), 1.0, &found(process, process.servers, &after_arrival), &process.turnover);
        decay[(spread, spread)] -= rate;
    }
    let mut start: Vec<f64> =
        found(process, process.servers, crowded).iter().map(|rate| rate / queue.offered_load()).collect();
    summary.var_wait = Lu::new(&decay).map(|decay| {
        let second = 2.0 * decay.solve_row(&decay.solve_row(&start)).iter().sum::<f64>();
        (second / queue.mu.powi(2) - summary.measures.wq.powi(2)).max(0.0)
    });
    // The customer's own service phases follow those of the wait.
    start.extend(service.start.iter().map(|chance| chance * (1.0 - summary.measures.p_wait)));
    let (service, exponential) = (service.clone(), OnceCell::new());
    Solved::new(summary).with_tail(queue.mu, move |delay, x, work| {
        let exponential = cached(&exponential, || {
            work.spend(MatrixExp::cost(start.len()), WAITS)?;
            let (ending, own) = (decay.row_sums(), service.generator());
            Ok(MatrixExp::new(Matrix::from_fn(start.len(), start.len(), |i, j| match (i < size, j < size) {
                (true, true) => decay[(i, j)],
                (true, false) => -ending[i] * service.start[j - size],
                (false, true) => 0.0,
                (false, false) => own[(i - size, j - size)],
            })))
        })?;
        work.spend(1500.0 + 10.0 * start.len().pow(2) as f64, WAITS)?;
        Ok(exponential.advance(&start, x)[..if delay == Delay::Wait { size } else { start.len() }].iter().sum())
    })
}

/// Follows an admitted customer up the line, by uniformisation.
pub(super) fn bounded(solved: Solved, process: Rc<Qbd>, levels: &[Vec<f64>], queue: &Queue) -> Solved {
    if !queue.has_waiting_room() {
        return no_wait::with_service_tail(solved, queue);
    }
    let p_wait = solved.summary.measures.p_wait;
    let places = process.servers..levels.len() - 1;
    let mut line: Vec<f64> = places.flat_map(|n| found(&process, n, &levels[n])).collect();
    let scale = p_wait / line.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    line.iter_mut().for_each(|chance| *chance *= scale);
    let service_phases = &process.phases_by_busy[process.servers];
    let leaving = rates_out(service_phases.size, &[&service_phases.within, &process.turnover]);
    let mut customer = TaggedCustomer {
        served: process.service.start.iter().map(|chance| chance * (1.0 - p_wait)).collect(),
        finishing: rates_out(service_phases.size, &[&process.turnover]),
        pace: 0.0,
        survival: Default::default(),
        process,
        line,
        leaving,
    };
    customer.record();
    let places = customer.line.len() / customer.leaving.len();
    customer.pace =
        customer.leaving.iter().fold(0.0, |most, rate| rate.max(most)) + customer.process.theta * places as f64;
    if customer.process.is_signed {
        // Signed phases also turn, at rates that their diagonal does not show.
        let within = &customer.process.phases_by_busy[customer.process.servers].within;
        let turning = within.iter().map(|&(from, to, rate)| (from, to, rate.abs())).collect();
        customer.pace += rates_out(customer.leaving.len(), &[&turning]).into_iter().fold(0.0, f64::max);
    }
    let customer = RefCell::new(customer);
    solved.with_tail(queue.mu, move |delay, x, work| customer.borrow_mut().tail(delay, x, work))
}

struct TaggedCustomer {
    process: Rc<Qbd>,
    /// The chance of each spread of the servers with 0, 1, 2, … waiting ahead.
    line: Vec<f64>,
    /// The chance of being in each phase of one's own service.
    served: Vec<f64>,
    /// For each spread, the rate of any move, and of a departure.
    leaving: Vec<f64>,
    finishing: Vec<f64>,
    /// The rate of uniformisation.
    pace: f64,
    /// The chance of still waiting, and of still being present, after each step.
    survival: [Pmf; 2],
}

impl TaggedCustomer {
    fn tail(&mut self, delay: Delay, x: f64, work: &Work) -> Result<f64> {
        let mean = x * self.pace;
        let unfinished = |taken: &[f64]| (taken.len() as f64) < steps::reach(mean) && taken[taken.len() - 1] > 1e-17;
        while unfinished(&self.survival[delay as usize].mass) {
            let cost = if self.survival[0].mass.len() < MAX_STEPS { self.step_cost() } else { f64::INFINITY };
            work.spend(cost, WAITS)?;
            self.step();
            self.record();
        }
        steps::tail(&self.survival[delay as usize], mean, work)
    }

    fn step_cost(&self) -> f64 {
        let arcs = self.process.phases_by_busy[self.process.servers].within.len() + self.process.turnover.len();
        200.0 + (self.line.len() / self.leaving.len() * (20 + 2 * arcs) + 3 * self.line.len()) as f64
    }

    fn step(&mut self) {
        let (process, size, tick) = (&self.process, self.leaving.len(), 1.0 / self.pace);
        let service = &process.service;
        let starting = dot(&self.line, &self.finishing) * tick;
        let before = self.served.clone();
        for ((chance, rate), start) in self.served.iter_mut().zip(service.leaving()).zip(&service.start) {
            *chance = *chance * (1.0 - rate * tick).max(0.0) + starting * start;
        }
        flow(&mut self.served, tick, &before, &service.moves);
        let mut next = vec![0.0; self.line.len()];
        for (ahead, row) in self.line.chunks(size).enumerate() {
            let (nearer, here) = next[ahead.saturating_sub(1) * size..].split_at_mut(ahead.min(1) * size);
            let impatience = process.theta * (ahead + 1) as f64;
            for ((slot, chance), rate) in here.iter_mut().zip(row).zip(&self.leaving) {
                *slot = chance * (1.0 - (rate + impatience) * tick).max(0.0);
            }
            flow(here, tick, row, &process.phases_by_busy[process.servers].within);
            if ahead > 0 {
                flow(nearer, tick, row, &process.turnover);
                add_scaled(nearer, tick * process.theta * ahead as f64, row);
            }
        }
        self.line = next;
    }

    /// Notes the chances after a step, and drops the places that have emptied.
    fn record(&mut self) {
        let occupied = self.line.iter().rposition(|chance| chance.abs() > 1e-30).map_or(0, |last| last + 1);
        self.line.truncate(occupied.next_multiple_of(self.leaving.len()));
        let waiting = self.line.iter().fold(0.0, |sum, chance| sum + chance);
        self.survival[Delay::Wait as usize].mass.push(waiting);
        self.survival[Delay::Sojourn as usize].mass.push(waiting + self.served.iter().sum::<f64>());
    }
}
