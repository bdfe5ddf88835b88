//! Finds each arc's label a place within the diagram that covers no state and no other label.

use super::diagram::{Scene, bezier, direction};
use crate::Point;

/// Half of a letter's width and height, in pixels.
const HALF_LETTER: Point = (4.2, 7.5);

/// Boxes are a centre and half a size.
pub(super) struct LabelRoom {
    size: Point,
    taken: Vec<(Point, Point)>,
}

impl LabelRoom {
    pub fn new(scene: &Scene) -> Self {
        let states = scene.centres.iter().zip(&scene.half_widths);
        Self { size: scene.size, taken: states.map(|(&centre, &half)| (centre, (half, scene.radius))).collect() }
    }

    /// The centre of the label, beside its arc or else on it; `None` if there is no room along the arc.
    pub fn take(&mut self, curve: [Point; 4], is_loop: bool, label: &str) -> Option<Point> {
        let half = (HALF_LETTER.0 * label.chars().count() as f64, HALF_LETTER.1);
        let beside = |side: f64, along: f64| {
            let (at, (dx, dy)) = (bezier(curve, along), direction(curve[1], curve[2]));
            match is_loop {
                true => ((curve[1].0 + curve[2].0) / 2.0 + side * (half.0 + 18.0), bezier(curve, 0.5).1),
                false => (at.0 + side * dy * (half.0 + 3.0), at.1 - side * dx * 10.0),
            }
        };
        let sides = if is_loop { [1.0, -1.0] } else { [1.0, 0.0] };
        let mut places = sides.into_iter().flat_map(|side| [0.5, 0.38, 0.62, 0.26, 0.74].map(|at| beside(side, at)));
        let place = places.find(|&place| self.is_free(place, half))?;
        self.taken.push((place, half));
        Some(place)
    }

    fn is_free(&self, (x, y): Point, half: Point) -> bool {
        let is_clear_of = |&(centre, other): &(Point, Point)| {
            (x - centre.0).abs() >= half.0 + other.0 || (y - centre.1).abs() >= half.1 + other.1
        };
        (half.0..=self.size.0 - half.0).contains(&x)
            && (half.1..=self.size.1 - half.1).contains(&y)
            && self.taken.iter().all(is_clear_of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::diagram::{Arrow, natural_places};

    fn labelled(states: usize, size: Point) -> Vec<Point> {
        let names: Vec<String> = (0..states).map(|state| state.to_string()).collect();
        let scene = Scene::new(size, &natural_places(states, |_, _| true), &names, true);
        let arrow =
            |from, step| Arrow { from, to: (from + step) % states, label: "23/27".into(), width: 1.5, class: "" };
        let arrows: Vec<_> = (0..states).flat_map(|from| [0, 1, 2].map(|step| arrow(from, step))).collect();
        scene.shapes(&arrows).into_iter().filter_map(|arc| Some(arc.1.label?.1)).collect()
    }

    #[test]
    fn labels_never_overlap_and_are_left_out_only_for_want_of_room() {
        for (states, size) in [(3, (270.0, 130.0)), (9, (330.0, 190.0)), (14, (520.0, 230.0))] {
            let places = labelled(states, size);
            for (index, a) in places.iter().enumerate() {
                assert!(places[..index].iter().all(|b| (a.0 - b.0).abs() >= 42.0 || (a.1 - b.1).abs() >= 15.0));
            }
        }
        assert_eq!((labelled(3, (520.0, 230.0)).len(), labelled(9, (830.0, 500.0)).len()), (9, 27));
    }
}
