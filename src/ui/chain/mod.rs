//! The Markov chain tab.

mod controls;
mod diagram;
mod editor;
mod grid;
mod import;
mod inspector;
mod judge;
mod panels;
mod results;

use std::sync::Arc;

use leptos::prelude::*;

use super::compute::{Computed, Entry, depot, entry, use_task};
use super::document::{Document, use_document};
use super::params::Knobs;
use super::shell::use_app;
use super::simulate::Token;
use super::watch;
use super::widgets::{Drawer, Explorer, Playhead, Plot};
use crate::chain::start_distribution;
use crate::figure::Chart;
use crate::figure::chain::{Findings, Journey, JumpChain, PRESETS, Passages, Powers, Study, Travel, read_start};
use crate::scenario::chain::draft::clock_of;
use crate::scenario::chain::{Chain, Clock};
use crate::scenario::{Model, Start, params};
use editor::Editor;
use import::Importer;

pub(super) const TASKS: &[Entry] = &[
    entry::<Study>(),
    entry::<Travel>(),
    entry::<Powers>(),
    entry::<JumpChain>(),
    entry::<Passages>(),
    entry::<judge::Judge>(),
    entry::<judge::Interpret>(),
];

/// The link to the model that the tab opens on.
pub(super) const DEFAULT: &str = PRESETS[0].1;

/// What every part of the tab sees.
#[derive(Clone, Copy)]
struct Bench {
    editor: Editor,
    importer: Importer,
    knobs: Knobs,
    /// The last chain that was valid.
    chain: Memo<Chain>,
    start: Memo<Vec<f64>>,
    target: Memo<usize>,
    findings: Computed<Findings>,
    journey: Computed<Journey>,
    playhead: Playhead,
    token: RwSignal<Option<Token>>,
}

impl Bench {
    fn new() -> Self {
        let (document, editor) = (use_document(), Editor::new());
        let chain = Memo::new(move |_| match &document.scenario().model {
            Model::Chain(chain) => chain.clone(),
            // A document only ever holds its own tab's kind of model.
            _ => Chain {
                clock: Clock::Continuous,
                rates: Arc::default(),
                parked: None,
                labels: Vec::new(),
                notes: Vec::new(),
            },
        });
        let [start, target, horizon, scale] =
            ["start", "target", "horizon", "scale"].map(|key| document.setting(key, ""));
        let start = Memo::new(move |_| {
            let chain = chain.read();
            let from_state = |state| start_distribution(&chain, Some(&Start::State(state))).ok();
            let chosen = start.parsed().and_then(from_state).or_else(|| read_start(&start.get(), chain.size()).ok());
            chosen.or_else(|| from_state(0)).unwrap_or_default()
        });
        let target =
            Memo::new(move |_| target.parsed().unwrap_or(usize::MAX).min(chain.read().size().saturating_sub(1)));
        let is_discrete = Memo::new(move |_| clock_of(&editor.object.read()) == Clock::Discrete);
        let knobs = Knobs {
            params: Memo::new(move |_| params::of(&editor.object.read(), document.unit())),
            among_probabilities: is_discrete.into(),
            set: Callback::new(move |(name, value): (String, _)| editor.set_param(&name, value)),
        };
        let findings = use_task(move || {
            Some(Study { chain: chain.get(), start: start.get(), target: target.get(), unit: document.unit() })
        });
        let journey = use_task(move || {
            Some(Travel {
                chain: chain.get(),
                start: start.get(),
                horizon: horizon.parsed().filter(|horizon| (1e-300..=1e300).contains(horizon)),
                log: (scale.is("log") || scale.is("linear")).then(|| scale.is("log")),
                unit: document.unit(),
            })
        });
        Self {
            editor,
            importer: Importer::new(editor),
            knobs,
            chain,
            start,
            target,
            findings,
            journey,
            playhead: Playhead::default(),
            token: RwSignal::new(None),
        }
    }

    fn is_faulty(self) -> bool {
        self.editor.fault.read().is_some()
    }

    fn is_reading(self) -> bool {
        self.editor.is_reading() || self.importer.is_reading()
    }

    /// The findings, if they describe the states that the editor shows.
    fn current_findings(self) -> Option<Arc<Findings>> {
        self.findings.get().filter(|findings| !self.is_faulty() && findings.roles.len() == self.chain.read().size())
    }
}

#[component]
pub(super) fn ChainTab() -> impl IntoView {
    let (app, bench) = (use_app(), Bench::new());
    // Frees the parked matrices that nothing can come back to.
    watch(move || {
        if !bench.editor.is_reading() && !bench.importer.is_active() {
            depot::keep_only(&app.all_documents().flat_map(Document::tickets).collect::<Vec<_>>());
        }
    });
    let is_editable = Memo::new(move |_| bench.editor.draft.read().is_some());
    let model = move || match is_editable.get() {
        true => view! { <diagram::Diagram bench /><grid::Grid bench /> }.into_any(),
        false => {
            let waiting = || Chart::empty("The matrix will show here as a heat map once it is a valid chain.");
            let drawing = bench.findings.drawing(move |findings| findings.heat.clone().unwrap_or_else(waiting));
            view! { <Plot id="matrix" title="Matrix" drawing /> }.into_any()
        }
    };
    view! {
        <Explorer controls=move || view! { <controls::Controls bench /> }
            headline=move || view! { <results::Headline bench /> }>
            <div class="plots chain" class:large=move || !is_editable.get() class:behind=move || bench.is_faulty()>
                {model}
                <results::Plots bench />
            </div>
            <Drawer panels=panels::all(bench) />
        </Explorer>
    }
}

/// The button that enlarges one of the tab's own figures, as a plot's does, and whether it is pressed.
fn enlarger(id: &'static str, title: &'static str) -> (impl IntoView + use<>, Memo<bool>) {
    let enlarged = use_document().setting("plot", "");
    let is_enlarged = Memo::new(move |_| enlarged.is(id));
    let button = view! {
        <button type="button" class="icon enlarge" title="Enlarge" aria-label=format!("Enlarge: {title}")
            aria-pressed=move || is_enlarged.get().to_string()
            on:click=move |_| enlarged.set(if is_enlarged.get_untracked() { "" } else { id }) />
    };
    (button, is_enlarged)
}
