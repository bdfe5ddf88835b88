use numerics::testing::seeded;
use proptest::prelude::*;

use super::*;
use crate::report::Method;
use crate::schedule::tests::{any_schedule, of, wave};
use crate::sizing::GivingUp;

fn served(share: f64, time: f64) -> Standard {
    Standard { target: Target::ServedWithin { share, time, giving_up: GivingUp::CountsAgainst }, max_occupancy: 1.0 }
}

fn staffed(schedule: &Schedule, standard: Standard) -> Result<Staffing> {
    staff(schedule, 0, standard, &|index| format!("period {}", index + 1), &Work::full())
}

fn any_standard() -> impl Strategy<Value = Standard> {
    let rule = prop::sample::select(&[GivingUp::CountsAgainst, GivingUp::LeftOutIfEarly, GivingUp::LeftOut][..]);
    let target = prop_oneof![
        3 => (0.5..0.95, 0.0..1.5, rule).prop_map(|(share, time, giving_up)| Target::ServedWithin { share, time, giving_up }),
        1 => (0.02..1.0).prop_map(Target::MeanWait),
        1 => (0.02..1.0).prop_map(Target::AnswerSpeed),
        1 => (0.02..0.3).prop_map(Target::Abandonment),
    ];
    (target, prop_oneof![Just(1.0), 0.6..0.95]).prop_map(|(target, max_occupancy)| Standard { target, max_occupancy })
}

/// Solves the whole day afresh for each server.
#[track_caller]
fn assert_minimal(schedule: &Schedule, standard: Standard, plan: &Plan) {
    assert!(plan.misses.is_empty() && plan.day.notes.is_empty(), "{plan:?}");
    for index in
        (0..plan.servers.len()).filter(|&index| plan.servers[index] > usize::from(clears_the_line(schedule, index)))
    {
        let mut fewer = plan.servers.clone();
        fewer[index] -= 1;
        let misses = Plan::new(schedule, fewer, 0, standard, &Work::full()).unwrap().misses;
        assert!(!misses.is_empty(), "period {index} of {:?} has a server to spare", plan.servers);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_plan_meets_the_standard_with_no_server_to_spare(schedule in any_schedule(), standard in any_standard()) {
        // With nobody lost, a day at the very edge of overload would meet a target on losses.
        prop_assume!(schedule.theta > 0.0 || !matches!(standard.target, Target::Abandonment(_)));
        match staffed(&schedule, standard) {
            Ok(staffing) => assert_minimal(&schedule, standard, &staffing.exact),
            Err(error) => prop_assert!(error.field() == "K" && schedule.capacity.is_some(), "{error}"),
        }
    }

    #[test]
    fn the_least_count_is_found_from_any_guess(too_few in 0..40usize, guess in 0..90usize, most in 0..90usize, least in 1..100usize) {
        let found = least_enough([too_few, guess, most], |count| Ok(count >= least)).unwrap();
        prop_assert_eq!(found, Some(least.max(too_few + 1)).filter(|&least| least <= most));
    }
}

#[test]
fn with_long_visits_erlang_c_misses_and_the_plan_does_not() {
    let (clinic, standard) = (Schedule { repeats: true, ..wave(12, 12, 1.0, 14.0) }, served(0.8, 0.1));
    let clinic = Schedule { shift_end: models::schedule::ShiftEnd::Requeue, ..clinic };
    let Staffing { exact, is_minimal, erlang, lagged } = staffed(&clinic, standard).unwrap();
    assert_minimal(&clinic, standard, &exact);
    assert!(is_minimal);
    assert!(erlang.misses.len() >= 4 && lagged.misses.len() < erlang.misses.len(), "{erlang:?}");
    assert_eq!(lagged.servers[1..], erlang.servers[..11]);
}

#[test]
fn long_periods_are_staffed_as_erlang_c_says() {
    // Erlang C answers 80% within 20 s with 14 agents for 10 erlangs of three-minute calls.
    let staffing = staffed(&of(1e5, &[10.0, 0.0], 1.0, &[1, 1]), served(0.8, 1.0 / 9.0)).unwrap();
    assert_eq!([staffing.exact.servers, staffing.erlang.servers], [[14, 1], [14, 1]]);
}

#[test]
fn a_target_out_of_reach_says_why() {
    let cramped = Schedule { capacity: Some(4), ..of(5.0, &[0.5, 9.0], 1.0, &[1, 1]) };
    let error = staffed(&cramped, served(0.9, 0.1)).unwrap_err();
    assert!(error.field() == "K" && error.message().contains("period 2"), "{error}");
    assert_eq!(staffed(&cramped, served(1.0, 0.1)).unwrap_err().field(), "target");
}

#[test]
fn another_shape_is_staffed_by_simulation_and_says_so() {
    let regular = Schedule { service: Shape::erlang(8), ..wave(6, 6, 1.0, 10.0) };
    let plan = staffed(&regular, served(0.8, 0.1)).unwrap().exact;
    assert_eq!((plan.day.method, plan.misses.len()), (Method::Simulated, 0));
    assert!(plan.day.notes[0].contains("servers to spare"));
}

#[test]
fn a_search_that_is_cut_short_says_that_servers_may_be_spare() {
    let (day, standard) = (wave(6, 6, 1.0, 10.0), served(0.8, 0.1));
    let hasty = staff_within(&day, 0, standard, &|index| index.to_string(), 0, &Work::full()).unwrap();
    assert!(hasty.exact.server_time(1.0) > staffed(&day, standard).unwrap().exact.server_time(1.0));
    assert!(!hasty.is_minimal && hasty.exact.misses.is_empty());
    assert_eq!(hasty.exact.day.notes, [CUT_SHORT]);
}
