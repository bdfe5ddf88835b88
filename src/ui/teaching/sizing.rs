//! The Size it panel.

use leptos::prelude::*;

use crate::input::rate::Unit;
use crate::sizing::{Advice, Amount, Costs, Goal, Lever, SizeIt, Target};
use crate::ui::compute::use_task;
use crate::ui::document::{Document, Setting, use_document};
use crate::ui::queue::use_queue;
use crate::ui::widgets::{Field, MethodTag, Select};

const TARGETS: [(&str, &str); 4] = [
    ("wait", "the mean wait"),
    ("service", "the share served in time"),
    ("block", "the share turned away"),
    ("abandon", "the share who give up"),
];

/// A number that the user types, kept in the link as it was typed.
#[derive(Clone, Copy)]
struct Input {
    document: Document,
    key: &'static str,
    setting: Setting,
    default: &'static str,
    amount: Amount,
}

impl Input {
    fn new(key: &'static str, default: &'static str, amount: Amount) -> Self {
        let document = use_document();
        Self { document, key, setting: document.setting(key, default), default, amount }
    }

    /// The default stands in for text, from a link or typed under another unit, that cannot be read.
    fn text(self) -> String {
        let text = self.setting.get();
        if self.amount.read(&text, self.document.unit()).is_ok() { text } else { self.default.into() }
    }

    fn value(self) -> f64 {
        self.amount.read(&self.text(), self.document.unit()).unwrap_or_default()
    }

    fn field(self, before: &'static str, label: &'static str) -> impl IntoView {
        let commit = move |text: String| {
            let unit = untrack(|| self.document.unit());
            self.amount.read(&text, unit).map(|_| self.setting.set(text.trim().trim_end_matches(['%', ' ']))).into()
        };
        let suffix = move || match self.amount {
            Amount::Percentage => "%",
            Amount::Time if !self.text().ends_with(char::is_alphabetic) => {
                self.document.unit().map_or("", Unit::symbol)
            }
            _ => "",
        };
        view! { <span>{before}</span><Field name=self.key label text=Signal::derive(move || self.text()) on_commit=commit /><span>{suffix}</span> }
    }
}

#[component]
pub(crate) fn SizingPanel() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let (find, target) = (document.setting("find", "s"), document.setting("target", "wait"));
    let (wait, within) = (Input::new("max_wait", "0.1", Amount::Time), Input::new("within", "0.1", Amount::Time));
    let [served, blocked, abandoned] = [("min_served", "80"), ("max_block", "1"), ("max_abandon", "5")]
        .map(|(key, default)| Input::new(key, default, Amount::Percentage));
    let [server, waiting, loss] = [("server_cost", "1"), ("wait_cost", "2"), ("loss_cost", "5")]
        .map(|(key, default)| Input::new(key, default, Amount::Cost));
    let goal = move || {
        let lever = match find.get().as_str() {
            "cost" => {
                return Goal::LeastCost(Costs { server: server.value(), waiting: waiting.value(), loss: loss.value() });
            }
            "K" => Lever::Capacity,
            "lambda" => Lever::Lambda,
            _ => Lever::Servers,
        };
        let target = match target.get().as_str() {
            "service" => Target::ServedWithin { share: served.value(), time: within.value() },
            "block" => Target::Blocking(blocked.value()),
            "abandon" => Target::Abandonment(abandoned.value()),
            _ => Target::MeanWait(wait.value()),
        };
        Goal::Meet(lever, target)
    };
    let advice = use_task(move || Some(SizeIt { queue: queue.get(), unit: document.unit(), goal: goal() }));

    let finds = Signal::derive(move || {
        let room = if target.is("block") { "the least room, K" } else { "the most room, K" };
        options([
            ("s", "the fewest servers, s"),
            ("K", room),
            ("lambda", "the highest arrival rate, λ"),
            ("cost", "the cheapest s"),
        ])
    });
    let choose_find = move |key: String| {
        // Room is usually sized against blocking.
        if key == "K" && untrack(|| document.view("target")).is_none() {
            target.set("block");
        }
        find.set(key);
    };
    let limits = move || match target.get().as_str() {
        "service" => {
            (served.field("is at least", "Share served"), within.field("within", "Time to be served")).into_any()
        }
        "block" => blocked.field("is at most", "Share turned away").into_any(),
        "abandon" => abandoned.field("is at most", "Share who give up").into_any(),
        _ => wait.field("is at most", "Mean wait").into_any(),
    };
    let by_cost = Memo::new(move |_| find.is("cost"));
    let terms = move || {
        match by_cost.get() {
        true => view! {
            {server.field("if a server costs", "Cost of a server")}
            {waiting.field("and a waiting customer", "Cost of waiting")}
            {loss.field("per unit of time, and a loss", "Cost of a loss")}
        }.into_any(),
        false => view! {
            <span>"so that"</span>
            <Select name="target" label="Target" options=options(TARGETS) value=Signal::derive(move || target.get()) on_change=move |key| target.set(key) />
            {limits}
        }.into_any(),
    }
    };
    let apply = move |_| {
        let changes = untrack(|| advice.get()).map_or_else(Vec::new, |advice| advice.changes.clone());
        _ = document.edit(|object| object.extend(changes.into_iter().map(|(key, value)| (key, value.into()))));
    };
    let part = move |pick: fn(&Advice) -> &String| move || advice.get().map(|advice| pick(&advice).clone());
    view! {
        <div class="sizing-goal">
            <span>"Find"</span>
            <Select name="find" label="What to find" options=finds value=Signal::derive(move || find.get()) on_change=choose_find />
            {terms}
        </div>
        <div class="sizing" class:stale=move || advice.is_stale()>
            <div>
                <p class="answer">
                    <output data-sized>{part(|advice| &advice.headline)}</output>
                    <MethodTag method=Signal::derive(move || advice.get()?.method) />
                    <button type="button" class="primary" on:click=apply disabled=move || advice.is_stale()
                        hidden=move || advice.get().is_none_or(|advice| advice.changes.is_empty())>"Apply"</button>
                </p>
                <p>{part(|advice| &advice.reason)}{move || advice.error().map(|error| error.message().to_owned())}</p>
            </div>
            {move || advice.get().filter(|advice| !advice.rows.is_empty()).map(|advice| neighbours(&advice))}
        </div>
    }
}

fn options(options: [(&str, &str); 4]) -> Vec<(String, String)> {
    options.map(|(key, caption)| (key.to_owned(), caption.to_owned())).to_vec()
}

fn neighbours(advice: &Advice) -> impl IntoView + use<> {
    let headings = advice.headings.iter().map(|heading| view! { <th scope="col">{heading.clone()}</th> });
    let rows = advice.rows.iter().map(|(cells, is_best)| {
        let cells = cells.iter().map(|cell| view! { <td>{cell.clone()}</td> });
        view! { <tr aria-current=is_best.then_some("true")>{cells.collect_view()}</tr> }
    });
    view! {
        <div class="scroller" tabindex="0" role="region" aria-label="The answer and its neighbours">
            <table class="numbers"><thead><tr>{headings.collect_view()}</tr></thead><tbody>{rows.collect_view()}</tbody></table>
        </div>
    }
}
