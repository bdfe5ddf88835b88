//! The numbers that a lesson's formulas may name.
//!
//! They are those of the present scenario and of its report, with a position after a list's name (`mean_t0`). The prefix
//! `first_` gives the same for the set-up, and a variant's name for that variant (`fast_W`).

use formats::input::formula::{Formula, Scope};
use formats::scenario::fields::{Fields, Object};
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, ask, conversion, params};
use models::Model;
use models::ask::Ask;
use models::message::quoted;
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use serde_json::Value;
use solvers::queue::SteadyState;
use solvers::report::Method;

use super::template::{Part, formula, parts};
use super::{Lesson, changed, day};
use crate::format;

#[derive(Default)]
pub(super) struct Numbers {
    pub values: Vec<(String, f64)>,
    /// The least certain method behind any of them.
    pub method: Method,
}

impl Numbers {
    pub fn of(lesson: &Lesson, scenario: &Object, work: &Work) -> Result<Self> {
        let (ask, first) = (ask::read(&lesson.ask)?, lesson.first_scenario()?);
        // The text speaks in the set-up's unit, whichever the reader has chosen since.
        let mut present = Sheet { scenario: scenario.clone(), ..Sheet::default() };
        let unit = Scenario::read(&first)?.unit;
        if unit.is_some() && Scenario::read(scenario)?.unit != unit {
            conversion::convert(&mut present, unit)?;
        }
        let mut numbers = Self::default();
        numbers.add("", &present.scenario, &ask, work)?;
        numbers.add("first_", &first, &ask, work)?;
        for (name, changes) in &lesson.variants {
            let changes = numbers.filled(changes.as_str().unwrap_or_default());
            // A variant may not exist, such as one server fewer than one. Its numbers then show as unknown.
            match numbers.add(&format!("{name}_"), &changed(&present.scenario, &changes)?, &ask, work) {
                Err(error) if error.is_over_budget() => return Err(error),
                _ => {}
            }
        }
        Ok(numbers)
    }

    /// A formula's value, or why it has none.
    pub fn value(&self, text: &str) -> std::result::Result<f64, String> {
        let formula = Formula::parse(text, Scope { values: &self.values, variable: None });
        let formula = formula.map_err(|flaw| format!("It cannot be read: {}", flaw.message))?;
        if let Some(name) = formula.names().find(|&name| self.values.iter().all(|known| known.0 != name)) {
            return Err(format!("This model has no number called {}.", quoted(name)));
        }
        formula.bound().map(|expression| expression.at(0.0)).map_err(|flaw| flaw.message)
    }

    /// A variant's keys, with each formula's value in full.
    fn filled(&self, changes: &str) -> String {
        let part = |part| match part {
            Part::Words(text) | Part::Stray(text) => text.to_owned(),
            Part::Formula(braced) => format::typed(self.value(formula(braced).0).unwrap_or(f64::NAN), 15),
        };
        parts(changes).into_iter().map(part).collect()
    }

    pub fn add(&mut self, prefix: &str, object: &Object, ask: &Ask, work: &Work) -> Result<()> {
        let scenario = Scenario::read(object)?;
        let named = params::read(&Fields::new(object, scenario.unit))?;
        self.values.extend(named.into_iter().map(|(name, value)| (format!("{prefix}{name}"), value)));
        self.add_model(prefix, &scenario.model, ask, work)
    }

    pub fn add_model(&mut self, prefix: &str, model: &Model, ask: &Ask, work: &Work) -> Result<()> {
        if let Model::Schedule(schedule) = model {
            let (numbers, method) = day::of(schedule, ask, work)?;
            self.method = self.method.max(method);
            self.values.extend(numbers.into_iter().map(|(name, value)| (format!("{prefix}{name}"), value)));
            return Ok(());
        }
        let report = solvers::solve(model, ask, work)?;
        let is_simulated = report.simulated.as_ref().is_some_and(|keys| !keys.is_empty());
        self.method = self.method.max(if is_simulated { Method::Simulated } else { report.method.unwrap_or_default() });
        let mut put = |name: &str, value: f64| self.values.push((format!("{prefix}{name}"), value));
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        let parameters = match model {
            Model::Queue(queue) => vec![
                ("lambda", queue.lambda),
                ("mu", queue.mu),
                ("s", count(queue.servers)),
                ("K", count(queue.capacity)),
                ("N", count(queue.population)),
                ("theta", queue.theta),
                ("rho", queue.load()),
                ("a", queue.offered_load()),
                ("scv", queue.service.scv()),
                ("abandon_wait", wait_before_giving_up(queue, work)?),
            ],
            Model::Renewal(renewal) => {
                let (lambda, scv) = (renewal.lambda, renewal.interval.scv());
                vec![("lambda", lambda), ("scv", scv), ("residual", (1.0 + scv) / (2.0 * lambda))]
            }
            Model::BirthDeath(_) | Model::Chain(_) | Model::Schedule(_) => Vec::new(),
        };
        parameters.into_iter().for_each(|(name, value)| put(name, value));
        // JSON's null covers both, and a measure is infinite rather than undefined only where there is no steady state.
        let missing = if report.stable == Some(false) { f64::INFINITY } else { f64::NAN };
        let mut put = |name: &str, value: &Value| {
            value.as_f64().or(value.is_null().then_some(missing)).into_iter().for_each(|number| put(name, number));
        };
        let json = serde_json::to_string(&report).and_then(|text| serde_json::from_str::<Object>(&text));
        for (name, value) in json.unwrap_or_default() {
            match value {
                Value::Array(items) => (0..).zip(&items).for_each(|(index, item)| put(&format!("{name}{index}"), item)),
                value => put(&name, &value),
            }
        }
        Ok(())
    }
}

/// NaN unless it is known exactly, and cheaply.
fn wait_before_giving_up(queue: &Queue, work: &Work) -> Result<f64> {
    if queue.theta == 0.0 || !queue.is_markovian() {
        return Ok(f64::NAN);
    }
    Ok(SteadyState::new(queue.clone(), 0, work)?.wait_before_giving_up(work)?.unwrap_or(f64::NAN))
}
