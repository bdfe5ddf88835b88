//! The evidence behind the overview.

use figures::Table;
use figures::log::{Plot as Kind, missing_columns, moves_table, poisson_words, ranking, weekday_table};
use leptos::prelude::*;
use solvers::log::Fit;

use super::fitted::Fitted;
use super::plots::Further;
use super::understood::Understood;
use crate::ui::browser::download;
use crate::ui::widgets::{DataTable, Panel, Select};

pub(super) const MOVES: &str = "moves";
pub(super) const FILE: &str = "file";

/// The keys of the panels for which a log has something.
pub(super) fn supported(fit: &Fit) -> Vec<&'static str> {
    let panels = [
        (MOVES, fit.chain.is_some()),
        ("check", fit.chain.is_none()),
        ("arrivals", fit.arrivals.is_some()),
        ("service", fit.service.is_some()),
        (FILE, true),
    ];
    panels.into_iter().filter_map(|(key, is_supported)| is_supported.then_some(key)).collect()
}

pub(super) fn all(fitted: Fitted, keys: &[&'static str]) -> Vec<Panel> {
    let panel = |&key: &&'static str| match key {
        MOVES => Panel::new(key, "Moves", move || moves(fitted)),
        "check" => Panel::new(key, "The check", move || check(fitted)),
        "arrivals" => Panel::new(key, "Poisson or not", move || arrivals(fitted)),
        "service" => Panel::new(key, "Service shapes", move || service(fitted)),
        _ => Panel::new(key, "The file", move || view! { <Understood session=fitted.session /> }),
    };
    keys.iter().map(panel).collect()
}

fn listing(key: &'static str, is_stale: Signal<bool>, table: Signal<Option<Table>>) -> impl IntoView {
    let table = move || table.get().map(|table| view! { <DataTable table key=key.to_owned() /> });
    view! { <div class="log-table" class:stale=is_stale>{table}</div> }
}

/// A table of the fit alone.
fn of_fit(
    fitted: Fitted,
    key: &'static str,
    table: impl Fn(&Fit) -> Option<Table> + Send + Sync + 'static,
) -> impl IntoView {
    let session = fitted.session;
    listing(key, Signal::derive(move || session.is_reading()), Signal::derive(move || table(&*session.fit()?)))
}

fn check(fitted: Fitted) -> impl IntoView {
    let grounds = Memo::new(move |_| fitted.check().map(|check| check.grounds()).unwrap_or_default());
    let replay =
        "A replay sends those who were served, with their own arrival and service times, to the servers in turn.";
    view! {
        {listing("check", Signal::derive(move || fitted.is_stale(true)), Signal::derive(move || fitted.check()?.table()))}
        {move || grounds.get().into_iter().map(|ground| view! { <p>{ground}</p> }).collect_view()}
        <p class="hint">{move || fitted.replay.get().map(|_| replay)}" "{move || missing_columns(&*fitted.session.fit()?)}</p>
        <Further fitted kind=Kind::InService />
    }
}

fn arrivals(fitted: Fitted) -> impl IntoView {
    let words = move || {
        let fit = fitted.session.fit()?;
        let (pattern, evidence) = poisson_words(&fit, fit.arrivals.as_ref()?);
        Some(view! { <p><b>{pattern}</b>" "{evidence}</p> })
    };
    view! {
        {words}
        <p class="hint">"Poisson arrivals come one at a time and independently, as most queueing formulas assume."</p>
        <Further fitted kind=Kind::Gaps />
        {of_fit(fitted, "weekdays", |fit| weekday_table(fit.arrivals.as_ref()?))}
    }
}

fn service(fitted: Fitted) -> impl IntoView {
    let service = move || fitted.session.fit()?.service.clone();
    let names = Memo::new(move |_| {
        service().into_iter().flat_map(|service| service.fits).map(|one| one.family.name()).collect::<Vec<_>>()
    });
    let picker = move || {
        let options = names.get().into_iter().map(|name| (name.to_owned(), name.to_owned()));
        let options: Vec<_> = [(String::new(), "the suggested shape".to_owned())].into_iter().chain(options).collect();
        (options.len() > 1).then(|| {
            view! {
                <label class="buttons">
                    "The model takes"
                    <Select name="shape" label="Service shape" options value=Signal::derive(move || fitted.shape.get())
                        on_change=move |name: String| fitted.shape.set(name) />
                </label>
            }
        })
    };
    let table = move |fit: &Fit| {
        let service = fit.service.as_ref()?;
        ranking(fit, service, fitted.choices.read().shape.as_ref().unwrap_or(&service.shape))
    };
    view! {
        <p>{move || service().filter(|_| fitted.shape.is("")).map(|service| service.reason)}</p>
        {picker}
        {of_fit(fitted, "shapes", table)}
        <Further fitted kind=Kind::Quantiles />
    }
}

fn moves(fitted: Fitted) -> impl IntoView {
    let table =
        move |fit: &Fit, is_whole| Some(moves_table(fit, fit.chain.as_ref()?, fitted.is_continuous.get(), is_whole));
    let save =
        move || table(&*fitted.session.fit()?, true).map(|all| download("sojourn-moves.csv", "text/csv", &all.csv()));
    view! {
        {of_fit(fitted, "moves", move |fit| table(fit, false))}
        <div class="buttons"><button type="button" on:click=move |_| _ = untrack(save)>"Save CSV"</button></div>
    }
}
