//! Guides, and the names of curves and points.

use plotters::style::Color;

use super::axes::{Frame, is_curve};
use super::geometry::{Rect, distance};
use super::marks::{bar_rects, radius};
use super::obstacles::Obstacles;
use super::overflow;
use super::pen::Pen;
use super::placement::{Placer, Subject};
use crate::{Chart, Mark, Naming, Point, Series};

/// The places along a line at which its name is tried.
const ANCHORS: usize = 12;
/// The gap that leaders cross to reach the names in the margin, in ems.
pub(super) const LEADER_GAP: f64 = 1.2;

/// `lines` holds the visible parts of each series' line.
pub(super) fn draw(pen: &mut Pen, frame: &Frame, chart: &Chart, lines: &[Vec<Vec<Point>>]) {
    let area = frame.area;
    let mut guides = Vec::new();
    for guide in &chart.guides {
        let (x, y) = frame.pixel((guide.at, guide.at));
        let ends = if guide.vertical { [(x, area.bottom), (x, area.top)] } else { [(area.left, y), (area.right, y)] };
        if area.contains(ends[1]) {
            pen.dashed(&ends, pen.palette.colour(guide.ink).mix(0.85), 1.0);
            guides.push((guide, ends));
        }
    }
    let exits = overflow::exits(frame, chart, lines);
    let is_named = |series: &Series| matches!(series.naming, Naming::Direct | Naming::Remark);
    if exits.is_empty() && guides.is_empty() && !chart.series.iter().any(is_named) {
        return;
    }
    let mut obstacles = obstacles(pen, frame, chart, lines);
    for (index, (guide, ends)) in guides.iter().enumerate() {
        obstacles.add_line(ends, (!guide.label.is_empty()).then_some(chart.series.len() + index));
    }
    let margin = Rect { left: area.right + 0.35 * pen.font_size(), right: frame.bounds.right, ..area };
    let mut placer = Placer { area, margin, obstacles, labels: Vec::new() };
    overflow::draw(pen, frame, &exits, &mut placer);

    let named = |curves: bool| {
        let is_wanted = move |series: &Series| !frame.is_thumbnail || series.mark == Mark::Handle;
        let all = chart.series.iter().enumerate().rev();
        all.filter(move |(_, series)| is_named(series) && is_curve(series.mark) == curves && is_wanted(series))
    };
    let on_line = |pen: &mut Pen, placer: &mut Placer, index: usize| {
        let subject = Subject { anchors: &anchors(&lines[index]), radius: pen.zoom, own: &[index] };
        placer.place(pen, &chart.series[index].name, chart.series[index].ink, &subject)
    };
    let (mut at_edge, mut inside) = (Vec::new(), Vec::new());
    let end_of = |index: usize| lines[index].last().and_then(|run| run.last()).copied();
    for (index, _) in named(true) {
        let Some(end) = end_of(index) else { continue };
        // A name in the margin cannot tell apart curves that end as one.
        let is_merged = named(true).any(|(other, _)| {
            other != index && end_of(other).is_some_and(|other| distance(end, other) < 1.5 * pen.zoom)
        });
        let has_room = (at_edge.len() + 1) as f64 * pen.line_height() <= area.height();
        if end.0 < area.right - 0.08 * area.width() || end.1 < area.top + 0.01 || !has_room {
            inside.push(index);
        } else if !(is_merged && on_line(pen, &mut placer, index)) {
            at_edge.insert(at_edge.partition_point(|&(_, (_, y))| y < end.1), (index, end));
        }
    }
    in_margin(pen, chart, &at_edge, &mut placer);
    for (index, series) in named(false) {
        let mut pixels = series.points.iter().map(|&point| frame.pixel(point));
        if let Some(point) = pixels.rfind(|&point| area.contains(point)) {
            // A point's label may also lie along the curve that the point is on.
            let own = [placer.obstacles.owners(Rect::at(point, 2.5)), vec![index]].concat();
            let subject = Subject { anchors: &[point], radius: radius(series) * pen.zoom, own: &own };
            placer.place(pen, &series.name, series.ink, &subject);
        }
    }
    for index in inside {
        on_line(pen, &mut placer, index);
    }
    for (index, (guide, ends)) in guides.iter().enumerate().filter(|_| !frame.is_thumbnail) {
        let subject = Subject { anchors: &anchors(&[ends.to_vec()]), radius: 0.5, own: &[chart.series.len() + index] };
        placer.place(pen, &guide.label, guide.ink, &subject);
    }
}

fn obstacles(pen: &Pen, frame: &Frame, chart: &Chart, lines: &[Vec<Vec<Point>>]) -> Obstacles {
    let mut obstacles = Obstacles::default();
    for (index, (series, runs)) in chart.series.iter().zip(lines).enumerate() {
        let owner = series.can_be_named().then_some(index);
        match series.mark {
            Mark::Bars(width) => {
                bar_rects(pen, frame, series, width).into_iter().for_each(|bar| obstacles.add_block(bar.1, None));
            }
            Mark::Dots | Mark::Rings | Mark::Handle => {
                for centre in series.points.iter().map(|&point| frame.pixel(point)) {
                    if frame.area.contains(centre) {
                        obstacles.add_block(Rect::at(centre, 0.8 * radius(series) * pen.zoom), owner);
                    }
                }
            }
            _ => runs.iter().for_each(|run| obstacles.add_line(run, owner)),
        }
    }
    obstacles
}

/// Points at even distances along a line, from its end backwards.
fn anchors(runs: &[Vec<Point>]) -> Vec<Point> {
    let segments = || runs.iter().rev().flat_map(|run| run.windows(2).rev());
    let step = segments().map(|pair| distance(pair[0], pair[1])).sum::<f64>() / ANCHORS as f64;
    let (mut anchors, mut ahead) = (Vec::new(), step / 2.0);
    for pair in segments() {
        let (to, from, length) = (pair[0], pair[1], distance(pair[0], pair[1]));
        while ahead < length && anchors.len() < ANCHORS {
            anchors.push((from.0 + (to.0 - from.0) * ahead / length, from.1 + (to.1 - from.1) * ahead / length));
            ahead += step;
        }
        ahead -= length;
    }
    anchors
}

/// Names the curves that end at the right edge, given from the top down. Crowded names spread out, with leaders.
fn in_margin(pen: &mut Pen, chart: &Chart, ends: &[(usize, Point)], placer: &mut Placer) {
    let (margin, height) = (placer.margin, pen.line_height());
    // Each block of names that touch is centred on its curves: its top and its count.
    let mut blocks: Vec<(f64, f64)> = Vec::new();
    let held = |top: f64, count: f64| top.min(margin.bottom - count * height).max(margin.top);
    for (_, end) in ends {
        let (mut top, mut count) = (end.1 - height / 2.0, 1.0);
        while let Some((above, more)) = blocks.pop_if(|last| held(last.0, last.1) + last.1 * height > held(top, count))
        {
            top = (above * more + (top - more * height) * count) / (more + count);
            count += more;
        }
        blocks.push((top, count));
    }
    let mut rects = Vec::new();
    for (top, count) in blocks {
        for line in 0..count as usize {
            let top = held(top, count) + line as f64 * height;
            rects.push(Rect { top, bottom: top + height, ..margin });
        }
    }
    let is_plain = ends.iter().zip(&rects).all(|(&(index, end), &rect)| {
        (rect.top..rect.bottom).contains(&end.1) && placer.is_nearest(rect, end, &[index]) && placer.is_free(pen, rect)
    });
    let left = if is_plain { margin.left } else { placer.area.right + LEADER_GAP * pen.font_size() };
    for (&(index, end), rect) in ends.iter().zip(rects) {
        let series = &chart.series[index];
        let name = pen.fitted(&series.name, margin.right - left);
        let rect = Rect { left, right: left + pen.text_width(&name), ..rect };
        let leader = [(end.0 + 2.0, end.1), (left - 2.0, rect.top + height / 2.0)];
        if !placer.labels.iter().any(|label| label.overlaps(&rect.grown(-0.01)) || label.is_crossed_by(&leader)) {
            placer.write(pen, &name, series.ink, rect, (!is_plain).then_some(leader));
        }
    }
}
