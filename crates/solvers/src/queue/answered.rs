//! The figures that set those who are served apart from those who give up.
//!
//! Whoever is still waiting gives up at the rate θ. So with T(t) = P(wait > t), the share who give up by t is
//! θ ∫₀ᵗ T(u) du, and the waiting that they do in all is θ ∫ u T(u) du for each admitted customer.

use models::queue::{Delay, Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;

use super::service_level::{starts_on_arrival, weighted_tail};
use super::{Estimate, Fallback, Solution, SteadyState};
use crate::measure::{Measure, Measures};

/// No customer has more than e to the minus this chance of so many times the mean patience.
const LONGEST_PATIENCE: f64 = 45.0;

impl SteadyState {
    /// The share of all arrivals who give up after waiting no longer than `within`, which may be infinite.
    pub(crate) fn given_up(&mut self, within: f64, work: &Work) -> Result<Estimate> {
        let queue = &self.queue;
        if is_patient(queue) {
            return Ok(Estimate::exact(vec![0.0]));
        }
        let by_tail = |solution: &dyn Solution| {
            let Some(Measures { p_block, p_abandon, .. }) = with_tail(solution, work)? else { return Ok(None) };
            let share = match within * queue.theta < LONGEST_PATIENCE {
                true => weighted_tail(solution, queue, within, &|_| queue.theta, work)?,
                false => p_abandon,
            };
            Ok(Some((1.0 - p_block) * share))
        };
        if let Some((share, method)) = self.known(work, by_tail)? {
            return Ok(Estimate::by(method, vec![share]));
        }
        // The losses are taken from wherever the service level takes them, so that the two add up.
        match [Measure::PBlock, Measure::PAbandon].map(|loss| self.exact_measure(loss)) {
            [Some(blocked), Some(gave_up)] if within.is_infinite() && starts_on_arrival(queue) => {
                Ok(Estimate::exact(vec![(1.0 - blocked) * gave_up]))
            }
            _ => Ok(vec![self.run(work)?.given_up(within)].into()),
        }
    }

    /// The mean time until service first starts, of those who are served. The queue must be stable.
    pub(crate) fn answer_speed(&mut self, work: &Work) -> Result<Estimate> {
        use Discipline::*;
        let queue = &self.queue;
        if starts_on_arrival(queue) || !queue.has_waiting_room() || queue.is_never_crowded() {
            return Ok(Estimate::exact(vec![0.0]));
        }
        let interrupts = matches!(queue.discipline, RoundRobin | Srpt | PriorityPreemptive);
        if !interrupts || queue.keeps_order_of_arrival() {
            if is_patient(queue) {
                let estimates = self.estimates(&[Measure::Wq], Fallback::ForAnyGap, work)?;
                return Ok(Estimate::by(estimates.method(Measure::Wq), vec![estimates.value(Measure::Wq)]));
            }
            if let Some((speed, method)) = self.known(work, |solution| speed_by_tail(solution, queue, work))? {
                return Ok(Estimate::by(method, vec![speed]));
            }
        }
        Ok(vec![self.run(work)?.answer_speed()].into())
    }

    /// The mean wait of those who give up. `None` if nobody does, or if theory does not know the wait's tail.
    pub fn wait_before_giving_up(&self, work: &Work) -> Result<Option<f64>> {
        self.exactly(|solution| match with_tail(solution, work)? {
            Some(Measures { wq, p_abandon, .. }) if wq.is_normal() && p_abandon > 0.0 => {
                Ok(Some(share_in_vain(solution, &self.queue, wq, work)? * wq / p_abandon))
            }
            _ => Ok(None),
        })
    }
}

fn is_patient(queue: &Queue) -> bool {
    queue.theta == 0.0 || !queue.has_waiting_room()
}

/// The solution's measures, if it knows the wait's tail.
fn with_tail(solution: &dyn Solution, work: &Work) -> Result<Option<Measures>> {
    Ok(solution.tail(Delay::Wait, &[0.0], work)?.map(|_| solution.summary().measures))
}

fn speed_by_tail(solution: &dyn Solution, queue: &Queue, work: &Work) -> Result<Option<f64>> {
    let Some(Measures { wq, p_abandon, .. }) = with_tail(solution, work)? else { return Ok(None) };
    if !wq.is_normal() {
        return Ok(Some(wq));
    }
    let in_vain = share_in_vain(solution, queue, wq, work)?;
    Ok(Some(wq * (1.0 - in_vain).max(0.0) / (1.0 - p_abandon).max(f64::EPSILON)))
}

/// The share of all waiting that ends in giving up.
fn share_in_vain(solution: &dyn Solution, queue: &Queue, wq: f64, work: &Work) -> Result<f64> {
    weighted_tail(solution, queue, LONGEST_PATIENCE / queue.theta, &|t| queue.theta * t / wq, work)
}

#[cfg(test)]
mod tests {
    use models::distribution::Shape;

    use super::*;
    use crate::measure::Observer;
    use crate::report::Method;
    use crate::simulator::SteadyRun;

    fn impatient(lambda: f64, servers: usize, capacity: Option<usize>, theta: f64) -> Queue {
        Queue { theta, ..Queue::markovian(lambda, 2.0, Some(servers), capacity) }
    }

    fn solved(queue: &Queue) -> SteadyState {
        SteadyState::new(queue.clone(), 100_000, &Work::full()).unwrap()
    }

    /// One who is k-th in line is served with chance sμ/(sμ + kθ), after a mean of Σ 1/(sμ + iθ) for i up to k.
    fn speed_by_states(queue: &Queue) -> f64 {
        let states: Vec<_> = (0..queue.capacity.unwrap_or(5000)).collect();
        let found = solved(queue).probabilities(Observer::Arrival, &states, &Work::full()).unwrap().values;
        let servers = queue.servers.unwrap();
        let (service, mut wait) = (servers as f64 * queue.mu, 0.0);
        let (mut served, mut waited) = (found[..servers].iter().sum::<f64>(), 0.0);
        for (ahead, chance) in found[servers..].iter().enumerate() {
            let pace = service + (ahead + 1) as f64 * queue.theta;
            wait += 1.0 / pace;
            (served, waited) = (served + chance * service / pace, waited + chance * service / pace * wait);
        }
        waited / served
    }

    #[test]
    fn the_speed_of_answer_agrees_with_a_sum_over_states() {
        let queues = [
            impatient(60.0, 32, None, 4.0),
            impatient(60.0, 50, None, 4.0),
            impatient(900.0, 3, None, 0.5),
            impatient(2100.0, 1000, None, 1.0),
            impatient(3.0, 1, Some(4), 1e4),
            impatient(3.0, 2, None, 1e-9),
            impatient(7.0, 3, Some(9), 0.0),
            Queue { population: Some(12), ..impatient(0.7, 2, Some(9), 0.4) },
        ];
        for queue in queues {
            let (found, summed) = (solved(&queue).answer_speed(&Work::full()).unwrap(), speed_by_states(&queue));
            assert_eq!(found.method, Method::Exact);
            assert!((found.values[0] / summed - 1.0).abs() < 1e-7, "{queue:?}: {found:?}, not {summed}");
        }
    }

    #[test]
    fn the_wait_of_those_who_give_up_agrees_with_a_recursion_over_places() {
        let work = Work::full();
        for queue in [impatient(60.0, 26, None, 1.2), impatient(60.0, 50, None, 4.0), impatient(3.0, 1, Some(4), 0.5)] {
            let states: Vec<_> = (queue.servers.unwrap()..queue.capacity.unwrap_or(500)).collect();
            let found = solved(&queue).probabilities(Observer::Arrival, &states, &work).unwrap().values;
            // From each place in line: the chance of giving up, and the mean of the wait counted only if so.
            let (mut quits, mut waits, mut all_quit, mut all_wait) = (0.0, 0.0, 0.0, 0.0);
            for (ahead, chance) in found.iter().enumerate() {
                let forward = states[0] as f64 * queue.mu + ahead as f64 * queue.theta;
                let pace = forward + queue.theta;
                quits = (queue.theta + forward * quits) / pace;
                waits = (quits + forward * waits) / pace;
                (all_quit, all_wait) = (all_quit + chance * quits, all_wait + chance * waits);
            }
            let wait = solved(&queue).wait_before_giving_up(&work).unwrap().unwrap();
            assert!((wait * all_quit / all_wait - 1.0).abs() < 1e-7, "{queue:?}: {wait}");
        }
        assert_eq!(solved(&impatient(3.0, 2, None, 0.0)).wait_before_giving_up(&work), Ok(None));
    }

    #[test]
    fn with_one_waiting_place_those_who_give_up_early_have_a_closed_form() {
        // The three states weigh 1, 3/2 and 3/2 · 3/3. Whoever waits leaves the line at the rate 3, a third unserved.
        for within in [0.0, 0.2, 7.0, f64::INFINITY] {
            let found = solved(&impatient(3.0, 1, Some(2), 1.0)).given_up(within, &Work::full()).unwrap();
            let expected = 1.5 / 4.0 / 3.0 * (1.0 - (-3.0 * within).exp());
            assert!((found.values[0] - expected).abs() < 1e-11, "{within}: {found:?}, not {expected}");
        }
    }

    #[test]
    fn a_run_agrees_with_theory() {
        let work = Work::full();
        let erlang = Queue { service: Shape::erlang(2), ..impatient(5.0, 2, Some(6), 0.8) };
        for queue in [erlang, impatient(9.0, 3, None, 1.5), impatient(5.0, 3, Some(7), 0.0)] {
            let mut run = SteadyRun::new(&queue, 3, &work).unwrap();
            run.advance(100_000, &work).unwrap();
            let mut theory = solved(&queue);
            let mut pairs = vec![(theory.answer_speed(&work).unwrap(), run.answer_speed())];
            pairs.extend([0.3, f64::INFINITY].map(|time| (theory.given_up(time, &work).unwrap(), run.given_up(time))));
            for (exact, seen) in pairs {
                assert_eq!(exact.method, Method::Exact);
                assert!((exact.values[0] - seen.mean).abs() <= 2.0 * seen.half_width, "{exact:?} {seen:?}");
            }
        }
    }

    #[test]
    fn the_speed_of_answer_leaves_out_later_interruptions() {
        let speed = |discipline| {
            let queue = Queue { discipline, quantum: 0.05, ..impatient(1.6, 1, None, 0.0) };
            solved(&queue).answer_speed(&Work::full()).unwrap()
        };
        // Each of the four customers that an arrival finds takes one turn at most, though the whole wait is 2.
        let in_turns = speed(Discipline::RoundRobin);
        assert!(in_turns.method == Method::Simulated && (0.12..0.22).contains(&in_turns.values[0]), "{in_turns:?}");
        assert_eq!(speed(Discipline::ProcessorSharing).values, [0.0]);
        assert!((speed(Discipline::Lcfs).values[0] - 2.0).abs() < 1e-12);
    }
}
