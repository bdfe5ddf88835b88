use models::log::{Count, Counts, DAY, HOUR};

use super::*;
use crate::log::{Arrivals, Choices, Days, Pattern, count_by_period};

const RUSH: &str =
    r#""period": "1 h", "opens": "08:00", "lambda": "20/h, 60/h, 150/h, 90/h, 40/h, 30/h, 10/h, 3/h", "mu": 1"#;

fn found(log: Vec<Customer>) -> Arrivals {
    fitted(log).arrivals.unwrap()
}

fn shaped(keys: &str, gaps: &Shape, days: usize, seed: u64) -> Vec<Customer> {
    arriving(simulate_log(&schedule(keys), gaps, days, seed, &Work::full()).unwrap().iter().map(|one| one.arrival))
}

fn rounded(log: Vec<Customer>, step: f64) -> Vec<Customer> {
    arriving(log.iter().map(|one| (one.arrival / step).floor() * step))
}

#[test]
fn poisson_arrivals_pass_however_they_are_rounded_and_their_rate_changes() {
    let fast = r#""period": 600, "lambda": [1, 3, 8, 2], "mu": 1000"#;
    let sparse = r#""period": "6 h", "lambda": "0.05/h, 0.5/h, 1/h, 0.2/h", "mu": 1"#;
    for (keys, days, step) in [(RUSH, 1, 1.0), (RUSH, 5, 60.0), (fast, 1, 1.0), (fast, 1, 60.0), (sparse, 200, 60.0)] {
        let test = |seed| found(rounded(shaped(keys, &Shape::Exponential, days, seed), step));
        let tests: Vec<Arrivals> = (0..30).map(test).collect();
        let passed = tests.iter().filter(|found| found.poisson.pattern == Pattern::Poisson).count();
        assert!(passed >= 28, "{keys} to {step}: {passed}");
        assert!(tests.iter().all(|found| found.rate_changes), "{keys}");
        assert!(tests.iter().filter(|found| found.days_differ).count() <= 1, "{keys}");
    }
}

#[test]
fn the_test_rejects_poisson_arrivals_as_often_as_it_says() {
    let keys = r#""period": 3600, "lambda": [0.1], "mu": 1"#;
    let tests: Vec<Arrivals> =
        (0..400).map(|seed| found(rounded(shaped(keys, &Shape::Exponential, 1, seed), 1.0))).collect();
    let count = |holds: fn(&Arrivals) -> bool| tests.iter().filter(|found| holds(found)).count();
    assert!((8..=34).contains(&count(|found| found.poisson.p_value < 0.05)));
    assert!((366..=392).contains(&count(|found| covers(found.rate, 0.1))));
    assert!(count(|found| found.rate_changes) <= 3);
}

#[test]
fn bursts_and_regularity_are_told_from_a_rush_and_measured() {
    let steady = r#""period": "8 h", "lambda": [0.2], "mu": 1"#;
    for (keys, days) in [(steady, 1), (RUSH, 15)] {
        for (scv, pattern) in [(4.0, Pattern::Bursty), (2.0, Pattern::Bursty), (0.25, Pattern::Regular)] {
            let found = found(shaped(keys, &Shape::gamma(scv), days, 1));
            assert_eq!((found.poisson.pattern, found.rate_changes), (pattern, keys == RUSH), "{scv} {keys}");
            assert_within(found.poisson.scv, scv, 0.15);
        }
    }
    let clockwork = fitted(arriving((0..100).map(|at| f64::from(at) * 600.0)));
    assert_eq!(clockwork.queue(&Choices::default()).unwrap().arrival, Shape::Deterministic);
}

#[test]
fn bursts_show_through_stamps_too_coarse_for_the_gaps() {
    let log = shaped(r#""period": 3000, "lambda": [20], "mu": 1000"#, &Shape::gamma(5.0), 1, 1);
    let test = found(rounded(log, 1.0)).poisson;
    assert_eq!((test.pattern, test.resolution), (Pattern::Bursty, 1.0));
    assert_within(test.scv, 5.0, 0.4);
}

#[test]
fn closed_nights_and_weekends_are_left_out_of_the_rate() {
    for (per_hour, days) in [(60.0, 2), (6.0, 28), (1.0, 280)] {
        let keys = format!(r#""period": "8 h", "opens": "09:00", "lambda": ["{per_hour}/h"], "mu": 1"#);
        let mut covered = 0;
        for seed in 0..40 {
            let mut log = written(&keys, days, seed);
            log.retain(|one| DATED.weekday(one.arrival) < Some(5));
            let fit = fitted(arriving(log.iter().map(|one| one.arrival)));
            let found = fit.arrivals.as_ref().unwrap();
            covered += usize::from(covers(found.rate, per_hour / HOUR) && !found.rate_changes);
            assert_eq!(found.closures + 1, found.profile.days);
            assert_within((fit.count - 1) as f64 / found.open_time, found.rate.value, 1e-12);
            assert!(fit.notes.iter().any(|note| note.contains("closed")));
        }
        assert!(covered >= 35, "{per_hour}: {covered}");
    }
    let appointments = (0..80).map(|at| f64::from(at / 16) * DAY + f64::from(18 + at % 16) * 1800.0);
    assert_within(found(arriving(appointments)).rate.value * HOUR, 2.0, 1e-12);
}

#[test]
fn an_outage_is_a_closure_but_a_lull_is_not() {
    let keys = r#""period": "20 day", "lambda": ["3/h"], "mu": 1"#;
    let bursty = Shape::hyperexponential(&[0.95, 0.05], &[19.0, 1.0]);
    let slow_nights = r#""period": "6 h", "lambda": "0.5/h, 20/h, 20/h, 3/h", "mu": 1"#;
    assert!((0..20).filter(|&seed| found(shaped(keys, &bursty, 1, seed)).closures > 0).count() <= 2);
    assert!((0..20).filter(|&seed| found(written(slow_nights, 30, seed)).closures > 0).count() <= 2);
    let mut log = written(keys, 1, 1);
    log.retain(|one| !(5.0 * DAY..5.6 * DAY).contains(&one.arrival));
    assert_eq!(found(log).closures, 1);
    let mut short = written(r#""period": "8 h", "lambda": [1], "mu": 9"#, 1, 1);
    short.retain(|one| !(HOUR..2.9 * HOUR).contains(&one.arrival));
    assert_eq!(found(short).closures, 0);
}

#[test]
fn the_typical_day_has_the_rates_that_made_it_even_over_midnight() {
    let settings = Settings { period: Some(HOUR), ..Settings::default() };
    for opens in ["08:00", "20:00"] {
        let keys = RUSH.replace("08:00", opens);
        let (truth, mut covered, mut totals) = (schedule(&keys), 0, [0.0; 8]);
        for seed in 0..40 {
            // It begins in the middle of a rush, which must not thin the hours before.
            let log = arriving(written(&keys, 10, seed).iter().skip(150).map(|one| one.arrival));
            let fit = fit(&Data { rows: Rows::Log(log), clock: DATED }, &settings, &Work::full()).unwrap();
            let day = fit.day(&Choices::default()).unwrap();
            assert_eq!((day.opens, day.periods.len(), day.repeats), (truth.opens, 8, false));
            for (at, rate) in fit.arrivals.unwrap().profile.rates.into_iter().enumerate() {
                covered += usize::from(covers(rate, truth.periods[at].lambda));
                totals[at] += day.periods[at].lambda;
            }
        }
        assert!(covered >= 294, "{covered} of 320");
        for (total, period) in totals.into_iter().zip(&truth.periods) {
            assert_within(total / 40.0, period.lambda, 3.5 / (400.0 * period.lambda * HOUR).sqrt());
        }
    }
}

#[test]
fn unlike_days_are_noticed_and_can_be_fitted_apart() {
    let keys = |per_hour: f64| format!(r#""period": "24 h", "lambda": ["{per_hour}/h"], "mu": 1"#);
    let on = |days: Days, per_hour| {
        written(&keys(per_hour), 28, 1).into_iter().filter(move |one| days.include(DATED, one.arrival))
    };
    let mut log: Vec<Customer> = on(Days::Weekdays, 20.0).chain(on(Days::Weekends, 8.0)).collect();
    log.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
    let data = Data { rows: Rows::Log(log), clock: DATED };
    let found = |days| fit(&data, &Settings { days, period: None }, &Work::full()).unwrap().arrivals.unwrap();
    let all = found(Days::All);
    assert!(all.days_differ);
    assert_within(all.by_weekday[0], 480.0, 0.1);
    assert_within(all.by_weekday[6], 192.0, 0.1);
    for (days, per_hour) in [(Days::Weekdays, 20.0), (Days::Weekends, 8.0), (Days::Only(2), 20.0)] {
        assert!(!found(days).days_differ);
        assert_within(found(days).rate.value * HOUR, per_hour, 0.06);
    }
}

#[test]
fn counts_by_period_give_the_day_that_the_stamps_give() {
    let log = Data { rows: Rows::Log(written(RUSH, 10, 4)), clock: DATED };
    let row = |(at, arrivals): (usize, f64)| Count {
        start: (8 + at) as f64 * HOUR,
        arrivals,
        mean_service: 90.0,
        staff: 5.0,
    };
    let rows = count_by_period(&log, HOUR, Days::All).unwrap().into_iter().enumerate().map(row).collect();
    let counted = fit_rows(Rows::Counts(Counts { period: HOUR, rows }));
    let stamped = fit(&log, &Settings { period: Some(HOUR), ..Settings::default() }, &Work::full()).unwrap();
    let days = [&counted, &stamped].map(|fit| fit.day(&Choices::default()).unwrap());
    assert_eq!((counted.count, days[0].opens, days[0].periods.len()), (stamped.count, 8.0 * HOUR, 8));
    (0..7).for_each(|at| assert_within(days[0].periods[at].lambda, days[1].periods[at].lambda, 1e-9));
    assert_eq!((days[0].periods[0].mu, days[0].periods[0].servers), (1.0 / 90.0, 5));
    let found = counted.arrivals.unwrap();
    assert_eq!((found.poisson.pattern, found.closures, found.rate_changes), (Pattern::Poisson, 9, true));
    assert_eq!(count_by_period(&log, 0.01, Days::All).unwrap_err().field(), "period");
}

#[test]
fn closures_are_found_among_strays_in_tiny_logs_and_through_coarse_stamps() {
    let log = written(r#""period": "8 h", "opens": "09:00", "lambda": ["30/h"], "mu": 1"#, 10, 1);
    let strays = (0..16).map(|at| f64::from(at % 9) * DAY + (17.4 + 0.97 * f64::from(at)) * HOUR);
    let mut times: Vec<f64> = log.iter().map(|one| one.arrival).chain(strays).collect();
    times.sort_by(f64::total_cmp);
    assert_within(found(arriving(times)).rate.value * HOUR, log.len() as f64 / 80.0, 0.08);
    assert_within(found(rounded(log.clone(), HOUR)).rate.value * HOUR, log.len() as f64 / 80.0, 0.01);
    let mornings = [9.0, 9.2, 9.9, 10.1, 11.0, 33.1, 33.5, 34.4, 34.6, 35.0].map(|hour| hour * HOUR);
    assert_eq!(found(arriving(mornings)).closures, 1);
}

#[test]
fn a_rush_at_opening_a_slow_second_shift_and_a_short_lunch_are_changes_of_rate() {
    for rates in ["100/h, 20/h, 20/h, 20/h, 20/h, 20/h", "60/h, 60/h, 0, 0, 0, 15/h, 15/h", "30/h, 30/h, 0, 30/h, 30/h"]
    {
        let found =
            found(written(&format!(r#""period": "1 h", "opens": "09:00", "lambda": "{rates}", "mu": 1"#), 5, 1));
        assert_eq!((found.rate_changes, found.poisson.pattern), (true, Pattern::Poisson), "{rates}");
    }
}

#[test]
fn zero_counts_in_a_slow_night_are_no_closure() {
    let log = written(r#""period": "8 h", "lambda": "0.6/h, 30/h, 30/h", "mu": 1"#, 20, 1);
    let counts = count_by_period(&Data { rows: Rows::Log(log), clock: DATED }, HOUR, Days::All).unwrap();
    let row = |(at, arrivals): (usize, f64)| Count {
        start: at as f64 * HOUR,
        arrivals,
        mean_service: f64::NAN,
        staff: f64::NAN,
    };
    let rows = counts.into_iter().enumerate().map(row).collect();
    assert_eq!(fit_rows(Rows::Counts(Counts { period: HOUR, rows })).arrivals.unwrap().closures, 0);
}
