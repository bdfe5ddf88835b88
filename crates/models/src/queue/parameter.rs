//! The parameters of a queue that can be swept or nudged.

use serde::{Deserialize, Serialize};

use crate::distribution::Shape;
use crate::limits::{MAX_COUNT, MAX_RATE, MIN_RATE};
use crate::queue::{Discipline, Queue};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Parameter {
    /// ρ, moved by way of λ.
    Load,
    Lambda,
    Mu,
    Servers,
    Room,
    Population,
    Patience,
    Quantum,
    /// The squared coefficient of variation, moved through the gamma shapes.
    ArrivalVariability,
    ServiceVariability,
}

impl Parameter {
    /// Each parameter with its key in a link, its name and its symbol.
    const TABLE: [(Self, &str, &str, &str); 10] = [
        (Self::Load, "rho", "Load per server", "ρ"),
        (Self::Lambda, "lambda", "Arrival rate", "λ"),
        (Self::Mu, "mu", "Service rate", "μ"),
        (Self::Servers, "s", "Servers", "s"),
        (Self::Room, "K", "Room", "K"),
        (Self::Population, "N", "Population", "N"),
        (Self::Patience, "theta", "Rate of giving up", "θ"),
        (Self::Quantum, "quantum", "Quantum", "q"),
        (Self::ArrivalVariability, "arrival-scv", "Variability of gamma arrivals", "ca²"),
        (Self::ServiceVariability, "service-scv", "Variability of gamma service", "cs²"),
    ];

    pub fn key(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    pub fn name(self) -> &'static str {
        Self::TABLE[self as usize].2
    }

    pub fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].3
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Servers | Self::Room | Self::Population)
    }

    pub fn allows_zero(self) -> bool {
        matches!(self, Self::Patience | Self::ArrivalVariability | Self::ServiceVariability)
    }

    /// The parameters that have an effect on this queue.
    pub fn all_for(queue: &Queue) -> Vec<Self> {
        let applies = |parameter: &Self| match parameter {
            Self::Load | Self::Room | Self::Patience => queue.servers.is_some(),
            Self::Population => queue.population.is_some(),
            Self::Quantum => queue.discipline == Discipline::RoundRobin,
            _ => true,
        };
        Self::TABLE.iter().map(|entry| entry.0).filter(applies).collect()
    }

    /// Whether the two can be set independently.
    pub fn goes_with(self, other: Self) -> bool {
        self != other && ![self, other].iter().all(|parameter| matches!(parameter, Self::Load | Self::Lambda))
    }

    pub fn of(self, queue: &Queue) -> f64 {
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        match self {
            Self::Load => queue.load(),
            Self::Lambda => queue.lambda,
            Self::Mu => queue.mu,
            Self::Servers => count(queue.servers),
            Self::Room => count(queue.capacity),
            Self::Population => count(queue.population),
            Self::Patience => queue.theta,
            Self::Quantum => queue.quantum,
            Self::ArrivalVariability => queue.arrival.scv(),
            Self::ServiceVariability => queue.service.scv(),
        }
    }

    /// The queue with this parameter at `value`; `None` if there is no such queue.
    /// As with the sliders, s carries K along. A system with no waiting places keeps none.
    pub fn set(self, queue: &Queue, value: f64) -> Option<Queue> {
        let mut queue = queue.clone();
        let rate = |rate: f64| Some(rate).filter(|rate| (MIN_RATE..=MAX_RATE).contains(rate));
        let count = || Some(value.round() as usize).filter(|count| (1..=MAX_COUNT).contains(count));
        let shape = || {
            if value == 0.0 {
                Some(Shape::Deterministic)
            } else {
                Some(Shape::gamma(value)).filter(|_| (1e-3..=1e3).contains(&value))
            }
        };
        match self {
            _ if value == self.of(&queue) && !matches!(self, Self::ArrivalVariability | Self::ServiceVariability) => {}
            Self::Load => queue.lambda = rate(queue.lambda * value / queue.load())?,
            Self::Lambda => queue.lambda = rate(value)?,
            Self::Mu => queue.mu = rate(value)?,
            Self::Servers => {
                let (servers, no_places) = (count()?, queue.capacity == queue.servers);
                queue.capacity = queue.capacity.map(|room| if no_places { servers } else { room.max(servers) });
                queue.servers = Some(servers);
            }
            Self::Room => {
                queue.capacity = Some(count().filter(|&room| queue.servers.is_some_and(|servers| room >= servers))?)
            }
            Self::Population => queue.population = Some(count()?),
            Self::Patience => queue.theta = if value == 0.0 { 0.0 } else { rate(value)? },
            Self::Quantum => queue.quantum = rate(value)?,
            Self::ArrivalVariability => queue.arrival = shape()?,
            Self::ServiceVariability => queue.service = shape()?,
        }
        Some(queue)
    }

    /// Forgets this parameter's value, where nothing else depends on it.
    pub fn blank(self, queue: &mut Queue) {
        match self {
            Self::Load | Self::Lambda => queue.lambda = 1.0,
            Self::Mu => queue.mu = 1.0,
            Self::Patience => queue.theta = 1.0,
            Self::Quantum => queue.quantum = 1.0,
            _ => {}
        }
    }
}
