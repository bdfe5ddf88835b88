//! What a run costs, in work units. The figures were fitted to timings in WebAssembly.

use models::queue::{Delay, Discipline, Queue};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::planning;
use super::steady::Detail;

/// One turn of round robin.
const TURN: f64 = 15.0;

/// The work of a queue's events, of which each customer has two.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    /// Of one event, with few present.
    event: f64,
    /// How steeply that grows with the crowd, whose heaps miss the cache.
    crowding: f64,
    /// The most customers that those heaps hold.
    most_ranked: usize,
    /// Of one arrival and all that follows from it, at the usual level.
    pub customer: f64,
}

impl Costs {
    pub fn of(queue: &Queue, detail: Detail) -> Self {
        let (discipline, is_impatient) = (planning::discipline(queue), queue.theta > 0.0);
        let (station, patience, crowding) = match discipline {
            Discipline::Fcfs => (25.0, 15.0, 1.0),
            Discipline::RoundRobin => (120.0, 70.0, 1.0),
            _ => (65.0, 20.0, 2.0),
        };
        let draws = (queue.arrival.draw_cost() + queue.service.draw_cost()) / 2.0;
        let jumps = [Delay::Wait, Delay::Sojourn].into_iter().filter(|&delay| planning::has_jumps(queue, delay));
        let histograms = if detail == Detail::Distributions { 12.0 + 15.0 * jumps.count() as f64 } else { 0.0 };
        let extras = [(is_impatient, patience), (queue.population.is_some(), 15.0), (!queue.classes.is_empty(), 10.0)];
        let event =
            extras.iter().filter(|extra| extra.0).fold(station + draws + histograms, |sum, extra| sum + extra.1);
        let is_line_plain = discipline == Discipline::Fcfs && !is_impatient;
        let most_ranked = queue.servers.filter(|_| is_line_plain).unwrap_or(usize::MAX);
        let costs = Self { event, crowding, most_ranked, customer: 0.0 };
        let turns = if discipline == Discipline::RoundRobin { planning::turns_taken(queue) } else { 0.0 };
        let customer = 2.0 * costs.event(planning::starting_level(queue)) + TURN * turns / queue.load().max(1.0);
        Self { customer, ..costs }
    }

    pub fn event(&self, present: usize) -> f64 {
        self.event + self.crowding * f64::from((present.min(self.most_ranked) / 64 + 1).ilog2().pow(2))
    }
}

/// Charges for events in advance, many at a time, and with them for the turns since the last charge.
pub(super) struct EventMeter {
    pub costs: Costs,
    hint: BudgetHint,
    events_paid_for: u32,
    turns_owed: usize,
}

impl EventMeter {
    /// Enough events to hide the cost of a charge, and few enough that the meter can stop a run promptly.
    const BATCH: u32 = 256;

    pub fn new(queue: &Queue, detail: Detail, hint: BudgetHint) -> Self {
        Self { costs: Costs::of(queue, detail), hint, events_paid_for: 0, turns_owed: 0 }
    }

    #[inline(always)]
    pub fn event(&mut self, present: usize, work: &Work) -> Result<()> {
        if self.events_paid_for == 0 {
            self.pay(present, work)?;
        }
        self.events_paid_for -= 1;
        Ok(())
    }

    pub fn turns(&mut self, turns: usize) {
        self.turns_owed += turns;
    }

    #[cold]
    fn pay(&mut self, present: usize, work: &Work) -> Result<()> {
        work.spend(f64::from(Self::BATCH) * self.costs.event(present) + TURN * self.turns_owed as f64, self.hint)?;
        (self.events_paid_for, self.turns_owed) = (Self::BATCH, 0);
        Ok(())
    }
}
