//! A schedule: one queue whose rates and staff change from period to period.

use numerics::error::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::distribution::Shape;
use crate::queue::Queue;

/// A week of five-minute periods.
pub const MAX_PERIODS: usize = 2016;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// The length of each period.
    pub period: f64,
    /// Never empty.
    pub periods: Vec<Period>,
    /// Room in the whole system, servers included; `None` for no limit.
    pub capacity: Option<usize>,
    /// Each waiting customer's rate of giving up.
    pub theta: f64,
    pub service: Shape,
    pub shift_end: ShiftEnd,
    /// Whether the periods come round again. If not, the last one's values stay in force.
    pub repeats: bool,
    /// The clock at time 0, as the time since midnight. It changes no result.
    pub opens: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Period {
    pub lambda: f64,
    pub mu: f64,
    pub servers: usize,
}

/// What becomes of the customers in service when the staff falls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum ShiftEnd {
    /// A random pick of the servers leave. Each finishes its customer, who no longer counts as present.
    #[default]
    Finish,
    /// The surplus in service goes back to the head of the line.
    Requeue,
}

impl ShiftEnd {
    pub const ALL: [Self; 2] = [Self::Finish, Self::Requeue];

    /// Its value in a scenario.
    pub fn key(self) -> &'static str {
        ["finish", "requeue"][self as usize]
    }
}

impl Period {
    /// In erlangs.
    pub fn offered_load(&self) -> f64 {
        self.lambda / self.mu
    }

    /// Services completed per unit of time while every server is busy.
    pub fn full_rate(&self) -> f64 {
        self.servers as f64 * self.mu
    }
}

impl Schedule {
    /// Exponential service, room for all, endless patience, and a day that happens once.
    pub fn markovian(period: f64, periods: Vec<Period>) -> Self {
        Self {
            period,
            periods,
            capacity: None,
            theta: 0.0,
            service: Shape::exponential(),
            shift_end: ShiftEnd::Finish,
            repeats: false,
            opens: 0.0,
        }
    }

    /// Refuses parameters that are each in range, but do not fit together.
    pub fn validated(self) -> Result<Self> {
        let most = self.periods.iter().map(|period| period.servers).max().unwrap_or(0);
        if self.capacity.is_some_and(|room| room < most) {
            let cure = format!("so it must be at least the largest staff, {most}. Raise K or lower s.");
            return Err(Error::new("K", format!("K counts the servers too, {cure}")));
        }
        Ok(self)
    }

    /// The time from the start of the first period to the end of the last.
    pub fn length(&self) -> f64 {
        self.period * self.periods.len() as f64
    }

    /// The values in force in a period, which may lie past the last.
    pub fn at(&self, index: usize) -> Period {
        let count = self.periods.len();
        self.periods[if self.repeats { index % count } else { index.min(count - 1) }]
    }

    /// The servers who leave with their customers, if they have any, at the end of a period.
    pub fn finishing_after(&self, index: usize) -> usize {
        match self.shift_end {
            ShiftEnd::Finish => self.at(index).servers.saturating_sub(self.at(index + 1).servers),
            ShiftEnd::Requeue => 0,
        }
    }

    /// The mean number of arrivals in all the periods.
    pub fn demand(&self) -> f64 {
        self.period * self.periods.iter().map(|period| period.lambda).sum::<f64>()
    }

    /// The mean number that a staff which is never idle serves in all the periods, with exponential service.
    pub fn most_served(&self) -> f64 {
        let served = |index: usize| self.period * self.at(index).full_rate() + self.finishing_after(index) as f64;
        (0..self.periods.len()).map(served).sum()
    }

    /// False only for a repeating day whose line is known to grow without end.
    pub fn is_stable(&self) -> bool {
        !self.can_grow_for_ever() || self.has_unknown_stability() || self.demand() < self.most_served()
    }

    /// How much work the leaving servers take with them depends on the shape of service, so only a run can tell.
    pub fn has_unknown_stability(&self) -> bool {
        let some_finish = || (0..self.periods.len()).any(|index| self.finishing_after(index) > 0);
        self.can_grow_for_ever() && !self.service.is_exponential() && some_finish()
    }

    fn can_grow_for_ever(&self) -> bool {
        self.repeats && self.theta == 0.0 && self.capacity.is_none() && self.demand() > 0.0
    }

    /// Whether a customer can be left waiting for ever: nobody gives up, and the staff leave for good.
    pub fn can_strand(&self) -> bool {
        let lasting = if self.repeats { 0 } else { self.periods.len() - 1 };
        self.theta == 0.0 && self.periods[lasting..].iter().all(|period| period.servers == 0)
    }

    /// A period as a queue that runs for ever; `None` if it has no arrivals or no staff.
    pub fn queue_in(&self, index: usize) -> Option<Queue> {
        let Period { lambda, mu, servers } = self.at(index);
        let plain = Queue::markovian(lambda, mu, Some(servers), self.capacity);
        (lambda > 0.0 && servers > 0).then(|| Queue { theta: self.theta, service: self.service.clone(), ..plain })
    }

    /// The same demand, with another staff for each period.
    pub fn with_servers(&self, servers: &[usize]) -> Self {
        let periods = self.periods.iter().zip(servers).map(|(&period, &servers)| Period { servers, ..period });
        Self { periods: periods.collect(), ..self.clone() }
    }
}
