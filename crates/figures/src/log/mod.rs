//! The Log tab's figures: what a log shows, and how the fitted model compares with it.

mod arrivals;
mod check;
mod examples;
mod patience;
mod plots;
mod predictions;
mod scale;
mod sequence;
mod servers;
mod service;
#[cfg(test)]
mod tests;
mod tiles;
mod words;

pub use arrivals::{poisson_words, weekday_table};
pub use check::Check;
pub use examples::Example;
pub use plots::{Plot, missing_columns};
pub use predictions::{DayWaits, PredictDay, PredictQueue, QueueWaits};
pub use scale::{day_options, period_options, rate_text, target_time, time_text};
pub use sequence::moves_table;
pub use service::ranking;
pub use tiles::{Finding, findings};
pub use words::account_line;

use crate::Ink;

/// One colour for each source of waits, in every plot.
const RECORDED: Ink = Ink::Strong;
const REPLAYED: Ink = Ink::Waiting;
const MODEL: Ink = Ink::Served;
const AS_A_DAY: Ink = Ink::Simulated;

/// The greatest of the finite values, or zero.
fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().filter(|value| value.is_finite()).fold(0.0, f64::max)
}

/// “1 server”, or “3 servers”.
fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", models::message::grouped(count as u64), if count == 1 { "" } else { "s" })
}
