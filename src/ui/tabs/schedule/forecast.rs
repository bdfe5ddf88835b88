//! Pasting, dropping or opening a forecast. What was understood is shown before it is used.

use std::sync::Arc;

use figures::schedule::{ReadForecast, Understood};
use formats::input::Parsed;
use formats::input::forecast::{Answers, Topic};
use formats::input::matrix::decode;
use formats::scenario::fields::Object;
use formats::scenario::object_from_json;
use leptos::ev;
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, File};

use crate::ui::app::use_app;
use crate::ui::browser::{chosen_file, read_whole_file};
use crate::ui::compute::{Computed, Pending, use_task};
use crate::ui::document::use_document;
use crate::ui::watch;
use crate::ui::widgets::{DataTable, Dialog, Select, SheetChoice, Workbook, take_dropped_tables};

/// Laying out a longer text in the box would freeze the page.
const MAX_SHOWN: usize = 100_000;
const EXAMPLE: &str = "Time    Calls   AHT (s)   Agents\n08:00   120     200       16\n08:30   150     190       19";

#[derive(Clone, Copy)]
struct Offer {
    is_open: RwSignal<bool>,
    text: RwSignal<Arc<str>>,
    answers: RwSignal<Answers>,
    /// Why a file gave no text, or the day was not taken.
    refusal: RwSignal<Option<String>>,
    workbook: Workbook,
}

impl Offer {
    /// Takes a forecast that comes whole, to which the answers about the last one do not apply.
    fn take(self, text: Parsed<String>) {
        self.refusal.set(text.as_ref().err().cloned());
        self.text.set(text.unwrap_or_default().into());
        self.answers.set(Answers::default());
        self.is_open.maybe_update(|is_open| !std::mem::replace(is_open, true));
    }

    fn take_pasted(self, text: String) {
        self.workbook.close();
        self.take(Ok(text));
    }

    fn open_file(self, file: File) {
        let pending = Pending::begin();
        leptos::task::spawn_local(async move {
            if self.workbook.open(&file, move |text| self.take(text)).await {
                return;
            }
            let text = read_whole_file(file).await.and_then(decode).and_then(|text| match text.trim() {
                "" => Err("The file is empty. Choose another.".into()),
                _ => Ok(text),
            });
            // The tab may have closed while the file was read.
            if !self.text.is_disposed() {
                self.take(text);
            }
            drop(pending);
        });
    }

    /// A table may be pasted anywhere but in a field or another dialog, and a file dropped anywhere.
    fn listen(self) {
        let paste = window_event_listener(ev::paste, move |event: ClipboardEvent| {
            let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
            let is_taken =
                target.is_some_and(|target| target.closest("input[type=text], textarea, dialog") != Ok(None));
            if let Some(text) = pasted(&event).filter(|text| !is_taken && text.trim().contains(['\n', '\r'])) {
                event.prevent_default();
                self.take_pasted(text);
            }
        });
        on_cleanup(move || paste.remove());
        take_dropped_tables(move |file| self.open_file(file));
    }
}

fn pasted(event: &ClipboardEvent) -> Option<String> {
    event.clipboard_data()?.get_data("text/plain").ok()
}

#[component]
pub(super) fn ForecastImport() -> impl IntoView {
    let (app, document) = (use_app(), use_document());
    let offer = Offer {
        is_open: RwSignal::new(false),
        text: RwSignal::new("".into()),
        answers: RwSignal::default(),
        refusal: RwSignal::default(),
        workbook: Workbook::new(),
    };
    offer.listen();
    let Offer { is_open, text, answers, refusal, workbook } = offer;
    let read = use_task(move || {
        let text = Some(text.get()).filter(|text| is_open.get() && !text.trim().is_empty())?;
        let present = Value::from(Object::clone(&document.object())).to_string();
        Some(ReadForecast { text, answers: answers.get(), present })
    });
    let day = move || read.get().filter(|_| !read.is_stale())?.day.clone().ok();
    let accept = move |_| {
        let Some(day) = untrack(day) else { return };
        match object_from_json(&day.scenario, "scenario").and_then(|new| document.edit(|old| *old = new)) {
            Ok(()) => {
                app.remark(format!("The day now has {} {}", day.summary, day.supplied.join(" ")));
                is_open.set(false);
            }
            Err(error) => refusal.set(Some(error.to_string())),
        }
    };
    let faults = Memo::new(move |_| match (refusal.get(), read.error()) {
        (Some(why), _) => vec![why],
        (_, Some(error)) => vec![error.message().to_owned()],
        _ => read.get().and_then(|read| read.day.as_ref().err().cloned()).unwrap_or_default(),
    });
    let fault_list = move || {
        let items = faults.get().into_iter().map(|fault| view! { <li>{fault}</li> }).collect_view();
        (!faults.read().is_empty())
            .then(|| view! { <div class="fault" role="alert">"Nothing has changed."<ul>{items}</ul></div> })
    };
    let choose = move |event| _ = chosen_file(&event).map(|file| offer.open_file(file));
    view! {
        <button type="button" on:click=move |_| is_open.set(true)>"Paste or open a forecast…"</button>
        <Dialog title="Paste or open a forecast" open=is_open>
            <p class="hint">
                "A row for each period, with its time and its arrivals, and perhaps the handling time and the staff. "
                "Paste cells from a spreadsheet, or open or drop a CSV file or a workbook (.xlsx)."
            </p>
            <SheetChoice workbook take=move |text| offer.take(text) />
            <TextBox offer />
            <Choices read answers />
            <div class="understood forecast" class:stale=move || read.is_stale()>
                {fault_list}
                <div role="status">{move || read.get().map(|read| understood(&read))}</div>
            </div>
            <div class="buttons forecast-actions">
                <button type="button" class="primary" disabled=move || day().is_none()
                    on:click=accept>"Use this forecast"</button>
                <label class="button">
                    "Open a file…"<input type="file" name="forecast-file" on:change=choose />
                </label>
            </div>
        </Dialog>
    }
}

#[component]
fn TextBox(offer: Offer) -> impl IntoView {
    let area = NodeRef::<leptos::html::Textarea>::new();
    let is_long = move || offer.text.read().len() > MAX_SHOWN;
    // Writing back the same text would move the caret.
    watch(move || {
        let shown = if is_long() { "".into() } else { offer.text.get() };
        area.get().filter(|area| *area.value() != *shown).map(|area| area.set_value(&shown))
    });
    let on_input = move |event| {
        offer.workbook.close();
        offer.refusal.set(None);
        offer.text.set(event_target_value(&event).into());
    };
    let on_paste = move |event: ClipboardEvent| {
        let area: web_sys::HtmlTextAreaElement = event_target(&event);
        let replaces_all =
            area.selection_start() == Ok(Some(0)) && area.selection_end() == Ok(Some(area.text_length()));
        match pasted(&event).filter(|text| text.len() > MAX_SHOWN) {
            Some(text) => {
                event.prevent_default();
                offer.take_pasted(text);
            }
            None if replaces_all => offer.answers.set(Answers::default()),
            None => {}
        }
    };
    let placeholder = move || if is_long() { "The text is too long to show here." } else { EXAMPLE };
    view! {
        <textarea name="forecast" class="pasted" aria-label="Forecast" rows="4" spellcheck="false" wrap="off" autofocus
            placeholder=placeholder node_ref=area on:input=on_input on:paste=on_paste />
    }
}

/// A list for each guess. Each outlasts the readings, so that it keeps the focus.
#[component]
fn Choices(read: Computed<Understood>, answers: RwSignal<Answers>) -> impl IntoView {
    let topics = move || read.get().map_or(Vec::new(), |read| read.choices.iter().map(|choice| choice.topic).collect());
    let list = move |topic: Topic| {
        let (name, label) = topic.about();
        let choice = move || read.get()?.choices.iter().find(|choice| choice.topic == topic).cloned();
        let options = move || {
            choice().into_iter().flat_map(|choice| choice.options).map(|option| (option.clone(), option)).collect()
        };
        let value = move || choice().map(|choice| choice.taken).unwrap_or_default();
        view! {
            <label>
                {label}
                <Select name label options=Signal::derive(options) value=Signal::derive(value)
                    on_change=move |option| answers.update(|answers| answers.set(topic, option)) />
            </label>
        }
    };
    view! { <div class="forecast-choices"><For each=topics key=|topic| *topic children=list /></div> }
}

fn understood(read: &Understood) -> impl IntoView + use<> {
    let day = read.day.clone().ok();
    let notes = read.notes.iter().chain(day.iter().flat_map(|day| &day.supplied));
    let notes = notes.map(|note| view! { <li>{note.clone()}</li> }).collect_view();
    view! {
        {day.map(|day| view! { <p><b>{day.summary}</b></p><DataTable table=day.first_periods /> })}
        <ul>{notes}</ul>
    }
}
