//! The tasks that pass a file, or what was read from it, between threads in blobs.

use std::sync::Arc;

use figures::log::Example;
use figures::task::Task;
use formats::input::log::{Account, Options, read};
use formats::scenario::fitted;
use formats::scenario::sheet::Sheet;
use models::chain::BlobId;
use models::log::{Data, Rows};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
use serde::{Deserialize, Serialize};
use solvers::log::{Fit, Replay, Settings, fit, replay, served};

use crate::ui::compute::{blob_store, offload};

/// A replay of no more numbers than this follows the slider within the frame.
const MAX_INLINE: usize = 40_000;
/// About this share of the time goes to reading a file, and the rest to the fit.
const READING: f64 = 0.6;
/// The work of writing one cell of a matrix.
const CELL_COST: f64 = 300.0;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Source {
    Example(Example),
    Small(Arc<[u8]>),
    Large(BlobId),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct ReadLog {
    pub source: Source,
    pub options: Options,
    pub settings: Settings,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Reading {
    pub account: Account,
    /// `None` while the account has a question.
    pub found: Option<Result<Found>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Found {
    pub fit: Arc<Fit>,
    pub served: Option<Served>,
    /// The length of a row, if the file holds counts.
    pub row_period: Option<f64>,
}

/// What a replay needs, so that the file is never read again for one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) enum Served {
    Small(Arc<[f64]>),
    Large(BlobId),
}

/// A blob's failure in this tab's words. Running over budget only means that a worker must try.
fn lost(error: Error) -> Error {
    let message = "The file could not be read. It may have been changed or moved, so open it again.";
    if error.is_over_budget() { error } else { Error::new("data", message) }
}

impl Task for ReadLog {
    type Output = Reading;

    fn run(&self, work: &Work, _: &dyn Fn(Reading)) -> Result<Reading> {
        let bytes = match &self.source {
            Source::Example(example) => work.quietly(|| example.csv(work))?.into_bytes(),
            Source::Small(bytes) => bytes.to_vec(),
            Source::Large(blob_id) => blob_store::text(*blob_id).map_err(lost)?,
        };
        work.begin_stage(0.0, READING);
        let (data, account) = read(bytes, &self.options, work);
        work.begin_stage(READING, 1.0);
        match data.and_then(|data| account.question.is_none().then(|| self.analyse(&data, work)).transpose()) {
            Err(error) if error.is_over_budget() => Err(error),
            _ if account.question.is_some() => Ok(Reading { account, found: None }),
            found => Ok(Reading { account, found: found.transpose() }),
        }
    }
}

impl ReadLog {
    fn analyse(&self, data: &Data, work: &Work) -> Result<Found> {
        let fit = Arc::new(fit(data, &self.settings, work)?);
        let served = match served(data, &self.settings) {
            times if times.is_empty() => None,
            times if times.len() <= MAX_INLINE => Some(Served::Small(times.into())),
            times => Some(Served::Large(blob_store::put(None, blob_store::blob_of(bytemuck::cast_slice(&times))))),
        };
        let row_period = if let Rows::Counts(counts) = &data.rows { Some(counts.period) } else { None };
        Ok(Found { fit, served, row_period })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct ReplayLog {
    pub served: Served,
    pub servers: usize,
    pub fit: Arc<Fit>,
}

impl Task for ReplayLog {
    type Output = Replay;

    fn run(&self, work: &Work, _: &dyn Fn(Replay)) -> Result<Replay> {
        match &self.served {
            Served::Small(times) => replay(times, self.servers, &self.fit, work),
            Served::Large(blob_id) => {
                replay(&blob_store::cells(*blob_id).map_err(lost)?, self.servers, &self.fit, work)
            }
        }
    }
}

/// Writes a sequence's chain as the text of a saved file. A large matrix is offloaded.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct WriteChain {
    pub fit: Arc<Fit>,
    pub is_continuous: bool,
}

impl Task for WriteChain {
    type Output = String;

    fn run(&self, work: &Work, _: &dyn Fn(String)) -> Result<String> {
        let chain =
            self.fit.chain.as_ref().ok_or_else(|| Error::new("data", "The file holds no sequence of states."))?;
        work.spend(CELL_COST * (chain.labels.len() as f64).powi(2), BudgetHint("data", "Give fewer states."))?;
        let unit = self.fit.unit().filter(|_| self.is_continuous);
        let mut scenario = fitted::chain(&chain.labels, &chain.matrix(self.is_continuous), self.is_continuous, unit);
        fitted::rounded(&mut scenario);
        let mut sheet = Sheet { scenario, ..Sheet::default() };
        sheet.compact();
        offload::offload(&mut sheet.scenario, None);
        Ok(sheet.into_file())
    }
}
