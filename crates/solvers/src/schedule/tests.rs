use std::f64::consts::TAU;

use models::distribution::Shape;
use models::schedule::{Period, ShiftEnd};
use numerics::testing::{assert_near, seeded};
use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::report::Method;
use crate::testing::solve_json;

fn day(schedule: &Schedule, request: &Request) -> Day {
    solve(schedule, request, &Work::full(), &mut |_| {}).unwrap()
}

fn within(time: f64) -> Request {
    Request { within: Some(time), answer_speed: true, ..Request::default() }
}

pub(super) fn of(period: f64, lambdas: &[f64], mu: f64, servers: &[usize]) -> Schedule {
    let periods = lambdas.iter().zip(servers).map(|(&lambda, &servers)| Period { lambda, mu, servers });
    Schedule::markovian(period, periods.collect())
}

/// Days of `in_a_day` periods, whose load swings by a half around `load` erlangs.
pub(super) fn wave(count: usize, in_a_day: usize, period: f64, load: f64) -> Schedule {
    let lambda = |index: usize| load * (1.0 - 0.5 * (TAU * (index as f64 + 0.5) / in_a_day as f64).cos());
    let lambdas: Vec<f64> = (0..count).map(lambda).collect();
    let servers: Vec<usize> = lambdas.iter().map(|load| (load + 0.7 * load.sqrt()).ceil() as usize).collect();
    of(period, &lambdas, 1.0, &servers)
}

/// Small days of every kind, with periods that are overloaded, unstaffed or without arrivals.
pub(super) fn any_schedule() -> impl Strategy<Value = Schedule> {
    let lambda = prop_oneof![1 => Just(0.0), 6 => 0.2..9.0];
    let period = (lambda, prop_oneof![Just(1.5), 0.5..3.0], 0..6usize);
    let periods = prop::collection::vec(period.prop_map(|(lambda, mu, servers)| Period { lambda, mu, servers }), 1..6);
    let (theta, capacity) = (prop_oneof![Just(0.0), 0.1..3.0], prop::option::of(5..12usize));
    let build = |(period, periods, theta, capacity, requeues, repeats): (_, _, _, _, bool, _)| Schedule {
        theta,
        capacity,
        shift_end: ShiftEnd::ALL[usize::from(requeues)],
        repeats,
        ..Schedule::markovian(period, periods)
    };

    (0.2..3.0, periods, theta, capacity, any::<bool>(), any::<bool>())
        .prop_map(build)
        .prop_filter("stable", Schedule::is_stable)
}

fn values(measures: &PeriodMeasures) -> [f64; 10] {
    let PeriodMeasures { l, lq, p_block, p_wait, wq, p_abandon, service_level, p_abandon_early, .. } = *measures;
    [l, lq, p_block, p_wait, wq, p_abandon, service_level, p_abandon_early, measures.answer_speed, measures.utilisation]
}

#[track_caller]
fn assert_same(got: &PeriodMeasures, want: &PeriodMeasures, tolerance: f64) {
    let agrees = |(got, want): (f64, f64)| {
        got == want || got.is_nan() && want.is_nan() || (got - want).abs() <= tolerance * (1.0 + want.abs())
    };
    assert!(values(got).into_iter().zip(values(want)).all(agrees), "\n{got:?}\n{want:?}");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_simulator_agrees(schedule in any_schedule(), time in 0.0..4.0, start in 0..5usize) {
        // A day that is nearly overloaded needs a far longer run.
        prop_assume!(!schedule.repeats || schedule.theta > 0.0 || schedule.demand() < 0.85 * schedule.most_served());
        let request = Request { start, times: vec![0.3 * schedule.length(), 1.4 * schedule.length()], ..within(time) };
        let (work, mut means) = (Work::full(), [[0.0; 2]; 2]);
        let exact = solve(&schedule, &request, &work, &mut |at| means[0][at.index] = at.mean).unwrap();
        let look = &mut |at: Snapshot| means[1][at.index] = at.mean;
        let run = simulator::simulate_day(&schedule, &request, (150_000, 7), &work, look).unwrap();
        for ((exact, seen), widths) in exact.periods.iter().zip(&run.periods).zip(&run.half_widths) {
            for (at, want) in values(exact).into_iter().enumerate() {
                let (got, width) = (values(seen)[at], values(widths)[at]);
                // A run may miss what is rare: the few who are served, or who never are.
                let is_rare = !want.is_finite() || at == 8 && exact.share_giving_up() + exact.p_block > 0.99;
                prop_assert!(is_rare || (got - want).abs() <= 2.5 * width + 0.005, "{at}:\n{exact:?}\n{seen:?}");
            }
        }
        for (exact, seen) in means[0].into_iter().zip(means[1]) {
            prop_assert!((exact - seen).abs() < 0.05 + 0.03 * exact, "{means:?}");
        }
        prop_assert!((exact.overtime - run.overtime).abs() <= 0.05 + 0.03 * exact.overtime);
        prop_assert!(exact::distance(&exact.states, &run.states) < 0.06);
    }

    #[test]
    fn cutting_each_period_in_three_changes_no_total(schedule in any_schedule(), time in 0.0..4.0) {
        let periods = schedule.periods.iter().flat_map(|&period| [period; 3]).collect();
        let finer = Schedule { period: schedule.period / 3.0, periods, ..schedule.clone() };
        let [mut whole, cut] = [&schedule, &finer].map(|schedule| day(schedule, &within(time)).total());
        // Whether a few are never served is judged by period.
        if whole.wq.is_finite() != cut.wq.is_finite() {
            (whole.wq, whole.answer_speed) = (cut.wq, cut.answer_speed);
        }
        assert_same(&cut, &whole, 1e-7);
    }

    #[test]
    fn rescaling_time_rescales_only_the_waits(schedule in any_schedule(), time in 0.0..4.0, power in -20..20) {
        let factor = 10f64.powi(power);
        let periods = schedule.periods.iter().map(|&one| Period { lambda: one.lambda * factor, mu: one.mu * factor, ..one });
        let Schedule { period, theta, .. } = schedule;
        let faster = Schedule { period: period / factor, theta: theta * factor, periods: periods.collect(), ..schedule.clone() };
        for (slow, fast) in day(&schedule, &within(time)).periods.iter().zip(day(&faster, &within(time / factor)).periods) {
            assert_same(&PeriodMeasures { wq: fast.wq * factor, answer_speed: fast.answer_speed * factor, ..fast }, slow, 1e-7);
        }
    }

    #[test]
    fn the_balance_of_waiting_agrees_with_quadrature(schedule in any_schedule(), theta in 0.05..3.0) {
        let schedule = Schedule { theta, ..schedule };
        let by_balance = day(&schedule, &Request { answer_speed: false, ..within(1e9) });
        for (one, other) in by_balance.periods.iter().zip(day(&schedule, &within(1e9)).periods) {
            assert_same(&PeriodMeasures { answer_speed: other.answer_speed, ..*one }, &other, 1e-7);
            // With no deadline, each arrival is served, turned away or gives up.
            prop_assert!(one.arrivals == 0.0 || (one.service_level + one.p_block + one.share_giving_up() - 1.0).abs() < 1e-7);
        }
    }

    #[test]
    fn a_repeating_day_obeys_littles_law(schedule in any_schedule()) {
        let schedule = Schedule { repeats: true, shift_end: ShiftEnd::Finish, ..schedule };
        prop_assume!(schedule.is_stable() && !schedule.can_strand() && schedule.demand() > 0.0);
        let total = day(&schedule, &Request::default()).total();
        let admitted = total.arrivals * (1.0 - total.p_block) / schedule.length();
        prop_assert!((total.lq - admitted * total.wq).abs() < 1e-7 * (1.0 + total.lq), "{total:?}");
    }

    #[test]
    fn extreme_days_are_solved_or_refused(
        schedule in any_schedule(),
        powers in prop::array::uniform5(prop_oneof![Just(0), -12..6]),
    ) {
        let [lambda, mu, theta, period, time] = powers.map(|power| 10f64.powi(power));
        let periods = schedule.periods.iter().map(|&one| Period { lambda: one.lambda * lambda, mu: one.mu * mu, ..one });
        let schedule = Schedule { period, theta: schedule.theta * theta, periods: periods.collect(), ..schedule };
        match solve(&schedule, &Request { start: 3, ..within(time) }, &Work::limited(1e8), &mut |_| {}) {
            Ok(day) => for one in day.periods.iter().filter(|one| one.arrivals > 0.0) {
                let known = [one.l, one.lq, one.p_block, one.service_level, if one.p_block < 1.0 { one.wq } else { 0.0 }];
                prop_assert!(known.iter().all(|value| *value >= 0.0), "{one:?}");
            },
            Err(error) => prop_assert!(error.is_over_budget() || ["repeat", "period"].contains(&error.field()), "{error}"),
        }
    }
}

#[test]
fn a_flat_repeating_day_is_the_steady_state() {
    let cases =
        [(4.0, 3, 0.0, None), (4.4, 3, 0.0, None), (9.0, 3, 0.4, None), (9.0, 3, 0.0, Some(7)), (2.0, 0, 0.5, Some(4))];
    for (lambda, servers, theta, capacity) in cases {
        for period in [1e-3, 1.0, 1e4] {
            let flat = Schedule { theta, capacity, repeats: true, ..of(period, &[lambda; 2], 1.5, &[servers; 2]) };
            let mut settled = steady(&flat, &within(0.3), &Work::full()).unwrap().total();
            let exact = day(&flat, &within(0.3)).total();
            settled.answer_speed = if servers == 0 { exact.answer_speed } else { settled.answer_speed };
            assert_same(&exact, &settled, 1e-7);
        }
    }
}

#[test]
fn a_day_near_overload_settles_where_many_days_end() {
    let cycle = Schedule { repeats: true, shift_end: ShiftEnd::Requeue, ..of(1.0, &[7.0, 2.0], 1.0, &[6, 4]) };
    let many = Schedule { repeats: false, periods: cycle.periods.repeat(1000), ..cycle.clone() };
    let (settled, unrolled) = (day(&cycle, &within(1.5)), day(&many, &within(1.5)));
    assert_same(&settled.periods[0], &unrolled.periods[1700], 1e-5);

    // At 99.5% of capacity the line remembers tens of thousands of days.
    let (work, nearly) = (Work::full(), Schedule { periods: of(1.0, &[7.0, 2.95], 1.0, &[6, 4]).periods, ..cycle });
    let total = solve(&nearly, &Request::default(), &work, &mut |_| {}).unwrap().total();
    assert!((total.utilisation - 0.995).abs() < 1e-7 && work.spent() < 1e9, "{total:?} {}", work.spent());
}

#[test]
fn with_patience_as_long_as_service_the_staff_does_not_matter() {
    let schedule =
        Schedule { theta: 1.0, shift_end: ShiftEnd::Requeue, ..of(0.5, &[900.0, 0.0, 2000.0], 1.0, &[0, 700, 90]) };
    let (mut mean, mut averages) = (0.0, Vec::new());
    for period in &schedule.periods {
        let end = period.lambda + (mean - period.lambda) * (-0.5f64).exp();
        averages.push(period.lambda - (end - mean) / 0.5);
        mean = end;
    }
    let found: Vec<f64> = day(&schedule, &Request::default()).periods.iter().map(|period| period.l).collect();
    assert_near(&found, &averages, 1e-6);
}

#[test]
fn those_who_come_before_opening_wait_for_it() {
    // With servers for all at time 2, an arrival at t waits 2 − t, however few arrive.
    for lambda in [1e-12, 3.0] {
        let first = day(&of(2.0, &[lambda, 0.0], 1.0, &[0, 500]), &Request { start: 20, ..within(0.5) }).periods[0];
        assert_near(&[first.wq, first.service_level, first.p_wait], &[1.0, 0.25, 1.0], 1e-9);
    }
}

#[test]
fn a_line_that_hardly_moves_or_is_nearly_always_full_keeps_its_digits() {
    let first_wait = |schedule: &Schedule| day(schedule, &Request::default()).periods[0].wq;
    let patient = of(1.0, &[0.005, 1.0], 1.0, &[0, 2]);
    assert_near(&[first_wait(&Schedule { theta: 1e-20, ..patient.clone() })], &[first_wait(&patient)], 1e-9);
    for lambda in [20.0, 30.0] {
        let full = day(&Schedule { capacity: Some(5), ..of(1.0, &[lambda; 3], 6.0, &[0, 0, 3]) }, &Request::default());
        // Those let in come early in the period, and most are fifth in line.
        assert!((full.periods[1].p_wait - 1.0).abs() < 1e-12 && (1.0..1.1).contains(&full.periods[1].wq), "{full:?}");
    }
}

#[test]
fn a_hopeless_request_is_refused_at_once() {
    let (work, late) = (Work::full(), Request { times: vec![1e300], ..Request::default() });
    let field = |schedule, request| solve(&schedule, request, &work, &mut |_| {}).unwrap_err().field().to_owned();
    assert_eq!(field(of(1.0, &[1e30], 2.0, &[4]), &late), "lambda");
    assert_eq!(field(of(1.0, &[20.0], 2.0, &[4]), &late), "times");
    assert_eq!(field(Schedule { repeats: true, ..of(1e-16, &[5.0], 2.0, &[3]) }, &late), "period");
    assert!(work.spent() < 1e6, "{}", work.spent());
}

#[test]
fn whether_a_cycle_keeps_up_depends_on_the_work_that_leavers_take_along() {
    // One server, on duty for two thirds of a mean service each day.
    let is_stable = |lambda: f64, service| {
        let day = json!({"model": "schedule", "period": 1, "lambda": [lambda, lambda], "mu": "2/3", "s": [1, 0], "repeat": true, "service": service});
        solve_json(&day, &json!({})).unwrap().stable.unwrap()
    };
    assert!(is_stable(0.85, json!({"kind": "gamma", "scv": 8})) && !is_stable(0.85, json!("exponential")));
    assert!(!is_stable(0.65, json!("deterministic")) && is_stable(0.65, json!("exponential")));
}

#[test]
fn a_service_that_ends_with_its_period_does_so_in_every_unit() {
    let present = |period: f64| {
        let plain = of(period, &[6.0, 1.0, 1.0, 1.0].map(|count| count / period), 1.0 / period, &[0, 3, 1, 2]);
        day(&Schedule { service: Shape::Deterministic, ..plain }, &Request::default()).periods[2].l
    };
    assert_near(&[1.0 / 3.0, 1.0 / 72.0].map(present), &[present(1.0); 2], 0.01);
}

#[test]
fn a_line_left_at_closing_waits_for_ever() {
    let closing = day(&of(30.0, &[0.5, 0.0, 2.0, 0.0], 1.0, &[2, 2, 2, 0]), &within(1.0));
    assert!(closing.periods[0].wq < 0.1 && closing.periods[2].wq == f64::INFINITY);
    assert!(closing.notes[0].contains("never served") && closing.periods[1].wq.is_nan());
}

#[test]
fn a_time_on_a_boundary_is_after_the_change_of_staff() {
    let scenario = json!({"model": "schedule", "period": 0.1, "lambda": [0, 0, 0, 0], "mu": 1e-20, "s": [4, 4, 4, 1]});
    let report = solve_json(&scenario, &json!({"start": 2, "times": [0.3, 0.29, 9], "states": [0, 1, 2]})).unwrap();
    assert_near(&report.pi_t.unwrap().concat(), &[0.5, 0.5, 0.0, 0.0, 0.0, 1.0, 0.5, 0.5, 0.0], 1e-12);
}

#[test]
fn an_overloaded_cycle_has_no_steady_state() {
    let scenario = json!({"model": "schedule", "period": 1, "lambda": [3, 3], "mu": 1, "s": [3, 2], "repeat": true});
    let report = solve_json(&scenario, &json!({"within": 1, "times": [1]})).unwrap();
    let first = report.periods.unwrap()[0];
    assert_eq!((report.stable, first.l, first.service_level), (Some(false), f64::INFINITY, 0.0));
    assert_eq!(report.mean_t, Some(vec![f64::INFINITY]));
}

#[test]
fn other_shapes_are_simulated_and_agree_with_theory_on_a_flat_day() {
    let flat = Schedule { service: Shape::erlang(3), repeats: true, ..of(4.0, &[2.0; 2], 1.0, &[3; 2]) };
    let (run, theory) = (day(&flat, &within(0.5)), steady(&flat, &within(0.5), &Work::full()).unwrap());
    assert_eq!((run.method, theory.method), (Method::Simulated, Method::Exact));
    let widths = values(&run.total_half_widths().unwrap());
    for ((got, want), width) in values(&run.total()).into_iter().zip(values(&theory.total())).zip(widths) {
        assert!((got - want).abs() <= 2.0 * width && width < 0.02, "{got} ± {width}, not {want}");
    }
}

#[test]
fn the_work_is_small_and_grows_as_the_periods_do() {
    let spent = |schedule: Schedule| {
        let work = Work::full();
        solve(&schedule, &Request { answer_speed: false, ..within(0.08) }, &work, &mut |_| {}).unwrap();
        work.spent()
    };
    assert!(spent(wave(24, 24, 4.0, 8.0)) < numerics::work::BRIEF);
    let [short, long] = [200, 2000].map(|count| spent(wave(count, 200, 1.25, 40.0)));
    assert!(long < 10.5 * short, "{short} {long}");
}
