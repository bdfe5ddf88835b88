//! The table of the answer and the settings beside it.

use solvers::sizing::{Goal, Target, Trial, share_giving_up};

use super::SizeIt;
use super::numbers::cost;
use crate::format::{per, percent, spoken_time_to};
use crate::{Cell, Table};

impl SizeIt {
    pub(super) fn neighbours(&self, best: &Trial, nearby: &[Trial]) -> Table {
        let headings = self.columns(best).into_iter().map(|column| column.0).collect();
        let row = |trial| {
            let mut cells = self.columns(trial).into_iter().map(|column| column.1);
            Table::row(cells.next().unwrap_or_default(), cells.map(Cell::Text))
        };
        let is_by_share = !matches!(self.goal.target(), None | Some(Target::MeanWait(_)));
        let has_shares = is_by_share || self.can_turn_away() || self.queue.theta > 0.0;
        let caption = if has_shares { "Shares of customers are of all arrivals." } else { "" };
        let current = nearby.iter().position(|trial| trial == best);
        Table { current, ..Table::new(caption, headings, nearby.iter().map(row).collect()) }
    }

    /// What the goal's own figure is called.
    pub(super) fn figure_heading(&self) -> String {
        match self.goal.target() {
            None => format!("Cost {}", per(self.unit)),
            Some(Target::MeanWait(_)) if self.can_turn_away() => "Mean wait with room for all".into(),
            Some(Target::MeanWait(_)) => "Mean wait".into(),
            Some(Target::ServedWithin { .. }) => "Answered in time".into(),
            Some(Target::Blocking(_)) => "Turned away".into(),
            Some(Target::Abandonment(_)) => "Lost".into(),
        }
    }

    /// Each heading with its cell, the goal's own figure first.
    fn columns(&self, trial: &Trial) -> Vec<(String, String)> {
        let (measures, mut columns) = (&trial.evaluation.measures, Vec::<(String, String)>::new());
        let mut add = |heading: &str, cell: String| {
            if columns.iter().all(|column| column.0 != heading) {
                columns.push((heading.to_owned(), cell.trim_end_matches(" time units").to_owned()));
            }
        };
        add(&self.setting_heading(), self.setting(trial.setting));
        match self.goal {
            Goal::Meet(_, target) => {
                let is_endless = !trial.evaluation.stable && !matches!(target, Target::MeanWait(_));
                add(&self.figure_heading(), if is_endless { "overloaded".into() } else { self.figure(target, trial) });
                add("Target", if trial.evaluation.meets(target) { "met" } else { "missed" }.into());
            }
            Goal::LeastCost(costs) => {
                let parts = costs.parts(&self.queue, trial);
                let amount = |value: f64| cost(value, trial);
                add(&self.figure_heading(), amount(parts.iter().sum()));
                add("For servers", amount(parts[0]));
                add("For waiting", amount(parts[1]));
                if self.can_turn_away() || self.queue.theta > 0.0 {
                    add("For losses", amount(parts[2]));
                }
            }
        }
        add(
            "Mean wait",
            if measures.wq.is_infinite() { "endless".into() } else { spoken_time_to(measures.wq, self.unit, 2) },
        );
        if self.can_turn_away() {
            add("Turned away", percent(measures.p_block));
        }
        if self.queue.theta > 0.0 {
            add("Give up", percent(share_giving_up(measures)));
        }
        add("Time busy", percent(measures.utilisation));
        columns
    }
}
