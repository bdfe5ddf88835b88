//! A table of results.

use std::ops::Range;

use figures::{Cell, Table};
use leptos::prelude::*;
use web_sys::Element;

use super::MethodTag;
use crate::ui::browser::{font_size, use_size};

/// The shade of a probability of 1, in per cent. Text must still be readable on it.
const DEEPEST_SHADE: f64 = 55.0;
/// In ems, the widest digit of the usual fonts.
const DIGIT: f64 = 0.64;
/// In digits: the padding of a cell, and that of what holds the table together with a scroll bar.
const CELL_PADDING: f64 = 1.5;
const HOLDER_PADDING: f64 = 3.5;

/// The context that tells tables how many digits fit across a panel or a dialog.
#[derive(Clone, Copy)]
pub(super) struct TableRoom(Memo<f64>);

impl TableRoom {
    pub fn of(holder: impl Fn() -> Option<Element> + Copy + Send + Sync + 'static) -> Self {
        let size = use_size(holder);
        Self(Memo::new(move |_| {
            let digits = || Some(size.get().0 / (DIGIT * font_size(&holder()?)?) - HOLDER_PADDING);
            digits().filter(|digits| *digits > 0.0).map_or(f64::INFINITY, f64::floor)
        }))
    }
}

/// Columns that do not fit go on in further blocks below, since a sideways scroll would cut numbers at its edge.
#[component]
pub(crate) fn DataTable(
    mut table: Table,
    #[prop(default = "numbers")] class: &'static str,
    /// Its `data-listing`.
    #[prop(optional)]
    key: Option<String>,
) -> impl IntoView {
    let room = use_context::<TableRoom>();
    let cautions = std::mem::take(&mut table.cautions);
    let blocks = move || {
        let blocks = table.blocks(room.map_or(f64::INFINITY, |room| room.0.get()), CELL_PADDING);
        blocks.into_iter().map(|columns| block(&table, columns, class, key.clone())).collect_view()
    };
    view! {
        {blocks}
        {cautions.into_iter().map(|caution| view! { <p class="caution">{caution}</p> }).collect_view()}
    }
}

fn block(table: &Table, columns: Range<usize>, class: &'static str, key: Option<String>) -> impl IntoView + use<> {
    let Table { caption, headings, rows, current, .. } = table;
    let caption = (!caption.is_empty() && columns.start == 1).then(|| view! { <caption>{caption.clone()}</caption> });
    let shown = || [0].into_iter().chain(columns.clone());
    let head = (!headings.is_empty()).then(|| {
        let headings = shown().map(|column| view! { <th scope="col">{headings.get(column).cloned()}</th> });
        view! { <thead><tr>{headings.collect_view()}</tr></thead> }
    });
    let rows = rows.iter().enumerate().map(|(index, cells)| {
        let is_current = (*current == Some(index)).then_some("true");
        let cells = shown().filter_map(|column| cells.get(column).cloned()).map(cell);
        view! { <tr aria-current=is_current>{cells.collect_view()}</tr> }
    });
    view! { <table class=class data-listing=key>{caption}{head}<tbody>{rows.collect_view()}</tbody></table> }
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
        Cell::Text(_) => view! { <td class="words">{text}</td> }.into_any(),
        _ => view! { <td>{text}</td> }.into_any(),
    }
}
