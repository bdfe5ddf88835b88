//! A time that takes finitely many values.

use serde::{Deserialize, Serialize};

/// Values that share only a finer step than this part of the greatest are taken to lie on no lattice.
const MAX_CELLS: f64 = 1e5;

/// Up to so many values are not worth condensing.
const FEW: usize = 400;

/// Distinct values in ascending order, scaled to mean 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Atoms {
    values: Vec<f64>,
    chances: Vec<f64>,
    /// The chance of each value or a larger one, and their part of the mean; then zeros.
    upper: Vec<(f64, f64)>,
    pub(super) moments: [f64; 5],
}

impl Atoms {
    /// From pairs of a value and its weight.
    pub(super) fn new(mut pairs: Vec<(f64, f64)>) -> Self {
        pairs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        pairs.dedup_by(|next, kept| {
            let same = next.0 - kept.0 <= 1e-14 * next.0;
            kept.1 += if same { next.1 } else { 0.0 };
            same
        });
        let total: f64 = pairs.iter().map(|pair| pair.1).sum();
        let mean: f64 = pairs.iter().map(|pair| pair.0 * (pair.1 / total)).sum();
        let (values, chances): (Vec<f64>, Vec<f64>) = pairs.iter().map(|&(x, w)| (x / mean, w / total)).unzip();
        let mut upper = vec![(0.0, 0.0); values.len() + 1];
        for i in (0..values.len()).rev() {
            upper[i] = (upper[i + 1].0 + chances[i], upper[i + 1].1 + chances[i] * values[i]);
        }
        let moment = |n| values.iter().zip(&chances).map(|(x, p)| p * x.powi(n)).sum();
        Self { moments: [1.0, 1.0, moment(2), moment(3), moment(4)], values, chances, upper }
    }

    #[expect(clippy::len_without_is_empty, reason = "there is always at least one")]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Each value with its chance.
    pub fn iter(&self) -> impl Iterator<Item = (f64, f64)> {
        self.values.iter().copied().zip(self.chances.iter().copied())
    }

    pub fn range(&self) -> (f64, f64) {
        (self.values[0], self.values[self.len() - 1])
    }

    pub fn second_moment(&self) -> f64 {
        self.moments[2]
    }

    /// The longest step of which every value is a multiple, if the greatest is at most [`MAX_CELLS`] such steps.
    pub fn span(&self) -> Option<f64> {
        let greatest = self.range().1;
        let mut cells = 1.0;
        for value in &self.values {
            let misses =
                |cells: f64| (value / greatest * cells - (value / greatest * cells).round()).abs() > 1e-13 * cells;
            cells = (1..)
                .map(|parts| cells * f64::from(parts))
                .take_while(|&finer| finer <= MAX_CELLS)
                .find(|&finer| !misses(finer))?;
        }
        Some(greatest / cells)
    }

    /// Replaces each narrow group of values by the two that keep its first three moments. `None` if there are few.
    pub(super) fn condensed(&self) -> Option<Self> {
        if self.len() <= FEW {
            return None;
        }
        let (deviation, mut pairs, mut from) = ((self.moments[2] - 1.0).max(0.0).sqrt(), Vec::new(), 0);
        while let Some(&least) = self.values.get(from) {
            let width = (0.08 * least).min((deviation + (least - 1.0).abs()) / 8.0).max(1e-6);
            let to = self.values.partition_point(|&value| value <= least + width);
            let group = || (from..to).map(|i| (self.values[i], self.chances[i]));
            if to - from <= 2 {
                pairs.extend(group());
            } else {
                let mass: f64 = group().map(|pair| pair.1).sum();
                let about = |centre: f64, n| group().map(|(x, p)| p * (x - centre).powi(n)).sum::<f64>() / mass;
                let mean = about(0.0, 1);
                let (variance, skew) = (about(mean, 2), about(mean, 3) / (2.0 * about(mean, 2)));
                let reach = (skew * skew + variance).sqrt();
                let point =
                    |side: f64| ((mean + skew + side * reach).max(0.0), mass * (1.0 - side * skew / reach) / 2.0);
                pairs.extend([point(-1.0), point(1.0)]);
            }
            from = to;
        }
        Some(Self::new(pairs))
    }

    /// P(X > x) and E[X; X > x]. A value within rounding error of x counts as equal to it.
    pub(super) fn beyond(&self, x: f64) -> (f64, f64) {
        self.upper[self.values.partition_point(|&value| value <= x * (1.0 + 1e-13))]
    }

    /// The least value that is exceeded with a chance of at most `chance`.
    pub(super) fn exceeded_with(&self, chance: f64) -> f64 {
        self.values[self.upper[1..].partition_point(|upper| upper.0 > chance)]
    }
}
