//! Times as a log rounds them.

use rand::Rng;

use crate::simulator::Stream;

/// The step to which sorted times were rounded. It is 0 if no two are alike, since the rounding then does no harm.
pub(super) fn resolution(sorted: &[f64]) -> f64 {
    let step_in = |scale: f64| {
        let ticks = sorted.iter().map(|time| (time - sorted[0]) * scale);
        let whole = |ticks: f64| ((ticks - ticks.round()).abs() < 0.01 && ticks < 9e15).then(|| ticks.round() as u64);
        let step = ticks.map(whole).try_fold(0, |step, ticks| Some(common_divisor(ticks?, step)))?;
        (step > 0).then(|| step as f64 / scale)
    };
    let has_ties = sorted.windows(2).any(|pair| pair[0] == pair[1]);
    has_ties.then(|| [1e3, 1e6].into_iter().find_map(step_in)).flatten().unwrap_or(0.0)
}

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// Moves each stamp to a random place within its step. Poisson arrivals that were rounded are Poisson again.
pub(super) fn spread(sorted: &[f64], resolution: f64) -> Vec<f64> {
    let (mut stream, mut times) = (Stream::new(1), sorted.to_vec());
    if resolution > 0.0 {
        times.iter_mut().for_each(|time| *time += resolution * stream.random::<f64>());
        // Nearly in order already, which a merge sort makes use of.
        times.sort_by(f64::total_cmp);
    }
    times
}
