//! The Markov chain tab.

use leptos::prelude::*;

use super::compute::Entry;

pub(super) const TASKS: &[Entry] = &[];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = "model=ctmc&matrix=[[-2,2,0],[0,-3,3],[5,0,-5]]";

#[component]
pub(super) fn ChainTab() -> impl IntoView {}
