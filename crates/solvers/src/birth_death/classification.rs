//! What becomes of a process in the long run.
//!
//! A step that has no way back leads on to a closed set of states, so there are at most two outcomes: the lowest
//! set that the process can reach, and the highest, which may be infinity.

use models::birth_death::BirthDeath;
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::absorption::{Descent, Exits};
use super::extrapolate::TOLERANCE;
use super::periodicity::Periodicity;
use super::reachable::Reachable;
use super::stationary::{Plan, Stationary};
use super::tail::TailTests;
use super::{absorption, stationary};
use crate::report::Method;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Classification {
    Steady,
    Absorption,
    /// It always comes back, but takes infinitely long on average.
    NullRecurrent,
    Drift,
    Explosion,
    /// It escapes, but the tests cannot tell how fast.
    DriftOrExplosion,
    Undecided,
}

impl Classification {
    /// Its name in a report.
    pub fn key(self) -> &'static str {
        match self {
            Self::Steady => "steady",
            Self::Absorption => "absorption",
            Self::NullRecurrent => "null-recurrent",
            Self::Drift => "drift",
            Self::Explosion => "explosion",
            Self::DriftOrExplosion => "drift-or-explosion",
            Self::Undecided => "undecided",
        }
    }

    pub fn settles(self) -> bool {
        matches!(self, Self::Steady | Self::Absorption)
    }

    pub(crate) fn escapes(self) -> bool {
        matches!(self, Self::Drift | Self::Explosion | Self::DriftOrExplosion)
    }
}

/// One way for the process to end up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub classification: Classification,
    pub chance: f64,
    /// The lowest of its states.
    pub first: u64,
    /// The mean time to get there, among the paths that do.
    pub time: f64,
}

/// A number that is unknown is NaN.
#[derive(Clone, Debug)]
pub struct LongRun {
    pub start: usize,
    /// One or two, the lower first.
    pub outcomes: Vec<Outcome>,
    /// The limit of π(t) for each outcome that settles, with the outcome's chance.
    pub limits: Vec<(f64, Pmf)>,
    pub mean: f64,
    pub variance: f64,
    /// Births per unit of time.
    pub flow: f64,
    is_exact: bool,
    pub notes: Vec<String>,
    /// The state past which the pull keeps one direction, and the last whose rates can be computed.
    span: (u64, u64),
}

/// The long run from `start`. Probabilities up to state `highest` are computed however small they are.
pub fn long_run(model: &BirthDeath, start: usize, highest: usize, work: &Work) -> Result<LongRun> {
    let reach = Reachable::new(model, start as u64, work)?;
    let tail = TailTests::new(model, &reach, work)?;
    let upper_first = reach.deathless.map_or(reach.floor, |(_, last)| last);
    let is_endless = reach.is_open && model.last.is_none();
    let (upper, [has_mean, has_variance]) = match () {
        () if is_endless => tail.classification(),
        () if upper_first == reach.top && !reach.is_open => (Classification::Absorption, [Some(true); 2]),
        () => (Classification::Steady, [Some(true); 2]),
    };
    let last_turn = match upper {
        Classification::NullRecurrent | Classification::Undecided => reach.floor,
        classification => tail.last_turn(!classification.escapes())?,
    };
    let exits = exits(model, start as u64, &reach, upper, (last_turn, tail.periodicity), work)?;

    let mut run = LongRun {
        start,
        outcomes: Vec::new(),
        limits: Vec::new(),
        mean: 0.0,
        variance: 0.0,
        flow: 0.0,
        is_exact: true,
        notes: Vec::new(),
        span: (last_turn, reach.top),
    };
    run.allow_for(exits.error);
    let bounded = |first, last_turn| Plan {
        first,
        last_turn,
        geometric_from: None,
        smooth_from: None,
        has_mean: true,
        has_variance: Some(true),
        periodicity: tail.periodicity,
        highest: highest as u64,
    };
    if let Some(birthless) = reach.birthless {
        let classification = if birthless == reach.floor { Classification::Absorption } else { Classification::Steady };
        let outcome = Outcome { classification, chance: exits.down, first: reach.floor, time: exits.time_down };
        run.add(outcome, stationary::solve(model, bounded(reach.floor, birthless), work)?);
    }
    if reach.birthless.is_none() || reach.deathless.is_some() || upper.escapes() || upper == Classification::Undecided {
        let time_up = (exits.time - if exits.down > 0.0 { exits.down * exits.time_down } else { 0.0 }) / exits.up;
        let outcome = Outcome { classification: upper, chance: exits.up, first: upper_first, time: time_up };
        let plan = Plan {
            geometric_from: tail.geometric_from().filter(|_| is_endless),
            smooth_from: (is_endless && tail.periodicity.period.is_some()).then_some(reach.breakpoint),
            has_mean: has_mean == Some(true),
            has_variance,
            ..bounded(upper_first, last_turn)
        };
        let steady = if upper.settles() { stationary::solve(model, plan, work)? } else { None };
        if let (true, None, Some(overflow)) = (upper.settles(), &steady, reach.overflow) {
            return Err(overflow);
        }
        run.add(outcome, steady);
        if has_mean.is_none() {
            run.mean = f64::NAN;
        }
    }
    run.conclude();
    Ok(run)
}

fn exits(
    model: &BirthDeath,
    start: u64,
    reach: &Reachable,
    upper: Classification,
    (last_turn, periodicity): (u64, Periodicity),
    work: &Work,
) -> Result<Exits> {
    let lowest = reach.birthless.map_or(reach.floor, |birthless| birthless + 1);
    let sweep = |beyond| absorption::sweep(model, start, (lowest, beyond), Descent::NEVER, work);
    let certain = |down: f64, time| Ok(Exits { down, up: 1.0 - down, time, time_down: time, error: 0.0 });
    match (reach.birthless, reach.deathless) {
        (_, Some((_, last))) if upper == Classification::Absorption => sweep(last)
            .map(|exits| if reach.birthless.is_none() { Exits { down: 0.0, up: 1.0, ..exits } } else { exits }),
        (None, _) => certain(0.0, if upper == Classification::Absorption { 0.0 } else { f64::NAN }),
        (Some(_), Some((first, _))) => sweep(first),
        (Some(_), None) if upper == Classification::Undecided => Ok(Exits::UNKNOWN),
        (Some(_), None) if upper == Classification::NullRecurrent => certain(1.0, f64::INFINITY),
        (Some(_), None) => {
            let first_top = (2 * start + 120).max(last_turn).max(reach.breakpoint + 2).max(periodicity.lull());
            let first_top = first_top.next_multiple_of(periodicity.whole(60));
            let found = if reach.is_open || reach.top > super::MAX_STATES {
                absorption::endless(model, start, lowest, (first_top, reach.top), upper.escapes(), work)?
            } else {
                sweep(reach.top + 1)?
            };
            Ok(if upper.escapes() { found } else { Exits { down: 1.0, up: 0.0, ..found } })
        }
    }
}

impl LongRun {
    fn allow_for(&mut self, error: f64) {
        if error > 10.0 * TOLERANCE {
            self.is_exact = false;
            self.notes
                .push(format!("A series converges slowly; its sum is extrapolated, to about {error:.0e} of its size."));
        }
    }

    /// Mixes an outcome into the long-run moments.
    fn add(&mut self, outcome: Outcome, steady: Option<Stationary>) {
        self.outcomes.push(outcome);
        let Some(steady) = steady else {
            let is_unknown = outcome.classification.settles() || outcome.classification == Classification::Undecided;
            (self.mean, self.variance, self.flow) =
                (if is_unknown { f64::NAN } else { f64::INFINITY }, f64::NAN, f64::NAN);
            if outcome.classification.settles() {
                self.notes.push(
                    "The steady state lies past the limit of 12,000,000 states. Use smaller rates or set K.".into(),
                );
            }
            return;
        };
        self.allow_for(steady.error);
        if let Some((lower_chance, _)) = self.limits.first() {
            self.variance +=
                lower_chance * outcome.chance * (steady.mean - self.mean / lower_chance.max(f64::MIN_POSITIVE)).powi(2);
        }
        self.mean += outcome.chance * steady.mean;
        self.variance += outcome.chance * steady.variance;
        self.flow += outcome.chance * steady.flow;
        self.limits.push((outcome.chance, steady.pmf));
    }

    fn conclude(&mut self) {
        let has = |classification| self.outcomes.iter().any(|outcome| outcome.classification == classification);
        let remarks = [
            (
                has(Classification::Undecided),
                "A numerical test cannot decide between settling and escaping: the rates are too near the border, too \
                 irregular, or still changing in the farthest states that can be computed.",
            ),
            (
                has(Classification::DriftOrExplosion),
                "The process escapes, but a numerical test cannot decide whether it does so in finite time.",
            ),
            (
                has(Classification::Explosion),
                "After an explosion the probabilities of the states add up to less than 1.",
            ),
            (
                has(Classification::Steady) && self.mean == f64::INFINITY,
                "The tail is so heavy that the mean is infinite.",
            ),
            (
                self.mean.is_finite() && self.variance.is_infinite(),
                "The tail is so heavy that the variance is infinite.",
            ),
            (
                self.mean.is_finite() && self.variance.is_nan(),
                "The variance's series converges too slowly to be summed.",
            ),
            (
                self.absorption().is_some_and(|(chance, _)| chance < 1.0),
                "The mean time to absorption counts only the paths that are absorbed.",
            ),
        ];
        self.notes.extend(remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1.to_owned()));
    }

    pub fn method(&self) -> Method {
        if self.is_exact { Method::Exact } else { Method::Approximate }
    }

    /// The highest state that can be reached, or else one that is far out.
    pub fn highest_reached(&self) -> usize {
        self.span.1.min(i32::MAX as u64) as usize
    }

    /// Absorption wherever that can happen, and otherwise the upper outcome.
    pub fn classification(&self) -> Classification {
        let upper = self.outcomes.last().map_or(Classification::Undecided, |outcome| outcome.classification);
        if self.absorption().is_some() && upper != Classification::Undecided {
            Classification::Absorption
        } else {
            upper
        }
    }

    /// Whether π(t) tends to a distribution; `None` if that is undecided.
    pub fn is_stable(&self) -> Option<bool> {
        (self.classification() != Classification::Undecided)
            .then(|| self.outcomes.iter().all(|outcome| outcome.classification.settles()))
    }

    /// The chance of absorption, and its mean time among the paths that are absorbed.
    pub fn absorption(&self) -> Option<(f64, f64)> {
        match self
            .outcomes
            .iter()
            .filter(|outcome| outcome.classification == Classification::Absorption)
            .collect::<Vec<_>>()[..]
        {
            [only] => Some((only.chance, only.time)),
            [lower, upper] => {
                let parts = [lower, upper].into_iter().filter(|outcome| outcome.chance > 0.0);
                Some((1.0, parts.map(|outcome| outcome.chance * outcome.time).sum()))
            }
            _ => None,
        }
    }

    /// The limit of π_n(t).
    pub fn share(&self, n: usize) -> f64 {
        let settling = self.outcomes.iter().filter(|outcome| outcome.classification.settles()).count();
        if self.classification() == Classification::Undecided || settling > self.limits.len() {
            return f64::NAN;
        }
        self.limits.iter().fold(0.0, |share, (chance, pmf)| share + chance * pmf.at(n))
    }

    /// For an exploding process, a state well above `highest` from which it hardly ever comes back.
    pub(super) fn point_of_no_return(&self, highest: usize) -> Option<usize> {
        let explodes = self.outcomes.iter().any(|outcome| outcome.classification == Classification::Explosion);
        let far = 2 * self.span.0.max(highest.max(self.start).max(500) as u64);
        explodes.then(|| usize::try_from(far.min(self.span.1)).unwrap_or(usize::MAX))
    }
}
