//! What the page shows of shapes and disciplines.

mod details;
pub(crate) mod forms;
pub(crate) mod given;
mod sketch;

pub(crate) use details::{Details, Listing};
pub(crate) use sketch::{Sketch, reach};
