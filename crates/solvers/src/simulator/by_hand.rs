//! What a few customers meet who come to an empty queue at given times.

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::engine::{Engine, EventKind};
use super::streams::Stream;
use crate::report::Interval;

/// The work of one event.
const EVENT: f64 = 60.0;
const HINT: BudgetHint = BudgetHint("quantum", "Give a longer quantum.");
/// Enough to know the mean wait to about 3%, and for its error to be normal.
const POISSON_RUNS: u64 = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// Per admitted customer, as Wq is.
    pub mean_wait: f64,
    /// How many were turned away or gave up.
    pub lost: usize,
}

/// Runs until all have left. With one seed, the nth customer brings the same service whenever it comes.
pub fn replay(queue: &Queue, times: &[f64], seed: u64, work: &Work) -> Result<Outcome> {
    let mut engine = Engine::by_hand(queue, &Stream::new(seed));
    let (mut waited, mut admitted, mut lost) = (0.0, 0, 0);
    while engine.present() > 0 || engine.arrivals() < times.len() as u64 {
        work.spend(EVENT, HINT)?;
        if let Some(time) = times.get(engine.arrivals() as usize) {
            engine.send_after(time - engine.time());
        }
        match engine.step(f64::INFINITY).kind {
            EventKind::Admitted(_) => admitted += 1,
            EventKind::TurnedAway(_) => lost += 1,
            EventKind::Served(customer) => waited += customer.waited,
            EventKind::GaveUp(customer) => (waited, lost) = (waited + customer.waited, lost + 1),
            EventKind::TurnEnded | EventKind::Nothing => {}
        }
    }
    Ok(Outcome { mean_wait: waited / f64::from(admitted.max(1)), lost })
}

/// The mean wait of `count` Poisson arrivals, given that the first comes at 0 and the last at `span`. Exponential gaps
/// that are scaled to that sum have just this law, whatever their rate.
pub fn poisson_wait(queue: &Queue, count: usize, span: f64, seed: u64, work: &Work) -> Result<Interval> {
    let mut gaps = Stream::new(seed).branch(u64::MAX);
    let (mut sum, mut squares) = (0.0, 0.0);
    for _ in 0..POISSON_RUNS {
        let mut times = vec![0.0; count];
        (1..count).for_each(|index| times[index] = times[index - 1] + gaps.exponential());
        let scale = times.last().filter(|&&last| last > 0.0).map_or(0.0, |last| span / last);
        times.iter_mut().for_each(|time| *time *= scale);
        let wait = replay(queue, &times, seed, work)?.mean_wait;
        (sum, squares) = (sum + wait, squares + wait * wait);
    }
    let (runs, mean) = (POISSON_RUNS as f64, sum / POISSON_RUNS as f64);
    Ok(Interval::new(mean, 1.96 * ((squares / runs - mean * mean).max(0.0) / (runs - 1.0)).sqrt()))
}

#[cfg(test)]
mod tests {
    use models::distribution::Shape;

    use super::*;

    fn fixed_service(capacity: Option<usize>) -> Queue {
        Queue { service: Shape::Deterministic, ..Queue::markovian(1.0, 1.0, Some(1), capacity) }
    }

    #[test]
    fn waits_follow_lindleys_recursion() {
        let mut stream = Stream::new(5);
        for load in [0.3, 0.9, 4.0] {
            let (mut times, mut wait, mut total) = (vec![0.0], 0.0f64, 0.0);
            for index in 1..40 {
                let gap = stream.exponential() / load;
                times.push(times[index - 1] + gap);
                wait = (wait + 1.0 - gap).max(0.0);
                total += wait;
            }
            let outcome = replay(&fixed_service(None), &times, 1, &Work::full()).unwrap();
            assert!((outcome.mean_wait - total / 40.0).abs() < 1e-12, "{load}: {outcome:?}");
        }
    }

    #[test]
    fn a_full_room_turns_the_rest_away() {
        let outcome = replay(&fixed_service(Some(2)), &[0.0; 5], 1, &Work::full());
        assert_eq!(outcome, Ok(Outcome { mean_wait: 0.5, lost: 3 }));
    }

    #[test]
    fn the_middle_of_three_poisson_arrivals_is_uniform() {
        // Over a span of 4, the second waits (1 − U)⁺ and the third (U − 3)⁺, each 1/8 on average.
        let wait = poisson_wait(&fixed_service(None), 3, 4.0, 1, &Work::full()).unwrap();
        assert!((wait.mean - 1.0 / 12.0).abs() < wait.half_width && wait.half_width < 0.01, "{wait:?}");
    }
}
