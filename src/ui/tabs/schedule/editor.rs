//! The plot of the load against the staff, on which both are edited.

use figures::plot::Frame;
use figures::schedule::{Clock, grabbed, height, load_chart, nudged, painted};
use figures::{Point, format};
use formats::input::{Parsed, rate};
use formats::scenario::schedule::edit::Profile;
use formats::scenario::{fields, link};
use leptos::html::Div;
use leptos::prelude::*;
use models::limits::MAX_COUNT;
use models::schedule::Schedule;
use web_sys::KeyboardEvent;

use super::{edit_day, use_schedule};
use crate::ui::app::use_appearance;
use crate::ui::document::{Document, use_document};
use crate::ui::on_change;
use crate::ui::widgets::{Drawing, Field, Plot, Trace, Verdict};

/// A press only chooses a period, until it has moved this many pixels.
const SLOP: f64 = 4.0;
const KEYS: &str = "Up and down change it. Left and right go to another period, and with Shift take the value along.";

#[derive(Clone, Copy)]
struct Stroke {
    profile: Profile,
    /// The pixel of the press, for as long as the pointer stays near it.
    resting: Option<Point>,
    last: Point,
}

#[derive(Clone, Copy)]
struct Editor {
    document: Document,
    schedule: Memo<Schedule>,
    clock: Memo<Clock>,
    chosen: RwSignal<usize>,
    /// The latest.
    stroke: StoredValue<Stroke>,
    /// The end of the y axis, which holds still for the length of a stroke.
    top: RwSignal<Option<f64>>,
}

#[component]
pub(super) fn LoadPlot(clock: Memo<Clock>, pins: Memo<Vec<Schedule>>, cursor: Memo<Option<f64>>) -> impl IntoView {
    let (document, schedule, top) = (use_document(), use_schedule(), RwSignal::new(None));
    let stroke = StoredValue::new(Stroke { profile: Profile::Demand, resting: None, last: (0.0, 0.0) });
    let editor = Editor { document, schedule, clock, chosen: RwSignal::new(0), stroke, top };
    let drawing = Drawing::derive(move || Some(load_chart(&schedule.read(), document.unit(), &pins.read(), top.get())));
    let handles = [NodeRef::<Div>::new(), NodeRef::new()];
    let dragging = use_appearance().dragging;
    // The arrow keys go on where the pointer left off.
    let let_go = move |is_dragging: bool| {
        if !is_dragging && top.get().is_some() {
            top.set(None);
            handles[usize::from(stroke.get_value().profile == Profile::Staff)].get().map(|handle| handle.focus());
        }
    };
    on_change(move || dragging.get(), let_go);
    on_change(move || top.get().is_some(), |is_stroking| _ = hold_reading(is_stroking));
    let overlay = move |frame: RwSignal<Option<Frame>>| {
        (editor.handle(Profile::Demand, handles[0], frame), editor.handle(Profile::Staff, handles[1], frame)).into_any()
    };
    let per = move || document.unit().map(|unit| format!("/{}", unit.symbol()));
    view! {
        <Plot id="load" title="Load and staff" drawing cursor overlay=Box::new(overlay) is_freehand=true
            on_trace=move |trace| untrack(|| editor.trace(trace))
            tools=|| view! { <span class="hint">"Drag the curve or the bars"</span> }>
            <b class="period">{move || clock.get().stretch(editor.index(), editor.index())}</b>
            <label><var>"λ"</var>{editor.field(Profile::Demand, "This period’s arrival rate")}{per}</label>
            <label><var>"s"</var>{editor.field(Profile::Staff, "This period’s staff")}</label>
        </Plot>
    }
}

/// Keeps the words above the stage at their height. If they took another line, the plot would move under the pointer.
fn hold_reading(is_held: bool) -> Option<()> {
    let reading = document().query_selector(".reading").ok()??;
    let height = reading.get_bounding_client_rect().height();
    let style = if is_held { format!("height:{height}px;overflow:hidden") } else { String::new() };
    reading.set_attribute("style", &style).ok()
}

impl Editor {
    fn index(self) -> usize {
        self.chosen.get().min(self.schedule.read().periods.len() - 1)
    }

    fn value(self, profile: Profile) -> f64 {
        profile.of(&self.schedule.read().periods[self.index()])
    }

    fn values(self, profile: Profile) -> Vec<f64> {
        self.schedule.read().periods.iter().map(|period| profile.of(period)).collect()
    }

    /// A formula stays one until a value really changes.
    fn set_each(self, profile: Profile, values: &[f64]) -> Parsed<()> {
        if values == self.values(profile) {
            return Ok(());
        }
        edit_day(self.document, |object, _| profile.set_each(object, values)).map_err(|error| error.message().into())
    }

    fn set(self, profile: Profile, value: f64) -> Parsed<()> {
        let mut values = self.values(profile);
        values[self.index()] = value;
        self.set_each(profile, &values)
    }

    fn trace(self, Trace { frame, pixel, is_press }: Trace) {
        let (point, mut stroke) = (frame.data(pixel), self.stroke.get_value());
        let top = frame.data((pixel.0, frame.area.top)).1;
        if is_press {
            let profile = grabbed(&self.schedule.read(), point, stroke.profile);
            stroke = Stroke { profile, resting: Some(pixel), last: point };
            self.top.set(Some(top));
        }
        stroke.resting.take_if(|press| (pixel.0 - press.0).hypot(pixel.1 - press.1) > SLOP);
        if stroke.resting.is_none() {
            let values = painted(&self.schedule.read(), stroke.profile, stroke.last, point, top);
            _ = self.set_each(stroke.profile, &values);
            stroke.last = point;
        }
        self.chosen.set(self.clock.get().index_at(stroke.last.0));
        self.stroke.set_value(stroke);
    }

    fn press_key(self, profile: Profile, event: &KeyboardEvent) -> Option<()> {
        let (index, last, value) = (self.index(), self.schedule.read().periods.len() - 1, self.value(profile));
        let (to, presses) = match event.key().as_str() {
            _ if event.ctrl_key() || event.alt_key() || event.meta_key() => return None,
            "ArrowUp" => (index, 1),
            "ArrowDown" => (index, -1),
            "PageUp" => (index, 10),
            "PageDown" => (index, -10),
            "ArrowLeft" => (index.saturating_sub(1), 0),
            "ArrowRight" => (last.min(index + 1), 0),
            "Home" => (0, 0),
            "End" => (last, 0),
            _ => return None,
        };
        self.chosen.set(to);
        if presses != 0 {
            let value = nudged(&self.schedule.read(), profile, index, presses);
            _ = self.set(profile, value);
        } else if event.shift_key() {
            let mut values = self.values(profile);
            values[index.min(to)..=index.max(to)].fill(value);
            _ = self.set_each(profile, &values);
        }
        Some(())
    }

    /// What the keyboard holds: a ring on the chosen period's demand, or on its staff.
    fn handle(self, profile: Profile, node: NodeRef<Div>, frame: RwSignal<Option<Frame>>) -> impl IntoView {
        let place = move || {
            let (frame, index) = (frame.get()?, self.index());
            let point = (self.clock.get().middle(index), height(profile, &self.schedule.read().periods[index]));
            let (x, y) = frame.area.clamp(frame.pixel(point));
            Some(format!("translate:{x}px {y}px"))
        };
        let spoken = move || {
            let amount = match (profile, self.value(profile)) {
                (Profile::Staff, servers) => format!("{} on duty", format::whole(servers as usize)),
                (_, rate) => format!("{} arrivals {}", format::trimmed(rate, 4), format::per(self.document.unit())),
            };
            format!("{}: {amount}", self.clock.get().stretch(self.index(), self.index()))
        };
        let on_key = move |event: KeyboardEvent| {
            if untrack(|| self.press_key(profile, &event)).is_some() {
                event.prevent_default();
            }
        };
        let label = if profile == Profile::Staff { "Staff in one period" } else { "Demand in one period" };
        let most = move || format::typed(2.0 * profile.level(&self.schedule.read().periods).max(1.0), 6);
        view! {
            <div class="handle" node_ref=node data-handle=profile.key() style=place tabindex="0" role="slider"
                aria-label=label aria-description=KEYS aria-orientation="vertical" aria-valuemin="0" aria-valuemax=most
                aria-valuenow=move || format::typed(self.value(profile), 9) aria-valuetext=spoken on:keydown=on_key />
        }
    }

    fn field(self, profile: Profile, label: &'static str) -> impl IntoView {
        let commit = move |text: String| {
            let (typed, unit) = (link::value_of(&text), self.document.unit());
            let value = match profile {
                Profile::Staff => fields::whole(&typed, 0, MAX_COUNT as u64)? as f64,
                _ if unit.is_none() && rate::unit_in(&text).is_some() => return Err("Choose a time unit first.".into()),
                _ => fields::rate_or_zero(&typed, unit)?,
            };
            self.set(profile, value)
        };
        let digits = if profile == Profile::Staff { 9 } else { 4 };
        view! {
            <Field name=format!("period-{}", profile.key()) label on_commit=move |text| Verdict::from(untrack(|| commit(text)))
                text=Signal::derive(move || format::typed(self.value(profile), digits)) />
        }
    }
}
