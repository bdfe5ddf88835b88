//! The limit of a quantity that is computed with twice as many states each time.

/// A relative error below this counts as exact.
pub(super) const TOLERANCE: f64 = 1e-10;

/// Where the error falls like a power of the number of states, it shrinks geometrically along this sequence, and
/// Aitken's Δ² process removes it.
#[derive(Default)]
pub(super) struct Sequence(Vec<f64>);

impl Sequence {
    pub fn push(&mut self, value: f64) {
        self.0.push(value);
    }

    /// The best estimate, and its relative error.
    pub fn limit(&self) -> (f64, f64) {
        let mut terms = self.0.clone();
        let mut best = (terms.last().copied().unwrap_or(f64::NAN), f64::INFINITY);
        while let [.., before, last] = terms[..] {
            let error = if last == before { 0.0 } else { ((last - before) / last).abs() };
            if error < best.1 {
                best = (last, error);
            }
            terms = terms.windows(3).map(aitken).collect();
        }
        best
    }
}

/// NaN unless the steps shrink, since a diverging sequence would give a false limit.
fn aitken(terms: &[f64]) -> f64 {
    let step = terms[2] - terms[1];
    let shrink = step / (terms[1] - terms[0]);
    if shrink.abs() < 0.999 { terms[2] + step * shrink / (1.0 - shrink) } else { f64::NAN }
}
