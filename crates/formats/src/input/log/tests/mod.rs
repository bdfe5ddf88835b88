//! Each test writes one simulated log in some way, and expects what the clean file gives.

mod columns;
mod faults;
mod hostile;
mod series;
mod times;

use models::log::{Clock, Customer, DAY, Data, Outcome, Rows};
use numerics::testing::random;
use numerics::work::Work;
use time::Date;

use super::*;

/// Tuesday, 17 March 2026.
const FIRST_DAY: i32 = 2_461_117;
const STAMPS: &str = "id;arrival;start;end";

/// In whole seconds from the first midnight. With no service, the customer gave up.
#[derive(Clone, Copy)]
struct Visit {
    arrival: i64,
    wait: i64,
    service: Option<i64>,
}

impl Visit {
    fn end(self) -> i64 {
        self.arrival + self.wait + self.service.unwrap_or(0)
    }
}

/// Three servers and impatient customers, from `opens` on.
fn simulate(opens: i64, count: usize, gap: f64) -> Vec<Visit> {
    let draws = random(count, 3, 1.0, opens as u64);
    let (mut arrival, mut free) = (opens, [0; 3]);
    let visit = |row: usize| {
        let draw = |column: usize, mean: f64| 1 + (-mean * draws[(row, column)].ln()) as i64;
        arrival += draw(0, gap);
        free.sort_unstable();
        let (wait, patience, service) = ((free[0] - arrival).max(0), draw(1, 4.0 * gap), draw(2, 2.8 * gap));
        if wait > patience {
            return Visit { arrival, wait: patience, service: None };
        }
        free[0] = arrival + wait + service;
        Visit { arrival, wait, service: Some(service) }
    };
    (0..count).map(visit).collect()
}

/// From 23:00 until after one.
fn night() -> Vec<Visit> {
    simulate(23 * 3600, 200, 40.0)
}

/// From 9:00 into the afternoon, on these days after the first.
fn days(days: &[i64]) -> Vec<Visit> {
    days.iter().flat_map(|day| simulate(day * 86_400 + 9 * 3600, 60, 400.0)).collect()
}

/// Fills in `%Y %y %m %d %b %a %H %I %M %S %p` as `strftime` does.
fn spell(pattern: &str, time: i64) -> String {
    let date = Date::from_julian_day(FIRST_DAY + time.div_euclid(86_400) as i32).unwrap();
    let (hour, two) = (time.rem_euclid(86_400) / 3600, |value: i64| format!("{value:02}"));
    let fields = [
        ("%Y", date.year().to_string()),
        ("%y", two(i64::from(date.year() % 100))),
        ("%m", two(date.month() as i64)),
        ("%d", two(date.day().into())),
        ("%b", date.month().to_string()[..3].into()),
        ("%a", date.weekday().to_string()[..3].into()),
        ("%H", two(hour)),
        ("%I", ((hour + 11) % 12 + 1).to_string()),
        ("%M", two(time.rem_euclid(3600) / 60)),
        ("%S", two(time.rem_euclid(60))),
        ("%p", if hour < 12 { "AM" } else { "PM" }.into()),
    ];
    fields.iter().fold(pattern.to_owned(), |text, (field, value)| text.replace(field, value))
}

fn iso(time: i64) -> String {
    spell("%Y-%m-%d %H:%M:%S", time)
}

fn clock(time: i64) -> String {
    spell("%H:%M:%S", time)
}

/// Rows for [`STAMPS`].
fn stamps(visits: &[Visit], write: impl Fn(i64) -> String) -> Vec<String> {
    let row = |(id, visit): (usize, &Visit)| {
        let start = visit.service.map(|_| write(visit.arrival + visit.wait)).unwrap_or_default();
        format!("{};{};{start};{}", id + 1, write(visit.arrival), write(visit.end()))
    };
    visits.iter().enumerate().map(row).collect()
}

fn file(heading: &str, rows: impl IntoIterator<Item = String>) -> String {
    format!("{heading}\n{}\n", rows.into_iter().collect::<Vec<_>>().join("\n"))
}

fn shuffled<T: Clone>(rows: &[T]) -> Vec<T> {
    let draws = random(rows.len(), 1, 1.0, 5);
    let keys: Vec<f64> = (0..rows.len()).map(|row| draws[(row, 0)]).collect();
    numerics::ranking(&keys).into_iter().map(|at| rows[at].clone()).collect()
}

fn read_with(text: &str, options: &Options) -> (Result<Data>, Account) {
    read(text.into(), options, &Work::full())
}

fn read_text(text: &str) -> (Result<Data>, Account) {
    read_with(text, &Options::default())
}

#[track_caller]
fn data(text: &str) -> Data {
    read_text(text).0.unwrap_or_else(|error| panic!("{error}\n{text:.300}"))
}

#[track_caller]
fn refused(text: &str) -> String {
    read_text(text).0.expect_err(text).message().to_owned()
}

#[track_caller]
fn assert_noted(account: &Account, words: &str) {
    assert!(account.sentences().iter().any(|note| note.contains(words)), "{words}: {:#?}", account.sentences());
}

fn answered(topic: Topic, option: &str) -> Options {
    let mut options = Options::default();
    options.answer(topic, option.into());
    options
}

#[track_caller]
fn customers(data: Data) -> Vec<Customer> {
    let Rows::Log(customers) = data.rows else { panic!("{:?}", data.rows) };
    customers
}

/// Checks every customer, and returns the clock.
#[track_caller]
fn assert_gives(text: &str, visits: &[Visit]) -> Clock {
    let (read, context) = (data(text), format!("{text:.300}"));
    let (clock, got) = (read.clock, customers(read));
    assert_eq!(got.len(), visits.len(), "{context}");
    let is_near = |got: f64, want: Option<i64>| want.map_or(got.is_nan(), |want| (got - want as f64).abs() < 1e-9);
    for (got, want) in got.iter().zip(visits) {
        let outcome = if want.service.is_some() { Outcome::Served } else { Outcome::GaveUp };
        let times = [(got.arrival, Some(want.arrival)), (got.wait, Some(want.wait)), (got.service, want.service)];
        assert!(
            times.iter().all(|&(got, want)| is_near(got, want)) && got.outcome == outcome,
            "{got:?}, {times:?}\n{context}"
        );
    }
    clock
}
