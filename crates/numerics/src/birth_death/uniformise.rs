//! Uniformisation: p(t + h) = Σₖ Poisson(k; Λh) Pᵏ p(t), with P = I + A/Λ and Λ the fastest rate.
//!
//! It is due to Jensen (1953), "Markoff chains as an aid in the study of Markoff processes".

use super::rates::StateRates;

/// The Poisson mass left out.
const NEGLECT: f64 = 1e-16;
/// Work for one state in one term.
pub(super) const COST: f64 = 2.5;

/// The jumps to follow when `expected` (a few at most) happen on average.
pub(super) fn jumps(expected: f64) -> usize {
    let (mut jumps, mut next_term) = (1, expected * expected / 2.0);
    while next_term > NEGLECT {
        jumps += 1;
        next_term *= expected / (jumps + 1) as f64;
    }
    jumps
}

/// Advances `mass` by `span`, and returns what left through its ends.
pub(super) fn step(mass: &mut [f64], by_state: &[StateRates], fastest: f64, span: f64) -> f64 {
    let (expected, per_jump) = (fastest * span, 1.0 / fastest);
    let (power, by_state) = (&mut mass.to_vec()[..], &by_state[..mass.len()]);
    let mut weight = (-expected).exp();
    mass.iter_mut().for_each(|mass| *mass *= weight);
    for jump in 1..=jumps(expected) {
        weight *= expected / jump as f64;
        let mut from_below = 0.0;
        for n in 0..power.len() {
            let (here, state_rates) = (power[n], by_state[n]);
            let from_above = if n + 1 < power.len() { power[n + 1] * by_state[n + 1].down } else { 0.0 };
            power[n] = (here * (fastest - (state_rates.up + state_rates.down)) + from_below + from_above) * per_jump;
            mass[n] += weight * power[n];
            from_below = here * state_rates.up;
        }
    }
    (1.0 - mass.iter().sum::<f64>()).abs()
}
