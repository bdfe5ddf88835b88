//! All that a link or a saved file holds: a scenario, how it is viewed, and the scenarios pinned beside it.

use models::Model;
use models::queue::Queue;
use models::schedule::Schedule;
use models::unit::Unit;
use numerics::error::{Error, Result};
use serde_json::Value;

use super::fields::Object;
use super::{Scenario, VERSION, link, object_from_json};
use crate::input::matrix::decode;
use crate::input::table::is_workbook;

pub const MAX_PINS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// The scenario's keys, as they were typed.
    pub scenario: Object,
    /// The page's settings. Keys that this release does not know are kept.
    pub view: Object,
    pub pins: Vec<Pin>,
}

/// A queue or a schedule, kept for comparison.
#[derive(Clone, Debug, PartialEq)]
pub struct Pin {
    pub scenario: Object,
    model: Model,
    unit: Option<Unit>,
}

impl Pin {
    pub fn read(scenario: Object) -> Result<Self> {
        match Scenario::read(&scenario) {
            Ok(Scenario { model: model @ (Model::Queue(_) | Model::Schedule(_)), unit, .. }) => {
                Ok(Self { scenario, model, unit })
            }
            Ok(_) => Err(Error::new("pins", "Only queues and schedules can be pinned. Remove the other models.")),
            Err(error) => Err(Error::new("pins", error.to_string())),
        }
    }

    /// The pinned queue with its rates per `unit`, so that it shares the present model's axes.
    pub fn queue_in(&self, unit: Option<Unit>) -> Option<Queue> {
        let Model::Queue(queue) = &self.model else { return None };
        let (mut queue, factor) = (queue.clone(), Unit::rate_factor(self.unit, unit));
        let class_rates = queue.classes.iter_mut().filter_map(|class| class.mu.as_mut());
        class_rates.chain([&mut queue.lambda, &mut queue.mu, &mut queue.theta]).for_each(|rate| *rate *= factor);
        queue.quantum /= factor;
        Some(queue)
    }

    /// The same for a pinned schedule.
    pub fn schedule_in(&self, unit: Option<Unit>) -> Option<Schedule> {
        let Model::Schedule(schedule) = &self.model else { return None };
        let (mut schedule, factor) = (schedule.clone(), Unit::rate_factor(self.unit, unit));
        let rates = schedule.periods.iter_mut().flat_map(|period| [&mut period.lambda, &mut period.mu]);
        rates.chain([&mut schedule.theta]).for_each(|rate| *rate *= factor);
        schedule.period /= factor;
        schedule.opens /= factor;
        Some(schedule)
    }
}

impl Sheet {
    /// Takes the view and the pins out of an object. The scenario that remains is not yet checked.
    pub fn split(mut scenario: Object) -> Result<Self> {
        let view = match scenario.shift_remove("view") {
            None | Some(Value::Null) => Object::new(),
            Some(Value::Object(view)) => view,
            Some(_) => return Err(Error::new("view", "Write each setting under its name, like view.log=on.")),
        };
        let pins: Vec<Pin> = match scenario.shift_remove("pins") {
            None | Some(Value::Null) => Vec::new(),
            Some(Value::Array(pins)) if pins.len() <= MAX_PINS && pins.iter().all(Value::is_object) => {
                pins.iter().filter_map(Value::as_object).cloned().map(Pin::read).collect::<Result<_>>()?
            }
            Some(_) => {
                return Err(Error::new("pins", "Give up to four scenarios, numbered from 1, like pins.1.lambda=4."));
            }
        };
        // A pin can be recalled, so it must suit the model's tab. Only a schedule has a period.
        if pins.iter().any(|pin| pin.scenario.contains_key("period") != scenario.contains_key("period")) {
            return Err(Error::new("pins", "A schedule can be compared only with schedules. Remove the other pins."));
        }
        Ok(Self { scenario, view, pins })
    }

    pub fn from_file(bytes: Vec<u8>) -> Result<Self> {
        if is_workbook(&bytes) {
            return Err(not_saved());
        }
        let text =
            decode(bytes).map_err(|_| Error::new("file", "This is not a text file. Choose one that Sojourn saved."))?;
        if text.trim_start().starts_with(char::is_alphanumeric) {
            return Err(not_saved());
        }
        Self::split(object_from_json(&text, "file")?)
    }

    /// Turns a huge matrix of plain numbers into its text, which can be offloaded.
    pub fn compact(&mut self) {
        let huge = !link::fits(&self.scenario);
        let plain = |row: &Value| row.as_array().is_some_and(|cells| cells.iter().all(Value::is_number));
        if let Some(matrix) = self.scenario.get_mut("matrix").filter(|_| huge)
            && matrix.as_array().is_some_and(|rows| rows.iter().all(plain))
        {
            *matrix = matrix.to_string().into();
        }
    }

    pub fn joined(self) -> Object {
        let mut object = self.scenario;
        if !self.view.is_empty() {
            object.insert("view".into(), self.view.into());
        }
        if !self.pins.is_empty() {
            object.insert("pins".into(), self.pins.into_iter().map(|pin| Value::from(pin.scenario)).collect());
        }
        object
    }

    /// The text of a saved file, which always states its format's version.
    pub fn into_file(self) -> String {
        let mut object = Object::from_iter([("version".to_owned(), VERSION.into())]);
        object.extend(self.joined());
        // One line for each key keeps a matrix compact.
        let lines: Vec<String> =
            object.iter().map(|(key, value)| format!("  {}: {value}", Value::from(key.as_str()))).collect();
        format!("{{\n{}\n}}\n", lines.join(",\n"))
    }
}

fn not_saved() -> Error {
    let cure =
        "A forecast or a plan opens on the Schedule tab, a matrix on the Markov chain tab, and a log on the Log tab.";
    Error::new("file", format!("This is not a saved scenario. {cure}"))
}
