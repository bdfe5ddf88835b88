//! The chance that a process leaves its transient states downward and not upward, and how long it takes.
//!
//! A sweep from the top finds, for each n, the chance q_n of ever stepping down to n − 1. It keeps 1 − q_n as a
//! number of its own, so that nothing is subtracted: with D = μ_n + λ_n (1 − q_{n+1}), q_n = μ_n / D.

use models::birth_death::{BirthDeath, Step};
use numerics::dense::Scaled;
use numerics::error::Result;
use numerics::work::Work;

use super::extrapolate::{Sequence, TOLERANCE};
use super::{MAX_STATES, TOO_WIDE};

/// Doubling the states is given up here, unless the start or the last mode lies farther.
const ENOUGH_STATES: u64 = 2_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Exits {
    pub down: f64,
    pub up: f64,
    /// The mean time until either exit.
    pub time: f64,
    /// The mean time to the lower exit, among the paths that go there.
    pub time_down: f64,
    /// An estimate of the relative error.
    pub error: f64,
}

impl Exits {
    pub const UNKNOWN: Self = Self { down: f64::NAN, up: f64::NAN, time: f64::NAN, time_down: f64::NAN, error: 0.0 };
}

/// The passage from one state to the one below it.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    down: Scaled,
    up: Scaled,
    time: Scaled,
    time_down: Scaled,
}

impl Descent {
    /// From a state that lets no one back down.
    pub const NEVER: Self = Self { down: Scaled::ZERO, up: Scaled::ONE, time: Scaled::ZERO, time_down: Scaled::ZERO };

    /// As if the rates stayed for ever what they are in state n.
    fn continuing(model: &BirthDeath, n: u64, escapes: bool) -> Self {
        let (birth, death) = (model.birth.at(n as f64), model.death.at(n as f64));
        let is_in_keeping = birth != death && (birth > death) == escapes;
        let time = if is_in_keeping { Scaled::new((birth - death).abs().recip()) } else { Scaled::ZERO };
        match (escapes, is_in_keeping) {
            (true, true) => {
                let (down, up) = (Scaled::new(death / birth), Scaled::new((birth - death) / birth));
                Self { down, up, time: Scaled::ZERO, time_down: time }
            }
            (true, false) => Self::NEVER,
            (false, _) => Self { down: Scaled::ONE, up: Scaled::ZERO, time, time_down: time },
        }
    }
}

/// The exits from the transient states `lowest..beyond`, given what happens from state `beyond`.
pub(super) fn sweep(
    model: &BirthDeath,
    start: u64,
    (lowest, beyond): (u64, u64),
    mut above: Descent,
    work: &Work,
) -> Result<Exits> {
    if beyond - lowest > MAX_STATES {
        return Ok(Exits::UNKNOWN);
    }
    work.spend((beyond - lowest) as f64 * (model.cost() + 50.0), TOO_WIDE)?;
    let mut whole = Descent { down: Scaled::ONE, up: Scaled::ZERO, ..Descent::NEVER };
    for n in (lowest..beyond).rev() {
        let rate = |step| model.checked(step, n)?.map(Scaled::new).ok_or_else(|| model.refusal(step, n));
        let (birth, death) = (rate(Step::Birth)?, rate(Step::Death)?);
        let leaving = death + birth * above.up;
        if leaving.is_zero() {
            return Ok(Exits::UNKNOWN);
        }
        above = Descent {
            down: death / leaving,
            up: birth * above.up / leaving,
            time: (Scaled::ONE + birth * above.time) / leaving,
            time_down: (Scaled::ONE + birth * above.down * above.time_down) / leaving,
        };
        if n <= start {
            whole = Descent {
                down: whole.down * above.down,
                up: whole.up + whole.down * above.up,
                time: whole.time + whole.down * above.time,
                time_down: whole.time_down + above.time_down,
            };
        }
    }
    let total = whole.down + whole.up;
    let (down, up) = ((whole.down / total).value(), (whole.up / total).value());
    Ok(Exits { down, up, time: whole.time.value(), time_down: whole.time_down.value(), error: 0.0 })
}

/// The same for states that go on past `tops.0`, sweeping from ever higher up to at most `tops.1`.
pub(super) fn endless(
    model: &BirthDeath,
    start: u64,
    lowest: u64,
    tops: (u64, u64),
    escapes: bool,
    work: &Work,
) -> Result<Exits> {
    let mut sequences: [Sequence; 3] = Default::default();
    let mut top = tops.0.min(tops.1 / 2).max(start + 1);
    loop {
        let exits = sweep(model, start, (lowest, top), Descent::continuing(model, top, escapes), work)?;
        sequences
            .iter_mut()
            .zip([exits.down, exits.up, exits.time_down])
            .for_each(|(sequence, value)| sequence.push(value));
        let limits = [0, 1, 2].map(|at| sequences[at].limit());
        let is_last = 2 * top > tops.1.min(lowest + MAX_STATES).min(ENOUGH_STATES.max(8 * tops.0));
        if is_last || limits.iter().all(|limit| limit.1 < TOLERANCE) {
            let is_found = |limit: &(f64, f64)| limit.1 < 1e-3;
            let [down, up, time_down] = limits.map(|limit| if is_found(&limit) { limit.0 } else { f64::NAN });
            let error = limits.iter().filter(|limit| is_found(limit)).fold(0.0, |error, limit| limit.1.max(error));
            return Ok(Exits { down, up, time: if escapes { f64::INFINITY } else { time_down }, time_down, error });
        }
        top *= 2;
    }
}
