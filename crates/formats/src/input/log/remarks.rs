//! What a person should know about customers who were kept: what was assumed, and what looks wrong.

use models::log::{Customer, Outcome};

use super::Role::{Arrival, End, Service, Start, Stay, WrapUp};
use super::guess::Plan;
use super::quantile;
use super::reading::{Lines, Reading};
use super::visits::{SPANS, Visits};

/// A duration is pointed out if it is so many times that which 95% stay below.
const FAR_LONGER: f64 = 100.0;

#[derive(Default)]
pub(super) struct Remarks {
    /// By place in [`SPANS`].
    disagreements: [Lines; 3],
    untimed: Lines,
    without_wait: Lines,
    contradicted: Lines,
    /// Whether the times alone showed that someone gave up.
    has_inferred: bool,
}

impl Remarks {
    pub fn see(&mut self, visits: &Visits, (row, line): (usize, usize), said: Outcome, one: &Customer) {
        let between = |from, to| visits.get(to, row) - visits.get(from, row);
        match one.outcome {
            Outcome::Unknown if visits.is_timed() || visits.has(Start) => self.untimed.add(line),
            Outcome::Served if visits.is_timed() && one.service.is_nan() => self.untimed.add(line),
            Outcome::Served | Outcome::GaveUp if visits.knows_waits && one.wait.is_nan() => self.without_wait.add(line),
            Outcome::GaveUp | Outcome::TurnedAway if between(Start, End) > visits.slack() => {
                self.contradicted.add(line)
            }
            _ => {}
        }
        self.has_inferred |=
            said == Outcome::Unknown && one.outcome == Outcome::GaveUp && visits.get(Service, row) != 0.0;
        for ((role, from, to), lines) in
            SPANS.into_iter().zip(&mut self.disagreements).filter(|span| visits.has(span.0.0))
        {
            let rounding = visits.step(role).max(visits.step(from)).max(visits.step(to));
            let difference = (visits.get(role, row) - between(from, to)).abs();
            if one.outcome == Outcome::Served && difference >= rounding.max(0.01 * between(from, to)).max(1e-9) {
                lines.add(line);
            }
        }
    }

    pub fn report(&self, visits: &Visits, plan: &Plan, reading: &mut Reading) {
        for (at, (role, from, to)) in SPANS.into_iter().enumerate() {
            let used = if visits.prefers_column[at] { "column is" } else { "stamps are" };
            let (role, from, to) = (plan.title(role), plan.title(from), plan.title(to));
            let note = format!("{role} differs from the time between {from} and {to} ({{}}). The {used} used.");
            reading.note_at(&note, &self.disagreements[at]);
        }
        let has = |role| visits.has(role);
        if !has(Arrival) && (has(Start) || has(End)) {
            reading.note(format!(
                "The file has no arrivals, so {}.",
                match () {
                    () if visits.knows_waits || has(Stay) => "they are counted back from its other times",
                    () if has(Start) || has(Service) => "each start of service is taken as one. Waits are not known",
                    () => "each end is taken as one",
                }
            ));
        }
        if (has(Stay) || (has(Arrival) && has(End))) && !visits.knows_waits {
            reading.note(
                "The file does not say when service began, so the whole stay is taken as service. Waits are not known.",
            );
        }
        if has(WrapUp) {
            reading.note("The wrap-up is added to each service time, since it keeps the server busy.");
        }
        if self.has_inferred {
            reading.note(if has(Start) {
                "A row with no start gave up at its end."
            } else {
                "A row with no service time gave up after its wait."
            });
        }
        reading.note_at(
            "A row that is still open, or lacks a time, counts as an arrival with no service time ({}).",
            &self.untimed,
        );
        reading
            .note_at("A row that does not give its wait counts as an arrival all the same ({}).", &self.without_wait);
        reading.note_at(
            "The times show a service, but the outcome says that there was none ({}). The outcome is used.",
            &self.contradicted,
        );
    }
}

/// Points out the durations that a mistyped day or a forgotten ticket would give. Each comes with its line.
pub(super) fn far_longer(durations: impl Iterator<Item = (f64, u32)> + Clone, what: &str, reading: &mut Reading) {
    let usual = quantile(durations.clone().map(|found| found.0).filter(|&time| time > 0.0), 0.95);
    let mut lines = Lines::default();
    durations.filter(|found| found.0 > FAR_LONGER * usual).for_each(|found| lines.add(found.1 as usize));
    reading.note_at(&format!("A {what} is far longer than the others ({{}}). It is kept, so check it."), &lines);
}
