//! A chart on a canvas, with its title, legend and read-out.

use std::sync::Arc;

use figures::plot::Frame;
use figures::{Chart, Ink, Mark, Point, Readout, Series, format};
use leptos::prelude::*;
use numerics::deferred;
use numerics::error::Result;
use web_sys::PointerEvent;

use super::Figure;
use super::canvas::use_canvas;
use super::plot_data::PlotData;
use crate::ui::compute::{Computed, Lag};

/// A finger must move this far sideways before it drags anything, or every scroll past a plot would.
const TOUCH_SLOP: f64 = 10.0;

/// A chart that changes, and how far it lags behind the controls.
#[derive(Clone, Copy)]
pub(crate) struct Drawing {
    pub chart: Memo<Option<Arc<Chart>>>,
    pub lag: Signal<Lag>,
    pub progress: Signal<Option<f64>>,
    /// Whether its table is open.
    pub is_tabled: RwSignal<bool>,
}

impl Drawing {
    /// For a chart that is cheap enough to make on the spot.
    pub fn derive(chart: impl Fn() -> Option<Chart> + Send + Sync + 'static) -> Self {
        Self {
            chart: Memo::new(move |_| chart().map(Arc::new)),
            lag: Signal::stored(Lag::None),
            progress: Signal::stored(None),
            is_tabled: RwSignal::new(false),
        }
    }
}

impl<Output: Send + Sync + 'static> Computed<Output> {
    /// A chart made from this result. A refusal becomes an empty chart that shows its message.
    pub(crate) fn drawing(self, chart: impl Fn(&Output) -> Chart + Send + Sync + 'static) -> Drawing {
        let chart =
            move || self.get().map(|output| chart(&output)).or_else(|| Some(Chart::empty(self.error()?.message())));
        Drawing { lag: self.lag.into(), progress: self.progress.into(), ..Drawing::derive(chart) }
    }
}

/// Builds what lies over the canvas, from where the data is drawn.
type Overlay = Box<dyn FnOnce(RwSignal<Option<Frame>>) -> AnyView + Send>;

/// Where a pointer is as it is pressed and dragged, on the frame that was on show at the press.
pub(crate) struct Trace {
    pub frame: Frame,
    pub pixel: Point,
    pub is_press: bool,
}

#[component]
pub(crate) fn Plot(
    /// Its `data-plot`, its name in the link when enlarged, and the name of its exported files.
    id: &'static str,
    #[prop(into)] title: Signal<String>,
    drawing: Drawing,
    /// Controls beside the title.
    #[prop(optional, into)]
    tools: Option<ViewFnOnce>,
    /// Called with the roundest data point under the pointer as it is pressed and dragged.
    #[prop(optional, into)]
    on_pick: Option<Callback<Point>>,
    /// The same, with nothing rounded.
    #[prop(optional, into)]
    on_trace: Option<Callback<Trace>>,
    #[prop(optional)] overlay: Option<Overlay>,
    /// Whether a finger picks from its first touch, as when it draws.
    #[prop(optional)]
    is_freehand: bool,
    /// A line that follows a scrubber, at this x. Moving it redraws nothing.
    #[prop(optional, into)]
    cursor: MaybeProp<f64>,
    /// Controls under the chart.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let (title, drawing) = super::question::annotated(id, title, drawing);
    let chart = drawing.chart;
    let canvas = NodeRef::<leptos::html::Canvas>::new();
    let (pointer, picking) = (RwSignal::new(None::<Point>), StoredValue::new(None::<(Frame, Option<f64>)>));
    let frame = use_canvas(canvas, chart);
    let data_open = drawing.is_tabled;
    let read =
        move |pick: fn(&Chart) -> String| Memo::new(move |_| chart.read().as_deref().map(pick).unwrap_or_default());
    let summary = read(|chart| chart.summary.clone());
    let caution = read(|chart| chart.caution.clone());
    let why_empty = read(|chart| if chart.is_empty() { chart.summary.clone() } else { String::new() });
    let basis = Memo::new(move |_| chart.read().as_ref().filter(|chart| !chart.is_empty()).map(|chart| chart.basis()));

    let is_pickable = on_pick.is_some() || on_trace.is_some();
    let pixel_of = |event: &PointerEvent| (f64::from(event.offset_x()), f64::from(event.offset_y()));
    let follow = move |event: PointerEvent| {
        let pixel = pixel_of(&event);
        // A drag keeps the scale that it began with, or it would chase its own effect on the axis.
        let picked = picking.try_update_value(|drag| {
            let (frame, touched_at) = drag.as_mut()?;
            touched_at.take_if(|x| (pixel.0 - *x).abs() > TOUCH_SLOP);
            touched_at.is_none().then(|| frame.clone())
        });
        let picked = picked.flatten();
        pointer.set(Some(pixel).filter(|_| picked.is_none()));
        if let Some(frame) = picked {
            on_pick.inspect(|pick| pick.run(frame.picked(pixel)));
            on_trace.inspect(|trace| trace.run(Trace { frame, pixel, is_press: event.type_() == "pointerdown" }));
        }
    };
    let press = move |event: PointerEvent| {
        if let Some((frame, canvas)) =
            frame.get_untracked().zip(canvas.get_untracked()).filter(|_| is_pickable && event.button() == 0)
        {
            picking.set_value(Some((
                frame,
                (event.pointer_type() == "touch" && !is_freehand).then(|| pixel_of(&event).0),
            )));
            canvas.set_pointer_capture(event.pointer_id()).ok();
        }
        follow(event);
    };
    let release = move |event: PointerEvent| {
        picking.set_value(None);
        if event.type_() == "pointercancel" {
            pointer.set(None);
        }
    };
    // A finger's read-out stays after it lifts, since the finger was in the way.
    let leave = move |event: PointerEvent| {
        if event.pointer_type() != "touch" {
            pointer.set(None);
        }
    };
    let is_stale = Signal::derive(move || drawing.lag.get() == Lag::Stale);
    let caption = move || {
        view! {
            <span class="method" data-method=basis>{basis}</span>
            {move || (!caution.read().is_empty()).then(|| view! {
                <button type="button" class="doubt" title=caution on:click=move |_| data_open.set(true)
                    aria-label=move || format!("Caution: {}", caution.get())>"!"</button>
            })}
            <div class="tools">{tools.map(ViewFnOnce::run)}</div>
            <button type="button" class="icon data" title="Table and export" on:click=move |_| data_open.set(true)
                aria-label=move || format!("Table and export: {}", title.get()) />
        }
    };

    view! {
        <Figure id title is_stale caption>
            <Legend chart />
            <div class="canvas">
                <canvas node_ref=canvas data-plot=id role="img"
                    aria-label=move || format!("{}. {}", title.get(), summary.get())
                    class:pickable=is_pickable on:pointerdown=press on:pointermove=follow
                    on:pointerup=release on:pointercancel=release on:pointerleave=leave />
                {move || cursor.get().zip(frame.get()).map(|(x, frame)| rule(&frame, x, "cursor"))}
                {overlay.map(|overlay| overlay(frame))}
                {move || deferred_readout(pointer.get()?, &frame.get()?, chart.get()?.as_ref()).ok()}
                <p class="empty">{why_empty}</p>
                {move || (drawing.lag.get() != Lag::None).then(|| view! {
                    <progress aria-label="Computing" value=move || drawing.progress.get() />
                })}
            </div>
            {children.map(|children| view! { <div class="footer">{children()}</div> })}
            <PlotData id title chart open=data_open />
        </Figure>
    }
}

#[component]
fn Legend(chart: Memo<Option<Arc<Chart>>>) -> impl IntoView {
    let entries = Memo::new(move |_| {
        let Some(chart) = chart.get() else { return Vec::new() };
        let heat = chart
            .heat
            .iter()
            .map(|heat| ("heat", Ink::Served.css(), format!("{}, 0 to {}", heat.name, format::trimmed(heat.top, 2))));
        heat.chain(chart.legend().into_iter().map(|series| (swatch(series.mark), stripes(series), series.name.clone())))
            .collect()
    });
    let entry = |(kind, colour, name): (&'static str, String, String)| {
        view! { <span><i class=kind style=format!("color:{colour}") />{name}</span> }
    };
    let note = Memo::new(move |_| chart.read().as_ref().map(|chart| chart.note.clone()).unwrap_or_default());
    view! { <div class="legend">{move || entries.get().into_iter().map(entry).collect_view()}<p class="why">{note}</p></div> }
}

/// A swatch's colour, followed by its stripes if the series takes the colours of states.
fn stripes(series: &Series) -> String {
    let inks = series.swatch();
    let stripe = |index: usize| inks[index.min(inks.len() - 1)].css();
    [&stripe(0), ";--second:", &stripe(1), ";--third:", &stripe(2)].concat()
}

fn swatch(mark: Mark) -> &'static str {
    match mark {
        Mark::Bars(_) => "block",
        Mark::Band => "band",
        Mark::Dashed => "dashed",
        Mark::Dots | Mark::Handle => "dot",
        Mark::Rings => "ring",
        Mark::Line | Mark::Thin | Mark::Steps | Mark::Area => "line",
    }
}

fn rule(frame: &Frame, x: f64, class: &'static str) -> impl IntoView + use<> {
    let (area, left) = (frame.area, frame.area.clamp(frame.pixel((x, 0.0))).0);
    view! { <div class=class style=format!("top:{}px;height:{}px;translate:{left}px", area.top, area.height()) /> }
}

deferred!(
    fn deferred_readout(pixel: Point, frame: &Frame, chart: &Chart) -> Result<AnyView> {
        Ok(readout(pixel, frame, chart).into_any())
    }
);

fn readout(pixel: Point, frame: &Frame, chart: &Chart) -> Option<impl IntoView + use<>> {
    let readout = Readout::at(chart, frame.data(pixel)).filter(|_| frame.area.contains(pixel))?;
    // It stands on the side of the pointer that has more room.
    let place = if pixel.0 > (frame.area.left + frame.area.right) / 2.0 {
        format!("right:calc(100% - {}px)", pixel.0 - 14.0)
    } else {
        format!("left:{}px", pixel.0 + 14.0)
    };
    let lines = readout
        .lines
        .into_iter()
        .map(|(ink, name, value)| view! { <span><i class="dot" style:color=ink.css() />{name}</span><b>{value}</b> });
    Some(view! {
        {rule(frame, readout.x, "crosshair")}
        <div class="readout" style=place><strong>{readout.heading}</strong>{lines.collect_view()}</div>
    })
}
