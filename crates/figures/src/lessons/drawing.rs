//! The reader's guess at a curve: how it is drawn, shown and judged.

use super::{Curve, Traced};
use crate::{Axis, Chart, Ink, Mark, Naming, Point, Series, format, tick_step};

const INK: Ink = Ink::Nth(3);
/// A guess within this share of the plot's height is close.
const CLOSE: f64 = 0.06;
/// The share of the plot's height by which a key moves the pen, at least.
const KEY_STEP: f64 = 1.0 / 60.0;

/// A height at each step of the curve beyond what is given. A straight line joins those that are drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Drawing {
    curve: &'static Curve,
    heights: Vec<Option<f64>>,
}

/// What a chart shows besides the drawing.
pub struct Revealed<'a> {
    pub truth: &'a Traced,
    /// Whether the truth is shown beyond what is given.
    pub is_whole: bool,
    /// The present model's curve, where that is another, and its point.
    pub other: Option<&'a Traced>,
    pub point: Option<&'a Traced>,
}

impl Drawing {
    /// Reads `view.drawing`. A height that cannot be read counts as not drawn.
    pub fn read(curve: &'static Curve, text: &str) -> Self {
        let height = |text: &str| text.trim().parse().ok().filter(|height| (0.0..=curve.top).contains(height));
        let mut heights: Vec<_> = text.split(',').map(height).collect();
        heights.resize(((curve.to - curve.given) / curve.step).round() as usize, None);
        Self { curve, heights }
    }

    pub fn text(&self) -> String {
        let height = |height: &Option<f64>| height.map(|height| format::typed(height, 4)).unwrap_or_default();
        self.heights.iter().map(height).collect::<Vec<_>>().join(",").trim_end_matches(',').to_owned()
    }

    pub fn last_step(&self) -> usize {
        self.heights.len() - 1
    }

    /// Whether it reaches the right-hand edge.
    pub fn is_complete(&self) -> bool {
        self.heights.last().is_some_and(Option::is_some)
    }

    fn x(&self, step: usize) -> f64 {
        format::rounded(self.curve.given + (step + 1) as f64 * self.curve.step, 9)
    }

    fn set(&mut self, step: usize, height: f64) {
        let grain = tick_step(self.curve.top / 300.0);
        self.heights[step] = Some(format::rounded((height / grain).round() * grain, 4).clamp(0.0, self.curve.top));
    }

    /// Draws a straight stroke. Whatever lies over the given part is ignored.
    pub fn stroke(&mut self, from: Point, to: Point) {
        // A hand seldom stops just on the edge, so the last step takes a little more than its share.
        let steps = |x: f64| ((x - self.curve.given) / self.curve.step + 0.2).round();
        let (first, last) = (steps(from.0), steps(to.0));
        for step in 0..self.heights.len() {
            let share = if first == last { 1.0 } else { ((step + 1) as f64 - first) / (last - first) };
            if (first.min(last)..=first.max(last)).contains(&((step + 1) as f64)) {
                self.set(step, from.1 + share * (to.1 - from.1));
            }
        }
    }

    /// Moves the height at `step` by so many presses of a key, and so draws it.
    pub fn raise(&mut self, step: usize, presses: f64, truth: &Traced) {
        self.set(step, self.height(step, truth) + presses * tick_step(KEY_STEP * self.curve.top));
    }

    /// From the end of the given part.
    fn points(&self, truth: &Traced) -> Vec<Point> {
        let drawn = self.heights.iter().enumerate().filter_map(|(step, height)| Some((self.x(step), (*height)?)));
        [(self.curve.given, truth.at(self.curve.given))].into_iter().chain(drawn).collect()
    }

    /// Past its end the drawing is taken to stay level.
    fn height(&self, step: usize, truth: &Traced) -> f64 {
        let (points, x) = (self.points(truth), self.x(step));
        match points.windows(2).find(|pair| x <= pair[1].0) {
            Some(&[(x0, y0), (x1, y1)]) => y1 - (y1 - y0) * (x1 - x) / (x1 - x0),
            _ => points[points.len() - 1].1,
        }
    }

    /// Where the keyboard's pen stands.
    pub fn pen(&self, step: usize, truth: &Traced) -> String {
        format!("{}: {}", self.curve.place(self.x(step)), self.curve.height(self.height(step, truth)))
    }

    fn errors(&self, truth: &Traced) -> Vec<f64> {
        (0..self.heights.len()).map(|step| self.height(step, truth) - truth.at(self.x(step))).collect()
    }

    fn worst_step(&self, truth: &Traced) -> usize {
        let errors = self.errors(truth);
        (0..errors.len()).max_by(|&a, &b| errors[a].abs().total_cmp(&errors[b].abs())).unwrap_or(0)
    }

    /// A verdict in a few words, and then where and how far the drawing was off.
    pub fn remark(&self, truth: &Traced) -> (&'static str, String) {
        let (curve, errors, worst) = (self.curve, self.errors(truth), self.worst_step(truth));
        let (x, close) = (self.x(worst), CLOSE * curve.top);
        let furthest = format!(
            "Furthest off at {}: you drew {}, and {} is {}.",
            curve.place(x),
            curve.height(self.height(worst, truth)),
            curve.symbol,
            curve.height(truth.at(x))
        );
        if errors[worst].abs() <= close {
            return ("Close all the way.", furthest);
        }
        let is_off = |sign: f64, step: usize| sign * errors[step] > close;
        let sign = errors[worst].signum();
        let first = (0..=worst).rev().take_while(|&step| is_off(sign, step)).last().unwrap_or(worst);
        let last = (worst..errors.len()).take_while(|&step| is_off(sign, step)).last().unwrap_or(worst);
        let words = if sign > 0.0 { ["high", "low"] } else { ["low", "high"] };
        let mut stretch = match curve.place(self.x(first)) {
            place if first == last => format!("You were too {} at {place}", words[0]),
            place => format!("You were too {} from {place} to {}", words[0], format::brief(self.x(last))),
        };
        let opposite = (0..errors.len()).min_by(|&a, &b| (sign * errors[a]).total_cmp(&(sign * errors[b])));
        if let Some(step) = opposite.filter(|&step| is_off(-sign, step)) {
            stretch += &format!(", and too {} around {}", words[1], format::brief(self.x(step)));
        }
        ("Not quite.", format!("{stretch}. {furthest}"))
    }

    /// `pen` is the step at which the keyboard's pen stands, if it is in use.
    pub fn chart(&self, Revealed { truth, is_whole, other, point }: Revealed, pen: Option<usize>) -> Chart {
        let (curve, drawn) = (self.curve, self.points(truth));
        let mut series = Vec::new();
        let reached = drawn[drawn.len() - 1].0;
        if !is_whole && reached < curve.to {
            let blank = Series::new("to draw", Ink::Reference, Mark::Band, [(reached, 0.0), (curve.to, 0.0)]);
            series.push(Series { spread: vec![(0.0, curve.top); 2], ..blank });
        }
        let name = if is_whole { "your sliders" } else { "at first" };
        series.extend(other.map(|other| Series::new(name, Ink::Reference, Mark::Line, other.points.clone())));
        if drawn.len() > 1 {
            series.push(Series::new("your guess", INK, if is_whole { Mark::Dashed } else { Mark::Line }, drawn));
        }
        let shown: Vec<Point> =
            truth.points.iter().copied().filter(|point| is_whole || point.0 <= curve.given).collect();
        if shown.len() > 1 {
            series.push(Series::new(if is_whole { "true" } else { "given" }, Ink::Theory, Mark::Line, shown));
        }
        let mut summary = format!("{}. ", curve.label);
        if !is_whole {
            let start = curve.height(truth.at(curve.given));
            summary += &format!("It is {start} at {}. The rest is yours to draw.", curve.place(curve.given));
        } else {
            summary += &format!("It reaches {} at {}.", curve.height(truth.at(curve.to)), curve.place(curve.to));
        }
        if is_whole && self.is_complete() {
            let (worst, x) = (self.worst_step(truth), self.x(self.worst_step(truth)));
            let gap = [(x, self.height(worst, truth)), (x, truth.at(x))];
            series.push(Series::new("furthest off", Ink::Reference, Mark::Thin, gap).named(Naming::None));
        }
        let is_in_frame = |&&(x, y): &&Point| x <= curve.to && y <= curve.top;
        match point.and_then(|point| point.points.first()) {
            Some(own) if is_in_frame(&own) => {
                series.push(Series::new(curve.height(own.1), Ink::Strong, Mark::Handle, [*own]).named(Naming::Remark));
            }
            // The legend still says where the model is.
            Some(&(x, y)) => {
                let name = format!("{} is off the plot", curve.place(x));
                series.push(Series::new(name, Ink::Strong, Mark::Dots, [(x, y)]));
            }
            None => {}
        }
        let pen = pen.map(|step| (self.x(step), self.height(step, truth)));
        series.extend(pen.map(|pen| Series::new("pen", INK, Mark::Rings, [pen]).named(Naming::None)));
        let across =
            curve.across.map_or("Time t".to_owned(), |across| format!("{} {}", across.name(), across.symbol()));
        let method = [other, point].into_iter().flatten().map(|traced| traced.method).fold(truth.method, Ord::max);
        Chart::new(Axis::linear(across, 0.0, curve.to), Axis::linear(&curve.label, 0.0, curve.top), series, summary)
            .found_by(method)
    }
}
