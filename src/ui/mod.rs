//! The page. It holds no mathematics: it edits scenarios, runs tasks and shows what they return.

mod api;
mod app;
mod browser;
mod compute;
mod document;
mod loading;
mod shell;
mod tabs;
mod widgets;

use compute::Entry;
use js_sys::Function;
use numerics::deferred;
use numerics::error::Result;
use wasm_bindgen::prelude::*;

/// Runs `effect` again whenever a signal that it reads changes. The box lets all effects share one copy of Leptos's
/// machinery in the download.
fn watch<T>(mut effect: impl FnMut() -> T + 'static) {
    let effect: Box<dyn FnMut()> = Box::new(move || drop(effect()));
    leptos::prelude::Effect::new(effect);
}

/// Calls `then` each time `source` changes, but not at first.
fn on_change<T>(source: impl Fn() -> T + 'static, then: impl Fn(T) + 'static) {
    let mut has_run = false;
    watch(move || {
        let value = source();
        std::mem::replace(&mut has_run, true).then(|| leptos::prelude::untrack(|| then(value)));
    });
}

/// Whether the page can open before the rest of its code has arrived.
#[wasm_bindgen(js_name = canOpenEarly)]
pub fn can_open_early() -> bool {
    app::begins_with_plain_queue()
}

#[wasm_bindgen(js_name = openPage)]
pub fn open_page(spawn_worker: Function, show_failure: Function) {
    compute::set_spawner(spawn_worker);
    browser::on_panic(move |cause| {
        let message = format!(
            "Sojourn has stopped on a fault of its own ({cause}). Reload the page; the address holds your model."
        );
        show_failure.call1(&JsValue::NULL, &message.into()).ok();
    });
    leptos::mount::mount_to_body(shell::Shell);
}

#[wasm_bindgen(js_name = serveTasks)]
pub fn serve_tasks() {
    browser::on_panic(|_| {});
    compute::serve(tasks().unwrap_or_default());
}

deferred!(
    /// Every task that a worker can run.
    fn tasks() -> Result<Vec<&'static [Entry]>> {
        Ok([tabs::TASKS, &[api::TASKS, app::TASKS, shell::TASKS, widgets::TASKS]].concat())
    }
);
