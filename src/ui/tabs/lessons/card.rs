//! The card that leads through a lesson: guess, try it, and read why.

use figures::lessons;
use figures::lessons::{BY_HAND_PANEL, Explain, GUESS_PANEL, Lesson, Made};
use formats::scenario::link;
use leptos::prelude::*;
use models::message::quoted;

use super::by_hand::{self, Comparison};
use super::controls::ControlButtons;
use super::explanation::Explanation;
use super::guess::{self, Guess, Remark, use_guess};
use super::{add_panel, begin, on_page, progress};
use crate::ui::app::{Tab, use_app};
use crate::ui::document::{Setting, use_document};
use crate::ui::watch;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Guess,
    Try,
    Explain,
}

/// The lesson that is open.
#[derive(Clone, Copy)]
struct Open {
    lesson: StoredValue<Lesson>,
    made: StoredValue<Option<Made>>,
    /// Unless it is made.
    in_course: Option<&'static Lesson>,
    guess: Memo<Option<Guess>>,
    explained: Setting,
}

#[component]
pub(super) fn LessonCard() -> impl IntoView {
    let [id, made] = [("lesson", ""), ("made", "")].map(|(key, default)| use_document().setting(key, default));
    move || {
        let (id, made) = (id.get(), made.get());
        untrack(|| match (lessons::find(&id), (id == Made::ID).then(|| Made::read(&made))) {
            (Some(lesson), _) => card(lesson.clone(), None),
            (_, Some(Ok(made))) => card(made.lesson(), Some(made)),
            (_, Some(Err(error))) => refusal(format!("The link is damaged or cut short. {error}")),
            _ => refusal(format!("view.lesson: No lesson is called {}. Choose one from the list.", quoted(&id))),
        })
    }
}

fn refusal(message: String) -> AnyView {
    view! {
        <section class="lesson" aria-label="Lesson">
            <div class="lesson-head"><h2>"This lesson cannot be opened"</h2><Exits /></div>
            <p class="fault" role="alert">{message}</p>
        </section>
    }
    .into_any()
}

#[component]
fn Exits() -> impl IntoView {
    let app = use_app();
    view! {
        <button type="button" class="icon course" aria-label="All lessons" title="All lessons"
            on:click=move |_| app.show(Tab::Lessons) />
        <button type="button" class="icon remove" aria-label="Close the lesson" title="Close the lesson"
            on:click=move |_| app.close_lesson() />
    }
}

fn card(lesson: Lesson, made: Option<Made>) -> AnyView {
    let (app, in_course, title) = (use_app(), lessons::find(&lesson.id), lesson.title.clone());
    let open = Open {
        guess: use_guess(in_course, lesson.choices.len()),
        explained: use_document().setting("explanation", "off"),
        lesson: StoredValue::new(lesson),
        made: StoredValue::new(made),
        in_course,
    };
    let step = Memo::new(move |_| match open.guess.get() {
        None => Step::Guess,
        Some(_) if open.explained.is_on() => Step::Explain,
        Some(_) => Step::Try,
    });
    if in_course.is_some_and(|lesson| lesson.draw.is_some()) {
        add_panel(GUESS_PANEL, "Your guess", guess::panel);
    }
    if in_course.is_some_and(|lesson| lesson.send.is_some()) {
        add_panel(BY_HAND_PANEL, "By hand", by_hand::panel);
    }

    // Each step's buttons remove themselves, so the keyboard's place moves to what replaces them.
    let body = NodeRef::<leptos::html::Div>::new();
    watch(move || {
        let (step, body) = (step.get(), body.get()?);
        on_page(".send").filter(|_| step == Step::Try).unwrap_or_else(|| body.into()).focus().ok();
        [".side", ".lesson"].into_iter().filter_map(on_page).for_each(|scroller| scroller.set_scroll_top(0));
        Some(())
    });
    let restart = move |_| match open.made.get_value() {
        Some(made) => _ = made.opening().and_then(|sheet| app.open(sheet)),
        None => _ = in_course.inspect(|lesson| begin(app, lesson)),
    };
    let content = move || {
        let step = step.get();
        untrack(|| match step {
            Step::Guess => open.ask(),
            Step::Try => open.set_task(),
            Step::Explain => open.explain(),
        })
    };
    view! {
        <section class="lesson" aria-label="Lesson" data-step=move || ["guess", "try", "explain"][step.get() as usize]>
            <div class="lesson-head">
                <h2 dir="auto">{title}</h2>
                <button type="button" class="icon restart" aria-label="Restart" title="Restart" on:click=restart />
                <Exits />
            </div>
            {in_course.is_none().then(|| view! {
                <p class="origin">
                    "Written by whoever sent this link; not one of Sojourn’s own lessons. "
                    <button type="button" on:click=move |_| app.make_lesson()>"Edit"</button>
                </p>
            })}
            <div class="lesson-stage" node_ref=body tabindex="-1">{content}</div>
        </section>
    }
    .into_any()
}

impl Open {
    fn ask(self) -> AnyView {
        let (document, lesson) = (use_document(), self.lesson.get_value());
        let choice = move |(number, text): (usize, String)| {
            let choose = move |_| document.set_view("guess", Some(&number.to_string()));
            view! { <button type="button" dir="auto" on:click=choose>{text}</button> }
        };
        let question = view! {
            <p><b>"Predict. "</b><bdi>{lesson.question}</bdi></p>
            <div class="buttons choices" role="group" aria-label="Your prediction">
                {(1..).zip(lesson.choices).map(choice).collect_view()}
            </div>
        };
        match self.in_course.filter(|lesson| lesson.draw.is_some()) {
            None => question.into_any(),
            Some(lesson) => view! {
                {guess::prompt(lesson, self.guess)}
                <details class="fold"><summary>"Choose an answer instead"</summary>{question}</details>
            }
            .into_any(),
        }
    }

    fn choice(self, index: usize) -> String {
        self.lesson.read_value().choices.get(index).cloned().unwrap_or_default()
    }

    fn set_task(self) -> AnyView {
        let app = use_app();
        let explain = move |_| {
            self.in_course.inspect(|lesson| progress::mark_done(app, &lesson.id));
            self.explained.switch(true);
        };
        let prediction = move || match self.guess.get()? {
            Guess::Choice(index) => {
                Some(view! { <p class="hint prediction">"You predicted: "<q><bdi>{self.choice(index)}</bdi></q></p> })
            }
            Guess::Drawn => None,
        };
        view! {
            {self.remark()}
            <p><b>"Try it. "</b><bdi>{self.lesson.read_value().task.clone()}</bdi></p>
            <div class="buttons">
                {self.helpers()}
                <button type="button" class="primary" on:click=explain>"Explain"</button>
            </div>
            {self.comparison()}
            {prediction}
        }
        .into_any()
    }

    fn explain(self) -> AnyView {
        let (app, document) = (use_app(), use_document());
        let (lesson, answer) = self.lesson.with_value(|lesson| (lesson.id.clone(), lesson.answer));
        let task = Signal::derive(move || {
            Some(Explain {
                lesson: lesson.clone(),
                made: self.made.get_value(),
                scenario: link::write(&document.object())?,
            })
        });
        let verdict = move || match self.guess.get()? {
            Guess::Choice(index) => {
                let words = if index == answer { "You were right: " } else { "Not so. The answer: " };
                Some(view! { <b>{words}<q><bdi>{self.choice(answer)}</bdi></q>". "</b> })
            }
            Guess::Drawn => None,
        };
        let done = progress::done();
        let onward = self.in_course.map(|lesson| {
            let count = lessons::all().filter(|lesson| done.contains(&lesson.id)).count();
            let so_far = format!("{count} of {} done.", lessons::all().count());
            match lessons::next(&lesson.id, &done) {
                Some(next) => view! {
                    <button type="button" class="primary" aria-describedby="next-lesson" on:click=move |_| begin(app, next)>
                        "Next lesson"
                    </button>
                    <p class="hint" id="next-lesson">{format!("{so_far} Next: {}", next.title)}</p>
                }
                .into_any(),
                None => view! { <p><b>"That was the last one. "</b>{so_far}</p> }.into_any(),
            }
        });
        view! {
            <Explanation task>{verdict}</Explanation>
            <div class="buttons">{self.helpers()}{onward}</div>
            {self.comparison()}
        }
        .into_any()
    }

    fn remark(self) -> impl IntoView {
        move || {
            self.in_course.filter(|_| self.guess.get() == Some(Guess::Drawn)).map(|lesson| view! { <Remark lesson /> })
        }
    }

    fn comparison(self) -> impl IntoView {
        let count = self.in_course.and_then(|lesson| Some(lesson.send.as_ref()?.count));
        count.map(|count| view! { <Comparison count /> })
    }

    /// The buttons that lead to the task's controls, or do it.
    fn helpers(self) -> AnyView {
        let (document, lesson) = (use_document(), self.lesson.read_value());
        if let Some(customers) = self.in_course.and_then(|lesson| lesson.send.as_ref()) {
            let send = move |sent: Option<String>| {
                document.set_view("sent", sent.as_deref());
                ["panel", "plot"].into_iter().for_each(|key| document.set_view(key, Some(BY_HAND_PANEL)));
                on_page(".send").map(|button| button.focus());
            };
            return view! {
                <button type="button" on:click=move |_| send(None)>"Start again"</button>
                <button type="button" on:click=move |_| send(Some(customers.example().text()))>"Do it for me"</button>
            }
            .into_any();
        }
        let do_it = lesson.outcome().map(|outcome| {
            let do_it = move |_| _ = document.edit(|object| object.clone_from(&outcome));
            view! { <button type="button" on:click=do_it>"Do it for me"</button> }
        });
        let controls = lesson.controls();
        view! { <ControlButtons controls />{do_it} }.into_any()
    }
}
