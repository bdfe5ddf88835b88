//! The meter that every solver charges before it computes.
//!
//! One unit is about a nanosecond in the browser, or one or two multiply-adds. The page first tries a task on a
//! small allowance and moves it to a worker when that runs out, so a solver needs no separate cost estimate.

use std::cell::Cell;

use crate::error::{Error, Result};

/// The most work that one request may take.
pub(crate) const BUDGET: f64 = 6e10;

/// Work so short that the clock never stops it: a busy machine would only start it again elsewhere, at more cost.
pub const BRIEF: f64 = 3e6;

/// Units between two looks at the caller's clock.
const CLOCK_INTERVAL: f64 = 4e5;

/// The key at fault when the work runs out, and a sentence that says what to reduce.
#[derive(Clone, Copy, Debug)]
pub struct BudgetHint(pub &'static str, pub &'static str);

pub struct Work {
    limit: f64,
    spent: Cell<f64>,
    next_look: Cell<f64>,
    out_of_time: Box<dyn Fn() -> bool>,
    on_progress: Box<dyn Fn(f64)>,
    is_quiet: Cell<bool>,
    /// The shares of the whole at which the present stage begins and ends.
    stage: Cell<(f64, f64)>,
}

impl Work {
    pub fn full() -> Self {
        Self::limited(BUDGET)
    }

    pub fn limited(limit: f64) -> Self {
        Self {
            limit,
            spent: Cell::new(0.0),
            next_look: Cell::new(BRIEF),
            out_of_time: Box::new(|| false),
            on_progress: Box::new(|_| {}),
            is_quiet: Cell::new(false),
            stage: Cell::new((0.0, 1.0)),
        }
    }

    /// Also stops when `out_of_time` says so, which covers machines slower than the units assume.
    pub fn with_clock(self, out_of_time: impl Fn() -> bool + 'static) -> Self {
        Self { out_of_time: Box::new(out_of_time), ..self }
    }

    /// A meter whose clock stops it after `units`, in the middle of a task that fits its limit.
    #[cfg(any(test, feature = "testing"))]
    pub fn interrupted_after(units: f64) -> Self {
        Self { next_look: Cell::new(units), ..Self::full().with_clock(|| true) }
    }

    pub fn with_progress(self, on_progress: impl Fn(f64) + 'static) -> Self {
        Self { on_progress: Box::new(on_progress), ..self }
    }

    /// Refuses at once if `units` more would not fit, and charges nothing.
    pub fn expect(&self, units: f64, BudgetHint(field, advice): BudgetHint) -> Result<()> {
        if self.spent.get() + units <= self.limit { Ok(()) } else { Err(Error::over_budget(field, advice)) }
    }

    /// Charges for work that is about to be done.
    pub fn spend(&self, units: f64, hint: BudgetHint) -> Result<()> {
        self.expect(units, hint)?;
        let spent = self.spent.get() + units;
        self.spent.set(spent);
        if spent >= self.next_look.get() {
            self.next_look.set(spent + CLOCK_INTERVAL);
            if (self.out_of_time)() {
                return Err(Error::over_budget(hint.0, hint.1));
            }
        }
        Ok(())
    }

    /// Reports the share of a long computation that is done.
    pub fn progress(&self, share: f64) {
        if !self.is_quiet.get() {
            let (from, to) = self.stage.get();
            (self.on_progress)(from + share * (to - from));
        }
    }

    /// From now on, progress is that of a stage which takes up this part of the whole.
    pub fn begin_stage(&self, from: f64, to: f64) {
        self.stage.set((from, to));
    }

    /// Does one part of a computation, whose own progress is not that of the whole.
    pub fn quietly<T>(&self, part: impl FnOnce() -> T) -> T {
        let was_quiet = self.is_quiet.replace(true);
        let outcome = part();
        self.is_quiet.set(was_quiet);
        outcome
    }

    pub fn spent(&self) -> f64 {
        self.spent.get()
    }
}
