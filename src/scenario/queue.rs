//! A queue's parameters, and the rules that they obey.

use serde::{Deserialize, Serialize};

use super::fields::{self, Fields};
use super::shape;
use crate::dist::Shape;
use crate::error::Result;
use crate::input::quoted;

pub(crate) const MAX_CLASSES: usize = 8;

/// `None` stands for infinity in every count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Queue {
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
pub(crate) struct CustomerClass {
    pub share: f64,
    /// The class's own service rate, if it differs from the queue's.
    pub mu: Option<f64>,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Discipline {
    Fcfs,
    Lcfs,
    Siro,
    RoundRobin,
    ProcessorSharing,
    LcfsPreemptive,
    Sjf,
    Srpt,
    Priority,
    PriorityPreemptive,
    DynamicPriority,
}

impl Discipline {
    /// Each discipline with its key in a scenario and its name in plain words.
    pub const ALL: [(Self, &str, &str); 11] = [
        (Self::Fcfs, "fcfs", "First come, first served"),
        (Self::Lcfs, "lcfs", "Last come, first served"),
        (Self::Siro, "siro", "Random order"),
        (Self::RoundRobin, "rr", "Round robin"),
        (Self::ProcessorSharing, "ps", "Processor sharing"),
        (Self::LcfsPreemptive, "lcfs-pr", "Last come, preemptive"),
        (Self::Sjf, "sjf", "Shortest job first"),
        (Self::Srpt, "srpt", "Shortest remaining time"),
        (Self::Priority, "priority", "Priority"),
        (Self::PriorityPreemptive, "priority-pr", "Priority, preemptive"),
        (Self::DynamicPriority, "dynamic-priority", "Dynamic priority"),
    ];

    pub fn key(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub fn from_key(text: &str) -> Option<Self> {
        let key = match text.trim().to_ascii_lowercase().replace(['_', ' '], "-").as_str() {
            "fifo" => "fcfs".to_owned(),
            "lifo" => "lcfs".to_owned(),
            "lifo-pr" => "lcfs-pr".to_owned(),
            other => other.to_owned(),
        };
        Self::ALL.iter().find(|entry| entry.1 == key).map(|entry| entry.0)
    }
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

    pub fn read(fields: &Fields) -> Result<Self> {
        fields.allow(&[
            "lambda",
            "mu",
            "s",
            "K",
            "N",
            "theta",
            "arrival",
            "service",
            "discipline",
            "quantum",
            "classes",
        ])?;
        let count = |key| fields.optional(key, |value| fields::count_or_infinite(value, 1));
        let (lambda, arrival) = shape::with_rate(fields, "lambda", "arrival")?;
        let (mu, service) = shape::with_rate(fields, "mu", "service")?;
        let plain = Self::markovian(lambda, mu, count("s")?.unwrap_or(Some(1)), count("K")?.flatten());
        match (plain.servers, plain.capacity) {
            (Some(s), Some(k)) if k < s => {
                return Err(fields.error(
                    "K",
                    format!("K counts the servers too, so it must be at least s = {s}. Raise K or lower s."),
                ));
            }
            (None, Some(_)) => {
                return Err(fields.error("K", "K counts the servers too. With s = ∞, set K to ∞ as well."));
            }
            _ => {}
        }
        let discipline = fields.optional("discipline", |value| {
            let key = fields::text(value)?;
            let known = || Discipline::ALL.map(|entry| entry.1).join(", ");
            Discipline::from_key(key)
                .ok_or_else(|| format!("{} is not a discipline. Use one of: {}.", quoted(key), known()))
        })?;
        let quantum = fields.optional("quantum", |value| match fields::time(value, fields.unit)? {
            time if (fields::MIN_RATE..=fields::MAX_RATE).contains(&time) => Ok(time),
            _ => Err("Type a quantum above zero, between 1e-30 and 1e30.".into()),
        })?;
        Ok(Self {
            population: count("N")?.flatten(),
            theta: fields.optional("theta", |value| fields::rate_or_zero(value, fields.unit))?.unwrap_or(0.0),
            arrival,
            service,
            discipline: discipline.unwrap_or(Discipline::Fcfs),
            quantum: quantum.unwrap_or(plain.quantum),
            classes: read_classes(fields)?,
            ..plain
        })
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

    /// Whether arrivals see time averages (PASTA).
    pub fn has_poisson_arrivals(&self) -> bool {
        self.arrival.is_exponential() && self.population.is_none()
    }

    /// Whether the number in the system is a Markov chain on its own.
    pub fn is_birth_death(&self) -> bool {
        let one_rate = self.classes.iter().all(|class| class.mu.is_none_or(|mu| mu == self.mu));
        let blind_to_size = !matches!(self.discipline, Discipline::Sjf | Discipline::Srpt);
        self.arrival.is_exponential() && self.service.is_exponential() && one_rate && blind_to_size
    }

    /// Whether an arrival can be turned away.
    pub fn can_be_full(&self) -> bool {
        self.capacity.is_some_and(|room| self.population.is_none_or(|sources| sources > room))
    }

    /// Whether a high enough load would leave it without a steady state.
    pub fn can_grow_for_ever(&self) -> bool {
        self.servers.is_some() && self.last_state().is_none() && self.theta == 0.0
    }

    /// The most customers that can be present.
    pub fn last_state(&self) -> Option<usize> {
        self.capacity.into_iter().chain(self.population).min()
    }
}

fn read_classes(fields: &Fields) -> Result<Vec<CustomerClass>> {
    let Some(value) = fields.get("classes") else { return Ok(Vec::new()) };
    let items = value
        .as_array()
        .ok_or_else(|| fields.error("classes", r#"Give a list such as [{"share": 0.25}, {"share": 0.75}]."#))?;
    if items.len() > MAX_CLASSES {
        return Err(fields.error("classes", format!("The limit is {MAX_CLASSES} classes. Merge some.")));
    }
    let positive = |value| {
        Some(fields::real(value)?)
            .filter(|&x| x > 0.0 && x <= fields::MAX_RATE)
            .ok_or("Type a number above zero, up to 1e30.".to_owned())
    };
    let mut classes = Vec::new();
    for item in items {
        let class = fields.nested("classes", item)?;
        class.allow(&["share", "mu", "weight"])?;
        classes.push(CustomerClass {
            share: class.required("share", positive)?,
            mu: class.optional("mu", |value| fields::positive_rate(value, fields.unit))?,
            weight: class.optional("weight", positive)?.unwrap_or(1.0),
        });
    }
    let total: f64 = classes.iter().map(|class| class.share).sum();
    if !classes.is_empty() && (total - 1.0).abs() > 2e-3 {
        return Err(fields.error("classes", format!("The shares add up to {total:.4}. Make them add up to 1.")));
    }
    classes.iter_mut().for_each(|class| class.share /= total);
    Ok(classes)
}

/// K as it was before s pushed it up, and the value that s gave it.
#[derive(Clone, Default)]
pub(crate) struct CarriedRoom(Option<[serde_json::Value; 2]>);

impl CarriedRoom {
    /// Whether K has its present value only because s pushed it there.
    pub fn holds(&self, scenario: &fields::Object) -> bool {
        self.0.as_ref().is_some_and(|[_, pushed]| scenario.get("K") == Some(pushed))
    }

    /// Sets `s` in a scenario's keys. K is carried along while s is past it, and goes back when s does.
    pub fn set_servers(&mut self, scenario: &mut fields::Object, servers: serde_json::Value) {
        let count = |value: &_| fields::count_or_infinite(value, 1).ok().map(|count| count.unwrap_or(usize::MAX));
        let Some(needed) = count(&servers) else {
            // The reader will say what is wrong with it.
            scenario.insert("s".into(), servers);
            return;
        };
        let own = if self.holds(scenario) { self.0.take().map(|[own, _]| own) } else { scenario.get("K").cloned() };
        self.0 =
            own.clone().filter(|own| count(own).is_some_and(|room| needed > room)).map(|own| [own, servers.clone()]);
        scenario.extend(if self.0.is_some() { Some(servers.clone()) } else { own }.map(|room| ("K".to_owned(), room)));
        scenario.insert("s".into(), servers);
    }
}
