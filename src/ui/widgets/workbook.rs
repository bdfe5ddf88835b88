//! Opens a workbook as the text of one sheet, for a dialog that reads pasted cells.

use figures::task::Task;
use formats::input::{Parsed, table};
use leptos::prelude::*;
use models::chain::BlobId;
use models::message::quoted;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use web_sys::File;

use super::Select;
use crate::ui::browser::read_start;
use crate::ui::compute::blob_store::{self, Lease};
use crate::ui::compute::{Pending, run_once};

/// Only a worker can read the blob, so unpacking never holds up the page.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct CopySheet {
    file: BlobId,
    sheet: Option<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Sheets {
    names: Vec<String>,
    taken: String,
}

impl Task for CopySheet {
    /// A sheet that cannot be read leaves the others on offer.
    type Output = (Sheets, Parsed<String>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let mut table = table::open(blob_store::text(self.file)?, self.sheet.as_deref(), work)?;
        let sheets = Sheets { names: table.sheets().to_vec(), taken: table.sheet().unwrap_or_default().to_owned() };
        let text = match table.copied(work) {
            Ok(text) if text.is_empty() => {
                Err(format!("The sheet {} is empty. Choose another.", quoted(&sheets.taken)))
            }
            text => text.map_err(|error| error.message().to_owned()),
        };
        Ok((sheets, text))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Workbook {
    file: StoredValue<Option<Lease>>,
    /// Only the newest request is answered.
    asked: StoredValue<Option<CopySheet>>,
    sheets: RwSignal<Sheets>,
}

impl Workbook {
    pub fn new() -> Self {
        Self { file: StoredValue::new(None), asked: StoredValue::new(None), sheets: RwSignal::default() }
    }

    /// Says whether the file is a workbook. If so, `take` will be given the text of its likeliest sheet.
    pub async fn open(self, file: &File, take: impl FnOnce(Parsed<String>) + 'static) -> bool {
        let is_workbook = read_start(file).await.is_ok_and(|start| table::is_workbook(&start));
        // The tab may have closed while the file was read.
        if self.file.is_disposed() {
            return is_workbook;
        }
        self.close();
        if is_workbook {
            self.file.set_value(Some(Lease::new(blob_store::put(Some(file.clone().into()), None))));
            self.copy(None, take);
        }
        is_workbook
    }

    /// For when other text takes the place of its sheet.
    pub fn close(self) {
        self.file.set_value(None);
        self.asked.set_value(None);
        self.sheets.set(Sheets::default());
    }

    pub fn has_choice(self) -> bool {
        self.sheets.read().names.len() > 1
    }

    fn copy(self, sheet: Option<String>, take: impl FnOnce(Parsed<String>) + 'static) {
        let Some(file) = self.file.with_value(|file| file.as_ref().map(|lease| lease.0)) else { return };
        let (task, pending) = (CopySheet { file, sheet }, Pending::begin());
        self.asked.set_value(Some(task.clone()));
        run_once(task.clone(), move |outcome| {
            if self.asked.try_get_value().flatten() == Some(task) {
                let (sheets, text) = outcome.unwrap_or_else(|error| (Sheets::default(), Err(error.message().into())));
                self.sheets.set(sheets);
                take(text);
            }
            drop(pending);
        });
    }
}

/// The list of sheets, if there are several. `take` is given the text of the one that is chosen.
#[component]
pub(crate) fn SheetChoice(workbook: Workbook, #[prop(into)] take: Callback<Parsed<String>>) -> impl IntoView {
    let options = move || workbook.sheets.get().names.into_iter().map(|name| (name.clone(), name)).collect();
    let taken = move || workbook.sheets.get().taken;
    let choose = move |sheet: String| {
        workbook.sheets.write().taken.clone_from(&sheet);
        workbook.copy(Some(sheet), move |text| take.run(text));
    };
    view! {
        <Show when=move || workbook.has_choice()>
            <label class="sheet-choice">
                "Sheet"
                <Select name="sheet" label="Sheet" options=Signal::derive(options) value=Signal::derive(taken)
                    on_change=choose />
            </label>
        </Show>
    }
}
