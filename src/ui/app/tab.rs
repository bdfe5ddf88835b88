//! The tabs, by name.

use formats::scenario::fields::Object;
use formats::scenario::link;
use models::Model;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tab {
    Queue,
    BirthDeath,
    Chain,
    Arrivals,
    Lessons,
}

impl Tab {
    pub const ALL: [Self; 5] = [Self::Queue, Self::BirthDeath, Self::Chain, Self::Arrivals, Self::Lessons];
    /// Those that hold a model.
    pub(super) const MODELS: [Self; 4] = [Self::Queue, Self::BirthDeath, Self::Chain, Self::Arrivals];

    pub fn title(self) -> &'static str {
        ["Queue", "Birth–death", "Markov chain", "Arrivals", "Lessons"][self as usize]
    }

    /// Its name in the browser's storage and history.
    pub(super) fn key(self) -> &'static str {
        ["queue", "birth-death", "chain", "arrivals", "lessons"][self as usize]
    }

    pub(super) fn of(model: &Model) -> Self {
        match model {
            Model::Queue(_) => Self::Queue,
            Model::BirthDeath(_) => Self::BirthDeath,
            Model::Chain(_) => Self::Chain,
            Model::Renewal(_) | Model::Schedule(_) => Self::Arrivals,
        }
    }

    /// The model that the tab opens on.
    pub(super) fn default_scenario(self) -> Object {
        let link = match self {
            Self::Queue | Self::Lessons => "lambda=4&mu=1.5&s=3&K=10",
            Self::BirthDeath => figures::birth_death::PRESETS[0].1,
            Self::Chain => figures::chain::PRESETS[0].1,
            Self::Arrivals => "model=renewal&lambda=1&interval.kind=erlang&interval.k=8&reward=1&reward_per_square=0.5",
        };
        link::read(link).unwrap_or_default()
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
