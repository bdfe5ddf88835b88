//! A shape as problems state it: by two times, such as a mean and a standard deviation.

use formats::input::Parsed;
use models::distribution::Shape;
use serde_json::{Value, json};

use crate::format::rounded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pair {
    MeanAndDeviation,
    LeastAndGreatest,
}

impl Pair {
    /// The pair of times that settles a shape of this kind, if one does.
    pub fn of(kind: &str) -> Option<Self> {
        match kind {
            "gamma" | "lognormal" | "weibull" | "pareto" => Some(Self::MeanAndDeviation),
            "uniform" => Some(Self::LeastAndGreatest),
            _ => None,
        }
    }

    /// Each time's key and caption.
    pub fn names(self) -> [(&'static str, &'static str); 2] {
        match self {
            Self::MeanAndDeviation => [("mean", "mean"), ("sd", "std. dev.")],
            Self::LeastAndGreatest => [("min", "least"), ("max", "greatest")],
        }
    }

    pub fn times(self, shape: &Shape, rate: f64) -> [f64; 2] {
        match self {
            Self::MeanAndDeviation => [1.0, shape.scv().sqrt()],
            Self::LeastAndGreatest => shape.range().into(),
        }
        .map(|share| share / rate)
    }

    /// The shape and the rate once time `which` of `times` is `time`. One end of a range pushes the other along.
    pub fn with_time(self, kind: &str, mut times: [f64; 2], which: usize, time: f64) -> Parsed<(Value, f64)> {
        times[which] = time;
        let (shape, mean) = match (self, times) {
            (Self::MeanAndDeviation, [_, f64::INFINITY]) => {
                return Err("Type a finite standard deviation first.".into());
            }
            (Self::MeanAndDeviation, [mean, deviation]) => {
                (json!({"kind": kind, "scv": rounded((deviation / mean).powi(2), 12)}), mean)
            }
            (Self::LeastAndGreatest, [least, greatest]) => {
                let (least, greatest) = if least > greatest { (time, time) } else { (least, greatest) };
                let half_width = rounded((greatest - least) / (greatest + least), 12);
                (json!({"kind": kind, "half_width": half_width}), (least + greatest) / 2.0)
            }
        };
        if mean > 0.0 { Ok((shape, rounded(1.0 / mean, 12))) } else { Err("Type a time above zero.".into()) }
    }
}

#[cfg(test)]
mod tests {
    use formats::scenario::fields::{Fields, Object};
    use formats::scenario::shape;

    use super::*;

    #[test]
    fn the_times_typed_one_after_the_other_are_the_shape_s() {
        for kind in ["gamma", "lognormal", "weibull", "pareto", "uniform"] {
            let (pair, mut times) = (Pair::of(kind).unwrap(), [0.5, 1.0]);
            for (which, time) in [5.0, 7.0].into_iter().enumerate() {
                let (written, rate) = pair.with_time(kind, times, which, time).unwrap();
                let scenario = Object::from_iter([("service".to_owned(), written)]);
                times = pair.times(&shape::read(&Fields::new(&scenario, None), "service").unwrap(), rate);
            }
            assert!((times[0] - 5.0).abs() + (times[1] - 7.0).abs() < 1e-9, "{kind}: {times:?}");
        }
    }
}
