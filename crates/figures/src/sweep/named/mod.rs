//! A birth–death process or a chain, solved over the range of one of its named parameters.

mod samples;
mod unsettled;

use formats::input::formula::names;
use formats::scenario::fields::Object;
use formats::scenario::{Scenario, object_from_json, params, reading_cost};
use models::Model;
use numerics::error::Result;
use numerics::work::Work;
use samples::Samples;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use solvers::report::Method;
use solvers::{birth_death, chain};

use super::{HEADROOM, Range, add_dot, curve, height_at, pass_through};
use crate::birth_death::Quantity;
use crate::chain::{short, state_inks};
use crate::task::Task;
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Series, format};

/// The even steps of a first, rough curve, and of the final one.
const POINTS: [usize; 2] = [11, 41];
/// The final curve gains points where it bends, up to so many in all.
const MOST_POINTS: usize = 200;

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
        /// The time at which the mean is shown, where the long run has nothing to show. `None` picks one.
        time: Option<f64>,
    },
    /// The long-run shares of the states, from this distribution.
    Chain { start: Vec<f64> },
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

    fn scenario_at(&self, x: f64, work: &Work) -> Result<Scenario> {
        // The 300 bytes stand for the fixed cost of reading a scenario.
        reading_cost(self.scenario.len() + 300, work)?;
        let mut object = object_from_json(&self.scenario, "scenario")?;
        params::set(&mut object, &self.name, x.into());
        Scenario::read(&object)
    }

    fn chart(&self, points: (usize, usize), work: &Work) -> Result<ParamCurves> {
        let solve = |model: Model| match (model, &self.swept) {
            (Model::BirthDeath(model), Swept::BirthDeath { quantity, start, .. }) => {
                let run = birth_death::long_run(&model, *start, 0, work)?;
                Ok((vec![quantity.of(&run)], run.method()))
            }
            (Model::Chain(model), Swept::Chain { start }) => Ok((chain::limit(&model, start, work)?, Method::Exact)),
            _ => Ok((Vec::new(), Method::Exact)),
        };
        let samples = self.sample(points, &solve, work)?;
        // A rate of zero at an end of the range may change the model's kind, so one from the middle stands for all.
        let solved: Vec<f64> =
            samples.xs.iter().zip(&samples.rows).filter(|at| !at.1.is_empty()).map(|at| *at.0).collect();
        let Some(&middle) = solved.get(solved.len() / 2) else {
            let reason = format!("The model is valid at no {} in range. Change its rates.", names::symbol(&self.name));
            return Ok(ParamCurves { chart: Chart::empty(reason), is_long_run: true });
        };
        let Scenario { model, unit, .. } = self.scenario_at(middle, work)?;
        let chart = match (model, &self.swept) {
            (Model::Chain(chain), _) => {
                let inks = state_inks(&chain);
                let name = |state: usize| (short(&chain.labels[state]), inks[state], Naming::Direct);
                self.drawn(&samples, "Share of time".into(), &name)
            }
            (_, &Swept::BirthDeath { quantity, start, time }) if samples.is_blank() => {
                let chart = self.at_a_time(quantity, (start, time), solved[solved.len() - 1], points, work)?;
                return Ok(ParamCurves { chart, is_long_run: false });
            }
            (_, Swept::BirthDeath { quantity, .. }) => self.drawn(&samples, quantity.axis_label(unit), &|_| {
                (quantity.about().name.into(), Ink::Theory, Naming::Quiet)
            }),
            _ => Chart::default(),
        };
        Ok(ParamCurves { chart, is_long_run: true })
    }

    fn drawn(&self, samples: &Samples, label: String, name: &dyn Fn(usize) -> (String, Ink, Naming)) -> Chart {
        let (symbol, Range { low, high, .. }) = (names::symbol(&self.name), self.range);
        let line = |(&column, values): (&usize, Vec<f64>)| {
            let (name, ink, naming) = name(column);
            curve(&name, ink, Mark::Line, &samples.xs, values.into_iter()).named(naming)
        };
        let series: Vec<Series> = samples.columns.iter().zip(samples.curves()).map(line).collect();
        let summary = format!("{label} as {symbol} goes from {} to {}.", format::brief(low), format::brief(high));
        Chart::new(Axis::linear(symbol, low, high), Axis::up_to(label, samples.top), series, summary)
            .found_by(samples.method)
    }
}

#[derive(Serialize, Deserialize)]
pub struct ParamCurves {
    chart: Chart,
    /// Whether it shows what was asked for, and not a result at a time in its place.
    is_long_run: bool,
}

impl Task for ParamSweep {
    type Output = ParamCurves;

    fn run(&self, work: &Work, draft: &dyn Fn(ParamCurves)) -> Result<ParamCurves> {
        draft(self.chart((POINTS[0], 0), work)?);
        self.chart((POINTS[1], MOST_POINTS), work)
    }
}

impl ParamCurves {
    /// The chart with the present model marked: by a handle if it has a value, and otherwise by a line.
    pub fn marked(&self, x: f64, long_run: f64) -> Chart {
        let mut chart = self.chart.clone();
        let y = match &mut chart.series[..] {
            [only] if !self.is_long_run => height_at(only, x),
            [only] if long_run.is_finite() => {
                pass_through(only, (x, long_run), 0.0);
                long_run
            }
            _ => f64::NAN,
        };
        if y.is_finite() {
            let reach = if y > chart.y.range().1 { y * HEADROOM } else { y };
            add_dot(&mut chart, "you are here", Naming::None, (x, y), reach);
        } else {
            chart.guides.push(Guide::vertical(x, "now", Ink::Strong));
        }
        chart
    }
}
