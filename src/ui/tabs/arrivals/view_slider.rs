//! A slider for a number that belongs to the view and not to the scenario.

use formats::input::Parsed;
use formats::scenario::{fields, link};
use leptos::prelude::*;

use crate::ui::document::Document;
use crate::ui::widgets::{Slider, Span, Verdict};

#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Time,
    /// A time above zero.
    Length,
    Rate,
    Chance,
}

#[derive(Clone, Copy)]
pub(super) struct ViewSlider {
    pub key: &'static str,
    pub label: &'static str,
    pub symbol: &'static str,
    pub usual: f64,
    pub quantity: Quantity,
}

impl ViewSlider {
    fn read(self, document: Document, text: &str) -> Parsed<f64> {
        let (value, unit) = (link::value_of(text), document.unit());
        let within = |range: std::ops::RangeInclusive<f64>, cure: &'static str| {
            move |x| if range.contains(&x) { Ok(x) } else { Err(cure.to_owned()) }
        };
        match self.quantity {
            Quantity::Time => fields::time(&value, unit).and_then(within(0.0..=1e30, "Type a time up to 1e30.")),
            Quantity::Length => {
                fields::time(&value, unit).and_then(within(1e-30..=1e30, "Type a time above zero, up to 1e30."))
            }
            Quantity::Rate => fields::rate_or_zero(&value, unit),
            Quantity::Chance => fields::real(&value).and_then(within(0.0..=1.0, "Type a chance from 0 to 1.")),
        }
    }

    /// The value in the link, or the usual one if that is missing or unusable.
    pub fn get(self, document: Document) -> f64 {
        document.view(self.key).and_then(|text| self.read(document, &text).ok()).unwrap_or(self.usual)
    }

    pub fn set(self, document: Document, value: f64) {
        document.set_view(self.key, (value != self.usual).then(|| figures::format::typed(value, 12)).as_deref());
    }

    pub fn slider(self, document: Document) -> impl IntoView {
        let span = match self.quantity {
            Quantity::Length => Span::Positive,
            Quantity::Time | Quantity::Rate => Span::FromZero,
            Quantity::Chance => Span::Fixed { min: 0.0, max: 1.0, step: 0.01 },
        };
        let set = move |value: f64| self.set(document, value);
        view! {
            <Slider name=self.key label=self.label symbol=self.symbol span
                value=Signal::derive(move || self.get(document)) on_slide=set
                on_type=move |text: String| Verdict::from(untrack(|| self.read(document, &text)).map(set)) />
        }
    }
}

const fn slider(
    key: &'static str,
    label: &'static str,
    symbol: &'static str,
    usual: f64,
    quantity: Quantity,
) -> ViewSlider {
    ViewSlider { key, label, symbol, usual, quantity }
}

pub(super) const WAITED: ViewSlider = slider("waited", "Waited", "a", 1.0, Quantity::Time);
pub(super) const RIVALS: [ViewSlider; 3] = [
    slider("clock2", "Clock 2", "λ₂", 0.5, Quantity::Rate),
    slider("clock3", "Clock 3", "λ₃", 2.0, Quantity::Rate),
    slider("clock4", "Clock 4", "λ₄", 0.0, Quantity::Rate),
];
pub(super) const WINDOW: ViewSlider = slider("window", "Window", "T", 10.0, Quantity::Length);
pub(super) const SECOND: ViewSlider = slider("second", "Stream 2", "λ₂", 0.5, Quantity::Rate);
pub(super) const KEEP: ViewSlider = slider("keep", "Share kept", "p", 0.4, Quantity::Chance);
/// The renewal function does its most interesting things early.
pub(super) const EARLY: ViewSlider = slider("until", "Window", "T", 5.0, Quantity::Length);
pub(super) const LAG: ViewSlider = slider("lag", "Stretch", "h", 0.4, Quantity::Length);

/// The usual value of each slider that is a rate or a time.
pub(super) fn slider_defaults(_: Document) -> Vec<(&'static str, f64)> {
    let sliders = RIVALS.into_iter().chain([WAITED, WINDOW, SECOND, EARLY, LAG]);
    sliders.filter(|slider| slider.usual != 0.0).map(|slider| (slider.key, slider.usual)).collect()
}
