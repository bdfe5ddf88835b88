//! What a file can hold, and what each of its columns can be.

use serde::{Deserialize, Serialize};

/// What a row stands for.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Log,
    Durations,
    Counts,
    Sequence,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Log, Self::Durations, Self::Counts, Self::Sequence];

    /// Its name in `options.kind`.
    pub fn key(self) -> &'static str {
        ["log", "durations", "counts", "sequence"][self as usize]
    }

    /// Follows “Each row is”.
    pub fn caption(self) -> &'static str {
        ["a customer", "a service time", "a period with a count", "a step in a sequence of states"][self as usize]
    }

    pub(super) fn options() -> [(Self, &'static str); 4] {
        Self::ALL.map(|kind| (kind, kind.caption()))
    }

    /// The roles for which it has a use.
    pub fn roles(self) -> &'static [Role] {
        use Role::*;
        match self {
            Self::Log => &[Arrival, Start, End, Wait, Service, Outcome, Date, Gap, Stay, WrapUp, Id],
            Self::Durations => &[Service, WrapUp],
            Self::Counts => &[Time, Date, Count, Service, Staff],
            Self::Sequence => &[State, Id, Time, Date, Stay],
        }
    }
}

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Arrival,
    Start,
    End,
    Wait,
    /// Among counts, the mean of a period.
    Service,
    Outcome,
    /// The day of the clock times beside it.
    Date,
    /// Since the arrival before.
    Gap,
    /// Wait and service together, or the time in a state.
    Stay,
    /// Work after the customer has left, which is added to the service time.
    WrapUp,
    /// Of a period or a step.
    Time,
    Count,
    Staff,
    State,
    /// Of a sequence, or of a customer.
    Id,
}

impl Role {
    pub const ALL: [Self; 15] = {
        use Role::*;
        [Arrival, Start, End, Wait, Service, Outcome, Date, Gap, Stay, WrapUp, Time, Count, Staff, State, Id]
    };

    /// Its name in `options.columns`.
    pub fn key(self) -> &'static str {
        self.about().0
    }

    pub fn caption(self) -> &'static str {
        self.about().1
    }

    pub fn from_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|role| role.key() == key)
    }

    pub(super) fn is_time(self) -> bool {
        matches!(self, Self::Arrival | Self::Start | Self::End | Self::Time)
    }

    pub(super) fn is_length(self) -> bool {
        matches!(self, Self::Wait | Self::Service | Self::Gap | Self::Stay | Self::WrapUp)
    }

    pub(super) fn is_numeric(self) -> bool {
        self.is_time() || self.is_length() || matches!(self, Self::Count | Self::Staff)
    }

    fn about(self) -> (&'static str, &'static str) {
        match self {
            Self::Arrival => ("arrival", "Arrival"),
            Self::Start => ("start", "Start of service"),
            Self::End => ("end", "End"),
            Self::Wait => ("wait", "Wait"),
            Self::Service => ("service", "Service time"),
            Self::Outcome => ("outcome", "Outcome"),
            Self::Date => ("date", "Date"),
            Self::Gap => ("gap", "Gap since last arrival"),
            Self::Stay => ("stay", "Time in system"),
            Self::WrapUp => ("wrap_up", "Wrap-up"),
            Self::Time => ("time", "Time"),
            Self::Count => ("count", "Count"),
            Self::Staff => ("staff", "Staff count"),
            Self::State => ("state", "State"),
            Self::Id => ("id", "Id"),
        }
    }
}
