//! Draws a chart on any plotters backend, so that the canvas and the exported SVG agree.
//!
//! Plotters supplies the backends, the styles and the dashes. Its `ChartBuilder`, mesh, line series and area series
//! would add 16 kB of gzipped wasm to the first screen (0.3.7, optimised for size), and would still need the clipping
//! in `geometry` and the ticks of [`crate::Axis`], where the faults are given.

mod axes;
mod diagram;
mod export;
mod geometry;
mod labels;
mod marks;
mod obstacles;
mod overflow;
mod palette;
mod pen;
mod placement;
#[cfg(test)]
pub(crate) mod tests;

pub use axes::Frame;
pub use diagram::{Diagram, DiagramState};
pub use export::{Caption, EXPORT_SIZE, Picture, draw_captioned, svg};
use geometry::Rect;
pub(crate) use geometry::distance;
pub use palette::{Palette, hex};
use pen::Pen;
pub use pen::{Look, SUBPIXELS, Spot, Surface};

use crate::Chart;

/// Draws `chart` in `size` CSS pixels, and returns where its data lies. The surface counts in [`SUBPIXELS`].
/// If it already shows the frame `on_show`, and that has not changed, the lettering around it is left as it is.
pub fn draw(
    surface: &mut dyn Surface,
    chart: &Chart,
    size: (f64, f64),
    look: Look,
    on_show: Option<&Frame>,
) -> Option<Frame> {
    let (mut pen, bounds) = (Pen::new(surface, look), Rect { left: 0.0, top: 0.0, right: size.0, bottom: size.1 });
    if chart.is_empty() {
        pen.erase(bounds);
        return None;
    }
    Some(draw_within(&mut pen, chart, bounds, on_show))
}

fn draw_within(pen: &mut Pen, chart: &Chart, bounds: Rect, on_show: Option<&Frame>) -> Frame {
    let frame = Frame::fit(pen, chart, bounds, on_show);
    if on_show != Some(&frame) {
        pen.erase(bounds);
        frame.letter(pen);
    }
    pen.confine(frame.unlettered());
    pen.erase(frame.unlettered());
    if let Some(heat) = &chart.heat {
        marks::heat(pen, &frame, heat);
    }
    frame.rule(pen, chart.heat.is_none());
    let lines: Vec<_> = chart.series.iter().map(|series| marks::series(pen, &frame, series)).collect();
    labels::draw(pen, &frame, chart, &lines);
    pen.release();
    frame
}
