//! Pasting or opening a matrix. What was understood is shown before it is used.

use std::sync::Arc;

use figures::chain::why_start;
use figures::{Cell, Table, format};
use formats::input::Parsed;
use formats::input::matrix::decode;
use formats::scenario::chain::paste::Paste;
use formats::scenario::fields::Object;
use formats::scenario::object_from_json;
use formats::scenario::offloaded::stand_in;
use leptos::prelude::*;
use web_sys::ClipboardEvent;

use super::editor::Editor;
use super::validate::{Interpret, Interpreted};
use crate::ui::app::{App, use_app};
use crate::ui::browser::{Upload, chosen_file, read_file};
use crate::ui::compute::{Computed, Pending, blob_store, use_task};
use crate::ui::widgets::{DataTable, Dialog, SheetChoice, Workbook, take_dropped_tables};
use crate::ui::{on_change, watch};

/// Laying out a longer text in the box would freeze the page.
const MAX_SHOWN: usize = 50_000;

#[derive(Clone, Copy, PartialEq)]
enum Then {
    Show,
    /// Use it at once if nothing had to be guessed, and otherwise show it.
    UseIfPlain,
}

#[derive(Clone, Copy)]
pub(super) struct Importer {
    app: App,
    editor: Editor,
    is_open: RwSignal<bool>,
    text: RwSignal<String>,
    offered: RwSignal<Option<(Interpret, Then)>>,
    read: Computed<Interpreted>,
    workbook: Workbook,
}

impl Importer {
    pub fn new(editor: Editor) -> Self {
        let offered = RwSignal::new(None::<(Interpret, Then)>);
        let read = use_task(move || offered.get().map(|offered| offered.0));
        let (is_open, text, workbook) = (RwSignal::new(false), RwSignal::default(), Workbook::new());
        let importer = Self { app: use_app(), editor, is_open, text, offered, read, workbook };
        on_change(move || (read.get(), read.is_stale()), move |_| _ = importer.receive());
        importer
    }

    /// Whether it holds a matrix that has not been used or dropped.
    pub fn is_active(self) -> bool {
        self.offered.read().is_some()
    }

    pub fn is_reading(self) -> bool {
        self.read.is_stale()
    }

    fn current(self) -> Option<Arc<Interpreted>> {
        self.read.get().filter(|_| !self.read.is_stale() && self.is_active())
    }

    fn receive(self) -> Option<()> {
        let read = self.current()?;
        self.offered.get().filter(|offered| offered.1 == Then::UseIfPlain)?;
        if read.paste.needs_review {
            self.is_open.set(true);
        } else {
            self.accept(Some(format!("The matrix has {}", read.paste.summary)))?;
        }
        Some(())
    }

    /// `summary` is given if the matrix has not been on show.
    fn accept(self, summary: Option<String>) -> Option<()> {
        let read = untrack(|| self.current())?;
        let (mut object, mut validated) = (object_from_json(&read.scenario, "scenario").ok()?, read.validated.clone());
        let start = validated.as_ref().ok().and_then(why_start).filter(|_| summary.is_some());
        let kept = validated.as_mut().ok().and_then(|chain| self.editor.hand_on_rewards(&mut object, chain));
        self.editor.replace(object, validated);
        let remarks = [summary, start, kept.map(|()| "The states keep their rewards.".to_owned())];
        match remarks.into_iter().flatten().collect::<Vec<_>>().join(" ") {
            remark if remark.is_empty() => self.app.notice.set(None),
            remark => self.app.remark(remark),
        }
        self.offered.set(None);
        self.is_open.set(false);
        Some(())
    }

    /// Takes a matrix that comes whole: from a file, or pasted over the grid.
    pub fn paste(self, text: String) {
        self.workbook.close();
        self.take(text, Then::UseIfPlain);
    }

    fn take(self, text: String, then: Then) {
        self.text.set(if text.len() > MAX_SHOWN { String::new() } else { text.clone() });
        self.offer_text(text, then);
    }

    /// Which of several sheets holds the matrix is a guess, so it is shown.
    fn take_sheet(self, text: Parsed<String>) {
        let then = if untrack(|| self.workbook.has_choice()) { Then::Show } else { Then::UseIfPlain };
        self.editor.refusal.set(text.as_ref().err().cloned());
        self.take(text.unwrap_or_default(), then);
    }

    fn offer_text(self, text: String, then: Then) {
        match text.trim() {
            "" => self.offered.set(None),
            _ => self.offer(|object| _ = object.insert("matrix".into(), text.into()), then),
        }
    }

    fn offer(self, add_matrix: impl FnOnce(&mut Object), then: Then) {
        let old = self.editor.object.get_untracked();
        let carried =
            ["model", "unit", "params"].into_iter().filter_map(|key| Some((key.into(), old.get(key)?.clone())));
        let mut object = carried.collect();
        add_matrix(&mut object);
        self.editor.refusal.set(None);
        self.offered.set(Some((Interpret::new(object), then)));
    }

    async fn open_file(self, file: web_sys::File) {
        let _pending = Pending::begin();
        if self.workbook.open(&file, move |text| self.take_sheet(text)).await {
            return;
        }
        let upload = read_file(file).await;
        // The tab may have closed while the file was read.
        if self.offered.try_set(None).is_some() {
            return;
        }
        self.editor.refusal.set(upload.and_then(|upload| self.offer_file(upload)).err());
    }

    fn offer_file(self, upload: Upload) -> Parsed<()> {
        match upload {
            Upload::Small(bytes) => {
                let text = Some(decode(bytes)?).filter(|text| !text.trim().is_empty());
                self.paste(text.ok_or("The file is empty. Choose another.")?);
            }
            Upload::Large(file) => {
                self.text.set(String::new());
                self.is_open.set(false);
                self.offer(|object| stand_in(blob_store::put(Some(file), None), object), Then::UseIfPlain);
            }
        }
        Ok(())
    }
}

#[component]
pub(super) fn Import(importer: Importer) -> impl IntoView {
    let Importer { editor, is_open, text, read, workbook, .. } = importer;
    // A refusal outside the dialog stands until the chain next changes.
    on_change(move || editor.object.get(), move |_| importer.offered.maybe_update(|offered| offered.take().is_some()));
    let show = move |_| {
        editor.refusal.set(None);
        importer.offer_text(text.get_untracked(), Then::Show);
        is_open.set(true);
    };
    let choose = move |event| _ = chosen_file(&event).map(|file| leptos::task::spawn_local(importer.open_file(file)));
    take_dropped_tables(move |file| leptos::task::spawn_local(importer.open_file(file)));
    let on_input = move |event| {
        workbook.close();
        text.set(event_target_value(&event));
        importer.offer_text(text.get_untracked(), Then::Show);
    };
    let on_paste = move |event: ClipboardEvent| {
        let pasted = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok());
        if let Some(pasted) = pasted.filter(|pasted| pasted.len() > MAX_SHOWN) {
            event.prevent_default();
            importer.paste(pasted);
        }
    };
    let why = Memo::new(move |_| {
        let unreadable = read.error().filter(|_| !read.is_stale()).map(|error| error.message().to_owned());
        editor.refusal.get().or(unreadable)
    });
    let refusal = move || why.get().map(|why| view! { <p class="fault" role="alert">"Nothing has changed. "{why}</p> });
    let text_box = move || {
        let area = NodeRef::<leptos::html::Textarea>::new();
        // Writing back the same text would move the caret.
        watch(move || {
            text.with(|text| area.get().filter(|area| area.value() != *text).map(|area| area.set_value(text)))
        });
        view! {
            <textarea name="matrix" class="pasted" aria-label="Matrix" rows="7" spellcheck="false" wrap="off" autofocus
                node_ref=area on:input=on_input on:paste=on_paste />
        }
    };
    view! {
        <button type="button" on:click=show>"Paste or open…"</button>
        {move || (!is_open.get()).then(refusal)}
        <Dialog title="Paste or open a matrix" open=is_open>
            <p class="hint">
                "One row for each state left, or a list of arcs. Spreadsheet cells, workbooks (.xlsx), CSV, MATLAB, "
                "NumPy, R, Mathematica, LaTeX, PRISM and Matrix Market are all read, with or without labels. "
                "To fit a chain to observed states, use the Log tab."
            </p>
            <SheetChoice workbook take=move |text| importer.take_sheet(text) />
            {text_box()}
            {refusal}
            <div class="understood" class:stale=move || read.is_stale() role="status">
                {move || read.get().map(|read| understood(&read))}
            </div>
            <div class="buttons">
                <button type="button" class="primary" disabled=move || read.is_stale() || !importer.is_active()
                    on:click=move |_| _ = importer.accept(None)>"Use this matrix"</button>
                <label class="button">"Open a file…"<input type="file" name="matrix-file" on:change=choose /></label>
            </div>
        </Dialog>
    }
}

fn understood(read: &Interpreted) -> impl IntoView + use<> {
    let Paste { summary, labels, cells, size, new_params, notes, .. } = read.paste.clone();
    let sliders =
        (!new_params.is_empty()).then(|| format!("New parameters, each with a slider: {}.", new_params.join(", ")));
    let fault = read.validated.as_ref().err().map(|fault| {
        let cures = if fault.cures.is_empty() { "mend it" } else { "choose a cure" };
        view! { <p class="fault">{format!("It is not yet a chain. {} Use it, and then {cures}.", fault.message)}</p> }
    });
    let start = read.validated.as_ref().ok().and_then(why_start);
    let part = (size > labels.len()).then(|| format!("The first {} of {} states", labels.len(), format::whole(size)));
    let headings = ["from ╲ to".to_owned()].into_iter().chain(labels.iter().cloned()).collect();
    let rows = labels.into_iter().zip(cells).map(|(label, cells)| Table::row(label, cells.into_iter().map(Cell::Text)));
    let table = Table::new(part.unwrap_or_default(), headings, rows.collect());
    view! {
        <p><b>{summary}</b></p>
        <ul>{sliders.into_iter().chain(notes).chain(start).map(|note| view! { <li>{note}</li> }).collect_view()}</ul>
        <div class="scroller" tabindex="0" role="region" aria-label="The matrix as it was understood">
            <DataTable table />
        </div>
        {fault}
    }
}
