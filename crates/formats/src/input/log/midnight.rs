//! Finds the days of clock times that have none: they may pass midnight, run backwards, or be shuffled.

use models::log::{DAY, HOUR};

use super::reading::Reading;
use super::{Topic, median, share};

const NOON: f64 = DAY / 2.0;
/// The most rows in a run that was entered late, and begins no new day.
const MAX_STRAYS: usize = 20;
const PAST_MIDNIGHT: &str = "The times pass midnight, and go on into the next day.";
const DAYS: [(bool, &str); 2] = [(true, "a new day"), (false, "rows out of order")];

/// The shorter way round the clock from one time to another.
fn turn(from: f64, to: f64) -> f64 {
    to - from - DAY * ((to - from + NOON) / DAY).floor()
}

fn turns(clocks: &[f64]) -> impl Iterator<Item = f64> {
    clocks.windows(2).map(|pair| turn(pair[0], pair[1])).filter(|&turn| turn != 0.0)
}

/// Whether the rows run forwards, if they are in any order.
fn direction(clocks: &[f64]) -> Option<bool> {
    let count = turns(clocks).count() as f64;
    let rising = share(turns(clocks).map(|turn| turn > 0.0));
    // Shuffled rows rise half the time, give or take this.
    if (rising - 0.5).abs() >= (3.0 / (12.0 * count).sqrt()).clamp(0.15, 0.5) {
        return Some(rising > 0.5);
    }
    // Rows that were written as each customer left are in order only roughly.
    let far = (0..clocks.len()).map(|at| turn(clocks[at], clocks[(at * 7919 + clocks.len() / 2) % clocks.len()]).abs());
    let is_near = count >= 20.0 && 3.0 * median(turns(clocks).map(f64::abs)) < median(far);
    is_near.then(|| turns(clocks).filter(|turn| turn.abs() < 3.0 * HOUR).sum::<f64>() >= 0.0)
}

/// The longest stretch without a time, other than that around midnight: its length and its end. Then that other one.
fn quietest(clocks: impl Iterator<Item = f64>) -> ((f64, f64), f64) {
    let mut minutes = [(f64::MAX, f64::MIN); 1440];
    for clock in clocks.map(|clock| clock.rem_euclid(DAY)) {
        let minute = &mut minutes[((clock / 60.0) as usize).min(1439)];
        *minute = (minute.0.min(clock), minute.1.max(clock));
    }
    let used: Vec<(f64, f64)> = minutes.into_iter().filter(|minute| minute.0 <= minute.1).collect();
    let longest = used.windows(2).map(|pair| (pair[1].0 - pair[0].1, pair[1].0)).max_by(|a, b| a.0.total_cmp(&b.0));
    let overnight = used.first().zip(used.last()).map_or(DAY, |(first, last)| first.0 + DAY - last.1);
    (longest.unwrap_or((0.0, 0.0)), overnight)
}

/// The day of each clock time, from 0. None may be NaN.
pub(super) fn days(clocks: &[f64], reading: &mut Reading) -> Vec<i32> {
    if clocks.iter().any(|&clock| clock > DAY) {
        // Such a clock has counted the days itself.
        return vec![0; clocks.len()];
    }
    let ((gap, opening), overnight) = quietest(clocks.iter().copied());
    let one_day = |is_sorted: bool| {
        let is_night =
            if is_sorted { gap >= NOON && overnight <= HOUR } else { gap >= 2.0 * HOUR && gap > 2.0 * overnight };
        clocks.iter().map(|&clock| i32::from(is_night && clock < opening)).collect::<Vec<i32>>()
    };
    let mut days = match direction(clocks) {
        None => one_day(false),
        Some(true) => in_order(clocks.iter().copied(), DAY - gap.max(overnight)),
        Some(false) => in_order(clocks.iter().rev().copied(), DAY - gap.max(overnight)).into_iter().rev().collect(),
    };
    let least = days.iter().copied().min().unwrap_or(0);
    days.iter_mut().for_each(|day| *day -= least);
    let times = || clocks.iter().zip(&days).map(|(clock, &day)| clock + f64::from(day) * DAY);
    let span = times().fold(f64::MIN, f64::max) - times().fold(f64::MAX, f64::min);
    let count = days.iter().max().map_or(0, |last| last + 1);
    // The clock has gone back, and not merely round.
    if count > 1 && span > DAY - gap.max(overnight) + 1.0 {
        let note = "The times have no dates, and a clock that goes back is taken to mean {}.";
        if reading.guess(Topic::Days, &DAYS, true, note) {
            reading.note(format!("The rows then lie on {count} days in a row."));
            return days;
        }
        days = one_day(false);
    } else if count == 1 {
        // A spreadsheet sorts one night's times from 00:00.
        days = one_day(true);
    }
    if days.contains(&1) {
        reading.note(PAST_MIDNIGHT);
    }
    days
}

/// `open` is the part of the clock that the times cover.
fn in_order(clocks: impl Iterator<Item = f64>, open: f64) -> Vec<i32> {
    let clocks: Vec<f64> = clocks.collect();
    let usual = median(turns(&clocks).map(f64::abs));
    let is_near = |turn: f64| turn.abs() <= 20.0 * usual;
    let is_strict = share(turns(&clocks).map(|turn| turn < 0.0 && is_near(turn))) < 0.02;
    // How far the clock may go back without a new day.
    let slack = (open / 2.0).min(if is_strict { 20.0 * usual } else { DAY }).clamp(900.0, 6.0 * HOUR);
    let mut last = clocks.first().copied().unwrap_or(0.0);
    let day = |(at, &clock): (usize, &f64)| {
        let step = turn(last, clock);
        let jumps_back = |pair: &[f64]| {
            let since = turn(last, pair[1]);
            is_near(since) && 4.0 * since.abs() < step.abs() && !is_near(turn(pair[0], pair[1]))
        };
        let is_stray = !is_near(step) && clocks[at..].windows(2).take(MAX_STRAYS).any(jumps_back);
        let time = last + if step < -slack && !is_stray { step + DAY } else { step };
        if !is_stray {
            last = time;
        }
        ((time - clock) / DAY).round() as i32
    };
    clocks.iter().enumerate().map(day).collect()
}

/// Moves on the times that pass midnight under the date on which their shift began.
pub(super) fn under_one_date(days: &mut [i32], clocks: &[f64], reading: &mut Reading) {
    if share(turns(clocks).map(|turn| turn > 0.0)) < 0.9 {
        return;
    }
    let mut start = 0;
    for run in days.chunk_by_mut(|a, b| a == b) {
        let clocks = &clocks[start..start + run.len()];
        start += run.len();
        let passes = |pair: &[f64]| pair[1] < pair[0] - NOON && turn(pair[0], pair[1]) < 3.0 * HOUR;
        if let Some(at) =
            clocks.windows(2).position(passes).filter(|at| clocks[at + 1..].iter().all(|&clock| clock < clocks[0]))
        {
            run[at + 1..].iter_mut().for_each(|day| *day += 1);
            reading.note("The times pass midnight under one date, and go on into the next day.");
        }
    }
}

/// Adds twelve hours to the afternoon's times, if the clock goes from 12:59 to 1:00. Blanks are NaN.
pub(super) fn find_afternoon(columns: &mut [&mut Vec<f64>], reading: &mut Reading) {
    let all = || columns.iter().flat_map(|column| column.iter().copied()).filter(|clock| !clock.is_nan());
    let passes =
        |before: f64, after: f64| before >= 11.0 * HOUR && after < 4.0 * HOUR && after + NOON - before <= 3.0 * HOUR;
    let Some(first) = columns.first().filter(|_| all().all(|clock| (HOUR..13.0 * HOUR).contains(&clock))) else {
        return;
    };
    let in_a_row = || columns[1..].iter().any(|later| first.iter().zip(later.iter()).any(|(&a, &b)| passes(a, b)));
    let ((gap, opening), _) = quietest(all());
    if gap >= HOUR && (first.windows(2).any(|pair| passes(pair[0], pair[1])) || in_a_row()) {
        columns
            .iter_mut()
            .flat_map(|column| column.iter_mut())
            .filter(|clock| **clock < opening)
            .for_each(|clock| *clock += NOON);
        reading.note("The times have no AM or PM, so those after 12:59 are taken as the afternoon.");
    }
}
