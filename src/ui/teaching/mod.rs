//! Lessons, formulas and sizing.

mod formulas;
mod lessons;
mod sizing;
mod sizing_inputs;

pub(super) use formulas::FormulasPanel;
pub(super) use lessons::{LessonCard, LessonsTab};
pub(super) use sizing::SizingPanel;
pub(super) use sizing_inputs::sizing_defaults;

use super::compute::{Entry, entry};
use crate::formulas::WriteFormulas;
use crate::lessons::Explain;
use crate::sizing::SizeIt;

pub(super) const TASKS: &[Entry] = &[entry::<WriteFormulas>(), entry::<SizeIt>(), entry::<Explain>()];
