//! Questions about the state of a Markov chain.

use models::ask::Start;
use models::chain::Chain;
use models::question::{Question, Statistic, numbered_labels};
use numerics::error::Result;
use numerics::work::Work;
use numerics::{Pmf, ranking};

use super::part::Part;
use super::{Answer, ROUNDING, never_given};
use crate::chain::{Analysis, distributions, start_distribution};

pub(super) fn answer(chain: &Chain, question: &Question, start: &Start, work: &Work) -> Result<Answer> {
    let start = start_distribution(chain, Some(start))?;
    let analysis = Analysis::new(chain, work)?;
    let absorption = analysis.absorption(chain, &start);
    let shares = match question.elapsed() {
        Some(time) => distributions(chain, &start, &[time], analysis.limit(&absorption).as_deref(), work)?.concat(),
        None => analysis.time_shares(&absorption),
    };
    let values =
        numbered_labels(&chain.labels).unwrap_or_else(|| (0..chain.size()).map(|state| state as f64).collect());
    let is_given = |state: &usize| question.given.as_ref().is_none_or(|given| given.1.contains(*state as f64));
    let states: Vec<usize> = ranking(&values).into_iter().filter(is_given).collect();
    let whole = states.iter().map(|&state| Part::at(values[state], shares[state])).fold(Part::default(), Part::and);
    if whole.mass == 0.0 {
        return Err(never_given());
    }
    let value = match &question.statistic {
        Statistic::Probability(set) => {
            let members = states.iter().filter(|&&state| set.contains(state as f64));
            (members.fold(0.0, |sum, &state| sum + shares[state]) / whole.mass).min(1.0)
        }
        Statistic::Quantile(level) => {
            let mut sum = 0.0;
            let reaching = states.iter().find(|&&state| {
                sum += shares[state];
                sum >= level * whole.mass * (1.0 - ROUNDING)
            });
            reaching.map_or(f64::NAN, |&state| values[state])
        }
        Statistic::Mean => whole.mean,
        Statistic::Variance => whole.variance,
        Statistic::Deviation => whole.variance.sqrt(),
    };
    Ok(Answer { distribution: question.time.map(|_| Pmf::new(0, shares)), ..Answer::exact(value) })
}
