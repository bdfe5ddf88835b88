//! A log-concave density on t ≥ 0, known up to a factor, tabulated as Chebyshev series so that its integrals are cheap.

use std::f64::consts::PI;

use numerics::error::Result;
use wide::f64x2;

use numerics::analysis::gauss;

/// Terms in a panel's series. A panel whose last two are not negligible is made narrower.
const POINTS: usize = 16;
/// The table ends where the density has fallen to e to the minus this of its peak.
const DEPTH: f64 = 50.0;
/// The most that the density's logarithm may change within a panel.
const MAX_DROP: f64 = 5.0;
/// An exponential factor that has fallen by e to this leaves nothing of an integral.
const REACH: f64 = 38.0;

pub(super) struct Density<'a> {
    pub ln_at: &'a dyn Fn(f64) -> Result<f64>,
    /// A time at which the density is near its peak.
    pub centre: f64,
    /// A time over which it changes little there.
    pub scale: f64,
    /// The same at t = 0, where it may be shorter.
    pub first_scale: f64,
    /// How fast the terms that cancel in `ln_at` grow with time.
    pub pace: f64,
}

pub(super) struct Panel {
    pub from: f64,
    pub to: f64,
    series: [f64; POINTS],
}

impl Panel {
    /// The density at two times, by Clenshaw's recurrence.
    fn at(&self, times: [f64; 2]) -> [f64; 2] {
        let x = (f64x2::splat(2.0) * f64x2::new(times) - f64x2::splat(self.from) - f64x2::splat(self.to))
            / f64x2::splat(self.to - self.from);
        let (mut next, mut after) = (f64x2::ZERO, f64x2::ZERO);
        for term in (1..POINTS).rev() {
            (next, after) = (f64x2::splat(self.series[term]) - after + (x + x) * next, next);
        }
        (f64x2::splat(self.series[0]) + x * next - after).to_array()
    }

    /// The integral of the density from `time` to the panel's end.
    pub fn mass_after(&self, time: f64) -> f64 {
        let mut mass = 0.0;
        gauss::for_node_pairs(time.max(self.from), self.to, |times, weight| {
            let [left, right] = self.at(times);
            mass += weight * (left + right);
        });
        mass
    }

    /// The integral of f(u) e^{−θu} e^{−μ(time − u)} from the panel's start to `time`, or to its end if sooner.
    pub fn convolved(&self, theta: f64, mu: f64, time: f64) -> f64 {
        let (end, reach) = (time.min(self.to), REACH / (mu - theta).abs());
        let length = (end - self.from).min(reach);
        // Measuring back from the heavy end keeps μ(time − u) accurate when time is huge.
        let place = |x: f64| if mu > theta { (end - x, time - end + x) } else { (self.from + x, time - self.from - x) };
        let survival = |(u, since): (f64, f64)| (-theta * u - mu * since).exp();
        let mut integral = 0.0;
        gauss::for_node_pairs(0.0, length, |[near, far], weight| {
            let (near, far) = (place(near), place(far));
            let density = self.at([near.0, far.0]);
            integral += weight * (density[0] * survival(near) + density[1] * survival(far));
        });
        integral
    }
}

impl Density<'_> {
    /// Panels in order of time, over all but a negligible part of the mass.
    pub fn tabulate(&self) -> Result<Vec<Panel>> {
        let mut top = (self.ln_at)(self.centre)?;
        let mut edges = vec![self.centre];
        for direction in [-1.0, 1.0] {
            let (mut time, mut width) = (self.centre, self.scale);
            while direction > 0.0 || time > 0.0 {
                time = (time + direction * width).max(0.0);
                width *= 2.0;
                edges.push(time);
                let height = (self.ln_at)(time)?;
                top = top.max(height);
                if height < top - DEPTH || height.is_nan() {
                    break;
                }
            }
        }
        let (start, end) =
            edges.iter().fold((f64::MAX, 0.0_f64), |(start, end), &edge| (start.min(edge), end.max(edge)));
        edges.extend(
            [1.0, 4.0, 16.0, 40.0].map(|k| k * self.first_scale).iter().filter(|&edge| (start..end).contains(edge)),
        );
        edges.sort_unstable_by(f64::total_cmp);
        edges.dedup();
        let mut panels = Vec::new();
        for pair in edges.windows(2) {
            self.fit(pair[0], pair[1], top, &mut panels)?;
        }
        Ok(panels)
    }

    fn fit(&self, from: f64, to: f64, top: f64, panels: &mut Vec<Panel>) -> Result<()> {
        let ends = [(self.ln_at)(from)? - top, (self.ln_at)(to)? - top];
        if ends[0].max(ends[1]) < -DEPTH {
            return Ok(());
        }
        let is_tiny = to - from < 1e-12 * to;
        if (ends[0] - ends[1]).abs() <= MAX_DROP || is_tiny {
            let series = self.series(from, to, top)?;
            let neglected = series[POINTS - 1].abs() + series[POINTS - 2].abs();
            let rounding = 64.0 * f64::EPSILON * (top.abs() + self.pace * to);
            if neglected <= (1e-10 + rounding) * series[0] || is_tiny {
                panels.push(Panel { from, to, series });
                return Ok(());
            }
        }
        let middle = (from + to) / 2.0;
        self.fit(from, middle, top, panels)?;
        self.fit(middle, to, top, panels)
    }

    fn series(&self, from: f64, to: f64, top: f64) -> Result<[f64; POINTS]> {
        let mut series = [0.0; POINTS];
        for point in 0..POINTS {
            let x = (PI * (point as f64 + 0.5) / POINTS as f64).cos();
            let value = ((self.ln_at)(from + (to - from) * (1.0 + x) / 2.0)? - top).exp() * 2.0 / POINTS as f64;
            let (mut chebyshev, mut next) = (1.0, x);
            for coefficient in &mut series {
                *coefficient += value * chebyshev;
                (chebyshev, next) = (next, 2.0 * x * next - chebyshev);
            }
        }
        series[0] /= 2.0;
        Ok(series)
    }
}
