//! The results of a schedule, by period and for the whole day.

use numerics::Pmf;
use serde::{Deserialize, Serialize};

use crate::report::Method;
use crate::sizing::GivingUp;

/// The measures of one period of a schedule, or of all its periods together.
///
/// Those of customers are for the ones who arrive in the period, whose waits run on into later periods until service
/// first starts. A measure that is infinite is `f64::INFINITY`; one that is undefined or was not asked for is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PeriodMeasures {
    /// Mean number of arrivals, those turned away included.
    pub arrivals: f64,
    /// Time average of the number in the system.
    #[serde(rename = "L")]
    pub l: f64,
    /// Time average of the number waiting.
    #[serde(rename = "Lq")]
    pub lq: f64,
    /// Share of arrivals turned away.
    pub p_block: f64,
    /// Share of admitted customers who find every server busy.
    pub p_wait: f64,
    /// Mean wait, per admitted customer.
    #[serde(rename = "Wq")]
    pub wq: f64,
    /// Share of admitted customers who give up before their service first starts.
    pub p_abandon: f64,
    /// Share of all arrivals whose service starts within the time asked for.
    pub service_level: f64,
    /// Share of all arrivals who give up within that time.
    pub p_abandon_early: f64,
    /// Mean wait of those who are served.
    pub answer_speed: f64,
    /// Time average of the number of busy servers, over the number of servers.
    pub utilisation: f64,
}

impl PeriodMeasures {
    /// The service level, with those who give up counted as `giving_up` says.
    #[doc(hidden)]
    pub fn level(&self, giving_up: GivingUp) -> f64 {
        giving_up.level(self.service_level, self.p_abandon_early, self.share_giving_up())
    }

    /// The share of all arrivals who give up.
    #[doc(hidden)]
    pub fn share_giving_up(&self) -> f64 {
        if self.p_block == 1.0 { 0.0 } else { (1.0 - self.p_block) * self.p_abandon }
    }

    pub(crate) fn from_ratios(ratio: impl Fn(Ratio) -> f64) -> Self {
        Self {
            arrivals: ratio(|tally| (tally.arrivals, tally.days)),
            l: ratio(|tally| (tally.busy + tally.waiting, tally.time)),
            lq: ratio(|tally| (tally.waiting, tally.time)),
            p_block: ratio(|tally| (tally.arrivals - tally.admitted, tally.arrivals)),
            p_wait: ratio(|tally| (tally.delayed, tally.admitted)),
            wq: ratio(|tally| (tally.wait, tally.admitted)),
            p_abandon: ratio(|tally| (tally.gave_up, tally.admitted)),
            service_level: ratio(|tally| (tally.in_time, tally.arrivals)),
            p_abandon_early: ratio(|tally| (tally.gave_up_early, tally.arrivals)),
            answer_speed: ratio(|tally| (tally.wait_of_served, tally.served)),
            utilisation: ratio(|tally| (tally.busy, tally.staffed)),
        }
    }
}

/// A measure's numerator and denominator.
pub(crate) type Ratio = fn(&Tally) -> (f64, f64);

/// The totals that the measures are ratios of: expected ones, or those of a run. They add up over periods.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub days: f64,
    pub time: f64,
    /// Integrals over that time: of the servers, the busy ones, and the customers waiting.
    pub staffed: f64,
    pub busy: f64,
    pub waiting: f64,
    /// The time that those who leave at its end take to finish their customers.
    pub overtime: f64,
    /// Counts of those who arrive in that time.
    pub arrivals: f64,
    pub admitted: f64,
    pub delayed: f64,
    pub served: f64,
    pub in_time: f64,
    pub gave_up: f64,
    pub gave_up_early: f64,
    /// Sums of their waits.
    pub wait: f64,
    pub wait_of_served: f64,
}

impl Tally {
    /// The totals of several days of one period.
    pub fn over_days<'a>(tallies: impl IntoIterator<Item = &'a Self>) -> Self {
        tallies.into_iter().fold(Self::default(), |sum, tally| Self {
            days: sum.days + tally.days,
            time: sum.time + tally.time,
            staffed: sum.staffed + tally.staffed,
            busy: sum.busy + tally.busy,
            waiting: sum.waiting + tally.waiting,
            overtime: sum.overtime + tally.overtime,
            arrivals: sum.arrivals + tally.arrivals,
            admitted: sum.admitted + tally.admitted,
            delayed: sum.delayed + tally.delayed,
            served: sum.served + tally.served,
            in_time: sum.in_time + tally.in_time,
            gave_up: sum.gave_up + tally.gave_up,
            gave_up_early: sum.gave_up_early + tally.gave_up_early,
            wait: sum.wait + tally.wait,
            wait_of_served: sum.wait_of_served + tally.wait_of_served,
        })
    }

    /// The totals of the periods of the same days.
    pub fn over_periods(tallies: &[Self]) -> Self {
        Self { days: tallies.first().map_or(0.0, |tally| tally.days), ..Self::over_days(tallies) }
    }

    pub fn measures(&self) -> PeriodMeasures {
        let mut measures = PeriodMeasures::from_ratios(|ratio| match ratio(self) {
            (_, 0.0) => f64::NAN,
            (above, below) => (above / below).clamp(0.0, f64::INFINITY),
        });
        let PeriodMeasures { p_block, p_wait, p_abandon, service_level, p_abandon_early, utilisation, .. } =
            &mut measures;
        for share in [p_block, p_wait, p_abandon, service_level, p_abandon_early, utilisation] {
            *share = share.clamp(0.0, 1.0);
        }
        measures
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Day {
    pub method: Method,
    pub periods: Vec<PeriodMeasures>,
    /// Of each period's 95% intervals; empty unless the day is simulated.
    pub half_widths: Vec<PeriodMeasures>,
    /// The mean time in a day that servers stay past their shifts to finish their customers.
    pub overtime: f64,
    pub notes: Vec<String>,
    /// The reasons to distrust what was simulated.
    pub warnings: Vec<String>,
    pub(crate) total: PeriodMeasures,
    pub(crate) total_half_widths: Option<PeriodMeasures>,
    /// The share of the day that is spent in each state.
    pub(crate) states: Pmf,
}

const NEVER_SERVED: &str = "Some may still be waiting when the last server leaves. They are never served, so the mean \
    wait of their periods is infinite.";

impl Day {
    pub(crate) fn new(method: Method, tallies: &[Tally]) -> Self {
        let strands = tallies.iter().any(|tally| tally.wait == f64::INFINITY && tally.waiting.is_finite());
        let total = Tally::over_periods(tallies);
        Self {
            method,
            overtime: total.overtime / total.days,
            periods: tallies.iter().map(Tally::measures).collect(),
            half_widths: Vec::new(),
            notes: strands.then(|| NEVER_SERVED.to_owned()).into_iter().collect(),
            warnings: Vec::new(),
            total: total.measures(),
            total_half_widths: None,
            states: Pmf::default(),
        }
    }

    /// All the periods together.
    pub fn total(&self) -> PeriodMeasures {
        self.total
    }

    pub fn total_half_widths(&self) -> Option<PeriodMeasures> {
        self.total_half_widths
    }
}
