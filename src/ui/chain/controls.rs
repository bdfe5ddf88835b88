//! The chain's controls: its clock, where it comes from, its history, its parameters and its start.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent};

use super::Bench;
use super::editor::Editor;
use crate::figure::chain::{PRESETS, read_start, read_state};
use crate::figure::format;
use crate::input::matrix::decode;
use crate::ui::browser::{Upload, chosen_file, read_file};
use crate::ui::compute::Pending;
use crate::ui::document::use_document;
use crate::ui::params::{ParamSliders, Presets};
use crate::ui::widgets::{Dialog, Field, UnitSelect, Verdict};

#[component]
pub(super) fn Controls(bench: Bench) -> impl IntoView {
    let (editor, is_discrete) = (bench.editor, bench.knobs.among_probabilities);
    let clock = move |(discrete, caption): (bool, &'static str)| {
        view! {
            <button type="button" aria-pressed=move || (is_discrete.get() == discrete).to_string()
                on:click=move |_| if is_discrete.get_untracked() != discrete { editor.switch_clock() }>
                    {caption}</button>
        }
    };
    let step = move |(redo, caption): (bool, &'static str)| {
        view! {
            <button type="button" disabled=move || !editor.can_step(redo) on:click=move |_| editor.step(redo)>
                {caption}</button>
        }
    };
    let has_unit = Memo::new(move |_| !is_discrete.get() && editor.draft.read().is_some());
    let lacks_names = move || bench.knobs.params.read().is_empty() && editor.draft.read().is_some();
    let keys = window_event_listener(leptos::ev::keydown, move |event| _ = on_history_key(editor, &event));
    on_cleanup(move || keys.remove());
    view! {
        <Presets presets=PRESETS />
        <div class="choice wide" role="group" aria-label="Time">
            {[(false, "Continuous time"), (true, "Discrete time")].map(clock)}
        </div>
        <div class="buttons wide"><Import editor />{[(false, "Undo"), (true, "Redo")].map(step)}</div>
        <ParamSliders knobs=bench.knobs />
        {move || lacks_names().then(|| view! {
            <p class="hint">"Type a name in a cell, such as a or 2λ, and it becomes a slider."</p>
        })}
        <Ends bench />
        {move || has_unit.get().then(|| view! { <UnitSelect /> })}
    }
}

fn on_history_key(editor: Editor, event: &KeyboardEvent) -> Option<()> {
    let redo = match event.key().to_ascii_lowercase().as_str() {
        _ if !(event.ctrl_key() || event.meta_key()) => return None,
        "z" => event.shift_key(),
        "y" => true,
        _ => return None,
    };
    // A field with unfinished typing keeps the browser's own undo.
    let target: Element = event_target(event);
    let is_typing = target.matches("textarea, input[type=text]:not([data-cell]), [data-typed]").unwrap_or(false);
    (!is_typing).then(|| {
        event.prevent_default();
        editor.step(redo);
    })
}

/// Where the chain starts, and the state whose first passage is timed.
#[component]
fn Ends(bench: Bench) -> impl IntoView {
    let (document, chain) = (use_document(), bench.chain);
    let label = move |state: usize| chain.read().labels.get(state).cloned().unwrap_or_default();
    let start_text = Signal::derive(move || match bench.start.read().iter().position(|&share| share == 1.0) {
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
                text=Signal::derive(move || label(bench.target.get())) />
        </div>
    }
}

#[component]
fn Import(editor: Editor) -> impl IntoView {
    let (open, text) = (RwSignal::new(false), RwSignal::new(String::new()));
    let take = move |text: String| open.set(editor.import(text).is_err());
    let choose = move |event| {
        let Some(file) = chosen_file(&event) else { return };
        let pending = Pending::begin();
        leptos::task::spawn_local(async move {
            let upload = read_file(file).await;
            // The tab may have closed while the file was read.
            if open.try_get_untracked().is_some() {
                let imported = upload.and_then(|upload| match upload {
                    Upload::Small(bytes) => decode(bytes).map(|text| editor.import(text)),
                    Upload::Large(file) => Ok(editor.import_large(file)),
                });
                imported.map_or_else(|why| editor.refusal.set(Some(why)), |read| open.set(read.is_err()));
            }
            drop(pending);
        });
    };
    // Laying out a large matrix in the box would freeze the page, so it is read at once.
    let paste = move |event: web_sys::ClipboardEvent| {
        let pasted = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok());
        if let Some(pasted) = pasted.filter(|pasted| pasted.len() > 50_000) {
            event.prevent_default();
            take(pasted);
        }
    };
    let refusal = move || {
        editor.refusal.get().map(|why| view! { <p class="fault" role="alert">"Nothing has changed. "{why}</p> })
    };
    view! {
        <button type="button" on:click=move |_| { editor.refusal.set(None); open.set(true) }>"Paste or open…"</button>
        {move || (!open.get()).then(refusal)}
        <Dialog title="Paste or open a matrix" open>
            <p class="hint">
                "One row for each state left. Spreadsheet cells, CSV, MATLAB, NumPy, R, Mathematica and LaTeX are all "
                "read, with or without labels. Entries may be fractions, percentages or names; "
                "the diagonal may be left empty."
            </p>
            <textarea name="matrix" class="pasted" aria-label="Matrix" rows="9" spellcheck="false" wrap="off" autofocus
                prop:value=text.get_untracked() on:input=move |event| text.set(event_target_value(&event))
                    on:paste=paste />
            {refusal}
            <div class="buttons">
                <button type="button" class="primary" on:click=move |_| take(text.get_untracked())>
                    "Use this matrix"</button>
                <label class="button">"Open a file…"<input type="file" name="matrix-file" on:change=choose /></label>
            </div>
        </Dialog>
    }
}
