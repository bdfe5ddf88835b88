//! One small function for each browser service that the page uses. None of them fails loudly.

use std::cell::RefCell;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Element, Event, File, HtmlAnchorElement, HtmlInputElement, ResizeObserver, Url};

use crate::ui::watch;

/// The largest file that is opened.
const MAX_FILE_BYTES: f64 = 50.0 * 1024.0 * 1024.0;
const SMALL_FILE_BYTES: f64 = 2e5;

#[wasm_bindgen]
extern "C" {
    /// Milliseconds on a steady clock, in the page or in a worker.
    #[wasm_bindgen(js_namespace = performance)]
    pub(crate) fn now() -> f64;
}

type PanicReport = Box<dyn Fn(&str)>;

thread_local! {
    static PANIC_REPORT: RefCell<Option<PanicReport>> = const { RefCell::new(None) };
}

pub(crate) fn on_panic(report: impl Fn(&str) + 'static) {
    PANIC_REPORT.set(Some(Box::new(report)));
    std::panic::set_hook(Box::new(|panic| {
        let cause = panic.to_string();
        leptos::logging::error!("{cause}");
        PANIC_REPORT.with_borrow(|report| report.as_ref().map(|report| report(&cause)));
    }));
}

/// Sets an attribute of `<html>`, or removes it.
pub(crate) fn mark_root(name: &str, value: Option<&str>) {
    let Some(root) = document().document_element() else { return };
    if root.get_attribute(name).as_deref() != value {
        value.map_or_else(|| root.remove_attribute(name), |value| root.set_attribute(name, value)).ok();
    }
}

/// Changes the text of an element that holds nothing else. Keeping its text node spares the browser a restyle.
pub(crate) fn set_text(element: &Element, text: &str) {
    match element
        .first_child()
        .filter(|node| node.node_type() == web_sys::Node::TEXT_NODE && node.next_sibling().is_none())
    {
        Some(node) => node.set_node_value(Some(text)),
        None => element.set_text_content(Some(text)),
    }
}

/// Follows a media query, such as `(prefers-reduced-motion: reduce)`.
pub(crate) fn use_media(query: &str) -> Signal<bool> {
    let list = window().match_media(query).ok().flatten();
    let matches = RwSignal::new(list.as_ref().is_some_and(web_sys::MediaQueryList::matches));
    if let Some(list) = list {
        let watched = list.clone();
        let listener = Closure::<dyn Fn()>::new(move || _ = matches.try_set(watched.matches()));
        list.set_onchange(Some(listener.into_js_value().unchecked_ref()));
        let list = StoredValue::new_local(list);
        on_cleanup(move || _ = list.try_with_value(|list| list.set_onchange(None)));
    }
    matches.into()
}

/// Follows an element's size in CSS pixels; zero until it is laid out.
pub(crate) fn use_size(element: impl Fn() -> Option<Element> + 'static) -> Signal<(f64, f64)> {
    let size = RwSignal::new((0.0, 0.0));
    watch(move || {
        let element = element()?;
        let watched = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            size.try_maybe_update(|size| {
                let measured = (f64::from(watched.client_width()), f64::from(watched.client_height()));
                (std::mem::replace(size, measured) != measured, ())
            });
        });
        let observer = ResizeObserver::new(measure.into_js_value().unchecked_ref()).ok()?;
        observer.observe(&element);
        let observer = StoredValue::new_local(observer);
        on_cleanup(move || _ = observer.try_with_value(ResizeObserver::disconnect));
        Some(())
    });
    size.into()
}

/// In CSS pixels.
pub(crate) fn font_size(element: &Element) -> Option<f64> {
    let size = window().get_computed_style(element).ok()??.get_property_value("font-size").ok()?;
    size.strip_suffix("px")?.parse().ok()
}

/// Calls `step` once a frame, with the seconds since the last one, for as long as `running` holds.
pub(crate) fn use_animation(running: Signal<bool>, step: impl FnMut(f64) + 'static) {
    type Step = StoredValue<Box<dyn FnMut(f64)>, LocalStorage>;
    fn next_frame(step: Step, alive: StoredValue<()>, before: f64) {
        request_animation_frame(move || {
            if alive.try_get_value().is_some() {
                let time = now();
                // A tab that was hidden resumes where it stopped.
                step.try_update_value(|step| step(((time - before) / 1e3).min(0.1)));
                next_frame(step, alive, time);
            }
        });
    }
    let step: Step = StoredValue::new_local(Box::new(step));
    watch(move || {
        if running.get() {
            // The effect disposes of `alive` when it runs again or ends, and that stops the loop.
            next_frame(step, StoredValue::new(()), now());
        }
    });
}

pub(crate) fn download(name: &str, media_type: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    if let Ok(blob) = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&text.into()), &options) {
        download_blob(name, &blob);
    }
}

pub(crate) fn download_blob(name: &str, blob: &Blob) -> Option<()> {
    let url = Url::create_object_url_with_blob(blob).ok()?;
    let link: HtmlAnchorElement = document().create_element("a").ok()?.unchecked_into();
    link.set_href(&url);
    link.set_download(name);
    link.click();
    set_timeout(move || _ = Url::revoke_object_url(&url), std::time::Duration::from_secs(30));
    Some(())
}

/// Returns whether the text reached the clipboard, which a page served over plain HTTP does not have.
pub(crate) async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    clipboard.is_object() && wasm_bindgen_futures::JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Takes the file out of a file input's `change` event, so that the same file can be chosen again.
pub(crate) fn chosen_file(event: &Event) -> Option<File> {
    let input: HtmlInputElement = event_target(event);
    let file = input.files()?.get(0);
    input.set_value("");
    file
}

/// A file that the user has chosen.
pub(crate) enum Upload {
    Small(Vec<u8>),
    /// Left for a worker to read.
    Large(Blob),
}

pub(crate) async fn read_file(file: File) -> Result<Upload, String> {
    read_file_up_to(file, MAX_FILE_BYTES as usize).await
}

/// The same, with another limit.
pub(crate) async fn read_file_up_to(file: File, most: usize) -> Result<Upload, String> {
    match file.size() {
        size if size > most as f64 => Err(format!("The limit is {} MB. Choose a smaller file.", most >> 20)),
        size if size > SMALL_FILE_BYTES => Ok(Upload::Large(file.into())),
        _ => read_whole_file(file).await.map(Upload::Small),
    }
}

pub(crate) async fn read_whole_file(file: File) -> Result<Vec<u8>, String> {
    if file.size() > MAX_FILE_BYTES {
        return Err("The limit is 50 MB. Choose a smaller file.".into());
    }
    bytes_of(&file).await
}

/// Enough of a file to tell its kind.
pub(crate) async fn read_start(file: &File) -> Result<Vec<u8>, String> {
    bytes_of(&file.slice_with_i32_and_i32(0, 16).unwrap_or_else(|_| file.clone().into())).await
}

async fn bytes_of(file: &Blob) -> Result<Vec<u8>, String> {
    let buffer = wasm_bindgen_futures::JsFuture::from(file.array_buffer()).await;
    let buffer = buffer.map_err(|_| "The file could not be read. Choose it again.")?;
    Ok(js_sys::Uint8Array::new(&buffer).to_vec())
}

/// A number that no other window or visit is likely to draw.
pub(crate) fn random_id() -> u32 {
    (js_sys::Math::random() * f64::from(u32::MAX)) as u32
}

#[derive(Clone, Copy)]
pub(crate) enum Storage {
    /// Shared by all windows, and kept between visits.
    Local,
    /// This window's, and kept through a reload.
    Session,
}

impl Storage {
    fn open(self) -> Option<web_sys::Storage> {
        match self {
            Self::Local => window().local_storage().ok()?,
            Self::Session => window().session_storage().ok()?,
        }
    }

    pub fn get(self, key: &str) -> Option<String> {
        self.open()?.get_item(key).ok()?
    }

    /// `None` if the browser refuses, as when it is full.
    pub fn set(self, key: &str, value: &str) -> Option<()> {
        self.open()?.set_item(key, value).ok()
    }

    pub fn remove(self, key: &str) {
        self.open().map(|storage| storage.remove_item(key));
    }
}
