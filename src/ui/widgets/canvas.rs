//! Keeps a canvas sharp and its chart drawn.

use std::sync::Arc;

use leptos::html::Canvas;
use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::figure::{Axis, Chart};
use crate::plot::{self, Frame, SUBPIXELS};
use crate::ui::browser::use_size;
use crate::ui::shell::use_appearance;
use crate::ui::watch;

/// Clears a canvas, and gives a context that draws on it in CSS pixels, at `density` device pixels to each.
pub(crate) fn context(canvas: &HtmlCanvasElement, size: (f64, f64), density: f64) -> Option<CanvasRenderingContext2d> {
    let (width, height) = ((size.0 * density).round(), (size.1 * density).round());
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context.set_transform(width / size.0, 0.0, 0.0, height / size.1, 0.0, 0.0).ok()?;
    context.clear_rect(0.0, 0.0, size.0, size.1);
    context.set_line_join("round");
    Some(context)
}

/// The same as a plotters backend.
pub(super) fn backend(canvas: &HtmlCanvasElement, size: (f64, f64), density: f64) -> Option<CanvasBackend> {
    context(canvas, size, density)?.scale(1.0 / SUBPIXELS, 1.0 / SUBPIXELS).ok()?;
    CanvasBackend::with_canvas_object(canvas.clone())
}

/// Keeps the canvas drawn, and gives the frame of what is on it.
pub(super) fn use_canvas(canvas: NodeRef<Canvas>, chart: Memo<Option<Arc<Chart>>>) -> RwSignal<Option<Frame>> {
    let appearance = use_appearance();
    let size = use_size(move || canvas.get().map(Into::into));
    let frame = RwSignal::new(None);
    let held = StoredValue::new(None::<Axis>);
    watch(move || {
        let (size, density, look) = (size.get(), appearance.density.get(), appearance.look.get());
        let mut chart = Chart::clone(chart.get().unwrap_or_default().as_ref());
        // During a drag the y axis holds still while it can, so that the curve moves and not the frame.
        if let Some(axis) = held
            .get_value()
            .filter(|axis| axis.can_stand_for(&chart.y) && *axis != chart.y && appearance.dragging.get())
        {
            chart.y = axis;
        }
        held.set_value(Some(chart.y.clone()));
        let mut backend = backend(&canvas.get().filter(|_| size.0 > 0.0 && size.1 > 0.0)?, size, density)?;
        let drawn = (!chart.is_empty()).then(|| plot::draw(&mut backend, &chart, size, look));
        frame.maybe_update(|frame| std::mem::replace(frame, drawn) != *frame);
        Some(())
    });
    frame
}
