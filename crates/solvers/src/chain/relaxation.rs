//! The relaxation time: 1/|Re λ₂| for the generator's slowest decaying mode, or −1/ln|λ₂| in discrete time.
//!
//! An eigenvalue solver loses a mode that is 1e-16 of the fastest rate. Squaring P(t) does not, so the chain is
//! squared until only its slowest modes are left, and their decay is then read from Gelfand's formula
//! ρ(D) = lim ‖Dᵏ‖^{1/k}, where D = P(t) − 1π.

use models::chain::{Chain, Clock};
use numerics::dense::Matrix;
use numerics::error::Result;
use numerics::work::Work;

use super::Analysis;
use super::propagate::{Uniformised, double, multiply};
use crate::report::Class;

/// Squarings of D. Each halves the error.
const REFINEMENTS: i32 = 40;
/// Enough squarings to cross the whole range of a double.
const MAX_DOUBLINGS: usize = 1100;

/// Infinite for a periodic chain. `None` if a class has more than `most_states` states.
pub fn relaxation_time(chain: &Chain, analysis: &Analysis, most_states: usize, work: &Work) -> Result<Option<f64>> {
    if analysis.classes.iter().any(|class| class.period.is_some_and(|period| period > 1)) {
        return Ok(Some(f64::INFINITY));
    }
    if analysis.classes.iter().any(|class| class.states.len() > most_states) {
        return Ok(None);
    }
    // The matrix is block triangular, so its eigenvalues are those of its classes.
    let slowest = |slowest: f64, class| Ok(slowest.max(of_class(chain, class, work)?));
    analysis.classes.iter().try_fold(0.0, slowest).map(Some)
}

fn of_class(chain: &Chain, class: &Class, work: &Work) -> Result<f64> {
    if let [state] = class.states[..] {
        let exit = chain.exit_rate(state);
        let decay = if chain.clock == Clock::Discrete { -(-exit.min(1.0)).ln_1p() } else { exit };
        return Ok(if class.recurrent { 0.0 } else { decay.recip() });
    }
    let (rates, pi) = closed(chain, class);
    let size = pi.len();
    let uniformised = Uniformised::new(rates, chain.clock);
    let mut time = uniformised.interval();
    let mut power = uniformised.short_time(1.0, work)?;
    // The trace of P(2t), less the 1 of π, is the sum of the other modes at 2t.
    for _ in 0..MAX_DOUBLINGS {
        let mut next = power.clone();
        let has_changed = double(&mut next, work)?;
        if (0..size).map(|state| next[(state, state)]).sum::<f64>() < 1.25 {
            break;
        }
        if !has_changed {
            return Ok(f64::INFINITY);
        }
        (power, time) = (next, 2.0 * time);
    }
    let deviation =
        Matrix::from_fn(
            size,
            size,
            |from, to| if pi[to] == 1.0 && !class.recurrent { 0.0 } else { power[(from, to)] - pi[to] },
        );
    Ok(-time / log_radius(deviation, work)?.min(-f64::MIN_POSITIVE))
}

/// The class as a chain of its own, with its limit. A transient class gains one state for everything outside it.
fn closed(chain: &Chain, class: &Class) -> (Matrix, Vec<f64>) {
    if let Some(pi) = &class.pi {
        return (chain.rates.restricted(&class.states), pi.clone());
    }
    let outside = class.states.len();
    let leak = |from: usize| {
        let rates = chain.rates.row(from).iter().enumerate();
        rates.filter(|(to, _)| class.states.binary_search(to).is_err()).map(|(_, rate)| rate).sum()
    };
    let rates =
        Matrix::from_fn(outside + 1, outside + 1, |from, to| match (class.states.get(from), class.states.get(to)) {
            (Some(&from), Some(&to)) => chain.rates[(from, to)],
            (Some(&from), None) => leak(from),
            (None, _) => f64::from(to == outside && chain.clock == Clock::Discrete),
        });
    (rates, (0..=outside).map(|state| f64::from(state == outside)).collect())
}

/// ln ρ(D).
fn log_radius(mut deviation: Matrix, work: &Work) -> Result<f64> {
    let mut logarithm = 0.0;
    for squarings in 0..REFINEMENTS {
        let norm = deviation.cells().iter().fold(0.0, |norm: f64, cell| norm.max(cell.abs()));
        // Only rounding is left where a discrete chain forgets its start altogether in a few steps.
        if norm == 0.0 || (norm < 1e-15 && squarings < 2) {
            return Ok(f64::NEG_INFINITY);
        }
        logarithm += norm.ln() / 2_f64.powi(squarings);
        deviation
            .cells_mut()
            .iter_mut()
            .for_each(|cell| *cell = if cell.abs() < 1e-150 * norm { 0.0 } else { *cell / norm });
        deviation = multiply(&deviation, &deviation, work)?;
    }
    Ok(logarithm)
}
