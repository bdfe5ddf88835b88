//! What the reader understood, what it left out, and the choices by which a person can correct it.

use models::message::{grouped, quoted};
use models::unit::Unit;
use serde::{Deserialize, Serialize};

use super::{Kind, Role};
use crate::input::choice;

pub type Answers = choice::Answers<Topic>;
pub type Choice = choice::Choice<Topic>;

/// Something that has to be guessed.
#[derive(Clone, Debug, Eq, Hash, PartialEq, Serialize, Deserialize)]
pub enum Topic {
    Sheet,
    /// Whether a first row of words holds headings.
    FirstRow,
    Kind,
    DateOrder,
    /// What a plain number is in a column of times, such as a Unix time.
    Numbers,
    Unit,
    /// Whether `3:20` is minutes and seconds.
    Colon,
    /// The same, among times.
    Stopwatch,
    DecimalMark,
    /// What it means when clock times with no date go back.
    Days,
    /// Whether a service of no length is one.
    NoService,
    /// What a period with no row is.
    Gaps,
    /// What one word in the column of outcomes means.
    Outcome(String),
}

impl Topic {
    /// Its control's name and caption.
    pub fn about(&self) -> (String, String) {
        let (name, caption) = match self {
            Self::Sheet => ("sheet", "Sheet"),
            Self::Kind => ("kind", "Each row is"),
            Self::DateOrder => ("date-order", "Dates have the"),
            Self::Numbers => ("time-numbers", "Times are"),
            Self::Unit => ("number-unit", "Plain numbers are in"),
            Self::Colon => ("duration-form", "Durations are written"),
            Self::FirstRow => ("first-row", "The first row holds"),
            Self::Stopwatch => ("time-form", "Times are written"),
            Self::Days => ("days", "A clock that goes back means"),
            Self::NoService => ("no-service", "A service time of 0 means"),
            Self::Gaps => ("gaps", "Short stretches with no row are"),
            Self::DecimalMark => ("decimal-mark", "Decimals follow"),
            Self::Outcome(word) => return (format!("outcome-{word}"), format!("{} means", quoted(word))),
        };
        (name.into(), caption.into())
    }
}

/// Its size does not grow with the file's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    /// `None` if the file was refused before that could be guessed.
    pub kind: Option<Kind>,
    pub preview: Preview,
    /// Pass the option that a person takes to [`super::Options::answer`].
    pub choices: Vec<Choice>,
    /// To be answered before any result is shown. Until then it is not among the choices.
    pub question: Option<Choice>,
    /// The question in a sentence, with both readings of an example; empty if there is none.
    pub question_text: String,
    /// The rows that were used.
    pub used: usize,
    pub left_out: Vec<LeftOut>,
    /// Each guess.
    pub notes: Vec<String>,
    /// The unit in which the file gives its durations or plain times, if it has one.
    pub suggested_unit: Option<Unit>,
}

/// The first rows. Long texts are cut short.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// From the first column on, so that a place here is one in [`super::Options::roles`].
    pub columns: Vec<PreviewColumn>,
    pub rows: Vec<PreviewRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PreviewColumn {
    /// “Column 2” if it has none.
    pub heading: String,
    pub role: Option<Role>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PreviewRow {
    pub line: usize,
    /// One for each column.
    pub cells: Vec<PreviewCell>,
    /// The reason, if the row was left out.
    pub left_out: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PreviewCell {
    pub text: String,
    /// Such as “17 Mar 2026 23:00:28”, “1 min 9 s” or “gave up”. `None` in a column that is not used, or if blank.
    pub understood: Option<String>,
}

/// The rows that could not be used for one reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    /// A clause, such as “the end is before the start”.
    pub reason: String,
    pub count: usize,
    /// The first few.
    pub lines: Vec<usize>,
}

impl Preview {
    pub(super) fn row(&mut self, line: usize) -> Option<&mut PreviewRow> {
        self.rows.iter_mut().take_while(|row| row.line <= line).find(|row| row.line == line)
    }
}

impl LeftOut {
    pub fn sentence(&self) -> String {
        let rows =
            if self.count == 1 { "1 row was".into() } else { format!("{} rows were", grouped(self.count as u64)) };
        format!("{rows} left out because {}: {}.", self.reason, self.places())
    }

    /// “line 7”, or “lines 7, 9, 12 and 40 more”.
    pub fn places(&self) -> String {
        let mut names: Vec<String> = self.lines.iter().map(usize::to_string).collect();
        let more = self.count.saturating_sub(names.len());
        names.extend((more > 0).then(|| format!("{} more", grouped(more as u64))));
        match names.split_last() {
            Some((last, others)) if !others.is_empty() => format!("lines {} and {last}", others.join(", ")),
            _ => format!("line {}", names.concat()),
        }
    }
}

impl Account {
    /// Each guess, and then each reason for which rows were left out.
    pub fn sentences(&self) -> Vec<String> {
        self.notes.iter().cloned().chain(self.left_out.iter().map(LeftOut::sentence)).collect()
    }
}
