//! Controls that pick one of a few things.

use leptos::prelude::*;

use crate::ui::document::Setting;

/// A row of buttons that sets a view setting. Each option is its value and its caption.
#[component]
pub(crate) fn Choice(
    label: &'static str,
    setting: Setting,
    options: &'static [(&'static str, &'static str)],
    /// The option in force while the setting names none of them.
    #[prop(optional, into)]
    otherwise: MaybeProp<&'static str>,
) -> impl IntoView {
    let chosen =
        Memo::new(move |_| options.iter().map(|option| option.0).find(|value| setting.is(value)).or(otherwise.get()));
    let buttons = options.iter().map(|&(value, caption)| {
        let pressed = move || (chosen.get() == Some(value)).to_string();
        view! { <button type="button" aria-pressed=pressed on:click=move |_| setting.set(value)>{caption}</button> }
    });
    view! { <div class="choice" role="group" aria-label=label>{buttons.collect_view()}</div> }
}

/// A button that switches a view setting on and off.
#[component]
pub(crate) fn Toggle(label: &'static str, setting: Setting) -> impl IntoView {
    view! {
        <button type="button" class="toggle" aria-pressed=move || setting.is_on().to_string()
            on:click=move |_| setting.switch(!untrack(|| setting.is_on()))>{label}</button>
    }
}

/// A drop-down list. Each option is its value and its caption.
#[component]
pub(crate) fn Select(
    #[prop(into)] name: String,
    #[prop(into)] label: String,
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
) -> impl IntoView {
    let (options, value) = (Memo::new(move |_| options.get()), Memo::new(move |_| value.get()));
    let items = move || {
        let item = |(key, caption): (String, String)| {
            let chosen = key.clone();
            view! { <option value=key prop:selected=move || *value.read() == chosen>{caption}</option> }
        };
        options.get().into_iter().map(item).collect_view()
    };
    let choose = move |event| {
        on_change.run(event_target_value(&event));
        // A choice that was refused must not stay on show.
        if let Some(value) = value.try_get_untracked() {
            event_target::<web_sys::HtmlSelectElement>(&event).set_value(&value);
        }
    };
    view! { <select name=name aria-label=label on:change=choose>{items}</select> }
}
