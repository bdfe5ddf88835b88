//! The layout that every tab shares.

use leptos::prelude::*;

use crate::ui::document::use_document;
use crate::ui::watch;

/// Controls on the left; on the right a headline, and under it the children: a `div.plots` and perhaps a drawer.
#[component]
pub(crate) fn Explorer(
    #[prop(into)] controls: ViewFnOnce,
    #[prop(into)] headline: ViewFnOnce,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="explorer">
            <section class="controls" aria-label="Model">{controls.run()}</section>
            <section class="headline" aria-label="Result">{headline.run()}</section>
            <div class="results">{children()}</div>
        </div>
    }
}

/// Controls that are folded away until asked for. It opens by itself when they come into use.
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

/// One page of a [`Drawer`].
#[derive(Clone)]
pub(crate) struct Panel {
    key: &'static str,
    title: &'static str,
    content: ViewFn,
}

impl Panel {
    pub fn new<V: IntoView + 'static>(
        key: &'static str,
        title: &'static str,
        content: impl Fn() -> V + Send + Sync + 'static,
    ) -> Self {
        Self { key, title, content: ViewFn::from(move || content().into_any()) }
    }
}

/// Tabs under the plots. Only the open panel exists, so the others cost nothing. The link holds it as `view.panel`.
#[component]
pub(crate) fn Drawer(panels: Vec<Panel>) -> impl IntoView {
    let keys: Vec<&str> = panels.iter().map(|panel| panel.key).collect();
    let setting = use_document().setting("panel", keys.first().copied().unwrap_or_default());
    let open = Memo::new(move |_| keys.iter().position(|key| setting.is(key)).unwrap_or(0));
    let drawer = NodeRef::<leptos::html::Section>::new();
    // A tall panel would otherwise open out of sight.
    let reveal = move || {
        if let Some(drawer) = drawer.try_get_untracked().flatten().filter(|_| open.get_untracked() > 0) {
            drawer.scroll_into_view_with_bool(true);
        }
    };
    let tabs = panels.iter().enumerate().map(|(index, &Panel { key, title, .. })| {
        let choose = move |_| {
            setting.set(key);
            // The panel takes its full height once its first results are in, a frame later.
            request_animation_frame(move || request_animation_frame(reveal));
        };
        let pressed = move || (open.get() == index).to_string();
        view! { <button type="button" aria-pressed=pressed on:click=choose>{title}</button> }
    });
    let tabs = tabs.collect_view();
    let content = move || {
        panels
            .get(open.get())
            .map(|panel| view! { <div class="panel" data-panel=panel.key>{untrack(|| panel.content.run())}</div> })
    };
    view! {
        <section class="drawer" node_ref=drawer aria-label="More about this model">
            <div class="tabs" role="group" aria-label="Panels">{tabs}</div>
            {content}
        </section>
    }
}
