//! A birth–death process or a chain, solved over the range of one of its named parameters.

use formats::input::formula::names;
use formats::scenario::fields::Object;
use formats::scenario::{Scenario, object_from_json, params, reading_cost};
use models::Model;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use solvers::report::Method;
use solvers::{birth_death, chain};

use super::{HEADROOM, Range, add_dot, curve, or_gap};
use crate::birth_death::Quantity;
use crate::chain::leading_states;
use crate::task::Task;
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, format};

/// The points of a first, rough curve, and of the final one.
const POINTS: [usize; 2] = [11, 81];

/// What kind of number a parameter seems to be, which decides its range.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum ParamKind {
    Count,
    Chance,
    Rate,
}

impl ParamKind {
    /// Goes by the letters that textbooks use.
    pub fn of(name: &str, value: f64, among_probabilities: bool) -> Self {
        if (0.0..=1.0).contains(&value) && (among_probabilities || ["p", "q"].contains(&name)) {
            Self::Chance
        } else if value >= 1.0 && value.fract() == 0.0 && ["s", "c", "k", "m", "M", "N"].contains(&name) {
            Self::Count
        } else {
            Self::Rate
        }
    }
}

/// What is plotted.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Swept {
    BirthDeath {
        quantity: Quantity,
        start: usize,
    },
    /// The long-run shares of the states, from this distribution.
    Chain {
        start: Vec<f64>,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ParamSweep {
    /// As JSON, with the swept parameter at zero, so that dragging that one repeats no work.
    scenario: String,
    name: String,
    range: Range,
    swept: Swept,
}

impl ParamSweep {
    pub fn new(scenario: &Object, name: String, (low, high): (f64, f64), kind: ParamKind, swept: Swept) -> Self {
        let mut scenario = scenario.clone();
        params::set(&mut scenario, &name, 0.into());
        let range = Range { low, high, is_whole: kind == ParamKind::Count };
        Self { scenario: Value::from(scenario).to_string(), name, range, swept }
    }

    fn chart(&self, count: usize, work: &Work) -> Result<Chart> {
        let xs: Vec<f64> = self.range.points(count).into_iter().map(|x| format::rounded(x, 12)).collect();
        let mut object = object_from_json(&self.scenario, "scenario")?;
        let (mut rows, mut labels, mut method, mut unit) = (Vec::new(), Vec::new(), Method::Exact, None);
        for &x in &xs {
            // The 300 bytes stand for the fixed cost of reading a scenario.
            reading_cost(self.scenario.len() + 300, work)?;
            params::set(&mut object, &self.name, x.into());
            let values = Scenario::read(&object).and_then(|scenario| {
                unit = scenario.unit;
                match (scenario.model, &self.swept) {
                    (Model::BirthDeath(model), Swept::BirthDeath { quantity, start }) => {
                        let run = birth_death::long_run(&model, *start, 0, work)?;
                        method = method.max(run.method());
                        Ok(vec![quantity.of(&run)])
                    }
                    (Model::Chain(model), Swept::Chain { start }) => {
                        labels.clone_from(&model.labels);
                        chain::limit(&model, start, work)
                    }
                    _ => Ok(Vec::new()),
                }
            });
            rows.push(or_gap(values, Vec::new())?);
            work.progress(rows.len() as f64 / xs.len() as f64);
        }
        Ok(self.drawn(&xs, &rows, &labels, unit).found_by(method))
    }

    fn drawn(&self, xs: &[f64], rows: &[Vec<f64>], labels: &[String], unit: Option<Unit>) -> Chart {
        let symbol = names::symbol(&self.name);
        let line = |name: &str, ink, column: usize| {
            let values = rows.iter().map(|row| row.get(column).copied().unwrap_or(f64::NAN));
            curve(name, ink, Mark::Line, xs, values)
        };
        let (label, series) = match &self.swept {
            Swept::BirthDeath { quantity, .. } => {
                (quantity.axis_label(unit), vec![line(quantity.about().name, Ink::Theory, 0).named(Naming::Quiet)])
            }
            Swept::Chain { .. } => {
                let states = leading_states(rows, labels.len()).into_iter().enumerate();
                (
                    "Share of time".into(),
                    states.map(|(nth, state)| line(&labels[state], Ink::Nth(nth), state)).collect(),
                )
            }
        };
        let mut values: Vec<f64> =
            series.iter().flat_map(|line| &line.points).map(|point| point.1).filter(|y| y.is_finite()).collect();
        values.sort_unstable_by(f64::total_cmp);
        let Some(&peak) = values.last() else {
            return Chart::empty(format!(
                "This has no finite value at any {symbol} in range. Choose another measure, or change the rates."
            ));
        };
        // A curve that shoots up at one end must not flatten all the rest, so the axis stops at twice its 85th percentile.
        let top = if peak <= 1.0 { peak } else { peak.min(2.0 * values[values.len() * 17 / 20].max(0.5)) };
        let summary = format!(
            "{label} as {symbol} goes from {} to {}.",
            format::brief(self.range.low),
            format::brief(self.range.high)
        );
        Chart::new(Axis::linear(symbol, self.range.low, self.range.high), Axis::up_to(label, top), series, summary)
    }
}

impl Task for ParamSweep {
    type Output = Chart;

    fn run(&self, work: &Work, draft: &dyn Fn(Chart)) -> Result<Chart> {
        draft(self.chart(POINTS[0], work)?);
        self.chart(POINTS[1], work)
    }
}

/// The sweep with the present model marked: by a handle if it has a value, and otherwise by a line.
pub fn marked(sweep: &Chart, x: f64, y: f64) -> Chart {
    let mut chart = sweep.clone();
    if !chart.is_empty() && y.is_finite() {
        let reach = if y > chart.y.range().1 { y * HEADROOM } else { y };
        add_dot(&mut chart, "you are here", Naming::None, (x, y), reach);
    } else {
        chart.guides.push(Guide::vertical(x, "now", Ink::Strong));
    }
    chart
}
