//! The frame around a chart's data: its place, grid, ticks and axis labels.

use std::sync::Arc;

use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::geometry::Rect;
use super::labels::LEADER_GAP;
use super::pen::Pen;
use crate::{Axis, Chart, Mark, Naming, Point, notch};

/// The length of a tick, in CSS pixels.
const TICK: f64 = 4.0;
/// A chart narrower or lower than this, in ems, is a thumbnail.
const THUMBNAIL: (f64, f64) = (20.0, 7.0);

/// Where the data of a drawn chart lies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub area: Rect,
    pub(super) bounds: Rect,
    /// Too small for the names of its axes and curves.
    pub(super) is_thumbnail: bool,
    x: Axis,
    y: Axis,
    x_ticks: Ticks,
    y_ticks: Ticks,
}

/// Each tick's value and label.
type Ticks = Arc<[(f64, String)]>;

impl Frame {
    /// Takes the frame `on_show` again if it still fits, which saves writing out its ticks.
    pub(super) fn fit(pen: &Pen, chart: &Chart, bounds: Rect, on_show: Option<&Self>) -> Self {
        // Lengths are in ems, so that the layout follows the zoom.
        let em = pen.font_size();
        let is_thumbnail = bounds.width() < THUMBNAIL.0 * em || bounds.height() < THUMBNAIL.1 * em;
        let line = |label: &str| if label.is_empty() || is_thumbnail { 0.0 } else { 1.35 * em };
        // The room above the frame holds the arrows of curves that leave it, and their values.
        let top = (bounds.top + if is_thumbnail { 0.7 } else { 1.3 } * em).ceil();
        let bottom = (bounds.bottom - 1.6 * em - line(&chart.x.label)).round().max(top + 1.0);
        // Margins grow in coarse steps, so the frame holds still while labels change.
        let stepped = |width: f64, most: f64| ((width / (1.5 * em)).ceil() * 1.5 * em).min(most * bounds.width());
        let named = chart.series.iter().filter(|series| series.naming == Naming::Direct && is_curve(series.mark));
        let widths = named.filter(|_| !is_thumbnail).map(|series| pen.text_width(&series.name) + LEADER_GAP * em + 1.0);
        let name_width = widths.fold(em, f64::max);
        // Names take at most 28% of the width, and the labels of the y axis 25%.
        let right = (bounds.right - stepped(name_width, 0.28)).round();
        let fits = |old: &&Self| (old.bounds, old.area.right, &old.x, &old.y) == (bounds, right, &chart.x, &chart.y);
        if let Some(old) = on_show.filter(fits) {
            return old.clone();
        }
        let y_ticks = chart.y.ticks((((bottom - top) / (2.1 * em)) as usize).clamp(2, 10));
        let tick_width = y_ticks.iter().map(|tick| pen.text_width(&tick.1)).fold(0.0, f64::max);
        let least = if y_ticks.is_empty() { 0.0 } else { 2.9 * em };
        let left = (bounds.left + line(&chart.y.label) + stepped(tick_width.max(least), 0.25) + 0.5 * em).round();
        let area = Rect { left, top, right: right.max(left + 1.0), bottom };
        let (x_ticks, y_ticks) = (x_ticks(pen, &chart.x, area.width()).into(), y_ticks.into());
        Self { area, bounds, is_thumbnail, x: chart.x.clone(), y: chart.y.clone(), x_ticks, y_ticks }
    }

    /// A point of data in pixels. Far-off points are brought nearer, which keeps the arithmetic finite.
    pub fn pixel(&self, (x, y): Point) -> Point {
        let Rect { left, top, right, bottom } = self.area;
        (left + near(self.x.share(x)) * (right - left), bottom - near(self.y.share(y)) * (bottom - top))
    }

    /// The data at a pixel, or at the nearest one inside the frame.
    pub fn data(&self, pixel: Point) -> Point {
        let (x, y) = self.area.clamp(pixel);
        (
            self.x.value((x - self.area.left) / self.area.width()),
            self.y.value((self.area.bottom - y) / self.area.height()),
        )
    }

    /// The roundest data that a pointer at this pixel may mean.
    pub fn picked(&self, pixel: Point) -> Point {
        let round = |axis: &Axis, value: f64, pixels: f64| {
            let (low, high) = axis.range();
            if axis.is_log() { value } else { notch(value, high - low, pixels).clamp(low, high) }
        };
        let (x, y) = self.data(pixel);
        (round(&self.x, x, self.area.width()), round(&self.y, y, self.area.height()))
    }

    /// The height from which bars and shading rise.
    pub(super) fn foot(&self) -> f64 {
        self.area.clamp(self.pixel((0.0, 0.0))).1
    }

    /// All but the lettering of the axes.
    pub(super) fn unlettered(&self) -> Rect {
        Rect { left: self.area.left - TICK, bottom: self.area.bottom + TICK, ..self.bounds }
    }

    /// Draws the grid, the x axis and its ticks.
    pub(super) fn rule(&self, pen: &mut Pen, grid: bool) {
        let (Rect { left, right, bottom, .. }, muted) = (self.area, pen.palette.muted.to_rgba());
        let rule = |y: f64| Rect { left, right, top: y.round(), bottom: y.round() + 1.0 };
        for &(value, _) in self.y_ticks.iter().filter(|_| grid) {
            pen.rectangle(rule(self.pixel((0.0, value)).1), pen.palette.grid.to_rgba());
        }
        pen.rectangle(rule(bottom), muted);
        for &(value, _) in self.x_ticks.iter() {
            let x = self.pixel((value, 0.0)).0.floor();
            pen.rectangle(Rect { left: x, right: x + 1.0, top: bottom, bottom: bottom + TICK }, muted);
        }
    }

    /// Writes the ticks' labels and the axes' names.
    pub(super) fn letter(&self, pen: &mut Pen) {
        let (Rect { left, top, right, bottom }, em, muted) = (self.area, pen.font_size(), pen.palette.muted);
        let is_titled = !self.y.label.is_empty() && !self.is_thumbnail;
        let tick_room = left - self.bounds.left - 0.5 * em - if is_titled { 1.35 * em } else { 0.0 };
        for &(value, ref label) in self.y_ticks.iter() {
            let at = (left - 0.5 * em, self.pixel((0.0, value)).1);
            pen.text(&pen.fitted(label, tick_room + 1.0), at, HPos::Right, muted);
        }
        let room = self.area.width() / self.x_ticks.len().max(1) as f64;
        for &(value, ref label) in self.x_ticks.iter() {
            let x = self.pixel((value, 0.0)).0;
            let label = if self.x.is_named() { pen.fitted(label, room - 0.3 * em) } else { label.clone() };
            let centre = x.min(self.bounds.right - pen.text_width(&label) / 2.0);
            pen.text(&label, (centre, bottom + em), HPos::Center, muted);
        }
        if self.is_thumbnail {
            return;
        }
        pen.text(
            &pen.fitted(&self.x.label, self.area.width() + 2.0 * em),
            ((left + right) / 2.0, bottom + 2.25 * em),
            HPos::Center,
            muted,
        );
        let y_label = pen.fitted(&self.y.label, self.bounds.height());
        let middle = ((top + bottom) / 2.0).max(self.bounds.top + pen.text_width(&y_label) / 2.0);
        pen.upright_text(&y_label, (self.bounds.left + 0.7 * em, middle), muted);
    }
}

/// A million frames away is as good as infinity, and leaves a clipped line its slope.
fn near(share: f64) -> f64 {
    if share.abs() > 1e6 { 1e6f64.copysign(share) } else { share }
}

/// As many ticks as have room for their labels.
fn x_ticks(pen: &Pen, axis: &Axis, width: f64) -> Vec<(f64, String)> {
    let em = pen.font_size();
    let widest = axis.ticks(8).iter().map(|tick| pen.text_width(&tick.1)).fold(0.0, f64::max);
    let each = if axis.is_named() { widest.min(3.0 * em) + 0.5 * em } else { (widest + 1.4 * em).max(2.8 * em) };
    axis.ticks(((width / each) as usize).clamp(2, 40))
}

pub(super) fn is_curve(mark: Mark) -> bool {
    matches!(mark, Mark::Line | Mark::Thin | Mark::Dashed | Mark::Steps | Mark::Area)
}
