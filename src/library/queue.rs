//! A queue, built a step at a time.

use formats::scenario::fields;
use models::queue::Discipline as Order;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::{Ask, Distribution, number};
use crate::{Measures, Report};

/// A valid queue. For classes of customer, round robin and the rarer shapes, read a [`Scenario`](crate::Scenario).
///
/// ```
/// use sojourn::{Distribution, Queue};
///
/// // Fixed service halves the wait of M/M/1.
/// let random = Queue::new(0.8, 1.0)?;
/// let fixed = random.clone().service(Distribution::deterministic());
/// assert_eq!(fixed.to_string(), "M/D/1");
/// assert!((fixed.measures()?.wq - random.measures()?.wq / 2.0).abs() < 1e-12);
///
/// assert_eq!(random.servers(5)?.capacity(3).unwrap_err().field(), "K");
/// # Ok::<(), sojourn::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Queue(pub(super) models::queue::Queue);

/// The order in which customers are served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Discipline {
    /// First come, first served.
    Fcfs,
    /// Last come, first served.
    Lcfs,
    /// The newest arrival interrupts the one in service, who later resumes.
    LcfsPreemptive,
    /// Service in random order.
    Siro,
    /// All who are present share the servers equally.
    ProcessorSharing,
    /// Shortest job first.
    Sjf,
    /// Shortest remaining processing time, with interruptions.
    Srpt,
}

impl Queue {
    /// M/M/1 with the arrival rate λ and the service rate μ, in any one unit of time.
    pub fn new(lambda: f64, mu: f64) -> Result<Self> {
        let rate = |key, rate| fields::positive_rate(&number(rate), None).map_err(|why| Error::new(key, why));
        Ok(Self(models::queue::Queue::markovian(rate("lambda", lambda)?, rate("mu", mu)?, Some(1), None)))
    }

    /// Sets the number of servers, s.
    pub fn servers(mut self, servers: usize) -> Result<Self> {
        self.0.servers = count("s", servers)?;
        self.0.validated().map(Self)
    }

    /// Gives every customer a server at once: s = ∞.
    pub fn infinite_servers(mut self) -> Result<Self> {
        self.0.servers = None;
        self.0.validated().map(Self)
    }

    /// Sets K, the room in the whole system, servers included. Those who find it full are turned away.
    pub fn capacity(mut self, capacity: usize) -> Result<Self> {
        self.0.capacity = count("K", capacity)?;
        self.0.validated().map(Self)
    }

    /// Draws the customers from N sources. λ is then the rate of each idle source.
    pub fn population(mut self, sources: usize) -> Result<Self> {
        self.0.population = count("N", sources)?;
        Ok(self)
    }

    /// Lets each waiting customer give up at the rate θ, the reciprocal of their mean patience.
    pub fn abandonment(mut self, theta: f64) -> Result<Self> {
        self.0.theta = fields::rate_or_zero(&number(theta), None).map_err(|why| Error::new("theta", why))?;
        Ok(self)
    }

    /// Sets the shape of the time between arrivals.
    #[must_use]
    pub fn arrivals(mut self, shape: Distribution) -> Self {
        self.0.arrival = shape.0;
        self
    }

    /// Sets the shape of the service time.
    #[must_use]
    pub fn service(mut self, shape: Distribution) -> Self {
        self.0.service = shape.0;
        self
    }

    /// Sets the order of service.
    #[must_use]
    pub fn discipline(mut self, discipline: Discipline) -> Self {
        self.0.discipline = match discipline {
            Discipline::Fcfs => Order::Fcfs,
            Discipline::Lcfs => Order::Lcfs,
            Discipline::LcfsPreemptive => Order::LcfsPreemptive,
            Discipline::Siro => Order::Siro,
            Discipline::ProcessorSharing => Order::ProcessorSharing,
            Discipline::Sjf => Order::Sjf,
            Discipline::Srpt => Order::Srpt,
        };
        self
    }

    /// λ.
    pub fn arrival_rate(&self) -> f64 {
        self.0.lambda
    }

    /// μ.
    pub fn service_rate(&self) -> f64 {
        self.0.mu
    }

    /// s, or `None` if it is infinite.
    pub fn server_count(&self) -> Option<usize> {
        self.0.servers
    }

    /// The most customers that can be present, or `None` if there is no limit.
    pub fn most_present(&self) -> Option<usize> {
        self.0.last_state()
    }

    /// The offered load per server, ρ.
    pub fn load(&self) -> f64 {
        self.0.load()
    }

    /// Whether a steady state exists.
    pub fn is_stable(&self) -> bool {
        self.0.is_stable()
    }

    /// The long-run measures alone. [`solve`](Self::solve) also says whether they are exact, approximate or simulated.
    pub fn measures(&self) -> Result<Measures> {
        Ok(self.solve(&Ask::new())?.measures.unwrap_or(Measures::UNKNOWN))
    }

    /// Solves the queue and answers the questions in `ask`.
    pub fn solve(&self, ask: &Ask) -> Result<Report> {
        solvers::queue::answer(&self.0, &ask.0, &Work::full())
    }
}

/// The name in Kendall's notation, such as `M/M/3/10`.
impl std::fmt::Display for Queue {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(&self.0.kendall_name())
    }
}

pub(super) fn count(key: &str, count: usize) -> Result<Option<usize>> {
    fields::count_or_infinite(&count.into(), 1).map_err(|why| Error::new(key, why))
}
