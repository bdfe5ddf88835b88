//! The plan as a file for a spreadsheet. Its first four columns can be read back as a forecast.

use models::unit::Unit;
use solvers::sizing::Target;

use super::Plans;
use crate::format::{in_unit, rounded};
use crate::{Cell, Table};

/// More would show the rounding of a forecast's rates: 330 s as 330.0000003.
const DIGITS: usize = 7;

impl Plans {
    pub fn csv(&self, shrinkage: f64) -> String {
        let roster = self.roster(shrinkage);
        let row = |index| self.record(index, roster[index]).into_iter();
        let rows = (0..roster.len()).map(|index| row(index).map(|column| column.1).collect());
        Table::new("", row(0).map(|column| column.0).collect(), rows.collect()).csv()
    }

    /// Each heading with its cell. A figure that is undefined, as where nobody arrives, is left blank.
    fn record(&self, index: usize, to_roster: usize) -> Vec<(String, Cell)> {
        let (clock, unit, target) = (self.clock(), self.asked.unit, self.asked.standard.target);
        let measures = &self.staffing.exact.day.periods[index];
        let number = |value: f64| if value.is_nan() { Cell::Blank } else { Cell::Number(rounded(value, DIGITS)) };
        let share = |name: &str, share: f64| (format!("{name} (%)"), number(100.0 * share));
        let time = |name: &str, time: f64| {
            (in_unit(name, unit.map(|_| Unit::Second)), number(time * unit.map_or(1.0, Unit::seconds)))
        };
        let count = |name: &str, count: usize| (name.to_owned(), Cell::Count(count));
        let start = match clock.time(clock.start(index)) {
            time if time.contains(':') => Cell::Text(time),
            _ => number(self.asked.schedule.opens + clock.start(index)),
        };
        let mut columns = vec![
            (clock.label("Time"), start),
            ("Calls".into(), number(self.arrivals_in(index))),
            time("Handling time", 1.0 / self.asked.schedule.periods[index].mu),
            count("Staff", self.servers()[index]),
            count("To roster", to_roster),
        ];
        columns.extend(match target {
            Target::ServedWithin { giving_up, .. } => Some(share("Service level", measures.level(giving_up))),
            Target::AnswerSpeed(_) => Some(time("Speed of answer", measures.answer_speed)),
            _ => None,
        });
        columns.extend([
            time("Mean wait", measures.wq),
            share("Turned away", measures.p_block),
            share("Give up", measures.share_giving_up()),
            share("Occupancy", measures.utilisation),
            count("Erlang C", self.staffing.erlang.servers[index]),
            count("Lagged Erlang C", self.staffing.lagged.servers[index]),
        ]);
        columns
    }
}
