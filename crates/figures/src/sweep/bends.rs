//! Where a curve needs more points.

use super::Range;
use crate::Point;
use crate::plot::distance;

/// How far a chord may lie from its curve, as a share of the frame: a fifth of a pixel in 1,500.
const SAG: f64 = 1.3e-4;
/// No interval narrower than this share of the range is split, so a jump takes a bounded number of points.
const NARROWEST: f64 = 1e-4;

impl Range {
    /// At most `room` values to add to `xs`, each with its place among them, from the last to the first.
    /// They halve the intervals in which any of `curves` bends most, in a frame that reaches up to `top` or, to
    /// show a higher point, up to that.
    pub fn bends(&self, xs: &[f64], curves: &[Vec<f64>], top: f64, room: usize) -> Vec<(usize, f64)> {
        let width = self.high - self.low;
        let mut sags = vec![0.0f64; xs.len().saturating_sub(1)];
        for ys in curves {
            let chord =
                |from: usize, y: f64| ((xs[from + 1] - xs[from]) / width, (ys[from + 1] - ys[from]) / y.max(top));
            let length = |chord: Point| distance((0.0, 0.0), chord);
            let direction = |chord: Point| (chord.0 / length(chord), chord.1 / length(chord));
            for at in 0..sags.len() {
                let (before, after) = (chord(at.max(1) - 1, ys[at]), chord(at, ys[at]));
                // An arc that turns through an angle sags by an eighth of that times its length. NaN is passed over.
                let turn = distance(direction(before), direction(after)) / 8.0;
                let mut note = |from: usize, sag: f64| {
                    // What lies above the frame is attended to last.
                    let is_above = ys[from].min(ys[from + 1]) > top;
                    sags[from] = sags[from].max(if is_above && sag > 2.0 * SAG { 2.0 * SAG } else { sag });
                };
                // The turn between two chords is the mean of their arcs' turns, so the longer has more than that.
                let mean = length(before).midpoint(length(after));
                for (from, length) in [(at.max(1) - 1, length(before)), (at, length(after))] {
                    note(from, turn * length.min(1.0) * (length / mean).max(1.0));
                }
                // Where a curve ends or shoots off, the place is sought.
                if ys[at].is_finite() != ys[at + 1].is_finite() {
                    note(at, after.0 / 2.0);
                }
            }
        }
        let narrowest = if self.is_whole { 1.5 } else { NARROWEST * width };
        let sag = |at: usize| if xs[at + 1] - xs[at] > narrowest { sags[at] } else { 0.0 };
        let least = (0..sags.len()).map(|at| sag(at) / 3.0).fold(SAG, f64::max);
        let middle = |at: usize| {
            let x = xs[at].midpoint(xs[at + 1]);
            (at + 1, if self.is_whole { x.floor() } else { x })
        };
        (0..sags.len()).rev().filter(|&at| sag(at) > least).take(room).map(middle).collect()
    }
}
