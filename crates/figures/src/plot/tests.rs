//! Checks the labels of a chart from what is drawn, without the placer's own tests of a place.

use plotters::style::text_anchor::HPos;
use plotters::style::{ShapeStyle, TextStyle};

use super::axes::is_curve;
use super::marks::outline;
use super::placement::LEADER_WIDTH;
use super::*;
use crate::{Axis, Guide, Ink, Mark, Naming, Point, Series};

/// A thumbnail, a phone, the overview and the stage; the last two also presented.
const SIZES: [(Point, f64); 6] = [
    ((215.0, 120.0), 1.0),
    ((325.0, 150.0), 1.0),
    ((520.0, 180.0), 1.0),
    ((830.0, 520.0), 1.0),
    ((520.0, 180.0), 1.5),
    ((830.0, 520.0), 1.5),
];

pub(crate) struct Label {
    pub text: String,
    rect: Rect,
    leader: Option<Vec<Point>>,
}

/// What is drawn within the lettering of the axes.
#[derive(Default)]
pub(crate) struct Recording {
    zoom: f64,
    is_inside: bool,
    lines: Vec<Vec<Point>>,
    dots: Vec<Point>,
    leader: Option<Vec<Point>>,
    pub arrows: usize,
    pub labels: Vec<Label>,
    lettering: Vec<String>,
}

fn point((x, y): Spot) -> Point {
    (f64::from(x) / SUBPIXELS, f64::from(y) / SUBPIXELS)
}

impl Surface for Recording {
    fn path(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        let line: Vec<Point> = points.into_iter().map(point).collect();
        match style.stroke_width == (LEADER_WIDTH * self.zoom * SUBPIXELS) as u32 {
            true => self.leader = Some(line),
            false => self.lines.push(line),
        }
    }

    fn dashed_path(&mut self, points: Vec<Spot>, style: ShapeStyle, _: [f64; 2]) {
        self.path(points, style);
    }

    fn polygon(&mut self, points: Vec<Spot>, style: ShapeStyle) {
        self.arrows += usize::from(points.len() == 3 && style.color.3 == 1.0);
    }

    fn rectangle(&mut self, _: Spot, _: Spot, _: ShapeStyle) {}

    fn circle(&mut self, centre: Spot, _: u32, _: ShapeStyle) {
        self.dots.push(point(centre));
    }

    fn text(&mut self, text: &str, at: Spot, style: &TextStyle) {
        if !self.is_inside {
            return self.lettering.push(text.into());
        }
        let (mut spare, (x, y)) = (Self::default(), point(at));
        let pen = Pen::new(&mut spare, Look { palette: &Palette::LIGHT, zoom: self.zoom });
        let (width, half) = (pen.text_width(text), pen.font_size() / 2.0);
        let left = if matches!(style.pos.h_pos, HPos::Right) { x - width } else { x };
        let rect = Rect { left, right: left + width, top: y - half, bottom: y + half };
        self.labels.push(Label { text: text.into(), rect, leader: self.leader.take() });
    }

    fn confine(&mut self, _: Spot, _: Spot) {
        self.is_inside = true;
    }
}

pub(crate) fn recorded(chart: &Chart, size: Point, zoom: f64) -> (Recording, Frame) {
    let mut recording = Recording { zoom, ..Recording::default() };
    let frame = draw(&mut recording, chart, size, Look { palette: &Palette::LIGHT, zoom }, None).unwrap();
    (recording, frame)
}

/// The distance from a rectangle to some lines, found by walking along them.
fn gap(rect: &Rect, lines: &[Vec<Point>]) -> f64 {
    let mut least = f64::INFINITY;
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let (from, to, steps) = (pair[0], pair[1], (2.0 * distance(pair[0], pair[1])).ceil().max(1.0));
        for share in (0..=steps as u32).map(|step| f64::from(step) / steps) {
            let at = (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
            least = least.min(distance(at, rect.clamp(at)));
        }
    }
    least
}

/// Asserts that no label crosses a line, a dot, another label or the frame's edge, and that each either has a leader
/// to its subject or is nearer to it than to any other curve.
#[track_caller]
pub(crate) fn assert_labels_clear(chart: &Chart, what: &str) {
    for (size, zoom) in SIZES {
        let (drawn, frame) = recorded(chart, size, zoom);
        let shape = |series: &Series| match is_curve(series.mark) {
            true => frame.area.clip(&outline(&frame, series)),
            false => series.points.iter().map(|&point| vec![frame.pixel(point); 2]).collect(),
        };
        for (index, Label { text, rect, leader }) in drawn.labels.iter().enumerate() {
            let what = format!("“{text}” at {size:?} × {zoom} in {what}");
            let holds =
                |outer: Rect| outer.contains((rect.left, rect.top)) && outer.contains((rect.right, rect.bottom));
            assert!(holds(frame.bounds) && (holds(frame.area) || !frame.area.overlaps(rect)), "{what} crosses an edge");
            assert!(gap(rect, &drawn.lines) > 1.0, "{what} crosses a line");
            assert!(drawn.dots.iter().all(|&dot| distance(dot, rect.clamp(dot)) > 2.0), "{what} covers a dot");
            for other in drawn.labels.iter().take(index).chain(drawn.labels.iter().skip(index + 1)) {
                assert!(!other.rect.overlaps(rect), "{what} crosses “{}”", other.text);
                assert!(gap(rect, other.leader.as_slice()) > 0.0, "{what} crosses the leader of “{}”", other.text);
            }
            let is_own =
                |series: &&Series| matches!(series.naming, Naming::Direct | Naming::Remark) && series.name == *text;
            let mut own: Vec<Vec<Point>> = chart.series.iter().filter(is_own).flat_map(shape).collect();
            for guide in chart.guides.iter().filter(|guide| guide.label == *text) {
                let ((x, y), Rect { left, top, right, bottom }) = (frame.pixel((guide.at, guide.at)), frame.area);
                own.push(if guide.vertical { vec![(x, top), (x, bottom)] } else { vec![(left, y), (right, y)] });
            }
            // What is left is the value at an arrow, or a name that was cut short.
            if own.is_empty() || rect.bottom <= frame.area.top {
                continue;
            }
            if let Some(leader) = leader {
                assert!(gap(&Rect::at(leader[0], 0.0), &own) <= 7.2 * zoom, "{what} points at something else");
                continue;
            }
            let is_point = own.iter().all(|line| line[0] == line[line.len() - 1]);
            for rival in chart.series.iter().filter(|series| is_curve(series.mark) && series.can_be_named()) {
                let lines = shape(rival);
                let carries_it = is_point && own.iter().any(|line| gap(&Rect::at(line[0], 0.0), &lines) < 3.7);
                let is_nearer = gap(rect, &lines) < gap(rect, &own) - 0.25;
                assert!(carries_it || !is_nearer, "{what} is nearer to “{}”", rival.name);
            }
        }
    }
}

pub(crate) fn labels_of(chart: &Chart, size: Point) -> Vec<String> {
    recorded(chart, size, 1.0).0.labels.into_iter().map(|label| label.text).collect()
}

#[test]
fn random_curves_points_and_guides_are_labelled_clearly() {
    let (mut asked, mut written) = (0, 0);
    for seed in 0..40 {
        let draws = numerics::testing::random(6, 4, 1.0, seed);
        let mut series = Vec::new();
        for nth in 0..2 + seed as usize % 5 {
            let [level, swing, speed, at] = [0, 1, 2, 3].map(|column| draws[(nth, column)]);
            let point = |x: f64| (x, level + swing * (9.0 * speed * x).sin() * (1.0 - x * at));
            let points = crate::evenly(0.0, 1.0, 80).into_iter().map(point);
            series.push(Series::new(format!("curve {nth}"), Ink::Nth(nth), Mark::Line, points).named(Naming::Direct));
            series.push(Series::new(format!("at {nth}"), Ink::Nth(nth), Mark::Dots, [point(at)]).named(Naming::Remark));
        }
        let mut chart = Chart::new(Axis::default(), Axis::default(), series, "");
        chart.guides =
            vec![Guide::vertical(draws[(5, 0)], "now", Ink::Strong), Guide::horizontal(0.5, "half", Ink::Lost)];
        assert_labels_clear(&chart, &format!("seed {seed}"));
        let (labels, is_shown) = (labels_of(&chart, (830.0, 520.0)), |point: &Point| (0.0..1.0).contains(&point.1));
        for series in chart.series.iter().filter(|series| series.points.iter().any(is_shown)) {
            asked += 1;
            written += usize::from(labels.contains(&series.name));
        }
    }
    // Dropping labels is no way to pass.
    assert!(written * 100 >= asked * 97, "{written} of {asked}");
}

#[test]
fn a_curve_that_leaves_the_frame_says_how_far_it_goes() {
    let line = |points: [Point; 3]| Series::new("a", Ink::Theory, Mark::Line, points).named(Naming::Direct);
    let shown = |middle: f64| {
        let series = vec![line([(0.0, 0.2), (0.5, middle), (1.0, 0.4)])];
        let chart = Chart::new(Axis::default(), Axis::default(), series, "");
        (recorded(&chart, (215.0, 120.0), 1.0).0.arrows, labels_of(&chart, (520.0, 180.0)).join("; "))
    };
    assert_eq!(shown(1.0), (0, "a".into()));
    assert_eq!(shown(2.5), (1, "a: up to 2.5; a".into()));
    assert_eq!(shown(f64::INFINITY).1.get(..6), Some("to ∞"));
    assert_eq!(shown(-0.5), (1, "down to −0.5; a".into()));
}

#[test]
fn a_thumbnail_has_no_titles_or_names() {
    let series = vec![Series::new("a", Ink::Theory, Mark::Line, [(0.0, 0.2), (1.0, 0.4)]).named(Naming::Direct)];
    let chart = Chart::new(Axis::linear("x", 0.0, 1.0), Axis::linear("y", 0.0, 1.0), series, "");
    for (size, is_whole) in [((215.0, 120.0), false), ((325.0, 150.0), true)] {
        let drawn = recorded(&chart, size, 1.0).0;
        let is_titled = ["x", "y"].map(|title| drawn.lettering.contains(&title.into()));
        assert_eq!((is_titled, drawn.labels.len() == 1), ([is_whole; 2], is_whole));
    }
}

#[test]
fn an_exported_diagram_keeps_its_labels_as_text() {
    let state = |label: &str, x| DiagramState {
        label: label.into(),
        place: (x, 0.5),
        ink: Some(Ink::Served),
        is_dashed: x == 0.0,
        is_absorbing: x == 1.0,
    };
    let arrows = vec![crate::chain::diagram::Arrow { from: 0, to: 1, label: "a<b".into(), width: 1.5, class: "" }];
    let diagram = Diagram { states: vec![state("<script>", 0.0), state("R&D", 1.0)], arrows };
    let caption = Caption { title: "Diagram".into(), parameters: vec!["a = 2".into()], pins: Vec::new() };
    let text = svg(Picture::Diagram(&diagram), &caption);
    assert!(["&lt;script&gt;", "R&amp;D", "a&lt;b", "Diagram", "a = 2"].iter().all(|part| text.contains(part)));
    assert!(!text.contains("<script") && !text.contains("NaN"));
}
