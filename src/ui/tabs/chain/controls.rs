//! The chain's controls: its clock, where it comes from, its parameters and its start.

use figures::chain::{PRESETS, read_start, read_state};
use figures::format;
use leptos::prelude::*;

use super::ChainContext;
use super::import::Import;
use crate::ui::document::use_document;
use crate::ui::widgets::{Field, ParamSliders, Presets, QuestionField, UnitSelect, Verdict};

#[component]
pub(super) fn Controls(chain_tab: ChainContext) -> impl IntoView {
    let (editor, is_discrete) = (chain_tab.editor, chain_tab.parameters.among_probabilities);
    let clock = move |(discrete, caption): (bool, &'static str)| {
        view! {
            <button type="button" aria-pressed=move || (is_discrete.get() == discrete).to_string()
                on:click=move |_| if is_discrete.get_untracked() != discrete { editor.switch_clock() }>
                    {caption}</button>
        }
    };
    let has_unit = Memo::new(move |_| !is_discrete.get() && editor.draft.read().is_some());
    let lacks_names = move || chain_tab.parameters.params.read().is_empty() && editor.draft.read().is_some();
    view! {
        <Presets presets=PRESETS />
        <div class="choice wide" role="group" aria-label="Time">
            {[(false, "Continuous time"), (true, "Discrete time")].map(clock)}
        </div>
        <div class="buttons wide"><Import importer=chain_tab.importer /></div>
        <ParamSliders parameters=chain_tab.parameters />
        {move || lacks_names().then(|| view! {
            <p class="hint">"Type a name in a cell, such as a or 2λ, and it becomes a slider."</p>
        })}
        <QuestionField placeholder="such as P(X = a state)" start=chain_tab.start />
        <Ends chain_tab />
        {move || has_unit.get().then(|| view! { <UnitSelect /> })}
    }
}

/// Where the chain starts, and the state whose first passage is timed.
#[component]
fn Ends(chain_tab: ChainContext) -> impl IntoView {
    let (document, chain) = (use_document(), chain_tab.chain);
    let label = move |state: usize| chain.read().labels.get(state).cloned().unwrap_or_default();
    let start_text = Signal::derive(move || match chain_tab.start.read().iter().position(|&share| share == 1.0) {
        Some(state) => label(state),
        None => document.view("start").unwrap_or_default(),
    });
    let type_start = move |text: String| {
        let chain = chain.read_untracked();
        let kept = read_state(&text, &chain).map(|state| state.to_string());
        let kept = kept.or_else(|_| read_start(&text, chain.size()).map(|_| text));
        Verdict::from(kept.map(|kept| document.set_view("start", Some(kept.as_str()).filter(|kept| *kept != "0"))))
    };
    let type_target = move |text: String| {
        let state = read_state(&text, &chain.read_untracked());
        Verdict::from(state.map(|state| document.set_view("target", Some(&state.to_string()))))
    };
    let hint = move || format!("A state, “uniform”, or {} weights", format::whole(chain.read().size()));
    view! {
        <div class="row ends">
            <span class="caption">"Start in"</span>
            <Field name="start" label="Start in" text=start_text on_commit=type_start />
            <span class="hint">{hint}</span>
        </div>
        <div class="row ends">
            <span class="caption">"First passage to"</span>
            <Field name="target" label="First passage to" on_commit=type_target
                text=Signal::derive(move || label(chain_tab.target.get())) />
        </div>
    }
}
