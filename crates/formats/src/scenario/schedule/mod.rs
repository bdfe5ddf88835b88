//! Reads a schedule.

mod demand;
pub mod edit;
mod series;
#[cfg(test)]
mod tests;

pub use demand::{TIME, formula_unit, is_formula, set_formula};
use models::limits::{MAX_COUNT, MAX_RATE, MIN_RATE};
use models::message::{grouped, quoted};
use models::schedule::{MAX_PERIODS, Period, Schedule, ShiftEnd};
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use super::fields::Fields;
use super::{fields, shape};
use crate::input::Parsed;
use crate::input::stamp::{self, Stamp};

/// The keys that multiply every period's λ, μ and s.
pub const SCALES: [&str; 3] = ["lambda_scale", "mu_scale", "s_scale"];

const KEYS: [&str; 16] = [
    "period",
    "lambda",
    "mu",
    "s",
    "K",
    "theta",
    "service",
    "shift_end",
    "repeat",
    "opens",
    "periods",
    "params",
    "formula_unit",
    SCALES[0],
    SCALES[1],
    SCALES[2],
];

pub fn read(fields: &Fields) -> Result<Schedule> {
    fields.allow(&KEYS)?;
    let period = fields.required("period", |value| match fields::time(value, fields.unit)? {
        time if (MIN_RATE..=MAX_RATE).contains(&time) => Ok(time),
        _ => Err("Give each period a length above zero, between 1e-30 and 1e30.".into()),
    })?;
    let periods = scaled(fields, unscaled(fields, period)?)?;
    Schedule {
        capacity: fields.optional("K", |value| fields::count_or_infinite(value, 1))?.flatten(),
        theta: fields.optional("theta", |value| fields::rate_or_zero(value, fields.unit))?.unwrap_or(0.0),
        service: shape::read(fields, "service")?,
        shift_end: fields.optional("shift_end", shift_end)?.unwrap_or_default(),
        repeats: fields.optional("repeat", yes_or_no)?.unwrap_or(false),
        opens: fields.optional("opens", |value| time_of_day(value, fields.unit))?.unwrap_or(0.0),
        ..Schedule::markovian(period, periods)
    }
    .validated()
}

/// The periods as they are written, before the [`SCALES`].
pub(crate) fn unscaled(fields: &Fields, period: f64) -> Result<Vec<Period>> {
    let count = fields.optional("periods", |value| fields::whole(value, 1, MAX_PERIODS as u64))?;
    let lambdas = demand::read(fields, period, count.map(|count| count as usize))?;
    let count = lambdas.len();
    let rates = |value| series::read(value, count, &|one| fields::positive_rate(one, fields.unit));
    let mus = match fields.optional("mu", rates)? {
        Some(mus) => mus,
        None => vec![shape::with_rate(fields, "mu", "service")?.0; count],
    };
    let staff = |value| series::read(value, count, &|one| Ok(fields::whole(one, 0, MAX_COUNT as u64)? as f64));
    let servers = fields.optional("s", staff)?.unwrap_or_else(|| vec![1.0; count]);
    Ok((0..count).map(|at| Period { lambda: lambdas[at], mu: mus[at], servers: servers[at] as usize }).collect())
}

fn scaled(fields: &Fields, mut periods: Vec<Period>) -> Result<Vec<Period>> {
    let factor = |key| {
        let read = |value| match fields::real(value)? {
            factor if factor > 0.0 => Ok(factor),
            _ => Err("Type a factor above zero, such as 1.2 or 120%.".into()),
        };
        fields.optional(key, read).map(|factor| factor.unwrap_or(1.0))
    };
    let rate =
        |key, rate: f64| fields::rate_or_zero(&rate.min(f64::MAX).into(), None).map_err(|why| fields.error(key, why));
    let [demand, speed, staff] = [factor(SCALES[0])?, factor(SCALES[1])?, factor(SCALES[2])?];
    for period in &mut periods {
        let servers = (period.servers as f64 * staff).round();
        if servers > MAX_COUNT as f64 {
            let limit = grouped(MAX_COUNT as u64);
            return Err(fields.error(SCALES[2], format!("The limit is {limit} servers. Type a smaller factor.")));
        }
        *period = Period {
            lambda: rate(SCALES[0], period.lambda * demand)?,
            mu: rate(SCALES[1], (period.mu * speed).max(f64::MIN_POSITIVE))?,
            servers: servers as usize,
        };
    }
    Ok(periods)
}

fn shift_end(value: &Value) -> Parsed<ShiftEnd> {
    let word = fields::text(value)?;
    let rule = ShiftEnd::ALL.into_iter().find(|rule| rule.key().eq_ignore_ascii_case(word.trim()));
    rule.ok_or_else(|| format!("{} is not a rule for the end of a shift. Use finish or requeue.", quoted(word)))
}

fn yes_or_no(value: &Value) -> Parsed<bool> {
    match super::link::text_of(value).trim().to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err("Write true or false.".into()),
    }
}

/// A reading of the clock, such as `08:30`, `0830` or `8 am`; or the time since midnight.
fn time_of_day(value: &Value, unit: Option<Unit>) -> Parsed<f64> {
    const CURE: &str = "Write a time of day, such as 08:30.";
    let on_the_clock = |text: &str| match stamp::read(text)? {
        Stamp { day: None, clock, end: None } => clock,
        _ => None,
    };
    let text = value.as_str().map_or("", str::trim);
    let with_colon = text.split_at_checked(2).filter(|_| text.len() == 4 && text.starts_with('0'));
    match (on_the_clock(text).or_else(|| on_the_clock(&with_colon.map(|(h, mm)| format!("{h}:{mm}"))?)), unit) {
        (Some(_), None) => Err("A time of day needs a time unit. Choose one first.".into()),
        (Some(seconds), Some(unit)) => Ok(seconds as f64 / unit.seconds()),
        (None, _) => match fields::time(value, unit).map_err(|_| CURE)? {
            100.0.. if unit == Some(Unit::Hour) => Err(format!("A plain number counts hours since midnight. {CURE}")),
            time => Ok(time),
        },
    }
}
