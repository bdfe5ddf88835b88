//! Changes the time unit of a schedule.

use models::schedule::{Period, Schedule};
use numerics::deferred;
use numerics::error::Result;
use serde_json::Value;

use super::{Change, tidy};
use crate::scenario::fields::{Fields, Object};
use crate::scenario::{fields, params, schedule, unit};

deferred!(
    pub(super) fn convert(change: Change, object: &mut Object, day: &Schedule) -> Result<()> {
        let written = schedule::unscaled(&Fields::new(object, change.from), day.period)?;
        let (own_unit, is_formula) = (schedule::formula_unit(object), schedule::is_formula(&object["lambda"]));
        // A formula is in the time as well, so it keeps its own unit.
        let keeps_formula = is_formula && (change.to.is_some() || own_unit == change.from);
        object.shift_remove("formula_unit");
        if let Some(own_unit) = own_unit.filter(|&own| keeps_formula && change.to.is_some_and(|to| to != own)) {
            object.insert("formula_unit".into(), own_unit.symbol().into());
        }
        if !keeps_formula {
            write_out(object, "lambda", &written, |period| period.lambda);
            object.shift_remove("params");
        }
        write_out(object, "mu", &written, |period| period.mu);
        if let Some(opens) = object.get_mut("opens").filter(|opens| change.to.is_none() || fields::real(opens).is_ok())
        {
            *opens = tidy(day.opens / change.factor()).into();
        }
        if keeps_formula && change.to.is_none() {
            let values = params::of(object, change.from);
            values.into_iter().for_each(|(name, value)| params::set(object, &name, value.into()));
        }
        let params = object.shift_remove("params");
        change.nested(object);
        object.extend(params.map(|params| ("params".to_owned(), params)));
        Ok(())
    }
);

/// Turns a typed list into a JSON one, whose items can be converted. One value for all stays as it was typed.
fn write_out(object: &mut Object, key: &str, periods: &[Period], rate: fn(&Period) -> f64) {
    let is_flat = periods.iter().all(|period| rate(period) == rate(&periods[0]));
    let is_single = |value: &Value| is_flat && fields::rate_or_zero(value, unit::of(object)) == Ok(rate(&periods[0]));
    match object.get(key) {
        Some(value) if value.is_array() || is_single(value) => {}
        Some(_) => _ = object.insert(key.into(), periods.iter().map(rate).collect()),
        None => _ = object.insert(key.into(), rate(&periods[0]).into()),
    }
}
