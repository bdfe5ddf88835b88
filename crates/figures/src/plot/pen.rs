//! Drawing in fractional CSS pixels on a plotters backend, whose own coordinates are whole numbers.

use plotters::backend::DrawingBackend;
use plotters::element::{DashedPathElement, Drawable};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{
    Color, FontDesc, FontFamily, FontStyle, FontTransform, RGBAColor, RGBColor, ShapeStyle, TextStyle,
};

use super::Palette;
use super::geometry::Rect;
use crate::Point;

/// Backend units to a CSS pixel. Whole pixels would make a gentle curve look like stairs.
pub const SUBPIXELS: f64 = 8.0;

const FONT: &str = "system-ui, sans-serif";
const FONT_SIZE: f64 = 12.0;
/// The lengths of a dash and of the gap after it, in CSS pixels.
const DASHES: [f64; 2] = [7.0, 6.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Look {
    pub palette: &'static Palette,
    /// Enlarges type and lines, for a projector.
    pub zoom: f64,
}

pub type Spot = (i32, i32);

/// The few things that a chart asks of a backend. It keeps the rest of the module free of type parameters.
pub trait Surface {
    fn path(&mut self, points: Vec<Spot>, style: ShapeStyle);
    /// A path with dashes and gaps of the two lengths in `pattern`.
    fn dashed_path(&mut self, points: Vec<Spot>, style: ShapeStyle, pattern: [f64; 2]);
    fn polygon(&mut self, points: Vec<Spot>, style: ShapeStyle);
    fn rectangle(&mut self, from: Spot, to: Spot, style: ShapeStyle);
    fn circle(&mut self, centre: Spot, radius: u32, style: ShapeStyle);
    fn text(&mut self, text: &str, at: Spot, style: &TextStyle);
    /// Keeps drawing between two corners until `release`. Only a surface that is drawn on again needs to.
    fn confine(&mut self, _from: Spot, _to: Spot) {}
    fn release(&mut self) {}
}

// A canvas or a string cannot fail in a way that the chart could mend, so errors are dropped.
impl<B: DrawingBackend> Surface for B {
    fn path(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        self.draw_path(points, &style).ok();
    }

    fn dashed_path(&mut self, points: Vec<Spot>, style: ShapeStyle, [dash, gap]: [f64; 2]) {
        let size = self.get_size();
        DashedPathElement::new(points.iter(), dash, gap, style).draw(points.iter().copied(), self, size).ok();
    }

    fn polygon(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        self.fill_polygon(points, &style).ok();
    }

    fn rectangle(&mut self, from: Spot, to: Spot, style: ShapeStyle) {
        self.draw_rect(from, to, &style, true).ok();
    }

    fn circle(&mut self, centre: Spot, radius: u32, style: ShapeStyle) {
        self.draw_circle(centre, radius, &style, true).ok();
    }

    fn text(&mut self, text: &str, at: Spot, style: &TextStyle) {
        self.draw_text(text, style, at).ok();
    }
}

pub(super) struct Pen<'a> {
    surface: &'a mut dyn Surface,
    pub palette: &'static Palette,
    pub zoom: f64,
    /// Corrects for a backend that draws type smaller than it is asked to.
    pub type_scale: f64,
}

fn spot((x, y): Point) -> Spot {
    ((x * SUBPIXELS).round() as i32, (y * SUBPIXELS).round() as i32)
}

impl<'a> Pen<'a> {
    pub fn new(surface: &'a mut dyn Surface, look: Look) -> Self {
        Self { surface, palette: look.palette, zoom: look.zoom, type_scale: 1.0 }
    }

    pub fn font_size(&self) -> f64 {
        FONT_SIZE * self.zoom
    }

    /// The height that a label takes.
    pub fn line_height(&self) -> f64 {
        1.1 * self.font_size()
    }

    /// A generous guess, since measuring text in the page would force a layout.
    pub fn text_width(&self, text: &str) -> f64 {
        let em = |c: char| match c {
            ' ' | '.' | ',' | ':' | 'i' | 'l' | '(' | ')' | '/' => 0.34,
            't' | 'r' | 'f' | '₀'..='₉' | '⁰'..='⁻' | '¹' | '²' | '³' => 0.42,
            'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 0.97,
            '=' | '×' | '−' | '∞' | '>' => 0.84,
            _ => 0.635,
        };
        text.chars().map(em).sum::<f64>() * self.font_size()
    }

    /// `text`, cut short with an ellipsis if it is wider than `room`.
    pub fn fitted(&self, text: &str, room: f64) -> String {
        if self.text_width(text) <= room {
            return text.to_owned();
        }
        let mut used = self.font_size();
        let fits = |c: &char| {
            used += self.text_width(c.encode_utf8(&mut [0; 4]));
            used <= room
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    fn stroke(&self, colour: RGBAColor, width: f64) -> ShapeStyle {
        colour.stroke_width((width * self.zoom * SUBPIXELS).round() as u32)
    }

    pub fn line(&mut self, points: &[Point], colour: RGBAColor, width: f64) {
        self.surface.path(points.iter().copied().map(spot).collect(), self.stroke(colour, width));
    }

    pub fn dashed(&mut self, points: &[Point], colour: RGBAColor, width: f64) {
        let pattern = DASHES.map(|length| length * self.zoom * SUBPIXELS);
        self.surface.dashed_path(points.iter().copied().map(spot).collect(), self.stroke(colour, width), pattern);
    }

    pub fn polygon(&mut self, points: impl Iterator<Item = Point>, colour: RGBAColor) {
        self.surface.polygon(points.map(spot).collect(), colour.filled());
    }

    pub fn rectangle(&mut self, rect: Rect, colour: RGBAColor) {
        self.surface.rectangle(spot((rect.left, rect.top)), spot((rect.right, rect.bottom)), colour.filled());
    }

    pub fn erase(&mut self, rect: Rect) {
        self.rectangle(rect, self.palette.paper.to_rgba());
    }

    pub fn confine(&mut self, rect: Rect) {
        self.surface.confine(spot((rect.left, rect.top)), spot((rect.right, rect.bottom)));
    }

    pub fn release(&mut self) {
        self.surface.release();
    }

    pub fn disc(&mut self, centre: Point, radius: f64, colour: RGBAColor) {
        self.surface.circle(spot(centre), (radius * self.zoom * SUBPIXELS) as u32, colour.filled());
    }

    /// Writes `text` centred on `at` in height, and aligned to it as `align` says.
    pub fn text(&mut self, text: &str, at: Point, align: HPos, colour: RGBColor) {
        self.write(text, at, align, colour, FontTransform::None);
    }

    /// Writes `text` upwards, centred on `at`.
    pub fn upright_text(&mut self, text: &str, at: Point, colour: RGBColor) {
        self.write(text, at, HPos::Center, colour, FontTransform::Rotate270);
    }

    fn write(&mut self, text: &str, at: Point, align: HPos, colour: RGBColor, turn: FontTransform) {
        let font =
            FontDesc::new(FontFamily::Name(FONT), self.font_size() * self.type_scale * SUBPIXELS, FontStyle::Normal);
        let style = font.transform(turn).color(&colour).pos(Pos::new(align, VPos::Center));
        // XML cannot hold control characters, even escaped.
        let text: String = text
            .chars()
            .map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c })
            .collect();
        self.surface.text(&text, spot(at), &style);
    }
}
