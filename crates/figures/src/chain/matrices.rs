//! Matrices derived from a chain: P(t), the jump chain, and passage times and absorption from every state.

use formats::scenario::chain::draft::MAX_EDITED;
use models::chain::{Chain, Clock};
use numerics::dense::Matrix;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, TOO_LARGE, chapman_kolmogorov, jump_matrix, passage_times, transition_matrix};

use super::{short, state_axis, words};
use crate::task::Task;
use crate::{Cell, Chart, Heat, Table, format};

/// A larger matrix is shown as a heat map.
const MAX_TABULATED: usize = 12;
const HEAT_SIDE: usize = 100;
/// The check takes two more exponentials, which is too long to wait for in a larger chain.
const MAX_CHECKED: usize = 600;

#[derive(Serialize, Deserialize)]
pub struct MatrixView {
    pub tables: Vec<Table>,
    pub heat: Option<Chart>,
    pub remark: String,
}

impl MatrixView {
    fn of_chances(chain: &Chain, matrix: &Matrix, caption: &str, remark: String) -> Self {
        if chain.size() > MAX_TABULATED {
            return Self { tables: Vec::new(), heat: Some(heat(chain, matrix, "Probability", caption)), remark };
        }
        let headings = ["From ╲ to".to_owned()].into_iter().chain(chain.labels.iter().cloned());
        let row = |(from, label): (usize, &String)| {
            Table::row(label, matrix.row(from).iter().copied().map(Cell::Probability))
        };
        let rows = chain.labels.iter().enumerate().map(row);
        let table = Table::new(format!("{caption}. These numbers are exact."), headings.collect(), rows.collect());
        Self { tables: vec![table], heat: None, remark }
    }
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

/// P(t), with a check of the Chapman–Kolmogorov equation.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Powers {
    pub chain: Chain,
    pub time: f64,
}

impl Task for Powers {
    type Output = MatrixView;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(MatrixView)) -> Result<MatrixView> {
        let Self { chain, time } = self;
        let name = |time: f64| match chain.clock {
            Clock::Discrete if time < 1e9 => format!("P{}", format::superscript(time as i32)),
            _ => format!("P({})", format::brief(time)),
        };
        let whole = transition_matrix(chain, *time, work)?;
        let remark = if chain.size() <= MAX_CHECKED {
            let part = if chain.clock == Clock::Discrete { (time / 3.0).ceil() } else { time / 3.0 };
            let gap = chapman_kolmogorov(chain, &whole, (part, time - part), work)?;
            let outcome =
                if gap == 0.0 { "in every digit".to_owned() } else { format!("to within {}", format::trimmed(gap, 1)) };
            format!(
                "Chapman–Kolmogorov: {} · {} = {}, {outcome}. Each of the three was computed on its own.",
                name(part),
                name(time - part),
                name(*time)
            )
        } else {
            format!("The Chapman–Kolmogorov equation is checked for chains of up to {MAX_CHECKED} states.")
        };
        let formula = if chain.clock == Clock::Discrete { "" } else { " = exp(Qt)" };
        Ok(MatrixView::of_chances(
            chain,
            &whole,
            &format!("{}{formula}, the chance of being in each state", name(*time)),
            remark,
        ))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct JumpChain(pub Chain);

impl Task for JumpChain {
    type Output = MatrixView;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.0)
    }

    fn run(&self, work: &Work, _: &dyn Fn(MatrixView)) -> Result<MatrixView> {
        let chain = &self.0;
        let analysis = Analysis::new(chain, work)?;
        let remark = "The jump chain records only where the chain goes next. Its distribution counts visits; weighting each \
                      by its mean holding time gives π, which counts time.";
        let mut view = MatrixView::of_chances(chain, &jump_matrix(chain), "Where the next jump goes", remark.into());
        let stays = (0..chain.size()).map(|state| chain.exit_rate(state).recip()).collect();
        let columns = [
            ("Share of jumps", analysis.jump_shares(chain)),
            ("Mean holding time", stays),
            ("Share of time, π", analysis.shares),
        ];
        let caption = if analysis.classes.len() == 1 {
            "Visits beside time."
        } else {
            "Visits beside time, within each closed class."
        };
        view.tables.push(Table::by_state(
            caption,
            &chain.labels,
            columns.map(|(heading, values)| (heading.to_owned(), values)).into(),
        ));
        Ok(view)
    }
}

/// Mean first-passage times, and absorption from each transient state.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Passages {
    pub chain: Chain,
    pub target: usize,
}

impl Task for Passages {
    type Output = MatrixView;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(MatrixView)) -> Result<MatrixView> {
        let chain = &self.chain;
        let analysis = Analysis::new(chain, work)?;
        let targets = if chain.size() <= MAX_TABULATED { 0..chain.size() } else { self.target..self.target + 1 };
        let returns = analysis.return_times(chain);
        let column = |target: usize| {
            let mut times = passage_times(chain, target, work)?;
            times[target] = returns[target];
            Ok((format!("to {}", short(&chain.labels[target])), times))
        };
        let caption = "Mean time to first reach a state; from a state to itself, the mean return time.";
        let mut tables = vec![Table::by_state(caption, &chain.labels, targets.map(column).collect::<Result<_>>()?)];

        let closed = || analysis.classes.iter().filter(|class| class.recurrent);
        if closed().count() < analysis.classes.len() {
            work.spend(12.0 * (chain.rates.cells().len() * closed().count().min(MAX_EDITED)) as f64, TOO_LARGE)?;
            let chances = closed().take(MAX_EDITED).map(|class| {
                (
                    format!("Ends in {}", words::members(chain, &class.states)),
                    analysis.chances_of_ending_in(chain, class),
                )
            });
            let (states, times) = analysis.times_to_absorption();
            let labels: Vec<String> = states.iter().map(|&state| chain.labels[state].clone()).collect();
            let columns = chances.chain([("Mean time until then".to_owned(), times.to_vec())]).collect();
            tables.insert(0, Table::by_state("Absorption from each transient state.", &labels, columns));
        }
        let unit = if chain.clock == Clock::Discrete { " Times count steps." } else { "" };
        Ok(MatrixView {
            tables,
            heat: None,
            remark: format!("These numbers are exact. ∞ means that the state may never be reached.{unit}"),
        })
    }
}
