//! The line under the header that says what became of a link, a file or stored work.

use leptos::prelude::*;

use crate::ui::app::{Notice, use_app};

#[component]
pub(super) fn NoticeBar() -> impl IntoView {
    let app = use_app();
    move || {
        let notice = app.notice.get()?;
        let afresh = matches!(notice, Notice::Restored)
            .then(|| view! { <button type="button" on:click=move |_| app.start_afresh()>"Start afresh"</button> });
        let (role, message) = match notice {
            Notice::Refusal(message) | Notice::BrokenLink(message) => ("alert", message),
            Notice::Remark(message) => ("status", message),
            Notice::Restored => ("status", "This is your model as you left it.".to_owned()),
        };
        Some(view! {
            <div class="notice" class:calm=role == "status">
                <p role=role>{message}</p>
                {afresh}
                <button type="button" on:click=move |_| app.notice.set(None)>"Dismiss"</button>
            </div>
        })
    }
}
