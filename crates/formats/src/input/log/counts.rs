//! Fits counts to periods of one length.

use models::log::{Clock, Count, Counts, DAY, Data, HOUR, MAX_ROWS, Rows};
use numerics::error::Result;

use super::guess::Plan;
use super::preview::length_text;
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::Records;
use super::{Role, Topic, commonest, refusal, timeline};

/// A shorter stretch with no row may just have had no arrivals.
const CLOSURE: f64 = 2.0 * HOUR;
const GAPS: [(bool, &str); 2] = [(false, "closed"), (true, "open, with no arrivals")];
const ROW_COST: f64 = 300.0;

pub(super) fn counts(mut records: Records, plan: &Plan, reading: &mut Reading) -> Result<Data> {
    reading.spend(records.len(), ROW_COST)?;
    let mut timeline = timeline::build(&mut records, &[Role::Time], plan, reading)?;
    let mut times = timeline.times.remove(0);
    let [arrivals, service, staff] = [Role::Count, Role::Service, Role::Staff].map(|role| records.take(role));
    let at = |values: &[f64], row: usize| values.get(row).copied().unwrap_or(f64::NAN);
    if !plan.has(Role::Time) {
        reading.note("The rows have no times, so each is taken as a period of one unit.");
        times = (0..records.len()).map(|row| row as f64 * records.unit).collect();
    }
    for row in 0..records.len() {
        if let Some(role) = [(&times, Role::Time), (&arrivals, Role::Count)].iter().find(|it| at(it.0, row).is_nan()) {
            records.leave_out(row, Reason::Missing(role.1), reading);
        }
    }
    let mut order: Vec<usize> = (0..records.len()).filter(|&row| !records.is_out[row]).collect();
    if order.is_empty() {
        reading.check_enough()?;
    }
    if order.windows(2).any(|pair| times[pair[0]] > times[pair[1]]) {
        reading.note("The rows were out of order, and have been sorted by time.");
    }
    order.sort_by(|&a, &b| times[a].total_cmp(&times[b]));
    let period = period(&order, &times, &records, plan)?;
    leave_out_misfits(&order, &times, period, &mut records, reading);
    order.retain(|&row| !records.is_out[row]);

    let lead = if plan.ends_periods && records.range_lengths.iter().all(|&length| length == 0) { period } else { 0.0 };
    if lead > 0.0 {
        reading.note("Each time is taken as the end of its period.");
    }
    let factor = plan.rate_unit.filter(|_| timeline.clock.has_unit()).map_or(1.0, |unit| period / unit);
    if factor != 1.0 {
        reading.note(format!("{} holds rates, which are turned into counts for each period.", plan.title(Role::Count)));
    }
    let (shift, clock) = timeline.rebase(order.first().map_or(f64::NAN, |&row| times[row] - lead));
    let mut shared = Lines::default();
    let count = |rows: &[usize]| {
        rows[1..].iter().for_each(|&row| shared.add(records.line(row)));
        let total = |values: &[f64]| rows.iter().map(|&row| at(values, row)).sum::<f64>();
        // Reports show a handling time of 0 where nobody was served.
        let timed =
            || rows.iter().filter(|&&row| at(&service, row) > 0.0).map(|&row| (service[row], arrivals[row].max(1e-9)));
        let weight: f64 = timed().map(|it| it.1).sum();
        let mean_service = timed().map(|it| it.0 * (it.1 / weight)).reduce(|a, b| a + b).unwrap_or(f64::NAN);
        Count {
            start: times[rows[0]] - lead - shift,
            arrivals: total(&arrivals) * factor,
            mean_service,
            staff: total(&staff),
        }
    };
    let rows: Vec<Count> = order.chunk_by(|&a, &b| times[a] == times[b]).map(count).collect();
    reading.note_at("Rows that share a time are added together ({}).", &shared);
    reading.account.used = order.len();
    Ok(Data { rows: Rows::Counts(Counts { period, rows: fill_gaps(rows, period, clock, reading) }), clock })
}

fn period(order: &[usize], times: &[f64], records: &Records, plan: &Plan) -> Result<f64> {
    let steps = order.windows(2).map(|pair| significant(times[pair[1]] - times[pair[0]])).filter(|&step| step > 0.0);
    let steps: Vec<f64> = steps.collect();
    let usual = commonest(steps.iter().copied());
    let ranged =
        commonest(order.iter().map(|&row| closed(records.range_lengths[row], usual)).filter(|&length| length > 0.0));
    // Where periods with no arrivals have no row, the commonest step may be several periods.
    let shortest = steps.iter().copied().reduce(f64::min).filter(|&least| {
        steps.iter().all(|step| is_multiple(*step, least))
            && 5 * steps.iter().filter(|&&step| step == least).count() > steps.len()
    });
    let alone = (!plan.has(Role::Time)).then_some(records.unit);
    ranged.or(shortest).or(usual).or(alone).ok_or_else(|| {
        refusal("One time does not show how long a period is. Give more rows, or a range such as 08:00-08:30.")
    })
}

/// Without the dust of a subtraction.
fn significant(step: f64) -> f64 {
    let scale = 10f64.powi((8.0 - step.log10().floor()).clamp(-30.0, 300.0) as i32);
    if step > 0.0 { (step * scale).round() / scale } else { 0.0 }
}

fn is_multiple(length: f64, period: f64) -> bool {
    (length / period - (length / period).round()).abs() < 0.02
}

/// `08:00–08:29` and `08:00–08:29:59` last until 08:30.
fn closed(length: u32, step: Option<f64>) -> f64 {
    let length = f64::from(length);
    let is_short =
        |by: &f64| length > 0.0 && (step == Some(length + by) || (step.is_none() && (length + by) % 300.0 == 0.0));
    length + [1.0, 60.0].into_iter().find(is_short).unwrap_or(0.0)
}

fn leave_out_misfits(order: &[usize], times: &[f64], period: f64, records: &mut Records, reading: &mut Reading) {
    let mut last = f64::NAN;
    for (place, &row) in order.iter().enumerate() {
        let (length, since) = (closed(records.range_lengths[row], Some(period)), times[row] - last);
        let is_early = since > 0.0 && since < 0.98 * period;
        // After a closure the periods may begin anew.
        let is_astray = since > 0.0
            && !is_multiple(since, period)
            && order.get(place + 1).is_some_and(|&next| is_multiple(times[next] - last, period));
        if (length > 0.0 && length != period) || is_early || is_astray {
            records.leave_out(row, Reason::OffPeriod, reading);
        } else {
            last = times[row];
        }
    }
}

/// A database's count by period has no row where nobody came.
fn fill_gaps(rows: Vec<Count>, period: f64, clock: Clock, reading: &mut Reading) -> Vec<Count> {
    let missing = |pair: &[Count]| ((pair[1].start - pair[0].start) / period).round() - 1.0;
    let is_short = |missing: &f64| {
        *missing > 0.0 && if clock.has_unit() && period < DAY { missing * period < CLOSURE } else { *missing < 4.0 }
    };
    let short: f64 = rows.windows(2).map(missing).filter(is_short).sum();
    let length = if clock.has_unit() { length_text(period) } else { period.to_string() };
    let has_gaps = rows.windows(2).any(|pair| missing(pair) > 0.0 && !is_short(&missing(pair)));
    reading.note(format!(
        "Each period lasts {length}.{}",
        if has_gaps { " A long stretch with no row was closed." } else { "" }
    ));
    let least = rows.iter().map(|row| row.arrivals).fold(f64::MAX, f64::min);
    let note = "A short stretch with no row is taken as {}.";
    if short == 0.0
        || short + rows.len() as f64 > MAX_ROWS as f64
        || !reading.guess(Topic::Gaps, &GAPS, least == 1.0, note)
    {
        return rows;
    }
    let mut filled = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        filled.push(*row);
        let count = rows.get(at..at + 2).map(missing).filter(is_short).unwrap_or(0.0) as usize;
        let empty = |step: usize| Count {
            start: row.start + step as f64 * period,
            arrivals: 0.0,
            mean_service: f64::NAN,
            ..*row
        };
        filled.extend((1..=count).map(empty));
    }
    filled
}
