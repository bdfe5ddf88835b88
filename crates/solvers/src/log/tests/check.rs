use formats::scenario::fitted as scenario;
use models::log::HOUR;
use models::unit::Unit;

use super::*;
use crate::log::{Choices, Reason, replay, served};
use crate::testing::solve_json;

const DESK: &str = r#""period": "1 day", "lambda": [0.04], "mu": 0.01, "s": 5"#;

#[test]
fn the_simulators_log_agrees_with_theory() {
    for keys in [r#""s": 3"#, r#""s": 2, "theta": 0.5, "K": 6"#, r#""s": 3, "service": {"kind": "erlang", "k": 3}"#] {
        let exact = solve_json(&format!(r#"{{"lambda": 2, "mu": 1, {keys}}}"#), "{}").unwrap().measures.unwrap();
        let log = written(&format!(r#""period": 1e5, "lambda": [2], "mu": 1, {keys}"#), 1, 1);
        let waits = fitted(log).waits.unwrap();
        assert!(covers(waits.mean.unwrap(), exact.wq) && covers(waits.p_abandon, exact.p_abandon), "{keys}");
        assert_within(waits.p_wait, exact.p_wait, 0.02);
        assert_within(waits.p_block, exact.p_block, 0.04);
    }
}

#[test]
fn a_log_gives_back_the_queue_that_made_it() {
    let queues = [
        (0.008, 1, 0.0, None, Shape::Exponential),
        (0.045, 5, 0.004, None, Shape::lognormal(1.2)),
        (0.03, 3, 0.0, Some(7), Shape::gamma(0.4)),
        (1.15, 120, 0.01, None, Shape::weibull(1.6)),
    ];
    for (lambda, servers, theta, capacity, service) in queues {
        let keys = format!(r#""period": {}, "lambda": [{lambda}], "mu": 0.01, "s": {servers}"#, 40_000.0 / lambda);
        let truth = Schedule { theta, capacity, service, ..schedule(&keys) };
        let log = simulate_log(&truth, &Shape::Exponential, 1, 7, &Work::full()).unwrap();
        let fit = fitted(stamped(&log, 1.0));
        let queue = fit.queue(&Choices::default()).unwrap();
        assert_eq!((queue.servers, queue.capacity, &queue.arrival), (Some(servers), capacity, &Shape::Exponential));
        assert_eq!(std::mem::discriminant(&queue.service), std::mem::discriminant(&truth.service));
        assert_within(queue.lambda, lambda, 0.02);
        assert_within(queue.mu, 0.01, 0.02);
        assert_within(queue.theta, theta, 0.07);
        assert_within(queue.service.scv(), truth.service.scv(), 0.05);
        let verdict = fit.verdict.unwrap();
        assert!(verdict.is_close && verdict.reasons.is_empty(), "{keys}: {verdict:?}");

        let mut object = scenario::queue(&queue, Some(Unit::Minute));
        scenario::rounded(&mut object);
        let Model::Queue(read) = Scenario::read(&object).unwrap().model else { panic!() };
        assert_within(read.theta + read.lambda, 60.0 * (queue.theta + queue.lambda), 1e-3);
        assert_within(read.service.scv(), queue.service.scv(), 2e-3);
    }
}

#[test]
fn a_true_model_is_seldom_called_a_bad_fit() {
    let keys = DESK.replace("1 day", "4 h");
    assert!((0..60).filter(|&seed| !fitted(stamped(&written(&keys, 1, seed), 1.0)).verdict.unwrap().fits).count() <= 3);
}

#[test]
fn a_bad_fit_is_given_its_reason() {
    let day = |rest: &str| format!(r#""period": "2 h", "opens": "08:00", "mu": 0.01, {rest}"#);
    let rush = day(r#""lambda": [0.02, 0.055, 0.03, 0.015], "s": 5"#);
    let lunch = day(r#""lambda": [0.03, 0.03, 0.03, 0.03], "s": [6, 6, 3, 6]"#);
    let mut bursts = written(&DESK.replace("0.04", "0.2").replace("0.01", "10"), 1, 1);
    bursts.retain(|one| (one.arrival / 200.0) as u64 * 2_654_435_761 % 97 < 15);
    let pairs: Vec<f64> =
        bursts.iter().zip(written(DESK, 1, 2)).flat_map(|(one, other)| [one.arrival, other.service]).collect();
    let logs = [
        (written(&rush, 10, 1), Reason::RushHour),
        (written(&lunch, 10, 1), Reason::ChangingStaff),
        (in_turn(&pairs, 5), Reason::Bursts),
    ];
    for (log, reason) in logs {
        let verdict = fitted(stamped(&log, 1.0)).verdict.unwrap();
        assert!(verdict.reasons.first() == Some(&reason) && (!verdict.fits || reason == Reason::Bursts), "{verdict:?}");
        assert!(verdict.fits || verdict.sentence().ends_with(reason.sentence()));
    }
}

/// Each takes the server who is free first, found by looking at them all.
fn in_turn(pairs: &[f64], servers: usize) -> Vec<Customer> {
    let mut free = vec![0.0f64; servers];
    let one = |&[arrival, service]: &[f64; 2]| {
        let first = free.iter_mut().min_by(|a, b| a.total_cmp(b)).unwrap();
        let wait = (*first - arrival).max(0.0);
        *first = arrival + wait + service;
        Customer { arrival, wait, service, outcome: Outcome::Served }
    };
    pairs.as_chunks().0.iter().map(one).collect()
}

#[test]
fn a_replay_gives_back_the_recorded_waits_and_any_other_staffs() {
    let data = Data { rows: Rows::Log(written(&format!(r#"{DESK}, "theta": 0.002"#), 1, 1)), clock: DATED };
    let (fit, served) = (fit_rows(data.rows.clone()), served(&data, &Settings::default()));
    let (waits, again) = (fit.waits.as_ref().unwrap(), replay(&served, 5, &fit, &Work::full()).unwrap());
    assert_within(again.mean_wait, waits.mean_of_served, 1e-9);
    again.tail.iter().zip(&waits.tail_of_served).for_each(|(a, b)| assert!((a - b).abs() < 1e-12));
    let tied = super::super::replay::served(&stamped(&in_turn(&served, 5), 60.0));
    for (served, servers) in [(&served, 1), (&served, 4), (&served, 9), (&tied, 4)] {
        let want = in_turn(served, servers).iter().map(|one| one.wait).sum::<f64>() / (served.len() / 2) as f64;
        assert_within(replay(served, servers, &fit, &Work::full()).unwrap().mean_wait, want, 1e-9);
    }
}

#[test]
fn the_staff_of_each_period_comes_back() {
    let keys =
        r#""period": "2 h", "opens": "08:00", "lambda": [0.025, 0.07, 0.05, 0.015], "mu": 0.01, "s": [3, 8, 6, 2]"#;
    let data = Data { rows: Rows::Log(stamped(&written(keys, 10, 1), 1.0)), clock: DATED };
    let fit = fit(&data, &Settings { period: Some(2.0 * HOUR), ..Settings::default() }, &Work::full()).unwrap();
    let day = fit.day(&Choices::default()).unwrap();
    assert_eq!(fit.servers.as_ref().unwrap().staff, [3, 8, 6, 2]);
    assert_within(fit.servers.unwrap().mean_busy[1], 7.0, 0.05);
    let Model::Schedule(read) = Scenario::read(&scenario::day(&day, Some(Unit::Hour))).unwrap().model else { panic!() };
    assert_eq!((read.opens, read.period, read.periods[1].servers), (8.0, 2.0, 8));
    assert_within(read.demand(), schedule(keys).demand(), 0.03);
}

#[test]
fn a_delay_that_everyone_has_does_not_hide_servers() {
    let delays: [fn(f64) -> f64; 3] = [|chance| 4.0 + 4.0 * chance, |_| 120.0, |chance| -30.0 * chance.ln()];
    for delay in delays {
        let early = |one: &Customer| {
            let delay = delay((one.service * 1e3).fract());
            Customer { arrival: 1e3 + one.arrival - delay, wait: one.wait + delay, ..*one }
        };
        let mut log: Vec<Customer> = written(&DESK.replace("0.04", "0.025"), 1, 1).iter().map(early).collect();
        log.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        let fit = fitted(stamped(&log, 1.0));
        let servers = fit.servers.unwrap();
        assert_eq!((servers.likely, servers.changes), (5, false));
        assert!(fit.verdict.unwrap().reasons.contains(&Reason::IdleServers) || delay(0.5) < 10.0);
    }
}

#[test]
fn a_shift_with_no_queue_is_seen_and_wrap_up_is_not_taken_for_one() {
    let shifts = r#""period": "4 h", "opens": "09:00", "lambda": [0.005, 0.005], "mu": 0.002, "s": [9, 3]"#;
    let servers = fitted(written(shifts, 10, 1)).servers.unwrap();
    assert!(servers.changes && servers.staff[2] >= 6 && servers.staff[servers.staff.len() - 2] == 3, "{servers:?}");
    let talk = |one: &Customer| Customer { service: 0.8 * one.service, ..*one };
    let fit = fitted(written(DESK, 1, 1).iter().map(talk).collect());
    assert!(!fit.servers.unwrap().changes && fit.verdict.unwrap().reasons.contains(&Reason::IdleServers));
}

#[test]
fn a_forgotten_end_is_pointed_out() {
    let mut log = written(&DESK.replace("1 day", "8 h"), 1, 1);
    log[500].service += 86_400.0;
    let fit = fitted(log);
    assert!(fit.cautions[0].contains("1 in all") && fit.verdict.unwrap().reasons[0] == Reason::Outliers);
}
