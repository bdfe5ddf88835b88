//! The bar at the top of the page.

use leptos::prelude::*;

use super::files::Files;
use super::menus::Menus;
use super::share::Share;
use super::undo::UndoButtons;
use crate::ui::app::{Tab, use_app, use_appearance};
use crate::ui::widgets::PinButton;

#[component]
pub(super) fn Header() -> impl IntoView {
    let (app, appearance) = (use_app(), use_appearance());
    let shown = move || app.page.with(|page| if page.is_lesson { Tab::Lessons } else { page.tab });
    let menus = Menus::new();
    let tabs = Tab::ALL.map(|tab| {
        let current = move || (shown() == tab).then_some("page");
        view! { <button type="button" aria-current=current on:click=move |_| app.show(tab)>{tab.title()}</button> }
    });
    let pinnable = move || app.current().filter(|_| matches!(app.page.get().tab, Tab::Queue | Tab::Schedule));
    let presenting = Memo::new(move |_| app.is_presenting());
    let other_theme = move || if appearance.dark.get() { "Light theme" } else { "Dark theme" };
    view! {
        <header class="top" on:keydown=move |event| menus.on_key(&event) on:click:capture=move |_| menus.return_focus()>
            <h1>"Sojourn"</h1>
            {menus.opener("models", Signal::derive(move || shown().title()))}
            <nav class="tabs" id="models" aria-label="Models">{tabs}</nav>
            <div class="history"><UndoButtons /></div>
            {menus.opener("actions", "Menu".into())}
            <div class="actions" id="actions">
                {move || pinnable().map(|document| view! { <PinButton document /> })}
                <Share />
                <Files />
                <button type="button" aria-pressed=move || presenting.get().to_string()
                    on:click=move |_| app.set_presenting(!presenting.get_untracked())>"Present"</button>
                <button type="button" class="icon theme" aria-label=other_theme title=other_theme
                    on:click=move |_| appearance.switch_theme() />
            </div>
        </header>
    }
}
