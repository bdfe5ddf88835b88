//! Puts the rows in order of time: they may run backwards, pass midnight, lack AM and PM, or be shuffled.

use models::message::quoted;

use super::cell::commonest;
use super::columns::Record;
use super::times::{Moment, Times, all_or_faults};
use super::{Account, Faults};
use crate::input::stamp::{DAY, HOUR};

const HALF_DAY: i64 = DAY / 2;
/// The longest step across one o'clock that shows a twelve-hour clock.
const LUNCH: i64 = 3 * HOUR;

/// Leaves the moments rising strictly. If they had to be sorted, returns the first record that was out of place.
pub(super) fn arrange(times: &mut Times, records: &[Record], account: &mut Account) -> Result<Option<usize>, Faults> {
    let Times { moments, cycle, .. } = times;
    let is_forward = |step: i64| cycle.map_or(step > 0, |cycle| step.rem_euclid(cycle) <= cycle / 2);
    let (forward, backward): (Vec<i64>, Vec<i64>) =
        steps(moments).filter(|&step| step != 0).partition(|&step| is_forward(step));
    if backward.len() > forward.len() {
        moments.reverse();
        account.note("The rows run backwards in time, so they are read from the last.");
    }
    run_on(moments, account);

    let mut sorted = moments.clone();
    sorted.sort_by_key(Moment::at);
    all_or_faults(sorted.windows(2).filter(|pair| pair[0].at() == pair[1].at()).map(|pair| {
        let (first, second) = (&records[pair[0].record], &records[pair[1].record]);
        Err::<(), _>(format!(
            "{}: {} is also the time of {}. Keep one row, add them together, or give each its date.",
            second.place,
            quoted(second.time.text),
            first.place.to_string().to_lowercase()
        ))
    }))?;
    let Some(stray) = steps(moments).position(|step| step < 0).map(|at| moments[at + 1].record) else {
        return Ok(None);
    };

    // The order as written stands if it is no longer than the sorted one: Sunday to Saturday, or a night with a break.
    let span = sorted[sorted.len() - 1].at() - sorted[0].at();
    if let Some(cycle) = cycle.filter(|&cycle| steps(moments).map(|step| step.rem_euclid(cycle)).sum::<i64>() <= span) {
        for at in 1..moments.len() {
            let step = (moments[at].at() - moments[at - 1].at()).rem_euclid(cycle);
            moments[at].day += (moments[at - 1].at() + step - moments[at].at()) / DAY;
        }
        account.notes.extend((cycle == DAY).then(|| PAST_MIDNIGHT.to_owned()));
        return Ok(None);
    }
    *moments = sorted;
    account.note("The rows were out of order, and have been sorted by time.");
    Ok(Some(stray))
}

const PAST_MIDNIGHT: &str = "The times pass midnight, and go on into the next day.";

pub(super) fn steps(moments: &[Moment]) -> impl Iterator<Item = i64> {
    moments.windows(2).map(|pair| pair[1].at() - pair[0].at())
}

/// Lets the clock run on where it starts again under one date: after 12:30 without PM, or after 23:30.
fn run_on(moments: &mut [Moment], account: &mut Account) {
    let usual = commonest(steps(moments).filter(|&step| step > 0));
    let is_twelve_hour = moments.iter().all(|moment| (HOUR..13 * HOUR).contains(&moment.clock));
    let (turn, note) = match is_twelve_hour {
        true => (HALF_DAY, "The times have no AM or PM, so those after 12:59 are taken as the afternoon."),
        false => (DAY, PAST_MIDNIGHT),
    };
    let is_turn = |step: i64| {
        step + turn > 0 && (usual.is_none_or(|usual| step + turn == usual) || (is_twelve_hour && step + turn <= LUNCH))
    };
    let mut has_turned = false;
    for day in moments.chunk_by_mut(|a, b| a.day == b.day) {
        if is_twelve_hour {
            day.iter_mut().for_each(|moment| moment.length = moment.length.map(|length| (length - 1) % HALF_DAY + 1));
        }
        if !steps(day).all(|step| step >= 0 || is_turn(step)) {
            continue;
        }
        for at in 1..day.len() {
            let behind = day[at - 1].clock - day[at].clock;
            if behind > 0 {
                day[at].clock += (behind + turn - 1) / turn * turn;
                has_turned = true;
            }
        }
        // A whole day from 12:00 begins at midnight.
        if is_twelve_hour && day[0].clock >= HALF_DAY && day[day.len() - 1].clock > DAY + HOUR {
            day.iter_mut().for_each(|moment| moment.clock -= HALF_DAY);
        }
    }
    account.notes.extend(has_turned.then(|| note.to_owned()));
}
