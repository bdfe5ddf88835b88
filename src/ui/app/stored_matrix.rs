//! Keeps an offloaded matrix between visits. Its text goes to IndexedDB, and its stored sheet holds the key in its place.
//! Reading it may take seconds, so that waits until the chain's tab is shown.

use std::cell::Cell;

use formats::scenario::Scenario;
use formats::scenario::offloaded::{blob_id_of, stand_in};
use formats::scenario::sheet::Sheet;
use leptos::prelude::*;
use models::chain::BlobId;
use numerics::error::Result;
use wasm_bindgen::prelude::*;
use web_sys::Blob;

use super::source::{Source, read_source};
use super::{App, Tab};
use crate::ui::compute::blob_store::{Lease, Part};
use crate::ui::compute::{Pending, blob_store};
use crate::ui::document::Document;
use crate::ui::watch;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = storeMatrix)]
    fn store(key: u32, text: &Blob);

    #[wasm_bindgen(js_name = storedMatrix)]
    async fn stored(key: u32) -> JsValue;

    #[wasm_bindgen(js_name = forgetMatrices)]
    pub(super) fn forget();
}

thread_local! {
    /// A matrix that is stored already, with its key. Storing it again at each visit would push the others out.
    static LAST_STORED: Cell<Option<(BlobId, u32)>> = const { Cell::new(None) };
    /// The origin of the stored sheet that is still to be read. Until it is, its tab holds an earlier model.
    static AWAITED: Cell<Option<u32>> = const { Cell::new(None) };
}

/// Stores the sheet's matrix if it is offloaded, and leaves its key in the sheet.
pub(super) fn keep(sheet: &mut Sheet, origin: u32) {
    let Some(blob_id) = blob_id_of(&sheet.scenario) else { return };
    // A blob id lasts only for one visit, and changes with each edit.
    let key = LAST_STORED.get().filter(|last| last.0 == blob_id).map(|last| last.1).unwrap_or_else(|| {
        blob_store::get(blob_id, Part::Text).inspect(|text| store(origin, text));
        origin
    });
    LAST_STORED.set(Some((blob_id, key)));
    stand_in(BlobId(key), &mut sheet.scenario);
}

pub(super) fn is_awaited(document: Document) -> bool {
    AWAITED.get() == Some(document.origin())
}

/// Opens the stored `sheet` when the chain's tab is first shown, unless something else has been opened there by then.
pub(super) fn open_when_shown(app: App, document: Document, sheet: Sheet, origin: u32) {
    document.load(untrack(|| document.sheet()), untrack(|| (*document.scenario()).clone()), origin);
    AWAITED.set(Some(origin));
    let mut sheet = Some(sheet);
    watch(move || {
        let sheet = sheet.take_if(|_| app.page.get() == Tab::Chain.into() && is_awaited(document))?;
        app.remark("Reading your stored matrix…".into());
        leptos::task::spawn_local(open(app, document, sheet, Pending::begin()));
        Some(())
    });
}

async fn open(app: App, document: Document, mut sheet: Sheet, pending: Pending) {
    let key = blob_id_of(&sheet.scenario).map_or(0, |key| key.0);
    let text = stored(key).await;
    let lease = Lease::new(blob_store::put(text.dyn_into().ok(), None));
    stand_in(lease.0, &mut sheet.scenario);
    let restore = move |outcome: Result<(Sheet, Scenario)>| {
        if is_awaited(document) {
            AWAITED.set(None);
            app.notice.set(None);
            match outcome {
                Ok((sheet, scenario)) => {
                    LAST_STORED.set(blob_id_of(&sheet.scenario).map(|blob_id| (blob_id, key)));
                    document.load(sheet, scenario, document.origin());
                }
                Err(_) => app.refuse("Your large matrix is no longer in this browser. Open it from its file.".into()),
            }
            document.is_own.set_value(false);
        }
        drop((lease, pending));
    };
    _ = read_source(Source::Offloaded(sheet.into_file()), Box::new(restore));
}
