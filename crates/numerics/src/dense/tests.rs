use super::*;
use crate::testing::{assert_near, random};
use crate::work::{BudgetHint, Work};

const BUDGET_HINT: BudgetHint = BudgetHint("matrix", "");

#[test]
fn products_match_the_definition_at_every_edge_of_a_block() {
    for (rows, inner, columns) in [(0, 3, 2), (1, 1, 1), (3, 9, 5), (12, 12, 12), (13, 300, 15), (18, 21, 263)] {
        for filled in [1.0, 0.05] {
            let (left, right) = (random(rows, inner, filled, 1), random(inner, columns, filled, 2));
            let want = Matrix::from_fn(rows, columns, |i, j| (0..inner).map(|k| left[(i, k)] * right[(k, j)]).sum());
            assert_near((&left * &right).cells(), want.cells(), 1e-12);
        }
    }
}

#[test]
fn lu_solves_for_a_row_and_refuses_a_singular_matrix() {
    for size in [1, 2, 7, 24, 25, 77] {
        let (matrix, vector) = (random(size, size, 1.0, 3), random(1, size, 1.0, 4));
        let lu = Lu::new(&matrix).unwrap();
        assert_near(&matrix.row_times(&lu.solve_row(vector.cells())), vector.cells(), 1e-10);
    }
    for corner in [4.0, f64::NAN, f64::INFINITY] {
        assert!(Lu::new(&Matrix::new(2, 2, vec![1.0, 2.0, 2.0, corner])).is_none());
    }
}

#[test]
fn the_stationary_distribution_balances_every_state() {
    for size in [1, 2, 5, 49, 50, 131] {
        let rates = random(size, size, 1.0, 5);
        let pi = stationary(&rates, &Work::full(), BUDGET_HINT).unwrap();
        let outflow: Vec<f64> = pi.iter().zip(rates.row_sums()).map(|(share, rate)| share * rate).collect();
        assert_near(&rates.row_times(&pi), &outflow, 1e-14);
        assert_near(&[pi.iter().sum()], &[1.0], 1e-14);
    }
}

/// A walk on 0..size whose states are stored in a scrambled order.
fn scrambled_walk(size: usize, rate: impl Fn(usize, usize) -> f64) -> (Matrix, impl Fn(usize) -> usize) {
    let place = move |n: usize| n * 37 % size;
    let mut rates = Matrix::zeros(size, size);
    for n in 1..size {
        rates[(place(n - 1), place(n))] = rate(n - 1, n);
        rates[(place(n), place(n - 1))] = rate(n, n - 1);
    }
    (rates, place)
}

#[test]
fn two_wells_share_the_mass_across_a_barrier_of_1e1000() {
    let outward = |from: usize, to: usize| to.abs_diff(100) > from.abs_diff(100);
    let (rates, place) = scrambled_walk(201, |from, to| if outward(from, to) { 1.0 } else { 1e-10 });
    let pi = stationary(&rates, &Work::full(), BUDGET_HINT).unwrap();
    assert_near(&[pi[place(0)], pi[place(200)], pi[place(3)] * 1e30], &[0.5; 3], 1e-10);
}

#[test]
fn a_deep_well_is_left_by_either_side_alike() {
    let inward = |from: usize, to: usize| to.abs_diff(100) < from.abs_diff(100);
    let (rates, place) = scrambled_walk(201, |from, to| if inward(from, to) { 1.0 } else { 1e-10 });
    let inside: Vec<usize> = (1..200).map(&place).collect();
    let fundamental = FundamentalMatrix::new(&rates, &inside, &Work::full(), BUDGET_HINT).unwrap();
    let to_the_left: Vec<f64> = inside.iter().map(|&state| rates[(state, place(0))]).collect();
    assert_near(&[fundamental.earnings(&to_the_left)[99]], &[0.5], 1e-12);
    assert_eq!(fundamental.mean_times()[99], f64::INFINITY);
}
