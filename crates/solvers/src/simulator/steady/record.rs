//! What a run has seen, as totals over a bounded number of batches of arrivals.

use std::mem::take;

use models::queue::{Delay, Discipline, MAX_CLASSES, Queue};

use super::bins::{DelayBins, StateBins};
use crate::measure::Observer;
use crate::simulator::engine::{Customer, Engine, Event, EventKind, FIRST_ARRIVAL, Watcher};
use crate::simulator::histogram::Histogram;

/// At this many batches, neighbours are joined in pairs.
const MAX_BATCHES: usize = 128;

/// One part in this many of a run is its warm-up.
const WARM_UP: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) enum Total {
    Time,
    /// The integrals over time of the number present, the number waiting and the number in service.
    Present,
    Waiting,
    Busy,
    /// The integrals of the distance from the starting level, and of its square.
    Excess,
    ExcessSquared,
    Arrived,
    Admitted,
    TurnedAway,
    FoundAllBusy,
    Served,
    GaveUp,
    /// The customers who both came and left during the run, with their waits and the squares of their waits.
    Timed,
    Wait,
    WaitSquared,
    /// Those of them who were served; counted only with their starts. Then the times until they first started.
    Started,
    FirstWait,
}

const TOTALS: usize = Total::FirstWait as usize + 1;

#[derive(Clone, Debug, Default)]
pub(super) struct Batch {
    totals: [f64; TOTALS],
    /// For each class, the integral of the number present, and the number admitted.
    pub class_present: [f64; MAX_CLASSES],
    pub class_admitted: [f64; MAX_CLASSES],
    states: [Histogram; 2],
    delays: [Histogram; 2],
    /// The times until service first started, of those served. Zeros are left out.
    pub starts: Histogram,
    /// The waits of those who gave up, in the bins of all waits.
    pub given_up: Histogram,
}

impl Batch {
    pub fn total(&self, total: Total) -> f64 {
        self.totals[total as usize]
    }

    pub fn states(&self, observer: Observer) -> &Histogram {
        &self.states[observer as usize]
    }

    /// Delays of zero are left out.
    pub fn delays(&self, delay: Delay) -> &Histogram {
        &self.delays[delay as usize]
    }

    fn add(&mut self, total: Total, amount: f64) {
        self.totals[total as usize] += amount;
    }

    /// Leaves an empty batch whose histograms need not grow all over again.
    fn take(&mut self) -> Self {
        Self {
            totals: take(&mut self.totals),
            class_present: take(&mut self.class_present),
            class_admitted: take(&mut self.class_admitted),
            states: self.states.each_mut().map(Histogram::take_filled),
            delays: self.delays.each_mut().map(Histogram::take_filled),
            starts: self.starts.take_filled(),
            given_up: self.given_up.take_filled(),
        }
    }

    fn absorb(&mut self, other: &Self) {
        let add = |sums: &mut [f64], more: &[f64]| sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        add(&mut self.totals, &other.totals);
        add(&mut self.class_present, &other.class_present);
        add(&mut self.class_admitted, &other.class_admitted);
        self.starts.absorb(&other.starts);
        self.given_up.absorb(&other.given_up);
        for i in 0..2 {
            self.states[i].absorb(&other.states[i]);
            self.delays[i].absorb(&other.delays[i]);
        }
    }
}

/// How much a record keeps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::simulator) enum Detail {
    Means,
    Distributions,
}

/// The observer of a steady-state run.
pub struct Record {
    pub(super) queue: Queue,
    pub(super) state_bins: StateBins,
    pub(super) delay_bins: [DelayBins; 2],
    pub(super) start_bins: DelayBins,
    /// Whether starts need a histogram of their own, since a wait may end in giving up, or begin again.
    pub(super) keeps_starts: bool,
    detail: Detail,
    /// The number present in each class.
    by_class: Vec<f64>,
    closed: Vec<Batch>,
    open: Batch,
    /// Arrivals to a batch.
    batch_size: f64,
}

impl Record {
    /// Begins to watch an engine, with `batch_size` arrivals to each of the first batches.
    pub(in crate::simulator) fn new(engine: &Engine, detail: Detail, batch_size: u64) -> Self {
        let queue = engine.queue();
        let mut by_class = vec![0.0; queue.classes.len()];
        if !by_class.is_empty() {
            engine.classes_present().for_each(|class| by_class[class] += 1.0);
        }
        use Discipline::*;
        let one_wait =
            queue.theta == 0.0 && matches!(queue.discipline, Fcfs | Lcfs | Siro | Sjf | Priority | DynamicPriority);
        Self {
            queue: queue.clone(),
            state_bins: StateBins::around(engine.present()),
            delay_bins: [Delay::Wait, Delay::Sojourn].map(|delay| DelayBins::new(queue, delay)),
            start_bins: DelayBins::new(queue, Delay::Wait),
            keeps_starts: detail == Detail::Distributions && !one_wait,
            detail,
            by_class,
            closed: Vec::new(),
            open: Batch::default(),
            batch_size: batch_size as f64,
        }
    }

    #[inline(always)]
    fn observe_classes(&mut self, elapsed: f64, kind: &EventKind) {
        for (area, count) in self.open.class_present.iter_mut().zip(&self.by_class) {
            *area += elapsed * count;
        }
        match kind {
            EventKind::Admitted(customer) => {
                self.by_class[customer.class] += 1.0;
                self.open.class_admitted[customer.class] += 1.0;
            }
            EventKind::Served(customer) | EventKind::GaveUp(customer) => self.by_class[customer.class] -= 1.0,
            _ => {}
        }
    }

    #[inline(always)]
    fn arrival(&mut self, outcome: Total) {
        self.open.add(outcome, 1.0);
        self.open.add(Total::Arrived, 1.0);
        if self.open.total(Total::Arrived) >= self.batch_size {
            self.close_batch();
        }
    }

    #[inline(always)]
    fn departure(&mut self, outcome: Total, customer: &Customer) {
        self.open.add(outcome, 1.0);
        if customer.id < FIRST_ARRIVAL {
            return;
        }
        self.open.add(Total::Timed, 1.0);
        self.open.add(Total::Wait, customer.waited);
        self.open.add(Total::WaitSquared, customer.waited * customer.waited);
        if self.detail == Detail::Distributions {
            self.note_delay(Delay::Wait, customer.waited);
            self.note_delay(Delay::Sojourn, customer.sojourn());
            if matches!(outcome, Total::GaveUp) {
                *self.open.given_up.at_mut(self.delay_bins[Delay::Wait as usize].bin(customer.waited)) += 1.0;
            }
        }
    }

    #[inline(always)]
    fn note_delay(&mut self, delay: Delay, time: f64) {
        if time > 0.0 {
            let bin = self.delay_bins[delay as usize].note(time);
            *self.open.delays[delay as usize].at_mut(bin) += 1.0;
        }
    }

    #[cold]
    fn close_batch(&mut self) {
        self.closed.push(self.open.take());
        if self.closed.len() == MAX_BATCHES {
            let mut halves = take(&mut self.closed).into_iter();
            while let (Some(mut first), Some(second)) = (halves.next(), halves.next()) {
                first.absorb(&second);
                self.closed.push(first);
            }
            self.batch_size *= 2.0;
        }
    }

    /// The batches that count: all but the warm-up. The last may be short.
    pub(super) fn batches(&self) -> Vec<&Batch> {
        let open = Some(&self.open).filter(|open| open.total(Total::Time) + open.total(Total::Arrived) > 0.0);
        self.closed[self.closed.len() / WARM_UP..].iter().chain(open).collect()
    }

    /// How many have arrived, in the warm-up too.
    pub fn customers(&self) -> u64 {
        (self.closed.len() as f64 * self.batch_size + self.open.total(Total::Arrived)) as u64
    }
}

impl Watcher for Record {
    #[inline(always)]
    fn observe(&mut self, &Event { elapsed, found, ref kind }: &Event) {
        let servers = self.queue.servers.unwrap_or(usize::MAX);
        let (present, busy) = (found as f64, found.min(servers) as f64);
        let excess = present - self.state_bins.centre as f64;
        self.open.add(Total::Time, elapsed);
        self.open.add(Total::Present, elapsed * present);
        self.open.add(Total::Waiting, elapsed * (present - busy));
        self.open.add(Total::Busy, elapsed * busy);
        self.open.add(Total::Excess, elapsed * excess);
        self.open.add(Total::ExcessSquared, elapsed * excess * excess);
        if !self.by_class.is_empty() {
            self.observe_classes(elapsed, kind);
        }
        if self.detail == Detail::Distributions {
            let bin = self.state_bins.note(found);
            *self.open.states[Observer::Clock as usize].at_mut(bin) += elapsed;
            if matches!(kind, EventKind::Admitted(_) | EventKind::TurnedAway(_)) {
                *self.open.states[Observer::Arrival as usize].at_mut(bin) += 1.0;
            }
        }
        match kind {
            EventKind::Admitted(_) => {
                self.open.add(Total::FoundAllBusy, f64::from(u8::from(found >= servers)));
                self.arrival(Total::Admitted);
            }
            EventKind::TurnedAway(_) => self.arrival(Total::TurnedAway),
            EventKind::Served(customer) => self.departure(Total::Served, customer),
            EventKind::GaveUp(customer) => self.departure(Total::GaveUp, customer),
            EventKind::TurnEnded | EventKind::Nothing => {}
        }
    }

    #[inline(always)]
    fn observe_start(&mut self, served: &Customer, first_wait: f64) {
        if self.keeps_starts && served.id >= FIRST_ARRIVAL {
            self.open.add(Total::Started, 1.0);
            self.open.add(Total::FirstWait, first_wait);
            if first_wait > 0.0 {
                *self.open.starts.at_mut(self.start_bins.note(first_wait)) += 1.0;
            }
        }
    }
}
