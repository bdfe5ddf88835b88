//! The Queue tab's figures. Each is a task, so it runs in the frame or in a worker as its size demands.

mod examples;
mod overview;
mod stationary;
mod sweep;
mod transient;
mod waits;
mod what_if;

pub use examples::{EXAMPLES, example_cast};
use models::distribution::Shape;
use models::queue::{Discipline, Queue};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
pub use overview::{Overview, QueueSummary};
use serde::{Deserialize, Serialize};
use solvers::measure::{Dimension, Measure};
use solvers::queue::SteadyState;
pub use stationary::{StationaryPlot, ink_of_state};
pub use sweep::Sweep;
pub use transient::TransientPlot;
pub(crate) use transient::natural_horizon;
pub use waits::Waits;
pub use what_if::WhatIf;
pub(crate) use what_if::change;

use crate::{Ink, format};

/// The lengths of the runs behind a simulated figure, from the first draft to the last. The shortest is only for round
/// robin, whose customers are so dear that the next would not fit a frame.
const RUN_LENGTHS: [u64; 6] = [1_000, 10_000, 40_000, 150_000, 500_000, 1_500_000];
/// A figure that has cost this much is not refined further.
const ENOUGH_WORK: f64 = 6e8;

/// What the figures are about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subject {
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub pins: Vec<Queue>,
}

/// A queue that is drawn beside the subject.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Companion {
    name: String,
    ink: Ink,
    queue: Queue,
}

pub fn pin_name(index: usize) -> String {
    format!("Pin {}", char::from(b'A' + index as u8))
}

impl Subject {
    fn pinned(&self) -> Vec<Companion> {
        let pin = |(index, queue): (usize, &Queue)| Companion {
            name: pin_name(index),
            ink: Ink::Pin(index),
            queue: queue.clone(),
        };
        self.pins.iter().enumerate().map(pin).collect()
    }

    /// The same queue with exponential times, if that is another queue, and then the pins.
    fn companions(&self) -> Vec<Companion> {
        let queue = Queue { arrival: Shape::exponential(), service: Shape::exponential(), ..self.queue.clone() };
        let reference =
            (queue != self.queue).then(|| Companion { name: "exponential".into(), ink: Ink::Reference, queue });
        reference.into_iter().chain(self.pinned()).collect()
    }

    /// Solves the subject and its companions, and builds a figure from them. Also gives the warnings of their runs.
    fn solved<T>(
        &self,
        work: &Work,
        draft: &dyn Fn(T),
        build: impl Fn(&mut SteadyState, &mut [(&Companion, &mut SteadyState)]) -> Result<T>,
    ) -> Result<(T, Vec<String>)> {
        let companions = self.companions();
        let queues = [self.queue.clone()].into_iter().chain(companions.iter().map(|companion| companion.queue.clone()));
        let (figure, steady_states) = refined(queues.collect(), work, draft, |steady_states| {
            let (subject, others) = steady_states.split_at_mut(1);
            build(&mut subject[0], &mut companions.iter().zip(others).collect::<Vec<_>>())
        })?;
        // Only the last runs' warnings are shown: a draft is short by design.
        let mut warnings = steady_states[0].warnings();
        for (companion, steady_state) in companions.iter().zip(&steady_states[1..]) {
            let own: Vec<_> =
                steady_state.warnings().into_iter().filter(|warning| !warnings.contains(warning)).collect();
            warnings.extend((!own.is_empty()).then(|| format!("For “{}”: {}", companion.name, own.join(" "))));
        }
        Ok((figure, warnings))
    }
}

/// Builds a figure from the steady states of `queues`. If that took simulation, builds it again and again from longer runs.
pub(crate) fn refined<T>(
    queues: Vec<Queue>,
    work: &Work,
    draft: &dyn Fn(T),
    build: impl Fn(&mut [SteadyState]) -> Result<T>,
) -> Result<(T, Vec<SteadyState>)> {
    let takes_turns = queues.iter().any(|queue| queue.discipline == Discipline::RoundRobin);
    let lengths = &RUN_LENGTHS[usize::from(!takes_turns)..];
    let mut steady_states =
        queues.into_iter().map(|queue| SteadyState::new(queue, lengths[0], work)).collect::<Result<Vec<_>>>()?;
    let mut figure = build(&mut steady_states)?;
    for &customers in &lengths[1..] {
        if !steady_states.iter().any(SteadyState::has_simulated) || work.spent() > ENOUGH_WORK {
            break;
        }
        draft(figure);
        steady_states.iter_mut().for_each(|steady_state| steady_state.customers = customers);
        figure = build(&mut steady_states)?;
    }
    Ok((figure, steady_states))
}

/// A measure's unit: `min`, `/min`, or nothing.
pub fn unit_of(measure: Measure, unit: Option<Unit>) -> String {
    match (measure.about().dimension, unit) {
        (Dimension::Time, Some(unit)) => unit.symbol().to_owned(),
        (Dimension::Rate, Some(unit)) => format!("/{}", unit.symbol()),
        _ => String::new(),
    }
}

fn measure_label(measure: Measure, unit: Option<Unit>) -> String {
    let unit = unit_of(measure, unit);
    if unit.is_empty() { measure.long() } else { format!("{} ({unit})", measure.long()) }
}

/// A queue in one line: its Kendall name and its rates.
pub fn in_brief(queue: &Queue) -> String {
    format!("{}, λ {}, μ {}", queue.kendall_name(), format::trimmed(queue.lambda, 4), format::trimmed(queue.mu, 4))
}

#[cfg(test)]
mod tests;
