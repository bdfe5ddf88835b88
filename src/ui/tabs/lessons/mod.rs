//! The course's list, the card that leads through a lesson beside the stage, and the dialog that makes one.

mod by_hand;
mod card;
mod controls;
mod explanation;
mod guess;
mod list;
mod maker;
mod progress;

use figures::lessons;
use figures::lessons::{Explain, Lesson, ListNames, Trace};
use figures::simulate::ComparePatterns;
use leptos::prelude::*;
pub(super) use list::LessonsTab;
pub(crate) use maker::LessonMaker;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::ui::app::App;
use crate::ui::browser::mark_root;
use crate::ui::compute::{Entry, entry};
use crate::ui::document::use_document;
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{Panel, use_stage};

pub(super) const TASKS: &[Entry] =
    &[entry::<Explain>(), entry::<Trace>(), entry::<ComparePatterns>(), entry::<ListNames>()];

#[component]
pub(super) fn OpenLesson() -> impl IntoView {
    let id = use_document().setting("lesson", "");
    move || (!id.is("")).then(|| deferred_view!(card::LessonCard))
}

fn begin(app: App, lesson: &Lesson) {
    _ = lesson.setup().and_then(|sheet| app.open(sheet));
}

/// Offers a lesson's own panel. It may outlast the card, from one lesson to the next, so it shares nothing with it but
/// the document.
fn add_panel(key: &'static str, title: &'static str, content: fn(&'static Lesson) -> Option<AnyView>) {
    use_stage().add_panel(Panel::new(key, title, move || {
        let id = use_document().setting("lesson", "");
        move || lessons::find(&id.get()).and_then(|lesson| untrack(|| content(lesson)))
    }));
}

/// Marks `<html>` for the style sheet, for as long as the calling view or effect lasts.
fn mark_page(attribute: &'static str) {
    mark_root(attribute, Some(""));
    on_cleanup(move || mark_root(attribute, None));
}

fn on_page(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}
