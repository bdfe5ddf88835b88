//! What a queue or a day is sized for.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// A mean wait of at most this, were there room for all.
    MeanWait(f64),
    /// Those who are served first start after at most this on average, were there room for all.
    AnswerSpeed(f64),
    /// At least this share of arrivals start their service within this time.
    ServedWithin { share: f64, time: f64, giving_up: GivingUp },
    /// At most this share of arrivals turned away.
    Blocking(f64),
    /// At most this share of arrivals giving up or turned away.
    Abandonment(f64),
}

/// How those who give up count in a service level. One who is turned away always counts against it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum GivingUp {
    #[default]
    CountsAgainst,
    /// Left out if they gave up within the time, before they could have been late.
    LeftOutIfEarly,
    LeftOut,
}

impl Target {
    /// The most that `Evaluation::shortfall` may be.
    pub fn limit(self) -> f64 {
        match self {
            Self::MeanWait(limit) | Self::AnswerSpeed(limit) | Self::Blocking(limit) | Self::Abandonment(limit) => {
                limit
            }
            Self::ServedWithin { share, .. } => 1.0 - share,
        }
    }

    /// Whether it limits a mean time, and not a share.
    pub fn is_wait(self) -> bool {
        matches!(self, Self::MeanWait(_) | Self::AnswerSpeed(_))
    }
}

impl GivingUp {
    /// The service level, from three shares of all arrivals. It is 0 where nobody is left to count.
    pub fn level(self, in_time: f64, gave_up_early: f64, gave_up: f64) -> f64 {
        let left_out = match self {
            Self::CountsAgainst => return in_time,
            Self::LeftOutIfEarly => gave_up_early,
            Self::LeftOut => gave_up,
        };
        if left_out >= 1.0 { 0.0 } else { (in_time / (1.0 - left_out)).clamp(0.0, 1.0) }
    }
}

/// The people to roster for so many `servers`, if each is away for the share `shrinkage` (below 1) of the time.
pub fn to_roster(servers: usize, shrinkage: f64) -> usize {
    // 21/(1 − 0.3) is 30 on paper, and a little more in binary.
    (servers as f64 / (1.0 - shrinkage) * (1.0 - 1e-12)).ceil() as usize
}
