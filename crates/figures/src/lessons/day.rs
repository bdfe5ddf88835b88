//! The numbers of a schedule that a lesson's formulas may name.

use models::ask::Ask;
use models::schedule::Schedule;
use numerics::error::Result;
use numerics::work::Work;
use solvers::report::Method;
use solvers::schedule::{PeriodMeasures, Request, solve};

pub(super) fn of(schedule: &Schedule, ask: &Ask, work: &Work) -> Result<(Vec<(String, f64)>, Method)> {
    let request = Request { start: ask.start_state()?, within: ask.within, ..Request::default() };
    let day = solve(schedule, &request, work, &mut |_| {})?;
    let each = |of: fn(&PeriodMeasures) -> f64| day.periods.iter().map(of).collect::<Vec<f64>>();
    let (arrivals, lines) = (each(|period| period.arrivals), each(|period| period.lq));
    let (waits, levels) = (each(|period| period.wq), each(|period| period.service_level));
    let (total, staff) = (day.total(), schedule.periods.iter().map(|period| period.servers as f64).sum::<f64>());
    let whole = [
        ("arrivals", total.arrivals),
        ("staff_time", staff * schedule.period),
        ("L", total.l),
        ("Lq", total.lq),
        ("Wq", total.wq),
        ("p_wait", total.p_wait),
        ("p_block", total.p_block),
        ("p_abandon", total.p_abandon),
        ("utilisation", total.utilisation),
        ("service_level", total.service_level),
        ("worst_level", levels.iter().copied().fold(f64::NAN, f64::min)),
        ("worst_Wq", greatest(&waits)),
        ("peak_Lq", greatest(&lines)),
        ("demand_peak", schedule.period * peak(&arrivals)),
        ("line_peak", schedule.period * peak(&lines)),
    ];
    let mut numbers: Vec<(String, f64)> = whole.map(|(name, value)| (name.to_owned(), value)).into();
    for (name, values) in [("period_Lq", lines), ("period_Wq", waits), ("period_level", levels)] {
        numbers.extend(values.into_iter().enumerate().map(|(index, value)| (format!("{name}{index}"), value)));
    }
    Ok((numbers, day.method))
}

fn greatest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::max)
}

/// The middle of the first run of greatest values, in periods from the start.
fn peak(values: &[f64]) -> f64 {
    let top = greatest(values) * (1.0 - 1e-9);
    let before = values.iter().take_while(|&&value| value < top).count();
    before as f64 + values[before..].iter().take_while(|&&value| value >= top).count() as f64 / 2.0
}
