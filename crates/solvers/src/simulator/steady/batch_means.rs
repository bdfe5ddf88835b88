//! Means, variances and their intervals, from the batches of a run.

use super::interval::{Ratio, critical_value};
use super::record::{Batch, Record, Total};
use crate::report::Interval;
use crate::simulator::histogram::Histogram;

/// The batches of a record that count, ready to be asked many questions.
pub(super) struct BatchMeans<'a> {
    pub batches: Vec<&'a Batch>,
    pub student: f64,
    random: bool,
}

impl<'a> BatchMeans<'a> {
    pub fn of(record: &'a Record) -> Self {
        Self { batches: record.batches(), student: critical_value(), random: record.queue.is_random() }
    }

    pub fn total(&self, total: Total) -> f64 {
        self.batches.iter().map(|batch| batch.total(total)).sum()
    }

    /// In how many batches a total is not zero.
    pub fn batches_with(&self, total: Total) -> usize {
        self.batches.iter().filter(|batch| batch.total(total) > 0.0).count()
    }

    pub fn ratio_by(&self, part: &dyn Fn(usize, &Batch) -> (f64, f64)) -> Ratio {
        Ratio::new(&self.batches.iter().enumerate().map(|(index, batch)| part(index, batch)).collect::<Vec<_>>())
    }

    pub fn ratio(&self, of: Total, per: Total) -> Ratio {
        self.ratio_by(&|_, batch| (batch.total(of), batch.total(per)))
    }

    pub fn mean(&self, of: Total, per: Total) -> Interval {
        self.ratio(of, per).interval(self.student)
    }

    /// By the delta method: to first order, a variance errs as the mean of x² − 2·mean·x does.
    pub fn variance(&self, of: Total, squared: Total, per: Total) -> Interval {
        let mean = self.ratio(of, per).value;
        let linear = self.ratio_by(&|_, batch| (batch.total(squared) - 2.0 * mean * batch.total(of), batch.total(per)));
        let variance = linear.value + mean * mean;
        // Squares lean on rare excursions even more than means do, so the widening counts twice.
        let half_width = linear.interval(self.student).half_width * linear.widening();
        Interval { mean: if variance < 0.0 { 0.0 } else { variance }, half_width }
    }

    /// The rule of three: what was never seen in n tries may still have a chance of 3/n. `size` is what one sighting
    /// would add to the mean of one try.
    pub fn allowing_for_unseen(&self, interval: Interval, size: f64, tries: Total) -> Interval {
        let least = if self.random && size > 0.0 { 3.0 * size / self.total(tries) } else { 0.0 };
        Interval { half_width: interval.half_width.max(least), ..interval }
    }

    pub fn pooled(&self, histogram: impl Fn(&Batch) -> &Histogram) -> Histogram {
        let mut pooled = Histogram::default();
        self.batches.iter().for_each(|batch| pooled.absorb(histogram(batch)));
        pooled
    }
}
