//! A chain's panels.

use figures::chain::{JumpChain, MatrixView, Passages, Powers};
use figures::sweep::Swept;
use figures::{Chart, Table, format};
use formats::scenario::link;
use leptos::prelude::*;
use models::chain::Chain;
use solvers::simulator::JumpProcess;

use super::ChainContext;
use super::diagram::TokenDiagram;
use super::plots::Timeline;
use crate::ui::browser::download;
use crate::ui::compute::{Computed, Pending, offload, use_task};
use crate::ui::watch;
use crate::ui::widgets::{DataTable, JumpPathPanel, Panel, Plot, SweepPlot};

/// A longer table would take more than a frame to lay out. The CSV has every row.
const MAX_CELLS: usize = 1500;
const MAX_SWEPT: usize = 100;
/// Where the scrubber is put when P(t) is first shown, as P(0) says nothing.
const FIRST_LOOK: f64 = 0.1;

pub(super) fn all(chain_tab: ChainContext) -> Vec<Panel> {
    let chain = chain_tab.chain;
    vec![
        Panel::new("classes", "Classes", move || classes(chain_tab)),
        Panel::new("flows", "States and flows", move || {
            let states = Memo::new(move |_| chain_tab.results.get().map(|results| results.states.clone()));
            view! { <div class:stale=move || chain_tab.results.is_stale() || chain_tab.is_faulty()>
            {move || states.get().map(table)}</div> }
        }),
        Panel::new("powers", "P(t)", move || powers(chain_tab)),
        Panel::new("jumps", "Jump chain", move || matrices(chain_tab, use_task(move || Some(JumpChain(chain.get()))))),
        Panel::new("passage", "Passage and absorption", move || {
            matrices(chain_tab, use_task(move || Some(Passages { chain: chain.get(), target: chain_tab.target.get() })))
        }),
        Panel::new("sweep", "Sweep", move || {
            let is_small = move || chain.read().size() <= MAX_SWEPT && link::fits(&chain_tab.editor.object.read());
            let swept = Signal::derive(move || is_small().then(|| Swept::Chain { start: chain_tab.start.get() }));
            view! { <SweepPlot parameters=chain_tab.parameters swept now=f64::NAN>"Long run"</SweepPlot> }
        }),
        Panel::new("simulate", "Simulate", move || walk(chain_tab)),
    ]
}

fn walk(chain_tab: ChainContext) -> impl IntoView {
    let is_drawn = Memo::new(move |_| chain_tab.editor.draft.read().is_some());
    let likeliest = |start: &Vec<f64>| {
        (0..start.len()).fold(0, |best, state| if start[state] > start[best] { state } else { best })
    };
    // The token walks on the page itself, so it waits until an offloaded chain has been fetched.
    let fetched = RwSignal::new(None::<Chain>);
    watch(move || {
        fetched.set(None);
        let chain = Some(chain_tab.chain.get()).filter(|chain| chain.offloaded.is_some())?;
        let pending = Pending::begin();
        leptos::task::spawn_local(async move {
            if let Some(whole) =
                offload::filled(chain).await.filter(|whole| chain_tab.chain.try_get_untracked().as_ref() == Some(whole))
            {
                fetched.try_set(Some(whole));
            }
            drop(pending);
        });
        Some(())
    });
    let whole = move || {
        let chain = chain_tab.chain.get();
        if chain.offloaded.is_none() { Some(chain) } else { fetched.get().filter(|whole| *whole == chain) }
    };
    let is_ready = Memo::new(move |_| whole().is_some());
    let panel = move || {
        let last = StoredValue::new((whole()?, 0));
        let ground = move || {
            whole().inspect(|chain| last.set_value((chain.clone(), chain_tab.start.with(likeliest))));
            last.get_value()
        };
        Some(view! {
            <JumpPathPanel process=Signal::derive(move || JumpProcess::Chain(ground().0)) token=chain_tab.token
                start=Signal::derive(move || ground().1)>
                {move || is_drawn.get().then(|| view! { <TokenDiagram chain_tab /> })}
            </JumpPathPanel>
        })
    };
    move || is_ready.get().then(|| untrack(panel))
}

fn classes(chain_tab: ChainContext) -> impl IntoView {
    let listed = Memo::new(move |_| {
        chain_tab.results.get().map(|results| (results.classes.clone(), results.class_count)).unwrap_or_default()
    });
    let items = move || {
        let (classes, count) = listed.get();
        let more = (count > classes.len())
            .then(|| view! { <li>{format!("and {} more classes", format::whole(count - classes.len()))}</li> });
        let items = classes.into_iter().map(|(role, members, words)| {
            view! {
                <li><i data-kind=role.word() style:color=role.ink().css() /><b>{members}</b>" is "{words}"."</li>
            }
        });
        (items.collect_view(), more)
    };
    view! { <ul class="classes" class:stale=move || chain_tab.results.is_stale() || chain_tab.is_faulty()>{items}</ul> }
}

fn powers(chain_tab: ChainContext) -> impl IntoView {
    let ChainContext { transient, playhead, chain, .. } = chain_tab;
    if !untrack(|| playhead.is_set()) {
        playhead.set(Some(FIRST_LOOK));
    }
    let time = Memo::new(move |_| playhead.time(&transient.get()?.grid));
    let view = use_task(move || Some(Powers { chain: chain.get(), time: time.get()? }));
    view! {
        <div class="footer timeline"><Timeline chain_tab name="power" /></div>
        {matrices(chain_tab, view)}
    }
}

fn matrices(chain_tab: ChainContext, view: Computed<MatrixView>) -> impl IntoView {
    let has_heat = Memo::new(move |_| view.get().is_none_or(|view| view.heat.is_some()));
    let heat = move || {
        let drawing = view.drawing(|view| view.heat.clone().unwrap_or_else(|| Chart::empty("")));
        view! { <Plot id="chances" title="Chances" drawing /> }
    };
    view! {
        <div class="tables" class:stale=move || view.is_stale() || chain_tab.is_faulty()>
            {move || has_heat.get().then(|| untrack(heat))}
            {move || view.get().map(|view| view.tables.iter().cloned().map(table).collect_view())}
        </div>
        <p class="hint">{move || view.get().map(|view| view.remark.clone())}</p>
    }
}

fn table(table: Table) -> impl IntoView {
    let most = MAX_CELLS / table.headings.len();
    let shown = Table::new("", table.headings.clone(), table.rows.iter().take(most).cloned().collect());
    let cut = (table.rows.len() > most).then(|| format!(" The first {most} rows; the CSV has them all."));
    let caption = table.caption.clone();
    view! {
        <div class="tabular">
            <p class="hint">
                {caption.clone()}{cut}
                <button type="button" on:click=move |_| download("sojourn-chain.csv", "text/csv", &table.csv())>
                    "Save CSV"</button>
            </p>
            <div class="scroller" tabindex="0" role="region" aria-label=caption>
                <DataTable table=shown />
            </div>
        </div>
    }
}
