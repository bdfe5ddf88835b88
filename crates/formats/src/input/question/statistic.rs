//! What a question wants to know: `P(…)`, `π_3`, `E[…]`, `95th percentile of …`.

use models::message::quoted;
use models::question::Statistic;

use super::Reader;
use super::text::{after, call, inside, items, skipping, splits_on, unwrapped};
use crate::input::Parsed;
use crate::input::number::{Comma, number_with};

const CHANCE: &str = "probability,prob,pr,chance,likelihood,share of time,fraction of time,proportion of time,\
    share,fraction,proportion,how often,how likely";
const MOMENTS: [(Statistic, &str); 6] = [
    (Statistic::Mean, "expected value,expectation,expected,mean,average,avg,e"),
    (Statistic::Variance, "variance,var,v,σ^2"),
    (Statistic::Deviation, "standard deviation,std dev,stddev,stdev,std,sd,σ"),
    (Statistic::Quantile(0.5), "median"),
    (Statistic::Quantile(0.25), "lower quartile,first quartile"),
    (Statistic::Quantile(0.75), "upper quartile,third quartile"),
];

/// The start of a question, with the text that it is about.
pub(super) enum Head<'a> {
    /// An event, and the time in `π_3(10)`.
    Chance(&'a str, Option<&'a str>),
    Of(Statistic, &'a str),
    /// An event or a variable alone.
    Bare(&'a str),
}

impl<'a> Reader<'a> {
    pub(super) fn head(&self, text: &'a str) -> Parsed<Head<'a>> {
        let subject = |rest: &'a str| unwrapped(skipping(rest, "of,that,for,with"));
        if self.state(text).is_some() && !text.starts_with(|mark: char| mark.is_ascii_digit()) {
            return Ok(Head::Bare(text));
        }
        if let Some((statistic, rest)) = MOMENTS.into_iter().find_map(|(one, words)| Some((one, after(text, words)?))) {
            return Ok(Head::Of(statistic, subject(rest)));
        }
        if let Some((level, rest)) = self.percentile(text) {
            return Ok(Head::Of(Statistic::Quantile(level?), subject(rest)));
        }
        let Some(rest) = after(text, CHANCE).or_else(|| after(text, "pi,π,p")) else { return Ok(Head::Bare(text)) };
        if inside(rest).is_some() || !rest.starts_with(|mark: char| mark == '_' || mark.is_ascii_digit()) {
            return Ok(Head::Chance(subject(rest), None));
        }
        let state = rest.trim_start_matches('_');
        Ok(match call(state).filter(|_| self.state(state).is_none()) {
            Some((state, time)) => Head::Chance(unwrapped(state), Some(time)),
            None => Head::Chance(unwrapped(state), None),
        })
    }

    /// A level, and what it is a level of: `p95 wait`, `90% of N`, `wait p95`, `quantile(wait, 0.95)`.
    fn percentile(&self, text: &'a str) -> Option<(Parsed<f64>, &'a str)> {
        if let Some((name, arguments)) = call(text)
            && let Some(is_share) =
                [("percentile", false), ("quantile", true)].iter().find(|one| after(name, one.0) == Some(""))
            && let [subject, digits] = items(arguments)[..]
        {
            return Some((level(digits.trim_end_matches('%'), is_share.1 && !digits.ends_with('%')), subject));
        }
        // `p95` alone is the chance of state 95, and `p3(10)` that of state 3 at time 10.
        let is_state = |rest: &str| {
            after(text, "p").is_some()
                && (rest.is_empty()
                    || (inside(rest).is_some() && self.variable(unwrapped(rest)).is_none() && !rest.contains('|')))
        };
        leading_level(text).filter(|found| !is_state(found.1)).or_else(|| {
            splits_on(text, ' ').find_map(|(subject, rest)| {
                let (level, _) = leading_level(rest).filter(|found| found.1.is_empty())?;
                self.variable(subject).map(|_| (level, subject))
            })
        })
    }
}

fn leading_level(text: &str) -> Option<(Parsed<f64>, &str)> {
    let lettered = after(text, "p,q");
    let numbered = lettered.unwrap_or(text);
    let end = numbered.find(|mark: char| !mark.is_ascii_digit() && !".,".contains(mark)).unwrap_or(numbered.len());
    let (digits, rest) = (Some(&numbered[..end]).filter(|digits| !digits.is_empty())?, numbered[end..].trim());
    let rest = skipping(rest, "-,th,st,nd,rd");
    let signed = after(rest, "%ile,%,percent,per cent");
    let rest = skipping(signed.unwrap_or(rest), "-");
    let (as_quantile, as_percentile) = (after(rest, "quantile"), after(rest, "percentile,centile,pctl,pct"));
    let is_share = signed.is_none() && (as_quantile.is_some() || after(text, "q").is_some());
    let rest = as_quantile.or(as_percentile).or(signed.or(lettered).map(|_| rest))?;
    Some((level(digits, is_share), rest))
}

/// A percentage as a share. Where it `may_be_share`, a number below 1 is one already.
fn level(digits: &str, may_be_share: bool) -> Parsed<f64> {
    let value = number_with(digits, Comma::Decimal)?;
    match if may_be_share && value < 1.0 { value } else { value / 100.0 } {
        level if level > 0.0 && level < 1.0 => Ok(level),
        _ => Err(format!("A percentile lies above 0 and below 100. Change {}.", quoted(digits))),
    }
}
