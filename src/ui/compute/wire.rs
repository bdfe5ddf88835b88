//! The messages between the page and a worker, and the worker's side of them.

use std::any::type_name;
use std::cell::Cell;

use figures::task::Task;
use js_sys::{Array, Map, Uint8Array};
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::{blob_store, offload};
use crate::ui::browser::now;

const PROGRESS_INTERVAL_MS: f64 = 100.0;

/// The head of a worker's message. After a draft or a result comes a `Result` of the task's output.
#[derive(Serialize, Deserialize)]
pub(super) enum Reply {
    Progress(f64),
    Draft,
    Done { spent: f64, milliseconds: f64 },
}

/// What passes between threads, in either direction.
pub(super) struct Message {
    pub bytes: Vec<u8>,
    pub blobs: Map,
}

impl Message {
    /// The message with this thread's blobs, and the list of what it moves instead of copying.
    pub fn seal(bytes: &[u8]) -> (Array, Array) {
        let buffer = Uint8Array::from(bytes).buffer();
        (Array::of2(&buffer, &blob_store::own()), Array::of1(&buffer))
    }

    pub fn open(event: &MessageEvent) -> Self {
        let parts: Array = event.data().unchecked_into();
        Self { bytes: Uint8Array::new(&parts.get(0)).to_vec(), blobs: parts.get(1).unchecked_into() }
    }
}

/// A kind of task that a worker knows by name.
pub(crate) struct Entry {
    name: fn() -> &'static str,
    run: fn(&[u8]),
}

pub(crate) const fn entry<T: Task>() -> Entry {
    Entry { name: type_name::<T>, run: run::<T> }
}

pub(super) fn request<T: Task>(task: &T) -> Vec<u8> {
    encode(&(type_name::<T>(), task))
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| broken())
}

pub(super) fn broken() -> Error {
    Error::new("scenario", "The solver stopped unexpectedly. Change a parameter to try again, or try a smaller model.")
}

/// Makes this worker run the tasks that it is sent.
pub(crate) fn serve(tasks: Vec<&'static [Entry]>) {
    let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let Message { bytes, blobs } = Message::open(&event);
        blob_store::borrow(blobs);
        let (name, task) = postcard::take_from_bytes::<&str>(&bytes).unwrap_or_default();
        match tasks.iter().copied().flatten().find(|entry| (entry.name)() == name) {
            Some(entry) => (entry.run)(task),
            None => post(
                &Reply::Done { spent: 0.0, milliseconds: 0.0 },
                &encode(&Err::<(), _>(Error::new("scenario", format!("No worker can run {name}.")))),
            ),
        }
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}

fn run<T: Task>(bytes: &[u8]) {
    let (work, began) = (reporting_work(), now());
    let draft = |output| post(&Reply::Draft, &encode(&Result::Ok(output)));
    let outcome = decode::<T>(bytes).and_then(|mut task| {
        task.chain().map_or(Ok(()), offload::fill)?;
        task.run(&work, &draft)
    });
    finish(&work, began, &encode(&outcome));
}

fn finish(work: &Work, began: f64, body: &[u8]) {
    post(&Reply::Done { spent: work.spent(), milliseconds: now() - began }, body);
    blob_store::borrow(Map::new());
}

fn reporting_work() -> Work {
    let reported = Cell::new(now());
    Work::full().with_progress(move |share| {
        if now() - reported.get() > PROGRESS_INTERVAL_MS {
            reported.set(now());
            post(&Reply::Progress(share), &[]);
        }
    })
}

fn post(reply: &Reply, body: &[u8]) {
    let (message, moved) = Message::seal(&[&encode(reply), body].concat());
    scope().post_message_with_transfer(&message, &moved).ok();
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
