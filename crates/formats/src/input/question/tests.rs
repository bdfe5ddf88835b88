use models::question::{Cut, Set};
use numerics::testing::seeded;
use proptest::prelude::*;

use super::*;
use crate::scenario::Scenario;

const QUEUE: &str = r#"{"lambda": 4, "mu": 1.5, "s": 3, "K": 10, "unit": "min"}"#;
const PROCESS: &str = r#"{"model": "birth-death", "birth": "1", "death": "n"}"#;
const CHAIN: &str = r#"{"model": "dtmc", "matrix": [[0,1,0,0],[0,0,1,0],[0,0,0,1],[1,0,0,0]],
    "labels": ["Up", "Down", "Under repair or test", "(0,1)"]}"#;
const NUMBERED: &str = r#"{"model": "ctmc", "matrix": [[-1,1,0],[0,-1,1],[1,0,-1]], "labels": ["1", "2", "5"]}"#;
const RENEWAL: &str = r#"{"model": "renewal", "lambda": 2, "unit": "h"}"#;

fn within<T>(scenario: &str, act: impl FnOnce(Scope) -> T) -> T {
    let scenario = Scenario::from_json(scenario).unwrap();
    act(Scope { model: &scenario.model, unit: scenario.unit, window: Some(7.0) })
}

/// Asserts that each of the texts, which are parted by two semicolons, is read as `want`.
#[track_caller]
fn assert_read(scenario: &str, texts: &str, want: Question) {
    let read_as = |text| within(scenario, |scope| read(text, scope));
    let wrong: Vec<_> =
        texts.split(";;").map(|text| (text, read_as(text))).filter(|one| one.1.as_ref() != Ok(&want)).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

fn of(statistic: Statistic, variable: Variable) -> Question {
    Question { statistic, variable, time: None, start: None, given: None, at_arrivals: false }
}

fn chance(variable: Variable, set: Set) -> Question {
    of(Statistic::Probability(set), variable)
}

fn state(set: Set) -> Question {
    chance(Variable::State, set)
}

#[test]
fn counts_are_read_however_they_are_written() {
    let texts = "P(N > 5);;p(n>5);; Pr[ L > 5 ] = ?;;P{X>5}=;;N > 5;;P(5 < N);;P(N > 5;;prob(N > 5)?;;Ｐ（Ｎ＞５）;;\
        more than 5 in the system;;What is the probability that there are more than five customers in the system?;;\
        $\\Pr\\{N \\gt 5\\}$;;P(number in system exceeds 5);;P(N > s + 2);;P(not N <= 5);;P(N is greater than 5);;P N>5";
    assert_read(QUEUE, texts, state(Set::more_than(5.0)));
    let texts = "P(N >= 5);;P(N ≥ 5);;P(N => 5);;P(5 =< N);;at least 5 in the system;;5 or more customers;;\
        P(N = 5 or more);;P(N \\geq 5);;N greater than or equal to 5;;5+ in system";
    assert_read(QUEUE, texts, state(Set::at_least(5.0)));
    let texts =
        "P(N = 3);;P(N == 3);;π_3;;π₃;;pi(3);;pi3;;p3;;P_3;;P(3);;\\pi_{3};;exactly 3 in the system;;P(N = s);;N is 3";
    assert_read(QUEUE, texts, state(Set::only(3.0)));
    assert_read(QUEUE, "p0;;P(empty);;the system is empty;;P(N=0).;;nobody in the system", state(Set::only(0.0)));
    assert_read(QUEUE, "P(N ≠ 0);;P(N != 0);;P(N <> 0);;P(not empty)", state(Set::only(0.0).complement()));
    let texts = "P(2 ≤ N < 4);;P(4 > N >= 2);;P(2<=N<4);;P(N >= 2 and N < 4);;P(N in [2, 4));;P(N ≥ 2, N < 4)";
    assert_read(QUEUE, texts, state(Set::between(Cut::below(2.0), Cut::below(4.0))));
    let texts = "N between 2 and 4;;between 2 and 4 in the system;;P(N ∈ [2,4])";
    assert_read(QUEUE, texts, state(Set::between(Cut::below(2.0), Cut::above(4.0))));
    let texts = "P(N in {1, 3});;P(N = 1 or 3);;P(N = 1 or N = 3);;P(N∈{1,3})";
    assert_read(QUEUE, texts, state(Set::only(1.0).or(&Set::only(3.0))));
    assert_read(PROCESS, "P(N > 2,000,000);;P(n > 2e6);;P(N > 2 million);;P(X > 2×10⁶)", state(Set::more_than(2e6)));
    let texts = "P(Nq > 2);;P(N_q > 2);;P(Lq>2);;P(queue > 2);;more than 2 waiting;;more than 2 people in the queue";
    assert_read(QUEUE, texts, chance(Variable::Waiting, Set::more_than(2.0)));
    let texts = "P(blocked);;P(N = K | arrival);;an arrival finds 10 in the system;;p_block";
    assert_read(QUEUE, texts, Question { at_arrivals: true, ..state(Set::only(10.0)) });
}

#[test]
fn times_go_through_the_usual_readers() {
    let texts = "P(wait > 2.5);;P(Wq > 2,5 min);;P(T_q>150s);;P(W_{q} > 2:30 min);;wait longer than 2.5 minutes;;\
        more than 2.5 min in the queue;;P(2.5 min < wait);;chance of waiting more than two and a half minutes";
    assert_read(QUEUE, texts, chance(Variable::Wait, Set::more_than(2.5)));
    let texts = "P(W <= 90);;P(T ≤ 1.5 h);;P(sojourn =< 1 hour and 30 min);;time in system at most 90;;within 90 min in the system";
    assert_read(QUEUE, texts, chance(Variable::Sojourn, Set::more_than(90.0).complement()));
    assert_read(QUEUE, "P(wait);;P(wait > 0);;p_wait", chance(Variable::Wait, Set::more_than(0.0)));
    let given = Some((Variable::Wait, Set::more_than(0.0)));
    let texts =
        "P(wait > 2 | wait > 0);;P(Wq>2|Wq>0);;P(wait > 2) given wait > 0;;wait over 2 min among those who wait";
    assert_read(QUEUE, texts, Question { given, ..chance(Variable::Wait, Set::more_than(2.0)) });
}

#[test]
fn a_moment_and_a_start_can_be_named() {
    let at_ten = Question { time: Some(10.0), ..state(Set::only(3.0)) };
    let texts = "P(N(10) = 3);;P(N(10 min)=3);;P(N(600 s) = 3);;P(N_10 = 3);;P(N_{10} = 3);;p3(10);;π_3(10 min);;\
        P(N(t=10) = 3);;P(N = 3 at t = 10);;P(N = 3) at time 10;;3 in the system after 10 minutes";
    assert_read(QUEUE, texts, at_ten.clone());
    let texts = "P(N(10) = 3 | N(0) = 2);;P(N(10) = 3) | N(0) = 2;;P(N(10)=3|N_0=2);;P(N(10) = 3) starting from 2";
    assert_read(QUEUE, texts, Question { start: Some((0.0, 2)), ..at_ten });
    assert_read(
        RENEWAL,
        "P(N = 3);;P(N(T) = 3);;exactly 3 arrivals in 7 hours",
        Question { time: Some(7.0), ..state(Set::only(3.0)) },
    );
    assert_read(
        RENEWAL,
        "P(interval > 30 min);;P(X > 1/2);;gap longer than half an hour",
        chance(Variable::Interval, Set::more_than(0.5)),
    );
}

#[test]
fn percentiles_and_moments_are_read() {
    let texts = "95th percentile of wait;;p95 wait;;P95(Wq);;95% of wait;;0.95 quantile of the waiting time;;wait p95;;\
        quantile(wait, 0.95);;percentile(wait, 95);;95th percentile wait;;95 percentile of wait;;q0.95 wait;;95%ile wait";
    assert_read(QUEUE, texts, of(Statistic::Quantile(0.95), Variable::Wait));
    assert_read(
        QUEUE,
        "median time in system;;median(W);;50th percentile of T",
        of(Statistic::Quantile(0.5), Variable::Sojourn),
    );
    assert_read(QUEUE, "90% of N;;p90 N", of(Statistic::Quantile(0.9), Variable::State));
    assert_read(QUEUE, "p95", state(Set::only(95.0)));
    assert_read(QUEUE, "E[N];;E(n);;L;;mean number in the system;;E[N(∞)]", of(Statistic::Mean, Variable::State));
    assert_read(
        QUEUE,
        "E[N(10)];;mean N at 10 min",
        Question { time: Some(10.0), ..of(Statistic::Mean, Variable::State) },
    );
    assert_read(QUEUE, "Var(N);;variance of N;;V[N]", of(Statistic::Variance, Variable::State));
    assert_read(QUEUE, "sd(wait);;standard deviation of the wait", of(Statistic::Deviation, Variable::Wait));
}

#[test]
fn a_chains_states_go_by_label_or_number() {
    assert_read(
        CHAIN,
        "P(X = Down);;P(x=down);;P(X = 1);;P(Down);;π_Down;;pi(1);;P(X = \"Down\");;X is Down;;Down",
        state(Set::only(1.0)),
    );
    assert_read(CHAIN, "P(X = Under repair or test);;P(under repair or test)", state(Set::only(2.0)));
    assert_read(CHAIN, "P(X = (0,1));;P((0,1))", state(Set::only(3.0)));
    let texts =
        "P(X_5 in {Up, (0,1)});;P(X5 = Up or X5 = 3);;P(X(5) ∈ {0,3});;P(X₅ = Up or (0,1));;X in {Up, 3} after 5 steps";
    assert_read(CHAIN, texts, Question { time: Some(5.0), ..state(Set::only(0.0).or(&Set::only(3.0))) });
    let later = Question { time: Some(5.0), start: Some((2.0, 1)), ..state(Set::only(0.0).complement()) };
    assert_read(CHAIN, "P(X_5 ≠ Up | X_2 = Down);;P(X(5) not in {Up} | X(2) = 1)", later);
    // Labels that are numbers are compared as such.
    assert_read(NUMBERED, "P(X = 5);;P(X > 2);;P(X ≥ 3)", state(Set::only(2.0)));
}

#[test]
fn each_refusal_says_what_to_do() {
    let refused = [
        (QUEUE, "P(Z > 5)", "Ask about N"),
        (QUEUE, "P(N > )", "A number is missing"),
        (QUEUE, "P(wait > t)", "Put a number in place of “t”"),
        (QUEUE, "P(N(t) = 3)", "Put a number for the time"),
        (QUEUE, "P(N > 2 min)", "is a time"),
        (QUEUE, "P(N = 2.5)", "whole number"),
        (QUEUE, "P(4 < N < 2)", "Swap them"),
        (QUEUE, "P(2 < N > 4)", "same way"),
        (QUEUE, "P(wait > 1,000)", "thousands or decimals"),
        (QUEUE, "wait between 10 and 20 s", "a unit too"),
        (QUEUE, "P(wait > -1)", "from 0"),
        (QUEUE, "100th percentile of wait", "below 100"),
        (QUEUE, "95th percentile", "Say of what"),
        (QUEUE, "P(wait > 1 | N = 3)", "cannot be a condition"),
        (QUEUE, "P(N > 1 and wait > 1)", "one quantity"),
        (QUEUE, "P(N(1) = 3 | N(2) = 1)", "must come before"),
        (QUEUE, "P(N)", "Compare"),
        (QUEUE, "P(give up)", "among the measures"),
        (QUEUE, "hello", "not understood"),
        (PROCESS, "P(N(2 min) = 0)", "Choose a time unit first"),
        (PROCESS, "P(wait > 1)", "Ask about N"),
        (PROCESS, "P(N = K)", "K is infinite"),
        (CHAIN, "P(X = Sideways)", "Name one of “Up”"),
        (CHAIN, "P(X(1.5) = Up)", "whole number"),
        (NUMBERED, "P(X = 0)", "No state is called"),
    ];
    for (scenario, text, cure) in refused {
        let outcome = within(scenario, |scope| read(text, scope));
        assert!(outcome.as_ref().is_err_and(|message| message.contains(cure)), "{text}: {outcome:?}");
    }
    assert!(within(QUEUE, |scope| read(&"(".repeat(MAX_LENGTH + 1), scope)).unwrap_err().contains("200 characters"));
    assert!(within(QUEUE, |scope| read(&"(".repeat(MAX_LENGTH), scope)).is_err());
}

#[test]
fn a_change_of_unit_keeps_the_meaning() {
    let to = |text, unit| within(QUEUE, |scope| converted(text, scope, unit));
    assert_eq!(to("P(N(2) = 2 | N(0) = 2)", Some(Unit::Second)).unwrap(), "P(N(120) = 2 | N(0) = 2)");
    assert_eq!(to("P(2 < wait ≤ 30)", Some(Unit::Hour)).unwrap(), "P(2 min < wait ≤ 0.5)");
    assert_eq!(to("P(1 < N(2) < 4)", Some(Unit::Second)).unwrap(), "P(1 < N(120) < 4)");
    assert_eq!(to("P(wait > 30 s)", None).unwrap(), "P(wait > 0.5)");
    assert_eq!(
        [to("P(wait > 30 s)", Some(Unit::Hour)), to("p95 wait", Some(Unit::Hour)), to("P(wait > 2)", None)],
        [None, None, None]
    );
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_text_makes_the_reader_panic(
        text in r"(P\(|E\[|p95 |π)?((N|X|wait|Up|_|\(|\)|\{|\}|\[|\||,|<|>=|=|≠|0|2|1e400|min|or|and|not|in|at|between|starting|%|K|-|₃|\PC) ?){0,12}",
    ) {
        for scenario in [QUEUE, PROCESS, CHAIN, NUMBERED, RENEWAL] {
            within(scenario, |scope| {
                // What is converted is still a question.
                if let Some(changed) = converted(&text, scope, Some(Unit::Day)) {
                    assert!(read(&changed, Scope { unit: Some(Unit::Day), ..scope }).is_ok(), "{changed}");
                }
                assert!(read(&text, scope).err().is_none_or(|message| message.ends_with('.')));
            });
        }
    }
}
