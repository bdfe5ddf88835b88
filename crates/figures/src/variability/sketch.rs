//! A thumbnail of a shape's density, with the exponential's beside it.

use std::fmt::Write;

use models::distribution::Shape;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};

use crate::format;
use crate::task::Task;

const BUDGET_HINT: BudgetHint = BudgetHint("service", "Use fewer phases.");
const BINS: usize = 120;
/// Up to so many values are drawn one by one, and more as a histogram.
const MAX_SPIKES: usize = 30;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Sketch(pub Shape);

/// SVG paths in a box of 100 by 100, whose foot is at y = 100.
#[derive(Serialize, Deserialize)]
pub struct Drawn {
    pub density: String,
    pub exponential: String,
    /// A tick at the mean.
    pub mean: String,
    pub summary: String,
}

/// How many means wide a plot of the shape should be.
pub fn reach(shape: &Shape) -> f64 {
    shape.atoms().map_or(3.0, |_| (1.1 * shape.exceeded_with(0.02)).ceil().clamp(3.0, 12.0))
}

impl Task for Sketch {
    type Output = Drawn;

    fn run(&self, work: &Work, _: &dyn Fn(Drawn)) -> Result<Drawn> {
        let (shape, width) = (&self.0, reach(&self.0));
        work.spend(2.0 * BINS as f64 * shape.curve_cost(), BUDGET_HINT)?;
        let path = |points: &mut dyn Iterator<Item = (f64, f64)>| {
            let start = "M0 100".to_owned();
            points.fold(start, |mut path, (x, y)| {
                _ = write!(path, "L{:.1} {:.1}", 100.0 * x / width, 100.0 - 94.0 * y.min(1.06));
                path
            }) + "L100 100"
        };
        // The mass of each bin shows a narrow peak that sampling the density would miss.
        let bins = |shape: &Shape, count: usize| {
            let step = width / count as f64;
            let tails: Vec<f64> = (0..=count).map(|i| if i == 0 { 1.0 } else { shape.tail(step * i as f64) }).collect();
            (0..count).map(|i| (step * i as f64, (tails[i] - tails[i + 1]) / step, step)).collect::<Vec<_>>()
        };
        let own = bins(shape, if shape.atoms().is_some() { MAX_SPIKES } else { BINS });
        let spikes = shape.atoms().filter(|atoms| atoms.len() <= MAX_SPIKES);
        let top = own.iter().filter(|_| spikes.is_none()).map(|bin| bin.1).fold(1.0, f64::max).min(3.0);
        let smooth = |bins: &[(f64, f64, f64)]| {
            let ends = [(0.0, bins[0].1, 0.0), (width, bins[bins.len() - 1].1, 0.0)];
            path(&mut ends[..1].iter().chain(bins).chain(&ends[1..]).map(|(x, y, step)| (x + step / 2.0, y / top)))
        };
        let density = match (spikes, shape.atoms()) {
            (Some(atoms), _) => {
                let likeliest = atoms.iter().map(|atom| atom.1).fold(0.0, f64::max);
                let shown = atoms.iter().filter(|atom| atom.0 <= width);
                path(&mut shown.flat_map(|(x, chance)| [(x, 0.0), (x, chance / likeliest), (x, 0.0)]))
            }
            (None, Some(_)) => path(&mut own.iter().flat_map(|&(x, y, step)| [(x, y / top), (x + step, y / top)])),
            (None, None) => smooth(&own),
        };
        let exponential = smooth(&bins(&Shape::Exponential, BINS));
        Ok(Drawn { density, exponential, mean: format!("M{:.1} 0V100", 100.0 / width), summary: in_words(shape) })
    }
}

fn in_words(shape: &Shape) -> String {
    let verdict = match shape.scv() {
        _ if shape.is_exponential() => "no memory",
        _ if shape.is_deterministic() => "always the same",
        f64::INFINITY => "infinite variance",
        scv if (scv - 1.0).abs() < 5e-4 => "as if exponential",
        ..1.0 => "less than exponential",
        _ => "more than exponential",
    };
    format!("c² = {}, {verdict}", format::brief(shape.scv()))
}
