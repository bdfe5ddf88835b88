//! The sentence that reads the result, and the strip of measures.

use figures::format;
use figures::queue::{QueueSummary, unit_of};
use leptos::prelude::*;
use solvers::measure::{About, Measure};
use solvers::report::Method;

use super::use_queue;
use crate::ui::compute::Computed;
use crate::ui::document::use_document;
use crate::ui::widgets::{Reading, Tile};

pub(super) fn reading(overview: Computed<QueueSummary>) -> Reading {
    let refusal = move || Some(overview.error()?.message().to_owned());
    Reading {
        sentence: Signal::derive(move || overview.get().map(|overview| overview.sentence.clone()).or_else(refusal)),
        remarks: Signal::derive(move || Some(overview.get()?.remarks.clone())),
        method: Signal::derive(move || Some(overview.get()?.estimates.summary.method)),
        is_stale: Signal::derive(move || overview.is_stale()),
        is_unstable: Signal::derive(move || overview.get().is_some_and(|overview| !overview.estimates.summary.stable)),
    }
}

#[component]
pub(super) fn Tiles(overview: Computed<QueueSummary>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let tile = move |measure: Measure| {
        let About { key, name, symbol, meaning, .. } = measure.about();
        let value =
            Signal::derive(move || overview.get().map_or(f64::NAN, |overview| overview.estimates.value(measure)));
        let half_width = move || overview.get().and_then(|overview| overview.estimates.half_width(measure));
        let suffix = Signal::derive(move || match half_width() {
            Some(half_width) => {
                format!("±{} {}", format::trimmed(half_width, 1), unit_of(measure, document.unit()))
            }
            None => unit_of(measure, document.unit()),
        });
        // Where the whole result is approximate, its tag says so.
        let is_approximate = Signal::derive(move || {
            let methods =
                overview.get().map(|overview| (overview.estimates.summary.method, overview.estimates.method(measure)));
            methods == Some((Method::Exact, Method::Approximate))
        });
        let half_width = Signal::derive(move || half_width().unwrap_or(0.0));
        view! { <Tile key label=name symbol meaning value suffix half_width is_approximate /> }
    };
    let load_meaning = Signal::derive(move || {
        let formula = if queue.read().population.is_some() { "Nλ/(sμ), with every source idle" } else { "λ/(sμ)" };
        format!(
            "The load per server, {formula}. The offered load, which some books call ρ, is a = {} erlangs.",
            format::brief(queue.read().offered_load())
        )
    });
    let ranged = move || {
        overview.get().is_some_and(|overview| {
            Measure::ALL.iter().any(|&measure| overview.estimates.half_width(measure).is_some())
        })
    };
    let load = Signal::derive(move || queue.read().load());
    view! {
        <div class="tiles" class:stale=move || overview.is_stale() class:ranged=ranged
            class:patient=move || queue.read().theta == 0.0>
            <Tile key="rho" label="Load" symbol="ρ" meaning=load_meaning value=load />
            {Measure::ALL.map(tile)}
        </div>
    }
}
