//! Probabilities, percentiles and moments of a count, from the parts of its distribution.

use models::question::{Cut, Question, Set, Statistic, Variable};
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;

use super::part::Part;
use super::{Answer, BUDGET_HINT, never_given};

/// A percentile beyond this state is taken to be infinite.
const FARTHEST: f64 = 4e15;
/// A step that equals the level on paper must not miss it by rounding.
const SLACK: f64 = 1e-12;
/// Work for one state of a table.
const STATE_COST: f64 = 8.0;
/// The normal distribution's 97.5% point.
const Z: f64 = 1.959_963_984_540_054;

/// Gives the half-width of a simulation's estimate of the mean of a function of the state.
type Spread<'a> = &'a dyn Fn(&dyn Fn(f64) -> f64) -> f64;

/// A question about a count.
pub(crate) struct Count<'a> {
    question: &'a Question,
    /// The count is how far the state exceeds this: the servers, for the number waiting.
    offset: f64,
    /// The states in which the event holds, and those in which the condition does.
    event: Set,
    given: Set,
}

impl<'a> Count<'a> {
    pub fn new(question: &'a Question, servers: Option<usize>) -> Self {
        let servers = servers.map_or(f64::INFINITY, |servers| servers as f64);
        let given = question.given.as_ref().map_or_else(Set::all, |(count, set)| set.as_states(*count, servers));
        let event = match &question.statistic {
            Statistic::Probability(set) => set.as_states(question.variable, servers).and(&given),
            _ => Set::default(),
        };
        Self { question, offset: if question.variable == Variable::Waiting { servers } else { 0.0 }, event, given }
    }

    /// The highest state at which the event or the condition changes.
    pub fn highest(&self) -> f64 {
        let ends = [&self.event, &self.given].into_iter().flat_map(Set::runs).flat_map(|run| [run.0, run.1]);
        ends.filter(|end| end.is_finite()).fold(0.0, f64::max)
    }

    /// Whether it asks for the chance of some state up to `last`.
    pub fn is_possible(&self, last: Option<usize>) -> bool {
        self.event.runs().first().is_some_and(|run| last.is_none_or(|last| run.0 <= last as f64))
    }

    pub fn value(&self, part: &dyn Fn(f64, f64) -> Result<Part>) -> Result<f64> {
        let over =
            |set: &Set| set.runs().into_iter().try_fold(Part::default(), |sum, run| Ok(sum.and(part(run.0, run.1)?)));
        let base = if self.question.given.is_some() { over(&self.given)?.mass } else { 1.0 };
        if base == 0.0 {
            return Err(never_given());
        }
        // The part in which the count is at most `most`, or else more.
        let side = |most: f64, is_more: bool| {
            let more = Set::between(Cut::above(most + self.offset), Cut::TOP);
            over(&self.given.and(&if is_more { more } else { more.complement() }))
        };
        let whole = || {
            let positive = side(0.0, true)?;
            Ok(Part::at(0.0, side(0.0, false)?.mass)
                .and(Part { mean: (positive.mean - self.offset).max(0.0), ..positive }))
        };
        match self.question.statistic {
            Statistic::Probability(_) => Ok((over(&self.event)?.mass / base).min(1.0)),
            Statistic::Mean => whole().map(|part: Part| part.mean),
            Statistic::Variance => whole().map(|part| part.variance),
            Statistic::Deviation => whole().map(|part| part.variance.sqrt()),
            // The smaller tail is the one known to more digits.
            Statistic::Quantile(level) if level <= 0.5 => {
                least(|most| Ok(side(most, false)?.mass >= level * base * (1.0 - SLACK)))
            }
            Statistic::Quantile(level) => {
                least(|most| Ok(side(most, true)?.mass <= (1.0 - level) * base * (1.0 + SLACK)))
            }
        }
    }

    /// From a table. `beyond` lies past every state that the question names.
    pub fn of_table(&self, pmf: &Pmf, beyond: Part, work: &Work) -> Result<f64> {
        self.value(&|first, last| {
            work.spend(100.0 + STATE_COST * (last - first).min(pmf.mass.len() as f64), BUDGET_HINT)?;
            Ok(Part::of(pmf, first, last).and(if last.is_infinite() { beyond } else { Part::default() }))
        })
    }

    /// From the share of independent `paths` that were in each state.
    pub fn of_paths(&self, pmf: Pmf, paths: f64, is_random: bool, work: &Work) -> Result<Answer> {
        let spread = |of: &dyn Fn(f64) -> f64| {
            let squares: f64 =
                (pmf.first..).zip(&pmf.mass).map(|(state, share)| share * of(state as f64).powi(2)).sum();
            Z * (squares / (paths - 1.0)).sqrt()
        };
        let answer = self.of_sample(&pmf, &spread, if is_random { Z * Z / paths } else { 0.0 }, work)?;
        Ok(Answer { distribution: Some(pmf), is_sampled: true, ..answer })
    }

    /// From a simulated distribution, in which a chance as large as `unseen` may have gone unnoticed. By the delta
    /// method, each statistic errs as the mean of one function of the state does.
    pub fn of_sample(&self, pmf: &Pmf, spread: Spread, unseen: f64, work: &Work) -> Result<Answer> {
        let other = |statistic| {
            let question = Question { statistic, ..self.question.clone() };
            Count { question: &question, event: Set::default(), given: self.given.clone(), ..*self }.of_table(
                pmf,
                Part::default(),
                work,
            )
        };
        let value = self.of_table(pmf, Part::default(), work)?;
        let base: f64 = self.given.runs().iter().map(|run| Part::of(pmf, run.0, run.1).mass).sum();
        let given =
            |of: &dyn Fn(f64) -> f64| spread(&|state| if self.given.contains(state) { of(state) } else { 0.0 }) / base;
        let count = |state: f64| (state - self.offset).max(0.0);
        let half_width = match self.question.statistic {
            Statistic::Probability(_) => {
                given(&|state| f64::from(self.event.contains(state)) - value).max(unseen / base).min(1.0)
            }
            Statistic::Mean => given(&|state| count(state) - value),
            Statistic::Variance => {
                let mean = other(Statistic::Mean)?;
                given(&|state| (count(state) - mean).powi(2) - value)
            }
            Statistic::Deviation => {
                let (mean, variance) = (other(Statistic::Mean)?, value * value);
                return Ok(Answer::simulated(variance, given(&|state| (count(state) - mean).powi(2) - variance)).root());
            }
            // The percentiles at either end of the interval for the chance of exceeding this one.
            Statistic::Quantile(level) => {
                let up_to = self.given.and(&Set::more_than(value + self.offset).complement());
                let share = up_to.runs().iter().map(|run| Part::of(pmf, run.0, run.1).mass).sum::<f64>() / base;
                let doubt = given(&|state| f64::from(count(state) <= value) - share).max(unseen / base);
                if level + doubt >= 1.0 {
                    f64::INFINITY
                } else {
                    (other(Statistic::Quantile(level + doubt))? - value)
                        .max(value - other(Statistic::Quantile(level - doubt))?)
                }
            }
        };
        Ok(Answer::simulated(value, half_width))
    }
}

/// The least whole number from which on `holds` does.
fn least(holds: impl Fn(f64) -> Result<bool>) -> Result<f64> {
    let (mut low, mut high) = (-1.0, 0.0_f64);
    while !holds(high)? {
        if high > FARTHEST {
            return Ok(f64::INFINITY);
        }
        (low, high) = (high, 2.0 * high + 1.0);
    }
    while high - low > 1.0 {
        let middle = ((low + high) / 2.0).floor();
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Ok(high)
}
