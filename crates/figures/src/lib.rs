//! Results as charts, sentences and tables: plain data that knows nothing of the browser.

pub mod arrivals;
mod axis;
pub mod birth_death;
pub mod chain;
mod chart;
mod chart_table;
mod cumulative;
pub mod format;
pub mod formulas;
pub mod lessons;
pub mod log;
mod notches;
mod parameters;
pub mod plot;
pub mod question;
pub mod queue;
mod readout;
pub mod schedule;
pub mod simulate;
pub mod sizing;
pub mod state_row;
mod stationary;
pub mod sweep;
mod table;
pub mod task;
#[cfg(test)]
mod testing;
pub mod transient;
pub mod variability;

pub use axis::{Axis, round_up, tick_step};
pub(crate) use axis::{evenly, sample_states};
pub use chart::{Chart, Ink, Mark, Point, Series};
pub(crate) use chart::{Guide, Heat, Naming};
pub use notches::{next_notch, notch};
pub use parameters::parameters;
pub use readout::Readout;
pub use table::{Cell, Table};
