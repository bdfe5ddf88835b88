//! Gathers `mean_t` and `pi_t` for an ask, whose times may come in any order.

use models::ask::Ask;
use numerics::birth_death::Snapshot;
use numerics::ranking;

use crate::report::Report;

pub struct Timeline<'a> {
    ask: &'a Ask,
    states: &'a [usize],
    /// Where each of the ascending times stands in the ask.
    places: Vec<usize>,
    /// The mean at each time, and then the row of each.
    numbers: Vec<f64>,
}

impl<'a> Timeline<'a> {
    /// Also gives the times in ascending order, as the solvers need them.
    pub fn new(ask: &'a Ask) -> (Self, Vec<f64>) {
        let (times, states) = (ask.times.as_deref().unwrap_or_default(), ask.states.as_deref().unwrap_or_default());
        let places = ranking(times);
        let ascending = places.iter().map(|&place| times[place]).collect();
        (Self { ask, states, places, numbers: vec![0.0; times.len() * (1 + states.len())] }, ascending)
    }

    pub fn record(&mut self, snapshot: &Snapshot) {
        let place = self.places[snapshot.index];
        self.numbers[place] = snapshot.mean;
        let row = &mut self.numbers[self.places.len() + place * self.states.len()..];
        for (cell, &state) in row.iter_mut().zip(self.states) {
            *cell = snapshot.at(state);
        }
    }

    pub fn fill(mut self, report: &mut Report) {
        let (cells, width) = (self.numbers.split_off(self.places.len()), self.states.len());
        let rows = || (0..self.places.len()).map(|place| cells[place * width..][..width].to_vec()).collect();
        report.pi_t = self.ask.states.is_some().then(rows);
        report.mean_t = Some(self.numbers);
    }
}
