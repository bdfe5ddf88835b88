//! Settles, over the whole file, whether `03/04/2026` has the day or the month first.

use models::message::quoted;
use numerics::error::Result;

use super::cell::{Dates, Doubtful, FIRST_YEARLESS, NUMBERED, Order, VOID_DAY};
use super::options::{DAY_FIRST, MONTH_FIRST, YEAR_FIRST};
use super::preview::date_text;
use super::reading::Reading;
use super::{Choice, Topic, refusal};

const ORDERS: [(Order, &str); 3] = [(Order::Day, DAY_FIRST), (Order::Month, MONTH_FIRST), (Order::Year, YEAR_FIRST)];
/// The longest gap, in days, of a log that plainly runs on.
const LONGEST_BREAK: i32 = 14;

/// The day for which a code stands, if it has one in that order.
pub(super) fn day(dates: &Dates, code: i32, order: Order) -> Option<i32> {
    Dates::place(code).map_or(Some(code), |place| dates.doubtful[place].days[order as usize])
}

/// How the file's dates look in one order.
#[derive(Clone, Copy)]
struct View {
    order: Order,
    /// The cells that have no date then.
    failures: usize,
    span: i32,
    longest_gap: i32,
}

/// Each code once, with its count.
fn tally(codes: impl Iterator<Item = i32>) -> Vec<(i32, usize)> {
    let mut runs: Vec<(i32, usize)> = Vec::new();
    for code in codes.filter(|&code| code > VOID_DAY) {
        match runs.last_mut() {
            Some(run) if run.0 == code => run.1 += 1,
            _ => runs.push((code, 1)),
        }
    }
    runs.sort_unstable_by_key(|run| run.0);
    runs.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|run| run.1).sum())).collect()
}

/// The orders with the fewest failures, the most compact first.
fn views(dates: &Dates, codes: &[(i32, usize)]) -> (Vec<View>, [View; 3]) {
    let all = ORDERS.map(|(order, _)| {
        let mut days: Vec<i32> = codes.iter().filter_map(|code| day(dates, code.0, order)).collect();
        days.sort_unstable();
        let gaps = || days.windows(2).map(|pair| pair[1] - pair[0]);
        let failures = codes.iter().filter(|code| day(dates, code.0, order).is_none()).map(|code| code.1).sum();
        View { order, failures, span: gaps().sum(), longest_gap: gaps().max().unwrap_or(0) }
    });
    let fewest = all.iter().map(|view| view.failures).min();
    let mut possible: Vec<View> = all.into_iter().filter(|view| Some(view.failures) == fewest).collect();
    possible.sort_by_key(|view| view.span);
    // Two digits of the year seldom come first, so that order has to be much the better.
    if possible.len() > 1 && (possible[0].order != Order::Year || 3 * possible[0].span >= possible[1].span) {
        possible.retain(|view| view.order != Order::Year);
    }
    (possible, all)
}

pub(super) fn likeliest(dates: &Dates, codes: impl Iterator<Item = i32>) -> Order {
    views(dates, &tally(codes)).0[0].order
}

pub(super) fn settle(
    dates: &Dates,
    codes: impl Iterator<Item = i32>,
    has_am_pm: bool,
    reading: &mut Reading,
) -> Result<Order> {
    let codes = if dates.doubtful.is_empty() { Vec::new() } else { tally(codes) };
    let doubtful = || codes.iter().rev().filter_map(|code| Dates::place(code.0)).map(|place| &dates.doubtful[place]);
    let Some(first) = doubtful().next() else { return Ok(Order::Day) };
    let (possible, all) = views(dates, &codes);
    let is_offered = |option: &(Order, &str)| option.0 != Order::Year || all[2].failures == possible[0].failures;
    let options: Vec<(Order, &str)> = ORDERS.into_iter().filter(is_offered).collect();
    if reading.answer(&Topic::DateOrder, &options).is_some() {
        return Ok(reading.choose(Topic::DateOrder, &options, Order::Day));
    }
    let best = possible[0];
    let said = |date: &Doubtful, order: Order| date.days[order as usize].map(date_text).unwrap_or_default();
    let only = |order: usize| doubtful().find(|date| date.days[order].is_some() && date.days[1 - order].is_none());
    let is_mixed = best.order != Order::Year && 10 * best.failures > all[0].failures.max(all[1].failures);
    if let Some((day_first, month_first)) = only(0).zip(only(1)).filter(|_| is_mixed) {
        return Err(refusal(format!(
            "The dates mix two orders: {} has the day first, and {} the month. Write them all like 2026-03-17.",
            quoted(&day_first.text),
            quoted(&month_first.text)
        )));
    }
    let differs =
        |view: &&View| doubtful().any(|date| date.days[view.order as usize] != date.days[best.order as usize]);
    let Some(rival) = possible.iter().find(differs) else {
        let telling = only(best.order as usize % 2).filter(|_| best.order != Order::Year).unwrap_or(first);
        let note = format!("Dates have the {{}}: {} is {}.", quoted(&telling.text), said(telling, best.order));
        return Ok(reading.guess(Topic::DateOrder, &options, best.order, &note));
    };
    let example =
        doubtful().find(|date| date.days[best.order as usize] != date.days[rival.order as usize]).unwrap_or(first);
    let both =
        format!("{} could be {} or {}", quoted(&example.text), said(example, best.order), said(example, rival.order));
    if best.span == 0 && rival.span == 0 {
        let usual = if has_am_pm && !example.text.contains('.') { Order::Month } else { Order::Day };
        let note = format!("{both}. It is read with the {{}}; only the weekday depends on that.");
        return Ok(reading.guess(Topic::DateOrder, &options, usual, &note));
    }
    let taken = ORDERS[best.order as usize].1;
    let options = options.iter().map(|option| option.1.to_owned()).collect();
    reading.account.question = Some(Choice { topic: Topic::DateOrder, options, taken: taken.into() });
    reading.account.question_text = format!("{both}. Which comes first in the dates?");
    if best.longest_gap > LONGEST_BREAK || 3 * best.span > rival.span {
        return Err(refusal(format!(
            "{both}, and the results differ. Say which comes first (date_order: day-first or month-first), or write \
             the dates like 2026-03-17."
        )));
    }
    reading.note(format!("{both}. The dates are read with the {taken}, since the days then follow each other."));
    Ok(best.order)
}

/// Lets days that are not dates run on: after Sunday, the 31st or December, they begin again.
pub(super) fn run_on(days: &mut [i32], clocks: &[f64]) {
    let given = || days.iter().copied().filter(|&day| day > VOID_DAY);
    let (Some(least), Some(most)) = (given().min(), given().max()) else { return };
    if least >= FIRST_YEARLESS {
        let codes = tally(given());
        let cut = codes.windows(2).find(|pair| pair[1].0 - pair[0].0 > 200).map_or(i32::MIN, |pair| pair[1].0);
        days.iter_mut().filter(|day| (FIRST_YEARLESS..cut).contains(day)).for_each(|day| *day += 365);
        return;
    }
    let changes = || given().zip(given().skip(1)).filter(|pair| pair.0 != pair.1);
    // A table that is sorted by the time of day goes through the same days again and again.
    let is_by_clock = 2 * changes().count() > given().count() && clocks.windows(2).any(|pair| pair[0] != pair[1]);
    if is_by_clock || changes().filter(|pair| pair.1 < pair.0).count() * 2 > changes().count() {
        return;
    }
    let (mut last, mut added) = (i32::MIN, 0);
    for day in days.iter_mut().filter(|day| **day > VOID_DAY) {
        let of_month = |code: i32| code - NUMBERED;
        added += match () {
            () if *day < last && most < 7 => 7,
            () if *day < last && (28..=31).contains(&of_month(last)) && of_month(*day) <= 4 => of_month(last),
            () => 0,
        };
        (last, *day) = (*day, *day + added.min(FIRST_YEARLESS - 1 - most));
    }
}

/// From one day to another in the same row, where they are not dates.
pub(super) fn days_between(first: i32, later: i32) -> i32 {
    match later - first {
        days if first < 7 && later < 7 => days.rem_euclid(7),
        days @ -364..-200 if first >= FIRST_YEARLESS => days + 365,
        days => days,
    }
}
