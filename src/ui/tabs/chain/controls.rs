//! The chain's controls: its clock, where it comes from, its parameters and its start.

use figures::chain::PRESETS;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::ChainContext;
use super::ends::Ends;
use super::import::Import;
use crate::ui::app::use_appearance;
use crate::ui::widgets::{ParamSliders, Presets, QuestionField, Subject, UnitSelect, use_stage};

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
    let (stage, is_compact) = (use_stage(), use_appearance().is_compact);
    let begin_blank = move |_| {
        editor.begin_blank();
        stage.show(if is_compact.get_untracked() { Subject::Figure("matrix") } else { Subject::Overview });
        request_animation_frame(|| {
            let first_arc = document().query_selector("[data-cell='0 1']").ok().flatten();
            _ = first_arc.map(|cell| cell.unchecked_into::<web_sys::HtmlElement>().focus());
        });
    };
    view! {
        <Presets presets=PRESETS />
        <div class="choice wide" role="group" aria-label="Time">
            {[(false, "Continuous time"), (true, "Discrete time")].map(clock)}
        </div>
        <div class="buttons wide">
            <button type="button" on:click=begin_blank>"Begin blank"</button>
            <Import importer=chain_tab.importer />
        </div>
        <ParamSliders parameters=chain_tab.parameters />
        {move || lacks_names().then(|| view! {
            <p class="hint">"Type a name in a cell, such as a or 2λ, and it becomes a slider."</p>
        })}
        <QuestionField placeholder="such as P(X = a state)" start=chain_tab.start />
        <Ends chain_tab />
        {move || has_unit.get().then(|| view! { <UnitSelect /> })}
    }
}
