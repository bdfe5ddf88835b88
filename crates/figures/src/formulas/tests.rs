use models::distribution::Shape;
use models::queue::{CustomerClass, Discipline};

use super::parse::parse;
use super::*;

/// Evaluates each formula as shown, numbers put in, against the solver. Returns how many could be evaluated.
fn check(queue: &Queue) -> usize {
    let work = Work::full();
    let solution = queue::solve(queue, &work).unwrap();
    let worksheet = write(queue, solution.as_deref(), &work);
    // Sums still name πₙ; every other symbol must be gone.
    let bindings = |name: &str, at| (name == "pi").then(|| worksheet.value(name, at))?;
    let mut checked = 0;
    for line in &worksheet.lines {
        let shown = typeset(line);
        assert!(!shown.latex.contains("NaN") && shown.latex.matches('{').count() == shown.latex.matches('}').count());
        let Some([left, right]) = &line.numbers else { continue };
        let left = left.evaluate(&bindings).unwrap();
        let Some(right) = right.evaluate(&bindings) else {
            assert!(shown.latex.contains("A^*"), "{} has a symbol left in {queue:?}", shown.latex);
            continue;
        };
        assert!(left == right || (left - right).abs() <= 1e-8 * left.abs(), "{}: {right} in {queue:?}", shown.latex);
        checked += 1;
    }
    checked
}

#[test]
fn markovian_formulas_give_the_solvers_numbers() {
    let rooms = [
        (Some(1), None),
        (Some(1), Some(1)),
        (Some(1), Some(6)),
        (Some(3), None),
        (Some(3), Some(3)),
        (Some(3), Some(4)),
        (Some(4), Some(9)),
        (None, None),
    ];
    for (servers, capacity) in rooms {
        for population in [None, Some(1), Some(4), Some(12)] {
            for (load, theta) in [(0.7, 0.0), (1.0, 0.0), (1.6, 0.0), (0.7, 0.4), (1.6, 0.4)] {
                let plain = Queue::markovian(load * 1.5 * servers.unwrap_or(2) as f64, 1.5, servers, capacity);
                let queue = Queue { population, theta, ..plain };
                let is_stable = load < 1.0 || theta > 0.0 || servers.is_none() || queue.last_state().is_some();
                assert!(check(&queue) >= if is_stable { 9 } else { 2 }, "{queue:?}");
            }
        }
    }
}

#[test]
fn general_formulas_give_the_solvers_numbers() {
    let shapes = [Shape::exponential(), Shape::Deterministic, Shape::erlang(3), Shape::lognormal(2.0)];
    for arrival in &shapes {
        for service in &shapes {
            for (servers, capacity) in [(1, None), (3, None), (1, Some(5)), (3, Some(3))] {
                let plain = Queue::markovian(1.2 * servers as f64, 1.5, Some(servers), capacity);
                let queue = Queue { arrival: arrival.clone(), service: service.clone(), ..plain };
                assert!(check(&queue) >= if capacity.is_none() { 7 } else { 2 }, "{queue:?}");
            }
        }
    }
}

#[test]
fn formulas_hold_under_every_discipline() {
    let class = |share, mu| CustomerClass { share, mu, weight: 1.0 };
    let mixes = [
        vec![],
        vec![class(0.4, None), class(0.6, None)],
        vec![class(0.3, Some(4.0)), class(0.2, None), class(0.5, Some(1.4))],
    ];
    for (discipline, ..) in Discipline::ALL {
        for service in [Shape::exponential(), Shape::erlang(2)] {
            for (classes, servers) in mixes.iter().flat_map(|mix| [(mix, 1), (mix, 2)]) {
                let plain = Queue::markovian(1.2, 1.5, Some(servers), None);
                let queue = Queue { discipline, service: service.clone(), classes: classes.clone(), ..plain };
                assert!(
                    check(&queue) >= if servers == 1 && discipline != Discipline::RoundRobin { 7 } else { 2 },
                    "{queue:?}"
                );
            }
        }
    }
}

#[test]
fn huge_models_are_written_without_working_out_their_sums() {
    for (lambda, theta) in [(9.99e6, 0.0), (1e30, 1e-30), (1e-30, 1.0)] {
        let queue = Queue { theta, ..Queue::markovian(lambda, 1.0, Some(10_000_000), None) };
        assert!(!Formulas::of(&queue, &Work::limited(1e6)).unwrap().latex().contains("NaN"));
    }
}

#[test]
fn brackets_and_dots_appear_where_they_are_needed() {
    let latex =
        |text: &str, a: f64| print(&parse(text).unwrap().with_numbers(&|name, _| (name == "a").then_some(a))).latex;
    assert_eq!(latex("(1 - rho)^2 * (x - (y - z))", 0.0), r"{(1 - \rho )}^{2}\,(x - (y - z))");
    assert_eq!(
        latex("2 * (a / 3) + a^n", 1.5e-7),
        r"2 \cdot \frac{1.5 \times 10^{-7}}{3} + {(1.5 \times 10^{-7})}^{n}"
    );
    assert_eq!(latex("sum(n, 0, a - 1, n + 1)^2", 4.0), r"{\left(\sum_{n=0}^{3} (n + 1)\right)}^{2}");
    assert_eq!(latex("1 - a", 0.999_999_123_456), "1 - 0.9999991235");
    let mathml = print(&parse("pi[0] / n!").unwrap()).mathml;
    assert_eq!(mathml, "<mfrac><msub><mi>π</mi><mn>0</mn></msub><mrow><mi>n</mi><mo>!</mo></mrow></mfrac>");
}
