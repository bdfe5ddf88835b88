//! One station: its servers, its line and the customers in them, under any discipline.
//!
//! It knows nothing of where customers come from or go. It is told the time, and says when its next event is due.

mod customers;
mod first_come;
mod heap;
mod line;
mod round_robin;
mod sharing;
mod tournament;

use first_come::FirstCome;
use line::WaitingLine;
use models::queue::{Discipline, Queue};
use round_robin::RoundRobin;
use sharing::Sharing;

use super::customer::Customer;
use super::event::EventKind;
use crate::simulator::planning;
use crate::simulator::streams::Streams;

/// Who is where.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    pub serving: Vec<Customer>,
    pub waiting: Vec<Customer>,
}

pub(super) trait Station {
    fn present(&self) -> usize;

    /// When a service or a turn next ends, or someone gives up.
    fn next_time(&self, now: f64) -> f64;

    /// Lets time pass without an event.
    fn pass(&mut self, _time: f64) {}

    /// Runs ahead through turns that end before `horizon` and before anyone leaves, without reporting them. The clock
    /// must then reach the horizon or the next event. Returns the work done, in turns.
    fn pass_turns(&mut self, _horizon: f64) -> usize {
        0
    }

    fn admit(&mut self, customer: Customer, now: f64, streams: &Streams);

    /// Carries out the event that `next_time` announced.
    fn fire(&mut self, now: f64, streams: &Streams) -> EventKind;

    /// How long the customer who has just been `served` waited for its service to first start.
    fn first_wait(&self, served: &Customer) -> f64;

    /// Up to `most` of those in service, and as many of those waiting, next to be served first.
    fn occupancy(&self, now: f64, most: usize) -> Occupancy;
}

pub(super) enum AnyStation {
    FirstCome(FirstCome),
    Line(WaitingLine),
    RoundRobin(RoundRobin),
    Sharing(Sharing),
}

impl AnyStation {
    /// An empty station with the servers of `queue`, and the discipline that is run for it.
    pub fn new(queue: &Queue) -> Self {
        Self::under(planning::discipline(queue), queue)
    }

    pub fn under(discipline: Discipline, queue: &Queue) -> Self {
        match discipline {
            Discipline::Fcfs => Self::FirstCome(FirstCome::new(queue)),
            Discipline::RoundRobin => Self::RoundRobin(RoundRobin::new(queue)),
            Discipline::ProcessorSharing => Self::Sharing(Sharing::new(queue)),
            _ => Self::Line(WaitingLine::new(queue)),
        }
    }
}

/// Compiles `$body` once for each kind of station, so that a loop within it is fitted to that kind.
macro_rules! with_station {
    ($any:expr, $station:ident => $body:expr) => {
        match $any {
            AnyStation::FirstCome($station) => $body,
            AnyStation::Line($station) => $body,
            AnyStation::RoundRobin($station) => $body,
            AnyStation::Sharing($station) => $body,
        }
    };
}
pub(super) use with_station;

/// Traces worked out from each discipline's definition.
#[cfg(test)]
mod tests {
    use Discipline::*;
    use models::queue::CustomerClass;

    use super::*;
    use crate::simulator::streams::{Job, Stream};

    /// Each customer's time of arrival, service time and class.
    const ONE_SERVER: [(f64, f64, usize); 4] = [(0.0, 4.0, 1), (1.0, 3.0, 1), (2.0, 1.0, 1), (3.5, 2.0, 0)];
    const TWO_SERVERS: [(f64, f64, usize); 4] = [(0.0, 6.0, 1), (1.0, 4.0, 1), (2.0, 3.5, 1), (3.0, 1.0, 0)];

    fn check(discipline: Discipline, weight: f64, servers: usize, departures: [f64; 4]) {
        let jobs = if servers == 1 { ONE_SERVER } else { TWO_SERVERS };
        let classes = [weight, 1.0].map(|weight| CustomerClass { share: 0.5, mu: None, weight }).to_vec();
        let queue = Queue { discipline, quantum: 2.0, classes, ..Queue::markovian(1.0, 1.0, Some(servers), None) };
        let (mut any, streams) = (AnyStation::new(&queue), Streams::new(&queue, &Stream::new(1)));
        let station: &mut dyn Station = with_station!(&mut any, station => station);
        let (mut now, mut arrived, mut left) = (0.0, 0, 0);
        while left < jobs.len() {
            let own = station.next_time(now);
            let arrival = jobs.get(arrived).filter(|job| job.0 < own);
            let time = arrival.map_or(own, |job| job.0);
            station.pass(time - now);
            now = time;
            if let Some(&(_, size, class)) = arrival {
                station.admit(Customer::new(arrived as u32, Job { class, size }), now, &streams);
                arrived += 1;
            } else if let EventKind::Served(customer) = station.fire(now, &streams) {
                let (came, size, _) = jobs[customer.id as usize];
                let want = departures[customer.id as usize];
                assert!((now - want).abs() < 1e-12, "{discipline:?}, s = {servers}: {customer:?} left at {now}");
                assert!((customer.waited - (want - came - size)).abs() < 1e-12, "{discipline:?}: {customer:?}");
                left += 1;
            }
        }
    }

    #[test]
    fn one_server_follows_each_discipline() {
        check(Fcfs, 1.0, 1, [4.0, 7.0, 8.0, 10.0]);
        check(Lcfs, 1.0, 1, [4.0, 10.0, 7.0, 6.0]);
        check(Sjf, 1.0, 1, [4.0, 10.0, 5.0, 7.0]);
        check(Priority, 1.0, 1, [4.0, 9.0, 10.0, 6.0]);
        check(PriorityPreemptive, 1.0, 1, [6.0, 9.0, 10.0, 5.5]);
        check(LcfsPreemptive, 1.0, 1, [10.0, 7.0, 3.0, 5.5]);
        // The second arrival only equals what the first has left, so it does not preempt.
        check(Srpt, 1.0, 1, [5.0, 10.0, 3.0, 7.0]);
        // The turn that ends at 2 goes back into line ahead of the arrival at 2.
        check(RoundRobin, 1.0, 1, [6.0, 10.0, 7.0, 9.0]);
        // At 4 the priorities are 3 against 2 · 0.5; at 7, they are 5 against 2 · 3.5.
        check(DynamicPriority, 2.0, 1, [4.0, 7.0, 10.0, 9.0]);
        check(DynamicPriority, 7.0, 1, [4.0, 9.0, 10.0, 6.0]);
        // At 3.5 the work left is 2, 2, 0.5 and 2.
        check(ProcessorSharing, 1.0, 1, [10.0, 10.0, 5.5, 10.0]);
    }

    #[test]
    fn two_servers_follow_each_discipline() {
        check(Fcfs, 1.0, 2, [6.0, 5.0, 8.5, 7.0]);
        check(Lcfs, 1.0, 2, [6.0, 5.0, 9.5, 6.0]);
        check(Sjf, 1.0, 2, [6.0, 5.0, 9.5, 6.0]);
        check(Priority, 1.0, 2, [6.0, 5.0, 9.5, 6.0]);
        check(DynamicPriority, 1.2, 2, [6.0, 5.0, 8.5, 7.0]);
        // The later of the two low-priority customers in service is displaced.
        check(PriorityPreemptive, 1.0, 2, [6.0, 6.0, 9.5, 4.0]);
        check(LcfsPreemptive, 1.0, 2, [9.5, 6.0, 5.5, 4.0]);
        check(Srpt, 1.0, 2, [9.0, 5.0, 6.5, 4.0]);
        check(RoundRobin, 1.0, 2, [8.0, 6.0, 7.5, 6.0]);
        // Rates of 2/3 from 2 and 1/2 from 3; at 5 the work left is 7/3, 4/3 and 11/6.
        check(ProcessorSharing, 1.0, 2, [8.0, 7.0, 7.5, 5.0]);
    }
}
