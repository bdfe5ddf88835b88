//! The service phases of a fitted queue: a few moments of the servers' modes, however many servers there are.
//!
//! Write the state of n busy servers as a polynomial of degree n, with a variable for each mode. Were each server at a
//! random moment of its service, that would be x₀ⁿ. A queue keeps close to this, so terms of high degree in the other
//! variables are dropped. Mass, and so every flow between levels, is still conserved.

use models::distribution::Phases;
use numerics::dense::Matrix;

use super::modes::Modes;
use crate::queue::general::phase_type::blocks::{Arcs, ServicePhases};

/// The highest degree kept. With up to so many servers nothing is dropped.
const DEGREE: usize = 3;

/// The powers of the modes after the first.
type Term = [usize; 2];

/// By degree, so that those of fewer servers come first.
fn terms(modes: &Modes) -> Vec<Term> {
    let all = (0..=DEGREE).flat_map(|degree| (0..=degree).map(move |second| [degree - second, second]));
    all.filter(|term| term.iter().skip(modes.start.len() - 1).all(|&power| power == 0)).collect()
}

pub(super) fn count(modes: &Modes) -> usize {
    terms(modes).len()
}

/// For each number of busy servers, up to `servers`.
pub(super) fn phases_by_busy(modes: &Modes, servers: usize) -> Vec<ServicePhases> {
    let (terms, degree) = (terms(modes), |term: &Term| term[0] + term[1]);
    let size = |busy: usize| terms.iter().filter(|term| degree(term) <= busy).count();
    // A moment of degree d is about √s to the d, so these weights bring all to one size.
    let weights: Vec<f64> = terms.iter().map(|term| (servers as f64).sqrt().powi(degree(term) as i32)).collect();
    // Takes a server out of one mode, if `from` names it, and puts one into another: x_to·∂/∂x_from.
    let add = |matrix: &mut Matrix, busy: usize, from: Option<usize>, to: Option<usize>, rate: f64| {
        for (row, term) in terms.iter().enumerate().take(matrix.rows()) {
            let mut powers = [busy - degree(term), term[0], term[1]];
            let ways = from.map_or(1, |from| powers[from]);
            from.inspect(|&from| powers[from] = ways.saturating_sub(1));
            to.inspect(|&to| powers[to] += 1);
            if let Some(column) = terms[..matrix.columns()].iter().position(|term| *term == powers[1..]) {
                matrix[(row, column)] += ways as f64 * rate * weights[row] / weights[column];
            }
        }
    };
    let with_busy = |busy: usize| {
        let (here, below) = (size(busy), size(busy - 1));
        let [mut within, mut finish, mut begin] =
            [(here, here), (here, below), (below, here)].map(|(r, c)| Matrix::zeros(r, c));
        for from in 0..modes.start.len() {
            (0..modes.start.len()).for_each(|to| add(&mut within, busy, Some(from), Some(to), modes.rates[(from, to)]));
            add(&mut finish, busy, Some(from), None, modes.exit[from]);
            add(&mut begin, busy - 1, None, Some(from), modes.start[from]);
        }
        ServicePhases { size: here, within: moves(&within), finish: arcs(&finish), begin: arcs(&begin) }
    };
    [ServicePhases { size: 1, ..ServicePhases::default() }].into_iter().chain((1..=servers).map(with_busy)).collect()
}

/// One time's phases, in the same basis as [`arcs`].
pub(super) fn phases(modes: &Modes) -> Phases {
    let mut start = modes.start.clone();
    start[0] -= modes.start[1..].iter().sum::<f64>();
    let exit = modes.exit.iter().enumerate().map(|(mode, rate)| if mode == 0 { 1.0 } else { 1.0 + rate }).collect();
    Phases::signed(start, moves(&modes.rates), exit)
}

/// Adds the first basis vector to each of the others. Then every phase has mass 1, as in a Markov chain.
fn arcs(matrix: &Matrix) -> Arcs {
    let mut arcs = Arcs::new();
    for from in 0..matrix.rows() {
        let entry = |to: usize| matrix[(0, to)] + if from > 0 { matrix[(from, to)] } else { 0.0 };
        arcs.push((from, 0, entry(0) - (1..matrix.columns()).map(entry).sum::<f64>()));
        arcs.extend((1..matrix.columns()).map(|to| (from, to, entry(to))).filter(|arc| arc.2 != 0.0));
    }
    arcs
}

/// A generator's diagonal follows from its rows' sums.
fn moves(generator: &Matrix) -> Arcs {
    arcs(generator).into_iter().filter(|arc| arc.0 != arc.1).collect()
}
