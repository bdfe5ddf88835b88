//! The inner loops, in two-lane SIMD. The final link is optimised for size and vectorises nothing by itself.
//!
//! A product packs its factors into strips, after Goto and van de Geijn (2008), "Anatomy of high-performance matrix
//! multiplication". In WebAssembly, nalgebra's product takes 1.6 times as long at 42 rows and 1.9 times from 132,
//! and it cannot skip the zeros of a banded matrix.

use std::ops::Range;

use wide::bytemuck::{bytes_of, cast_ref, cast_slice_mut, pod_read_unaligned};
use wide::f64x2;

/// The side of the square of results that is held in registers.
const TILE: usize = 4;
/// Strips of the right factor that stay in the second-level cache together.
const STRIPS_IN_CACHE: usize = 64;

/// One step along a strip of a packed factor.
type Lanes = [f64x2; TILE / 2];

/// One wide load, where `f64x2::new` compiles to a load for each lane.
fn load(pair: &[f64; 2]) -> f64x2 {
    pod_read_unaligned(bytes_of(pair))
}

/// Σ left·right, over the shorter of the two.
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    let length = left.len().min(right.len());
    let ((left, left_rest), (right, right_rest)) = (left[..length].as_chunks::<4>(), right[..length].as_chunks::<4>());
    let (mut low, mut high) = (f64x2::ZERO, f64x2::ZERO);
    for (x, y) in left.iter().zip(right) {
        low += f64x2::new([x[0], x[1]]) * f64x2::new([y[0], y[1]]);
        high += f64x2::new([x[2], x[3]]) * f64x2::new([y[2], y[3]]);
    }
    let [first, second] = (low + high).to_array();
    left_rest.iter().zip(right_rest).fold(first + second, |sum, (x, y)| sum + x * y)
}

/// target += weight · source, for slices of one length.
#[inline]
pub fn add_scaled(target: &mut [f64], weight: f64, source: &[f64]) {
    let (source, source_rest) = source[..target.len()].as_chunks::<2>();
    let (pairs, rest) = target.as_chunks_mut::<2>();
    let weights = f64x2::splat(weight);
    for (pair, x) in pairs.iter_mut().zip(source) {
        *pair = (load(pair) + weights * load(x)).to_array();
    }
    if let ([last], [x]) = (rest, source_rest) {
        *last += weight * x;
    }
}

/// target += Σ_k weights\[k\] · (the row that begins at `rows[k * stride]`). Zero weights cost nothing.
pub(super) fn add_rows(target: &mut [f64], weights: &[f64], rows: &[f64], stride: usize) {
    let length = target.len();
    let mut batch: [(f64, &[f64]); 4] = [(0.0, &[]); 4];
    let mut held = 0;
    for (k, &weight) in weights.iter().enumerate() {
        if weight != 0.0 {
            batch[held] = (weight, &rows[k * stride..][..length]);
            held += 1;
            if held == batch.len() {
                add_four(target, &batch);
                held = 0;
            }
        }
    }
    for &(weight, row) in &batch[..held] {
        add_scaled(target, weight, row);
    }
}

/// Four rows at a pass quarter the loads and stores of the target.
fn add_four(target: &mut [f64], &[(p, a), (q, b), (r, c), (s, d)]: &[(f64, &[f64]); 4]) {
    let (pairs, rest) = target.as_chunks_mut::<2>();
    let count = pairs.len();
    if let [last] = rest {
        let at = 2 * count;
        *last += (p * a[at] + q * b[at]) + (r * c[at] + s * d[at]);
    }
    let (a, b) = (&a.as_chunks::<2>().0[..count], &b.as_chunks::<2>().0[..count]);
    let (c, d) = (&c.as_chunks::<2>().0[..count], &d.as_chunks::<2>().0[..count]);
    let (p, q, r, s) = (f64x2::splat(p), f64x2::splat(q), f64x2::splat(r), f64x2::splat(s));
    for at in 0..count {
        let sum = (p * load(&a[at]) + q * load(&b[at])) + (r * load(&c[at]) + s * load(&d[at]));
        pairs[at] = (load(&pairs[at]) + sum).to_array();
    }
}

/// One factor of a product, copied into strips of [`TILE`] rows (left factor) or columns (right factor).
pub(super) struct Packed {
    /// Strip after strip, each `depth` long.
    cells: Vec<Lanes>,
    /// The part of each strip that is not zero, which makes banded matrices cheap.
    spans: Vec<Range<usize>>,
    depth: usize,
    lines: usize,
}

impl Packed {
    /// The `rows` × `depth` block that begins at `block[0]`.
    pub fn left(block: &[f64], stride: usize, rows: usize, depth: usize) -> Self {
        let mut packed = vec![Lanes::default(); rows.div_ceil(TILE) * depth];
        let cells: &mut [[f64; TILE]] = cast_slice_mut(&mut packed);
        for row in 0..rows {
            let strip = &mut cells[row / TILE * depth..][..depth];
            for (cell, value) in strip.iter_mut().zip(&block[row * stride..][..depth]) {
                cell[row % TILE] = *value;
            }
        }
        Self::new(packed, depth, rows)
    }

    /// The `depth` × `columns` block that begins at `block[0]`.
    pub fn right(block: &[f64], stride: usize, depth: usize, columns: usize) -> Self {
        let mut packed = vec![Lanes::default(); columns.div_ceil(TILE) * depth];
        let cells: &mut [[f64; TILE]] = cast_slice_mut(&mut packed);
        for k in 0..depth {
            let (whole, rest) = block[k * stride..][..columns].as_chunks::<TILE>();
            for (strip, values) in whole.iter().enumerate() {
                cells[strip * depth + k] = *values;
            }
            if !rest.is_empty() {
                cells[whole.len() * depth + k][..rest.len()].copy_from_slice(rest);
            }
        }
        Self::new(packed, depth, columns)
    }

    fn new(cells: Vec<Lanes>, depth: usize, lines: usize) -> Self {
        let used = |cell: &Lanes| *cell != Lanes::default();
        let span = |strip: &[Lanes]| {
            strip.iter().position(used).unwrap_or(depth)..strip.iter().rposition(used).map_or(0, |last| last + 1)
        };
        Self { spans: cells.chunks(depth).map(span).collect(), cells, depth, lines }
    }

    fn strip(&self, index: usize, span: Range<usize>) -> &[Lanes] {
        &self.cells[index * self.depth..][span]
    }
}

/// Adds left · right to the block that begins at `target[0]`.
pub(super) fn add_product(target: &mut [f64], stride: usize, left: &Packed, right: &Packed) {
    for first in (0..right.spans.len()).step_by(STRIPS_IN_CACHE) {
        for (i, across) in left.spans.iter().enumerate() {
            let height = TILE.min(left.lines - i * TILE);
            for j in first..right.spans.len().min(first + STRIPS_IN_CACHE) {
                let down = &right.spans[j];
                let span = across.start.max(down.start)..across.end.min(down.end);
                if span.is_empty() {
                    continue;
                }
                let sums = tile(left.strip(i, span.clone()), right.strip(j, span));
                let width = TILE.min(right.lines - j * TILE);
                for (row, sums) in sums[..height].iter().enumerate() {
                    add_to(&mut target[(i * TILE + row) * stride + j * TILE..][..width], sums);
                }
            }
        }
    }
}

fn add_to(cells: &mut [f64], [low, high]: &[f64x2; 2]) {
    if let ([first, second], _) = cells.as_chunks_mut::<2>() {
        *first = (load(first) + *low).to_array();
        *second = (load(second) + *high).to_array();
    } else {
        for (cell, sum) in cells.iter_mut().zip([low.to_array(), high.to_array()].as_flattened()) {
            *cell += sum;
        }
    }
}

/// The product of one strip of each factor.
fn tile(left: &[Lanes], right: &[Lanes]) -> [Lanes; TILE] {
    let mut sums = [Lanes::default(); TILE];
    for (weights, row) in left.iter().zip(right) {
        for (sums, &weight) in sums.iter_mut().zip(cast_ref::<_, [f64; TILE]>(weights)) {
            let weight = f64x2::splat(weight);
            *sums = [sums[0] + weight * row[0], sums[1] + weight * row[1]];
        }
    }
    sums
}

/// One step of blocked elimination in a square matrix: adds the product of the panel's columns below
/// it and its rows to the right of it to everything beyond the panel.
pub(super) fn update_trailing(cells: &mut [f64], size: usize, panel: Range<usize>) {
    let rest = size - panel.end;
    if rest > 0 {
        let left = Packed::left(&cells[panel.end * size + panel.start..], size, rest, panel.len());
        let right = Packed::right(&cells[panel.start * size + panel.end..], size, panel.len(), rest);
        add_product(&mut cells[panel.end * size + panel.end..], size, &left, &right);
    }
}
