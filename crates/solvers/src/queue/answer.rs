//! Answers an ask about a queue.

use models::ask::{Ask, SimulationRequest};
use models::queue::{Delay, Queue};
use numerics::deferred;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::{Estimate, Estimates, Fallback, SteadyState, Transient, TransientMethod, service_level};
use crate::measure::{Measure, Observer};
use crate::report::{Method, Report, Simulation};
use crate::simulator;
use crate::timeline::Timeline;

/// The length of a run that stands in for theory.
const CUSTOMERS: u64 = 1_000_000;
/// The work spent on paths that stand in for theory.
const PATH_EFFORT: f64 = 1e9;
/// Long delays come in bursts, so a quantile needs this many customers beyond it.
const FEWEST_BEYOND: f64 = 200.0;
/// Relative, and a few hundred roundings, so that the search adds next to nothing to the error of the tails.
pub(super) const QUANTILE_TOLERANCE: f64 = 1e-13;

pub fn answer(queue: &Queue, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    if ask.target.is_some() {
        return Err(Error::new("target", "Only a chain has a target. Remove it, or open the queue as a ctmc."));
    }
    ask.refuse_avoid()?;
    let customers = ask.simulate.map_or(CUSTOMERS, |run| run.customers.min(CUSTOMERS));
    let mut steady_state = SteadyState::new(queue.clone(), customers, work)?;
    let estimates = steady_state.estimates(&Measure::ALL, Fallback::UnlessKnown(&[]), work)?;
    let mut methods: Vec<_> = Measure::ALL.map(|measure| (measure.about().key, estimates.method(measure))).to_vec();
    let Estimates { mut summary, warnings, .. } = estimates;
    methods.retain(|&(_, method)| method < Method::Simulated);
    summary.notes.extend(warnings);
    let mut rough = Vec::new();
    let mut keep = |key: &'static str, estimate: Estimate| {
        let is_far_out = |levels: &Vec<f64>| levels.iter().any(|&p| is_beyond_run(queue, p, customers));
        let beyond = key.ends_with("quantiles") && ask.quantiles.as_ref().is_some_and(is_far_out);
        rough.extend((estimate.is_rough() || (beyond && estimate.method == Method::Simulated)).then_some(key));
        methods.push((key, estimate.method));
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
        report.class_w = keep("class_W", steady_state.class_w(work)?);
    }
    if let Some(states) = &ask.states {
        report.pi = keep("pi", steady_state.probabilities(Observer::Clock, states, work)?);
        if !queue.has_poisson_arrivals() {
            report.pi_arrival = keep("pi_arrival", steady_state.probabilities(Observer::Arrival, states, work)?);
        }
    }
    if let Some(times) = &ask.waits {
        report.wait_tail = keep("wait_tail", steady_state.tail(Delay::Wait, times, work)?);
        report.sojourn_tail = keep("sojourn_tail", steady_state.tail(Delay::Sojourn, times, work)?);
    }
    if let Some(within) = ask.within {
        report.service_level = keep("service_level", steady_state.service_level(within, work)?).map(|level| level[0]);
        if let Some(note) = service_level::note(queue) {
            report.notes.get_or_insert_default().push(note.to_owned());
        }
    }
    if let Some(levels) = &ask.quantiles {
        report.wait_quantiles =
            keep("wait_quantiles", steady_state.quantiles(Delay::Wait, levels, QUANTILE_TOLERANCE, work)?);
        report.sojourn_quantiles =
            keep("sojourn_quantiles", steady_state.quantiles(Delay::Sojourn, levels, QUANTILE_TOLERANCE, work)?);
    }
    let mut warnings = steady_state.warnings();
    if !rough.is_empty() {
        let keys = rough.join(", ");
        warnings.push(format!("Some values of {keys} rest on what the run seldom or never saw, so they are rough."));
    }
    let mut further = Vec::new();
    if ask.times.is_some() {
        let solved = over_time(queue, ask, work, &mut report)?;
        methods.extend(
            ["mean_t"].into_iter().chain(ask.states.as_ref().map(|_| "pi_t")).map(|key| (key, solved.method())),
        );
        match solved {
            TransientMethod::Exact(error) => report.transient_error = Some(error),
            TransientMethod::Fitted => {}
            TransientMethod::Simulated(paths) => further = paths.warnings(ask.states.as_deref().unwrap_or_default()),
        }
    }
    report.simulation = ask.simulate.map(|run| simulate(queue, run, work)).transpose()?;
    for warning in further.iter().chain(report.simulation.iter().flat_map(|run| &run.warnings)) {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    report.warnings = Some(warnings);
    let keys = |of: Method| {
        let keys: Vec<_> = methods.iter().filter(|entry| entry.1 == of).map(|entry| entry.0.to_owned()).collect();
        Some(keys).filter(|keys| !keys.is_empty())
    };
    report.simulated = keys(Method::Simulated);
    report.approximate = keys(Method::Approximate).filter(|_| report.method != Some(Method::Approximate));
    report.exact = keys(Method::Exact).filter(|_| report.method != Some(Method::Exact));
    Ok(report)
}

deferred!(
    fn simulate(queue: &Queue, run: SimulationRequest, work: &Work) -> Result<Simulation> {
        simulator::simulate(queue, run.customers, run.seed, work)
    }
);

/// Whether too few of a run's customers lie past the quantile `p` to place it.
fn is_beyond_run(queue: &Queue, p: f64, customers: u64) -> bool {
    let is_known = p == 1.0 && queue.longest(Delay::Sojourn).is_some();
    queue.is_random() && !is_known && (1.0 - p) * (customers as f64) < FEWEST_BEYOND
}

fn over_time(queue: &Queue, ask: &Ask, work: &Work, report: &mut Report) -> Result<TransientMethod> {
    let (mut timeline, ascending) = Timeline::new(ask);
    let transient = Transient { queue, start: ask.start_state()?, times: &ascending, effort: PATH_EFFORT };
    let method = transient.solve(work, &mut |snapshot| timeline.record(&snapshot))?;
    timeline.fill(report);
    Ok(method)
}
