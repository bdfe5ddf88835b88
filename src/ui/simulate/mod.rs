//! The Simulate panel.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

#[component]
pub(super) fn SimulatePanel() -> impl IntoView {}
