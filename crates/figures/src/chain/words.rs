//! A chain's classification in sentences.

use models::chain::{Chain, Clock};
use solvers::chain::Imbalance;
use solvers::report::Class;

use super::short;
use crate::format;

/// The most states that a list names.
const MAX_NAMED: usize = 10;

pub(super) fn named(chain: &Chain, state: usize) -> String {
    format!("“{}”", short(&chain.labels[state]))
}

pub(super) fn members(chain: &Chain, states: &[usize]) -> String {
    let named: Vec<String> = states.iter().take(MAX_NAMED).map(|&state| short(&chain.labels[state])).collect();
    let more = if states.len() > MAX_NAMED {
        format!(" and {} more", format::whole(states.len() - MAX_NAMED))
    } else {
        String::new()
    };
    format!("{{{}{more}}}", named.join(", "))
}

pub(super) fn class(class: &Class, is_alone: bool) -> String {
    let period = match class.period {
        Some(1) => " and aperiodic".to_owned(),
        Some(period) => format!(" with period {period}"),
        None => String::new(),
    };
    match (class.recurrent, class.states.len()) {
        (false, _) => "transient: sooner or later it is left for good".into(),
        (true, 1) => "absorbing: once entered, never left".into(),
        _ if is_alone => format!("recurrent{period}: every state leads to every other, so the chain is irreducible"),
        _ => format!("recurrent{period}: a closed class, with a stationary distribution of its own"),
    }
}

pub(super) fn sentence(chain: &Chain, classes: &[Class]) -> String {
    let closed: Vec<&Class> = classes.iter().filter(|class| class.recurrent).collect();
    match (&closed[..], closed.iter().filter_map(|class| class.period).max().filter(|&period| period > 1)) {
        _ if chain.first_active.is_none() && chain.size() > 1 => {
            let entry = if chain.clock == Clock::Discrete { "probability" } else { "rate" };
            format!("No arcs yet. Type a {entry} in the grid, or click a state in the diagram and give it an arc.")
        }
        ([_], None) if classes.len() == 1 => {
            "Irreducible and ergodic: from any start, π(t) settles on the one stationary distribution.".into()
        }
        ([_], Some(period)) if classes.len() == 1 => {
            format!(
                "Irreducible with period {period}: there is a stationary distribution, but π(t) cycles and has no limit."
            )
        }
        ([only], None) if only.states.len() == 1 => {
            format!("Reducible: from any start the chain is absorbed in “{}”.", short(&chain.labels[only.states[0]]))
        }
        ([_], None) => {
            "Reducible: the transient states empty into one closed class, so every start has the same limit.".into()
        }
        ([_], Some(period)) => {
            format!("Reducible: the transient states empty into one class of period {period}, where π(t) cycles.")
        }
        (several, period) => {
            let ending = if period.is_some() { "long run" } else { "limit" };
            format!(
                "Reducible: each of {} closed classes has its own distribution, and the {ending} depends on the start.",
                several.len()
            )
        }
    }
}

pub(super) fn balance(chain: &Chain, classes: &[Class], imbalance: Option<Imbalance>) -> String {
    match imbalance {
        None if classes.len() == 1 => "Reversible: on every arc the flow equals the flow back (local balance).".into(),
        None if classes.iter().all(|class| !class.recurrent || class.states.len() == 1) => {
            "Every closed class is one absorbing state.".into()
        }
        None => "Local balance holds within each closed class.".into(),
        Some(Imbalance { from, to, forward, backward }) => {
            let digits = (3..12)
                .find(|&digits| format::trimmed(forward, digits) != format::trimmed(backward, digits))
                .unwrap_or(3);
            let (from, to) = (short(&chain.labels[from]), short(&chain.labels[to]));
            let (forward, backward) = (format::trimmed(forward, digits), format::trimmed(backward, digits));
            format!(
                "Not reversible: local balance fails on {from} → {to}, which carries a flow of {forward}, and {backward} back."
            )
        }
    }
}
