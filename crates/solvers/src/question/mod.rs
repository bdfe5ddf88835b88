//! Answers a question whose answer is one number. Each family supplies a distribution, in a module of this name.

mod chain;
pub(crate) mod count;
pub(crate) mod part;
#[cfg(test)]
mod tests;
pub(crate) mod time;

use models::Model;
use models::ask::Start;
use models::question::Question;
use numerics::Pmf;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use crate::queue::SteadyState;
use crate::report::Method;
use crate::{birth_death, queue, renewal};

pub(crate) const BUDGET_HINT: BudgetHint = BudgetHint("question", "Ask about a lower state, or an earlier time.");
/// A chance below this has left the range of doubles, or soon will.
pub(crate) const UNDERFLOW: f64 = 1e-300;
/// What is left of a difference of chances, or of a step of the transient solver, may be rounding below this.
pub(crate) const ROUNDING: f64 = 1e-12;
/// Roughly the work for one customer of a long run.
const CUSTOMER_COST: f64 = 150.0;

#[derive(Clone, Debug, Default)]
pub struct Answer {
    pub value: f64,
    /// Of its 95% interval, if it is simulated.
    pub half_width: Option<f64>,
    pub method: Method,
    /// Set if the method can tell only that the value is less than this.
    pub below: Option<f64>,
    /// The reasons to distrust it.
    pub warnings: Vec<String>,
    /// For a question about one moment, the distribution then.
    pub distribution: Option<Pmf>,
    /// Whether that distribution is simulated, which it may be beside an exact mean.
    pub is_sampled: bool,
    /// For a question about a time X, each value t that matters to it, with P(X > t).
    pub tails: Vec<(f64, f64)>,
}

impl Answer {
    pub(crate) fn exact(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    pub(crate) fn simulated(value: f64, half_width: f64) -> Self {
        Self { half_width: Some(half_width), method: Method::Simulated, ..Self::exact(value) }
    }

    /// The answer, from a method that cannot tell chances below `least` apart.
    pub(crate) fn resolved_to(self, least: f64) -> Self {
        Self { below: self.below.or((self.value < least && self.half_width.is_none()).then_some(least)), ..self }
    }

    /// From a variance to a standard deviation.
    pub(crate) fn root(self) -> Self {
        let value = self.value.sqrt();
        Self { value, half_width: self.half_width.map(|half| value - (self.value - half).max(0.0).sqrt()), ..self }
    }
}

/// `start` serves if the question names none. `effort` is the work to spend on simulation, if theory has no answer.
pub fn answer(model: &Model, question: &Question, start: &Start, effort: f64, work: &Work) -> Result<Answer> {
    let own = question.start.map(|(_, state)| Start::State(state));
    let start = own.as_ref().unwrap_or(start);
    let state = if let Start::State(state) = start { *state } else { 0 };
    checked(match (model, question.elapsed()) {
        (Model::Queue(model), None) => queue::question::in_long_run(
            &mut SteadyState::new(model.clone(), (effort / CUSTOMER_COST) as u64, work)?,
            question,
            work,
        ),
        (Model::Queue(model), Some(time)) => queue::question::at_time(model, question, (state, time), effort, work),
        (Model::BirthDeath(model), _) => birth_death::question::answer(model, question, state, work),
        (Model::Chain(model), _) => chain::answer(model, question, start, work),
        (Model::Renewal(model), _) => renewal::question::answer(model, question, effort, work),
        (Model::Schedule(_), _) => {
            Err(Error::new("question", "A schedule takes no typed question. Ask it of a queue."))
        }
    })
}

/// For a question about a queue's long run. Its run, if it needs one, can be lengthened and asked again.
pub fn answer_from(steady_state: &mut SteadyState, question: &Question, work: &Work) -> Result<Answer> {
    checked(queue::question::in_long_run(steady_state, question, work))
}

fn checked(answer: Result<Answer>) -> Result<Answer> {
    let mut answer = answer?;
    if answer.value.is_nan() {
        return Err(refusal("No method here gives that number for this model. Ask for a probability instead."));
    }
    if answer.half_width.is_some_and(|half_width| answer.value < 2.0 * half_width) {
        answer.warnings.push("The simulation seldom or never saw this, so the answer is rough.".into());
    }
    Ok(answer)
}

pub(crate) fn refusal(message: impl Into<String>) -> Error {
    Error::new("question", message)
}

pub(crate) fn never_given() -> Error {
    refusal("The condition never holds in this model, or too seldom to measure. Change it, or leave it out.")
}
