//! A folder for each tab. No tab uses another.

mod arrivals;
mod birth_death;
mod chain;
mod lessons;
mod queue;

use leptos::prelude::*;
pub(crate) use lessons::LessonCard;
pub(crate) use queue::PinButton;

use crate::ui::app::Tab;
use crate::ui::compute::Entry;

pub(crate) const TASKS: &[&[Entry]] =
    &[queue::TASKS, birth_death::TASKS, chain::TASKS, arrivals::TASKS, lessons::TASKS];

pub(crate) fn view(tab: Tab) -> AnyView {
    match tab {
        Tab::Queue => queue::QueueTab().into_any(),
        Tab::BirthDeath => birth_death::BirthDeathTab().into_any(),
        Tab::Chain => chain::ChainTab().into_any(),
        Tab::Arrivals => arrivals::ArrivalsTab().into_any(),
        Tab::Lessons => lessons::LessonsTab().into_any(),
    }
}
