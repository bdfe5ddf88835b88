//! The Arrivals tab's choice of topic, and each topic's sliders.

use formats::scenario::link;
use leptos::prelude::*;
use models::Model;
use models::renewal::{FirstEvent, Renewal};
use serde_json::Value;

use super::topics::PAGES;
use super::view_slider::{EARLY, KEEP, LAG, RIVALS, SECOND, ViewSlider, WAITED, WINDOW, slider_defaults};
use super::{chosen_state, present_chain};
use crate::ui::app::{Tab, use_app};
use crate::ui::document::{Setting, use_document};
use crate::ui::widgets::{
    Counting, QuestionField, RateControl, Select, ShapeNotes, ShapePicker, Slider, Span, UnitSelect, Verdict,
};

/// Each reward's key, label and symbol.
const REWARDS: [[&str; 3]; 3] = [
    ["reward", "Per event", "r₀"],
    ["reward_per_time", "Per length", "r₁"],
    ["reward_per_square", "Per length²", "r₂"],
];

#[component]
pub(super) fn Controls(model: Memo<Renewal>, page: Memo<usize>, chosen: Setting, seed: Setting) -> impl IntoView {
    let document = use_document();
    let buttons = PAGES.iter().enumerate().map(|(index, topic)| {
        view! {
            <button type="button" class="toggle" aria-pressed=move || (page.get() == index).to_string()
                on:click=move |_| chosen.set(topic.key)>{topic.title}</button>
        }
    });
    let interval = Memo::new(move |_| model.read().interval.clone());
    let lambda = Signal::derive(move || model.read().lambda);
    let rate = move |label| view! { <RateControl key="lambda" label symbol="λ" mean="mean interval" value=lambda /> };
    let shape = move |label| view! { <ShapePicker key="interval" label shape=interval /><ShapeNotes /> };
    let sliders = move |sliders: &[ViewSlider]| sliders.iter().map(|slider| slider.slider(document)).collect_view();
    let reward = move |(index, [key, label, symbol]): (usize, [&'static str; 3])| {
        view! {
            <Slider name=key label symbol span=Span::FromZero value=Signal::derive(move || model.read().reward[index])
                on_slide=move |amount: f64| _ = document.set(key, amount)
                on_type=move |text: String| Verdict::from(document.set(key, link::value_of(&text))) />
        }
    };
    let sliders = move || {
        let key = PAGES[page.get()].key;
        untrack(|| match key {
            "exponential" => (rate("Clock 1"), sliders(&[WAITED]), shape("Beside"), sliders(&RIVALS)).into_any(),
            "poisson" => (rate("Stream 1"), sliders(&[WINDOW, SECOND, KEEP])).into_any(),
            "rewards" => {
                let rewards = REWARDS.into_iter().enumerate().map(reward).collect_view();
                (rate("Event rate"), shape("Intervals"), rewards, sliders(&[WINDOW])).into_any()
            }
            "returns" => view! { <ChainState /> }.into_any(),
            _ => (rate("Event rate"), shape("Intervals"), view! { <Delay model /> }, sliders(&[EARLY, LAG])).into_any(),
        })
    };
    let is_about_model = Memo::new(move |_| PAGES[page.get()].key != "returns");
    let counting = Memo::new(move |_| {
        let poisson = || Renewal::poisson(lambda.get());
        let (model, window, figure) = match PAGES[page.get()].key {
            "exponential" => (poisson(), None, "memory"),
            "poisson" => (poisson(), Some(WINDOW), "count"),
            "rewards" => (model.get(), Some(WINDOW), "earning"),
            _ => (model.get(), Some(EARLY), "rate"),
        };
        Counting { model: Model::Renewal(model), window: window.map(|window| window.get(document)), figure }
    });
    let reseed = move |_| seed.set(untrack(|| seed.parsed::<u32>()).unwrap_or(1).wrapping_add(1));
    view! {
        <div class="topics" role="group" aria-label="Topic">{buttons.collect_view()}</div>
        {sliders}
        {move || is_about_model.get().then(|| view! {
            <QuestionField placeholder="such as P(N(10) = 3)" counting />
            <UnitSelect defaults=slider_defaults />
        })}
        <button type="button" on:click=reseed>"New random sample"</button>
    }
}

#[component]
fn Delay(model: Memo<Renewal>) -> impl IntoView {
    let document = use_document();
    let kinds = [("none", "as any other"), ("fixed", "at a fixed time"), ("stationary", "stationary")];
    let delay = move || match model.read().delay {
        FirstEvent::Ordinary => (0, 0.0),
        FirstEvent::At(time) => (1, time),
        FirstEvent::Stationary => (2, 0.0),
    };
    let kind = Memo::new(move |_| kinds[delay().0].0.to_owned());
    let choose = move |kind: String| {
        let fixed = Value::from(figures::round_up(1.5 / model.read_untracked().lambda));
        _ = document.edit(|object| match kind.as_str() {
            "none" => _ = object.shift_remove("delay"),
            "fixed" => _ = object.insert("delay".into(), fixed),
            other => _ = object.insert("delay".into(), other.into()),
        });
    };
    let options = kinds.map(|(key, caption)| (key.to_owned(), caption.to_owned())).to_vec();
    view! {
        <label class="row">
            <span class="caption">"First event"</span>
            <Select name="first" label="First event" options value=kind on_change=choose />
        </label>
        {move || (*kind.read() == "fixed").then(|| view! {
            <Slider name="delay" label="First delay" symbol="d" span=Span::FromZero
                value=Signal::derive(move || delay().1)
                on_slide=move |time: f64| _ = document.set("delay", time)
                on_type=move |text: String| Verdict::from(document.set("delay", link::value_of(&text))) />
        })}
    }
}

#[component]
fn ChainState() -> impl IntoView {
    let (document, app) = (use_document(), use_app());
    let options = Signal::derive(move || {
        let labels = present_chain(app).map(|chain| chain.labels).unwrap_or_default();
        labels.into_iter().enumerate().map(|(state, label)| (state.to_string(), label)).collect()
    });
    let value =
        Signal::derive(move || present_chain(app).map_or(0, |chain| chosen_state(document, &chain)).to_string());
    view! {
        <p class="hint">"The chain is the one in the Markov chain tab."</p>
        <label class="row">
            <span class="caption">"Returns to state"</span>
            <Select name="state" label="Returns to state" options value
                on_change=move |state: String| document.set_view("state", Some(&state)) />
        </label>
        <button type="button" on:click=move |_| app.show(Tab::Chain)>"Edit the chain"</button>
    }
}
