//! A task's result as signals.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use figures::task::Task;
use leptos::prelude::*;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::scheduler::{Lag, Request};
use super::{scheduler, wire};
use crate::ui::watch;

/// The newest result of a task that is run again whenever its input changes.
pub(crate) struct Computed<Output> {
    outcome: RwSignal<Option<Result<Arc<Output>>>>,
    pub lag: RwSignal<Lag>,
    /// The share done, if the task has reported it.
    pub progress: RwSignal<Option<f64>>,
}

impl<Output> Clone for Computed<Output> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Output> Copy for Computed<Output> {}

impl<Output: Send + Sync + 'static> Computed<Output> {
    /// `None` before the first result, and while the task is refused.
    pub fn get(self) -> Option<Arc<Output>> {
        self.outcome.try_get()??.ok()
    }

    pub fn error(self) -> Option<Error> {
        self.outcome.try_get()??.err()
    }

    pub fn is_stale(self) -> bool {
        self.lag.try_get() == Some(Lag::Stale)
    }

    fn hear(self, event: Event<Output>) {
        let lag = match event {
            Event::Progress(share) => {
                self.progress.try_set(Some(share));
                return;
            }
            Event::Behind => Lag::Stale,
            Event::Outcome(outcome, lag) => {
                self.outcome.try_set(Some(outcome.map(Arc::new)));
                lag
            }
        };
        self.lag.try_maybe_update(|old| (std::mem::replace(old, lag) != lag, ()));
        self.progress.try_maybe_update(|old| (lag != Lag::Refining && old.take().is_some(), ()));
    }
}

/// Runs the task that `task` describes, again whenever that description changes. `None` clears the result.
pub(crate) fn use_task<T: Task>(task: impl Fn() -> Option<T> + 'static) -> Computed<T::Output> {
    let computed = Computed { outcome: RwSignal::new(None), lag: RwSignal::default(), progress: RwSignal::new(None) };
    let slot = scheduler::open_slot();
    on_cleanup(move || scheduler::close_slot(slot));
    scheduler::expect_change();
    let mut job = None::<Rc<Job<T>>>;
    watch(move || {
        let task = task();
        if job.as_ref().map(|job| &job.task) == task.as_ref() {
            return;
        }
        job = task.map(|task| Job::new(task, Box::new(move |event| computed.hear(event))));
        if job.is_none() {
            computed.outcome.set(None);
            computed.lag.set(Lag::None);
        }
        scheduler::submit(slot, job.clone().map(|job| job as Rc<dyn Request>));
    });
    computed
}

/// Runs one task to its end. If it is small, `then` is called before this returns.
pub(crate) fn run_once<T: Task>(task: T, then: impl FnOnce(Result<T::Output>) + 'static) {
    let then = Cell::new(Some(then));
    let tell = move |event| {
        if let Event::Outcome(outcome, Lag::None) = event
            && let Some(then) = then.take()
        {
            then(outcome);
        }
    };
    scheduler::submit_once(Job::new(task, Box::new(tell)));
}

enum Event<Output> {
    Outcome(Result<Output>, Lag),
    Behind,
    Progress(f64),
}

struct Job<T: Task> {
    task: T,
    is_offloaded: bool,
    tell: Box<dyn Fn(Event<T::Output>)>,
}

impl<T: Task> Job<T> {
    fn new(mut task: T, tell: Box<dyn Fn(Event<T::Output>)>) -> Rc<Self> {
        // A worker fetches offloaded rates for itself, even if the page has them too.
        let is_offloaded =
            task.chain().filter(|chain| chain.offloaded.is_some()).map(|chain| chain.rates = Arc::default());
        Rc::new(Self { task, is_offloaded: is_offloaded.is_some(), tell })
    }
}

impl<T: Task> Request for Job<T> {
    fn attempt(&self, work: &Work) -> Lag {
        if self.is_offloaded {
            (self.tell)(Event::Behind);
            return Lag::Stale;
        }
        let draft = Cell::new(None);
        let outcome = self.task.run(work, &|output| draft.set(Some(output)));
        let (event, lag) = match (outcome.as_ref().is_err_and(Error::is_over_budget), draft.take()) {
            (false, _) => (Event::Outcome(outcome, Lag::None), Lag::None),
            (true, Some(draft)) => (Event::Outcome(Ok(draft), Lag::Refining), Lag::Refining),
            (true, None) => (Event::Behind, Lag::Stale),
        };
        (self.tell)(event);
        lag
    }

    fn encode(&self) -> Vec<u8> {
        wire::request(&self.task)
    }

    fn deliver(&self, bytes: &[u8], last: bool) {
        (self.tell)(Event::Outcome(wire::decode(bytes).flatten(), if last { Lag::None } else { Lag::Refining }));
    }

    fn fail(&self, error: Error) {
        (self.tell)(Event::Outcome(Err(error), Lag::None));
    }

    fn progress(&self, share: f64) {
        (self.tell)(Event::Progress(share));
    }
}
