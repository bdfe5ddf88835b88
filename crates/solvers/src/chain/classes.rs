//! Communicating classes and their periods, read from a dense matrix in time proportional to its size.

use models::chain::{Chain, Clock};
use numerics::dense::Matrix;
use numerics::gcd;

use crate::report::Class;

/// Marks a state that the search has not reached.
const UNSEEN: usize = usize::MAX;

/// The classes in order of their least states, without their distributions.
pub fn classify(chain: &Chain) -> Vec<Class> {
    let rates = &*chain.rates;
    let mut groups = components(rates);
    groups.sort_unstable_by_key(|states| states[0]);
    let mut group_of = vec![0; chain.size()];
    for (group, states) in groups.iter().enumerate() {
        states.iter().for_each(|&state| group_of[state] = group);
    }
    let is_alone = groups.len() == 1;
    let stays =
        |&from: &usize| rates.row(from).iter().zip(&group_of).all(|(&rate, &to)| rate == 0.0 || to == group_of[from]);
    let describe = |states: Vec<usize>| {
        let recurrent = is_alone || states.iter().all(stays);
        let period = (recurrent && chain.clock == Clock::Discrete).then(|| period(rates, states[0]));
        Class { states, recurrent, pi: None, period }
    };
    groups.into_iter().map(describe).collect()
}

/// Strongly connected components, with an explicit stack: Tarjan (1972), "Depth-first search and linear graph
/// algorithms". A graph library would first copy every arc.
fn components(rates: &Matrix) -> Vec<Vec<usize>> {
    let size = rates.rows();
    // A state's place on `open`, or `size` once its component is complete.
    let mut place = vec![UNSEEN; size];
    let (mut open, mut found) = (Vec::new(), Vec::new());
    // Each state on the path, the next column to look at, and the lowest place that it is known to reach.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    let mut entering = None;
    while let Some(state) = entering.take().or_else(|| place.iter().position(|&place| place == UNSEEN)) {
        place[state] = open.len();
        open.push(state);
        path.push((state, 0, place[state]));
        while let Some((state, next, lowest)) = path.last_mut() {
            for (&rate, &seen) in rates.row(*state)[*next..].iter().zip(&place[*next..]) {
                if rate != 0.0 && seen == UNSEEN {
                    entering = Some(*next);
                    break;
                }
                *lowest = if rate != 0.0 { seen.min(*lowest) } else { *lowest };
                *next += 1;
            }
            if entering.is_some() {
                break;
            }
            let (state, lowest) = (*state, *lowest);
            path.pop();
            if lowest == place[state] {
                let mut component = open.split_off(lowest);
                component.iter().for_each(|&member| place[member] = size);
                component.sort_unstable();
                found.push(component);
            } else if let Some(parent) = path.last_mut() {
                parent.2 = parent.2.min(lowest);
            }
        }
    }
    found
}

/// The greatest common divisor of depth(i) + 1 − depth(j) over the arcs i → j of a recurrent class.
fn period(rates: &Matrix, root: usize) -> usize {
    let mut depth = vec![UNSEEN; rates.rows()];
    depth[root] = 0;
    let (mut frontier, mut period) = (vec![root], 0);
    while let Some(from) = frontier.pop().filter(|_| period != 1) {
        for to in (0..rates.rows()).filter(|&to| rates[(from, to)] != 0.0) {
            if depth[to] == UNSEEN {
                depth[to] = depth[from] + 1;
                frontier.push(to);
            }
            period = gcd(period as u64, (depth[from] + 1).abs_diff(depth[to]) as u64) as usize;
        }
    }
    period
}
