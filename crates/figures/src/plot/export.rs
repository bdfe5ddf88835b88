//! A chart or a diagram that stands alone, with its title, parameters and legend.

use plotters::backend::SVGBackend;
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::axes::is_curve;
use super::geometry::Rect;
use super::pen::{Look, Pen, SUBPIXELS, Surface};
use super::{Diagram, Palette, draw_within};
use crate::queue::pin_name;
use crate::{Chart, Ink, Mark, Series, format};

/// In CSS pixels.
pub const EXPORT_SIZE: (f64, f64) = (960.0, 600.0);
const LOOK: Look = Look { palette: &Palette::LIGHT, zoom: 1.25 };
const MARGIN: f64 = 20.0;
/// Plotters' SVG backend divides every font size by this.
const SVG_TYPE_SCALE: f64 = 1.24;

#[derive(Default)]
pub struct Caption {
    pub title: String,
    /// The model's parameters, one to an item.
    pub parameters: Vec<String>,
    /// The parameters of each pin.
    pub pins: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum Picture<'a> {
    Chart(&'a Chart),
    Diagram(&'a Diagram),
}

pub fn draw_captioned(surface: &mut dyn Surface, picture: Picture, caption: &Caption) {
    captioned(&mut Pen::new(surface, LOOK), picture, caption);
}

pub fn svg(picture: Picture, caption: &Caption) -> String {
    let (width, height) = ((EXPORT_SIZE.0 * SUBPIXELS) as u32, (EXPORT_SIZE.1 * SUBPIXELS) as u32);
    let mut text = String::new();
    {
        let mut backend = SVGBackend::with_string(&mut text, (width, height));
        let mut pen = Pen::new(&mut backend, LOOK);
        pen.type_scale = SVG_TYPE_SCALE;
        captioned(&mut pen, picture, caption);
    }
    // The view box keeps the fine coordinates; the picture takes its size in CSS pixels.
    let size = format!(r#"width="{}" height="{}" stroke-linejoin="round""#, EXPORT_SIZE.0, EXPORT_SIZE.1);
    text.replacen(&format!(r#"width="{width}" height="{height}""#), &size, 1)
}

fn captioned(pen: &mut Pen, picture: Picture, caption: &Caption) {
    let (width, height) = EXPORT_SIZE;
    pen.erase(Rect { left: 0.0, top: 0.0, right: width, bottom: height });
    pen.zoom *= 1.3;
    let title = match picture {
        Picture::Chart(chart) => format!("{} ({})", caption.title, chart.basis()),
        Picture::Diagram(_) => caption.title.clone(),
    };
    let title = pen.fitted(&title, width - 2.0 * MARGIN);
    pen.text(&title, (MARGIN, MARGIN + 8.0), HPos::Left, pen.palette.colour(Ink::Strong));
    pen.zoom = LOOK.zoom;
    let mut flow = Flow { x: MARGIN, y: MARGIN + 36.0 };
    for parameter in caption.parameters.iter().take(16) {
        let text = pen.fitted(parameter, if caption.parameters.len() > 6 { width / 2.0 } else { width - 2.0 * MARGIN });
        let at = flow.advance(pen, pen.text_width(&text));
        pen.text(&text, at, HPos::Left, pen.palette.muted);
    }
    flow.new_line(pen);
    let below = |flow: &Flow| Rect { left: MARGIN, top: flow.y + 12.0, right: width - MARGIN, bottom: height - MARGIN };
    match picture {
        Picture::Chart(chart) => {
            explain(pen, &mut flow, chart, caption);
            draw_within(pen, chart, below(&flow), None);
        }
        Picture::Diagram(diagram) => diagram.draw(pen, below(&flow)),
    }
}

/// Writes what the chart's pins are, its note and its legend.
fn explain(pen: &mut Pen, flow: &mut Flow, chart: &Chart, caption: &Caption) {
    let width = EXPORT_SIZE.0;
    for (index, parameters) in caption.pins.iter().enumerate() {
        if chart.series.iter().any(|series| series.ink == Ink::Pin(index)) {
            flow.paragraph(pen, &format!("{}: {parameters}", pin_name(index)), Ink::Pin(index));
        }
    }
    flow.paragraph(pen, &chart.note, Ink::Strong);
    for series in chart.legend().into_iter().take(16) {
        let name = pen.fitted(&series.name, width / 3.0);
        let (x, y) = flow.advance(pen, 28.0 + pen.text_width(&name));
        swatch(pen, series, x, y);
        pen.text(&name, (x + 28.0, y), HPos::Left, pen.palette.colour(Ink::Strong));
    }
    if let Some(heat) = &chart.heat {
        let name = format!("{}, from 0 to {}", heat.name, format::brief(heat.top));
        let (x, y) = flow.advance(pen, 68.0 + pen.text_width(&name));
        for step in (0..20).map(f64::from) {
            let cell = Rect { left: x + 3.0 * step, right: x + 3.0 * step + 3.0, top: y - 6.0, bottom: y + 6.0 };
            pen.rectangle(cell, pen.palette.heat((step / 19.0).sqrt()).to_rgba());
        }
        pen.text(&name, (x + 68.0, y), HPos::Left, pen.palette.colour(Ink::Strong));
    }
}

fn swatch(pen: &mut Pen, series: &Series, x: f64, y: f64) {
    let colour = pen.palette.colour(series.ink).to_rgba();
    match series.mark {
        _ if !series.inks.is_empty() => {
            let (inks, half) = (series.swatch(), if is_curve(series.mark) { 1.5 } else { 7.0 });
            let each = 18.0 / inks.len() as f64;
            for (index, ink) in inks.into_iter().enumerate() {
                let left = x + 4.0 + each * index as f64;
                let stripe = Rect { left, right: left + each, top: y - half, bottom: y + half };
                pen.rectangle(stripe, pen.palette.colour(ink).to_rgba());
            }
        }
        Mark::Dashed => pen.dashed(&[(x, y), (x + 22.0, y)], colour, 1.25),
        mark if is_curve(mark) => pen.line(&[(x, y), (x + 22.0, y)], colour, 2.25),
        Mark::Bars(_) | Mark::Band => {
            pen.rectangle(Rect { left: x + 8.0, right: x + 22.0, top: y - 7.0, bottom: y + 7.0 }, colour)
        }
        mark => {
            pen.disc((x + 15.0, y), 4.0, colour);
            if mark == Mark::Rings {
                pen.disc((x + 15.0, y), 2.4, pen.palette.paper.to_rgba());
            }
        }
    }
}

/// Lays items out in a row, and wraps them at the margin.
struct Flow {
    x: f64,
    y: f64,
}

impl Flow {
    fn advance(&mut self, pen: &Pen, width: f64) -> (f64, f64) {
        if self.x + width > EXPORT_SIZE.0 - MARGIN {
            self.new_line(pen);
        }
        let at = (self.x, self.y);
        self.x += width + pen.font_size();
        at
    }

    /// Writes whole lines, at most three.
    fn paragraph(&mut self, pen: &mut Pen, text: &str, ink: Ink) {
        let (room, mut words) = (EXPORT_SIZE.0 - 2.0 * MARGIN, text.split_inclusive(' ').peekable());
        for is_last in [false, false, true] {
            let Some(mut line) = words.next().map(str::to_owned) else { return };
            while let Some(word) = words.next_if(|word| is_last || pen.text_width(&line) + pen.text_width(word) <= room)
            {
                line += word;
            }
            pen.text(&pen.fitted(&line, room), (MARGIN, self.y), HPos::Left, pen.palette.lettering(ink));
            self.new_line(pen);
        }
    }

    fn new_line(&mut self, pen: &Pen) {
        (self.x, self.y) = (MARGIN, self.y + 1.6 * pen.font_size());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;

    #[test]
    fn an_svg_holds_its_caption_as_text_and_only_finite_coordinates() {
        let points = [(0.0, 0.5), (0.5, f64::NAN), (0.6, 0.1), (0.9, 1e300), (1.0, f64::INFINITY)];
        let series = [Mark::Area, Mark::Bars(0.1), Mark::Dots]
            .map(|mark| Series::new("<script>\u{1}&", Ink::Theory, mark, points));
        let chart = Chart::new(Axis::default(), Axis::default(), series.to_vec(), "");
        let text = svg(
            Picture::Chart(&chart),
            &Caption { title: "W".into(), parameters: vec!["λ = 4".into()], pins: Vec::new() },
        );
        assert!(text.contains(r#"width="960""#) && text.contains("λ = 4") && text.contains("W (exact)"));
        assert!(text.contains("&lt;script&gt; &amp;") && !text.contains("<script"));
        assert!(!text.contains("NaN") && !text.contains("21474836"));
    }
}
