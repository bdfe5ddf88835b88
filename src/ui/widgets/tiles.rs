//! Headline numbers.

use leptos::prelude::*;

use super::fresh_id;
use crate::figure::format;
use crate::report::Method;

/// One number, for a `div.tiles`. Its meaning shows on hover and on focus.
#[component]
pub(crate) fn Tile(
    /// Its `data-measure`.
    key: &'static str,
    label: &'static str,
    #[prop(optional)] symbol: &'static str,
    #[prop(into)] meaning: Signal<String>,
    /// NaN shows as a dash.
    #[prop(into)]
    value: Signal<f64>,
    /// A unit, or an interval.
    #[prop(optional, into)]
    suffix: Signal<String>,
) -> impl IntoView {
    let tip = fresh_id("meaning");
    let dismissed = RwSignal::new(false);
    let shown = Memo::new(move |_| format::figure(value.get()));
    let long = move || shown.read().chars().count() > 7;
    let full_precision = move || match value.get() {
        value if value.is_nan() => String::new(),
        f64::INFINITY => "Infinity".to_owned(),
        value => format::typed(value, 17),
    };
    view! {
        <div class="tile" class:dismissed=dismissed tabindex="0" role="group" aria-label=label
            aria-describedby=tip.clone() data-measure=key data-value=full_precision
            on:keydown=move |event| dismissed.set(event.key() == "Escape") on:blur=move |_| dismissed.set(false)>
            <span class="caption">{label}" "<var>{symbol}</var></span>
            <span class="number"><b class:long=long>{shown}</b>" "<small>{suffix}</small></span>
            <span class="tip" role="tooltip" id=tip.clone()>{meaning}</span>
        </div>
    }
}

/// Says whether the numbers beside it are exact, approximate or simulated.
#[component]
pub(crate) fn MethodTag(#[prop(into)] method: Signal<Option<Method>>) -> impl IntoView {
    let word = Memo::new(move |_| method.get().map(Method::word));
    view! { <span class="method" data-method=word>{word}</span> }
}
