//! A lesson that a lecturer has made. Its link holds all of it, under `view.made`.

use formats::scenario::fields::Object;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, fields, link};
use models::Model;
use models::message::grouped;
use numerics::error::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Lesson;

/// The states, from 0, whose probabilities a formula may name where there are endlessly many.
const NAMED_STATES: usize = 21;
/// The time of the service level where a view names none, as on the page.
const USUAL_WITHIN: f64 = 0.1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Made {
    pub title: String,
    pub question: String,
    pub choices: Vec<String>,
    /// The right choice, counted from 0.
    pub answer: Option<usize>,
    pub task: String,
    pub explanation: String,
    /// The model and view that it starts from, as a link.
    pub setup: String,
}

/// The most characters in one of its texts.
#[derive(Clone, Copy)]
pub struct Limit {
    pub key: &'static str,
    name: &'static str,
    pub most: usize,
}

impl Limit {
    pub const TITLE: Self = Self { key: "title", name: "The title", most: 80 };
    pub const QUESTION: Self = Self { key: "question", name: "The question", most: 500 };
    pub const CHOICE: Self = Self { key: "choice", name: "A choice", most: 150 };
    pub const TASK: Self = Self { key: "task", name: "What to try", most: 500 };
    pub const EXPLANATION: Self = Self { key: "explanation", name: "The explanation", most: 2000 };
    const SETUP: Self = Self { key: "setup", name: "The model’s link", most: 20_000 };

    pub fn check(self, text: &str) -> Option<Error> {
        let [length, most] = [text.chars().count(), self.most].map(|count| count as u64);
        let message = || {
            format!("{} has {} characters, and the limit is {}. Shorten it.", self.name, grouped(length), grouped(most))
        };
        (length > most).then(|| fault(self.key, message()))
    }
}

fn fault(key: &str, message: impl Into<String>) -> Error {
    Error::new(format!("view.made.{key}"), message)
}

impl Made {
    /// Its `view.lesson`.
    pub const ID: &str = "made";
    pub const MAX_CHOICES: usize = 6;

    /// A sheet as a lesson's set-up; `None` if it is too large for one.
    pub fn setup_of(mut sheet: Sheet) -> Option<String> {
        super::remove(&mut sheet.view);
        sheet.view.retain(|key, _| key != "present" && key != "embed");
        link::write(&sheet.joined()).filter(|setup| Limit::SETUP.check(setup).is_none())
    }

    /// A link that is handed out has no set-up but its own model, which keeps it short. The reader's sliders will change
    /// that, so it is copied when the link opens.
    pub(super) fn remember_setup(sheet: &mut Sheet) {
        let setup = Self::setup_of(sheet.clone()).filter(|_| !sheet.scenario.is_empty());
        if let Some((Value::Object(made), Some(setup))) = sheet.view.get_mut("made").map(|made| (made, setup)) {
            made.entry("setup").or_insert(setup.into());
        }
    }

    /// Reads the JSON of `view.made`.
    pub fn read(json: &str) -> Result<Self> {
        let Ok(object) = serde_json::from_str::<Object>(json) else {
            return Err(fault("question", "The link holds no lesson. Ask for the whole link."));
        };
        let choice_keys: Vec<String> = (1..=Self::MAX_CHOICES).map(|number| format!("choice{number}")).collect();
        let keys = ["title", "question", "task", "explanation", "answer", "setup"];
        if let Some(key) = object.keys().find(|key| !keys.contains(&key.as_str()) && !choice_keys.contains(key)) {
            let key: String = key.chars().take(40).collect();
            return Err(fault(
                &key,
                "A lesson has a title, question, choice1 to choice6, task, explanation and answer. Remove the rest.",
            ));
        }
        let text = |key: &str| object.get(key).filter(|value| !value.is_null()).map(link::text_of).unwrap_or_default();
        let count = choice_keys.iter().rposition(|key| object.contains_key(key)).map_or(0, |last| last + 1);
        let made = Self {
            title: text("title"),
            question: text("question"),
            choices: choice_keys[..count].iter().map(|key| text(key)).collect(),
            answer: text("answer").parse::<usize>().ok().and_then(|number| number.checked_sub(1)),
            task: text("task"),
            explanation: text("explanation"),
            setup: text("setup"),
        };
        made.faults().into_iter().next().map_or(Ok(made), Err)
    }

    /// The mark stays with the right choice, or goes with it.
    pub fn remove_choice(&mut self, index: usize) {
        if index < self.choices.len() {
            self.choices.remove(index);
            self.answer =
                self.answer.filter(|&answer| answer != index).map(|answer| answer - usize::from(answer > index));
        }
    }

    /// All that keeps it from being handed out.
    pub fn faults(&self) -> Vec<Error> {
        let is_blank = |text: &String| text.trim().is_empty();
        let mut faults = Vec::new();
        faults.extend(is_blank(&self.question).then(|| fault("question", "Write a question.")));
        faults.extend((self.choices.len() < 2).then(|| fault("choice2", "Give two choices or more.")));
        for (number, _) in (1..).zip(&self.choices).filter(|choice| is_blank(choice.1)) {
            let cure = if self.choices.len() > 2 { ", or remove it" } else { "" };
            faults.push(fault(&format!("choice{number}"), format!("Write choice {number}{cure}.")));
        }
        if self.answer.is_none_or(|answer| answer >= self.choices.len()) {
            faults.push(fault("answer", "Mark one of the choices as the right one."));
        }
        let texts = [
            (Limit::TITLE, &self.title),
            (Limit::QUESTION, &self.question),
            (Limit::TASK, &self.task),
            (Limit::EXPLANATION, &self.explanation),
            (Limit::SETUP, &self.setup),
        ];
        let choices = self.choices.iter().map(|choice| (Limit::CHOICE, choice));
        faults.extend(texts.into_iter().chain(choices).filter_map(|(limit, text)| limit.check(text)));
        if self.setup.is_empty() {
            faults.push(fault("setup", "A lesson needs a model whose link has at most 20,000 characters."));
        } else if let Err(error) = self.scenario() {
            faults.push(fault("setup", format!("The model that it starts from cannot be read. {error}")));
        }
        faults
    }

    fn scenario(&self) -> Result<(Scenario, Object)> {
        let sheet = Sheet::split(link::read(&self.setup)?)?;
        Ok((Scenario::read(&sheet.scenario)?, sheet.view))
    }

    /// What its link holds. The answer comes last, so that a link that has been cut short is noticed.
    pub fn opening(&self) -> Result<Object> {
        let mut sheet = Sheet::split(link::read(&self.setup)?)?;
        let choices = (1..).zip(&self.choices).map(|(number, choice)| (format!("choice{number}"), choice));
        let texts =
            [("title".to_owned(), &self.title), ("question".to_owned(), &self.question)].into_iter().chain(choices);
        let texts = texts.chain([("task".to_owned(), &self.task), ("explanation".to_owned(), &self.explanation)]);
        let mut made: Object =
            texts.filter(|text| !text.1.is_empty()).map(|(key, text)| (key, text.as_str().into())).collect();
        made.extend(self.answer.map(|answer| ("answer".to_owned(), (answer + 1).into())));
        super::remove(&mut sheet.view);
        sheet.view.extend([("lesson".to_owned(), Self::ID.into()), ("made".to_owned(), made.into())]);
        let mut object = sheet.joined();
        if let Some(view) = object.shift_remove("view") {
            object.insert("view".to_owned(), view);
        }
        Ok(object)
    }

    /// What its formulas need beyond a model's standard results.
    fn ask(&self, scenario: &Scenario, view: &Object) -> Object {
        let start = view.get("start").map_or(Some(0), Value::as_u64);
        let entries: Vec<(&str, Option<Value>)> = match &scenario.model {
            Model::Queue(_) | Model::BirthDeath(_) => {
                // They may have to be simulated where the measures need not be.
                let is_named = self.explanation.contains("pi") || self.explanation.contains('π');
                vec![("states", is_named.then(|| (0..NAMED_STATES).collect()))]
            }
            Model::Chain(chain) => vec![("start", start.filter(|&start| start < chain.size() as u64).map(Value::from))],
            Model::Schedule(_) => {
                let within = view.get("within").and_then(|time| fields::time(time, scenario.unit).ok());
                vec![("start", start.map(Value::from)), ("within", Some(within.unwrap_or(USUAL_WITHIN).into()))]
            }
            Model::Renewal(_) => Vec::new(),
        };
        entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
    }

    pub fn lesson(&self) -> Lesson {
        Lesson {
            id: Self::ID.to_owned(),
            title: if self.title.trim().is_empty() { "A question".to_owned() } else { self.title.clone() },
            setup: self.setup.clone(),
            question: self.question.clone(),
            choices: self.choices.clone(),
            answer: self.answer.unwrap_or(usize::MAX),
            task: if self.task.trim().is_empty() { "Move the sliders, and see.".to_owned() } else { self.task.clone() },
            ask: self.scenario().map(|(scenario, view)| self.ask(&scenario, &view)).unwrap_or_default(),
            explanation: self.explanation.clone(),
            ..Lesson::default()
        }
    }
}
