//! A folder for each tab. No tab uses another.

mod arrivals;
mod birth_death;
mod chain;
mod lessons;
mod queue;
mod schedule;

use leptos::prelude::*;
pub(crate) use lessons::LessonMaker;

use crate::ui::app::Tab;
use crate::ui::compute::Entry;
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{Annotations, LessonCard};

pub(crate) const TASKS: &[&[Entry]] =
    &[queue::TASKS, schedule::TASKS, birth_death::TASKS, chain::TASKS, arrivals::TASKS, lessons::TASKS];

pub(crate) fn view(tab: Tab) -> AnyView {
    provide_context(LessonCard(lessons::OpenLesson.into()));
    provide_context(Annotations::default());
    match tab {
        Tab::Queue => queue::QueueTab().into_any(),
        Tab::Schedule => deferred_view!(schedule::ScheduleTab),
        Tab::BirthDeath => deferred_view!(birth_death::BirthDeathTab),
        Tab::Chain => deferred_view!(chain::ChainTab),
        Tab::Arrivals => deferred_view!(arrivals::ArrivalsTab),
        Tab::Lessons => deferred_view!(lessons::LessonsTab),
    }
}
