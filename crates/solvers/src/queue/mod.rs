//! Solves queues.

mod answer;
mod answered;
mod estimates;
pub mod general;
pub mod markovian;
mod method;
mod quantile;
pub(crate) mod question;
mod service_level;
mod solution;
mod steady_state;
#[cfg(test)]
mod tests;
mod transient;

pub use answer::answer;
pub use estimates::{Estimate, Estimates};
pub use general::approximate::Textbook;
pub use method::{evolve, solve, textbook};
pub use numerics::birth_death::Snapshot;
pub use service_level::note as service_level_note;
pub use solution::{Solution, Summary};
pub(crate) use steady_state::SEED;
pub use steady_state::{Fallback, SteadyState};
pub use transient::{Transient, TransientMethod};
