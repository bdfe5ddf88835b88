//! The box for a pasted column of times, or of times with their chances.

use figures::format;
use figures::variability::forms;
use formats::scenario::shape;
use formats::scenario::shape::Column;
use leptos::prelude::*;
use serde_json::json;

use super::Editor;
use crate::ui::watch;
use crate::ui::widgets::fresh_id;

#[component]
pub(super) fn MeasuredValues(editor: Editor) -> impl IntoView {
    let Editor { document, key, label } = editor;
    let saved = Memo::new(move |_| document.object().get(key).cloned().unwrap_or_default());
    let (fault, pasted) = (RwSignal::new(None::<String>), StoredValue::new(None));
    // What the text in the box was understood as.
    let column = RwSignal::new(Column::default());
    let area = NodeRef::<leptos::html::Textarea>::new();
    // What was typed stays as it is; only values from elsewhere replace it.
    watch(move || {
        if let Some(area) = area.get().filter(|_| pasted.read_value().as_ref() != Some(&*saved.read())) {
            let text = forms::measured_text(&saved.read());
            area.set_value(&text);
            // The scenario has its own notes on these.
            let read = shape::read_column(&text, untrack(|| document.unit())).unwrap_or_default();
            column.set(Column { notes: Vec::new(), ..read });
            pasted.set_value(Some(saved.get()));
            fault.set(None);
        }
    });
    let read = move |event| {
        let outcome = shape::read_column(&event_target_value(&event), untrack(|| document.unit())).and_then(|read| {
            let mut written = json!({"kind": "empirical", "values": read.values});
            if let Some(chances) = &read.chances {
                written["p"] = json!(chances);
            }
            pasted.set_value(Some(written.clone()));
            editor.set(Some(written), None, None).map(|()| column.set(read))
        });
        fault.set(outcome.err());
    };
    let unit = move || column.read().unit.or(document.unit());
    let is_in_use = Memo::new(move |_| (column.read().mean * editor.rate() - 1.0).abs() < 1e-9);
    let can_be_used = move || !is_in_use.get() && !column.read().is_unsettled && column.read().mean > 0.0;
    let tally = move || {
        let Column { values, chances, mean, is_unsettled, notes, .. } = &*column.read();
        let weighted = if chances.is_some() { ", each with its chance" } else { "" };
        let mean = if *is_unsettled { String::new() } else { format!(", with mean {}", format::time(*mean, unit())) };
        let used = if is_in_use.get() { "" } else { " Only their shape is used: the rate sets the mean." };
        format!("{} values{weighted}{mean}.{used} {}", format::whole(values.len()), notes.join(" "))
    };
    let use_mean = move |_| {
        let outcome = untrack(|| editor.set(Some(saved.get()), Some(1.0 / column.read().mean), unit()));
        fault.set(outcome.err());
    };
    let hint = StoredValue::new(fresh_id("values"));
    view! {
        <textarea node_ref=area name=format!("{key}-values") rows="3" spellcheck="false"
            placeholder="Paste a column of times, with or without their chances"
            aria-label=format!("{label}: measured values")
            aria-describedby=hint.get_value() aria-invalid=move || fault.read().is_some().then_some("true")
            on:input=read />
        {move || fault.get().map(|message| view! { <p class="fault" role="alert">{message}</p> })}
        <p class="hint" id=hint.get_value()>{tally}</p>
        <button type="button" hidden=move || !can_be_used() on:click=use_mean>"Use their mean"</button>
    }
}
