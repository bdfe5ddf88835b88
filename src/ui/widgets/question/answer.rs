//! What stands under the question's field: the answer, and examples to click.

use std::sync::Arc;

use figures::question::{Answered, Asked, examples};
use figures::{Chart, format};
use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::annotation::{Annotator, annotate};
use super::asking::Asking;
use crate::ui::compute::{Computed, Lag, use_task};
use crate::ui::widgets::MethodTag;
use crate::ui::widgets::tiles::full_precision;
use crate::ui::{on_change, watch};

/// The examples under an empty field, which fill one short row.
const FIRST_EXAMPLES: usize = 2;

#[component]
pub(super) fn Reply(asking: Asking) -> impl IntoView {
    let Asking { document, text, is_refused, stage, .. } = asking;
    on_change(move || text.get(), move |_| is_refused.set(false));
    let reading = Memo::new(move |_| asking.read(&text.get()).filter(|_| !is_refused.get()));
    let asked = Memo::new(move |_| {
        let question = reading.get()?.ok()?;
        Some(asking.with_scope(|scope| Asked {
            model: scope.model.clone(),
            unit: scope.unit,
            question,
            start: asking.start(scope.model),
        }))
    });
    let answer = use_task(move || asked.get());
    let figure = Memo::new(move |_| answer.get().map(|answer| asking.figure(answer.is_about_time)));
    annotate(Marks { answer, figure });
    let own_figure =
        Memo::new(move |_| asked.read().as_ref().map(|asked| asking.figure(asked.question.variable.is_time())));
    watch(move || stage.prefer(own_figure.get()));

    let read =
        move |pick: fn(&Answered) -> String| Memo::new(move |_| answer.get().as_deref().map(pick).unwrap_or_default());
    let (value, spoken, caution) = (
        read(|answer| full_precision(answer.value)),
        read(|answer| answer.spoken.clone()),
        read(|answer| answer.caution.clone()),
    );
    let number = Memo::new(move |_| answer.get().map_or(format::UNKNOWN.into(), |answer| answer.figure.clone()));
    let meaning = Memo::new(move |_| asked.read().as_ref().map(Asked::meaning).unwrap_or_default());
    let why_not = Memo::new(move |_| answer.error().map(|error| error.message().to_owned()).unwrap_or_default());
    let is_doubt_open = RwSignal::new(false);
    let is_doubted = Memo::new(move |_| !caution.read().is_empty());
    let has_question = Memo::new(move |_| asked.read().is_some());

    let block = NodeRef::<Div>::new();
    // A link opens with its answer in view, unless it opens a lesson.
    let is_linked = untrack(|| !text.is("") && document.view("lesson").is_none());
    let bring = move || block.get().map(|block| request_animation_frame(move || _ = reveal(&block)));
    watch(move || is_linked.then(bring));
    on_change(move || text.get(), move |_| _ = bring());
    view! {
        {move || reading.get()?.err().map(|message| view! { <p class="fault" role="alert"><b>"Ask a question: "</b>{message}</p> })}
        <div class="reply" node_ref=block hidden=move || !has_question.get()>
            <p class="number" class:stale=move || answer.is_stale()>
                <output data-answer="question" data-value=value aria-label="Answer">{number}</output>
                <span class="hint">{spoken}</span>
                <MethodTag method=Signal::derive(move || answer.get().map(|answer| answer.method)) />
                {move || is_doubted.get().then(|| view! {
                    <button type="button" class="doubt" title=caution aria-label="Reasons for caution"
                        aria-expanded=move || is_doubt_open.get().to_string()
                        on:click=move |_| is_doubt_open.update(|open| *open = !*open)>"!"</button>
                })}
            </p>
            <p class="meaning hint">{meaning}</p>
            <p class="why" role="status">{why_not}</p>
            <p class="caution">{move || is_doubt_open.get().then(|| caution.get()).filter(|text| !text.is_empty())}</p>
        </div>
        <Examples asking />
    }
}

/// Scrolls the controls just far enough to show the answer, and never the page that embeds them.
fn reveal(block: &web_sys::HtmlDivElement) -> Option<()> {
    let bottom = block.get_bounding_client_rect().bottom();
    let mut holders = [".controls", ".side"].into_iter().filter_map(|holder| block.closest(holder).ok()?);
    let scroller = holders.find(|holder| holder.scroll_height() > holder.client_height() + 1)?;
    let beyond = bottom + 6.0 - scroller.get_bounding_client_rect().bottom();
    (beyond > 0.0).then(|| scroller.set_scroll_top(scroller.scroll_top() + beyond.ceil() as i32))
}

#[component]
fn Examples(asking: Asking) -> impl IntoView {
    let Asking { text, is_unfolded, is_refused, .. } = asking;
    let most = Memo::new(move |_| match (is_unfolded.get(), text.is("")) {
        (true, _) => usize::MAX,
        (false, true) => FIRST_EXAMPLES,
        (false, false) => 0,
    });
    let shown = Memo::new(move |_| match most.get() {
        0 => Vec::new(),
        most => asking.with_scope(examples).into_iter().take(most).collect(),
    });
    let example = move |example: String| {
        let caption = example.clone();
        let choose = move |event: web_sys::MouseEvent| {
            let holder = event_target::<web_sys::Element>(&event).closest(".question").ok().flatten();
            let find =
                |selector| holder.as_ref()?.query_selector(selector).ok()??.dyn_into::<web_sys::HtmlElement>().ok();
            // This button is about to go. Focus in the field would raise a phone's keyboard over the answer.
            find(".unfold").map(|button| button.focus());
            // Refused text gives way even to the question that the link already holds.
            if is_refused.get_untracked() && untrack(|| text.is(&example)) {
                text.set("");
                let example = example.clone();
                request_animation_frame(move || _ = is_refused.try_get_untracked().map(|_| asking.ask(&example)));
            } else {
                _ = asking.ask(&example);
            }
            is_unfolded.set(false);
        };
        view! { <button type="button" on:click=choose>{caption}</button> }
    };
    view! {
        <div class="examples" class:all=is_unfolded role="group" aria-label="Example questions">
            {move || shown.get().into_iter().map(example).collect_view()}
        </div>
    }
}

/// Puts the answer on the one plot that it belongs on. The others sleep through its changes.
struct Marks {
    answer: Computed<Answered>,
    figure: Memo<Option<&'static str>>,
}

impl Marks {
    fn answer_on(&self, id: &str) -> Option<Arc<Answered>> {
        self.figure.try_get()?.filter(|figure| *figure == id).and_then(|_| self.answer.get())
    }
}

impl Annotator for Marks {
    fn title(&self, id: &str) -> Option<String> {
        self.answer_on(id)?.title().map(str::to_owned)
    }

    fn lag(&self, id: &str) -> Option<Lag> {
        self.answer_on(id).and_then(|_| self.answer.lag.try_get())
    }

    fn chart(&self, id: &str, usual: &Chart) -> Option<Chart> {
        Some(self.answer_on(id)?.drawn_on(usual))
    }
}
