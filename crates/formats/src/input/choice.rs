//! The choices by which a person corrects a reader's guesses. Each reader has its own topics.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice<Topic> {
    pub topic: Topic,
    pub options: Vec<String>,
    pub taken: String,
}

/// The option that a person has taken for some topics, by its caption. One that is no longer offered is ignored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answers<Topic>(Vec<(Topic, String)>);

impl<Topic> Default for Answers<Topic> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Topic: PartialEq> Answers<Topic> {
    pub fn set(&mut self, topic: Topic, option: String) {
        self.forget(&topic);
        self.0.push((topic, option));
    }

    pub(super) fn forget(&mut self, topic: &Topic) {
        self.0.retain(|answer| answer.0 != *topic);
    }

    /// The value of the option that the person took, if any.
    pub(super) fn among<T: Copy>(&self, topic: &Topic, options: &[(T, impl AsRef<str>)]) -> Option<T> {
        let answer = self.0.iter().find(|answer| answer.0 == *topic)?;
        options.iter().find(|option| option.1.as_ref() == answer.1).map(|option| option.0)
    }

    /// The person's answer or else the guess, with the choice to show.
    pub(super) fn settle<T: Copy + PartialEq>(
        &self,
        topic: Topic,
        options: &[(T, impl AsRef<str>)],
        guess: T,
    ) -> (T, Option<Choice<Topic>>) {
        let value = self.among(&topic, options).unwrap_or(guess);
        let choice = options.iter().find(|option| option.0 == value).map(|taken| Choice {
            topic,
            options: options.iter().map(|option| option.1.as_ref().to_owned()).collect(),
            taken: taken.1.as_ref().to_owned(),
        });
        (value, choice)
    }
}
