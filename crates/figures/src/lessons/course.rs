//! Sojourn's own lessons, in teaching order.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Lesson;

pub(super) const FILES: [&str; 5] = [
    include_str!("course/1-waiting.json"),
    include_str!("course/2-capacity.json"),
    include_str!("course/3-customers.json"),
    include_str!("course/4-chains.json"),
    include_str!("course/5-days.json"),
];

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chapter {
    pub title: String,
    pub lessons: Vec<Lesson>,
}

pub fn chapters() -> &'static [Chapter] {
    static CHAPTERS: LazyLock<Vec<Chapter>> =
        LazyLock::new(|| FILES.iter().filter_map(|file| serde_json::from_str(file).ok()).collect());
    &CHAPTERS
}

pub fn all() -> impl Iterator<Item = &'static Lesson> {
    chapters().iter().flat_map(|chapter| &chapter.lessons)
}

pub fn find(id: &str) -> Option<&'static Lesson> {
    all().find(|lesson| lesson.id == id)
}

/// The first lesson after the one called `id` that is not done, going round to the start of the course.
pub fn next(id: &str, done: &[String]) -> Option<&'static Lesson> {
    let later = all().skip_while(|lesson| lesson.id != id);
    later.chain(all()).find(|lesson| lesson.id != id && !done.contains(&lesson.id))
}
