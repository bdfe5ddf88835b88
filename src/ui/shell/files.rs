//! Saving, opening, printing and starting afresh.

use figures::task::Task;
use formats::scenario::offloaded::blob_id_of;
use formats::scenario::reading_cost;
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;
use models::chain::BlobId;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use crate::ui::app::{App, Source, use_app, use_appearance};
use crate::ui::browser::{Upload, chosen_file, download, download_blob, read_file};
use crate::ui::compute::blob_store::{Lease, Part};
use crate::ui::compute::{Entry, Pending, blob_store, entry, offload, run_once};
use crate::ui::loading::deferred_view;
use crate::ui::widgets::Dialog;

pub(crate) const TASKS: &[Entry] = &[entry::<SaveOffloaded>()];

const FILE_NAME: &str = "sojourn-scenario.json";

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
    let save = move |_| _ = untrack(|| app.current().map(|document| document.sheet())).map(|sheet| save(app, sheet));
    let choose = move |event| {
        shown.set(false);
        if let Some(file) = chosen_file(&event) {
            leptos::task::spawn_local(open(app, file));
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
            <button type="button" on:click=save>"Save scenario"</button>
            <p>"A JSON file with the model, its view and its pins."</p>
            <label class="button">
                "Open scenario"
                <input type="file" name="scenario" accept=".json,application/json" on:change=choose />
            </label>
            <p>"A file saved before. A damaged one changes nothing."</p>
            <button type="button" on:click=print>"Print"</button>
            <p>"The parameters, the measures and what is on the stage."</p>
            <button type="button" on:click=afresh>"Start afresh"</button>
            <p>"This browser keeps each tab’s model. This forgets them all, and goes back to the defaults."</p>
        </div>
        <p class="hint">"To export a plot as SVG, PNG or CSV, use the table button in its corner."</p>
    }
}
