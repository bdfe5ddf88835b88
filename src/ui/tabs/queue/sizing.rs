//! The Size it panel.

use figures::format;
use figures::sizing::{Advice, SizeIt};
use formats::input::amount::Amount;
use leptos::prelude::*;
use solvers::sizing::{Costs, DecisionVariable, Goal};

use super::use_queue;
use crate::ui::compute::use_task;
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{DataTable, LimitInput, MethodTag, Plot, Select, TargetInputs, target_default};

/// The costs per unit of time, with their defaults.
const SERVER_COST: (&str, &str) = ("server_cost", "1");
const WAIT_COST: (&str, &str) = ("wait_cost", "2");

const USUAL_TARGET: &str = "wait";

/// The times and rates in use, so that a change of unit leaves the question as it was.
pub(super) fn sizing_defaults(document: Document) -> Vec<(&'static str, f64)> {
    let is = |key, value: &str| document.view(key).as_deref() == Some(value);
    let used = match document.view("target") {
        _ if !is("panel", "size") => vec![],
        _ if is("find", "cost") => vec![SERVER_COST, WAIT_COST],
        target => Vec::from_iter(target_default(target.as_deref().unwrap_or(USUAL_TARGET))),
    };
    used.into_iter().filter_map(|(key, default)| Some((key, default.parse().ok()?))).collect()
}

#[component]
pub(crate) fn SizingPanel() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let (find, inputs) = (document.setting("find", "s"), TargetInputs::new(USUAL_TARGET));
    let [server, waiting, loss] =
        [SERVER_COST, WAIT_COST, ("loss_cost", "5")].map(|setting| LimitInput::new(setting, Amount::Cost));
    let goal = move || {
        let variable = match find.get().as_str() {
            "cost" => {
                return Goal::LeastCost(Costs { server: server.value(), waiting: waiting.value(), loss: loss.value() });
            }
            "K" => DecisionVariable::Capacity,
            "lambda" => DecisionVariable::Lambda,
            _ => DecisionVariable::Servers,
        };
        Goal::Meet(variable, inputs.target())
    };
    let has_target = Signal::derive(move || goal().target().is_some());
    let has_cap = Signal::derive(move || goal().takes_cap());
    let has_roster = Signal::derive(move || goal().variable() == DecisionVariable::Servers);
    let advice = use_task(move || {
        let max_occupancy = if has_cap.get() { inputs.max_occupancy() } else { 1.0 };
        let shrinkage = if has_roster.get() { inputs.shrinkage() } else { 0.0 };
        Some(SizeIt { queue: queue.get(), unit: document.unit(), goal: goal(), max_occupancy, shrinkage })
    });

    let finds = options([
        ("s", "the fewest servers, s"),
        ("K", "the least room, K"),
        ("lambda", "the highest arrival rate, λ"),
        ("cost", "the cheapest s"),
    ]);
    let choose_find = move |key: String| {
        // Room is usually sized against blocking.
        if key == "K" && untrack(|| document.view("target")).is_none() {
            inputs.kind.set("block");
        }
        find.set(key);
    };
    let by_cost = Memo::new(move |_| find.is("cost"));
    let terms = move || match by_cost.get() {
        true => view! {
            {server.field("if a server costs", "Cost of a server")}
            {waiting.field("and a waiting customer", "Cost of waiting")}
            {loss.field("per unit of time, and a loss", "Cost of a loss")}
        }
        .into_any(),
        false => view! { <span>"so that"</span>{inputs.fields()} }.into_any(),
    };
    let offers = Memo::new(move |_| advice.get().map_or(0, |advice| advice.offers.len()));
    let offer_button = move |index: usize| {
        let offer = move || advice.get()?.offers.get(index).cloned();
        let value = |number: f64| if number.is_finite() { number.into() } else { "inf".into() };
        let apply = move |_| {
            let changes = untrack(offer).map(|offer| offer.changes).unwrap_or_default();
            _ = document.edit(|object| object.extend(changes.into_iter().map(|(key, number)| (key, value(number)))));
        };
        view! {
            <button type="button" class:primary=index == 0 on:click=apply disabled=move || advice.is_stale()>
                {move || offer().map(|offer| offer.caption)}
            </button>
        }
    };
    let answer = move || advice.get().and_then(|advice| advice.answer).map_or(String::new(), |x| format::typed(x, 17));
    let part = move |pick: fn(&Advice) -> &String| move || advice.get().map(|advice| pick(&advice).clone());
    let has_chart = Memo::new(move |_| advice.get().is_some_and(|advice| advice.chart.is_some()));
    let drawing = advice.drawing(|advice| advice.chart.clone().unwrap_or_default());
    let title = Signal::derive(move || if by_cost.get() { "The cost" } else { "Against the target" }.to_owned());
    let neighbours = Memo::new(move |_| Some(advice.get()?.neighbours.clone()).filter(|table| !table.rows.is_empty()));
    let situation = Memo::new(move |_| advice.get().map(|advice| advice.situation.clone()).unwrap_or_default());
    let fact = |(heading, text): (String, String)| view! { <dt>{heading}</dt><dd>{text}</dd> };
    view! {
        <div class="sizing" class:behind=move || advice.is_stale()>
            <p class="answer">
                <output data-sized data-answer="size" data-value=answer>
                    {part(|advice| &advice.headline)}{move || advice.error().map(|error| error.message().to_owned())}
                </output>" "
                <MethodTag method=Signal::derive(move || advice.get()?.method) />
                {move || (0..offers.get()).map(offer_button).collect_view()}
            </p>
            <div class="sizing-goal">
                <span>"Find"</span>
                <Select name="find" label="What to find" options=finds value=Signal::derive(move || find.get())
                    on_change=choose_find />
                {terms}
            </div>
            {inputs.allowances(has_target, has_cap, has_roster)}
            <div class="evidence">
                {move || has_chart.get().then(|| view! { <Plot id="sizing" title drawing /> })}
                <div class="grounds">
                    <p class="reason">{part(|advice| &advice.reason)}</p>
                    <p class="caution">{part(|advice| &advice.caution)}</p>
                    {move || neighbours.get().map(|table| view! { <div class="neighbours"><DataTable table /></div> })}
                </div>
            </div>
            <dl class="situation">{move || situation.get().into_iter().map(fact).collect_view()}</dl>
        </div>
    }
}

fn options(options: [(&str, &str); 4]) -> Vec<(String, String)> {
    options.map(|(key, caption)| (key.to_owned(), caption.to_owned())).to_vec()
}
