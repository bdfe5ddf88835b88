//! Reads a question against the tab's model, and finds the plot that its answer belongs on.

use formats::input::Parsed;
use formats::input::question::{Scope, read};
use leptos::prelude::*;
use models::Model;
use models::ask::Start;
use models::limits::MAX_COUNT;
use models::question::Question;
use numerics::error::{Error, Result};

use crate::ui::document::{Document, Setting};
use crate::ui::widgets::stage::{Stage, Subject};

/// What a topic of the Arrivals tab counts, up to when, and the plot that gives way to an answer.
#[derive(Clone, PartialEq)]
pub(crate) struct Counting {
    pub model: Model,
    pub window: Option<f64>,
    pub figure: &'static str,
}

#[derive(Clone, Copy)]
pub(super) struct Asking {
    pub document: Document,
    pub stage: Stage,
    pub is_compact: Signal<bool>,
    pub text: Setting,
    /// Whether the field holds text that was refused, beside which the last answer would mislead.
    pub is_refused: RwSignal<bool>,
    /// Whether all the examples are on show.
    pub is_unfolded: RwSignal<bool>,
    pub start: Option<Memo<Vec<f64>>>,
    pub counting: Option<Memo<Counting>>,
}

impl Asking {
    pub fn with_scope<T>(self, act: impl FnOnce(Scope) -> T) -> T {
        let (scenario, counting) = (self.document.scenario(), self.counting.map(|counting| counting.get()));
        let (model, window) =
            counting.as_ref().map_or((&scenario.model, None), |counting| (&counting.model, counting.window));
        act(Scope { model, unit: scenario.unit, window })
    }

    /// `None` for an empty field.
    pub fn read(self, text: &str) -> Option<Parsed<Question>> {
        (!text.trim().is_empty()).then(|| self.with_scope(|scope| read(text, scope)))
    }

    /// Keeps a question if it can be read, and brings its plot into view.
    pub fn ask(self, text: &str) -> Result<()> {
        untrack(|| {
            let question = self.read(text).transpose();
            self.is_refused.set(question.is_err());
            let question = question.map_err(|message| Error::new("question", message))?;
            let is_new = !self.text.is(text.trim());
            self.text.set(text.trim());
            let is_hidden = self.is_compact.get() || matches!(self.stage.subject.get(), Subject::Figure(_));
            if let Some(question) = question.filter(|_| is_new && is_hidden) {
                self.stage.show(Subject::Figure(self.figure(question.variable.is_time())));
            }
            Ok(())
        })
    }

    pub fn figure(self, is_about_time: bool) -> &'static str {
        self.counting.map_or(if is_about_time { "wait" } else { "distribution" }, |counting| counting.read().figure)
    }

    /// The start of the tab's plot over time.
    pub fn start(self, model: &Model) -> Start {
        let last = match model {
            Model::Queue(queue) => queue.last_state(),
            Model::Schedule(schedule) => schedule.capacity,
            Model::BirthDeath(model) => model.last,
            Model::Chain(_) | Model::Renewal(_) => Some(0),
        };
        let state = || self.document.view("start").and_then(|text| text.parse().ok()).unwrap_or(0_usize);
        match self.start {
            Some(chances) => Start::Distribution(chances.get()),
            None => Start::State(state().min(last.unwrap_or(MAX_COUNT))),
        }
    }
}
