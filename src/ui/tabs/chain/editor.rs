//! Edits the chain as the user has it, which may be at fault. The document also keeps the last good one.

use std::sync::Arc;

use figures::Point;
use figures::chain::diagram::{natural_places, read_places, write_places};
use formats::input::Parsed;
use formats::scenario::chain::draft::{Draft, Fault, MAX_EDITED, clock_of, validate};
use formats::scenario::chain::{Cure, rewards};
use formats::scenario::fields::{Fields, Object};
use formats::scenario::{Scenario, conversion, object_from_json, params, unit};
use leptos::prelude::*;
use models::Model;
use models::chain::Chain;
use serde_json::Value;

use super::ends::STATE_KEYS;
use super::validate::{Validate, Validated};
use crate::ui::compute::{Computed, use_task};
use crate::ui::document::{Document, Setting, use_document};
use crate::ui::{on_change, watch};

const BLANK_STATES: usize = 3;

/// What becomes of a change that puts a good chain at fault.
#[derive(Clone, Copy, PartialEq)]
enum IfFaulty {
    Keep,
    /// A slider stops there.
    Refuse,
}

#[derive(Clone, Copy)]
pub(super) struct Editor {
    pub document: Document,
    places: Setting,
    pub object: Signal<Arc<Object>>,
    /// `None` if the chain is too large to edit by hand.
    pub draft: Memo<Option<Arc<Draft>>>,
    pub fault: Memo<Option<Fault>>,
    /// Why the last change to a large chain was not made.
    pub refusal: RwSignal<Option<String>>,
    /// The reading of a large scenario, while it lasts.
    waiting: RwSignal<Option<(Validate, IfFaulty)>>,
}

impl Editor {
    pub fn new() -> Self {
        let document = use_document();
        let object = Signal::derive(move || document.unfinished().map_or_else(|| document.object(), |held| held.0));
        let editor = Self {
            document,
            places: document.setting("places", ""),
            object,
            draft: Memo::new(move |_| {
                // Reading a large matrix again only to learn its size would hold up the page.
                let is_large = matches!(&document.scenario().model, Model::Chain(chain) if chain.size() > MAX_EDITED);
                if is_large && document.unfinished().is_none() { None } else { Draft::of(&object.get()).map(Arc::new) }
            }),
            fault: Memo::new(move |_| document.unfinished().map(|held| held.1)),
            refusal: RwSignal::new(None),
            waiting: RwSignal::new(None),
        };
        // A link or an undo overtakes a reading that is under way.
        on_change(move || object.get(), move |_| editor.waiting.maybe_update(|waiting| waiting.take().is_some()));
        let validated = use_task(move || editor.waiting.get().map(|waiting| waiting.0));
        watch(move || _ = editor.receive(validated));
        editor
    }

    /// Takes up the reading of a large scenario.
    fn receive(self, validated: Computed<(String, Validated)>) -> Option<()> {
        let outcome =
            validated.get().map(Ok).or_else(|| validated.error().map(Err)).filter(|_| !validated.is_stale())?;
        let (_, if_faulty) = self.waiting.try_update(Option::take).flatten()?;
        match outcome.and_then(|validated| Ok((object_from_json(&validated.0, "scenario")?, validated.1.clone()))) {
            Ok((object, validated)) => _ = untrack(|| self.settle(object, validated, if_faulty)),
            Err(error) => self.refusal.set(Some(error.message().to_owned())),
        }
        Some(())
    }

    fn submit(self, mut object: Object, cure: Option<Cure>, if_faulty: IfFaulty) -> Parsed<()> {
        self.refusal.set(None);
        conversion::adopt_typed(&mut object);
        if Validate::is_needed(&object) {
            self.waiting.set(Some((Validate::new(object, cure), if_faulty)));
            return Ok(());
        }
        let validated = validate(&mut object, cure);
        untrack(|| self.settle(object, validated, if_faulty))
    }

    fn settle(self, object: Object, validated: Validated, if_faulty: IfFaulty) -> Parsed<()> {
        match validated {
            Ok(chain) => {
                let scenario = Scenario { model: Model::Chain(chain), unit: unit::of(&object), notes: Vec::new() };
                self.document.adopt(Arc::new(object), Arc::new(scenario));
            }
            Err(fault) if if_faulty == IfFaulty::Refuse && (self.fault.read().is_none() || !fault.is_matrix) => {
                return Err(fault.message);
            }
            Err(fault) => self.document.hold_unfinished(object, fault),
        }
        Ok(())
    }

    /// Takes a matrix from outside, which has been read already.
    pub fn replace(self, object: Object, validated: Validated) {
        ["places", "horizon"].into_iter().chain(STATE_KEYS).for_each(|key| self.document.set_view(key, None));
        _ = untrack(|| self.settle(object, validated, IfFaulty::Keep));
    }

    /// A few states with no arcs, on the present clock and in the present unit.
    pub fn begin_blank(self) {
        let (old, mut object) = (self.object.get_untracked(), Object::new());
        Draft::blank(clock_of(&old), BLANK_STATES).write(&mut object);
        unit::set(&mut object, unit::of(&old));
        let validated = validate(&mut object, None);
        self.replace(object, validated);
    }

    /// Gives the present rewards to a chain from outside, if it has the same states. `None` if it has not.
    pub fn hand_on_rewards(self, object: &mut Object, chain: &mut Chain) -> Option<()> {
        let (old, scenario) = untrack(|| (self.document.object(), self.document.scenario()));
        rewards::carry_over((&old, &scenario.model.chain()?.labels), object, &chain.labels)?;
        chain.rewards = rewards::read(&Fields::new(object, unit::of(object)), chain.size()).ok()?;
        Some(())
    }

    /// Changes `reward` or `discount`, given the number of states. A valid matrix is not read again.
    pub fn edit_rewards(self, change: impl FnOnce(&mut Object, usize) -> Parsed<()>) -> Parsed<()> {
        let (mut object, scenario) = (self.copy(), untrack(|| self.document.scenario()));
        let Some(chain) = scenario.model.chain().filter(|_| self.fault.read_untracked().is_none()) else {
            return Err("Mend the matrix first.".into());
        };
        change(&mut object, chain.size())?;
        let rewards = rewards::read(&Fields::new(&object, unit::of(&object)), chain.size());
        let rewards = rewards.map_err(|error| error.message().to_owned())?;
        untrack(|| self.settle(object, Ok(Chain { rewards, ..chain.clone() }), IfFaulty::Keep))
    }

    /// The states that the questions name keep their meaning, though their numbers change.
    pub fn remove_state(self, state: usize) {
        for key in STATE_KEYS {
            if let Some(named) = untrack(|| self.document.view(key)).and_then(|text| text.parse::<usize>().ok()) {
                let kept = (named != state).then(|| (named - usize::from(named > state)).to_string());
                self.document.set_view(key, kept.as_deref());
            }
        }
        _ = self.edit(|draft| {
            draft.remove_state(state);
            Ok(())
        });
    }

    fn copy(self) -> Object {
        Object::clone(&self.object.get_untracked())
    }

    pub fn is_reading(self) -> bool {
        self.waiting.read().is_some()
    }

    /// Changes the states or the arcs of a small chain.
    pub fn edit(self, change: impl FnOnce(&mut Draft) -> Parsed<()>) -> Parsed<()> {
        let Some(mut draft) = self.draft.get_untracked().as_deref().cloned() else { return Ok(()) };
        change(&mut draft)?;
        let mut object = self.copy();
        draft.write(&mut object);
        self.submit(object, None, IfFaulty::Keep)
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
        _ = self.submit(self.copy(), Some(cure), IfFaulty::Keep);
    }

    pub fn set_param(self, name: &str, value: Value) -> Parsed<()> {
        let mut object = self.copy();
        params::set(&mut object, name, value);
        self.submit(object, None, IfFaulty::Refuse)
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
        let mut places = untrack(|| self.places());
        match moved.and_then(|(state, to)| Some((places.get_mut(state)?, to))) {
            Some((place, to)) => *place = to,
            None => places.clear(),
        }
        self.keep_places(&places);
    }
}
