//! Sizes a queue: the servers, room or arrival rate that meets a target, and the number of servers of least cost.
//!
//! No target can be met by turning people away.

mod cost;
mod curve;
mod evaluation;
mod search;
mod target;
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
pub use target::{GivingUp, Target, to_roster};

/// The parameter that is varied.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum DecisionVariable {
    Servers,
    Capacity,
    Lambda,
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
    size_capped(queue, goal, 1.0, work)
}

/// As [`size`], with the servers busy for at most `max_occupancy` of the time, if the goal [takes a cap](Goal::takes_cap).
pub fn size_capped(queue: &Queue, goal: Goal, max_occupancy: f64, work: &Work) -> Result<Sizing> {
    let max_occupancy = if goal.takes_cap() { max_occupancy } else { 1.0 };
    match goal {
        Goal::LeastCost(costs) => cost::cheapest(queue, costs, work),
        Goal::Meet(DecisionVariable::Capacity, _) if queue.servers.is_none() => Ok(Sizing::NoRoomToSize),
        Goal::Meet(variable, target) => search::meet(queue, variable, target, max_occupancy, work),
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

    /// Room lowers occupancy only by turning people away, and a cost already sets a price on idle servers.
    pub fn takes_cap(self) -> bool {
        matches!(self, Self::Meet(DecisionVariable::Servers | DecisionVariable::Lambda, _))
    }

    pub fn target(self) -> Option<Target> {
        if let Self::Meet(_, target) = self { Some(target) } else { None }
    }
}
