//! The geometry of a chain's state diagram: where the states stand, and how the arcs run between them.

use std::f64::consts::TAU;
use std::fmt::Write;

use formats::scenario::chain::draft::Draft;
use models::chain::Chain;
use solvers::chain::Imbalance;

use super::arc_labels::LabelRoom;
use super::short;
use crate::{Point, format};

/// With more arcs than this, their labels would hide them.
const MAX_LABELLED: usize = 44;
const HEAD: f64 = 9.0;
/// In pixels before magnifying: what a state and its arcs need, and the whole diagram.
const AREA_PER_STATE: f64 = 11_000.0;
const LEAST_SIZE: Point = (270.0, 130.0);

/// Places from 0 to 1 across and down: a winding row if arcs join only neighbours, and otherwise a ring.
pub fn natural_places(size: usize, has_arc: impl Fn(usize, usize) -> bool) -> Vec<Point> {
    let is_row = (0..size).all(|from| (0..size).all(|to| from.abs_diff(to) < 2 || !has_arc(from, to)));
    let rows = size.div_ceil(8).min(4);
    let across = size.div_ceil(rows.max(1));
    let spread = |index: usize, count: usize, most: f64| {
        let span = (most * (count - 1) as f64).min(1.0);
        if count == 1 { 0.5 } else { 0.5 + span * (index as f64 / (count - 1) as f64 - 0.5) }
    };
    let place = |state: usize| match size {
        _ if is_row => {
            let (row, column) = (state / across, state % across);
            (spread(if row % 2 == 0 { column } else { across - 1 - column }, across, 0.45), spread(row, rows, 0.6))
        }
        3 => [(0.15, 0.92), (0.5, 0.05), (0.85, 0.92)][state],
        4 => [(0.2, 0.08), (0.8, 0.08), (0.8, 0.92), (0.2, 0.92)][state],
        _ => {
            // The ring is drawn wide, so even angles would crowd a large one at its two ends.
            let even = TAU * state as f64 / size as f64;
            let angle = even + if size < 7 { 0.0 } else { 0.17 * (2.0 * even).sin() + 0.055 * (4.0 * even).sin() };
            (0.5 - 0.5 * angle.cos(), 0.5 - 0.5 * angle.sin())
        }
    };
    (0..size).map(place).collect()
}

/// The place that lies farthest from all of `places`.
pub fn free_place(places: &[Point]) -> Point {
    let room = |spot: &Point| {
        places.iter().map(|place| (2.0 * (place.0 - spot.0)).hypot(place.1 - spot.1)).fold(f64::MAX, f64::min)
    };
    let spots = (0..55).map(|index| (f64::from(index % 11) / 10.0, f64::from(index / 11) / 4.0));
    spots.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default()
}

/// Places as a link keeps them: `x,y` in per cent, with semicolons between.
pub fn write_places(places: &[Point]) -> String {
    places.iter().map(|(x, y)| format!("{:.0},{:.0}", 100.0 * x, 100.0 * y)).collect::<Vec<_>>().join(";")
}

pub fn read_places(text: &str, size: usize) -> Option<Vec<Point>> {
    let share = |text: &str| Some(f64::from(text.trim().parse::<u8>().ok()?.min(100)) / 100.0);
    let place = |text: &str| text.split_once(',').and_then(|(x, y)| Some((share(x)?, share(y)?)));
    text.split(';').map(place).collect::<Option<Vec<_>>>().filter(|places| places.len() == size)
}

/// An arc as it is to be drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub width: f64,
    /// Extra classes for the style sheet.
    pub class: &'static str,
}

/// What the arcs show.
#[derive(Clone, Copy)]
pub enum Weight<'a> {
    /// The matrix's entries, as they were typed.
    Entries,
    /// The jump chain's probabilities.
    Jumps,
    /// The flows under these stationary shares, and an arc on which local balance fails.
    Flows(&'a [f64], Option<Imbalance>),
}

/// The arcs of a draft. `chain` gives their values, if the draft is valid.
pub fn arrows(draft: &Draft, chain: Option<&Chain>, weight: Weight) -> Vec<Arrow> {
    let chain = chain.filter(|chain| chain.size() == draft.size());
    let value = |from: usize, to: usize| {
        let (chain, rate) = chain.map(|chain| (chain, chain.rates[(from, to)]))?;
        Some(match weight {
            Weight::Entries => rate,
            Weight::Jumps if from == to || rate == 0.0 => 0.0,
            Weight::Jumps => rate / chain.exit_rate(from),
            Weight::Flows(shares, _) => shares[from] * rate,
        })
    };
    let pairs = || (0..draft.size()).flat_map(|from| (0..draft.size()).map(move |to| (from, to)));
    let greatest = pairs().filter_map(|(from, to)| value(from, to)).fold(f64::MIN_POSITIVE, f64::max);
    let is_crowded = pairs().filter(|&(from, to)| !draft.cell(from, to).is_empty()).count() > MAX_LABELLED;
    let arrow = |(from, to): (usize, usize)| {
        let (text, value) = (draft.cell(from, to), value(from, to));
        if if from == to { value.is_none_or(|chance| chance == 0.0) } else { text.is_empty() } {
            return None;
        }
        let is_entry = matches!(weight, Weight::Entries) || chain.is_none();
        let label = match value {
            _ if is_crowded => String::new(),
            Some(value) if !is_entry || from == to || (text.len() > 5 && text.parse::<f64>().is_ok()) => {
                format::brief(value)
            }
            _ => text.to_owned(),
        };
        let class = match weight {
            Weight::Flows(_, Some(arc)) if [(from, to), (to, from)].contains(&(arc.from, arc.to)) => "unbalanced",
            _ if value == Some(0.0) => "idle",
            _ => "",
        };
        Some(Arrow {
            from,
            to,
            label,
            class,
            width: if is_entry { 1.5 } else { 1.0 + 3.5 * value.unwrap_or(0.0) / greatest },
        })
    };
    pairs().filter_map(arrow).collect()
}

/// The states in pixels.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub size: Point,
    pub centres: Vec<Point>,
    pub half_widths: Vec<f64>,
    pub radius: f64,
    margin: Point,
}

impl Scene {
    /// How much to magnify `count` states in a frame of this size, where the page's type is magnified by `wanted`.
    pub fn zoom((width, height): Point, count: usize, wanted: f64) -> f64 {
        let by_area = (width * height / (AREA_PER_STATE * count.max(1) as f64)).sqrt().max(1.0);
        let filling = if count <= 12 { (height / 330.0).min(width / 520.0) } else { 1.0 };
        wanted.max(filling).min(by_area).min(height / LEAST_SIZE.1).min(width / LEAST_SIZE.0).max(0.5)
    }

    pub fn new(size: Point, places: &[Point], labels: &[String], has_loops: bool) -> Self {
        let radius = (size.0.min(2.0 * size.1) / (1.6 * places.len() as f64)).clamp(12.0, 18.0);
        let half_widths: Vec<f64> =
            labels.iter().map(|label| radius.max(3.9 * short(label).chars().count() as f64 + radius / 2.0)).collect();
        let widest = half_widths.iter().copied().fold(0.0, f64::max);
        let margin =
            ((widest + 14.0).min(size.0 / 3.0), (radius + if has_loops { 30.0 } else { 16.0 }).min(size.1 / 3.0));
        let pixel = |place: &Point| {
            (margin.0 + place.0 * (size.0 - 2.0 * margin.0), margin.1 + place.1 * (size.1 - 2.0 * margin.1))
        };
        Self { size, centres: places.iter().map(pixel).collect(), half_widths, radius, margin }
    }

    /// The place of a pixel.
    pub fn place(&self, (x, y): Point) -> Point {
        let share = |at: f64, size: f64, margin: f64| ((at - margin) / (size - 2.0 * margin).max(1.0)).clamp(0.0, 1.0);
        (share(x, self.size.0, self.margin.0), share(y, self.size.1, self.margin.1))
    }

    pub fn state_at(&self, (x, y): Point) -> Option<usize> {
        let covers = |(centre, half): (&Point, &f64)| {
            (x - centre.0).abs() <= half + 4.0 && (y - centre.1).abs() <= self.radius + 4.0
        };
        self.centres.iter().zip(&self.half_widths).rposition(covers)
    }

    /// The point on a state's rim, or `gap` outside it, that faces `toward`.
    fn rim(&self, state: usize, toward: Point, gap: f64) -> Point {
        let (centre, (dx, dy)) = (self.centres[state], direction(self.centres[state], toward));
        let straight = self.half_widths[state] - self.radius;
        let by_side = self.radius / dy.abs().max(1e-9);
        let by_end = || straight * dx.abs() + (self.radius.powi(2) - (straight * dy).powi(2)).max(0.0).sqrt();
        let reach = gap + if by_side * dx.abs() <= straight { by_side } else { by_end() };
        (centre.0 + reach * dx, centre.1 + reach * dy)
    }

    /// The four points of an arc's Bézier curve. It bends to its left, to clear the arc back and any state on the way.
    fn curve(&self, from: usize, to: usize, has_return: bool) -> [Point; 4] {
        let (start, end) = (self.centres[from], self.centres[to]);
        if from == to {
            let side = if start.1 > self.size.1 * 0.6 { 1.0 } else { -1.0 };
            let out = |dx: f64| (start.0 + dx, start.1 + side * (self.radius + 26.0));
            return [self.rim(from, out(-22.0), 1.0), out(-22.0), out(22.0), self.rim(from, out(22.0), 2.0)];
        }
        let ((dx, dy), length) = (direction(start, end), (end.0 - start.0).hypot(end.1 - start.1));
        let is_in_the_way = |(state, centre): (usize, &Point)| {
            let (x, y) = (centre.0 - start.0, centre.1 - start.1);
            state != from
                && state != to
                && (0.0..length).contains(&(x * dx + y * dy))
                && (x * dy - y * dx).abs() < self.radius + 6.0
        };
        let bend = match has_return {
            _ if self.centres.iter().enumerate().any(is_in_the_way) => {
                (0.22 * length).max(2.6 * self.radius).min(self.size.1 / 2.0)
            }
            true => (0.2 * length).clamp(10.0, 20.0),
            false => 0.0,
        };
        let control =
            |share: f64| (start.0 + share * length * dx + bend * dy, start.1 + share * length * dy - bend * dx);
        let (first, second) = (control(0.35), control(0.65));
        [self.rim(from, first, 1.0), first, second, self.rim(to, second, 2.0)]
    }

    /// Where a token is, `progress` of the way along an arc.
    pub fn along(&self, from: usize, to: usize, has_return: bool, progress: f64) -> Option<Point> {
        let (start, end) = (*self.centres.get(from)?, *self.centres.get(to)?);
        let [_, first, second, _] = self.curve(from, to, has_return);
        // At rest it sits on the rim, clear of the state's name.
        let perch = |centre: Point| (centre.0, centre.1 - self.radius);
        Some(if from == to { perch(start) } else { bezier([perch(start), first, second, perch(end)], progress) })
    }

    /// Each arrow between states that exist, with its shape.
    pub(crate) fn shapes<'a>(&self, arrows: &'a [Arrow]) -> Vec<(&'a Arrow, ArcShape)> {
        let size = self.centres.len();
        let mut exists = vec![false; size * size];
        let arrows = || arrows.iter().filter(|arrow| arrow.from.max(arrow.to) < size);
        arrows().for_each(|arrow| exists[arrow.from * size + arrow.to] = true);
        let is_crowded = arrows().count() > MAX_LABELLED;
        let mut room = LabelRoom::new(self);
        let mut shape = |Arrow { from, to, label, width, .. }: &Arrow| {
            let curve @ [start, first, second, tip] = self.curve(*from, *to, exists[to * size + from]);
            let width = if is_crowded { width * 0.6 } else { *width };
            let ((dx, dy), head) = (direction(second, tip), if is_crowded { 0.6 * HEAD } else { HEAD + width / 2.0 });
            let end = (tip.0 - head * dx, tip.1 - head * dy);
            let wing = |side: f64| (end.0 + side * head * dy, end.1 - side * head * dx);
            let label = Some(short(label)).filter(|_| !is_crowded);
            let label = label.and_then(|label| room.take(curve, from == to, &label).map(|place| (label, place)));
            let (curve, head) = ([start, first, second, end], [tip, wing(0.42), wing(-0.42)]);
            ArcShape { curve, head, width, is_crowded, label }
        };
        arrows().map(|arrow| (arrow, shape(arrow))).collect()
    }

    /// The arcs as SVG. Each group's `data-arc` holds its two states.
    pub fn markup(&self, arrows: &[Arrow]) -> String {
        let mut svg = String::new();
        for (Arrow { from, to, class, .. }, ArcShape { curve, head, width, is_crowded, label }) in self.shapes(arrows) {
            let ([start, first, second, end], [tip, left, right]) = (curve.map(pair), head.map(pair));
            let (path, crowded) =
                (format!("M{start}C{first} {second} {end}"), if is_crowded { " crowded" } else { "" });
            _ = write!(
                svg,
                r#"<g class="arc {class}{crowded}" data-arc="{from} {to}"><path class="line" stroke-width="{width:.1}" d="{path}"/>"#
            );
            _ = write!(svg, r#"<path class="head" d="M{tip}L{left}L{right}z"/>"#);
            if !is_crowded {
                _ = write!(svg, r#"<path class="grip" d="{path}"/>"#);
            }
            if let Some((label, (x, y))) = label {
                let label = label.replace('&', "&amp;").replace('<', "&lt;");
                _ = write!(svg, r#"<text x="{x:.1}" y="{y:.1}">{label}</text>"#);
            }
            svg.push_str("</g>");
        }
        svg
    }
}

/// An arc in pixels.
pub(crate) struct ArcShape {
    /// The four points of its Bézier curve.
    pub curve: [Point; 4],
    pub head: [Point; 3],
    pub width: f64,
    pub is_crowded: bool,
    /// With its place, if there is room for it.
    pub label: Option<(String, Point)>,
}

fn pair((x, y): Point) -> String {
    format!("{x:.1} {y:.1}")
}

pub(super) fn direction(from: Point, to: Point) -> Point {
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    if length > 1e-9 { ((to.0 - from.0) / length, (to.1 - from.1) / length) } else { (1.0, 0.0) }
}

pub(crate) fn bezier(points: [Point; 4], t: f64) -> Point {
    let weights = [(1.0 - t).powi(3), 3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t), t.powi(3)];
    points
        .iter()
        .zip(weights)
        .fold((0.0, 0.0), |sum, (point, weight)| (sum.0 + weight * point.0, sum.1 + weight * point.1))
}
