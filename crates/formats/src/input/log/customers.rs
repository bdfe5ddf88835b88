//! Makes a customer of each row, and puts them in order of arrival.

use models::log::{Clock, Customer, Data, Outcome, Rows};
use numerics::error::Result;

use super::guess::Plan;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::Records;
use super::remarks::{Remarks, far_longer};
use super::states::mixed;
use super::visits::Visits;
use super::{Role, share, timeline};

const ROW_COST: f64 = 300.0;

pub(super) fn log(mut records: Records, plan: &Plan, reading: &mut Reading) -> Result<Data> {
    reading.spend(records.len(), ROW_COST)?;
    let mut timeline = timeline::build(&mut records, &[Role::Arrival, Role::Start, Role::End], plan, reading)?;
    let visits = Visits::new(std::mem::take(&mut timeline.times), timeline.clock, &mut records, plan, reading);
    let (mut customers, mut prints, mut remarks) = (Vec::with_capacity(records.len()), Vec::new(), Remarks::default());
    for row in 0..records.len() {
        if records.is_out[row] {
            continue;
        }
        match visits.customer(row, records.outcomes[row]) {
            Err(reason) => records.leave_out(row, reason, reading),
            Ok(one) => {
                let print =
                    |&id: &u64| [one.arrival, one.wait, one.service].map(f64::to_bits).into_iter().fold(id, mixed);
                prints.extend(records.ids.get(row).filter(|&&id| id != 0).map(|id| (print(id), records.lines[row])));
                remarks.see(&visits, (row, records.line(row)), records.outcomes[row], &one);
                customers.push(one);
            }
        }
    }
    remarks.report(&visits, plan, reading);
    let lines = records.lines.iter().zip(&records.is_out).filter(|row| !row.1).map(|row| *row.0);
    far_longer(customers.iter().map(|one| one.wait).zip(lines.clone()), "wait", reading);
    far_longer(customers.iter().map(|one| one.service).zip(lines), "service time", reading);
    drop((visits, records));
    point_out_repeats(prints, reading);

    let first = customers.iter().map(|one| one.arrival).fold(f64::NAN, f64::min);
    let (shift, clock) = timeline.rebase(first);
    customers.iter_mut().for_each(|one| one.arrival -= shift);
    if !first.is_nan() {
        sort(&mut customers, reading);
    }
    reading.account.used = customers.len();
    Ok(Data { rows: Rows::Log(customers), clock })
}

fn sort(customers: &mut [Customer], reading: &mut Reading) {
    let changes = customers.windows(2).filter(|pair| pair[0].arrival != pair[1].arrival);
    let rising = share(changes.map(|pair| pair[0].arrival < pair[1].arrival));
    if rising == 0.0 {
        customers.reverse();
        reading.note("The rows run backwards in time, so they are read from the last.");
    } else if rising < 1.0 {
        customers.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        reading.note("The rows were out of order, and have been sorted by arrival.");
    }
    // Of those who share a stamp and were served, the first to start came first. The others keep their places.
    let mut served = Vec::new();
    for tied in customers.chunk_by_mut(|a, b| a.arrival == b.arrival).filter(|tied| tied.len() > 1) {
        let is_told = |one: &Customer| one.outcome == Outcome::Served && !one.wait.is_nan();
        served.extend(tied.iter().copied().filter(is_told));
        served.sort_by(|a: &Customer, b| a.wait.total_cmp(&b.wait));
        tied.iter_mut().filter(|one| is_told(one)).zip(served.drain(..)).for_each(|(place, one)| *place = one);
    }
}

fn point_out_repeats(mut prints: Vec<(u64, u32)>, reading: &mut Reading) {
    prints.sort_unstable();
    let mut repeats = Lines::default();
    prints.windows(2).filter(|pair| pair[0].0 == pair[1].0).for_each(|pair| repeats.add(pair[1].1 as usize));
    reading.note_at(
        "A row has the id and the times of an earlier one ({}). It is kept, so delete it if it is a copy.",
        &repeats,
    );
}

pub(super) fn durations(mut records: Records, reading: &mut Reading) -> Result<Data> {
    let (service, wrap_up) = (records.take(Role::Service), records.take(Role::WrapUp));
    if !wrap_up.is_empty() {
        reading.note("The wrap-up is added to each service time.");
    }
    for row in (0..records.len()).filter(|&row| service.get(row).is_none_or(|time| time.is_nan())) {
        records.leave_out(row, Reason::Missing(Role::Service), reading);
    }
    let rows: Vec<usize> = (0..records.len()).filter(|&row| !records.is_out[row]).collect();
    let mut times: Vec<f64> =
        rows.iter().map(|&row| service[row] + wrap_up.get(row).map_or(0.0, |time| time.max(0.0))).collect();
    // A sum at the foot of a column need not say so.
    if let [others @ .., last] = &times[..]
        && others.len() >= 4
        && *last > 0.0
        && (others.iter().sum::<f64>() / last - 1.0).abs() < 1e-6
    {
        records.leave_out(rows[others.len()], Reason::Total, reading);
        times.pop();
    }
    far_longer(times.iter().copied().zip(rows.iter().map(|&row| records.lines[row])), "service time", reading);
    reading.account.used = times.len();
    Ok(Data { rows: Rows::Durations(times), clock: if records.has_unit { Clock::Elapsed } else { Clock::Unitless } })
}
