//! The plots that a log can support.

use models::distribution::Shape;
use solvers::log::{Fit, Kind};

use super::{Check, arrivals, patience, sequence, servers, service};
use crate::Chart;

/// In order of importance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plot {
    Waits,
    WaitsByPeriod,
    Arrivals,
    Service,
    Staff,
    Patience,
    Gaps,
    Quantiles,
    InService,
    Moves,
    States,
}

impl Plot {
    /// Its id and its title.
    pub fn about(self) -> (&'static str, &'static str) {
        match self {
            Self::Waits => ("wait", "Waits"),
            Self::WaitsByPeriod => ("wait-by-period", "Waits over time"),
            Self::Arrivals => ("arrivals", "Arrival rate"),
            Self::Service => ("service", "Service times"),
            Self::Staff => ("staff", "Servers"),
            Self::Patience => ("patience", "Patience"),
            Self::Gaps => ("gaps", "Gaps between arrivals"),
            Self::Quantiles => ("quantiles", "Service Q–Q plot"),
            Self::InService => ("in-service", "In service"),
            Self::Moves => ("moves", "Where next"),
            Self::States => ("states", "In each state"),
        }
    }

    /// Those that a fit has something for. Until it `is_complete`, with both λ and μ, only recorded waits are shown.
    pub fn supported(fit: &Fit, is_complete: bool) -> Vec<Self> {
        if fit.chain.is_some() {
            return vec![Self::Moves, Self::States];
        }
        let has_waits = is_complete || fit.waits.as_ref().is_some_and(|waits| waits.mean.is_some());
        let (arrivals, service) = (fit.arrivals.as_ref(), fit.service.as_ref());
        let has_course = fit.servers.as_ref().is_some_and(|servers| servers.course.len() > 1);
        let is_one_day = arrivals.is_none_or(|arrivals| arrivals.profile.days == 1);
        let has_staff = fit.servers.as_ref().is_some_and(|it| it.changes || !has_course || !is_one_day);
        let plots = [
            (Self::Waits, has_waits),
            (Self::WaitsByPeriod, has_waits && arrivals.is_some()),
            (Self::Arrivals, arrivals.is_some()),
            (Self::Service, service.is_some_and(|service| !service.density.is_empty())),
            (Self::Staff, has_staff && arrivals.is_some()),
            (Self::InService, has_course && !has_staff),
            (Self::Patience, fit.patience.as_ref().is_some_and(|patience| patience.survival.len() > 1)),
            (Self::Gaps, arrivals.is_some_and(|arrivals| !arrivals.poisson.gap_tail.is_empty())),
            (Self::Quantiles, service.is_some_and(|service| !service.fits.is_empty())),
            (Self::InService, has_course && has_staff),
        ];
        plots.into_iter().filter_map(|(plot, is_supported)| is_supported.then_some(plot)).collect()
    }

    /// `None` for those of [`Self::of_check`]. `shape` is the service shape that a person has chosen.
    pub fn of_fit(self, fit: &Fit, shape: Option<&Shape>, is_continuous: bool) -> Option<Chart> {
        let service = || fit.service.as_ref().map(|service| (service, shape.unwrap_or(&service.shape)));
        match self {
            Self::Waits | Self::WaitsByPeriod => None,
            Self::Arrivals => Some(arrivals::rate_chart(fit, fit.arrivals.as_ref()?)),
            Self::Gaps => Some(arrivals::gap_chart(fit.arrivals.as_ref()?)),
            Self::Service => service().map(|(found, shape)| service::histogram(fit, found, shape)),
            Self::Quantiles => service().map(|(found, shape)| service::quantile_chart(fit, found, shape)),
            Self::Staff => Some(servers::by_period(fit, fit.servers.as_ref()?, &fit.arrivals.as_ref()?.profile)),
            Self::InService => Some(servers::course(fit, fit.servers.as_ref()?)),
            Self::Patience => Some(patience::survival_chart(fit, fit.patience.as_ref()?)),
            Self::Moves => Some(sequence::moves_chart(fit.chain.as_ref()?)),
            Self::States => Some(sequence::shares_chart(fit.chain.as_ref()?, is_continuous)),
        }
    }

    /// For those that follow the servers.
    pub fn of_check(self, check: &Check) -> Option<Chart> {
        match self {
            Self::Waits => Some(check.tail_chart()),
            Self::WaitsByPeriod => Some(check.period_chart()),
            _ => None,
        }
    }
}

/// Which further columns would give what is not shown.
pub fn missing_columns(fit: &Fit) -> Option<&'static str> {
    let has_waits = fit.waits.as_ref().is_some_and(|waits| waits.mean.is_some());
    Some(match (fit.kind, fit.arrivals.is_some(), fit.service.is_some(), has_waits) {
        (Kind::Sequence, ..) if fit.chain.as_ref()?.time_in.is_empty() => {
            "A column of times would give rates, for a chain in continuous time."
        }
        (Kind::Sequence, ..) => return None,
        (Kind::Counts, ..) => "A row for each customer, with arrival, start and end, would let the model be checked.",
        (_, false, ..) => "A column of arrival times would give the demand over the day, and a replay.",
        (_, _, false, false) => {
            "Columns for the start and end of service would give the waits, the servers and a check."
        }
        (_, _, false, true) => "A column for the end of service would give the service times, the servers and a check.",
        (_, _, true, false) => "A column for the wait, or the start of service, would let the model be checked.",
        _ if fit.patience.is_none() => "Rows for any who gave up, with an end but no start, would give their patience.",
        _ => return None,
    })
}
