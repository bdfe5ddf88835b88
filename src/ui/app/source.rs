//! Reads a scenario from a file or another tab.

use figures::task::Task;
use formats::scenario::sheet::Sheet;
use formats::scenario::{Scenario, chain, reading_cost, unit};
use models::Model;
use models::chain::BlobId;
use models::queue::Queue;
use models::unit::Unit;
use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use crate::ui::compute::{blob_store, offload, run_once};

/// Where a scenario comes from. It is read and checked in a worker if it is large.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Source {
    File(Vec<u8>),
    LargeFile(BlobId),
    /// The file of a scenario whose matrix is offloaded.
    Offloaded(String),
    /// The queue as a Markov chain.
    Queue(Box<Queue>, Option<Unit>),
}

impl Task for Source {
    /// The sheet as JSON, and the scenario that it holds.
    type Output = (String, Model, Option<Unit>, Vec<String>);

    fn run(&self, work: &Work, _: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let read = |bytes: Vec<u8>| reading_cost(bytes.len(), work).and_then(|()| Sheet::from_file(bytes));
        let mut sheet = match self {
            Self::File(bytes) => read(bytes.clone())?,
            Self::LargeFile(blob_id) => read(blob_store::text(*blob_id)?)?,
            Self::Offloaded(json) => {
                let mut sheet = read(json.clone().into_bytes())?;
                offload::restore(&mut sheet.scenario).map(|()| sheet)?
            }
            Self::Queue(queue, unit) => {
                let mut scenario = chain::generator(queue, work)?;
                unit::set(&mut scenario, *unit);
                Sheet::split(scenario)?
            }
        };
        let Scenario { mut model, unit, notes } = Scenario::read(&sheet.scenario)?;
        if let Model::Chain(chain) = &mut model {
            sheet.compact();
            offload::offload(&mut sheet.scenario, Some(chain));
        }
        Ok((sheet.into_file(), model, unit, notes))
    }
}

type OnRead = Box<dyn FnOnce(Result<(Sheet, Scenario)>)>;

deferred!(
    pub(super) fn read_source(source: Source, then: OnRead) -> Result<()> {
        run_once(source, move |outcome| {
            then(outcome.and_then(|(json, model, unit, notes)| {
                Ok((Sheet::from_file(json.into_bytes())?, Scenario { model, unit, notes }))
            }));
        });
        Ok(())
    }
);
