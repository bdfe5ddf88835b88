//! The bins of a run's histograms. They widen with distance, so that any run needs only a few thousand.

use models::queue::{Delay, Queue};

use super::repeats::{ROUNDING, Repeats};
use crate::simulator::histogram::Histogram;
use crate::simulator::planning;

/// States within 2^`EXACT_BITS` of the centre have a bin each; beyond, a bin spans at most 1/512 of its distance.
const EXACT_BITS: u32 = 10;

/// Bins for the number in the system.
#[derive(Clone, Debug)]
pub(super) struct StateBins {
    pub centre: usize,
    /// The least and the greatest state seen, to which the outermost bins are cut.
    least: usize,
    greatest: usize,
}

impl StateBins {
    pub fn around(centre: usize) -> Self {
        Self { centre, least: centre, greatest: centre }
    }

    pub fn note(&mut self, state: usize) -> i32 {
        (self.least, self.greatest) = (self.least.min(state), self.greatest.max(state));
        self.bin(state)
    }

    fn bin(&self, state: usize) -> i32 {
        let distance = state.abs_diff(self.centre) as u32;
        let shift = (u32::BITS - distance.leading_zeros()).saturating_sub(EXACT_BITS);
        let bin = ((shift << (EXACT_BITS - 1)) + (distance >> shift)) as i32;
        if state < self.centre { -bin } else { bin }
    }

    /// The bin of a state within the range seen, and how many states share it.
    pub fn find(&self, state: usize) -> Option<(i32, f64)> {
        (self.least..=self.greatest).contains(&state).then(|| {
            let (first, last) = self.span(self.bin(state));
            (self.bin(state), (last - first + 1) as f64)
        })
    }

    /// The first and the last state of a bin that has been filled.
    pub fn span(&self, bin: i32) -> (usize, usize) {
        let size = bin.unsigned_abs() as usize;
        let shift = (size >> (EXACT_BITS - 1)).saturating_sub(1);
        let near = (size - (shift << (EXACT_BITS - 1))) << shift;
        let far = near + (1 << shift) - 1;
        let (first, last) = if bin < 0 {
            (self.centre.saturating_sub(far), self.centre - near)
        } else {
            (self.centre + near, self.centre + far)
        };
        (first.max(self.least), last.min(self.greatest))
    }
}

/// Bins for a positive delay, 64 to each doubling, with an edge at the mean service time.
#[derive(Clone, Debug)]
pub(super) struct DelayBins {
    per_unit: f64,
    /// The least and the greatest delay seen in each bin, and its place in `repeats`.
    extents: Histogram<Option<(f64, f64, usize)>>,
    /// Kept only where the distribution can jump.
    repeats: Option<Vec<Repeats>>,
}

impl DelayBins {
    pub fn new(queue: &Queue, delay: Delay) -> Self {
        Self {
            per_unit: (1.0 - ROUNDING) / queue.mean_service(),
            extents: Histogram::default(),
            repeats: planning::has_jumps(queue, delay).then(Vec::new),
        }
    }

    #[inline(always)]
    pub fn note(&mut self, delay: f64) -> i32 {
        let bin = self.bin(delay);
        let (least, greatest, place) = self.extents.at_mut(bin).get_or_insert((delay, delay, usize::MAX));
        if delay < *least {
            *least = delay;
        } else if delay > *greatest {
            *greatest = delay;
        }
        if let Some(repeats) = &mut self.repeats {
            if *place == usize::MAX {
                *place = repeats.len();
                repeats.push(Repeats::default());
            }
            repeats[*place].note(delay);
        }
        bin
    }

    /// A float's exponent and first six binary digits.
    pub fn bin(&self, delay: f64) -> i32 {
        ((delay * self.per_unit).clamp(1e-18, 1e18).to_bits() >> 46) as i32
    }

    /// The delays that repeat in a bin, how many others it holds, and how many in all.
    fn contents(&self, place: usize) -> (&[(f64, f64)], f64, f64) {
        let repeats = self.repeats.as_ref().map(|repeats| &repeats[place]);
        repeats.map_or((&[], 1.0, 1.0), |repeats| (&repeats.listed, repeats.spread, repeats.total()))
    }

    /// The bin that holds `time`, and the share of its delays that are longer.
    pub fn find(&self, time: f64) -> (i32, f64) {
        let (bin, rounded_up) = (self.bin(time), time * (1.0 + ROUNDING));
        let share = match self.extents.at(bin) {
            Some((least, ..)) if rounded_up < least => 1.0,
            Some((least, greatest, place)) if rounded_up < greatest => {
                let (listed, spread, total) = self.contents(place);
                let later = spread * ((greatest - time) / (greatest - least)).min(1.0);
                listed.iter().filter(|entry| entry.0 > rounded_up).fold(later, |sum, entry| sum + entry.1) / total
            }
            _ => 0.0,
        };
        (bin, share)
    }

    /// The least delay that `share` of those in a bin do not exceed.
    pub fn within(&self, bin: i32, share: f64) -> f64 {
        let Some((least, greatest, place)) = self.extents.at(bin) else { return f64::NAN };
        let (listed, spread, total) = self.contents(place);
        let mut wanted = share * total;
        for &(delay, count) in listed {
            let before = if greatest > least { spread * (delay - least) / (greatest - least) } else { 0.0 };
            if wanted < before {
                break;
            }
            if wanted <= (before + count) * (1.0 + 1e-12) {
                return delay;
            }
            wanted -= count;
        }
        least + (wanted / spread).min(1.0) * (greatest - least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn state_bins_tile_the_states_seen() {
        let mut bins = StateBins::around(5000);
        bins.note(3);
        bins.note(40_000);
        let mut states = 0.0;
        for state in 3..=40_000 {
            let (bin, width) = bins.find(state).unwrap();
            let (first, last) = bins.span(bin);
            assert!((first..=last).contains(&state) && (width == 1.0 || state.abs_diff(5000) >= 1024));
            states += if state == first { width } else { 0.0 };
        }
        assert_eq!((states, bins.find(2), bins.find(40_001)), (39_998.0, None, None));
    }
}
