//! From a table of state probabilities to the measures.

use models::queue::Queue;
use numerics::Pmf;

use crate::measure::Measures;

/// The highest state that a plot can show.
const MAX_SHOWN: f64 = 2e9;

/// The states past the end of a table, in all of which every server is busy.
#[derive(Clone, Copy, Default)]
pub(super) struct Beyond {
    /// Σ p, Σ k·p and Σ k²·p, where k counts from the table's last state.
    pub sums: [f64; 3],
    /// The share of arrivals who find such a state.
    pub arrivals: f64,
}

/// Each state of the table with its probability.
pub(super) fn entries(pmf: &Pmf) -> impl Iterator<Item = (usize, f64)> {
    (pmf.first..).zip(pmf.mass.iter().copied())
}

/// Every rate comes from the flow down, a sum of positive terms even in overload.
pub(super) fn measures(queue: &Queue, clock: &Pmf, arrival: &Pmf, beyond: Beyond) -> Measures {
    let (servers, full) = (queue.servers.unwrap_or(usize::MAX), queue.capacity.unwrap_or(usize::MAX));
    let last = clock.first + clock.mass.len() - 1;
    let [mass, first, second] = beyond.sums;
    let mean = |of: &dyn Fn(usize) -> f64| entries(clock).map(|(n, p)| p * of(n)).sum::<f64>() + mass * of(last);
    let busy = mean(&|n| n.min(servers) as f64);
    let lq = mean(&|n| n.saturating_sub(servers) as f64) + first;
    let l = busy + lq;
    let admitted = queue.mu * busy + queue.theta * lq;
    let found = |from: usize| {
        entries(arrival).filter(|(n, _)| (from..full).contains(n)).fold(beyond.arrivals, |sum, (_, p)| sum + p)
    };
    Measures {
        l,
        lq,
        w: l / admitted,
        wq: lq / admitted,
        var_n: mean(&|n| (n as f64 - l).powi(2)) + 2.0 * (last as f64 - l) * first + second,
        p_block: queue.capacity.map_or(0.0, |full| arrival.at(full).min(1.0)),
        p_wait: found(servers) / found(0),
        p_abandon: queue.theta * lq / admitted,
        throughput: queue.mu * busy,
        utilisation: queue.servers.map_or(0.0, |servers| (busy / servers as f64).min(1.0)),
    }
}

/// The states that hold all but `neglect` of the mass, as far as the table and its geometric run go.
pub(super) fn bulk(pmf: &Pmf, neglect: f64) -> (usize, usize) {
    let side = (neglect / 2.0).max(1e-12);
    let reaching = |share: f64| {
        let mut total = 0.0;
        let found = entries(pmf).find(|(_, p)| {
            total += p;
            total > share
        });
        found.map_or_else(
            || {
                let further = ((1.0 - share) / (1.0 - total)).ln() / pmf.tail_ratio.ln().min(-1e-300);
                ((pmf.first + pmf.mass.len() - 1) as f64 + further.max(0.0).ceil()).min(MAX_SHOWN) as usize
            },
            |(n, _)| n,
        )
    };
    (reaching(side), reaching(1.0 - side))
}

/// What a sum of probabilities lacks of 1, or zero where that is only rounding error.
pub(super) fn remainder(total: f64) -> f64 {
    Some(1.0 - total).filter(|&rest| rest > 1e-13).unwrap_or(0.0)
}
