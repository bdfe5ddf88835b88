//! The plan as a table: by period, or for several days by time of day.

use models::schedule::Schedule;
use models::unit::Unit;
use solvers::schedule::{PeriodMeasures, Plan};
use solvers::sizing::Target;

use super::sentences::count_of;
use super::{Clock, Plans};
use crate::format::{UNKNOWN, percent, spoken_time_to, whole};
use crate::sizing::numbers::occupancy;
use crate::{Cell, Table};

/// Past this many periods, a plan of several days gets a column for each.
const MOST_IN_ONE_LIST: usize = 96;
/// A week that opens after midnight touches eight. More would not fit across a page.
const MOST_DAYS: usize = 8;
/// A longer table would take more than a frame to lay out.
const MAX_ROWS: usize = 400;

impl Plans {
    pub(super) fn periods(&self, shrinkage: f64) -> Table {
        let roster = (shrinkage > 0.0).then(|| self.roster(shrinkage));
        self.by_day(roster.as_deref()).unwrap_or_else(|| self.by_period(roster.as_deref()))
    }

    /// What the target limits, in one period.
    pub(super) fn figure(&self, measures: &PeriodMeasures) -> String {
        match self.asked.standard.figure(measures) {
            _ if measures.arrivals == 0.0 => UNKNOWN.into(),
            figure if figure.is_nan() => "none served".into(),
            figure => self.terms().figure(figure).trim_end_matches(" time units").to_owned(),
        }
    }

    fn by_period(&self, roster: Option<&[usize]>) -> Table {
        // The night before opening would push the plan off the screen.
        let is_open = |index: &usize| {
            self.arrivals_in(*index) > 0.0 || self.named().iter().any(|named| named.1.servers[*index] > 0)
        };
        let first = (0..self.servers().len()).find(is_open).unwrap_or(0);
        let count = self.servers().len() - first;
        let row = |index| {
            Table::row(self.clock().span(index), self.columns(index, roster).into_iter().map(|column| column.1))
        };
        let headings = ["Time"].into_iter().chain(self.columns(0, roster).into_iter().map(|column| column.0));
        let is_marked = self.named().iter().any(|(_, plan)| !plan.misses.is_empty());
        let notes = [
            (count > MAX_ROWS)
                .then(|| format!("The first {MAX_ROWS} of {} periods; the CSV has them all.", whole(count))),
            is_marked.then(|| "✗ marks a period in which that plan misses the target.".to_owned()),
        ];
        let caption = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
        Table::new(
            caption,
            headings.map(str::to_owned).collect(),
            (first..first + count.min(MAX_ROWS)).map(row).collect(),
        )
    }

    /// Each heading with its cell.
    fn columns(&self, index: usize, roster: Option<&[usize]>) -> Vec<(&'static str, Cell)> {
        let (schedule, standard) = (&self.asked.schedule, self.asked.standard);
        let measures = &self.staffing.exact.day.periods[index];
        let wait = match measures.wq {
            f64::INFINITY => "endless".into(),
            wait if wait.is_nan() => UNKNOWN.into(),
            wait => spoken_time_to(wait, self.asked.unit, 2),
        };
        let is_lossy = schedule.theta > 0.0 || schedule.capacity.is_some();
        let staff = |plan: &Plan| {
            let mark = if plan.misses.contains(&index) { "✗\u{a0}" } else { "" };
            format!("{mark}{}", whole(plan.servers[index]))
        };
        let [exact, erlang, lagged] = self.named().map(|(_, plan)| staff(plan));
        let columns = [
            ("Arrivals", Some(count_of(self.arrivals_in(index)))),
            ("Staff", Some(exact)),
            ("To roster", roster.map(|roster| whole(roster[index]))),
            (self.terms().heading(), Some(self.figure(measures))),
            ("Mean wait", (!standard.target.is_wait()).then_some(wait)),
            (
                "Lost",
                (is_lossy && !matches!(standard.target, Target::Abandonment(_)))
                    .then(|| percent(measures.p_block + measures.share_giving_up())),
            ),
            ("Occupancy", Some(occupancy(measures.utilisation, standard.max_occupancy))),
            ("Erlang\u{a0}C", Some(erlang)),
            ("Lagged", Some(lagged)),
        ];
        columns
            .into_iter()
            .filter_map(|(heading, text)| Some((heading, Cell::Text(text?.replace(' ', "\u{a0}")))))
            .collect()
    }

    /// `None` unless the plan is long, and its periods fit a few days evenly.
    fn by_day(&self, roster: Option<&[usize]>) -> Option<Table> {
        let (schedule, unit, staff) = (&self.asked.schedule, self.asked.unit?, self.servers());
        let day = Unit::Day.seconds() / unit.seconds();
        let per_day = (day / schedule.period).round();
        let is_even = (per_day * schedule.period / day - 1.0).abs() < 1e-9;
        if !is_even || staff.len() <= MOST_IN_ONE_LIST.max(per_day as usize) || per_day > MAX_ROWS as f64 {
            return None;
        }
        let (per_day, before) = (per_day as usize, (schedule.opens % day / schedule.period + 1e-9) as usize);
        let days = Some((before + staff.len()).div_ceil(per_day)).filter(|&days| days <= MOST_DAYS)?;
        let opens = (schedule.opens % day - before as f64 * schedule.period).max(0.0);
        let dial = Clock::of(
            &Schedule { opens, periods: schedule.periods[..per_day].to_vec(), ..schedule.clone() },
            Some(unit),
        );
        let cell = |slot: usize| match (slot.checked_sub(before).filter(|&index| index < staff.len()), roster) {
            (None, _) => Cell::Blank,
            (Some(index), None) => Cell::Count(staff[index]),
            (Some(index), Some(roster)) => {
                Cell::Text(format!("{}\u{a0}({})", whole(staff[index]), whole(roster[index])))
            }
        };
        let row = |slot| Table::row(dial.span(slot), (0..days).map(|day| cell(day * per_day + slot)));
        let first = (schedule.opens / day) as usize + 1;
        let headings = ["Time".to_owned()].into_iter().chain((first..first + days).map(|day| format!("Day {day}")));
        let brackets = if roster.is_some() { ", and in brackets the people to roster" } else { "" };
        let caption = format!("The staff needed{brackets}. The CSV has each period’s figures.");
        let is_staffed = |slot: &usize| {
            staff.iter().skip((slot + per_day - before) % per_day).step_by(per_day).any(|&count| count > 0)
        };
        let rows: Vec<_> = (0..per_day).filter(is_staffed).map(row).collect();
        let closed = if rows.len() < per_day { " Times with no staff on any day are left out." } else { "" };
        Some(Table::new(caption + closed, headings.collect(), rows))
    }
}
