//! Simulated logs, written as a spreadsheet would save them.

use std::fmt::Write;

use models::distribution::Shape;
use models::log::{Customer, DAY, HOUR, Outcome};
use models::schedule::{Period, Schedule};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::log::simulate_log;
use solvers::simulator::Stream;

const SEED: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Example {
    HelpDesk,
    CallCentre,
    WebRequests,
    Machines,
}

impl Example {
    pub const ALL: [Self; 4] = [Self::HelpDesk, Self::CallCentre, Self::WebRequests, Self::Machines];

    /// Its name in a link.
    pub fn key(self) -> &'static str {
        ["help-desk", "call-centre", "web-requests", "machines"][self as usize]
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|example| example.key() == key)
    }

    pub fn title(self) -> &'static str {
        ["Help desk", "Call centre", "Web requests", "Machine states"][self as usize]
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::HelpDesk => "Steady demand, which a simple queue fits well.",
            Self::CallCentre => "A rush hour, changing staff, and callers who hang up.",
            Self::WebRequests => "Requests that come in bursts.",
            Self::Machines => "Machines that run, idle and break, for a Markov chain.",
        }
    }

    pub fn csv(self, work: &Work) -> Result<String> {
        match self {
            Self::HelpDesk => help_desk(work),
            Self::CallCentre => call_centre(work),
            Self::WebRequests => web_requests(work),
            Self::Machines => Ok(machines()),
        }
    }
}

/// Every example lies within March 2026, and begins on Monday the 2nd.
fn date(day: usize) -> String {
    format!("2026-03-{:02}", day + 2)
}

fn clock(time: f64) -> String {
    let second = time.rem_euclid(DAY) as u32;
    format!("{:02}:{:02}:{:02}", second / 3600, second / 60 % 60, second % 60)
}

fn stamp(time: f64) -> String {
    format!("{} {}", date((time / DAY) as usize), clock(time))
}

/// A line for each customer, under the headings.
fn lines(headings: &str, customers: &[Customer], line: impl Fn(usize, &Customer) -> String) -> String {
    let rows = customers.iter().enumerate().map(|(index, customer)| line(index, customer) + "\n");
    format!("{headings}\n{}", rows.collect::<String>())
}

fn help_desk(work: &Work) -> Result<String> {
    let day = Schedule::markovian(10.0 * HOUR, vec![Period { lambda: 30.0 / HOUR, mu: 1.0 / 240.0, servers: 3 }]);
    let day = Schedule { opens: 8.0 * HOUR, service: Shape::gamma(0.5), ..day };
    let customers = simulate_log(&day, &Shape::exponential(), 10, SEED, work)?;
    Ok(lines("Simulated ticket,Date,Arrival,Start,End", &customers, |index, one| {
        let (day, start) = ((one.arrival / DAY) as usize, one.arrival + one.wait);
        let [arrival, start, end] = [one.arrival, start, start + one.service].map(clock);
        // It is closed at the weekend.
        format!("{},{},{arrival},{start},{end}", index + 1, date(day + day / 5 * 2))
    }))
}

fn call_centre(work: &Work) -> Result<String> {
    const CALLS: [f64; 10] = [50.0, 130.0, 210.0, 170.0, 100.0, 90.0, 110.0, 100.0, 70.0, 40.0];
    const STAFF: [usize; 10] = [5, 8, 9, 9, 8, 8, 8, 8, 5, 5];
    let period = |(calls, servers): (f64, usize)| Period { lambda: calls / HOUR, mu: 1.0 / 200.0, servers };
    let day = Schedule::markovian(HOUR, CALLS.into_iter().zip(STAFF).map(period).collect());
    let day = Schedule { opens: 8.0 * HOUR, theta: 1.0 / 300.0, service: Shape::lognormal(0.7), ..day };
    let customers = simulate_log(&day, &Shape::exponential(), 5, SEED, work)?;
    Ok(lines("Simulated call,Arrival,Start,End,Outcome", &customers, |index, one| {
        let left = one.arrival + one.wait;
        let (start, end, outcome) = match one.outcome {
            Outcome::Served => (stamp(left), stamp(left + one.service), "answered"),
            _ => (String::new(), stamp(left), "abandoned"),
        };
        format!("{},{},{start},{end},{outcome}", index + 1, stamp(one.arrival))
    }))
}

fn web_requests(work: &Work) -> Result<String> {
    const SPELL: f64 = 0.5;
    // Spells of heavy traffic begin and end at random.
    let (mut stream, mut is_heavy) = (Stream::new(SEED), false);
    let spell = |_| {
        is_heavy ^= stream.exponential() < if is_heavy { 1.0 } else { 0.1 };
        Period { lambda: if is_heavy { 14.0 } else { 0.6 }, mu: 2.0, servers: 4 }
    };
    let hour = Schedule::markovian(SPELL, (0..(HOUR / SPELL) as usize).map(spell).collect());
    let hour = Schedule { opens: 14.0 * HOUR, service: Shape::lognormal(1.5), ..hour };
    let customers = simulate_log(&hour, &Shape::exponential(), 1, SEED, work)?;
    Ok(lines("Simulated request,Timestamp,Wait (ms),Service time (ms)", &customers, |index, one| {
        let [arrival, start, end] =
            [0.0, one.wait, one.wait + one.service].map(|time| (1e3 * (one.arrival + time)) as u64);
        let second = stamp((arrival / 1000) as f64);
        format!("{},{second}.{:03},{},{}", index + 1, arrival % 1000, start - arrival, end - start)
    }))
}

fn machines() -> String {
    const STATES: [&str; 5] = ["Running", "Idle", "Broken", "In repair", "Scrapped"];
    /// For each state, where it leads and the mean hours until it does.
    const WAYS: [&[(usize, f64)]; 5] = [&[(1, 6.0), (2, 30.0)], &[(0, 2.0)], &[(3, 1.5)], &[(0, 4.0), (4, 100.0)], &[]];
    let (mut stream, mut text) = (Stream::new(SEED), "Machine id,Time,State\n".to_owned());
    for machine in 1..=8 {
        let (mut state, mut time) = (0, 6.0 * HOUR);
        while time < 28.0 * DAY {
            _ = writeln!(text, "Simulated {machine},{},{}", stamp(time), STATES[state]);
            let ways = WAYS[state].iter().map(|&(to, hours)| (to, hours * HOUR * stream.exponential()));
            let (next, stay) = ways.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((state, f64::INFINITY));
            (state, time) = (next, time + stay);
        }
    }
    text
}
