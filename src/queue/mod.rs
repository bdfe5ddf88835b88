//! Queues in Kendall's notation.

mod answer;
pub(crate) mod general;
pub(crate) mod markovian;
mod method;
mod solution;

pub(crate) use answer::answer;
pub(crate) use method::{evolve, solve};
pub(crate) use solution::{Delay, Observer, Snapshot, Solution, Summary};
