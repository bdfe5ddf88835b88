//! The layout that every tab shares. `style/stage.css` arranges it for each screen.

use leptos::html::Div;
use leptos::prelude::*;

use super::picker::{ViewList, ViewTabs};
use super::{InPanel, Panel, Reading, Stage, Subject};
use crate::ui::app::use_appearance;
use crate::ui::watch;
use crate::ui::widgets::table::TableRoom;

/// The panel in which a small screen shows the tiles on the stage.
const MEASURES: &str = "measures";

/// The context that gives an explorer its lesson, if one is open.
#[derive(Clone)]
pub(crate) struct LessonCard(pub ViewFn);

#[component]
pub(crate) fn Explorer(
    #[prop(into)] controls: ViewFnOnce,
    reading: Reading,
    /// A `.fault`, if there is one. It takes the reading's place, so that nothing moves.
    #[prop(optional, into)]
    fault: ViewFn,
    /// A `div.tiles`.
    #[prop(into)]
    tiles: ViewFn,
    /// The first also shows in the overview, as a strip under the plots.
    #[prop(optional)]
    panels: Vec<Panel>,
    /// Leaves the whole overview to the plots.
    #[prop(optional)]
    no_strip: bool,
    /// A `div.plots` of figures.
    children: Children,
) -> impl IntoView {
    let strip = panels.first().filter(|_| !no_strip).map(|panel| panel.key);
    let (stage, is_compact) = (Stage::new(panels), use_appearance().is_compact);
    provide_context(stage);
    let lesson = use_context::<LessonCard>().map(|card| card.0.run());
    let (controls, plots) = (controls.run(), children());

    let shown = Memo::new(move |_| match stage.subject.get() {
        Subject::Overview => strip,
        Subject::Figure(_) => None,
        Subject::Panel(_) | Subject::PanelFigure(_) => stage.open_panel.get(),
    });
    let panel = move || {
        let key = shown.get()?;
        let Panel { title, content, .. } = stage.panels.read_untracked().iter().find(|one| one.key == key)?.clone();
        let holder = NodeRef::<Div>::new();
        open_at_top(holder);
        provide_context(InPanel);
        provide_context(TableRoom::of(move || holder.get().map(Into::into)));
        Some(view! {
            <div class="panel" node_ref=holder data-panel=key tabindex="0" role="group" aria-label=title>
                {untrack(|| content.run())}
            </div>
        })
    };
    let kind = move || match stage.subject.get() {
        Subject::Overview => "overview",
        Subject::Figure(_) => "figure",
        Subject::Panel(_) => "panel",
        Subject::PanelFigure(_) => "panel-figure",
    };
    let tiles = StoredValue::new(tiles);
    let tiles = move || untrack(|| tiles.get_value().run());
    let measures = move || view! { <div class="measures">{reading.remarks()}{tiles()}</div> };
    let shows_measures = Memo::new(move |_| shown.get() == Some(MEASURES));
    let compact_measures = move || {
        is_compact.get().then(|| {
            stage.add_panel(Panel::new(MEASURES, "Measures", measures));
            move || (!shows_measures.get()).then(measures)
        })
    };
    // An unstable model's remarks hold its cure.
    let shows_remarks = Memo::new(move |_| !is_compact.get() || reading.is_unstable.get());
    let (side, column) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    [side, column].into_iter().for_each(open_at_top);
    // On a small screen only the sentence and the stage stay in place. All else scrolls beside them.
    view! {
        <div class="explorer" data-stage=kind>
            <section class="headline" aria-label="Result">
                <div class="verdict">
                    <div class="reading">
                        {reading.sentence()}
                        {move || if shows_remarks.get() { reading.remarks().into_any() } else { reading.caveat().into_any() }}
                    </div>
                    {fault.run()}
                </div>
                {move || (!is_compact.get()).then(tiles)}
            </section>
            <div class="side" node_ref=side>
                {lesson}
                <div class="controls" node_ref=column role="region" aria-label="Model">{controls}</div>
                {compact_measures}
            </div>
            {move || match is_compact.get() {
                true => view! { <ViewList stage /> }.into_any(),
                false => view! { <ViewTabs stage /> }.into_any(),
            }}
            <section class="results" aria-label="Stage">{plots}{panel}</section>
        </div>
    }
}

/// Leptos may reuse the last view's element, as it was scrolled.
fn open_at_top(scroller: NodeRef<Div>) {
    watch(move || scroller.get().map(|scroller| scroller.set_scroll_top(0)));
}
