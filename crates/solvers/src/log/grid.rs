//! Cuts time into periods: along the log, or round a typical day if the log covers several.

use models::log::{Clock, DAY, HOUR};
use models::schedule::MAX_PERIODS;

use super::Profile;
use super::opening::quiet_hours;

/// Without a period of the person's own, there are at most so many.
const USUAL_COUNT: f64 = 48.0;
/// They are lengthened to hold so many arrivals each, unless only a few periods are left.
const USUAL_ARRIVALS: f64 = 30.0;
const FEW_PERIODS: f64 = 6.0;
/// A longer log is not laid out by day.
const MAX_DAYS: f64 = 10_000.0;
/// The share of a period by which rounding may put a time on the wrong side of its start.
pub(super) const DUST: f64 = 1e-9;

/// From a second to half a day. Each divides a day.
const ON_THE_CLOCK: [f64; 18] = [
    1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 7200.0, 10_800.0, 14_400.0,
    21_600.0, 43_200.0,
];

#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub start: f64,
    pub period: f64,
    pub count: usize,
    /// Whether the periods come round each day.
    pub is_daily: bool,
}

/// What the periods must suit.
pub(super) struct Demands {
    pub clock: Clock,
    /// A period is a whole number of these, unless it is 0.
    pub step: f64,
    /// A time at which a period must begin.
    pub origin: f64,
    pub wanted: Option<f64>,
}

impl Grid {
    /// For pairs of a time and the arrivals at it, in order.
    pub fn covering(arrivals: impl Iterator<Item = (f64, f64)> + Clone, demands: &Demands) -> Self {
        let Demands { clock, step, origin, wanted } = *demands;
        let (first, last) = bounds(arrivals.clone().map(|arrival| arrival.0));
        let total: f64 = arrivals.clone().map(|arrival| arrival.1).sum();
        let has_days = clock.has_unit() && (DAY + HOUR..MAX_DAYS * DAY).contains(&(last - first));
        let fits_a_day = |period: f64| period < DAY && is_multiple(DAY, period);
        let mut of_day = None;
        if has_days && (step == 0.0 || fits_a_day(step)) {
            // The typical day runs from the middle of the night's closure to the middle of the next.
            let night = quiet_hours(arrivals.clone()).first().map_or(origin, |hours| (hours.start + hours.end) / 2.0);
            let (early, late) = bounds(arrivals.map(|(time, _)| time - ((time - night) / DAY + DUST).floor() * DAY));
            let midnight = (early / DAY + DUST).floor() * DAY;
            of_day = Some((early - midnight, late - midnight));
        }
        let with = |period: f64| {
            let of_day = of_day.filter(|_| fits_a_day(period));
            let (from, to) = of_day.unwrap_or((first, last));
            let start = origin + ((from - origin) / period + DUST).floor() * period;
            let count = (((to - start) / period + DUST).floor() + 1.0).max(1.0);
            let count = if of_day.is_some() { count.min((DAY / period).round()) } else { count };
            Self { start, period, count: count as usize, is_daily: of_day.is_some() }
        };
        let wanted = wanted.filter(|&period| period > 0.0 && is_multiple(period, step)).map(with);
        wanted.filter(|grid| grid.count <= MAX_PERIODS).unwrap_or_else(|| {
            let length = of_day.map_or(last - first, |(early, late)| late - early);
            let least = length / (total / USUAL_ARRIVALS).clamp(FEW_PERIODS, USUAL_COUNT);
            let suits = |period: &f64| *period >= least && is_multiple(*period, step);
            let round = round_periods(least.max(step), clock).find(suits);
            with(round.unwrap_or(if step > 0.0 { (least / step).ceil().max(1.0) * step } else { least }))
        })
    }

    pub fn length(&self) -> f64 {
        self.period * self.count as f64
    }

    /// The day of a time, and how long after the first period's start it falls.
    pub fn locate(&self, time: f64) -> (f64, f64) {
        let day = if self.is_daily { ((time - self.start + DUST * self.period) / DAY).floor() } else { 0.0 };
        (day, time - self.start - day * DAY)
    }

    /// `None` outside the periods.
    pub fn index(&self, time: f64) -> Option<usize> {
        let place = self.locate(time).1 / self.period + DUST;
        (place >= 0.0 && place < self.count as f64).then_some(place as usize)
    }

    /// Shows `visit` each period that the time from `from` to `to` touches, with the time in it.
    pub fn overlap(&self, from: f64, to: f64, mut visit: impl FnMut(usize, f64)) {
        let ((first_day, early), (last_day, late)) = (self.locate(from), self.locate(to));
        let days = (last_day - first_day) as usize;
        for day in 0..=days {
            let early = if day == 0 { early.max(0.0) } else { 0.0 };
            let late = if day == days { late } else { DAY };
            for index in (early / self.period) as usize..self.count {
                let time = late.min((index + 1) as f64 * self.period) - early.max(index as f64 * self.period);
                if time <= 0.0 && late <= (index + 1) as f64 * self.period {
                    break;
                }
                visit(index, time.max(0.0));
            }
        }
    }
}

impl Profile {
    pub(super) fn grid(&self) -> Grid {
        Grid { start: self.start, period: self.period, count: self.rates.len(), is_daily: self.days > 1 }
    }
}

/// Counts the arrivals to be expected up to a time. On this clock a changing rate is steady.
pub(super) struct Demand {
    grid: Grid,
    /// Before each period, and after the last.
    before: Vec<f64>,
}

impl Demand {
    pub fn new(grid: Grid, rates: impl Iterator<Item = f64>) -> Self {
        let mut before = vec![0.0];
        rates.for_each(|rate| before.push(before[before.len() - 1] + rate * grid.period));
        Self { grid, before }
    }

    pub fn in_a_day(&self) -> f64 {
        self.before[self.grid.count]
    }

    pub fn until(&self, time: f64) -> f64 {
        let (day, elapsed) = self.grid.locate(time);
        let place = (elapsed / self.grid.period).clamp(0.0, self.grid.count as f64);
        let index = (place as usize).min(self.grid.count - 1);
        let (before, after) = (self.before[index], self.before[index + 1]);
        day * self.in_a_day() + before + (place - index as f64) * (after - before)
    }
}

fn bounds(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| (least.min(value), most.max(value)))
}

/// Any length is a multiple of a step of 0.
pub(super) fn is_multiple(length: f64, step: f64) -> bool {
    step == 0.0 || (length >= step * (1.0 - DUST) && (length / step - (length / step).round()).abs() < 1e-6)
}

/// Lengths that a person would choose, ascending through `least`.
fn round_periods(least: f64, clock: Clock) -> impl Iterator<Item = f64> {
    let decimal = |least: f64, unit: f64| {
        let power = 10f64.powf((least / unit).log10().floor());
        [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power * unit).to_vec()
    };
    let periods = match least {
        _ if !clock.has_unit() || least < 1.0 => decimal(least, 1.0),
        ..=DAY => [&ON_THE_CLOCK[..], &[DAY]].concat(),
        _ => decimal(least, DAY),
    };
    periods.into_iter().filter(move |&period| period > 0.0 && period <= 6.0 * least)
}
