//! Answers an ask about a queue.

use super::{Delay, Estimate, Findings, Journey, Measure, Observer, Route, Survey, service_level};
use crate::error::{Error, Result};
use crate::report::{Method, Report};
use crate::scenario::Ask;
use crate::scenario::queue::Queue;
use crate::sim;
use crate::timeline::Timeline;
use crate::work::Work;

/// The length of a run that stands in for theory.
const CUSTOMERS: u64 = 1_000_000;
/// The work spent on paths that stand in for theory.
const PATH_EFFORT: f64 = 1e9;
/// Long delays come in bursts, so a quantile needs this many customers beyond it.
const FEWEST_BEYOND: f64 = 200.0;
const QUANTILE_TOLERANCE: f64 = 1e-13;

pub(crate) fn answer(queue: &Queue, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    if ask.target.is_some() {
        return Err(Error::new("target", "Only a chain has a target. Remove it, or open the queue as a ctmc."));
    }
    let customers = ask.simulate.map_or(CUSTOMERS, |run| run.customers.min(CUSTOMERS));
    let mut survey = Survey::new(queue.clone(), customers, work)?;
    let summary = match survey.theory() {
        Some(summary) => summary.clone(),
        None => {
            let Findings { mut summary, warnings, .. } = survey.findings(&Measure::ALL, work)?;
            summary.notes.extend(warnings);
            summary
        }
    };
    let (mut simulated, mut rough) = (Vec::new(), Vec::new());
    let mut keep = |key: &'static str, estimate: Estimate| {
        let is_far_out = |levels: &Vec<f64>| levels.iter().any(|&p| is_beyond_run(queue, p, customers));
        let beyond = key.ends_with("quantiles") && ask.quantiles.as_ref().is_some_and(is_far_out);
        rough.extend((estimate.is_rough() || (beyond && estimate.method == Method::Simulated)).then_some(key));
        simulated.extend((estimate.method == Method::Simulated).then(|| key.to_owned()));
        Some(estimate.values)
    };
    let mut report = Report {
        stable: Some(summary.stable),
        method: Some(summary.method),
        method_name: Some(summary.method_name),
        notes: Some(summary.notes).filter(|notes| !notes.is_empty()),
        measures: Some(summary.measures),
        var_wait: summary.var_wait,
        busy_period: summary.busy_period,
        wq_bound: summary.wq_bound,
        ..Report::default()
    };
    if !queue.classes.is_empty() {
        report.class_w = keep("class_W", survey.class_w(work)?);
    }
    if let Some(states) = &ask.states {
        report.pi = keep("pi", survey.probabilities(Observer::Clock, states, work)?);
        if !queue.has_poisson_arrivals() {
            report.pi_arrival = keep("pi_arrival", survey.probabilities(Observer::Arrival, states, work)?);
        }
    }
    if let Some(times) = &ask.waits {
        report.wait_tail = keep("wait_tail", survey.tail(Delay::Wait, times, work)?);
        report.sojourn_tail = keep("sojourn_tail", survey.tail(Delay::Sojourn, times, work)?);
    }
    if let Some(within) = ask.within {
        report.service_level = keep("service_level", survey.service_level(within, work)?).map(|level| level[0]);
        if let Some(note) = service_level::note(queue) {
            report.notes.get_or_insert_default().push(note.to_owned());
        }
    }
    if let Some(levels) = &ask.quantiles {
        report.wait_quantiles =
            keep("wait_quantiles", survey.quantiles(Delay::Wait, levels, QUANTILE_TOLERANCE, work)?);
        report.sojourn_quantiles =
            keep("sojourn_quantiles", survey.quantiles(Delay::Sojourn, levels, QUANTILE_TOLERANCE, work)?);
    }
    let mut warnings = survey.warnings();
    if !rough.is_empty() {
        let keys = rough.join(", ");
        warnings.push(format!("Some values of {keys} rest on what the run seldom or never saw, so they are rough."));
    }
    let mut further = Vec::new();
    if ask.times.is_some() {
        match over_time(queue, ask, work, &mut report)? {
            Route::Exact(error) => report.transient_error = Some(error),
            Route::Simulated(paths) => {
                simulated
                    .extend(["mean_t".to_owned()].into_iter().chain(ask.states.as_ref().map(|_| "pi_t".to_owned())));
                further = paths.warnings(ask.states.as_deref().unwrap_or_default());
            }
        }
    }
    report.simulation = ask.simulate.map(|run| sim::simulate(queue, run.customers, run.seed, work)).transpose()?;
    for warning in further.iter().chain(report.simulation.iter().flat_map(|run| &run.warnings)) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    report.warnings = Some(warnings);
    report.simulated = Some(simulated).filter(|keys| !keys.is_empty());
    Ok(report)
}

/// Whether too few of a run's customers lie past the quantile `p` to place it.
fn is_beyond_run(queue: &Queue, p: f64, customers: u64) -> bool {
    let is_known = p == 1.0 && queue.longest(Delay::Sojourn).is_some();
    sim::is_random(queue) && !is_known && (1.0 - p) * (customers as f64) < FEWEST_BEYOND
}

fn over_time(queue: &Queue, ask: &Ask, work: &Work, report: &mut Report) -> Result<Route> {
    let (mut timeline, ascending) = Timeline::new(ask);
    let journey = Journey { queue, start: ask.start_state()?, times: &ascending, effort: PATH_EFFORT };
    let route = journey.travel(work, &mut |snapshot| timeline.record(&snapshot))?;
    timeline.fill(report);
    Ok(route)
}
