//! A segment is a range of states over which births fall and deaths rise in straight lines.
//!
//! Its weights obey w(n + 1)/w(n) = birth(n)/death(n + 1). They are kept as logarithms relative to the segment's peak,
//! and summed in a time that does not grow with the segment's length.

use statrs::function::gamma::ln_gamma;

use crate::question::part::Part;
use numerics::analysis::gauss;

/// Weights below e to the minus this, relative to the peak, add nothing to a sum.
const DEPTH: f64 = 42.0;
/// Weights that change over more states than this are integrated instead of added up.
const SMOOTH: f64 = 40.0;

/// The work in summing a segment of this many states.
pub(super) fn cost(states: f64) -> f64 {
    (5.0 * states).min(6000.0)
}

/// The rates in a segment from `first` to `last`.
#[derive(Clone, Copy)]
pub(super) struct LinearRates {
    pub first: f64,
    pub last: f64,
    /// The birth rate; with finite `sources`, it is `birth` × (`sources` − n).
    pub birth: f64,
    pub sources: f64,
    /// The death rate is `death` + `death_slope` × (n − `first`).
    pub death: f64,
    pub death_slope: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Segment {
    first: f64,
    last: f64,
    peak: f64,
    /// In terms of m = n − peak, w(n + 1)/w(n) = e^tilt × (1 − (m + 1)/`idle`) / (1 + m/`busy`).
    tilt: f64,
    idle: f64,
    busy: f64,
}

/// A segment's total weight relative to its peak, and the moments of n − first within it.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    pub total: f64,
    pub mean: f64,
    pub variance: f64,
}

impl Segment {
    pub fn new(LinearRates { first, last, birth, sources, death, death_slope }: LinearRates) -> Self {
        let (birth_slope, births_before) =
            if sources.is_finite() { (birth, birth * (sources - first + 1.0)) } else { (0.0, birth) };
        let crossing = (births_before - death) / (birth_slope + death_slope);
        let peak = (first + crossing.floor()).clamp(first, last);
        let idle = sources - peak + 1.0;
        let next_death = death + death_slope * (peak - first + 1.0);
        let births = if sources.is_finite() { birth * idle } else { birth };
        // Where floats are further apart than states, the peak is as good as on the crossing.
        let tilt = if peak > 1e15 { 0.0 } else { ln_ratio(births, next_death) };
        Self { first, last, peak, tilt, idle, busy: next_death / death_slope }
    }

    /// A segment in which each weight is e^`tilt` times the one before.
    pub fn geometric(first: f64, last: f64, tilt: f64) -> Self {
        Self {
            first,
            last,
            peak: if tilt > 0.0 { last } else { first },
            tilt,
            idle: f64::INFINITY,
            busy: f64::INFINITY,
        }
    }

    pub fn peak(&self) -> f64 {
        self.peak
    }

    /// The same weights on the states from `first` to `last` only, if it has any of them.
    pub fn within(&self, first: f64, last: f64) -> Option<Self> {
        let (first, last) = (first.max(self.first), last.min(self.last));
        let peak = self.peak.max(first).min(last);
        let shift = peak - self.peak;
        let tilt = self.tilt + (-shift / self.idle).ln_1p() - (shift / self.busy).ln_1p();
        (first <= last).then_some(Self { first, last, peak, tilt, idle: self.idle - shift, busy: self.busy + shift })
    }

    /// Its weight relative to its peak, with the moments of the state.
    pub fn part(&self) -> Part {
        let Sums { total, mean, variance } = self.sums();
        Part { mass: total, mean: self.first + mean, variance }
    }

    /// ln(w(n)/w(peak)), also for n = first − 1.
    pub fn ln_weight(&self, n: f64) -> f64 {
        self.ln_weight_at_offset(n - self.peak)
    }

    fn ln_weight_at_offset(&self, m: f64) -> f64 {
        if m == 0.0 { 0.0 } else { m * self.tilt - ln_rising(self.busy, m) - ln_rising(self.idle, -m) }
    }

    pub fn sums(&self) -> Sums {
        if self.idle.is_infinite() && self.busy.is_infinite() {
            return self.geometric_sums();
        }
        let mut moments = Moments::default();
        let curvature = 1.0 / self.idle + 1.0 / self.busy;
        let is_smooth = (self.tilt.abs() + curvature.sqrt()) * SMOOTH < 1.0 && self.last - self.first > 20.0 * SMOOTH;
        if is_smooth {
            self.integrate(curvature, &mut moments);
        } else {
            self.add_up(&mut moments);
        }
        let Moments([total, first, second]) = moments;
        let offset = first / total;
        Sums { total, mean: self.peak - self.first + offset, variance: (second / total - offset * offset).max(0.0) }
    }

    /// Recurs outward from the peak. Each side has at least one term, which is all the variance in light traffic.
    fn add_up(&self, moments: &mut Moments) {
        let (growth, per_idle, per_busy) = (self.tilt.exp(), 1.0 / self.idle, 1.0 / self.busy);
        let births = |m: f64| growth * (1.0 - (m + 1.0) * per_idle);
        let deaths = |m: f64| 1.0 + m * per_busy;
        moments.add(0.0, 1.0);
        for (direction, room) in [(1.0, self.last - self.peak), (-1.0, self.peak - self.first)] {
            let (mut m, mut weight, mut floor) = (0.0_f64, 1.0, 0.0);
            while m.abs() < room && weight > floor {
                weight *= if direction > 0.0 { births(m) / deaths(m) } else { deaths(m - 1.0) / births(m - 1.0) };
                if m == 0.0 {
                    floor = weight * (-DEPTH).exp();
                }
                m += direction;
                moments.add(m, weight);
            }
        }
    }

    /// The midpoint form of the Euler–Maclaurin formula, with the derivatives at the ends as central differences.
    fn integrate(&self, curvature: f64, moments: &mut Moments) {
        /// The Euler–Maclaurin corrections, with differences of the last three states in place of derivatives.
        const END_WEIGHTS: [f64; 3] = [
            1.0 / 24.0 + 3.0 * 17.0 / 5760.0 + 10.0 * 367.0 / 967_680.0,
            -17.0 / 5760.0 - 5.0 * 367.0 / 967_680.0,
            367.0 / 967_680.0,
        ];
        let slope = self.tilt.abs();
        let reach = 2.2 * DEPTH / (slope + (slope * slope + 2.0 * DEPTH * curvature).sqrt());
        let mut add = |m: f64, share: f64| moments.add(m, share * self.ln_weight_at_offset(m).exp());
        for (direction, room) in [(1.0, self.last - self.peak), (-1.0, self.peak - self.first)] {
            let end = room + 0.5;
            gauss::for_node_pairs(0.0, end.min(reach), |pair, share| {
                pair.into_iter().for_each(|m| add(direction * m, share))
            });
            if end < reach {
                for (away, share) in [0.5, 1.5, 2.5].into_iter().zip(END_WEIGHTS) {
                    add(direction * (end - away), share);
                    add(direction * (end + away), -share);
                }
            }
        }
    }

    fn geometric_sums(&self) -> Sums {
        let (decay, count) = (self.tilt.abs(), self.last - self.first + 1.0);
        let whole = decay * count;
        let total = if decay == 0.0 { count } else { (-whole).exp_m1() / (-decay).exp_m1() };
        // The distance from the peak has mean g(d) − c g(cd) and variance k(d) − c² k(cd), for decay d and count c.
        let (distance, variance) = if whole < 0.1 {
            // Near ρ = 1 the poles of g and k cancel, so use the rest of their series.
            let g = |x: f64| {
                -0.5 + x * (1.0 / 12.0 - x * x * (1.0 / 720.0 - x * x * (1.0 / 30240.0 - x * x / 1_209_600.0)))
            };
            let k = |x: f64| -1.0 / 12.0 + x * x * (1.0 / 240.0 - x * x * (1.0 / 6048.0 - x * x / 172_800.0));
            (g(decay) - count * g(whole), k(decay) - count * count * k(whole))
        } else {
            let g = |x: f64| 1.0 / x.exp_m1();
            let k = |x: f64| g(x) * (1.0 + g(x));
            let count = if count.is_finite() { count } else { 0.0 };
            (g(decay) - count * g(whole), k(decay) - count * count * k(whole))
        };
        Sums { total, mean: if self.tilt > 0.0 { count - 1.0 - distance } else { distance }, variance }
    }
}

/// Sums of w, m w and m² w.
#[derive(Default)]
struct Moments([f64; 3]);

impl Moments {
    fn add(&mut self, m: f64, weight: f64) {
        self.0[0] += weight;
        self.0[1] += m * weight;
        self.0[2] += m * m * weight;
    }
}

/// ln(a/b), accurate also where they are close.
fn ln_ratio(a: f64, b: f64) -> f64 {
    if a > b / 2.0 { ((a - b) / b).ln_1p() } else { (a / b).ln() }
}

/// ln Γ(x + m) − ln Γ(x) − m ln x, which for whole m is the sum of ln(1 + k/x) over k < m. Needs x + m ≥ 1.
fn ln_rising(x: f64, m: f64) -> f64 {
    if x.is_infinite() {
        return 0.0;
    }
    let (u, end) = (m / x, (x + m).max(1.0));
    let ln_growth = if u > -0.5 { u.ln_1p() } else { (end / x).ln() };
    let deviance = if u.abs() < 0.1 {
        // (x + m) ln(1 + u) − m, by the series in v = u/(2 + u) that does not cancel.
        let v = u / (2.0 + u);
        let odd_powers = [13.0, 11.0, 9.0, 7.0, 5.0, 3.0].iter().fold(0.0, |sum, k| v * v * (1.0 / k + sum));
        m * v + 2.0 * end * v * odd_powers
    } else {
        end * ln_growth - m
    };
    deviance - ln_growth / 2.0 + stirling_error(end) - stirling_error(x)
}

/// ln Γ(x) less Stirling's formula.
fn stirling_error(x: f64) -> f64 {
    if x < 16.0 {
        return ln_gamma(x) - (x - 0.5) * x.ln() + x - std::f64::consts::TAU.ln() / 2.0;
    }
    let y = 1.0 / (x * x);
    (1.0 / 12.0 - y * (1.0 / 360.0 - y * (1.0 / 1260.0 - y * (1.0 / 1680.0 - y / 1188.0)))) / x
}
