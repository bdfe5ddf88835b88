//! One step of the (7, 8) Padé approximant to the exponential, in partial fractions:
//!
//! ```text
//! p(t + h) ≈ Σⱼ Re[wⱼ yⱼ],   (zⱼ − hA) yⱼ = p(t),   j = 1 … 4
//! ```
//!
//! A is the transposed generator, so each yⱼ is one complex tridiagonal solve. The step has order 15 and damps fast
//! modes, so its length is set by how smooth p is and not by the rates. The four solves run side by side in SIMD lanes.
//!
//! Other weights on the same yⱼ give p(t + θh) to order 7, for a sixth of the cost of a step.
//!
//! For partial fractions of a rational approximant, see Gallopoulos and Saad (1992), "Efficient solution of parabolic
//! equations by Krylov approximation methods".

use std::cell::OnceCell;
use std::ops::Range;

use wide::f64x2;

use super::rates::{MAX_WIDTH, RateCache, slack};

/// Work for one state in a step, and in a factorisation.
pub(super) const STEP_COST: f64 = 12.0;
pub(super) const FACTOR_COST: f64 = 14.0;
/// Work for one state at a time within a step.
pub(super) const WITHIN_COST: f64 = 2.0;

/// The poles zⱼ in the upper half-plane.
const POLES: [Pair; 2] = [
    Pair::new([10.169446006657514, 9.40637121369074], [1.6492017968222277, 4.969217287623294]),
    Pair::new([7.738688146830548, 4.685494632821197], [8.370879306237983, 12.01057859981379]),
];
/// The weights wⱼ: minus twice the residues.
const WEIGHTS: [Pair; 2] = [
    Pair::new([-5225.241693736421, 7697.088830874874], [27098.12029487784, -11380.630867608626]),
    Pair::new([-2669.7294749200346, 189.8823377815826], [1404.8620209960275, 50.95332496353554]),
];

/// Two complex numbers, one in each SIMD lane, which nalgebra's `Complex<f64>` would take one at a time.
#[derive(Clone, Copy)]
struct Pair {
    re: f64x2,
    im: f64x2,
}

impl Pair {
    const ZERO: Self = Self::new([0.0; 2], [0.0; 2]);
    const ONE: Self = Self::new([1.0; 2], [0.0; 2]);

    const fn new(re: [f64; 2], im: [f64; 2]) -> Self {
        Self { re: f64x2::new(re), im: f64x2::new(im) }
    }

    fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    fn plus_real(self, real: f64x2) -> Self {
        Self { re: self.re + real, im: self.im }
    }

    fn scaled(self, factor: f64x2) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    fn times(self, other: Self) -> Self {
        Self { re: self.re * other.re - self.im * other.im, im: self.re * other.im + self.im * other.re }
    }

    fn inverse(self) -> Self {
        Self { re: self.re, im: -self.im }.scaled(f64x2::ONE / (self.re * self.re + self.im * self.im))
    }
}

fn weighted_sum(weights: &[Pair; 2], [a, b]: [Pair; 2]) -> f64 {
    let [left, right] = (weights[0].times(a).re + weights[1].times(b).re).to_array();
    left + right
}

/// A wⱼ for each yⱼ.
pub(super) struct Weights([Pair; 2]);

/// The LU factors of zⱼ − hA for one h. They serve any window within the states factorised.
pub(super) struct Pade {
    span: f64,
    /// The states factorised.
    first: usize,
    end: usize,
    inverse_pivots: Vec<[Pair; 2]>,
    /// e/u of the last state factorised; see `factorise`.
    carry: [Pair; 2],
    /// The yⱼ of the latest step are the first `width` of these.
    solutions: Vec<[Pair; 2]>,
    width: usize,
    moments: OnceCell<[Pair; 2]>,
    /// The weights within a step, as a polynomial in θ.
    weight_series: [[Pair; 2]; 8],
}

/// What a step did with the mass.
pub(super) struct MassBalance {
    pub total: f64,
    /// What crossed the lower and the upper end of the window.
    pub leaks: [f64; 2],
}

impl Pade {
    pub fn new() -> Self {
        Self {
            span: 0.0,
            first: 0,
            end: 0,
            inverse_pivots: Vec::new(),
            carry: [Pair::ZERO; 2],
            solutions: Vec::new(),
            width: 0,
            moments: OnceCell::new(),
            weight_series: weight_series(),
        }
    }

    /// Readies the factors for `states`, and returns how many states that took.
    ///
    /// The pivots are uₙ = eₙ + hλₙ with eₙ = z + hμₙ eₙ₋₁/uₙ₋₁. As in Grassmann, Taksar and Heyman's elimination
    /// nothing is subtracted, so they stay accurate however long the step.
    pub fn factorise(&mut self, rates: &RateCache, states: &Range<usize>, span: f64) -> usize {
        let sinking = span == self.span && states.start < self.first;
        if span != self.span || sinking || states.start > self.end.min(self.first + slack(states)) {
            let room = slack(states) / if sinking { 4 } else { 32 };
            self.first = states.start.saturating_sub(room).max(rates.first());
            self.span = span;
            self.end = self.first;
            self.carry = [Pair::ONE; 2];
        }
        let end = self.end;
        if end >= states.end {
            return 0;
        }
        grow(&mut self.inverse_pivots, states.end - self.first);
        let [mut a, mut b] = self.carry;
        for (pivots, state_rates) in
            self.inverse_pivots[end - self.first..].iter_mut().zip(rates.of(&(end..states.end)))
        {
            let (up, down) = (f64x2::splat(span * state_rates.up), f64x2::splat(span * state_rates.down));
            let excess = [POLES[0].plus(a.scaled(down)), POLES[1].plus(b.scaled(down))];
            *pivots = [excess[0].plus_real(up).inverse(), excess[1].plus_real(up).inverse()];
            (a, b) = (excess[0].times(pivots[0]), excess[1].times(pivots[1]));
        }
        (self.carry, self.end) = ([a, b], states.end);
        states.end - end
    }

    /// Writes `mass`, advanced by the span factorised, to `next`. Both cover `states`.
    pub fn step(&mut self, rates: &RateCache, states: &Range<usize>, mass: &[f64], next: &mut [f64]) -> MassBalance {
        let (span, width) = (self.span, states.len());
        (self.width, self.moments) = (width, OnceCell::new());
        grow(&mut self.solutions, width);
        let (by_state, solutions, mass, next) =
            (&rates.of(states)[..width], &mut self.solutions[..width], &mass[..width], &mut next[..width]);
        let pivots = &self.inverse_pivots[states.start - self.first..][..width];

        // fₙ = pₙ + hλₙ₋₁ fₙ₋₁/uₙ₋₁
        let [mut a, mut b] = [Pair::ZERO; 2];
        for n in 0..width {
            let (here, up) = (f64x2::splat(mass[n]), f64x2::splat(span * by_state[n].up));
            (a, b) = (a.plus_real(here).times(pivots[n][0]), b.plus_real(here).times(pivots[n][1]));
            solutions[n] = [a, b];
            (a, b) = (a.scaled(up), b.scaled(up));
        }
        let out_above = [a, b];

        // yₙ = fₙ/uₙ + hμₙ₊₁ yₙ₊₁/uₙ
        let ([mut a, mut b], mut total) = ([Pair::ZERO; 2], 0.0);
        for n in (0..width).rev() {
            (a, b) = (solutions[n][0].plus(a.times(pivots[n][0])), solutions[n][1].plus(b.times(pivots[n][1])));
            solutions[n] = [a, b];
            next[n] = weighted_sum(&WEIGHTS, [a, b]);
            total += next[n];
            let down = f64x2::splat(span * by_state[n].down);
            (a, b) = (a.scaled(down), b.scaled(down));
        }

        // Summing the rows of (z − hA) y = p shows that y lacks the outward flow over z.
        let per_flow = [WEIGHTS[0].times(POLES[0].inverse()), WEIGHTS[1].times(POLES[1].inverse())];
        MassBalance { total, leaks: [weighted_sum(&per_flow, [a, b]).abs(), weighted_sum(&per_flow, out_above).abs()] }
    }

    /// The number of states in the latest step.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The weights that give the distribution at the share θ of the latest step.
    pub fn weights(&self, theta: f64) -> Weights {
        let (theta, [lower @ .., highest]) = (f64x2::splat(theta), &self.weight_series);
        let horner = |j: usize| lower.iter().rfold(highest[j], |sum, terms| sum.scaled(theta).plus(terms[j]));
        Weights([horner(0), horner(1)])
    }

    /// Writes that distribution to `mass`, which covers the same states as the step.
    pub fn within(&self, &Weights(weights): &Weights, mass: &mut [f64]) {
        for (mass, &solution) in mass.iter_mut().zip(&self.solutions) {
            *mass = weighted_sum(&weights, solution);
        }
    }

    /// One probability of it.
    #[inline]
    pub fn at(&self, Weights(weights): &Weights, offset: usize) -> f64 {
        weighted_sum(weights, self.solutions[offset])
    }

    /// Its mean, counted from the step's first state. It is linear in the yⱼ, so they are summed once for all θ.
    pub fn mean_offset(&self, Weights(weights): &Weights) -> f64 {
        weighted_sum(weights, *self.moments.get_or_init(|| moments(&self.solutions[..self.width], 0)))
    }
}

/// Σ n yₙ with n counted from `first`. The weights magnify rounding 10⁴ times, so long sums are taken by halves.
fn moments(solutions: &[[Pair; 2]], first: usize) -> [Pair; 2] {
    if solutions.len() > 64 {
        let (lower, upper) = solutions.split_at(solutions.len() / 2);
        let (lower, upper) = (moments(lower, first), moments(upper, first + lower.len()));
        return [lower[0].plus(upper[0]), lower[1].plus(upper[1])];
    }
    let ([mut a, mut b], mut state) = ([Pair::ZERO; 2], f64x2::splat(first as f64));
    for solution in solutions {
        (a, b) = (a.plus(solution[0].scaled(state)), b.plus(solution[1].scaled(state)));
        state += f64x2::ONE;
    }
    [a, b]
}

/// With Q the approximant's denominator, e^{θz} ≈ N(z)/Q(z), where N is Q(z) e^{θz} cut off after z⁷. The weights
/// are proportional to N(zⱼ), and are the step's own at θ = 1.
fn weight_series() -> [[Pair; 2]; 8] {
    let mut series = [[Pair::ZERO; 2]; 8];
    for (j, pole) in POLES.into_iter().enumerate() {
        let mut cut_denominators = [Pair::ONE; 8];
        let mut term = Pair::ONE;
        for k in 1..8 {
            term = term.times(pole).scaled(f64x2::splat(-((9 - k) as f64) / (k * (16 - k)) as f64));
            cut_denominators[k] = cut_denominators[k - 1].plus(term);
        }
        let (mut exponential_term, mut at_end) = (Pair::ONE, Pair::ZERO);
        for (i, terms) in series.iter_mut().enumerate() {
            terms[j] = exponential_term.times(cut_denominators[7 - i]);
            at_end = at_end.plus(terms[j]);
            exponential_term = exponential_term.times(pole).scaled(f64x2::splat(1.0 / (i + 1) as f64));
        }
        let scale = WEIGHTS[j].times(at_end.inverse());
        series.iter_mut().for_each(|terms| terms[j] = terms[j].times(scale));
    }
    series
}

/// Lengthens `rows` with a limit on the room to spare, since these are the solver's largest arrays.
fn grow(rows: &mut Vec<[Pair; 2]>, length: usize) {
    if length > rows.capacity() {
        rows.reserve_exact(length + length.min(MAX_WIDTH / 6) - rows.len());
    }
    if length > rows.len() {
        rows.resize(length, [Pair::ZERO; 2]);
    }
}
