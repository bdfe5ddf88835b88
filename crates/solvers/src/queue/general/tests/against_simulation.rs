//! Every exact answer for an odd mix of features, against the simulator.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::*;
use crate::report::{Interval, Method};
use crate::simulator::SteadyRun;

fn random_queue(rng: &mut impl Rng) -> Queue {
    let shapes = models::distribution::examples();
    let mut shape = || if rng.random_bool(0.4) { Shape::Exponential } else { shapes.choose(rng).unwrap().clone() };
    let (arrival, service) = (shape(), shape());
    let servers = *[1, 1, 2, 3].choose(rng).unwrap();
    let room = *[None, None, None, Some(servers), Some(servers + 3)].choose(rng).unwrap();
    let mut queue = model(&arrival, &service, 0.65, servers, room);
    if rng.random_bool(0.2) {
        (queue.population, queue.lambda) = (Some(7), queue.lambda / 5.0);
    }
    queue.theta = if rng.random_bool(0.2) { 0.8 } else { 0.0 };
    queue.discipline = if rng.random_bool(0.25) { Discipline::Fcfs } else { Discipline::ALL.choose(rng).unwrap().0 };
    match [None, Some([2.0; 3]), Some([4.0, 1.0, 3.0])].choose(rng).unwrap() {
        Some(mus) => with_classes(&queue, queue.discipline, *mus),
        None => queue,
    }
}

#[test]
fn exact_answers_lie_within_the_simulated_intervals() {
    let (mut rng, mut faults, mut compared) = (rand_pcg::Pcg32::seed_from_u64(5), Faults::default(), 0);
    while compared < 200 {
        let (queue, work) = (random_queue(&mut rng), Work::full());
        let Some(exact) = queue::solve(&queue, &work).unwrap().filter(|s| s.summary().method == Method::Exact) else {
            continue;
        };
        compared += 1;
        let mut run = SteadyRun::new(&queue, compared, &work).unwrap();
        run.advance(60_000, &work).unwrap();
        let (summary, estimates) = (exact.summary(), run.estimates());
        let mut within = |part: &str, exact: &[f64], simulated: &[Interval]| {
            for (at, (value, interval)) in exact.iter().zip(simulated).enumerate().filter(|pair| !pair.1.0.is_nan()) {
                let close = (value - interval.mean).abs() <= 3.0 * interval.half_width + 1e-4;
                faults.check(close, || {
                    format!("{} {:?} {part}[{at}]: {value} against {interval:?}", label(&queue), queue.classes.first())
                });
            }
        };
        let measures = listed(&estimates.mean).into_iter().zip(listed(&estimates.half_width));
        let measures: Vec<Interval> = measures.map(|(mean, half_width)| Interval { mean, half_width }).collect();
        within("measures", &listed(&summary.measures), &measures);
        within("classes", &summary.class_w, &estimates.class_w);
        within("variance", summary.var_wait.as_slice(), &[estimates.var_wait]);
        for observer in [Observer::Clock, Observer::Arrival] {
            within(
                "states",
                &states(&*exact, observer, 4).unwrap_or_default(),
                &run.probabilities(observer, &[0, 1, 2, 3]),
            );
        }
        for delay in [Delay::Wait, Delay::Sojourn] {
            within("tail", &tail(&*exact, delay, &[0.17, 0.9]).unwrap_or_default(), &run.tail(delay, &[0.17, 0.9]));
        }
    }
    faults.assert_none();
}
