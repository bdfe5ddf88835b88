//! Bars, lines, dots, bands and heat maps.

use plotters::style::{Color, RGBAColor, RGBColor};

use super::axes::{Frame, is_curve};
use super::geometry::{Rect, thin};
use super::pen::Pen;
use crate::{Heat, Ink, Mark, Point, Series};

/// Shades in a heat map. Neighbours of one shade are drawn as one rectangle.
const SHADES: f64 = 24.0;
/// Bars at least this many CSS pixels apart have gaps between them.
const WIDE_BAR: f64 = 5.0;

pub(super) fn series(pen: &mut Pen, frame: &Frame, series: &Series) {
    let colour = pen.palette.colour(series.ink);
    if is_curve(series.mark) || series.mark == Mark::Band {
        band(pen, frame, series, colour.mix(0.2));
    }
    match series.mark {
        Mark::Bars(width) => bars(pen, frame, series, width, colour),
        Mark::Dots | Mark::Rings | Mark::Handle => dots(pen, frame, series, colour),
        Mark::Band => {}
        Mark::Line | Mark::Thin | Mark::Dashed | Mark::Steps | Mark::Area => curve(pen, frame, series, colour),
    }
}

/// A series' line in pixels.
pub(super) fn outline(frame: &Frame, series: &Series) -> Vec<Point> {
    let pixels = series.points.iter().map(|&point| frame.pixel(point));
    if series.mark != Mark::Steps {
        return pixels.collect();
    }
    let mut held = None;
    pixels.flat_map(|(x, y)| [(x, held.replace(y).unwrap_or(y)), (x, y)]).collect()
}

fn curve(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBColor) {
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
    for run in frame.area.clip(&line) {
        let run = thin(&run);
        match series.mark {
            Mark::Dashed => pen.dashed(&run, colour.to_rgba(), 1.25),
            Mark::Thin => pen.line(&run, colour.to_rgba(), 1.25),
            Mark::Steps => pen.line(&run, colour.to_rgba(), 1.6),
            _ => pen.line(&run, colour.to_rgba(), 2.25),
        }
    }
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
        pen.polygon(thin(&low).into_iter().chain(thin(&high).into_iter().rev()), colour);
    }
}

fn whiskers(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBAColor) {
    for (low, high) in intervals(frame, series) {
        pen.line(&[low, high], colour, 1.25);
    }
}

fn bars(pen: &mut Pen, frame: &Frame, series: &Series, width: f64, colour: RGBColor) {
    let slot = (frame.pixel((width, 0.0)).0 - frame.pixel((0.0, 0.0)).0).abs();
    // Narrow bars touch and snap to pixels; gaps between them would shimmer.
    let half = if slot >= WIDE_BAR { (slot * 0.42).min(40.0 * pen.zoom) } else { slot / 2.0 };
    let foot = frame.foot();
    for (x, y) in series.points.iter().map(|&point| frame.pixel(point)).filter(|point| !(point.0 + point.1).is_nan()) {
        let (left, right) =
            if slot >= WIDE_BAR { (x - half, x + half) } else { ((x - half).round(), (x + half).round()) };
        let right = if series.points.len() == 1 { right.max(left + 2.0) } else { right };
        let ((left, y), (right, _)) = (frame.area.clamp((left, y)), frame.area.clamp((right, y)));
        if right > left && (y - foot).abs() > 0.05 {
            pen.rectangle(Rect { left, right, top: y.min(foot), bottom: y.max(foot) }, colour.to_rgba());
        }
    }
    whiskers(pen, frame, series, pen.palette.colour(Ink::Strong).mix(if slot >= WIDE_BAR { 0.8 } else { 0.3 }));
}

fn dots(pen: &mut Pen, frame: &Frame, series: &Series, colour: RGBColor) {
    whiskers(pen, frame, series, colour.to_rgba());
    let paper = pen.palette.paper.to_rgba();
    // Many dots are drawn smaller, or they would merge.
    let size = if series.points.len() > 60 { 0.6 } else { 1.0 };
    let discs: &[(f64, RGBAColor)] = match series.mark {
        Mark::Handle => &[(11.0, colour.mix(0.18)), (7.0, paper), (5.5, colour.to_rgba())],
        Mark::Rings => &[(4.0, colour.to_rgba()), (2.4, paper)],
        _ => &[(3.2, colour.to_rgba())],
    };
    for centre in series.points.iter().map(|&point| frame.pixel(point)).filter(|&point| frame.area.contains(point)) {
        for &(radius, colour) in discs {
            pen.disc(centre, radius * size, colour);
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
