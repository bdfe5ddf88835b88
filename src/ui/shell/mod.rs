//! What surrounds the tabs: the header, files, sharing and presenting.

mod files;
mod header;
mod menus;
mod notice;
mod present;
mod share;
mod undo;

pub(super) use files::TASKS;
use leptos::context::Provider;
use leptos::prelude::*;

use crate::ui::{app, tabs};

#[component]
pub(super) fn Shell() -> impl IntoView {
    let app = app::provide();
    present::listen(app);
    files::listen(app);
    let content = move || {
        let page = app.page.get();
        let content = move || tabs::view(page.tab);
        app.document(page).map(|document| view! { <Provider value=document>{untrack(content)}</Provider> })
    };
    view! {
        <header::Header />
        <main>
            <notice::NoticeBar />
            {content}
            <present::Footnotes />
        </main>
    }
}
