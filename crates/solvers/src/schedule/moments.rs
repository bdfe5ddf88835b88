//! Places the times that are asked for in the periods of a schedule.

use models::schedule::Schedule;

/// A time so near a period's start, as a share of its length, is that start: 0.3 is where the fourth 0.1 begins.
const ROUNDING: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    /// Which of the times it is.
    pub index: usize,
    /// The number of periods stands for all the time after a day that does not repeat.
    pub period: usize,
    /// Since the start of the period, and after its change of staff.
    pub elapsed: f64,
}

impl Moment {
    /// In the order of one day.
    pub fn all(schedule: &Schedule, times: &[f64]) -> Vec<Self> {
        let count = schedule.periods.len();
        let place = |(index, &time): (usize, &f64)| {
            let time = if schedule.repeats { time % schedule.length() } else { time };
            let period = ((time / schedule.period + ROUNDING) as usize).min(count);
            let elapsed = (time - period as f64 * schedule.period).max(0.0);
            Self { index, period: if schedule.repeats { period % count } else { period }, elapsed }
        };
        let mut moments: Vec<Self> = times.iter().enumerate().map(place).collect();
        moments.sort_by(|a, b| a.period.cmp(&b.period).then(a.elapsed.total_cmp(&b.elapsed)));
        moments
    }
}
