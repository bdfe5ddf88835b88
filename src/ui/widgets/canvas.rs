//! Keeps a canvas sharp and its chart drawn.

use std::sync::Arc;

use figures::plot::{Frame, Look};
use figures::{Axis, Chart, plot};
use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::canvas_backend::CanvasBackend2d;
use crate::ui::app::use_appearance;
use crate::ui::browser::{now, use_size};
use crate::ui::watch;

/// A canvas drawn on longer ago than this is set up anew, since the browser may have dropped its state.
const INTACT_MS: f64 = 1000.0;
/// Large type is used only as far as it leaves a plot this much room, measured at the usual size.
const FULL_WIDTH: f64 = 300.0;
const FULL_HEIGHT: f64 = 150.0;

/// Gives a context that draws on a canvas in CSS pixels, at `density` device pixels to each.
pub(crate) fn context(canvas: &HtmlCanvasElement, size: (f64, f64), density: f64) -> Option<CanvasRenderingContext2d> {
    let (width, height) = ((size.0 * density).round(), (size.1 * density).round());
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.set_transform(width / size.0, 0.0, 0.0, height / size.1, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    Some(context)
}

/// Keeps the canvas drawn, and gives the frame of what is on it.
pub(super) fn use_canvas(canvas: NodeRef<Canvas>, chart: Memo<Option<Arc<Chart>>>) -> RwSignal<Option<Frame>> {
    let appearance = use_appearance();
    let size = use_size(move || canvas.get().map(Into::into));
    let frame = RwSignal::new(None);
    let held = StoredValue::new(None::<Axis>);
    let set_up = StoredValue::new_local(None::<SetUp>);
    watch(move || {
        let (size, density, look) = (size.get(), appearance.density.get(), appearance.look.get());
        let look = Look { zoom: look.zoom.min((size.1 / FULL_HEIGHT).min(size.0 / FULL_WIDTH).max(1.0)), ..look };
        let mut chart = chart.get().unwrap_or_default();
        // During a drag the y axis holds still while it can, so that the curve moves and not the frame.
        let stands = |axis: &Axis| axis.can_stand_for(&chart.y) && *axis != chart.y && appearance.dragging.get();
        if let Some(axis) = held.get_value().filter(stands) {
            Arc::make_mut(&mut chart).y = axis;
        }
        held.set_value(Some(chart.y.clone()));
        let canvas = canvas.get().filter(|_| size.0 > 0.0 && size.1 > 0.0)?;
        let (time, made_for) = (now(), (size, density, look));
        let intact = set_up.write_value().take().filter(|old| old.made_for == made_for && time - old.used < INTACT_MS);
        let on_show = frame.get_untracked().filter(|_| intact.is_some());
        let mut backend = intact.map(|old| old.backend).or_else(|| CanvasBackend2d::new(&canvas, size, density))?;
        let drawn = plot::draw(&mut backend, &chart, size, look, on_show.as_ref());
        set_up.set_value(Some(SetUp { backend, made_for, used: time }));
        frame.maybe_update(|frame| std::mem::replace(frame, drawn) != *frame);
        Some(())
    });
    frame
}

struct SetUp {
    backend: CanvasBackend2d,
    /// The size, the density and the look.
    made_for: ((f64, f64), f64, Look),
    used: f64,
}
