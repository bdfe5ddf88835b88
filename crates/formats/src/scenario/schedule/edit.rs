//! Changes to a schedule's keys. Each takes the keys, and the `day` that was read from them.

use models::schedule::{Period, Schedule};
use serde_json::Value;

use super::{SCALES, is_formula, unscaled};
use crate::input::digits::rounded;
use crate::scenario::fields::{Fields, Object};
use crate::scenario::{fields, unit};

/// The digits that a rate keeps when it is written out, so that a link stays short.
const DIGITS: usize = 9;

/// What has a value in each period.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Profile {
    Demand,
    Speed,
    Staff,
}

impl Profile {
    pub fn key(self) -> &'static str {
        ["lambda", "mu", "s"][self as usize]
    }

    pub fn scale_key(self) -> &'static str {
        SCALES[self as usize]
    }

    pub fn of(self, period: &Period) -> f64 {
        [period.lambda, period.mu, period.servers as f64][self as usize]
    }

    /// The one number that stands for the day: the peak of the demand or the staff, and for the speed one over the
    /// periods' mean service time.
    pub fn level(self, periods: &[Period]) -> f64 {
        let values = periods.iter().map(|period| self.of(period));
        match self {
            Self::Speed if !self.is_flat(periods) => periods.len() as f64 / values.map(f64::recip).sum::<f64>(),
            _ => values.fold(0.0, f64::max),
        }
    }

    pub fn is_flat(self, periods: &[Period]) -> bool {
        periods.iter().all(|period| self.of(period) == self.of(&periods[0]))
    }

    /// Writes a value for each period. A formula or a scale gives way to the plain list.
    pub fn set_each(self, object: &mut Object, values: &[f64]) {
        self.replace(object, values.iter().map(|&value| self.written(value)).collect());
        if self == Self::Demand {
            object.shift_remove("periods");
        }
        self.make_room(object, values.iter().copied().fold(0.0, f64::max));
    }

    /// Scales the whole day, so that its [`level`](Self::level) is `level`. The list or formula stays as it was
    /// written, so nothing is lost to rounding on the way down and up again.
    pub fn set_level(self, object: &mut Object, day: &Schedule, level: f64) {
        let written = as_written(object, day);
        let factor = rounded(level / self.level(&written), 12);
        if !factor.is_finite() || self.is_flat(&written) && !self.is_formula(object) {
            self.replace(object, self.written(level));
            if self == Self::Demand {
                object.insert("periods".into(), written.len().into());
            }
        } else if factor == 1.0 {
            object.shift_remove(self.scale_key());
        } else {
            object.insert(self.scale_key().into(), factor.into());
        }
        self.make_room(object, level);
    }

    fn is_formula(self, object: &Object) -> bool {
        self == Self::Demand && object.get("lambda").is_some_and(is_formula)
    }

    fn written(self, value: f64) -> Value {
        match rounded(value, DIGITS) {
            whole @ 0.0..1e15 if whole.fract() == 0.0 => (whole as u64).into(),
            other => other.into(),
        }
    }

    fn replace(self, object: &mut Object, value: Value) {
        object.insert(self.key().into(), value);
        object.shift_remove(self.scale_key());
        if self == Self::Demand {
            object.retain(|key, _| key != "params" && key != "formula_unit");
        }
    }

    /// K counts the servers, so they carry it along.
    fn make_room(self, object: &mut Object, most: f64) {
        let room = object.get("K").and_then(|room| fields::count_or_infinite(room, 1).ok()?);
        if self == Self::Staff && room.is_some_and(|room| (room as f64) < most) {
            object.insert("K".into(), self.written(most));
        }
    }
}

fn as_written(object: &Object, day: &Schedule) -> Vec<Period> {
    unscaled(&Fields::new(object, unit::of(object)), day.period).unwrap_or_else(|_| day.periods.clone())
}

/// Cuts the day short, or lengthens it by going round its lists again. A formula just runs on.
pub fn set_count(object: &mut Object, day: &Schedule, count: usize) {
    let written = as_written(object, day);
    for profile in [Profile::Demand, Profile::Speed, Profile::Staff] {
        let Some(value) = object.get(profile.key()).filter(|_| !profile.is_formula(object)) else { continue };
        let is_single = fields::rate_or_zero(value, unit::of(object)) == Ok(profile.of(&written[0]));
        if !(is_single && profile.is_flat(&written)) {
            let values = written.iter().cycle().take(count).map(|period| profile.written(profile.of(period)));
            object.insert(profile.key().into(), values.collect());
        }
    }
    match object.get("lambda").is_some_and(Value::is_array) {
        true => object.shift_remove("periods"),
        false => object.insert("periods".into(), count.into()),
    };
}

#[cfg(test)]
mod tests {
    use models::Model;

    use super::*;
    use crate::scenario::{Scenario, link};

    fn edited(keys: &str, edit: impl Fn(&mut Object, &Schedule)) -> String {
        let mut object = link::read(&format!("model=schedule&period=1&{keys}")).unwrap();
        let Model::Schedule(day) = Scenario::read(&object).unwrap().model else { panic!("not a schedule") };
        edit(&mut object, &day);
        Scenario::read(&object).unwrap();
        link::write(&object).unwrap().replace("model=schedule&period=1&", "").replace("%5D", "]")
    }

    #[test]
    fn a_list_replaces_a_formula_and_its_scale() {
        let keys = "lambda=a t&params.a=2&periods=2&lambda_scale=3&mu=1";
        let got = edited(keys, |object, day| Profile::Demand.set_each(object, &[day.periods[0].lambda, 0.25]));
        assert_eq!(got, "lambda=[3,0.25]&mu=1");
    }

    #[test]
    fn a_level_scales_a_list_and_replaces_a_single_value() {
        for (keys, profile, level, want) in [
            ("lambda=[2,4]&mu=1", Profile::Demand, 6.0, "lambda=[2,4]&mu=1&lambda_scale=1.5"),
            ("lambda=[2,4]&mu=1&lambda_scale=3", Profile::Demand, 4.0, "lambda=[2,4]&mu=1"),
            ("lambda=[0,0]&mu=1", Profile::Demand, 5.0, "lambda=5&mu=1&periods=2"),
            ("lambda=[2,4]&mu=[1,3]", Profile::Speed, 3.0, "lambda=[2,4]&mu=[1,3]&mu_scale=2"),
            ("lambda=[2,4]&mu=1&mu_scale=2", Profile::Speed, 3.0, "lambda=[2,4]&mu=3"),
            ("lambda=[2,4]&mu=1&s=[1,4]&K=5", Profile::Staff, 6.0, "lambda=[2,4]&mu=1&s=[1,4]&K=6&s_scale=1.5"),
        ] {
            assert_eq!(edited(keys, |object, day| profile.set_level(object, day, level)), want);
        }
    }

    #[test]
    fn a_longer_day_goes_round_again_and_a_formula_runs_on() {
        for (keys, count, want) in [
            ("lambda=2,4&mu=1&s=[1,3]", 3, "lambda=[2,4,2]&mu=1&s=[1,3,1]"),
            ("lambda=[2,4]&periods=2&mu=[5,5]&s=2", 1, "lambda=[2]&mu=[5]&s=2"),
            ("lambda=t&periods=2&mu=1&s=[1,3]", 3, "lambda=t&periods=3&mu=1&s=[1,3,1]"),
            ("lambda=4&periods=2&mu=1", 5, "lambda=4&periods=5&mu=1"),
        ] {
            assert_eq!(edited(keys, |object, day| set_count(object, day, count)), want);
        }
    }
}
