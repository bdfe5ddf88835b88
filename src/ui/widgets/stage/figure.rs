//! The frame of a plot, or of anything else that can be enlarged as one.

use leptos::prelude::*;

use super::{Subject, use_stage};

#[component]
pub(crate) fn Figure(
    /// Its `data-figure`, and its name in the link when it has the stage.
    id: &'static str,
    #[prop(into)] title: Signal<String>,
    #[prop(default = "plot")] class: &'static str,
    #[prop(optional, into)] is_stale: Signal<bool>,
    /// What stands between the title and the button that enlarges it.
    #[prop(into)]
    caption: ViewFnOnce,
    children: Children,
) -> impl IntoView {
    let stage = use_stage();
    let own = stage.add_figure(id, title).subject();
    let is_enlarged = Memo::new(move |_| stage.subject.get() == own);
    let toggle = move |_| {
        stage.show(match (is_enlarged.get_untracked(), own, stage.open_panel.get_untracked()) {
            (false, ..) => own,
            (true, Subject::PanelFigure(_), Some(key)) => Subject::Panel(key),
            (true, ..) => Subject::Overview,
        });
    };
    view! {
        <figure class=class class:enlarged=is_enlarged class:stale=is_stale data-figure=id>
            <figcaption>
                <h2>{title}</h2>
                {caption.run()}
                <button type="button" class="icon enlarge" title="Enlarge" on:click=toggle
                    aria-pressed=move || is_enlarged.get().to_string()
                    aria-label=move || format!("Enlarge: {}", title.get()) />
            </figcaption>
            {children()}
        </figure>
    }
}
