//! When the next customer arrives.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use models::queue::Queue;

use super::clock::EventClock;
use crate::simulator::streams::Streams;

pub(super) struct Source {
    /// The next arrival, on the engine's clock.
    pub next: f64,
    /// How many gaps have been drawn.
    pub draws: u64,
    population: Population,
}

enum Population {
    /// An infinite population. `carry` is the rounding error in `next` (Kahan's summation), without which regular
    /// arrivals would drift out of their ties with departures. The gap `ahead` is drawn one arrival early, so that the
    /// loop need not wait for it.
    Infinite { carry: f64, ahead: f64 },
    /// A finite population with exponential idle spells, which act as one clock that runs as fast as there are idle
    /// sources. `held` is what that clock has left while none is idle.
    Memoryless { sources: usize, held: f64 },
    /// Any other finite population: the bits of the time, since the run began, at which each idle source calls.
    Timers { sources: usize, calls: BinaryHeap<Reverse<u64>> },
    /// Nobody comes until `next` is set from outside.
    ByHand,
}

impl Source {
    /// A source for a system that holds `present` customers at time 0, with its gaps numbered from `draws`.
    /// If `settled`, idle sources are part of the way through their spells.
    pub fn new(queue: &Queue, present: usize, mut draws: u64, settled: bool, streams: &Streams) -> Self {
        let first = streams.gap(draws);
        let (next, population) = match queue.population {
            None => (first, Population::Infinite { carry: 0.0, ahead: streams.gap(draws + 1) }),
            Some(sources) if queue.arrival.is_exponential() => {
                (share_of(first, sources.saturating_sub(present)), Population::Memoryless { sources, held: first })
            }
            Some(sources) => {
                let base = draws;
                let mut residual = streams.residuals(1.0 / queue.lambda, |index| streams.gap(base + index));
                let mut calls = Vec::with_capacity(sources);
                for fresh in 0..sources.saturating_sub(present) as u64 {
                    let (index, left) = if settled { residual() } else { (fresh, streams.gap(base + fresh)) };
                    calls.push(Reverse(left.to_bits()));
                    draws = base + index;
                }
                let calls = BinaryHeap::from(calls);
                (earliest(&calls), Population::Timers { sources, calls })
            }
        };
        Self { next, draws: draws + 1, population }
    }

    pub fn by_hand() -> Self {
        Self { next: f64::INFINITY, draws: 0, population: Population::ByHand }
    }

    /// Whether `next` is known only to the precision of the time since the run began.
    pub fn keeps_absolute_time(&self) -> bool {
        matches!(self.population, Population::Timers { .. })
    }

    /// Follows an arrival at `now`, after which `present` customers are in the system.
    #[inline(always)]
    pub fn arrived(&mut self, admitted: bool, present: usize, clock: EventClock, streams: &Streams) {
        let Population::Infinite { carry, ahead } = &mut self.population else {
            return self.called(admitted, present, clock, streams);
        };
        let step = if clock.now == 0.0 { *ahead } else { *ahead - *carry };
        self.next = clock.now + step;
        self.draws += 1;
        (*carry, *ahead) = ((self.next - clock.now) - step, streams.gap(self.draws));
    }

    /// As [`Self::arrived`], where the population is not infinite.
    fn called(&mut self, admitted: bool, present: usize, EventClock { origin, now }: EventClock, streams: &Streams) {
        let gap = streams.gap(self.draws);
        self.draws += 1;
        self.next = match &mut self.population {
            Population::Memoryless { sources, held } => {
                *held = gap;
                now + share_of(gap, sources.saturating_sub(present))
            }
            Population::Timers { calls, .. } => {
                calls.pop();
                if !admitted {
                    calls.push(Reverse((origin + now + gap).to_bits()));
                }
                earliest(calls) - origin
            }
            _ => f64::INFINITY,
        };
    }

    /// Follows a departure at `now`, after which `present` customers are in the system.
    #[inline(always)]
    pub fn departed(&mut self, present: usize, clock: EventClock, streams: &Streams) {
        if !matches!(self.population, Population::Infinite { .. }) {
            self.returned(present, clock, streams);
        }
    }

    /// Takes back one of a finite population.
    fn returned(&mut self, present: usize, EventClock { origin, now }: EventClock, streams: &Streams) {
        match &mut self.population {
            Population::Memoryless { sources, held } if present < *sources => {
                let idle = *sources - present;
                let left = if idle == 1 { *held } else { (self.next - now) * (idle - 1) as f64 };
                self.next = now + share_of(left, idle);
            }
            Population::Timers { sources, calls } if present < *sources => {
                calls.push(Reverse((origin + now + streams.gap(self.draws)).to_bits()));
                self.draws += 1;
                self.next = earliest(calls) - origin;
            }
            _ => {}
        }
    }
}

fn share_of(gap: f64, idle: usize) -> f64 {
    if idle == 0 { f64::INFINITY } else { gap / idle as f64 }
}

fn earliest(calls: &BinaryHeap<Reverse<u64>>) -> f64 {
    calls.peek().map_or(f64::INFINITY, |call| f64::from_bits(call.0))
}
