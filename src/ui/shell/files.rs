//! Saving, opening, printing and starting afresh.

use figures::task::Task;
use formats::scenario::offloaded::blob_id_of;
use formats::scenario::reading_cost;
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;
use models::chain::BlobId;
use numerics::deferred;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;

use crate::ui::app::{App, Source, Tab, use_app, use_appearance};
use crate::ui::browser::{Upload, chosen_file, download, download_blob, read_file};
use crate::ui::compute::blob_store::{Lease, Part};
use crate::ui::compute::{Entry, Pending, blob_store, entry, offload, run_once};
use crate::ui::loading::{busy_until_loaded, deferred_view};
use crate::ui::tabs;
use crate::ui::widgets::{Dialog, taker_of_tables};

pub(crate) const TASKS: &[Entry] = &[entry::<SaveOffloaded>()];

const FILE_NAME: &str = "sojourn-scenario.json";
/// The endings of files that hold a table.
const TABLES: &str = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods";

/// Turns the file of a scenario whose matrix is offloaded into one that holds the matrix.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct SaveOffloaded(String);

impl Task for SaveOffloaded {
    type Output = BlobId;

    fn run(&self, work: &Work, _: &dyn Fn(BlobId)) -> Result<BlobId> {
        let mut sheet = Sheet::from_file(self.0.clone().into_bytes())?;
        offload::restore(&mut sheet.scenario)?;
        let file = sheet.into_file();
        reading_cost(file.len(), work)?;
        Ok(blob_store::put(blob_store::blob_of(file.as_bytes()), None))
    }
}

/// A saved scenario goes to its own tab, and any other file to the Log tab.
fn open_any(app: App, file: web_sys::File, is_chosen: bool) {
    let name = file.name().to_lowercase();
    let is_table = TABLES.split(',').any(|ending| name.ends_with(ending));
    match is_table || !(is_chosen || name.ends_with(".json")) {
        true => tabs::open_log(app, file),
        false => leptos::task::spawn_local(open(app, file)),
    }
}

deferred!(
    fn open_dropped(app: App, file: web_sys::File) -> Result<()> {
        match taker_of_tables().filter(|_| !file.name().to_lowercase().ends_with(".json")) {
            Some(take) => take(file),
            None => open_any(app, file, false),
        }
        Ok(())
    }
);

/// A file may be dropped anywhere. The buttons that open files take their own.
pub(super) fn listen(app: App) {
    for name in ["dragover", "drop"] {
        window_event_listener_untyped(name, move |event| {
            let data = event.unchecked_ref::<web_sys::DragEvent>().data_transfer();
            let is_taken = event
                .target()
                .is_some_and(|target| target.dyn_ref().map(HtmlInputElement::type_).as_deref() == Some("file"));
            if let Some(data) = data.filter(|data| !is_taken && data.types().includes(&"Files".into(), 0)) {
                event.prevent_default();
                if let Some(file) = data.files().and_then(|files| files.get(0)).filter(|_| name == "drop") {
                    busy_until_loaded(move || _ = open_dropped(app, file));
                }
            }
        });
    }
}

async fn open(app: App, file: web_sys::File) {
    let _pending = Pending::begin();
    let name = models::message::quoted(&file.name());
    let refuse = move |error: Error| app.refuse(format!("{name} could not be opened, so nothing has changed. {error}"));
    let source = match read_file(file).await {
        Err(message) => return refuse(Error::new("file", message)),
        Ok(Upload::Small(bytes)) => Source::File(bytes),
        Ok(Upload::Large(file)) => Source::LargeFile(blob_store::put(Some(file), None)),
    };
    app.open_source(source, Box::new(refuse));
}

fn save(app: App, sheet: Sheet) {
    if blob_id_of(&sheet.scenario).is_none() {
        return download(FILE_NAME, "application/json", &sheet.into_file());
    }
    let pending = Pending::begin();
    run_once(SaveOffloaded(sheet.into_file()), move |outcome| {
        match outcome.map(Lease::new) {
            Ok(lease) => _ = blob_store::get(lease.0, Part::Text).and_then(|file| download_blob(FILE_NAME, &file)),
            Err(error) => app.refuse(format!("The scenario could not be saved. {error}")),
        }
        drop(pending);
    });
}

#[component]
pub(super) fn Files() -> impl IntoView {
    let shown = RwSignal::new(false);
    view! {
        <button type="button" on:click=move |_| shown.set(true)>"File"</button>
        <Dialog title="Save, open or print" open=shown>{deferred_view!(|shown: RwSignal<bool>| offers(shown))}</Dialog>
    }
}

fn offers(shown: RwSignal<bool>) -> impl IntoView {
    let (app, appearance) = (use_app(), use_appearance());
    let save = move |_| _ = untrack(|| app.sheet()).map(|sheet| save(app, sheet));
    let saved = match app.page.get_untracked().tab {
        Tab::Log => "A JSON file with the fitted model, once there is one. It holds none of the log’s rows.",
        _ => "A JSON file with the model, its view and its pins.",
    };
    let choose = move |event| {
        shown.set(false);
        if let Some(file) = chosen_file(&event) {
            open_any(app, file, true);
        }
    };
    let print = move |_| {
        shown.set(false);
        appearance.print();
    };
    let afresh = move |_| {
        shown.set(false);
        app.start_afresh();
    };
    view! {
        <div class="offers">
            <button type="button" on:click=save disabled=move || app.sheet().is_none()>"Save scenario"</button>
            <p>{saved}</p>
            <label class="button">
                "Open scenario"
                <input type="file" name="scenario" accept=format!(".json,application/json,{TABLES}") on:change=choose />
            </label>
            <p>"A file saved before, or a spreadsheet for the Log tab. A damaged one changes nothing."</p>
            <button type="button" on:click=print>"Print"</button>
            <p>"The parameters, the measures and what is on the stage."</p>
            <button type="button" on:click=afresh>"Start afresh"</button>
            <p>"This browser keeps each tab’s model. This forgets them all, and goes back to the defaults."</p>
        </div>
        <p class="hint">"To export a plot as SVG, PNG or CSV, use the table button in its corner."</p>
    }
}
