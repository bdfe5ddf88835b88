//! Controls for a rate with its mean time, and for the unit of both.

use leptos::prelude::*;

use super::{Field, Select, Slider, Span, Verdict};
use crate::figure::format;
use crate::input::rate::{self, Unit};
use crate::scenario::link;
use crate::ui::document::use_document;

/// Edits the rate under `key` in the tab's scenario. Either the rate or its mean time can be typed.
#[component]
pub(crate) fn RateControl(
    key: &'static str,
    label: &'static str,
    symbol: &'static str,
    /// What the mean time is called, such as "mean service time".
    #[prop(into)]
    mean: Signal<&'static str>,
    #[prop(into)] value: Signal<f64>,
    #[prop(default = Span::Positive)] span: Span,
) -> impl IntoView {
    let document = use_document();
    let unit = Memo::new(move |_| document.unit());
    let type_mean = move |text: String| {
        let time = if crate::input::number::is_infinity(&text) {
            Ok(f64::INFINITY)
        } else {
            rate::time(&text, unit.get_untracked())
        };
        Verdict::from(time.and_then(|time| match 1.0 / time {
            _ if time <= 0.0 => Err("Type a time above zero.".to_owned()),
            rate => document.set(key, rate).map_err(|error| error.message().to_owned()),
        }))
    };
    let mean_label = format!("Mean time 1/{symbol}");
    view! {
        <Slider name=key label symbol value span typed=Signal::derive(move || document.typed(key))
            on_slide=move |rate: f64| _ = document.set(key, rate)
            on_type=move |text: String| Verdict::from(document.set(key, link::value_of(&text)))>
            <span>{mean}{move || unit.get().map(|unit| format!(" ({})", unit.symbol()))}</span>
            <Field name=format!("{key}-mean") label=mean_label on_commit=type_mean
                text=Signal::derive(move || format::typed(1.0 / value.get(), 5)) />
        </Slider>
    }
}

/// Chooses the tab's time unit. Plain numbers are relabelled; a value typed with its own unit keeps its meaning.
#[component]
pub(crate) fn UnitSelect() -> impl IntoView {
    let document = use_document();
    let units = Unit::ALL.map(|unit| (unit.symbol().to_owned(), unit.symbol().to_owned()));
    let options: Vec<_> = [(String::new(), "none".to_owned())].into_iter().chain(units).collect();
    let choose = move |symbol: String| {
        let unit = untrack(|| document.unit());
        _ = document.edit(|object| match symbol.as_str() {
            "" => crate::scenario::drop_unit(object, unit),
            symbol => _ = object.insert("unit".into(), symbol.into()),
        });
    };
    view! {
        <label class="row">
            <span class="caption">"Time unit"</span>
            <Select name="unit" label="Time unit" options on_change=choose
                value=Signal::derive(move || document.unit().map_or("", Unit::symbol).to_owned()) />
        </label>
    }
}
