//! The Arrivals tab.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = "model=renewal&lambda=1";

#[component]
pub(super) fn ArrivalsTab() -> impl IntoView {}
