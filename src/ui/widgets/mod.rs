//! The parts from which every tab is built.

mod animation;
mod canvas;
mod canvas_backend;
mod choice;
mod dialog;
mod dropped;
mod export;
mod field;
mod flat_day;
mod fold;
mod formula_field;
mod handout;
mod jump_path;
mod over_time;
mod params;
mod pins;
mod player;
mod plot;
mod plot_data;
mod presets;
mod question;
mod rate_control;
mod scrubber;
mod shape_picker;
mod slider;
mod stage;
mod state_line;
mod table;
mod target;
mod tiles;
mod transport;
mod workbook;

use std::cell::Cell;

pub(crate) use animation::Animation;
pub(crate) use canvas::context;
pub(crate) use choice::{Choice, Select, Toggle};
pub(crate) use dialog::{CopyButton, Dialog};
pub(crate) use dropped::{take_dropped_tables, taker_of_tables};
pub(crate) use export::diagram_contents;
pub(crate) use field::{Field, Verdict};
use figures::question::Asked;
use figures::simulate::Limits;
use figures::variability::Sketch;
pub(crate) use flat_day::FlatDayButton;
pub(crate) use fold::Fold;
pub(crate) use formula_field::{FormulaField, FormulaHints};
pub(crate) use handout::Handout;
pub(crate) use jump_path::JumpPathPanel;
pub(crate) use over_time::{TimeFooter, TimePlot, TimeSettings, with_transient};
pub(crate) use params::{NamedParameters, ParamSliders, SweepPlot};
pub(crate) use pins::{PinButton, PinList};
pub(crate) use player::Player;
pub(crate) use plot::{Drawing, Plot, Trace};
pub(crate) use presets::Presets;
pub(crate) use question::{Annotations, Counting, QuestionField};
pub(crate) use rate_control::{RateControl, UnitSelect};
pub(crate) use scrubber::{ClockFace, Playhead, Scrubber};
pub(crate) use shape_picker::{ShapeNotes, ShapePicker};
pub(crate) use slider::{Slider, Span};
pub(crate) use stage::{Explorer, Figure, LessonCard, Panel, Reading, Subject, use_stage};
pub(crate) use state_line::{RowDiagram, StateLine, StateRow};
pub(crate) use table::DataTable;
pub(crate) use target::{LimitInput, TargetInputs, target_default};
pub(crate) use tiles::{MethodTag, Tile};
pub(crate) use workbook::{SheetChoice, Workbook};

use crate::ui::compute::{Entry, entry};

pub(crate) const TASKS: &[Entry] =
    &[entry::<Limits>(), entry::<Sketch>(), entry::<Asked>(), entry::<workbook::CopySheet>()];

/// An element id that is used nowhere else.
pub(crate) fn fresh_id(stem: &str) -> String {
    thread_local!(static LAST: Cell<u32> = const { Cell::new(0) });
    LAST.set(LAST.get() + 1);
    format!("{stem}-{}", LAST.get())
}
