//! A schedule, built a step at a time.

use formats::scenario::fields::{self, Fields, Object};
use formats::scenario::schedule;
use models::schedule::ShiftEnd;
use numerics::error::{Error, Result};
use numerics::work::Work;
use solvers::schedule::Standard;
use solvers::sizing::{GivingUp, Target};

use super::queue::count;
use super::{Ask, Distribution, number, numbers};
use crate::Report;

/// A valid schedule: one queue whose rates and staff change from period to period.
///
/// ```
/// use sojourn::{Ask, Schedule};
///
/// // Four hours of arrivals, half an hour of service each, and the staff for each hour.
/// let day = Schedule::new(1.0, [(6.0, 2.0, 4), (10.0, 2.0, 5), (3.0, 2.0, 2), (2.0, 2.0, 3)])?;
/// let within = Ask::new().within(0.25)?;
/// assert!((day.solve(&within)?.periods.unwrap()[2].service_level - 0.5524).abs() < 1e-4);
///
/// // Staff it to start 80% of each hour's arrivals within a quarter of an hour.
/// let staffed = day.staffed(0.8, 0.25)?;
/// assert!(staffed.solve(&within)?.periods.unwrap().iter().all(|hour| hour.service_level >= 0.8));
/// assert_eq!(staffed.servers().len(), 4);
/// # Ok::<(), sojourn::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Schedule(pub(super) models::schedule::Schedule);

impl Schedule {
    /// Periods of one `length`, each with its λ, μ and s. The day starts empty, and a server whose shift ends finishes
    /// its customer.
    pub fn new(length: f64, periods: impl IntoIterator<Item = (f64, f64, usize)>) -> Result<Self> {
        // One past the limit is enough for the reader to refuse, even if the iterator never ends.
        let periods: Vec<_> = periods.into_iter().take(models::schedule::MAX_PERIODS + 1).collect();
        let keys = [
            ("period", number(length)),
            ("lambda", numbers(periods.iter().map(|period| period.0))),
            ("mu", numbers(periods.iter().map(|period| period.1))),
            ("s", periods.iter().map(|period| period.2).collect()),
        ];
        let object: Object = keys.into_iter().map(|(key, value)| (key.to_owned(), value)).collect();
        schedule::read(&Fields::new(&object, None)).map(Self)
    }

    /// Sets K, the room in the whole system, servers included. Those who find it full are turned away.
    pub fn capacity(mut self, capacity: usize) -> Result<Self> {
        self.0.capacity = count("K", capacity)?;
        self.0.validated().map(Self)
    }

    /// Lets each waiting customer give up at the rate θ, the reciprocal of their mean patience.
    pub fn abandonment(mut self, theta: f64) -> Result<Self> {
        self.0.theta = fields::rate_or_zero(&number(theta), None).map_err(|why| Error::new("theta", why))?;
        Ok(self)
    }

    /// Sets the shape of the service time. Any but the exponential is simulated.
    #[must_use]
    pub fn service(mut self, shape: Distribution) -> Self {
        self.0.service = shape.0;
        self
    }

    /// When the staff falls, sends the surplus in service back to the head of the line.
    #[must_use]
    pub fn requeue(mut self) -> Self {
        self.0.shift_end = ShiftEnd::Requeue;
        self
    }

    /// Repeats the periods for ever. The results are of the cycle that the queue settles into.
    #[must_use]
    pub fn repeat(mut self) -> Self {
        self.0.repeats = true;
        self
    }

    /// The staff in each period.
    pub fn servers(&self) -> Vec<usize> {
        self.0.periods.iter().map(|period| period.servers).collect()
    }

    /// The same demand, with a staff that starts the service of a `share` of every period's arrivals `within` a time.
    /// With exponential service, no one server can be taken from it.
    pub fn staffed(&self, share: f64, within: f64) -> Result<Self> {
        if !(0.0..1.0).contains(&share) {
            return Err(Error::new("share", "Give a share from 0 to below 1, such as 0.8."));
        }
        let time = fields::time(&number(within), None).map_err(|why| Error::new("within", why))?;
        let target = Target::ServedWithin { share, time, giving_up: GivingUp::CountsAgainst };
        let (standard, name) = (Standard { target, max_occupancy: 1.0 }, |index| format!("period {}", index + 1));
        let staffing = solvers::schedule::staff(&self.0, 0, standard, &name, &Work::full())?;
        Ok(Self(self.0.with_servers(&staffing.exact.servers)))
    }

    /// Solves the schedule and answers the questions in `ask`.
    pub fn solve(&self, ask: &Ask) -> Result<Report> {
        solvers::schedule::answer(&self.0, &ask.0, &Work::full())
    }
}
