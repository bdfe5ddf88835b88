//! The Queue tab's figures. Each is a task, so it runs in the frame or in a worker as its size demands.

mod distribution;
mod overview;
mod sweep;
mod transient;
mod waits;
mod what_if;

use serde::{Deserialize, Serialize};

pub(crate) use distribution::{Distribution, ink_of_state};
pub(crate) use overview::{Overview, Reading};
pub(crate) use sweep::Sweep;
pub(crate) use transient::{Transient, natural_horizon};
pub(crate) use waits::Waits;
pub(crate) use what_if::{Grid, WhatIf};

use super::{Ink, format};
use crate::dist::Shape;
use crate::error::Result;
use crate::input::rate::Unit;
use crate::queue::{Dimension, Measure, Survey};
use crate::scenario::queue::Queue;
use crate::work::Work;

/// The lengths of the runs behind a simulated figure, from the first draft to the last.
const RUN_LENGTHS: [u64; 5] = [10_000, 40_000, 150_000, 500_000, 1_500_000];
/// A figure that has cost this much is not refined further.
const ENOUGH_WORK: f64 = 6e8;

/// What the figures are about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Subject {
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

pub(crate) fn pin_name(index: usize) -> String {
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

    /// Surveys the subject and its companions, and builds a figure from them. Also gives the warnings of their runs.
    fn surveyed<T>(
        &self,
        work: &Work,
        draft: &dyn Fn(T),
        build: impl Fn(&mut Survey, &mut [(&Companion, &mut Survey)]) -> Result<T>,
    ) -> Result<(T, Vec<String>)> {
        let companions = self.companions();
        let queues = [self.queue.clone()].into_iter().chain(companions.iter().map(|companion| companion.queue.clone()));
        let (figure, surveys) = refined(queues.collect(), work, draft, |surveys| {
            let (subject, others) = surveys.split_at_mut(1);
            build(&mut subject[0], &mut companions.iter().zip(others).collect::<Vec<_>>())
        })?;
        // Only the last runs' warnings are shown: a draft is short by design.
        let mut warnings = surveys[0].warnings();
        for (companion, survey) in companions.iter().zip(&surveys[1..]) {
            let own: Vec<_> = survey.warnings().into_iter().filter(|warning| !warnings.contains(warning)).collect();
            warnings.extend((!own.is_empty()).then(|| format!("For “{}”: {}", companion.name, own.join(" "))));
        }
        Ok((figure, warnings))
    }
}

/// Builds a figure from surveys of `queues`. If that took simulation, builds it again and again from longer runs.
fn refined<T>(
    queues: Vec<Queue>,
    work: &Work,
    draft: &dyn Fn(T),
    build: impl Fn(&mut [Survey]) -> Result<T>,
) -> Result<(T, Vec<Survey>)> {
    let mut surveys =
        queues.into_iter().map(|queue| Survey::new(queue, RUN_LENGTHS[0], work)).collect::<Result<Vec<_>>>()?;
    let mut figure = build(&mut surveys)?;
    for customers in RUN_LENGTHS.into_iter().skip(1) {
        if !surveys.iter().any(Survey::has_simulated) || work.spent() > ENOUGH_WORK {
            break;
        }
        draft(figure);
        surveys.iter_mut().for_each(|survey| survey.customers = customers);
        figure = build(&mut surveys)?;
    }
    Ok((figure, surveys))
}

/// A measure's unit: `min`, `/min`, or nothing.
pub(crate) fn unit_of(measure: Measure, unit: Option<Unit>) -> String {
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
pub(crate) fn in_brief(queue: &Queue) -> String {
    format!("{}, λ {}, μ {}", queue.kendall_name(), format::trimmed(queue.lambda, 4), format::trimmed(queue.mu, 4))
}

#[cfg(test)]
mod tests;
