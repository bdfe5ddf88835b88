//! What a queue's parameters say about its run, before the run begins.

use models::queue::{Delay, Discipline, Queue};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

/// The most customers that a simulated queue holds at once.
pub(super) const MAX_PRESENT: usize = 1 << 20;

/// Round robin with more turns than this in a mean service is run as its limit, processor sharing.
const MAX_TURNS: f64 = 1000.0;
/// So is round robin with more turns than this, unless most of them can be skipped.
const MANY_TURNS: f64 = 30.0;
/// Skipping costs more for each customer present, and above this many it saves too little.
const SMALL_CROWD: f64 = 5.0;
/// Laps of turns are skipped, but about this many are taken around a customer's arrival and departure.
const LAPS_TAKEN: f64 = 3.0;

/// A system that usually holds fewer than this starts empty.
const SMALL_LEVEL: f64 = 50.0;

/// Work units to create one customer, or one source's timer, at the start.
const STARTER_COST: f64 = 80.0;

/// The discipline that the engine runs.
pub(super) fn discipline(queue: &Queue) -> Discipline {
    discipline_from(queue, 0)
}

/// The discipline for paths that begin with `start` customers, whose turns on several servers end together.
pub(super) fn discipline_from(queue: &Queue, start: usize) -> Discipline {
    // Processor sharing would flatter a class whose services take only a few turns.
    let shortest = || queue.class_means().map(|(mean, _)| mean).fold(queue.mean_service(), f64::min);
    let starts_crowded = start as f64 > if queue.servers == Some(1) { SMALL_CROWD } else { 1.0 };
    let is_slow =
        || shortest() > MANY_TURNS * queue.quantum && (starts_crowded || turns_taken(queue) > LAPS_TAKEN * SMALL_CROWD);
    match discipline_for_few(queue) {
        Discipline::RoundRobin if is_slow() => Discipline::ProcessorSharing,
        other => other,
    }
}

/// The discipline that the engine runs for a few customers, whatever the queue's own arrivals.
pub(super) fn discipline_for_few(queue: &Queue) -> Discipline {
    match queue.discipline {
        Discipline::RoundRobin if queue.mean_service() > MAX_TURNS * queue.quantum => Discipline::ProcessorSharing,
        other => other,
    }
}

/// About how many turns of round robin the engine takes one by one, in a service.
pub(super) fn turns_taken(queue: &Queue) -> f64 {
    let turns = queue.mean_service() / queue.quantum;
    // Regular arrivals can make turns end together, and then no lap is skipped.
    let may_tie = queue.arrival.atoms().is_some() && queue.servers != Some(1);
    if may_tie { turns } else { turns.min(LAPS_TAKEN * usual_crowd(queue)) }
}

/// Roughly the mean number present under processor sharing: the fluid level, and the line that chance adds to it.
fn usual_crowd(queue: &Queue) -> f64 {
    let load = queue.load();
    let open_line = if load < 1.0 { load / (1.0 - load) * (1.0 + queue.arrival.scv()) / 2.0 } else { f64::INFINITY };
    let restoring = queue.theta + queue.population.map_or(0.0, |_| queue.lambda);
    let crowd = fluid_level(queue) + open_line.min((arrival_rate(queue) / restoring).sqrt());
    crowd.min(queue.last_state().map_or(f64::INFINITY, |last| last as f64))
}

/// Whether a delay can take one exact value time after time.
pub(super) fn has_jumps(queue: &Queue, delay: Delay) -> bool {
    queue.service.atoms().is_some() || (delay == Delay::Wait && discipline(queue) == Discipline::RoundRobin)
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
