//! The tabs, by name.

use formats::scenario::link;
use formats::scenario::sheet::Sheet;
use models::Model;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tab {
    Queue,
    Schedule,
    Log,
    BirthDeath,
    Chain,
    Arrivals,
    Lessons,
}

impl Tab {
    pub const ALL: [Self; 7] =
        [Self::Queue, Self::Schedule, Self::Log, Self::BirthDeath, Self::Chain, Self::Arrivals, Self::Lessons];
    /// Those that hold a model to edit and to store.
    pub(super) const MODELS: [Self; 5] = [Self::Queue, Self::Schedule, Self::BirthDeath, Self::Chain, Self::Arrivals];

    pub fn title(self) -> &'static str {
        ["Queue", "Schedule", "Log", "Birth–death", "Markov chain", "Arrivals", "Lessons"][self as usize]
    }

    /// Its name in the browser's storage and history.
    pub(super) fn key(self) -> &'static str {
        ["queue", "schedule", "log", "birth-death", "chain", "arrivals", "lessons"][self as usize]
    }

    pub(super) fn of(model: &Model) -> Self {
        match model {
            Model::Queue(_) => Self::Queue,
            Model::Schedule(_) => Self::Schedule,
            Model::BirthDeath(_) => Self::BirthDeath,
            Model::Chain(_) => Self::Chain,
            Model::Renewal(_) => Self::Arrivals,
        }
    }

    /// The model and the view that the tab opens on.
    pub(super) fn default_sheet(self) -> Sheet {
        let link = match self {
            Self::Queue | Self::Log | Self::Lessons => "lambda=4&mu=1.5&s=3&K=10",
            Self::Schedule => figures::schedule::PRESETS[0].1,
            Self::BirthDeath => figures::birth_death::PRESETS[0].1,
            Self::Chain => figures::chain::PRESETS[0].1,
            Self::Arrivals => "model=renewal&lambda=1&interval.kind=erlang&interval.k=8&reward=1&reward_per_square=0.5",
        };
        link::read(link).and_then(Sheet::split).unwrap_or_default()
    }
}

/// A tab, showing the user's own model or a lesson's. A lesson has its own document, so it disturbs nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Page {
    pub tab: Tab,
    pub is_lesson: bool,
}

impl From<Tab> for Page {
    fn from(tab: Tab) -> Self {
        Self { tab, is_lesson: false }
    }
}
