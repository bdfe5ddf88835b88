//! The rates of the states in and around the window, fetched once and checked.

use std::ops::Range;

use super::{BUDGET_HINT, BirthDeathRates};
use crate::error::{Error, Result};

/// The widest window. Each of its states takes about 200 bytes.
pub(super) const MAX_WIDTH: usize = 600_000;
/// The highest state, which leaves room for margins in the browser's 32-bit indices.
const MAX_STATE: usize = 4_000_000_000;
/// The greatest rate, which leaves sums and products of rates far within a double's range.
const MAX_RATE: f64 = 1e100;

#[derive(Clone, Copy)]
pub(super) struct StateRates {
    pub up: f64,
    pub down: f64,
}

pub(super) struct RateCache<'a> {
    process: &'a dyn BirthDeathRates,
    last: usize,
    first: usize,
    by_state: Vec<StateRates>,
    fastest: f64,
}

impl<'a> RateCache<'a> {
    pub fn new(process: &'a dyn BirthDeathRates, states: Range<usize>) -> Result<Self> {
        let last = process.last().unwrap_or(usize::MAX);
        if states.end - 1 > last {
            return Err(Error::new("start", format!("The last state is {last}. Start there or below.")));
        }
        let mut rates = Self { process, last, first: states.start, by_state: Vec::new(), fastest: 0.0 };
        for n in states {
            let state_rates = rates.fetch(n)?;
            rates.by_state.push(state_rates);
        }
        Ok(rates)
    }

    /// The greatest rate of leaving a state that is held.
    pub fn fastest(&self) -> f64 {
        self.fastest
    }

    pub fn at(&self, n: usize) -> StateRates {
        self.by_state[n - self.first]
    }

    pub fn of(&self, states: &Range<usize>) -> &[StateRates] {
        &self.by_state[states.start - self.first..states.end - self.first]
    }

    /// The rates of one state, or why it cannot be entered.
    pub fn fetch(&mut self, n: usize) -> Result<StateRates> {
        if n > MAX_STATE {
            return Err(Error::over_budget(BUDGET_HINT.0, "The process climbs past state 4×10⁹. Shorten the horizon."));
        }
        let up = if n == self.last { 0.0 } else { checked("birth", n, self.process.birth(n))? };
        let down = if n == 0 { 0.0 } else { checked("death", n, self.process.death(n))? };
        if up + down > self.fastest {
            self.fastest = up + down;
        }
        Ok(StateRates { up, down })
    }

    /// Holds the rates of `core` and of up to `margins` more states below and above it, and returns those states.
    /// A margin ends early at a zero rate, or at a faulty one, which matters only if mass gets there.
    pub fn cover(&mut self, core: &Range<usize>, [below, above]: [usize; 2]) -> Result<Range<usize>> {
        let wanted = core.start.saturating_sub(below)..(core.end + above).min(self.last.saturating_add(1));
        if wanted.len() > MAX_WIDTH {
            let advice = "The probability spreads over more than 600,000 states. Shorten the horizon.";
            return Err(Error::over_budget(BUDGET_HINT.0, advice));
        }
        self.forget_far_from(&wanted);
        if wanted.start < self.first {
            self.extend_down(wanted.start.saturating_sub(slack(&wanted) / 4), core.start);
        }
        while self.end() < wanted.end && (self.end() < core.end || self.at(self.end() - 1).up > 0.0) {
            let Ok(state_rates) = self.fetch(self.end()) else { break };
            self.by_state.push(state_rates);
        }
        Ok(wanted.start.max(self.first)..wanted.end.min(self.end()))
    }

    pub fn last(&self) -> usize {
        self.last
    }

    pub fn first(&self) -> usize {
        self.first
    }

    fn end(&self) -> usize {
        self.first + self.by_state.len()
    }

    fn extend_down(&mut self, target: usize, needed: usize) {
        let (mut lower, mut lowest) = (Vec::new(), self.by_state[0]);
        while self.first > target && (self.first > needed || lowest.down > 0.0) {
            let Ok(state_rates) = self.fetch(self.first - 1) else { break };
            lower.push(state_rates);
            lowest = state_rates;
            self.first -= 1;
        }
        self.by_state.splice(..0, lower.into_iter().rev());
    }

    fn forget_far_from(&mut self, wanted: &Range<usize>) {
        let held = self.by_state.len();
        if self.end() > wanted.end + slack(wanted) && wanted.end > self.first {
            self.by_state.truncate(wanted.end - self.first);
        }
        if self.first + slack(wanted) < wanted.start && wanted.start < self.end() {
            self.by_state.drain(..wanted.start - self.first);
            self.first = wanted.start;
        }
        if self.by_state.len() < held {
            self.fastest = self.by_state.iter().map(|state| state.up + state.down).fold(0.0, f64::max);
        }
    }
}

/// How many states beyond either end of a window are worth keeping in a cache.
pub(super) fn slack(states: &Range<usize>) -> usize {
    (2 * states.len() + 256).min(MAX_WIDTH / 6)
}

fn checked(field: &str, n: usize, rate: f64) -> Result<f64> {
    if (0.0..=MAX_RATE).contains(&rate) {
        return Ok(rate);
    }
    let flaw = match rate {
        ..0.0 => "negative",
        0.0.. => "above the limit of 1e100",
        _ => "undefined",
    };
    Err(Error::new(
        field,
        format!("The {field} rate is {flaw} at n = {n}. Mend it there, or end the chain sooner with K."),
    ))
}
