//! The formulas and sliders of a birth–death process.

use figures::birth_death::PRESETS;
use formats::scenario::birth_death::set_formula;
use formats::scenario::fields::Object;
use formats::scenario::params::Params;
use formats::scenario::{link, params};
use leptos::prelude::*;
use models::birth_death::{BirthDeath, Step};
use serde_json::Value;
use solvers::birth_death::natural_start;

use crate::ui::document::use_document;
use crate::ui::watch;
use crate::ui::widgets::{
    Field, Fold, NamedParameters, ParamSliders, Presets, QuestionField, Slider, Span, UnitSelect, Verdict,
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
    let hints = || HINTS.map(|(formula, meaning)| view! { <dt><code>{formula}</code></dt><dd>{meaning}</dd> });
    view! {
        <Presets presets=PRESETS />
        <FormulaField step=Step::Birth label="Birth rate" symbol="λₙ" model parameters />
        <FormulaField step=Step::Death label="Death rate" symbol="μₙ" model parameters />
        <ParamSliders parameters />
        <Slider name="K" label="Last state" symbol="K" span={Span::Count { least: 1, usual: 50 }}
            value=Signal::derive(move || model.read().last.map_or(f64::INFINITY, |last| last as f64))
            on_slide=move |last: f64| set_last((last as usize).into())
            on_infinite=move |infinite| set_last(if infinite { "inf".into() } else { USUAL_LAST.into() })
            on_type=move |text: String| Verdict::from(document.set("K", link::value_of(&text))) />
        {move || held_back.get().map(|why| view! { <p class="fault" role="alert">"K stays as it is. "{why}</p> })}
        <QuestionField />
        <UnitSelect />
        <Fold title="Writing formulas"><dl class="syntax">{hints()}</dl></Fold>
    }
}

#[component]
fn FormulaField(
    step: Step,
    label: &'static str,
    symbol: &'static str,
    model: Memo<BirthDeath>,
    parameters: NamedParameters,
) -> impl IntoView {
    let document = use_document();
    // The refused text, and the character at fault.
    let flawed = RwSignal::new(None::<(String, usize)>);
    // A name that is deleted and typed again gets its value back.
    let forgotten = StoredValue::new(Params::new());
    let commit = move |text: String| {
        let (mut object, known) = (Object::clone(&untrack(|| document.object())), parameters.params.get_untracked());
        let outcome = set_formula(&mut object, step, &text, &known);
        flawed.set(outcome.as_ref().err().map(|flaw| (text, flaw.at)));
        outcome.map_err(|flaw| flaw.to_string())?;
        let is_new = |name: &String| known.iter().all(|entry| entry.0 != *name) && object["params"].get(name).is_some();
        let returning: Params = match object.contains_key("params") {
            true => forgotten.get_value().into_iter().filter(|entry| is_new(&entry.0)).collect(),
            false => Params::new(),
        };
        returning.into_iter().for_each(|(name, value)| params::set(&mut object, &name, value.into()));
        document.edit(|old| *old = object).map_err(|error| error.message().to_owned())?;
        forgotten.update_value(|all| {
            all.retain(|old| known.iter().all(|entry| entry.0 != old.0));
            all.extend(known);
        });
        if natural_start(&model.read_untracked()) == 1 && untrack(|| document.view("start")).is_none() {
            document.set_view("start", Some("1"));
        }
        Ok::<(), String>(())
    };
    let pointer = move || {
        let (text, at) = flawed.get()?;
        let part = |skip: usize, take: usize| text.chars().skip(skip).take(take).collect::<String>();
        let culprit = Some(part(at, 1)).filter(|culprit| !culprit.is_empty()).unwrap_or_else(|| " ".into());
        Some(view! {
            <code class="pointer" aria-hidden="true">
                {part(at.saturating_sub(18), at.min(18))}<mark>{culprit}</mark>{part(at + 1, 12)}
            </code>
        })
    };
    let text = Signal::derive(move || document.object().get(step.key()).map(link::text_of).unwrap_or_default());
    view! {
        <div class="formula">
            <span class="caption">{label}" "<var>{symbol}</var></span>
            <Field name=step.key() label text on_commit=move |text| Verdict::from(commit(text)) />
            {pointer}
        </div>
    }
}
