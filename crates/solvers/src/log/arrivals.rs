//! The arrival rate of a log: as a whole, by period and by day.

use std::ops::Range;

use models::log::{Clock, Customer, DAY};

use super::grid::{Demand, Demands, Grid};
use super::interval::{Moments, chi_square_tail};
use super::opening::open_stretches;
use super::{Arrivals, Estimate, Pattern, Profile, Settings, poisson, rounding, words};

/// If fewer arrivals than this would have come before the first or after the last, the log may have been running.
const MAY_BE_MISSING: f64 = 7.0;
/// Counts differ if chance would set them so far apart less often than this, and by more than this share of their mean.
const SIGNIFICANT: f64 = 1e-3;
const MATERIAL: f64 = 0.1;

/// The time for which the log was running.
pub(super) struct Exposure {
    pub by_period: Vec<f64>,
    /// In order, and apart.
    pub spans: Vec<Range<f64>>,
}

/// `None` unless there are arrivals at two different times.
pub(super) fn fit(
    log: &[Customer],
    clock: Clock,
    settings: &Settings,
    notes: &mut Vec<String>,
) -> Option<(Arrivals, Exposure)> {
    let stamps: Vec<f64> = log.iter().map(|one| one.arrival).collect();
    let whole = 0..stamps.len();
    let span = Some(stamps[whole.end - 1] - stamps[0]).filter(|span| span.is_normal())?;
    let resolution = rounding::resolution(&stamps);
    let times = rounding::spread(&stamps, resolution);
    let mut stretches = open_stretches(&times, resolution, clock, settings.days);
    let length = |stretch: &Range<usize>| times[stretch.end - 1] - times[stretch.start];
    if stretches.iter().all(|stretch| stamps[stretch.start] == stamps[stretch.end - 1]) && resolution < DAY {
        stretches = vec![whole.clone()];
    }
    let (gaps, closures) = (gaps_counted(&times, &stretches), stretches.len() - 1);
    // Between its first stamp and its last, each stretch would lose a step.
    let gap_time = Some(stretches.iter().map(length).sum::<f64>()).filter(|time| closures > 0 && time.is_normal());
    let gap_time = gap_time.unwrap_or(span);
    let open_time = gap_time * (log.len() - 1) as f64 / gaps;
    notes.extend((closures > 0).then(|| words::closures(closures, (length(&whole) - open_time).max(0.0))));

    // Spread stamps fill any period evenly, but one shorter than their step would show what is not there.
    let with_step = |step: f64| {
        Grid::covering(
            times.iter().map(|&time| (time, 1.0)),
            &Demands { clock, step, origin: 0.0, wanted: settings.period },
        )
    };
    let grid = Some(with_step(0.0)).filter(|grid| grid.period >= resolution && resolution < DAY);
    let grid = grid.unwrap_or_else(|| with_step(resolution));
    notes.extend(words::period_passed_over(settings.period, grid.period));
    let mut counts = vec![0.0; grid.count];
    times.iter().filter_map(|&time| grid.index(time)).for_each(|index| counts[index] += 1.0);
    let days = by_day(&grid, &times);
    let exposure = exposure(&grid, &times, &stretches, &counts, days.iter().filter(|&&count| count > 0.0).count());
    let rates = counts.iter().zip(&exposure.by_period).map(|(&count, &time)| Estimate::rate(count, time, 1.0).value);
    let demand = Demand::new(grid, rates);

    let while_open = while_open(&grid, &times, &stretches);
    let changes = |dispersion: f64| differ(&while_open, dispersion);
    let poisson = poisson::test(&times, &stretches, resolution, &demand, grid.is_daily, &changes);
    let dispersion = if poisson.pattern == Pattern::Bursty { poisson.scv.max(1.0) } else { 1.0 };
    let first_day = grid.locate(times[0]).0;
    let days: Vec<Day> = Day::all(&grid, first_day, &days, &exposure.spans, &demand);
    let mean_by_period = |value: fn(&Customer) -> f64| {
        let mut means = vec![Moments::default(); grid.count];
        let places = log.iter().zip(&times).filter_map(|(one, &time)| Some((one, grid.index(time)?)));
        places.for_each(|(one, index)| means[index].add(value(one), 1.0));
        means.iter().map(Moments::mean).collect()
    };
    let profile = Profile {
        start: grid.start,
        period: grid.period,
        days: profile_days(&grid, &days),
        rates: counts.iter().zip(&exposure.by_period).map(|(&n, &time)| Estimate::rate(n, time, dispersion)).collect(),
        mean_service: mean_by_period(|one| one.service),
        mean_wait: mean_by_period(super::waits::if_admitted),
    };
    let arrivals = Arrivals {
        rate: Estimate::rate(gaps, gap_time, dispersion),
        open_time,
        closures,
        profile,
        rate_changes: changes(dispersion),
        days_differ: days_differ(&days, dispersion),
        by_weekday: by_weekday(&days, clock, demand.in_a_day()),
        poisson,
    };
    Some((arrivals, exposure))
}

/// The arrivals to set against the time within the stretches: n − 1 for a log that never closes. The gap that holds a
/// closure also holds open time at both ends, one mean gap in all for clockwork arrivals and two for Poisson ones.
/// Without that allowance, eight arrivals a day would give a rate a third too high.
fn gaps_counted(times: &[f64], stretches: &[Range<usize>]) -> f64 {
    let gaps = stretches.iter().flat_map(|at| times[at.clone()].windows(2).map(|pair| pair[1] - pair[0]));
    // Gaps that fit within a short day vary less than their kind does, so a half already stands for Poisson.
    let randomness = (2.0 * Moments::of(gaps).scv()).min(1.0);
    randomness + stretches.iter().map(|at| (at.len() as f64 - 1.0 - randomness).max(0.0)).sum::<f64>()
}

/// The arrivals on each day from the first to the last.
fn by_day(grid: &Grid, times: &[f64]) -> Vec<f64> {
    let day = |time: f64| (grid.locate(time).0 - grid.locate(times[0]).0) as usize;
    let mut counts = vec![0.0; day(times[times.len() - 1]) + 1];
    times.iter().for_each(|&time| counts[day(time)] += 1.0);
    counts
}

/// Each stretch runs on to the ends of its days, unless too many arrivals would then be missing: a log that begins at
/// noon says nothing of the morning, but a slow last hour is still an hour.
fn exposure(grid: &Grid, times: &[f64], stretches: &[Range<usize>], counts: &[f64], days: usize) -> Exposure {
    let rough = Demand::new(*grid, counts.iter().map(|count| count / days as f64 / grid.period));
    let whole = 0..times.len();
    let mut exposure = Exposure { by_period: vec![0.0; grid.count], spans: Vec::new() };
    for stretch in if grid.is_daily { stretches } else { std::slice::from_ref(&whole) } {
        let times = &times[stretch.clone()];
        let (first, last) = (times[0], times[times.len() - 1]);
        let opening = |time: f64| grid.start + grid.locate(time).0 * DAY;
        // A period that the log only touches has too few arrivals to judge by, so the nearest gaps judge too.
        let near = (times.len() - 1).min(20);
        let reach = |end: f64, inner: f64, limit: f64| {
            let gap = (end - inner).abs() / near.max(1) as f64;
            let missing = (rough.until(limit) - rough.until(end)).abs();
            let missing = if grid.is_daily { missing } else { (limit - end).abs() / gap };
            if missing > MAY_BE_MISSING { end + (limit - end).clamp(-gap, gap) } else { limit }
        };
        let from = reach(first, times[near], opening(first));
        let to = reach(last, times[times.len() - 1 - near], opening(last) + grid.length());
        let from = exposure.spans.last().map_or(from, |before| from.max(before.end));
        if from < to {
            grid.overlap(from, to, |index, time| exposure.by_period[index] += time);
            exposure.spans.push(from..to);
        }
    }
    exposure
}

pub(super) struct Day {
    /// The time at which its first period begins.
    pub opens: f64,
    pub arrivals: f64,
    /// On a typical day, in the part of this one that the log covers.
    pub expected: f64,
}

impl Day {
    fn all(grid: &Grid, first: f64, counts: &[f64], spans: &[Range<f64>], demand: &Demand) -> Vec<Self> {
        let day = |(at, &arrivals)| Self { opens: grid.start + (first + at as f64) * DAY, arrivals, expected: 0.0 };
        let mut days: Vec<Self> = counts.iter().enumerate().map(day).collect();
        for span in spans.iter().filter(|_| grid.is_daily) {
            let touched = days.iter_mut().skip((grid.locate(span.start).0 - first) as usize);
            for day in touched.take_while(|day| day.opens < span.end) {
                day.expected += demand.until(span.end.min(day.opens + DAY)) - demand.until(span.start.max(day.opens));
            }
        }
        days
    }
}

/// A typical day is told from a log's own course by having more than one.
pub(super) fn profile_days(grid: &Grid, days: &[Day]) -> usize {
    if grid.is_daily { days.iter().filter(|day| day.expected > 0.0).count().max(2) } else { 1 }
}

/// Each period's arrivals and its time, between the first and the last arrival of each stretch. There it was surely open.
fn while_open(grid: &Grid, times: &[f64], stretches: &[Range<usize>]) -> Vec<(f64, f64)> {
    let mut periods = vec![(0.0, 0.0); grid.count];
    for stretch in stretches {
        if let [first, inner @ .., last] = &times[stretch.clone()] {
            grid.overlap(*first, *last, |index, time| periods[index].1 += time);
            inner.iter().filter_map(|&time| grid.index(time)).for_each(|index| periods[index].0 += 1.0);
        }
    }
    periods.retain(|period| period.1 > 0.0);
    periods
}

pub(super) fn days_differ(days: &[Day], dispersion: f64) -> bool {
    let open = days.iter().filter(|day| day.expected > 0.0);
    differ(&open.map(|day| (day.arrivals, day.expected)).collect::<Vec<_>>(), dispersion)
}

/// Pearson's test of whether counts are in proportion to their weights.
pub(super) fn differ(pairs: &[(f64, f64)], dispersion: f64) -> bool {
    let (total, weights) = pairs.iter().fold((0.0, 0.0), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
    // A sliver of a period expects next to nobody, and one arrival in it would decide the test.
    let term = |&(count, weight): &(f64, f64)| {
        (count - total * weight / weights).powi(2) / (total * weight / weights).max(1.0)
    };
    let (statistic, freedom) = (pairs.iter().map(term).sum::<f64>(), pairs.len() as f64 - 1.0);
    chi_square_tail(statistic / dispersion, freedom) < SIGNIFICANT
        && statistic - dispersion * freedom > MATERIAL * MATERIAL * total
}

/// Over the days that the log covers nearly whole.
pub(super) fn by_weekday(days: &[Day], clock: Clock, in_a_day: f64) -> [f64; 7] {
    let mut means = [Moments::default(); 7];
    for day in days.iter().filter(|day| day.expected > 0.9 * in_a_day) {
        clock.weekday(day.opens).into_iter().for_each(|weekday| means[weekday].add(day.arrivals, 1.0));
    }
    means.map(|moments| moments.mean())
}
