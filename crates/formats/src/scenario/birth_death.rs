//! Reads a birth–death process, whose rates are formulas in the state n.

use models::birth_death::{BirthDeath, Step};
use models::expression::Expression;
use numerics::error::Result;
use serde_json::Value;

use super::fields::{Fields, Object};
use super::params::Params;
use super::{fields, link, params};
use crate::input::Parsed;
use crate::input::formula::{Flaw, Formula, Scope};

/// How many states the reader checks. The solver checks every other state that it visits.
const CHECKED_STATES: u64 = 1000;

pub fn read(fields: &Fields) -> Result<BirthDeath> {
    fields.allow(&["birth", "death", "params", "K"])?;
    let last = fields.optional("K", |value| fields::count_or_infinite(value, 0))?.flatten();
    let params = params::read(fields)?;
    if params.iter().any(|entry| entry.0 == "n") {
        return Err(fields.error("params", "n is the state. Give the parameter another name."));
    }
    let values = with_last_state(params, last);
    let formula = |step: Step| fields.required(step.key(), |value| expression(value, &values));
    let model = BirthDeath { birth: formula(Step::Birth)?, death: formula(Step::Death)?, last };
    // A zero birth rate hides the states above it, but many processes start just above an absorbing state 0.
    for n in 0..CHECKED_STATES {
        let (death, birth) = (model.checked(Step::Death, n)?, model.checked(Step::Birth, n)?);
        if death.is_none() || birth.is_none() || (birth == Some(0.0) && (n > 0 || last == Some(0))) {
            break;
        }
    }
    Ok(model)
}

/// The names that a formula may use: the parameters, and K where it is finite.
fn with_last_state(mut params: Params, last: Option<usize>) -> Params {
    params.extend(last.map(|last| ("K".to_owned(), last as f64)));
    params
}

fn expression(value: &Value, values: &Params) -> Parsed<Expression> {
    let Some(text) = value.as_str() else {
        return value.as_f64().map(Expression::Number).ok_or("Give a formula in n, such as \"a/(n+1)\".".into());
    };
    let formula = Formula::parse(text, Scope { values, variable: Some("n") }).map_err(|flaw| flaw.to_string())?;
    if formula.names().any(|name| name == "K") && values.iter().all(|entry| entry.0 != "K") {
        return Err("The formula uses K, the last state. Give K a finite value first.".into());
    }
    formula.bound().map_err(|flaw| flaw.to_string())
}

/// Puts a typed formula into a scenario. Each new name in it becomes a parameter, and unused ones go.
pub fn set_formula(object: &mut Object, step: Step, text: &str, known: &Params) -> std::result::Result<(), Flaw> {
    let scope = Scope { values: known, variable: Some("n") };
    let mut names: Vec<String> = Formula::parse(text, scope)?.names().map(str::to_owned).collect();
    let other = if step == Step::Birth { Step::Death } else { Step::Birth };
    if let Some(Ok(formula)) = object.get(other.key()).map(|value| Formula::parse(&link::text_of(value), scope)) {
        names.extend(formula.names().map(str::to_owned));
    }
    // K already has its own control.
    names.retain(|name| name != "K" || known.iter().any(|entry| entry.0 == "K"));
    object.insert(step.key().into(), link::value_of(text));
    params::keep_only(object, &names, 1.0);
    Ok(())
}
