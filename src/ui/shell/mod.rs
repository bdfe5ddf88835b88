//! What surrounds the tabs: the header, the address, the theme, sharing and presenting.

mod address;
mod app;
mod appearance;
mod files;
mod header;
mod present;
mod share;

use leptos::context::Provider;
use leptos::prelude::*;

pub(crate) use app::{App, Tab, use_app};
pub(crate) use appearance::use_appearance;
pub(super) use files::{TASKS, open_as_chain};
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
        let tab = app.tab.get();
        let content = move || match tab {
            Tab::Queue => queue::QueueTab().into_any(),
            Tab::BirthDeath => birth_death::BirthDeathTab().into_any(),
            Tab::Chain => chain::ChainTab().into_any(),
            Tab::Arrivals => arrivals::ArrivalsTab().into_any(),
            Tab::Lessons => teaching::LessonsTab().into_any(),
        };
        app.document(tab)
            .map(|document| view! { <Provider value=document><teaching::LessonCard />{untrack(content)}</Provider> })
    };
    view! {
        <header::Header />
        <main>
            {move || app.notice.get().map(|notice| view! {
                <div class="notice">
                    <p role="alert">{notice}</p>
                    <button type="button" on:click=move |_| app.notice.set(None)>"Dismiss"</button>
                </div>
            })}
            {content}
            <present::Footnotes />
        </main>
    }
}
