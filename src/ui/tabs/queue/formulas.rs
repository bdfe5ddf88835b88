//! The Formulas panel.

use figures::formulas::{Formulas, Section, TypesetFormula, WriteFormulas};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::use_queue;
use crate::ui::browser::{set_text, use_size};
use crate::ui::compute::use_task;
use crate::ui::watch;
use crate::ui::widgets::CopyButton;

#[component]
pub(crate) fn FormulasPanel() -> impl IntoView {
    let queue = use_queue();
    let task = use_task(move || Some(WriteFormulas(queue.get())));
    let formulas = Memo::new(move |_| task.get());
    let notes = Memo::new(move |_| {
        let refusal = task.error().map(|error| error.message().to_owned());
        formulas.get().map_or_else(|| Vec::from_iter(refusal), |formulas| formulas.notes.clone())
    });
    // The rows stay while a slider moves, and only their numbers are set again.
    let outline = Memo::new(move |_| {
        let heading = |section: &Section| (section.title.clone(), section.formulas.len());
        formulas.get().map_or_else(Vec::new, |formulas| formulas.sections.iter().map(heading).collect())
    });
    let section = move |(place, (title, rows)): (usize, (String, usize))| {
        let formula = move |index| move || formulas.get()?.sections.get(place)?.formulas.get(index).cloned();
        view! {
            <tbody>
                <tr><th scope="rowgroup" colspan="3" class="section">{title}</th></tr>
                {(0..rows).map(|index| row(Signal::derive(formula(index)))).collect_view()}
            </tbody>
        }
    };
    let latex = Signal::derive(move || formulas.get().as_deref().map(Formulas::latex).unwrap_or_default());
    view! {
        {move || notes.get().into_iter().map(|note| view! { <p class="hint">{note}</p> }).collect_view()}
        <div class="formulas" class:stale=move || task.is_stale()>
            <table>{move || outline.get().into_iter().enumerate().map(section).collect_view()}</table>
        </div>
        <CopyButton label="Copy all as LaTeX" text=latex />
    }
}

fn row(formula: Signal<Option<TypesetFormula>>) -> impl IntoView {
    let part =
        move |pick: fn(TypesetFormula) -> String| Memo::new(move |_| formula.get().map(pick).unwrap_or_default());
    let (symbols, numbers) = (part(|formula| formula.symbols), part(|formula| formula.numbers));
    let worked = NodeRef::<leptos::html::Div>::new();
    let mut on_show = String::new();
    watch(move || {
        let (worked, markup) = (worked.get()?, numbers.get());
        if set_numbers(&worked, &on_show, &markup).is_none() {
            worked.set_inner_html(&markup);
        }
        on_show = markup;
        Some(())
    });
    // A term that is wider than its cell shrinks the formula, since a sideways scroll would cut its numbers.
    let (cell, sides) = (NodeRef::<leptos::html::Td>::new(), NodeRef::<leptos::html::Div>::new());
    let (room, needed) = (use_size(move || cell.get().map(Into::into)), use_size(move || sides.get().map(Into::into)));
    let scale = Memo::new(move |_| Some(room.get().0 / needed.get().0).filter(|scale| *scale < 1.0));
    view! {
        <tr>
            <th scope="row">{part(|formula| formula.label)}</th>
            <td class="formula-cell" node_ref=cell>
                <div class="sides" node_ref=sides style:scale=move || scale.get().map(|scale| scale.to_string())
                    class:equation=move || formula.get().is_some_and(|formula| formula.is_equation)>
                    <div inner_html=move || symbols.get() />
                    <div class="worked" node_ref=worked />
                </div>
            </td>
            <td><CopyButton label="Copy LaTeX" text=part(|formula| formula.latex) /></td>
        </tr>
    }
}

/// Changes MathML in place, unless more than its numbers differ. Building it anew takes several frames.
fn set_numbers(holder: &web_sys::Element, old: &str, new: &str) -> Option<()> {
    // Cut at both tags, every second piece is a number with the closing tag's "</" after it.
    let [old, new]: [Vec<&str>; 2] = [old, new].map(|markup| markup.split("mn>").collect());
    let numbers = holder.query_selector_all("mn").ok().filter(|_| old.len() == new.len())?;
    for (place, (_, new)) in (0..).zip(old.into_iter().zip(new)).filter(|(_, (old, new))| old != new) {
        let number = numbers.get(place / 2).filter(|_| place % 2 == 1)?;
        set_text(number.unchecked_ref(), new.strip_suffix("</")?);
    }
    Some(())
}
