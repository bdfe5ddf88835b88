//! The ways in: a file, pasted cells, and the examples.

use figures::log::Example;
use leptos::ev;
use leptos::prelude::*;
use models::message::quoted;
use numerics::work::Work;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element};

use super::session::Session;
use crate::ui::browser::{chosen_file, download};
use crate::ui::widgets::{Dialog, Select};

/// Laying out a longer text in the box would freeze the page.
const MAX_SHOWN: usize = 100_000;
const CELLS: &str = "Arrival   Start     End\n09:00:12  09:00:12  09:04:40\n09:01:55  09:04:40  09:07:02";
const OWN: &str = "own";
/// The columns that will do, and what each set gives.
const KINDS: [(&str, &str); 4] = [
    ("A row for each customer", "with any of arrival, start, end, wait, service time and outcome"),
    ("One column", "of arrival times, or of service times"),
    ("Counts", "of arrivals in each period"),
    ("States", "in order, with an id and a time if you have them"),
];

fn pasted(event: &ClipboardEvent) -> Option<String> {
    event.clipboard_data()?.get_data("text/plain").ok()
}

/// Cells may be pasted anywhere but in a field or a dialog.
pub(super) fn listen_for_paste(session: Session) {
    let listener = window_event_listener(ev::paste, move |event: ClipboardEvent| {
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        if target.is_some_and(|target| target.closest("input[type=text], textarea, dialog") != Ok(None)) {
            return;
        }
        event.prevent_default();
        let file = event.clipboard_data().and_then(|data| data.files()?.get(0));
        match (pasted(&event).filter(|text| text.trim().contains(['\n', '\r'])), file) {
            (Some(text), _) => session.open_text(&text),
            (None, Some(file)) => session.open_file(file),
            (None, None) => session.app.remark("To paste a log, copy several rows of cells.".into()),
        }
    });
    on_cleanup(move || listener.remove());
}

#[component]
pub(super) fn OpenButtons(session: Session, #[prop(optional)] class: &'static str) -> impl IntoView {
    let is_open = RwSignal::new(false);
    let choose = move |event| _ = chosen_file(&event).map(|file| session.open_file(file));
    view! {
        <label class=format!("button {class}")>"Open a file…"<input type="file" name="log-file" on:change=choose /></label>
        <button type="button" on:click=move |_| is_open.set(true)>"Paste cells…"</button>
        <Dialog title="Paste a log" open=is_open><TextBox session is_open /></Dialog>
    }
}

#[component]
fn TextBox(session: Session, is_open: RwSignal<bool>) -> impl IntoView {
    let text = RwSignal::new(String::new());
    let take = move |text: String| {
        session.open_text(&text);
        is_open.set(false);
    };
    let on_paste = move |event: ClipboardEvent| {
        if let Some(text) = pasted(&event).filter(|text| text.len() > MAX_SHOWN) {
            event.prevent_default();
            take(text);
        }
    };
    view! {
        <p class="hint">"Copy the cells in your spreadsheet, with their headings, and paste them here."</p>
        <textarea name="log" class="pasted" aria-label="Log" rows="8" spellcheck="false" wrap="off" autofocus placeholder=CELLS
            on:input=move |event| text.set(event_target_value(&event)) on:paste=on_paste />
        <div class="buttons">
            <button type="button" class="primary" disabled=move || text.read().trim().is_empty()
                on:click=move |_| take(text.get_untracked())>"Read these cells"</button>
        </div>
    }
}

fn save_button(example: Example, caption: &'static str) -> impl IntoView {
    let name = format!("sojourn-simulated-{}.csv", example.key());
    let save = move |_| _ = example.csv(&Work::full()).map(|text| download(&name, "text/csv", &text));
    view! { <button type="button" aria-label=format!("{caption}: {}", example.title()) on:click=save>{caption}</button> }
}

#[component]
pub(super) fn Welcome(session: Session) -> impl IntoView {
    let example = move |example: Example| {
        view! {
            <li>
                <button type="button" on:click=move |_| session.open_example(Some(example))>{example.title()}</button>
                <span>{example.description()}</span>
                {save_button(example, "Save CSV")}
            </li>
        }
    };
    view! {
        <section class="log-page" aria-label="Open a log">
            <div class="drop">
                <h2>"From a log to a model"</h2>
                <p>"Drop a CSV file or an Excel workbook here, or paste cells. Sojourn fits a model and checks it against what happened."</p>
                <div class="buttons"><OpenButtons session class="primary" /></div>
                <p class="hint">"The file never leaves this device, and is not stored."</p>
            </div>
            <h2>"Any of these will do"</h2>
            <ul>{KINDS.map(|(kind, columns)| view! { <li><b>{kind}</b>" "{columns}</li> })}</ul>
            <h2>"Or try a simulated log"</h2>
            <ul class="examples">{Example::ALL.map(example)}</ul>
        </section>
    }
}

/// The ways from one log to another.
#[component]
pub(super) fn OtherLogs(session: Session) -> impl IntoView {
    let example = Memo::new(move |_| session.wanted()?.example());
    let options = Signal::derive(move || {
        let first = match example.get() {
            None => Some((String::new(), "Try a simulated log…".to_owned())),
            Some(_) => session.own.get().map(|_| (OWN.to_owned(), "Back to your own log".to_owned())),
        };
        first.into_iter().chain(Example::ALL.map(|one| (one.key().to_owned(), one.title().to_owned()))).collect()
    });
    view! {
        <div class="buttons other-logs">
            <OpenButtons session />
            <Select name="preset" label="Simulated log" options on_change=move |key: String| session.open_example(Example::from_key(&key))
                value=Signal::derive(move || example.get().map_or("", Example::key).to_owned()) />
            {move || example.get().map(|example| save_button(example, "Save CSV"))}
        </div>
    }
}

#[component]
pub(super) fn Progress(session: Session) -> impl IntoView {
    let is_reading = Memo::new(move |_| session.is_reading());
    move || {
        is_reading.get().then(|| view! {
            <div class="log-progress">
                <p role="status">{move || session.wanted().map(|input| format!("Reading {}…", quoted(&input.name)))}</p>
                <progress aria-label="Reading" value=move || session.progress() />
                <button type="button" on:click=move |_| session.cancel()>"Cancel"</button>
            </div>
        })
    }
}
