//! What a simulated schedule adds up, for each period of each batch of days.

use numerics::Pmf;

use crate::schedule::Tally;
use crate::simulator::histogram::Histogram;

/// A batch and a period; `None` for a time, or a customer, that is not counted.
pub(super) type Account = Option<(u16, u16)>;

pub(super) struct Tallies {
    batches: Vec<Vec<Tally>>,
    time_in_states: Histogram,
    within: Option<f64>,
    /// The counted customers whose first wait has not ended.
    pub unfinished: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EndOfWait {
    Served,
    GaveUp,
}

impl Tallies {
    pub fn new(batches: usize, periods: usize, within: Option<f64>) -> Self {
        let batches = vec![vec![Tally::default(); periods]; batches];
        Self { batches, time_in_states: Histogram::default(), within, unfinished: 0 }
    }

    fn of(&mut self, account: Account) -> Option<&mut Tally> {
        account.map(|(batch, period)| &mut self.batches[batch as usize][period as usize])
    }

    pub fn period(&mut self, account: Account, span: f64, servers: usize) {
        if let Some(tally) = self.of(account) {
            tally.days += 1.0;
            tally.time += span;
            tally.staffed += span * servers as f64;
        }
    }

    pub fn time(&mut self, account: Account, span: f64, busy: usize, waiting: usize) {
        if let Some(tally) = self.of(account) {
            tally.busy += span * busy as f64;
            tally.waiting += span * waiting as f64;
            *self.time_in_states.at_mut((busy + waiting) as i32) += span;
        }
    }

    pub fn overtime(&mut self, account: Account, span: f64) {
        self.of(account).into_iter().for_each(|tally| tally.overtime += span);
    }

    pub fn arrival(&mut self, account: Account, is_admitted: bool, is_delayed: bool) {
        if let Some(tally) = self.of(account) {
            tally.arrivals += 1.0;
            tally.admitted += f64::from(is_admitted);
            tally.delayed += f64::from(is_admitted && is_delayed);
            self.unfinished += usize::from(is_admitted);
        }
    }

    pub fn wait(&mut self, account: Account, wait: f64, end: EndOfWait) {
        let is_early = f64::from(self.within.is_some_and(|within| wait <= within));
        let Some(tally) = self.of(account) else { return };
        tally.wait += wait;
        if end == EndOfWait::Served {
            tally.served += 1.0;
            tally.wait_of_served += wait;
            tally.in_time += is_early;
        } else {
            tally.gave_up += 1.0;
            tally.gave_up_early += is_early;
        }
        self.unfinished -= 1;
    }

    /// The tallies by batch and period, and the share of time in each state.
    pub fn finish(mut self) -> (Vec<Vec<Tally>>, Pmf) {
        for tally in self.batches.iter_mut().flatten().filter(|_| self.within.is_none()) {
            (tally.in_time, tally.gave_up_early) = (f64::NAN, f64::NAN);
        }
        (self.batches, self.time_in_states.shares())
    }
}
