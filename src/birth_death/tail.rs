//! How the rates behave far out, and with that whether the series that decide the fate converge.
//!
//! Raabe's test: a series whose terms fall like n^−h converges if h > 1. Gauss's test settles h = 1, where it
//! diverges, as long as h nears 1 like a power of n. Between the two (terms like 1/(n ln n)) no samples can tell.

use super::reach::Reach;
use super::{Fate, TOO_WIDE};
use crate::error::Result;
use crate::scenario::birth_death::BirthDeath;
use crate::work::Work;

/// Where the exponents are measured. Rounding in a ratio of rates is magnified by n.
const FAR: u64 = 1_000_000_000;
/// What that rounding can do to an exponent.
const NOISE: f64 = 1e-6;
/// States averaged, so that rates with any period up to 7 count as smooth.
const BLOCK: u64 = 420;
const SHORT_BLOCK: u64 = 12;

pub(super) struct Tail<'a> {
    model: &'a BirthDeath,
    reach: &'a Reach,
}

impl<'a> Tail<'a> {
    pub fn new(model: &'a BirthDeath, reach: &'a Reach, work: &Work) -> Result<Self> {
        let samples = reach.probes.len() as u64 * 4 + if reach.is_open { 8 * BLOCK } else { 0 };
        work.spend(samples as f64 * (model.cost() + 15.0), TOO_WIDE)?;
        Ok(Self { model, reach })
    }

    /// λ_n / μ_{n+shift}.
    fn ratio(&self, n: u64, shift: u64) -> f64 {
        self.model.birth.at(n as f64) / self.model.death.at((n + shift) as f64)
    }

    /// The mean of `term` over a block that ends just below `end`, and the block's middle.
    fn mean_below(&self, end: u64, most: u64, term: impl Fn(u64) -> f64) -> (f64, f64) {
        let width = [most, SHORT_BLOCK, 2].into_iter().find(|width| end >= self.reach.floor + 8 * width).unwrap_or(1);
        let from = end.saturating_sub(width);
        ((from..end).map(term).sum::<f64>() / width as f64, (from + end) as f64 / 2.0)
    }

    /// The h for which Π λ_k/μ_{k+shift} falls like n^−h near n.
    fn exponent(&self, n: u64, shift: u64) -> f64 {
        let (slope, middle) = self.mean_below(n, BLOCK, |n| self.ratio(n, shift).ln());
        -slope * middle
    }

    /// The fate of a process that stays above its last ratchet and is not bounded, and whether its mean is finite.
    pub fn fate(&self) -> (Fate, Option<bool>) {
        let far = self.reach.top.min(FAR.max(64 * self.reach.floor));
        match self.fate_at(far) {
            // The rates may still be turning there, as 10⁹ births do against n deaths.
            (Fate::Undecided, _) if self.reach.top > far => {
                Some(self.fate_at(self.reach.top)).filter(|_| self.pulls_clearly()).unwrap_or((Fate::Undecided, None))
            }
            decided => decided,
        }
    }

    /// Whether births and deaths differ at the last probe by far more than rounding or unevenness could explain.
    fn pulls_clearly(&self) -> bool {
        self.mean_below(self.reach.top, BLOCK, |n| self.ratio(n, 0).ln()).0.abs() > 0.1
    }

    fn fate_at(&self, far: u64) -> (Fate, Option<bool>) {
        let ratchets_go_on = self.reach.ratchets.is_some_and(|(_, last)| last > far / 2);
        let escapes =
            if ratchets_go_on { Some(true) } else { Exponents::of(far, |n| -self.exponent(n, 0)).exceed(1.0) };
        match escapes.filter(|&escapes| !self.turns_beyond(far, escapes)) {
            Some(true) => match Exponents::of(far, |n| self.climb_exponent(n)).exceed(1.0) {
                Some(true) => (Fate::Explosion, Some(false)),
                Some(false) => (Fate::Drift, Some(false)),
                None => (Fate::DriftOrExplosion, Some(false)),
            },
            Some(false) => {
                let weights = Exponents::of(far, |n| self.exponent(n, 1));
                match weights.exceed(1.0) {
                    Some(true) => (Fate::Steady, weights.exceed(2.0)),
                    Some(false) => (Fate::NullRecurrent, Some(false)),
                    None => (Fate::Undecided, None),
                }
            }
            None => (Fate::Undecided, None),
        }
    }

    /// The h for which the mean time to climb one step, about 1/(λ_n − μ_n), falls like n^−h.
    fn climb_exponent(&self, n: u64) -> f64 {
        let climb = |end: u64| {
            let (push, _) = self.mean_below(end, BLOCK, |n| self.ratio(n, 0).ln());
            let (wait, middle) = self.mean_below(end, BLOCK, |n| self.model.birth.at(n as f64).recip());
            (wait / -(-push).exp_m1(), middle)
        };
        let ((nearer, here), (farther, there)) = (climb(n / 2), climb(n));
        (nearer / farther).ln() / (there / here).ln()
    }

    /// Whether the rates clearly pull the other way at some state far past those tested.
    fn turns_beyond(&self, far: u64, escapes: bool) -> bool {
        let pulls_back = |n: f64| {
            let push = (self.model.birth.at(n) / self.model.death.at(n)).ln();
            push.is_finite() && push.abs() > 1e-6 && (push > 0.0) != escapes
        };
        far >= FAR
            && [1e12, 1e18, 1e30, 1e65]
                .into_iter()
                .any(|n| pulls_back(n) && pulls_back(n + 1.0) && !self.is_uneven(far))
    }

    /// Whether the push changes sign from state to state, so that single states say nothing.
    fn is_uneven(&self, far: u64) -> bool {
        (far - SHORT_BLOCK..far).any(|n| (self.ratio(n, 0) > 1.0) != (self.ratio(far, 0) > 1.0))
    }

    /// A state past which the weights keep falling (or else keep rising), so that no other mode lies beyond it.
    pub fn last_turn(&self, falling: bool) -> u64 {
        let goes_against = |end: u64, block: u64| {
            let slope = self.mean_below(end, block, |n| self.ratio(n, 1).ln()).0;
            if falling { slope >= 0.0 } else { slope < 0.0 }
        };
        // Of each pair of neighbouring probes, one is enough.
        let pairs = self.reach.probes.windows(2).rev();
        let mut spaced = pairs.filter(|pair| pair[1] > pair[0] + 1 || pair[1] == self.reach.top);
        let turn = spaced
            .find(|pair| goes_against(pair[1], SHORT_BLOCK) && (pair[1] < 100_000 || goes_against(pair[1], BLOCK)));
        let beyond = turn.map_or(self.reach.floor, |pair| pair[1] + pair[1] / 6);
        self.reach.top.min(beyond + 160)
    }

    /// The state from which λ_n/μ_{n+1} is constant, if there is one.
    pub fn geometric_from(&self) -> Option<u64> {
        let probes = self.reach.probes.split_last()?.1;
        let last = self.ratio(*probes.last()?, 1);
        let is_same = |&&n: &&u64| (self.ratio(n, 1) - last).abs() <= 4.0 * f64::EPSILON * last;
        let from = *probes.iter().rev().take_while(is_same).last()?;
        (self.reach.is_open && last < 1.0 && from < self.reach.top / 2).then_some(from)
    }
}

/// A series' exponent at n/16, n/4 and n.
struct Exponents {
    values: [f64; 3],
    /// How much it changes from one block to the next.
    jitter: f64,
}

impl Exponents {
    fn of(far: u64, exponent: impl Fn(u64) -> f64) -> Self {
        let values = [far / 16, far / 4, far].map(|n| exponent(n.max(2)));
        let neighbour = if far >= FAR { exponent(far - BLOCK) } else { values[2] };
        Self { values, jitter: (values[2] - neighbour).abs() }
    }

    /// Whether the series converges after its terms are multiplied by n^(border − 1).
    fn exceed(&self, border: f64) -> Option<bool> {
        let [first, second, last] = self.values.map(|value| value - border);
        if last.is_infinite() {
            return Some(last > 0.0);
        }
        let (step, shrink) = (last - second, (last - second) / (second - first));
        let keeps_its_side = first * last > 0.0 && second * last > 0.0;
        match shrink {
            _ if self.jitter > NOISE && last.abs().max(step.abs()) < 10.0 * self.jitter => None,
            _ if step.abs() <= NOISE => Some(last > 2.0 * NOISE),
            2.0.. => Some(step > 0.0),
            0.0..0.6 => Some(last + step * shrink / (1.0 - shrink) > 2.0 * NOISE + 0.05 * step.abs()),
            _ if keeps_its_side && (step * last > 0.0 || last.abs() > 40.0 * step.abs()) => Some(last > 0.0),
            _ => None,
        }
    }
}
