//! An arrow where a series leaves the frame, with how far it goes.

use plotters::style::Color;

use super::axes::Frame;
use super::geometry::Rect;
use super::pen::Pen;
use super::placement::{Placer, Subject};
use crate::{Chart, Mark, Naming, Point, Series, format};

/// An arrow's height, in CSS pixels.
const ARROW: f64 = 7.0;

pub(super) struct Exit<'a> {
    series: &'a Series,
    index: usize,
    /// Where the series meets the edge.
    at: Point,
    is_up: bool,
    /// The farthest value, unless it would say nothing.
    extreme: Option<f64>,
}

/// For each series, its farthest trip above the frame, and below it.
pub(super) fn exits<'a>(frame: &Frame, chart: &'a Chart, lines: &[Vec<Vec<Point>>]) -> Vec<Exit<'a>> {
    let (area, (low, high), (first, last), mut exits) = (frame.area, chart.y.range(), chart.x.range(), Vec::new());
    for (index, series) in chart.series.iter().enumerate() {
        let is_decoration = series.naming == Naming::None;
        if matches!(series.mark, Mark::Handle | Mark::Band)
            || series.naming == Naming::Remark
            || is_decoration && chart.listed().any(|other| other.name == series.name)
        {
            continue;
        }
        let (mut least, mut greatest) = ((0.0, low), (0.0, high));
        for &point in series.points.iter().filter(|point| first <= point.0 && point.0 <= last) {
            (least, greatest) =
                (if point.1 < least.1 { point } else { least }, if point.1 > greatest.1 { point } else { greatest });
        }
        for extreme in [greatest, least] {
            let (x, y) = frame.pixel(extreme);
            let (is_up, edge) = (y < area.top, area.clamp((x, y)).1);
            // On a log scale every tail falls out of the frame in the end. Only a line's is worth an arrow.
            let is_tail = !is_up && chart.y.is_log();
            if (y - edge).abs() < 1.0 || is_tail && lines[index].is_empty() {
                continue;
            }
            let mut at = None::<Point>;
            for &end in lines[index].iter().flat_map(|run| [&run[0], &run[run.len() - 1]]) {
                if (end.1 - edge).abs() < 0.01 && at.is_none_or(|at| (end.0 - x).abs() < (at.0 - x).abs()) {
                    at = Some(end);
                }
            }
            let extreme = Some(extreme.1).filter(|_| !is_tail && !is_decoration);
            exits.push(Exit { series, index, at: at.unwrap_or((x, edge)), is_up, extreme });
        }
    }
    exits
}

/// An arrow upwards stands above the frame, with its value. One downwards stands inside, clear of the axis' lettering.
pub(super) fn draw(pen: &mut Pen, frame: &Frame, exits: &[Exit], placer: &mut Placer) {
    let (height, half) = (ARROW * pen.zoom, 0.55 * ARROW * pen.zoom);
    for &Exit { series, at: (x, y), is_up, .. } in exits {
        let corners = [(x - half, y - if is_up { 0.0 } else { height }), (x, y - if is_up { height } else { 0.0 })];
        pen.polygon(corners.into_iter().chain([(x + half, corners[0].1)]), pen.palette.colour(series.ink).to_rgba());
        placer.obstacles.add_block(Rect { left: x - half, right: x + half, top: y - height, bottom: y }, None);
    }
    // The last series is the chart's own, so it has the first choice.
    for (rank, exit) in exits.iter().enumerate().rev().filter(|_| !frame.is_thumbnail) {
        let &Exit { series, index, at: (x, y), is_up, extreme: Some(extreme) } = exit else { continue };
        let value = format::brief(extreme);
        if !is_up {
            let subject = Subject { anchors: &[(x, y - height / 2.0)], radius: half, own: &[index] };
            placer.place(pen, &["down to ", &value].concat(), series.ink, &subject);
            continue;
        }
        let is_alike = |other: &Exit| other.extreme == exit.extreme && (other.at.0 - x).abs() < 3.0 * pen.font_size();
        if exits[rank + 1..].iter().any(is_alike) {
            continue;
        }
        // Arrows that stand together and go equally far share one label.
        let together = || exits.iter().filter(|other| is_alike(other)).map(|other| other.at.0);
        let (first, last) = (together().fold(x, f64::min), together().fold(x, f64::max));
        let reach = [if extreme.is_finite() { "up to " } else { "to " }, &value].concat();
        let is_named = series.naming == Naming::Direct && extreme.is_finite() && first == last;
        let whole = if is_named { [&series.name, ": ", &reach].concat() } else { reach.clone() };
        'texts: for text in [whole, reach, value] {
            let (width, gap, bottom) = (pen.text_width(&text), half + 2.5 * pen.zoom, y - 2.0 * pen.zoom);
            for left in [last + gap, first - gap - width] {
                let rect = Rect { left, right: left + width, top: bottom - pen.line_height(), bottom };
                let is_misread = exits.iter().any(|other| {
                    other.extreme != exit.extreme && rect.grown(gap + 2.0).contains(other.at) && other.at.0 != x
                });
                if left >= frame.area.left
                    && rect.right <= frame.bounds.right
                    && !is_misread
                    && placer.is_free(pen, rect)
                {
                    placer.write(pen, &text, series.ink, rect, None);
                    break 'texts;
                }
            }
        }
    }
}
