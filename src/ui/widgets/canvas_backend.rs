//! Plotters' canvas backend, with short cuts for what a plot does hundreds of times a frame. The backend spells out its
//! font and colour for every label and bar, and has no dashes.

use figures::plot::{SUBPIXELS, Spot, Surface};
use js_sys::JsString;
use plotters::style::text_anchor::HPos;
use plotters::style::{FontTransform, RGBAColor, ShapeStyle, TextStyle};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::context;

#[wasm_bindgen]
extern "C" {
    /// A canvas's context, for a setter that takes text which is already JavaScript's.
    type Brush;

    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill(this: &Brush, colour: &JsString);
}

pub(super) struct CanvasBackend2d {
    backend: CanvasBackend,
    context: CanvasRenderingContext2d,
    /// The colours used so far. A theme has a few dozen.
    colours: Vec<(RGBAColor, JsString)>,
    fill: Option<RGBAColor>,
    align: &'static str,
    font: Font,
    /// The font that comes back when a clip is released.
    unconfined_font: Font,
}

#[derive(Clone, Default, PartialEq)]
struct Font {
    size: f64,
    css: String,
}

impl CanvasBackend2d {
    pub fn new(canvas: &HtmlCanvasElement, size: (f64, f64), density: f64) -> Option<Self> {
        // An opaque canvas is copied to the screen, where another must be blended.
        let options = js_sys::JSON::parse(r#"{"alpha": false}"#).ok()?;
        canvas.get_context_with_context_options("2d", &options).ok()?;
        let context = context(canvas, size, density)?;
        context.scale(1.0 / SUBPIXELS, 1.0 / SUBPIXELS).ok()?;
        context.set_text_baseline("middle");
        let backend = CanvasBackend::with_canvas_object(canvas.clone())?;
        let (font, unconfined_font) = Default::default();
        Some(Self { backend, context, colours: Vec::new(), fill: None, align: "", font, unconfined_font })
    }

    fn fill_with(&mut self, colour: RGBAColor) {
        if self.fill.replace(colour) == Some(colour) {
            return;
        }
        let place = self.colours.iter().position(|known| known.0 == colour).unwrap_or_else(|| {
            let RGBAColor(red, green, blue, alpha) = colour;
            self.colours.push((colour, format!("rgb({red} {green} {blue} / {}%)", (alpha * 100.0) as u8).into()));
            self.colours.len() - 1
        });
        self.context.unchecked_ref::<Brush>().set_fill(&self.colours[place].1);
    }
}

impl Surface for CanvasBackend2d {
    fn confine(&mut self, (left, top): Spot, (right, bottom): Spot) {
        self.unconfined_font = self.font.clone();
        self.context.save();
        self.context.begin_path();
        self.context.rect(left.into(), top.into(), (right - left).into(), (bottom - top).into());
        self.context.clip();
    }

    fn release(&mut self) {
        self.context.restore();
        (self.fill, self.align) = (None, "");
        // Setting a font brings the whole page's styles up to date, so it is kept for the next chart.
        if self.font != self.unconfined_font {
            self.context.set_font(&self.font.css);
        }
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
        if self.font.size != size {
            self.font = Font { size, css: format!("{}px {}", size as u32, style.font.get_name()) };
            self.context.set_font(&self.font.css);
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
