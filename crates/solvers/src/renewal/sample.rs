//! Seeded sample paths of a renewal process.

use models::renewal::{FirstEvent, Renewal};
use numerics::analysis::root;
use rand::Rng;

use crate::simulator::Stream;

/// A renewal epoch: the time of one event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Epoch {
    pub time: f64,
    /// The length of the interval that it ends.
    pub interval: f64,
}

/// An endless path. Each interval has its own stream, so a path bends smoothly as a slider moves.
pub fn events(model: &Renewal, stream: Stream) -> impl Iterator<Item = Epoch> + use<> {
    let (sampler, mean) = (model.interval.sampler(), 1.0 / model.lambda);
    let first = match model.delay {
        FirstEvent::Ordinary => None,
        FirstEvent::At(delay) => Some(delay),
        FirstEvent::Stationary => {
            let chance: f64 = stream.branch(0).random();
            Some(mean * root(|log| model.interval.excess(log.exp()) - chance, -40.0, 100.0).exp())
        }
    };
    let later = (1..).map(move |index| mean * sampler.draw(&mut stream.branch(index)));
    first.into_iter().chain(later).scan(0.0, |time, interval| {
        *time += interval;
        Some(Epoch { time: *time, interval })
    })
}
