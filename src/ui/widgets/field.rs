//! A text field that keeps what was typed apart from the value that it stands for.

use std::time::Duration;

use leptos::prelude::*;
use numerics::error::Error;

use super::fresh_id;
use crate::ui::compute::Pending;
use crate::ui::document::Document;
use crate::ui::{on_change, watch};

/// Typing is read after this pause, so that half a number is neither applied nor complained about.
const PAUSE: Duration = Duration::from_millis(350);

/// Every field has room for this many characters, and widens for more.
const USUAL_LENGTH: usize = 4;

/// What became of typed text: accepted, or refused with a message.
pub(crate) struct Verdict(Option<String>);

impl From<Result<(), Error>> for Verdict {
    fn from(result: Result<(), Error>) -> Self {
        Self(result.err().map(|error| error.message().to_owned()))
    }
}

impl From<Result<(), String>> for Verdict {
    fn from(result: Result<(), String>) -> Self {
        Self(result.err())
    }
}

/// Refused text stays in the field with its message, until it is mended or the value is changed some other way.
#[component]
pub(crate) fn Field(
    #[prop(into)] name: String,
    /// What a screen reader calls it; it also heads the message.
    #[prop(into)]
    label: String,
    /// The present value, as text.
    #[prop(into)]
    text: Signal<String>,
    #[prop(into)] on_commit: Callback<String, Verdict>,
    #[prop(optional)] class: &'static str,
    #[prop(optional, into)] placeholder: MaybeProp<String>,
) -> impl IntoView {
    let text = Memo::new(move |_| text.get());
    let draft = RwSignal::new(None::<String>);
    let fault = RwSignal::new(None::<String>);
    let waiting = StoredValue::new(None::<(TimeoutHandle, Pending)>);
    // The value that the draft gave. Any other value has come from elsewhere, and replaces the draft.
    let given = StoredValue::new(String::new());
    let stop_waiting = move || waiting.try_update_value(Option::take).flatten().map(|(timer, _)| timer.clear());
    let reset = move || {
        stop_waiting();
        draft.set(None);
        fault.set(None);
    };
    watch(move || {
        if *text.read() != *given.read_value() && draft.read_untracked().is_some() {
            reset();
        }
    });
    let commit = move || {
        stop_waiting();
        if let Some(typed) = draft.try_get_untracked().flatten() {
            let Verdict(message) = on_commit.run(typed);
            fault.set(message);
            given.set_value(text.get_untracked());
        }
    };
    let finish = move || {
        commit();
        if fault.try_get_untracked() == Some(None) {
            draft.set(None);
        }
    };
    // Text that was refused for want of a unit is read again when there is one.
    if let Some(document) = use_context::<Document>() {
        on_change(move || document.unit(), move |_| _ = fault.get().map(|_| finish()));
    }
    let on_input = move |event| {
        stop_waiting();
        given.set_value(text.get_untracked());
        draft.set(Some(event_target_value(&event)));
        waiting.set_value(set_timeout_with_handle(commit, PAUSE).ok().map(|timer| (timer, Pending::begin())));
    };
    let on_key = move |event: web_sys::KeyboardEvent| match event.key().as_str() {
        "Enter" => finish(),
        "Escape" if draft.read_untracked().is_some() => {
            event.stop_propagation();
            reset();
        }
        _ => {}
    };
    let input = NodeRef::<leptos::html::Input>::new();
    let length = Memo::new(move |_| text.read().chars().count().max(USUAL_LENGTH));
    // Writing back the same text would move the caret.
    watch(move || {
        let shown = draft.get().unwrap_or_else(|| text.get());
        input.get().filter(|input| input.value() != shown).map(|input| input.set_value(&shown))
    });
    let message_id = StoredValue::new(fresh_id("fault"));
    let heading = label.clone();
    view! {
        <input
            type="text"
            node_ref=input
            name=name
            class=class
            style:--length=move || Some(length.get()).filter(|&length| length > USUAL_LENGTH).map(|n| n.to_string())
            aria-label=label
            placeholder=move || placeholder.get()
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            data-typed=move || draft.read().is_some()
            aria-invalid=move || fault.read().is_some().then_some("true")
            aria-describedby=move || fault.read().is_some().then(|| message_id.get_value())
            on:input=on_input
            on:change=move |_| finish()
            on:keydown=on_key
        />
        {move || fault.get().map(|message| view! {
            <p class="fault" role="alert" id=message_id.get_value()><b>{heading.clone()}": "</b>{message}</p>
        })}
    }
}
