//! The numbers that a lesson's text may name.

use formats::input::formula::{Formula, Scope};
use formats::scenario::fields::Object;
use formats::scenario::{Scenario, ask, fields};
use models::Model;
use models::ask::Ask;
use numerics::error::Result;
use numerics::work::Work;
use serde_json::Value;
use solvers::report::Method;

use super::{Lesson, changed};
use crate::format;

pub(super) struct Numbers {
    values: Vec<(String, f64)>,
    /// The least certain method behind any of them.
    pub method: Method,
}

impl Numbers {
    pub fn of(lesson: &Lesson, scenario: &Object, work: &Work) -> Result<Self> {
        let ask = ask::read(&lesson.ask)?;
        let mut numbers = Self { values: Vec::new(), method: Method::Exact };
        numbers.add("", scenario, &ask, work)?;
        numbers.add("first_", &lesson.first_scenario()?, &ask, work)?;
        for (name, changes) in &lesson.variants {
            let changes =
                numbers.pieces(changes.as_str().unwrap_or_default(), |_, value| format::typed(value, 15)).concat();
            // A variant may not exist, such as one server fewer than one. Its numbers then show as unknown.
            match numbers.add(&format!("{name}_"), &changed(scenario, &changes)?, &ask, work) {
                Err(error) if error.is_over_budget() => return Err(error),
                _ => {}
            }
        }
        Ok(numbers)
    }

    /// NaN if the formula names something unknown.
    pub fn value(&self, formula: &str) -> f64 {
        let formula = Formula::parse(formula, Scope { values: &self.values, has_state: false });
        formula.and_then(Formula::bound).map_or(f64::NAN, |expression| expression.at(0.0))
    }

    /// The words of `text` and its numbers in turn.
    pub fn fill(&self, text: &str) -> Vec<String> {
        self.pieces(text, |is_share, value| if is_share { format::percent(value) } else { format::brief(value) })
    }

    fn pieces(&self, text: &str, show: fn(bool, f64) -> String) -> Vec<String> {
        let number = |formula: &str| show(formula.starts_with('%'), self.value(formula.trim_start_matches('%')));
        let piece = |(index, piece): (usize, &str)| if index % 2 == 0 { piece.to_owned() } else { number(piece) };
        text.split(['{', '}']).enumerate().map(piece).collect()
    }

    fn add(&mut self, prefix: &str, object: &Object, ask: &Ask, work: &Work) -> Result<()> {
        let scenario = Scenario::read(object)?;
        let report = solvers::solve(&scenario.model, ask, work)?;
        self.method = self.method.max(report.method.unwrap_or_default());
        let mut put = |name: &str, value: f64| self.values.push((format!("{prefix}{name}"), value));
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        match &scenario.model {
            Model::Queue(queue) => {
                let rates =
                    [("lambda", queue.lambda), ("mu", queue.mu), ("rho", queue.load()), ("a", queue.offered_load())];
                let counts =
                    [("s", count(queue.servers)), ("K", count(queue.capacity)), ("N", count(queue.population))];
                rates
                    .into_iter()
                    .chain(counts)
                    .chain([("scv", queue.service.scv())])
                    .for_each(|(name, value)| put(name, value));
            }
            Model::Renewal(renewal) => put("lambda", renewal.lambda),
            Model::BirthDeath(_) | Model::Chain(_) => {
                let params = object.get("params").and_then(Value::as_object).into_iter().flatten();
                params.for_each(|(name, value)| put(name, fields::real(value).unwrap_or(f64::NAN)));
            }
        }
        // JSON's null covers both, and a measure is infinite rather than undefined only where there is no steady state.
        let missing = if report.stable == Some(false) { f64::INFINITY } else { f64::NAN };
        let json = serde_json::to_string(&report).and_then(|text| serde_json::from_str::<Object>(&text));
        for (name, value) in json.unwrap_or_default() {
            match value {
                Value::Array(items) => {
                    items
                        .iter()
                        .enumerate()
                        .for_each(|(index, item)| put(&format!("{name}{index}"), item.as_f64().unwrap_or(missing)));
                }
                value => put(&name, value.as_f64().unwrap_or(missing)),
            }
        }
        Ok(())
    }
}
