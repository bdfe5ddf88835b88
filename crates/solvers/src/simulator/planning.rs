//! What a queue's parameters say about its run, before the run begins.

use models::queue::{Discipline, Queue};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

/// The most customers that a simulated queue holds at once.
pub(super) const MAX_PRESENT: usize = 1 << 20;

/// Round robin with more turns than this in a mean service is run as its limit, processor sharing.
pub(super) const MAX_TURNS: f64 = 1000.0;

/// A system that usually holds fewer than this starts empty.
const SMALL_LEVEL: f64 = 50.0;

/// Work units to create one customer, or one source's timer, at the start.
const STARTER_COST: f64 = 80.0;

/// The discipline that the engine runs.
pub(super) fn discipline(queue: &Queue) -> Discipline {
    match queue.discipline {
        Discipline::RoundRobin if queue.mean_service() > MAX_TURNS * queue.quantum => Discipline::ProcessorSharing,
        other => other,
    }
}

/// Whether a delay can take one exact value time after time.
pub(super) fn has_jumps(queue: &Queue) -> bool {
    queue.service.atoms().is_some() || discipline(queue) == Discipline::RoundRobin
}

/// The number in the system at which the mean flows in and out balance; infinite if they never do.
pub(super) fn fluid_level(queue: &Queue) -> f64 {
    let mu = 1.0 / queue.mean_service();
    let servers = queue.servers.map_or(f64::INFINITY, |servers| servers as f64);
    // The inflow at level n is `inflow - slowing * n`.
    let (inflow, slowing) =
        queue.population.map_or((queue.lambda, 0.0), |sources| (queue.lambda * sources as f64, queue.lambda));
    let unhindered = inflow / (mu + slowing);
    let level = if unhindered <= servers * (1.0 + 1e-12) {
        unhindered
    } else {
        servers + (unhindered - servers) * ((mu + slowing) / (queue.theta + slowing))
    };
    level.min(queue.last_state().map_or(f64::INFINITY, |last| last as f64))
}

/// How many customers a steady-state run starts with. A path with nothing random in it never forgets its start, so
/// it starts empty.
pub(super) fn starting_level(queue: &Queue) -> usize {
    let level = fluid_level(queue);
    if level.is_finite() && level >= SMALL_LEVEL && queue.is_random() { level.round() as usize } else { 0 }
}

/// The usual number of arrivals per unit of time, those turned away included.
pub(super) fn arrival_rate(queue: &Queue) -> f64 {
    let Some(sources) = queue.population else { return queue.lambda };
    let level = fluid_level(queue);
    let busy = level.min(queue.servers.map_or(level, |servers| servers as f64));
    // Where nearly all sources are present the first form cancels, and the outflow gives the rate.
    (queue.lambda * (sources as f64 - level)).max(busy / queue.mean_service())
}

/// Work units for one event. A crowded heap misses the cache.
pub(super) fn event_cost(present: usize) -> f64 {
    50.0 + f64::from((present / 64 + 1).ilog2().pow(2))
}

/// Work units for one arrival and all that follows from it.
pub(super) fn customer_cost(queue: &Queue) -> f64 {
    let turns = if discipline(queue) == Discipline::RoundRobin { queue.mean_service() / queue.quantum } else { 0.0 };
    (2.0 + turns / queue.load().max(1.0)) * event_cost(starting_level(queue))
}

/// How many sources need a timer of their own.
pub(super) fn timers(queue: &Queue) -> usize {
    queue.population.filter(|_| !queue.arrival.is_exponential()).unwrap_or(0)
}

/// Work units to set up a system that holds `start` customers.
pub(super) fn start_cost(queue: &Queue, start: usize) -> f64 {
    STARTER_COST * (start as f64 + timers(queue) as f64 + 5.0)
}

/// Refuses a queue that is usually too full to simulate, and charges for starting any other.
pub(super) fn prepare(queue: &Queue, work: &Work) -> Result<()> {
    let level = starting_level(queue);
    let field = if queue.population.is_some() { "N" } else { "lambda" };
    if level >= MAX_PRESENT {
        let field = if queue.capacity == Some(level) { "K" } else { field };
        return Err(too_full(field, "This queue usually holds more. Scale it down."));
    }
    work.spend(start_cost(queue, level), BudgetHint(field, "Scale the queue down."))
}

pub(super) fn too_full(field: &str, advice: &str) -> Error {
    Error::new(field, format!("A simulation holds fewer than 1,048,576 customers at once. {advice}"))
}

/// Charges for events in advance, many at a time.
#[derive(Default)]
pub(super) struct EventMeter {
    events_paid_for: u32,
}

impl EventMeter {
    /// Enough events to hide the cost of a charge, and few enough that the meter can stop a run promptly.
    const BATCH: u32 = 256;

    pub fn event(&mut self, present: usize, work: &Work, hint: BudgetHint) -> Result<()> {
        if self.events_paid_for == 0 {
            work.spend(f64::from(Self::BATCH) * event_cost(present), hint)?;
            self.events_paid_for = Self::BATCH;
        }
        self.events_paid_for -= 1;
        Ok(())
    }
}
