//! Seeded sample paths of a renewal process.

use rand::Rng;

use crate::dist::Shape;
use crate::numerics::analysis::root;
use crate::scenario::renewal::{FirstEvent, Renewal};
use crate::sim::Stream;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Event {
    pub time: f64,
    /// The length of the interval that it ends.
    pub interval: f64,
}

impl Renewal {
    pub fn poisson(lambda: f64) -> Self {
        Self { lambda, interval: Shape::Exponential, delay: FirstEvent::Ordinary, reward: [1.0, 0.0, 0.0] }
    }

    /// An endless path. Each interval has its own stream, so a path bends smoothly as a slider moves.
    pub fn events(&self, stream: Stream) -> impl Iterator<Item = Event> + use<> {
        let (sampler, mean) = (self.interval.sampler(), 1.0 / self.lambda);
        let first = match self.delay {
            FirstEvent::Ordinary => None,
            FirstEvent::At(delay) => Some(delay),
            FirstEvent::Stationary => {
                let chance: f64 = stream.branch(0).random();
                Some(mean * root(|log| self.interval.excess(log.exp()) - chance, -40.0, 100.0).exp())
            }
        };
        let later = (1..).map(move |index| mean * sampler.draw(&mut stream.branch(index)));
        first.into_iter().chain(later).scan(0.0, |time, interval| {
            *time += interval;
            Some(Event { time: *time, interval })
        })
    }

    /// What an interval of this length earns.
    pub fn reward_for(&self, interval: f64) -> f64 {
        self.reward[0] + interval * (self.reward[1] + interval * self.reward[2])
    }
}
