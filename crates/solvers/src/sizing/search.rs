//! Finds the edge between the settings that meet a target and those that miss it.

use models::limits::{MAX_COUNT, MAX_RATE, MIN_RATE};
use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;

use super::{DecisionVariable, Evaluation, Sizing, Target, Trial};

/// Rates are searched among the numbers of six digits, so the answer is one that can be typed.
const PER_DECADE: i64 = 900_000;

/// A decision variable's settings, numbered by whole ranks.
struct Settings {
    variable: DecisionVariable,
    least: i64,
    most: i64,
    guess: i64,
    first_step: i64,
}

impl Settings {
    fn new(queue: &Queue, variable: DecisionVariable, target: Target) -> Self {
        let most = queue.population.unwrap_or(MAX_COUNT) as i64;
        let (least, most, guess, first_step) = match variable {
            DecisionVariable::Servers => {
                // Lines are sized with K carried along. For any other target that would leave nowhere to wait.
                let room = queue.capacity.filter(|_| !matches!(target, Target::Blocking(_)));
                (1, room.map_or(most, |room| most.min(room as i64)), queue.offered_load().ceil() as i64, 1)
            }
            DecisionVariable::Capacity => {
                let servers = queue.servers.unwrap_or(1) as i64;
                (servers, most.max(servers), servers, 1)
            }
            DecisionVariable::Lambda => {
                (rank_of_rate(MIN_RATE), rank_of_rate(MAX_RATE), rank_of_rate(queue.lambda), PER_DECADE / 30)
            }
        };
        Self { variable, least, most, guess: guess.clamp(least, most), first_step }
    }

    fn setting(&self, rank: i64) -> f64 {
        if self.variable != DecisionVariable::Lambda {
            return rank as f64;
        }
        let (digits, power) = (rank.rem_euclid(PER_DECADE) + 100_000, rank.div_euclid(PER_DECADE) - 5);
        format!("{digits}e{power}").parse().unwrap_or(MIN_RATE)
    }
}

fn rank_of_rate(rate: f64) -> i64 {
    let power = rate.log10().floor();
    power as i64 * PER_DECADE + ((rate / 10f64.powf(power) - 1.0) * 1e5).round() as i64
}

/// Gallops from a guess to the other side of the edge, then bisects. A setting easier than one that meets the
/// target meets it too.
pub(super) fn meet(
    queue: &Queue,
    variable: DecisionVariable,
    target: Target,
    max_occupancy: f64,
    work: &Work,
) -> Result<Sizing> {
    let settings = Settings::new(queue, variable, target);
    let trial = |setting: f64| {
        Ok(Trial { setting, evaluation: Evaluation::take(&variable.applied(queue, setting), Some(target), work)? })
    };
    // A zero limit is met only where nobody can wait or be lost, and not where the chance is too small to hold.
    let meets = |trial: &Trial| {
        trial.evaluation.meets(target)
            && !trial.evaluation.is_busier_than(max_occupancy)
            && (target.limit() > 0.0 || is_impossible(&variable.applied(queue, trial.setting), target))
    };
    let easier = if variable == DecisionVariable::Lambda { -1 } else { 1 };

    if variable == DecisionVariable::Capacity {
        // Less room can raise the share served in time, but only by shedding load, so endless room must do too.
        let mut endless = trial(f64::INFINITY)?;
        if matches!(target, Target::Blocking(_) | Target::Abandonment(_)) && !endless.evaluation.stable {
            endless.evaluation.shortfall = (1.0 - 1.0 / queue.load()).max(0.0);
        }
        let is_limit = !endless.evaluation.stable && endless.evaluation.shortfall >= target.limit();
        match (target, meets(&endless) && !is_limit) {
            (_, true) if target.is_wait() => return Ok(Sizing::AlwaysMet(endless)),
            (_, true) => {}
            _ if target.limit() <= 0.0 => return Ok(Sizing::Perfection),
            (Target::Blocking(_) | Target::Abandonment(_), _) => return Ok(Sizing::Unreachable(endless)),
            _ => return Ok(Sizing::OnlyByTurningAway(endless)),
        }
        if target.limit() <= 0.0 && queue.population.is_none() && !queue.is_never_crowded() {
            return Ok(Sizing::Perfection);
        }
    }

    let (mut rank, mut step) = (settings.guess, settings.first_step);
    let mut latest = trial(settings.setting(rank))?;
    let met_at_first = meets(&latest);
    let direction = if met_at_first { -easier } else { easier };
    let (mut met, mut missed) = loop {
        let next = (rank + direction * step).clamp(settings.least, settings.most);
        if next == rank {
            return match (met_at_first, easier > 0) {
                (true, true) => found(latest, &settings, rank, &trial),
                (true, false) => Ok(Sizing::AlwaysMet(latest)),
                _ if variable == DecisionVariable::Servers
                    && queue.can_be_full()
                    && queue.capacity == Some(rank as usize) =>
                {
                    Ok(Sizing::RoomBinds(latest))
                }
                _ if target.limit() <= 0.0 => Ok(Sizing::Perfection),
                _ => Ok(Sizing::Unreachable(latest)),
            };
        }
        latest = trial(settings.setting(next))?;
        if meets(&latest) != met_at_first {
            break if met_at_first { (rank, next) } else { (next, rank) };
        }
        (rank, step) = (next, 2 * step);
    };
    while (met - missed).abs() > 1 {
        let middle = met + (missed - met) / 2;
        *if meets(&trial(settings.setting(middle))?) { &mut met } else { &mut missed } = middle;
    }
    found(trial(settings.setting(met))?, &settings, met, &trial)
}

fn found(best: Trial, settings: &Settings, rank: i64, trial: &dyn Fn(f64) -> Result<Trial>) -> Result<Sizing> {
    let settings: Vec<f64> = if settings.variable == DecisionVariable::Lambda {
        [0.9, 0.95, 1.0, 1.05, 1.1].iter().map(|share| share * best.setting).collect()
    } else {
        ((rank - 2).max(settings.least)..=(rank + 2).min(settings.most)).map(|rank| settings.setting(rank)).collect()
    };
    Ok(Sizing::Found { best, nearby: settings.into_iter().map(trial).collect::<Result<_>>()? })
}

/// Whether the model rules out what the target counts.
fn is_impossible(queue: &Queue, target: Target) -> bool {
    let (all_enter, none_wait) = (!queue.can_be_full(), !queue.has_waiting_room());
    queue.is_never_crowded()
        || match target {
            Target::Blocking(_) => all_enter,
            Target::Abandonment(_) => all_enter && (queue.theta == 0.0 || none_wait),
            Target::MeanWait(_) | Target::AnswerSpeed(_) | Target::ServedWithin { .. } => all_enter && none_wait,
        }
}
