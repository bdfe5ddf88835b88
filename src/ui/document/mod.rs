//! One tab's scenario, view settings and pins, with their history. Its scenario is always valid.

pub(crate) mod gesture;
mod history;
mod setting;

use std::sync::Arc;

use formats::scenario::chain::draft::Fault;
use formats::scenario::fields::Object;
use formats::scenario::sheet::{Pin, Sheet};
use formats::scenario::{Scenario, conversion, link};
pub(crate) use history::Direction;
use history::History;
use leptos::prelude::*;
use models::unit::Unit;
use numerics::error::Result;
use serde_json::Value;
pub(crate) use setting::Setting;

use crate::ui::browser::random_id;
use crate::ui::compute::expect_change;

/// A chain as the user has it while it is at fault.
pub(crate) type Unfinished = Option<(Arc<Object>, Fault)>;

/// Views of a document. Each tab finds its own with [`use_document`].
#[derive(Clone, Copy)]
pub(crate) struct Document {
    model: RwSignal<(Arc<Object>, Arc<Scenario>)>,
    /// The model's, kept apart so that what reads only the unit sleeps through a drag.
    unit: RwSignal<Option<Unit>>,
    view: RwSignal<Object>,
    pins: RwSignal<Vec<Pin>>,
    unfinished: RwSignal<Unfinished>,
    /// Identifies the link, file or example that the model began as.
    origin: StoredValue<u32>,
    /// Whether it holds the user's own work, and not just a link or the default.
    pub is_own: StoredValue<bool>,
    history: RwSignal<History>,
    /// The gesture that made the last step. Its further changes are part of that step.
    gesture: StoredValue<Option<u32>>,
}

pub(crate) fn use_document() -> Document {
    expect_context()
}

impl Document {
    pub fn new(Sheet { scenario: object, view, pins }: Sheet) -> Result<Self> {
        let scenario = Arc::new(Scenario::read(&object)?);
        Ok(Self {
            unit: RwSignal::new(scenario.unit),
            model: RwSignal::new((Arc::new(object), scenario)),
            view: RwSignal::new(view),
            pins: RwSignal::new(pins),
            unfinished: RwSignal::default(),
            origin: StoredValue::new(random_id()),
            is_own: StoredValue::new(false),
            history: RwSignal::default(),
            gesture: StoredValue::new(None),
        })
    }

    /// The scenario's keys as they were typed.
    pub fn object(self) -> Arc<Object> {
        self.model.read().0.clone()
    }

    pub fn scenario(self) -> Arc<Scenario> {
        self.model.read().1.clone()
    }

    pub fn unit(self) -> Option<Unit> {
        self.unit.get()
    }

    pub fn origin(self) -> u32 {
        self.origin.get_value()
    }

    /// The text under a key, if it was typed in some other way than a plain number, such as `1/3` or `4 min`.
    pub fn typed(self, key: &str) -> Option<String> {
        self.object().get(key)?.as_str().map(str::to_owned)
    }

    /// Changes the scenario. If the result is not valid, nothing changes and the error says why.
    /// A value typed with a unit gives the scenario that unit, if it has none.
    pub fn edit(self, change: impl FnOnce(&mut Object)) -> Result<()> {
        let mut object = Object::clone(&self.model.read_untracked().0);
        change(&mut object);
        conversion::adopt_typed(&mut object);
        let scenario = Scenario::read(&object)?;
        self.adopt(Arc::new(object), Arc::new(scenario));
        Ok(())
    }

    pub fn set(self, key: &str, value: impl Into<Value>) -> Result<()> {
        self.edit(|object| _ = object.insert(key.to_owned(), value.into()))
    }

    /// Takes a scenario that has already been read from `object`, as a worker does with a large one.
    pub fn adopt(self, object: Arc<Object>, scenario: Arc<Scenario>) {
        self.record(|| self.put_model((object, scenario), None));
    }

    fn put_model(self, model: (Arc<Object>, Arc<Scenario>), unfinished: Unfinished) {
        expect_change();
        self.unit.maybe_update(|unit| std::mem::replace(unit, model.1.unit) != model.1.unit);
        self.unfinished.maybe_update(|old| std::mem::replace(old, unfinished).is_some() || old.is_some());
        self.model.set(model);
    }

    pub fn unfinished(self) -> Unfinished {
        self.unfinished.get()
    }

    /// Keeps a chain that is at fault beside the last valid one.
    pub fn hold_unfinished(self, object: Object, fault: Fault) {
        self.record(|| self.unfinished.set(Some((Arc::new(object), fault))));
    }

    pub fn pins(self) -> Vec<Pin> {
        self.pins.get()
    }

    pub fn edit_pins(self, change: impl FnOnce(&mut Vec<Pin>)) {
        expect_change();
        self.record(|| self.pins.update(change));
    }

    /// Follows every change to the sheet, without reading it.
    pub fn track(self) {
        self.model.track();
        self.view.track();
        self.pins.track();
        self.unfinished.track();
    }

    pub fn sheet(self) -> Sheet {
        Sheet { scenario: Object::clone(&self.object()), view: self.view.get(), pins: self.pins() }
    }

    /// The whole sheet as a link's fragment; `None` if it is too large for one.
    pub fn fragment(self) -> Option<String> {
        link::fits(&self.object()).then(|| link::write(&self.sheet().joined()))?
    }

    /// Changes the scenario, the view and the pins together. If the result is not valid, nothing changes.
    pub fn edit_sheet(self, change: impl FnOnce(&mut Sheet) -> Result<()>) -> Result<()> {
        let mut sheet = untrack(|| self.sheet());
        change(&mut sheet)?;
        let scenario = Scenario::read(&sheet.scenario)?;
        self.record(|| self.put_sheet(sheet, scenario));
        Ok(())
    }

    /// Replaces everything, as one step of its own.
    pub fn load(self, sheet: Sheet, scenario: Scenario, origin: u32) {
        self.record_apart(|| {
            self.put_sheet(sheet, scenario);
            self.origin.set_value(origin);
        });
    }

    /// The same for the view settings alone.
    pub fn load_view(self, view: Object, origin: u32) {
        expect_change();
        self.record_apart(|| {
            self.view.set(view);
            self.origin.set_value(origin);
        });
    }

    /// For the Log tab, whose keys are a result and not an edit: they serve captions, links and files, make no step,
    /// and are empty while nothing is fitted. Its [`Self::scenario`] means nothing.
    pub fn hold_fitted(self, object: Arc<Object>) {
        self.model.update(|model| model.0 = object);
    }

    fn put_sheet(self, sheet: Sheet, scenario: Scenario) {
        self.put_model((Arc::new(sheet.scenario), Arc::new(scenario)), None);
        self.view.set(sheet.view);
        self.pins.set(sheet.pins);
    }

    pub fn view_settings(self) -> Object {
        self.view.get()
    }

    /// A view setting's text.
    pub fn view(self, key: &str) -> Option<String> {
        self.view.read().get(key).map(link::text_of)
    }

    pub fn set_view(self, key: &str, text: Option<&str>) {
        if untrack(|| self.view(key)).as_deref() != text {
            expect_change();
            self.record(|| {
                self.view.update(|view| match text {
                    Some(text) => _ = view.insert(key.to_owned(), link::value_of(text)),
                    None => _ = view.shift_remove(key),
                });
            });
        }
    }
}
