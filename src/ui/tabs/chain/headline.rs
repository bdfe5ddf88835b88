//! The chain's sentence, its fault with the cures, and its tiles.

use figures::chain::LongRunResults;
use formats::scenario::chain::draft::clock_of;
use leptos::prelude::*;
use models::chain::Clock;
use solvers::report::Method;

use super::{ChainContext, ends};
use crate::ui::document::use_document;
use crate::ui::widgets::{Reading, Tile};

/// A tile's key, label and meaning, and where its value comes from.
type TimeTile = (&'static str, &'static str, &'static str, fn(&LongRunResults) -> f64);

const TILES: [TimeTile; 3] = [
    (
        "relaxation_time",
        "Relaxation time",
        "The time in which the slowest departure from the limit shrinks by a factor e. \
         It is found for classes of up to 500 states.",
        |results| results.relaxation_time,
    ),
    (
        "passage_time",
        "Mean first passage",
        "The mean time from the start until the chosen state is first reached; ∞ if it may never be.",
        |results| results.passage_time,
    ),
    (
        "absorption_time",
        "Mean time to absorption",
        "The mean time from the start until the chain enters a closed class.",
        |results| results.absorption_time,
    ),
];

fn is_stale(chain_tab: ChainContext) -> bool {
    chain_tab.results.is_stale() || chain_tab.is_faulty() || chain_tab.is_reading()
}

pub(super) fn reading(chain_tab: ChainContext) -> Reading {
    let results = chain_tab.results;
    let sentence = move || match (chain_tab.is_reading(), results.error()) {
        (true, _) => Some("Reading the matrix…".to_owned()),
        (_, Some(error)) => Some(error.message().to_owned()),
        _ => Some(results.get()?.sentence.clone()),
    };
    let start = ends::start_remark(chain_tab);
    let remarks = move || Some(start.get().map_or(String::new(), |start| start + " ") + &results.get()?.remarks);
    Reading {
        sentence: Signal::derive(sentence),
        remarks: Signal::derive(remarks),
        method: Signal::derive(move || results.get().map(|_| Method::Exact)),
        is_stale: Signal::derive(move || is_stale(chain_tab)),
        ..Reading::default()
    }
}

#[component]
pub(super) fn Fault(chain_tab: ChainContext) -> impl IntoView {
    let editor = chain_tab.editor;
    move || {
        let (fault, clock) = (editor.fault.get()?, clock_of(&editor.object.read()));
        let cures = fault.cures.into_iter().map(|cure| {
            view! {
                <button type="button" on:click=move |_| editor.cure(cure)>{cure.words(clock)}</button>
            }
        });
        Some(view! { <div class="fault cures"><p role="alert">{fault.message}</p>{cures.collect_view()}</div> })
    }
}

#[component]
pub(super) fn Tiles(chain_tab: ChainContext) -> impl IntoView {
    let (document, results) = (use_document(), chain_tab.results);
    let suffix = Signal::derive(move || match chain_tab.chain.read().clock {
        Clock::Discrete => "steps".to_owned(),
        Clock::Continuous => document.unit().map_or("", |unit| unit.symbol()).to_owned(),
    });
    let tile = move |(key, label, meaning, pick): TimeTile| {
        let value = Signal::derive(move || results.get().map_or(f64::NAN, |results| pick(&results)));
        view! { <Tile key label meaning value
        suffix=Signal::derive(move || if value.get().is_finite() { suffix.get() } else { String::new() }) /> }
    };
    view! { <div class="tiles few" class:stale=move || is_stale(chain_tab)>{TILES.map(tile)}</div> }
}
