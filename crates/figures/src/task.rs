//! A piece of work for the page: plain data in and plain data out, so it can run in a frame or in a worker.

use models::chain::Chain;
use numerics::error::Result;
use numerics::work::Work;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub trait Task: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static {
    type Output: Serialize + DeserializeOwned + Send + Sync + 'static;

    /// A task that refines its answer may hand rougher ones to `draft` on the way.
    fn run(&self, work: &Work, draft: &dyn Fn(Self::Output)) -> Result<Self::Output>;

    /// The chain that the task is about. If its rates are offloaded, they are fetched before it runs.
    fn chain(&mut self) -> Option<&mut Chain> {
        None
    }
}
