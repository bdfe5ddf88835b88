//! The events of a schedule's one station.
//!
//! A change of μ changes the pace of every service in progress, as it does in the exact model. So services end by a
//! clock of their own, which counts mean service times.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use models::distribution::Sampler;
use models::schedule::{Period, Schedule, ShiftEnd};
use numerics::error::Result;
use numerics::work::Work;
use rand::Rng;

use super::line::{Line, Waiter};
use super::tallies::{Account, EndOfWait, Tallies};
use super::{BUDGET_HINT, CUSTOMER_COST, PERIOD_COST};
use crate::schedule::Moment;
use crate::simulator::planning::{self, MAX_PRESENT};
use crate::simulator::streams::Stream;

/// Events between two charges to the meter. A customer has about two.
const EVENTS_TO_A_CHARGE: u32 = 1024;

/// The share of a period within which two times are one.
const INSTANT: f64 = 1e-7;

pub(super) struct Station<'a> {
    schedule: &'a Schedule,
    work: &'a Work,
    service: Sampler,
    /// Customers draw from a stream of their own, so that two plans meet the same ones.
    customers: Stream,
    choices: Stream,
    pub tallies: Tallies,
    /// The period in force, counted through the days.
    index: usize,
    period: Period,
    account: Account,
    now: f64,
    next_arrival: f64,
    /// The clock of the services.
    served: f64,
    /// The bits of each service's end on that clock, with its place in the order of starting.
    in_service: BinaryHeap<Reverse<(u64, u64)>>,
    started: u64,
    line: Line,
    events: u32,
}

impl<'a> Station<'a> {
    pub fn new(schedule: &'a Schedule, tallies: Tallies, seed: &Stream, work: &'a Work) -> Self {
        Self {
            schedule,
            work,
            service: schedule.service.sampler(),
            customers: seed.branch(0),
            choices: seed.branch(1),
            tallies,
            index: 0,
            period: schedule.at(0),
            account: None,
            now: 0.0,
            next_arrival: f64::INFINITY,
            served: 0.0,
            in_service: BinaryHeap::new(),
            started: 0,
            line: Line::default(),
            events: 0,
        }
    }

    /// Goes back to time 0, with `present` newly arrived customers.
    pub fn restart(&mut self, present: usize, seed: &Stream) -> Result<()> {
        self.work.spend(CUSTOMER_COST * present as f64, BUDGET_HINT)?;
        (self.customers, self.choices) = (seed.branch(0), seed.branch(1));
        (self.index, self.period, self.account, self.now, self.served) = (0, self.schedule.at(0), None, 0.0, 0.0);
        self.in_service.clear();
        self.line = Line::default();
        (0..present).try_for_each(|_| self.arrive())
    }

    /// Runs through the periods, counting them in `batch`, and shows `look` the number present at each of `moments`.
    pub fn run_day(
        &mut self,
        batch: Option<usize>,
        moments: &[Moment],
        look: &mut dyn FnMut(usize, usize),
    ) -> Result<()> {
        let (count, span, mut moments) = (self.schedule.periods.len(), self.schedule.period, moments.iter().peekable());
        for period in 0..=count {
            let begins = self.index as f64 * span;
            self.account = batch.filter(|_| period < count).map(|batch| (batch as u16, period as u16));
            self.next_arrival = begins + self.customers.exponential() / self.period.lambda;
            while let Some(moment) = moments.next_if(|moment| moment.period == period) {
                self.run_until(begins + moment.elapsed)?;
                look(moment.index, self.in_service.len() + self.line.len());
            }
            if period < count {
                self.tallies.period(self.account, span, self.period.servers);
                self.finish_period()?;
            }
        }
        Ok(())
    }

    /// Runs on until every counted customer's wait has ended. Later arrivals cannot change those.
    pub fn run_until_started(&mut self) -> Result<()> {
        self.next_arrival = f64::INFINITY;
        if self.schedule.can_strand() {
            while let Some(waiter) = self.line.take_head() {
                self.tallies.wait(waiter.account, f64::INFINITY, EndOfWait::Served);
            }
        }
        while self.tallies.unfinished > 0 {
            if self.schedule.repeats { self.finish_period()? } else { self.run_until(self.next_event())? }
        }
        Ok(())
    }

    pub fn waiting(&self) -> usize {
        self.line.len()
    }

    fn finish_period(&mut self) -> Result<()> {
        self.work.spend(PERIOD_COST, BUDGET_HINT)?;
        // A service that ends as the period does, but for rounding, is over before the staff changes and others start.
        let (end, instant) = ((self.index + 1) as f64 * self.schedule.period, INSTANT * self.schedule.period);
        self.run_until(end - instant)?;
        (self.now, self.served) = (end, self.served + (end - self.now) * self.period.mu);
        while self.next_departure() <= end + instant {
            self.in_service.pop();
        }
        self.index += 1;
        let before = std::mem::replace(&mut self.period, self.schedule.at(self.index));
        if self.period.servers < before.servers {
            self.send_home(before)?;
        }
        self.start_services();
        Ok(())
    }

    fn next_departure(&self) -> f64 {
        let left = self.in_service.peek().map_or(f64::INFINITY, |next| f64::from_bits(next.0.0) - self.served);
        self.now + left.max(0.0) / self.period.mu
    }

    fn next_event(&self) -> f64 {
        self.next_departure().min(self.line.next_deadline()).min(self.next_arrival)
    }

    fn run_until(&mut self, time: f64) -> Result<()> {
        loop {
            let (departure, next) = (self.next_departure(), self.next_event());
            let span = (next.min(time) - self.now).max(0.0);
            self.tallies.time(self.account, span, self.in_service.len(), self.line.len());
            (self.now, self.served) = (self.now + span, self.served + span * self.period.mu);
            if next > time {
                return Ok(());
            } else if next == departure {
                self.in_service.pop();
                self.start_services();
            } else if next == self.next_arrival {
                self.arrive()?;
                self.next_arrival += self.customers.exponential() / self.period.lambda;
            } else if let Some(waiter) = self.line.take_impatient() {
                self.tallies.wait(waiter.account, self.now - waiter.arrived, EndOfWait::GaveUp);
            }
            self.events += 1;
            if self.events == EVENTS_TO_A_CHARGE {
                self.work.spend(CUSTOMER_COST / 2.0 * f64::from(std::mem::take(&mut self.events)), BUDGET_HINT)?;
            }
        }
    }

    fn arrive(&mut self) -> Result<()> {
        let (size, patience) = (self.service.draw(&mut self.customers), self.customers.exponential());
        let (busy, present) = (self.in_service.len(), self.in_service.len() + self.line.len());
        let (is_admitted, is_delayed) = (self.schedule.capacity != Some(present), busy == self.period.servers);
        self.tallies.arrival(self.account, is_admitted, is_delayed);
        let waiter = Waiter { arrived: self.now, size, deadline: self.deadline(patience), account: self.account };
        match (is_admitted, is_delayed) {
            (false, _) => {}
            (_, true) => self.line.join_tail(waiter),
            (_, false) => self.start_service(waiter),
        }
        if busy + self.line.size() > MAX_PRESENT {
            return Err(planning::too_full("service", "Add staff, or take exponential service."));
        }
        Ok(())
    }

    /// When one gives up who starts to wait now, and bears so many mean patiences.
    fn deadline(&self, patience: f64) -> f64 {
        if self.schedule.theta > 0.0 { self.now + patience / self.schedule.theta } else { f64::INFINITY }
    }

    fn start_services(&mut self) {
        while self.in_service.len() < self.period.servers
            && let Some(waiter) = self.line.take_head()
        {
            self.start_service(waiter);
        }
    }

    fn start_service(&mut self, waiter: Waiter) {
        self.tallies.wait(waiter.account, self.now - waiter.arrived, EndOfWait::Served);
        self.started += 1;
        self.in_service.push(Reverse(((self.served + waiter.size).to_bits(), self.started)));
    }

    /// Cuts the staff from that of the period `before` to the present one's.
    fn send_home(&mut self, before: Period) -> Result<()> {
        self.work.spend(10.0 * self.in_service.len() as f64, BUDGET_HINT)?;
        let mut busy = std::mem::take(&mut self.in_service).into_vec();
        if self.schedule.shift_end == ShiftEnd::Finish {
            // Each busy server in turn takes one of the places among those who leave, or among those who stay.
            let (mut undecided, mut leaving) = (before.servers, before.servers - self.period.servers);
            busy.retain(|service| {
                let leaves = self.choices.random_range(0..undecided as u64) < leaving as u64;
                (undecided, leaving) = (undecided - 1, leaving - usize::from(leaves));
                if leaves {
                    self.tallies.overtime(self.account, (f64::from_bits(service.0.0) - self.served) / before.mu);
                }
                !leaves
            });
        } else if busy.len() > self.period.servers {
            // The last to start go back, and later resume where they stopped. Their wait has been counted.
            busy.sort_unstable_by_key(|service| service.0.1);
            for Reverse((ends, _)) in busy.drain(self.period.servers..).rev() {
                let patience = self.choices.exponential();
                let (size, deadline) = ((f64::from_bits(ends) - self.served).max(0.0), self.deadline(patience));
                self.line.join_head(Waiter { arrived: self.now, size, deadline, account: None });
            }
        }
        self.in_service = busy.into();
        Ok(())
    }
}
