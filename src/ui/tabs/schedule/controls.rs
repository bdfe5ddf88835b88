//! The sliders that scale the whole day, its target, and its customers.

use figures::format;
use figures::schedule::{PRESETS, in_brief};
use formats::input::amount::Amount;
use formats::input::{Parsed, rate};
use formats::scenario::schedule::edit::Profile;
use formats::scenario::{conversion, fields, link};
use leptos::prelude::*;
use models::limits::MAX_COUNT;
use serde_json::Value;

use super::day::{DayControls, ShiftEndSelect};
use super::forecast::ForecastImport;
use super::formula::DemandFormula;
use super::{edit_day, use_schedule};
use crate::ui::document::{Document, use_document};
use crate::ui::widgets::{
    Fold, LimitInput, PinList, Presets, RateControl, ShapeNotes, ShapePicker, Slider, Span, TargetInputs, UnitSelect,
    Verdict, target_default,
};

/// The waiting places that K starts with on leaving ∞.
const USUAL_PLACES: usize = 10;

#[component]
pub(super) fn Controls(target: TargetInputs) -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    let has_one_speed = Memo::new(move |_| {
        Profile::Speed.is_flat(&schedule.read().periods) && !document.object().contains_key(Profile::Speed.scale_key())
    });
    let speed = move || match has_one_speed.get() {
        true => view! {
            <RateControl key="mu" label="Service rate" symbol="μ" mean="mean service time"
                value=Signal::derive(move || schedule.read().periods[0].mu) />
        }
        .into_any(),
        false => view! { <LevelSlider profile=Profile::Speed label="Usual service rate" symbol="μ" /> }.into_any(),
    };
    let service = Memo::new(move |_| schedule.read().service.clone());
    let shape = Signal::derive(move || if service.read().is_exponential() { "" } else { "simulated" }.to_owned());
    view! {
        <Presets presets=PRESETS />
        <DemandFormula><ForecastImport /></DemandFormula>
        <LevelSlider profile=Profile::Demand label="Peak arrival rate" symbol="λ" />
        {speed}
        <LevelSlider profile=Profile::Staff label="Peak staff" symbol="s" />
        <TargetControls target />
        <ShiftEndSelect />
        <UnitSelect defaults=target_defaults />
        <DayControls />
        <Customers />
        <Fold title="Variability" status=shape>
            <ShapePicker key="service" label="Service" shape=service />
            <ShapeNotes />
        </Fold>
        <PinList in_brief=|pin, unit| Some(in_brief(&pin.schedule_in(unit)?, unit)) />
    }
}

/// The target's times, so that a change of unit leaves it as it was.
fn target_defaults(document: Document) -> Vec<(&'static str, f64)> {
    let used = ["service", &document.view("target").unwrap_or_else(|| "service".into())].map(target_default);
    used.into_iter().flatten().filter_map(|(key, default)| Some((key, default.parse().ok()?))).collect()
}

/// Scales every period in proportion.
#[component]
fn LevelSlider(profile: Profile, label: &'static str, symbol: &'static str) -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    let is_rate = profile != Profile::Staff;
    let level = Signal::derive(move || format::rounded(profile.level(&schedule.read().periods), 9));
    let set = move |level: f64| edit_day(document, |object, day| profile.set_level(object, day, level));
    let type_level = move |text: String| -> Parsed<()> {
        let (typed, unit) = (link::value_of(&text), untrack(|| document.unit()));
        let level = match is_rate {
            true => fields::positive_rate(&typed, unit.or_else(|| rate::unit_in(&text)))?,
            false => fields::whole(&typed, 1, MAX_COUNT as u64)? as f64,
        };
        let adopted = rate::unit_in(&text).filter(|_| is_rate && unit.is_none());
        let adopt = |unit| document.edit_sheet(|sheet| conversion::convert(sheet, Some(unit)));
        adopted.map_or(Ok(()), adopt).and_then(|()| set(level)).map_err(|error| error.message().to_owned())
    };
    let per = Signal::derive(move || document.unit().filter(|_| is_rate).map(|unit| format!("/{}", unit.symbol())));
    let aside = move || {
        let factor = document.object().get(profile.scale_key()).and_then(|value| fields::real(value).ok());
        match factor {
            _ if profile == Profile::Speed => {
                format!("{} each, on average", format::duration(1.0 / level.get(), document.unit(), 3))
            }
            None => "scales every period".to_owned(),
            Some(factor) => format!("every period × {}", format::brief(factor)),
        }
    };
    let span = if is_rate { Span::Positive } else { Span::Count { least: 1, usual: 40 } };
    view! {
        <Slider name=profile.key() label symbol span value=level unit=per on_slide=move |level: f64| _ = set(level)
            on_type=move |text: String| Verdict::from(type_level(text))>
            <span>{aside}</span>
        </Slider>
    }
}

#[component]
fn TargetControls(target: TargetInputs) -> impl IntoView {
    let is_service = Memo::new(move |_| target.target() == target.service());
    let within = target_default("service").map(|setting| LimitInput::new(setting, Amount::Time));
    // The service level is plotted whatever the target is.
    let time = move || {
        let field = within.filter(|_| !is_service.get())?.field("Served in time: within", "Time to be served");
        Some(view! { <div class="sizing-goal">{field}</div> })
    };
    view! {
        <div class="day-target" role="group" aria-label="Target for each period">
            <div class="sizing-goal"><span class="caption">"Target"</span>{target.fields()}</div>
            {time}
            {target.allowances(true.into(), true.into(), false.into())}
        </div>
    }
}

#[component]
fn Customers() -> impl IntoView {
    let (document, schedule) = (use_document(), use_schedule());
    let most_staff = move || Profile::Staff.level(&schedule.read_untracked().periods) as usize;
    let set_room = move |room: Value| _ = document.set("K", room);
    let status = Signal::derive(move || {
        let schedule = schedule.read();
        let parts = [schedule.capacity.map(|_| "limited room"), (schedule.theta > 0.0).then_some("impatient")];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    });
    view! {
        <Fold title="Customers" status>
            <RateControl key="theta" label="Rate of giving up" symbol="θ" mean="mean patience" span=Span::FromZero
                value=Signal::derive(move || schedule.read().theta) />
            <Slider name="K" label="Total room" symbol="K" span={Span::Count { least: 1, usual: 50 }}
                value=Signal::derive(move || schedule.read().capacity.map_or(f64::INFINITY, |room| room as f64))
                on_slide=move |room: f64| set_room((room as usize).max(most_staff()).into())
                on_infinite=move |infinite| set_room(if infinite { "inf".into() } else { (most_staff() + USUAL_PLACES).into() })
                on_type=move |text: String| Verdict::from(document.set("K", link::value_of(&text)))>
                <span>"those in service and those waiting"</span>
            </Slider>
        </Fold>
    }
}
