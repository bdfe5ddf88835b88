//! The states that a question is about: where the chain starts, and what it is to reach.

use figures::chain::{read_start, read_state, short, why_start};
use figures::format;
use leptos::prelude::*;
use models::ask::Start;
use models::chain::Chain;
use solvers::chain::start_distribution;

use super::ChainContext;
use crate::ui::document::{Setting, use_document};
use crate::ui::widgets::{Field, Select, Verdict};

/// The view settings that hold a state's number.
pub(super) const STATE_KEYS: [&str; 4] = ["start", "target", "avoid", "stop"];
/// In a link, the choice of no state at all.
pub(super) const NO_STATE: &str = "none";
/// Among more states than this, one is typed and not picked from a list.
const MAX_LISTED: usize = 60;

/// The state that a link gives by its number, or else by its label.
pub(super) fn linked(setting: Setting, chain: &Chain) -> Option<usize> {
    setting.parsed().filter(|&state| state < chain.size()).or_else(|| read_state(&setting.get(), chain).ok())
}

fn chosen_start(setting: Setting, chain: &Chain) -> Option<Vec<f64>> {
    match linked(setting, chain) {
        Some(state) => start_distribution(chain, Some(&Start::State(state))).ok(),
        None => read_start(&setting.get(), chain.size()).ok(),
    }
}

/// Unless one is chosen, the chain starts in the first state from which something happens.
pub(super) fn start(chain: Memo<Chain>) -> Memo<Vec<f64>> {
    let setting = use_document().setting("start", "");
    Memo::new(move |_| {
        let chain = chain.read();
        let usual = || start_distribution(&chain, chain.first_active.map(Start::State).as_ref()).ok();
        chosen_start(setting, &chain).or_else(usual).unwrap_or_default()
    })
}

/// Unless one is chosen, the last state that is not the start.
pub(super) fn target(chain: Memo<Chain>, start: Memo<Vec<f64>>) -> Memo<usize> {
    let setting = use_document().setting("target", "");
    let usual = move || start.read().iter().rposition(|&share| share < 1.0);
    Memo::new(move |_| linked(setting, &chain.read()).or_else(usual).unwrap_or(0))
}

/// Says where the chain starts, if nobody chose it and it is not the first state.
pub(super) fn start_remark(chain_tab: ChainContext) -> Memo<Option<String>> {
    let (setting, chain) = (use_document().setting("start", ""), chain_tab.chain);
    Memo::new(move |_| chain.with(|chain| why_start(chain).filter(|_| chosen_start(setting, chain).is_none())))
}

/// The start and the state whose first passage is timed, among the controls.
#[component]
pub(super) fn Ends(chain_tab: ChainContext) -> impl IntoView {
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
        Verdict::from(kept.map(|kept| document.set_view("start", Some(&kept))))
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

/// The start, as a panel's question names it.
#[component]
pub(super) fn StartChoice(chain_tab: ChainContext) -> impl IntoView {
    let state = Signal::derive(move || chain_tab.start.read().iter().position(|&share| share == 1.0));
    view! { <StateChoice chain_tab key="start" caption="From" state /> }
}

/// Chooses by its label the state that the link holds under `key`.
#[component]
pub(super) fn StateChoice(
    chain_tab: ChainContext,
    key: &'static str,
    caption: &'static str,
    #[prop(into)] state: Signal<Option<usize>>,
    /// What choosing no state is called, where that can be chosen.
    #[prop(optional)]
    none: Option<&'static str>,
) -> impl IntoView {
    let (document, chain) = (use_document(), chain_tab.chain);
    let labels = Memo::new(move |_| chain.read().labels.clone());
    let (name, no_state) = (format!("{key}-state"), none.unwrap_or("the start’s weights"));
    let choose = move |chosen: String| {
        if chosen != NO_STATE || none.is_some() {
            document.set_view(key, Some(&chosen));
        }
    };
    let options = Signal::derive(move || {
        let no_state = (none.is_some() || state.get().is_none()).then(|| (NO_STATE.to_owned(), no_state.to_owned()));
        let states = labels.get().into_iter().enumerate().map(|(state, label)| (state.to_string(), short(&label)));
        states.chain(no_state).collect()
    });
    let value = Signal::derive(move || state.get().map_or(NO_STATE.to_owned(), |state| state.to_string()));
    let text =
        Signal::derive(move || state.get().and_then(|state| labels.read().get(state).cloned()).unwrap_or_default());
    let commit = move |text: String| {
        let typed = (!text.trim().is_empty()).then(|| read_state(&text, &chain.read_untracked())).transpose();
        Verdict::from(typed.map(|state| choose(state.map_or(NO_STATE.to_owned(), |state| state.to_string()))))
    };
    let is_listed = Memo::new(move |_| labels.read().len() <= MAX_LISTED);
    let control = move || match (is_listed.get(), name.clone()) {
        (true, name) => view! { <Select name label=caption options value on_change=choose /> }.into_any(),
        (false, name) => {
            view! { <Field name label=caption text on_commit=commit placeholder=no_state.to_owned() /> }.into_any()
        }
    };
    view! { <label>{caption}{control}</label> }
}
