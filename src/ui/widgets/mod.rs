//! The parts from which every tab is built.

mod canvas;
mod canvas_backend;
mod choice;
mod dialog;
mod field;
mod layout;
mod over_time;
mod plot;
mod plot_data;
mod rate_control;
mod slider;
mod state_line;
mod table;
mod tiles;

use std::cell::Cell;

pub(crate) use canvas::context;
pub(crate) use choice::{Choice, Select, Toggle};
pub(crate) use dialog::{CopyButton, Dialog};
pub(crate) use field::{Field, Verdict};
pub(crate) use layout::{Drawer, Explorer, Fold, Panel};
pub(crate) use over_time::{Playhead, Scrubber, TimePlot, TimeSettings, with_transient};
pub(crate) use plot::{Drawing, Plot};
pub(crate) use rate_control::{RateControl, UnitSelect};
pub(crate) use slider::{Slider, Span};
pub(crate) use state_line::{StateLine, StateNode};
pub(crate) use table::DataTable;
pub(crate) use tiles::{MethodTag, Tile};

/// An element id that is used nowhere else.
pub(crate) fn fresh_id(stem: &str) -> String {
    thread_local!(static LAST: Cell<u32> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    format!("{stem}-{}", LAST.get())
}
