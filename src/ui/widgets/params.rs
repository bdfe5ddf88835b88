//! What the Birth–death and Markov chain tabs share: a slider for each named parameter, and the sweep.

use figures::sweep::{ParamKind, ParamSweep, Swept};
use figures::{Chart, Point, tick_step};
use formats::input::Parsed;
use formats::input::formula::names;
use formats::scenario::link;
use formats::scenario::params::Params;
use leptos::prelude::*;
use serde_json::Value;

use super::{Drawing, Plot, Select, Slider, Span, Verdict};
use crate::ui::compute::use_task;
use crate::ui::document::use_document;
use crate::ui::watch;

/// A tab's named parameters, and how to change one.
#[derive(Clone, Copy)]
pub(crate) struct NamedParameters {
    pub params: Memo<Params>,
    pub among_probabilities: Signal<bool>,
    pub set: Callback<(String, Value), Parsed<()>>,
}

impl NamedParameters {
    fn names(self) -> Memo<Vec<String>> {
        Memo::new(move |_| self.params.read().iter().map(|entry| entry.0.clone()).collect())
    }

    fn value(self, name: &str) -> f64 {
        self.params.read().iter().find(|entry| entry.0 == name).map_or(f64::NAN, |entry| entry.1)
    }

    fn kind(self, name: &str) -> ParamKind {
        ParamKind::of(name, self.value(name), self.among_probabilities.get())
    }
}

#[component]
pub(crate) fn ParamSliders(parameters: NamedParameters) -> impl IntoView {
    let names = parameters.names();
    let held_back = RwSignal::new(None::<String>);
    watch(move || parameters.params.with(|_| held_back.set(None)));
    let slider = move |name: String| {
        let span = match untrack(|| parameters.kind(&name)) {
            ParamKind::Count => Span::Count { least: 1, usual: 20 },
            ParamKind::Chance => Span::Fixed { min: 0.0, max: 1.0, step: 0.005 },
            ParamKind::Rate => Span::FromZero,
        };
        let key = StoredValue::new(name.clone());
        let set = move |value: Value| parameters.set.run((key.get_value(), value));
        view! {
            <Slider symbol=names::symbol(&name) name label="Parameter" span
                value=Signal::derive(move || parameters.value(&key.read_value()))
                on_slide=move |value: f64| held_back.set(set(value.into()).err())
                on_type=move |text: String| Verdict::from(set(link::value_of(&text))) />
        }
    };
    view! {
        {move || { parameters.among_probabilities.track(); names.get().into_iter().map(slider).collect_view() }}
        {move || held_back.get().map(|why| view! { <p class="fault" role="alert">"The slider stops here. "{why}</p> })}
    }
}

/// The swept parameter's name, its kind and its range.
type SweepAxis = (String, ParamKind, (f64, f64));

/// A result against one parameter. Dragging in it moves that parameter.
#[component]
pub(crate) fn SweepPlot(
    parameters: NamedParameters,
    /// `None` where the model is too large to sweep.
    #[prop(into)]
    swept: Signal<Option<Swept>>,
    /// The result's present value, or NaN if it is not one number.
    #[prop(into)]
    now: Signal<f64>,
    /// Names or chooses the result.
    children: Children,
) -> impl IntoView {
    let document = use_document();
    let (names, chosen) = (parameters.names(), document.setting("across", ""));
    let across =
        Memo::new(move |_| names.with(|names| names.iter().find(|name| chosen.is(name)).or(names.first()).cloned()));
    // The range holds still for as long as it suits the value.
    let axis = Memo::new(move |before: Option<&Option<SweepAxis>>| {
        let name = across.get()?;
        let (value, kind) = (parameters.value(&name), parameters.kind(&name));
        let suits = |(old, _, (low, high)): &SweepAxis| {
            *old == name && (*low..=*high).contains(&value) && (value == 0.0 || value.abs() >= high / 100.0)
        };
        let reach = tick_step(if value == 0.0 { 2.0 } else { 2.0 * value.abs() });
        let range = match kind {
            ParamKind::Count => (1.0, reach.max(10.0)),
            ParamKind::Chance => (0.0, 1.0),
            ParamKind::Rate => (if value < 0.0 { -reach } else { 0.0 }, reach),
        };
        before.cloned().flatten().filter(suits).or(Some((name, kind, range)))
    });
    let sweep = use_task(move || {
        let ((name, kind, range), swept) = (axis.get()?, swept.get()?);
        Some(ParamSweep::new(&document.object(), name, range, kind, swept))
    });
    let drawn =
        sweep.drawing(move |curves| curves.marked(parameters.value(&across.get().unwrap_or_default()), now.get()));
    let chart = Memo::new(move |_| match (across.read().is_some(), swept.read().is_some()) {
        (false, _) => Some(Chart::empty("There is nothing to sweep. Use a name, such as a or λ, in a rate.").into()),
        (_, false) => Some(Chart::empty("This chain is too large to sweep. Use 100 states or fewer.").into()),
        _ => drawn.chart.get(),
    });
    let drag = move |(x, _): Point| {
        if let Some((name, kind, (low, high))) = axis.get_untracked() {
            let value = if kind == ParamKind::Count { x.round() } else { x };
            _ = parameters.set.run((name, value.clamp(low, high).into()));
        }
    };
    let options =
        Signal::derive(move || names.get().into_iter().map(|name| (name.clone(), names::symbol(&name))).collect());
    let tools = move || {
        view! {
            <span class="params" class:phrase=move || across.read().is_some()>
                {children()}
                "against"
                <Select name="across" label="Against" options
                    value=Signal::derive(move || across.get().unwrap_or_default())
                    on_change=move |name| chosen.set(name) />
            </span>
        }
    };
    view! { <Plot id="sweep" title="Sweep" drawing={Drawing { chart, ..drawn }} tools on_pick=drag /> }
}
