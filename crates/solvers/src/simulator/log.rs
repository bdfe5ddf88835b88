//! Writes a log: each customer's arrival, wait and service, first come first served.
//!
//! When the staff falls, nobody starts until fewer are in service than the new staff. After the last period its staff
//! stays, or one server if it has none, until all have left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use models::distribution::Shape;
use models::log::{Customer, DAY, MAX_ROWS, Outcome};
use models::schedule::Schedule;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use super::streams::Stream;

const BUDGET_HINT: BudgetHint = BudgetHint("lambda", "Take less traffic, or fewer days.");
const CUSTOMER_COST: f64 = 150.0;

/// Times that are never negative, earliest first. Their bits sort as they do.
#[derive(Default)]
pub(crate) struct Ends(BinaryHeap<Reverse<u64>>);

impl Ends {
    pub fn push(&mut self, time: f64) {
        self.0.push(Reverse(time.abs().to_bits()));
    }

    pub fn first(&self) -> f64 {
        self.0.peek().map_or(f64::INFINITY, |end| f64::from_bits(end.0))
    }

    /// Forgets those up to `time`, and counts the rest.
    pub fn count_after(&mut self, time: f64) -> usize {
        while self.first() <= time && self.0.pop().is_some() {}
        self.0.len()
    }
}

/// The schedule is in seconds. Each day opens empty, 24 hours after the one before. The gaps between arrivals have the
/// shape `arrival`, on a clock that runs at each period's rate.
pub fn simulate_log(
    schedule: &Schedule,
    arrival: &Shape,
    days: usize,
    seed: u64,
    work: &Work,
) -> Result<Vec<Customer>> {
    let expected = schedule.demand() * days as f64;
    if expected > 2.0 * MAX_ROWS as f64 {
        return Err(Error::over_budget(BUDGET_HINT.0, BUDGET_HINT.1));
    }
    work.spend(CUSTOMER_COST * expected, BUDGET_HINT)?;
    let (gaps, sizes, mut stream) = (arrival.sampler(), schedule.service.sampler(), Stream::new(seed));
    let mut log = Vec::with_capacity(expected as usize);
    for opens in (0..days).map(|day| schedule.opens + day as f64 * DAY) {
        let mut station = Station { schedule, in_service: Ends::default(), present: Ends::default(), free: 0.0 };
        let mut due = gaps.draw(&mut stream);
        for (index, period) in schedule.periods.iter().enumerate() {
            let demand = period.lambda * schedule.period;
            while due < demand {
                let time = (index as f64 + due / demand) * schedule.period;
                let (size, patience) = (sizes.draw(&mut stream), stream.exponential() / schedule.theta);
                log.push(Customer { arrival: opens + time, ..station.meet(time, size, patience) });
                due += gaps.draw(&mut stream);
            }
            due -= demand;
        }
    }
    log.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
    Ok(log)
}

struct Station<'a> {
    schedule: &'a Schedule,
    in_service: Ends,
    /// Kept only if the room is limited.
    present: Ends,
    /// No server is free for a newcomer before this.
    free: f64,
}

impl Station<'_> {
    /// Later arrivals cannot change what happens to this one.
    fn meet(&mut self, arrival: f64, size: f64, patience: f64) -> Customer {
        if self.schedule.capacity.is_some_and(|room| self.present.count_after(arrival) >= room) {
            return Customer { arrival, wait: 0.0, service: f64::NAN, outcome: Outcome::TurnedAway };
        }
        let mu = self.await_server(arrival);
        let (wait, service) = (self.free - arrival, size / mu);
        let is_served = wait <= patience || patience.is_nan();
        if self.schedule.capacity.is_some() {
            self.present.push(if is_served { self.free + service } else { arrival + patience });
        }
        if !is_served {
            return Customer { arrival, wait: patience, service: f64::NAN, outcome: Outcome::GaveUp };
        }
        self.in_service.push(self.free + service);
        Customer { arrival, wait, service, outcome: Outcome::Served }
    }

    /// Moves `free` on to when a server could start one who came at `arrival`, and gives the service rate then.
    fn await_server(&mut self, arrival: f64) -> f64 {
        self.free = self.free.max(arrival);
        let last = self.schedule.periods.len() - 1;
        let mut index = ((self.free / self.schedule.period) as usize).min(last);
        loop {
            let period = self.schedule.periods[index];
            if self.in_service.count_after(self.free) < period.servers.max(usize::from(index == last)) {
                return period.mu;
            }
            let change = if index == last { f64::INFINITY } else { (index + 1) as f64 * self.schedule.period };
            self.free = self.in_service.first().min(change).max(self.free);
            index += usize::from(index < last && self.free >= change);
        }
    }
}
