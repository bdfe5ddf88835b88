//! Reaches the first time in a few equal steps, where nothing earlier is wanted.
//!
//! Just after the rates change, only short steps are accurate. But their errors lie in the fast modes, which the
//! following steps damp, so a few long ones end as well as many graded ones. Two counts of steps that agree show it.

use super::{FOREVER, Integrator, MAX_JUMPS};
use crate::error::Result;

/// From each count to the next, the error falls at least thirtyfold.
const COUNTS: [usize; 6] = [4, 5, 7, 10, 14, 20];
/// The difference allowed between two counts, in tolerances of one step.
const AGREEMENT: f64 = 30.0;
/// A larger difference means that the mass travels far, which graded steps follow as well.
const HOPELESS: f64 = 1e-3;

impl Integrator<'_> {
    /// From time 0. Where it does not succeed, it changes nothing.
    pub fn try_equal_steps(&mut self, time: f64) -> Result<()> {
        let states = self.window.states();
        let middle = self.rates.at(states.start + states.len() / 2);
        let (jumps, travel) = (time * self.rates.fastest(), time * (middle.up - middle.down).abs());
        if !(2.0 * MAX_JUMPS..FOREVER).contains(&jumps) || travel > 4.0 * states.len() as f64 + 100.0 {
            return Ok(());
        }
        let (start, mut coarser) = (self.window.clone(), None);
        for count in COUNTS {
            let span = time / count as f64;
            if !self.take_steps(count, span)? {
                break;
            }
            let gap = coarser.replace(self.window.clone()).map(|coarser| coarser.distance(&self.window));
            match gap {
                Some((sum, largest)) if sum <= AGREEMENT * self.tolerance() => {
                    (self.now, self.safe_span, self.reach) = (time, span, span / 2.0);
                    (self.error, self.step_error) = (largest / AGREEMENT, largest / AGREEMENT);
                    return Ok(());
                }
                Some((sum, _)) if sum > HOPELESS => break,
                _ => self.window.clone_from(&start),
            }
        }
        (self.window, self.margins) = (start, [8; 2]);
        self.rates.cover(&self.window.states(), [0; 2]).map(drop)
    }

    fn take_steps(&mut self, count: usize, span: f64) -> Result<bool> {
        self.rates.cover(&self.window.states(), [0; 2])?;
        for _ in 0..count {
            if self.pade_step(span)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
