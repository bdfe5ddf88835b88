//! What every method of solving a queue gives back.

use models::queue::Delay;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use crate::measure::{Measure, Measures, Observer};
use crate::question::part::Part;
use crate::report::Method;

/// A queue's mean values and how they were found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub method: Method,
    /// The formula or algorithm, such as "Erlang C".
    pub method_name: String,
    pub stable: bool,
    pub measures: Measures,
    /// The measures that are only approximate, although the method is exact.
    pub approximate: Vec<Measure>,
    /// A tail below this may be the method's error; zero where that is only rounding.
    pub resolution: f64,
    /// Mean time in the system for each class; empty without classes.
    pub class_w: Vec<f64>,
    pub var_wait: Option<f64>,
    pub busy_period: Option<f64>,
    /// Kingman's upper bound on the mean wait.
    pub wq_bound: Option<f64>,
    /// Whole sentences for the reader, such as why a mean is infinite.
    pub notes: Vec<String>,
}

impl Summary {
    pub fn exact(method_name: &str, measures: Measures) -> Self {
        Self {
            method: Method::Exact,
            method_name: method_name.to_owned(),
            stable: true,
            measures,
            approximate: Vec::new(),
            resolution: 0.0,
            class_w: Vec::new(),
            var_wait: None,
            busy_period: None,
            wq_bound: None,
            notes: Vec::new(),
        }
    }

    pub fn method_of(&self, measure: Measure) -> Method {
        self.method.max(if self.approximate.contains(&measure) { Method::Approximate } else { Method::Exact })
    }
}

/// A solved queue. Building one costs only what the summary needs; the rest is computed when asked for.
/// `Ok(None)` means that this method has no answer, so a fit or a simulation must supply it.
pub trait Solution {
    fn summary(&self) -> &Summary;

    /// The long-run probability of each of `states`, which may come in any order.
    fn probabilities(&self, _observer: Observer, _states: &[usize], _work: &Work) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }

    /// The states from `first` to `last` together. `last` may be infinite.
    fn part(&self, _observer: Observer, _first: f64, _last: f64, _work: &Work) -> Result<Option<Part>> {
        Ok(None)
    }

    /// The least and the greatest state worth showing: about `neglect` of the time is spent outside them.
    fn bulk(&self, _neglect: f64, _work: &Work) -> Result<Option<(usize, usize)>> {
        Ok(None)
    }

    /// P(delay > t) for each of `times`, which may come in any order.
    fn tail(&self, _delay: Delay, _times: &[f64], _work: &Work) -> Result<Option<Vec<f64>>> {
        Ok(None)
    }

    /// P(service first starts later than `time`), which must be given wherever the wait's tail counts interruptions.
    fn first_start_tail(&self, _time: f64, _work: &Work) -> Result<Option<f64>> {
        Ok(None)
    }

    /// The share of all arrivals who start service `within` a time, where there is a shorter way than by the tail.
    fn service_level(&self, _within: f64, _work: &Work) -> Result<Option<f64>> {
        Ok(None)
    }
}
