//! A Markov chain from sequences of states, by maximum likelihood: each move's count over its state's steps, or over
//! the time spent in it.

use models::log::{Clock, Sequences, Step};
use models::message::listed;
use numerics::error::{Error, Result};

use super::interval::{chi_square_tail, quantile, sorted};
use super::{ChainFit, Estimate, Fit, Kind, Move};

/// Times are even if this share of the steps last as long as the middle one, give or take what months do.
const MOSTLY: f64 = 0.7;
const ALIKE: f64 = 0.12;
/// Memory is tested for only among so few states.
const MAX_TESTED: usize = 30;
/// A state that is seen to go on fewer times has a rough row.
const FEW_STEPS: usize = 20;

pub(super) fn fit(sequences: &Sequences, clock: Clock) -> Result<Fit> {
    let Sequences { labels, steps } = sequences;
    let size = labels.len();
    let pairs = || steps.windows(2).filter(|pair| !pair[1].is_first).map(|pair| (pair[0], pair[1]));
    if pairs().next().is_none() {
        return Err(Error::new("data", "No sequence has two steps. Check which column tells the sequences apart."));
    }
    let (mut counts, mut onward, mut time_in) = (vec![0u32; size * size], vec![0; size], vec![0.0; size]);
    for (from, to) in pairs() {
        counts[from.state as usize * size + to.state as usize] += 1;
        onward[from.state as usize] += 1;
        time_in[from.state as usize] += to.time - from.time;
    }
    let mut fit = Fit::blank(Kind::Sequence, clock, steps.len());
    let named = |states: &[usize]| listed(&states.iter().map(|&state| labels[state].as_str()).collect::<Vec<_>>());
    let those = |is_one: &dyn Fn(usize) -> bool| (0..size).filter(|&state| is_one(state)).collect::<Vec<_>>();

    let stays = sorted(pairs().map(|(from, to)| to.time - from.time).filter(|&stay| stay > 0.0).collect());
    let mut suits_continuous = false;
    if let Some(shortest) = stays.first() {
        let usual = quantile(&stays, 0.5);
        let even = stays.iter().filter(|&&stay| (stay / usual - 1.0).abs() < ALIKE).count();
        suits_continuous = (even as f64) < MOSTLY * stays.len() as f64;
        let fleeting = those(&|state| onward[state] > 0 && time_in[state] == 0.0);
        fleeting.iter().for_each(|&state| time_in[state] = onward[state] as f64 * shortest / 2.0);
        fit.notes.extend((!fleeting.is_empty()).then(|| {
            format!("No time passes in {}. In continuous time a visit lasts half the shortest step.", named(&fleeting))
        }));
    } else {
        time_in.clear();
    }
    let step = |(cell, &count): (usize, &u32)| {
        let (from, to, seen) = (cell / size, cell % size, f64::from(count));
        let rate = time_in.get(from).filter(|_| from != to).map(|&time| Estimate::rate(seen, time, 1.0));
        Move { from, to, count: count as usize, probability: Estimate::share(seen, onward[from] as f64), rate }
    };
    let moves = counts.iter().enumerate().filter(|cell| *cell.1 > 0).map(step).collect();

    let never_left = those(&|state| counts[state * size + state] as usize == onward[state]);
    let rough = those(&|state| onward[state] < FEW_STEPS && !never_left.contains(&state));
    let cautions = [
        (!never_left.is_empty()).then(|| {
            format!("The log never leaves {}, so the model never does either. A longer log might.", named(&never_left))
        }),
        (!rough.is_empty())
            .then(|| format!("Fewer than {FEW_STEPS} steps start from {}: trust those rows less.", named(&rough))),
        has_memory(steps, size).then(|| {
            "The next state also depends on the one before the present, which a Markov chain forgets.".to_owned()
        }),
    ];
    fit.cautions.extend(cautions.into_iter().flatten());
    let sequences = steps.iter().filter(|step| step.is_first).count();
    fit.chain = Some(ChainFit { labels: labels.clone(), sequences, moves, time_in, suits_continuous, never_left });
    Ok(fit)
}

/// Pearson's test, for each state, of whether the state after it is independent of the state before it.
fn has_memory(steps: &[Step], size: usize) -> bool {
    if size > MAX_TESTED {
        return false;
    }
    let mut counts = vec![0.0; size.pow(3)];
    for three in steps.windows(3).filter(|three| !three[1].is_first && !three[2].is_first) {
        let [before, now, after] = [0, 1, 2].map(|at| three[at].state as usize);
        counts[(now * size + before) * size + after] += 1.0;
    }
    let (mut statistic, mut freedom) = (0.0, 0.0);
    for table in counts.chunks(size * size) {
        // Rare states are left out, since one chance pair of them would decide the test.
        let total: f64 = table.iter().sum();
        let common = |cell: &dyn Fn(usize, usize) -> f64| {
            (0..size).filter(|&a| (0..size).map(|b| cell(a, b)).sum::<f64>().powi(2) > 2.0 * total).collect::<Vec<_>>()
        };
        let cell = |row: usize, column: usize| table[row * size + column];
        let (rows, columns) = (common(&cell), common(&|column, row| cell(row, column)));
        let in_row = |row: usize| columns.iter().map(|&column| cell(row, column)).sum::<f64>();
        let in_column = |column: usize| rows.iter().map(|&row| cell(row, column)).sum::<f64>();
        let kept: f64 = rows.iter().map(|&row| in_row(row)).sum();
        for (&row, &column) in rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
            let expected = in_row(row) * in_column(column) / kept;
            statistic += if expected > 0.0 { (cell(row, column) - expected).powi(2) / expected } else { 0.0 };
        }
        freedom += (rows.len().saturating_sub(1) * columns.len().saturating_sub(1)) as f64;
    }
    chi_square_tail(statistic, freedom) < 1e-3
}

impl ChainFit {
    /// The transition matrix, or the generator. A generator needs times.
    pub fn matrix(&self, continuous: bool) -> Vec<Vec<f64>> {
        let mut rows = vec![vec![0.0; self.labels.len()]; self.labels.len()];
        for Move { from, to, probability, rate, .. } in &self.moves {
            match rate {
                _ if !continuous => rows[*from][*to] = probability.value,
                Some(rate) => (rows[*from][*to], rows[*from][*from]) = (rate.value, rows[*from][*from] - rate.value),
                None => {}
            }
        }
        self.never_left.iter().filter(|_| !continuous).for_each(|&state| rows[state][state] = 1.0);
        rows
    }
}
