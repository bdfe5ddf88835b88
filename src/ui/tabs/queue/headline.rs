//! The sentence that reads the result, and the strip of measures.

use figures::format;
use figures::queue::{QueueSummary, unit_of};
use leptos::prelude::*;
use solvers::measure::{About, Measure};

use super::use_queue;
use crate::ui::compute::Computed;
use crate::ui::document::use_document;
use crate::ui::widgets::{MethodTag, Tile};

#[component]
pub(super) fn Headline(overview: Computed<QueueSummary>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let text = move |pick: fn(&QueueSummary) -> &String| {
        Memo::new(move |_| overview.get().map(|overview| pick(&overview).clone()))
    };
    let (sentence, remarks) = (text(|overview| &overview.sentence), text(|overview| &overview.remarks));
    let tile = move |measure: Measure| {
        let About { key, name, symbol, meaning, .. } = measure.about();
        let value =
            Signal::derive(move || overview.get().map_or(f64::NAN, |overview| overview.estimates.value(measure)));
        let suffix =
            Signal::derive(move || match overview.get().and_then(|overview| overview.estimates.half_width(measure)) {
                Some(half_width) => {
                    format!("±{} {}", format::trimmed(half_width, 1), unit_of(measure, document.unit()))
                }
                None => unit_of(measure, document.unit()),
            });
        view! { <Tile key label=name symbol meaning value suffix /> }
    };
    let load_meaning = Signal::derive(move || {
        let formula = if queue.read().population.is_some() { "Nλ/(sμ), with every source idle" } else { "λ/(sμ)" };
        format!(
            "The load per server, {formula}. The offered load, which some books call ρ, is a = {} erlangs.",
            format::brief(queue.read().offered_load())
        )
    });
    let method = Signal::derive(move || overview.get().map(|overview| overview.estimates.summary.method));
    let ranged = move || {
        overview.get().is_some_and(|overview| {
            Measure::ALL.iter().any(|&measure| overview.estimates.half_width(measure).is_some())
        })
    };
    let load = Signal::derive(move || queue.read().load());
    view! {
        <div class="reading" class:stale=move || overview.is_stale()
            class:unstable=move || overview.get().is_some_and(|overview| !overview.estimates.summary.stable)>
            <p class="sentence">{move || sentence.get().or_else(|| Some(overview.error()?.message().to_owned()))}</p>
            <p class="remarks">
                <MethodTag method />
                {remarks}
            </p>
        </div>
        <div class="tiles" class:stale=move || overview.is_stale() class:ranged=ranged
            class:patient=move || queue.read().theta == 0.0>
            <Tile key="rho" label="Load" symbol="ρ" meaning=load_meaning value=load />
            {Measure::ALL.map(tile)}
        </div>
    }
}
