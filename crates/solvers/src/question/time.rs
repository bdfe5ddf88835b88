//! Probabilities, percentiles and moments of a time, from its tail.

use models::question::{Cut, Question, Set, Statistic};
use numerics::error::Result;

use super::{Answer, ROUNDING, never_given, refusal};

/// The distribution of a time X ≥ 0.
pub(crate) trait TimeLaw {
    /// P(X > t).
    fn tail(&mut self, time: f64) -> Result<Answer>;
    /// The least t with P(X ≤ t) ≥ `level`.
    fn quantile(&mut self, level: f64) -> Result<f64>;
    fn mean(&mut self) -> Result<Answer>;
    fn variance(&mut self) -> Result<Answer>;
    /// Whether a time above zero can have a chance of its own.
    fn has_atoms(&self) -> bool;

    /// P(X ≤ t), if it can be found without subtracting.
    fn at_most(&mut self, _time: f64) -> Result<Option<f64>> {
        Ok(None)
    }

    /// E[(X − t)⁺], if it is known.
    fn excess(&mut self, time: f64) -> Result<Option<Answer>> {
        if time == 0.0 { self.mean().map(Some) } else { Ok(None) }
    }
}

pub(crate) fn answer(law: &mut dyn TimeLaw, question: &Question) -> Result<Answer> {
    let given = question.given.as_ref().map(|given| &given.1);
    let base = given.map_or(Ok(Answer::exact(1.0)), |given| chance(law, given))?;
    if base.value == 0.0 || base.below.is_some() {
        return Err(never_given());
    }
    let only_longer = || refusal("That can be given only for those who wait, as in E[wait | wait > 0].");
    let from = match given.map(Set::ranges) {
        Some(&[(from, Cut::TOP)]) if from.is_above || !law.has_atoms() => {
            Ok(Some(from.at).filter(|_| from > Cut::below(0.0)))
        }
        Some(_) => Err(only_longer()),
        None => Ok(None),
    };
    let mut answer = match &question.statistic {
        Statistic::Probability(set) => {
            let share = per(chance(law, &given.map_or_else(|| set.clone(), |given| given.and(set)))?, &base);
            Answer { value: share.value.min(1.0), half_width: share.half_width.map(|half| half.min(1.0)), ..share }
        }
        Statistic::Quantile(level) => {
            from?;
            quantile(law, if given.is_some() { 1.0 - (1.0 - level) * base.value } else { *level }, &base)?
        }
        Statistic::Mean => match from? {
            Some(from) => {
                let excess = per(law.excess(from)?.ok_or_else(only_longer)?, &base);
                Answer { value: from + excess.value, ..excess }
            }
            None => law.mean()?,
        },
        _ if given.is_some() => {
            return Err(refusal("A time’s variance is given only without a condition. Leave it out."));
        }
        Statistic::Variance => law.variance()?,
        Statistic::Deviation => law.variance()?.root(),
    };
    let named = question.sets().flat_map(|(_, set)| set.ranges()).flat_map(|range| [range.0.at, range.1.at]);
    let found = matches!(question.statistic, Statistic::Quantile(_)).then_some(answer.value);
    for time in named.chain(found).filter(|time| time.is_finite()) {
        answer.tails.push((time, law.tail(time)?.value));
    }
    Ok(answer)
}

/// A ratio. The interval allows for both errors at their worst, since a run gives no covariance.
fn per(above: Answer, below: &Answer) -> Answer {
    let value = above.value / below.value;
    let errors = [above.half_width, below.half_width.map(|half| half * value)];
    Answer {
        value,
        half_width: errors.into_iter().flatten().reduce(|a, b| a + b).map(|error| error / below.value),
        method: above.method.max(below.method),
        below: above.below.map(|least| (least / below.value).min(1.0)),
        ..above
    }
}

fn chance(law: &mut dyn TimeLaw, set: &Set) -> Result<Answer> {
    let (mut sum, mut least) = (Answer::exact(0.0), 0.0_f64);
    for &(low, high) in set.and(&Set::at_least(0.0)).ranges() {
        let (from, to) = (beyond(law, low)?, beyond(law, high)?);
        let mut value = (from.value - to.value).max(0.0);
        let is_from_zero = low == Cut::below(0.0) && high != Cut::TOP;
        match if is_from_zero && value < 1e-4 { law.at_most(high.at)? } else { None } {
            Some(direct) => value = direct,
            None if low.at == high.at && low.at > 0.0 => {}
            None => least = least.max(ROUNDING * to.value).max(from.below.unwrap_or(0.0)),
        }
        sum.value += value;
        sum.half_width = [sum.half_width, from.half_width, to.half_width].into_iter().flatten().reduce(|a, b| a + b);
        sum.method = sum.method.max(from.method).max(to.method);
    }
    Ok(sum.resolved_to(least))
}

/// The chance that the time lies past a cut.
fn beyond(law: &mut dyn TimeLaw, cut: Cut) -> Result<Answer> {
    if cut == Cut::TOP || cut == Cut::below(0.0) {
        return Ok(Answer::exact(f64::from(cut != Cut::TOP)));
    }
    let tail = law.tail(cut.at)?;
    if cut.is_above || !law.has_atoms() {
        return Ok(tail);
    }
    // An atom shows as a jump from just before. The step clears the rounding that each method allows a time.
    let step = if tail.half_width.is_some() { 1e-8 } else { 1e-11 };
    let before = law.tail(cut.at * (1.0 - step))?;
    Ok(if before.value - tail.value > 1e3 * step { before } else { tail })
}

/// A simulated one reaches to the percentiles at either end of the interval for its tail.
fn quantile(law: &mut dyn TimeLaw, level: f64, base: &Answer) -> Result<Answer> {
    if level >= 1.0 {
        return Err(never_given());
    }
    let value = law.quantile(level)?;
    let Some(doubt) = law.tail(value)?.half_width else { return Ok(Answer::exact(value)) };
    let doubt = doubt + base.half_width.map_or(0.0, |half| half * (1.0 - level) / base.value);
    let high = if level + doubt < 1.0 { law.quantile(level + doubt)? } else { f64::INFINITY };
    Ok(Answer::simulated(value, (high - value).max(value - law.quantile((level - doubt).max(0.0))?)))
}
