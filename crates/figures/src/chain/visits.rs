//! The mean visits to each state, and the time spent there.

use models::chain::Chain;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::Visits;

use super::answer::{MAX_TABULATED, bars, greatest, square_table};
use super::words::named;
use super::{Answer, Origin};
use crate::task::Task;
use crate::{Cell, Chart, Table, format};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct VisitsTask {
    pub origin: Origin,
    /// The state that ends the count; `None` counts for ever.
    pub stop: Option<usize>,
}

impl Task for VisitsTask {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.origin.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let (origin, chain) = (&self.origin, &self.origin.chain);
        let visits = Visits::new(chain, self.stop, work)?;
        let times = visits.times(&origin.start);
        let span = match self.stop.map(|stop| named(chain, stop)) {
            Some(stop) if visits.is_round_trip(&origin.start) => format!("From {stop} until its first return"),
            Some(stop) => format!("From {} until {stop} is reached", origin.name()),
            None => format!("From {} onwards", origin.name()),
        };
        let quantity =
            if origin.is_discrete() { "Mean visits".to_owned() } else { format::in_unit("Mean time", origin.unit) };
        let finite: Vec<f64> = times.iter().map(|&time| if time.is_finite() { time } else { 0.0 }).collect();
        let (total, is_endless) = (finite.iter().sum::<f64>(), times.contains(&f64::INFINITY));
        let sentence = self.sentence(&span, &finite, is_endless);
        let chart = match total {
            0.0 => Chart::empty("Every state that is reached is visited without end. Choose a state to stop at."),
            _ => bars(chain, ["State", &quantity], &times, sentence.clone()),
        };
        let mut columns = vec![(quantity.clone(), times.clone())];
        columns.extend((!origin.is_discrete()).then(|| ("Mean visits".into(), visits.stays(&origin.start, &times))));
        let mut tables = vec![Table::by_state(&format!("{span}."), &chain.labels, columns)];
        if chain.size() <= MAX_TABULATED {
            let row = |from: usize| {
                let start: Vec<f64> = (0..chain.size()).map(|state| f64::from(state == from)).collect();
                visits.times(&start).into_iter().map(Cell::Number).collect()
            };
            tables.push(square_table(chain, &format!("{quantity} from each start: the fundamental matrix."), &row));
        }
        let remarks = [
            Some("The start counts as a visit."),
            self.stop.map(|_| "Arriving at the state that ends the count does not. From that state, the count runs until the first return."),
            is_endless.then_some("∞ marks a state that may be reached and then kept or revisited for ever; it has no bar."),
        ];
        let remark = remarks.into_iter().flatten().collect::<Vec<_>>().join(" ");
        Ok(Answer { sentence, value: Some(total), chart: Some(chart), heat: None, tables, remark })
    }
}

impl VisitsTask {
    /// `times` is zero for the states that are visited without end.
    fn sentence(&self, span: &str, times: &[f64], is_endless: bool) -> String {
        let (origin, most) = (&self.origin, greatest(times));
        if times[most] == 0.0 {
            return format!("{span}, the chain stays among recurrent states, and visits each without end.");
        }
        let (name, total) = (named(&origin.chain, most), origin.time(times.iter().sum()));
        let whole = if is_endless { format!("{total} before it enters a closed class") } else { total };
        let part = match format::trimmed(times[most], 4) {
            _ if !origin.is_discrete() => format!("It spends longest in {name}: {}", origin.time(times[most])),
            visits if visits == "1" => format!("It visits {name} most: once"),
            visits => format!("It visits {name} most: {visits} times"),
        };
        format!("{span}, the chain takes on average {whole}. {part}.")
    }
}
