use models::Model;
use serde_json::json;

use super::*;
use crate::scenario::sheet::Sheet;
use crate::scenario::{Scenario, conversion, link};

fn from_link(keys: &str) -> Result<Schedule> {
    schedule_in(&link::read(&format!("model=schedule&{keys}"))?)
}

fn schedule_in(object: &fields::Object) -> Result<Schedule> {
    let Model::Schedule(schedule) = Scenario::read(object)?.model else { panic!("not a schedule") };
    Ok(schedule)
}

fn lambdas(schedule: &Schedule) -> Vec<f64> {
    schedule.periods.iter().map(|period| period.lambda).collect()
}

#[test]
fn a_list_reads_the_same_however_it_is_typed() {
    let clean = from_link("unit=h&period=1&lambda=[100,200,300]&mu=[2,2,2]&s=[40,50,0]").unwrap();
    for (lambda, mu, s) in [
        (json!("100,200,300"), json!("30 min"), json!("40,50,0")),
        (json!("100 200 300"), json!("2; 2; 2"), json!("[40 50 0]")),
        (json!("calls\r\n100\r\n200\r\n300\r\n"), json!("2,0"), json!("40\t50\t0")),
        (json!(["100/h", "200", 300]), json!("30 min, 30 min, 2/h"), json!(["40", 50, 0])),
    ] {
        let typed = json!({"model": "schedule", "unit": "h", "period": "60 min", "lambda": lambda, "mu": mu, "s": s});
        assert_eq!(schedule_in(typed.as_object().unwrap()), Ok(clean.clone()), "{typed}");
    }
}

#[test]
fn a_fault_names_its_key_and_its_period() {
    let too_many = format!("period=1&mu=1&lambda={}", "1,".repeat(MAX_PERIODS + 1));
    for (keys, field, cause) in [
        ("period=1&mu=1&lambda=[1,2,3]&s=[2,2]", "s", "3 periods"),
        ("period=1&mu=1&lambda=1,-2,3", "lambda", "Period 2"),
        ("period=1&mu=1&lambda=1, NA, 3", "lambda", "Period 2"),
        ("period=1&mu=[1,0]&lambda=[1,2]", "mu", "Period 2"),
        ("period=1&mu=1,5&lambda=[1,2]", "mu", "one number or a list"),
        ("period=1&mu=1&lambda=[1,2]&s=[1,2.5]", "s", "whole number"),
        ("period=1&mu=1&lambda=[1,2]&s=[1,5]&K=4", "K", "largest staff, 5"),
        ("period=1&mu=1&lambda=[]", "lambda", "each period"),
        ("period=1&mu=1&lambda=3", "lambda", "how many"),
        ("period=0&mu=1&lambda=[1]", "period", "above zero"),
        ("period=1&mu=1&lambda=[1]&shift_end=stop", "shift_end", "finish or requeue"),
        ("period=1&mu=1&lambda=[1]&repeat=maybe", "repeat", "true or false"),
        ("period=1&mu=1&lambda=[1]&opens=08:00", "opens", "time unit"),
        ("period=1&mu=1&lambda=[1e29]&lambda_scale=100", "lambda_scale", "1e30"),
        ("period=1&mu=1&lambda=sin(t)&periods=8", "lambda", "negative at t = 4"),
        ("period=1&mu=1&lambda=a t&periods=8", "lambda", "no value"),
        (&too_many, "lambda", "2,016 periods"),
    ] {
        let error = from_link(keys).unwrap_err();
        assert!(error.field() == field && error.message().contains(cause), "{error}");
    }
}

#[test]
fn a_formula_is_averaged_over_each_period() {
    let sine = from_link("period=2&periods=3&mu=1&lambda=a+2sin(t)&params.a=5").unwrap();
    let mean = |from: f64| 5.0 + from.cos() - (from + 2.0).cos();
    numerics::testing::assert_near(&lambdas(&sine), &[mean(0.0), mean(2.0), mean(4.0)], 1e-13);
    let ramp = from_link("period=1&periods=2&mu=1&lambda=10 - 2 t").unwrap();
    numerics::testing::assert_near(&lambdas(&ramp), &[9.0, 7.0], 1e-13);
    let step = from_link("period=1&periods=2&mu=1&lambda=t < 1.3 ? 10 : 0").unwrap();
    numerics::testing::assert_near(&lambdas(&step), &[10.0, 3.0], 1e-8);
    assert_eq!(lambdas(&from_link("period=1&periods=2&mu=1&lambda=4").unwrap()), [4.0, 4.0]);
}

#[test]
fn the_opening_time_is_read_as_people_write_it() {
    let opens = |text: &str| from_link(&format!("unit=h&period=1&lambda=[1]&mu=1&opens={text}")).map(|day| day.opens);
    for text in ["08:30", "8:30:00", "0830", "8:30 am", "8h30", "8.5", "510 min"] {
        assert_eq!(opens(text), Ok(8.5), "{text}");
    }
    assert_eq!([opens("8pm"), opens("0.25"), opens("25:30")], [Ok(20.0), Ok(0.25), Ok(25.5)]);
    assert!(["1430", "8:75", "noonish"].iter().all(|text| opens(text).unwrap_err().message().contains("08:30")));
}

#[test]
fn the_scales_multiply_every_period() {
    let scaled = from_link("period=1&lambda=[2,4]&mu=1&s=[3,10]&lambda_scale=150%25&mu_scale=2&s_scale=1.2");
    assert_eq!(scaled, from_link("period=1&lambda=[3,6]&mu=2&s=[4,12]"));
}

#[test]
fn a_change_of_unit_describes_the_same_day() {
    for demand in ["lambda=[60,120]", "lambda=60,120", "lambda=a(1+t)&params.a=60/h&periods=2", "lambda=6&periods=2"] {
        let keys = format!("model=schedule&unit=h&period=0.5&{demand}&mu=6; 12&theta=3&opens=08:30&lambda_scale=2");
        let mut sheet = Sheet::split(link::read(&keys).unwrap()).unwrap();
        let hourly = schedule_in(&sheet.scenario).unwrap();
        for (unit, hours) in [(Some(Unit::Minute), 1.0 / 60.0), (None, 1.0 / 60.0)] {
            conversion::convert(&mut sheet, unit).unwrap();
            let day = schedule_in(&sheet.scenario).unwrap();
            let got = [day.period * hours, day.opens * hours, day.theta / hours, day.periods[1].mu / hours];
            numerics::testing::assert_near(&got, &[0.5, 8.5, 3.0, 12.0], 1e-10);
            let rates: Vec<f64> = lambdas(&day).iter().map(|rate| rate / hours).collect();
            numerics::testing::assert_near(&rates, &lambdas(&hourly), 1e-9);
        }
    }
}
