//! The findings in plain words, for the page and for a program alike.

use models::log::{DAY, HOUR};
use models::message::grouped;

use super::{Family, Fit, Kind, Pattern, Reason, Verdict};

/// With fewer, a rate or a mean may be a fifth off.
const SMALL_SAMPLE: usize = 100;
const FEW_GAVE_UP: usize = 20;

impl Family {
    pub fn name(self) -> &'static str {
        ["exponential", "gamma", "lognormal", "Weibull"][self as usize]
    }
}

impl Pattern {
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Poisson => "Arrivals look Poisson: they come at random, each regardless of the others.",
            Self::NearlyPoisson => {
                "Arrivals are close to Poisson: a test can tell them apart, but a queue hardly would."
            }
            Self::Bursty => "Arrivals come in bursts, more than Poisson arrivals do, which tends to make waits longer.",
            Self::Regular => "Arrivals are more evenly spaced than Poisson arrivals, which makes waits shorter.",
            Self::TooFew => "There is too little here to tell whether arrivals are Poisson.",
        }
    }
}

impl Reason {
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Outliers => "A few service times are far longer than the rest, and may be mistakes.",
            Self::RushHour => "There is a rush hour, or a lull, which one steady rate averages away.",
            Self::ChangingStaff => "The number of servers at work changes.",
            Self::IdleServers => {
                "People wait while a server seems free, as with wrap-up, breaks, or a walk that the log counts as waiting."
            }
            Self::Bursts => "Arrivals come in bursts, which the model follows only roughly.",
            Self::UnlikeDays => "Some days are much busier than others.",
            Self::Order => "Customers are not served in order of arrival.",
            Self::Patience => "People do not give up at the steady rate that the model takes.",
            Self::ShortDays => "The log ends, or closes for the day, before the line has had time to settle.",
        }
    }
}

impl Verdict {
    /// With the likeliest reason, if the fit is bad.
    pub fn sentence(&self) -> String {
        let finding = match self.expected_wait {
            _ if self.is_close => return "A steady queue gives about the mean wait that the log records.".into(),
            _ if self.fits => {
                return "A steady queue’s mean wait differs from the log’s, but chance could explain that in a log this \
                        short."
                    .into();
            }
            Some(_) => "A steady queue fits this log badly.",
            None => "A steady queue fits this log badly: its line would grow without end.",
        };
        let unknown = "No rush hour, bursts or change of staff explains it.";
        format!("{finding} {}", self.reasons.first().map_or(unknown, |reason| reason.sentence()))
    }
}

pub(super) fn closures(count: usize, time: f64) -> String {
    let (amount, unit) = if time >= 3.0 * DAY { (time / DAY, "days") } else { (time / HOUR, "hours") };
    let stretches = if count == 1 { "one stretch".into() } else { format!("{} stretches", grouped(count as u64)) };
    format!("It was plainly closed for {stretches}, {amount:.1} {unit} in all. The arrival rate leaves that time out.")
}

pub(super) fn period_passed_over(wanted: Option<f64>, taken: f64) -> Option<String> {
    wanted.filter(|&wanted| wanted != taken).map(|_| {
        "The day has longer periods than were asked for: those would be too many, or finer than the file’s times."
            .into()
    })
}

pub(super) fn cautions(fit: &Fit) -> Vec<String> {
    let mut cautions = Vec::new();
    let count = fit.service.as_ref().map_or(fit.count, |service| service.count.min(fit.count));
    if count < SMALL_SAMPLE && fit.kind != Kind::Sequence {
        let what = if count < fit.count || fit.kind == Kind::Durations { "service time" } else { "customer" };
        let plural = if count == 1 { "" } else { "s" };
        cautions.push(format!(
            "This is a small sample, of {count} {what}{plural}: go by the intervals, not the estimates."
        ));
    }
    if let Some(few) = fit.service.as_ref().map(|service| service.outliers).filter(|&few| few > 0) {
        cautions.push(format!(
            "Service times far beyond the rest, {} in all, make up most of the spread. If they are ends that someone \
             forgot to record, take those rows out.",
            grouped(few as u64)
        ));
    }
    if let Some(few) = fit.patience.as_ref().map(|patience| patience.gave_up).filter(|&few| few < FEW_GAVE_UP) {
        cautions.push(format!("Only {few} gave up, so patience is only roughly known."));
    }
    if fit.patience.is_none() && fit.waits.as_ref().is_some_and(|waits| waits.p_abandon.value > 0.0) {
        cautions.push("Some gave up, but the log does not show after what wait. In the model nobody does.".into());
    }
    if fit.arrivals.as_ref().is_some_and(|arrivals| arrivals.days_differ) {
        cautions.push(
            "Some days are much busier than others, so their average hides the worst. Fit similar days apart.".into(),
        );
    }
    cautions
}
