//! Headline numbers.

use figures::format;
use leptos::prelude::*;
use solvers::report::Method;

use super::fresh_id;
use crate::ui::browser::set_text;
use crate::ui::watch;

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
    /// What it is multiplied by to be shown. Its `data-value` is not.
    #[prop(default = 1.0.into(), into)]
    factor: Signal<f64>,
    /// A unit, or an interval.
    #[prop(optional, into)]
    suffix: Signal<String>,
    /// Of a simulated value, which limits the digits shown.
    #[prop(optional, into)]
    half_width: Signal<f64>,
    #[prop(optional, into)] is_approximate: Signal<bool>,
) -> impl IntoView {
    let tip = fresh_id("meaning");
    let dismissed = RwSignal::new(false);
    let tile = NodeRef::<leptos::html::Div>::new();
    let (number, unit) = (NodeRef::<leptos::html::B>::new(), NodeRef::<leptos::html::Small>::new());
    // One effect serves the whole tile, since every tile changes at every step of a drag.
    let mut on_show = (String::new(), String::new(), false);
    watch(move || {
        let (value, suffix, shown) = (value.get(), suffix.get(), value.get() * factor.get());
        let (tile, number, unit) = (tile.get()?, number.get_untracked()?, unit.get_untracked()?);
        let figure = match (is_approximate.get(), half_width.get() * factor.get()) {
            (true, _) => format!("≈{}", format::trimmed(shown, 3)),
            (_, 0.0) => format::figure(shown),
            (_, half_width) => format::estimate(shown, half_width),
        };
        let is_long = figure.chars().nth(7).is_some();
        tile.set_attribute("data-value", &full_precision(value)).ok();
        if figure != on_show.0 {
            set_text(&number, &figure);
        }
        if suffix != on_show.1 {
            set_text(&unit, &suffix);
        }
        if is_long != on_show.2 {
            number.set_class_name(if is_long { "long" } else { "" });
        }
        on_show = (figure, suffix, is_long);
        Some(())
    });
    view! {
        <div class="tile" class:dismissed=dismissed tabindex="0" role="group" aria-label=label
            aria-describedby=tip.clone() data-measure=key node_ref=tile
            on:keydown=move |event| dismissed.set(event.key() == "Escape") on:blur=move |_| dismissed.set(false)>
            <span class="caption">{label}" "<var>{symbol}</var></span>
            <span class="number"><b node_ref=number />" "<small node_ref=unit /></span>
            <span class="tip" role="tooltip" id=tip.clone()>{meaning}</span>
        </div>
    }
}

pub(super) fn full_precision(value: f64) -> String {
    match value {
        value if value.is_nan() => String::new(),
        f64::INFINITY => "Infinity".to_owned(),
        value => format::typed(value, 17),
    }
}

/// Says whether the numbers beside it are exact, approximate or simulated.
#[component]
pub(crate) fn MethodTag(#[prop(into)] method: Signal<Option<Method>>) -> impl IntoView {
    let word = Memo::new(move |_| method.get().map(Method::word));
    view! { <span class="method" data-method=word>{word}</span> }
}
