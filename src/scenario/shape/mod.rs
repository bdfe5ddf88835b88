//! Reads a shape: an object with a `kind` and its parameters, or a bare kind.

mod list;

use serde_json::Value;

use super::fields::{self, Fields, Object};
use crate::dist::{Phases, Shape};
use crate::error::Result;
use crate::input::{Reading, quoted};
use crate::numerics::dense::Matrix;

pub(crate) const MAX_PHASES: usize = 100;
pub(crate) const MAX_ERLANG: u64 = 1_000_000;
const MAX_VALUES: usize = 100_000;
/// The fastest phase's rate over the slowest's.
const MAX_STIFFNESS: f64 = 1e12;
/// The most changes of phase, on average, in one draw.
const MAX_STEPS: f64 = 1e3;

/// Each kind with the keys that it takes.
const KINDS: [(&str, &[&str]); 12] = [
    ("exponential", &["kind"]),
    ("deterministic", &["kind"]),
    ("erlang", &["kind", "k"]),
    ("hyperexponential", &["kind", "p", "rates"]),
    ("coxian", &["kind", "rates", "go_on"]),
    ("phase-type", &["kind", "alpha", "T"]),
    ("gamma", &["kind", "scv"]),
    ("lognormal", &["kind", "scv"]),
    ("weibull", &["kind", "shape"]),
    ("pareto", &["kind", "shape"]),
    ("uniform", &["kind", "half_width"]),
    ("empirical", &["kind", "values"]),
];

/// The shape under `key`; exponential if there is none.
pub(crate) fn read(fields: &Fields, key: &str) -> Result<Shape> {
    let Some(value) = fields.get(key) else { return Ok(Shape::Exponential) };
    let bare = value.is_string().then(|| Value::Object(Object::from_iter([("kind".to_owned(), value.clone())])));
    let fields = fields.nested(key, bare.as_ref().unwrap_or(value))?;
    let (kind, keys) = fields.optional("kind", |value| kind(fields::text(value)?))?.unwrap_or(KINDS[0]);
    fields.allow(keys)?;
    let within = |key, least: f64, most: f64| {
        fields.required(key, |value| match fields::real(value)? {
            number if (least..=most).contains(&number) => Ok(number),
            _ => Err(format!("Type a number from {least} to {most}.")),
        })
    };
    Ok(match kind {
        "deterministic" => Shape::Deterministic,
        "erlang" => Shape::erlang(fields.required("k", |value| fields::whole(value, 1, MAX_ERLANG))? as usize),
        "hyperexponential" => hyperexponential(&fields)?,
        "coxian" => coxian(&fields)?,
        "phase-type" => phase_type(&fields)?,
        "gamma" | "lognormal" if fields.required("scv", fields::real)? == 0.0 => Shape::Deterministic,
        "gamma" => Shape::gamma(within("scv", 1e-6, 1e6)?),
        "lognormal" => Shape::lognormal(within("scv", 1e-6, 1e6)?),
        "weibull" => Shape::weibull(within("shape", 0.1, 1000.0)?),
        "pareto" if fields.required("shape", fields::real)? <= 1.0 => {
            return Err(fields.error("shape", "A Pareto time has a mean only if its shape is above 1. Raise it."));
        }
        "pareto" => Shape::Pareto { alpha: within("shape", 1.0, 10_000.0)? },
        "uniform" => Shape::uniform(within("half_width", 0.0, 1.0)?),
        "empirical" => Shape::empirical(&fields.required("values", times)?),
        _ => Shape::Exponential,
    })
}

/// The kind that `name` stands for, however it is capitalised or hyphenated, and its keys.
pub(crate) fn kind(name: &str) -> Reading<(&'static str, &'static [&'static str])> {
    let letters = |text: &str| text.to_ascii_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let wanted = match letters(name).as_str() {
        "m" | "exp" => "exponential".to_owned(),
        "d" | "constant" => "deterministic".to_owned(),
        other => other.to_owned(),
    };
    let known = || KINDS.map(|kind| kind.0).join(", ");
    let found = KINDS.into_iter().find(|kind| letters(kind.0) == wanted);
    found.ok_or_else(|| format!("{} is not a shape. Use one of: {}.", quoted(name), known()))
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
        let exit = rows.iter().enumerate().map(|(phase, row)| exit_rate(phase, row)).collect::<Reading<Vec<_>>>()?;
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
fn exit_rate(phase: usize, row: &[f64]) -> Reading<f64> {
    let (number, leaving, exit) = (phase + 1, -row[phase], -row.iter().sum::<f64>());
    if leaving <= 0.0 || row.iter().enumerate().any(|(to, &rate)| to != phase && rate < 0.0) {
        return Err(format!("In row {number}, make the diagonal entry negative and the others zero or more."));
    }
    if exit < -1e-3 * leaving {
        return Err(format!("Row {number} adds up to {}. Make each row add up to zero or less.", -exit));
    }
    Ok(if exit < 1e-14 * leaving { 0.0 } else { exit })
}

fn chances(value: &Value) -> Reading<Vec<f64>> {
    let chances = list::numbers(value, MAX_PHASES)?;
    match chances.iter().find(|chance| !(0.0..=1.0).contains(*chance)) {
        Some(chance) => Err(format!("{chance} is not a chance. Give numbers from 0 to 1.")),
        None => Ok(chances),
    }
}

fn distribution(value: &Value) -> Reading<Vec<f64>> {
    let chances = chances(value)?;
    match chances.iter().fold(0.0, |sum, chance| sum + chance) {
        total if (total - 1.0).abs() > 2e-3 => Err(format!("The chances add up to {total:.4}. Make them add up to 1.")),
        _ => Ok(chances),
    }
}

fn rates(value: &Value) -> Reading<Vec<f64>> {
    let rates = list::numbers(value, MAX_PHASES)?;
    check_rates(&rates).map(|()| rates)
}

fn check_rates(rates: &[f64]) -> Reading<()> {
    let (slowest, fastest) = rates.iter().fold((f64::MAX, 0.0), |(low, high), &rate| (rate.min(low), rate.max(high)));
    if rates.is_empty() || slowest < fields::MIN_RATE || fastest > fields::MAX_RATE {
        return Err("Give each phase a rate above zero, between 1e-30 and 1e30.".into());
    }
    if fastest > MAX_STIFFNESS * slowest {
        return Err("The limit is a factor of 1e12 between the phases' rates. Bring them closer.".into());
    }
    Ok(())
}

/// Empirical values.
pub(crate) fn times(value: &Value) -> Reading<Vec<f64>> {
    let times = list::numbers(value, MAX_VALUES)?;
    if let Some(at) = times.iter().position(|time| !(0.0..=1e100).contains(time)) {
        return Err(format!("Value {} is {:e}. Give times from 0 to 1e100.", at + 1, times[at]));
    }
    if times.iter().all(|&time| time < 1e-100) {
        return Err("Give at least one value above zero.".into());
    }
    Ok(times)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn shape(value: Value) -> Result<Shape> {
        read(&Fields::new(&Object::from_iter([("service".to_owned(), value)]), None), "service")
    }

    #[test]
    fn typed_forms_equal_the_clean_one() {
        assert_eq!(shape(json!(" Deterministic")), Ok(Shape::Deterministic));
        assert_eq!(shape(json!({"kind": "Log-normal", "scv": "2,5"})), Ok(Shape::lognormal(2.5)));
        assert_eq!(shape(json!({"kind": "empirical", "values": "t\n1\n3\n"})), Ok(Shape::empirical(&[1.0, 3.0])));
        let clean = shape(json!({"kind": "phase-type", "alpha": [0.7, 0.3], "T": [[-3, 1], [0.5, -1]]})).unwrap();
        for typed in ["[-3 1; 0.5 -1]", "-3\t1\r\n0,5\t-1\r\n", "[[-3, 1], [1/2, -1]]"] {
            assert_eq!(shape(json!({"kind": "phase type", "alpha": "70% 30%", "T": typed})), Ok(clean.clone()));
        }
    }

    #[test]
    fn each_fault_names_its_cause() {
        let phase_type = |t: Value| json!({"kind": "phase-type", "alpha": [1, 0], "T": t});
        let faults = [
            (json!("normal"), "not a shape"),
            (json!("erlang"), "Give a value for k"),
            (json!({"kind": "gamma", "k": 2}), "not a known key"),
            (json!({"kind": "gamma", "scv": -1}), "from 0.000001"),
            (json!({"kind": "pareto", "shape": 1}), "has a mean only"),
            (json!({"kind": "uniform", "half_width": 1.5}), "from 0 to 1"),
            (json!({"kind": "hyperexponential", "p": [0.5, 0.5], "rates": [1]}), "one chance for each rate"),
            (json!({"kind": "coxian", "rates": [1, 0], "go_on": [1]}), "above zero"),
            (json!({"kind": "coxian", "rates": [1, 2]}), "1 in all"),
            (json!({"kind": "empirical", "values": []}), "at least one"),
            (json!({"kind": "empirical", "values": [1, -2]}), "Value 2"),
            (phase_type(json!([[-1, 1], [1, -1]])), "never lead"),
            (phase_type(json!([[-1, 2], [0, -1]])), "Row 1 adds up to 1"),
            (phase_type(json!([[-1, 1]])), "2 rows of 2"),
        ];
        for (value, cause) in faults {
            let error = shape(value).unwrap_err();
            assert!(error.field() == "service" && error.message().contains(cause), "{error}");
        }
    }
}
