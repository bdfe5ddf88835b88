//! Queues and Markov chains, solved exactly wherever the theory allows.

// Much of the crate serves only the page; the build with `web` checks it for dead code.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod birth_death;
mod chain;
mod dist;
mod error;
mod figure;
mod formulas;
mod input;
mod lessons;
mod numerics;
mod plot;
mod queue;
mod renewal;
mod report;
mod scenario;
mod sim;
mod sizing;
mod solve;
mod task;
#[cfg(feature = "web")]
mod ui;
mod work;

pub use error::Error;
pub use report::{Class, Interval, Measures, Method, Report, Simulation};
pub use scenario::{Ask, Scenario};
pub use solve::solve;
