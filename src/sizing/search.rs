//! Finds the edge between the settings that meet a target and those that miss it.

use super::{Lever, Reading, Sizing, Target, Trial};
use crate::error::Result;
use crate::scenario::fields::{MAX_COUNT, MAX_RATE, MIN_RATE};
use crate::scenario::queue::Queue;
use crate::work::Work;

/// Rates are searched among the numbers of six digits, so the answer is one that can be typed.
const PER_DECADE: i64 = 900_000;

/// A lever's settings, numbered by whole ranks.
struct Scale {
    lever: Lever,
    least: i64,
    most: i64,
    guess: i64,
    first_step: i64,
}

impl Scale {
    fn new(queue: &Queue, lever: Lever) -> Self {
        let most = queue.population.unwrap_or(MAX_COUNT) as i64;
        let (least, most, guess, first_step) = match lever {
            Lever::Servers => (1, most, queue.offered_load().ceil() as i64, 1),
            Lever::Capacity => {
                let servers = queue.servers.unwrap_or(1) as i64;
                (servers, most.max(servers), servers, 1)
            }
            Lever::Lambda => {
                (rank_of_rate(MIN_RATE), rank_of_rate(MAX_RATE), rank_of_rate(queue.lambda), PER_DECADE / 30)
            }
        };
        Self { lever, least, most, guess: guess.clamp(least, most), first_step }
    }

    fn setting(&self, rank: i64) -> f64 {
        if self.lever != Lever::Lambda {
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

/// Gallops from a guess to the other side of the edge, then bisects. Every measure is monotone in every lever.
pub(super) fn meet(queue: &Queue, lever: Lever, target: Target, work: &Work) -> Result<Sizing> {
    let scale = Scale::new(queue, lever);
    let trial = |setting: f64| {
        Ok(Trial { setting, reading: Reading::take(&lever.applied(queue, setting), Some(target), work)? })
    };
    // A zero limit is met only where nobody can wait or be lost, and not where the chance is too small to hold.
    let meets = |trial: &Trial| {
        trial.reading.meets(target)
            && (target.limit() > 0.0 || is_impossible(&lever.applied(queue, trial.setting), target))
    };
    let easier = if lever.helps(target) { 1 } else { -1 };

    let (mut rank, mut step) = (scale.guess, scale.first_step);
    let mut latest = trial(scale.setting(rank))?;
    let met_at_first = meets(&latest);
    if lever == Lever::Capacity && met_at_first != lever.helps(target) && queue.population.is_none() {
        // Endless room is the limit of the search, and far cheaper to solve than ten million places.
        let mut endless = trial(f64::INFINITY)?;
        if lever.helps(target) && !endless.reading.stable {
            endless.reading.shortfall = (1.0 - 1.0 / queue.load()).max(0.0);
        }
        if met_at_first && meets(&endless) {
            return Ok(Sizing::AlwaysMet(endless));
        } else if !met_at_first && endless.reading.shortfall >= target.limit() {
            return Ok(if target.limit() > 0.0 { Sizing::Unreachable(endless) } else { Sizing::Perfection });
        }
    }
    let direction = if met_at_first { -easier } else { easier };
    let (mut met, mut missed) = loop {
        let next = (rank + direction * step).clamp(scale.least, scale.most);
        if next == rank {
            return match (met_at_first, lever.helps(target)) {
                (true, true) => found(latest, &scale, rank, &trial),
                (true, false) => Ok(Sizing::AlwaysMet(latest)),
                _ if target.limit() <= 0.0 => Ok(Sizing::Perfection),
                _ => Ok(Sizing::Unreachable(latest)),
            };
        }
        latest = trial(scale.setting(next))?;
        if meets(&latest) != met_at_first {
            break if met_at_first { (rank, next) } else { (next, rank) };
        }
        (rank, step) = (next, 2 * step);
    };
    while (met - missed).abs() > 1 {
        let middle = met + (missed - met) / 2;
        *if meets(&trial(scale.setting(middle))?) { &mut met } else { &mut missed } = middle;
    }
    found(trial(scale.setting(met))?, &scale, met, &trial)
}

fn found(best: Trial, scale: &Scale, rank: i64, trial: &dyn Fn(f64) -> Result<Trial>) -> Result<Sizing> {
    let settings: Vec<f64> = if scale.lever == Lever::Lambda {
        [0.9, 0.95, 1.0, 1.05, 1.1].iter().map(|share| share * best.setting).collect()
    } else {
        ((rank - 2).max(scale.least)..=(rank + 2).min(scale.most)).map(|rank| scale.setting(rank)).collect()
    };
    Ok(Sizing::Found { best, nearby: settings.into_iter().map(trial).collect::<Result<_>>()? })
}

/// Whether the model rules out what the target counts.
fn is_impossible(queue: &Queue, target: Target) -> bool {
    let none_wait = !queue.has_waiting_room();
    queue.is_never_crowded()
        || match target {
            Target::Blocking(_) => queue.capacity.is_none_or(|room| queue.population.is_some_and(|all| all <= room)),
            Target::Abandonment(_) => queue.theta == 0.0 || none_wait,
            Target::MeanWait(_) | Target::ServedWithin { .. } => none_wait,
        }
}
