//! Last come, first served: each delay is made of busy periods.

use numerics::analysis::Complex;

use super::{Line, Tails, at_once, exponential, inverted, then};

/// The work of one call of [`busy_period`], and of the few products that follow it.
pub(super) const COST: f64 = 150.0;

/// The complement c for the busy period of M/M/1: the root of ρc² + (1 − ρ + s)c = s that vanishes with s.
pub(super) fn busy_period(load: f64, s: Complex) -> Complex {
    let inverse = (1.0 - load + s).inv();
    2.0 * s * inverse / (1.0 + (1.0 + 4.0 * load * s * inverse * inverse).sqrt())
}

/// One who finds every server busy waits for a busy period.
pub(super) fn tails(Line { load, servers, p_wait }: Line) -> Tails {
    let wait = move |s: Complex| p_wait * busy_period(load, s / servers);
    Tails {
        wait: inverted(COST, wait),
        sojourn: inverted(COST, move |s| then(wait(s), exponential(s))),
        first_start: None,
        var_wait: None,
    }
}

/// A customer stays for a busy period, and waits through one for each arrival during its own service.
pub(super) fn preemptive_tails(load: f64) -> Tails {
    let idle = 1.0 - load;
    Tails {
        wait: inverted(COST, move |s| exponential(load * busy_period(load, s))),
        sojourn: inverted(COST, move |s| busy_period(load, s)),
        first_start: at_once(),
        var_wait: Some(2.0 * load / idle.powi(3) + (load / idle).powi(2)),
    }
}
