//! How a queue does over a range of settings, for a plot.

use models::limits::{MAX_COUNT, MAX_RATE, MIN_RATE};
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;

use super::{DecisionVariable, Evaluation, Goal, Sizing, Trial};
use crate::report::Method;

/// The settings on each side of the middle one. Simulated trials are slow, so there are fewer of those.
const SIDE: i32 = 8;
const SIMULATED_SIDE: i32 = 2;

/// Trials in order of setting, around the answer and with it. With no answer, they lie around the present setting.
pub fn curve(queue: &Queue, goal: Goal, sizing: &Sizing, work: &Work) -> Result<Vec<Trial>> {
    let (variable, servers) = (goal.variable(), queue.servers.unwrap_or(1) as f64);
    let present = match variable {
        DecisionVariable::Servers => queue.offered_load().ceil(),
        DecisionVariable::Capacity => queue.capacity.map_or(servers + f64::from(SIDE), |room| room as f64),
        DecisionVariable::Lambda => queue.lambda,
    };
    let (middle, known) = match sizing {
        Sizing::Found { nearby, .. } if nearby.iter().any(is_simulated) => return Ok(nearby.clone()),
        Sizing::Found { best, .. } => (best.setting, best),
        Sizing::AlwaysMet(trial) | Sizing::Unreachable(trial) | Sizing::OnlyByTurningAway(trial) => (present, trial),
        _ => return Ok(Vec::new()),
    };
    let side = if is_simulated(known) { SIMULATED_SIDE } else { SIDE };
    let most = queue.population.unwrap_or(MAX_COUNT) as f64;
    // Waiting comes and goes within a few times √s servers of the load.
    let (least, most, reach) = match variable {
        DecisionVariable::Servers => (1.0, most, (1.2 * middle.sqrt()).max(3.0)),
        DecisionVariable::Capacity => (servers, most.max(servers), (0.7 * (middle - servers)).max(4.0)),
        DecisionVariable::Lambda => (MIN_RATE, MAX_RATE, middle * (0.7 / servers.sqrt()).min(0.4)),
    };
    let (middle, step) = (middle.clamp(least, most), reach / f64::from(side));
    let setting = |nth: i32| match f64::from(nth) * step {
        offset if variable == DecisionVariable::Lambda => middle + offset,
        offset => middle + offset.round(),
    };
    let mut settings: Vec<f64> =
        (-side..=side).map(setting).filter(|setting| (least..=most).contains(setting)).collect();
    settings.dedup();
    let trial = |setting| {
        Ok(Trial { setting, evaluation: Evaluation::take(&variable.applied(queue, setting), goal.target(), work)? })
    };
    settings.into_iter().map(trial).collect()
}

fn is_simulated(trial: &Trial) -> bool {
    trial.evaluation.method == Method::Simulated
}
