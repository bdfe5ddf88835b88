//! A Markov chain in charts, tables, words and a diagram.

mod answer;
mod arc_labels;
pub mod diagram;
mod jumps;
mod long_run;
mod passage;
mod powers;
mod presets;
mod rewards;
mod start;
mod transient;
mod visits;
mod words;

pub use answer::Answer;
pub use jumps::JumpChain;
pub use long_run::{LongRunResults, LongRunTask};
use models::chain::Chain;
pub use passage::{Passages, WhichFirst};
pub use powers::{Powers, read_power};
pub use presets::PRESETS;
pub use rewards::RewardsTask;
use solvers::chain::classify;
use solvers::report::Class;
pub use start::{Origin, read_start, read_state, why_start};
pub use transient::{TransientResults, TransientTask};
pub use visits::VisitsTask;

use crate::{Axis, Ink};

/// The most states that get a curve each; there are as many colours.
const MAX_CURVES: usize = 8;

/// The states whose probabilities rise highest in any of `rows`, in their own order.
pub(super) fn leading_states(rows: &[Vec<f64>], size: usize) -> Vec<usize> {
    let peaks: Vec<f64> =
        (0..size).map(|state| rows.iter().filter_map(|row| row.get(state).copied()).fold(0.0, f64::max)).collect();
    let mut states = numerics::ranking(&peaks.iter().map(|peak| -peak).collect::<Vec<_>>());
    states.truncate(MAX_CURVES);
    states.sort_unstable();
    states
}

/// Each state's colour: its class's, or in an irreducible chain of up to two rounds of colours, its own.
pub(crate) fn state_inks(chain: &Chain) -> Vec<Ink> {
    inks_of_classes(&classify(chain), chain.size())
}

fn inks_of_classes(classes: &[Class], size: usize) -> Vec<Ink> {
    let (mut inks, is_by_state) = (vec![Ink::Nth(0); size], classes.len() == 1 && size <= 2 * MAX_CURVES);
    for (index, class) in classes.iter().enumerate() {
        class
            .states
            .iter()
            .for_each(|&state| inks[state] = Ink::Nth(if is_by_state { state } else { index } % MAX_CURVES));
    }
    inks
}

/// A label cut to fit a chart or a sentence.
pub fn short(label: &str) -> String {
    if label.chars().nth(14).is_some() { label.chars().take(13).chain(['…']).collect() } else { label.to_owned() }
}

fn state_axis(label: &str, chain: &Chain) -> Axis {
    Axis::named(label, chain.labels.iter().map(|label| short(label)).collect())
}

#[cfg(test)]
mod tests;
