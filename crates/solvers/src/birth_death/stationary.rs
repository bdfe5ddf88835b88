//! The stationary distribution of a closed set of states, from the cut equations.
//!
//! The weights are kept as [`Scaled`] numbers, so a valley of any depth between two modes is crossed without loss.

use models::birth_death::{BirthDeath, Step};
use numerics::Pmf;
use numerics::dense::Scaled;
use numerics::error::Result;
use numerics::work::Work;

use super::extrapolate::{Sequence, TOLERANCE};
use super::periodicity::Periodicity;
use super::{MAX_STATES, TOO_WIDE};

/// States between two charges, and two looks at whether to stop.
const STRIDE: u64 = 60;
/// A geometric tail is followed this far before it is summed in closed form.
const GEOMETRIC_RUN: u64 = 3000;
/// Extrapolation is given up after this many states past the last mode.
const HEAVY_TAIL_STATES: u64 = 2_000_000;
/// The variance takes a second pass over the states, so it is given up sooner.
const HEAVY_VARIANCE_STATES: u64 = 200_000;
/// A state whose share of the time, times n², is below this adds less than rounding to the variance.
const NEGLIGIBLE: f64 = 1e-18;

/// What is known of the weights before they are summed.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub first: u64,
    /// They only fall past this state.
    pub last_turn: u64,
    pub geometric_from: Option<u64>,
    /// The state past which a tail like a power of n may be extrapolated, if the states are endless.
    pub smooth_from: Option<u64>,
    pub has_mean: bool,
    /// `None` if the tests cannot tell.
    pub has_variance: Option<bool>,
    pub periodicity: Periodicity,
    /// Probabilities up to this state are wanted however small they are.
    pub highest: u64,
}

pub(super) struct Stationary {
    pub pmf: Pmf,
    pub mean: f64,
    pub variance: f64,
    /// Births per unit of time, Σ π_n λ_n.
    pub flow: f64,
    /// An estimate of the relative error.
    pub error: f64,
}

/// Steps through the states with w_{n+1} = w_n λ_n / μ_{n+1}.
struct StationaryWeights<'a> {
    model: &'a BirthDeath,
    work: &'a Work,
    state: u64,
    weight: Scaled,
    birth: f64,
    /// The last ratio of two weights.
    ratio: f64,
}

impl<'a> StationaryWeights<'a> {
    fn new(model: &'a BirthDeath, state: u64, work: &'a Work) -> Result<Self> {
        let birth = model.checked(Step::Birth, state)?.unwrap_or(0.0);
        Ok(Self { model, work, state, weight: Scaled::ONE, birth, ratio: 0.0 })
    }

    /// False at the last state, and where the rates go out of range.
    fn advance(&mut self) -> Result<bool> {
        let next = self.state + 1;
        if next.is_multiple_of(STRIDE) {
            self.work.spend(STRIDE as f64 * (self.model.cost() + 15.0), TOO_WIDE)?;
        }
        if self.birth == 0.0 {
            return Ok(false);
        }
        let (Some(death), Some(birth)) =
            (self.model.checked(Step::Death, next)?, self.model.checked(Step::Birth, next)?)
        else {
            return Ok(false);
        };
        // A state without deaths that the probes missed leaves nothing to those below it.
        self.ratio = self.birth / death.max(1e-200);
        (self.state, self.weight, self.birth) = (next, self.weight * Scaled::new(self.ratio), birth);
        Ok(true)
    }
}

/// Σ w_n and the mean, over all the states.
struct WeightSums {
    /// The last state visited.
    end: u64,
    total: Scaled,
    mean: f64,
    rest: Rest,
}

/// How the states past the last one visited were accounted for.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    Nothing,
    Geometric,
    /// With this relative error.
    Extrapolated(f64),
}

/// `None` if the mass lies past the states that can be visited.
pub(super) fn solve(model: &BirthDeath, plan: Plan, work: &Work) -> Result<Option<Stationary>> {
    if plan.last_turn.max(plan.first) - plan.first > MAX_STATES * 7 / 6 || plan.first > u64::from(u32::MAX) / 2 {
        return Ok(None);
    }
    work.expect(plan.last_turn.saturating_sub(plan.first) as f64 * model.cost(), TOO_WIDE)?;
    let Some(sums) = sum(model, plan, work)? else { return Ok(None) };
    let mut weights = StationaryWeights::new(model, plan.first, work)?;
    let mut pmf = Pmf::new(plan.first as usize, Vec::new());
    let (mut variance, mut flow) = (0.0, 0.0);
    let farthest = if sums.rest == Rest::Geometric { 0 } else { plan.highest.min(plan.first + MAX_STATES) };
    let last_share = loop {
        let share = (weights.weight / sums.total).value();
        if share == 0.0 && pmf.mass.is_empty() {
            pmf.first += 1;
        } else {
            if pmf.mass.len() == pmf.mass.capacity() {
                pmf.mass.reserve_exact(pmf.mass.len().clamp(64, 1 << 20));
            }
            pmf.mass.push(share);
        }
        variance += share * (weights.state as f64 - sums.mean).powi(2);
        flow += share * weights.birth;
        if (weights.state >= sums.end && (weights.state >= farthest || share == 0.0)) || !weights.advance()? {
            break share;
        }
    };
    if weights.birth > 0.0 && weights.ratio < 1.0 && (model.last.is_none() || last_share == 0.0) {
        pmf.tail_ratio = weights.ratio;
    }
    let mut error = 0.0;
    match sums.rest {
        Rest::Nothing => {}
        Rest::Geometric => {
            let (ratio, gap) = (weights.ratio, 1.0 - weights.ratio);
            let (mass, offset) = (last_share * ratio / gap, weights.state as f64 + gap.recip() - sums.mean);
            variance += mass * (offset * offset + ratio / (gap * gap));
            let is_constant = model.birth.at(2.0 * weights.state as f64) == weights.birth;
            flow += if is_constant { mass * weights.birth } else { f64::NAN };
        }
        Rest::Extrapolated(estimate) => {
            let (spread, spread_error) = match plan.has_variance {
                Some(true) => heavy_variance(model, plan, &sums, work)?,
                Some(false) => (f64::INFINITY, 0.0),
                None => (f64::NAN, 0.0),
            };
            (variance, flow, error) = (spread, f64::NAN, estimate.max(spread_error));
        }
    }
    Ok(Some(Stationary { pmf, mean: sums.mean, variance, flow, error }))
}

/// The variance under a tail that falls like a power of n, and its relative error. NaN if it does not settle.
fn heavy_variance(model: &BirthDeath, plan: Plan, sums: &WeightSums, work: &Work) -> Result<(f64, f64)> {
    let mut weights = StationaryWeights::new(model, plan.first, work)?;
    let (mut next, mut squares, mut sequence) = (HeavyTail::after(plan).next, 0.0, Sequence::default());
    loop {
        let n = weights.state;
        squares += (weights.weight / sums.total).value() * (n as f64 - sums.mean).powi(2);
        if n >= next {
            next = 2 * n;
            sequence.push(squares);
            if n >= sums.end && (sequence.limit().1 < TOLERANCE || n > HEAVY_VARIANCE_STATES.max(sums.end)) {
                break;
            }
        }
        if !weights.advance()? {
            break;
        }
    }
    Ok(Some(sequence.limit()).filter(|limit| limit.1 < 1e-4).unwrap_or((f64::NAN, 0.0)))
}

fn sum(model: &BirthDeath, plan: Plan, work: &Work) -> Result<Option<WeightSums>> {
    let mut weights = StationaryWeights::new(model, plan.first, work)?;
    let (mut total, mut moment) = (Scaled::ZERO, Scaled::ZERO);
    let mut heavy = HeavyTail::after(plan);
    // Weights that rise and fall may be negligible in a trough, so the latest state that was not is remembered.
    let (lull, mut notable) = (plan.periodicity.lull(), plan.first);
    loop {
        let (n, weight) = (weights.state, weights.weight);
        let place = Scaled::new(n as f64);
        total += weight;
        moment += weight * place;
        let sums =
            |total, moment: Scaled, rest| Ok(Some(WeightSums { end: n, total, mean: (moment / total).value(), rest }));
        let is_negligible = || (weight * place * place / total).value() < NEGLIGIBLE;
        if lull > 0 && !is_negligible() {
            notable = n;
        }
        if n.is_multiple_of(STRIDE) && n >= plan.last_turn {
            if is_negligible() && n - notable >= lull {
                return sums(total, moment, Rest::Nothing);
            }
            if plan.geometric_from.is_some_and(|from| n >= from + GEOMETRIC_RUN) {
                let gap = 1.0 - weights.ratio;
                let rest = weight * Scaled::new(weights.ratio / gap);
                return sums(total + rest, moment + rest * Scaled::new(n as f64 + gap.recip()), Rest::Geometric);
            }
        }
        if let Some(sums) = heavy.observe(n, total, moment, plan.has_mean) {
            return Ok(Some(sums));
        }
        if n - plan.first > MAX_STATES {
            return Ok(None);
        }
        if !weights.advance()? {
            let is_whole = weights.birth == 0.0 || (n >= plan.last_turn && is_negligible());
            return if is_whole { sums(total, moment, Rest::Nothing) } else { Ok(None) };
        }
    }
}

/// The sums at every doubling of n, for a tail that falls only like a power of n.
struct HeavyTail {
    next: u64,
    /// The first total, to which the others are compared.
    unit: Option<Scaled>,
    totals: Sequence,
    moments: Sequence,
}

impl HeavyTail {
    fn after(plan: Plan) -> Self {
        let first = |from: u64| from.max(plan.last_turn).max(plan.first).max(1);
        let next =
            plan.smooth_from.map_or(u64::MAX, |from| first(from).next_multiple_of(plan.periodicity.whole(STRIDE)));
        Self { next, unit: None, totals: Sequence::default(), moments: Sequence::default() }
    }

    fn observe(&mut self, n: u64, total: Scaled, moment: Scaled, has_mean: bool) -> Option<WeightSums> {
        if n < self.next {
            return None;
        }
        self.next = 2 * n;
        let unit = *self.unit.get_or_insert(total);
        self.totals.push((total / unit).value());
        self.moments.push((moment / unit).value());
        let (whole, total_error) = self.totals.limit();
        let (moment, moment_error) = if has_mean { self.moments.limit() } else { (f64::INFINITY, 0.0) };
        let error = total_error.max(moment_error);
        // A sum that has simply stopped growing is left to end as negligible, which also gives the variance.
        let is_heavy = whole > (total / unit).value() * (1.0 + 1e-15) || n > 100_000;
        let is_done = (error < TOLERANCE && is_heavy) || (n > HEAVY_TAIL_STATES && error < 1e-4);
        is_done.then(|| WeightSums {
            end: n,
            total: unit * Scaled::new(whole),
            mean: moment / whole,
            rest: Rest::Extrapolated(error),
        })
    }
}
