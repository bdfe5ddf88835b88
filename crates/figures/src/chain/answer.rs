//! The form in which a panel answers a question about a chain, and the charts and tables that the panels share.

use models::chain::Chain;
use numerics::dense::Matrix;
use serde::{Deserialize, Serialize};

use super::{state_axis, state_inks};
use crate::{Axis, Cell, Chart, Heat, Ink, Mark, Naming, Series, Table, format, round_up};

/// A larger matrix is shown as a heat map, or only in part.
pub(super) const MAX_TABULATED: usize = 12;
const HEAT_SIDE: usize = 100;

/// All of its numbers are exact.
#[derive(Default, Serialize, Deserialize)]
pub struct Answer {
    pub sentence: String,
    /// The number that the sentence gives, if it gives just one.
    pub value: Option<f64>,
    pub chart: Option<Chart>,
    /// A matrix that is too large for a table.
    pub heat: Option<Chart>,
    pub tables: Vec<Table>,
    pub remark: String,
}

impl Answer {
    pub(super) fn of_chances(chain: &Chain, matrix: &Matrix, caption: &str) -> Self {
        if chain.size() > MAX_TABULATED {
            return Self { heat: Some(heat(chain, matrix, "Probability", caption)), ..Self::default() };
        }
        let row = |from: usize| matrix.row(from).iter().copied().map(Cell::Probability).collect();
        Self { tables: vec![square_table(chain, &format!("{caption}."), &row)], ..Self::default() }
    }
}

pub(super) fn square_table(chain: &Chain, caption: &str, row: &dyn Fn(usize) -> Vec<Cell>) -> Table {
    let headings = ["From ╲ to".to_owned()].into_iter().chain(chain.labels.iter().cloned());
    let rows = chain.labels.iter().enumerate().map(|(from, label)| Table::row(label, row(from)));
    Table::new(caption, headings.collect(), rows.collect())
}

/// A bar for each state, on axes with these labels. One whose value is not finite has none.
pub(super) fn bars(chain: &Chain, [x, y]: [&str; 2], values: &[f64], summary: String) -> Chart {
    let points: Vec<_> = values
        .iter()
        .enumerate()
        .map(|(state, &value)| (state as f64, value))
        .filter(|bar| bar.1.is_finite())
        .collect();
    let reach = |sign: f64| points.iter().map(|bar| sign * bar.1).fold(0.0, f64::max);
    let low = if reach(-1.0) > 0.0 { -round_up(reach(-1.0)) } else { 0.0 };
    let high = if reach(1.0) > 0.0 || low == 0.0 { round_up(reach(1.0)) } else { 0.0 };
    let inks = state_inks(chain);
    let series =
        Series::new(y, Ink::Nth(0), Mark::Bars(1.0), points).by_state(&|state| inks[state]).named(Naming::Quiet);
    Chart::new(state_axis(x, chain), Axis::linear(y, low, high), vec![series], summary)
}

/// The state with the greatest of `values`.
pub(super) fn greatest(values: &[f64]) -> usize {
    (0..values.len()).fold(0, |best, state| if values[state] > values[best] { state } else { best })
}

/// A large matrix is averaged over square blocks.
pub(super) fn heat(chain: &Chain, matrix: &Matrix, quantity: &str, caption: &str) -> Chart {
    let size = matrix.rows();
    let (stride, side) = (size.div_ceil(HEAT_SIDE), size.div_ceil(size.div_ceil(HEAT_SIDE)));
    let mut values = vec![0.0; side * side];
    for from in 0..size {
        let height = stride.min(size - from / stride * stride);
        for (cell, block) in values[from / stride * side..].iter_mut().zip(matrix.row(from).chunks(stride)) {
            *cell += block.iter().sum::<f64>() / (height * block.len()) as f64;
        }
    }
    let places: Vec<f64> = (0..side).map(|block| (block * stride) as f64 + (stride - 1) as f64 / 2.0).collect();
    let name =
        if stride == 1 { quantity.to_owned() } else { format!("{quantity}, mean of {stride} × {stride} entries") };
    let top = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let summary = format!(
        "{caption}: {} rows, one for each state left, and a column for each state entered.",
        format::whole(size)
    );
    let chart = Chart::new(state_axis("To", chain), state_axis("From", chain).reversed(), Vec::new(), summary);
    Chart { heat: Some(Heat { name, xs: places.clone(), ys: places, values, top }), ..chart }
}
