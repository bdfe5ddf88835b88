//! A birth–death process, whose rates are formulas in the state n.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::fields::{self, Fields, Object};
use super::link;
use super::params::{self, Params};
use crate::error::{Error, Result};
use crate::input::Reading;
use crate::input::formula::{Expression, Flaw, Formula, Scope};
use crate::numerics::ladder::Ladder;

/// How many states the reader checks. The solver checks every other state that it visits.
const CHECKED_STATES: u64 = 1000;
/// Rates that grow past this, or shrink below its reciprocal, mark the end of what can be computed.
const LARGEST_RATE: f64 = 1e100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct BirthDeath {
    pub birth: Expression,
    pub death: Expression,
    /// K, or `None` for infinity.
    pub last: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Birth,
    Death,
}

impl Step {
    /// Its key in a scenario.
    pub fn key(self) -> &'static str {
        match self {
            Self::Birth => "birth",
            Self::Death => "death",
        }
    }
}

/// What a formula gives in one state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rate {
    Positive(f64),
    Zero,
    /// Too large or too small for doubles, as 2ⁿ soon is.
    OutOfRange,
    /// Negative, or without a value.
    Invalid,
}

impl BirthDeath {
    pub fn read(fields: &Fields) -> Result<Self> {
        fields.allow(&["birth", "death", "params", "K"])?;
        let last = fields.optional("K", |value| fields::count_or_infinite(value, 0))?.flatten();
        let params = params::read(fields)?;
        if params.iter().any(|entry| entry.0 == "n") {
            return Err(fields.error("params", "n is the state. Give the parameter another name."));
        }
        let values = with_last_state(params, last);
        let formula = |step: Step| fields.required(step.key(), |value| expression(value, &values));
        let model = Self { birth: formula(Step::Birth)?, death: formula(Step::Death)?, last };
        // A zero birth rate hides the states above it, but many processes start just above an absorbing state 0.
        for n in 0..CHECKED_STATES {
            let (death, birth) = (model.checked(Step::Death, n)?, model.checked(Step::Birth, n)?);
            if death.is_none() || birth.is_none() || (birth == Some(0.0) && (n > 0 || last == Some(0))) {
                break;
            }
        }
        Ok(model)
    }

    fn formula(&self, step: Step) -> &Expression {
        if step == Step::Birth { &self.birth } else { &self.death }
    }

    /// Work units for both rates of one state.
    pub fn cost(&self) -> f64 {
        self.birth.cost() + self.death.cost() + 6.0
    }

    /// The formula's value, but for the steps that do not exist.
    #[inline(always)]
    fn value(&self, step: Step, n: u64) -> f64 {
        let is_edge = if step == Step::Death { n == 0 } else { self.last.is_some_and(|last| n >= last as u64) };
        if is_edge { 0.0 } else { self.formula(step).at(n as f64) }
    }

    /// The rate for a diagram or a chart. A state that is never reached may have none, and then shows zero.
    pub fn shown(&self, step: Step, n: usize) -> f64 {
        Some(self.value(step, n as u64)).filter(|rate| rate.is_finite() && *rate > 0.0).unwrap_or(0.0)
    }

    #[inline(always)]
    pub fn rate(&self, step: Step, n: u64) -> Rate {
        match self.value(step, n) {
            rate if (1.0 / LARGEST_RATE..=LARGEST_RATE).contains(&rate) => Rate::Positive(rate),
            other => self.unusual(step, n, other),
        }
    }

    fn unusual(&self, step: Step, n: u64, value: f64) -> Rate {
        match value {
            0.0 => Rate::Zero,
            ..0.0 => Rate::Invalid,
            _ if value.is_finite() || self.has_overflowed(step, n) => Rate::OutOfRange,
            _ => Rate::Invalid,
        }
    }

    /// Whether some part of the formula was already huge a little before n, so that ∞ is no division by zero.
    fn has_overflowed(&self, step: Step, n: u64) -> bool {
        let earlier = std::iter::successors(n.checked_sub(1), |&n| (n > 0).then_some(n / 2));
        earlier.into_iter().any(|n| self.formula(step).peak(n as f64) > LARGEST_RATE)
    }

    /// The rate, `None` where it is out of range, or the refusal that names n.
    #[inline(always)]
    pub fn checked(&self, step: Step, n: u64) -> Result<Option<f64>> {
        match self.rate(step, n) {
            Rate::Positive(rate) => Ok(Some(rate)),
            Rate::Zero => Ok(Some(0.0)),
            Rate::OutOfRange if n > 2 => Ok(None),
            _ => Err(self.refusal(step, n)),
        }
    }

    /// Says what is wrong with the rate in state n.
    pub fn refusal(&self, step: Step, n: u64) -> Error {
        let (name, state) = (step.key(), fields::grouped(n));
        let message = match (self.rate(step, n), self.value(step, n)) {
            (Rate::OutOfRange, _) => {
                format!("The {name} rate is out of range at n = {state}. Keep it between 1e-100 and 1e100.")
            }
            (_, ..0.0) => {
                format!("The {name} rate is negative at n = {state}. Change a parameter, use max(0, …), or lower K.")
            }
            _ => format!("The {name} rate has no value at n = {state}. Add a condition for that state, or use n + 1."),
        };
        Error::new(name, message)
    }
}

impl Ladder for BirthDeath {
    fn birth(&self, n: usize) -> f64 {
        self.value(Step::Birth, n as u64)
    }

    fn death(&self, n: usize) -> f64 {
        self.value(Step::Death, n as u64)
    }

    fn last(&self) -> Option<usize> {
        self.last
    }
}

/// The names that a formula may use: the parameters, and K where it is finite.
fn with_last_state(mut params: Params, last: Option<usize>) -> Params {
    params.extend(last.map(|last| ("K".to_owned(), last as f64)));
    params
}

fn expression(value: &Value, values: &Params) -> Reading<Expression> {
    let Some(text) = value.as_str() else {
        return value.as_f64().map(Expression::Number).ok_or("Give a formula in n, such as \"a/(n+1)\".".into());
    };
    let formula = Formula::parse(text, Scope { values, has_state: true }).map_err(|flaw| flaw.to_string())?;
    if formula.names().any(|name| name == "K") && values.iter().all(|entry| entry.0 != "K") {
        return Err("The formula uses K, the last state. Give K a finite value first.".into());
    }
    formula.bound().map_err(|flaw| flaw.to_string())
}

/// Puts a typed formula into a scenario. Each new name in it becomes a parameter, and unused ones go.
pub(crate) fn set_formula(
    object: &mut Object,
    step: Step,
    text: &str,
    known: &Params,
) -> std::result::Result<(), Flaw> {
    let scope = Scope { values: known, has_state: true };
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
