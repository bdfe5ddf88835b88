//! Servers that each hold one customer, and the line that waits for them: the disciplines that rank customers.
//!
//! A discipline is a rank. The waiting customer of least rank is served next, and under preemption an arrival
//! displaces the customer in service of greatest rank, if it ranks strictly lower itself.

use models::queue::{Discipline, Queue};

use super::customers::Customers;
use super::heap::{Heap, Slot, set};
use super::{Occupancy, Station};
use crate::simulator::engine::clock::TIE;
use crate::simulator::engine::{Customer, EventKind};
use crate::simulator::streams::Streams;

/// Above any customer's number, so that class counts before order of arrival.
const CLASS_STRIDE: f64 = (1u64 << 48) as f64;

/// While a customer waits, its `waited` lacks the clock's reading. While it is served, its `remaining` is zero.
/// So nobody's record changes between its own events.
pub(in crate::simulator::engine) struct WaitingLine {
    discipline: Discipline,
    servers: usize,
    present: usize,
    preemptive: bool,
    table: Customers,
    /// Under preemption, how long each customer waited for its first start, by slot; NaN until then.
    first_waits: Vec<f64>,
    /// The slot of the customer who was last served.
    last_served: Slot,
    /// Those in service, by when they finish.
    ends: Heap,
    /// Those in service, first to be displaced first; kept only under preemption.
    displaceable: Heap,
    /// Those waiting, by rank: one lane, or under dynamic priorities one for each class.
    lanes: Vec<Heap>,
    weights: Vec<f64>,
    /// Those waiting, by when they give up.
    deadlines: Heap,
    /// How many times a customer has taken a server.
    starts: u64,
}

impl WaitingLine {
    pub fn new(queue: &Queue) -> Self {
        use Discipline::*;
        let weights: Vec<_> = match queue.discipline {
            DynamicPriority if queue.classes.len() > 1 => queue.classes.iter().map(|class| class.weight).collect(),
            _ => vec![1.0],
        };
        Self {
            discipline: queue.discipline,
            servers: queue.servers.unwrap_or(usize::MAX),
            present: 0,
            preemptive: matches!(queue.discipline, LcfsPreemptive | Srpt | PriorityPreemptive),
            table: Customers::default(),
            first_waits: Vec::new(),
            last_served: 0,
            ends: Heap::default(),
            displaceable: Heap::default(),
            lanes: vec![Heap::default(); weights.len()],
            weights,
            deadlines: Heap::default(),
            starts: 0,
        }
    }

    fn rank(&self, customer: &Customer) -> f64 {
        use Discipline::*;
        match self.discipline {
            Fcfs | DynamicPriority | Siro | RoundRobin | ProcessorSharing => f64::from(customer.id),
            Lcfs | LcfsPreemptive => -f64::from(customer.id),
            Sjf => customer.size,
            Srpt => customer.remaining,
            Priority | PriorityPreemptive => customer.class as f64 * CLASS_STRIDE + f64::from(customer.id),
        }
    }

    /// The rank of a customer in service. Remaining times all fall together, so their ends keep their order.
    fn rank_in_service(&self, customer: &Customer, now: f64) -> f64 {
        if self.discipline == Discipline::Srpt { now + customer.remaining } else { self.rank(customer) }
    }

    fn lane(&self, customer: &Customer) -> usize {
        if self.lanes.len() > 1 { customer.class } else { 0 }
    }

    fn next_in_line(&self, now: f64, streams: &Streams) -> Option<Slot> {
        let [lane] = &*self.lanes else { return self.most_urgent(now) };
        let head = lane.first()?;
        let random = self.discipline == Discipline::Siro;
        Some(if random { lane.entries()[streams.choice(self.starts, lane.len())].slot } else { head.slot })
    }

    /// Within a class the oldest leads, so only the lanes' heads compete. The higher class wins a tie.
    fn most_urgent(&self, now: f64) -> Option<Slot> {
        let heads = self.lanes.iter().zip(&self.weights).filter_map(|(lane, weight)| {
            lane.first().map(|head| (head.slot, weight * (self.table[head.slot].waited + now), weight * TIE * now))
        });
        heads.reduce(|best, head| if head.1 - head.2 > best.1 { head } else { best }).map(|best| best.0)
    }

    /// Sends a customer in service back to the line if `arrival` outranks it.
    fn displace(&mut self, arrival: &Customer, now: f64, streams: &Streams) -> bool {
        let rank = self.rank_in_service(arrival, now);
        let margin = if self.discipline == Discipline::Srpt { TIE * rank } else { 0.0 };
        let Some(worst) = self.displaceable.first().filter(|worst| rank + margin < -worst.key) else { return false };
        self.table[worst.slot].remaining += self.stop(worst.slot) - now;
        self.join(worst.slot, now, streams);
        true
    }

    // Forcing this and `leave_line` inline takes a few per cent off a run in WebAssembly.
    #[inline(always)]
    fn start(&mut self, slot: Slot, now: f64) {
        let customer = &self.table[slot];
        if self.preemptive {
            // Of equals, the latest to arrive is displaced.
            self.displaceable.push(-self.rank_in_service(customer, now), !customer.id, slot);
        }
        if self.preemptive && self.first_waits[slot as usize].is_nan() {
            self.first_waits[slot as usize] = customer.waited;
        }
        self.ends.push(now + customer.remaining, customer.id, slot);
        self.table[slot].remaining = 0.0;
        self.starts += 1;
    }

    /// Frees a customer's server, and returns when it was to finish.
    fn stop(&mut self, slot: Slot) -> f64 {
        if self.preemptive {
            self.displaceable.remove(slot);
        }
        self.ends.remove(slot)
    }

    fn join(&mut self, slot: Slot, now: f64, streams: &Streams) {
        let customer = self.table[slot];
        if let Some(patience) = streams.patience(customer.id) {
            self.deadlines.push(now + (patience - customer.waited).max(0.0), customer.id, slot);
        }
        self.table[slot].waited -= now;
        let (lane, rank) = (self.lane(&customer), self.rank(&customer));
        self.lanes[lane].push(rank, customer.id, slot);
    }

    // Measured with `start`.
    #[inline(always)]
    fn leave_line(&mut self, slot: Slot, now: f64) {
        let lane = self.lane(&self.table[slot]);
        self.lanes[lane].remove(slot);
        if self.deadlines.len() > 0 {
            self.deadlines.remove(slot);
        }
        self.table[slot].waited += now;
    }
}

impl Station for WaitingLine {
    fn present(&self) -> usize {
        self.present
    }

    fn next_time(&self, _now: f64) -> f64 {
        let (end, deadline) = (self.ends.least(), self.deadlines.least());
        if deadline < end { deadline } else { end }
    }

    fn admit(&mut self, customer: Customer, now: f64, streams: &Streams) {
        self.present += 1;
        let slot = self.table.insert(customer);
        if self.preemptive {
            set(&mut self.first_waits, slot, f64::NAN);
        }
        if self.ends.len() < self.servers || (self.preemptive && self.displace(&customer, now, streams)) {
            self.start(slot, now);
        } else {
            self.join(slot, now, streams);
        }
    }

    fn fire(&mut self, now: f64, streams: &Streams) -> EventKind {
        if let Some(due) = self.deadlines.first()
            && due.key < self.ends.least()
        {
            self.leave_line(due.slot, now);
            self.present -= 1;
            return EventKind::GaveUp(self.table.take(due.slot));
        }
        let Some(ended) = self.ends.first() else { return EventKind::Nothing };
        self.stop(ended.slot);
        (self.last_served, self.present) = (ended.slot, self.present - 1);
        let served = self.table.take(ended.slot);
        if let Some(next) = self.next_in_line(now, streams) {
            self.leave_line(next, now);
            self.start(next, now);
        }
        EventKind::Served(served)
    }

    fn first_wait(&self, served: &Customer) -> f64 {
        if self.preemptive { self.first_waits[self.last_served as usize] } else { served.waited }
    }

    fn occupancy(&self, now: f64, most: usize) -> Occupancy {
        let serving = self.ends.entries().iter().take(most).map(|entry| {
            let customer = self.table[entry.slot];
            Customer { remaining: customer.remaining + (entry.key - now).max(0.0), ..customer }
        });
        let mut waiting = Vec::new();
        for (lane, weight) in self.lanes.iter().zip(&self.weights) {
            waiting.extend(lane.leading(most).into_iter().map(|entry| {
                let customer = self.table[entry.slot];
                let waited = customer.waited + now;
                (if self.lanes.len() > 1 { -weight * waited } else { entry.key }, Customer { waited, ..customer })
            }));
        }
        waiting.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.id.cmp(&b.1.id)));
        Occupancy { serving: serving.collect(), waiting: waiting.iter().take(most).map(|ranked| ranked.1).collect() }
    }
}
