//! The arrival rate as a formula in the time t, with a slider for each name in it.

use figures::format;
use formats::scenario::fields::Object;
use formats::scenario::link;
use formats::scenario::params::{self, Params};
use formats::scenario::schedule::{formula_unit, is_formula, set_formula};
use leptos::prelude::*;
use serde_json::Value;

use super::use_schedule;
use crate::ui::document::use_document;
use crate::ui::on_change;
use crate::ui::widgets::{FormulaField, FormulaHints, NamedParameters, ParamSliders};

const HINTS: [(&str, &str); 4] = [
    ("a + b sin(2π t/24)", "A wave. Each name but t becomes a slider."),
    ("a + b exp(−(t − c)^2)", "A rush around the time c."),
    ("t < 3 ? a : b", "A step; also “a if t < 3 else b”."),
    ("max(0, a − b t)", "A rate cannot be negative."),
];

/// `children` are the other ways to give the demand, which share a row with the offer of a formula.
#[component]
pub(super) fn DemandFormula(children: Children) -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    let lambda = move || document.object().get("lambda").cloned().unwrap_or_default();
    let has_formula = Memo::new(move |_| document.object().get("lambda").is_some_and(is_formula));
    // Half a formula may be a plain number, and the field must outlast that.
    let is_typing = RwSignal::new(false);
    let is_list = Memo::new(move |_| document.object().get("lambda").is_some_and(Value::is_array));
    on_change(move || is_list.get(), move |is_list| _ = is_list.then(|| is_typing.set(false)));
    let is_shown = Memo::new(move |_| has_formula.get() || is_typing.get());

    let unit = Memo::new(move |_| formula_unit(&document.object()));
    let set = move |(name, value): (String, Value)| {
        document.edit(|object| params::set(object, &name, value)).map_err(|error| error.message().to_owned())
    };
    let parameters = NamedParameters {
        params: Memo::new(move |_| params::of(&document.object(), unit.get())),
        among_probabilities: false.into(),
        set: Callback::new(set),
    };
    let put = move |object: &mut Object, text: &str, known: &Params| {
        is_typing.set(true);
        set_formula(object, text, known, schedule.read_untracked().periods.len())
    };
    let text = Signal::derive(move || {
        Some(lambda())
            .filter(|_| has_formula.get() || (is_typing.get() && !is_list.get()))
            .as_ref()
            .map(link::text_of)
            .unwrap_or_default()
    });

    // It rises and falls once, about the present mean.
    let use_wave = move |_| {
        let (mean, length) = schedule.with_untracked(|day| (day.demand() / day.length(), day.length()));
        let mean = if mean > 0.0 { format::rounded(mean, 2) } else { 1.0 };
        let wave = format!("a − b cos(2π t/{})", format::typed(length, 6));
        _ = document.edit(|object| {
            if put(object, &wave, &Params::new()).is_ok() {
                [("a", mean), ("b", mean / 2.0)]
                    .into_iter()
                    .for_each(|(name, value)| params::set(object, name, value.into()));
            }
        });
    };
    let meaning = move || {
        let unit = unit.get();
        let since = unit
            .map_or(String::new(), |unit| format!(", in {}", ["seconds", "minutes", "hours", "days"][unit as usize]));
        format!("Arrivals {}, averaged over each period. t is the time since the start{since}.", format::per(unit))
    };
    let begin = move |_| {
        is_typing.set(true);
        request_animation_frame(|| {
            let field = leptos::prelude::document().query_selector(".demand-formula input").ok().flatten();
            _ = field.map(|field| wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(field).focus());
        });
    };
    let offer = move || view! { <button type="button" on:click=begin>"Type a formula…"</button> };
    let wave = move || view! { <button type="button" on:click=use_wave>"Start from a wave"</button> };
    let field = move || {
        view! {
            <div class="demand-formula">
                <FormulaField name="formula" label="Arrival rate" symbol="λ(t)" text parameters put />
                <p class="hint">{meaning}</p>
                {move || (!has_formula.get()).then(wave)}
            </div>
            <ParamSliders parameters />
            <div class="formula-help"><FormulaHints hints=&HINTS /></div>
        }
    };
    view! {
        <div class="buttons">{children()}{move || (!is_shown.get()).then(offer)}</div>
        {move || is_shown.get().then(field)}
    }
}
