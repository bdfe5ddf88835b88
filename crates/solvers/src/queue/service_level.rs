//! The service level: the share of all arrivals whose service first starts within a given time.
//! One who is turned away or gives up counts against it.

use models::queue::{Delay, Discipline, Queue};
use numerics::error::Result;
use numerics::work::Work;

use super::{Estimate, Solution, SteadyState};
use crate::measure::Measure;
use numerics::analysis::gauss;

/// The error allowed in the share who give up during one stretch of time.
const TOLERANCE: f64 = 1e-12;
/// A kink in the tail may never meet the tolerance, so a stretch is cut into 4,096 pieces at most.
const MAX_HALVINGS: u32 = 12;

const AT_ONCE: &str = "Under this discipline service starts on arrival, so the service level counts only those who are \
    turned away or give up. It says nothing of how long the others stay.";
const FIRST_START: &str =
    "The service level counts the time until service first starts. The wait also counts later interruptions.";
const OVERTAKEN: &str = "The queue is unstable, but under this discipline some customers still pass the backlog. \
    Their share is not computed, so there is no service level.";

impl SteadyState {
    /// One value. It is NaN for an unstable queue in which some customers pass the backlog.
    pub(crate) fn service_level(&mut self, within: f64, work: &Work) -> Result<Estimate> {
        if let Some((level, method)) = self.known(work, |solution| by_theory(solution, &self.queue, within, work))? {
            return Ok(Estimate::by(method, vec![level.clamp(0.0, 1.0)]));
        }
        let (at_once, stable) = (starts_on_arrival(&self.queue), self.is_stable());
        if at_once && !self.queue.can_be_full() && self.queue.theta == 0.0 {
            return Ok(Estimate::exact(vec![1.0]));
        }
        if !stable {
            return Ok(Estimate::exact(vec![if lets_some_pass(&self.queue) { f64::NAN } else { 0.0 }]));
        }
        let losses = [Measure::PBlock, Measure::PAbandon].map(|loss| self.exact_measure(loss));
        match losses {
            [Some(blocked), Some(gave_up)] if at_once => Ok(Estimate::exact(vec![(1.0 - blocked) * (1.0 - gave_up)])),
            _ => Ok(vec![self.run(work)?.service_level(within)].into()),
        }
    }
}

/// What a reader of the service level should know, where it is not simply the share who do not wait long.
pub fn note(queue: &Queue) -> Option<&'static str> {
    use Discipline::*;
    match queue.discipline {
        _ if !queue.has_waiting_room() => None,
        _ if starts_on_arrival(queue) => Some(AT_ONCE),
        _ if !queue.is_stable() => lets_some_pass(queue).then_some(OVERTAKEN),
        RoundRobin | Srpt | PriorityPreemptive => Some(FIRST_START),
        _ => None,
    }
}

pub(super) fn starts_on_arrival(queue: &Queue) -> bool {
    matches!(queue.discipline, Discipline::ProcessorSharing | Discipline::LcfsPreemptive)
}

/// Whether some customers start in good time however long the line is.
fn lets_some_pass(queue: &Queue) -> bool {
    use Discipline::*;
    matches!(super::method::simplest_discipline(queue), Lcfs | Sjf | Srpt | Priority | PriorityPreemptive)
}

/// Where nobody is interrupted, an admitted customer misses the time by still waiting, or by having given up, which
/// those who wait do at the rate θ. Elsewhere theory has tails only for queues that lose nobody.
fn by_theory(solution: &dyn Solution, queue: &Queue, within: f64, work: &Work) -> Result<Option<f64>> {
    if let Some(level) = solution.service_level(within, work)? {
        return Ok(Some(level));
    }
    if let Some(late) = solution.first_start_tail(within, work)? {
        return Ok(Some(1.0 - late));
    }
    let Some(waiting) = solution.tail(Delay::Wait, &[within], work)? else { return Ok(None) };
    let measures = &solution.summary().measures;
    let gave_up =
        if measures.p_abandon > 0.0 { weighted_tail(solution, queue, within, &|_| queue.theta, work)? } else { 0.0 };
    Ok(Some((1.0 - measures.p_block) * (1.0 - waiting[0] - gave_up)))
}

type TailFn<'a> = &'a dyn Fn(&[f64]) -> Result<Vec<f64>>;
type Weight<'a> = &'a dyn Fn(f64) -> f64;

/// The integral of `weight`(t) P(wait > t) up to `time`, which must come to a share. It is taken over stretches that
/// double from the time in which the line moves up by one.
pub(super) fn weighted_tail(
    solution: &dyn Solution,
    queue: &Queue,
    time: f64,
    weight: Weight,
    work: &Work,
) -> Result<f64> {
    let tail = |times: &[f64]| Ok(solution.tail(Delay::Wait, times, work)?.unwrap_or_default());
    let rule = |from, to| stretch(from, to, weight, &tail);
    let pace = queue.theta + queue.servers.unwrap_or(1) as f64 / queue.mean_service();
    let (mut from, mut to, mut share) = (0.0, time.min(4.0 / pace), 0.0);
    // No more can give up later than are still waiting.
    let negligible = 1e-16 * tail(&[0.0])?[0];
    while from < to && tail(&[from])?[0] > negligible {
        share += refined(from, to, rule(from, to)?, MAX_HALVINGS, &rule)?;
        (from, to) = (to, time.min(2.0 * to));
    }
    Ok(share)
}

fn stretch(from: f64, to: f64, weight: Weight, tail: TailFn) -> Result<f64> {
    let (mut times, mut weights) = (Vec::new(), Vec::new());
    gauss::for_node_pairs(from, to, |pair, width| {
        times.extend(pair);
        weights.extend(pair.map(|time| weight(time) * width));
    });
    Ok(tail(&times)?.iter().zip(weights).map(|(chance, weight)| chance * weight).sum())
}

fn refined(from: f64, to: f64, whole: f64, halvings: u32, rule: &dyn Fn(f64, f64) -> Result<f64>) -> Result<f64> {
    let middle = (from + to) / 2.0;
    let (left, right) = (rule(from, middle)?, rule(middle, to)?);
    if halvings == 0 || (left + right - whole).abs() <= TOLERANCE {
        return Ok(left + right);
    }
    Ok(refined(from, middle, left, halvings - 1, rule)? + refined(middle, to, right, halvings - 1, rule)?)
}

#[cfg(test)]
mod tests {
    use models::distribution::Shape;
    use models::queue::CustomerClass;

    use super::*;
    use crate::report::Method;
    use crate::simulator::SteadyRun;

    fn level(queue: &Queue, within: f64) -> Estimate {
        let work = Work::full();
        SteadyState::new(queue.clone(), 200_000, &work).unwrap().service_level(within, &work).unwrap()
    }

    fn impatient(lambda: f64, servers: usize, capacity: Option<usize>, theta: f64) -> Queue {
        Queue { theta, ..Queue::markovian(lambda, 2.0, Some(servers), capacity) }
    }

    #[test]
    fn the_integral_of_the_tail_agrees_with_the_offered_wait() {
        let finite = Queue { population: Some(12), ..impatient(0.7, 2, Some(9), 0.4) };
        let queues = [impatient(60.0, 32, None, 4.0), impatient(900.0, 3, None, 0.01), impatient(3.0, 1, Some(4), 1e4)];
        for queue in queues.into_iter().chain([finite]) {
            // Classes of one mean change nothing but the route.
            let classes = vec![CustomerClass { share: 1.0, mu: None, weight: 1.0 }];
            for within in [0.0, 1e-200, 1e-5, 0.1, 3.0, 500.0, 1e300] {
                let direct = level(&queue, within);
                let integrated = level(&Queue { classes: classes.clone(), ..queue.clone() }, within);
                assert_eq!((direct.method, integrated.method), (Method::Exact, Method::Exact));
                assert!((direct.values[0] - integrated.values[0]).abs() < 1e-9, "{within}: {direct:?} {integrated:?}");
            }
        }
    }

    #[test]
    fn a_run_agrees_with_theory() {
        let erlang = Queue { service: Shape::erlang(2), ..impatient(5.0, 2, Some(6), 0.8) };
        let shared = Queue { discipline: Discipline::LcfsPreemptive, ..impatient(5.0, 2, Some(6), 0.8) };
        for queue in [erlang, shared, impatient(5.0, 3, Some(7), 0.0)] {
            let mut run = SteadyRun::new(&queue, 3, &Work::full()).unwrap();
            run.advance(100_000, &Work::full()).unwrap();
            for within in [0.0, 0.3, 100.0] {
                let (exact, seen) = (level(&queue, within), run.service_level(within));
                assert_eq!(exact.method, Method::Exact);
                assert!((exact.values[0] - seen.mean).abs() < 2.0 * seen.half_width, "{exact:?} {seen:?}");
            }
        }
    }

    #[test]
    fn a_later_interruption_does_not_count() {
        // A preemptive class starts at once unless it finds its own or a higher one: 1 − 0.4 and 1 − 0.8.
        let classes = vec![CustomerClass { share: 0.5, mu: None, weight: 1.0 }; 2];
        let queue = Queue { discipline: Discipline::PriorityPreemptive, classes, ..impatient(1.6, 1, None, 0.0) };
        let found = level(&queue, 0.0);
        assert!(found.method == Method::Exact && (found.values[0] - 0.4).abs() < 1e-14, "{found:?}");
        let found = level(&Queue { service: Shape::erlang(2), ..queue }, 0.0);
        assert!((found.values[0] - 0.4).abs() < 2.0 * found.half_widths[0], "{found:?}");
    }

    #[test]
    fn in_overload_it_depends_on_who_goes_first() {
        use Discipline::*;
        let of = |discipline| level(&Queue { discipline, ..impatient(3.0, 1, None, 0.0) }, 5.0).values[0];
        assert_eq!([Fcfs, Siro, RoundRobin, Priority, ProcessorSharing].map(of), [0.0, 0.0, 0.0, 0.0, 1.0]);
        assert!(of(Lcfs).is_nan() && of(Srpt).is_nan());
    }

    #[test]
    fn a_call_centre_takes_little_work() {
        let work = Work::full();
        SteadyState::new(impatient(60.0, 32, None, 4.5), 0, &work).unwrap().service_level(0.04, &work).unwrap();
        assert!(work.spent() < 2e5, "{}", work.spent());
    }
}
