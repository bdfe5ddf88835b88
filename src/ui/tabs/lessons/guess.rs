//! Drawing a guess on a plot, before its curve appears.

use figures::lessons::{Curve, Drawing, GUESS_PANEL, Lesson, Revealed, Trace, Traced};
use figures::{Chart, Point, format};
use formats::scenario::queue::set_parameter;
use leptos::prelude::*;
use models::Model;
use web_sys::KeyboardEvent;

use super::{mark_page, on_page};
use crate::ui::app::use_app;
use crate::ui::compute::{Computed, use_task};
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{MethodTag, Plot};
use crate::ui::{watch, widgets};

/// The `view.guess` of one who has drawn. A choice is its number, counted from 1.
const DRAWN: &str = "drawn";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guess {
    /// Counted from 0.
    Choice(usize),
    Drawn,
}

/// `None` until the reader has guessed.
pub(super) fn use_guess(lesson: Option<&'static Lesson>, choices: usize) -> Memo<Option<Guess>> {
    let (document, curve) = (use_document(), lesson.and_then(|lesson| lesson.draw.as_ref()));
    Memo::new(move |_| match document.view("guess")?.as_str() {
        DRAWN => drawing(document, curve?).is_complete().then_some(Guess::Drawn),
        number => number.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < choices).map(Guess::Choice),
    })
}

fn drawing(document: Document, curve: &'static Curve) -> Drawing {
    Drawing::read(curve, &document.view("drawing").unwrap_or_default())
}

/// The card's first step. While it lasts the drawing keeps the stage, since other plots would give the curve away.
pub(super) fn prompt(lesson: &'static Lesson, guess: Memo<Option<Guess>>) -> impl IntoView {
    let (app, document) = (use_app(), use_document());
    watch(move || {
        let is = |key: &str, value: &str| document.view(key).is_some_and(|text| text == value);
        // The next link may have been loaded already.
        if is("lesson", &lesson.id) && guess.get().is_none() && app.embedded_controls().is_none() {
            document.set_view("panel", Some(GUESS_PANEL));
            if document.view("plot").is_some() {
                document.set_view("plot", Some(GUESS_PANEL));
            }
        }
    });
    mark_page("data-drawing");
    view! {
        <p><b>"Draw. "</b>{lesson.draw.as_ref().map(|curve| curve.prompt.as_str())}</p>
        <p class="hint" id="pen-keys">"← → move along and ↑ ↓ set the height, further with Shift. Enter shows the curve."</p>
        <div class="buttons how">
            <span class="hint">"Drag across the shaded part."</span>
            <button type="button" on:click=|_| _ = on_page(".pen").map(|pen| pen.focus())>"Use the keyboard"</button>
        </div>
    }
}

/// Where and how far the drawing was off.
#[component]
pub(super) fn Remark(lesson: &'static Lesson) -> impl IntoView {
    let (document, truth) = (use_document(), use_task(move || Trace::asked(lesson)));
    move || {
        let truth = truth.get()?;
        let (verdict, detail) = drawing(document, lesson.draw.as_ref()?).remark(&truth);
        Some(view! { <p class="remark"><b>{verdict}</b>" "{detail}" "<MethodTag method=Some(truth.method) /></p> })
    }
}

pub(super) fn panel(lesson: &'static Lesson) -> Option<AnyView> {
    let (document, curve, asked) = (use_document(), lesson.draw.as_ref()?, Trace::asked(lesson));
    let guess = use_guess(Some(lesson), lesson.choices.len());
    let is_whole = Memo::new(move |_| guess.get().is_some());
    // Until the guess is in, the plot shows the set-up, so that the sliders cannot trace the curve.
    let scenario = Memo::new(move |_| match is_whole.get() {
        true => Some(document.object()),
        false => lesson.first_scenario().ok().map(Into::into),
    });
    let truth = use_task(move || Trace::asked(lesson));
    let other = use_task(move || Trace::curve(lesson, &*scenario.get()?).filter(|own| Some(own) != asked.as_ref()));
    let point = use_task(move || Trace::point(lesson, &*scenario.get()?));
    let (drawn, pen) = (Memo::new(move |_| drawing(document, curve)), RwSignal::new(None));
    let chart = truth.drawing(move |truth| -> Chart {
        let (other, point) = (other.get(), point.get());
        let revealed = Revealed { truth, is_whole: is_whole.get(), other: other.as_deref(), point: point.as_deref() };
        drawn.read().chart(revealed, pen.get().filter(|_| !is_whole.get()))
    });
    let lag = Signal::derive(move || truth.lag.get().max(other.lag.get()).max(point.lag.get()));

    let last = StoredValue::new(None::<Point>);
    let pick = move |to: Point| {
        if !is_whole.get_untracked() {
            let from = last.write_value().replace(to).unwrap_or(to);
            edit(document, curve, |drawing| drawing.stroke(from, to));
        } else if let (Some(across), Model::Queue(queue)) = (curve.across, &untrack(|| document.scenario()).model) {
            let round = |value| format::rounded(value, 2);
            _ = document.edit(|object| _ = set_parameter(across, queue, to.0, round, object));
        }
    };
    let lift = move |_| last.set_value(None);
    Some(
        view! {
            <div class="own-figure" on:pointerup=lift on:pointercancel=lift>
                <Plot id=GUESS_PANEL title=curve.title.clone() drawing={widgets::Drawing { lag, ..chart }} on_pick=pick is_freehand=true>
                    {move || (!is_whole.get()).then(|| view! { <Tools curve drawn truth pen /> })}
                </Plot>
            </div>
        }
        .into_any(),
    )
}

fn edit(document: Document, curve: &'static Curve, change: impl FnOnce(&mut Drawing)) {
    let mut drawing = untrack(|| drawing(document, curve));
    change(&mut drawing);
    // A link may claim a guess that it does not hold.
    document.set_view("guess", None);
    document.set_view("drawing", Some(drawing.text()).filter(|text| !text.is_empty()).as_deref());
}

/// The keyboard's pen, and the buttons that clear the drawing or hand it in.
#[component]
fn Tools(
    curve: &'static Curve,
    drawn: Memo<Drawing>,
    truth: Computed<Traced>,
    pen: RwSignal<Option<usize>>,
) -> impl IntoView {
    let (document, last_step) = (use_document(), drawn.read_untracked().last_step());
    let (step, refused) = (RwSignal::new(0), RwSignal::new(None));
    let hand_in = move || match drawn.get_untracked() {
        drawing if drawing.is_complete() => document.set_view("guess", Some(DRAWN)),
        drawing => refused.set(Some(drawing)),
    };
    let on_key = move |event: KeyboardEvent| {
        let (here, far) = (step.get_untracked(), if event.shift_key() { 5 } else { 1 });
        let (to, presses) = match event.key().as_str() {
            "ArrowRight" => (last_step.min(here + far), 0.0),
            "ArrowLeft" => (here.saturating_sub(far), 0.0),
            "Home" => (0, 0.0),
            "End" => (last_step, 0.0),
            "ArrowUp" => (here, far as f64),
            "ArrowDown" => (here, -(far as f64)),
            "Enter" => return hand_in(),
            _ => return,
        };
        event.prevent_default();
        step.set(to);
        pen.set(Some(to));
        // Only heights that are set pin the line, so a few are enough for a whole curve.
        if let Some(truth) = untrack(|| truth.get()).filter(|_| presses != 0.0 || to == last_step) {
            edit(document, curve, |drawing| drawing.raise(to, presses, &truth));
        }
    };
    let reading = Memo::new(move |_| truth.get().map(|truth| drawn.read().pen(step.get(), &truth)));
    let is_refused = Memo::new(move |_| refused.read().as_ref() == Some(&*drawn.read()));
    view! {
        <span class="pen" role="slider" tabindex="0" aria-label="Pen" aria-describedby="pen-keys" aria-valuemin="0"
            aria-valuemax=last_step aria-valuenow=step aria-valuetext=reading on:keydown=on_key
            on:focus=move |_| pen.set(Some(step.get_untracked())) on:blur=move |_| _ = pen.try_set(None)>
            {move || if pen.get().is_some() { reading.get() } else { Some("Pen".to_owned()) }}
        </span>
        <button type="button" on:click=move |_| document.set_view("drawing", None)>"Clear"</button>
        <button type="button" class:primary=move || drawn.read().is_complete() on:click=move |_| hand_in()>"Show the curve"</button>
        {move || is_refused.get().then(|| view! { <p class="fault" role="alert">"Draw on to the right-hand edge first."</p> })}
    }
}
