//! A pasted forecast: what was understood, and the schedule that it makes of the present one.

use std::sync::Arc;

use formats::input::forecast::{self, Answers, Choice, Forecast};
use formats::scenario::fields::Object;
use formats::scenario::schedule::edit::Profile;
use formats::scenario::{Scenario, object_from_json, unit};
use models::Model;
use models::schedule::{Period, Schedule};
use models::unit::Unit;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Clock;
use super::clock::on_the_dial;
use crate::task::Task;
use crate::{Cell, Table, format};

const SHOWN_PERIODS: usize = 5;
const SHOWN_FAULTS: usize = 6;
/// The present staff are kept if their hours are within this factor of a first staffing's.
const FITTING: f64 = 1.5;
/// In erlangs, the work left over from earlier periods that is not worth a server.
const IDLE: f64 = 0.05;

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
        let old = schedule_in(&object)?;
        let supplied = apply(forecast, &old, &mut object);
        let new = schedule_in(&object)?;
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
        object["mu"] = object["mu"][0].take();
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
    Table::new("", headings, schedule.periods.iter().enumerate().take(SHOWN_PERIODS).map(row).collect())
}

#[cfg(test)]
mod tests {
    use formats::scenario::link;

    use super::*;

    const CALLS: &str = "Time,Calls\n8:00,50\n8:30,200\n9:00,0\n9:30,0";

    fn applied(text: &str, present: &str) -> (Object, Schedule, String) {
        let present = Value::from(link::read(&format!("model=schedule&{present}")).unwrap()).to_string();
        let task = ReadForecast { text: text.into(), answers: Answers::default(), present };
        let day = task.run(&Work::full(), &|_| {}).unwrap().day.unwrap();
        let object = object_from_json(&day.scenario, "scenario").unwrap();
        (object.clone(), schedule_in(&object).unwrap(), [vec![day.summary], day.supplied].concat().join(" "))
    }

    fn staff(schedule: &Schedule) -> Vec<usize> {
        schedule.periods.iter().map(|period| period.servers).collect()
    }

    #[test]
    fn a_forecast_replaces_the_day_and_keeps_the_rest() {
        let present =
            "unit=min&period=10&periods=6&lambda=a+t&params.a=2&mu=1&s=3&K=40&theta=2 min&lambda_scale=2&s_scale=2";
        let (object, _, said) = applied("Time,Calls,AHT,Agents\n8:00,60,120,5\n8:30,90,120,7", present);
        let expected =
            "model=schedule&unit=min&period=30%20min&lambda=[2,3]&mu=0.5&s=[5,7]&K=40&theta=2%20min&opens=08:00";
        assert_eq!(link::write(&object).unwrap(), expected);
        assert_eq!(said, "2 periods of 30 min, 08:00–09:00, with 150 arrivals in all.");
    }

    #[test]
    fn what_a_forecast_lacks_is_supplied_and_said() {
        let (_, day, said) = applied(CALLS, "period=1&lambda=[1,3]&mu=[5,15]&mu_scale=2&s=2&K=5");
        // Loads of 5 and 20 erlangs, less those not yet in service, and then those who still are.
        assert_eq!((day.periods[0].mu, staff(&day), day.capacity), (20.0, vec![7, 23, 4, 0], Some(26)));
        assert!(
            ["now hours", "stays at 3 min", "square root", "its 3 waiting places"]
                .iter()
                .all(|part| said.contains(part)),
            "{said}"
        );

        let same_periods =
            |s: &str| applied(CALLS, &format!("unit=h&period=0.5&opens=8:00&lambda=[1,1,1,1]&mu=20&s={s}")).1;
        assert_eq!((staff(&same_periods("[8,20,5,1]")), staff(&same_periods("1"))), (vec![8, 20, 5, 1], staff(&day)));
    }
}
