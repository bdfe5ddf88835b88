//! The table of the answer and the settings beside it.

use solvers::sizing::{Goal, Trial, share_giving_up, to_roster};

use super::SizeIt;
use super::numbers::cost;
use crate::format::{per, percent, spoken_time_to, whole};
use crate::{Cell, Table};

impl SizeIt {
    pub(super) fn neighbours(&self, best: &Trial, nearby: &[Trial]) -> Table {
        let headings = self.columns(best).into_iter().map(|column| column.0).collect();
        let row = |trial| {
            let mut cells = self.columns(trial).into_iter().map(|column| column.1);
            Table::row(cells.next().unwrap_or_default(), cells.map(Cell::Text))
        };
        let is_by_share = self.goal.target().is_some_and(|target| !target.is_wait());
        let has_shares = is_by_share || self.can_turn_away() || self.queue.theta > 0.0;
        let caption = match self.goal.target().map_or("", |target| self.terms(target).left_out()) {
            _ if !has_shares => String::new(),
            "" => "Shares of customers are of all arrivals.".into(),
            left_out => format!("Those answered in time are a share of arrivals{left_out}. Other shares are of all."),
        };
        let current = nearby.iter().position(|trial| trial == best);
        Table { current, ..Table::new(caption, headings, nearby.iter().map(row).collect()) }
    }

    /// What the goal's own figure is called.
    pub(super) fn figure_heading(&self) -> String {
        match self.goal.target() {
            None => format!("Cost {}", per(self.unit)),
            Some(target) if target.is_wait() && self.can_turn_away() => {
                format!("{} with room for all", self.terms(target).heading())
            }
            Some(target) => self.terms(target).heading().into(),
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
        if self.shrinkage > 0.0 {
            add("To roster", whole(to_roster(trial.setting as usize, self.shrinkage)));
        }
        match self.goal {
            Goal::Meet(_, target) => {
                let is_endless = !trial.evaluation.stable && !target.is_wait();
                let figure = self.terms(target).figure(trial.evaluation.shortfall);
                add(&self.figure_heading(), if is_endless { "overloaded".into() } else { figure });
                let verdict = match trial.evaluation.meets(target) {
                    true if self.is_only_too_busy(trial) => "too busy",
                    true => "met",
                    false => "missed",
                };
                add("Target", verdict.into());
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
        add(if self.max_occupancy < 1.0 { "Occupancy" } else { "Time busy" }, self.occupancy(trial));
        columns
    }
}
