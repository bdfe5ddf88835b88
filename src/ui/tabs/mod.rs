//! A folder for each tab. No tab uses another.

mod arrivals;
mod birth_death;
mod chain;
mod lessons;
mod log;
mod queue;
mod schedule;

use leptos::prelude::*;
pub(crate) use lessons::LessonMaker;
pub(crate) use log::open_log;

use crate::ui::app::Tab;
use crate::ui::compute::Entry;
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{Annotations, LessonCard};

pub(crate) const TASKS: &[&[Entry]] =
    &[queue::TASKS, schedule::TASKS, log::TASKS, birth_death::TASKS, chain::TASKS, arrivals::TASKS, lessons::TASKS];

pub(crate) fn view(tab: Tab) -> AnyView {
    provide_context(LessonCard(lessons::OpenLesson.into()));
    provide_context(Annotations::default());
    match tab {
        Tab::Queue => queue::QueueTab().into_any(),
        Tab::Schedule => deferred_view!(schedule::ScheduleTab),
        Tab::Log => deferred_view!(log::LogTab),
        Tab::BirthDeath => deferred_view!(birth_death::BirthDeathTab),
        Tab::Chain => deferred_view!(chain::ChainTab),
        Tab::Arrivals => deferred_view!(arrivals::ArrivalsTab),
        Tab::Lessons => deferred_view!(lessons::LessonsTab),
    }
}
