//! A staffing plan in plain words, beside those of Erlang C and the present staff.
//!
//! The search is a task of its own, so that neither a change of staff nor one of shrinkage starts it again.

mod chart;
mod comparison;
mod csv;
mod periods;
mod sentences;
#[cfg(test)]
mod tests;

use models::schedule::Schedule;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::Method;
use solvers::schedule::{Plan, Staffing, Standard, staff};

use super::Clock;
use crate::Table;
use crate::sizing::terms::Terms;
use crate::task::Task;

/// From this share of the staff hours, overtime is shown; and from this one it is part of the answer.
const NOTABLE_OVERTIME: f64 = 0.03;
const GRAVE_OVERTIME: f64 = 0.1;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StaffIt {
    pub schedule: Schedule,
    pub unit: Option<Unit>,
    pub start: usize,
    pub standard: Standard,
}

/// How the schedule's own staff does against the standard.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CheckStaff(pub StaffIt);

/// The plans, with the question that they answer.
#[derive(Serialize, Deserialize)]
pub struct Plans {
    asked: StaffIt,
    staffing: Staffing,
}

#[derive(Serialize, Deserialize)]
pub struct PresentStaff {
    asked: StaffIt,
    plan: Plan,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlanReport {
    /// The answer in one sentence.
    pub headline: String,
    pub reason: String,
    pub caution: String,
    /// The plan's server-hours; without a time unit, its server time.
    pub hours: f64,
    pub method: Method,
    pub periods: Table,
    /// The question, the day and the method, each as a heading and a sentence.
    pub situation: Vec<(String, String)>,
}

impl StaffIt {
    /// The same question whatever the present staff is.
    pub fn without_staff(&self) -> Self {
        Self { schedule: self.schedule.with_servers(&vec![0; self.schedule.periods.len()]), ..self.clone() }
    }
}

impl Task for StaffIt {
    type Output = Plans;

    fn run(&self, work: &Work, _: &dyn Fn(Plans)) -> Result<Plans> {
        let name = |index| Clock::of(&self.schedule, self.unit).stretch(index, index);
        Ok(Plans {
            asked: self.without_staff(),
            staffing: staff(&self.schedule, self.start, self.standard, &name, work)?,
        })
    }
}

impl Task for CheckStaff {
    type Output = PresentStaff;

    fn run(&self, work: &Work, _: &dyn Fn(PresentStaff)) -> Result<PresentStaff> {
        let StaffIt { schedule, start, standard, .. } = &self.0;
        let servers = schedule.periods.iter().map(|period| period.servers).collect();
        Ok(PresentStaff { asked: self.0.without_staff(), plan: Plan::new(schedule, servers, *start, *standard, work)? })
    }
}

impl Plans {
    pub fn servers(&self) -> &[usize] {
        &self.staffing.exact.servers
    }

    pub fn report(&self, shrinkage: f64) -> PlanReport {
        PlanReport {
            headline: self.headline(shrinkage),
            reason: self.reason(),
            caution: self.caution(),
            hours: self.hours(self.servers()),
            method: self.staffing.exact.day.method,
            periods: self.periods(shrinkage),
            situation: self.situation(shrinkage),
        }
    }

    fn clock(&self) -> Clock {
        Clock::of(&self.asked.schedule, self.asked.unit)
    }

    fn terms(&self) -> Terms {
        let StaffIt { schedule, unit, standard, .. } = &self.asked;
        Terms { target: standard.target, unit: *unit, can_turn_away: schedule.capacity.is_some() }
    }

    /// The plans that were found, each with its name.
    fn named(&self) -> [(&'static str, &Plan); 3] {
        let Staffing { exact, erlang, lagged, .. } = &self.staffing;
        [("This plan", exact), ("Erlang C", erlang), ("Lagged Erlang C", lagged)]
    }

    fn hours(&self, staff: &[usize]) -> f64 {
        self.in_hours(staff.iter().map(|&count| count as f64).sum::<f64>() * self.asked.schedule.period)
    }

    fn in_hours(&self, time: f64) -> f64 {
        crate::format::rounded(time * self.asked.unit.map_or(1.0, |unit| unit.seconds() / Unit::Hour.seconds()), 12)
    }

    /// A plan's overtime, as a share of the hours of the one that was found.
    fn share_of_overtime(&self, plan: &Plan) -> f64 {
        plan.day.overtime / self.staffing.exact.server_time(self.asked.schedule.period)
    }

    /// The number expected in a period, even where the day was simulated.
    fn arrivals_in(&self, index: usize) -> f64 {
        self.asked.schedule.periods[index].lambda * self.asked.schedule.period
    }

    fn hours_name(&self) -> &'static str {
        if self.asked.unit.is_some() { "Staff hours" } else { "Staff time" }
    }
}
