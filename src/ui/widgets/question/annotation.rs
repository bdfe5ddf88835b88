//! Lets an answer mark one of the tab's plots, which need know nothing of questions.

use std::sync::Arc;

use figures::Chart;
use leptos::prelude::*;

use crate::ui::compute::Lag;
use crate::ui::widgets::Drawing;

/// Each method is given a plot's id, and returns `None` to leave that plot as it is.
pub(super) trait Annotator: Send + Sync {
    fn title(&self, id: &str) -> Option<String>;
    fn lag(&self, id: &str) -> Option<Lag>;
    fn chart(&self, id: &str, usual: &Chart) -> Option<Chart>;
}

/// The context that holds a tab's annotator, while it has one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Annotations(RwSignal<Option<Arc<dyn Annotator>>>);

/// Annotates the tab's plots for as long as the calling view lasts.
pub(super) fn annotate(annotator: impl Annotator + 'static) {
    let Annotations(slot) = expect_context();
    let annotator: Arc<dyn Annotator> = Arc::new(annotator);
    slot.set(Some(Arc::clone(&annotator)));
    on_cleanup(move || _ = slot.try_update(|slot| slot.take_if(|held| Arc::ptr_eq(held, &annotator))));
}

/// A plot's title and drawing, as the tab's annotator would have them.
pub(in crate::ui::widgets) fn annotated(
    id: &'static str,
    title: Signal<String>,
    drawing: Drawing,
) -> (Signal<String>, Drawing) {
    let Annotations(slot) = expect_context();
    let annotator = move || slot.try_get().flatten();
    let chart = Memo::new(move |_| {
        let usual = drawing.chart.get()?;
        Some(annotator().and_then(|annotator| annotator.chart(id, &usual)).map_or(usual, Arc::new))
    });
    let lag = move || drawing.lag.get().max(annotator().and_then(|annotator| annotator.lag(id)).unwrap_or(Lag::None));
    let title =
        Memo::new(move |_| annotator().and_then(|annotator| annotator.title(id)).unwrap_or_else(|| title.get()));
    (title.into(), Drawing { chart, lag: Signal::derive(lag), ..drawing })
}
