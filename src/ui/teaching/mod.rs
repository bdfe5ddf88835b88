//! Lessons, formulas and sizing.

mod formulas;
mod lessons;
mod sizing;

pub(super) use formulas::FormulasPanel;
pub(super) use lessons::{LessonCard, LessonsTab};
pub(super) use sizing::SizingPanel;

use super::compute::{Entry, entry};
use crate::formulas::WriteFormulas;
use crate::lessons::Explain;
use crate::sizing::SizeIt;

pub(super) const TASKS: &[Entry] = &[entry::<WriteFormulas>(), entry::<SizeIt>(), entry::<Explain>()];
