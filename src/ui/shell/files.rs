//! Saving, opening and printing.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::{App, use_app};
use crate::error::{Error, Result};
use crate::input::rate::Unit;
use crate::scenario::sheet::Sheet;
use crate::scenario::{Model, Scenario, reading_cost};
use crate::task::Task;
use crate::ui::browser::{chosen_file, download, read_file};
use crate::ui::compute::{Entry, Pending, entry, run_once};
use crate::ui::widgets::Dialog;
use crate::work::Work;

pub(crate) const TASKS: &[Entry] = &[entry::<ReadFile>()];

/// Reads and checks a saved scenario, in a worker if it is large.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct ReadFile(#[serde(with = "as_bytes")] Vec<u8>);

/// Sends the file as one block, where serde would visit every byte.
mod as_bytes {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytes)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
        <&[u8]>::deserialize(deserializer).map(<[u8]>::to_vec)
    }
}

impl Task for ReadFile {
    /// The sheet as JSON, and the scenario that it holds.
    type Output = (String, Model, Option<Unit>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        reading_cost(self.0.len(), work)?;
        let mut sheet = Sheet::from_file(&self.0)?;
        let Scenario { model, unit } = Scenario::read(&sheet.scenario)?;
        sheet.compact();
        Ok((sheet.into_file(), model, unit))
    }
}

async fn open(app: App, file: web_sys::File) {
    let pending = Pending::begin();
    let name = crate::input::quoted(&file.name());
    let refuse = move |error: Error| {
        app.notice.set(Some(format!("{name} could not be opened, so nothing has changed. {error}")))
    };
    match read_file(file).await {
        Err(message) => refuse(Error::new("file", message)),
        Ok(bytes) => run_once(ReadFile(bytes), move |outcome| {
            let opened = outcome
                .and_then(|(json, model, unit)| Ok((Sheet::from_file(json.as_bytes())?, Scenario { model, unit })));
            opened.map_or_else(refuse, |(sheet, scenario)| app.load(sheet, scenario));
            drop(pending);
        }),
    }
}

#[component]
pub(super) fn Files() -> impl IntoView {
    let app = use_app();
    let shown = RwSignal::new(false);
    let save = move |_| {
        _ = untrack(|| {
            app.current()
                .map(|document| download("sojourn-scenario.json", "application/json", &document.sheet().into_file()))
        })
    };
    let choose = move |event| {
        shown.set(false);
        if let Some(file) = chosen_file(&event) {
            leptos::task::spawn_local(open(app, file));
        }
    };
    let print = move |_| {
        shown.set(false);
        request_animation_frame(|| _ = window().print());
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
            </div>
            <p class="hint">"To export a plot as SVG, PNG or CSV, use the table button in its corner."</p>
        </Dialog>
    }
}
