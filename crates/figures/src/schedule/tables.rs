//! The day as tables: period by period, and beside other days.

use std::ops::Range;

use models::schedule::{Period, Schedule};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::measures::{greatest, with_unit};
use super::{Quantity, SolveDay, SolvedDay};
use crate::queue::{change, pin_name};
use crate::task::Task;
use crate::{Cell, Table, format};

impl SolveDay {
    /// Those worth a column in a table of `days`.
    fn columns<'a>(&self, mut days: impl Iterator<Item = &'a Schedule> + Clone) -> Vec<Quantity> {
        use Quantity::*;
        let others = [
            (AnswerSpeed, Quantity::limited_by(self.standard.target).0 == AnswerSpeed),
            (TurnedAway, days.clone().any(|day| day.capacity.is_some())),
            (GaveUp, days.any(|day| day.theta > 0.0)),
        ];
        let others = others.into_iter().filter(|other| other.1).map(|other| other.0);
        [ServiceLevel, Wait, Waiting].into_iter().chain(others).chain([Present, InLine, Occupancy]).collect()
    }
}

impl SolvedDay {
    pub fn period_count(&self) -> usize {
        self.day.periods.len()
    }

    /// A row for each of the periods in `range`. Simulated figures are followed by their intervals' half-widths.
    pub fn table(&self, range: Range<usize>) -> Table {
        let periods = &self.asked.schedule.periods;
        let range = range.start.min(periods.len())..range.end.min(periods.len());
        let numbers = |values: &[f64], factor: f64| -> Vec<Cell> {
            let cell = |&value: &f64| if value.is_nan() { Cell::Blank } else { Cell::Number(value * factor) };
            values[range.clone()].iter().map(cell).collect()
        };
        let verdict = |index: usize| match &self.day.periods[index] {
            measures if measures.arrivals == 0.0 => Cell::Blank,
            measures => Cell::Text(if self.misses(measures) { "missed" } else { "met" }.into()),
        };
        let loads: Vec<f64> = periods.iter().map(Period::offered_load).collect();
        let mut columns: Vec<(String, Vec<Cell>)> = vec![
            (self.clock.label("Period"), range.clone().map(|index| Cell::Heading(self.clock.span(index))).collect()),
            ("Arrivals".into(), numbers(&self.values(Quantity::Arrivals), 1.0)),
            ("Offered load".into(), numbers(&loads, 1.0)),
            ("Staff".into(), periods[range.clone()].iter().map(|period| Cell::Count(period.servers)).collect()),
            ("Target".into(), range.clone().map(verdict).collect()),
        ];
        for quantity in self.asked.columns([&self.asked.schedule].into_iter()) {
            let (values, name) = (self.values(quantity), quantity.about()[1]);
            let (factor, unit) = quantity.shown_as(greatest(values.iter().copied()), &self.asked);
            columns.push((with_unit(name, unit), numbers(&values, factor)));
            if self.is_simulated() {
                columns.push((with_unit(&format!("{name} ±"), unit), numbers(&self.half_widths(quantity), factor)));
            }
            if quantity == Quantity::limited_by(self.asked.standard.target).0 && !self.steady.is_empty() {
                let heading = with_unit(&format!("{name} if steady"), unit);
                columns.push((heading, numbers(&self.steady_values(quantity), factor)));
            }
        }
        let rows = (0..range.len()).map(|row| columns.iter().map(|column| column.1[row].clone()).collect()).collect();
        let caption = format!(
            "These numbers are {}. The service level is the share served within {}. The worst period is marked.",
            self.day.method.word(),
            format::duration(self.asked.within, self.asked.unit, 3)
        );
        Table {
            current: self.worst().and_then(|worst| worst.checked_sub(range.start)),
            cautions: self.day.warnings.clone(),
            ..Table::new(caption, columns.into_iter().map(|column| column.0).collect(), rows)
        }
    }

    /// Every period, with a last column for the method, since a CSV has no caption.
    pub fn csv(&self) -> String {
        let mut table = self.table(0..usize::MAX);
        table.headings.push("method".into());
        table.rows.iter_mut().for_each(|row| row.push(Cell::Method(self.day.method)));
        table.csv()
    }
}

/// The day's totals, beside those of the pins and of small changes to it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareDays {
    pub now: SolveDay,
    pub pins: Vec<Schedule>,
}

impl Task for CompareDays {
    type Output = Table;

    fn run(&self, work: &Work, _: &dyn Fn(Table)) -> Result<Table> {
        let (names, schedules): (Vec<String>, Vec<Schedule>) = self.days().into_iter().unzip();
        let mut columns = self.now.columns(schedules.iter());
        columns.retain(|&quantity| !matches!(quantity, Quantity::Waiting | Quantity::InLine));
        let solve = |schedule| SolveDay { schedule, ..self.now.clone() }.solved(false, work);
        let days = schedules.into_iter().map(solve).collect::<Result<Vec<_>>>()?;
        let staff = self.now.staff_time();
        let shown = |&quantity: &Quantity| quantity.shown_as(days[0].total(quantity).value, &self.now);
        let figures = |day: &SolvedDay| -> Vec<f64> {
            let totals = columns.iter().map(|quantity| day.total(*quantity).value * shown(quantity).0);
            [day.asked.staff_time().value * staff.factor].into_iter().chain(totals).collect()
        };
        let (now, mut table) = (figures(&days[0]), Table::default());
        table.caption = "For the whole day. Changes are from now.".into();
        table.headings = vec!["Model".into(), "Periods that miss".into(), with_unit("Staff time", &staff.suffix)];
        table.headings.extend(columns.iter().map(|quantity| with_unit(quantity.about()[1], shown(quantity).1)));
        table.headings.push("Method".into());
        for (index, (name, day)) in names.iter().zip(&days).enumerate() {
            let misses = Cell::Count(day.day.periods.iter().filter(|measures| day.misses(measures)).count());
            let compared = figures(day).into_iter().zip(&now).map(|(value, &now)| match index {
                0 => Cell::Compared(value, String::new()),
                _ => Cell::Compared(value, change(now, value)),
            });
            table.rows.push(Table::row(name, [misses].into_iter().chain(compared).chain([Cell::Method(day.method())])));
            let unsettled = day.is_unstable().then(|| "It never settles, so this is its first day.".to_owned());
            table.cautions.extend(unsettled.iter().chain(&day.day.warnings).map(|why| format!("{name}: {why}")));
        }
        Ok(table)
    }
}

impl CompareDays {
    fn days(&self) -> Vec<(String, Schedule)> {
        let now = &self.now.schedule;
        let changed = |change: fn(Period) -> Period| Schedule {
            periods: now.periods.iter().copied().map(change).collect(),
            ..now.clone()
        };
        let nudged = [
            ("5% more λ", changed(|period| Period { lambda: 1.05 * period.lambda, ..period })),
            ("5% more μ", changed(|period| Period { mu: 1.05 * period.mu, ..period })),
            ("One more server", changed(|period| Period { servers: period.servers + 1, ..period })),
        ];
        let nudged = nudged.into_iter().filter_map(|(name, day)| Some((name.to_owned(), day.validated().ok()?)));
        let pins = self.pins.iter().enumerate().map(|(index, pin)| (pin_name(index), pin.clone()));
        [("Now".to_owned(), now.clone())].into_iter().chain(pins).chain(nudged).collect()
    }
}
