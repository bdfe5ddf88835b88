//! Sizes a queue: the servers, room or arrival rate that meets a target, and the number of servers of least cost.
//!
//! Every target counts all who arrive, so that none can be met by turning people away.

mod cost;
mod curve;
mod evaluation;
mod search;
#[cfg(test)]
mod tests;

pub use cost::Costs;
pub use curve::curve;
pub(crate) use evaluation::share_lost;
pub use evaluation::{Evaluation, share_giving_up, simulated_customers};
use models::limits::MAX_COUNT;
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

/// The parameter that is varied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum DecisionVariable {
    Servers,
    Capacity,
    Lambda,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// A mean wait of at most this, were there room for all.
    MeanWait(f64),
    /// At least this share of arrivals start their service within this time.
    ServedWithin { share: f64, time: f64 },
    /// At most this share of arrivals turned away.
    Blocking(f64),
    /// At most this share of arrivals giving up or turned away.
    Abandonment(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    Meet(DecisionVariable, Target),
    LeastCost(Costs),
}

/// One setting of the decision variable, and how the queue does with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Trial {
    pub setting: f64,
    pub evaluation: Evaluation,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Sizing {
    /// The answer, and it among its neighbours in order of setting.
    Found { best: Trial, nearby: Vec<Trial> },
    /// Every setting meets the target. The trial is the hardest.
    AlwaysMet(Trial),
    /// No setting does. The trial is the nearest.
    Unreachable(Trial),
    /// Only less room could shorten the wait. The trial has endless room.
    OnlyByTurningAway(Trial),
    /// No number of servers that fits in K does. The trial has K servers.
    RoomBinds(Trial),
    /// The target is zero, or 100%, which some customer will always break.
    Perfection,
    /// K cannot vary while s is infinite.
    NoRoomToSize,
    /// Without a cost for servers, more are always cheaper.
    FreeServers,
}

pub fn size(queue: &Queue, goal: Goal, work: &Work) -> Result<Sizing> {
    match goal {
        Goal::LeastCost(costs) => cost::cheapest(queue, costs, work),
        Goal::Meet(DecisionVariable::Capacity, _) if queue.servers.is_none() => Ok(Sizing::NoRoomToSize),
        Goal::Meet(variable, target) => search::meet(queue, variable, target, work),
    }
}

pub fn with_endless_room(queue: &Queue) -> Queue {
    Queue { capacity: None, ..queue.clone() }
}

impl DecisionVariable {
    /// Its key in a scenario.
    pub fn key(self) -> &'static str {
        ["s", "K", "lambda"][self as usize]
    }

    /// `queue` with this parameter at `setting`. Servers carry K along, as the slider does.
    pub fn applied(self, queue: &Queue, setting: f64) -> Queue {
        let count = (setting as usize).min(MAX_COUNT);
        match self {
            Self::Servers => {
                Queue { servers: Some(count), capacity: queue.capacity.map(|k| k.max(count)), ..queue.clone() }
            }
            Self::Capacity => Queue { capacity: setting.is_finite().then_some(count), ..queue.clone() },
            Self::Lambda => Queue { lambda: setting, ..queue.clone() },
        }
    }
}

impl Goal {
    pub fn variable(self) -> DecisionVariable {
        match self {
            Self::Meet(variable, _) => variable,
            Self::LeastCost(_) => DecisionVariable::Servers,
        }
    }

    pub fn target(self) -> Option<Target> {
        if let Self::Meet(_, target) = self { Some(target) } else { None }
    }
}

impl Target {
    /// The most that `Evaluation::shortfall` may be.
    pub fn limit(self) -> f64 {
        match self {
            Self::MeanWait(limit) | Self::Blocking(limit) | Self::Abandonment(limit) => limit,
            Self::ServedWithin { share, .. } => 1.0 - share,
        }
    }
}
