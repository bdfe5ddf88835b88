//! The chain as the user has it, which may be at fault, with its history. The document keeps the last good one.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

use super::judge::{Judge, Judged};
use crate::figure::Point;
use crate::figure::chain::diagram::{natural_places, read_places, write_places};
use crate::input::Reading;
use crate::scenario::chain::Cure;
use crate::scenario::chain::draft::{Draft, Fault, MAX_EDITED, judge};
use crate::scenario::chain::parked::Ticket;
use crate::scenario::fields::Object;
use crate::scenario::{Model, Scenario, link, object_from_json, params};
use crate::ui::compute::{Computed, depot, use_task};
use crate::ui::document::{Document, Setting, use_document};
use crate::ui::watch;

/// The steps that can be undone. Those that hold a large matrix are far fewer, to bound the memory.
const HISTORY: usize = 200;
const LARGE_IN_HISTORY: usize = 1;

#[derive(Clone, PartialEq)]
struct Step {
    object: Arc<Object>,
    places: String,
}

/// Why a change is made, which decides what it does to the history.
#[derive(Clone, PartialEq)]
enum Motive {
    Edit,
    /// One of a run of changes to the same thing, which are undone together.
    Drag(String),
    /// A matrix from outside. Unless it is one, nothing changes.
    Import,
    Undo,
}

#[derive(Clone, Copy)]
pub(super) struct Editor {
    document: Document,
    places: Setting,
    pub object: RwSignal<Arc<Object>>,
    /// `None` if the chain is too large to edit by hand.
    pub draft: Memo<Option<Arc<Draft>>>,
    pub fault: RwSignal<Option<Fault>>,
    /// Why the last import changed nothing.
    pub refusal: RwSignal<Option<String>>,
    /// The reading of a large scenario, while it lasts.
    waiting: RwSignal<Option<(Judge, Motive)>>,
    /// The steps to undo, and those to redo.
    history: RwSignal<[Vec<Step>; 2]>,
    last_motive: StoredValue<Motive>,
    /// The chain as it was when the history last looked, and the scenario last given to the document.
    seen: StoredValue<(Step, Arc<Object>)>,
}

impl Editor {
    pub fn new() -> Self {
        let document = use_document();
        let (first, places) = (untrack(|| document.object()), document.setting("places", ""));
        let object = RwSignal::new(first.clone());
        let editor = Self {
            document,
            places,
            object,
            draft: Memo::new(move |_| {
                // Reading a large matrix again only to learn its size would hold up the page.
                let (object, (known, scenario)) = (object.get(), untrack(|| (document.object(), document.scenario())));
                let is_large = matches!(&scenario.model, Model::Chain(chain) if chain.size() > MAX_EDITED);
                if is_large && Arc::ptr_eq(&object, &known) { None } else { Draft::of(&object).map(Arc::new) }
            }),
            fault: RwSignal::new(None),
            refusal: RwSignal::new(None),
            waiting: RwSignal::new(None),
            history: RwSignal::default(),
            last_motive: StoredValue::new(Motive::Edit),
            seen: StoredValue::new((Step { object: first.clone(), places: untrack(|| places.get()) }, first)),
        };
        watch(move || editor.follow(document.object()));
        let judged = use_task(move || editor.waiting.get().map(|waiting| waiting.0));
        watch(move || _ = editor.receive(judged));
        watch(move || editor.free_parked());
        editor
    }

    /// Frees the parked matrices that nothing can come back to.
    fn free_parked(self) {
        if !self.is_reading() {
            let steps = self.history.get().into_iter().flatten().map(|step| step.object);
            let objects = steps.chain([self.object.get(), self.document.object()]);
            depot::keep_only(&objects.filter_map(|object| Ticket::of(&object)).collect::<Vec<_>>());
        }
    }

    /// Takes up the reading of a large scenario.
    fn receive(self, judged: Computed<(String, Judged)>) -> Option<()> {
        let outcome = judged.get().map(Ok).or_else(|| judged.error().map(Err)).filter(|_| !judged.is_stale())?;
        let (_, motive) = self.waiting.try_update(Option::take).flatten()?;
        match outcome.and_then(|judged| Ok((object_from_json(&judged.0, "scenario")?, judged.1.clone()))) {
            Ok((object, judged)) => _ = untrack(|| self.settle(object, judged, motive)),
            Err(error) => self.refusal.set(Some(error.message().to_owned())),
        }
        Some(())
    }

    /// Takes up a scenario that has come from a link, an example or a file.
    fn follow(self, object: Arc<Object>) {
        if !Arc::ptr_eq(&object, &self.seen.read_value().1) {
            self.seen.write_value().1 = object.clone();
            self.waiting.set(None);
            self.fault.set(None);
            self.object.set(object);
            untrack(|| self.record(Motive::Edit));
        }
    }

    /// Notes the present state, and keeps the one before it to go back to.
    fn record(self, motive: Motive) {
        let now = Step { object: self.object.get(), places: self.places.get() };
        let before = std::mem::replace(&mut self.seen.write_value().0, now.clone());
        let goes_on = matches!(motive, Motive::Drag(_)) && *self.last_motive.read_value() == motive;
        if motive != Motive::Undo && !goes_on && before != now {
            self.history.update(|[past, future]| {
                future.clear();
                past.push(before);
                let large =
                    past.iter().enumerate().rev().filter(|(_, step)| !link::fits(&step.object)).nth(LARGE_IN_HISTORY);
                past.drain(..large.map_or(0, |(index, _)| index + 1).max(past.len().saturating_sub(HISTORY)));
            });
        }
        self.last_motive.set_value(motive);
    }

    fn submit(self, mut object: Object, cure: Option<Cure>, motive: Motive) -> Reading<()> {
        self.refusal.set(None);
        if Judge::is_needed(&object) {
            self.waiting.set(Some((Judge::new(object, cure), motive)));
            return Ok(());
        }
        self.waiting.maybe_update(|waiting| waiting.take().is_some());
        let judged = judge(&mut object, cure);
        untrack(|| self.settle(object, judged, motive))
    }

    fn settle(self, object: Object, judged: Judged, motive: Motive) -> Reading<()> {
        match (&judged, &motive) {
            (Err(fault), Motive::Import) if !fault.is_matrix => {
                self.refusal.set(Some(fault.message.clone()));
                return Err(fault.message.clone());
            }
            // A slider stops where a good chain would turn bad.
            (Err(fault), Motive::Drag(_)) if self.fault.read().is_none() || !fault.is_matrix => {
                return Err(fault.message.clone());
            }
            (_, Motive::Import) => {
                ["places", "start", "target", "horizon"].into_iter().for_each(|key| self.document.set_view(key, None))
            }
            _ => {}
        }
        let object = Arc::new(object);
        self.fault.set(judged.as_ref().err().cloned());
        if let Ok(chain) = judged {
            self.seen.write_value().1 = object.clone();
            let unit = object.get("unit").and_then(Value::as_str).and_then(crate::input::rate::Unit::read);
            self.document.adopt(object.clone(), Arc::new(Scenario { model: Model::Chain(chain), unit }));
        }
        self.object.set(object);
        self.record(motive);
        Ok(())
    }

    fn copy(self) -> Object {
        Object::clone(&self.object.read_untracked())
    }

    pub fn is_reading(self) -> bool {
        self.waiting.read().is_some()
    }

    /// Changes the states or the arcs of a small chain.
    pub fn edit(self, change: impl FnOnce(&mut Draft) -> Reading<()>) -> Reading<()> {
        let Some(mut draft) = self.draft.get_untracked().as_deref().cloned() else { return Ok(()) };
        change(&mut draft)?;
        let mut object = self.copy();
        draft.write(&mut object);
        self.submit(object, None, Motive::Edit)
    }

    pub fn set_cell(self, from: usize, to: usize, text: &str) {
        _ = self.edit(|draft| {
            draft.set_cell(from, to, text);
            Ok(())
        });
    }

    pub fn switch_clock(self) {
        match self.draft.get_untracked() {
            Some(_) => {
                _ = self.edit(|draft| {
                    draft.switch_clock();
                    Ok(())
                })
            }
            None => self.cure(Cure::SwitchClock),
        }
    }

    pub fn cure(self, cure: Cure) {
        _ = self.submit(self.copy(), Some(cure), Motive::Edit);
    }

    pub fn set_param(self, name: &str, value: Value) -> Reading<()> {
        let mut object = self.copy();
        params::set(&mut object, name, value);
        self.submit(object, None, Motive::Drag(name.to_owned()))
    }

    pub fn import(self, text: String) -> Reading<()> {
        let mut object = self.without_matrix();
        object.insert("matrix".into(), text.into());
        self.submit(object, None, Motive::Import)
    }

    pub fn import_large(self, file: web_sys::Blob) -> Reading<()> {
        let mut object = self.without_matrix();
        depot::put(Some(file), None).stand_in(&mut object);
        self.submit(object, None, Motive::Import)
    }

    /// The keys that carry over to a new matrix.
    fn without_matrix(self) -> Object {
        let old = self.object.read_untracked();
        ["model", "unit", "params"]
            .into_iter()
            .filter_map(|key| Some((key.to_owned(), old.get(key)?.clone())))
            .collect()
    }

    /// Where each state stands in the diagram.
    pub fn places(self) -> Vec<Point> {
        let Some(draft) = self.draft.get() else { return Vec::new() };
        let natural = || natural_places(draft.size(), |from, to| !draft.cell(from, to).is_empty());
        read_places(&self.places.get(), draft.size()).unwrap_or_else(natural)
    }

    /// Sets the places that go with an edit that is about to be made.
    pub fn keep_places(self, places: &[Point]) {
        self.places.set(write_places(places));
    }

    /// Moves a state; with `None`, puts every state back in its natural place.
    pub fn move_state(self, moved: Option<(usize, Point)>) {
        untrack(|| {
            let mut places = self.places();
            match moved.and_then(|(state, to)| Some((places.get_mut(state)?, to))) {
                Some((place, to)) => *place = to,
                None => places.clear(),
            }
            self.keep_places(&places);
            self.record(moved.map_or(Motive::Edit, |(state, _)| Motive::Drag(format!("state {state}"))));
        });
    }

    pub fn can_step(self, redo: bool) -> bool {
        !self.history.read()[usize::from(redo)].is_empty()
    }

    /// Undoes one step, or redoes it.
    pub fn step(self, redo: bool) {
        let Some(step) = self.history.try_update(|history| history[usize::from(redo)].pop()).flatten() else { return };
        self.history.write()[usize::from(!redo)].push(self.seen.read_value().0.clone());
        self.places.set(step.places);
        _ = self.submit(Object::clone(&step.object), None, Motive::Undo);
    }
}
