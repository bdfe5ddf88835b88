//! A shape given by its mean and its spread, or by its least and greatest values.

use models::distribution::Shape;
use models::message::quoted;
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;

use crate::input::{Parsed, number, rate};
use crate::scenario::fields;
use crate::scenario::fields::Fields;

/// The keys that each say how variable a time is.
pub(super) const SPREADS: [&str; 4] = ["scv", "cv", "sd", "variance"];
const TIMES: [&str; 5] = ["mean", "sd", "variance", "min", "max"];
/// Two figures that differ by less than this share are one, rounded.
pub(super) const ROUNDING: f64 = 0.005;

/// Reads a shape's times in one unit: the scenario's or, if that has none, one that they name.
pub(super) struct Times<'a> {
    fields: Fields<'a>,
    unit: Option<Unit>,
}

impl<'a> Times<'a> {
    pub fn of(fields: &Fields<'a>) -> Result<Self> {
        let given = || TIMES.into_iter().filter_map(|key| Some((key, fields.get(key)?)));
        let named = |value: &Value| rate::unit_in(unsquared(value.as_str()?).0);
        let unit = fields.unit.or_else(|| given().find_map(|(_, value)| named(value)));
        let is_bare = |(_, value): &(&str, &Value)| fields::real(value).is_ok_and(|value| value != 0.0);
        match given().find(is_bare).filter(|_| unit != fields.unit) {
            Some((key, _)) => Err(fields.error(key, "The other times have units. Give this one a unit too.")),
            None => Ok(Self { fields: *fields, unit }),
        }
    }

    /// Whether the times cannot be set beside the scenario's rates.
    pub fn lack_the_unit(&self) -> bool {
        self.unit != self.fields.unit
    }

    fn get(&self, key: &str) -> Result<Option<f64>> {
        self.fields.optional(key, |value| fields::time(value, self.unit))
    }

    pub fn mean(&self) -> Result<Option<f64>> {
        match self.get("mean")? {
            Some(0.0) => Err(self.fields.error("mean", "Type a time above zero.")),
            mean => Ok(mean),
        }
    }

    /// The mean and the half-width that `min` and `max` give.
    pub fn range(&self) -> Result<Option<(f64, f64)>> {
        match (self.get("min")?, self.get("max")?) {
            (None, None) => Ok(None),
            (Some(min), Some(max)) if min <= max && max > 0.0 => {
                Ok(Some((min / 2.0 + max / 2.0, (max / 2.0 - min / 2.0) / (min / 2.0 + max / 2.0))))
            }
            (Some(_), Some(_)) => Err(self.fields.error("max", "Make max at least min, and above zero.")),
            (min, _) => Err(self.fields.error(if min.is_some() { "max" } else { "min" }, "Give both min and max.")),
        }
    }

    /// The squared coefficient of variation, from whichever of [`SPREADS`] is `key`.
    pub fn scv(&self, key: &str) -> Result<f64> {
        let mean = || self.mean()?.ok_or_else(|| self.fields.error(key, "Give the mean too, or give cv instead."));
        let size = |value| {
            fields::real(value).and_then(|size| if size < 0.0 { Err("Type zero or more.".into()) } else { Ok(size) })
        };
        Ok(match key {
            "scv" => self.fields.required(key, fields::real)?,
            "cv" => self.fields.required(key, size)?.powi(2),
            "sd" => (self.get(key)?.unwrap_or(0.0) / mean()?).powi(2),
            _ => {
                self.fields.required(key, |value| self.variance(value).unwrap_or_else(|| size(value)))?
                    / mean()?.powi(2)
            }
        })
    }

    /// `None` unless it has a unit, which must be squared: `4 min²`.
    fn variance(&self, value: &Value) -> Option<Parsed<f64>> {
        let (text, is_squared) = unsquared(value.as_str()?);
        rate::unit_in(text)?;
        let amount = text.trim_end_matches(char::is_alphabetic);
        if !is_squared {
            return Some(Err(format!(
                "A variance has a squared unit. Write {}, or give sd.",
                quoted(&format!("{text}²"))
            )));
        }
        let unit = rate::time(&format!("1 {}", &text[amount.len()..]), self.unit);
        Some(unit.and_then(|unit| Ok(number::number(amount)? * unit * unit)))
    }
}

fn unsquared(text: &str) -> (&str, bool) {
    let text = text.trim();
    ["²", "^2", " squared"].iter().find_map(|mark| text.strip_suffix(mark)).map_or((text, false), |text| (text, true))
}

/// The member of a family that has this squared coefficient of variation.
pub(super) fn with_scv(kind: &str, scv: f64) -> Parsed<Shape> {
    let is_near = |other: f64| (scv / other - 1.0).abs() < 4.0 * ROUNDING;
    let unfit = |limit: &str| Err(format!("{limit}, but this has {:.4}. Change it, or use gamma.", scv.sqrt()));
    match kind {
        "exponential" if is_near(1.0) => Ok(Shape::Exponential),
        "exponential" => unfit("An exponential time has sd/mean = 1"),
        _ if scv == 0.0 => Ok(Shape::Deterministic),
        "deterministic" => unfit("A deterministic time has sd/mean = 0"),
        _ if !(1e-6..=1e6).contains(&scv) => Err("Keep (sd/mean)² at 0, or from 0.000001 to 1000000.".into()),
        "erlang" if is_near(1.0 / (1.0 / scv).round()) => Ok(Shape::erlang((1.0 / scv).round() as usize)),
        "erlang" => unfit("An Erlang time has sd/mean = 1/√k for a whole k"),
        "lognormal" => Ok(Shape::lognormal(scv)),
        "pareto" => Ok(Shape::Pareto { alpha: 1.0 + (1.0 + 1.0 / scv).sqrt() }),
        "uniform" if scv < 1.0 / 3.0 || is_near(1.0 / 3.0) => Ok(Shape::uniform((3.0 * scv).sqrt().min(1.0))),
        "uniform" => unfit("A uniform time that is never negative has sd/mean up to 0.577"),
        "weibull" => weibull(scv).map_or_else(|| unfit("A Weibull time has sd/mean from 0.0013 to 430"), Ok),
        _ => Ok(Shape::gamma(scv)),
    }
}

/// The variability falls as the shape rises, so bisection finds it.
fn weibull(scv: f64) -> Option<Shape> {
    let (mut low, mut high) = (0.1_f64, 1000.0);
    if !(Shape::weibull(high).scv()..=Shape::weibull(low).scv()).contains(&scv) {
        return None;
    }
    for _ in 0..60 {
        let middle = (low * high).sqrt();
        *(if Shape::weibull(middle).scv() > scv { &mut low } else { &mut high }) = middle;
    }
    Some(Shape::weibull(if scv == 1.0 { 1.0 } else { low }))
}
