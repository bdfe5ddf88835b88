//! The list of lessons, and the card that leads through one beside the stage.

use figures::lessons;
use figures::lessons::{Explain, Lesson};
use formats::scenario::link;
use leptos::prelude::*;

use crate::ui::app::{App, Tab, use_app};
use crate::ui::compute::{Entry, entry, use_task};
use crate::ui::document::use_document;
use crate::ui::loading::deferred_view;
use crate::ui::watch;
use crate::ui::widgets::MethodTag;

pub(super) const TASKS: &[Entry] = &[entry::<Explain>()];

fn begin(app: App, lesson: &Lesson) {
    if lesson.setup().and_then(|sheet| app.open(sheet)).is_ok() {
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }
}

#[component]
pub(crate) fn LessonsTab() -> impl IntoView {
    let app = use_app();
    let item = move |lesson: &'static Lesson| {
        view! {
            <li>
                <button type="button" data-lesson=lesson.id.as_str() on:click=move |_| begin(app, lesson)>
                    <b>{lesson.title.as_str()}</b>
                    <span>{lesson.question.as_str()}</span>
                </button>
            </li>
        }
    };
    view! {
        <section class="lessons" aria-label="Lessons">
            <p>"Each lesson takes a few minutes: predict, try it on the model, then read why."</p>
            <ol>{lessons::all().iter().map(item).collect_view()}</ol>
        </section>
    }
}

#[component]
pub(super) fn OpenLesson() -> impl IntoView {
    let id = use_document().setting("lesson", "");
    move || {
        let id = Some(id.get()).filter(|id| !id.is_empty())?;
        let id = StoredValue::new(id);
        Some(deferred_view!(
            |id: StoredValue<String>| lessons::find(&id.read_value()).map(|lesson| view! { <Card lesson /> })
        ))
    }
}

/// The link holds the student's `guess`, counted from 1, and whether the `explanation` is on show.
#[component]
fn Card(lesson: &'static Lesson) -> impl IntoView {
    let (app, document) = (use_app(), use_document());
    let (guess_setting, explained) = (document.setting("guess", ""), document.setting("explanation", "off"));
    let guess =
        Memo::new(move |_| guess_setting.parsed::<usize>().and_then(|guess| lesson.choices.get(guess.wrapping_sub(1))));
    let stage = NodeRef::<leptos::html::Div>::new();
    // Each button removes itself, so the keyboard's place moves to what replaces it.
    let keep_focus = move || _ = stage.get_untracked().map(|stage| stage.focus());
    watch(move || _ = stage.get().map(|stage| stage.focus()));

    let predict = move || {
        let choice = move |(number, text): (usize, &'static String)| {
            view! { <button type="button" on:click=move |_| { keep_focus(); guess_setting.set(number); }>{text.as_str()}</button> }
        };
        view! {
            <p><b>"Predict. "</b>{lesson.question.as_str()}</p>
            <div class="buttons" role="group" aria-label="Your prediction">{(1..).zip(&lesson.choices).map(choice).collect_view()}</div>
        }
    };
    let show_me = move |_| _ = lesson.outcome().and_then(|outcome| document.edit(|object| *object = outcome));
    let explore = move |guess: &'static String| {
        view! {
            <p><b>"Try it. "</b>{lesson.task.as_str()}" You predicted: "<q>{guess.as_str()}</q></p>
            <div class="buttons">
                <button type="button" on:click=show_me>"Do it for me"</button>
                <button type="button" class="primary" on:click=move |_| { keep_focus(); explained.switch(true); }>"Explain"</button>
            </div>
        }
    };
    let explain = move |guess: &'static String| {
        view! {
            <Explanation lesson guess />
            <div class="buttons">
                <button type="button" on:click=show_me>"Do it for me"</button>
                {lesson.next().map(|next| view! { <button type="button" class="primary" on:click=move |_| begin(app, next)>"Next lesson"</button> })}
            </div>
        }
    };
    let content = move || match guess.get() {
        None => predict().into_any(),
        Some(guess) if explained.is_on() => explain(guess).into_any(),
        Some(guess) => explore(guess).into_any(),
    };
    view! {
        <section class="lesson" aria-label="Lesson">
            <div class="lesson-head">
                <h2>{lesson.title.as_str()}</h2>
                <button type="button" on:click=move |_| begin(app, lesson)>"Restart"</button>
                <button type="button" on:click=move |_| app.show(Tab::Lessons)>"All lessons"</button>
                <button type="button" aria-label="Close the lesson" on:click=move |_| app.close_lesson()>"Close"</button>
            </div>
            <div class="lesson-stage" node_ref=stage tabindex="-1">{content}</div>
        </section>
    }
}

#[component]
fn Explanation(lesson: &'static Lesson, guess: &'static String) -> impl IntoView {
    let document = use_document();
    let task =
        use_task(move || Some(Explain { lesson: lesson.id.clone(), scenario: link::write(&document.object())? }));
    let answer = lesson.choices.get(lesson.answer).map_or("", String::as_str);
    let piece = |(index, piece): (usize, String)| match index % 2 {
        0 => piece.into_any(),
        _ => view! { <b class="live">{piece}</b> }.into_any(),
    };
    view! {
        <p class="explanation" class:stale=move || task.is_stale()>
            <b>{if guess == answer { "You were right: " } else { "Not so. The answer: " }}<q>{answer}</q>". "</b>
            {move || task.get().map(|explanation| explanation.pieces.iter().cloned().enumerate().map(piece).collect_view())}
            {move || task.error().map(|error| error.message().to_owned())}
            " "<MethodTag method=Signal::derive(move || Some(task.get()?.method)) />
        </p>
    }
}
