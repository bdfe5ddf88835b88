//! A table of results.

use figures::{Cell, Table};
use leptos::prelude::*;

use super::MethodTag;

/// The shade of a probability of 1, in per cent. Text must still be readable on it.
const DEEPEST_SHADE: f64 = 55.0;

#[component]
pub(crate) fn DataTable(
    table: Table,
    #[prop(default = "numbers")] class: &'static str,
    /// Its `data-listing`.
    #[prop(optional)]
    key: Option<String>,
) -> impl IntoView {
    let Table { caption, headings, rows, current, cautions } = table;
    let caption = (!caption.is_empty()).then(|| view! { <caption>{caption}</caption> });
    let head = (!headings.is_empty()).then(|| {
        let headings = headings.into_iter().map(|heading| view! { <th scope="col">{heading}</th> });
        view! { <thead><tr>{headings.collect_view()}</tr></thead> }
    });
    let rows = rows.into_iter().enumerate().map(|(index, cells)| {
        let is_current = (current == Some(index)).then_some("true");
        view! { <tr aria-current=is_current>{cells.into_iter().map(cell).collect_view()}</tr> }
    });
    view! {
        <table class=class data-listing=key>{caption}{head}<tbody>{rows.collect_view()}</tbody></table>
        {cautions.into_iter().map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
    }
}

fn cell(cell: Cell) -> AnyView {
    let text = cell.text();
    match cell {
        Cell::Heading(_) => view! { <th scope="row">{text}</th> }.into_any(),
        Cell::Probability(value) => {
            view! { <td style=format!("--shade:{:.0}%", DEEPEST_SHADE * value)>{text}</td> }.into_any()
        }
        Cell::Compared(_, change) => view! { <td>{text}<small>{change}</small></td> }.into_any(),
        Cell::Method(method) => view! { <td><MethodTag method=Some(method) /></td> }.into_any(),
        _ => view! { <td>{text}</td> }.into_any(),
    }
}
