//! The day in words.

use formats::scenario::schedule::edit::Profile;
use models::schedule::{Period, Schedule};
use models::unit::Unit;
use solvers::report::Method;
use solvers::sizing::Target;

use super::{Clock, Quantity, SolvedDay};
use crate::format::{self, percent};

/// The runs of periods that a sentence names. Any more are counted.
const MAX_RUNS: usize = 2;
/// As a share of the mean service time.
const NEXT_TO_NO_WAIT: f64 = 1e-6;

/// A schedule in one line.
pub fn in_brief(schedule: &Schedule, unit: Option<Unit>) -> String {
    let [demand, staff] = [Profile::Demand, Profile::Staff].map(|profile| profile.level(&schedule.periods));
    let (count, period) = (schedule.periods.len(), format::spoken_time(schedule.period, unit));
    format!("{count} × {period}, peak λ {}, peak s {}", format::trimmed(demand, 4), format::whole(staff as usize))
}

/// Whether arrivals come at least as fast as its staff could serve them.
pub(super) fn is_overloaded(period: &Period) -> bool {
    period.lambda > 0.0 && period.lambda >= period.full_rate()
}

/// The periods that pass a test, such as "09:00–10:30 and 14:00–14:30"; `None` if none does.
pub(super) fn periods_where(schedule: &Schedule, clock: Clock, test: impl Fn(&Period) -> bool) -> Option<String> {
    let chosen: Vec<usize> = (0..schedule.periods.len()).filter(|&index| test(&schedule.periods[index])).collect();
    let runs: Vec<&[usize]> = chosen.chunk_by(|before, after| before + 1 == *after).collect();
    let name = |run: &&[usize]| clock.stretch(run[0], run[run.len() - 1]);
    Some(match runs.len() {
        0 => return None,
        1..=MAX_RUNS => runs.iter().map(name).collect::<Vec<_>>().join(" and "),
        _ => format!("{} periods, first {}", format::whole(chosen.len()), name(&runs[0])),
    })
}

impl SolvedDay {
    pub fn method(&self) -> Method {
        self.day.method
    }

    pub fn is_unstable(&self) -> bool {
        !self.asked.schedule.is_stable()
    }

    /// The period that is farthest from the target, and among equals the one with the longest wait.
    pub(super) fn worst(&self) -> Option<usize> {
        let rank = |index: usize| {
            let measures = &self.day.periods[index];
            [self.asked.standard.figure(measures), measures.wq].map(|figure| format::rounded(figure.max(0.0), 9))
        };
        let busy = (0..self.day.periods.len()).rev().filter(|&index| self.day.periods[index].arrivals > 0.0);
        let ranked = busy.map(|index| (rank(index), index));
        ranked.max_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1]))).map(|worst| worst.1)
    }

    pub fn sentence(&self) -> String {
        let schedule = &self.asked.schedule;
        if self.is_unstable() {
            let [demand, served] = [schedule.demand(), schedule.most_served()].map(|count| format::trimmed(count, 4));
            return format!("This day never settles: {demand} arrive each time round, and {served} can be served.");
        }
        let Some(worst) = self.worst() else {
            return "Nobody arrives all day. Drag the demand up, or type an arrival rate.".to_owned();
        };
        let value = |quantity: Quantity| quantity.of(&self.day.periods[worst], &self.asked);
        // A line must not break between a number and its unit.
        let time = |time: f64| format::duration(time, self.asked.unit, 3).replacen(' ', "\u{a0}", 1);
        let share = match Quantity::limited_by(self.asked.standard.target).0 {
            Quantity::TurnedAway => format!("{} are turned away", percent(value(Quantity::TurnedAway))),
            Quantity::Lost => format!("{} are turned away or give up", percent(value(Quantity::Lost))),
            _ if value(Quantity::ServiceLevel).is_nan() => "nobody is served".to_owned(),
            _ => format!("{} are served within {}", percent(value(Quantity::ServiceLevel)), time(self.asked.within)),
        };
        let (quantity, name) = match self.asked.standard.target {
            Target::AnswerSpeed(_) if value(Quantity::AnswerSpeed).is_finite() => {
                (Quantity::AnswerSpeed, "speed of answer")
            }
            _ => (Quantity::Wait, "wait"),
        };
        let wait = match value(quantity) {
            f64::INFINITY => "the mean wait is infinite".to_owned(),
            wait if wait.is_nan() => "nobody is let in".to_owned(),
            0.0 => "nobody waits".to_owned(),
            wait if wait * schedule.periods[worst].mu < NEXT_TO_NO_WAIT => "hardly anyone waits".to_owned(),
            wait => format!("the mean {name} is {}", time(wait)),
        };
        format!("The worst time is {}: {share}, and {wait}.", self.clock.stretch(worst, worst))
    }

    pub fn remarks(&self) -> String {
        let (schedule, clock) = (&self.asked.schedule, self.clock);
        let mut remarks = Vec::new();
        if self.is_unstable() {
            let cures = "To let it settle, add staff, make K finite, or let customers give up.";
            remarks.push(format!("The line is longer every day; this is the first. {cures}"));
        } else if self.worst().is_some() {
            remarks.push(self.verdict());
        }
        if self.is_simulated() {
            remarks.push("Service is not exponential, so the day is simulated, with 95% intervals.".to_owned());
        }
        let overloaded = periods_where(schedule, clock, |period| period.servers > 0 && is_overloaded(period));
        remarks.extend(overloaded.map(|periods| format!("The staff are overloaded in {periods}.")));
        let unstaffed = periods_where(schedule, clock, |period| period.servers == 0 && period.lambda > 0.0);
        remarks.extend(unstaffed.map(|periods| format!("Nobody is on duty in {periods}.")));
        remarks.extend(self.day.notes.iter().chain(&self.day.warnings).cloned());
        remarks.join(" ")
    }

    /// How many periods miss the target, and how many a steady state in each would have one expect.
    fn verdict(&self) -> String {
        let [missed, expected] = [&self.day.periods, &self.steady]
            .map(|periods| periods.iter().filter(|measures| self.misses(measures)).count());
        let count = format::whole(self.day.periods.len());
        let misses =
            |count: usize| if count == 1 { "1 miss".to_owned() } else { format!("{} misses", format::whole(count)) };
        let verdict = match missed {
            0 => "Every period meets the target".to_owned(),
            1 => format!("1 period of {count} misses the target"),
            _ => format!("{} periods of {count} miss the target", format::whole(missed)),
        };
        match expected != missed && !self.steady.is_empty() {
            true => format!("{verdict}, though steady states would predict {}.", misses(expected)),
            false => verdict + ".",
        }
    }
}
