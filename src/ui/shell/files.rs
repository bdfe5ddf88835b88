//! Saving, opening, printing and starting afresh.

use figures::task::Task;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, reading_cost, unit};
use leptos::prelude::*;
use models::Model;
use models::chain::BlobId;
use models::queue::Queue;
use models::unit::Unit;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::{App, Tab, storage, use_app, use_appearance};
use crate::ui::browser::{Upload, chosen_file, download, download_blob, read_file};
use crate::ui::compute::blob_store::{Lease, Part};
use crate::ui::compute::{Entry, Pending, blob_store, entry, offload, run_once};
use crate::ui::widgets::Dialog;

pub(crate) const TASKS: &[Entry] = &[entry::<Source>(), entry::<SaveOffloaded>()];

const FILE_NAME: &str = "sojourn-scenario.json";

/// Where a scenario comes from. It is read and checked in a worker if it is large.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Source {
    File(Vec<u8>),
    LargeFile(BlobId),
    /// The file of a scenario whose matrix is parked.
    Offloaded(String),
    /// The queue as a Markov chain.
    Queue(Box<Queue>, Option<Unit>),
}

impl Task for Source {
    /// The sheet as JSON, and the scenario that it holds.
    type Output = (String, Model, Option<Unit>, Vec<String>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let read = |bytes: Vec<u8>| reading_cost(bytes.len(), work).and_then(|()| Sheet::from_file(bytes));
        let mut sheet = match self {
            Self::File(bytes) => read(bytes.clone())?,
            Self::LargeFile(blob_id) => read(blob_store::text(*blob_id)?)?,
            Self::Offloaded(json) => {
                let mut sheet = read(json.clone().into_bytes())?;
                offload::restore(&mut sheet.scenario).map(|()| sheet)?
            }
            Self::Queue(queue, unit) => {
                let mut scenario = formats::scenario::chain::generator(queue, work)?;
                unit::set(&mut scenario, *unit);
                Sheet::split(scenario)?
            }
        };
        let Scenario { mut model, unit, notes } = Scenario::read(&sheet.scenario)?;
        if let Model::Chain(chain) = &mut model {
            sheet.compact();
            offload::offload(&mut sheet.scenario, Some(chain));
        }
        Ok((sheet.into_file(), model, unit, notes))
    }
}

/// Turns the file of a scenario whose matrix is parked into one that holds the matrix.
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

pub(super) fn read_source(source: Source, then: impl FnOnce(Result<(Sheet, Scenario)>) + 'static) {
    run_once(source, move |outcome| {
        then(outcome.and_then(|(json, model, unit, notes)| {
            Ok((Sheet::from_file(json.into_bytes())?, Scenario { model, unit, notes }))
        }));
    });
}

/// If it is refused, nothing changes and `refuse` is told why.
fn open_source(app: App, source: Source, refuse: Box<dyn FnOnce(Error)>) {
    let (pending, lease) =
        (Pending::begin(), if let Source::LargeFile(blob_id) = source { Some(Lease::new(blob_id)) } else { None });
    read_source(source, move |outcome| {
        outcome.map_or_else(refuse, |(sheet, scenario)| {
            let replaces_work = app.has_work(Tab::of(&scenario.model));
            app.load(sheet, scenario);
            if replaces_work && !app.page.get_untracked().is_lesson {
                app.remark("Undo brings back the model that was on this tab.".into());
            }
        });
        drop((pending, lease));
    });
}

pub(crate) fn open_as_chain(app: App, queue: Queue, unit: Option<Unit>) {
    open_source(
        app,
        Source::Queue(Box::new(queue), unit),
        Box::new(move |error| app.refuse(error.message().to_owned())),
    );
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
    open_source(app, source, Box::new(refuse));
}

fn save(app: App, sheet: Sheet) {
    if formats::scenario::chain::offloaded::blob_id_of(&sheet.scenario).is_none() {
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
    let (app, appearance) = (use_app(), use_appearance());
    let shown = RwSignal::new(false);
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
        storage::start_afresh(app);
    };
    view! {
        <button type="button" on:click=move |_| shown.set(true)>"File"</button>
        <Dialog title="Save, open or print" open=shown>
            <div class="offers">
                <button type="button" on:click=save>"Save scenario"</button>
                <p>"A JSON file with the model, its view and its pins."</p>
                <label class="button">
                    "Open scenario"
                    <input type="file" name="scenario" accept=".json,application/json" on:change=choose />
                </label>
                <p>"A file saved before. A damaged one changes nothing."</p>
                <button type="button" on:click=print>"Print"</button>
                <p>"The parameters, the measures and the plots."</p>
                <button type="button" on:click=afresh>"Start afresh"</button>
                <p>"This browser keeps each tab’s model. This forgets them all, and goes back to the defaults."</p>
            </div>
            <p class="hint">"To export a plot as SVG, PNG or CSV, use the table button in its corner."</p>
        </Dialog>
    }
}
