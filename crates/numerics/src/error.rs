//! The one way a request is refused.

use serde::{Deserialize, Serialize};

pub type Result<T> = std::result::Result<T, Error>;

/// A refusal: which key is at fault, and what to change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{field}: {message}")]
pub struct Error {
    field: String,
    message: String,
    over_budget: bool,
}

impl Error {
    #[doc(hidden)]
    pub fn new(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { field: field.into(), message: message.into(), over_budget: false }
    }

    /// The request is valid but needs more work than the caller allows.
    #[doc(hidden)]
    pub fn over_budget(field: &str, advice: &str) -> Self {
        Self { over_budget: true, ..Self::new(field, format!("This needs more work than Sojourn allows. {advice}")) }
    }

    /// It counts as over budget, so the page hands the task to a worker, and workers wait for the missing code.
    #[cfg(feature = "split")]
    pub(crate) fn still_loading() -> Self {
        Self {
            over_budget: true,
            ..Self::new("scenario", "This part of Sojourn is still loading. Try again in a moment.")
        }
    }

    #[doc(hidden)]
    pub fn is_over_budget(&self) -> bool {
        self.over_budget
    }

    /// The key of the scenario, or of the ask, that is at fault.
    pub fn field(&self) -> &str {
        &self.field
    }

    /// What is wrong and what to change, in plain words.
    pub fn message(&self) -> &str {
        &self.message
    }
}
