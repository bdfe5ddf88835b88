//! The plots that the log supports: the first few in the overview, and the rest in their panels.

use figures::log::Plot as Kind;
use leptos::prelude::*;

use super::fitted::Fitted;
use crate::ui::compute::Lag;
use crate::ui::widgets::{Drawing, Plot};

/// The most plots in the overview.
const ROOM: usize = 6;

fn supported(fitted: Fitted) -> Memo<Vec<Kind>> {
    Memo::new(move |_| fitted.session.fit().map_or(Vec::new(), |fit| Kind::supported(&fit, fitted.is_complete.get())))
}

fn plot(fitted: Fitted, kind: Kind) -> impl IntoView {
    let (id, title) = kind.about();
    let is_checked = matches!(kind, Kind::Waits | Kind::WaitsByPeriod);
    let shape = Memo::new(move |_| fitted.choices.read().shape.clone());
    let drawing = Drawing::derive(move || match is_checked {
        true => kind.of_check(&fitted.check()?),
        false => kind.of_fit(&*fitted.session.fit()?, shape.read().as_ref(), fitted.is_continuous.get()),
    });
    let lag = Signal::derive(move || match is_checked {
        true if fitted.is_stale(kind == Kind::WaitsByPeriod) => Lag::Stale,
        _ if fitted.session.is_reading() => Lag::Stale,
        true => fitted.queue_waits.lag.get(),
        false => Lag::None,
    });
    view! { <Plot id title drawing=Drawing { lag, ..drawing } /> }
}

#[component]
pub(super) fn Overview(fitted: Fitted) -> impl IntoView {
    let supported = supported(fitted);
    let shown = move || supported.get().into_iter().take(ROOM).collect::<Vec<_>>();
    view! {
        <div class="plots log" data-count=move || shown().len()>
            <For each=shown key=|kind| kind.about().0 children=move |kind| plot(fitted, kind) />
        </div>
    }
}

/// A plot for a panel, if the overview has no room for it.
#[component]
pub(super) fn Further(fitted: Fitted, kind: Kind) -> impl IntoView {
    let supported = supported(fitted);
    let is_here = Memo::new(move |_| supported.read().iter().skip(ROOM).any(|other| *other == kind));
    move || is_here.get().then(|| untrack(|| plot(fitted, kind)))
}
