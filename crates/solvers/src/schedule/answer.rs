//! Answers an ask about a schedule.

use models::ask::Ask;
use models::schedule::Schedule;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::{Day, PeriodMeasures, Request, steady};
use crate::queue::Snapshot;
use crate::report::{Interval, Method, Report, Simulation};
use crate::simulator;
use crate::timeline::Timeline;

pub fn answer(schedule: &Schedule, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    ask.refuse_avoid()?;
    let unknown =
        [("target", ask.target.is_some()), ("waits", ask.waits.is_some()), ("quantiles", ask.quantiles.is_some())];
    if let Some((key, _)) = unknown.into_iter().find(|key| key.1) {
        return Err(Error::new(key, format!("A schedule answers within, times, states and start. Leave out {key}.")));
    }
    let (mut timeline, times) = Timeline::new(ask);
    let request = Request { start: ask.start_state()?, within: ask.within, times, answer_speed: false };
    let settled = super::solve_if_stable(schedule, &request, work, &mut |snapshot| timeline.record(&snapshot))?;
    let stable = Some(settled.is_some());
    let day = settled.unwrap_or_else(|| {
        (0..request.times.len()).for_each(|index| timeline.record(&Snapshot::with_mean(index, 0, &[], f64::INFINITY)));
        steady::overloaded(schedule)
    });
    let name = if day.method == Method::Exact { "Forward equations, period by period" } else { "Simulation" };
    let mut report = Report {
        stable,
        method: Some(day.method),
        method_name: Some(name.to_owned()),
        pi: ask.states.as_ref().map(|states| states.iter().map(|&state| day.states.at(state)).collect()),
        total: Some(day.total()),
        periods: Some(day.periods),
        period_half_widths: Some(day.half_widths).filter(|widths| !widths.is_empty()),
        warnings: Some(day.warnings),
        ..Report::default()
    };
    if ask.times.is_some() {
        timeline.fill(&mut report);
    }
    if let Some(run) = ask.simulate {
        super::check(schedule, &request)?;
        let request = Request { times: Vec::new(), ..request };
        let day = simulator::simulate_day(schedule, &request, (run.customers, run.seed), work, &mut |_| {})?;
        let warnings = report.warnings.get_or_insert_default();
        warnings.extend(day.warnings.iter().filter(|warning| !warnings.contains(warning)).cloned().collect::<Vec<_>>());
        report.simulation = Some(simulation(day));
    }
    Ok(report.with_notes(&day.notes))
}

fn simulation(day: Day) -> Simulation {
    let interval = |of: fn(&PeriodMeasures) -> f64| {
        Interval::new(of(&day.total()), day.total_half_widths().map_or(f64::NAN, |widths| of(&widths)))
    };
    Simulation {
        l: interval(|measures| measures.l),
        lq: interval(|measures| measures.lq),
        // Those who finish with a leaving server are no longer followed.
        w: Interval::new(f64::NAN, f64::NAN),
        wq: interval(|measures| measures.wq),
        p_block: interval(|measures| measures.p_block),
        p_wait: interval(|measures| measures.p_wait),
        p_abandon: interval(|measures| measures.p_abandon),
        class_w: Vec::new(),
        periods: day.periods,
        period_half_widths: day.half_widths,
        warnings: day.warnings,
    }
}
