//! Controls for the order of service, and for classes of customer.

use figures::format;
use formats::input::number;
use formats::scenario::fields::Object;
use formats::scenario::link;
use leptos::prelude::*;
use models::queue::{CustomerClass, Discipline, MAX_CLASSES, Queue};
use serde_json::{Value, json};

use super::use_queue;
use crate::ui::document::use_document;
use crate::ui::loading::deferred_view;
use crate::ui::widgets::{Field, Fold, Select, Slider, Span, Verdict};

fn meaning(discipline: Discipline) -> &'static str {
    match discipline {
        Discipline::Fcfs => "Customers are served in the order in which they came.",
        Discipline::Lcfs => "A free server takes whoever came last.",
        Discipline::Siro => "A free server takes anyone waiting, at random.",
        Discipline::RoundRobin => "Each is served for one quantum, then goes to the back.",
        Discipline::ProcessorSharing => "The servers are shared equally among all present.",
        Discipline::LcfsPreemptive => "An arrival takes a server at once. The one displaced resumes later.",
        Discipline::Sjf => "A free server takes whoever needs least time.",
        Discipline::Srpt => "Whoever has least time left is served, even if that interrupts another.",
        Discipline::Priority => "A free server takes class 1 first. Nobody is interrupted.",
        Discipline::PriorityPreemptive => "A higher class interrupts a lower one, which resumes later.",
        Discipline::DynamicPriority => "A free server takes the greatest weight × time waited.",
    }
}

#[component]
pub(crate) fn DisciplineControls() -> impl IntoView {
    let queue = use_queue();
    let status = Signal::derive(move || {
        let (discipline, classes) = (queue.read().discipline, queue.read().classes.len());
        let order = (discipline != Discipline::Fcfs).then(|| discipline.suffix());
        let classes = (classes > 1).then(|| format!("{classes} classes"));
        order.into_iter().chain(classes).collect::<Vec<_>>().join(", ")
    });
    view! { <Fold title="Discipline" status>{deferred_view!(Order)}</Fold> }
}

#[component]
fn Order() -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    let discipline = Memo::new(move |_| queue.read().discipline);
    let count = Memo::new(move |_| queue.read().classes.len());
    let options = Discipline::ALL.map(|(_, key, name)| (key.to_owned(), name.to_owned())).to_vec();
    let choose = move |key: String| {
        _ = document.edit(|object| {
            // Priorities mean nothing without classes.
            if key.contains("priority") && count.get_untracked() < 2 {
                add_class(object, &queue.get_untracked());
            }
            if key == "fcfs" {
                object.shift_remove("discipline")
            } else {
                object.insert("discipline".into(), key.into())
            };
        });
    };
    let quantum = move || {
        let value = Signal::derive(move || queue.read().quantum);
        let typed = Signal::derive(move || document.typed("quantum"));
        (discipline.get() == Discipline::RoundRobin).then(|| {
            view! {
                <Slider name="quantum" label="Quantum" symbol="q" value typed span=Span::Positive
                    on_slide=move |time: f64| _ = document.set("quantum", time)
                    on_type=move |text: String| Verdict::from(document.set("quantum", link::value_of(&text))) />
            }
        })
    };
    let add = move |_| _ = document.edit(|object| add_class(object, &queue.get_untracked()));
    let full = move || count.get() >= MAX_CLASSES;
    view! {
        <div class="discipline">
            <Select name="discipline" label="Discipline" options on_change=choose
                value=Signal::derive(move || discipline.get().key().to_owned()) />
            <p class="hint">{move || meaning(discipline.get())}</p>
            {quantum}
            {move || (0..count.get()).map(|index| view! { <ClassControls index /> }).collect_view()}
            <button type="button" disabled=full on:click=add>
                {move || if count.get() < 2 { "Split into classes" } else { "Add a class" }}
            </button>
        </div>
    }
}

#[component]
fn ClassControls(index: usize) -> impl IntoView {
    let (document, queue) = (use_document(), use_queue());
    // The row outlives its class for a moment when one is removed.
    let class = Memo::new(move |_| queue.read().classes.get(index).copied());
    let number_of = move |pick: fn(CustomerClass) -> Option<f64>| class.get().and_then(pick).unwrap_or(f64::NAN);
    let set_share = move |share: f64| {
        if !(share > 0.0 && share < 1.0) {
            return Err("Type a share above 0 and below 1, such as 0.25 or 25%.".to_owned());
        }
        let edit = document.edit(|object| set_shares(object, &shares_with(&queue.read_untracked(), index, share)));
        edit.map_err(|error| error.message().to_owned())
    };
    let name = move |key: &str| format!("class-{}-{key}", index + 1);
    let field = move |key: &'static str, caption: &'static str, what: &str, pick: fn(CustomerClass) -> Option<f64>| {
        let commit = move |text: String| {
            Verdict::from(document.edit(|object| {
                let class = classes(object).get_mut(index).and_then(Value::as_object_mut);
                class.map(|class| {
                    if text.trim().is_empty() {
                        class.shift_remove(key)
                    } else {
                        class.insert(key.into(), link::value_of(&text))
                    }
                });
            }))
        };
        let placeholder = Signal::derive(move || format::typed(if key == "mu" { queue.read().mu } else { 1.0 }, 4));
        view! {
            <label>
                {caption}
                <Field name=name(key) label=format!("Class {}: {what}", index + 1) placeholder on_commit=commit
                    text=Signal::derive(move || format::typed(number_of(pick), 5)) />
            </label>
        }
    };
    let weighted = Memo::new(move |_| queue.read().discipline == Discipline::DynamicPriority);
    let remove = move |_| _ = document.edit(|object| remove_class(object, &queue.get_untracked(), index));
    view! {
        <Slider name=name("share") label=format!("Class {} share", index + 1)
            span={Span::Fixed { min: 0.01, max: 0.99, step: 0.01 }}
            value=Signal::derive(move || format::rounded(number_of(|class| Some(class.share)), 5))
            on_slide=move |share: f64| _ = set_share(share)
            on_type=move |text: String| Verdict::from(number::number(&text).and_then(set_share))>
            {field("mu", "own μ", "service rate", |class| class.mu)}
            {move || weighted.get().then(|| field("weight", "weight", "weight", |class| Some(class.weight)))}
            <button type="button" class="icon remove" aria-label=format!("Remove class {}", index + 1)
                on:click=remove />
        </Slider>
    }
}

fn classes(object: &mut Object) -> &mut [Value] {
    object.get_mut("classes").and_then(Value::as_array_mut).map_or(&mut [], Vec::as_mut_slice)
}

/// The classes' shares, with that of `index` changed and the others in their old proportions.
fn shares_with(queue: &Queue, index: usize, share: f64) -> Vec<f64> {
    let others: f64 =
        queue.classes.iter().enumerate().filter(|class| class.0 != index).map(|class| class.1.share).sum();
    let scaled =
        |(at, class): (usize, &CustomerClass)| if at == index { share } else { class.share * (1.0 - share) / others };
    queue.classes.iter().enumerate().map(scaled).collect()
}

fn set_shares(object: &mut Object, shares: &[f64]) {
    classes(object)
        .iter_mut()
        .zip(shares)
        .for_each(|(class, &share)| class["share"] = format::rounded(share, 6).into());
}

/// A new lowest class takes an even share, and half the weight of the one above.
fn add_class(object: &mut Object, queue: &Queue) {
    let mut list = classes(object).to_vec();
    if list.is_empty() {
        list.push(json!({"share": 1, "weight": 2}));
    }
    let share = 1.0 / (list.len() + 1) as f64;
    let mut shares = if queue.classes.is_empty() { vec![1.0 - share] } else { shares_with(queue, list.len(), share) };
    shares.push(share);
    list.push(json!({"share": share, "weight": queue.classes.last().map_or(1.0, |class| class.weight / 2.0)}));
    object.insert("classes".into(), list.into());
    set_shares(object, &shares);
}

/// One class alone is no class at all, so removing the second last removes both.
fn remove_class(object: &mut Object, queue: &Queue, index: usize) {
    set_shares(object, &shares_with(queue, index, 0.0));
    match object.get_mut("classes").and_then(Value::as_array_mut).filter(|list| list.len() > 2) {
        Some(list) => _ = list.remove(index),
        None => _ = object.shift_remove("classes"),
    }
}
