//! Controls for a rate with its mean time, and for the unit of both.

use figures::format;
use formats::input::rate;
use formats::scenario::{conversion, link, unit};
use leptos::prelude::*;
use models::unit::Unit;

use super::{Field, Select, Slider, Span, Verdict};
use crate::ui::document::{Document, use_document};
use crate::ui::watch;

/// The characters that a rate's field shows.
const FIELD_WIDTH: usize = 7;

/// Edits the rate under `key` in the tab's scenario. Either the rate or its mean time can be typed.
#[component]
pub(crate) fn RateControl(
    key: &'static str,
    label: &'static str,
    symbol: &'static str,
    /// What the mean time is called, such as "mean service time".
    #[prop(into)]
    mean: Signal<&'static str>,
    #[prop(into)] value: Signal<f64>,
    #[prop(default = Span::Positive)] span: Span,
) -> impl IntoView {
    let document = use_document();
    let unit = Memo::new(move |_| document.unit());
    // A phrase too long for the field gives way to the number that it was understood as.
    let fits = |text: &str| text.chars().count() <= FIELD_WIDTH || rate::unit_in(text).is_none();
    // A plain time is shown in the time's field, wherever it was typed.
    let is_time = |text: &str| rate::unit_written(text).is_some();
    let typed = Memo::new(move |_| document.typed(key).filter(|text| fits(text) && !is_time(text)));
    let time_in_other_unit =
        Memo::new(move |_| document.typed(key).filter(|text| is_time(text) && rate::unit_in(text) != unit.get()));
    let mean_text = move || time_in_other_unit.get().unwrap_or_else(|| format::typed(1.0 / value.get(), 5));
    let mean_unit = move || unit.get().filter(|_| time_in_other_unit.read().is_none());
    let type_mean = move |text: String| {
        let text = rate::in_unit_shown(&text, &untrack(mean_text));
        let unit = unit.get_untracked().or_else(|| rate::unit_in(&text));
        let time = if formats::input::number::is_infinity(&text) { Ok(f64::INFINITY) } else { rate::time(&text, unit) };
        Verdict::from(time.and_then(|time| {
            if time <= 0.0 {
                return Err("Type a time above zero.".to_owned());
            }
            let edit = document.edit(|object| {
                object.insert(key.into(), if is_time(text.trim()) { text.trim().into() } else { (1.0 / time).into() });
                unit::set(object, unit);
            });
            edit.map_err(|error| error.message().to_owned())
        }))
    };
    let mean_label = format!("Mean time 1/{symbol}");
    let per = Signal::derive(move || {
        let has_own_unit = typed.read().as_deref().and_then(rate::unit_in).is_some();
        unit.get().filter(|_| !has_own_unit).map(|unit| format!("/{}", unit.symbol()))
    });
    view! {
        <Slider name=key label symbol value span typed=Signal::derive(move || typed.get()) unit=per
            on_slide=move |rate: f64| _ = document.set(key, rate)
            on_type=move |text: String| Verdict::from(document.set(key, link::value_of(&text)))>
            <span>{mean}{move || mean_unit().map(|unit| format!(" ({})", unit.symbol()))}</span>
            <Field name=format!("{key}-mean") label=mean_label on_commit=type_mean
                text=Signal::derive(mean_text) />
        </Slider>
    }
}

/// The view settings in use that are rates or times, each with its default, which is converted with the rest.
pub(crate) type Defaults = fn(Document) -> Vec<(&'static str, f64)>;

/// Chooses the tab's time unit.
#[component]
pub(crate) fn UnitSelect(#[prop(optional)] defaults: Option<Defaults>) -> impl IntoView {
    let document = use_document();
    let units = Unit::ALL.map(|unit| (unit.symbol().to_owned(), unit.symbol().to_owned()));
    let options: Vec<_> = [(String::new(), "none".to_owned())].into_iter().chain(units).collect();
    let refusal = RwSignal::new(None::<String>);
    watch(move || {
        document.track();
        refusal.maybe_update(|refusal| refusal.take().is_some());
    });
    let choose = move |symbol: String| {
        let to = formats::input::rate::unit(&symbol);
        let is_converted = to.is_some() && untrack(|| document.unit()).is_some();
        let defaults = defaults.filter(|_| is_converted).map(|defaults| untrack(|| defaults(document)));
        let outcome = document.edit_sheet(|sheet| {
            defaults.into_iter().flatten().for_each(|(key, value)| _ = sheet.view.entry(key).or_insert(value.into()));
            conversion::convert(sheet, to)
        });
        refusal.set(outcome.err().map(|error| error.to_string()));
    };
    view! {
        <label class="row" title="Changing from one unit to another converts every rate and time">
            <span class="caption">"Time unit"</span>
            <Select name="unit" label="Time unit" options on_change=choose
                value=Signal::derive(move || document.unit().map_or("", Unit::symbol).to_owned()) />
        </label>
        {move || refusal.get().map(|why| view! { <p class="fault" role="alert">"The unit stays as it is. "{why}</p> })}
    }
}
