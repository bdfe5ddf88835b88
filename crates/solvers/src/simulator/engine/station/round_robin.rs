//! Round robin. A service is some whole turns of one quantum, and then a last turn that is no longer.
//!
//! Whole turns end in the order in which they began, so they need no heap. And while nobody comes or goes, the
//! customers take them in a fixed cycle, of which any number of laps can be skipped at once.

use std::collections::VecDeque;

use models::queue::Queue;

use super::customers::Customers;
use super::heap::{Heap, Slot, set};
use super::{Occupancy, Station};
use crate::simulator::engine::clock::{TIE, earlier};
use crate::simulator::engine::{Customer, EventKind};
use crate::simulator::streams::Streams;

/// A sliver of this share of a quantum, left by rounding, earns no turn of its own.
const SLIVER: f64 = 1e-9;
/// The most turns taken one by one in a call, so that the meter can stop a run promptly.
const MAX_PASSED: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Unstarted,
    Waiting,
    Serving,
    /// It gave up, and its place in the line is yet to be cleared.
    Gone,
}

#[derive(Clone, Copy)]
struct Progress {
    stage: Stage,
    /// The whole turns that it has yet to begin.
    turns: f64,
    last_turn: f64,
    /// How long it waited for its first turn.
    first_wait: f64,
    /// When it would give up if it were never served.
    first_deadline: f64,
}

/// A turn changes only a customer's `Progress`. Its record stays as it came, with `waited` lacking the clock's reading.
pub(in crate::simulator::engine) struct RoundRobin {
    servers: usize,
    quantum: f64,
    present: usize,
    table: Customers,
    progress: Vec<Progress>,
    /// Those in whole turns, with their ends, which ascend.
    turns: VecDeque<(f64, Slot)>,
    /// How many at the front of `turns` end together, and have been put in order of arrival.
    ordered: usize,
    /// Those in their last turns, by their ends.
    ends: Heap,
    line: VecDeque<Slot>,
    /// When each customer can first give up. Every turn puts that off, so a key is corrected only as it falls due.
    deadlines: Heap,
    last_served: Slot,
}

impl RoundRobin {
    pub fn new(queue: &Queue) -> Self {
        Self {
            servers: queue.servers.unwrap_or(usize::MAX),
            quantum: queue.quantum,
            present: 0,
            table: Customers::default(),
            progress: Vec::new(),
            turns: VecDeque::new(),
            ordered: 0,
            ends: Heap::default(),
            line: VecDeque::new(),
            deadlines: Heap::default(),
            last_served: 0,
        }
    }

    fn waiting(&self) -> usize {
        self.present.saturating_sub(self.servers)
    }

    fn next_turn_end(&self) -> f64 {
        self.turns.front().map_or(f64::INFINITY, |turn| turn.0)
    }

    fn next_deadline(&self) -> f64 {
        if self.waiting() > 0 { self.deadlines.least() } else { f64::INFINITY }
    }

    /// Nobody can leave before this, unless a last turn begins.
    fn next_departure(&self) -> f64 {
        earlier(self.ends.least(), self.next_deadline())
    }

    /// The service that a customer has not begun to receive.
    fn unbegun(&self, slot: Slot) -> f64 {
        let Progress { turns, last_turn, .. } = self.progress[slot as usize];
        turns * self.quantum + last_turn
    }

    /// A customer who has `remaining` still to receive at `now`.
    fn as_it_stands(&self, slot: Slot, remaining: f64, now: f64) -> Customer {
        let customer = self.table[slot];
        let remaining = earlier(remaining, customer.remaining);
        let waited = (customer.waited + now) - (customer.remaining - remaining);
        // Each turn rounds the clock once, which must not pass for a wait.
        let rounding = now * f64::EPSILON * (2.0 + customer.remaining / self.quantum);
        Customer { remaining, waited: if waited > rounding { waited } else { 0.0 }, ..customer }
    }

    /// Gives a server to a customer. Returns whether its turn is an ordinary one: neither its first nor its last.
    #[inline(always)]
    fn start(&mut self, slot: Slot, now: f64) -> bool {
        let progress = &mut self.progress[slot as usize];
        let is_ordinary = progress.stage == Stage::Waiting && progress.turns > 0.0;
        if is_ordinary {
            self.start_whole_turn(slot, now)
        } else {
            self.start_first_or_last(slot, now)
        }
        is_ordinary
    }

    #[inline(always)]
    fn start_whole_turn(&mut self, slot: Slot, now: f64) {
        let progress = &mut self.progress[slot as usize];
        (progress.stage, progress.turns) = (Stage::Serving, progress.turns - 1.0);
        let end = now + self.quantum;
        let tied = self.turns.back().filter(|latest| end - latest.0 <= TIE * end);
        self.turns.push_back((tied.map_or(end, |latest| latest.0), slot));
    }

    fn start_first_or_last(&mut self, slot: Slot, now: f64) {
        let (progress, customer) = (&mut self.progress[slot as usize], &self.table[slot]);
        if progress.stage == Stage::Unstarted {
            progress.first_wait = customer.waited + now;
        }
        if progress.turns > 0.0 {
            return self.start_whole_turn(slot, now);
        }
        progress.stage = Stage::Serving;
        self.ends.push(now + progress.last_turn, customer.id, slot);
        if self.deadlines.len() > 0 {
            self.deadlines.remove(slot);
        }
    }

    #[inline(always)]
    fn next_in_line(&mut self) -> Option<Slot> {
        loop {
            let slot = self.line.pop_front()?;
            if self.progress[slot as usize].stage != Stage::Gone {
                return Some(slot);
            }
            self.table.take(slot);
        }
    }

    /// Ends the first of `turns` at `now`. Returns whether the turn that follows it is an ordinary one.
    #[inline(always)]
    fn end_turn(&mut self, now: f64) -> bool {
        self.order_ties();
        let Some((_, slot)) = self.turns.pop_front() else { return false };
        self.ordered = self.ordered.saturating_sub(1);
        self.progress[slot as usize].stage = Stage::Waiting;
        let Some(next) = self.next_in_line() else { return self.start(slot, now) };
        self.line.push_back(slot);
        self.start(next, now)
    }

    /// Of the whole turns that end next, brings the earliest arrival's to the front.
    #[inline(always)]
    fn order_ties(&mut self) {
        if self.ordered == 0 && self.turns.get(1).is_some_and(|second| second.0 == self.next_turn_end()) {
            self.sort_leading_turns();
        }
    }

    #[cold]
    fn sort_leading_turns(&mut self) {
        let end = self.next_turn_end();
        self.ordered = self.turns.iter().take_while(|turn| turn.0 == end).count();
        if self.ordered > self.turns.as_slices().0.len() {
            self.turns.make_contiguous();
        }
        self.turns.as_mut_slices().0[..self.ordered].sort_unstable_by_key(|turn| self.table[turn.1].id);
    }

    /// Corrects the deadlines that fall before the next turn ends, so that any which remains there is true.
    #[inline(always)]
    fn review_deadlines(&mut self) {
        if self.deadlines.len() > 0 {
            self.correct_deadlines();
        }
    }

    fn correct_deadlines(&mut self) {
        let next_end = earlier(self.next_turn_end(), self.ends.least());
        while self.next_deadline() < next_end
            && let Some(due) = self.deadlines.first()
        {
            let (customer, progress) = (&self.table[due.slot], &self.progress[due.slot as usize]);
            let deadline = progress.first_deadline + (customer.remaining - self.unbegun(due.slot));
            let deadline = if progress.stage == Stage::Serving && deadline < next_end { next_end } else { deadline };
            if deadline <= due.key {
                break;
            }
            self.deadlines.remove(due.slot);
            self.deadlines.push(deadline, customer.id, due.slot);
        }
    }

    fn give_up(&mut self, slot: Slot, now: f64) -> Customer {
        self.deadlines.remove(slot);
        self.progress[slot as usize].stage = Stage::Gone;
        self.present -= 1;
        let customer = self.as_it_stands(slot, self.unbegun(slot), now);
        if self.line.len() > 2 * self.waiting() {
            self.clear_gone();
        }
        customer
    }

    fn clear_gone(&mut self) {
        self.line.retain(|&slot| {
            let is_gone = self.progress[slot as usize].stage == Stage::Gone;
            if is_gone {
                self.table.take(slot);
            }
            !is_gone
        });
    }

    fn finish(&mut self, slot: Slot, now: f64) -> Customer {
        self.ends.remove(slot);
        let served = self.as_it_stands(slot, 0.0, now);
        self.table.take(slot);
        (self.last_served, self.present) = (slot, self.present - 1);
        if let Some(next) = self.next_in_line() {
            self.start(next, now);
        }
        served
    }

    /// Skips the laps of ordinary turns that end before `limit`. In a lap each customer of the cycle has one turn, and
    /// is then back in its place. Returns how many customers it looked at.
    fn skip_laps(&mut self, limit: f64) -> usize {
        let Some(&(latest, _)) = self.turns.back() else { return 0 };
        let (servers, cycle) = (self.turns.len(), self.turns.len() + self.waiting());
        if (limit - latest) * servers as f64 <= cycle as f64 * self.quantum {
            return 0;
        }
        let rounds = ((limit - latest) / self.quantum).ceil();
        let mut laps = (rounds * servers as f64 / cycle as f64).floor();
        if self.line.len() > self.waiting() {
            self.clear_gone();
        }
        if self.line.iter().rev().any(|&slot| self.progress[slot as usize].stage == Stage::Unstarted) {
            return 0;
        }
        let mut previous = latest - self.quantum;
        for &(end, slot) in &self.turns {
            // Turns that end together rejoin the line in order of arrival, which breaks the cycle.
            if cycle > servers && end - previous <= TIE * end {
                return 0;
            }
            (previous, laps) = (end, earlier(laps, self.progress[slot as usize].turns));
        }
        self.line.iter().for_each(|&slot| laps = earlier(laps, self.progress[slot as usize].turns));
        if laps > 0.0 {
            self.line.iter().for_each(|&slot| self.progress[slot as usize].turns -= laps);
            self.turns.iter().for_each(|&(_, slot)| self.progress[slot as usize].turns -= laps);
            self.delay_turns(laps * cycle as f64);
        }
        cycle
    }

    /// Moves the servers on by `turns` in all, each in its order, and leaves the customers in their places.
    fn delay_turns(&mut self, turns: f64) {
        let servers = self.turns.len();
        let rounds = (turns / servers as f64).floor();
        let extra = (turns - rounds * servers as f64) as usize;
        let turns = &mut self.turns;
        for (place, turn) in turns.iter_mut().enumerate() {
            turn.0 += (rounds + f64::from(u8::from(place < extra))) * self.quantum;
        }
        if extra == 0 {
            return;
        }
        // Those with an extra turn now end last. Three reversals rotate the ends without their customers.
        for (from, to) in [(0, extra), (extra, servers), (0, servers)] {
            for step in 0..(to - from) / 2 {
                let (low, high) = (from + step, to - 1 - step);
                (turns[low].0, turns[high].0) = (turns[high].0, turns[low].0);
            }
        }
    }
}

impl Station for RoundRobin {
    fn present(&self) -> usize {
        self.present
    }

    fn next_time(&self, _now: f64) -> f64 {
        earlier(self.next_turn_end(), self.next_departure())
    }

    fn pass_turns(&mut self, horizon: f64) -> usize {
        let (mut passed, mut looked_at) = (0, 0);
        let mut limit = earlier(horizon, self.next_departure());
        while self.next_turn_end() < limit && passed < MAX_PASSED {
            looked_at += self.skip_laps(limit);
            // One lap gives any newcomer its first turn, or brings someone to its last.
            for _ in 0..self.present.min(MAX_PASSED) {
                let end = self.next_turn_end();
                if end >= limit {
                    break;
                }
                passed += 1;
                if !self.end_turn(end) {
                    limit = earlier(horizon, self.next_departure());
                }
            }
            self.review_deadlines();
            limit = earlier(horizon, self.next_departure());
        }
        passed + looked_at / 2
    }

    fn admit(&mut self, customer: Customer, now: f64, streams: &Streams) {
        let waited = customer.waited - now;
        let slot = self.table.insert(Customer { waited, ..customer });
        let turns = (customer.remaining / self.quantum - (1.0 + SLIVER)).ceil().max(0.0);
        let last_turn = customer.remaining - turns * self.quantum;
        let first_deadline = streams.patience(customer.id).map_or(f64::INFINITY, |patience| patience - waited);
        let progress = Progress { stage: Stage::Unstarted, turns, last_turn, first_wait: 0.0, first_deadline };
        set(&mut self.progress, slot, progress);
        if first_deadline.is_finite() {
            self.deadlines.push(first_deadline, customer.id, slot);
        }
        self.present += 1;
        if self.present <= self.servers {
            self.start_first_or_last(slot, now);
        } else {
            self.line.push_back(slot);
            self.review_deadlines();
        }
    }

    fn fire(&mut self, now: f64, _streams: &Streams) -> EventKind {
        // Until turns are due, others may yet tie with them.
        if self.next_turn_end() <= self.next_departure() {
            self.order_ties();
        }
        let rank = |end: f64, slot: Slot| (end, self.table[slot].id);
        let turn = self.turns.front().map_or((f64::INFINITY, u32::MAX), |&(end, slot)| rank(end, slot));
        let kind = match (self.deadlines.first(), self.ends.first()) {
            (Some(due), _) if self.next_deadline() < earlier(turn.0, self.ends.least()) => {
                EventKind::GaveUp(self.give_up(due.slot, now))
            }
            (_, Some(last)) if rank(last.key, last.slot) < turn => EventKind::Served(self.finish(last.slot, now)),
            _ => {
                self.end_turn(now);
                EventKind::TurnEnded
            }
        };
        self.review_deadlines();
        kind
    }

    fn first_wait(&self, _served: &Customer) -> f64 {
        self.progress[self.last_served as usize].first_wait
    }

    fn occupancy(&self, now: f64, most: usize) -> Occupancy {
        let whole = self.turns.iter().map(|&(end, slot)| (slot, end, self.unbegun(slot)));
        let last = self.ends.entries().iter().map(|end| (end.slot, end.key, 0.0));
        let serving = whole.chain(last).map(|(slot, end, later)| (slot, (end - now).max(0.0) + later));
        let waiting = self.line.iter().filter(|&&slot| self.progress[slot as usize].stage != Stage::Gone);
        Occupancy {
            serving: serving.take(most).map(|(slot, remaining)| self.as_it_stands(slot, remaining, now)).collect(),
            waiting: waiting.take(most).map(|&slot| self.as_it_stands(slot, self.unbegun(slot), now)).collect(),
        }
    }
}
