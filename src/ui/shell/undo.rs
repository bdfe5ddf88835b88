//! The buttons and keys that undo and redo on every tab.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent};

use crate::ui::app::{App, use_app};
use crate::ui::document::{Direction, gesture};

#[component]
pub(super) fn UndoButtons() -> impl IntoView {
    let app = use_app();
    gesture::listen();
    window_event_listener(leptos::ev::keydown, move |event| _ = on_key(app, &event));
    let button = move |(direction, class, label): (Direction, &'static str, &'static str)| {
        view! {
            <button type="button" class=class aria-label=label title=label on:click=move |_| step(app, direction)
                disabled=move || !app.current().is_some_and(|document| document.can_step(direction)) />
        }
    };
    [(Direction::Undo, "icon undo", "Undo"), (Direction::Redo, "icon redo", "Redo")].map(button)
}

fn step(app: App, direction: Direction) {
    untrack(|| app.current()).inspect(|document| document.step(direction));
    // What it said of the model on show no longer holds.
    app.notice.set(None);
}

fn on_key(app: App, event: &KeyboardEvent) -> Option<()> {
    let direction = match event.key().to_ascii_lowercase().as_str() {
        _ if !(event.ctrl_key() || event.meta_key()) || event.alt_key() => return None,
        "z" if !event.shift_key() => Direction::Undo,
        "z" | "y" => Direction::Redo,
        _ => return None,
    };
    // A field with unfinished typing keeps the browser's own undo.
    let target: Element = event_target(event);
    target.closest("dialog, textarea, [data-typed]").ok()?.is_none().then(|| {
        event.prevent_default();
        step(app, direction);
    })
}
