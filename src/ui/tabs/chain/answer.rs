//! A panel that answers one question: the sentence first, then the question's terms, a plot and tables.

use figures::chain::Answer;
use figures::{Table, format};
use leptos::prelude::*;
use solvers::report::Method;

use super::ChainContext;
use crate::ui::browser::download;
use crate::ui::compute::Computed;
use crate::ui::widgets::{DataTable, MethodTag, Plot};

/// A longer table would take more than a frame to lay out. The CSV has every row.
const MAX_CELLS: usize = 1500;

#[component]
pub(super) fn AnswerPanel(
    chain_tab: ChainContext,
    answer: Computed<Answer>,
    /// Its `data-answer`.
    key: &'static str,
    /// The id and the title of its plot, if it has one.
    #[prop(optional)]
    plot: Option<(&'static str, &'static str)>,
    /// Whether the plot stands before the sentence where only one of them fits.
    #[prop(optional)]
    is_plot_first: bool,
    /// Takes the tables' place.
    #[prop(optional, into)]
    tables: Option<ViewFnOnce>,
    /// The question's terms.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let is_stale = move || answer.is_stale() || chain_tab.is_faulty();
    let sentence = move || {
        answer.get().map(|answer| answer.sentence.clone()).or_else(|| Some(answer.error()?.message().to_owned()))
    };
    let value = move || match answer.get()?.value? {
        value if value.is_infinite() => Some(if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned()),
        value => Some(format::typed(value, 17)),
    };
    let plot = plot.map(|(id, title)| {
        let drawing = answer.drawing(|answer| answer.chart.clone().unwrap_or_default());
        view! { <Plot id title drawing /> }
    });
    let has_heat = Memo::new(move |_| answer.get().is_some_and(|answer| answer.heat.is_some()));
    let heat = move || {
        let drawing = answer.drawing(|answer| answer.heat.clone().unwrap_or_default());
        view! { <Plot id="chances" title="From each start" drawing /> }
    };
    let own_tables = move || answer.get().map(|answer| answer.tables.iter().cloned().map(table).collect_view());
    view! {
        <p class="chain-answer" class:stale=is_stale>
            <output data-answer=key data-value=value>{sentence}</output>" "
            <MethodTag method=Signal::derive(move || answer.get().map(|_| Method::Exact)) />
        </p>
        {children.map(|terms| view! { <div class="terms">{terms()}</div> })}
        <div class="tables" class:plot-first=is_plot_first class:stale=is_stale>
            {plot}
            {move || has_heat.get().then(|| untrack(heat))}
            {tables.map_or_else(|| own_tables.into_any(), ViewFnOnce::run)}
        </div>
        <p class="hint" class:stale=is_stale>{move || answer.get().map(|answer| answer.remark.clone())}</p>
    }
}

pub(super) fn save(table: &Table) {
    download("sojourn-chain.csv", "text/csv", &table.csv());
}

pub(super) fn table(table: Table) -> impl IntoView {
    let most = MAX_CELLS / table.headings.len();
    let shown = Table::new("", table.headings.clone(), table.rows.iter().take(most).cloned().collect());
    let cut = (table.rows.len() > most).then(|| format!(" The first {most} rows; the CSV has them all."));
    let caption = table.caption.clone();
    view! {
        <div class="tabular">
            <p class="hint">
                {caption.clone()}{cut}
                <button type="button" on:click=move |_| save(&table)>
                    "Save CSV"</button>
            </p>
            <div class="scroller" tabindex="0" role="region" aria-label=caption>
                <DataTable table=shown />
            </div>
        </div>
    }
}
