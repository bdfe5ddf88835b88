//! The number of servers of least cost.

use models::limits::MAX_COUNT;
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};

use super::{DecisionVariable, Evaluation, Sizing, Trial, share_lost};

/// After this many trials the cost is evidently flat, and a saving below `FLAT` of it is not pursued.
const PATIENCE: usize = 2000;
const FLAT: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Costs {
    /// For each server, per unit of time.
    pub server: f64,
    /// For each customer waiting, per unit of time.
    pub waiting: f64,
    /// For each customer who is turned away or gives up.
    pub loss: f64,
}

impl Costs {
    /// What servers, waiting and losses cost per unit of time.
    pub fn parts(&self, queue: &Queue, trial: &Trial) -> [f64; 3] {
        let (servers, measures) = (self.server * trial.setting, &trial.evaluation.measures);
        if !trial.evaluation.stable {
            return [servers, f64::INFINITY, 0.0];
        }
        let arrivals = queue.lambda * queue.population.map_or(1.0, |sources| (sources as f64 - measures.l).max(0.0));
        let lost = arrivals * share_lost(measures);
        [servers, if self.waiting > 0.0 { self.waiting * measures.lq } else { 0.0 }, self.loss * lost]
    }
}

/// Branch and bound, since with finite room the cost can have several dips. Waiting and losses never rise with s,
/// so between two counts nothing costs less than the lower one's servers plus the higher one's waiting and losses.
pub(super) fn cheapest(queue: &Queue, costs: Costs, work: &Work) -> Result<Sizing> {
    if costs.server <= 0.0 {
        return Ok(Sizing::FreeServers);
    }
    let trial = |servers: usize| {
        let setting = servers as f64;
        Ok(Trial {
            setting,
            evaluation: Evaluation::take(&DecisionVariable::Servers.applied(queue, setting), None, work)?,
        })
    };
    let penalty = |servers: usize| trial(servers).map(|trial| costs.parts(queue, &trial)[1..].iter().sum::<f64>());
    let most = queue.population.unwrap_or(MAX_COUNT);

    // Ranges of counts strictly between two that were tried, with the penalty at the upper one.
    let mut ranges = Vec::new();
    let mut best = (f64::INFINITY, 0);
    let (mut low, mut high, mut step) = (0, (queue.offered_load() as usize).clamp(1, most), 1);
    while low < most && costs.server * ((low + 1) as f64) < best.0 {
        ranges.push((low, high, consider(high, penalty(high)?, costs, &mut best)));
        (low, high, step) = (high, (high + step).min(most), 2 * step);
    }
    let mut trials = 0;
    while let Some((low, high, least_penalty)) = ranges.pop() {
        let saving = if trials > PATIENCE { FLAT } else { 0.0 };
        if high - low > 1 && costs.server * (low + 1) as f64 + least_penalty < best.0 * (1.0 - saving) {
            let middle = low + (high - low) / 2;
            ranges.extend([
                (low, middle, consider(middle, penalty(middle)?, costs, &mut best)),
                (middle, high, least_penalty),
            ]);
            trials += 1;
        }
    }
    if best.0.is_infinite() {
        return Ok(Sizing::Unreachable(trial(most)?));
    }
    let nearby = (best.1.saturating_sub(2).max(1)..=(best.1 + 2).min(most)).map(trial).collect::<Result<_>>()?;
    Ok(Sizing::Found { best: trial(best.1)?, nearby })
}

/// Keeps `servers` if it is the cheapest so far, and passes its penalty on.
fn consider(servers: usize, penalty: f64, costs: Costs, best: &mut (f64, usize)) -> f64 {
    let total = costs.server * servers as f64 + penalty;
    if (total, servers) < *best {
        *best = (total, servers);
    }
    penalty
}
