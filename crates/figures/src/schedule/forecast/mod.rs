//! A pasted forecast: what was understood, and the schedule that it makes of the present one.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use formats::input::forecast::{self, Answers, Choice, Forecast};
use formats::scenario::fields::Object;
use formats::scenario::schedule::edit::Profile;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, link, object_from_json, unit};
use models::Model;
use models::schedule::{Period, Schedule};
use models::unit::Unit;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::clock::on_the_dial;
use super::{Clock, PRESETS};
use crate::task::Task;
use crate::{Cell, Table, format};

const SHOWN_PERIODS: usize = 5;
const SHOWN_FAULTS: usize = 6;
/// The present staff are kept if their hours are within this factor of a first staffing's.
const FITTING: f64 = 1.5;
/// In erlangs, the work left over from earlier periods that is not worth a server.
const IDLE: f64 = 0.05;

const CUT_AT_CLOSING: &str =
    "The empty periods at the end are left out, so the last staff stay until the line is served.";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ReadForecast {
    pub text: Arc<str>,
    pub answers: Answers,
    /// The present scenario, as JSON.
    pub present: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Understood {
    pub choices: Vec<Choice>,
    pub notes: Vec<String>,
    /// Or what is wrong with the text.
    pub day: std::result::Result<NewDay, Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NewDay {
    /// As JSON.
    pub scenario: String,
    pub summary: String,
    /// What the forecast did not give, and what stands in its place.
    pub supplied: Vec<String>,
    pub first_periods: Table,
}

impl Task for ReadForecast {
    type Output = Understood;

    fn run(&self, work: &Work, _: &dyn Fn(Understood)) -> Result<Understood> {
        // The reader stops early in a long text, so its cost has a ceiling.
        work.spend(self.text.len().min(2 << 20) as f64 * 500.0, BudgetHint("forecast", "Use a smaller file."))?;
        let (forecast, account) = forecast::read(&self.text, &self.answers);
        let day = match forecast {
            Ok(forecast) => match NewDay::of(&forecast, object_from_json(&self.present, "scenario")?) {
                Err(error) if error.is_over_budget() => return Err(error),
                day => day.map_err(|error| vec![error.to_string()]),
            },
            Err(mut faults) => {
                let more = faults.len().saturating_sub(SHOWN_FAULTS);
                if more > 1 {
                    faults.truncate(SHOWN_FAULTS);
                    faults.push(format!(
                        "And {} more. If a column was guessed wrongly, choose another.",
                        format::whole(more)
                    ));
                }
                Err(faults)
            }
        };
        Ok(Understood { choices: account.choices, notes: account.notes, day })
    }
}

fn schedule_in(object: &Object) -> Result<Schedule> {
    match Scenario::read(object)?.model {
        Model::Schedule(schedule) => Ok(schedule),
        _ => Err(Error::new("model", "A forecast needs a schedule. Open it in the Schedule tab.")),
    }
}

impl NewDay {
    fn of(forecast: &Forecast, mut object: Object) -> Result<Self> {
        // An example's customers are not the user's.
        if is_example(&object) {
            object.retain(|key, _| !["theta", "K", "repeat"].contains(&key.as_str()));
        }
        let old = schedule_in(&object)?;
        let cut = (!old.repeats).then(|| until_closing(forecast)).flatten();
        let forecast = cut.as_ref().unwrap_or(forecast);
        let mut supplied = apply(forecast, &old, &mut object);
        let new = schedule_in(&object)?;
        supplied.extend(cut.is_some().then(|| CUT_AT_CLOSING.to_owned()));
        supplied.extend(kept(&new, unit::of(&object)));
        let (clock, count) = (Clock::of(&new, unit::of(&object)), new.periods.len());
        let summary = format!(
            "{} {} of {}, {}, with {} arrivals in all.",
            format::whole(count),
            if count == 1 { "period" } else { "periods" },
            exact_time(forecast.period),
            clock.stretch(0, count - 1),
            format::trimmed(forecast.arrivals.iter().sum(), 6),
        );
        let first_periods = preview(forecast, &new, clock);
        Ok(Self { scenario: Value::from(object).to_string(), summary, supplied, first_periods })
    }
}

fn is_example(object: &Object) -> bool {
    let scenario = |link: &str| Some(Sheet::split(link::read(link).ok()?).ok()?.scenario);
    PRESETS.iter().any(|preset| scenario(preset.1).as_ref() == Some(object))
}

/// The forecast without the periods after its last arrivals and staff, if it has any.
fn until_closing(forecast: &Forecast) -> Option<Forecast> {
    let is_open = |index: &usize| {
        forecast.arrivals[*index] > 0.0 || forecast.staff.as_ref().is_some_and(|staff| staff[*index] > 0)
    };
    let count =
        Some((0..forecast.arrivals.len()).rfind(is_open)? + 1).filter(|&count| count < forecast.arrivals.len())?;
    Some(Forecast {
        arrivals: forecast.arrivals[..count].to_vec(),
        handling: forecast.handling.as_ref().map(|times| times[..count].to_vec()),
        staff: forecast.staff.as_ref().map(|staff| staff[..count].to_vec()),
        ..*forecast
    })
}

/// What the day keeps that a forecast says nothing of, and that changes every answer.
fn kept(day: &Schedule, unit: Option<Unit>) -> Option<String> {
    let kept = [
        (day.theta > 0.0)
            .then(|| format!("those who wait give up after {} on average", format::spoken_time(1.0 / day.theta, unit))),
        day.capacity.map(|room| format!("there is room for {}", format::whole(room))),
    ];
    let kept = kept.into_iter().flatten().reduce(|one, other| one + ", and " + &other)?;
    Some(format!("As before, {kept}. Change that under Customers."))
}

/// Writes a forecast over the keys of the `old` schedule, and says what had to be supplied.
fn apply(forecast: &Forecast, old: &Schedule, object: &mut Object) -> Vec<String> {
    let mut supplied = Vec::new();
    let unit = unit::of(object).unwrap_or_else(|| {
        supplied.push("The model had no time unit, so its times are now hours.".to_owned());
        Unit::Hour
    });
    let (period, opens) = (forecast.period / unit.seconds(), forecast.opens.unwrap_or(0.0) / unit.seconds());
    let lambdas: Vec<f64> = forecast.arrivals.iter().map(|count| count / period).collect();
    let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * period;
    let has_same_periods =
        old.periods.len() == lambdas.len() && is_near(old.period, period) && is_near(old.opens, opens);
    let present = |profile: Profile| old.periods.iter().map(|period| profile.of(period)).collect::<Vec<f64>>();

    let mus: Vec<f64> = match &forecast.handling {
        Some(times) => times.iter().map(|time| unit.seconds() / time).collect(),
        None => {
            let mean = mean_service(old);
            let said = format::spoken_time(mean, Some(unit));
            supplied.push(format!("The forecast has no handling time, so the mean stays at {said}."));
            if has_same_periods { present(Profile::Speed) } else { vec![1.0 / mean; lambdas.len()] }
        }
    };
    let staff: Vec<f64> = match &forecast.staff {
        Some(staff) => staff.iter().map(|&servers| servers as f64).collect(),
        None => {
            let (first, kept) = (first_staffing(&lambdas, &mus, period), present(Profile::Staff));
            let ratio = kept.iter().sum::<f64>() / first.iter().sum::<f64>();
            let fits = has_same_periods && (1.0 / FITTING..=FITTING).contains(&ratio);
            let rule = "each period gets its load plus the square root of it, as a start. “Staff it” finds a plan";
            supplied
                .push(format!("The forecast has no staff, so {}.", if fits { "they stay as they are" } else { rule }));
            if fits { kept } else { first }
        }
    };
    let most = staff.iter().copied().fold(0.0, f64::max) as usize;
    if let Some(room) = old.capacity.filter(|&room| room < most) {
        let places = room - Profile::Staff.level(&old.periods) as usize;
        let room = most + places;
        supplied.push(format!(
            "The room K counts the staff too, so it rises to {room} and keeps its {places} waiting places."
        ));
        object.insert("K".into(), room.into());
    }

    unit::set(object, Some(unit));
    object.insert("period".into(), exact_time(forecast.period).into());
    for (profile, values) in [(Profile::Demand, &lambdas), (Profile::Speed, &mus), (Profile::Staff, &staff)] {
        profile.set_each(object, values);
    }
    if mus.iter().all(|&mu| mu == mus[0]) {
        let whole_seconds = forecast.handling.as_ref().map(|times| times[0]).filter(|time| time.fract() == 0.0);
        object["mu"] = whole_seconds.map_or_else(|| object["mu"][0].take(), |time| exact_time(time).into());
    }
    match forecast.opens {
        Some(opens) => object.insert("opens".into(), on_the_dial(opens as u64, false).into()),
        None => object.shift_remove("opens"),
    };
    supplied
}

/// Over all who arrive.
fn mean_service(schedule: &Schedule) -> f64 {
    let sum = |of: fn(&Period) -> f64| schedule.periods.iter().map(of).sum::<f64>();
    Some(sum(Period::offered_load) / sum(|period| period.lambda))
        .filter(|mean| mean.is_normal())
        .unwrap_or(1.0 / schedule.periods[0].mu)
}

/// The square-root rule, on the mean number that unlimited servers would have in service, which lags the demand.
fn first_staffing(lambdas: &[f64], mus: &[f64], period: f64) -> Vec<f64> {
    let mut in_service = 0.0;
    let servers = |(lambda, mu): (&f64, &f64)| {
        let (load, settled) = (lambda / mu, -(-mu * period).exp_m1());
        let mean = (load + (in_service - load) * settled / (mu * period)).max(0.0);
        in_service += (load - in_service) * settled;
        if *lambda == 0.0 && mean < IDLE { 0.0 } else { (mean + mean.sqrt()).ceil().max(1.0) }
    };
    lambdas.iter().zip(mus).map(servers).collect()
}

/// Whole seconds, in the longest unit that divides them.
fn exact_time(seconds: f64) -> String {
    let unit = Unit::ALL.into_iter().rfind(|unit| seconds % unit.seconds() == 0.0).unwrap_or(Unit::Second);
    format!("{} {}", seconds / unit.seconds(), unit.symbol())
}

fn preview(forecast: &Forecast, schedule: &Schedule, clock: Clock) -> Table {
    let row = |(index, period): (usize, &Period)| {
        // Call centres count in seconds.
        let handling = match clock.unit.map_or(1.0, Unit::seconds) / period.mu {
            seconds @ 1.0..600.0 => format!("{} s", format::trimmed(seconds, 4)),
            _ => format::spoken_time(1.0 / period.mu, clock.unit),
        };
        let arrivals = Cell::Text(format::trimmed(forecast.arrivals[index], 6));
        Table::row(clock.span(index), [arrivals, Cell::Text(handling), Cell::Count(period.servers)])
    };
    let headings = ["Period", "Arrivals", "Handling time", "Staff"].map(str::to_owned).into();
    let first = forecast.arrivals.iter().position(|&count| count > 0.0).unwrap_or(0);
    Table::new("", headings, schedule.periods.iter().enumerate().skip(first).take(SHOWN_PERIODS).map(row).collect())
}
