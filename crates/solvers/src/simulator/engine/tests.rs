//! The quick stations against plain ones, event by event, on seeded random queues.

use std::collections::{HashMap, VecDeque};

use rand::Rng;

use super::*;
use crate::simulator::steady::Detail;
use crate::simulator::tests::{CLASSES, SHAPES, queue};

const QUEUES: u64 = 300;

/// Half have regular times on a lattice, and so are full of ties.
fn random_queue(seed: u64, discipline: &str) -> (String, Queue) {
    let stream = &mut Stream::new(seed);
    let mut pick = |choices: &[&str]| choices[stream.random_range(0..choices.len())].to_owned();
    let servers = pick(&["1", "1", "2", "3", "7", "40"]).parse::<u32>().unwrap();
    let load: f64 = pick(&["0.25", "0.5", "0.8", "1", "2"]).parse().unwrap();
    let regular = [SHAPES[0], SHAPES[0], SHAPES[12]];
    let shapes: &[&str] = if seed.is_multiple_of(2) { &regular } else { &SHAPES };
    let (arrival, service, mu) = (pick(shapes), pick(shapes), pick(&["1", "0.1"]).parse::<f64>().unwrap());
    let room = [servers, servers + 1, servers + 9].map(|room| format!(r#", "K": {room}"#));
    let room = pick(&[&room[0], &room[1], &room[2], if load < 1.0 { "" } else { &room[2] }]);
    let classes = format!(r#", "classes": {}"#, CLASSES[0]);
    let extras = [r#", "theta": 0.3"#, r#", "theta": 20"#, r#", "N": 12"#, &classes];
    let extras: String = extras[seed as usize / 2 % 2..].iter().step_by(2).map(|key| pick(&["", "", key])).collect();
    let quantum = pick(&["2", "0.5", "0.125", "0.1", "0.0078125"]).parse::<f64>().unwrap() / mu;
    let keys = format!(
        r#""lambda": {}, "mu": {mu}, "s": {servers}, "arrival": {arrival}, "service": {service},
        "discipline": "{discipline}", "quantum": {quantum}{room}{extras}"#,
        load * f64::from(servers) * mu
    );
    (keys.clone(), queue(&keys))
}

/// Every event but the ends of turns with its time, and each first wait.
#[derive(Debug, Default, PartialEq)]
struct Log {
    time: f64,
    events: Vec<(f64, usize, EventKind)>,
    first_waits: Vec<(u32, f64)>,
}

impl Watcher for Log {
    fn observe(&mut self, event: &Event) {
        self.time += event.elapsed;
        self.events.extend((event.kind != EventKind::TurnEnded).then_some((self.time, event.found, event.kind)));
    }

    fn observe_start(&mut self, served: &Customer, first_wait: f64) {
        self.first_waits.push((served.id, first_wait));
    }
}

/// A run from a few customers who all start together.
fn log(queue: &Queue, seed: u64, arrivals: u64, station: &mut impl Station) -> Log {
    let start = queue.last_state().unwrap_or(usize::MAX).min(seed as usize % 5);
    let Engine { streams, mut clock, mut routing, .. } = Engine::vacant(queue, start, false, &Stream::new(seed));
    (0..start as u32).for_each(|id| station.admit(Customer::new(id, streams.job(id.into())), 0.0, &streams));
    let mut meter = EventMeter::new(queue, Detail::Means, numerics::work::BudgetHint("", ""));
    let (parts, mut log) =
        (Parts { streams: &streams, clock: &mut clock, routing: &mut routing, station }, Log::default());
    parts.run(arrivals, &mut meter, &Work::full(), &mut log).unwrap();
    log
}

#[test]
fn first_come_has_the_very_events_of_a_ranked_line() {
    for seed in 0..QUEUES {
        let (keys, queue) = random_queue(seed, "fcfs");
        // A ranked line takes its order from the queue, so this one is first come, first served too.
        let (mut quick, mut ranked) = (AnyStation::new(&queue), AnyStation::under(Discipline::Priority, &queue));
        assert!(matches!((&quick, &ranked), (AnyStation::FirstCome(_), AnyStation::Line(_))));
        let logs = [&mut quick, &mut ranked].map(|any| with_station!(any, station => log(&queue, seed, 2000, station)));
        assert!(logs[0] == logs[1] && logs[0].events.len() > 2000, "{keys}");
    }
}

/// Round robin as it is defined: one turn at a time, with a search of everyone for each event.
struct TurnByTurn {
    servers: usize,
    quantum: f64,
    /// With the end of each one's turn, and what it will then have left.
    serving: Vec<(f64, Customer)>,
    /// With when each joined, and when it will give up.
    line: VecDeque<(f64, f64, Customer)>,
    first_waits: HashMap<u32, f64>,
}

impl TurnByTurn {
    fn next_end(&self) -> f64 {
        self.serving.iter().map(|turn| turn.0).fold(f64::INFINITY, f64::min)
    }

    fn next_deadline(&self) -> f64 {
        self.line.iter().map(|place| place.1).fold(f64::INFINITY, f64::min)
    }

    fn fill_servers(&mut self, now: f64) {
        while self.serving.len() < self.servers
            && let Some((joined, _, mut customer)) = self.line.pop_front()
        {
            customer.waited += now - joined;
            self.first_waits.entry(customer.id).or_insert(customer.waited);
            let turn = if customer.remaining > self.quantum * (1.0 + 1e-9) { self.quantum } else { customer.remaining };
            self.serving.push((now + turn, Customer { remaining: customer.remaining - turn, ..customer }));
        }
    }
}

impl Station for TurnByTurn {
    fn present(&self) -> usize {
        self.serving.len() + self.line.len()
    }

    fn next_time(&self, _now: f64) -> f64 {
        self.next_end().min(self.next_deadline())
    }

    fn admit(&mut self, customer: Customer, now: f64, streams: &Streams) {
        let patience = streams.patience(customer.id).unwrap_or(f64::INFINITY);
        self.line.push_back((now, now + (patience - customer.waited), customer));
        self.fill_servers(now);
    }

    fn fire(&mut self, now: f64, streams: &Streams) -> EventKind {
        let (end, deadline) = (self.next_end(), self.next_deadline());
        if deadline < end {
            let place = self.line.iter().position(|place| place.1 == deadline).unwrap();
            let (joined, _, customer) = self.line.remove(place).unwrap();
            return EventKind::GaveUp(Customer { waited: customer.waited + (now - joined), ..customer });
        }
        let due = self.serving.iter().enumerate().filter(|(_, turn)| turn.0 <= end * (1.0 + TIE));
        let (_, customer) = self.serving.swap_remove(due.min_by_key(|(_, turn)| turn.1.id).unwrap().0);
        if customer.remaining > 0.0 {
            self.admit(customer, now, streams);
            return EventKind::TurnEnded;
        }
        self.fill_servers(now);
        EventKind::Served(customer)
    }

    fn first_wait(&self, served: &Customer) -> f64 {
        self.first_waits[&served.id]
    }

    fn occupancy(&self, _now: f64, _most: usize) -> Occupancy {
        unreachable!("a logged run does not look inside the station")
    }
}

/// Each customer's outcome, time of leaving, wait and first wait, in order of their numbers.
fn departures(log: &Log) -> Vec<[f64; 5]> {
    let first_waits: HashMap<_, _> = log.first_waits.iter().copied().collect();
    let departure = |&(time, _, kind): &(f64, usize, EventKind)| match kind {
        EventKind::Served(one) => Some([one.id.into(), -1.0, time, one.waited, first_waits[&one.id]]),
        EventKind::GaveUp(one) => Some([one.id.into(), one.remaining, time, one.waited, 0.0]),
        _ => None,
    };
    let mut departures: Vec<_> = log.events.iter().filter_map(departure).collect();
    departures.sort_by(|a, b| a[0].total_cmp(&b[0]));
    departures
}

#[test]
fn skipping_laps_changes_nobodys_fate() {
    let mut faults = Vec::new();
    for seed in 0..QUEUES {
        let (keys, queue) = random_queue(seed, "rr");
        let (servers, quantum) = (queue.servers.unwrap(), queue.quantum);
        let mut plain = TurnByTurn { servers, quantum, serving: vec![], line: [].into(), first_waits: [].into() };
        let mut quick = AnyStation::under(Discipline::RoundRobin, &queue);
        let got = departures(&with_station!(&mut quick, station => log(&queue, seed, 300, station)));
        let want = departures(&log(&queue, seed, 300, &mut plain));
        let differs = |(got, want): &(&[f64; 5], &[f64; 5])| (0..5).any(|i| (got[i] - want[i]).abs() > 1e-8);
        let fault = got.iter().zip(&want).find(differs);
        if fault.is_some() || got.len() != want.len() || want.is_empty() {
            faults.push(format!("{keys}: {fault:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
