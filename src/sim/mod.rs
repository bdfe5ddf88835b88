//! Seeded simulation. `docs/simulation.md` defines the disciplines, the ties and the intervals.
//!
//! The `engine` turns a queue and its `dice` into events. A `steady` run and an `ensemble` of paths each drive an
//! engine and measure its events in their own way.

mod dice;
mod engine;
mod ensemble;
mod live;
mod outlook;
mod steady;
#[cfg(test)]
mod tests;
mod walk;
mod window;

pub(crate) use dice::Stream;
pub(crate) use engine::{Customer, What};
pub(crate) use ensemble::Ensemble;
pub(crate) use live::Live;
pub(crate) use outlook::{has_line, is_random};
pub(crate) use steady::{Steady, simulate};
pub(crate) use walk::{MAX_DISTANCE, Terrain, Walk};
