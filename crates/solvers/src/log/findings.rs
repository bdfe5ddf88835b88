//! What a fit finds. It holds no row, and does not grow with their number. Times are those of [`models::log`], and
//! every interval is at 95%.

use models::distribution::Shape;
use models::log::Clock;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub kind: Kind,
    pub clock: Clock,
    /// The customers, durations, arrivals or steps that were used.
    pub count: usize,
    pub arrivals: Option<Arrivals>,
    pub service: Option<Service>,
    pub waits: Option<Waits>,
    /// If anyone gave up.
    pub patience: Option<Patience>,
    pub servers: Option<Servers>,
    /// Given arrivals, waits and service times.
    pub verdict: Option<Verdict>,
    pub chain: Option<ChainFit>,
    /// Each guess.
    pub notes: Vec<String>,
    /// The reasons to distrust the estimates, such as a small sample.
    pub cautions: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Log,
    Durations,
    Counts,
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// Both are NaN if the sample is too small to give an interval.
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrivals {
    /// While open.
    pub rate: Estimate,
    pub open_time: f64,
    /// The stretches in which it was plainly closed.
    pub closures: usize,
    pub profile: Profile,
    /// Whether the periods' rates differ by more than chance, and by enough to matter.
    pub rate_changes: bool,
    /// The same, for whole days.
    pub days_differ: bool,
    /// The mean number of arrivals on an open Monday, Tuesday and so on; NaN where the log has none.
    pub by_weekday: [f64; 7],
    pub poisson: PoissonTest,
}

/// Periods of one length: those of the log, or of a typical day if it covers several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// The start of the first period. For a typical day it is a time of day, and the periods may pass midnight.
    pub start: f64,
    pub period: f64,
    /// How many days were laid over each other; 1 for the log's own course.
    pub days: usize,
    /// The arrival rate in each period. Never empty.
    pub rates: Vec<Estimate>,
    /// By period, for those who arrived in it; NaN where there were none, or the log does not tell.
    pub mean_service: Vec<f64>,
    pub mean_wait: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PoissonTest {
    pub pattern: Pattern,
    /// NaN if nothing could be tested.
    pub p_value: f64,
    /// The squared coefficient of variation of the gaps, less what a changing rate adds. Poisson arrivals have 1.
    pub scv: f64,
    /// A gap, in local mean gaps, with the share of gaps that are longer. Poisson arrivals give e^−x. Empty for counts.
    pub gap_tail: Vec<(f64, f64)>,
    /// The step to which the stamps are rounded, or 0. Ties were spread over it.
    pub resolution: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pattern {
    Poisson,
    /// The test can tell them apart, but the difference is too small to matter.
    NearlyPoisson,
    Bursty,
    Regular,
    TooFew,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Service {
    pub count: usize,
    pub mean: Estimate,
    /// The sample's; NaN if only means by period are known.
    pub scv: f64,
    /// The times that lie far beyond the rest, if those make up most of the spread.
    pub outliers: usize,
    /// Likeliest first. Empty if the times are all alike, or too few.
    pub fits: Vec<ShapeFit>,
    /// What the model takes, and in a sentence why.
    pub shape: Shape,
    pub reason: String,
    /// The density in bars of this width, from 0. The longest hundredth may lie beyond them.
    pub bar_width: f64,
    pub density: Vec<f64>,
    /// The sample's quantiles at up to 200 levels, for a Q–Q plot.
    pub quantiles: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Family {
    Exponential,
    Gamma,
    Lognormal,
    Weibull,
}

/// By maximum likelihood.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShapeFit {
    pub family: Family,
    pub shape: Shape,
    pub mean: f64,
    pub scv: Estimate,
    pub log_likelihood: f64,
    /// The greatest gap between its distribution function and the sample's, beyond what rounding explains.
    pub distance: f64,
    /// At the levels of [`Service::quantiles`].
    pub quantiles: Vec<f64>,
    /// In the middle of each bar of [`Service::density`].
    pub density: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waits {
    /// Over all who were let in, those who gave up included. `None` if the log has outcomes but no waits.
    pub mean: Option<Estimate>,
    /// Over those served, who are all that a replay has; NaN if unknown.
    pub mean_of_served: f64,
    pub p_wait: f64,
    pub p_abandon: Estimate,
    pub p_block: f64,
    /// Even steps from 0, with the share of all, and of those served, who waited longer.
    pub times: Vec<f64>,
    pub tail: Vec<f64>,
    pub tail_of_served: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Patience {
    pub gave_up: usize,
    /// All waiting time over the number who gave up.
    pub mean: Estimate,
    /// What is often taken for it.
    pub mean_wait_of_those_who_gave_up: f64,
    /// Kaplan–Meier: the chance of bearing a wait longer than each time. It starts at (0, 1), and has up to 200 steps.
    pub survival: Vec<(f64, Estimate)>,
    /// NaN if the curve never falls to a half.
    pub median: f64,
    /// Whether the curve is near enough to the exponential that the model takes.
    pub is_exponential: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Servers {
    /// The commonest number in service while someone waits, or else `most`.
    pub likely: usize,
    /// Whether nobody is known to have waited, so that there may have been more.
    pub is_least: bool,
    pub most: usize,
    /// The fewest and the most that are usually in service while someone waits.
    pub usual: (usize, usize),
    /// Whether the periods differ in their staff.
    pub changes: bool,
    /// The most present at once, if anyone was turned away.
    pub room: Option<usize>,
    /// For each period of the profile: the likely staff, and the time average of the number in service.
    pub staff: Vec<usize>,
    pub mean_busy: Vec<f64>,
    /// The log's own course in up to 400 steps: a step's start, and the mean and the most in service in it.
    /// Empty for counts.
    pub course: Vec<(f64, f64, f64)>,
}

/// How the fitted queue compares with the log.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether its mean wait is close to the log's, or no further from it than chance explains.
    pub fits: bool,
    pub is_close: bool,
    /// The mean wait in simulated logs of this length: their mean, and the range of 19 in 20. `None` if overloaded.
    pub expected_wait: Option<Estimate>,
    /// What the log has that the queue lacks, the likeliest cause of a bad fit first. A good fit may have some too.
    pub reasons: Vec<Reason>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// A few service times are far longer than the rest.
    Outliers,
    RushHour,
    ChangingStaff,
    Bursts,
    UnlikeDays,
    /// Customers wait while a server seems free.
    IdleServers,
    /// Customers were not served in order of arrival.
    Order,
    /// Patience is not exponential.
    Patience,
    /// It opens empty each day, and closes before the line has settled.
    ShortDays,
}

/// Those served, with their own times, through a number of servers in order of arrival.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub mean_wait: f64,
    pub p_wait: f64,
    /// At [`Waits::times`]; empty without them.
    pub tail: Vec<f64>,
    /// For each period of the profile.
    pub mean_wait_by_period: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChainFit {
    pub labels: Vec<String>,
    pub sequences: usize,
    /// Each pair that was seen, by `from` and then `to`.
    pub moves: Vec<Move>,
    /// The time spent in each state; empty without times.
    pub time_in: Vec<f64>,
    /// Whether the times are uneven, so that continuous time suits better.
    pub suits_continuous: bool,
    /// The models make these absorbing.
    pub never_left: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Move {
    pub from: usize,
    pub to: usize,
    pub count: usize,
    pub probability: Estimate,
    /// Given times, and a change of state.
    pub rate: Option<Estimate>,
}
