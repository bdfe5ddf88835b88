//! The solvers against one another, against identities, and against simulation.

mod against_simulation;
mod clockwork;
mod fits;
mod identities;
mod other_orders;
mod overlaps;
mod single_loss;
mod walks;

use models::distribution::Shape;
use models::queue::{CustomerClass, Delay, Discipline, Queue};
use numerics::work::Work;

use crate::measure::{Measures, Observer};
use crate::queue;
use crate::queue::Solution;

/// A queue of the given load per server, with a service rate that is not 1 so that a missing scale shows.
fn model(arrival: &Shape, service: &Shape, load: f64, servers: usize, capacity: Option<usize>) -> Queue {
    let plain = Queue::markovian(2.0 * load * servers as f64, 2.0, Some(servers), capacity);
    Queue { arrival: arrival.clone(), service: service.clone(), ..plain }
}

fn with_classes(queue: &Queue, discipline: Discipline, mus: [f64; 3]) -> Queue {
    let classes = [(0.2, 5.0), (0.3, 2.0), (0.5, 1.0)].into_iter().zip(mus);
    let classes = classes.map(|((share, weight), mu)| CustomerClass { share, weight, mu: Some(mu) });
    Queue { discipline, classes: classes.collect(), ..queue.clone() }
}

fn solved(queue: &Queue) -> Box<dyn Solution> {
    queue::solve(queue, &Work::full()).unwrap().unwrap_or_else(|| panic!("no method for {queue:?}"))
}

fn listed(m: &Measures) -> [f64; 10] {
    [m.l, m.lq, m.w, m.wq, m.var_n, m.p_block, m.p_wait, m.p_abandon, m.throughput, m.utilisation]
}

fn states(solution: &dyn Solution, observer: Observer, count: usize) -> Option<Vec<f64>> {
    solution.probabilities(observer, &(0..count).collect::<Vec<_>>(), &Work::full()).unwrap()
}

fn tail(solution: &dyn Solution, delay: Delay, times: &[f64]) -> Option<Vec<f64>> {
    solution.tail(delay, times, &Work::full()).unwrap()
}

fn h2() -> Shape {
    Shape::hyperexponential(&[0.8, 0.2], &[3.0, 0.5])
}

/// Collects disagreements, so that one run shows them all.
#[derive(Default)]
struct Faults(Vec<String>);

impl Faults {
    fn check(&mut self, holds: bool, what: impl FnOnce() -> String) {
        self.0.extend((!holds).then(what));
    }

    fn near(&mut self, got: &[f64], want: &[f64], relative: f64, absolute: f64, what: &str) {
        let agree = |(a, b): (&f64, &f64)| a == b || (a - b).abs() <= absolute + relative * b.abs();
        let at = got.iter().zip(want).position(|pair| !agree(pair));
        self.0.extend(at.map(|at| format!("{what}[{at}]: {} is not {}", got[at], want[at])));
        self.check(got.len() == want.len(), || format!("{what}: lengths differ"));
    }

    fn assert_none(self) {
        assert!(self.0.is_empty(), "{} faults:\n{}", self.0.len(), self.0[..self.0.len().min(25)].join("\n"));
    }
}

fn label(queue: &Queue) -> String {
    format!(
        "{} at {:.6} (scv {:.3}, {:.3})",
        queue.kendall_name(),
        queue.load(),
        queue.arrival.scv(),
        queue.service.scv()
    )
}
