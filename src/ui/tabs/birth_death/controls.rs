//! The formulas and sliders of a birth–death process.

use figures::birth_death::PRESETS;
use formats::scenario::birth_death::set_formula;
use formats::scenario::fields::Object;
use formats::scenario::link;
use formats::scenario::params::Params;
use leptos::prelude::*;
use models::birth_death::{BirthDeath, Step};
use serde_json::Value;
use solvers::birth_death::natural_start;

use crate::ui::document::use_document;
use crate::ui::watch;
use crate::ui::widgets::{
    FormulaField, FormulaHints, NamedParameters, ParamSliders, Presets, QuestionField, Slider, Span, UnitSelect,
    Verdict,
};

/// K on leaving ∞.
const USUAL_LAST: usize = 20;

const HINTS: [(&str, &str); 5] = [
    ("a/(n+1)", "Each name but n becomes a slider."),
    ("min(n, s) mu", "Greek letters may be spelt out, and * left out."),
    ("n < 5 ? a : 0", "A condition; also “a if n < 5 else b”."),
    ("a(K − n)", "K is the last state."),
    ("exp(−n) n^2", "Also sqrt, ln, abs, max, floor, mod and n!."),
];

#[component]
pub(super) fn Controls(model: Memo<BirthDeath>, parameters: NamedParameters) -> impl IntoView {
    let document = use_document();
    let held_back = RwSignal::new(None::<String>);
    watch(move || model.with(|_| held_back.set(None)));
    let set_last =
        move |value: Value| held_back.set(document.set("K", value).err().map(|error| error.message().to_owned()));
    view! {
        <Presets presets=PRESETS />
        <RateField step=Step::Birth label="Birth rate" symbol="λₙ" model parameters />
        <RateField step=Step::Death label="Death rate" symbol="μₙ" model parameters />
        <ParamSliders parameters />
        <Slider name="K" label="Last state" symbol="K" span={Span::Count { least: 1, usual: 50 }}
            value=Signal::derive(move || model.read().last.map_or(f64::INFINITY, |last| last as f64))
            on_slide=move |last: f64| set_last((last as usize).into())
            on_infinite=move |infinite| set_last(if infinite { "inf".into() } else { USUAL_LAST.into() })
            on_type=move |text: String| Verdict::from(document.set("K", link::value_of(&text))) />
        {move || held_back.get().map(|why| view! { <p class="fault" role="alert">"K stays as it is. "{why}</p> })}
        <QuestionField />
        <UnitSelect />
        <FormulaHints hints=&HINTS />
    }
}

#[component]
fn RateField(
    step: Step,
    label: &'static str,
    symbol: &'static str,
    model: Memo<BirthDeath>,
    parameters: NamedParameters,
) -> impl IntoView {
    let document = use_document();
    let put = move |object: &mut Object, text: &str, known: &Params| set_formula(object, step, text, known);
    let choose_start = move |()| {
        if natural_start(&model.read_untracked()) == 1 && untrack(|| document.view("start")).is_none() {
            document.set_view("start", Some("1"));
        }
    };
    let text = Signal::derive(move || document.object().get(step.key()).map(link::text_of).unwrap_or_default());
    view! { <FormulaField name=step.key() label symbol text parameters put then=choose_start /> }
}
