//! A target and its figure in words, for a queue or for a day.

use models::unit::Unit;
use solvers::sizing::{GivingUp, Target};

use super::numbers::{GIVEN, digits_beside, given_share, share_beside};
use crate::format::{duration, spoken_unit};

#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub target: Target,
    pub unit: Option<Unit>,
    pub can_turn_away: bool,
}

impl Terms {
    /// What the figure is called, for a column or an axis.
    pub fn heading(self) -> &'static str {
        match self.target {
            Target::MeanWait(_) => "Mean wait",
            Target::AnswerSpeed(_) => "Speed of answer",
            Target::ServedWithin { .. } => "Answered in time",
            Target::Blocking(_) => "Turned away",
            Target::Abandonment(_) => "Lost",
        }
    }

    /// The figure that the target is about: a wait, a share served in time, or a share lost.
    pub fn figure(self, shortfall: f64) -> String {
        match self.target {
            Target::MeanWait(_) | Target::AnswerSpeed(_) if shortfall.is_infinite() => "endless".into(),
            Target::MeanWait(limit) | Target::AnswerSpeed(limit) => {
                let factor = spoken_unit(shortfall, self.unit).0;
                duration(shortfall, self.unit, digits_beside(factor * shortfall, factor * limit))
            }
            Target::ServedWithin { share, .. } => share_beside((1.0 - shortfall).clamp(0.0, 1.0), share, -1.0),
            Target::Blocking(limit) | Target::Abandonment(limit) => share_beside(shortfall.min(1.0), limit, 1.0),
        }
    }

    /// The figure as a clause: "the mean wait is 4 s".
    pub fn result(self, shortfall: f64) -> String {
        let figure = self.figure(shortfall);
        match self.target {
            Target::MeanWait(_) => format!("the mean wait is {figure}"),
            Target::AnswerSpeed(_) => format!("the mean speed of answer is {figure}"),
            Target::ServedWithin { giving_up: GivingUp::CountsAgainst, .. } => {
                format!("{figure} of arrivals are answered {}", self.within())
            }
            Target::ServedWithin { .. } => format!("{figure} of those counted are answered {}", self.within()),
            Target::Blocking(_) => format!("{figure} of arrivals are turned away"),
            Target::Abandonment(_) => format!("{figure} of arrivals {}", self.losses()),
        }
    }

    /// The target in a few words.
    pub fn limit(self) -> String {
        match self.target {
            Target::MeanWait(limit) | Target::AnswerSpeed(limit) => {
                format!("at most {}", duration(limit, self.unit, GIVEN))
            }
            Target::ServedWithin { share, giving_up, .. } => {
                let whom = if giving_up == GivingUp::CountsAgainst { "all arrivals" } else { "those counted" };
                format!("at least {} of {whom}", given_share(share))
            }
            Target::Blocking(limit) | Target::Abandonment(limit) => format!("at most {}", given_share(limit)),
        }
    }

    /// The target and the cap on occupancy, as a clause: "the mean wait is at most 6 s".
    pub fn condition(self, max_occupancy: f64) -> String {
        let limit = self.limit();
        let target = match self.target {
            Target::MeanWait(_) => format!("the mean wait is {limit}"),
            Target::AnswerSpeed(_) => format!("the mean wait of those who are served (the speed of answer) is {limit}"),
            Target::ServedWithin { share, giving_up, .. } if giving_up != GivingUp::CountsAgainst => {
                format!("at least {} start service {}{}", given_share(share), self.within(), self.left_out())
            }
            Target::ServedWithin { .. } => format!("{limit} start service {}", self.within()),
            Target::Blocking(_) => format!("{limit} of all arrivals are turned away"),
            Target::Abandonment(_) => format!("{limit} of all arrivals {}", self.losses()),
        };
        match max_occupancy < 1.0 {
            true => format!("{target}, and the servers are busy at most {} of the time", given_share(max_occupancy)),
            false => target,
        }
    }

    /// The time of a service level; empty for any other target.
    pub fn within(self) -> String {
        match self.target {
            Target::ServedWithin { time: 0.0, .. } => "at once".into(),
            Target::ServedWithin { time, .. } => format!("within {}", duration(time, self.unit, GIVEN)),
            _ => String::new(),
        }
    }

    /// Whom a service level does not count, to follow it in a sentence; empty if it counts all.
    pub fn left_out(self) -> &'static str {
        match self.target {
            Target::ServedWithin { giving_up: GivingUp::LeftOutIfEarly, .. } => {
                ", leaving out those who give up within that time"
            }
            Target::ServedWithin { giving_up: GivingUp::LeftOut, .. } => ", leaving out those who give up",
            _ => "",
        }
    }

    /// Whether those who give up are left out of the figure, or make it better.
    pub fn ignores_impatience(self) -> bool {
        match self.target {
            Target::ServedWithin { giving_up, .. } => giving_up != GivingUp::CountsAgainst,
            target => !matches!(target, Target::Abandonment(_)),
        }
    }

    fn losses(self) -> &'static str {
        if self.can_turn_away { "give up or are turned away" } else { "give up" }
    }
}

pub(crate) fn shrinkage_in_words(shrinkage: f64) -> String {
    format!(
        "People are away for {} of their rostered time, so the number to roster is the servers over {}, rounded up.",
        given_share(shrinkage),
        given_share(1.0 - shrinkage)
    )
}
