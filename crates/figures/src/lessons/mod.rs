//! Short lessons: the course, kept as data in `course/`, and those that lecturers make.

mod course;
mod curve;
mod day;
mod drawing;
mod explain;
mod made;
mod names;
mod numbers;
mod template;
#[cfg(test)]
mod tests;

pub use course::{Chapter, all, chapters, find, next};
pub use curve::{Curve, Trace, Traced};
pub use drawing::{Drawing, Revealed};
pub use explain::{Explain, Explanation};
use formats::scenario::fields::Object;
use formats::scenario::link;
use formats::scenario::sheet::Sheet;
pub use made::{Limit, Made};
pub use names::{ListNames, Name};
use numerics::error::Result;
use serde::Deserialize;

use crate::simulate::Sent;

/// The view settings that belong to an open lesson.
const KEYS: [&str; 6] = ["lesson", "guess", "explanation", "drawing", "sent", "made"];
/// The panels that lessons bring. Each holds one figure of the same name.
pub const GUESS_PANEL: &str = "guess";
pub const BY_HAND_PANEL: &str = "by-hand";

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    pub id: String,
    pub title: String,
    /// The link that the lesson opens.
    setup: String,
    pub question: String,
    pub choices: Vec<String>,
    /// The right choice, counted from 0.
    pub answer: usize,
    /// A curve to draw, in place of choosing.
    pub draw: Option<Curve>,
    /// Customers to send in, as the task.
    pub send: Option<Customers>,
    /// What to try.
    pub task: String,
    /// The controls that the task names: each caption with its `name`, after `Fold/` if it lies in one.
    #[serde(default)]
    controls: Object,
    /// The keys that the task changes, as a link.
    #[serde(default)]
    outcome: String,
    /// Other scenarios to compare with, each as the keys in which it differs from the present one.
    #[serde(default)]
    variants: Object,
    #[serde(default)]
    ask: Object,
    explanation: String,
    /// A condition that holds after the task if the answer and the question's figures are right.
    check: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Customers {
    pub count: usize,
    /// The seconds between them when the page does the task, repeated as needed.
    gaps: Vec<f64>,
}

impl Customers {
    pub fn example(&self) -> Sent {
        Sent::with_gaps(&self.gaps, self.count)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    pub caption: String,
    pub name: String,
    /// The title of the fold that holds it.
    pub fold: Option<String>,
}

impl Lesson {
    /// The scenario and view that the lesson starts from.
    pub fn setup(&self) -> Result<Object> {
        link::read(&format!("{}&view.lesson={}", self.setup, self.id))
    }

    /// The scenario once the task is done; `None` if the task changes no key.
    pub fn outcome(&self) -> Option<Object> {
        changed(&self.first_scenario().ok()?, &self.outcome).ok().filter(|_| !self.outcome.is_empty())
    }

    pub fn controls(&self) -> Vec<Control> {
        let control = |(caption, path): (&String, &serde_json::Value)| {
            let path = path.as_str().unwrap_or_default();
            let (fold, name) = path.split_once('/').map_or((None, path), |(fold, name)| (Some(fold.to_owned()), name));
            Control { caption: caption.clone(), name: name.to_owned(), fold }
        };
        self.controls.iter().map(control).collect()
    }

    pub fn first_scenario(&self) -> Result<Object> {
        Ok(Sheet::split(link::read(&self.setup)?)?.scenario)
    }
}

fn changed(scenario: &Object, changes: &str) -> Result<Object> {
    let mut scenario = scenario.clone();
    scenario.extend(link::read(changes)?);
    Ok(scenario)
}

/// Gives a link to a lesson what it leaves out: the model, or the subject for the stage.
pub fn complete(sheet: &mut Sheet) {
    let id = sheet.view.get("lesson").map(link::text_of).unwrap_or_default();
    if id == Made::ID {
        return Made::remember_setup(sheet);
    }
    let Some(Ok(setup)) = find(&id).map(|lesson| Sheet::split(lesson.setup()?)) else { return };
    if sheet.scenario.is_empty() {
        sheet.scenario = setup.scenario.clone();
    }
    let has_own_panel = sheet.view.get("panel").is_some_and(|panel| Some(panel) != setup.view.get("panel"));
    if !(has_own_panel || sheet.view.contains_key("plot")) {
        for (key, value) in setup.view {
            sheet.view.entry(key).or_insert(value);
        }
        if sheet.pins.is_empty() {
            sheet.pins = setup.pins;
        }
    }
}

/// Leaves the model and its view, without the lesson.
pub fn remove(view: &mut Object) {
    view.retain(|key, value| {
        let is_own_subject =
            ["panel", "plot"].contains(&key.as_str()) && (value == GUESS_PANEL || value == BY_HAND_PANEL);
        !(is_own_subject || KEYS.contains(&key.as_str()))
    });
}
