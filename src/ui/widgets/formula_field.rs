//! A field for a formula, each of whose names becomes a parameter.

use formats::input::formula::Flaw;
use formats::scenario::fields::Object;
use formats::scenario::params::{self, Params};
use leptos::prelude::*;

use super::{Field, Fold, NamedParameters, Verdict};
use crate::ui::document::use_document;

#[component]
pub(crate) fn FormulaField(
    name: &'static str,
    label: &'static str,
    symbol: &'static str,
    /// The present formula.
    text: Signal<String>,
    parameters: NamedParameters,
    /// Puts typed text into a scenario whose parameters are known, and leaves those that its formulas name.
    put: impl Fn(&mut Object, &str, &Params) -> Result<(), Flaw> + Send + Sync + 'static,
    /// Called when a formula has been taken.
    #[prop(optional, into)]
    then: Option<Callback<()>>,
) -> impl IntoView {
    let document = use_document();
    // The refused text, and the character at fault.
    let flawed = RwSignal::new(None::<(String, usize)>);
    // A name that is deleted and typed again gets its value back.
    let forgotten = StoredValue::new(Params::new());
    let commit = move |text: String| {
        let (mut object, known) = (Object::clone(&untrack(|| document.object())), parameters.params.get_untracked());
        let outcome = put(&mut object, &text, &known);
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
        then.inspect(|then| then.run(()));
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
    view! {
        <div class="formula">
            <span class="caption">{label}" "<var>{symbol}</var></span>
            <Field name label text on_commit=move |text| Verdict::from(commit(text)) />
            {pointer}
        </div>
    }
}

/// Examples of formulas, each with its meaning.
#[component]
pub(crate) fn FormulaHints(hints: &'static [(&'static str, &'static str)]) -> impl IntoView {
    let items = hints.iter().map(|&(formula, meaning)| view! { <dt><code>{formula}</code></dt><dd>{meaning}</dd> });
    let items = move || items.clone().collect_view();
    view! { <Fold title="Writing formulas"><dl class="syntax">{items()}</dl></Fold> }
}
