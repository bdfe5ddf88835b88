//! A chart as plain data. One description serves the canvas, the read-out, the table and every export.

use serde::{Deserialize, Serialize};
use solvers::report::Method;

use crate::{Axis, cumulative};

pub type Point = (f64, f64);

/// One colour per idea. The theme decides what each looks like.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    /// Served at once.
    Served,
    Waiting,
    /// Turned away, or given up.
    Lost,
    /// An exact result with no colour of its own.
    Theory,
    Simulated,
    /// A faint curve for comparison.
    Reference,
    /// The text colour, for marks that must stand out from all the rest.
    Strong,
    /// Bars that others are drawn over.
    Backdrop,
    /// The nth of several curves of the same kind.
    Nth(usize),
    /// A pinned scenario.
    Pin(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    /// Bars from the foot of the axis, each this wide in x.
    Bars(f64),
    Line,
    Thin,
    Dashed,
    /// Holds each value until the next point.
    Steps,
    /// A line, shaded down to the axis.
    Area,
    /// Shading between the bounds in `spread`, with no line.
    Band,
    Dots,
    Rings,
    /// A large dot that stands for the present model.
    Handle,
}

/// Where a series' name is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Naming {
    Legend,
    /// Written beside the series' last visible point.
    Direct,
    /// Written beside its point, and listed nowhere.
    Remark,
    /// Only in the legend: it explains a colour that another series uses.
    Key,
    /// Only in the read-out and the table.
    Quiet,
    /// Nowhere: the series is decoration.
    None,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub ink: Ink,
    pub mark: Mark,
    pub naming: Naming,
    /// A point that is not finite breaks a line.
    pub points: Vec<Point>,
    /// The low and high end of each point's interval; empty if there are none.
    pub spread: Vec<(f64, f64)>,
    /// The colour of each bar, dot or step, if they stand for states; empty where `ink` serves for all.
    pub inks: Vec<Ink>,
    /// Whether its few points lie on a smooth curve, and are joined by one.
    pub is_smooth: bool,
    /// For a distribution's table: a heading, and the probability up to and including each point.
    pub cumulative: (String, Vec<f64>),
}

impl Series {
    pub fn new(name: impl Into<String>, ink: Ink, mark: Mark, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            name: name.into(),
            ink,
            mark,
            naming: Naming::Legend,
            points: points.into_iter().collect(),
            spread: Vec::new(),
            inks: Vec::new(),
            is_smooth: false,
            cumulative: Default::default(),
        }
    }

    pub fn named(self, naming: Naming) -> Self {
        Self { naming, ..self }
    }

    /// Adds intervals around quantities that cannot be negative.
    pub(crate) fn plus_minus(mut self, half_widths: &[f64]) -> Self {
        self.spread =
            self.points.iter().zip(half_widths).map(|(&(_, y), half)| ((y - half).max(0.0), y + half)).collect();
        self
    }

    /// Colours each bar by the state at its x.
    pub(crate) fn by_state(mut self, ink: &dyn Fn(usize) -> Ink) -> Self {
        self.inks = self.points.iter().map(|point| ink(point.0 as usize)).collect();
        self
    }

    /// Colours each step of a path by the state at its y.
    pub(crate) fn by_level(mut self, ink: &dyn Fn(usize) -> Ink) -> Self {
        self.inks = self.points.iter().map(|point| ink(point.1 as usize)).collect();
        self
    }

    pub(crate) fn ink_at(&self, index: usize) -> Ink {
        self.inks.get(index).copied().unwrap_or(self.ink)
    }

    /// The colours of its swatch in a legend.
    pub fn swatch(&self) -> Vec<Ink> {
        let mut inks = Vec::new();
        for index in 0..self.inks.len().max(1) {
            if inks.len() < 3 && !inks.contains(&self.ink_at(index)) {
                inks.push(self.ink_at(index));
            }
        }
        inks
    }

    /// Adds a cumulative column to the table.
    pub(crate) fn summed(self, sums: Vec<f64>) -> Self {
        Self { cumulative: ([&self.name, ", cumulative"].concat(), sums), ..self }
    }

    /// The same, for a distribution that leaves out nothing before its last point.
    pub(crate) fn summed_whole(self) -> Self {
        let sums = cumulative::running(self.points.iter().map(|point| point.1));
        self.summed(sums)
    }

    /// Whether a label beside it could be taken for its name. A dashed limit and a decoration have none to expect.
    pub(crate) fn can_be_named(&self) -> bool {
        self.naming != Naming::None && (self.naming, self.mark) != (Naming::Quiet, Mark::Dashed)
    }

    /// The greatest finite value.
    pub(crate) fn peak(&self) -> f64 {
        self.points.iter().map(|point| point.1).filter(|y| y.is_finite()).fold(0.0, f64::max)
    }
}

/// A straight line across the chart, with an optional label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guide {
    pub vertical: bool,
    pub at: f64,
    pub label: String,
    pub ink: Ink,
}

impl Guide {
    pub(crate) fn vertical(at: f64, label: impl Into<String>, ink: Ink) -> Self {
        Self { vertical: true, at, label: label.into(), ink }
    }

    pub(crate) fn horizontal(at: f64, label: impl Into<String>, ink: Ink) -> Self {
        Self { vertical: false, ..Self::vertical(at, label, ink) }
    }
}

/// A grid of values. Each cell is centred on its `xs` and `ys`, which ascend in even steps.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heat {
    pub name: String,
    pub xs: Vec<f64>,
    pub ys: Vec<f64>,
    /// Row by row: the value at `xs[i]`, `ys[j]` is at `j * xs.len() + i`.
    pub values: Vec<f64>,
    /// The value that gets the strongest colour.
    pub top: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub heat: Option<Heat>,
    /// Drawn in order, so the last is on top.
    pub series: Vec<Series>,
    pub guides: Vec<Guide>,
    /// The least certain method behind anything shown.
    pub method: Method,
    /// Whether it shows a log. Each series that is not from the log then names its own method.
    pub is_recorded: bool,
    /// What the chart shows, in a sentence or two. For an empty chart: why, and what to change.
    pub summary: String,
    /// The reasons to distrust what was simulated; empty if there are none.
    pub caution: String,
    /// What would puzzle a reader of the picture alone. It is shown with it.
    pub note: String,
}

impl Chart {
    pub fn new(x: Axis, y: Axis, series: Vec<Series>, summary: impl Into<String>) -> Self {
        Self { x, y, series, summary: summary.into(), ..Self::default() }
    }

    pub fn empty(reason: impl Into<String>) -> Self {
        Self { summary: reason.into(), ..Self::default() }
    }

    pub(crate) fn found_by(self, method: Method) -> Self {
        Self { method: self.method.max(method), ..self }
    }

    pub(crate) fn recorded(self) -> Self {
        Self { is_recorded: true, ..self }
    }

    /// Where its numbers come from, in a word.
    pub fn basis(&self) -> &'static str {
        if self.is_recorded { "recorded" } else { self.method.word() }
    }

    pub(crate) fn warned(self, warnings: &[String]) -> Self {
        let caution = [self.caution.as_str(), &warnings.join(" ")].join(" ").trim().to_owned();
        Self { caution, ..self }
    }

    pub(crate) fn add_note(&mut self, note: &str) {
        self.note = [&self.note, " ", note].concat().trim().to_owned();
    }

    pub fn is_empty(&self) -> bool {
        self.series.is_empty() && self.heat.is_none()
    }

    /// The series that the table and the read-out list.
    pub(crate) fn listed(&self) -> impl Iterator<Item = &Series> {
        self.series
            .iter()
            .filter(|series| !matches!(series.naming, Naming::None | Naming::Remark) && !series.points.is_empty())
    }

    /// The series that a legend lists, each name once.
    pub fn legend(&self) -> Vec<&Series> {
        let mut listed: Vec<&Series> = Vec::new();
        let is_listed = |series: &Series| {
            series.naming == Naming::Key || series.naming == Naming::Legend && !series.points.is_empty()
        };
        for series in self.series.iter().filter(|series| is_listed(series)) {
            if listed.iter().all(|other| other.name != series.name) {
                listed.push(series);
            }
        }
        listed
    }
}
