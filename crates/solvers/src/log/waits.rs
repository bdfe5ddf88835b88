//! The waits and outcomes that a log records.

use models::log::{Customer, Outcome};

use super::interval::{Moments, quantile, sorted};
use super::{Estimate, Waits};

const STEPS: usize = 100;
/// Waits that were worked out from other times may miss zero, or a step, by rounding.
pub(super) const NO_WAIT: f64 = 1e-7;

/// The wait; NaN for one who was turned away.
pub(super) fn if_admitted(customer: &Customer) -> f64 {
    if customer.outcome == Outcome::TurnedAway { f64::NAN } else { customer.wait }
}

/// `None` if the log has neither.
pub(super) fn fit(log: &[Customer]) -> Option<Waits> {
    let known = |wait: &f64| !wait.is_nan();
    let waits: Vec<f64> = log.iter().map(if_admitted).filter(known).collect();
    let with = |outcome: Outcome| log.iter().filter(move |one| one.outcome == outcome);
    let (gave_up, turned_away) = (with(Outcome::GaveUp).count(), with(Outcome::TurnedAway).count());
    if (waits.is_empty() && gave_up + turned_away == 0) || turned_away == log.len() {
        return None;
    }
    let admitted = log.iter().filter(|one| one.outcome != Outcome::TurnedAway);
    let marks: Vec<f64> = admitted.map(|one| f64::from(one.outcome == Outcome::GaveUp)).collect();
    // People give up together, which Wilson's interval does not know; batches know nothing if few do.
    let (alone, together) = (Estimate::share(gave_up as f64, marks.len() as f64), Estimate::mean_of_series(&marks));
    let p_abandon =
        Estimate { low: alone.low.min(together.low), high: alone.high.max(together.high).min(1.0), ..alone };
    let mean = (!waits.is_empty()).then(|| Estimate::mean_of_series(&waits));

    let all = sorted(waits);
    let of_served = sorted(log.iter().filter(|one| is_served(one)).map(|one| one.wait).filter(known).collect());
    let reach = mean.map(|mean| quantile(&all, 0.995).max(3.0 * mean.value)).filter(|&reach| reach > 0.0);
    let reach = reach.or(mean.map(|_| Moments::of(log.iter().map(|one| one.service)).mean().max(0.0)));
    let step = reach.map(|reach| if reach > 0.0 { 1.2 * reach } else { 1.0 } / STEPS as f64);
    let times: Vec<f64> = step.iter().flat_map(|step| (0..=STEPS).map(move |at| at as f64 * step)).collect();
    let tail = |waits: &[f64]| times.iter().filter(|_| !waits.is_empty()).map(|&time| longer(waits, time)).collect();
    Some(Waits {
        mean,
        mean_of_served: Moments::of(of_served.iter().copied()).mean(),
        p_wait: longer(&all, 0.0),
        p_abandon,
        p_block: turned_away as f64 / log.len() as f64,
        tail: tail(&all),
        tail_of_served: tail(&of_served),
        times,
    })
}

fn is_served(customer: &Customer) -> bool {
    matches!(customer.outcome, Outcome::Served | Outcome::Unknown)
}

fn longer(sorted: &[f64], time: f64) -> f64 {
    1.0 - sorted.partition_point(|&wait| wait <= time + NO_WAIT) as f64 / sorted.len() as f64
}
