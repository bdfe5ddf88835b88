//! Where both times take finitely many values, the walk lives on a lattice, or is rounded to a fine one.
//!
//! The steps are weighted by e^(θx) with |φ| < 1 there, so that ln(1 − φ) has no pole, and one FFT gives ν.

use std::cell::OnceCell;
use std::sync::Arc;

use models::distribution::Atoms;
use models::queue::{Delay, Queue};
use numerics::analysis::{Complex, Fft, root};
use numerics::error::Result;
use numerics::work::Work;

use super::{BUDGET_HINT, EXACT, Wait};
use crate::queue::general::solved::{WAITS, cached};

/// The FFT's period in units of 1/θ. What wraps around has shrunk by e to this power.
const DECAY: f64 = 24.0;
/// The most points of a true lattice, and the range of those of a rounded one.
const MAX_POINTS: usize = 1 << 19;
const ROUNDED_POINTS: [usize; 2] = [1 << 12, 1 << 17];

/// Values in mean services, with their chances.
type Values = Vec<(f64, f64)>;

pub(super) fn solve(gaps: &Atoms, queue: &Queue, sizes: Arc<Atoms>, work: &Work) -> Result<Option<Wait>> {
    work.spend(2000.0 * (gaps.len() + sizes.len()) as f64, BUDGET_HINT)?;
    let times: [Values; 2] = [sizes.iter().collect(), gaps.iter().map(|(gap, p)| (-gap / queue.load(), p)).collect()];
    let tilt = tilt(&times, sizes.range().1);
    let period = (DECAY / tilt).max(2.0 * sizes.range().1);
    let variance = queue.service.scv() + queue.arrival.scv() / queue.load().powi(2);
    let true_step = common_step(&times, period / MAX_POINTS as f64, period);
    let (lattice, error) = match true_step {
        Some(step) => {
            let points = ((period / step) as usize + 2).next_power_of_two().max(16);
            (Lattice::new(&times, tilt, (step, points), false, work)?, 0.0)
        }
        // Rounding so coarsely would add much to the variance.
        None if period / ROUNDED_POINTS[1] as f64 > 0.1 * variance.sqrt() => return Ok(None),
        None => {
            let rounded = |points| Lattice::new(&times, tilt, (period / points as f64, points), true, work);
            let mut coarse = rounded(ROUNDED_POINTS[0])?;
            loop {
                let fine = rounded(2 * coarse.jumps.len())?;
                let error = (fine.chance() - coarse.chance()).abs() + (fine.mean() / coarse.mean() - 1.0).abs();
                if error < EXACT / 4.0 || fine.jumps.len() >= ROUNDED_POINTS[1] {
                    break (fine, error);
                }
                coarse = fine;
            }
        }
    };
    let (mean, chance, table) = (lattice.mean(), lattice.chance(), OnceCell::new());
    let tail = move |delay, x: f64, work: &Work| {
        let table = cached(&table, || lattice.tails(work))?;
        let wait = |x: f64| lattice.look_up(table, x);
        work.spend(30.0 * sizes.len() as f64, WAITS)?;
        Ok(if delay == Delay::Wait { wait(x) } else { sizes.iter().map(|(size, p)| p * wait(x - size)).sum() })
    };
    Ok((mean > 0.0).then_some(Wait { mean, chance, error, is_faint: false, tail: Box::new(tail) }))
}

/// Half the positive root of E[e^(θ·step)] = 1, or less if that would overflow.
fn tilt(times: &[Values; 2], longest: f64) -> f64 {
    let growth =
        |values: &Values, theta: f64| values.iter().map(|(x, p)| p * (theta * x).exp_m1()).sum::<f64>().ln_1p();
    let slope = |ln_theta: f64| times.iter().map(|values| growth(values, ln_theta.exp()).max(-700.0)).sum::<f64>();
    let most = (24.0 / longest).ln();
    if slope(most) <= 0.0 { most.exp() / 2.0 } else { root(|ln| slope(ln) / ln.exp(), -40.0, most).exp() / 2.0 }
}

/// The longest step of which every value within `reach` is a multiple, if it is at least `least`. By Euclid's algorithm.
fn common_step(times: &[Values; 2], least: f64, reach: f64) -> Option<f64> {
    let mut values = times.iter().flatten().map(|value| value.0.abs()).filter(|&value| value > 0.0 && value < reach);
    let first = values.next()?;
    let step = values.clone().try_fold(first, |step, value| {
        let (mut larger, mut smaller) = (value, step);
        while smaller > least / 2.0 {
            (larger, smaller) = (smaller, (larger - (larger / smaller).round() * smaller).abs());
        }
        // Dividing the value again sheds the rounding that the subtractions have built up.
        (smaller < 1e-4 * least).then(|| value / (value / larger).round())
    })?;
    let fits = |value: f64| (value - (value / step).round() * step).abs() <= 1e-13 * value;
    (step >= least && fits(first) && values.all(fits)).then_some(step)
}

struct Lattice {
    step: f64,
    tilt: f64,
    is_rounded: bool,
    /// ν at 0, 1, 2, … steps, times e^(θx). The second half is empty.
    jumps: Vec<f64>,
}

impl Lattice {
    fn new(
        times: &[Values; 2],
        tilt: f64,
        (step, points): (f64, usize),
        is_rounded: bool,
        work: &Work,
    ) -> Result<Self> {
        work.spend(3.0 * Fft::cost(points) + 100.0 * (points + times[0].len() + times[1].len()) as f64, BUDGET_HINT)?;
        let fft = Fft::new(points);
        let [mut product, other] = times.each_ref().map(|values| {
            let mut cells = vec![Complex::default(); points];
            for &(value, chance) in values {
                // A value between two points is shared so as to keep its mean.
                let place = if is_rounded { value / step } else { (value / step).round() };
                for (point, share) in
                    [(place.floor(), 1.0 - place + place.floor()), (place.floor() + 1.0, place - place.floor())]
                {
                    cells[point.rem_euclid(points as f64) as usize % points] +=
                        chance * share * (tilt * point * step).exp();
                }
            }
            fft.forward(&mut cells);
            cells
        });
        product.iter_mut().zip(other).for_each(|(value, other)| *value = -(1.0 - *value * other).ln());
        fft.inverse(&mut product);
        let mut jumps: Vec<f64> = product[..points / 2].iter().map(|value| value.re.max(0.0)).collect();
        jumps.resize(points, 0.0);
        Ok(Self { step, tilt, is_rounded, jumps })
    }

    /// Each jump's size and rate.
    fn measure(&self) -> impl Iterator<Item = (f64, f64)> {
        let (shrink, mut weight) = ((-self.tilt * self.step).exp(), 1.0);
        self.jumps.iter().enumerate().skip(1).map(move |(point, tilted)| {
            weight *= shrink;
            (point as f64 * self.step, tilted * weight)
        })
    }

    fn mean(&self) -> f64 {
        self.measure().map(|(size, rate)| size * rate).sum()
    }

    fn rate(&self) -> f64 {
        self.measure().map(|jump| jump.1).sum()
    }

    /// Of the sums that were rounded to zero, half were positive.
    fn chance(&self) -> f64 {
        -(-self.rate() - if self.is_rounded { self.jumps[0] / 2.0 } else { 0.0 }).exp_m1()
    }

    /// P(W > x) at each point.
    fn tails(&self, work: &Work) -> Result<Vec<f64>> {
        let points = self.jumps.len();
        work.spend(2.0 * Fft::cost(points) + 100.0 * points as f64, WAITS)?;
        let (fft, mut cells) = (Fft::new(points), self.jumps.iter().map(Complex::from).collect::<Vec<_>>());
        cells[0] = (-self.rate()).into();
        fft.forward(&mut cells);
        cells.iter_mut().for_each(|value| *value = value.exp());
        fft.inverse(&mut cells);
        let (mut tails, mut beyond) = (vec![0.0; points], 0.0);
        for point in (0..points).rev() {
            tails[point] = beyond;
            beyond += cells[point].re.max(0.0) * (-self.tilt * self.step * point as f64).exp();
        }
        Ok(tails)
    }

    fn look_up(&self, tails: &[f64], x: f64) -> f64 {
        let (place, at) = (x / self.step + 1e-7, |point: f64| tails.get(point as usize).copied().unwrap_or(0.0));
        match place {
            ..0.0 => 1.0,
            _ if !self.is_rounded => at(place),
            // A point stands for the half step on either side of it.
            ..0.5 => self.chance() + (at(0.0) - self.chance()) * 2.0 * place,
            _ => at(place - 0.5) + (at(place + 0.5) - at(place - 0.5)) * (place - 0.5).fract(),
        }
    }
}
