//! A modal dialog, and a button that copies text.

use std::time::Duration;

use leptos::prelude::*;

use super::table::TableRoom;
use crate::ui::{browser, watch};

/// Its contents exist only while it is open.
#[component]
pub(crate) fn Dialog(#[prop(into)] title: Signal<String>, open: RwSignal<bool>, children: ChildrenFn) -> impl IntoView {
    move || {
        open.get().then(|| {
            let dialog = NodeRef::<leptos::html::Dialog>::new();
            provide_context(TableRoom::of(move || dialog.get().map(Into::into)));
            watch(move || dialog.get().map(|dialog| dialog.show_modal().is_ok()));
            // Closing through the element gives the focus back to the button that opened it.
            let close = move || _ = dialog.get_untracked().map(|dialog| dialog.close());
            let on_backdrop = move |event: web_sys::MouseEvent| {
                if event.target() == event.current_target() {
                    close();
                }
            };
            view! {
                <dialog node_ref=dialog aria-label=title on:click=on_backdrop
                    on:close=move |_: web_sys::Event| open.set(false)>
                    <div class="dialog-head">
                        <h2>{title}</h2>
                        <button type="button" on:click=move |_| close()>"Close"</button>
                    </div>
                    <div class="dialog-body">{children()}</div>
                </dialog>
            }
        })
    }
}

/// Where there is no clipboard, as over plain HTTP, it shows the text ready selected.
#[component]
pub(crate) fn CopyButton(label: &'static str, #[prop(into)] text: Signal<String>) -> impl IntoView {
    let (caption, by_hand) = (RwSignal::new(label), RwSignal::new(false));
    let copy = move |_| {
        let text = text.get_untracked();
        leptos::task::spawn_local(async move {
            if browser::copy(&text).await {
                caption.try_set("Copied");
                set_timeout(move || _ = caption.try_set(label), Duration::from_secs(2));
            } else {
                by_hand.try_set(true);
            }
        });
    };
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
    view! {
        <button type="button" aria-live="polite" on:click=copy>{caption}</button>
        <Dialog title=label open=by_hand>
            <p>"The browser keeps this page from the clipboard. The text is selected: copy it with Ctrl+C or ⌘C."</p>
            <textarea class="pasted" aria-label="Text to copy" rows="6" readonly autofocus on:focus=select>
                {text.get_untracked()}
            </textarea>
        </Dialog>
    }
}
