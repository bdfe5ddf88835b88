//! Controls and results for shapes and disciplines.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

#[component]
pub(super) fn VariabilityControls() -> impl IntoView {}

#[component]
pub(super) fn DisciplineControls() -> impl IntoView {}

#[component]
pub(super) fn DetailsPanel() -> impl IntoView {}
