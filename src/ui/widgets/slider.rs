//! A slider with a text field that may go past its range.

use figures::{format, next_notch, notch, tick_step};
use leptos::prelude::*;
use web_sys::{Event, HtmlInputElement, KeyboardEvent};

use super::{Field, Verdict};
use crate::ui::app::use_app;
use crate::ui::watch;

/// The width of a thumb in CSS pixels, which its centre cannot travel.
const THUMB: f64 = 16.0;

/// How a slider chooses its range. The open-ended ones move their range to suit a value that was typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Span {
    /// Above zero.
    Positive,
    FromZero,
    /// Whole numbers from `least`, and at first up to `usual`.
    Count {
        least: usize,
        usual: usize,
    },
    Fixed {
        min: f64,
        max: f64,
        step: f64,
    },
}

#[derive(Clone, Copy, PartialEq)]
struct Range {
    min: f64,
    max: f64,
    step: f64,
}

impl Span {
    fn around(self, value: f64) -> Range {
        let value = if value.is_finite() { value } else { 0.0 };
        match self {
            Self::Fixed { min, max, step } => Range { min, max, step },
            Self::Count { least, usual } => {
                let max = if value <= usual as f64 { usual as f64 } else { tick_step(1.5 * value).min(1e7).max(value) };
                Range { min: least as f64, max, step: 1.0 }
            }
            Self::Positive | Self::FromZero => {
                let max = tick_step(if value == 0.0 { 2.0 } else { 2.0 * value.abs() });
                let step = format::rounded(10f64.powf((max / 499.0).log10().floor()), 1);
                let min = if self == Self::Positive { step } else { 0.0 };
                Range { min: if value < 0.0 { -max } else { min }, max, step }
            }
        }
    }
}

impl Range {
    /// Whether the thumb can show the value and still be of use.
    fn suits(self, value: f64) -> bool {
        !value.is_finite() || (self.min..=self.max).contains(&value) && (value == 0.0 || value.abs() >= self.max / 25.0)
    }
}

#[component]
pub(crate) fn Slider(
    /// The `name` of both inputs.
    #[prop(into)]
    name: String,
    #[prop(into)] label: String,
    #[prop(optional, into)] symbol: String,
    /// Infinity puts the thumb at the far end.
    #[prop(into)]
    value: Signal<f64>,
    span: Span,
    #[prop(into)] on_slide: Callback<f64>,
    #[prop(into)] on_type: Callback<String, Verdict>,
    /// What the field shows in place of the plain number.
    #[prop(optional, into)]
    typed: MaybeProp<String>,
    /// The unit beside the field, such as "/h".
    #[prop(optional, into)]
    unit: MaybeProp<String>,
    /// Adds an ∞ button, which calls this with its new state.
    #[prop(optional, into)]
    on_infinite: Option<Callback<bool>>,
    /// A line under the slider.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let value = Memo::new(move |_| value.get());
    let (app, slid) = (use_app(), StoredValue::new(false));
    let range = Memo::new(move |before: Option<&Range>| {
        let (value, slid) = (value.get(), slid.get_value());
        before
            .copied()
            .filter(|range| range.suits(value) || slid && value <= range.max)
            .unwrap_or_else(|| span.around(value))
    });
    let input = NodeRef::<leptos::html::Input>::new();
    let on_show = StoredValue::new(None);
    let place_thumb = move || {
        let (range @ Range { min, max, step }, value, input) = (range.get(), value.get(), input.get()?);
        // The range is set first, since the browser clamps the value to it.
        if on_show.write_value().replace(range) != Some(range) {
            for (attribute, number) in [("min", min), ("max", max), ("step", step)] {
                input.set_attribute(attribute, &format::typed(number, 12)).ok();
            }
        }
        if input.value_as_number() != value.min(max) {
            input.set_value_as_number(value.min(max));
        }
        slid.set_value(false);
        Some(())
    };
    watch(place_thumb);
    let slide = move |to: f64| {
        slid.set_value(true);
        app.slid.set_value(true);
        on_slide.run(format::rounded(to, 12));
        // The model may have held the value back, as K is held at s.
        untrack(place_thumb);
    };
    // The input keeps its fine step, for Shift with an arrow and for scripts. Only a pointer is led to round values.
    let is_pressed = StoredValue::new(false);
    let on_input = move |event: Event| {
        let (input, Range { min, max, step }) = (event_target::<HtmlInputElement>(&event), range.get_untracked());
        let (to, pixels) = (input.value_as_number(), || f64::from(input.client_width()) - THUMB);
        slide(match is_pressed.get_value() && event.is_trusted() && min < to && to < max {
            true => {
                ((notch(to, max - if min == step { 0.0 } else { min }, pixels()) / step).round() * step).clamp(min, max)
            }
            false => to,
        });
    };
    // A fine range would take a thousand presses to cross, so an arrow goes to the next round value.
    let on_key = move |event: KeyboardEvent| {
        is_pressed.set_value(false);
        let direction = match event.key().as_str() {
            "ArrowRight" | "ArrowUp" => 1.0,
            "ArrowLeft" | "ArrowDown" => -1.0,
            _ => return,
        };
        let Range { min, max, .. } = range.get_untracked();
        if matches!(span, Span::Positive | Span::FromZero) && !event.shift_key() {
            event.prevent_default();
            slide(next_notch(value.get_untracked(), direction, max).clamp(min, max));
        }
    };
    let spoken = format!("{label} {symbol}").trim().to_owned();
    let digits = if matches!(span, Span::Count { .. }) { 12 } else { 7 };
    // A value that is rounded anyway, as after a change of unit, is rounded to fit the field.
    let plain =
        move |value: f64| format::typed(value, if format::rounded(value, digits) == value { digits } else { 5 });
    let text = Signal::derive(move || typed.get().unwrap_or_else(|| plain(value.get())));
    let key = name.clone();
    let embedded = Memo::new(move |_| app.embedded_controls().is_some_and(|names| names.contains(&key)));
    let infinite = move || value.get().is_infinite();
    let infinity = on_infinite.map(|switch| view! {
        <button type="button" class="infinity" aria-label=format!("Infinite {spoken}")
            aria-pressed=move || infinite().to_string() on:click=move |_| switch.run(!untrack(infinite))>"∞"</button>
    });
    let (field_name, field_label) = (name.clone(), spoken.clone());
    let field = view! { <Field name=field_name label=field_label text on_commit=on_type class="value" /> };
    view! {
        <div class="control" class:embedded=embedded data-control=name.clone()>
            <span class="caption">{label}" "<var>{symbol}</var></span>
            <input type="range" node_ref=input name=name.clone() aria-label=spoken.clone()
                aria-valuetext=move || if infinite() { "infinite".to_owned() } else { text.get() }
                on:input=on_input on:keydown=on_key
                on:pointerdown=move |_| is_pressed.set_value(true) on:change=move |_| is_pressed.set_value(false) />
            {infinity}
            {field}
            {move || unit.get().map(|unit| view! { <span class="per">{unit}</span> })}
            {children.map(|children| view! { <div class="aside">{children()}</div> })}
        </div>
    }
}
