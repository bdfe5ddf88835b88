//! How the rates behave far out, and with that whether the series that classify the process converge.
//!
//! Raabe's test: a series whose terms fall like n^−h converges if h > 1. Gauss's test settles h = 1, where it
//! diverges, as long as h nears 1 like a power of n. Between the two (terms like 1/(n ln n)) no samples can tell.

use models::birth_death::BirthDeath;
use numerics::error::Result;
use numerics::work::Work;
use rand::RngCore;

use super::periodicity::{Periodicity, trends};
use super::reachable::Reachable;
use super::{Classification, TOO_WIDE};
use crate::simulator::Stream;

/// Where the exponents are measured. Rounding in a ratio of rates is magnified by n.
const FAR: u64 = 1_000_000_000;
/// What that rounding can do to an exponent.
const NOISE: f64 = 1e-6;
/// About how many states are averaged. It is always a whole number of periods.
const BLOCK: u64 = 420;
/// The same for a first look at each probe, and where there are too few states for a full block.
const SHORT_BLOCK: u64 = 12;
/// Rates without a period are sampled at so many states, in each of so many octaves.
const SAMPLES: u64 = 1024;
const OCTAVES: u32 = 8;
/// The most states of a period whose trend is followed.
const TRENDS: u64 = 128;

/// Whether the mean and the variance are finite, where the tests can tell.
pub(super) type FiniteMoments = [Option<bool>; 2];

const ENDLESS: FiniteMoments = [Some(false); 2];
const UNDECIDED: (Classification, FiniteMoments) = (Classification::Undecided, [None; 2]);

pub(super) struct TailTests<'a> {
    model: &'a BirthDeath,
    reach: &'a Reachable,
    work: &'a Work,
    pub periodicity: Periodicity,
}

impl<'a> TailTests<'a> {
    pub fn new(model: &'a BirthDeath, reach: &'a Reachable, work: &'a Work) -> Result<Self> {
        let mut periodicity = Periodicity::of(model);
        // Rates that overflow within a few periods are sampled instead.
        periodicity.period =
            periodicity.period.filter(|&period| period == 1 || !reach.is_open || 32 * period <= reach.top);
        let tail = Self { model, reach, work, periodicity };
        let blocks =
            if tail.periodicity == Periodicity::SMOOTH { 8 * BLOCK } else { 32 * tail.periodicity.whole(BLOCK) };
        tail.charge(reach.probes.len() as u64 * 4 + if reach.is_open { blocks } else { 0 })?;
        Ok(tail)
    }

    fn charge(&self, states: u64) -> Result<()> {
        self.work.spend(states as f64 * (self.model.cost() + 15.0), TOO_WIDE)
    }

    /// λ_n / μ_{n+shift}.
    fn ratio(&self, n: u64, shift: u64) -> f64 {
        self.model.birth.at(n as f64) / self.model.death.at((n + shift) as f64)
    }

    /// The mean of `term` over a block that ends just below `end`, and the block's middle.
    fn mean_below(&self, end: u64, most: u64, term: impl Fn(u64) -> f64) -> (f64, f64) {
        let widths = [most, SHORT_BLOCK, 2].map(|states| self.periodicity.whole(states));
        let width =
            widths.into_iter().find(|width| end >= self.reach.floor + 8 * width).unwrap_or(self.periodicity.whole(1));
        let from = end.saturating_sub(width);
        (careful_sum((from..end).map(term)) / width as f64, (from + end) as f64 / 2.0)
    }

    /// The mean of `term` over the octave below `end`, from a sample, and its standard error.
    fn sampled_below(&self, end: u64, count: u64, term: impl Fn(u64) -> f64) -> (f64, f64) {
        let terms: Vec<f64> =
            scattered((end / 2).max(self.reach.floor + 1).min(end - 1), end, count).map(term).collect();
        let mean = terms.iter().sum::<f64>() / count as f64;
        let squares: f64 = terms.iter().map(|term| (term - mean).powi(2)).sum();
        (mean, if mean.is_finite() { squares.sqrt() / count as f64 } else { 0.0 })
    }

    /// The h for which Π λ_k/μ_{k+shift} falls like n^−h near n.
    fn exponent(&self, n: u64, shift: u64) -> f64 {
        let (slope, middle) = self.mean_below(n, BLOCK, |n| self.ratio(n, shift).ln());
        -slope * middle
    }

    /// The classification of an unbounded process that stays above its last state without deaths, and whether its
    /// mean and its variance are finite.
    pub fn classification(&self) -> (Classification, FiniteMoments) {
        let far = self.reach.top.min(FAR.max(64 * self.reach.floor));
        if self.periodicity.period.is_none() {
            return self.sampled_classification(far);
        }
        match self.classification_at(far) {
            // The rates may still be turning there, as 10⁹ births do against n deaths.
            (Classification::Undecided, _) if self.reach.top > far => {
                Some(self.classification_at(self.reach.top)).filter(|_| self.pulls_clearly()).unwrap_or(UNDECIDED)
            }
            decided => decided,
        }
    }

    /// Whether births and deaths differ at the last probe by far more than rounding or unevenness could explain.
    fn pulls_clearly(&self) -> bool {
        self.mean_below(self.reach.top, BLOCK, |n| self.ratio(n, 0).ln()).0.abs() > 0.1
    }

    /// Without a period, only a pull that stands clear of the sampling error decides: in every octave, or
    /// in all of them together if they are alike.
    fn sampled_classification(&self, far: u64) -> (Classification, FiniteMoments) {
        let octaves = (0..OCTAVES).map(|octave| far >> octave).filter(|&end| end == far || end > far.isqrt() * 8);
        let pushes: Vec<_> = octaves.map(|end| self.sampled_below(end, SAMPLES, |n| self.ratio(n, 0).ln())).collect();
        let (push, escapes) = (pushes.iter().map(|push| push.0).sum::<f64>() / pushes.len() as f64, pushes[0].0 > 0.0);
        let is_clear = |&(mean, error): &(f64, f64)| mean.abs() > 1e-3 + 5.0 * error && (mean > 0.0) == escapes;
        let are_alike = pushes.iter().all(|&(mean, error)| (mean - push).abs() <= 4.0 * error);
        let pooled = (push, pushes[0].1 / (pushes.len() as f64).sqrt());
        let decides = pushes.iter().all(is_clear) || (are_alike && is_clear(&pooled));
        if !decides
            || (far >= FAR && self.periodicity.wave > far as f64 / 2.0)
            || self.turns_beyond(far, pushes[0].0, escapes)
        {
            return UNDECIDED;
        }
        let pace = |end: u64| self.sampled_below(end.max(2), SAMPLES, |n| self.model.birth.at(n as f64).ln()).0;
        match (pace(far) - pace(far / 16)) / 16f64.ln() {
            _ if !escapes => (Classification::Steady, [Some(true); 2]),
            ..0.9 => (Classification::Drift, ENDLESS),
            1.2.. => (Classification::Explosion, ENDLESS),
            _ => (Classification::DriftOrExplosion, ENDLESS),
        }
    }

    fn classification_at(&self, far: u64) -> (Classification, FiniteMoments) {
        let deathless_go_on = self.reach.deathless.is_some_and(|(_, last)| last > far / 2);
        let escapes =
            if deathless_go_on { Some(true) } else { Exponents::of(far, |n| -self.exponent(n, 0)).exceed(1.0) };
        let push = self.mean_below(far, SHORT_BLOCK, |n| self.ratio(n, 0).ln()).0;
        match escapes.filter(|&escapes| !self.turns_beyond(far, push, escapes)) {
            Some(true) => match Exponents::of(far, |n| self.climb_exponent(n)).exceed(1.0) {
                Some(true) => (Classification::Explosion, ENDLESS),
                Some(false) => (Classification::Drift, ENDLESS),
                None => (Classification::DriftOrExplosion, ENDLESS),
            },
            Some(false) => {
                let weights = Exponents::of(far, |n| self.exponent(n, 1));
                match weights.exceed(1.0) {
                    Some(true) => (Classification::Steady, [weights.exceed(2.0), weights.exceed(3.0)]),
                    Some(false) => (Classification::NullRecurrent, ENDLESS),
                    None => UNDECIDED,
                }
            }
            None => UNDECIDED,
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

    /// Whether the rates pull the other way far past the states tested, or are heading that way. `push` is the mean of
    /// ln(λ_n/μ_n) at `far`.
    fn turns_beyond(&self, far: u64, push: f64, escapes: bool) -> bool {
        if far < FAR {
            return false;
        }
        let states: Vec<u64> = match self.periodicity.period {
            Some(period @ ..=TRENDS) => (far - period..far).collect(),
            period => scattered(far - period.unwrap_or(far / 2), far, TRENDS).collect(),
        };
        let (births, deaths) = (trends(&self.model.birth, &states), trends(&self.model.death, &states));
        let trend = |n: f64| {
            births.iter().zip(&deaths).map(|(up, down)| (up.at(n) / down.at(n)).ln()).sum::<f64>() / states.len() as f64
        };
        let (offset, side) =
            (if states.len() > 1 { push - trend(far as f64) } else { 0.0 }, if escapes { 1.0 } else { -1.0 });
        // Each state is the square of the one before. A lead is a push in the direction of the verdict.
        let leads = [4.2e9, 1.8e19, 3.2e38, 1e77, 1e154, 1e308].map(|n| (n, side * (trend(n) + offset)));
        let floor = if states.len() > 1 { 1e-6 } else { 1e-13 };
        let leads: Vec<_> = leads.into_iter().filter(|lead| lead.1.is_finite()).collect();
        let is_heading_back = match leads[..] {
            [.., (_, first), (_, second), (_, last)] if second - last > floor => {
                let (step, shrink) = (second - last, (second - last) / (first - second));
                shrink > 0.8 || (shrink > 0.0 && step * shrink / (1.0 - shrink) > 1.2 * last + floor)
            }
            _ => false,
        };
        is_heading_back || leads.iter().any(|&(n, lead)| lead < -floor - 10.0 / n)
    }

    /// A state past which the weights keep falling (or else keep rising) from one period to the next, so that no other
    /// mode lies beyond it.
    pub fn last_turn(&self, falling: bool) -> Result<u64> {
        let (floor, top, is_smooth) = (self.reach.floor, self.reach.top, self.periodicity == Periodicity::SMOOTH);
        if self.periodicity.period.is_none() && !self.reach.is_open && top <= super::MAX_STATES {
            return Ok(top);
        }
        let goes_against = |end: u64, block: u64| {
            let term = |n| self.ratio(n, 1).ln();
            let slope = match self.periodicity.period {
                Some(period) if end < floor + period && period > 1 => return true,
                Some(_) => self.mean_below(end, block, term).0,
                None => {
                    // Far out, a turn that is only sampling error would put the mass out of reach.
                    let (mean, error) = self.sampled_below(end.max(1), 4 * block, term);
                    let doubt = if block == BLOCK { 3.0 * error } else { 0.0 };
                    if falling { mean - doubt } else { mean + doubt }
                }
            };
            if falling { slope >= 0.0 } else { slope < 0.0 }
        };
        // Of each pair of neighbouring probes, one is enough.
        let pairs = self.reach.probes.windows(2).rev();
        let mut turn = None;
        for end in pairs.filter(|pair| pair[1] > pair[0] + 1 || pair[1] == top).map(|pair| pair[1]) {
            self.charge(if is_smooth { 0 } else { self.periodicity.whole(4 * SHORT_BLOCK) })?;
            if goes_against(end, SHORT_BLOCK) && (end < 100_000 || goes_against(end, BLOCK)) {
                turn = Some(end + end / 6);
                break;
            }
        }
        Ok(top.min(turn.unwrap_or(floor) + 160 + self.periodicity.period.map_or(0, |period| period - 1)))
    }

    /// The state from which λ_n/μ_{n+1} is constant, if there is one.
    pub fn geometric_from(&self) -> Option<u64> {
        let probes = self.reach.probes.split_last().filter(|_| self.periodicity == Periodicity::SMOOTH)?.1;
        let last = self.ratio(*probes.last()?, 1);
        let is_same = |&&n: &&u64| (self.ratio(n, 1) - last).abs() <= 4.0 * f64::EPSILON * last;
        let from = *probes.iter().rev().take_while(is_same).last()?;
        (self.reach.is_open && last < 1.0 && from < self.reach.top / 2).then_some(from)
    }
}

/// States from `from` to below `end`, one at random in each equal stretch, so that they keep step with no wave.
fn scattered(from: u64, end: u64, count: u64) -> impl Iterator<Item = u64> {
    let jitter = |index: u64| Stream::new(index).next_u32() as f64 / 2f64.powi(32);
    (0..count).map(move |index| from + ((index as f64 + jitter(index)) / count as f64 * (end - from) as f64) as u64)
}

/// Neumaier's sum. The ups and downs of a period may cancel, and what rounding leaves is magnified by n.
fn careful_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0_f64, 0.0);
    for term in terms {
        let next = sum + term;
        lost += if sum.abs() >= term.abs() { (sum - next) + term } else { (term - next) + sum };
        sum = next;
    }
    if sum.is_finite() { sum + lost } else { sum }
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
            _ if keeps_its_side && step * last > 0.0 => Some(last > 0.0),
            // Steps towards the border that hardly shrink, as those of ln n, may cross it however far off it is.
            ..0.9 if keeps_its_side && last.abs() > 4.0 * step.abs() / (1.0 - shrink.max(0.0)) => Some(last > 0.0),
            _ => None,
        }
    }
}
