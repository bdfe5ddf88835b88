//! From a file of observations to a model.

mod json;
mod options;

use formats::input::log;
use formats::scenario::fields::Object;
use formats::scenario::fitted;
use models::log::Clock;
use models::unit::Unit;
use numerics::error::{Error, Result};
use numerics::work::Work;
pub use options::FitOptions;
use solvers::log::{Choices, Days, Kind, Replay, Settings};

use super::{Distribution, Scenario};

/// Reads a log, and fits a model to it. `data` is text, or the bytes of a CSV file or a workbook.
///
/// ```
/// use sojourn::{FitOptions, fit};
///
/// let log = "arrival,start,end\n9:00:00,9:00:00,9:04:00\n9:01:00,9:04:00,9:06:00\n9:02:00,,9:03:00\n";
/// let fitted = fit(log, &FitOptions::new().unit("min")?.servers(2)?)?;
///
/// assert_eq!((fitted.observed().lambda, fitted.observed().mean_patience), (1.0, 4.0));
/// assert_eq!(fitted.replay_wq(), Some(0.0));
/// assert_eq!(fitted.scenario().queue().unwrap().to_string(), "M/M/1+M");
/// # Ok::<(), sojourn::Error>(())
/// ```
///
/// # Errors
/// If the file cannot be read, is past a limit, or is too ambiguous to guess at. The error names `data` or the option
/// at fault, and the cure.
pub fn fit(data: impl Into<Vec<u8>>, options: &FitOptions) -> Result<Fit> {
    Fit::of(data.into(), options, &Work::full())
}

/// What a log shows, and the model that was fitted to it. It holds none of the rows.
#[derive(Clone, Debug)]
pub struct Fit {
    found: solvers::log::Fit,
    unit: Option<Unit>,
    counts: Option<Vec<f64>>,
    replay: Option<Replay>,
    scenario: Written,
    day: Option<Written>,
    continuous: Option<Written>,
}

/// A model, with the keys that it was read from.
#[derive(Clone, Debug)]
struct Written(Scenario, Object);

/// What the file itself shows. A measure for which it lacks the columns is NaN.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observed {
    /// The number of arrivals; of service times or of steps, in a file of those.
    pub customers: usize,
    /// Arrivals per unit of time, while open.
    pub lambda: f64,
    /// Over those served.
    pub mean_service: f64,
    /// The mean wait, those who gave up included.
    pub wq: f64,
    /// The share who gave up.
    pub p_abandon: f64,
    /// All waiting time over the number who gave up.
    pub mean_patience: f64,
}

impl Fit {
    pub(crate) fn of(bytes: Vec<u8>, options: &FitOptions, work: &Work) -> Result<Self> {
        let (data, account) = log::read(bytes, &options.reading, work);
        let data = data?;
        if options.days != Days::All && !matches!(data.clock, Clock::Dated(_)) {
            return Err(Error::new("days", "The file has no dates by which to tell the days. Leave out days."));
        }
        let unit = options.reading.unit.or(account.suggested_unit).or(Some(Unit::Second));
        let unit = unit.filter(|_| data.clock.has_unit());
        let period = options.period_in(unit)?.map(|period| period * unit.map_or(1.0, Unit::seconds));
        let counts = period.map(|period| solvers::log::count_by_period(&data, period, options.days)).transpose()?;
        let settings = Settings { period, days: options.days };
        let mut found = solvers::log::fit(&data, &settings, work)?;
        let replay = |servers| solvers::log::replay(&solvers::log::served(&data, &settings), servers, &found, work);
        let replay = options.servers.map(replay).transpose()?;

        let choices = Choices::default();
        let chain = |continuous: bool| {
            let chain = found.chain.as_ref().filter(|chain| !(continuous && chain.time_in.is_empty()))?;
            Some(fitted::chain(&chain.labels, &chain.matrix(continuous), continuous, unit))
        };
        let queue = found.queue(&choices).map(|queue| fitted::queue(&queue, unit));
        let day = found.day(&choices).map(|day| fitted::day(&day, unit));
        let scenario = if found.kind == Kind::Counts { day.clone() } else { queue.or_else(|| chain(false)) };
        let nothing =
            || Error::new("data", "There is nothing here to fit. Give arrivals, or service times above zero.");
        let scenario = Written::of(scenario.ok_or_else(nothing)?)?;
        let (day, continuous) = (day.map(Written::of).transpose()?, chain(true).map(Written::of).transpose()?);

        let unsaid = unit.filter(|_| options.reading.unit.is_none());
        let unsaid = unsaid.map(|unit| format!("No unit was asked for, so times are in {}.", unit.symbol()));
        let reason = found.service.iter().map(|service| service.reason.clone());
        let is_averaged = found.kind == Kind::Log && found.arrivals.as_ref().is_some_and(|found| found.rate_changes);
        let changing =
            is_averaged.then(|| "The arrival rate changes. The queue averages it, and the day follows it.".into());
        let guesses =
            account.sentences().into_iter().chain(unsaid).chain(found.notes.clone()).chain(reason).chain(changing);
        found.notes = guesses.chain(found.placeholders(&choices)).collect();
        found.cautions.extend(account.question.map(|_| account.question_text));
        found.cautions.extend(found.verdict.as_ref().filter(|verdict| !verdict.fits).map(|verdict| verdict.sentence()));
        let is_overloaded = found.verdict.is_none() && found.queue(&choices).is_some_and(|queue| !queue.is_stable());
        found
            .cautions
            .extend(is_overloaded.then(|| "The servers cannot keep up with the arrivals. Check the units.".into()));
        Ok(Self { found, unit, counts, replay, scenario, day, continuous })
    }

    /// The measures that need no model, in the unit that was asked for.
    pub fn observed(&self) -> Observed {
        let [lambda, mean_service, wq, p_abandon, mean_patience] =
            self.estimates().map(|(_, estimate)| estimate.map_or(f64::NAN, |estimate| estimate[0]));
        Observed { customers: self.found.count, lambda, mean_service, wq, p_abandon, mean_patience }
    }

    /// The fitted model: a queue, a schedule for counts by period, or a chain in discrete time for a sequence.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario.0
    }

    /// The model as a schedule, if the file has arrivals.
    pub fn day(&self) -> Option<&Scenario> {
        self.day.as_ref().map(|day| &day.0)
    }

    /// The chain in continuous time, for a sequence with times.
    pub fn continuous(&self) -> Option<&Scenario> {
        self.continuous.as_ref().map(|chain| &chain.0)
    }

    /// The shapes that were fitted to the service times, each with its log-likelihood, likeliest first.
    pub fn shapes(&self) -> Vec<(Distribution, f64)> {
        let fits = self.found.service.iter().flat_map(|service| service.fits.iter().map(|fit| (fit, service.count)));
        // A density per second is this much smaller than one per unit.
        let shift = |count: usize| count as f64 * self.seconds().ln();
        fits.map(|(fit, count)| (Distribution(fit.shape.clone()), fit.log_likelihood + shift(count))).collect()
    }

    /// The arrivals in each period, if [`FitOptions::period`] was given.
    pub fn counts(&self) -> Option<&[f64]> {
        self.counts.as_deref()
    }

    /// The mean wait in a replay, if [`FitOptions::servers`] was given.
    pub fn replay_wq(&self) -> Option<f64> {
        self.replay.as_ref().map(|replay| replay.mean_wait / self.seconds())
    }

    /// Each guess that was made, and the rows that were left out, with the reason.
    pub fn notes(&self) -> &[String] {
        &self.found.notes
    }

    /// The reasons to distrust the model, such as a small sample or a bad fit.
    pub fn warnings(&self) -> &[String] {
        &self.found.cautions
    }

    /// All of this and more, intervals included, as `window.sojourn.fit` gives it.
    pub fn to_json(&self) -> String {
        json::of(self).to_string()
    }

    fn seconds(&self) -> f64 {
        self.unit.map_or(1.0, Unit::seconds)
    }

    /// The key of each observed measure, with its value and its interval.
    fn estimates(&self) -> [(&'static str, Option<[f64; 3]>); 5] {
        let (found, seconds) = (&self.found, self.seconds());
        let estimates = [
            ("lambda", found.arrivals.as_ref().map(|arrivals| arrivals.rate), 1.0 / seconds),
            ("mean_service", found.service.as_ref().map(|service| service.mean), seconds),
            ("Wq", found.waits.as_ref().and_then(|waits| waits.mean), seconds),
            ("p_abandon", found.waits.as_ref().map(|waits| waits.p_abandon), 1.0),
            ("mean_patience", found.patience.as_ref().map(|patience| patience.mean), seconds),
        ];
        estimates.map(|(key, estimate, unit)| (key, estimate.map(|it| [it.value, it.low, it.high].map(|x| x / unit))))
    }
}

impl Written {
    fn of(keys: Object) -> Result<Self> {
        let unfit = |error| Error::new("data", format!("The times give no valid model. Check their unit. ({error})"));
        Ok(Self(Scenario(formats::scenario::Scenario::read(&keys).map_err(unfit)?), keys))
    }
}
