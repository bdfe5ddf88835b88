//! Multiplies rates that are written as formulas.
//!
//! A formula does not say which of its parameters are rates. So each way of taking them for rates, times or pure
//! numbers is tried, and the one that multiplies the most formulas is kept. The others get the factor written in.

use models::expression::Expression;
use serde_json::Value;

use super::tidy;
use crate::input::formula::{Formula, Scope};
use crate::scenario::link;
use crate::scenario::params::Params;

/// The most formulas that the search reads.
const MAX_READINGS: usize = 20_000;

/// Names that are taken for the rate where either of two would do, as in `p λ`.
const RATE_NAMES: [&str; 4] = ["lambda", "mu", "theta", "rate"];

/// Changes `params` and `formulas` so that each formula's value is `factor` times what it was. A value that is not a
/// formula in `params` and the `fixed` names is left as it is.
pub(super) fn multiply(formulas: &mut [&mut Value], params: &mut Params, fixed: Scope, factor: f64) {
    let read = |text: &str, values: &Params| {
        Formula::parse(text, Scope { values: &[values, fixed.values].concat(), ..fixed }).ok()?.bound().ok()
    };
    let mut olds: Vec<(String, Expression)> = Vec::new();
    for text in formulas.iter().filter_map(|formula| formula.as_str()) {
        if olds.iter().all(|old| old.0 != text) {
            olds.extend(read(text, params).map(|old| (text.to_owned(), old)));
        }
    }
    // For each formula, whether these values multiply it; `None` if they change one in any other way.
    let multiplied = |values: &Params| -> Option<Vec<bool>> {
        let validate = |(text, old): &(String, Expression)| {
            let new = read(text, values)?;
            [true, false].into_iter().find(|&done| new.is_multiple_of(old, if done { factor } else { 1.0 }))
        };
        olds.iter().map(validate).collect()
    };
    let merit = |powers: &[i32], done: &[bool]| {
        let named = |(power, (name, _)): (&i32, &(String, f64))| match power {
            0 => 0,
            1 if RATE_NAMES.iter().any(|stem| name.starts_with(stem)) => 1,
            1 => -1,
            _ => -2,
        };
        (done.iter().filter(|&&done| done).count(), powers.iter().zip(params.iter()).map(named).sum::<i32>())
    };
    let tried = choices(params.len(), MAX_READINGS / olds.len().max(1)).filter_map(|powers| {
        let scaled = |((name, value), &power): (&(String, f64), &i32)| (name.clone(), tidy(value * factor.powi(power)));
        let values: Params = params.iter().zip(&powers).map(scaled).collect();
        let done = multiplied(&values)?;
        Some((merit(&powers, &done), values, done))
    });
    let (_, values, done) =
        tried.max_by_key(|choice| choice.0).unwrap_or_else(|| ((0, 0), params.clone(), vec![false; olds.len()]));
    *params = values;
    for formula in formulas {
        if let Some(((text, _), false)) = olds.iter().zip(done.iter().copied()).find(|pair| **formula == *pair.0.0) {
            **formula = link::value_of(&with_factor(text, factor));
        }
    }
}

/// Each parameter's power of the factor: 0 for a pure number, 1 for a rate, −1 for a time. If there would be more
/// than `most` choices, all are pure numbers or all are rates.
fn choices(count: usize, most: usize) -> Box<dyn Iterator<Item = Vec<i32>>> {
    match 3_usize.checked_pow(count as u32).filter(|&all| all <= most) {
        Some(all) => {
            Box::new((0..all).map(move |choice| {
                (0..count as u32).map(|place| (choice / 3_usize.pow(place) % 3) as i32 - 1).collect()
            }))
        }
        None => Box::new([0, 1].into_iter().map(move |power| vec![power; count])),
    }
}

/// `n` as `60*n` or `n/60`. A factor that is already there is merged, so that changing the unit back undoes this.
fn with_factor(formula: &str, factor: f64) -> String {
    let formula = formula.trim();
    let whole = |digits: &str| digits.parse::<u32>().ok().filter(|&number| number > 0).map(f64::from);
    let in_front = formula.split_once('*').and_then(|(times, rest)| Some((operand(rest)?, factor * whole(times)?)));
    let behind = || formula.rsplit_once('/').and_then(|(rest, over)| Some((operand(rest)?, factor / whole(over)?)));
    let (core, factor) = in_front.or_else(behind).unwrap_or((formula, factor));
    let held = if is_name(core) { core.to_owned() } else { format!("({core})") };
    match (tidy(factor), tidy(1.0 / factor)) {
        (1.0, _) => core.to_owned(),
        (_, over) if over.fract() == 0.0 => format!("{held}/{over}"),
        (times, _) => format!("{times}*{held}"),
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_alphabetic)
}

/// A name, or the inside of one pair of brackets.
fn operand(text: &str) -> Option<&str> {
    let mut depth = 0;
    let stays_open = |inner: &&str| {
        inner.chars().all(|mark| {
            depth += i32::from(mark == '(') - i32::from(mark == ')');
            depth >= 0
        })
    };
    if is_name(text) { Some(text) } else { text.strip_prefix('(')?.strip_suffix(')').filter(stays_open) }
}
