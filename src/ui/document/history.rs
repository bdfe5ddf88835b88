//! Undo and redo for a document.

use std::sync::Arc;

use formats::scenario::fields::Object;
use formats::scenario::offloaded::blob_id_of;
use formats::scenario::sheet::Pin;
use formats::scenario::{Scenario, link};
use leptos::prelude::*;
use models::Model;
use models::chain::BlobId;

use super::{Document, Unfinished, gesture};

/// The steps that can be undone. Those that hold a large model are far fewer, to bound the memory.
const MAX_STEPS: usize = 200;
const MAX_LARGE_STEPS: usize = 2;
const LARGE_CHAIN: usize = 100;

/// View settings that only choose what is on show. Undo leaves them as they are.
const DISPLAY: &str = "across arcs drawing embed explanation family guess heat lesson log made measure panel plot \
                       present scale sent speed states time topic watch";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

#[derive(Clone)]
struct Step {
    model: (Arc<Object>, Arc<Scenario>),
    /// Less the settings in [`DISPLAY`].
    view: Object,
    pins: Vec<Pin>,
    unfinished: Unfinished,
    origin: u32,
}

/// The steps in each [`Direction`], the nearest last, each with whether it is large.
#[derive(Default)]
pub(super) struct History([Vec<(Step, bool)>; 2]);

fn is_display(key: &str) -> bool {
    DISPLAY.split(' ').any(|known| known == key)
}

impl Step {
    fn is_same_as(&self, other: &Self) -> bool {
        (&self.model.0, &self.view, &self.pins, &self.unfinished)
            == (&other.model.0, &other.view, &other.pins, &other.unfinished)
    }

    fn objects(&self) -> impl Iterator<Item = &Arc<Object>> {
        self.unfinished.iter().map(|unfinished| &unfinished.0).chain([&self.model.0])
    }
}

impl History {
    fn push(&mut self, direction: Direction, step: Step) {
        let is_large = step.objects().any(|object| !link::fits(object))
            || matches!(&step.model.1.model, Model::Chain(chain) if chain.size() > LARGE_CHAIN);
        let steps = &mut self.0[direction as usize];
        steps.push((step, is_large));
        if let Some((surplus, _)) = steps.iter().enumerate().rev().filter(|(_, step)| step.1).nth(MAX_LARGE_STEPS) {
            steps.remove(surplus);
        }
        steps.drain(..steps.len().saturating_sub(MAX_STEPS));
    }

    /// Those to undo and then those to redo, the nearest first.
    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.0.iter().flat_map(|steps| steps.iter().rev().map(|step| &step.0))
    }
}

impl Document {
    fn present(self) -> Step {
        let mut view = self.view.get_untracked();
        view.retain(|key, _| !is_display(key));
        Step {
            model: self.model.get_untracked(),
            view,
            pins: self.pins.get_untracked(),
            unfinished: self.unfinished.get_untracked(),
            origin: self.origin(),
        }
    }

    fn put_step(self, step: Step) {
        self.put_model(step.model, step.unfinished);
        self.view.update(|view| {
            view.retain(|key, _| is_display(key) || step.view.contains_key(key));
            view.extend(step.view);
        });
        self.pins.set(step.pins);
        self.origin.set_value(step.origin);
    }

    /// Makes a change that can be undone, together with any others of the same gesture.
    pub(super) fn record(self, change: impl FnOnce()) {
        let gesture = Some(gesture::current());
        let before = (self.gesture.get_value() != gesture).then(|| self.present());
        change();
        if let Some(before) = before.filter(|before| !before.is_same_as(&self.present())) {
            self.history.update(|history| {
                history.0[Direction::Redo as usize].clear();
                history.push(Direction::Undo, before);
            });
            self.gesture.set_value(gesture);
            self.is_own.set_value(true);
        }
    }

    pub(super) fn record_apart(self, change: impl FnOnce()) {
        self.gesture.set_value(None);
        self.record(change);
        self.gesture.set_value(None);
    }

    pub fn can_step(self, direction: Direction) -> bool {
        !self.history.read().0[direction as usize].is_empty()
    }

    /// Undoes one step, or redoes it.
    pub fn step(self, direction: Direction) {
        let back = if direction == Direction::Undo { Direction::Redo } else { Direction::Undo };
        let present = self.present();
        // A drag that ended where it began has left a step that would change nothing.
        let nearest = self.history.try_update(|history| {
            std::iter::from_fn(|| history.0[direction as usize].pop()).find(|step| !step.0.is_same_as(&present))
        });
        if let Some((step, _)) = nearest.flatten() {
            self.history.update(|history| history.push(back, present));
            self.put_step(step);
            self.gesture.set_value(None);
            self.is_own.set_value(true);
        }
    }

    /// Takes up again the latest model that began as `origin`. Returns whether there is one.
    pub fn return_to(self, origin: u32) -> bool {
        self.origin() == origin || self.recall(|step| step.origin == origin)
    }

    /// Takes up again the latest model that `is_wanted`, given its keys and its view. Returns whether there is one.
    pub fn return_to_model(self, is_wanted: impl Fn(&Object, &Object) -> bool) -> bool {
        self.recall(|step| is_wanted(&step.model.0, &step.view))
    }

    pub fn has_had(self, is_wanted: impl Fn(&Object, &Object) -> bool) -> bool {
        self.history.read().steps().any(|step| is_wanted(&step.model.0, &step.view))
    }

    fn recall(self, is_wanted: impl Fn(&Step) -> bool) -> bool {
        let step = self.history.read_untracked().steps().find(|step| is_wanted(step)).cloned();
        step.map(|step| self.record_apart(|| self.put_step(step))).is_some()
    }

    pub fn forget_history(self) {
        self.history.set(History::default());
    }

    /// Forgets the default model that the document was made with, which the user never saw.
    pub fn forget_first_step(self) {
        self.history.update(|History([past, _])| drop(past.drain(..past.len().min(1))));
    }

    /// The offloaded matrices that it holds or can come back to.
    pub fn blob_ids(self) -> Vec<BlobId> {
        self.track();
        let (present, history) = (self.present(), self.history.read());
        history.steps().chain([&present]).flat_map(Step::objects).filter_map(|object| blob_id_of(object)).collect()
    }
}
