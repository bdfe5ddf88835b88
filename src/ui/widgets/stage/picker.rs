//! Chooses what the stage shows.

use leptos::prelude::*;

use super::{Panel, Stage, Subject};
use crate::ui::widgets::Select;

/// The overview and the panels. A figure has its own button.
#[component]
pub(super) fn ViewTabs(stage: Stage) -> impl IntoView {
    let marked = Memo::new(move |_| match (stage.subject.get(), stage.open_panel.get()) {
        (Subject::PanelFigure(_), Some(key)) => Subject::Panel(key),
        (subject, _) => subject,
    });
    let button = move |subject: Subject, title: &'static str| {
        let pressed = move || (marked.get() == subject).to_string();
        view! { <button type="button" aria-pressed=pressed on:click=move |_| stage.show(subject)>{title}</button> }
    };
    move || {
        let panels = stage.panels.read();
        let buttons = panels.iter().map(|panel| button(Subject::Panel(panel.key), panel.title)).collect_view();
        (!panels.is_empty()).then(|| {
            view! { <nav class="views tabs" aria-label="Views">{button(Subject::Overview, "Overview")}{buttons}</nav> }
        })
    }
}

/// Every figure and panel, for a screen that shows one at a time.
#[component]
pub(super) fn ViewList(stage: Stage) -> impl IntoView {
    let subjects = Memo::new(move |_| {
        let figures = |is_in_panel: bool| {
            let listed = stage.figures.get().into_iter().filter(move |figure| figure.is_in_panel == is_in_panel);
            listed.filter_map(|figure| Some((figure.subject(), figure.title.try_get()?)))
        };
        let mut subjects: Vec<_> = figures(false).collect();
        for &Panel { key, title, .. } in stage.panels.read().iter() {
            subjects.push((Subject::Panel(key), title.to_owned()));
            if stage.open_panel.get() == Some(key) {
                // A title's first clause is all that fits.
                let brief = |name: String| format!("· {}", name.split(',').next().unwrap_or_default());
                subjects.extend(figures(true).map(|(subject, name)| (subject, brief(name))));
            }
        }
        subjects
    });
    let options =
        Signal::derive(move || subjects.get().into_iter().map(|(subject, title)| (name(subject), title)).collect());
    let choose = move |chosen: String| {
        let subject = subjects.read_untracked().iter().map(|entry| entry.0).find(|&subject| name(subject) == chosen);
        subject.inspect(|&subject| stage.show(subject));
    };
    let step = move |forwards: bool| {
        let subjects = subjects.get_untracked();
        let here = subjects.iter().position(|entry| entry.0 == stage.subject.get_untracked())?;
        stage.show(subjects[(here + if forwards { 1 } else { subjects.len() - 1 }) % subjects.len()].0);
        Some(())
    };
    view! {
        <nav class="views list" aria-label="Views">
            <button type="button" class="icon previous" aria-label="Previous view" on:click=move |_| _ = step(false) />
            <Select name="view" label="View" options on_change=choose
                value=Signal::derive(move || name(stage.subject.get())) />
            <button type="button" class="icon next" aria-label="Next view" on:click=move |_| _ = step(true) />
        </nav>
    }
}

fn name(subject: Subject) -> String {
    match subject {
        Subject::Overview => String::new(),
        Subject::Figure(id) | Subject::PanelFigure(id) => format!("plot:{id}"),
        Subject::Panel(key) => format!("panel:{key}"),
    }
}
