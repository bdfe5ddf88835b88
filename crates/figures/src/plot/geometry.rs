//! Clipping and thinning of lines, in pixels.
//!
//! Plotters 0.3.7 does neither. It moves a point that is out of range to the edge, so in a unit square it draws
//! (0, 0) to (1, 4) with slope 1; and it draws a NaN on the axis, where the line should break.

use crate::Point;

/// How far a line may stray, in CSS pixels: about the step to which its points are rounded anyway.
const UNSEEN: f64 = 0.12;
/// A line with more points than this may have several in a column of pixels: the narrowest plots are about this wide.
const DENSE: usize = 300;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    /// The square that reaches `radius` from a point.
    pub(super) fn at((x, y): Point, radius: f64) -> Self {
        Self { left: x, top: y, right: x, bottom: y }.grown(radius)
    }

    /// A rectangle that just holds some points.
    pub(super) fn around(points: &[Point]) -> Self {
        let hold = |rect: Self, &(x, y): &Point| Self {
            left: rect.left.min(x),
            top: rect.top.min(y),
            right: rect.right.max(x),
            bottom: rect.bottom.max(y),
        };
        points.iter().fold(Self::at(points[0], 0.0), hold).grown(0.01)
    }

    pub(super) fn grown(&self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn contains(&self, (x, y): Point) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&x) && (self.top - 0.5..=self.bottom + 0.5).contains(&y)
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    /// The nearest point inside.
    pub fn clamp(&self, (x, y): Point) -> Point {
        if self.sides((x, y)) == 0 {
            (x, y)
        } else {
            (x.max(self.left).min(self.right), y.max(self.top).min(self.bottom))
        }
    }

    /// The parts of a line that lie inside. A point that is not a number breaks the line.
    pub fn clip(&self, line: &[Point]) -> Vec<Vec<Point>> {
        if line.len() > 1 && line.iter().all(|&point| self.sides(point) == 0) {
            return vec![line.to_vec()];
        }
        let mut runs: Vec<Vec<Point>> = Vec::new();
        for pair in line.windows(2) {
            let Some((from, to)) = self.clip_segment(pair[0], pair[1]) else { continue };
            match runs.last_mut() {
                Some(run) if run.last() == Some(&from) => run.push(to),
                _ => runs.push(vec![from, to]),
            }
        }
        runs
    }

    pub(crate) fn is_crossed_by(&self, line: &[Point]) -> bool {
        (1..line.len()).any(|end| {
            let (from, to) = (line[end - 1], line[end]);
            self.sides(from) & self.sides(to) == 0 && self.clip_segment(from, to).is_some()
        })
    }

    /// A bit for each side that the point lies beyond. A point that is not a number lies beyond two.
    fn sides(&self, (x, y): Point) -> u8 {
        let within = [x >= self.left, x <= self.right, y >= self.top, y <= self.bottom];
        !(u8::from(within[0]) | u8::from(within[1]) << 1 | u8::from(within[2]) << 2 | u8::from(within[3]) << 3) & 15
    }

    /// Liang and Barsky's method.
    fn clip_segment(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        if self.sides(from) | self.sides(to) == 0 {
            return Some((from, to));
        }
        if !(dx + dy).is_finite() {
            return None;
        }
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        let slack = 1e-6;
        for (toward, room) in
            [(-dx, from.0 - self.left), (dx, self.right - from.0), (-dy, from.1 - self.top), (dy, self.bottom - from.1)]
        {
            match toward {
                0.0 if room < -slack => return None,
                0.0 => {}
                _ if toward < 0.0 => enter = enter.max((room + slack) / toward),
                _ => leave = leave.min((room + slack) / toward),
            }
        }
        let at = |share: f64| if share == 1.0 { to } else { (from.0 + share * dx, from.1 + share * dy) };
        (enter <= leave).then(|| (at(enter), at(leave)))
    }
}

pub(crate) fn distance(from: Point, to: Point) -> f64 {
    ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt()
}

/// A cubic through the points of a line that runs to the right. Each tangent is a harmonic mean of the slopes beside it,
/// so the curve rises and falls only where the points do.
pub(super) fn smoothed(line: &[Point]) -> Vec<Point> {
    const PARTS: u8 = 12;
    let chord = |from: usize| {
        let (a, b) = (line.get(from)?, line.get(from.wrapping_add(1))?);
        Some((b.0 - a.0, (b.1 - a.1) / (b.0 - a.0))).filter(|chord| chord.1.is_finite())
    };
    let tangent = |at: usize| match (chord(at.wrapping_sub(1)), chord(at)) {
        (Some((left, before)), Some((right, after))) if before * after > 0.0 => {
            3.0 * (left + right) / ((left + 2.0 * right) / before + (2.0 * left + right) / after)
        }
        (Some((_, slope)), None) | (None, Some((_, slope))) => slope,
        _ => 0.0,
    };
    let mut curve = Vec::new();
    for (index, &(x, y)) in line.iter().enumerate() {
        curve.push((x, y));
        let Some((run, slope)) = chord(index) else { continue };
        let (start, end) = (tangent(index) - slope, tangent(index + 1) - slope);
        for t in (1..PARTS).map(|part| f64::from(part) / f64::from(PARTS)) {
            curve.push((x + t * run, y + t * run * (slope + (1.0 - t) * ((1.0 - t) * start - t * end))));
        }
    }
    curve
}

/// Keeps only the points that can be seen. Stroking a line takes the browser a time in proportion to its points.
pub(super) fn thin(line: &[Point]) -> Vec<Point> {
    if line.len() > DENSE { straightened(&by_columns(line)) } else { straightened(line) }
}

/// In each column of pixels: the first point, the extremes and the last.
fn by_columns(line: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for column in line.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        if let [first, _, _, _, .., last] = column {
            let (top, bottom) =
                column.iter().fold((first.1, first.1), |(top, bottom), point| (top.min(point.1), bottom.max(point.1)));
            kept.extend([*first, (first.0, top), (last.0, bottom), *last]);
        } else {
            kept.extend(column);
        }
    }
    kept
}

/// Leaves out each point that lies within [`UNSEEN`] of the chord that replaces it.
fn straightened(line: &[Point]) -> Vec<Point> {
    let [first, .., last] = *line else { return line.to_vec() };
    let (mut kept, mut anchor) = (vec![first], first);
    // The slopes from the anchor that pass close to every point since.
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    for next in 2..line.len() {
        let (point, after) = (line[next - 1], line[next]);
        let (run, rise) = (point.0 - anchor.0, point.1 - anchor.1);
        let (low, high) = ((rise - UNSEEN) / run, (rise + UNSEEN) / run);
        (least, most) = (if low > least { low } else { least }, if high < most { high } else { most });
        let slope = (after.1 - anchor.1) / (after.0 - anchor.0);
        if !(run > 0.0 && after.0 > point.0 && least <= slope && slope <= most) {
            kept.push(point);
            (anchor, least, most) = (point, f64::NEG_INFINITY, f64::INFINITY);
        }
    }
    kept.push(last);
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOX: Rect = Rect { left: 0.0, top: 0.0, right: 10.0, bottom: 10.0 };

    #[test]
    fn a_line_leaves_the_frame_at_its_true_slope() {
        let runs = BOX.clip(&[(0.0, 5.0), (2.0, 5.0), (4.0, -15.0), (6.0, f64::NAN), (7.0, 1.0), (8.0, 1.0)]);
        assert_eq!(runs.len(), 2);
        assert!((runs[0][2].0 - 2.5).abs() < 1e-5 && runs[0][2].1.abs() < 1e-5);
    }

    #[test]
    fn thinning_keeps_a_spike() {
        let line: Vec<Point> = (0..1000).map(|i| (f64::from(i) / 1000.0, if i == 400 { 9.0 } else { 1.0 })).collect();
        let kept = thin(&line);
        assert!(kept.len() == 4 && kept.iter().any(|point| point.1 == 9.0));
    }

    #[test]
    fn a_thinned_curve_stays_within_a_fraction_of_a_pixel() {
        let line: Vec<Point> =
            (0..161).map(|i| f64::from(i) * 2.5).map(|x| (x, 150.0 * (-x / 40.0).exp() * (x / 9.0).cos())).collect();
        let kept = thin(&line);
        assert!(kept.len() < 90 && (kept[0], kept[kept.len() - 1]) == (line[0], line[160]), "{}", kept.len());
        for &(x, y) in &line[1..] {
            let next = kept.partition_point(|point| point.0 < x);
            let ((x0, y0), (x1, y1)) = (kept[next - 1], kept[next]);
            assert!((y0 + (y1 - y0) * (x - x0) / (x1 - x0) - y).abs() <= UNSEEN + 1e-9);
        }
        let stairs = [(0.0, 0.0), (1.0, 0.0), (1.0, 5.0), (2.0, 5.0), (0.0, 5.0)];
        assert_eq!(thin(&stairs), stairs);
    }
}
