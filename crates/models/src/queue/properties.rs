//! Every predicate on a queue. The choice of method turns on these.

use crate::queue::{Delay, Discipline, Queue};

/// Loads this close to 1 differ from it only by being written in binary.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl Queue {
    /// Whether arrivals see time averages (PASTA).
    pub fn has_poisson_arrivals(&self) -> bool {
        self.arrival.is_exponential() && self.population.is_none()
    }

    /// Whether the number in the system is a Markov chain on its own.
    pub fn is_birth_death(&self) -> bool {
        self.is_markovian() && !matches!(self.discipline, Discipline::Sjf | Discipline::Srpt)
    }

    /// Whether an arrival can be turned away.
    pub fn can_be_full(&self) -> bool {
        self.capacity.is_some_and(|room| self.population.is_none_or(|sources| sources > room))
    }

    /// Whether every arrival, from an endless population, stays until served.
    pub fn serves_all(&self) -> bool {
        self.last_state().is_none() && self.theta == 0.0
    }

    /// Whether a high enough load would leave it without a steady state.
    pub fn can_grow_for_ever(&self) -> bool {
        self.servers.is_some() && self.serves_all()
    }

    /// Whether there is one fixed gap and one fixed service time.
    pub fn is_clockwork(&self) -> bool {
        self.arrival.is_deterministic() && self.service.is_deterministic() && self.has_one_mean()
    }

    /// Whether a steady state exists.
    pub fn is_stable(&self) -> bool {
        let bounded = self.last_state().is_some() || self.theta > 0.0;
        bounded || self.load() < if self.is_clockwork() { 1.0 + ROUNDING } else { 1.0 - ROUNDING }
    }

    /// The same queue, first come first served, with its classes merged into one service time.
    pub fn pooled(&self) -> Self {
        let plain = Self { discipline: Discipline::Fcfs, classes: Vec::new(), ..self.clone() };
        if self.has_one_mean() {
            return Self { mu: self.classes.first().and_then(|class| class.mu).unwrap_or(self.mu), ..plain };
        }
        Self { mu: 1.0 / self.mean_service(), service: self.service.blended(self.class_means().collect()), ..plain }
    }

    /// Each class's mean service time and share.
    pub fn class_means(&self) -> impl Iterator<Item = (f64, f64)> {
        self.classes.iter().map(|class| (1.0 / class.mu.unwrap_or(self.mu), class.share))
    }

    /// Whether every class needs the same mean service time.
    pub fn has_one_mean(&self) -> bool {
        self.class_means().zip(self.class_means().skip(1)).all(|(a, b)| a.0 == b.0)
    }

    /// Whether all times are exponential, with one service rate.
    pub fn is_markovian(&self) -> bool {
        self.arrival.is_exponential() && self.service.is_exponential() && self.has_one_mean()
    }

    /// Poisson arrivals, endless room and endless patience.
    pub fn is_textbook(&self) -> bool {
        self.has_poisson_arrivals() && self.capacity.is_none() && self.theta == 0.0
    }

    /// Whether arrivals are Poisson or come from a finite population, whose idle times matter only by their mean.
    /// Sources can fall into step where both times have atoms, which is left to simulation.
    pub fn has_product_form(&self) -> bool {
        let in_step = self.arrival.atoms().is_some() && self.service.atoms().is_some();
        self.arrival.is_exponential() || (self.population.is_some() && !in_step)
    }

    /// Whether anyone can ever find every server busy and stay.
    pub fn has_waiting_room(&self) -> bool {
        self.servers.is_some_and(|servers| self.last_state().is_none_or(|last| last > servers))
    }

    /// Whether any random draw changes the path.
    pub fn is_random(&self) -> bool {
        let regular = self.arrival.is_deterministic() && self.service.is_deterministic();
        !regular || self.theta > 0.0 || self.classes.len() > 1 || self.discipline == Discipline::Siro
    }

    /// Whether an endless source always finds a free server: s of the shortest gaps outlast the longest service.
    pub fn is_never_crowded(&self) -> bool {
        let longest = self.service.range().1 * self.slowest_class();
        let outlasted = || self.load() * longest <= self.arrival.range().0 * (1.0 + ROUNDING);
        self.population.is_none() && (self.servers.is_none() || outlasted())
    }

    /// The longest of the classes' mean service times, over the mean of them all.
    pub(crate) fn slowest_class(&self) -> f64 {
        self.class_means().map(|(mean, _)| mean / self.mean_service()).fold(1.0, f64::max)
    }

    /// Whether two customers can arrive at one instant: after a gap of zero, or from sources that fall into step.
    pub fn has_simultaneous_arrivals(&self) -> bool {
        let in_step = self.population.is_some() && self.service.atoms().is_some();
        self.arrival.atoms().is_some_and(|gaps| gaps.range().0 == 0.0 || in_step)
    }

    /// Whether the discipline serves everyone at the same times as first come, first served would.
    pub fn keeps_order_of_arrival(&self) -> bool {
        match self.discipline {
            Discipline::Fcfs => true,
            Discipline::Priority | Discipline::PriorityPreemptive => self.classes.len() < 2,
            // Of two who arrive together, the higher class goes first whatever the weights.
            Discipline::DynamicPriority => {
                let one_weight = self.classes.windows(2).all(|pair| pair[0].weight == pair[1].weight);
                self.classes.len() < 2 || (one_weight && !self.has_simultaneous_arrivals())
            }
            Discipline::Sjf | Discipline::Srpt => self.service.is_deterministic() && self.has_one_mean(),
            _ => false,
        }
    }

    /// The least upper bound of a delay, where it follows from the shapes' ranges alone.
    pub fn longest(&self, delay: Delay) -> Option<f64> {
        let service = self.service.range().1 * self.slowest_class() * self.mean_service();
        let own = if delay == Delay::Wait { 0.0 } else { service };
        let in_bursts = self.arrival.range().0 == 0.0 && (self.population.is_none() || self.arrival.atoms().is_none());
        let refills = self.is_clockwork() && self.population.is_none() && self.theta == 0.0;
        match self.servers.zip(self.last_state()) {
            _ if !self.has_waiting_room() || self.is_never_crowded() => Some(own),
            None => Some(f64::INFINITY),
            Some(_) if service.is_infinite() => Some(service),
            // The last to be admitted finds every server at the very start of a longest service.
            Some((servers, last)) if in_bursts && self.discipline == Discipline::Fcfs => {
                Some(((last - 1) / servers) as f64 * service + own)
            }
            // One who takes a place the instant it is freed waits for K − s departures. They come a gap apart, in
            // rounds of s.
            Some((servers, last)) if refills && self.keeps_order_of_arrival() => {
                let rounds = (last - 1) / servers;
                Some(rounds as f64 * service - ((rounds + 1) * servers - last) as f64 / self.lambda + own)
            }
            Some(_) => None,
        }
    }
}
