//! The servers, what the file lacks, which part of it is used, and the ways on to the other tabs.

use figures::log::{account_line, day_options, missing_columns, period_options, rate_text, time_text};
use formats::scenario::{fields, link};
use leptos::prelude::*;
use models::limits::MAX_COUNT;
use models::log::Clock;
use models::message::quoted;
use solvers::log::{Days, Fit};

use super::fitted::{Fitted, typed};
use super::panels::FILE;
use super::session::Session;
use super::sources::OtherLogs;
use crate::ui::widgets::{Choice, Field, Select, Slider, Span, Subject, Verdict, use_stage};

/// Builds a control for as long as the log on show needs it.
fn when<V: IntoView + 'static>(
    session: Session,
    is_needed: fn(&Fit) -> bool,
    control: impl Fn() -> V + Send + 'static,
) -> impl IntoView {
    let is_needed = Memo::new(move |_| session.fit().is_some_and(|fit| is_needed(&fit)));
    move || is_needed.get().then(|| untrack(&control).into_any())
}

#[component]
pub(super) fn Controls(fitted: Fitted) -> impl IntoView {
    let (session, stage) = (fitted.session, use_stage());
    let account = move || session.shown.get().map(|shown| account_line(&shown.input.name, &shown.account));
    let has_servers = move || fitted.is_complete.get().then(|| view! { <Servers fitted /> });
    view! {
        <button type="button" class="account" on:click=move |_| stage.show(Subject::Panel(FILE))>{account}</button>
        {when(session, |fit| fit.chain.is_none() && fit.arrivals.is_none(), move || lacking(fitted, true))}
        {when(session, |fit| fit.chain.is_none() && fit.service.is_none(), move || lacking(fitted, false))}
        <Join session />
        {has_servers}
        {when(session, |fit| fit.chain.is_none(), move || open_queue(fitted))}
        {when(session, |fit| fit.chain.as_ref().is_some_and(|chain| !chain.time_in.is_empty()), move || clock(fitted))}
        {when(session, |fit| fit.chain.is_some(), move || open_chain(fitted))}
        {when(session, |fit| fit.arrivals.is_some() && matches!(fit.clock, Clock::Dated(_)), move || days(session))}
        {when(session, |fit| fit.arrivals.is_some(), move || period(session))}
        <p class="hint">{move || missing_columns(&*session.fit()?)}</p>
        <OtherLogs session />
    }
}

#[component]
fn Servers(fitted: Fitted) -> impl IntoView {
    let type_count = move |text: String| {
        Verdict::from(fields::whole(&link::value_of(&text), 1, MAX_COUNT as u64).map(|count| fitted.servers.set(count)))
    };
    view! {
        <Slider name="s" label="Servers" symbol="s" span={Span::Count { least: 1, usual: 12 }} on_type=type_count
            value=Signal::derive(move || fitted.server_count() as f64)
            on_slide=move |count: f64| fitted.servers.set(count as usize)>
            <span>{move || fitted.check().map(|check| check.servers_words())}</span>
            <button type="button" disabled=move || fitted.servers.is("") on:click=move |_| fitted.servers.set("")>"Reset"</button>
        </Slider>
    }
}

/// Asks for the arrival rate, or for the mean service time.
fn lacking(fitted: Fitted, is_rate: bool) -> impl IntoView {
    let session = fitted.session;
    let (name, label, setting) = match is_rate {
        true => ("lambda", "Arrival rate", fitted.lambda),
        false => ("mean-service", "Mean service time", fitted.mean_service),
    };
    let commit = move |text: String| {
        let fit = untrack(|| session.fit()).filter(|_| !text.trim().is_empty());
        Verdict::from(fit.map_or(Ok(()), |fit| typed(&fit, &text, is_rate).map(drop)).map(|()| {
            setting.set(text.trim());
            session.is_joined.set(false);
        }))
    };
    let value = move || if is_rate { fitted.choices.read().lambda } else { fitted.choices.read().mean_service };
    let text = move || match session.joined() {
        Some(other) => value().map(|mean| time_text(&other.fit, mean)).unwrap_or_default(),
        None => setting.get(),
    };
    let example = move || session.fit()?.unit().map(|_| if is_rate { "e.g. 30/h" } else { "e.g. 4 min" }.to_owned());
    let hint = move || {
        let fit = session.fit()?;
        Some(match (value(), session.joined()) {
            (_, Some(other)) => format!("With its shape, from {}.", quoted(&other.input.name)),
            (Some(rate), _) if is_rate => format!("Taken as {}, arriving at random.", rate_text(&fit, rate)),
            (Some(mean), _) => format!("Taken as {}, and exponential.", time_text(&fit, mean)),
            (None, _) => "The file does not give it. Type it to see the waits.".to_owned(),
        })
    };
    view! {
        <div class="row lacking">
            <span class="caption">{label}</span>
            <Field name label text=Signal::derive(text) on_commit=commit placeholder=Signal::derive(example) />
            <p class="hint">{hint}</p>
        </div>
    }
}

/// Offers the file before this one, if one has only the arrivals and the other the service times.
#[component]
fn Join(session: Session) -> impl IntoView {
    move || {
        let (shown, other) = (session.shown.get()?, session.previous.get().filter(|_| !session.is_joined.get())?);
        let has_arrivals = |fit: &Fit| fit.arrivals.is_some() && fit.service.is_none();
        let part = match (&*shown.fit, &*other.fit) {
            (this, that) if shown.input.example().is_some() || this.clock.has_unit() != that.clock.has_unit() => {
                return None;
            }
            (this, that) if has_arrivals(this) && that.service.is_some() => "service times",
            (this, that) if has_arrivals(that) && this.arrivals.is_none() && this.service.is_some() => "arrivals",
            _ => return None,
        };
        let caption = format!("Use the {part} of {}", quoted(&other.input.name));
        Some(view! { <button type="button" class="primary join" on:click=move |_| session.join()>{caption}</button> })
    }
}

fn open_button(fitted: Fitted, caption: &'static str, as_day: bool, is_first: Signal<bool>) -> impl IntoView {
    view! {
        <button type="button" class:primary=is_first disabled=move || fitted.session.is_reading() || fitted.chain.is_stale()
            on:click=move |_| _ = untrack(|| fitted.open(as_day))>{caption}</button>
    }
}

fn open_queue(fitted: Fitted) -> impl IntoView {
    let first = Memo::new(move |_| fitted.check().filter(|check| check.is_complete).map(|check| check.suits_day()));
    let button = move |caption, as_day| {
        open_button(fitted, caption, as_day, Signal::derive(move || first.get() == Some(as_day)))
    };
    view! {
        <div class="buttons onward">
            {button("Open as a queue", false)}
            {when(fitted.session, |fit| fit.arrivals.is_some(), move || button("Open as a day", true))}
        </div>
    }
}

fn open_chain(fitted: Fitted) -> impl IntoView {
    view! {
        <div class="buttons onward">{open_button(fitted, "Open as a Markov chain", false, true.into())}</div>
        {move || fitted.chain.error().map(|error| view! { <p class="fault" role="alert">{error.message().to_owned()}</p> })}
    }
}

fn clock(fitted: Fitted) -> impl IntoView {
    let otherwise = Signal::derive(move || Some(if fitted.is_continuous.get() { "continuous" } else { "discrete" }));
    view! {
        <div class="row">
            <span class="caption">"Time"</span>
            <Choice label="Time" setting=fitted.clock otherwise options=&[("discrete", "In steps"), ("continuous", "Continuous")] />
        </div>
    }
}

fn days(session: Session) -> impl IntoView {
    // Once some days are chosen, the fit no longer knows of the others.
    let present = Memo::new(move |before: Option<&[bool; 7]>| match session.shown.get() {
        Some(shown) if shown.task.settings.days == Days::All => {
            shown.fit.arrivals.as_ref().map_or([false; 7], |arrivals| arrivals.by_weekday.map(f64::is_finite))
        }
        _ => before.copied().unwrap_or([true; 7]),
    });
    let options = Signal::derive(move || {
        let has = |days: std::ops::Range<usize>| present.read()[days].contains(&true);
        let is_offered = |days: Days| match days {
            Days::All => true,
            Days::Weekdays | Days::Weekends => has(0..5) && has(5..7),
            Days::Only(day) => has(day..day + 1),
        };
        day_options()
            .into_iter()
            .filter(|option| is_offered(option.0) || session.days.is(&option.1))
            .map(|(_, key, caption)| (key, caption))
            .collect::<Vec<_>>()
    });
    let is_choice = Memo::new(move |_| options.read().len() > 2);
    let differ = move || session.fit().is_some_and(|fit| fit.arrivals.as_ref().is_some_and(|it| it.days_differ));
    move || {
        is_choice.get().then(|| {
            view! {
                <label class="row" class:caution=differ>
                    <span class="caption">"Days"</span>
                    <Select name="days" label="Days" options value=Signal::derive(move || session.days.get())
                        on_change=move |key: String| session.days.set(key) />
                    {move || differ().then(|| view! { <span>"These days differ. Choose some that are alike."</span> })}
                </label>
            }
        })
    }
}

fn period(session: Session) -> impl IntoView {
    let options = Signal::derive(move || {
        let Some(shown) = session.shown.get() else { return Vec::new() };
        let periods = period_options(&shown.fit, shown.row_period).into_iter();
        periods.map(|period| (period.to_string(), time_text(&shown.fit, period))).collect()
    });
    let taken = move || Some(session.fit()?.arrivals.as_ref()?.profile.period.to_string());
    let value =
        move || if session.is_reading() && !session.period.is("") { Some(session.period.get()) } else { taken() };
    view! {
        <label class="row">
            <span class="caption">"Each period"</span>
            <Select name="period" label="Each period" options value=Signal::derive(move || value().unwrap_or_default())
                on_change=move |period: String| session.period.set(period) />
        </label>
    }
}
