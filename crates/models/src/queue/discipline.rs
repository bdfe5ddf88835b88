//! The order in which customers are served.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Discipline {
    Fcfs,
    Lcfs,
    Siro,
    RoundRobin,
    ProcessorSharing,
    LcfsPreemptive,
    Sjf,
    Srpt,
    Priority,
    PriorityPreemptive,
    DynamicPriority,
}

impl Discipline {
    /// Each discipline with its key in a scenario and its name in plain words.
    pub const ALL: [(Self, &str, &str); 11] = [
        (Self::Fcfs, "fcfs", "First come, first served"),
        (Self::Lcfs, "lcfs", "Last come, first served"),
        (Self::Siro, "siro", "Random order"),
        (Self::RoundRobin, "rr", "Round robin"),
        (Self::ProcessorSharing, "ps", "Processor sharing"),
        (Self::LcfsPreemptive, "lcfs-pr", "Last come, preemptive"),
        (Self::Sjf, "sjf", "Shortest job first"),
        (Self::Srpt, "srpt", "Shortest remaining time"),
        (Self::Priority, "priority", "Priority"),
        (Self::PriorityPreemptive, "priority-pr", "Priority, preemptive"),
        (Self::DynamicPriority, "dynamic-priority", "Dynamic priority"),
    ];

    pub fn key(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    pub fn from_key(text: &str) -> Option<Self> {
        let key = match text.trim().to_ascii_lowercase().replace(['_', ' '], "-").as_str() {
            "fifo" => "fcfs".to_owned(),
            "lifo" => "lcfs".to_owned(),
            "lifo-pr" => "lcfs-pr".to_owned(),
            other => other.to_owned(),
        };
        Self::ALL.iter().find(|entry| entry.1 == key).map(|entry| entry.0)
    }

    /// Its abbreviation at the end of a Kendall name.
    pub fn suffix(self) -> String {
        self.key().replace("dynamic-priority", "dyn").replace("priority", "prio").to_ascii_uppercase()
    }
}
