//! Fits the rows to periods of one length.

use std::ops::Range;

use models::message::quoted;
use models::schedule::MAX_PERIODS;

use super::cell::commonest;
use super::columns::Record;
use super::order::{arrange, steps};
use super::times::{Moment, Times, all_or_faults, row_length};
use super::{Account, Faults, TOO_MANY_PERIODS, Topic, refusal};
use crate::input::stamp::{DAY, HOUR, MINUTE};

/// Times are in seconds.
pub(super) struct Grid {
    pub period: i64,
    pub opens: Option<i64>,
    /// Each record with the periods that it covers, in order of time.
    pub rows: Vec<(usize, Range<usize>)>,
}

pub(super) fn fit(mut times: Times, records: &[Record], account: &mut Account) -> Result<Grid, Faults> {
    let stray = arrange(&mut times, records, account)?;
    let moments = &mut times.moments;
    close_ranges(moments);
    // Without ends it is the commonest step, so that one mistyped time stands out.
    let period = match moments.iter().filter_map(|moment| moment.length).min().or_else(|| commonest(steps(moments))) {
        Some(period) => period,
        None => row_length("One row does not show how long a period is. Choose how long it lasts.", account)?,
    };
    check_steps(moments, period, records)?;

    let ends = |moment: &Moment| moment.at() + moment.length.unwrap_or(period);
    let is_night = |pair: &[Moment]| {
        (ends(&pair[0]) - 1).div_euclid(DAY) < pair[1].at().div_euclid(DAY) && pair[1].at() - ends(&pair[0]) >= 4 * HOUR
    };
    let (nights, gaps): (Vec<usize>, Vec<usize>) = (1..moments.len())
        .filter(|&at| ends(&moments[at - 1]) < moments[at].at())
        .partition(|&at| is_night(&moments[at - 1..=at]));
    let place = |&at: &usize| records[moments[at].record].place;
    if let Some(stray) = stray.map(|stray| &records[stray]).filter(|_| !gaps.is_empty()) {
        let (place, time) = (stray.place, quoted(stray.time.text));
        return refusal(format!(
            "{place}: {time} is out of order, and sorting leaves a gap. Mend that time or the one before it, or \
             sort the rows."
        ));
    }
    let could_be_longer = !gaps.is_empty() && !times.is_ending && moments.iter().all(|moment| moment.length.is_none());
    let is_longer =
        could_be_longer && account.choose(Topic::Gaps, &[(false, "closed"), (true, "the row before")], false);
    let closed = nights.iter().chain(gaps.iter().filter(|_| !is_longer)).map(place);
    account.note_at(
        "Closed before {}: times with no row have no arrivals. While nobody is on duty, anyone still in line waits.",
        closed,
    );
    for &at in gaps.iter().filter(|_| is_longer) {
        moments[at - 1].length = Some(moments[at].at() - moments[at - 1].at());
    }

    let start = moments[0].at();
    if (ends(&moments[moments.len() - 1]) - start) / period > MAX_PERIODS as i64 {
        let longest = nights.iter().chain(&gaps).max_by_key(|&&at| moments[at].at() - moments[at - 1].at());
        let gap = longest.map(|&at| records[moments[at].record].place.to_string().to_lowercase());
        let gap = gap.map(|place| format!(" Times with no row count too: the longest gap comes before {place}."));
        return refusal(format!("{TOO_MANY_PERIODS}{}", gap.unwrap_or_default()));
    }
    let long = moments.iter().filter(|moment| moment.length.is_some_and(|length| length > period));
    account.note_at(
        &format!("Longer rows are spread evenly over periods of {}: {{}}.", said(period)),
        long.map(|moment| records[moment.record].place),
    );
    if times.is_ending {
        account.note("Each time is taken as the end of its period.");
    }
    let index = |time: i64| ((time - start) / period) as usize;
    Ok(Grid {
        period,
        opens: times.has_clock.then(|| (start - if times.is_ending { period } else { 0 }).rem_euclid(DAY)),
        rows: moments.iter().map(|moment| (moment.record, index(moment.at())..index(ends(moment)))).collect(),
    })
}

/// `08:00–08:29` and `08:00–08:29:59` last until 08:30.
fn close_ranges(moments: &mut [Moment]) {
    for length in moments.iter_mut().filter_map(|moment| moment.length.as_mut()) {
        if (*length + 1) % MINUTE == 0 {
            *length += 1;
        } else if (*length + MINUTE) % (5 * MINUTE) == 0 && *length > 4 * MINUTE {
            *length += MINUTE;
        }
    }
    // Four minutes may be meant as written.
    if commonest(steps(moments)) == Some(5 * MINUTE) {
        moments
            .iter_mut()
            .filter(|moment| moment.length == Some(4 * MINUTE))
            .for_each(|moment| moment.length = Some(5 * MINUTE));
    }
}

fn check_steps(moments: &[Moment], period: i64, records: &[Record]) -> Result<(), Faults> {
    let phase = commonest(moments.iter().map(|moment| moment.at().rem_euclid(period)));
    let check = |(at, moment): (usize, &Moment)| {
        let Record { place, time, .. } = records[moment.record];
        let (time, length) = (quoted(time.text), moment.length.unwrap_or(period));
        if Some(moment.at().rem_euclid(period)) != phase || length % period != 0 {
            let cure = if moment.length.is_some() {
                "Mend its start or end."
            } else {
                "Mend it, or give each row its end, like 08:00-08:30."
            };
            Err(format!("{place}: {time} does not fit periods of {}. {cure}", said(period)))
        } else if moment.length.is_some() && moments.get(at + 1).is_some_and(|next| moment.at() + length > next.at()) {
            Err(format!("{place}: the period from {time} ends after the next begins. Mend its end."))
        } else {
            Ok(())
        }
    };
    all_or_faults(moments.iter().enumerate().map(check)).map(drop)
}

/// A length in the longest unit that divides it.
fn said(seconds: i64) -> String {
    let (unit, symbol) =
        [(HOUR, "h"), (MINUTE, "min")].into_iter().find(|unit| seconds % unit.0 == 0).unwrap_or((1, "s"));
    format!("{} {symbol}", seconds / unit)
}
