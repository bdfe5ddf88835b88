//! A queue in Kendall's notation: A/S/s/K/N, with impatience, a discipline and classes of customer.

mod discipline;
mod parameter;
mod properties;

pub use discipline::Discipline;
use numerics::error::{Error, Result};
pub use parameter::Parameter;
use serde::{Deserialize, Serialize};

use crate::distribution::Shape;

/// Few enough for the simulator to keep each batch's totals by class in a fixed array.
pub const MAX_CLASSES: usize = 8;

/// `None` stands for infinity in every count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Queue {
    /// Arrivals per unit of time; with a finite population, per idle source.
    pub lambda: f64,
    pub mu: f64,
    pub servers: Option<usize>,
    /// Room in the whole system, servers included.
    pub capacity: Option<usize>,
    pub population: Option<usize>,
    /// Each waiting customer's rate of giving up.
    pub theta: f64,
    pub arrival: Shape,
    pub service: Shape,
    pub discipline: Discipline,
    /// Round robin's turn, in units of time.
    pub quantum: f64,
    /// Highest priority first. Empty where all customers are alike.
    pub classes: Vec<CustomerClass>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CustomerClass {
    pub share: f64,
    /// The class's own service rate, if it differs from the queue's.
    pub mu: Option<f64>,
    pub weight: f64,
}

/// Which time of an admitted customer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delay {
    Wait,
    Sojourn,
}

impl Queue {
    /// M/M/s/K, first come first served.
    pub fn markovian(lambda: f64, mu: f64, servers: Option<usize>, capacity: Option<usize>) -> Self {
        Self {
            lambda,
            mu,
            servers,
            capacity,
            population: None,
            theta: 0.0,
            arrival: Shape::exponential(),
            service: Shape::exponential(),
            discipline: Discipline::Fcfs,
            quantum: 0.1 / mu,
            classes: Vec::new(),
        }
    }

    /// Refuses parameters that are each in range, but do not fit together.
    pub fn validated(self) -> Result<Self> {
        let cure = match (self.servers, self.capacity) {
            (Some(s), Some(k)) if k < s => format!(", so it must be at least s = {s}. Raise K or lower s."),
            (None, Some(_)) => ". With s = ∞, set K to ∞ as well.".to_owned(),
            _ => return Ok(self),
        };
        Err(Error::new("K", format!("K counts the servers too{cure}")))
    }

    /// The mean service time over all classes.
    pub fn mean_service(&self) -> f64 {
        if self.classes.iter().all(|class| class.mu.is_none()) {
            return 1.0 / self.mu;
        }
        self.classes.iter().map(|class| class.share / class.mu.unwrap_or(self.mu)).sum()
    }

    /// The offered load a, in erlangs. A finite population offers the load of all its sources when idle.
    pub fn offered_load(&self) -> f64 {
        let arrivals = self.lambda * self.population.map_or(1.0, |sources| sources as f64);
        if self.classes.iter().all(|class| class.mu.is_none()) {
            arrivals / self.mu
        } else {
            arrivals * self.mean_service()
        }
    }

    /// The load per server, ρ.
    pub fn load(&self) -> f64 {
        self.servers.map_or(0.0, |servers| self.offered_load() / servers as f64)
    }

    /// The most customers that can be present.
    pub fn last_state(&self) -> Option<usize> {
        self.capacity.into_iter().chain(self.population).min()
    }

    /// The name in Kendall's notation, without the parts that have their usual value.
    pub fn kendall_name(&self) -> String {
        let count = |count: Option<usize>| count.map_or("/∞".to_owned(), |count| format!("/{count}"));
        let mut name = format!("{}/{}{}", self.arrival.symbol(), self.service.symbol(), count(self.servers));
        if self.last_state().is_some() {
            name += &count(self.capacity);
        }
        if self.population.is_some() {
            name += &count(self.population);
        }
        if self.theta > 0.0 {
            name += "+M";
        }
        if self.discipline == Discipline::Fcfs { name } else { format!("{name}-{}", self.discipline.suffix()) }
    }
}
