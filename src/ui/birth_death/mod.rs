//! The Birth–death tab.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = "model=birth-death&birth=a/(n+1)&death=b&params.a=3&params.b=1";

#[component]
pub(super) fn BirthDeathTab() -> impl IntoView {}
