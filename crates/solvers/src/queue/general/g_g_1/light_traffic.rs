//! Where hardly anyone waits, nearly all who do follow a customer who did not: W is about max(0, S − A).

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;

const CELLS: u32 = 600;

/// The mean of that, in mean services, and its chance of being positive.
pub(super) fn first_terms(queue: &Queue, work: &Work) -> Result<(f64, f64)> {
    let (gap, service, load) = (&queue.arrival, &queue.service, queue.load());
    let gaps: Vec<(f64, f64)> = match gap.atoms() {
        Some(atoms) => atoms.iter().map(|(gap, chance)| (gap / load, chance)).collect(),
        None => {
            work.spend(f64::from(CELLS + 100) * (gap.curve_cost() + service.curve_cost()), BUDGET_HINT)?;
            let low = (gap.range().0 / load).max(1e-4);
            let high = (gap.range().1 / load).min(service.exceeded_with(1e-30).min(service.range().1)).max(low);
            let edges = (0..=CELLS).map(|cell| low * (high / low).powf(f64::from(cell) / f64::from(CELLS)));
            let mut before = (0.0, 0.0);
            let cell = |edge: f64| {
                let below = 1.0 - gap.tail(edge * load);
                let (last_edge, last_below) = std::mem::replace(&mut before, (edge, below));
                ((last_edge + edge) / 2.0, (below - last_below).max(0.0))
            };
            edges.map(cell).collect()
        }
    };
    work.spend(3.0 * service.curve_cost() * gaps.len() as f64, BUDGET_HINT)?;
    Ok(gaps
        .iter()
        .fold((0.0, 0.0), |sums, &(gap, p)| (sums.0 + p * service.excess(gap), sums.1 + p * service.tail(gap))))
}
