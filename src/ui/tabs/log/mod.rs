//! The Log tab.

mod controls;
mod fitted;
mod headline;
mod input;
mod panels;
mod plots;
mod session;
mod sources;
mod tasks;
mod understood;

use figures::log::{PredictDay, PredictQueue};
use fitted::Fitted;
use leptos::prelude::*;
use session::Session;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use crate::ui::app::{App, Tab, use_app};
use crate::ui::compute::{Entry, entry};
use crate::ui::on_change;
use crate::ui::widgets::Explorer;

pub(super) const TASKS: &[Entry] = &[
    entry::<tasks::ReadLog>(),
    entry::<tasks::ReplayLog>(),
    entry::<tasks::WriteChain>(),
    entry::<PredictQueue>(),
    entry::<PredictDay>(),
];

/// Goes to this tab, and reads the file there.
pub(crate) fn open_log(app: App, file: web_sys::File) {
    app.show(Tab::Log);
    Session::of(app).inspect(|session| session.open_file(file));
}

#[derive(Clone, PartialEq)]
enum Screen {
    Welcome,
    /// The file was refused, or raises a question.
    Halted,
    /// With the keys of the panels that the log supports.
    Results(Vec<&'static str>),
}

#[component]
pub(super) fn LogTab() -> impl IntoView {
    let session = Session::of(use_app())?;
    let fitted = Fitted::new(session);
    sources::listen_for_paste(session);
    let screen = Memo::new(move |_| match session.shown.get() {
        _ if session.is_halted() => Screen::Halted,
        Some(shown) => Screen::Results(panels::supported(&shown.fit)),
        None => Screen::Welcome,
    });
    on_change(move || (screen.get(), session.is_reading()), |_| request_animation_frame(keep_focus));
    let content = move || {
        let screen = screen.get();
        untrack(|| match screen {
            Screen::Welcome => view! { <sources::Welcome session /> }.into_any(),
            Screen::Halted => view! { <understood::Halted session /> }.into_any(),
            Screen::Results(keys) => results(fitted, &keys).into_any(),
        })
    };
    Some(view! { {content}<sources::Progress session /> })
}

/// A control that goes with its screen would send the keyboard back to the top of the page.
fn keep_focus() {
    let is_lost = document().active_element().is_none_or(|element| element.tag_name() == "BODY");
    let main = document().query_selector("main").ok().flatten().filter(|_| is_lost);
    if let Some(main) = main.and_then(|main| main.dyn_into::<HtmlElement>().ok()) {
        // Only for this moment, or every click on the page would focus it.
        main.set_tab_index(-1);
        main.focus().ok();
        main.remove_attribute("tabindex").ok();
    }
}

fn results(fitted: Fitted, keys: &[&'static str]) -> impl IntoView + use<> {
    let (panels, no_strip) = (panels::all(fitted, keys), !keys.contains(&panels::MOVES));
    view! {
        <Explorer controls=move || view! { <controls::Controls fitted /> } reading=headline::reading(fitted) panels
            no_strip tiles=move || view! { <headline::Tiles fitted /> }>
            <plots::Overview fitted />
        </Explorer>
    }
}
