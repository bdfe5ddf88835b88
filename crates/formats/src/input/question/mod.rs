//! Questions as people type them: `P(N > 5)`, `P(wait > 2 min | wait > 0)`, `median wait`, `E[N(10)]`.
//! `docs/questions.md` has the grammar.

mod event;
mod relation;
mod statistic;
#[cfg(test)]
mod tests;
mod text;
mod values;

use models::Model;
use models::ask::MAX_STATE;
use models::message::quoted;
use models::question::{Question, Statistic, Variable, numbered_labels};
use models::unit::Unit;
use statistic::Head;
use text::{after, is_among, key, normalised, outer, skipping, split_at, splits, splits_on};

use super::digits::{rounded, typed};
use super::{Parsed, rate};

/// The most characters in a question.
pub const MAX_LENGTH: usize = 200;

const OPENERS: &str = "what is,what's,whats,find,compute,calculate,the,long-run,long run,steady-state,steady state";
const ARRIVAL_FINDS: &str = "an arrival finds,an arrival sees,arrival finds,arrival sees,arrivals find,arrivals see,\
    an arriving customer finds,a customer finds";

/// What a question's names and times refer to.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub model: &'a Model,
    pub unit: Option<Unit>,
    /// The time up to which a renewal process's events are counted, unless the question names one.
    pub window: Option<f64>,
}

pub fn read(text: &str, scope: Scope) -> Parsed<Question> {
    let plain = checked(text)?;
    Reader::new(scope).question(&plain)
}

/// The same question for a model whose unit changes from that of `scope` to another, or to none.
/// `None` if the text needs no change, or is no question.
pub fn converted(text: &str, scope: Scope, to: Option<Unit>) -> Option<String> {
    let (plain, from) = (checked(text).ok()?, scope.unit?);
    let mut reader = Reader::new(scope);
    reader.question(&plain).ok()?;
    let mut result = plain.clone();
    // From the end backwards, so that each edit leaves the places of the rest alone.
    let mut unedited = plain.len();
    let place = |piece: &str| piece.as_ptr() as usize - plain.as_ptr() as usize;
    while let Some(&(piece, time)) =
        reader.times.iter().filter(|one| place(one.0) < unedited).max_by_key(|one| place(one.0))
    {
        unedited = place(piece);
        let exact = time / Unit::rate_factor(Some(from), to);
        let written = match (rate::unit_in(piece), to) {
            (Some(_), None) => typed(time, 15),
            (None, Some(_)) if (rounded(exact, 6) - exact).abs() <= 4.0 * f64::EPSILON * exact => typed(exact, 6),
            // 2 min reads better than 0.0333…, and is exact.
            (None, Some(_)) => format!("{} {}", typed(time, 15), from.symbol()),
            _ => continue,
        };
        result.replace_range(unedited..unedited + piece.len(), &written);
    }
    Some(result).filter(|result| *result != plain)
}

fn checked(text: &str) -> Parsed<String> {
    match text.chars().nth(MAX_LENGTH) {
        Some(_) => Err(format!("A question can have at most {MAX_LENGTH} characters. Shorten it.")),
        None => Ok(normalised(text)),
    }
}

struct Reader<'a> {
    scope: Scope<'a>,
    /// A chain's labels, spelt as the question is.
    labels: Vec<String>,
    /// The same as numbers, if they all are.
    numbers: Option<Vec<f64>>,
    /// Each piece of the text that was read as a time.
    times: Vec<(&'a str, f64)>,
}

/// What may follow the heart of a question, within its brackets or after them.
#[derive(Default)]
struct Clauses<'a> {
    conditions: Vec<&'a str>,
    start: Option<&'a str>,
    time: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn new(scope: Scope<'a>) -> Self {
        let chain = scope.model.chain();
        Self {
            scope,
            labels: chain.iter().flat_map(|chain| &chain.labels).map(|label| normalised(label)).collect(),
            numbers: chain.and_then(|chain| numbered_labels(&chain.labels)),
            times: Vec::new(),
        }
    }

    fn question(&mut self, text: &'a str) -> Parsed<Question> {
        let mut clauses = Clauses::default();
        let text = skipping(text.trim_end_matches(['?', '=', '.', ' ']), OPENERS);
        let main = self.without_clauses(text, &mut clauses);
        let mut question = match self.head(main)? {
            Head::Chance(event, time) => {
                clauses.time = clauses.time.or(time);
                self.chance(self.without_clauses(event, &mut clauses), true)?
            }
            Head::Of(statistic, subject) => self.about(statistic, self.without_clauses(subject, &mut clauses))?,
            Head::Bare(name) if self.variable(name).is_some() && self.state(name).is_none() => {
                self.about(Statistic::Mean, name)?
            }
            Head::Bare(event) => self.chance(event, false)?,
        };
        if let Some(time) = clauses.time {
            if question.time.is_some() {
                return Err("The time is given twice. Keep one.".into());
            }
            question.time = self.moment(time)?;
        }
        let is_count_of_events = matches!(self.scope.model, Model::Renewal(_)) && !question.variable.is_time();
        if is_count_of_events && question.time.is_none() {
            question.time =
                Some(self.scope.window.ok_or("Say up to what time events are counted, as in P(N(10) = 3).")?);
        }
        if let Some(start) = clauses.start {
            let start = self.event(start, true)?;
            self.set_start(&mut question, event::Event { time: Some(0.0), ..start })?;
        }
        for condition in clauses.conditions {
            self.add_condition(&mut question, condition)?;
        }
        match (question.variable.is_time(), question.time) {
            (true, Some(_)) => {
                Err("Only a count or a state can be asked about at a given time. Leave the time out.".into())
            }
            (_, Some(_)) if question.at_arrivals => {
                Err("What arrivals find is known only in the long run. Leave the time out.".into())
            }
            _ => Ok(question),
        }
    }

    /// Takes `| …`, `starting from …` and `at time …` off the end.
    fn without_clauses(&self, mut text: &'a str, clauses: &mut Clauses<'a>) -> &'a str {
        if let Some((main, mut rest)) = splits(text, "|,given that,given,among,if").next() {
            let is_spaced = |(_, next): &(&str, &str)| !next.starts_with(|mark: char| mark.is_ascii_digit());
            let has_condition = |(_, next): &(&'a str, &'a str)| self.state(next).is_none();
            while let Some((first, next)) =
                splits_on(rest, ',').filter(is_spaced).chain(splits(rest, ";,|")).find(has_condition)
            {
                clauses.conditions.push(first);
                rest = next;
            }
            clauses.conditions.push(rest);
            text = main;
        }
        let starts = "starting from,starting with,starting in,starting at,starting";
        if let Some((main, start)) =
            splits(text, starts).find(|(main, start)| !main.ends_with('=') && !start.is_empty())
        {
            (text, clauses.start) = (main.trim_end_matches(','), Some(start));
        }
        let words = if matches!(self.scope.model, Model::Renewal(_)) { "at,after,by,in" } else { "at,after" };
        let is_time =
            |time: &str| skipping(time, "time,step,t =,t=,n =,n=").starts_with(|mark: char| mark.is_ascii_digit());
        if let Some((main, time)) =
            outer(text).filter_map(|at| split_at(text, at, words)).find(|found| is_time(found.1))
        {
            (text, clauses.time) = (main, Some(time));
        }
        text
    }

    fn chance(&mut self, text: &'a str, is_announced: bool) -> Parsed<Question> {
        let found = after(text, ARRIVAL_FINDS).filter(|_| matches!(self.scope.model, Model::Queue(_)));
        let event::Event { variable, time, set, at_arrivals } = self.event(found.unwrap_or(text), is_announced)?;
        let at_arrivals = (at_arrivals || found.is_some()) && !variable.is_time();
        Ok(Question { statistic: Statistic::Probability(set), variable, time, start: None, given: None, at_arrivals })
    }

    fn about(&mut self, statistic: Statistic, name: &'a str) -> Parsed<Question> {
        let named = self.variable(name).ok_or_else(|| match name {
            "" => format!("Say of what, as in {}.", if self.has_waits() { "median wait" } else { "E[N(3)]" }),
            _ => self.unknown_variable(name),
        })?;
        let time = named.time.map(|time| self.moment(time)).transpose()?.flatten();
        Ok(Question { statistic, variable: named.variable, time, start: None, given: None, at_arrivals: false })
    }

    fn add_condition(&mut self, question: &mut Question, text: &'a str) -> Parsed<()> {
        if self.has_waits() && is_among(&key(text), "arrival arrivals onarrival atarrival atarrivals seenbyarrivals") {
            question.at_arrivals = !question.variable.is_time();
            return Ok(());
        }
        if let Some(start) = after(text, "starting,start").filter(|_| self.state(text).is_none()) {
            let start = self.event(skipping(start, "=,from,with,in,at"), true)?;
            return self.set_start(question, event::Event { time: Some(0.0), ..start });
        }
        let event = self.event(text, false)?;
        if event.time.is_some() && event.time != question.time {
            return self.set_start(question, event);
        }
        let is_alike =
            event.variable == question.variable || !(event.variable.is_time() || question.variable.is_time());
        question.given = match question.given.take() {
            None if is_alike => Some((event.variable, event.set)),
            Some((variable, set)) if variable == event.variable => Some((variable, set.and(&event.set))),
            _ => {
                let cure = "Put a condition on the quantity that you ask about, as in P(wait > 2 | wait > 0).";
                return Err(format!("{} cannot be a condition here. {cure}", quoted(text)));
            }
        };
        Ok(())
    }

    fn set_start(&self, question: &mut Question, event: event::Event) -> Parsed<()> {
        let time = event.time.unwrap_or(0.0);
        let is_state = |state: &f64| event.variable == Variable::State && (0.0..=MAX_STATE as f64).contains(state);
        let Some(state) = event.set.single().filter(is_state) else {
            return Err("A start is one state, as in | N(0) = 2.".into());
        };
        if question.variable.is_time() {
            return Err("Times are given for the long run, which has no start. Leave the start out.".into());
        }
        if question.time.is_some_and(|asked| asked < time) {
            return Err("The condition must come before the time that you ask about. Swap the two.".into());
        }
        match question.start.replace((time, state as usize)) {
            Some(_) => Err("Two starts are given. Keep the later one.".into()),
            None => Ok(()),
        }
    }

    fn has_waits(&self) -> bool {
        matches!(self.scope.model, Model::Queue(_))
    }

    fn example(&self) -> String {
        match self.scope.model {
            Model::Queue(_) | Model::Schedule(_) => "P(N > 5) or P(wait > 2)".into(),
            Model::BirthDeath(_) => "P(N > 5)".into(),
            Model::Chain(_) => {
                format!("P(X = {})", self.labels.first().filter(|label| label.len() < 30).map_or("0", String::as_str))
            }
            Model::Renewal(_) => "P(N(10) = 3) or P(interval > 2)".into(),
        }
    }

    fn unreadable(&self, text: &str) -> String {
        let fault = if text.is_empty() {
            "The question is unfinished".into()
        } else {
            format!("{} was not understood", quoted(text))
        };
        format!("{fault}. Write it like {}, or choose an example.", self.example())
    }
}
