//! The dialog in which a lecturer makes a lesson of the present view, or edits the made lesson that is open.

mod draft;
mod fields;

use fields::{Choices, Names, Text};
use figures::lessons::{Explain, Limit, Made};
use figures::parameters;
use formats::scenario::link;
use leptos::prelude::*;

use super::explanation::Explanation;
use crate::ui::app::{use_app, with_fragment};
use crate::ui::watch;
use crate::ui::widgets::Handout;

/// A key that takes more to spell out, such as a matrix, is left out of the words for the model.
const LONGEST_PHRASE: usize = 60;

#[component]
pub(crate) fn LessonMaker() -> impl IntoView {
    let app = use_app();
    let document = untrack(|| app.current())?;
    let original = untrack(|| Made::read(&document.view("made")?).ok());
    let present = untrack(|| Made::setup_of(document.sheet())).unwrap_or_default();
    let draft = RwSignal::new(draft::load(original.as_ref()));

    // Trying a lesson moves its sliders, which must not change where it starts unless that is asked for.
    let kept_setup = original.as_ref().map(|made| made.setup.clone()).filter(|setup| *setup != present);
    let (has_moved, takes_present) = (kept_setup.is_some(), RwSignal::new(false));
    let setup =
        Memo::new(move |_| kept_setup.clone().filter(|_| !takes_present.get()).unwrap_or_else(|| present.clone()));
    let made = Memo::new(move |_| Made { setup: setup.get(), ..draft.get() });
    watch(move || draft::keep(original.as_ref(), &draft.read()));
    let model = move || match made.read().lesson().first_scenario() {
        Ok(scenario) if !scenario.is_empty() => {
            let mut phrases = parameters(&scenario);
            phrases.retain(|phrase| phrase.len() <= LONGEST_PHRASE);
            format!("It opens with what is on the stage, and with {}.", phrases.join(", "))
        }
        _ => "This model is too large for a lesson. Choose a smaller one.".to_owned(),
    };

    let cleared = RwSignal::new(None::<Made>);
    let can_restore = Memo::new(move |_| cleared.read().is_some() && *draft.read() == draft::blank());
    let clear_or_restore = move |_| {
        let other = cleared.get_untracked().filter(|_| can_restore.get_untracked()).unwrap_or_else(draft::blank);
        cleared.set(Some(draft.get_untracked()));
        draft.set(other);
    };
    let explanation = NodeRef::new();
    Some(view! {
        <div class="maker">
            <div class="writing">
                <p class="hint">{model}" Your text is kept if you close this to change the view."</p>
                {has_moved.then(|| view! {
                    <label class="tick">
                        <input type="checkbox" on:change=move |event| takes_present.set(event_target_checked(&event)) />
                        "Start from the model and view as they are now"
                    </label>
                })}
                <Text draft label="Title" limit=Limit::TITLE part=|made| &mut made.title rows=1 />
                <Text draft label="Question" limit=Limit::QUESTION part=|made| &mut made.question rows=2 />
                <Choices draft />
                <Text draft label="What to try" limit=Limit::TASK part=|made| &mut made.task rows=2 />
                <Text draft label="Explanation" limit=Limit::EXPLANATION part=|made| &mut made.explanation rows=4 node=explanation />
                <Names draft setup explanation />
            </div>
            <div class="outcome">
                <Preview made />
                <h3>"Hand it out"</h3>
                <Link made />
                <div class="buttons">
                    <button type="button" on:click=clear_or_restore>
                        {move || if can_restore.get() { "Bring the text back" } else { "Clear the text" }}
                    </button>
                </div>
            </div>
        </div>
    })
}

#[component]
fn Preview(made: Memo<Made>) -> impl IntoView {
    let lesson = Memo::new(move |_| made.read().lesson());
    let task = Signal::derive(move || {
        let scenario = link::write(&lesson.read().first_scenario().ok()?).filter(|link| !link.is_empty())?;
        let Made { explanation, setup, .. } = made.get();
        Limit::EXPLANATION.check(&explanation).is_none().then(|| Explain {
            lesson: Made::ID.to_owned(),
            made: Some(Made { explanation, setup, ..Made::default() }),
            scenario,
        })
    });
    let choices = move || {
        let choice = |(index, text): (usize, &String)| {
            let mark = (made.read().answer == Some(index)).then(|| view! { <b>" (right)"</b> });
            view! { <li><bdi>{text.clone()}</bdi>{mark}</li> }
        };
        lesson.read().choices.iter().enumerate().map(choice).collect_view()
    };
    view! {
        <section class="preview" aria-label="Preview">
            <h3>"Preview: "<bdi>{move || lesson.read().title.clone()}</bdi></h3>
            <p><b>"Predict. "</b><bdi>{move || lesson.read().question.clone()}</bdi></p>
            <ol>{choices}</ol>
            <p><b>"Try it. "</b><bdi>{move || lesson.read().task.clone()}</bdi></p>
            <Explanation task><b>"Why. "</b></Explanation>
        </section>
    }
}

/// The link, or what is still to do before there is one.
#[component]
fn Link(made: Memo<Made>) -> impl IntoView {
    let app = use_app();
    move || {
        let (faults, opening) = (made.read().faults(), made.read().opening().ok());
        let Some((fragment, opening)) =
            opening.filter(|_| faults.is_empty()).and_then(|it| Some((link::write(&it)?, it)))
        else {
            let steps = faults.iter().map(|fault| view! { <li>{fault.message().to_owned()}</li> }).collect_view();
            return view! { <ul class="to-do">{steps}</ul> }.into_any();
        };
        view! {
            <button type="button" class="primary" on:click=move |_| _ = app.open(opening.clone())>"Open it as a student"</button>
            <Handout name="lesson-link" address=with_fragment(&fragment) />
        }
        .into_any()
    }
}
