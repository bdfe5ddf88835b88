//! The controls for the day's periods, its beginning, and the ends of its shifts.

use std::sync::Arc;

use figures::format;
use formats::input::rate;
use formats::scenario::fields::Object;
use formats::scenario::schedule::edit::set_count;
use formats::scenario::{Scenario, fields, link};
use leptos::prelude::*;
use models::Model;
use models::limits::MAX_COUNT;
use models::schedule::{MAX_PERIODS, ShiftEnd};
use models::unit::Unit;

use super::{start_of, use_schedule};
use crate::ui::app::{Tab, use_app};
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{Field, FlatDayButton, Fold, Select, Verdict};

#[component]
pub(super) fn ShiftEndSelect() -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    let captions = ["staff finish their customer", "the customer waits again"];
    let options: Vec<_> = ShiftEnd::ALL.map(|rule| (rule.key().to_owned(), captions[rule as usize].to_owned())).into();
    let meaning = "When the staff falls, those who leave either finish the customer in hand, who then no longer counts \
                   as present, or put that customer back at the head of the line.";
    view! {
        <label class="row" title=meaning>
            <span class="caption">"When a shift ends"</span>
            <Select name="shift_end" label="When a shift ends" options on_change=move |key: String| _ = document.set("shift_end", key)
                value=Signal::derive(move || schedule.read().shift_end.key().to_owned()) />
        </label>
    }
}

#[component]
pub(super) fn DayControls() -> impl IntoView {
    let (document, schedule, app) = (use_document(), use_schedule(), use_app());
    let repeats = Memo::new(move |_| schedule.read().repeats);
    let start = Memo::new(move |_| start_of(document, &schedule.read()));
    let status = Signal::derive(move || match (repeats.get(), start.get()) {
        (true, _) => "repeats".to_owned(),
        (false, 0) => String::new(),
        (false, start) => format!("starts with {}", format::whole(start)),
    });
    let options = || {
        [("false", "happens once"), ("true", "repeats for ever")].map(|(key, text)| (key.into(), text.into())).to_vec()
    };
    let choose = move |key: String| {
        _ = document.edit(|object| match key == "true" {
            true => _ = object.insert("repeat".into(), true.into()),
            false => _ = object.shift_remove("repeat"),
        });
    };
    let type_start = move |text: String| {
        let most = schedule.read_untracked().capacity.unwrap_or(MAX_COUNT) as u64;
        let start = fields::whole(&link::value_of(&text), 0, most);
        Verdict::from(start.map(|start| document.set_view("start", (start > 0).then(|| start.to_string()).as_deref())))
    };
    let start_row = move || {
        let text = Signal::derive(move || start.get().to_string());
        (!repeats.get())
            .then(|| row("start", "Present at the start", text, Callback::new(type_start), Signal::default()))
    };
    view! {
        <Fold title="The day" status>
            {time_row(document, "opens", "Opens at", Signal::derive(move || schedule.read().opens))}
            {time_row(document, "period", "Each period lasts", Signal::derive(move || schedule.read().period))}
            <PeriodCount />
            <label class="row">
                <span class="caption">"The day"</span>
                <Select name="repeat" label="Whether the day repeats" options=options() on_change=choose
                    value=Signal::derive(move || repeats.get().to_string()) />
            </label>
            {start_row}
            {app.document(Tab::Queue).map(|queue| view! { <FlatDayButton queue label="Copy the Queue tab’s model" /> })}
        </Fold>
    }
}

fn row(
    name: &'static str,
    label: &'static str,
    text: Signal<String>,
    on_commit: Callback<String, Verdict>,
    unit: Signal<Option<Unit>>,
) -> impl IntoView {
    view! {
        <label class="row day-field">
            <span class="caption">{label}{move || unit.get().map(|unit| format!(" ({})", unit.symbol()))}</span>
            <Field name label text on_commit />
        </label>
    }
}

/// A time that is shown as it was typed. A plain number is in the unit that was shown.
fn time_row(document: Document, key: &'static str, label: &'static str, value: Signal<f64>) -> impl IntoView {
    let is_midnight = move || key == "opens" && value.get() == 0.0 && document.unit().is_some();
    let typed = Memo::new(move |_| document.typed(key).or_else(|| is_midnight().then(|| "00:00".to_owned())));
    let text = Signal::derive(move || typed.get().unwrap_or_else(|| format::typed(value.get(), 6)));
    let commit = move |typed: String| {
        Verdict::from(document.set(key, link::value_of(&rate::in_unit_shown(&typed, &text.get_untracked()))))
    };
    row(
        key,
        label,
        text,
        Callback::new(commit),
        Signal::derive(move || document.unit().filter(|_| typed.read().is_none())),
    )
}

#[component]
fn PeriodCount() -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    // The day before its count was first changed, and the keys since. Typing 4 on the way to 48 must not cut it short.
    let uncut = StoredValue::new(None::<(Arc<Object>, Arc<Scenario>, Arc<Object>)>);
    let commit = move |text: String| {
        let count = fields::whole(&link::value_of(&text), 1, MAX_PERIODS as u64)? as usize;
        let earlier = uncut.get_value().filter(|uncut| uncut.2 == document.object()).map(|uncut| (uncut.0, uncut.1));
        let (keys, scenario) = earlier.unwrap_or_else(|| (document.object(), document.scenario()));
        if let Model::Schedule(day) = &scenario.model {
            let resize = |object: &mut Object| {
                object.clone_from(&keys);
                set_count(object, day, count);
            };
            document.edit(resize).map_err(|error| error.message().to_owned())?;
        }
        uncut.set_value(Some((keys, scenario, document.object())));
        Ok::<(), String>(())
    };
    let text = Signal::derive(move || schedule.read().periods.len().to_string());
    let commit = move |text| Verdict::from(untrack(|| commit(text)));
    row("periods", "Number of periods", text, Callback::new(commit), Signal::default())
}
