//! Reads a shape: an object with a `kind` and its parameters, or a bare kind.

mod body;
mod cells;
mod column;
mod kinds;
mod list;
mod remarks;
mod roles;
mod spread;

pub use column::{Column, read_column};
use kinds::{implied_kind, named_kind};
pub use kinds::{kind, kind_of};
pub(crate) use list::cells as list_cells;
use models::distribution::{Phases, Shape};
use models::limits::{MAX_ERLANG, MAX_PHASES};
use numerics::deferred;
use numerics::dense::Matrix;
use numerics::error::Result;
use remarks::brief;
pub use remarks::notes;
use serde_json::Value;
use spread::{SPREADS, Times};

use super::fields;
use super::fields::{Fields, Object};
use crate::input::Parsed;

/// The fastest phase's rate over the slowest's.
const MAX_STIFFNESS: f64 = 1e12;
/// The most changes of phase, on average, in one draw.
const MAX_STEPS: f64 = 1e3;

/// The kinds of which a spread alone picks no one member.
const UNDETERMINED: [&str; 4] = ["hyperexponential", "coxian", "phase-type", "empirical"];

/// A shape as it was written.
struct Written {
    shape: Shape,
    /// The mean that it states, in the scenario's unit, or why that is not known.
    mean: Option<Parsed<f64>>,
    /// Whether that mean comes from plain measurements, which are mostly given for their shape alone.
    is_incidental: bool,
    notes: Vec<String>,
}

/// The shape under `key`; exponential if there is none.
pub fn read(fields: &Fields, key: &str) -> Result<Shape> {
    Ok(written(fields, key)?.shape)
}

/// The rate under `rate_key` and the shape under `key`. A shape that states its mean needs no rate.
pub(crate) fn with_rate(fields: &Fields, rate_key: &str, key: &str) -> Result<(f64, Shape)> {
    let given = fields.optional(rate_key, |value| fields::positive_rate(value, fields.unit))?;
    let Written { shape, mean, .. } = written(fields, key)?;
    let rate = match (given, mean) {
        (None, Some(mean)) => mean
            .and_then(|mean| fields::positive_rate(&(1.0 / mean).min(f64::MAX).into(), None))
            .map_err(|why| fields.error(key, why))?,
        _ => fields.rate(rate_key)?,
    };
    Ok((rate, shape))
}

fn written(fields: &Fields, key: &str) -> Result<Written> {
    fields.get(key).map_or(Ok(EXPONENTIAL), |value| read_written(fields, key, value))
}

const EXPONENTIAL: Written = Written { shape: Shape::Exponential, mean: None, is_incidental: false, notes: Vec::new() };

deferred!(
    fn read_written(fields: &Fields<'_>, key: &str, value: &Value) -> Result<Written> {
        let mut written = EXPONENTIAL;
        let bare = value.is_string().then(|| Value::Object(Object::from_iter([("kind".to_owned(), value.clone())])));
        let fields = fields.nested(key, bare.as_ref().unwrap_or(value))?;
        let named = fields.optional("kind", |name| named_kind(fields::text(name)?, value))?.flatten();
        let (kind, own) = named.unwrap_or_else(|| implied_kind(value));
        let spreads = if UNDETERMINED.contains(&kind) { &[][..] } else { &SPREADS };
        fields.allow(&[&["kind"], own, spreads, &["mean"]].concat())?;
        if named.is_none() && kind == "gamma" {
            written.notes.push("No kind of shape is named, so a gamma with this variability is used.".into());
        }

        let times = Times::of(&fields)?;
        let given: Vec<&str> =
            own.iter().chain(spreads).copied().filter(|&key| key != "max" && fields.get(key).is_some()).collect();
        if let ([first, second, ..], false) = (&given[..], spreads.is_empty()) {
            return Err(fields.error(second, format!("{first} and {second} each set the variability. Keep one.")));
        }
        let within = |key, least: f64, most: f64| {
            fields.required(key, |value| match fields::real(value)? {
                number if (least..=most).contains(&number) => Ok(number),
                _ => Err(format!("Type a number from {least} to {most}.")),
            })
        };
        let (mut mean, mut lacks_unit) = (times.mean()?, times.lack_the_unit());
        written.shape = match (kind, given.iter().find(|key| spreads.contains(key)), times.range()?) {
            (_, _, Some((middle, half_width))) => {
                if mean.replace(middle).is_some_and(|mean| (mean / middle - 1.0).abs() > spread::ROUNDING)
                    || given != ["min"]
                {
                    return Err(
                        fields.error("mean", format!("min and max have a mean of {}. Remove this.", brief(middle)))
                    );
                }
                Shape::uniform(half_width)
            }
            (_, Some(key), _) => spread::with_scv(kind, times.scv(key)?).map_err(|why| fields.error(key, why))?,
            ("deterministic", ..) => Shape::Deterministic,
            ("erlang", ..) => {
                Shape::erlang(fields.required("k", |value| fields::whole(value, 1, MAX_ERLANG))? as usize)
            }
            ("hyperexponential", ..) => hyperexponential(&fields)?,
            ("coxian", ..) => coxian(&fields)?,
            ("phase-type", ..) => phase_type(&fields)?,
            ("gamma" | "lognormal", ..) => return Err(fields.error("scv", "Give a value for scv, or for mean and sd.")),
            ("weibull", ..) => Shape::weibull(within("shape", 0.1, 1000.0)?),
            ("pareto", ..) if fields.required("shape", fields::real)? <= 1.0 => {
                return Err(fields.error("shape", "A Pareto time has a mean only if its shape is above 1. Raise it."));
            }
            ("pareto", ..) => Shape::Pareto { alpha: within("shape", 1.0, 10_000.0)? },
            ("uniform", ..) => Shape::uniform(within("half_width", 0.0, 1.0)?),
            ("empirical", ..) => {
                let mut column = measured(&fields)?;
                if mean.is_none() {
                    (mean, lacks_unit) = (Some(column.mean), column.unit.is_some() && fields.unit.is_none());
                    written.is_incidental = column.chances.is_none() && column.unit.is_none();
                    written.mean = column
                        .is_unsettled
                        .then(|| Err("values: These could be m:ss or h:mm. Head them with one.".into()));
                }
                written.notes.append(&mut column.notes);
                if column.chances.is_some() {
                    Shape::weighted(column.pairs().collect())
                } else {
                    Shape::empirical(&column.values)
                }
            }
            _ => Shape::Exponential,
        };
        let unknown = || Err("These times have a unit, but the model has none. Choose a time unit first.".to_owned());
        written.mean = written.mean.or(mean.map(|mean| if lacks_unit { unknown() } else { Ok(mean) }));
        Ok(written)
    }
);

fn measured(fields: &Fields) -> Result<Column> {
    let column = fields.required("values", |value| Column::read(value, fields.unit))?;
    let Some(chances) = fields.optional("p", |value| list::numbers(value, column::MAX_VALUES))? else {
        return Ok(column);
    };
    if column.chances.is_some() {
        return Err(fields.error("p", "The values come with their own chances. Remove one set."));
    }
    column.weighted(chances, true).map_err(|why| fields.error("p", why))
}

fn hyperexponential(fields: &Fields) -> Result<Shape> {
    let (chances, rates) = (fields.required("p", distribution)?, fields.required("rates", rates)?);
    if chances.len() != rates.len() {
        let counts = format!("There are {} chances and {} rates.", chances.len(), rates.len());
        return Err(fields.error("p", format!("{counts} Give one chance for each rate.")));
    }
    Ok(Shape::hyperexponential(&chances, &rates))
}

fn coxian(fields: &Fields) -> Result<Shape> {
    let rates = fields.required("rates", rates)?;
    let mut go_on = fields.optional("go_on", chances)?.unwrap_or_default();
    // Some books list the last phase's chance too, which can only be zero.
    if go_on.len() == rates.len() && go_on.last() == Some(&0.0) {
        go_on.pop();
    }
    if go_on.len() + 1 != rates.len() {
        let needed = rates.len() - 1;
        return Err(fields.error("go_on", format!("Give one chance for each phase after the first: {needed} in all.")));
    }
    Ok(Shape::coxian(&rates, &go_on))
}

fn phase_type(fields: &Fields) -> Result<Shape> {
    let start = fields.required("alpha", distribution)?;
    fields.required("T", |value| {
        let (rows, size) = (list::rows(value, MAX_PHASES)?, start.len());
        if rows.len() != size || rows.iter().any(|row| row.len() != size) {
            return Err(format!("alpha has {size} phases, so give {size} rows of {size} numbers."));
        }
        let exit = rows.iter().enumerate().map(|(phase, row)| exit_rate(phase, row)).collect::<Parsed<Vec<_>>>()?;
        check_rates(&(0..size).map(|i| -rows[i][i]).collect::<Vec<_>>())?;
        let phases = Phases::new(&start, &Matrix::new(size, size, rows.concat()), &exit);
        match phases.mean_steps() {
            steps if steps <= MAX_STEPS => Ok(Shape::from_phases(phases)),
            steps if steps.is_finite() => Err("The limit is 1,000 changes of phase on average. Finish sooner.".into()),
            _ => Err("Some phases never lead to the end. Make a row among them add up to less than zero.".into()),
        }
    })
}

/// What a row of T lacks of adding up to zero.
fn exit_rate(phase: usize, row: &[f64]) -> Parsed<f64> {
    let (number, leaving, exit) = (phase + 1, -row[phase], -row.iter().sum::<f64>());
    if leaving <= 0.0 || row.iter().enumerate().any(|(to, &rate)| to != phase && rate < 0.0) {
        return Err(format!("In row {number}, make the diagonal entry negative and the others zero or more."));
    }
    if exit < -1e-3 * leaving {
        return Err(format!("Row {number} adds up to {}. Make each row add up to zero or less.", -exit));
    }
    Ok(if exit < 1e-14 * leaving { 0.0 } else { exit })
}

fn chances(value: &Value) -> Parsed<Vec<f64>> {
    let chances = list::numbers(value, MAX_PHASES)?;
    match chances.iter().find(|chance| !(0.0..=1.0).contains(*chance)) {
        Some(chance) => Err(format!("{chance} is not a chance. Give numbers from 0 to 1.")),
        None => Ok(chances),
    }
}

fn distribution(value: &Value) -> Parsed<Vec<f64>> {
    let chances = chances(value)?;
    match chances.iter().fold(0.0, |sum, chance| sum + chance) {
        total if (total - 1.0).abs() > 2e-3 => Err(format!("The chances add up to {total:.4}. Make them add up to 1.")),
        _ => Ok(chances),
    }
}

fn rates(value: &Value) -> Parsed<Vec<f64>> {
    let rates = list::numbers(value, MAX_PHASES)?;
    check_rates(&rates).map(|()| rates)
}

fn check_rates(rates: &[f64]) -> Parsed<()> {
    let (slowest, fastest) = rates.iter().fold((f64::MAX, 0.0), |(low, high), &rate| (rate.min(low), rate.max(high)));
    if rates.is_empty() || slowest < models::limits::MIN_RATE || fastest > models::limits::MAX_RATE {
        return Err("Give each phase a rate above zero, between 1e-30 and 1e30.".into());
    }
    if fastest > MAX_STIFFNESS * slowest {
        return Err("The limit is a factor of 1e12 between the phases' rates. Bring them closer.".into());
    }
    Ok(())
}

#[cfg(test)]
mod tests;
