//! The line under the diagram that edits the state or the arc that is picked.

use figures::chain::diagram::free_place;
use figures::chain::short;
use figures::{Point, format};
use formats::scenario::chain::draft::MAX_EDITED;
use leptos::prelude::*;
use models::chain::Clock;
use wasm_bindgen::JsCast;

use super::ChainContext;
use super::editor::Editor;
use crate::ui::widgets::{Field, Select, Verdict};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Picked {
    Nothing,
    State(usize),
    Arc(usize, usize),
}

/// What is picked in the diagram, and the edits that begin there.
#[derive(Clone, Copy)]
pub(super) struct Picker {
    chain_tab: ChainContext,
    wish: RwSignal<Picked>,
    picked: Memo<Picked>,
}

impl Picker {
    pub fn new(chain_tab: ChainContext) -> Self {
        let wish = RwSignal::new(Picked::Nothing);
        let picked = Memo::new(move |_| {
            match (wish.get(), chain_tab.editor.draft.read().as_ref().map_or(0, |draft| draft.size())) {
                (Picked::State(state), size) if state >= size => Picked::Nothing,
                (Picked::Arc(from, to), size) if from.max(to) >= size => Picked::Nothing,
                (picked, _) => picked,
            }
        });
        Self { chain_tab, wish, picked }
    }

    pub fn get(self) -> Picked {
        self.picked.get()
    }

    pub fn set(self, picked: Picked) {
        self.wish.set(picked);
    }

    pub fn pick_by_key(self, state: usize) {
        self.set(Picked::State(state));
        focus_inspector();
    }

    pub fn add_state(self, at: Option<Point>) {
        let editor = self.chain_tab.editor;
        let mut places = untrack(|| editor.places());
        if places.len() < MAX_EDITED {
            places.push(at.unwrap_or_else(|| free_place(&places)));
            editor.keep_places(&places);
            _ = editor.edit(|draft| {
                draft.add_state();
                Ok(())
            });
            self.pick_by_key(places.len() - 1);
        }
    }

    /// Picks an arc, and first adds it if it is not there.
    pub fn join(self, from: usize, to: usize) {
        let (editor, chain) = (self.chain_tab.editor, self.chain_tab.chain.get_untracked());
        if editor.draft.get_untracked().is_some_and(|draft| draft.cell(from, to).is_empty()) {
            // In discrete time the new arc takes half the chance of staying, where there is any.
            let staying = chain.rates.cells().get(from * (chain.size() + 1)).copied().filter(|&chance| chance > 0.0);
            let entry = if chain.clock == Clock::Discrete { staying.map_or(0.5, |chance| chance / 2.0) } else { 1.0 };
            editor.keep_places(&untrack(|| editor.places()));
            editor.set_cell(from, to, &format::typed(entry, 3));
        }
        self.set(Picked::Arc(from, to));
        focus_inspector();
    }

    pub fn remove(self, picked: Picked) {
        let editor = self.chain_tab.editor;
        let mut places = untrack(|| editor.places());
        match picked {
            Picked::State(state) if places.len() > 1 && state < places.len() => {
                places.remove(state);
                editor.keep_places(&places);
                editor.remove_state(state);
            }
            Picked::Arc(from, to) => {
                editor.keep_places(&places);
                editor.set_cell(from, to, "");
            }
            _ => return,
        }
        self.set(Picked::Nothing);
        focus_inspector();
    }
}

/// Moves the focus to the inspector's first control, once that is drawn.
fn focus_inspector() {
    request_animation_frame(|| {
        let Ok(Some(control)) = document().query_selector(".inspector :is(input, button:not([hidden]))") else {
            return;
        };
        _ = control.unchecked_ref::<web_sys::HtmlElement>().focus();
        control.dyn_ref::<web_sys::HtmlInputElement>().inspect(|input| input.select());
    });
}

fn label(editor: Editor, state: usize) -> String {
    editor.draft.read().as_ref().and_then(|draft| draft.labels.get(state).cloned()).unwrap_or_default()
}

#[component]
pub(super) fn Inspector(chain_tab: ChainContext, picker: Picker) -> impl IntoView {
    let editor = chain_tab.editor;
    let size = move || editor.draft.read().as_ref().map_or(0, |draft| draft.size());
    let fields = move || match picker.get() {
        Picked::Nothing => view! { <span class="advice">"Click a state or an arc to edit it."</span> }.into_any(),
        Picked::State(state) => {
            let others = move || {
                (0..size()).filter(move |&to| to != state).map(move |to| (to.to_string(), short(&label(editor, to))))
            };
            let options =
                Signal::derive(move || [(String::new(), "Arc to…".to_owned())].into_iter().chain(others()).collect());
            view! {
                <Field name="state-name" label="Name of the state" text=Signal::derive(move || label(editor, state))
                    on_commit=move |name: String| Verdict::from(editor.edit(|draft| draft.rename(state, &name))) />
                <Select name="arc-to" label="Arc to" options value=String::new()
                    on_change=move |to: String| _ = to.parse().map(|to| picker.join(state, to)) />
            }
            .into_any()
        }
        Picked::Arc(from, to) => {
            let text = Signal::derive(move || {
                editor.draft.read().as_ref().map(|draft| draft.cell(from, to).to_owned()).unwrap_or_default()
            });
            let commit = move |text: String| {
                editor.set_cell(from, to, &text);
                Verdict::from(Ok::<(), String>(()))
            };
            view! {
                <span class="advice">
                    {move || format!("{} → {}", short(&label(editor, from)), short(&label(editor, to)))}</span>
                <Field name="arc-entry" label="Entry of the arc" text on_commit=commit />
            }
            .into_any()
        }
    };
    let can_remove = move || match picker.get() {
        Picked::Nothing => false,
        Picked::State(_) => size() > 1,
        Picked::Arc(from, to) => from != to,
    };
    view! {
        <div class="footer inspector">
            {fields}
            <button type="button" class="end" on:click=move |_| picker.remove(untrack(|| picker.get()))
                hidden=move || !can_remove()>"Remove"</button>
            <button type="button" class="end" disabled=move || {size() >= MAX_EDITED}
                on:click=move |_| picker.add_state(None)>"Add state"</button>
            <button type="button" title="Put the states in order" on:click=move |_| editor.move_state(None)>
                "Tidy"</button>
        </div>
    }
}
