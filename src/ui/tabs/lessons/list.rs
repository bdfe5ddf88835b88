//! The Lessons tab: the course, and how much of it is done.

use figures::lessons;
use figures::lessons::{Chapter, Lesson};
use leptos::prelude::*;

use super::{begin, progress};
use crate::ui::app::use_app;

#[component]
pub(crate) fn LessonsTab() -> impl IntoView {
    let app = use_app();
    let done = RwSignal::new(progress::done());
    let listener = window_event_listener_untyped("storage", move |_| done.set(progress::done()));
    on_cleanup(move || listener.remove());
    let is_done = move |lesson: &Lesson| done.read().contains(&lesson.id);
    let (count, total) = (move || lessons::all().filter(|lesson| is_done(lesson)).count(), lessons::all().count());

    let forgotten = RwSignal::new(Vec::new());
    let forget_or_restore = move |_| {
        let restored = if count() == 0 { forgotten.get_untracked() } else { Vec::new() };
        progress::store(&restored);
        forgotten.set(done.get_untracked());
        done.set(restored);
    };
    let can_forget = Memo::new(move |_| count() > 0 || !forgotten.read().is_empty());
    let next = Memo::new(move |_| lessons::next("", &done.read()));
    let offer = move || match next.get() {
        Some(lesson) => {
            let caption = format!("{}: {}", if count() == 0 { "Start" } else { "Continue" }, lesson.title);
            view! { <button type="button" class="primary" on:click=move |_| begin(app, lesson)>{caption}</button> }
                .into_any()
        }
        None => view! { <b>"You have finished the course."</b> }.into_any(),
    };

    let item = move |lesson: &'static Lesson| {
        let (form, question) = match (&lesson.draw, &lesson.send) {
            (Some(curve), _) => ("Draw", &curve.prompt),
            (_, Some(_)) => ("By hand", &lesson.question),
            _ => ("Predict", &lesson.question),
        };
        let state = move || if is_done(lesson) { Some("done") } else { (next.get() == Some(lesson)).then_some("next") };
        view! {
            <li>
                <button type="button" data-lesson=lesson.id.as_str() data-progress=state on:click=move |_| begin(app, lesson)>
                    <span class="name"><b>{lesson.title.as_str()}</b>" "<small>{state}</small></span>
                    <span><i>{form}". "</i>{question.as_str()}</span>
                </button>
            </li>
        }
    };
    let chapter = move |chapter: &'static Chapter| {
        let count = move || chapter.lessons.iter().filter(|lesson| is_done(lesson)).count();
        view! {
            <h2>{chapter.title.as_str()}" "<small>{move || format!("{} of {}", count(), chapter.lessons.len())}</small></h2>
            <ol>{chapter.lessons.iter().map(item).collect_view()}</ol>
        }
    };
    view! {
        <section class="lessons" aria-label="Lessons">
            <p>"Each lesson takes a few minutes: guess, try it on the model, then read why."</p>
            <div class="buttons">
                {offer}
                <progress aria-label="Lessons done" max=total value=count />
                <span role="status">{move || format!("{} of {total} done", count())}</span>
                {move || can_forget.get().then(|| view! {
                    <button type="button" on:click=forget_or_restore>
                        {move || if count() > 0 { "Forget my progress" } else { "Bring it back" }}
                    </button>
                })}
                <button type="button" class="make" on:click=move |_| app.make_lesson()>"Make a lesson"</button>
            </div>
            {lessons::chapters().iter().map(chapter).collect_view()}
        </section>
    }
}
