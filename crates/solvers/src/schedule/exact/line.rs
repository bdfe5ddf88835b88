//! What lies ahead of a waiting customer, by its place in the line.
//!
//! One in place k needs k departures. The place falls at the rate sμ + (k − 1)θ, and by one for each server who joins;
//! under `requeue` it rises by one for each who leaves. Nobody behind matters. The backward equations of this death
//! process are solved by uniformisation, one stretch of constant staff at a time.

use models::schedule::{Period, Schedule, ShiftEnd};
use numerics::Pmf;
use numerics::analysis::poisson;
use numerics::error::Result;
use numerics::work::Work;
use wide::f64x2;

use super::BUDGET_HINT;

const NEGLIGIBLE: f64 = 1e-14;
/// After so many mean patiences a negligible share is still there.
const PATIENCES: f64 = 33.0;
/// Uniformisation takes at least so many jumps on average, so that a line that stands still has its time counted.
const FEWEST_JUMPS: f64 = 1e-3;

/// The two means that are found side by side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// The chance of starting service within this time, and the same for one who would never give up.
    InTime(f64),
    /// The wait still to come, and that wait counted only if it ends in service.
    Wait,
}

/// An outcome for each place from the first. Chances of starting in time end where they become negligible.
pub(super) type Prospects = Vec<f64x2>;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub schedule: &'a Schedule,
    pub outcome: Outcome,
    /// The most customers that are ever ahead, waiting or in service.
    pub most_ahead: usize,
    pub work: &'a Work,
}

/// A time of constant staff, which begins in the period `first` and ends in `last`.
struct Stretch {
    first: usize,
    last: usize,
    span: f64,
}

impl Line<'_> {
    /// For one who arrives `elapsed` into a period.
    pub fn prospects(&self, index: usize, elapsed: f64) -> Result<Prospects> {
        let (mut prospects, stretches) = (Prospects::new(), self.stretches(index, elapsed)?);
        if self.outcome == Outcome::Wait {
            // Each stretch but the last takes a term, in every place, for each likely number of departures.
            let departures = |stretch: &Stretch| self.schedule.at(stretch.first).full_rate() * stretch.span;
            let terms = stretches.iter().rev().skip(1).map(|stretch| 10.0 + 10.0 * departures(stretch).sqrt());
            self.work.expect(self.places(index) as f64 * terms.sum::<f64>(), BUDGET_HINT)?;
        }
        for (count, stretch) in stretches.iter().rev().enumerate() {
            if count > 0 {
                prospects = self.before_change(stretch.last, prospects);
            }
            prospects = self.earlier(stretch.first, stretch.span, prospects)?;
        }
        Ok(prospects)
    }

    /// The same, were the period's staff to stay for ever.
    pub fn prospects_if_unchanged(&self, index: usize) -> Result<Prospects> {
        self.earlier(index, self.deadline(), Prospects::new())
    }

    /// How long before the next change of staff an arrival can still be waiting at it.
    pub fn reach(&self, index: usize) -> f64 {
        let by_service = departures_to_clear(self.places(index)) / self.schedule.at(index).full_rate();
        by_service.min(PATIENCES / self.schedule.theta).min(self.deadline())
    }

    /// The time from the start of a period to the first change in s or μ.
    pub fn time_to_change(&self, index: usize) -> f64 {
        let Schedule { period, periods, .. } = self.schedule;
        let within_reach = ((self.reach(index) / period) as usize).min(periods.len()) + 1;
        let is_changed = |ahead: &usize| !is_same_staff(self.schedule.at(index), self.schedule.at(index + ahead));
        (1..=within_reach).find(is_changed).map_or(f64::INFINITY, |ahead| ahead as f64 * period)
    }

    /// Whether one who is in line at the end of a period may still be there when the staff leave for good.
    pub fn may_strand(&self, index: usize) -> Result<bool> {
        let is_endless = |stretches: Vec<Stretch>| stretches.last().is_some_and(|last| last.span == f64::INFINITY);
        Ok(self.schedule.can_strand() && is_endless(self.stretches(index, self.schedule.period)?))
    }

    pub fn deadline(&self) -> f64 {
        if let Outcome::InTime(within) = self.outcome { within } else { f64::INFINITY }
    }

    fn places(&self, index: usize) -> usize {
        (self.most_ahead + 1).saturating_sub(self.schedule.at(index).servers)
    }

    /// Of one whose service starts.
    fn on_starting(&self) -> f64x2 {
        if self.outcome == Outcome::Wait { f64x2::ZERO } else { f64x2::ONE }
    }

    /// Up to the deadline, or until the last in line has surely left it.
    fn stretches(&self, mut index: usize, elapsed: f64) -> Result<Vec<Stretch>> {
        let schedule = self.schedule;
        let is_requeued = schedule.shift_end == ShiftEnd::Requeue;
        let mut departures = departures_to_clear(if is_requeued { self.most_ahead + 1 } else { self.places(index) });
        let mut left = self.deadline().min(PATIENCES / schedule.theta);
        let (mut stretches, mut rest, mut unchanged) = (Vec::<Stretch>::new(), schedule.period - elapsed, 0);
        loop {
            self.work.spend(20.0, BUDGET_HINT)?;
            let period = schedule.at(index);
            let is_final =
                unchanged >= schedule.periods.len() || !schedule.repeats && index + 1 >= schedule.periods.len();
            let span = if is_final { left } else { rest.min(left) };
            match stretches.last_mut().filter(|stretch| is_same_staff(schedule.at(stretch.first), period)) {
                Some(stretch) => (stretch.last, stretch.span, unchanged) = (index, stretch.span + span, unchanged + 1),
                None => {
                    stretches.push(Stretch { first: index, last: index, span });
                    unchanged = 0;
                }
            }
            departures -= period.full_rate() * span;
            if span == left || departures <= 0.0 || self.places(index) == 0 {
                return Ok(stretches);
            }
            super::check_size(8 * stretches.len())?;
            (index, rest, left) = (index + 1, schedule.period, left - span);
        }
    }

    /// From just after the change of staff that ends a period, to just before it.
    pub fn before_change(&self, index: usize, mut prospects: Prospects) -> Prospects {
        let [before, after] = [index, index + 1].map(|index| self.schedule.at(index).servers);
        if after > before {
            prospects.splice(..0, std::iter::repeat_n(self.on_starting(), (after - before).min(self.places(index))));
        } else if self.schedule.shift_end == ShiftEnd::Requeue {
            prospects.drain(..(before - after).min(prospects.len()));
        }
        prospects.truncate(self.places(index));
        prospects
    }

    /// The prospects `span` earlier, under the staff of the period `index`.
    pub fn earlier(&self, index: usize, span: f64, mut later: Prospects) -> Result<Prospects> {
        let (rate, theta, places) = (self.schedule.at(index).full_rate(), self.schedule.theta, self.places(index));
        self.work.spend(50.0 + 4.0 * places as f64, BUDGET_HINT)?;
        super::check_size(4 * places)?;
        if places == 0
            || span == f64::INFINITY
            || rate * span >= departures_to_clear(places)
            || theta * span >= PATIENCES
        {
            return Ok(self.in_the_end(rate, places));
        }
        if self.outcome == Outcome::Wait {
            // The places that are missing are ones that nobody is in by then.
            later.resize(places, later.last().copied().unwrap_or(f64x2::ZERO));
        }
        if span <= 0.0 {
            return Ok(later);
        }
        let pace = (rate + places as f64 * theta).max(FEWEST_JUMPS / span);
        let jumps = poisson(pace * span, NEGLIGIBLE);
        let mut prospects = match pace == rate {
            true => self.by_convolution(&later, places, &jumps, rate)?,
            false => self.by_uniformisation(later, places, &jumps, [rate, pace])?,
        };
        if self.outcome != Outcome::Wait {
            let is_possible = |chances: &f64x2| chances.reduce_add() > NEGLIGIBLE;
            prospects.truncate(prospects.iter().rposition(is_possible).map_or(0, |last| last + 1));
        }
        Ok(prospects)
    }

    /// With no deadline, and servers who finish at `rate` for ever. One who can never leave counts for nothing.
    fn in_the_end(&self, rate: f64, places: usize) -> Prospects {
        let (theta, mut wait_if_served) = (self.schedule.theta, 0.0);
        let at = |place: usize| {
            let stay = 1.0 / (rate + place as f64 * theta);
            wait_if_served += stay;
            f64x2::new(match self.outcome {
                _ if stay == f64::INFINITY => [0.0; 2],
                Outcome::InTime(_) => [rate * stay, if rate > 0.0 { 1.0 } else { 0.0 }],
                Outcome::Wait => [place as f64 * stay, rate * stay * wait_if_served],
            })
        };
        (1..=places).map(at).collect()
    }

    /// Where nobody gives up, every jump is a departure and moves the whole line up by one.
    fn by_convolution(&self, later: &[f64x2], places: usize, departures: &Pmf, rate: f64) -> Result<Prospects> {
        let places = places.min(later.len() + departures.end());
        self.work.spend((later.len() + 10) as f64 * departures.mass.len() as f64, BUDGET_HINT)?;
        let (mut started, mut waited) = (1.0, 0.0);
        let until_then = |place: usize| {
            started = if place < departures.end() { started - departures.at(place - 1) } else { 0.0 };
            waited += started / rate;
            f64x2::splat(if self.outcome == Outcome::Wait { waited } else { started })
        };
        let mut prospects: Prospects = (1..=places).map(until_then).collect();
        for (moved, &chance) in (departures.first..places).zip(&departures.mass) {
            prospects[moved..].iter_mut().zip(later).for_each(|(sum, &later)| *sum += later * chance);
        }
        Ok(prospects)
    }

    /// `pace` is the rate of the jumps, which no place is left faster than.
    fn by_uniformisation(
        &self,
        mut after_jumps: Prospects,
        places: usize,
        jumps: &Pmf,
        [rate, pace]: [f64; 2],
    ) -> Result<Prospects> {
        let (theta, is_wait) = (self.schedule.theta / pace, self.outcome == Outcome::Wait);
        let places = places.min(after_jumps.len() + jumps.end());
        self.work.spend(2.0 * places as f64 * jumps.end() as f64, BUDGET_HINT)?;
        let moving: Prospects = (0..places).map(|ahead| f64x2::splat(rate / pace + ahead as f64 * theta)).collect();
        let patient = f64x2::new([1.0 - theta, if is_wait { 1.0 - theta } else { 1.0 }]);
        // Time waited counts for the served with the chance of being served, which is 1 − θ × the wait to come.
        let (per_jump, less_leavers) = (f64x2::splat(1.0 / pace), f64x2::new([0.0, -theta]));
        let mut prospects = vec![f64x2::ZERO; places];
        for jump in 0..jumps.end() {
            if jump >= jumps.first {
                let chance = f64x2::splat(jumps.at(jump));
                prospects.iter_mut().zip(&after_jumps).for_each(|(sum, &value)| *sum += value * chance);
            }
            after_jumps.resize(places.min(after_jumps.len() + 1), f64x2::ZERO);
            let mut ahead = self.on_starting();
            for (value, &moving) in after_jumps.iter_mut().zip(&moving) {
                let own = *value;
                *value = own * patient + (std::mem::replace(&mut ahead, own) - own) * moving;
                if is_wait {
                    *value += per_jump + less_leavers * f64x2::splat(own.to_array()[0]);
                }
            }
        }
        Ok(prospects)
    }
}

fn is_same_staff(one: Period, other: Period) -> bool {
    one.servers == other.servers && (one.mu == other.mu || one.servers == 0)
}

/// A mean at which a Poisson count falls short of `places` only with a negligible chance.
fn departures_to_clear(places: usize) -> f64 {
    places as f64 + 8.0 * (places as f64).sqrt() + 26.0
}
