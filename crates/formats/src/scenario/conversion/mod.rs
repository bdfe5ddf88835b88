//! Changes a sheet's time unit without changing what it describes.

mod formulas;
mod schedule;
#[cfg(test)]
mod tests;

use models::Model;
use models::chain::{Chain, Clock};
use models::unit::Unit;
use numerics::deferred;
use numerics::error::{Error, Result};
use serde_json::Value;

use super::chain::draft::{Draft, clock_of};
use super::chain::rewards;
use super::fields::Object;
use super::sheet::{Pin, Sheet};
use super::{Scenario, fields, params, unit};
use crate::input::formula::{Formula, Scope};
use crate::input::{question, rate};

/// A key with the power of time in its value: 1 for a time, and −1 for a rate.
type Quantity = (&'static str, i32);

/// Of a scenario, of its classes and of its shapes.
const IN_MODELS: &[Quantity] = &[
    ("lambda", -1),
    ("mu", -1),
    ("theta", -1),
    ("quantum", 1),
    ("period", 1),
    ("delay", 1),
    ("reward_per_time", -1),
    ("reward_per_square", -2),
    ("mean", 1),
    ("sd", 1),
    ("variance", 2),
    ("min", 1),
    ("max", 1),
    ("values", 1),
];

const IN_VIEWS: &[Quantity] = &[
    ("at", 1),
    ("slice", 1),
    ("horizon", 1),
    ("max_wait", 1),
    ("max_answer", 1),
    ("within", 1),
    ("server_cost", -1),
    ("wait_cost", -1),
    ("waited", 1),
    ("window", 1),
    ("until", 1),
    ("lag", 1),
    ("clock2", -1),
    ("clock3", -1),
    ("clock4", -1),
    ("second", -1),
    ("power", 1),
];

#[derive(Clone, Copy)]
struct Change {
    from: Option<Unit>,
    to: Option<Unit>,
}

/// Between two units, every rate and time is converted. To or from none, the numbers stay and only their name changes.
pub fn convert(sheet: &mut Sheet, to: Option<Unit>) -> Result<()> {
    let change = Change { from: Scenario::read(&sheet.scenario)?.unit, to };
    if sheet.view.contains_key("question") {
        convert_question(sheet, to)?;
    }
    change.scenario(&mut sheet.scenario)?;
    change.keys(&mut sheet.view, IN_VIEWS);
    for pin in &mut sheet.pins {
        // A pin with no unit of its own is drawn in the model's.
        let (mut object, own) = (pin.scenario.clone(), Scenario::read(&pin.scenario)?.unit.or(change.from));
        let shared = change.from.or(own);
        unit::set(&mut object, own);
        Change { from: own, to: shared }.scenario(&mut object)?;
        Change { from: shared, to }.scenario(&mut object)?;
        *pin = Pin::read(object)?;
    }
    Ok(())
}

/// Gives a scenario that has no unit the one in which a rate, a time or a parameter was typed.
pub fn adopt_typed(scenario: &mut Object) {
    fn typed(object: &Object, is_params: bool) -> Option<Unit> {
        object.iter().find_map(|(key, value)| match value {
            Value::String(text) if is_params || (key != "values" && IN_MODELS.iter().any(|known| known.0 == key)) => {
                rate::unit_in(text)
            }
            Value::Object(inner) => typed(inner, key == "params"),
            Value::Array(items) if key == "classes" => items.iter().find_map(|item| typed(item.as_object()?, false)),
            _ => None,
        })
    }
    if unit::of(scenario).is_none() && clock_of(scenario) == Clock::Continuous {
        unit::set(scenario, typed(scenario, false));
    }
}

impl Change {
    fn factor(self) -> f64 {
        Unit::rate_factor(self.from, self.to)
    }

    fn scenario(self, object: &mut Object) -> Result<()> {
        if self.from.is_some() && self.from != self.to {
            match Scenario::read(object)?.model {
                Model::Queue(queue) => self.with_rates(object, &[("lambda", queue.lambda), ("mu", queue.mu)]),
                Model::Renewal(renewal) => self.with_rates(object, &[("lambda", renewal.lambda)]),
                Model::BirthDeath(model) => convert_birth_death(self, object, model.last)?,
                Model::Schedule(day) => schedule::convert(self, object, &day)?,
                Model::Chain(chain) if chain.clock == Clock::Discrete => {}
                Model::Chain(chain) => convert_chain(self, object, &chain)?,
            }
        }
        match self.to {
            Some(unit) => object.insert("unit".into(), unit.symbol().into()),
            None => object.shift_remove("unit"),
        };
        Ok(())
    }

    /// A rate that only a shape's mean gave is written out first, since not every form of shape can be converted.
    fn with_rates(self, object: &mut Object, rates: &[(&str, f64)]) {
        rates.iter().for_each(|&(key, rate)| _ = object.entry(key).or_insert(rate.into()));
        self.nested(object);
    }

    fn nested(self, object: &mut Object) {
        self.keys(object, IN_MODELS);
        for value in object.values_mut() {
            match value {
                Value::Object(shape) => self.nested(shape),
                Value::Array(items) => {
                    items.iter_mut().filter_map(Value::as_object_mut).for_each(|one| self.nested(one))
                }
                _ => {}
            }
        }
    }

    fn keys(self, object: &mut Object, quantities: &[Quantity]) {
        for &(key, power) in quantities {
            object.get_mut(key).into_iter().for_each(|value| self.quantity(value, power));
        }
    }

    /// A value typed with a unit of its own keeps its meaning as it stands, for as long as the model has one too.
    fn quantity(self, value: &mut Value, power: i32) {
        if let Value::Array(items) = value {
            return items.iter_mut().for_each(|item| self.quantity(item, power));
        }
        let read = if power < 0 { rate::rate } else { rate::time };
        let converted = match (fields::real(value), value.as_str()) {
            (Ok(_), _) if self.factor() == 1.0 => None,
            (Ok(plain), _) => Some(plain * self.factor().powi(-power)),
            (_, Some(text)) if self.to.is_none() => read(text, self.from).ok(),
            _ => None,
        };
        if let Some(number) = converted {
            *value = tidy(number).into();
        }
    }

    /// The same for a chain's reward or discount, which has been read as `per_unit`.
    fn amount(self, value: &mut Value, per_unit: f64) {
        let is_changed = if rewards::unit_in(value).is_some() { self.to.is_none() } else { self.factor() != 1.0 };
        if is_changed {
            *value = tidy(per_unit * self.factor()).into();
        }
    }

    /// Converts the formulas, or the matrix of them, under `keys`. `last` is K, which a birth–death formula may use.
    fn rates(self, object: &mut Object, keys: &[&str], last: Option<usize>) {
        fn leaves(value: &mut Value) -> Vec<&mut Value> {
            match value {
                Value::Array(items) => items.iter_mut().flat_map(leaves).collect(),
                other => vec![other],
            }
        }
        let (variable, mut params) = ((keys != ["matrix"]).then_some("n"), params::of(object, self.from));
        let fixed: Vec<_> = last.map(|last| ("K".to_owned(), last as f64)).into_iter().collect();
        let known = [params.clone(), fixed.clone()].concat();
        let is_formula = |value: &Value| {
            let text = value.as_str().filter(|_| fields::real(value).is_err());
            text.is_some_and(|text| {
                Formula::parse(text, Scope { values: &known, variable }).is_ok_and(|f| f.is_bound())
            })
        };
        let rates = object.iter_mut().filter(|(key, _)| keys.contains(&key.as_str())).flat_map(|pair| leaves(pair.1));
        let (mut written, plain): (Vec<_>, Vec<_>) = rates.partition(|value| is_formula(value));
        plain.into_iter().for_each(|value| self.quantity(value, -1));
        if self.factor() != 1.0 {
            formulas::multiply(&mut written, &mut params, Scope { values: &fixed, variable }, self.factor());
        }
        params.into_iter().for_each(|(name, value)| params::set(object, &name, value.into()));
    }
}

deferred!(
    fn convert_birth_death(change: Change, object: &mut Object, last: Option<usize>) -> Result<()> {
        change.rates(object, &["birth", "death"], last);
        Ok(())
    }
);

deferred!(
    fn convert_chain(change: Change, object: &mut Object, chain: &Chain) -> Result<()> {
        let too_large = || Error::new("unit", "This chain is too large to convert. Keep its unit.");
        Draft::of(object).ok_or_else(too_large)?.write(object);
        change.rates(object, &["matrix"], None);
        let list = object.get_mut("reward").and_then(Value::as_array_mut).into_iter().flatten();
        list.zip(chain.rewards.per_state.iter().flatten()).for_each(|(item, &reward)| change.amount(item, reward));
        object.get_mut("discount").into_iter().for_each(|item| change.amount(item, chain.rewards.discount));
        Ok(())
    }
);

deferred!(
    fn convert_question(sheet: &mut Sheet, to: Option<Unit>) -> Result<()> {
        let scenario = Scenario::read(&sheet.scenario)?;
        // The window is a key of its own, so any length will do here.
        let scope = question::Scope { model: &scenario.model, unit: scenario.unit, window: Some(f64::MAX) };
        if let Some(Value::String(text)) = sheet.view.get_mut("question")
            && let Some(converted) = question::converted(text, scope, to)
        {
            *text = converted;
        }
        Ok(())
    }
);

/// Drops the rounding that a conversion leaves, so that 400 an hour is 400 again after a turn in minutes.
fn tidy(number: f64) -> f64 {
    let short = crate::input::digits::rounded(number, 12);
    if (short - number).abs() <= 8.0 * f64::EPSILON * number.abs() { short } else { number }
}
