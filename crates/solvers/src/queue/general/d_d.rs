//! D/D/s/K in overload, from an empty start.
//!
//! The servers start one gap apart, so departures are at least a gap apart and an arrival refills the system after
//! each. All that varies is how long a freed place stays vacant.

use models::queue::{Delay, Queue};
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;

use super::solved::{STATES, WAITS};
use super::table::Beyond;
use super::{Solved, no_wait, table};
use crate::queue::Summary;

/// A ratio this close to a fraction differs from it only by being written in binary.
const ROUNDING: f64 = 1e-14;
/// Every double is close to some fraction, so one with a larger denominator counts as irrational.
const MAX_DENOMINATOR: f64 = 1e6;
const IN_STEP: &str = "The long run depends on the start: these numbers are for a queue that begins empty. Arrivals \
    and departures then fall into step, and a service ends before an arrival at the same instant.";

/// For ρ above 1.
pub(in crate::queue) fn solve(queue: &Queue, servers: usize, room: usize, work: &Work) -> Result<Solved> {
    work.spend(1000.0, STATES)?;
    let (offered, s) = (queue.offered_load(), servers as f64);
    if room == servers {
        // A server takes the first arrival at or after the end of its service.
        let cycle = (offered * (1.0 - ROUNDING)).ceil().max(s);
        let solved = nearly_full(queue, room, s * (1.0 - offered / cycle).max(0.0), (cycle - s) / cycle, s / cycle);
        return Ok(no_wait::with_service_tail(solved, queue));
    }
    let vacancy = Vacancy { gap: 1.0 / offered, values: denominator(offered, s) };
    let mut solved = nearly_full(queue, room, s * vacancy.mean(), (offered - s) / offered, s / offered);
    solved.summary.notes.extend(vacancy.values.is_finite().then(|| IN_STEP.to_owned()));

    // Whoever fills a place starts K − s departures after it was freed. Each round of s departures ends in a pause,
    // and a share of those customers sit through one more pause than the rest.
    let (rounds, further) = (((room - servers) / servers) as f64, ((room - servers) % servers) as f64);
    let (shorter, pause, share) = (rounds + further * vacancy.gap, (offered - s) / offered, further / s);
    let variance = share * (1.0 - share) * pause * pause + vacancy.variance();
    solved.summary.var_wait = Some(variance / (queue.mu * queue.mu));
    Ok(solved.with_tail(queue.mu, move |delay, x, work| {
        work.spend(40.0, WAITS)?;
        // A time within rounding error of a jump counts as on it.
        let left = shorter + f64::from(delay == Delay::Sojourn) - x * (1.0 + 1e-13);
        let (plain, paused) = (vacancy.below(left), vacancy.below(left + pause));
        Ok(plain + share * (paused - plain))
    }))
}

/// A system that lacks one customer for the share `vacant` of the time, and is otherwise full.
fn nearly_full(queue: &Queue, room: usize, vacant: f64, blocked: f64, admitted: f64) -> Solved {
    let clock = Pmf::new(room - 1, vec![vacant, 1.0 - vacant]);
    let arrival = Pmf::new(room - 1, vec![admitted, blocked]);
    let measures = table::measures(queue, &clock, &arrival, Beyond::default());
    Solved::new(Summary::exact("Cycle of arrivals and departures", measures)).with_tables(clock, Some(arrival))
}

/// The time from a departure to the next arrival. Where λ/μ = p/q in lowest terms it takes the q values gap·j/q
/// equally often; where λ/μ is irrational it is uniform over a gap, which is the limit q = ∞.
#[derive(Clone, Copy)]
struct Vacancy {
    gap: f64,
    values: f64,
}

impl Vacancy {
    fn mean(self) -> f64 {
        self.gap * (1.0 - 1.0 / self.values) / 2.0
    }

    fn variance(self) -> f64 {
        self.gap * self.gap * (1.0 - self.values.powi(-2)) / 12.0
    }

    /// P(vacancy < x).
    fn below(self, x: f64) -> f64 {
        let share = (x / self.gap).clamp(0.0, 1.0);
        if self.values.is_finite() { (share * self.values).ceil() / self.values } else { share }
    }
}

/// The denominator of `ratio` as a fraction above `floor`, from its continued fraction; infinite if it has none.
fn denominator(ratio: f64, floor: f64) -> f64 {
    let (mut earlier, mut last, mut rest) = (0.0, 1.0, ratio);
    while last <= MAX_DENOMINATOR {
        let numerator = (ratio * last).round();
        if (ratio * last - numerator).abs() <= ROUNDING * numerator && numerator > floor * last {
            return last;
        }
        rest = 1.0 / rest.fract();
        (earlier, last) = (last, rest.floor() * last + earlier);
    }
    f64::INFINITY
}
