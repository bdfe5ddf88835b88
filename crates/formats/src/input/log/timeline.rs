//! Puts the times of all rows on one axis.

use models::log::{Clock, DAY, HOUR};
use numerics::error::Result;

use super::cell::{FIRST_DATE, FIRST_YEARLESS, NO_DAY, UNIX_EPOCH, VOID_DAY};
use super::guess::Plan;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::Records;
use super::{Role, calendar, median, midnight, preview, quantile, refusal, share};

/// Where programs count from, and so write for “no time”: 1904, and 1970 in any zone.
const EPOCH_DAYS: [i32; 3] = [2_416_481, UNIX_EPOCH - 1, UNIX_EPOCH];
const ROW_COST: f64 = 100.0;

pub(super) struct Timeline {
    /// One for each role that was asked for: empty, or seconds with NaN for the blanks.
    pub times: Vec<Vec<f64>>,
    pub clock: Clock,
}

impl Timeline {
    /// What to take from every time, so that the first lies in the first day, and the clock after that.
    pub fn rebase(&self, first: f64) -> (f64, Clock) {
        let days = if first.is_nan() { 0.0 } else { (first / DAY).floor() };
        match self.clock {
            Clock::Dated(day) => (days * DAY, Clock::Dated((f64::from(day) + days).clamp(0.0, 6e6) as i32)),
            Clock::TimeOfDay => (days * DAY, self.clock),
            _ => (0.0, self.clock),
        }
    }
}

struct Stamps {
    days: Vec<i32>,
    seconds: Vec<f64>,
}

/// The roles come in the order in which they happen.
pub(super) fn build(records: &mut Records, roles: &[Role], plan: &Plan, reading: &mut Reading) -> Result<Timeline> {
    reading.spend(records.len() * roles.len(), ROW_COST)?;
    let mut columns: Vec<Stamps> =
        roles.iter().map(|&role| Stamps { days: records.take_days(role), seconds: records.take(role) }).collect();
    let mut dates = records.take_days(Role::Date);
    let mut given: Vec<&mut Stamps> = columns.iter_mut().filter(|column| !column.seconds.is_empty()).collect();
    let mut clock = if records.has_unit { Clock::Elapsed } else { Clock::Unitless };
    if !records.is_elapsed && !given.is_empty() {
        clock = place(&mut given, &mut dates, records, reading)?;
    } else if records.has_lost_hours {
        let seconds = given.first().map_or(&[][..], |column| &column.seconds);
        if seconds.windows(2).any(|pair| pair[0] - pair[1] > HOUR / 2.0)
            && seconds.iter().all(|&time| time.is_nan() || time < HOUR)
        {
            return Err(refusal(
                "The times show only minutes and seconds, as when a spreadsheet hides the rest. Give the column \
                 the format yyyy-mm-dd hh:mm:ss.000, and save it again.",
            ));
        }
    }
    for (column, &role) in columns.iter().zip(roles) {
        preview::times(role, &column.seconds, clock, records, plan, reading);
    }
    Ok(Timeline { times: columns.into_iter().map(|column| column.seconds).collect(), clock })
}

fn place(
    columns: &mut [&mut Stamps],
    dates: &mut [i32],
    records: &mut Records,
    reading: &mut Reading,
) -> Result<Clock> {
    settle_dates(columns, dates, records, reading)?;
    columns.iter_mut().for_each(|column| blank_placeholders(column));
    let is_bare = columns.iter().all(|column| column.days.iter().all(|&day| day == NO_DAY));
    if is_bare && !records.has_am_pm {
        midnight::find_afternoon(
            &mut columns.iter_mut().map(|column| &mut column.seconds).collect::<Vec<_>>(),
            reading,
        );
    }

    // Each row is placed by its first time, and its other times follow that.
    let (mut rows, mut days, mut clocks) = (Vec::new(), Vec::new(), Vec::new());
    for row in 0..records.len() {
        let given = || columns.iter().filter(|column| !column.seconds[row].is_nan());
        let Some(first) = given().next() else { continue };
        let beside = dates.get(row).copied().filter(|&day| day != NO_DAY && first.days[row] == NO_DAY);
        let dated = given().find(|column| column.days[row] != NO_DAY);
        let own = dated.map(|dated| (dated.days[row] - i32::from(dated.seconds[row] < first.seconds[row])).max(0));
        rows.push(row as u32);
        days.push(beside.or(own).unwrap_or(NO_DAY));
        clocks.push(first.seconds[row]);
    }
    let has_days = days.iter().any(|&day| day != NO_DAY);
    if has_days {
        fill_days(&mut days, &rows, records, reading);
        if is_bare {
            midnight::under_one_date(&mut days, &clocks, reading);
        }
    } else {
        days = midnight::days(&clocks, reading);
    }
    let middle = median(days.iter().filter(|&&day| day != NO_DAY).map(|&day| f64::from(day))) as i32;
    if has_days && (FIRST_YEARLESS..FIRST_DATE).contains(&middle) {
        reading.note("The dates have no year, so their weekdays are not known.");
    }
    let written = if has_days && middle < FIRST_DATE { days.clone() } else { Vec::new() };
    if !written.is_empty() {
        calendar::run_on(&mut days, &clocks);
    }
    let origin = if middle >= FIRST_DATE {
        middle
    } else {
        days.iter().copied().filter(|&day| day != NO_DAY).min().unwrap_or(0)
    };

    let mut firsts = vec![f64::NAN; records.len()];
    for (at, &row) in rows.iter().enumerate().filter(|found| days[found.0] != NO_DAY) {
        firsts[row as usize] = f64::from(days[at] - origin) * DAY + clocks[at];
        // Days that are not dates count only from the row's first.
        for day in columns.iter_mut().map(|column| &mut column.days[row as usize]).filter(|day| **day != NO_DAY) {
            *day = written.get(at).map_or(*day, |&first| days[at] + calendar::days_between(first, *day));
        }
    }
    drop((rows, days, clocks));
    for column in columns.iter_mut() {
        follow(column, &firsts, origin, records, reading);
        if has_days {
            leave_out_strays(&column.seconds, records, reading);
        }
    }
    Ok(if origin >= FIRST_DATE { Clock::Dated(origin) } else { Clock::TimeOfDay })
}

fn settle_dates(
    columns: &mut [&mut Stamps],
    dates: &mut [i32],
    records: &mut Records,
    reading: &mut Reading,
) -> Result<()> {
    let known = std::mem::take(&mut records.parser).dates;
    let codes = columns.iter().flat_map(|column| &column.days).chain(&*dates).copied();
    let order = calendar::settle(&known, codes, records.has_am_pm, reading)?;
    for days in
        columns.iter_mut().map(|column| &mut column.days[..]).chain([dates]).filter(|_| !known.doubtful.is_empty())
    {
        for (row, day) in days.iter_mut().enumerate() {
            *day = calendar::day(&known, *day, order).unwrap_or_else(|| {
                records.leave_out(row, Reason::NoSuchDate, reading);
                NO_DAY
            });
        }
    }
    Ok(())
}

/// Blanks what stands for no time, such as 1900-01-01. Where all times have that date, it is only dropped.
fn blank_placeholders(column: &mut Stamps) {
    let is_real = |day: &i32| *day > VOID_DAY && !EPOCH_DAYS.contains(day);
    let is_modern = column.days.iter().filter(|day| is_real(day)).any(|&day| day > UNIX_EPOCH + 3650);
    let is_dated = column.days.iter().any(is_real);
    let has_clocks =
        column.days.iter().zip(&column.seconds).any(|(&day, &seconds)| day == VOID_DAY && seconds % DAY > 0.0);
    for (day, seconds) in column.days.iter_mut().zip(&mut column.seconds) {
        let is_void = match *day {
            VOID_DAY => is_dated || !has_clocks,
            NO_DAY => is_dated && *seconds % DAY == 0.0,
            day => is_modern && EPOCH_DAYS.contains(&day),
        };
        if is_void || seconds.is_nan() {
            (*day, *seconds) = (NO_DAY, f64::NAN);
        }
        *day = if *day == VOID_DAY { NO_DAY } else { *day };
    }
}

/// Gives a row with no date that of the row above, where the file's habit or the row below says so.
fn fill_days(days: &mut [i32], rows: &[u32], records: &mut Records, reading: &mut Reading) {
    let is_habit = share(days.iter().map(|&day| day == NO_DAY)) > 0.3;
    let (mut filled, mut above, mut start) = (Lines::default(), NO_DAY, 0);
    while start < days.len() {
        let length = days[start..].iter().take_while(|&&day| day == NO_DAY).count();
        let below = days.get(start + length).copied();
        for at in start..start + length {
            if above != NO_DAY && (is_habit || below == Some(above)) {
                days[at] = above;
                filled.add(records.line(rows[at] as usize));
            } else {
                records.leave_out(rows[at] as usize, Reason::NoDate, reading);
            }
        }
        (above, start) = (below.unwrap_or(NO_DAY), start + length + 1);
    }
    reading.note_at("A row with no date has that of the row above ({}).", &filled);
}

/// Turns a column into seconds on the axis. A bare clock time is the next such time after the row's first.
fn follow(column: &mut Stamps, firsts: &[f64], origin: i32, records: &Records, reading: &mut Reading) {
    let bare = || (0..firsts.len()).filter(|&row| column.days[row] == NO_DAY && column.seconds[row] != 0.0);
    let lag = |row: usize| (column.seconds[row] - firsts[row] + HOUR).rem_euclid(DAY) - HOUR;
    let longest = 2.0 * quantile(bare().map(lag), 0.95);
    let (mut zeros, mut has_passed) = (Lines::default(), false);
    for (row, (&day, seconds)) in column.days.iter().zip(&mut column.seconds).enumerate() {
        let first = firsts[row];
        if day != NO_DAY {
            *seconds += if first.is_nan() { f64::NAN } else { f64::from(day - origin) * DAY };
            continue;
        }
        // The nearest such time, which may lie a little before.
        let nearest = *seconds + ((first - *seconds) / DAY).round_ties_even() * DAY;
        let is_long = nearest < first - HOUR && nearest + DAY - first <= longest;
        let time = if is_long { nearest + DAY } else { nearest };
        if *seconds == 0.0 && time != first && !(0.0..=longest.max(600.0)).contains(&(time - first)) && !first.is_nan()
        {
            zeros.add(records.line(row));
            *seconds = f64::NAN;
            continue;
        }
        has_passed |= time > first && (time / DAY).floor() > (first / DAY).floor();
        *seconds = time;
    }
    reading.note_at("A time of 0:00:00 long after its row’s first is taken as blank ({}).", &zeros);
    if has_passed {
        reading.note("A clock time earlier than the one before it in its row lies past midnight.");
    }
}

/// Leaves out the few dates that lie about a year or more from all the rest.
fn leave_out_strays(times: &[f64], records: &mut Records, reading: &mut Reading) {
    let given = || times.iter().copied().filter(|time| !time.is_nan());
    let count = given().count() as f64;
    if count < 5.0 || given().fold(f64::MIN, f64::max) - given().fold(f64::MAX, f64::min) < 300.0 * DAY {
        return;
    }
    let tail = 0.05_f64.max(1.0 / (count - 1.0));
    let (low, high) = (quantile(given(), tail), quantile(given(), 1.0 - tail));
    let margin = (3.0 * (high - low)).max(300.0 * DAY);
    for (row, _) in times.iter().enumerate().filter(|(_, time)| **time < low - margin || **time > high + margin) {
        records.leave_out(row, Reason::Stray, reading);
    }
}
