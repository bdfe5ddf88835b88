//! The sentence that names the worst time, and the day's totals.

use figures::schedule::{Quantity, SolvedDay, Total};
use leptos::prelude::*;

use crate::ui::compute::Computed;
use crate::ui::widgets::{Reading, Tile};

pub(super) fn reading(solved: Computed<SolvedDay>) -> Reading {
    let refusal = move || Some(solved.error()?.message().to_owned());
    Reading {
        sentence: Signal::derive(move || solved.get().map(|solved| solved.sentence()).or_else(refusal)),
        remarks: Signal::derive(move || Some(solved.get()?.remarks())),
        method: Signal::derive(move || Some(solved.get()?.method())),
        is_stale: Signal::derive(move || solved.is_stale()),
        is_unstable: Signal::derive(move || solved.get().is_some_and(|solved| solved.is_unstable())),
    }
}

#[component]
pub(super) fn Tiles(solved: Computed<SolvedDay>) -> impl IntoView {
    let tile = move |[key, label, symbol, meaning]: [&'static str; 4], total: Memo<Option<Total>>| {
        let number =
            move |pick: fn(&Total) -> f64| Signal::derive(move || total.read().as_ref().map_or(f64::NAN, pick));
        let suffix = Signal::derive(move || total.get().map(|total| total.suffix).unwrap_or_default());
        view! {
            <Tile key label symbol meaning suffix value=number(|total| total.value) factor=number(|total| total.factor)
                half_width=number(|total| total.half_width) />
        }
    };
    let totals = Quantity::TOTALS
        .map(|quantity| tile(quantity.about(), Memo::new(move |_| Some(solved.get()?.total(quantity)))));
    let staff = ["staff_time", "Staff time", "", "Every period’s servers times its length, added up."];
    view! {
        <div class="tiles" class:stale=move || solved.is_stale()
            class:ranged=move || solved.get().is_some_and(|solved| solved.is_simulated())>
            {totals}
            {tile(staff, Memo::new(move |_| Some(solved.get()?.staff_time())))}
        </div>
    }
}
