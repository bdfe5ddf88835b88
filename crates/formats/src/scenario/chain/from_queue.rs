//! A finite Markovian queue as a chain.

use models::limits::MAX_STATES;
use models::queue::Queue;
use numerics::error::{Error, Result};
use numerics::work::Work;
use serde_json::json;

use crate::scenario::fields::Object;
use crate::scenario::reading_cost;

/// The `ctmc` scenario of the number in the system, with λ, μ and θ kept as parameters.
pub fn generator(queue: &Queue, work: &Work) -> Result<Object> {
    if !queue.is_birth_death() {
        return Err(Error::new("service", "The number present is a Markov chain only if all times are exponential."));
    }
    let queue = &queue.pooled();
    let Some(last) = queue.last_state().filter(|&last| last < MAX_STATES) else {
        return Err(Error::new("K", "A chain has at most 2,000 states. Set K below 2,000."));
    };
    // The charge covers reading the matrix too.
    reading_cost(2 * (last + 1).pow(2), work)?;
    let term = |count: usize, name: &str| match count {
        0 => None,
        1 => Some(name.to_owned()),
        _ => Some(format!("{count}{name}")),
    };
    let row = |n: usize| {
        let busy = queue.servers.map_or(n, |servers| n.min(servers));
        let impatient = if queue.theta > 0.0 { n - busy } else { 0 };
        let mut cells = vec![String::new(); last + 1];
        if n > 0 {
            cells[n - 1] = term(busy, "μ").into_iter().chain(term(impatient, "θ")).collect::<Vec<_>>().join("+");
        }
        if n < last {
            cells[n + 1] = term(queue.population.map_or(1, |sources| sources - n), "λ").unwrap_or_default();
        }
        cells.join(",")
    };
    let matrix = format!("[{}]", (0..=last).map(row).collect::<Vec<_>>().join(";"));
    let mut params = json!({"lambda": queue.lambda, "mu": queue.mu});
    if matrix.contains('θ') {
        params["theta"] = queue.theta.into();
    }
    let entries = [("model", "ctmc".into()), ("matrix", matrix.into()), ("params", params)];
    Ok(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
}
