//! One tab's scenario and view settings. It only ever holds a valid scenario.

use std::str::FromStr;
use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

use super::compute::expect_change;
use crate::error::Result;
use crate::input::rate::Unit;
use crate::scenario::fields::Object;
use crate::scenario::sheet::{Pin, Sheet};
use crate::scenario::{Scenario, link};

/// Views of a document. Each tab finds its own with [`use_document`].
#[derive(Clone, Copy)]
pub(crate) struct Document {
    model: RwSignal<(Arc<Object>, Arc<Scenario>)>,
    /// The model's, kept apart so that what reads only the unit sleeps through a drag.
    unit: RwSignal<Option<Unit>>,
    view: RwSignal<Object>,
    pins: RwSignal<Vec<Pin>>,
}

pub(crate) fn use_document() -> Document {
    expect_context()
}

impl Document {
    pub fn new(object: Object) -> Result<Self> {
        let scenario = Arc::new(Scenario::read(&object)?);
        Ok(Self {
            unit: RwSignal::new(scenario.unit),
            model: RwSignal::new((Arc::new(object), scenario)),
            view: RwSignal::default(),
            pins: RwSignal::default(),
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

    /// The text under a key, if it was typed in some other way than a plain number, such as `1/3` or `4 min`.
    pub fn typed(self, key: &str) -> Option<String> {
        self.object().get(key)?.as_str().map(str::to_owned)
    }

    /// Changes the scenario. If the result is not valid, nothing changes and the error says why.
    pub fn edit(self, change: impl FnOnce(&mut Object)) -> Result<()> {
        let mut object = Object::clone(&self.model.read_untracked().0);
        change(&mut object);
        let scenario = Scenario::read(&object)?;
        self.adopt(Arc::new(object), Arc::new(scenario));
        Ok(())
    }

    pub fn set(self, key: &str, value: impl Into<Value>) -> Result<()> {
        self.edit(|object| _ = object.insert(key.to_owned(), value.into()))
    }

    /// Takes a scenario that has already been read from `object`, as a worker does with a large one.
    pub fn adopt(self, object: Arc<Object>, scenario: Arc<Scenario>) {
        expect_change();
        self.unit.maybe_update(|unit| std::mem::replace(unit, scenario.unit) != scenario.unit);
        self.model.set((object, scenario));
    }

    pub fn pins(self) -> Vec<Pin> {
        self.pins.get()
    }

    pub fn edit_pins(self, change: impl FnOnce(&mut Vec<Pin>)) {
        expect_change();
        self.pins.update(change);
    }

    /// Follows every change to the sheet, without reading it.
    pub fn track(self) {
        self.model.track();
        self.view.track();
        self.pins.track();
    }

    pub fn sheet(self) -> Sheet {
        Sheet { scenario: Object::clone(&self.object()), view: self.view.get(), pins: self.pins() }
    }

    /// The whole sheet as a link's fragment; `None` if it is too large for one.
    pub fn fragment(self) -> Option<String> {
        link::fits(&self.object()).then(|| link::write(&self.sheet().joined()))?
    }

    pub fn load(self, sheet: Sheet, scenario: Scenario) {
        self.adopt(Arc::new(sheet.scenario), Arc::new(scenario));
        self.view.set(sheet.view);
        self.pins.set(sheet.pins);
    }

    /// A view setting's text.
    pub fn view(self, key: &str) -> Option<String> {
        self.view.read().get(key).map(link::text_of)
    }

    pub fn set_view(self, key: &str, text: Option<&str>) {
        if untrack(|| self.view(key)).as_deref() != text {
            expect_change();
            self.view.update(|view| match text {
                Some(text) => _ = view.insert(key.to_owned(), link::value_of(text)),
                None => _ = view.shift_remove(key),
            });
        }
    }

    /// A view setting, kept in the link as `view.KEY` whenever it differs from `default`.
    pub fn setting(self, key: &'static str, default: &'static str) -> Setting {
        Setting {
            document: self,
            key,
            default,
            text: Memo::new(move |_| self.view(key).unwrap_or_else(|| default.to_owned())),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Setting {
    document: Document,
    key: &'static str,
    default: &'static str,
    text: Memo<String>,
}

impl Setting {
    pub fn get(self) -> String {
        self.text.get()
    }

    pub fn is(self, text: &str) -> bool {
        *self.text.read() == text
    }

    /// For a switch, whose default is `"off"` or `"on"`.
    pub fn is_on(self) -> bool {
        ["on", "1", "true", "yes"].contains(&self.text.read().as_str())
    }

    /// The value, or the default's where the link holds something else.
    pub fn parsed<T: FromStr>(self) -> Option<T> {
        self.text.read().parse().or_else(|_| self.default.parse()).ok()
    }

    pub fn set(self, value: impl ToString) {
        self.document.set_view(self.key, Some(value.to_string()).filter(|text| text != self.default).as_deref());
    }

    pub fn switch(self, on: bool) {
        self.set(if on { "on" } else { "off" });
    }
}
