//! The field for a typed question. Only the empty field belongs to the first screen.

mod annotation;
mod answer;
mod asking;

pub(crate) use annotation::Annotations;
pub(super) use annotation::annotated;
use asking::Asking;
pub(crate) use asking::Counting;
use leptos::prelude::*;
use numerics::deferred;
use numerics::error::Result;

use super::stage::use_stage;
use super::{Field, Verdict};
use crate::ui::app::use_appearance;
use crate::ui::document::use_document;
use crate::ui::loading::{busy_until_loaded, deferred_view, when_loaded};

#[component]
pub(crate) fn QuestionField(
    #[prop(default = "such as P(N > 5)")] placeholder: &'static str,
    /// A chain's start. Other models start from `view.start`.
    #[prop(optional)]
    start: Option<Memo<Vec<f64>>>,
    #[prop(optional)] counting: Option<Memo<Counting>>,
) -> impl IntoView {
    let document = use_document();
    let [is_refused, is_unfolded, is_loaded] = [false; 3].map(RwSignal::new);
    let asking = Asking {
        document,
        stage: use_stage(),
        is_compact: use_appearance().is_compact.into(),
        text: document.setting("question", ""),
        is_refused,
        is_unfolded,
        start,
        counting,
    };
    when_loaded(move || _ = is_loaded.try_set(true));
    let commit = move |text: String| match ask(asking, &text) {
        // The reader has yet to arrive. It will judge the text when it does.
        Err(error) if error.is_over_budget() => {
            asking.text.set(text.trim());
            busy_until_loaded(|| {});
            Verdict::from(Result::Ok(()))
        }
        outcome => Verdict::from(outcome),
    };
    // The field keeps the press of Escape to itself, as it puts the last good question back.
    let on_key = move |event: web_sys::KeyboardEvent| _ = (event.key() == "Escape").then(|| is_refused.set(false));
    view! {
        <div class="question" on:keyup=on_key>
            <span class="caption">"Ask a question"</span>
            <Field name="question" label="Ask a question" placeholder on_commit=commit
                text=Signal::derive(move || asking.text.get()) />
            <button type="button" class="unfold" aria-expanded=move || is_unfolded.get().to_string()
                on:click=move |_| is_unfolded.set(!is_unfolded.get_untracked())>"Examples"</button>
            {move || is_loaded.get().then(|| untrack(|| deferred_view!(|asking: Asking| view! { <answer::Reply asking /> })))}
        </div>
    }
}

deferred!(
    fn ask(asking: Asking, text: &str) -> Result<()> {
        asking.ask(text)
    }
);
