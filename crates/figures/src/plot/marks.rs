//! Bars, lines, dots, bands and heat maps.

use plotters::style::{Color, RGBAColor, RGBColor};

use super::axes::{Frame, is_curve};
use super::geometry::{Rect, smoothed, thin};
use super::pen::Pen;
use crate::{Heat, Ink, Mark, Point, Series};

/// Shades in a heat map. Neighbours of one shade are drawn as one rectangle.
const SHADES: f64 = 24.0;
/// Bars at least this many CSS pixels apart have gaps between them.
const WIDE_BAR: f64 = 5.0;

/// Draws a series, and returns the visible parts of its line.
pub(super) fn series(pen: &mut Pen, frame: &Frame, series: &Series) -> Vec<Vec<Point>> {
    let colour = pen.palette.colour(series.ink);
    if is_curve(series.mark) || series.mark == Mark::Band {
        band(pen, frame, series, colour.mix(0.2));
    }
    match series.mark {
        Mark::Bars(width) => bars(pen, frame, series, width),
        Mark::Dots | Mark::Rings | Mark::Handle => dots(pen, frame, series, colour),
        Mark::Band => {}
        Mark::Line | Mark::Thin | Mark::Dashed | Mark::Steps | Mark::Area => return curve(pen, frame, series, colour),
    }
    Vec::new()
}

/// A series' line in pixels.
pub(super) fn outline(frame: &Frame, series: &Series) -> Vec<Point> {
    let pixels = series.points.iter().map(|&point| frame.pixel(point));
    if series.mark != Mark::Steps {
        return joined(series, pixels.collect());
    }
    let mut held = None;
    pixels.flat_map(|(x, y)| [(x, held.replace(y).unwrap_or(y)), (x, y)]).collect()
}

fn joined(series: &Series, line: Vec<Point>) -> Vec<Point> {
    if series.is_smooth { smoothed(&line) } else { line }
}

fn curve(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBColor) -> Vec<Vec<Point>> {
    let line = outline(frame, series);
    if series.mark == Mark::Area {
        let top = thin(
            &line
                .iter()
                .filter(|point| !(point.0 + point.1).is_nan())
                .map(|&point| frame.area.clamp(point))
                .collect::<Vec<_>>(),
        );
        if let (Some(first), Some(last)) = (top.first(), top.last()) {
            pen.polygon(top.iter().copied().chain([(last.0, frame.foot()), (first.0, frame.foot())]), colour.mix(0.14));
        }
    }
    let runs: Vec<Vec<Point>> = frame.area.clip(&line).iter().map(|run| thin(run)).collect();
    for run in &runs {
        match series.mark {
            Mark::Dashed => pen.dashed(run, colour.to_rgba(), 1.25),
            Mark::Thin => pen.line(run, colour.to_rgba(), 1.25),
            Mark::Steps if series.inks.is_empty() => pen.line(run, colour.to_rgba(), 1.6),
            Mark::Steps => pen.line(run, pen.palette.colour(Ink::Reference).to_rgba(), 1.0),
            _ => pen.line(run, colour.to_rgba(), 2.25),
        }
    }
    // A path's stays take their states' colours, over a plain line. One too short to see is left to that line.
    for (stay, &ink) in line.get(1..).unwrap_or_default().chunks_exact(2).zip(&series.inks) {
        let (from, to, half) = (frame.area.clamp(stay[0]), frame.area.clamp(stay[1]), 1.5 * pen.zoom);
        if series.mark == Mark::Steps && to.0 - from.0 > 0.5 && from.1 == stay[0].1 {
            let rect = Rect { left: from.0, right: to.0, top: from.1 - half, bottom: from.1 + half };
            pen.rectangle(rect, pen.palette.colour(ink).to_rgba());
        }
    }
    runs
}

/// The ends of each point's interval, in pixels and inside the frame.
fn intervals<'a>(frame: &'a Frame, series: &'a Series) -> impl Iterator<Item = (Point, Point)> + 'a {
    let ends = series
        .points
        .iter()
        .zip(&series.spread)
        .map(|(&(x, _), &(low, high))| (frame.pixel((x, low)), frame.pixel((x, high))));
    ends.filter(|(low, high)| !(low.0 + low.1 + high.1).is_nan() && frame.area.contains((low.0, frame.area.top)))
        .map(|(low, high)| (frame.area.clamp(low), frame.area.clamp(high)))
}

fn band(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBAColor) {
    let (low, high): (Vec<Point>, Vec<Point>) = intervals(frame, series).unzip();
    if !low.is_empty() {
        let (low, high) = (joined(series, low), joined(series, high));
        pen.polygon(thin(&low).into_iter().chain(thin(&high).into_iter().rev()), colour);
    }
}

fn whiskers(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBAColor) {
    for (low, high) in intervals(frame, series) {
        pen.line(&[low, high], colour, 1.25);
    }
}

/// The pixels from one bar to the next.
fn slot(frame: &Frame, width: f64) -> f64 {
    (frame.pixel((width, 0.0)).0 - frame.pixel((0.0, 0.0)).0).abs()
}

/// The bars that can be seen, with their colours.
pub(super) fn bar_rects(pen: &Pen, frame: &Frame, series: &Series, width: f64) -> Vec<(Ink, Rect)> {
    let (slot, foot, mut rects) = (slot(frame, width), frame.foot(), Vec::new());
    // Narrow bars touch and snap to pixels; gaps between them would shimmer.
    let half = if slot >= WIDE_BAR { (slot * 0.42).min(40.0 * pen.zoom) } else { slot / 2.0 };
    let pixels = series.points.iter().map(|&point| frame.pixel(point)).enumerate();
    for (index, (x, y)) in pixels.filter(|(_, point)| !(point.0 + point.1).is_nan()) {
        let (left, right) =
            if slot >= WIDE_BAR { (x - half, x + half) } else { ((x - half).round(), (x + half).round()) };
        let right = if series.points.len() == 1 { right.max(left + 2.0) } else { right };
        let ((left, y), (right, _)) = (frame.area.clamp((left, y)), frame.area.clamp((right, y)));
        if right > left && (y - foot).abs() > 0.05 {
            rects.push((series.ink_at(index), Rect { left, right, top: y.min(foot), bottom: y.max(foot) }));
        }
    }
    rects
}

fn bars(pen: &mut Pen, frame: &Frame, series: &Series, width: f64) {
    for (ink, rect) in bar_rects(pen, frame, series, width) {
        pen.rectangle(rect, pen.palette.colour(ink).to_rgba());
    }
    let strength = if slot(frame, width) >= WIDE_BAR { 0.8 } else { 0.3 };
    whiskers(pen, frame, series, pen.palette.colour(Ink::Strong).mix(strength));
}

/// Of a series' dots, in CSS pixels. Many dots are drawn smaller, or they would merge.
pub(super) fn radius(series: &Series) -> f64 {
    let radius = match series.mark {
        Mark::Handle => 7.0,
        Mark::Rings => 4.0,
        _ => 3.2,
    };
    if series.points.len() > 60 { 0.6 * radius } else { radius }
}

fn dots(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBColor) {
    whiskers(pen, frame, series, colour.to_rgba());
    let (paper, radius) = (pen.palette.paper.to_rgba(), radius(series));
    let pixels = series.points.iter().map(|&point| frame.pixel(point)).enumerate();
    for (index, centre) in pixels.filter(|&(_, point)| frame.area.contains(point)) {
        let colour = pen.palette.colour(series.ink_at(index)).to_rgba();
        let discs: &[(f64, RGBAColor)] = match series.mark {
            Mark::Handle => &[(1.57, colour.mix(0.18)), (1.0, paper), (0.79, colour)],
            Mark::Rings => &[(1.0, colour), (0.6, paper)],
            _ => &[(1.0, colour)],
        };
        for &(share, colour) in discs {
            pen.disc(centre, share * radius, colour);
        }
    }
}

pub(super) fn heat(pen: &mut Pen, frame: &Frame, heat: &Heat) {
    let half_step = |places: &[f64]| places.windows(2).next().map_or(0.5, |pair| (pair[1] - pair[0]) / 2.0);
    let (dx, dy) = (half_step(&heat.xs), half_step(&heat.ys));
    // The square root lifts the small values that a linear scale would hide.
    let shade = |value: &f64| ((value / heat.top).sqrt().clamp(0.0, 1.0) * SHADES).round() as u8;
    let corner = |point: Point| {
        let (x, y) = frame.area.clamp(frame.pixel(point));
        (x.round(), y.round())
    };
    for (row, &y) in heat.values.chunks_exact(heat.xs.len().max(1)).zip(&heat.ys) {
        let shades: Vec<u8> = row.iter().map(shade).collect();
        let mut column = 0;
        for run in shades.chunk_by(|a, b| a == b) {
            let (from, to) =
                (corner((heat.xs[column] - dx, y - dy)), corner((heat.xs[column + run.len() - 1] + dx, y + dy)));
            column += run.len();
            if run[0] > 0 {
                let cell = Rect {
                    left: from.0.min(to.0),
                    right: from.0.max(to.0),
                    top: from.1.min(to.1),
                    bottom: from.1.max(to.1),
                };
                pen.rectangle(cell, pen.palette.heat(f64::from(run[0]) / SHADES).to_rgba());
            }
        }
    }
}
