//! Whether `1,250` is a little over one, or over a thousand. Any number in the file may settle it.

use models::message::quoted;

use super::Topic;
use super::cell::{Mark, Number};
use super::reading::Reading;

const MARKS: [(u8, &str); 2] = [(b'.', "a point"), (b',', "a comma")];

#[derive(Clone, Default)]
pub(super) struct Evidence {
    /// The numbers that show decimals to follow a point, and a comma.
    clear: [usize; 2],
    /// The mark of the first doubtful number, and the least of them, with the mark taken for the decimal one.
    doubtful: Option<(u8, f64)>,
    greatest_unmarked: Option<f64>,
    /// Whether a doubtful number ends in 0.
    has_zero_last: bool,
}

impl Evidence {
    #[inline]
    pub fn see(&mut self, number: &Number) {
        self.has_zero_last |= matches!(number.mark, Mark::Doubtful(_)) && (number.fraction * 1e3).round() % 10.0 == 0.0;
        match (number.mark, &mut self.doubtful) {
            (Mark::None, _) => self.greatest_unmarked = Some(number.value.max(self.greatest_unmarked.unwrap_or(0.0))),
            (Mark::Decimal(mark), _) => self.clear[usize::from(mark == b',')] += 1,
            (Mark::Doubtful(_), Some((_, least))) => *least = least.min(number.value),
            (Mark::Doubtful(mark), none) => *none = Some((mark, number.value)),
        }
    }

    pub fn matters(&self) -> bool {
        self.doubtful.is_some()
    }

    fn shown(&self) -> Option<u8> {
        (self.clear[0] != self.clear[1]).then_some(if self.clear[0] > self.clear[1] { b'.' } else { b',' })
    }
}

/// What is known before the rows are read.
pub(super) struct Decimals {
    /// From the columns that are not used.
    pub elsewhere: Evidence,
    pub separator: Option<u8>,
    pub are_counts: bool,
}

impl Decimals {
    pub fn mark(&self, used: &Evidence, reading: &Reading) -> u8 {
        let guess = || {
            let Some((mark, least)) = used.doubtful else { return b'.' };
            // Numbers that grow past 999 gain a mark. A column with three decimals has it in every row, or drops zeros.
            let has_grown = used
                .greatest_unmarked
                .is_some_and(|most| most < 1000.0 && (used.has_zero_last || (most >= 100.0 && 10.0 * least < most)));
            let is_grouping = has_grown || self.are_counts || (mark == b',' && self.separator == Some(b','));
            if is_grouping { b'.' + b',' - mark } else { mark }
        };
        reading.answer(&Topic::DecimalMark, &MARKS).or(used.shown()).or(self.elsewhere.shown()).unwrap_or_else(guess)
    }

    /// Offers the choice, if the file leaves room for doubt.
    pub fn offer(&self, used: &Evidence, reading: &mut Reading) {
        if let Some((mark, least)) = used.doubtful.filter(|_| used.shown().is_none()) {
            let example = quoted(&format!("{least:.3}").replace('.', &char::from(mark).to_string()));
            let note =
                format!("The mark in {example} could part thousands or decimals. Decimals are taken to follow {{}}.");
            reading.guess(Topic::DecimalMark, &MARKS, self.mark(used, reading), &note);
        }
    }
}
