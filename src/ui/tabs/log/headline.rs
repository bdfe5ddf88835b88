//! The verdict in a sentence, the account of the file, and the estimates.

use figures::log::{Finding, account_line, findings};
use leptos::prelude::*;

use super::fitted::Fitted;
use crate::ui::widgets::{Reading, Tile};

pub(super) fn reading(fitted: Fitted) -> Reading {
    let remarks = move || {
        let shown = fitted.session.shown.get()?;
        let account = account_line(&shown.input.name, &shown.account);
        Some([vec![account], shown.fit.cautions.clone(), fitted.failures()].concat().join(" "))
    };
    Reading {
        sentence: Signal::derive(move || Some(fitted.check()?.sentence())),
        remarks: Signal::derive(remarks),
        is_stale: Signal::derive(move || fitted.is_stale(fitted.check().is_some_and(|check| check.needs_day()))),
        ..Reading::default()
    }
}

#[component]
pub(super) fn Tiles(fitted: Fitted) -> impl IntoView {
    let tile = |Finding { about: [key, label, symbol], meaning, value, half_width, factor, suffix }| {
        view! { <Tile key label symbol meaning value half_width factor suffix /> }
    };
    move || {
        let tiles = findings(&*fitted.session.fit()?).into_iter().map(move |finding| tile(finding).into_any());
        Some(
            view! { <div class="tiles findings" class:stale=move || fitted.session.is_reading()>{tiles.collect_view()}</div> },
        )
    }
}
