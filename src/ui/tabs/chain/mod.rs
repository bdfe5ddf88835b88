//! The Markov chain tab.

mod answer;
mod controls;
mod diagram;
mod editor;
mod ends;
mod grid;
mod headline;
mod import;
mod inspector;
mod panels;
mod plots;
mod powers;
mod rewards;
mod validate;

use std::sync::Arc;

use editor::Editor;
use figures::Chart;
use figures::chain::{
    JumpChain, LongRunResults, LongRunTask, Origin, Passages, Powers, RewardsTask, TransientResults, TransientTask,
    VisitsTask, WhichFirst,
};
use figures::simulate::Token;
use figures::transient::Focus;
use formats::scenario::chain::draft::clock_of;
use formats::scenario::params;
use import::Importer;
use leptos::prelude::*;
use models::Model;
use models::chain::{Chain, Clock, Rewards};

use crate::ui::app::use_app;
use crate::ui::compute::{Computed, Entry, blob_store, entry, use_task};
use crate::ui::document::{Document, use_document};
use crate::ui::watch;
use crate::ui::widgets::{Explorer, NamedParameters, Playhead, Plot};

pub(super) const TASKS: &[Entry] = &[
    entry::<LongRunTask>(),
    entry::<TransientTask>(),
    entry::<Powers>(),
    entry::<JumpChain>(),
    entry::<Passages>(),
    entry::<WhichFirst>(),
    entry::<VisitsTask>(),
    entry::<RewardsTask>(),
    entry::<validate::Validate>(),
    entry::<validate::Interpret>(),
];

/// What every part of the tab sees.
#[derive(Clone, Copy)]
struct ChainContext {
    editor: Editor,
    importer: Importer,
    parameters: NamedParameters,
    /// The last chain that was valid, less its rewards, so that typing one solves nothing else again.
    chain: Memo<Chain>,
    start: Memo<Vec<f64>>,
    target: Memo<usize>,
    results: Computed<LongRunResults>,
    transient: Computed<TransientResults>,
    playhead: Playhead,
    token: RwSignal<Option<Token>>,
}

impl ChainContext {
    fn new() -> Self {
        let (document, editor) = (use_document(), Editor::new());
        let chain = Memo::new(move |_| match &document.scenario().model {
            Model::Chain(chain) => Chain { rewards: Rewards::default(), ..chain.clone() },
            // A document only ever holds its own tab's kind of model.
            _ => Chain {
                clock: Clock::Continuous,
                rates: Arc::default(),
                offloaded: None,
                labels: Vec::new(),
                notes: Vec::new(),
                first_active: None,
                rewards: Rewards::default(),
            },
        });
        let [states, scale] = ["states", "scale"].map(|key| document.setting(key, ""));
        let playhead = Playhead::default();
        let start = ends::start(chain);
        let target = ends::target(chain, start);
        let is_discrete = Memo::new(move |_| clock_of(&editor.object.read()) == Clock::Discrete);
        let parameters = NamedParameters {
            params: Memo::new(move |_| params::of(&editor.object.read(), document.unit())),
            among_probabilities: is_discrete.into(),
            set: Callback::new(move |(name, value): (String, _)| editor.set_param(&name, value)),
        };
        let results = use_task(move || {
            Some(LongRunTask { chain: chain.get(), start: start.get(), target: target.get(), unit: document.unit() })
        });
        let transient = use_task(move || {
            Some(TransientTask {
                chain: chain.get(),
                start: start.get(),
                horizon: playhead.horizon(),
                focus: Focus { states: states.get(), time: playhead.typed() },
                log: (scale.is("log") || scale.is("linear")).then(|| scale.is("log")),
                unit: document.unit(),
            })
        });
        Self {
            editor,
            importer: Importer::new(editor),
            parameters,
            chain,
            start,
            target,
            results,
            transient,
            playhead,
            token: RwSignal::new(None),
        }
    }

    fn origin(self) -> Origin {
        Origin { chain: self.chain.get(), start: self.start.get(), unit: self.editor.document.unit() }
    }

    fn is_faulty(self) -> bool {
        self.editor.fault.read().is_some()
    }

    fn is_reading(self) -> bool {
        self.editor.is_reading() || self.importer.is_reading()
    }

    /// The results, if they describe the states that the editor shows.
    fn current_results(self) -> Option<Arc<LongRunResults>> {
        self.results.get().filter(|results| !self.is_faulty() && results.roles.len() == self.chain.read().size())
    }
}

#[component]
pub(super) fn ChainTab() -> impl IntoView {
    let (app, chain_tab) = (use_app(), ChainContext::new());
    // Frees the offloaded matrices that nothing can come back to.
    watch(move || {
        if !chain_tab.editor.is_reading() && !chain_tab.importer.is_active() {
            blob_store::keep_only(&app.all_documents().flat_map(Document::blob_ids).collect::<Vec<_>>());
        }
    });
    let is_editable = Memo::new(move |_| chain_tab.editor.draft.read().is_some());
    let model = move || match is_editable.get() {
        true => view! { <diagram::Diagram chain_tab /><grid::Grid chain_tab /> }.into_any(),
        false => {
            let waiting = || Chart::empty("The matrix will show here as a heat map once it is a valid chain.");
            let drawing = chain_tab.results.drawing(move |results| results.heat.clone().unwrap_or_else(waiting));
            view! { <Plot id="matrix" title="Matrix" drawing /> }.into_any()
        }
    };
    view! {
        <Explorer controls=move || view! { <controls::Controls chain_tab /> } panels=panels::all(chain_tab)
            reading=headline::reading(chain_tab) fault=move || view! { <headline::Fault chain_tab /> }
            tiles=move || view! { <headline::Tiles chain_tab /> }>
            <div class="plots chain" class:large=move || !is_editable.get() class:behind=move || chain_tab.is_faulty()>
                {model}
                <plots::Plots chain_tab />
            </div>
        </Explorer>
    }
}
