//! What the page shows of shapes and disciplines.

mod details;
pub mod forms;
pub mod given;
mod sketch;

pub use details::Details;
pub use sketch::{Sketch, reach};
