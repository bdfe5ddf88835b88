//! The schedule's tables.

use figures::schedule::{CompareDays, SolvedDay};
use figures::{Table, format};
use leptos::prelude::*;

use crate::ui::browser::download;
use crate::ui::compute::{Computed, use_task};
use crate::ui::widgets::DataTable;

/// A day of quarter hours. A longer table could not follow a slider.
const PAGE: usize = 96;

#[component]
pub(super) fn ByPeriod(solved: Computed<SolvedDay>) -> impl IntoView {
    let count = Memo::new(move |_| solved.get().map_or(0, |solved| solved.period_count()));
    let turned = RwSignal::new(0);
    let first = Memo::new(move |_| PAGE * turned.get().min(count.get().saturating_sub(1) / PAGE));
    let end = move || count.get().min(first.get() + PAGE);
    let pager = move || {
        let page = move || first.get_untracked() / PAGE;
        view! {
            <button type="button" disabled=move || first.get() == 0 on:click=move |_| turned.set(page().saturating_sub(1))>
                "Earlier"
            </button>
            <button type="button" disabled=move || end() == count.get() on:click=move |_| turned.set(page() + 1)>"Later"</button>
            <span class="hint">
                {move || format!("Periods {} to {} of {}", first.get() + 1, end(), format::whole(count.get()))}
            </span>
        }
    };
    let is_long = Memo::new(move |_| count.get() > PAGE);
    let save =
        move |_| _ = untrack(|| solved.get()).map(|solved| download("sojourn-periods.csv", "text/csv", &solved.csv()));
    let table = move || solved.get().map(|solved| solved.table(first.get()..end()));
    view! {
        <div class="buttons">
            <button type="button" on:click=save disabled=move || solved.is_stale() || count.get() == 0>"Save CSV"</button>
            {move || is_long.get().then(pager)}
        </div>
        <div class="by-period" class:stale=move || solved.is_stale()>
            {move || table().map(|table| view! { <DataTable table key="periods".to_owned() /> })}
            {move || solved.error().map(|error| view! { <p class="hint">{error.message().to_owned()}</p> })}
        </div>
    }
}

#[component]
pub(super) fn WhatIf(comparison: Signal<CompareDays>) -> impl IntoView {
    let table = use_task(move || Some(comparison.get()));
    view! {
        <div class="scroller" class:stale=move || table.is_stale() tabindex="0" role="region" aria-label="Differences">
            {move || table.get().map(|table| view! { <DataTable table=Table::clone(&table) class="numbers differences" /> })}
            {move || table.error().map(|error| view! { <p class="hint">{error.message().to_owned()}</p> })}
        </div>
        <p class="hint">"Pin a day to keep it here and in every plot."</p>
    }
}
