//! A log as people save it: a row for each customer, period or step.

mod account;
mod options;
mod role;

pub use account::{Account, Answers, Choice, LeftOut, Preview, PreviewCell, PreviewColumn, PreviewRow, Topic};
use models::log::Data;
use numerics::error::{Error, Result};
use numerics::work::Work;
pub use options::Options;
pub use role::{Kind, Role};

/// The account comes with a refusal too, since changing a guess may be the cure.
pub fn read(_bytes: Vec<u8>, _options: &Options, _work: &Work) -> (Result<Data>, Account) {
    (Err(Error::new("data", "Logs cannot be read yet.")), Account::default())
}
