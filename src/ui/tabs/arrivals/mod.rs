//! The Arrivals tab: exponential times, the Poisson process, and renewal processes.

mod controls;
mod topics;
mod view_slider;

use controls::Controls;
use figures::arrivals::{Arrivals, Topic};
use figures::{Chart, Point};
use leptos::prelude::*;
use models::Model;
use models::chain::Chain;
use models::renewal::Renewal;
use topics::PAGES;
use view_slider::{EARLY, KEEP, LAG, RIVALS, SECOND, WAITED, WINDOW};

use crate::ui::app::{App, Tab, use_app};
use crate::ui::compute::{Entry, entry, use_task};
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{Explorer, Plot, Reading, Tile};

pub(super) const TASKS: &[Entry] = &[entry::<Arrivals>()];

#[component]
pub(super) fn ArrivalsTab() -> impl IntoView {
    let (document, app) = (use_document(), use_app());
    let model = Memo::new(move |_| match &document.scenario().model {
        Model::Renewal(model) => model.clone(),
        // A document only ever holds its own tab's kind of model.
        _ => Renewal::poisson(1.0),
    });
    let (chosen, seed) = (document.setting("topic", "renewal"), document.setting("seed", "1"));
    let page = Memo::new(move |_| PAGES.iter().position(|page| chosen.is(page.key)).unwrap_or(2));
    let figures = use_task(move || {
        let key = PAGES[page.get()].key;
        let unit = if key == "returns" { app.document(Tab::Chain)?.unit() } else { document.unit() };
        Some(Arrivals { model: model.get(), unit, topic: topic(key, document, app)?, seed: seed.parsed().unwrap_or(1) })
    });
    // One topic's results must never stand under another's titles.
    let shown = move || figures.get().filter(|shown| shown.topic == PAGES[page.get()].key);
    let sentence =
        move || shown().map(|shown| shown.sentence.clone()).or_else(|| Some(figures.error()?.message().to_owned()));
    let tile = move |(index, &[key, label, symbol, meaning]): (usize, &[&'static str; 4])| {
        let value = Signal::derive(move || shown().map_or(f64::NAN, |shown| shown.numbers[index]));
        view! { <Tile key label symbol meaning value /> }
    };
    let tiles = move || PAGES[page.get()].numbers.iter().enumerate().map(tile).collect_view();
    let is_stale = Signal::derive(move || figures.is_stale());
    let tiles = move || view! { <div class="tiles arrivals" class:stale=is_stale>{tiles}</div> };
    let reading = Reading {
        sentence: Signal::derive(sentence),
        remarks: Signal::derive(move || Some(shown()?.remarks.clone())),
        method: Signal::derive(move || Some(shown()?.method)),
        is_stale,
        ..Reading::default()
    };
    let plots = move || {
        let page = &PAGES[page.get()];
        let plot = |(index, &(id, title)): (usize, &(&'static str, &'static str))| {
            let drawing =
                figures.drawing(
                    move |shown| if shown.topic == page.key { shown.charts[index].clone() } else { Chart::default() },
                );
            let drag = move |(x, _): Point| match x {
                x if id == "left" => WAITED.set(document, x.max(0.0)),
                x => _ = document.set("lambda", x),
            };
            match id {
                "left" | "reward-rate" => view! { <Plot id title drawing on_pick=drag /> }.into_any(),
                _ => view! { <Plot id title drawing /> }.into_any(),
            }
        };
        untrack(|| page.plots.iter().enumerate().map(plot).collect_view())
    };
    view! {
        <Explorer controls=move || view! { <Controls model page chosen seed /> } reading tiles>
            <div class="plots">{plots}</div>
        </Explorer>
    }
}

fn topic(key: &str, document: Document, app: App) -> Option<Topic> {
    Some(match key {
        "exponential" => {
            Topic::Exponential { waited: WAITED.get(document), rivals: RIVALS.map(|slider| slider.get(document)) }
        }
        "poisson" => {
            Topic::Poisson { window: WINDOW.get(document), second: SECOND.get(document), keep: KEEP.get(document) }
        }
        "rewards" => Topic::Rewards { window: WINDOW.get(document) },
        "returns" => {
            let chain = present_chain(app)?;
            Topic::Returns { state: chosen_state(document, &chain), chain }
        }
        _ => Topic::Renewal { window: EARLY.get(document), lag: LAG.get(document) },
    })
}

/// The chain in the Markov chain tab.
fn present_chain(app: App) -> Option<Chain> {
    match &app.document(Tab::Chain)?.scenario().model {
        Model::Chain(chain) => Some(chain.clone()),
        _ => None,
    }
}

fn chosen_state(document: Document, chain: &Chain) -> usize {
    document.view("state").and_then(|text| text.parse().ok()).filter(|&state| state < chain.size()).unwrap_or(0)
}
