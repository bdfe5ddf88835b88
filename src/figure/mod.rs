//! Results as charts, sentences and tables: plain data that knows nothing of the browser.

pub(crate) mod arrivals;
mod axis;
pub(crate) mod birth_death;
pub(crate) mod chain;
mod chart;
pub(crate) mod film;
pub(crate) mod format;
pub(crate) mod param_sweep;
mod parameters;
pub(crate) mod queue;
pub(crate) mod simulate;
mod table;
pub(crate) mod variability;

pub(crate) use axis::{Axis, evenly, round_up, sample_states, tick_step};
pub(crate) use chart::{Chart, Guide, Heat, Ink, Mark, Naming, Point, Series};
pub(crate) use parameters::parameters;
pub(crate) use table::{Readout, Table};
