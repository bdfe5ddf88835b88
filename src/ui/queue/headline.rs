//! The sentence that reads the result, and the strip of measures.

use leptos::prelude::*;

use super::use_queue;
use crate::figure::format;
use crate::figure::queue::{Reading, unit_of};
use crate::queue::{About, Measure};
use crate::ui::compute::Computed;
use crate::ui::document::use_document;
use crate::ui::widgets::{MethodTag, Tile};

#[component]
pub(super) fn Headline(reading: Computed<Reading>) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let text =
        move |pick: fn(&Reading) -> &String| Memo::new(move |_| reading.get().map(|reading| pick(&reading).clone()));
    let (sentence, remarks) = (text(|reading| &reading.sentence), text(|reading| &reading.remarks));
    let tile = move |measure: Measure| {
        let About { key, name, symbol, meaning, .. } = measure.about();
        let value = Signal::derive(move || reading.get().map_or(f64::NAN, |reading| reading.findings.value(measure)));
        let suffix =
            Signal::derive(move || match reading.get().and_then(|reading| reading.findings.half_width(measure)) {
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
    let method = Signal::derive(move || reading.get().map(|reading| reading.findings.summary.method));
    let ranged = move || {
        reading
            .get()
            .is_some_and(|reading| Measure::ALL.iter().any(|&measure| reading.findings.half_width(measure).is_some()))
    };
    let load = Signal::derive(move || queue.read().load());
    view! {
        <div class="reading" class:stale=move || reading.is_stale()
            class:unstable=move || reading.get().is_some_and(|reading| !reading.findings.summary.stable)>
            <p class="sentence">{move || sentence.get().or_else(|| Some(reading.error()?.message().to_owned()))}</p>
            <p class="remarks">
                <MethodTag method />
                {remarks}
            </p>
        </div>
        <div class="tiles" class:stale=move || reading.is_stale() class:ranged=ranged
            class:patient=move || queue.read().theta == 0.0>
            <Tile key="rho" label="Load" symbol="ρ" meaning=load_meaning value=load />
            {Measure::ALL.map(tile)}
        </div>
    }
}
