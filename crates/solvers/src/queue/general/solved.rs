//! A solution put together from parts: a summary, the distribution of the number present, and the tails.

use std::cell::OnceCell;
use std::rc::Rc;

use models::ask::MAX_STATE;
use models::queue::Delay;
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::table;
use crate::measure::{Measures, Observer};
use crate::question::part::Part;
use crate::queue::{Solution, Summary};

pub(super) const STATES: BudgetHint = BudgetHint("states", "Ask for lower states, or lower the load.");
pub(super) const WAITS: BudgetHint = BudgetHint("waits", "Ask for fewer or shorter waits, or lower the load.");

/// In mean services: only a power tail lasts past the first, and the second is the longest time computed.
const FAR: f64 = 1e100;
/// The longest time, in mean services, at which a tail is evaluated; it leaves room below overflow.
const FARTHEST: f64 = 1e295;
/// A series that has not died away so many states into a range is heavy enough to be summed by its complement.
const LONG_TAIL: f64 = 1600.0;

pub(super) type Tails = Box<dyn Fn(Delay, &[f64], &Work) -> Result<Option<Vec<f64>>>>;
type FirstStart = Box<dyn Fn(f64, &Work) -> Result<f64>>;
/// Gives the probabilities of at least the first so many states, or fewer and the ratio of the rest.
type StateSeries = Box<dyn Fn(Observer, usize, &Work) -> Result<Pmf>>;

enum States {
    Unknown,
    /// Without a table of their own, arrivals see the time averages.
    Tables {
        clock: Pmf,
        arrival: Option<Pmf>,
    },
    Series(StateSeries),
    Like(Rc<dyn Solution>),
}

pub(in crate::queue) struct Solved {
    pub summary: Summary,
    states: States,
    tails: Option<Tails>,
    first_start: Option<FirstStart>,
}

impl Solved {
    pub fn new(summary: Summary) -> Self {
        Self { summary, states: States::Unknown, tails: None, first_start: None }
    }

    /// Another solution, to be amended.
    pub(crate) fn like(other: Box<dyn Solution>) -> Self {
        let other: Rc<dyn Solution> = other.into();
        Self {
            summary: other.summary().clone(),
            states: States::Like(Rc::clone(&other)),
            tails: Some(Box::new(move |delay, times, work| other.tail(delay, times, work))),
            first_start: None,
        }
    }

    pub(crate) fn with_tables(self, clock: Pmf, arrival: Option<Pmf>) -> Self {
        Self { states: States::Tables { clock, arrival }, ..self }
    }

    pub(crate) fn with_series(self, series: impl Fn(Observer, usize, &Work) -> Result<Pmf> + 'static) -> Self {
        Self { states: States::Series(Box::new(series)), ..self }
    }

    /// `tail` takes its time in mean services.
    pub(crate) fn with_tail(self, mu: f64, tail: impl Fn(Delay, f64, &Work) -> Result<f64> + 'static) -> Self {
        let tails = move |delay, times: &[f64], work: &Work| {
            let at = |x: f64| Ok(tail(delay, x, work)?.clamp(0.0, 1.0));
            let each = times.iter().map(|t| match t * mu {
                x if x <= FAR => at(x),
                _ if at(FAR)? < FAR.recip() => Ok(0.0),
                x if x <= FARTHEST => at(x),
                // A tail that is still neither 0 nor 1 there is unknown beyond.
                _ => at(FARTHEST).map(|last| if (1e-10..1.0).contains(&last) { f64::NAN } else { last.round() }),
            });
            each.collect::<Result<_>>().map(Some)
        };
        Self { tails: Some(Box::new(tails)), ..self }
    }

    pub(super) fn take_tails(&mut self) -> Option<Tails> {
        self.tails.take()
    }

    /// For a discipline that interrupts, so that service first starts before the wait is over.
    pub(crate) fn with_first_start(self, tail: impl Fn(f64, &Work) -> Result<f64> + 'static) -> Self {
        Self { first_start: Some(Box::new(tail)), ..self }
    }

    pub(crate) fn without_tails(self) -> Self {
        Self { tails: None, ..self }
    }

    /// Where this solution has no tails, takes those of a dearer one, which is solved only if they are asked for.
    pub(crate) fn or_tails(self, other: impl Fn(&Work) -> Result<Option<Self>> + 'static) -> Self {
        let cell = OnceCell::new();
        let borrowed = move |delay, times: &[f64], work: &Work| match cached(&cell, || other(work))? {
            Some(other) => other.tail(delay, times, work),
            None => Ok(None),
        };
        Self { tails: self.tails.or(Some(Box::new(borrowed))), ..self }
    }
}

/// Fills `cell` on first use. A refusal leaves it empty, so that a larger allowance can try again.
pub(super) fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl Solution for Solved {
    fn summary(&self) -> &Summary {
        &self.summary
    }

    fn probabilities(&self, observer: Observer, states: &[usize], work: &Work) -> Result<Option<Vec<f64>>> {
        work.spend(40.0 * states.len() as f64, STATES)?;
        let look_up = |pmf: &Pmf| Some(states.iter().map(|&n| pmf.at(n).clamp(0.0, 1.0)).collect());
        Ok(match (&self.states, observer) {
            (States::Unknown, _) => None,
            (States::Tables { arrival: Some(pmf), .. }, Observer::Arrival) | (States::Tables { clock: pmf, .. }, _) => {
                look_up(pmf)
            }
            (States::Series(series), _) => look_up(&series(observer, states.iter().max().map_or(1, |n| n + 1), work)?),
            (States::Like(other), _) => other.probabilities(observer, states, work)?,
        })
    }

    fn part(&self, observer: Observer, first: f64, last: f64, work: &Work) -> Result<Option<Part>> {
        let of = |pmf: &Pmf| work.spend(8.0 * pmf.mass.len() as f64, STATES).map(|()| Part::of(pmf, first, last));
        let series = match (&self.states, observer) {
            (States::Unknown, _) => return Ok(None),
            (States::Tables { arrival: Some(pmf), .. }, Observer::Arrival) | (States::Tables { clock: pmf, .. }, _) => {
                return of(pmf).map(Some);
            }
            (States::Like(other), _) => return other.part(observer, first, last, work),
            (States::Series(series), _) => series,
        };
        let Measures { l, lq, var_n, .. } = self.summary.measures;
        // The terms may rise until the servers are busy.
        let from = first.max(if l.is_finite() { (2.0 * (l - lq)).ceil() } else { 0.0 });
        let mut length = (from / 2.0).clamp(100.0, LONG_TAIL);
        loop {
            let end = (from + length).min(last + 1.0);
            let count = end.min(MAX_STATE as f64) as usize;
            let pmf = series(observer, count, work)?;
            let (part, term) = (of(&pmf)?, pmf.mass.last().map_or(0.0, |term| term * end.powi(3)));
            if end > last || pmf.tail_ratio > 0.0 || pmf.first + pmf.mass.len() < count || term <= 1e-12 * part.mass {
                return Ok(Some(part));
            }
            if length >= LONG_TAIL && last.is_infinite() {
                let (mean, variance) = if observer == Observer::Clock { (l, var_n) } else { (f64::NAN, f64::NAN) };
                let rest = Part::of(&pmf, 0.0, f64::INFINITY).rest(mean, variance);
                return Ok(Some(if table::remainder(1.0 - rest.mass) > 0.0 { part.and(rest) } else { part }));
            }
            length *= 4.0;
        }
    }

    fn bulk(&self, neglect: f64, work: &Work) -> Result<Option<(usize, usize)>> {
        match &self.states {
            States::Unknown => Ok(None),
            States::Tables { clock, .. } => Ok((!clock.mass.is_empty()).then(|| table::bulk(clock, neglect))),
            States::Like(other) => other.bulk(neglect, work),
            States::Series(series) => {
                // A power tail would go on for ever, so the search ends well past the mean.
                let Measures { l, lq, .. } = self.summary.measures;
                let (serving, waiting) = if l.is_finite() { (l - lq, lq) } else { (0.0, 0.0) };
                let enough = 2.0 * serving + (16.0 * waiting).clamp(1000.0, 16_000.0);
                let mut count = 64 + 2 * serving as usize;
                loop {
                    let pmf = series(Observer::Clock, count, work)?;
                    let (least, greatest) = table::bulk(&pmf, neglect);
                    if greatest + 1 < count || pmf.tail_ratio > 0.0 || count as f64 >= enough {
                        return Ok(Some((least, greatest)));
                    }
                    count *= 4;
                }
            }
        }
    }

    fn tail(&self, delay: Delay, times: &[f64], work: &Work) -> Result<Option<Vec<f64>>> {
        self.tails.as_ref().map_or(Ok(None), |tails| tails(delay, times, work))
    }

    fn first_start_tail(&self, time: f64, work: &Work) -> Result<Option<f64>> {
        self.first_start.as_ref().map(|tail| tail(time, work)).transpose()
    }
}
