//! Queues in Kendall's notation.

mod answer;
pub(crate) mod general;
mod journey;
pub(crate) mod markovian;
mod measure;
mod method;
mod parameter;
mod quantile;
mod service_level;
mod solution;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use crate::numerics::ladder::Snapshot;
pub(crate) use answer::answer;
pub(crate) use journey::{Journey, Route};
pub(crate) use measure::{About, Dimension, Measure};
pub(crate) use method::{evolve, solve};
pub(crate) use parameter::Parameter;
pub(crate) use service_level::note as service_level_note;
pub(crate) use solution::{Delay, Observer, Solution, Summary};
pub(crate) use survey::{Estimate, Findings, Survey};
