//! What the reader understood, and the choices by which a person can correct it.

use serde::{Deserialize, Serialize};

use super::rows::Place;
use crate::input::choice;

/// The most places that a note lists.
const LISTED: usize = 4;

/// Something that has to be guessed.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    Time,
    Arrivals,
    Handling,
    Staff,
    TimeUnit,
    Period,
    Gaps,
    ArrivalUnit,
    HandlingUnit,
    DecimalMark,
}

impl Topic {
    /// Its control's name and caption.
    pub fn about(self) -> (&'static str, &'static str) {
        match self {
            Self::Time => ("time-column", "Time"),
            Self::Arrivals => ("arrivals-column", "Arrivals"),
            Self::Handling => ("handling-column", "Handling time"),
            Self::Staff => ("staff-column", "Staff"),
            Self::TimeUnit => ("time-unit", "Times are"),
            Self::Period => ("row-length", "Each row lasts"),
            Self::Gaps => ("gaps", "Missing rows count as"),
            Self::ArrivalUnit => ("arrivals-unit", "Arrivals are"),
            Self::HandlingUnit => ("handling-unit", "Handling times are in"),
            Self::DecimalMark => ("decimal-mark", "Decimals follow"),
        }
    }
}

pub type Answers = choice::Answers<Topic>;
pub type Choice = choice::Choice<Topic>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Account {
    answers: Answers,
    pub choices: Vec<Choice>,
    /// Each guess, and all that was left out or filled in.
    pub notes: Vec<String>,
}

impl Account {
    pub(super) fn new(answers: &Answers) -> Self {
        Self { answers: answers.clone(), ..Self::default() }
    }

    /// Offers a choice, and returns the person's answer or else the guess.
    pub(super) fn choose<T: Copy + PartialEq>(
        &mut self,
        topic: Topic,
        options: &[(T, impl AsRef<str>)],
        guess: T,
    ) -> T {
        let (value, choice) = self.answers.settle(topic, options, guess);
        self.choices.extend(choice);
        value
    }

    /// The same, with a note for as long as the guess stands. The note ends with the option's caption.
    pub(super) fn guess<T: Copy + PartialEq>(
        &mut self,
        topic: Topic,
        options: &[(T, &str)],
        guess: T,
        note: &str,
    ) -> T {
        let taken = self.choose(topic, options, guess);
        let caption = options.iter().find(|option| option.0 == guess && taken == guess);
        self.notes.extend(caption.map(|option| format!("{note} {}.", option.1)));
        taken
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// A note about some rows, if there are any. Their places stand for the `{}` in it.
    pub(super) fn note_at(&mut self, note: &str, places: impl IntoIterator<Item = Place>) {
        let mut places: Vec<Place> = places.into_iter().collect();
        places.sort();
        places.dedup();
        let mut names: Vec<String> = places.iter().take(LISTED).map(|place| place.to_string().to_lowercase()).collect();
        names.extend((places.len() > LISTED).then(|| format!("and {} more", places.len() - LISTED)));
        self.notes.extend((!names.is_empty()).then(|| note.replace("{}", &names.join(", "))));
    }
}
