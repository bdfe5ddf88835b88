//! The delays in one bin that come up again and again. They are the jumps of the distribution.

/// Times that differ by less than this share are equal.
pub(super) const ROUNDING: f64 = 1e-9;

/// A list this long is cleared of the delays that came only once, which keeps insertion cheap.
const MAX_LISTED: usize = 64;
/// A delay that has not come twice within any of so many full lists is too rare to be worth looking for.
const SEARCHES: u32 = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Repeats {
    /// Delays in ascending order, with their counts.
    pub listed: Vec<(f64, f64)>,
    /// How many others there were. They are taken to spread evenly over the bin.
    pub spread: f64,
    searches: u32,
}

impl Repeats {
    #[inline(never)]
    pub fn note(&mut self, delay: f64) {
        let place = self.listed.partition_point(|entry| entry.0 * (1.0 + ROUNDING) < delay);
        match self.listed.get_mut(place) {
            Some(entry) if entry.0 <= delay * (1.0 + ROUNDING) => entry.1 += 1.0,
            _ if self.searches == SEARCHES => self.spread += 1.0,
            _ => self.list(place, delay),
        }
    }

    fn list(&mut self, place: usize, delay: f64) {
        self.listed.insert(place, (delay, 1.0));
        if self.listed.len() >= MAX_LISTED {
            let before = self.listed.len();
            self.listed.retain(|entry| entry.1 > 1.0);
            self.spread += (before - self.listed.len()) as f64;
            self.searches += 1;
        }
    }

    pub fn total(&self) -> f64 {
        self.listed.iter().fold(self.spread, |total, entry| total + entry.1)
    }
}
