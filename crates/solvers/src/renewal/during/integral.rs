//! An interval and a time Y that both have densities: ∫ m(x) dP(Y ≤ x), an octave at a time outward from Y's mean.
//!
//! Stieltjes sums need only Y's tail, and cannot step over a narrow peak of its density.

use models::distribution::Shape;
use numerics::error::Result;

use super::super::function::RenewalFunction;
use super::{BUDGET_HINT, Length, count};

/// Times are followed from the inverse of this up to it.
const FARTHEST: f64 = 1e150;
/// The inversion is this far out only in a short ripple around a kink of m, which the integral averages away.
const NEAR_KINKS: f64 = 1e-5;
/// A time that varies more than this spans too many of the sharp steps of nearly regular intervals.
const NARROW_SCV: f64 = 0.01;
/// A piece halved so often is as narrow as the rounding of its ends.
const MAX_HALVINGS: u32 = 48;

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    /// m(x).
    count: f64,
    /// P(Y > x).
    tail: f64,
}

struct Integral<'a> {
    interval: &'a Shape,
    function: RenewalFunction<'a>,
    length: &'a Length<'a>,
    sum: f64,
    /// A lower bound on the answer, known before the sum.
    least: f64,
    /// Whether a second event is too rare to matter in this octave, so that m is the interval's distribution.
    is_sparse: bool,
    /// The farthest that m has been, in this octave, from its asymptote x + (c² − 1)/2.
    miss: f64,
}

pub(super) fn over_octaves(interval: &Shape, mut function: RenewalFunction, length: &Length) -> Result<Option<f64>> {
    if function.is_narrow() && length.shape.scv() > NARROW_SCV {
        return Ok(None);
    }
    function.tolerance = NEAR_KINKS;
    let middle = length.mean.log2().round().exp2();
    let mut integral = Integral { interval, function, length, sum: 0.0, least: 0.0, is_sparse: false, miss: 0.0 };
    // An event falls within Y if the first interval ends by x and Y does not.
    for x in std::iter::successors(Some(middle), |x| Some(x * 1.5)).take_while(|&x| x <= 2.0) {
        integral.least = integral.least.max(integral.first_by(x)? * length.tail(x)?);
    }
    Ok((integral.above(middle)? && integral.below(middle)?).then_some(integral.sum))
}

/// Each method that returns a flag gives `false` if it ran out of work or of range.
impl Integral<'_> {
    fn tolerance(&self) -> f64 {
        self.length.tolerance(self.least.max(self.sum))
    }

    fn above(&mut self, mut from: f64) -> Result<bool> {
        while let Some([_, Point { x, count, tail }]) = self.octave(from)? {
            // Further on, m is taken to rise at the rate 1. It strays by its miss, or by subadditivity at the worst.
            let excess = self.length.excess(x)?;
            let miss = if x < 4.0 { self.miss.max(1.0) } else { self.miss };
            if (tail * miss).min((count + 1.0) * (tail + excess / x)) <= self.tolerance() {
                self.sum += tail * count + excess;
                return Ok(true);
            }
            from = x;
        }
        Ok(false)
    }

    fn below(&mut self, mut to: f64) -> Result<bool> {
        while let Some([Point { x, count, tail }, _]) = self.octave(to / 2.0)? {
            let most = count * (1.0 - tail);
            if most <= self.tolerance() {
                self.sum += most / 2.0;
                return Ok(true);
            }
            to = x;
        }
        Ok(false)
    }

    /// Adds the part between `from` and its double, and returns the ends.
    fn octave(&mut self, from: f64) -> Result<Option<[Point; 2]>> {
        if !(1.0 / FARTHEST..FARTHEST).contains(&from) {
            return Ok(None);
        }
        // m − F is at most F²/(1 − F).
        let (first, reaching) = (self.first_by(2.0 * from)?, 1.0 - self.length.tail(2.0 * from)?);
        self.is_sparse = first < 0.5 && first * first * reaching <= (1.0 - first) * self.tolerance();
        self.miss = 0.0;
        // The inversion shares its work within an octave that leaves out its lower end.
        let ends = [self.point(from * (1.0 + 1e-13))?, self.point(2.0 * from)?];
        let ends = [Point { x: from, tail: self.length.tail(from)?, ..ends[0] }, ends[1]];
        let halves = self.halved(&ends)?;
        let quarters = self.halved(&halves)?;
        Ok(self.piece(&quarters, MAX_HALVINGS)?.then_some(ends))
    }

    /// Adds the part between five points by Romberg's method, halving it until two orders agree.
    fn piece(&mut self, coarse: &[Point], halvings: u32) -> Result<bool> {
        if self.length.is_too_dear() {
            return Ok(false);
        }
        let points = self.halved(coarse)?;
        let mut sums = [8, 4, 2, 1].map(|stride| {
            let cells = points.iter().zip(&points[stride..]).step_by(stride);
            cells.map(|(low, high)| (low.count + high.count) / 2.0 * (low.tail - high.tail)).sum::<f64>()
        });
        for order in 1..4 {
            for at in (order..4).rev() {
                sums[at] += (sums[at] - sums[at - 1]) / (4f64.powi(order as i32) - 1.0);
            }
        }
        // The errors of many pieces add up, and over a ripple two orders can agree by chance.
        if halvings == 0 || (sums[3] - sums[2]).abs() <= self.tolerance() / 8.0 {
            self.sum += sums[3].max(0.0);
            return Ok(true);
        }
        Ok(self.piece(&points[..5], halvings - 1)? && self.piece(&points[4..], halvings - 1)?)
    }

    /// The points, with the geometric mean of each two between them.
    fn halved(&mut self, points: &[Point]) -> Result<Vec<Point>> {
        let mut finer = vec![points[0]];
        for pair in points.windows(2) {
            finer.extend([self.point((pair[0].x * pair[1].x).sqrt())?, pair[1]]);
        }
        Ok(finer)
    }

    fn point(&mut self, x: f64) -> Result<Point> {
        let count = if self.is_sparse {
            self.first_by(x)?
        } else {
            count(&mut self.function, self.interval, x, self.length.work)?
        };
        self.miss = self.miss.max((count - x - (self.interval.scv() - 1.0) / 2.0).abs());
        Ok(Point { x, count, tail: self.length.tail(x)? })
    }

    /// F(x), the chance that the first interval has ended.
    fn first_by(&self, x: f64) -> Result<f64> {
        self.length.work.spend(self.interval.curve_cost(), BUDGET_HINT).map(|()| 1.0 - self.interval.tail(x))
    }
}
