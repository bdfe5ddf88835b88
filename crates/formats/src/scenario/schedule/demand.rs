//! The arrival rate in each period: a list, one rate, or a formula in the time t.

use models::expression::Expression;
use models::message::quoted;
use models::schedule::MAX_PERIODS;
use models::unit::Unit;
use numerics::analysis::gauss;
use numerics::error::Result;
use serde_json::Value;

use super::series;
use crate::input::formula::{Flaw, Formula, Scope};
use crate::input::{Parsed, rate};
use crate::scenario::fields::{Fields, Object};
use crate::scenario::params::Params;
use crate::scenario::{fields, link, params};

/// A formula's variable: the time since the start of the first period.
pub const TIME: &str = "t";

/// A step in a formula never meets a tolerance, so a period is halved this many times at most.
const MAX_HALVINGS: u32 = 30;
/// The pieces that a whole day is cut into at most, which bounds the time that reading takes.
const MAX_PIECES: usize = 2 * MAX_PERIODS;

/// `count` is the number of periods, if the scenario states it.
pub(super) fn read(fields: &Fields, period: f64, count: Option<usize>) -> Result<Vec<f64>> {
    let one = |value: &Value| fields::rate_or_zero(value, fields.unit);
    let value = fields.required("lambda", Ok)?;
    let uncounted = "Give a list with a rate for each period, or say how many there are in periods.";
    let rates = match (value.as_str().filter(|_| is_formula(value)), count) {
        (Some(text), Some(count)) => return from_formula(fields, text, period, count),
        (None, Some(count)) => series::read(value, count, &one),
        (None, None) if value.is_array() || value.is_string() => series::list(value, &one),
        (_, None) => Err(uncounted.into()),
    };
    match rates.map_err(|why| fields.error("lambda", why))? {
        rates if rates.is_empty() => Err(fields.error("lambda", "Give a rate for each period, such as [6, 10, 3].")),
        rates => Ok(rates),
    }
}

/// Whether the value of `lambda` is a formula, and neither a rate nor a list.
pub fn is_formula(value: &Value) -> bool {
    let any_rate = |value: &Value| rate::rate(&crate::scenario::link::text_of(value), Some(Unit::Second));
    value.as_str().is_some_and(|text| {
        let is_well_formed = || Formula::parse(text, Scope { values: &[], variable: Some(TIME) }).is_ok();
        any_rate(value).is_err()
            && series::list(value, &any_rate).is_err()
            && (!series::is_list(text) || is_well_formed())
    })
}

/// The unit of a formula's t and of its rates.
pub fn formula_unit(scenario: &Object) -> Option<Unit> {
    let own = scenario.get("formula_unit").and_then(Value::as_str).and_then(rate::unit);
    own.or(crate::scenario::unit::of(scenario))
}

fn from_formula(fields: &Fields, text: &str, period: f64, count: usize) -> Result<Vec<f64>> {
    let own_unit = fields.optional("formula_unit", |value| match (fields::text(value)?, fields.unit) {
        (_, None) => Err("The model has no time unit. Choose one, or leave this out.".into()),
        (word, _) => rate::unit(word).ok_or(format!("{} is not a time unit. Use s, min, h or day.", quoted(word))),
    })?;
    let mut in_own_unit = *fields;
    in_own_unit.unit = own_unit.or(fields.unit);
    let values = params::read(&in_own_unit)?;
    if values.iter().any(|entry| entry.0 == TIME) {
        return Err(fields.error("params", "t is the time. Give the parameter another name."));
    }
    let parsed = Formula::parse(text, Scope { values: &values, variable: Some(TIME) }).and_then(Formula::bound);
    let formula = parsed.map_err(|flaw| fields.error("lambda", flaw.to_string()))?;
    let factor = Unit::rate_factor(own_unit, fields.unit);
    let (span, mut pieces_left) = (period * factor, MAX_PIECES);
    let mut mean_in = |index: usize| {
        let (from, to) = (index as f64 * span, (index + 1) as f64 * span);
        let whole = integral(&formula, from, to)?;
        let mean = refined(&formula, [from, to], whole, MAX_HALVINGS, &mut pieces_left)? / span * factor;
        // The far tail of a peak is no arrivals, and not a rate too small to hold.
        fields::rate_or_zero(&if mean < models::limits::MIN_RATE { 0.0 } else { mean.min(f64::MAX) }.into(), None)
    };
    (0..count).map(|index| mean_in(index).map_err(|why| fields.error("lambda", why))).collect()
}

fn integral(formula: &Expression, from: f64, to: f64) -> Parsed<f64> {
    let (mut sum, mut fault) = (0.0, None);
    gauss::for_node_pairs(from, to, |pair, weight| {
        for (t, rate) in pair.map(|t| (t, formula.at(t))) {
            sum += weight * rate;
            if !(0.0..f64::INFINITY).contains(&rate) {
                fault.get_or_insert((crate::input::digits::typed(t, 3), rate));
            }
        }
    });
    match fault {
        None => Ok(sum),
        Some((t, ..0.0)) => Err(format!("The rate is negative at t = {t}. Change it, or write max(0, …) around it.")),
        Some((t, _)) => Err(format!("The formula has no finite value at t = {t}. Mend it there.")),
    }
}

fn refined(formula: &Expression, [from, to]: [f64; 2], whole: f64, halvings: u32, left: &mut usize) -> Parsed<f64> {
    let middle = (from + to) / 2.0;
    let (early, late) = (integral(formula, from, middle)?, integral(formula, middle, to)?);
    if halvings == 0 || *left == 0 || (early + late - whole).abs() <= 1e-12 * whole {
        return Ok(early + late);
    }
    *left -= 1;
    Ok(refined(formula, [from, middle], early, halvings - 1, left)?
        + refined(formula, [middle, to], late, halvings - 1, left)?)
}

/// Makes a typed formula the demand over `count` periods. Each new name in it becomes a parameter, and unused ones go.
pub fn set_formula(object: &mut Object, text: &str, known: &Params, count: usize) -> std::result::Result<(), Flaw> {
    let formula = Formula::parse(text, Scope { values: known, variable: Some(TIME) })?;
    let (names, value): (Vec<String>, _) = (formula.names().map(str::to_owned).collect(), link::value_of(text));
    if !object.get("lambda").is_some_and(is_formula) {
        object.shift_remove(super::SCALES[0]);
    }
    // `2h` would be taken for a time, and a plain number is in the model's unit.
    let value = if names.is_empty() || is_formula(&value) { value } else { format!("1*{text}").into() };
    if !is_formula(&value) {
        object.shift_remove("formula_unit");
    }
    object.insert("lambda".into(), value);
    object.insert("periods".into(), count.into());
    params::keep_only(object, &names, 1.0);
    Ok(())
}
