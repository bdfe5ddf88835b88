//! Short lessons, kept as data in `lessons.json`.
//!
//! In an explanation or a variant, `{formula}` stands for its value, and `{%formula}` for that as a percentage. A
//! formula may name any number of the present scenario or of its report, with a position after a list's name
//! (`mean_t0`). The prefix `first_` gives the same for the set-up, and a variant's name for that variant (`fast_W`).

mod numbers;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use formats::scenario::fields::Object;
use formats::scenario::link;
use numbers::Numbers;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use crate::task::Task;

#[derive(Debug, Deserialize, PartialEq)]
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
    /// What to drag.
    pub task: String,
    /// The keys that the task changes, as a link.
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

pub fn all() -> &'static [Lesson] {
    static LESSONS: LazyLock<Vec<Lesson>> =
        LazyLock::new(|| serde_json::from_str(include_str!("lessons.json")).unwrap_or_default());
    &LESSONS
}

pub fn find(id: &str) -> Option<&'static Lesson> {
    all().iter().find(|lesson| lesson.id == id)
}

impl Lesson {
    /// The scenario and view that the lesson starts from.
    pub fn setup(&self) -> Result<Object> {
        link::read(&format!("{}&view.lesson={}", self.setup, self.id))
    }

    /// The scenario once the task is done.
    pub fn outcome(&self) -> Result<Object> {
        changed(&self.first_scenario()?, &self.outcome)
    }

    pub fn next(&self) -> Option<&'static Self> {
        all().iter().skip_while(|lesson| lesson.id != self.id).nth(1)
    }

    fn first_scenario(&self) -> Result<Object> {
        let mut scenario = self.setup()?;
        scenario.shift_remove("view");
        Ok(scenario)
    }
}

fn changed(scenario: &Object, changes: &str) -> Result<Object> {
    let mut scenario = scenario.clone();
    scenario.extend(link::read(changes)?);
    Ok(scenario)
}

/// A lesson's explanation, with the numbers of the present scenario.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Explain {
    pub lesson: String,
    /// The scenario, as a link.
    pub scenario: String,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    /// Words and numbers in turn, starting with words.
    pub pieces: Vec<String>,
    pub method: Method,
}

impl Task for Explain {
    type Output = Explanation;

    fn run(&self, work: &Work, _: &dyn Fn(Explanation)) -> Result<Explanation> {
        let Some(lesson) = find(&self.lesson) else { return Ok(Explanation::default()) };
        let numbers = Numbers::of(lesson, &link::read(&self.scenario)?, work)?;
        Ok(Explanation { pieces: numbers.fill(&lesson.explanation), method: numbers.method })
    }
}
