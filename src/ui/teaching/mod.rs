//! Lessons, formulas and sizing.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

#[component]
pub(super) fn LessonsTab() -> impl IntoView {}

#[component]
pub(super) fn LessonCard() -> impl IntoView {}

#[component]
pub(super) fn FormulasPanel() -> impl IntoView {}

#[component]
pub(super) fn SizingPanel() -> impl IntoView {}
