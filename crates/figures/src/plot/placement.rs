//! Finds each label a place that is clear of the curves, of other labels and of the frame's edge.
//!
//! A label stands beside its subject if nothing else is as near. Otherwise it stands farther off with a leader, and
//! with no place at all it is left to the read-out.

use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::geometry::{Rect, distance};
use super::obstacles::Obstacles;
use super::pen::Pen;
use crate::{Ink, Point};

/// In order of preference, with y downwards.
const DIRECTIONS: [Point; 8] =
    [(0.7, -0.7), (-0.7, -0.7), (0.7, 0.7), (-0.7, 0.7), (1.0, 0.0), (-1.0, 0.0), (0.0, -1.0), (0.0, 1.0)];
/// The lengths of leaders that are tried, in ems.
const LEADERS: [f64; 4] = [1.0, 1.9, 3.0, 4.5];
/// Half the width of the widest line, and a little air, in CSS pixels.
const CLEARANCE: f64 = 1.75;
pub(super) const LEADER_WIDTH: f64 = 0.75;

/// What a label names.
pub(super) struct Subject<'a> {
    /// The points that it may stand by, the best first.
    pub anchors: &'a [Point],
    /// The radius of the mark at an anchor.
    pub radius: f64,
    /// Its owners among the obstacles.
    pub own: &'a [usize],
}

pub(super) struct Placer {
    pub area: Rect,
    /// The room to the right of the frame.
    pub margin: Rect,
    pub obstacles: Obstacles,
    pub labels: Vec<Rect>,
}

impl Placer {
    pub fn is_free(&self, pen: &Pen, rect: Rect) -> bool {
        let spaced = Rect { left: rect.left - 3.0, right: rect.right + 3.0, ..rect };
        !self.labels.iter().any(|label| label.overlaps(&spaced))
            && !self.obstacles.touch(rect.grown(CLEARANCE * pen.zoom))
    }

    /// Whether a label in `rect` lies nearer to `anchor` than to anything that is not its `own`.
    pub fn is_nearest(&self, rect: Rect, anchor: Point, own: &[usize]) -> bool {
        !self.obstacles.has_rival(rect.grown(distance(anchor, rect.clamp(anchor)) + 1.5), own)
    }

    /// The free places about `reach` away from `anchor`.
    fn places(&self, pen: &Pen, text: &str, anchor: Point, reach: f64) -> Vec<Rect> {
        let (width, height, mut places) = (pen.text_width(text), pen.line_height(), Vec::new());
        let before = |toward: f64| if toward == 0.0 { 0.5 } else { f64::from(toward < 0.0) };
        for room in [self.area.grown(-1.0), self.margin] {
            for (dx, dy) in DIRECTIONS {
                let left = (anchor.0 + reach * dx - width * before(dx)).min(room.right - width).max(room.left);
                let top = (anchor.1 + reach * dy - height * before(dy)).min(room.bottom - height).max(room.top);
                let rect = Rect { left, top, right: left + width, bottom: top + height };
                let is_as_asked = (0.6 * reach..1.5 * reach).contains(&distance(anchor, rect.clamp(anchor)));
                if width <= room.width() && height <= room.height() && is_as_asked && self.is_free(pen, rect) {
                    places.push(rect);
                }
            }
        }
        places
    }

    /// Writes `text` right beside its subject, if it can be taken for nothing else's there.
    fn beside(&mut self, pen: &mut Pen, text: &str, ink: Ink, subject: &Subject) -> bool {
        for &anchor in subject.anchors {
            for rect in self.places(pen, text, anchor, 1.45 * subject.radius + 3.0 * pen.zoom) {
                if self.is_nearest(rect, anchor, subject.own) {
                    self.write(pen, text, ink, rect, None);
                    return true;
                }
            }
        }
        false
    }

    /// Writes `text` beside its subject, or else at the end of a leader, and says whether it found a place.
    pub fn place(&mut self, pen: &mut Pen, text: &str, ink: Ink, subject: &Subject) -> bool {
        if text.is_empty() || self.beside(pen, text, ink, subject) {
            return true;
        }
        let mut best = None::<(f64, Rect, [Point; 2])>;
        for length in LEADERS {
            for &anchor in subject.anchors {
                // A leader must point at one thing alone.
                if self.obstacles.has_rival(Rect::at(anchor, 2.5), subject.own) {
                    continue;
                }
                let is_crowded = subject.anchors.len() > 1
                    && self.obstacles.has_rival(Rect::at(anchor, 7.0 * pen.zoom), subject.own);
                for rect in self.places(pen, text, anchor, subject.radius + length * pen.font_size()) {
                    let end = rect.clamp(anchor);
                    let share = subject.radius / distance(anchor, end);
                    let leader = [(anchor.0 + share * (end.0 - anchor.0), anchor.1 + share * (end.1 - anchor.1)), end];
                    // A longer leader is better than one across another curve, or than a label that lies along one.
                    let cost = length
                        + 6.0 * f64::from(is_crowded)
                        + 4.0 * f64::from(self.obstacles.parts(leader, subject.own))
                        + 2.0 * f64::from(self.obstacles.has_rival(rect.grown(0.5 * pen.font_size()), subject.own));
                    if best.is_none_or(|best| cost < best.0)
                        && !self.labels.iter().any(|label| label.is_crossed_by(&leader))
                    {
                        best = Some((cost, rect, leader));
                    }
                }
                if best.is_some_and(|best| best.0 <= length) {
                    break;
                }
            }
            if best.is_some_and(|best| best.0 <= length) {
                break;
            }
        }
        if let Some((_, rect, leader)) = best {
            self.write(pen, text, ink, rect, Some(leader));
        }
        best.is_some()
    }

    pub fn write(&mut self, pen: &mut Pen, text: &str, ink: Ink, rect: Rect, leader: Option<[Point; 2]>) {
        let colour = pen.palette.lettering(ink);
        if self.area.overlaps(&rect) {
            pen.rectangle(rect, pen.palette.paper.mix(0.7));
        }
        if let Some(leader) = leader {
            pen.line(&leader, colour.to_rgba(), LEADER_WIDTH);
            self.obstacles.add_line(&leader, None);
        }
        // The width is a generous guess, so the text keeps to the side on which its subject lies.
        let probe = Rect { left: rect.left - 0.8 * pen.font_size(), right: rect.left, ..rect.grown(3.0) };
        let (x, align) = match leader.map_or_else(|| self.obstacles.touch(probe), |[from, _]| from.0 < rect.right) {
            false if rect.left < self.area.right => (rect.right, HPos::Right),
            _ => (rect.left, HPos::Left),
        };
        pen.text(text, (x, rect.top.midpoint(rect.bottom)), align, colour);
        self.labels.push(rect);
    }
}
