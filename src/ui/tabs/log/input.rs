//! A log before and after it is read. Each keeps its blob for as long as it lives.

use std::sync::Arc;

use figures::log::Example;
use formats::input::log::{Account, Options};
use solvers::log::Fit;

use super::tasks::{ReadLog, Served, Source};
use crate::ui::compute::blob_store::Lease;

/// A file, and what a person has said about it.
#[derive(Clone)]
pub(super) struct Input {
    pub name: String,
    pub source: Source,
    pub options: Options,
    _lease: Option<Arc<Lease>>,
}

impl Input {
    pub fn new(name: String, source: Source) -> Self {
        let lease = if let Source::Large(blob_id) = source { Some(Arc::new(Lease::new(blob_id))) } else { None };
        Self { name, source, options: Options::default(), _lease: lease }
    }

    pub fn example(&self) -> Option<Example> {
        if let Source::Example(example) = self.source { Some(example) } else { None }
    }
}

/// A log that has been read and fitted.
pub(super) struct Shown {
    pub input: Input,
    pub account: Account,
    pub fit: Arc<Fit>,
    pub served: Option<Served>,
    pub row_period: Option<f64>,
    pub task: ReadLog,
    /// The settings `days` and `period` that gave it.
    pub settings: [String; 2],
    pub _lease: Option<Lease>,
}
