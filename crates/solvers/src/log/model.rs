//! The models that a fit gives: a steady queue, and a day. Their times are the log's.

use models::distribution::Shape;
use models::limits::MAX_COUNT;
use models::log::{Clock, DAY};
use models::queue::Queue;
use models::schedule::{Period, Schedule};
use models::unit::Unit;
use serde::{Deserialize, Serialize};

use super::shapes::SCVS;
use super::{Fit, Kind, Pattern};

/// The load on each server, where the file lacks a rate and nobody has given it.
const PLACEHOLDER_LOAD: f64 = 0.8;
/// A period keeps the log's mean service time unless it has so many of its own, and they are this far from it.
const OWN_SERVICES: f64 = 30.0;
const STANDARD_ERRORS: f64 = 3.0;

/// What a person puts in place of an estimate, or supplies where the file has none.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub servers: Option<usize>,
    pub mean_service: Option<f64>,
    pub lambda: Option<f64>,
    /// Of the service times.
    pub shape: Option<Shape>,
}

impl Fit {
    /// `None` for a sequence.
    pub fn queue(&self, choices: &Choices) -> Option<Queue> {
        let (lambda, mean_service) = (self.lambda(choices), self.mean_service(choices));
        let enough = lambda.zip(mean_service).map(|(lambda, mean)| (lambda * mean / PLACEHOLDER_LOAD).ceil() as usize);
        let servers = self.server_count(choices).or(enough).unwrap_or(1).clamp(1, MAX_COUNT);
        let load = PLACEHOLDER_LOAD * servers as f64;
        let lambda = lambda.or(mean_service.map(|mean| load / mean))?;
        let mu = mean_service.map_or(lambda / load, f64::recip);
        // Counts cannot tell bursts within a period from a rate that wanders between periods.
        let arrival = match self.arrivals.as_ref().filter(|_| self.kind == Kind::Log).map(|arrivals| &arrivals.poisson)
        {
            Some(test) if test.pattern == Pattern::Regular && test.scv < 1e-3 => Shape::Deterministic,
            Some(test) if matches!(test.pattern, Pattern::Regular | Pattern::Bursty) => {
                Shape::gamma(test.scv.min(SCVS.1))
            }
            _ => Shape::Exponential,
        };
        let room = self.servers.as_ref().and_then(|servers| servers.room).map(|room| room.max(servers));
        let shape = choices.shape.as_ref().or(self.service.as_ref().map(|service| &service.shape));
        Some(Queue {
            theta: self.patience.as_ref().map_or(0.0, |patience| 1.0 / patience.mean.value),
            arrival,
            service: shape.cloned().unwrap_or(Shape::Exponential),
            ..Queue::markovian(lambda, mu, Some(servers), room)
        })
    }

    /// `None` without arrivals. They are Poisson at each period's rate, whatever the test found.
    pub fn day(&self, choices: &Choices) -> Option<Schedule> {
        let (queue, profile) = (self.queue(choices)?, &self.arrivals.as_ref()?.profile);
        let demand = queue.lambda / self.arrivals.as_ref()?.rate.value;
        let staff = self.servers.as_ref().filter(|servers| choices.servers.is_none_or(|count| count == servers.likely));
        let period = |index: usize| Period {
            lambda: profile.rates[index].value * demand,
            mu: self.own_service(index).filter(|_| choices.mean_service.is_none()).map_or(queue.mu, f64::recip),
            servers: staff.map(|servers| servers.staff[index]).or(queue.servers).unwrap_or(1).min(MAX_COUNT),
        };
        let periods: Vec<Period> = (0..profile.rates.len()).map(period).collect();
        let most = periods.iter().map(|period| period.servers).max().unwrap_or(1);
        let has_clock = matches!(self.clock, Clock::TimeOfDay | Clock::Dated(_));
        let mut day = Schedule {
            capacity: queue.capacity.map(|room| room.max(most)),
            theta: queue.theta,
            service: queue.service,
            opens: if has_clock { profile.start.rem_euclid(DAY) } else { 0.0 },
            ..Schedule::markovian(profile.period, periods)
        };
        // A place that never closes begins each day with what the last one left.
        day.repeats = profile.days > 1 && day.length() >= DAY;
        day.repeats = day.repeats && day.is_stable();
        Some(day)
    }

    /// Says what the models make up, for want of a column or a choice.
    pub fn placeholders(&self, choices: &Choices) -> Vec<String> {
        let (has_lambda, has_mu) = (self.lambda(choices).is_some(), self.mean_service(choices).is_some());
        let sentence = match (has_lambda, has_mu, self.server_count(choices)) {
            (true, false, _) => {
                "The file has no service times, so μ is made up, to give a load of 80%. Put in your own."
            }
            (false, true, _) => {
                "The file has no arrival rate, so λ is made up, to give a load of 80%. Put in your own."
            }
            (true, true, None) => {
                "The file does not show the number of servers, so s is made up: the fewest with a load of 80% or less."
            }
            _ => return Vec::new(),
        };
        vec![sentence.into()]
    }

    /// The unit in which its rates read best: the shortest in which a server finishes one in ten at least.
    pub fn unit(&self) -> Option<Unit> {
        let stay = self.chain.as_ref().map(|chain| {
            let changes = chain.moves.iter().filter(|step| step.from != step.to).map(|step| step.count).sum::<usize>();
            chain.time_in.iter().sum::<f64>() / changes.max(1) as f64
        });
        let choices = Choices::default();
        let time = self.mean_service(&choices).or(self.lambda(&choices).map(f64::recip)).or(stay)?;
        let unit = Unit::ALL.into_iter().find(|unit| time <= 10.0 * unit.seconds()).unwrap_or(Unit::Day);
        self.clock.has_unit().then_some(unit)
    }

    fn lambda(&self, choices: &Choices) -> Option<f64> {
        choices.lambda.or(self.arrivals.as_ref().map(|arrivals| arrivals.rate.value))
    }

    fn mean_service(&self, choices: &Choices) -> Option<f64> {
        choices.mean_service.or(self.service.as_ref().map(|service| service.mean.value))
    }

    fn server_count(&self, choices: &Choices) -> Option<usize> {
        choices.servers.or(self.servers.as_ref().map(|servers| servers.likely))
    }

    /// A period's own mean service time, if it plainly differs from the log's.
    fn own_service(&self, index: usize) -> Option<f64> {
        let (profile, service) = (&self.arrivals.as_ref()?.profile, self.service.as_ref()?);
        let own = Some(profile.mean_service[index]).filter(|mean| mean.is_normal())?;
        let count = profile.rates[index].value * profile.period * profile.days as f64;
        let error = (service.scv / count).sqrt();
        let differs =
            count >= OWN_SERVICES && (own / service.mean.value).ln().abs() > (STANDARD_ERRORS * error).max(0.05);
        (differs || self.kind == Kind::Counts).then_some(own)
    }
}
