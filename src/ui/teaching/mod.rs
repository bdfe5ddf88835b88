//! Lessons, formulas and sizing.

mod formulas;
mod lessons;
mod sizing;
mod sizing_inputs;

use figures::formulas::WriteFormulas;
use figures::lessons::Explain;
use figures::sizing::SizeIt;
pub(super) use formulas::FormulasPanel;
pub(super) use lessons::{LessonCard, LessonsTab};
pub(super) use sizing::SizingPanel;
pub(super) use sizing_inputs::sizing_defaults;

use super::compute::{Entry, entry};

pub(super) const TASKS: &[Entry] = &[entry::<WriteFormulas>(), entry::<SizeIt>(), entry::<Explain>()];
