//! The page's handle on one worker.

use std::cell::OnceCell;

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent};

use super::wire::Message;

thread_local! {
    static SPAWNER: OnceCell<Function> = const { OnceCell::new() };
}

/// Takes the function that starts a worker running this same program.
pub(crate) fn set_spawner(spawn: Function) {
    SPAWNER.with(|spawner| _ = spawner.set(spawn));
}

/// Dropping it stops the worker, even in the middle of a task.
pub(super) struct Worker {
    pub id: u32,
    inner: web_sys::Worker,
    _listener: Closure<dyn Fn(Event)>,
}

impl Worker {
    /// `hear` gets the worker's id with each message, or with `None` if it crashes.
    pub fn spawn(id: u32, hear: fn(u32, Option<Message>)) -> Option<Self> {
        let inner: web_sys::Worker =
            SPAWNER.with(|spawner| spawner.get()?.call0(&JsValue::NULL).ok())?.unchecked_into();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            hear(id, event.dyn_ref::<MessageEvent>().map(Message::open));
        });
        inner.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        inner.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Some(Self { id, inner, _listener: listener })
    }

    pub fn send(&self, bytes: &[u8]) {
        let (message, moved) = Message::seal(bytes);
        self.inner.post_message_with_transfer(&message, &moved).ok();
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.inner.set_onmessage(None);
        self.inner.set_onerror(None);
        self.inner.terminate();
    }
}
