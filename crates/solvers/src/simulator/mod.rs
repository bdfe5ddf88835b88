//! Seeded simulation. `docs/simulation.md` defines the disciplines, the ties and the intervals.
//!
//! The `engine` turns a queue and its `streams` into events. A `steady` run and an `ensemble` of paths each drive an
//! engine and measure its events in their own way. A schedule's `day` has a station of its own, whose staff changes.
//! A `log` is written a customer at a time, without events.

pub mod by_hand;
mod cost;
mod day;
mod engine;
mod ensemble;
mod histogram;
mod jump_process;
mod live;
mod log;
mod planning;
mod steady;
mod streams;
#[cfg(test)]
mod tests;

pub(crate) use day::simulate_day;
pub use engine::{Customer, EventKind};
pub use ensemble::Ensemble;
pub use jump_process::{JumpPath, JumpProcess, MAX_DISTANCE};
pub use live::Live;
pub(crate) use log::Ends;
pub use log::simulate_log;
pub(crate) use steady::interval::{Ratio, critical_value, student};
pub use steady::{RunEstimates, SteadyRun, simulate};
pub use streams::Stream;
