//! Valid models, with their properties, and the questions that can be put to them. Nothing here reads text.

pub mod ask;
pub mod birth_death;
pub mod chain;
pub mod distribution;
pub mod expression;
pub mod limits;
pub mod log;
pub mod message;
pub mod question;
pub mod queue;
pub mod renewal;
pub mod schedule;
pub mod unit;

use serde::{Deserialize, Serialize};

/// One model of any family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Model {
    Queue(queue::Queue),
    BirthDeath(birth_death::BirthDeath),
    Chain(chain::Chain),
    Renewal(renewal::Renewal),
    Schedule(schedule::Schedule),
}

impl Model {
    pub fn chain(&self) -> Option<&chain::Chain> {
        if let Self::Chain(chain) = self { Some(chain) } else { None }
    }
}
