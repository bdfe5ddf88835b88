//! Keeps a canvas sharp and its chart drawn.

use std::sync::Arc;

use leptos::html::Canvas;
use leptos::prelude::*;
use plotters::style::text_anchor::HPos;
use plotters::style::{FontTransform, RGBAColor, ShapeStyle, TextStyle};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::figure::{Axis, Chart};
use crate::plot::{self, Frame, Look, SUBPIXELS, Spot, Surface};
use crate::ui::browser::{now, use_size};
use crate::ui::shell::use_appearance;
use crate::ui::watch;

/// A canvas drawn on longer ago than this is drawn whole, since the browser may have dropped its pixels.
const INTACT_MS: f64 = 1000.0;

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

/// Plotters' canvas backend, with short cuts for what a plot does hundreds of times a frame. The backend spells out its
/// font and colour for every label and bar, and has no dashes.
pub(super) struct Easel {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    fill: Option<RGBAColor>,
    font_size: f64,
    align: &'static str,
}

impl Easel {
    pub fn new(canvas: &HtmlCanvasElement, size: (f64, f64), density: f64) -> Option<Self> {
        // An opaque canvas is copied to the screen, where another must be blended.
        let options = js_sys::JSON::parse(r#"{"alpha": false}"#).ok()?;
        canvas.get_context_with_context_options("2d", &options).ok()?;
        let context = context(canvas, size, density)?;
        context.scale(1.0 / SUBPIXELS, 1.0 / SUBPIXELS).ok()?;
        context.set_text_baseline("middle");
        let backend = CanvasBackend::with_canvas_object(canvas.clone())?;
        context.save();
        Some(Self { backend, context, fill: None, font_size: 0.0, align: "" })
    }

    fn fill_with(&mut self, colour: RGBAColor) {
        if self.fill.replace(colour) != Some(colour) {
            let RGBAColor(red, green, blue, alpha) = colour;
            self.context.set_fill_style_str(&format!("rgb({red} {green} {blue} / {}%)", (alpha * 100.0) as u8));
        }
    }
}

impl Drop for Easel {
    fn drop(&mut self) {
        self.context.restore();
    }
}

impl Surface for Easel {
    fn confine(&mut self, (left, top): Spot, (right, bottom): Spot) {
        self.context.begin_path();
        self.context.rect(left.into(), top.into(), (right - left).into(), (bottom - top).into());
        self.context.clip();
    }

    fn path(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        self.backend.path(points, style);
    }

    fn dashed_path(&mut self, points: Vec<Spot>, style: ShapeStyle, [dash, gap]: [f64; 2]) {
        self.context.set_line_dash(&js_sys::Array::of2(&dash.into(), &gap.into())).ok();
        self.path(points, style);
        self.context.set_line_dash(&js_sys::Array::new()).ok();
    }

    fn polygon(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        self.backend.polygon(points, style);
        self.fill = None;
    }

    fn rectangle(&mut self, (left, top): Spot, (right, bottom): Spot, style: ShapeStyle) {
        self.fill_with(style.color);
        self.context.fill_rect(left.into(), top.into(), (right - left).into(), (bottom - top).into());
    }

    fn circle(&mut self, centre: Spot, radius: u32, style: ShapeStyle) {
        self.backend.circle(centre, radius, style);
        self.fill = None;
    }

    fn text(&mut self, text: &str, (x, y): Spot, style: &TextStyle) {
        if !matches!(style.font.get_transform(), FontTransform::None) {
            // The backend puts the context back as it was after turned text.
            return self.backend.text(text, (x, y), style);
        }
        let size = style.font.get_size();
        if std::mem::replace(&mut self.font_size, size) != size {
            self.context.set_font(&format!("{}px {}", size as u32, style.font.get_name()));
        }
        let align = match style.pos.h_pos {
            HPos::Left => "left",
            HPos::Center => "center",
            HPos::Right => "right",
        };
        if std::mem::replace(&mut self.align, align) != align {
            self.context.set_text_align(align);
        }
        let (red, green, blue) = style.color.rgb;
        self.fill_with(RGBAColor(red, green, blue, style.color.alpha));
        self.context.fill_text(text, x.into(), y.into()).ok();
    }
}

/// Keeps the canvas drawn, and gives the frame of what is on it.
pub(super) fn use_canvas(canvas: NodeRef<Canvas>, chart: Memo<Option<Arc<Chart>>>) -> RwSignal<Option<Frame>> {
    let appearance = use_appearance();
    let size = use_size(move || canvas.get().map(Into::into));
    let frame = RwSignal::new(None);
    let held = StoredValue::new(None::<Axis>);
    let last = StoredValue::new(None::<(f64, Look, f64)>);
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
        let canvas = canvas.get().filter(|_| size.0 > 0.0 && size.1 > 0.0)?;
        let before = last.try_update_value(|last| last.replace((density, look, now())))?;
        let intact =
            before.is_some_and(|before| (before.0, before.1) == (density, look) && now() - before.2 < INTACT_MS);
        let on_show = frame.get_untracked().filter(|_| intact);
        let drawn = plot::draw(&mut Easel::new(&canvas, size, density)?, &chart, size, look, on_show.as_ref());
        frame.maybe_update(|frame| std::mem::replace(frame, drawn) != *frame);
        Some(())
    });
    frame
}
