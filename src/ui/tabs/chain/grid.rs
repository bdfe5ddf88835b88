//! The matrix as a grid of cells.

use figures::chain::short;
use figures::format;
use leptos::prelude::*;
use models::chain::Clock;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, Event, HtmlInputElement, KeyboardEvent, MouseEvent};

use super::ChainContext;
use crate::ui::browser::{font_size, use_size};
use crate::ui::widgets::Figure;

/// In a larger grid only the active cell is an input, since hundreds of inputs slow every frame of a drag.
const ALL_INPUTS: usize = 8;
/// A cell has room for this many characters at least, and at most. A longer entry ends in an ellipsis.
const CELL_LENGTHS: (usize, usize) = (6, 11);

/// The widths of the rows' headings and of each cell, given the longest label and entry. A whole number of cells fill
/// `room`, so that none is cut at its edge.
fn column_widths(room: f64, em: f64, size: usize, label: usize, entry: usize) -> (f64, f64) {
    let head = ((0.7 * label as f64 + 1.1) * em).ceil();
    let least = (0.64 * entry.clamp(CELL_LENGTHS.0, CELL_LENGTHS.1) as f64 + 0.55).max(0.7 * label as f64) * em;
    let across = ((room - head) / least).floor().max(1.0);
    let fitting = (room - head) / across.min(size as f64);
    (head, if across < size as f64 { fitting } else { fitting.min(least.max(6.0 * em)) })
}

/// The cell that an event came from, with its row and column.
fn cell_of(event: &Event) -> Option<(HtmlInputElement, usize, usize)> {
    let input: HtmlInputElement = event.target()?.dyn_into().ok()?;
    let (from, to) = pair(&input.get_attribute("data-cell")?)?;
    Some((input, from, to))
}

/// Reads the two states in a `data-cell` or a `data-arc`.
pub(super) fn pair(text: &str) -> Option<(usize, usize)> {
    let (from, to) = text.split_once(' ')?;
    Some((from.parse().ok()?, to.parse().ok()?))
}

#[component]
pub(super) fn Grid(chain_tab: ChainContext) -> impl IntoView {
    let editor = chain_tab.editor;
    let labels = Memo::new(move |_| editor.draft.read().as_ref().map(|draft| draft.labels.clone()).unwrap_or_default());
    let size = Memo::new(move |_| labels.read().len());
    let name = move |state: usize| labels.read().get(state).map(|label| short(label)).unwrap_or_default();
    let text =
        move |from, to| editor.draft.read().as_ref().map(|draft| draft.cell(from, to).to_owned()).unwrap_or_default();
    let filled = move |state: usize| {
        let chain = chain_tab.chain.read();
        (!chain_tab.is_faulty() && state < chain.rates.rows()).then(|| match chain.clock {
            Clock::Continuous => format::trimmed(-chain.exit_rate(state), 4),
            Clock::Discrete => format::trimmed(chain.rates[(state, state)], 4),
        })
    };
    let inks = Memo::new(move |_| chain_tab.current_results().map(|results| results.roles.clone()).unwrap_or_default());
    let heading = move |state: usize, scope: &'static str| {
        view! {
            <th scope=scope style:--ink=move || inks.read().get(state).map(|role| role.ink().css()).unwrap_or_default()>
                {move || name(state)}
            </th>
        }
    };
    let active = RwSignal::new((0, 0));
    let go_to = move |from: usize, to: usize| {
        let focus = move || {
            let input = document().query_selector(&format!("[data-cell='{from} {to}']")).ok()??;
            input.unchecked_into::<HtmlInputElement>().focus().ok()
        };
        if from.max(to) < size.get_untracked() && focus().is_none() {
            active.set((from, to));
            request_animation_frame(move || _ = focus());
        }
    };
    let input = move |from: usize, to: usize| {
        view! {
            <input type="text" data-cell=format!("{from} {to}") autocomplete="off" autocapitalize="off"
                spellcheck="false" aria-label=move || format!("From {} to {}", name(from), name(to))
                placeholder=move || if from == to { filled(from) } else { None } prop:value=move || text(from, to) />
        }
    };
    let plain = move |from: usize, to: usize| {
        let typed = text(from, to);
        let shown = if from == to && typed.is_empty() { filled(from).unwrap_or_default() } else { typed };
        let shown = if shown.chars().nth(6).is_some() { shown.chars().take(5).chain(['…']).collect() } else { shown };
        view! { <span data-entry=format!("{from} {to}")>{shown}</span> }
    };
    let cell = move |from: usize, to: usize, size: usize| {
        let is_input = move || size <= ALL_INPUTS || active.with(|at| (at.0 % size, at.1 % size) == (from, to));
        let content = move || if is_input() { input(from, to).into_any() } else { plain(from, to).into_any() };
        view! { <td class:diagonal=from == to>{content}</td> }
    };
    let on_click = move |event: MouseEvent| {
        let entry = event_target::<Element>(&event).get_attribute("data-entry");
        entry.as_deref().and_then(pair).inspect(|&(from, to)| go_to(from, to));
    };
    // WebKit would place the caret after the focus has selected the cell, and typing would add to its entry.
    let on_press = move |event: MouseEvent| {
        let (input, ..) = cell_of(&event).filter(|cell| cell.0.matches(":focus") == Ok(false))?;
        event.prevent_default();
        input.focus().ok()
    };
    let rows = move || {
        let size = size.get();
        let row =
            |from| view! { <tr>{heading(from, "row")}{(0..size).map(|to| cell(from, to, size)).collect_view()}</tr> };
        view! {
            <thead><tr><td />{(0..size).map(|to| heading(to, "col")).collect_view()}</tr></thead>
            <tbody>{(0..size).map(row).collect_view()}</tbody>
        }
    };
    let commit = move |event: &Event| {
        let (input, from, to) = cell_of(event)?;
        input.remove_attribute("data-typed").ok();
        if input.value().trim() != untrack(|| text(from, to)) {
            editor.set_cell(from, to, &input.value());
        }
        Some(())
    };
    let on_key = move |event: KeyboardEvent| {
        let (input, from, to) = cell_of(&event)?;
        let is_typing = input.has_attribute("data-typed");
        let (down, right) = match event.key().as_str() {
            "ArrowUp" => (-1, 0),
            "ArrowDown" | "Enter" => (1, 0),
            "ArrowLeft" if !is_typing => (0, -1),
            "ArrowRight" if !is_typing => (0, 1),
            "F2" => return input.set_attribute("data-typed", "").ok(),
            "Escape" if is_typing => {
                event.stop_propagation();
                input.set_value(&untrack(|| text(from, to)));
                return input.remove_attribute("data-typed").ok();
            }
            _ => return None,
        };
        event.prevent_default();
        commit(&event);
        go_to(from.checked_add_signed(down)?, to.checked_add_signed(right)?);
        Some(())
    };
    let on_paste = move |event: ClipboardEvent| {
        let pasted = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if pasted.trim().contains(['\n', '\r', ';', '&'])
            || pasted.contains("[[")
            || pasted.contains("{{")
            || pasted.contains("c(")
        {
            event.prevent_default();
            chain_tab.importer.paste(pasted);
        }
    };
    let scroller = NodeRef::<leptos::html::Div>::new();
    let room = use_size(move || scroller.get().map(Into::into));
    let em =
        Memo::new(move |_| scroller.get().filter(|_| room.get().0 > 0.0).and_then(|scroller| font_size(&scroller)));
    let widths = Memo::new(move |_| {
        let (size, em) = (size.get(), em.get()?);
        let label = (0..size).map(|state| name(state).chars().count()).max()?;
        let inputs = if size <= ALL_INPUTS { size * size } else { 0 };
        let entry = (0..inputs).map(|cell| text(cell / size, cell % size).chars().count()).max().unwrap_or(0);
        Some(column_widths(room.get().0, em, size, label, entry))
    });
    let style = move || widths.get().map(|(head, cell)| format!("--head:{head}px;--cell:{cell}px"));
    let hint = move || match widths.get().filter(|(head, cell)| head + size.get() as f64 * cell > room.get().0 + 1.0) {
        Some(_) => "from row to column; scroll for more →",
        None => "from row to column",
    };
    let title = move || if chain_tab.parameters.among_probabilities.get() { "Probabilities, P" } else { "Rates, Q" };
    view! {
        <Figure id="matrix" title=Signal::derive(move || title().to_owned()) class="plot sheet"
            caption=move || view! { <span class="tools hint">{hint}</span> }>
            <div class="scroller" node_ref=scroller style=style>
                <table class="matrix" class:faulty=move || chain_tab.is_faulty() class:long=move || { size.get() > ALL_INPUTS }
                    style:--size=move || size.get().to_string()
                    on:focusout=move |event| _ = commit(&event) on:keydown=move |event| _ = on_key(event)
                    on:paste=on_paste on:click=on_click on:mousedown=move |event| _ = on_press(event)
                    on:input=|event| _ = cell_of(&event).map(|cell| cell.0.set_attribute("data-typed", ""))
                    on:focusin=|event| _ = cell_of(&event).map(|cell| cell.0.select())>
                    {rows}
                </table>
            </div>
        </Figure>
    }
}
