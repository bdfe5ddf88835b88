//! The table of what each plan costs, and where it fails.

use solvers::schedule::Plan;
use solvers::sizing::Target;

use super::sentences::{count_of, hours_text};
use super::{NOTABLE_OVERTIME, Plans, PresentStaff};
use crate::format::{UNKNOWN, whole};
use crate::sizing::numbers::occupancy;
use crate::{Cell, Table};

const PRESENT: &str = "Present staff";

impl Plans {
    /// The present staff has figures only if it was checked against the same question.
    pub fn comparison(&self, present: Option<&PresentStaff>) -> Table {
        let has_overtime = self.share_of_overtime(&self.staffing.exact) >= NOTABLE_OVERTIME;
        let row = |(name, plan): (&str, &Plan)| {
            let mut hours = hours_text(self.hours(&plan.servers));
            if has_overtime && plan.day.overtime > 0.0 {
                hours += &format!("\u{a0}+\u{a0}{}", count_of(self.in_hours(plan.day.overtime)));
            }
            Table::row(name, [hours, whole(plan.misses.len())].into_iter().chain(self.worst(plan)).map(Cell::Text))
        };
        let present = match present.filter(|present| present.asked == self.asked) {
            Some(present) => row((PRESENT, &present.plan)),
            None => Table::row(PRESENT, [UNKNOWN; 4].map(|text| Cell::Text(text.into()))),
        };
        let rows = self.named().into_iter().map(row).chain([present]).collect();
        let hours = [self.hours_name(), if has_overtime { " + overtime" } else { "" }].concat();
        let headings = ["Plan", &hours, "Periods missed", "Worst period", "At worst"];
        Table { current: Some(0), ..Table::new("", headings.map(str::to_owned).to_vec(), rows) }
    }

    /// How the two usual plans are made.
    pub fn about_erlang(&self) -> String {
        let (schedule, target) = (&self.asked.schedule, self.asked.standard.target);
        let losses = match target {
            _ if schedule.theta == 0.0 && schedule.capacity.is_none() => "",
            Target::Blocking(_) | Target::Abandonment(_) => ", here with this room and patience",
            _ => " and nobody were lost",
        };
        format!(
            "Erlang C staffs each period as if it lasted for ever{losses}. The lagged form does so for the arrivals of \
             one service time earlier, since the work outlasts them."
        )
    }

    /// The worst period, and its figure. Where only the cap on occupancy is missed, it is the busiest.
    fn worst(&self, plan: &Plan) -> [String; 2] {
        let (standard, periods) = (self.asked.standard, &plan.day.periods);
        if plan.day.total().l == f64::INFINITY {
            return ["worse each day".into(), "overloaded".into()];
        }
        let greatest = |of: &dyn Fn(usize) -> f64| {
            // A figure is undefined where nobody is served, which is as bad as can be. Of equals, the first is taken.
            let rank = |index: usize| of(index).min(f64::INFINITY);
            let open = (0..periods.len()).rev().filter(|&index| periods[index].arrivals > 0.0);
            open.max_by(|&a, &b| rank(a).total_cmp(&rank(b)))
        };
        let figure = |index: usize| standard.figure(&periods[index]);
        let Some(worst) = greatest(&figure) else { return [UNKNOWN.into(), UNKNOWN.into()] };
        let is_only_busy = !plan.misses.is_empty() && figure(worst) <= standard.target.limit();
        match greatest(&|index| periods[index].utilisation).filter(|_| is_only_busy) {
            Some(busiest) => {
                let share = occupancy(periods[busiest].utilisation, standard.max_occupancy);
                [self.clock().span(busiest), format!("{share} busy")]
            }
            None => [self.clock().span(worst), self.figure(&periods[worst])],
        }
    }
}
