//! Controls that are folded away until asked for.

use leptos::prelude::*;

use crate::ui::watch;

/// It opens by itself when its controls come into use.
#[component]
pub(crate) fn Fold(
    title: &'static str,
    /// What is in use inside, in a few words; empty if nothing is.
    #[prop(optional, into)]
    status: Signal<String>,
    children: ChildrenFn,
) -> impl IntoView {
    let in_use = Memo::new(move |_| !status.read().is_empty());
    let open = RwSignal::new(in_use.get_untracked());
    watch(move || in_use.get().then(|| open.set(true)));
    let toggled = move |event: web_sys::Event| open.set(event_target::<web_sys::HtmlDetailsElement>(&event).open());
    let shown = Memo::new(move |_| open.get());
    view! {
        <details class="fold" open=move || shown.get() on:toggle=toggled>
            <summary>{title}<span class="status">{status}</span></summary>
            {move || shown.get().then(|| untrack(|| children()))}
        </details>
    }
}
