//! What is drawn in a frame, in pixels, kept so that a label's place is quick to test.

use super::geometry::Rect;
use crate::Point;

/// A line is kept in pieces of this many segments, so that most are ruled out by their bounds alone.
const PIECE: usize = 8;

struct Obstacle {
    bounds: Rect,
    /// Empty if all within the bounds is covered.
    line: Vec<Point>,
    /// The series or guide that it belongs to, if a label beside it would be taken for its name.
    owner: Option<usize>,
}

impl Obstacle {
    fn touches(&self, rect: &Rect) -> bool {
        self.bounds.overlaps(rect) && (self.line.is_empty() || rect.is_crossed_by(&self.line))
    }
}

#[derive(Default)]
pub(super) struct Obstacles(Vec<Obstacle>);

impl Obstacles {
    pub fn add_line(&mut self, line: &[Point], owner: Option<usize>) {
        for first in (0..line.len().saturating_sub(1)).step_by(PIECE) {
            let line = line[first..line.len().min(first + PIECE + 1)].to_vec();
            self.0.push(Obstacle { bounds: Rect::around(&line), line, owner });
        }
    }

    pub fn add_block(&mut self, bounds: Rect, owner: Option<usize>) {
        self.0.push(Obstacle { bounds, line: Vec::new(), owner });
    }

    pub fn touch(&self, rect: Rect) -> bool {
        self.0.iter().any(|obstacle| obstacle.touches(&rect))
    }

    /// The owners of whatever lies in `rect`.
    pub fn owners(&self, rect: Rect) -> Vec<usize> {
        self.0.iter().filter(|obstacle| obstacle.touches(&rect)).filter_map(|obstacle| obstacle.owner).collect()
    }

    fn rivals(&self, own: &[usize]) -> impl Iterator<Item = &Obstacle> {
        self.0.iter().filter(move |obstacle| obstacle.owner.is_some_and(|owner| !own.contains(&owner)))
    }

    /// Whether anything in `rect` has an owner other than `own`.
    pub fn has_rival(&self, rect: Rect, own: &[usize]) -> bool {
        self.rivals(own).any(|obstacle| obstacle.touches(&rect))
    }

    /// Whether the line between two points crosses one that has an owner other than `own`.
    pub fn parts(&self, [from, to]: [Point; 2], own: &[usize]) -> bool {
        let is_left = |a: Point, b: Point, c: Point| (b.0 - a.0) * (c.1 - a.1) > (b.1 - a.1) * (c.0 - a.0);
        let crosses = |pair: &[Point]| {
            is_left(from, to, pair[0]) != is_left(from, to, pair[1])
                && is_left(pair[0], pair[1], from) != is_left(pair[0], pair[1], to)
        };
        let bounds = Rect::around(&[from, to]);
        self.rivals(own).any(|obstacle| obstacle.bounds.overlaps(&bounds) && obstacle.line.windows(2).any(crosses))
    }
}
