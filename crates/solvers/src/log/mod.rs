//! From observations to a model, and back to check it. `docs/logs.md` gives the methods.
//!
//! `opening` finds when it was closed, and `grid` cuts the open time into periods. `arrivals`, `service`, `waits`,
//! `patience` and `servers` each estimate one thing; `model` puts them together, and `verdict` checks the result.

mod arrivals;
mod chain;
mod coarse;
mod counts;
mod findings;
mod grid;
mod interval;
mod model;
mod opening;
mod patience;
mod poisson;
mod replay;
mod rounding;
mod servers;
mod service;
mod shapes;
#[cfg(test)]
mod tests;
mod verdict;
mod waits;
mod words;

use std::borrow::Cow;

pub use counts::count_by_period;
pub use findings::*;
pub use model::Choices;
use models::log::{Clock, Customer, Data, Rows};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
pub use replay::replay;
use serde::{Deserialize, Serialize};

pub use crate::simulator::simulate_log;

const BUDGET_HINT: BudgetHint = BudgetHint("data", "Give a shorter log.");
/// Work for one row in one stage of the fit, and for what a stage does whatever the rows.
const ROW_COST: f64 = 150.0;
const STAGE_COST: f64 = 5e5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The length of the profile's periods. One that would give too many is passed over, with a note.
    pub period: Option<f64>,
    pub days: Days,
}

/// Which days of a dated log are used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Days {
    #[default]
    All,
    Weekdays,
    Weekends,
    /// Monday is 0.
    Only(usize),
}

impl Days {
    fn include(self, clock: Clock, time: f64) -> bool {
        match self {
            Self::All => true,
            Self::Weekdays => clock.weekday(time).is_none_or(|day| day < 5),
            Self::Weekends => clock.weekday(time).is_none_or(|day| day >= 5),
            Self::Only(wanted) => clock.weekday(time).is_none_or(|day| day == wanted),
        }
    }

    fn select<T: Copy>(self, rows: &[T], clock: Clock, time: fn(&T) -> f64) -> Cow<'_, [T]> {
        let is_kept = |row: &T| time(row).is_nan() || self.include(clock, time(row));
        if self == Self::All { rows.into() } else { rows.iter().copied().filter(is_kept).collect() }
    }
}

pub fn fit(data: &Data, settings: &Settings, work: &Work) -> Result<Fit> {
    let (clock, days) = (data.clock, settings.days);
    let mut fit = match &data.rows {
        Rows::Log(log) => fit_log(some(&days.select(log, clock, |one| one.arrival))?, clock, settings, work)?,
        Rows::Durations(times) => {
            charge(times.len(), work)?;
            let mut fit = Fit::blank(Kind::Durations, clock, times.len());
            fit.service = service::fit(times.clone(), &mut fit.notes);
            fit
        }
        Rows::Counts(counts) => {
            charge(counts.rows.len(), work)?;
            counts::fit(some(&days.select(&counts.rows, clock, |row| row.start))?, counts.period, clock, settings)?
        }
        Rows::Sequence(sequences) => {
            charge(sequences.steps.len() + sequences.labels.len().pow(2) / 20, work)?;
            chain::fit(sequences, clock)?
        }
    };
    fit.cautions.extend(words::cautions(&fit));
    Ok(fit)
}

/// Those served, as a replay needs them: an arrival, its service time, the next arrival, and so on.
pub fn served(data: &Data, settings: &Settings) -> Vec<f64> {
    let Rows::Log(log) = &data.rows else { return Vec::new() };
    replay::served(&settings.days.select(log, data.clock, |one| one.arrival))
}

fn fit_log(log: &[Customer], clock: Clock, settings: &Settings, work: &Work) -> Result<Fit> {
    let mut fit = Fit::blank(Kind::Log, clock, log.len());
    let stage = |done: f64| charge(log.len(), work).map(|()| work.progress(done));
    stage(0.0)?;
    let arrivals = arrivals::fit(log, clock, settings, &mut fit.notes);
    stage(0.3)?;
    let times = log.iter().map(|one| one.service).filter(|time| !time.is_nan());
    fit.service = service::fit(times.collect(), &mut fit.notes);
    stage(0.5)?;
    (fit.waits, fit.patience) = (waits::fit(log), patience::fit(log));
    stage(0.6)?;
    if let Some((arrivals, exposure)) = arrivals {
        fit.servers = servers::fit(log, &arrivals, &exposure, &mut fit.notes);
        fit.arrivals = Some(arrivals);
    }
    stage(0.8)?;
    fit.verdict = verdict::check(&fit, log, work)?;
    if fit.arrivals.is_none() && fit.service.is_none() && fit.patience.is_none() {
        let cure = "It needs arrivals at two different times at least, or service times above zero.";
        return Err(Error::new("data", format!("There is nothing here to fit a queue to. {cure}")));
    }
    Ok(fit)
}

fn some<T>(rows: &[T]) -> Result<&[T]> {
    if rows.is_empty() { Err(Error::new("days", "No row falls on those days. Choose others.")) } else { Ok(rows) }
}

fn charge(rows: usize, work: &Work) -> Result<()> {
    work.spend(STAGE_COST + ROW_COST * rows as f64, BUDGET_HINT)
}

impl Fit {
    fn blank(kind: Kind, clock: Clock, count: usize) -> Self {
        Self {
            kind,
            clock,
            count,
            arrivals: None,
            service: None,
            waits: None,
            patience: None,
            servers: None,
            verdict: None,
            chain: None,
            notes: Vec::new(),
            cautions: Vec::new(),
        }
    }
}
