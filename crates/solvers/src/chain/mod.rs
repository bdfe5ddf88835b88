//! Markov chains on finitely many states, in continuous or discrete time.
//!
//! States *communicate* if each can reach the other. A communicating class is *recurrent* if no arc leaves it, and
//! *transient* otherwise. Each recurrent class has one stationary distribution; the chain is *irreducible* if it is
//! one class, and *ergodic* if that class also has period 1.

mod analysis;
mod classes;
mod passage;
mod propagate;
mod relaxation;
mod rewards;
mod visits;

pub use analysis::{Analysis, Imbalance, jump_matrix};
pub use classes::classify;
use models::ask::{Ask, Start};
use models::chain::{Chain, Clock};
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};
pub use passage::{hit_chances, mean_over, passage_times};
pub use propagate::{chapman_kolmogorov, distributions, transition_matrix};
pub use relaxation::relaxation_time;
pub use rewards::Earnings;
pub use visits::Visits;

use crate::report::{Method, Report};

pub const TOO_LARGE: BudgetHint = BudgetHint("matrix", "Use a chain with fewer states.");
/// A report gives the relaxation time unasked only where that is cheap.
const RELAXATION_STATES: usize = 100;

pub fn answer(chain: &Chain, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&chain.labels)?;
    ask.refuse_within()?;
    check_ask(chain, ask)?;
    let start = start_distribution(chain, ask.start.as_ref())?;
    let pick = |all: Vec<f64>| match &ask.states {
        Some(states) => states.iter().map(|&state| all[state]).collect(),
        None => all,
    };
    let analysis = Analysis::new(chain, work)?;
    let mut report = Report {
        method: Some(Method::Exact),
        irreducible: Some(analysis.pi().is_some()),
        classes: Some(analysis.classes.clone()),
        relaxation_time: relaxation_time(chain, &analysis, RELAXATION_STATES, work)?,
        notes: Some(chain.notes.clone()).filter(|notes| !notes.is_empty()),
        ..Report::default()
    };
    if let Some(pi) = analysis.pi() {
        report.pi = Some(pick(pi.to_vec()));
        report.reversible = Some(analysis.imbalance(chain).is_none());
        report.return_time = Some(analysis.return_times(chain));
        report.embedded_pi = (chain.clock == Clock::Continuous).then(|| analysis.jump_shares(chain));
    }
    let absorption = analysis.absorption(chain, &start);
    if let Some(times) = &ask.times {
        let pi_t = distributions(chain, &start, times, analysis.limit(&absorption).as_deref(), work)?;
        let mean = |pi: &Vec<f64>| pi.iter().enumerate().map(|(state, share)| state as f64 * share).sum();
        report.mean_t = Some(pi_t.iter().map(mean).collect());
        report.pi_t = Some(pi_t.into_iter().map(pick).collect());
    }
    if absorption.time > 0.0 {
        (report.absorption, report.absorption_time) = (Some(absorption.chances), Some(absorption.time));
    }
    report.time_in_state = Some(analysis.time_in_states(chain, &start));
    if let Some(target) = ask.target {
        report.hit_probability = Some(mean_over(&start, &hit_chances(chain, target, ask.avoid, work)?).min(1.0));
        report.passage_time = Some(mean_over(&start, &passage_times(chain, target, work)?));
    }
    if let Some(reward) = &chain.rewards.per_state {
        let Earnings { rates, totals } = Earnings::new(chain, &analysis, reward, work)?;
        (report.reward_rate, report.total_reward) = (Some(mean_over(&start, &rates)), Some(mean_over(&start, &totals)));
    }
    Ok(report)
}

/// The long-run share of time in each state, from a starting distribution.
pub fn limit(chain: &Chain, start: &[f64], work: &Work) -> Result<Vec<f64>> {
    let analysis = Analysis::new(chain, work)?;
    Ok(analysis.time_shares(&analysis.absorption(chain, start)))
}

fn check_ask(chain: &Chain, ask: &Ask) -> Result<()> {
    check_states(chain, "states", ask.states.iter().flatten())?;
    check_states(chain, "target", &ask.target)?;
    check_states(chain, "avoid", &ask.avoid)?;
    if ask.avoid.is_some() && ask.target.is_none() {
        return Err(Error::new("target", "Give the target that is to be reached before avoid, or leave out avoid."));
    }
    if chain.clock == Clock::Discrete && ask.times.iter().flatten().any(|time| time.fract() != 0.0) {
        return Err(Error::new("times", "In discrete time, times count steps. Give whole numbers."));
    }
    Ok(())
}

fn check_states<'a>(chain: &Chain, field: &str, states: impl IntoIterator<Item = &'a usize>) -> Result<()> {
    let last = chain.size() - 1;
    match states.into_iter().find(|&&state| state > last) {
        Some(state) => Err(Error::new(field, format!("There is no state {state}. Give a state from 0 to {last}."))),
        None => Ok(()),
    }
}

/// A chance for each state. The default is state 0.
pub fn start_distribution(chain: &Chain, start: Option<&Start>) -> Result<Vec<f64>> {
    let size = chain.size();
    match start.unwrap_or(&Start::State(0)) {
        Start::State(start) => {
            check_states(chain, "start", [start])?;
            Ok((0..size).map(|state| f64::from(state == *start)).collect())
        }
        Start::Distribution(chances) if chances.len() == size => Ok(chances.clone()),
        Start::Distribution(_) => {
            Err(Error::new("start", format!("Give one probability for each of the {size} states.")))
        }
    }
}

#[cfg(test)]
mod tests;
