//! Carries a distribution through time: chooses each step's method and length, and keeps the window on the mass.
//!
//! A Padé step's error is E(hA) p(t), which equals e^{At} E(hA) p(0), and a Markov chain never increases the sum of
//! absolute values. So a step length that was once accurate stays accurate, and only longer ones need a trial.
//! But where the rates grow with the state, a long step spreads a faint power tail far past the mass. A step whose
//! tail would need a much wider window is given up for shorter ones.
//!
//! Once p changes little from one time asked for to the next, a step becomes a stride that passes several of them, and
//! they are interpolated. The interpolant is at its worst at the start of the stride, where the truth is known.

mod equal_steps;

use std::cell::OnceCell;
use std::ops::Range;

use super::pade::{FACTOR_COST, Pade, STEP_COST, WITHIN_COST};
use super::rates::{MAX_WIDTH, RateCache};
use super::snapshot::{Interpolant, Snapshot, Stride};
use super::window::{Window, clamp_to_probabilities, sizes};
use super::{BUDGET_HINT, BirthDeathRates, uniformise};
use crate::Pmf;
use crate::dense::add_scaled;
use crate::error::{Error, Result};
use crate::work::Work;

/// The error allowed in one step, summed over a few hundred states.
const TOLERANCE: f64 = 3e-11;
/// The mass that may cross an end of the window in one step.
const MAX_LEAK: f64 = 1e-13;
/// A state whose mass and outflow in one step are below this may leave the window.
const NEGLIGIBLE: f64 = 1e-15;
/// The expected jumps in the longest step by uniformisation.
const MAX_JUMPS: f64 = 2.0;
/// A chain that looks the same after this many of its fastest jumps has settled. More would overflow the pivots.
pub const FOREVER: f64 = 1e140;
/// How many times wider than the mass a step's margins may be.
const MAX_SPREAD: usize = 4;
/// Work in a step, whatever its width.
const OVERHEAD: f64 = 200.0;
/// Work for one state in showing the distribution.
const LOOK_COST: f64 = 0.5;

pub(super) struct Integrator<'a> {
    /// A quicker way to the first time after 0, which is tried once.
    pub first_move: Option<fn(&mut Self, f64) -> Result<()>>,
    work: &'a Work,
    rates: RateCache<'a>,
    has_one_mode: bool,
    pade: Pade,
    window: Window,
    /// The mass before the latest Padé step.
    spare: Vec<f64>,
    scratch: Vec<f64>,
    /// The mean of the window, for as long as `scratch` holds the window as it was shown.
    shown_mean: Option<f64>,
    visible_in_stride: OnceCell<Option<(usize, usize)>>,
    /// Empty states to add below and above the mass before a step.
    margins: [usize; 2],
    now: f64,
    /// The latest time asked for, and the latest distance stepped to reach one.
    asked: f64,
    gap: f64,
    /// The length that the next stride may have, and the length of the latest.
    reach: f64,
    stride: f64,
    next_reach_check: f64,
    /// The longest Padé step shown to be accurate, and the largest error that it made in a probability.
    safe_span: f64,
    step_error: f64,
    next_trial: f64,
    next_balance_check: f64,
    settled: bool,
    error: f64,
    interpolation_error: f64,
}

impl<'a> Integrator<'a> {
    pub fn new(process: &'a dyn BirthDeathRates, start: &Pmf, work: &'a Work) -> Result<Self> {
        let held = |mass: &f64| *mass > 0.0;
        let (Some(low), Some(high)) = (start.mass.iter().position(held), start.mass.iter().rposition(held)) else {
            return Err(Error::new("start", "Give some state a probability above zero."));
        };
        let window = Window { first: start.first + low, mass: start.mass[low..=high].to_vec() };
        Ok(Self {
            first_move: None,
            work,
            rates: RateCache::new(process, window.states())?,
            has_one_mode: process.has_one_mode(),
            pade: Pade::new(),
            window,
            spare: Vec::new(),
            scratch: Vec::new(),
            shown_mean: None,
            visible_in_stride: OnceCell::new(),
            margins: [8; 2],
            now: 0.0,
            asked: 0.0,
            gap: 0.0,
            reach: 0.0,
            stride: 0.0,
            next_reach_check: 0.0,
            safe_span: 0.0,
            step_error: 0.0,
            next_trial: 0.0,
            next_balance_check: 0.0,
            settled: false,
            error: 0.0,
            interpolation_error: 0.0,
        })
    }

    pub fn error(&self) -> f64 {
        self.error + self.interpolation_error
    }

    /// Shows `visit` the distribution at `time`, which is the `index`th asked for. No step goes past `horizon`.
    pub fn show(&mut self, index: usize, time: f64, horizon: f64, visit: &mut dyn FnMut(Snapshot)) -> Result<()> {
        let spacing = time - std::mem::replace(&mut self.asked, time);
        while self.now < time && !self.settled {
            (self.shown_mean, self.visible_in_stride) = (None, OnceCell::new());
            if let Some(first_move) = self.first_move.take() {
                first_move(self, time)?;
            } else if self.reach > 1.5 * spacing && horizon - self.now > 1.5 * spacing {
                self.try_stride(horizon)?;
            } else {
                self.advance_to(time)?;
            }
        }
        let (first, width) = (self.window.first, self.window.mass.len() as f64);
        self.work.spend(OVERHEAD + LOOK_COST * width, BUDGET_HINT)?;
        if time < self.now {
            let stride = Stride { before: &self.spare, after: &self.window.mass, visible: &self.visible_in_stride };
            let interpolant = Interpolant::new(&self.pade, stride, 1.0 - (self.now - time) / self.stride);
            visit(interpolant.snapshot(index, first));
            return if interpolant.was_expanded() { self.work.spend(WITHIN_COST * width, BUDGET_HINT) } else { Ok(()) };
        }
        let snapshot = if let Some(mean) = self.shown_mean {
            Snapshot::with_mean(index, first, &self.scratch, mean)
        } else {
            self.scratch.clone_from(&self.window.mass);
            clamp_to_probabilities(&mut self.scratch);
            Snapshot::new(index, first, &self.scratch)
        };
        self.shown_mean = Some(snapshot.mean);
        visit(snapshot);
        Ok(())
    }

    fn try_stride(&mut self, horizon: f64) -> Result<()> {
        self.check_balance();
        if self.settled {
            return Ok(());
        }
        // A new length needs new factors, so it must be worth them.
        if !(self.stride..1.4 * self.stride).contains(&self.reach) {
            self.stride = self.reach;
        }
        let is_last = self.stride >= horizon - self.now;
        self.stride = self.stride.min(horizon - self.now);
        let Some(leak) = self.pade_step(self.stride)? else {
            self.reach = self.stride / 2.0;
            return Ok(());
        };
        if let Some(error) = self.check_interpolant(self.stride)? {
            self.now = if is_last { horizon } else { self.now + self.stride };
            self.error += leak;
            self.interpolation_error = self.interpolation_error.max(error);
        } else {
            std::mem::swap(&mut self.window.mass, &mut self.spare);
        }
        Ok(())
    }

    /// Sets the reach from the latest step, and returns its interpolant's largest error if that is small enough.
    fn check_interpolant(&mut self, span: f64) -> Result<Option<f64>> {
        self.work.spend(2.0 * WITHIN_COST * self.spare.len() as f64, BUDGET_HINT)?;
        self.scratch.resize(self.spare.len(), 0.0);
        self.pade.within(&self.pade.weights(0.0), &mut self.scratch);
        add_scaled(&mut self.scratch, -1.0, &self.spare);
        let (sum, largest) = sizes(&self.scratch);
        // These errors do not add up from step to step, so they may be larger. They grow as the eighth power of span.
        let excess = sum / (3.0 * self.tolerance());
        self.reach = (span * (0.95 / excess.sqrt().sqrt().sqrt()).min(4.0)).min(FOREVER / self.rates.fastest());
        Ok((excess <= 1.0).then_some(largest))
    }

    fn advance_to(&mut self, time: f64) -> Result<()> {
        // Evenly spaced times differ by rounding; one gap for them all lets the factors be used again.
        let repeated = (time - self.now - self.gap).abs() <= 4.0 * f64::EPSILON * time && self.gap > 1e-9 * time;
        if !repeated {
            self.gap = time - self.now;
        }
        if self.safe_span == 0.0 {
            self.rates.cover(&self.window.states(), [uniformise::jumps(MAX_JUMPS); 2])?;
        }
        let pade_cost = if repeated { STEP_COST } else { STEP_COST + FACTOR_COST };
        let expected = self.gap * self.rates.fastest();
        let is_cheaper = expected < 1.0 && uniformise::jumps(expected) as f64 * uniformise::COST < pade_cost;
        if self.now >= self.next_reach_check && self.gap <= self.safe_span {
            if self.step(self.gap)? {
                self.check_interpolant(self.gap)?;
            } else {
                self.advance(self.gap)?;
            }
            self.next_reach_check = 1.2 * time;
        } else if !(is_cheaper && self.gap <= self.safe_span && self.uniformise(self.gap)?) {
            self.advance(self.gap)?;
        }
        self.now = time;
        Ok(())
    }

    /// Covers `span` by halving it until the pieces are short enough. A span just too long is also tried in one step.
    fn advance(&mut self, span: f64) -> Result<()> {
        if self.settled {
            return Ok(());
        }
        if span <= self.safe_span && self.step(span)? {
            return Ok(());
        }
        let is_short = span * self.rates.fastest() <= MAX_JUMPS;
        let is_candidate = (is_short || span / 2.0 <= self.safe_span) && self.now >= self.next_trial;
        let before = is_candidate.then(|| self.window.clone());
        if !(is_short && self.uniformise(span)?) {
            self.advance(span / 2.0)?;
            self.advance(span / 2.0)?;
        }
        before.filter(|_| !self.settled).map_or(Ok(()), |before| self.try_one_step(before, span))
    }

    /// Compares one step of `span` from `before` with the present distribution.
    fn try_one_step(&mut self, before: Window, span: f64) -> Result<()> {
        if span * self.rates.fastest() > FOREVER {
            self.settled = true;
            return Ok(());
        }
        let (trusted, margins) = (std::mem::replace(&mut self.window, before), self.margins);
        self.margins = margins.map(|margin| 2 * margin);
        self.rates.cover(&self.window.states(), [0; 2])?;
        let stepped = self.pade_step(span)?.is_some();
        let tried = std::mem::replace(&mut self.window, trusted);
        let (sum, largest) = if stepped { tried.distance(&self.window) } else { (f64::INFINITY, f64::INFINITY) };
        self.rates.cover(&self.window.states(), [0; 2])?;
        let excess = sum / self.tolerance();
        if excess <= 1.0 {
            (self.safe_span, self.step_error) = (span, largest);
        } else {
            // The error falls about as the twelfth power of time.
            self.next_trial = self.now * excess.powf(1.0 / 12.0).clamp(1.1, 1.5);
            self.margins = margins;
            // The error of half the span is some 2¹⁵ times smaller.
            self.step_error = self.step_error.min(largest / 1024.0);
        }
        Ok(())
    }

    /// Rounding grows with the width of the mass, and each state's share of it falls.
    fn tolerance(&self) -> f64 {
        TOLERANCE * (self.window.mass.len() as f64 / 300.0).max(1.0)
    }

    /// Returns false, with no time passed, if `span` proves too long.
    fn uniformise(&mut self, span: f64) -> Result<bool> {
        let core = self.core(span);
        let states = self.rates.cover(&core, [uniformise::jumps(MAX_JUMPS); 2])?;
        self.window.reframe(&states);
        let fastest = self.rates.fastest();
        if span * fastest > MAX_JUMPS {
            return Ok(false);
        }
        self.settled |= fastest == 0.0;
        if !self.settled {
            let terms = uniformise::jumps(span * fastest) * states.len();
            self.work.spend(OVERHEAD + terms as f64 * uniformise::COST, BUDGET_HINT)?;
            let lost = uniformise::step(&mut self.window.mass, self.rates.of(&states), fastest, span);
            if lost > TOLERANCE {
                // Only a faulty rate cuts a margin short while mass flows that way.
                self.check_next_state(&states, 0)?;
                self.check_next_state(&states, 1)?;
            }
            self.now += span;
            self.error += f64::EPSILON;
        }
        Ok(true)
    }

    /// Returns false, with no time passed, if `span` proves too long.
    fn step(&mut self, span: f64) -> Result<bool> {
        let Some(leak) = self.pade_step(span)? else {
            (self.safe_span, self.next_trial) = (span / 2.0, 1.2 * self.now);
            return Ok(false);
        };
        self.error += leak + self.step_error;
        self.now += span;
        self.check_balance();
        Ok(true)
    }

    fn check_balance(&mut self) {
        if self.has_one_mode && self.now >= self.next_balance_check {
            self.next_balance_check = 1.2 * self.now;
            self.settled = self.window.is_balanced(self.rates.of(&self.window.states()), self.tolerance());
        }
    }

    /// One Padé step, on a window that is widened until next to nothing leaks from it. Returns what does, or
    /// `None`, with the mass unchanged, if a shorter step would need far less room.
    fn pade_step(&mut self, span: f64) -> Result<Option<f64>> {
        let core = self.core(span);
        let room = (MAX_SPREAD * core.len() + 4096).min(MAX_WIDTH.saturating_sub(core.len()));
        let margins = self.margins.map(|margin| margin.min(room / 2));
        self.margins = margins;
        loop {
            let states = self.rates.cover(&core, self.margins)?;
            self.work.spend(OVERHEAD + STEP_COST * states.len() as f64, BUDGET_HINT)?;
            let factorised = self.pade.factorise(&self.rates, &states, span);
            self.work.spend(FACTOR_COST * factorised as f64, BUDGET_HINT)?;
            self.window.reframe(&states);
            self.spare.resize(states.len(), 0.0);
            let balance = self.pade.step(&self.rates, &states, &self.window.mass, &mut self.spare);
            if balance.leaks.iter().all(|&leak| leak <= MAX_LEAK) {
                std::mem::swap(&mut self.window.mass, &mut self.spare);
                self.window.scale(1.0 / balance.total);
                let moved = self.core(span);
                let gains = [core.start.saturating_sub(moved.start), moved.end.saturating_sub(core.end)];
                for (margin, gain) in self.margins.iter_mut().zip(gains) {
                    *margin = (gain + gain / 4 + moved.len() / 64 + 4).max(*margin * 3 / 4);
                }
                return Ok(Some(balance.leaks[0] + balance.leaks[1]));
            }
            for side in 0..2 {
                if balance.leaks[side] > MAX_LEAK || balance.leaks[side].is_nan() {
                    self.check_next_state(&states, side)?;
                    self.margins[side] = 2 * self.margins[side] + core.len() / 16 + 4;
                }
            }
            let wanted = self.margins[0].min(core.start) + self.margins[1].min(self.rates.last() - (core.end - 1));
            // Near the widest window, short steps would only creep up to the same refusal.
            if wanted > room && core.len() < MAX_WIDTH * 3 / 4 && self.is_spreading(&core, &states, span) {
                self.margins = margins;
                self.window.reframe(&core);
                return Ok(None);
            }
        }
    }

    /// Whether the top of `states` is left so much faster than that of `core` that the step's own tail is what leaks.
    fn is_spreading(&self, core: &Range<usize>, states: &Range<usize>, span: f64) -> bool {
        let (near, far) = (self.rates.at(core.end - 1).up, self.rates.at(states.end - 1).up);
        far > 1.05 * near && span * near > MAX_JUMPS && span * far > states.len() as f64 / 64.0
    }

    /// Refuses if mass can flow from the lower (0) or upper (1) side of `states` into a state with a faulty rate.
    fn check_next_state(&mut self, states: &Range<usize>, side: usize) -> Result<()> {
        match side {
            0 if self.rates.at(states.start).down > 0.0 => self.rates.fetch(states.start - 1).map(drop),
            1 if self.rates.at(states.end - 1).up > 0.0 => self.rates.fetch(states.end).map(drop),
            _ => Ok(()),
        }
    }

    /// The states that matter to a step of `span`.
    fn core(&self, span: f64) -> Range<usize> {
        let (states, mass) = (self.window.states(), &self.window.mass[..]);
        let by_state = self.rates.of(&states);
        let matters = |n: usize, outward: f64| mass[n].abs() * (1.0 + span * outward) > NEGLIGIBLE;
        let low = (0..mass.len()).find(|&n| matters(n, by_state[n].down)).unwrap_or(0);
        let high = (low..mass.len()).rfind(|&n| matters(n, by_state[n].up)).unwrap_or(low);
        states.start + low..states.start + high + 1
    }
}
