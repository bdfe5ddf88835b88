//! The diagram of a birth–death chain: which of its states are shown, and in how many lines.

use crate::chain::diagram::Arrow;
use crate::plot::{Diagram, DiagramState};
use crate::{Ink, format};

/// A state and the rates out of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StateNode {
    pub up: f64,
    pub down: f64,
    pub ink: Ink,
}

/// A line's places: states, and `None` for each run of them that is left out.
pub type Line = Vec<Option<usize>>;

/// At most `most` lines of at most `across` places. Each line begins with the place that ended the one before.
pub fn lines(last: Option<usize>, landmarks: &[usize], across: usize, most: usize) -> Vec<Line> {
    let row = places(last, landmarks, (across - 1) * most + 1);
    let arcs = row.len() - 1;
    let each = arcs.div_ceil(arcs.div_ceil(across - 1).max(1)).max(1);
    (0..arcs.max(1)).step_by(each).map(|first| row[first..=arcs.min(first + each)].to_vec()).collect()
}

/// A row of at most `room` places. It shows the first states, the last, and those around each of `landmarks`.
fn places(last: Option<usize>, landmarks: &[usize], room: usize) -> Line {
    let end = last.unwrap_or(usize::MAX);
    let row = |states: &[usize]| {
        let mut row = Vec::new();
        for (index, &state) in states.iter().enumerate() {
            row.push(Some(state));
            match states.get(index + 1).map_or(end.saturating_add(1), |&next| next) - state {
                1 => {}
                2 => row.push(Some(state + 1)),
                _ => row.push(None),
            }
        }
        row
    };
    let anchors: Vec<usize> = [0].into_iter().chain(last).chain(landmarks.iter().copied()).collect();
    let wishes = (0..room).flat_map(|reach| {
        anchors.iter().flat_map(move |&anchor| [anchor.saturating_add(reach), anchor.saturating_sub(reach)])
    });
    let mut states = Vec::new();
    for state in wishes.filter(|&state| state <= end) {
        if let Err(at) = states.binary_search(&state) {
            states.insert(at, state);
            if row(&states).len() > room {
                states.remove(at);
            }
        }
    }
    row(&states)
}

/// The diagram as it is exported.
pub fn diagram(last: Option<usize>, landmarks: &[usize], node: &dyn Fn(usize) -> StateNode) -> Diagram {
    let lines = lines(last, landmarks, 8, 3);
    let (mut states, mut arrows) = (Vec::new(), Vec::new());
    let spread = |index: usize, count: usize, most: f64| {
        let gaps = (count - 1) as f64;
        0.5 + (index as f64 - gaps / 2.0) * most.min(1.0 / gaps)
    };
    for (row, line) in lines.iter().enumerate() {
        for (column, &state) in line.iter().enumerate() {
            let (from, node, is_last) = (states.len(), state.map(node), column + 1 == line.len());
            let moves =
                node.iter().flat_map(|node| [(!is_last, from + 1, node.up), (column > 0, from.max(1) - 1, node.down)]);
            for (_, to, rate) in moves.filter(|&(has_neighbour, _, rate)| has_neighbour && rate > 0.0) {
                arrows.push(Arrow { from, to, label: format::trimmed(rate, 4), width: 1.5, class: "" });
            }
            states.push(DiagramState {
                label: state.map_or("⋯".into(), |state| state.to_string()),
                place: (spread(column, lines[0].len(), 0.3), spread(row, lines.len(), 0.45)),
                ink: node.map(|node| node.ink),
                is_dashed: is_last && row + 1 < lines.len(),
                is_absorbing: node.is_some_and(|node| node.up + node.down == 0.0),
            });
        }
    }
    Diagram { states, arrows }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_arc_between_neighbours_is_on_one_line() {
        for (last, across, most) in (0..30).flat_map(|last| [(last, 4, 1), (last, 5, 2), (last, 7, 4)]) {
            let lines = lines(Some(last), &[3], across, most);
            assert!(lines.len() <= most && lines.iter().all(|line| line.len() <= across), "{lines:?}");
            assert!(lines.windows(2).all(|pair| pair[0].last() == pair[1].first()), "{lines:?}");
            assert_eq!((lines[0][0], lines.concat().pop()), (Some(0), Some(Some(last))));
            assert_eq!(lines.concat().contains(&None), last > (across - 1) * most, "{lines:?}");
        }
    }
}
