//! Distributions over time. A [`TimeGrid`] builds the charts of every family; a [`TransientSeries`] records a
//! distribution on 0, 1, 2, … for it.

mod charts;
mod focus;
mod grid;
mod series;

pub use focus::{Focus, read_states};
pub use grid::{FRAMES, TimeGrid};
pub(crate) use grid::{Rows, Track};
pub(crate) use series::SampledPmf;
pub use series::TransientSeries;
