use formats::input::forecast::{self, Answers};
use models::distribution::Shape;
use models::schedule::{Period, ShiftEnd};
use solvers::sizing::{GivingUp, Target};

use super::*;
use crate::Cell;
use crate::testing::assert_drawn;

const IN_A_QUARTER: Target = Target::ServedWithin { share: 0.8, time: 0.25, giving_up: GivingUp::CountsAgainst };

fn day(period: f64, mu: f64, rates: impl IntoIterator<Item = f64>) -> Schedule {
    Schedule::markovian(period, rates.into_iter().map(|lambda| Period { lambda, mu, servers: 4 }).collect())
}

/// Visits of an hour, from 08:00.
fn clinic() -> Schedule {
    Schedule { opens: 8.0, ..day(1.0, 1.0, [5.0, 12.0, 9.0, 3.0, 0.0, 2.0]) }
}

fn asked(schedule: Schedule, target: Target) -> StaffIt {
    StaffIt { schedule, unit: Some(Unit::Hour), start: 0, standard: Standard { target, max_occupancy: 1.0 } }
}

fn run<T: Task>(task: &T) -> T::Output {
    task.run(&Work::full(), &|_| {}).unwrap()
}

fn column(table: &Table, heading: &str) -> Vec<String> {
    let at = table.headings.iter().position(|known| known == heading).unwrap_or_else(|| panic!("{heading}"));
    table.rows.iter().map(|row| row[at].text()).collect()
}

#[test]
fn the_sentence_gives_the_hours_and_those_to_roster() {
    let plans =
        run(&asked(Schedule { period: 0.5, shift_end: ShiftEnd::Requeue, ..clinic() }, IN_A_QUARTER).without_staff());
    let (report, staff) = (plans.report(0.5), plans.servers().iter().sum::<usize>());
    let hours = staff as f64 / 2.0;
    assert_eq!(report.hours, hours);
    assert_eq!(
        report.headline,
        format!(
            "{hours} staff hours answer at least 80% within 15 min in every period; with 50% shrinkage, roster {staff} hours."
        )
    );
    assert_eq!(
        column(&report.periods, "To roster"),
        Vec::from_iter(plans.servers().iter().map(|s| (2 * s).to_string()))
    );
    assert_eq!(column(&report.periods, "Arrivals"), ["2.5", "6", "4.5", "1.5", "0", "1"]);
}

#[test]
fn the_comparison_counts_the_misses_that_the_table_marks() {
    let question = asked(Schedule { shift_end: ShiftEnd::Requeue, ..clinic() }, IN_A_QUARTER);
    let (plans, present) = (run(&question.without_staff()), run(&CheckStaff(question.clone())));
    let (comparison, periods) = (plans.comparison(Some(&present)), plans.report(0.0).periods);
    let marks = ["Staff", "Erlang\u{a0}C", "Lagged"].map(|plan| column(&periods, plan).concat().matches('✗').count());
    assert_eq!(column(&comparison, "Periods missed")[..3], marks.map(|count| count.to_string()));
    assert!(marks[0] == 0 && marks[1] > 0, "{marks:?}");
    assert_eq!(column(&comparison, "Staff hours")[3], "24");
    // A check against another target must not be shown beside these plans.
    let other = run(&CheckStaff(asked(clinic(), Target::MeanWait(1.0))));
    assert_eq!(column(&plans.comparison(Some(&other)), "Periods missed")[3], "–");
}

#[test]
fn a_staff_that_only_passes_the_cap_or_never_catches_up_is_told_so() {
    let outcome = |question: StaffIt| {
        let table = run(&question.without_staff()).comparison(Some(&run(&CheckStaff(question))));
        Vec::from_iter(table.rows[3][3..].iter().map(Cell::text))
    };
    let standard = Standard { target: Target::MeanWait(9.0), max_occupancy: 0.6 };
    let capped = outcome(StaffIt { standard, ..asked(day(1.0, 20.0, [20.0, 60.0, 20.0]), IN_A_QUARTER) });
    assert!(capped[0] == "01:00–02:00" && capped[1].ends_with("% busy"), "{capped:?}");
    assert_eq!(outcome(asked(Schedule { repeats: true, ..clinic() }, IN_A_QUARTER))[1], "overloaded");
}

#[test]
fn a_plan_that_lives_on_overtime_says_so() {
    let plans = run(&asked(day(1.0 / 6.0, 1.0, [10.0; 36]), IN_A_QUARTER));
    let report = plans.report(0.0);
    assert!(report.headline.contains("more in overtime") && report.caution.contains("waits again"), "{report:?}");
    assert!(column(&plans.comparison(None), "Staff hours + overtime")[0].contains('+'));
    let calls = run(&asked(day(1.0, 20.0, [400.0, 600.0, 300.0]), IN_A_QUARTER)).report(0.0);
    assert!(!calls.headline.contains("overtime") && calls.caution.is_empty(), "{calls:?}");
}

#[test]
fn losses_that_the_target_does_not_count_are_pointed_out() {
    let report = run(&asked(Schedule { theta: 6.0, ..clinic() }, Target::MeanWait(0.1))).report(0.0);
    assert!(
        report.headline.contains("% of arrivals give up") && report.caution.contains("does not count"),
        "{report:?}"
    );
    let report = run(&asked(Schedule { capacity: Some(6), ..clinic() }, Target::MeanWait(0.1))).report(0.0);
    assert!(report.headline.contains("% of arrivals are turned away"), "{report:?}");
}

#[test]
fn a_plan_claims_to_be_the_least_only_if_the_search_showed_it() {
    let mut plans = run(&asked(clinic(), IN_A_QUARTER));
    assert!(plans.report(0.0).reason.contains("none can be spared"));
    plans.staffing.is_minimal = false;
    assert!(!plans.report(0.0).reason.contains("spared"));
}

#[test]
fn a_simulated_plan_does_not_claim_to_be_the_least() {
    let report = run(&asked(Schedule { service: Shape::erlang(3), ..clinic() }, IN_A_QUARTER)).report(0.0);
    assert!(report.method == Method::Simulated && !report.reason.contains("spared"), "{report:?}");
    assert!(report.caution.contains("simulation"), "{report:?}");
    assert_eq!(column(&report.periods, "Arrivals"), ["5", "12", "9", "3", "0", "2"]);
}

#[test]
fn every_target_is_told_without_a_symbol_and_drawn() {
    let targets = [
        IN_A_QUARTER,
        Target::ServedWithin { share: 0.8, time: 0.0, giving_up: GivingUp::LeftOut },
        Target::MeanWait(0.1),
        Target::AnswerSpeed(0.1),
        Target::Blocking(0.05),
        Target::Abandonment(0.05),
    ];
    let days = [clinic(), Schedule { theta: 1.0, capacity: Some(20), repeats: true, ..clinic() }, day(1.0, 1.0, [3.0])];
    for (target, schedule) in targets.into_iter().flat_map(|target| days.clone().map(|day| (target, day))) {
        for unit in [Some(Unit::Hour), None] {
            let plans = run(&StaffIt { unit, ..asked(schedule.clone(), target) });
            let report = plans.report(0.3);
            let text = format!("{report:?} {:?} {}", plans.comparison(None), plans.csv(0.3));
            assert!(!text.contains(['λ', 'μ', 'ρ', 'θ', '∞']) && !text.contains("NaN"), "{text}");
            assert!(!report.headline.contains(". "), "{}", report.headline);
            assert_drawn(&plans.chart(), &report.headline);
        }
    }
    assert_eq!(
        run(&asked(day(1.0, 1.0, [0.0; 2]), IN_A_QUARTER)).report(0.0).headline,
        "Nobody arrives, so no staff is needed."
    );
}

/// Three days of half hours, from 08:00.
fn three_days() -> Schedule {
    Schedule { opens: 8.0, ..day(0.5, 12.0, (0..144).map(|index| f64::from(6 + index % 31))) }
}

#[test]
fn a_plan_of_several_days_has_a_column_for_each() {
    let plans = run(&asked(three_days(), Target::MeanWait(0.05)));
    let table = plans.report(0.0).periods;
    assert_eq!(table.headings, ["Time", "Day 1", "Day 2", "Day 3", "Day 4"]);
    assert_eq!([&column(&table, "Time")[16], &column(&table, "Time")[47]], ["08:00–08:30", "23:30–24:00"]);
    let staff: Vec<_> = table.headings[1..].iter().flat_map(|day| column(&table, day)).collect();
    assert_eq!(staff[16..160], Vec::from_iter(plans.servers().iter().map(usize::to_string)));
    assert!(staff[..16].iter().chain(&staff[160..]).all(String::is_empty));
}

#[test]
fn the_csv_reads_back_as_the_forecast_with_the_plan_for_its_staff() {
    for (schedule, target) in [(clinic(), IN_A_QUARTER), (three_days(), Target::AnswerSpeed(0.05))] {
        let plans = run(&asked(schedule.clone(), target));
        let read = forecast::read(&plans.csv(0.3), &Answers::default()).0.unwrap();
        assert_eq!((read.period, read.opens), (3600.0 * schedule.period, Some(8.0 * 3600.0)));
        assert_eq!(read.staff.as_deref(), Some(plans.servers()));
        assert_eq!(read.arrivals, Vec::from_iter(schedule.periods.iter().map(|one| one.lambda * schedule.period)));
        assert_eq!(read.handling.unwrap()[0], 3600.0 / schedule.periods[0].mu);
    }
}
