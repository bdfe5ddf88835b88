//! What surrounds the tabs: the header, the address, stored work, the theme, sharing and presenting.

mod address;
mod app;
mod appearance;
mod files;
mod header;
mod notice;
mod present;
mod share;
mod storage;
mod stored_matrix;
mod undo;

pub(crate) use app::{App, Tab, use_app};
pub(crate) use appearance::use_appearance;
pub(super) use files::{TASKS, open_as_chain};
use leptos::context::Provider;
use leptos::prelude::*;
pub(crate) use present::embedded_controls;

use super::{arrivals, birth_death, chain, queue, teaching};

#[component]
pub(super) fn Shell() -> impl IntoView {
    let app = App::new();
    provide_context(app);
    address::follow(app);
    appearance::provide(app);
    present::listen(app);
    let content = move || {
        let page = app.page.get();
        let content = move || match page.tab {
            Tab::Queue => queue::QueueTab().into_any(),
            Tab::BirthDeath => birth_death::BirthDeathTab().into_any(),
            Tab::Chain => chain::ChainTab().into_any(),
            Tab::Arrivals => arrivals::ArrivalsTab().into_any(),
            Tab::Lessons => teaching::LessonsTab().into_any(),
        };
        app.document(page)
            .map(|document| view! { <Provider value=document><teaching::LessonCard />{untrack(content)}</Provider> })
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
