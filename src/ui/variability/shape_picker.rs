//! Chooses a shape and its parameters, and sketches its density.

use leptos::prelude::*;
use serde_json::Value;

use crate::dist::Shape;
use crate::figure::format;
use crate::figure::variability::Sketch;
use crate::figure::variability::forms::{self, Dial, FORMS, Form};
use crate::input::number;
use crate::scenario::fields::{self, Object};
use crate::scenario::shape;
use crate::ui::compute::use_task;
use crate::ui::document::{Document, use_document};
use crate::ui::watch;
use crate::ui::widgets::{Field, Select, Slider, Span, Verdict, fresh_id};

/// Edits the shape under `key` in the tab's scenario.
#[component]
pub(crate) fn ShapePicker(key: &'static str, label: &'static str, shape: Memo<Shape>) -> impl IntoView {
    let editor = Editor { document: use_document(), key, label };
    let chosen = Memo::new(move |_| forms::index_of(editor.document.object().get(key)));
    // Looking at another kind must not lose what was typed or pasted for this one.
    let earlier = StoredValue::new(vec![None; FORMS.len()]);
    let choose = move |kind: String| {
        let index = forms::index_of(Some(&kind.into()));
        earlier.write_value()[chosen.get_untracked()] = untrack(|| editor.document.object()).get(key).cloned();
        let written = earlier.read_value()[index].clone().unwrap_or_else(|| FORMS[index].example());
        _ = if index == 0 {
            editor.document.edit(|object| _ = object.shift_remove(key))
        } else {
            editor.document.set(key, written)
        };
    };
    let options: Vec<_> = FORMS.iter().map(|form| (form.kind.to_owned(), form.title.to_owned())).collect();
    let kind = Signal::derive(move || FORMS[chosen.get()].kind.to_owned());
    let sketch = use_task(move || Some(Sketch(shape.get())));
    let summary = move || sketch.get().map(|drawn| drawn.summary.clone());
    let parameters = move || {
        let form = &FORMS[chosen.get()];
        untrack(|| {
            let values = (form.kind == "empirical").then(|| editor.values());
            (form.dial.map(|dial| editor.dial(form, dial, shape)), editor.lists(form), values)
        })
    };
    view! {
        <div class="shape" data-shape=key>
            <label class="row">
                <span class="caption">{label}</span>
                <Select name=key label=format!("{label}: shape") options value=kind on_change=choose />
            </label>
            <div class="sketch" class:stale=move || sketch.is_stale()>
                <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img"
                    aria-label=format!("{label}: density, with the mean marked and the exponential behind it")>
                    <path class="exponential" d=move || sketch.get().map(|drawn| drawn.exponential.clone()) />
                    <path class="mean" d=move || sketch.get().map(|drawn| drawn.mean.clone()) />
                    <path class="density" d=move || sketch.get().map(|drawn| drawn.density.clone()) />
                </svg>
                <span class="hint">{summary}</span>
            </div>
            {parameters}
        </div>
    }
}

#[derive(Clone, Copy)]
struct Editor {
    document: Document,
    key: &'static str,
    label: &'static str,
}

impl Editor {
    fn read<T>(self, parameter: &str, read: impl FnOnce(&Value) -> T) -> Option<T> {
        self.document.object().get(self.key)?.get(parameter).map(read)
    }

    /// Replaces some of the shape's parameters.
    fn amend(self, changes: Object) -> Result<(), String> {
        let edit = self.document.edit(|object| {
            if let Some(Value::Object(shape)) = object.get_mut(self.key) {
                shape.extend(changes);
            }
        });
        edit.map_err(|error| error.message().to_owned())
    }

    fn dial(self, form: &'static Form, dial: Dial, shape: Memo<Shape>) -> impl IntoView {
        let Dial { key, label, symbol, range: [min, max, step] } = dial;
        let value = move || {
            self.read(key, fields::real).and_then(Result::ok).unwrap_or_else(|| format::rounded(shape.read().scv(), 4))
        };
        let set = move |value: f64| {
            self.document.set(self.key, form.dialled(value)?).map_err(|error| error.message().to_owned())
        };
        view! {
            <Slider name=format!("{}-{key}", self.key) label symbol value=Signal::derive(value)
                span={Span::Fixed { min, max, step }} on_slide=move |value: f64| _ = set(value)
                on_type=move |text: String| Verdict::from(number::number(&text).and_then(set)) />
        }
    }

    /// The lists must agree in length, so text refused in one is tried again with the next change to the other.
    fn lists(self, form: &'static Form) -> impl IntoView {
        let refused = StoredValue::new(Object::new());
        let written =
            Memo::new(move |_| form.lists.iter().map(|list| self.read(list.0, Value::clone)).collect::<Vec<_>>());
        watch(move || written.with(|_| refused.set_value(Object::new())));
        let field = move |&(key, caption): &(&'static str, &'static str)| {
            let commit = move |text: String| {
                let alone = Object::from_iter([(key.to_owned(), text.into())]);
                refused.write_value().extend(alone.clone());
                Verdict::from(self.amend(refused.get_value()).or_else(|why| self.amend(alone).map_err(|_| why)))
            };
            let text =
                Signal::derive(move || self.read(key, |list| forms::list_text(list, ", ", 5)).unwrap_or_default());
            view! {
                <label class="row list">
                    <span class="caption">{caption}</span>
                    <Field name=format!("{}-{key}", self.key) label=format!("{}: {caption}", self.label)
                        text on_commit=commit />
                </label>
            }
        };
        form.lists.iter().map(field).collect_view()
    }

    /// A box for a pasted column of times.
    fn values(self) -> impl IntoView {
        let saved = Memo::new(move |_| self.read("values", Value::clone).unwrap_or_default());
        let (fault, pasted) = (RwSignal::new(None::<String>), StoredValue::new(None::<Value>));
        let area = NodeRef::<leptos::html::Textarea>::new();
        // What was typed stays as it is; only values from elsewhere replace it.
        watch(move || {
            if let Some(area) = area.get().filter(|_| pasted.read_value().as_ref() != Some(&*saved.read())) {
                area.set_value(&forms::list_text(&saved.read(), "\n", 17));
                pasted.set_value(Some(saved.get()));
                fault.set(None);
            }
        });
        let read = move |event| {
            let outcome = shape::times(&event_target_value(&event).into()).and_then(|times| {
                pasted.set_value(Some(times.clone().into()));
                self.amend(Object::from_iter([("values".to_owned(), times.into())]))
            });
            fault.set(outcome.err());
        };
        let tally = move || {
            let times = shape::times(&saved.read()).unwrap_or_default();
            let mean = format::brief(times.iter().sum::<f64>() / times.len() as f64);
            format!(
                "{} values with mean {mean}. Only their shape is used: the rate sets the mean.",
                format::whole(times.len())
            )
        };
        let hint = StoredValue::new(fresh_id("values"));
        view! {
            <textarea node_ref=area name=format!("{}-values", self.key) rows="3" spellcheck="false"
                placeholder="Paste a column of times" aria-label=format!("{}: measured values", self.label)
                aria-describedby=hint.get_value() aria-invalid=move || fault.read().is_some().then_some("true")
                on:input=read />
            {move || fault.get().map(|message| view! { <p class="fault" role="alert">{message}</p> })}
            <p class="hint" id=hint.get_value()>{tally}</p>
        }
    }
}
