//! Decides where and when each task runs, and keeps `data-busy` true to that.
//!
//! Every consumer has a slot that holds only its newest request. Once a frame, each new request is tried on a small
//! allowance. One that does not fit queues for a worker, and a worker whose request has been replaced is stopped.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::{request_animation_frame, set_timeout};
use numerics::deferred::is_loaded;
use numerics::error::Error;
use numerics::work::Work;

use super::wire::{Message, Reply};
use super::worker::Worker;
use super::{blob_store, wire};
use crate::ui::browser::{mark_root, now};

/// What one task may spend within a frame, in work units and in milliseconds.
const FRAME_ALLOWANCE: (f64, f64) = (9e6, 11.0);
/// The same for a slot whose last task was too large, where trying hard would waste the frame.
const SMALL_ALLOWANCE: (f64, f64) = (2e6, 0.0);
/// The same for a one-off request, which has no frame to share.
const CALL_ALLOWANCE: (f64, f64) = (2.5e7, 25.0);
/// The most that all tasks together may take of one frame, unless they are brief.
const FRAME_MS: f64 = 16.0;
/// A replaced task younger than this may finish, since starting a new worker would cost more.
const GRACE_MS: f64 = 120.0;
/// A draft stands this long before it is refined, in case the slider is still moving.
const SETTLE_MS: f64 = 70.0;
/// A slow task waits this long for the same reason, and as long again for each worker that may still be stopping.
const PAUSE_MS: f64 = 130.0;
/// Chromium lets a terminated worker run on for this long. Stopping one at every step of a drag would starve the page.
const STOPPING_MS: f64 = 2000.0;
const TICK: Duration = Duration::from_millis(40);
const MAX_WORKERS: usize = 3;
/// WebAssembly memory never shrinks, so a worker that has done this much is retired.
const RETIRE_AFTER: f64 = 5e8;

/// How far a result is behind the controls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lag {
    #[default]
    None,
    /// It belongs to the present model, and a better one is on its way.
    Refining,
    /// It belongs to an earlier model.
    Stale,
}

/// A task and its consumer, with their types hidden.
pub(super) trait Request {
    /// Runs the task on this thread, and returns how far the consumer now lags.
    fn attempt(&self, work: &Work) -> Lag;
    fn encode(&self) -> Vec<u8>;
    fn deliver(&self, bytes: &[u8], last: bool);
    fn fail(&self, error: Error);
    fn progress(&self, share: f64);
}

#[derive(Default)]
struct Slot {
    id: u32,
    /// The newest request, until it is answered.
    request: Option<Rc<dyn Request>>,
    /// When it may go to a worker; `None` until it has been tried in a frame.
    due: Option<f64>,
    run: Option<Run>,
    /// Whether its last task was too large for a frame, and whether it outlasted the grace.
    heavy: bool,
    slow: bool,
    crashed: bool,
    /// Whether the page is busy while this slot has a request.
    visible: bool,
    /// Whether the slot ends with its request.
    closing: bool,
}

struct Run {
    worker: Worker,
    began: f64,
    replaced: bool,
}

#[derive(Default)]
struct Scheduler {
    slots: Vec<Slot>,
    idle: Vec<Worker>,
    /// When each worker that may still be stopping was terminated.
    stopped: Vec<f64>,
    last_id: u32,
    frame_requested: bool,
    tick_requested: bool,
    pending_edits: usize,
}

thread_local! {
    static SCHEDULER: RefCell<Scheduler> = RefCell::default();
}

/// Consumers are only ever called outside this, so they are free to submit more work.
fn with<T>(change: impl FnOnce(&mut Scheduler) -> T) -> T {
    SCHEDULER.with_borrow_mut(change)
}

pub(super) fn open_slot() -> u32 {
    with(|scheduler| {
        let id = scheduler.fresh_id();
        scheduler.slots.push(Slot { id, visible: true, ..Slot::default() });
        id
    })
}

pub(super) fn close_slot(id: u32) {
    with(|scheduler| scheduler.slots.retain(|slot| slot.id != id));
    expect_change();
}

/// Replaces the slot's request. It is tried in the next frame.
pub(super) fn submit(id: u32, request: Option<Rc<dyn Request>>) {
    with(|scheduler| {
        if let Some(slot) = scheduler.slot(id) {
            (slot.request, slot.due, slot.crashed) = (request, None, false);
            slot.run.iter_mut().for_each(|run| run.replaced = true);
        }
    });
    expect_change();
}

/// Runs a request that nothing can replace: now if it is small, and otherwise in a worker.
pub(super) fn submit_once(request: Rc<dyn Request>) {
    if request.attempt(&allowance(CALL_ALLOWANCE, f64::INFINITY)) != Lag::None {
        with(|scheduler| {
            let id = scheduler.fresh_id();
            scheduler.slots.push(Slot { id, request: Some(request), due: Some(0.0), closing: true, ..Slot::default() });
        });
        dispatch();
    }
}

/// Marks the page busy until the next frame has caught up with a control.
pub(crate) fn expect_change() {
    if !with(|scheduler| std::mem::replace(&mut scheduler.frame_requested, true)) {
        mark_root("data-busy", Some(""));
        request_animation_frame(frame);
    }
}

/// Keeps the page busy for as long as it lives, such as while typed text waits to be read.
pub(crate) struct Pending(());

impl Pending {
    pub fn begin() -> Self {
        with(|scheduler| scheduler.pending_edits += 1);
        expect_change();
        Self(())
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        with(|scheduler| scheduler.pending_edits -= 1);
        expect_change();
    }
}

fn allowance((units, milliseconds): (f64, f64), latest: f64) -> Work {
    let deadline = (now() + milliseconds).min(latest);
    Work::limited(units).with_clock(move || now() > deadline)
}

fn frame() {
    let end = now() + FRAME_MS;
    let fresh: Vec<(u32, Rc<dyn Request>, bool)> = with(|scheduler| {
        scheduler.frame_requested = false;
        let untried = scheduler.slots.iter().filter(|slot| slot.due.is_none());
        untried.filter_map(|slot| Some((slot.id, slot.request.clone()?, slot.heavy))).collect()
    });
    for (id, request, heavy) in fresh {
        let lag = request.attempt(&allowance(if heavy { SMALL_ALLOWANCE } else { FRAME_ALLOWANCE }, end));
        with(|scheduler| {
            let pause = PAUSE_MS * (1 + scheduler.stopped.len()) as f64;
            let Some(slot) = scheduler.slot(id) else { return };
            match lag {
                Lag::None => (slot.request, slot.heavy, slot.slow) = (None, false, false),
                Lag::Refining => slot.due = Some(now() + SETTLE_MS + if slot.slow { pause } else { 0.0 }),
                Lag::Stale => slot.due = Some(if slot.slow { now() + pause } else { 0.0 }),
            }
        });
    }
    dispatch();
}

fn dispatch() {
    for request in with(Scheduler::dispatch) {
        request.fail(Error::new(
            "scenario",
            "This needs a web worker, which the browser has refused. Try a smaller model.",
        ));
    }
}

fn hear(worker: u32, message: Option<Message>) {
    let reply = message.as_ref().and_then(|message| postcard::take_from_bytes::<Reply>(&message.bytes).ok());
    let request = with(|scheduler| scheduler.settle(worker, reply.as_ref().map(|reply| &reply.0)));
    if let (Some(_), Some(message)) = (&request, &message) {
        blob_store::adopt(&message.blobs);
    }
    match (request, reply) {
        (None, _) => {}
        (Some(request), None) => request.fail(wire::broken()),
        (Some(request), Some((Reply::Progress(share), _))) => request.progress(share),
        (Some(request), Some((reply, body))) => request.deliver(body, matches!(reply, Reply::Done { .. })),
    }
    dispatch();
}

impl Scheduler {
    fn fresh_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }

    fn slot(&mut self, id: u32) -> Option<&mut Slot> {
        self.slots.iter_mut().find(|slot| slot.id == id)
    }

    /// Books a worker's reply, or its crash, and returns the request whose consumer should hear of it.
    fn settle(&mut self, worker: u32, reply: Option<&Reply>) -> Option<Rc<dyn Request>> {
        self.idle.retain(|idle| idle.id != worker);
        let slot = self.slots.iter_mut().find(|slot| slot.run.as_ref().is_some_and(|run| run.worker.id == worker))?;
        let wanted = !slot.run.as_ref()?.replaced;
        match reply {
            Some(Reply::Progress(_) | Reply::Draft) => slot.request.clone().filter(|_| wanted),
            Some(&Reply::Done { spent, milliseconds }) => {
                slot.heavy = spent > FRAME_ALLOWANCE.0 || milliseconds > FRAME_ALLOWANCE.1;
                slot.slow = milliseconds > GRACE_MS;
                self.idle.extend(slot.run.take().map(|run| run.worker).filter(|_| spent < RETIRE_AFTER));
                slot.request.take_if(|_| wanted)
            }
            None => {
                // A crash gets one more try on a new worker.
                slot.run = None;
                let give_up = wanted && std::mem::replace(&mut slot.crashed, true);
                slot.request.take_if(|_| give_up)
            }
        }
    }

    /// Stops stale work and starts what is due. Returns the requests for which no worker could be started.
    fn dispatch(&mut self) -> Vec<Rc<dyn Request>> {
        let time = now();
        self.stopped.retain(|stopped| time - stopped < STOPPING_MS);
        for slot in self.slots.iter_mut() {
            if slot.run.take_if(|run| run.replaced && time - run.began > GRACE_MS).is_some() {
                self.stopped.push(time);
                (slot.heavy, slot.slow) = (true, true);
                slot.due = slot.due.map(|_| time + PAUSE_MS);
            }
        }
        let mut refused = Vec::new();
        let mut running = self.slots.iter().filter(|slot| slot.run.is_some()).count();
        let mut waiting: Vec<&mut Slot> =
            self.slots.iter_mut().filter(|slot| slot.run.is_none() && slot.request.is_some()).collect();
        // Panels with nothing current to show go first.
        waiting.sort_by(|a, b| a.due.unwrap_or(0.0).total_cmp(&b.due.unwrap_or(0.0)));
        for slot in waiting.into_iter().filter(|slot| slot.due.is_some_and(|due| due <= time)) {
            // A worker runs the whole program.
            if !is_loaded() || running >= MAX_WORKERS + usize::from(slot.closing) {
                continue;
            }
            self.last_id += 1;
            match (self.idle.pop().or_else(|| Worker::spawn(self.last_id, hear)), &slot.request) {
                (Some(worker), Some(request)) => {
                    worker.send(&request.encode());
                    slot.run = Some(Run { worker, began: time, replaced: false });
                    running += 1;
                }
                _ => refused.extend(slot.request.take()),
            }
        }
        self.slots.retain(|slot| !slot.closing || slot.request.is_some());
        self.watch();
        refused
    }

    /// Sets `data-busy`, and looks again soon if anything is waiting or stale.
    fn watch(&mut self) {
        let lagging = self.slots.iter().any(|slot| slot.visible && slot.request.is_some());
        mark_root("data-busy", (lagging || self.frame_requested || self.pending_edits > 0).then_some(""));
        let unsettled =
            |slot: &Slot| slot.run.as_ref().map_or(slot.request.is_some() && slot.due.is_some(), |run| run.replaced);
        if self.slots.iter().any(unsettled) && !std::mem::replace(&mut self.tick_requested, true) {
            let tick = || {
                with(|scheduler| scheduler.tick_requested = false);
                dispatch();
            };
            set_timeout(tick, TICK);
        }
    }
}
