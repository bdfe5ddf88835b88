//! An explanation whose numbers follow the sliders.

use figures::lessons::Explain;
use leptos::prelude::*;

use crate::ui::compute::use_task;
use crate::ui::widgets::MethodTag;

#[component]
pub(super) fn Explanation(
    task: Signal<Option<Explain>>,
    /// What leads in to it.
    children: Children,
) -> impl IntoView {
    let task = use_task(move || task.get());
    let piece = |(index, piece): (usize, String)| match index % 2 {
        0 => piece.into_any(),
        _ => view! { <b class="live" dir="ltr">{piece}</b> }.into_any(),
    };
    let faults = Memo::new(move |_| match task.error() {
        Some(error) => vec![format!("The numbers cannot be worked out. {error}")],
        None => task.get().map(|explanation| explanation.faults.clone()).unwrap_or_default(),
    });
    view! {
        <p class="explanation" class:stale=move || task.is_stale()>
            {children()}
            <bdi>{move || task.get().map(|text| text.pieces.iter().cloned().enumerate().map(piece).collect_view())}</bdi>
            " "<MethodTag method=Signal::derive(move || task.get()?.method) />
        </p>
        {move || faults.get().into_iter().map(|fault| view! { <p class="fault" role="alert">{fault}</p> }).collect_view()}
    }
}
