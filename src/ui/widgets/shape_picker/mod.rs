//! Chooses a shape and its parameters, and sketches its density.

mod measured;

use figures::format;
use figures::variability::forms::{FORMS, Form, VariabilitySlider};
use figures::variability::given::Pair;
use figures::variability::{Sketch, forms};
use formats::input::{Parsed, number, rate};
use formats::scenario::fields::Object;
use formats::scenario::schedule::edit::Profile;
use formats::scenario::{fields, unit};
use leptos::prelude::*;
use measured::MeasuredValues;
use models::Model;
use models::distribution::Shape;
use models::unit::Unit;
use serde_json::Value;

use crate::ui::compute::use_task;
use crate::ui::document::{Document, use_document};
use crate::ui::watch;
use crate::ui::widgets::{Field, Select, Slider, Span, Verdict};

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
        _ = editor.set(Some(written).filter(|_| index > 0), None, None);
    };
    let options: Vec<_> = FORMS.iter().map(|form| (form.kind.to_owned(), form.title.to_owned())).collect();
    let kind = Signal::derive(move || FORMS[chosen.get()].kind.to_owned());
    let sketch = use_task(move || Some(Sketch(shape.get())));
    let summary = move || sketch.get().map(|drawn| drawn.summary.clone());
    let parameters = move || {
        let form = &FORMS[chosen.get()];
        untrack(|| {
            let values = (form.kind == "empirical").then(|| view! { <MeasuredValues editor /> });
            let times = Pair::of(form.kind).map(|pair| editor.times(form.kind, pair, shape));
            (form.slider.map(|slider| editor.slider(form, slider, shape)), times, editor.lists(form), values)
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
pub(super) struct Editor {
    pub document: Document,
    pub key: &'static str,
    pub label: &'static str,
}

impl Editor {
    /// The rate to which the shape is scaled.
    pub fn rate(self) -> f64 {
        match &self.document.scenario().model {
            Model::Queue(queue) if self.key == "service" => queue.mu,
            Model::Queue(queue) => queue.lambda,
            Model::Renewal(renewal) => renewal.lambda,
            Model::Schedule(schedule) => Profile::Speed.level(&schedule.periods),
            _ => f64::NAN,
        }
    }

    /// Replaces the shape, and with it the rate and the unit if they are given.
    pub fn set(self, written: Option<Value>, rate: Option<f64>, unit: Option<Unit>) -> Parsed<()> {
        let rate_key = if self.key == "service" { "mu" } else { "lambda" };
        let edit = self.document.edit(|object| {
            // The old shape may have been all that stated the rate.
            if rate.is_some() || !object.contains_key(rate_key) {
                object.insert(rate_key.into(), rate.unwrap_or_else(|| untrack(|| self.rate())).into());
                object.shift_remove(Profile::Speed.scale_key());
            }
            unit::set(object, unit);
            match written {
                Some(written) => object.insert(self.key.into(), written),
                None => object.shift_remove(self.key),
            };
        });
        edit.map_err(|error| error.message().to_owned())
    }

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

    fn slider(self, form: &'static Form, slider: VariabilitySlider, shape: Memo<Shape>) -> impl IntoView {
        let VariabilitySlider { key, label, symbol, range: [min, max, step] } = slider;
        let value = move || {
            self.read(key, fields::real).and_then(Result::ok).unwrap_or_else(|| slider.value_for(&shape.read()))
        };
        let set = move |value: f64| self.set(Some(form.with_slider_at(value)?), None, None);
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

    /// Fields for the two times by which a problem would state this shape.
    fn times(self, kind: &'static str, pair: Pair, shape: Memo<Shape>) -> impl IntoView {
        let times = Memo::new(move |_| pair.times(&shape.read(), self.rate()));
        let field = move |(which, (key, caption)): (usize, (&str, &'static str))| {
            let commit = move |text: String| {
                let unit = untrack(|| self.document.unit()).or_else(|| rate::unit_in(&text));
                let time = fields::time(&text.into(), unit);
                let given = time.and_then(|time| pair.with_time(kind, times.get_untracked(), which, time));
                Verdict::from(given.and_then(|(written, rate)| self.set(Some(written), Some(rate), unit)))
            };
            view! {
                <span>{caption}</span>
                <Field name=format!("{}-{key}", self.key) label=format!("{}: {caption}", self.label) on_commit=commit
                    text=Signal::derive(move || format::typed(times.get()[which], 5)) />
            }
        };
        view! { <div class="aside times">{pair.names().into_iter().enumerate().map(field).collect_view()}</div> }
    }
}

/// Remarks on how the tab's shapes were read.
#[component]
pub(crate) fn ShapeNotes() -> impl IntoView {
    let document = use_document();
    let notes = Memo::new(move |_| document.scenario().notes.join(" "));
    view! { <p class="caution">{notes}</p> }
}
