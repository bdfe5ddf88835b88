//! Sorts the steps into their sequences, in order of time.

use std::collections::HashMap;

use models::log::{Clock, Data, Rows, Sequences, Step};
use numerics::error::Result;

use super::guess::Plan;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::Records;
use super::states::MISSING;
use super::{Role, preview, share, timeline};

const ROW_COST: f64 = 300.0;

pub(super) fn sequences(mut records: Records, plan: &Plan, reading: &mut Reading) -> Result<Data> {
    reading.spend(records.len(), ROW_COST)?;
    let mut timeline = timeline::build(&mut records, &[Role::Time], plan, reading)?;
    let (mut times, stays) = (timeline.times.remove(0), records.take(Role::Stay));
    drop_row_numbers(&mut records, plan, reading);
    let ids = sequence_of_each(&records, &times, timeline.clock, reading);
    let mut order: Vec<u32> = (0..records.len() as u32).collect();
    order.sort_by_key(|&row| ids[row as usize]);
    for rows in order.chunk_by_mut(|&a, &b| ids[a as usize] == ids[b as usize]) {
        if !times.is_empty() {
            sort_by_time(rows, &mut times, &mut records, reading);
        }
    }
    if times.is_empty() && !stays.is_empty() {
        times = add_up(&order, &ids, &stays, &mut records, reading);
    }

    let states = std::mem::take(&mut records.states);
    let is_used = |row: usize| !records.is_out[row] && states.steps[row] != MISSING;
    let (mut labels, mut places) = (Vec::new(), vec![MISSING; states.labels.len()]);
    for state in (0..records.len()).filter(|&row| is_used(row)).map(|row| states.steps[row] as usize) {
        if places[state] == MISSING {
            places[state] = labels.len() as u32;
            labels.push(states.labels[state].clone());
        }
    }
    let has_times = !times.is_empty() && !plan.counts_steps;
    let first = (0..times.len()).filter(|&row| is_used(row)).map(|row| times[row]).fold(f64::NAN, f64::min);
    let (shift, clock) = if has_times { timeline.rebase(first) } else { (0.0, Clock::Unitless) };
    let (mut steps, mut before) = (Vec::with_capacity(order.len()), None::<usize>);
    let (mut repeats, mut blanks) = (Lines::default(), Lines::default());
    for row in order.into_iter().map(|row| row as usize) {
        let last =
            std::mem::replace(&mut before, Some(row).filter(|&row| is_used(row))).filter(|&last| ids[last] == ids[row]);
        if !is_used(row) {
            if !records.is_out[row] {
                blanks.add(records.line(row));
            }
            continue;
        }
        if last.is_some_and(|last| {
            !times.is_empty() && times[last] == times[row] && states.steps[last] == states.steps[row]
        }) {
            repeats.add(records.line(row));
        }
        let time = if has_times { times[row] - shift } else { f64::NAN };
        steps.push(Step { state: places[states.steps[row] as usize], is_first: last.is_none(), time });
    }
    reading.note_at("A step repeats the one before it, at the same time, and is kept ({}).", &repeats);
    reading.note_at("No move is counted across a blank state ({}).", &blanks);
    if reading.failures() > 0 {
        reading.note("No move is counted across a row that was left out.");
    }
    states.report(reading);
    preview::states(&states, &records, plan, reading);
    reading.account.used = steps.len();
    Ok(Data { rows: Rows::Sequence(Sequences { labels, steps }), clock })
}

/// An id that hardly ever comes again numbers the rows, and not the sequences.
fn drop_row_numbers(records: &mut Records, plan: &Plan, reading: &mut Reading) {
    let mut sorted = records.ids.clone();
    sorted.sort_unstable();
    if !plan.is_given(Role::Id) && share(sorted.windows(2).map(|pair| pair[0] == pair[1])) < 0.02 {
        reading.note(format!("{} numbers the rows, so it does not part them into sequences.", plan.title(Role::Id)));
        records.ids.clear();
    }
}

/// Numbers the sequences in order of first appearance.
fn sequence_of_each(records: &Records, times: &[f64], clock: Clock, reading: &mut Reading) -> Vec<u32> {
    if records.states.is_across {
        return records.lines.clone();
    }
    let mut count = 0;
    if records.ids.is_empty() {
        let given = || times.iter().copied().filter(|time| !time.is_nan());
        let start = given().next().unwrap_or(0.0);
        let falls = || given().zip(given().skip(1)).filter(|pair| pair.1 < pair.0);
        let restarts = matches!(clock, Clock::Unitless | Clock::Elapsed) && falls().all(|pair| pair.1 == start);
        let mut last = f64::NAN;
        let sequence = |row: usize| {
            let time = times.get(row).copied().filter(|time| !time.is_nan()).unwrap_or(last);
            count += u32::from(restarts && time < std::mem::replace(&mut last, time));
            count
        };
        let ids = (0..records.len()).map(sequence).collect();
        if count > 0 {
            reading.note("A new sequence begins wherever the time starts again.");
        }
        return ids;
    }
    let (mut numbers, mut last, mut blanks) = (HashMap::new(), (0, 0), Lines::default());
    let sequence = |(row, &id): (usize, &u64)| {
        if id == 0 {
            blanks.add(records.line(row));
        } else if id != last.0 {
            last = (
                id,
                *numbers.entry(id).or_insert_with(|| {
                    count += 1;
                    count
                }),
            );
        }
        last.1
    };
    let ids = records.ids.iter().enumerate().map(sequence).collect();
    reading.note_at("A row with no id belongs to the sequence above it ({}).", &blanks);
    ids
}

/// A row with no time stays behind the one before it, so that no move is counted across it.
fn sort_by_time(rows: &mut [u32], times: &mut [f64], records: &mut Records, reading: &mut Reading) {
    let given = || rows.iter().map(|&row| times[row as usize]).filter(|time| !time.is_nan());
    let rising = share(given().zip(given().skip(1)).filter(|pair| pair.0 != pair.1).map(|pair| pair.1 > pair.0));
    if rising == 0.0 {
        rows.reverse();
    }
    if rising < 1.0 {
        reading.note("The rows were out of order, and have been sorted by time.");
    }
    let mut last = f64::MIN;
    for row in rows.iter().map(|&row| row as usize) {
        if times[row].is_nan() {
            records.leave_out(row, Reason::Missing(Role::Time), reading);
        }
        last = if records.is_out[row] && records.states.steps[row] != MISSING || times[row].is_nan() {
            last
        } else {
            times[row]
        };
        times[row] = last;
    }
    rows.sort_by(|&a, &b| times[a as usize].total_cmp(&times[b as usize]));
}

/// The time at which each state begins, from how long those before it lasted.
fn add_up(order: &[u32], ids: &[u32], stays: &[f64], records: &mut Records, reading: &mut Reading) -> Vec<f64> {
    let mut times = vec![0.0; order.len()];
    for pair in
        order.windows(2).map(|pair| (pair[0] as usize, pair[1] as usize)).filter(|pair| ids[pair.0] == ids[pair.1])
    {
        if stays[pair.0].is_nan() {
            records.leave_out(pair.0, Reason::Missing(Role::Stay), reading);
        }
        times[pair.1] = times[pair.0] + stays[pair.0].max(0.0);
    }
    times
}
