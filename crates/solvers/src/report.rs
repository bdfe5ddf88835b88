//! The answer to a request, as plain data. In JSON, a number that is infinite or undefined becomes `null`.

use serde::{Deserialize, Serialize};

use crate::measure::Measures;
use crate::schedule::PeriodMeasures;

/// How a number was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// From the model's own equations, to the stated numerical accuracy.
    #[default]
    Exact,
    /// From a fit or a standard approximation.
    Approximate,
    /// From a seeded simulation.
    Simulated,
}

impl Method {
    #[doc(hidden)]
    pub fn word(self) -> &'static str {
        ["exact", "approximate", "simulated"][self as usize]
    }
}

/// A simulated mean with its 95% confidence interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The estimate.
    pub mean: f64,
    /// Half the interval's width.
    pub half_width: f64,
}

impl Interval {
    #[doc(hidden)]
    pub fn new(mean: f64, half_width: f64) -> Self {
        Self { mean, half_width }
    }
}

/// The estimates from one simulated run; see [`Measures`] for their meanings.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Simulation {
    /// Mean number in the system.
    #[serde(rename = "L")]
    pub l: Interval,
    /// Mean number waiting.
    #[serde(rename = "Lq")]
    pub lq: Interval,
    /// Mean time in the system.
    #[serde(rename = "W")]
    pub w: Interval,
    /// Mean wait.
    #[serde(rename = "Wq")]
    pub wq: Interval,
    /// Share of arrivals turned away.
    pub p_block: Interval,
    /// Share of admitted customers who find every server busy.
    pub p_wait: Interval,
    /// Share of admitted customers who give up.
    pub p_abandon: Interval,
    /// Mean time in the system for each class.
    #[serde(rename = "class_W", skip_serializing_if = "Vec::is_empty")]
    pub class_w: Vec<Interval>,
    /// The estimates for each period of a schedule.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub periods: Vec<PeriodMeasures>,
    /// The half-widths of their intervals.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub period_half_widths: Vec<PeriodMeasures>,
    /// Reasons to distrust the intervals.
    pub warnings: Vec<String>,
}

/// A communicating class of a Markov chain.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Class {
    /// Its states, in order.
    pub states: Vec<usize>,
    /// Whether the chain never leaves it.
    pub recurrent: bool,
    /// A recurrent class's own stationary distribution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pi: Option<Vec<f64>>,
    /// A recurrent class's period, in discrete time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<usize>,
}

/// Declares [`Report`], whose every part is optional and left out of the JSON when absent.
macro_rules! report {
    ($($(#[$attribute:meta])* $name:ident: $kind:ty,)*) => {
        /// Everything that `solve` found. A part is `None` where it was not asked for or does not
        /// apply to the model.
        #[derive(Clone, Debug, Default, PartialEq, Serialize)]
        #[non_exhaustive]
        pub struct Report {
            $($(#[$attribute])* #[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<$kind>,)*
        }
    };
}

report! {
    /// Whether a steady state exists.
    stable: bool,
    /// How the measures were found.
    method: Method,
    /// The name of the formula or algorithm.
    method_name: String,
    /// The keys of this report that come from simulation although `method` is not `simulated`.
    simulated: Vec<String>,
    /// The keys that are approximate although `method` is not.
    approximate: Vec<String>,
    /// The keys that are exact although `method` is not.
    exact: Vec<String>,
    /// Remarks on the result, such as why a mean is infinite.
    notes: Vec<String>,
    /// The reasons to distrust any simulated number in this report. A queue's report always has the list.
    warnings: Vec<String>,
    /// The long-run measures.
    #[serde(flatten)]
    measures: Measures,
    /// Mean time in the system for each class of customer.
    #[serde(rename = "class_W")]
    class_w: Vec<f64>,
    /// Variance of the wait.
    var_wait: f64,
    /// Mean length of a busy period.
    busy_period: f64,
    /// An upper bound on the mean wait.
    #[serde(rename = "Wq_bound")]
    wq_bound: f64,
    /// The long-run share of time in each state asked for; for a schedule, the share of all its periods.
    pi: Vec<f64>,
    /// The share of arrivals who find each state asked for.
    pi_arrival: Vec<f64>,
    /// P(wait > t) for each time asked for.
    wait_tail: Vec<f64>,
    /// P(time in system > t) for each time asked for.
    sojourn_tail: Vec<f64>,
    /// The share of all arrivals whose service starts within the time asked for.
    service_level: f64,
    /// The least t with P(wait ≤ t) ≥ p, for each p asked for.
    wait_quantiles: Vec<f64>,
    /// The same for the time in the system.
    sojourn_quantiles: Vec<f64>,
    /// The mean state (for a renewal process, the mean count) at each time asked for.
    mean_t: Vec<f64>,
    /// The chance of each state asked for, at each time asked for.
    pi_t: Vec<Vec<f64>>,
    /// An estimate of the largest error in any probability of `pi_t`.
    transient_error: f64,
    /// The simulated run that was asked for.
    simulation: Simulation,
    /// The measures of each period of a schedule.
    periods: Vec<PeriodMeasures>,
    /// The half-widths of their 95% intervals, if they are simulated.
    period_half_widths: Vec<PeriodMeasures>,
    /// The measures of all the periods together.
    total: PeriodMeasures,
    /// What becomes of a birth–death process in the long run.
    fate: String,
    /// A chain's communicating classes, ordered by least state.
    classes: Vec<Class>,
    /// Whether every state can reach every other.
    irreducible: bool,
    /// Whether local balance holds on every arc.
    reversible: bool,
    /// Mean time between entries to each state.
    return_time: Vec<f64>,
    /// The stationary distribution of the jump chain.
    embedded_pi: Vec<f64>,
    /// Mean time from `start` to `target`.
    passage_time: f64,
    /// The chance, from `start`, of reaching `target` before `avoid`; with no `avoid`, of ever reaching it.
    hit_probability: f64,
    /// From `start`, the mean total time in each of a chain's states; in discrete time the visits, the first included.
    time_in_state: Vec<f64>,
    /// The chance of ending in each of `classes`; for a birth–death process, the one chance of absorption.
    absorption: Vec<f64>,
    /// Mean time until absorption.
    absorption_time: f64,
    /// The time over which the slowest departure from the limit decays by a factor e.
    relaxation_time: f64,
    /// The long-run reward per unit of time, or per step.
    reward_rate: f64,
    /// The mean of all that a chain earns from `start`, discounted if it has a discount.
    total_reward: f64,
}

impl Report {
    #[doc(hidden)]
    pub fn with_notes(mut self, notes: &[String]) -> Self {
        if !notes.is_empty() {
            self.notes.get_or_insert_default().extend_from_slice(notes);
        }
        self
    }
}
