//! Guides, and names written beside their curves and points without touching one another.

use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::axes::{Frame, is_curve};
use super::geometry::Rect;
use super::marks::outline;
use super::pen::Pen;
use crate::{Chart, Guide, Ink, Mark, Naming, Point, Series};

pub(super) fn draw(pen: &mut Pen, frame: &Frame, chart: &Chart, bounds: Rect) {
    let named: Vec<&Series> =
        chart.series.iter().filter(|series| matches!(series.naming, Naming::Direct | Naming::Remark)).collect();
    let mut placer = Placer { area: frame.area, taken: Vec::new(), obstacles: obstacles(frame, chart) };
    let mut at_edge = Vec::new();
    for series in named.iter().filter(|series| is_curve(series.mark)) {
        match frame.area.clip(&outline(frame, series)).last().and_then(|run| run.last()) {
            // Curves that leave by the top crowd together there, so they too are named in the margin, in their order.
            Some(&(x, y)) if y < frame.area.top + 1.0 => at_edge.push((x - frame.area.right, *series)),
            Some(&(x, y)) if x > frame.area.right - 0.08 * frame.area.width() => at_edge.push((y, *series)),
            Some(&end) => placer.place(pen, &series.name, series.ink, end, 4.0),
            None => {}
        }
    }
    in_margin(pen, frame, at_edge, bounds);
    for series in named.iter().rev().filter(|series| !is_curve(series.mark)) {
        if let Some(point) =
            series.points.iter().map(|&point| frame.pixel(point)).rfind(|&point| frame.area.contains(point))
        {
            placer.place(pen, &series.name, series.ink, point, if series.mark == Mark::Handle { 9.0 } else { 5.0 });
        }
    }
    for guide in &chart.guides {
        draw_guide(pen, frame, guide, &mut placer);
    }
}

fn draw_guide(pen: &mut Pen, frame: &Frame, guide: &Guide, placer: &mut Placer) {
    let (area, (x, y)) = (frame.area, frame.pixel((guide.at, guide.at)));
    let ends = if guide.vertical { [(x, area.bottom), (x, area.top)] } else { [(area.left, y), (area.right, y)] };
    if area.contains(ends[1]) {
        pen.dashed(&ends, pen.palette.colour(guide.ink).mix(0.85), 1.0);
        placer.place(pen, &guide.label, guide.ink, ends[1], 3.0);
    }
}

/// Names in the right margin, pushed apart where their curves end close together.
fn in_margin(pen: &mut Pen, frame: &Frame, mut names: Vec<(f64, &Series)>, bounds: Rect) {
    let line = 1.08 * pen.font_size();
    names.truncate((frame.area.height() / line) as usize + 1);
    names.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut floor = frame.area.top;
    for (y, _) in &mut names {
        *y = y.max(floor);
        floor = *y + line;
    }
    let mut ceiling = frame.area.bottom - 0.2 * line;
    let x = frame.area.right + 0.4 * pen.font_size();
    for (y, series) in names.into_iter().rev() {
        let y = y.min(ceiling);
        ceiling = y - line;
        pen.text(&pen.fitted(&series.name, bounds.right - x), (x, y), HPos::Left, pen.palette.lettering(series.ink));
    }
}

/// The lines and points that a label had better not cover. Sixty points of each are enough to tell.
fn obstacles(frame: &Frame, chart: &Chart) -> Vec<Vec<Point>> {
    let pixels = |series: &Series| {
        series.points.iter().step_by(series.points.len() / 60 + 1).map(|&point| frame.pixel(point)).collect::<Vec<_>>()
    };
    // A lone point is a line of no length.
    chart.series.iter().map(pixels).map(|line| if line.len() == 1 { line.repeat(2) } else { line }).collect()
}

struct Placer {
    area: Rect,
    taken: Vec<Rect>,
    obstacles: Vec<Vec<Point>>,
}

impl Placer {
    /// Writes `text` at the clearest corner of `anchor`. With no free corner it is left to the read-out.
    fn place(&mut self, pen: &mut Pen, text: &str, ink: Ink, (x, y): Point, gap: f64) {
        let (width, height, gap) = (pen.text_width(text), 1.15 * pen.font_size(), gap * pen.zoom);
        let (above, below) = (y - 0.6 * gap - height, y + 0.6 * gap);
        let corners = [above, below, y - height / 2.0, above - 0.6 * height, above - 1.1 * height]
            .into_iter()
            .flat_map(|top| [(x + gap, top), (x - gap - width, top)]);
        let free =
            corners.map(|(left, top)| Rect { left, top, right: left + width, bottom: top + height }).filter(|rect| {
                let inside = self.area.contains((rect.left, rect.top + 0.5 * height))
                    && self.area.contains((rect.right, rect.bottom));
                inside && !self.taken.iter().any(|other| other.overlaps(rect))
            });
        // Among the clear corners the nearer ones come first.
        let covered = |rect: &Rect| self.obstacles.iter().filter(|line| rect.is_crossed_by(line)).count();
        let Some(rect) = free.min_by_key(covered).filter(|_| !text.is_empty()) else { return };
        let (at, align) = if rect.left > x { (rect.left, HPos::Left) } else { (rect.right, HPos::Right) };
        pen.rectangle(rect, pen.palette.paper.mix(0.7));
        pen.text(text, (at, rect.top + height / 2.0), align, pen.palette.lettering(ink));
        self.taken.push(rect);
    }
}
