//! Works out a customer's arrival, wait, service and outcome from whichever of them a row gives.
//!
//! A time that is not given is NaN, and so is whatever is computed from it.

use models::log::{Clock, Customer, Outcome};

use super::Role::{Arrival, End, Service, Start, Stay, Wait, WrapUp};
use super::guess::Plan;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::Records;
use super::{Role, Topic, share};

const ZEROS: [(bool, &str); 2] = [(true, "the customer gave up"), (false, "a very short service")];
/// Each duration with the two stamps between which it lies.
pub(super) const SPANS: [(Role, Role, Role); 3] = [(Wait, Arrival, Start), (Service, Start, End), (Stay, Arrival, End)];

#[derive(Default)]
pub(super) struct Visits {
    /// By role; empty where there is no such column.
    columns: [Vec<f64>; Role::ALL.len()],
    /// By role: the step to which it is rounded, or 0.
    steps: [f64; Role::ALL.len()],
    /// By place in [`SPANS`]: whether the column is trusted above the stamps.
    pub prefers_column: [bool; 3],
    pub knows_waits: bool,
    zero_gave_up: bool,
    is_on_clock: bool,
}

fn or(first: f64, second: f64) -> f64 {
    if first.is_nan() { second } else { first }
}

impl Visits {
    pub fn new(times: Vec<Vec<f64>>, clock: Clock, records: &mut Records, plan: &Plan, reading: &mut Reading) -> Self {
        let mut visits = Self { is_on_clock: matches!(clock, Clock::Dated(_) | Clock::TimeOfDay), ..Self::default() };
        [Arrival, Start, End].into_iter().zip(times).for_each(|(role, times)| visits.columns[role as usize] = times);
        [Wait, Service, Stay, WrapUp].into_iter().for_each(|role| visits.columns[role as usize] = records.take(role));
        let gaps = records.take(Role::Gap);
        if !visits.has(Arrival) && !visits.is_on_clock {
            visits.columns[Arrival as usize] = add_up(gaps, records, reading);
        }
        if !visits.is_on_clock {
            visits.blank_codes(records, reading);
        }
        for (step, column) in visits.steps.iter_mut().zip(&visits.columns) {
            let divides = |step: &f64| {
                !column.is_empty() && column.iter().all(|time| time.is_nan() || (time / step).fract() == 0.0)
            };
            *step =
                [60.0, 1.0].into_iter().filter(|&step| clock.has_unit() || step == 1.0).find(divides).unwrap_or(0.0);
        }
        visits.prefers_column = SPANS.map(|(role, from, to)| {
            let is_chosen = plan.is_given(role) && !(plan.is_given(from) && plan.is_given(to));
            is_chosen || visits.step(role) < visits.step(from).max(visits.step(to))
        });
        visits.knows_waits = visits.can_tell_waits(records.len());
        visits.zero_gave_up = visits.are_zeros_unserved(records, reading);
        visits
    }

    pub fn has(&self, role: Role) -> bool {
        !self.columns[role as usize].is_empty()
    }

    pub fn get(&self, role: Role, row: usize) -> f64 {
        self.columns[role as usize].get(row).copied().unwrap_or(f64::NAN)
    }

    pub fn step(&self, role: Role) -> f64 {
        self.steps[role as usize]
    }

    /// Programs write 0 or −1 for a start that never came.
    fn blank_codes(&mut self, records: &Records, reading: &mut Reading) {
        let ([arrivals, starts, ends, ..], mut codes) = (&mut self.columns, Lines::default());
        for later in [starts, ends] {
            for (row, (time, arrival)) in later.iter_mut().zip(&*arrivals).enumerate() {
                if *time <= 0.0 && *time < *arrival && *arrival >= 0.0 {
                    *time = f64::NAN;
                    codes.add(records.line(row));
                }
            }
        }
        reading.note_at("A start or an end of 0 or less is taken as blank ({}).", &codes);
    }

    /// The time between two stamps. One in whole minutes may seem a little earlier than a finer one before it.
    fn between(&self, from: Role, to: Role, row: usize) -> f64 {
        let length = self.get(to, row) - self.get(from, row);
        match length {
            ..0.0 if self.step(to) > self.step(from) && -length < self.step(to) => 0.0,
            _ if self.is_on_clock => (length * 1e9).round_ties_even() / 1e9,
            _ => length,
        }
    }

    /// The wait, the service and the stay, as far as the row gives each outright.
    fn spans(&self, row: usize) -> [f64; 3] {
        [0, 1, 2].map(|at| {
            let (role, from, to) = SPANS[at];
            let (written, stamped) = (self.get(role, row), self.between(from, to, row));
            if self.prefers_column[at] { or(written, stamped) } else { or(stamped, written) }
        })
    }

    pub fn slack(&self) -> f64 {
        self.steps.into_iter().fold(0.0, f64::max)
    }

    fn can_tell_waits(&self, rows: usize) -> bool {
        let has_stay = self.has(Stay) || (self.has(Arrival) && self.has(End));
        let has_service = self.has(Service) || (self.has(Start) && self.has(End));
        // A stay that is never longer than the service is the same thing under another name.
        let differences = || {
            (0..rows)
                .map(|row| self.spans(row))
                .map(|[_, service, stay]| (stay - service, stay))
                .filter(|it| !it.0.is_nan())
        };
        let differ = || share(differences().map(|it| it.0.abs() > self.slack() + 1e-3 * it.1)) > 0.01;
        self.has(Wait) || (self.has(Arrival) && self.has(Start)) || (has_stay && has_service && differ())
    }

    /// With no start and no outcome, a talk time of 0 marks those who hung up, if it is far commoner than a short one.
    fn are_zeros_unserved(&self, records: &Records, reading: &mut Reading) -> bool {
        if self.has(Start) || !self.knows_waits {
            return false;
        }
        let untold =
            (0..records.len()).filter(|&row| !records.is_out[row] && records.outcomes[row] == Outcome::Unknown);
        let (mut zeros, mut at_once, mut shortest) = (0, 0, (f64::MAX, 0));
        for [wait, service, stay] in untold.map(|row| self.spans(row)) {
            match or(service, stay - wait) {
                0.0 => (zeros, at_once) = (zeros + 1, at_once + usize::from(or(wait, stay) == 0.0)),
                time if time < shortest.0 => shortest = (time, 1),
                time => shortest.1 += usize::from(time == shortest.0),
            }
        }
        // A column of flags has already said who gave up.
        let is_flagged = records.outcomes.contains(&Outcome::GaveUp) && !records.outcomes.contains(&Outcome::Served);
        let is_rounding = shortest.0 <= self.slack() && zeros <= 2 * shortest.1 + 1;
        let guess = !is_flagged && !is_rounding && 4 * at_once <= zeros;
        zeros > 0 && reading.guess(Topic::NoService, &ZEROS, guess, "A service time of 0 is taken to mean {}.")
    }

    /// `said` is what the row's words say.
    pub fn customer(&self, row: usize, said: Outcome) -> Result<Customer, Reason> {
        let [wait, service, stay] = self.spans(row);
        let outcome = if said == Outcome::Unknown { self.outcome(row, [wait, service, stay]) } else { said };
        let (wait, service) = match outcome {
            _ if stay < 0.0 => return Err(Reason::EndBeforeArrival),
            Outcome::Served if wait < 0.0 => return Err(Reason::StartBeforeArrival),
            Outcome::Served if service < 0.0 => return Err(Reason::EndBeforeStart),
            Outcome::Served if !self.knows_waits => (wait, or(service, stay)),
            Outcome::Served if wait.is_nan() => (self.rest(stay, service)?, service),
            Outcome::Served if service.is_nan() => (wait, self.rest(stay, wait)?),
            Outcome::Served => (wait, service),
            // Someone who is still there has not finished waiting.
            Outcome::Unknown if self.is_timed() || self.has(Start) => (f64::NAN, f64::NAN),
            _ => (self.until_leaving(row, wait, stay), f64::NAN),
        };
        let arrival = self.arrival(row, wait, service, stay)?;
        let wait = if outcome == Outcome::TurnedAway { f64::NAN } else { wait };
        Ok(Customer { arrival, wait, service: service + or(self.get(WrapUp, row), 0.0), outcome })
    }

    /// Whether the file has anything that could give a service time.
    pub fn is_timed(&self) -> bool {
        self.has(End) || self.has(Service) || self.has(Stay)
    }

    /// What the times say.
    fn outcome(&self, row: usize, [wait, service, stay]: [f64; 3]) -> Outcome {
        let is_brief = service == 0.0 && !self.zero_gave_up && !self.has(Start);
        let has_left = !or(self.get(End, row), stay).is_nan() || (!wait.is_nan() && !self.has(End));
        match () {
            () if !self.get(Start, row).is_nan() || service > 0.0 || is_brief => Outcome::Served,
            () if !has_left => Outcome::Unknown,
            () if self.has(Start) || (self.has(Service) && self.knows_waits) => Outcome::GaveUp,
            () if stay == wait && self.zero_gave_up => Outcome::GaveUp,
            () if stay.is_nan() => Outcome::Unknown,
            () => Outcome::Served,
        }
    }

    /// The wait of someone who was not served. Alone, such waits would pass for those of all.
    fn until_leaving(&self, row: usize, wait: f64, stay: f64) -> f64 {
        let written = self.get(Wait, row);
        // Some exports leave the wait at 0 for those who were never answered.
        let is_trusted = written > 0.0 && (self.prefers_column[0] || !self.has(Start));
        let time = if is_trusted { written } else { or(stay, or(written, wait)) };
        if time >= 0.0 && self.knows_waits { time } else { f64::NAN }
    }

    /// What is left of the stay, allowing for rounding.
    fn rest(&self, stay: f64, part: f64) -> Result<f64, Reason> {
        match stay - part {
            rest if rest.abs() <= 1e-12 * stay => Ok(0.0),
            rest if rest < -self.slack() - 1e-3 * stay => Err(Reason::DoesNotAddUp),
            ..0.0 => Ok(0.0),
            rest => Ok(rest),
        }
    }

    fn arrival(&self, row: usize, wait: f64, service: f64, stay: f64) -> Result<f64, Reason> {
        let [arrival, start, end] = [Arrival, Start, End].map(|role| self.get(role, row));
        let exact = or(or(arrival, start - wait), end - or(stay, wait + or(service, 0.0)));
        let lead = [Arrival, Start, End].into_iter().find(|&role| self.has(role));
        match (lead, if self.has(Arrival) { exact } else { or(or(exact, start), end - or(service, 0.0)) }) {
            (Some(role), time) if time.is_nan() => Err(Reason::Missing(role)),
            (_, time) => Ok(time),
        }
    }
}

/// Arrivals from the gaps between them. The first may be blank.
fn add_up(mut gaps: Vec<f64>, records: &mut Records, reading: &mut Reading) -> Vec<f64> {
    let mut time = 0.0;
    for (row, gap) in gaps.iter_mut().enumerate() {
        if gap.is_nan() && row > 0 {
            records.leave_out(row, Reason::Missing(Role::Gap), reading);
        }
        time += or(*gap, 0.0);
        *gap = time;
    }
    gaps
}
