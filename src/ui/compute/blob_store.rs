//! Where large matrices are offloaded: in blobs, which pass between threads without being copied.
//!
//! Each request takes the page's blobs along, and each result brings back those that its worker made.

use std::cell::RefCell;

use js_sys::{Array, ArrayBuffer, Float64Array, Map, Uint8Array};
use models::chain::BlobId;
use numerics::error::{Error, Result};
use wasm_bindgen::prelude::*;
use web_sys::Blob;

/// The bytes that the page copies in one go.
const SLICE: f64 = 2e6;

#[wasm_bindgen]
extern "C" {
    /// Only workers have one.
    type FileReaderSync;

    #[wasm_bindgen(constructor, catch)]
    fn new() -> std::result::Result<FileReaderSync, JsValue>;

    #[wasm_bindgen(method, catch, js_name = readAsArrayBuffer)]
    fn read(this: &FileReaderSync, blob: &Blob) -> std::result::Result<ArrayBuffer, JsValue>;
}

/// What a blob id may hold.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Text,
    Cells,
}

thread_local! {
    /// From each blob id to its parts.
    static OWN: Map = Map::new();
    /// In a worker, the page's.
    static LENT: RefCell<Map> = RefCell::new(Map::new());
    static LEASED: RefCell<Vec<BlobId>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn blob_of(bytes: &[u8]) -> Option<Blob> {
    Blob::new_with_u8_array_sequence(&Array::of1(&Uint8Array::from(bytes))).ok()
}

pub(crate) fn put(text: Option<Blob>, cells: Option<Blob>) -> BlobId {
    // Threads share no counter, and only a handful of blob ids are live at a time.
    let blob_id = BlobId(crate::ui::browser::random_id());
    OWN.with(|own| own.set(&blob_id.0.into(), &Array::of2(&text.into(), &cells.into())));
    blob_id
}

pub(crate) fn get(blob_id: BlobId, part: Part) -> Option<Blob> {
    let find = |map: &Map| map.get(&blob_id.0.into()).dyn_into::<Array>().ok();
    OWN.with(find).or_else(|| LENT.with_borrow(find))?.get(part as u32).dyn_into().ok()
}

/// On the page this is over budget, which sends the task that asked to a worker.
fn read(blob_id: BlobId, part: Part) -> Result<ArrayBuffer> {
    let reader = FileReaderSync::new().map_err(|_| Error::over_budget("matrix", "Use a smaller matrix."))?;
    let buffer = get(blob_id, part).and_then(|blob| reader.read(&blob).ok());
    buffer.ok_or_else(|| Error::new("matrix", "The matrix could not be read. Open its file again."))
}

pub(crate) fn text(blob_id: BlobId) -> Result<Vec<u8>> {
    Ok(Uint8Array::new(&read(blob_id, Part::Text)?.into()).to_vec())
}

pub(crate) fn cells(blob_id: BlobId) -> Result<Vec<f64>> {
    Ok(Float64Array::new(&read(blob_id, Part::Cells)?.into()).to_vec())
}

/// The cells for the page itself, a slice at a time.
pub(crate) async fn fetch_cells(blob_id: BlobId) -> Option<Vec<f64>> {
    let blob = get(blob_id, Part::Cells)?;
    let mut cells = Vec::with_capacity(blob.size() as usize / 8);
    while cells.len() < cells.capacity() {
        let from = 8.0 * cells.len() as f64;
        let slice = blob.slice_with_f64_and_f64(from, from + SLICE).ok().filter(|slice| slice.size() > 0.0)?;
        let buffer = wasm_bindgen_futures::JsFuture::from(slice.array_buffer()).await.ok()?;
        cells.extend_from_slice(&Float64Array::new(&buffer).to_vec());
    }
    Some(cells)
}

/// Frees all but the blob ids that are `live` or leased.
pub(crate) fn keep_only(live: &[BlobId]) {
    OWN.with(|own| {
        own.for_each(&mut |_, key| {
            let blob_id = BlobId(key.as_f64().unwrap_or_default() as u32);
            if !live.contains(&blob_id) && !LEASED.with_borrow(|leased| leased.contains(&blob_id)) {
                own.delete(&key);
            }
        });
    });
}

/// Keeps a blob id's blobs for exactly as long as it lives.
pub(crate) struct Lease(pub BlobId);

impl Lease {
    pub fn new(blob_id: BlobId) -> Self {
        LEASED.with_borrow_mut(|leased| leased.push(blob_id));
        Self(blob_id)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        LEASED.with_borrow_mut(|leased| leased.retain(|&other| other != self.0));
        OWN.with(|own| own.delete(&self.0.0.into()));
    }
}

/// This thread's blobs, to go with a message.
pub(super) fn own() -> Map {
    OWN.with(Map::clone)
}

/// On the page: takes over the blobs that came with a result.
pub(super) fn adopt(blobs: &Map) {
    OWN.with(|own| blobs.for_each(&mut |parts, key| _ = own.set(&key, &parts)));
}

/// In a worker: drops the last request's blobs, and borrows these.
pub(super) fn borrow(blobs: Map) {
    OWN.with(Map::clear);
    LENT.set(blobs);
}
