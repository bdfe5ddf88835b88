//! What a question was understood to mean, in symbols and in plain words.

use models::Model;
use models::ask::Start;
use models::chain::{Chain, Clock};
use models::question::{Cut, Set, Statistic, Variable, numbered_labels};
use models::unit::Unit;

use super::Asked;
use crate::chain::short;
use crate::format;

/// The most states or ranges that are named one by one.
const MAX_NAMED: usize = 4;

impl Asked {
    /// `P(2 ≤ N < 4)`, `median wait`.
    pub(super) fn symbols(&self) -> String {
        let question = &self.question;
        let name = self.symbol(question.variable);
        let given = question.given.iter().map(|(variable, set)| self.inequality(*variable, set));
        let given: Vec<String> = given.chain(question.at_arrivals.then(|| "arrival".into())).collect();
        let given = if given.is_empty() { String::new() } else { format!(" | {}", given.join(", ")) };
        match &question.statistic {
            Statistic::Probability(set) => format!("P({}{given})", self.inequality(question.variable, set)),
            Statistic::Quantile(0.5) => format!("median {name}{given}"),
            Statistic::Quantile(level) => format!("p{} {name}{given}", hundredths(*level)),
            Statistic::Mean => format!("E[{name}{given}]"),
            Statistic::Variance => format!("Var({name}{given})"),
            Statistic::Deviation => format!("SD({name}{given})"),
        }
    }

    fn symbol(&self, variable: Variable) -> String {
        let name = match variable {
            Variable::State if self.model.chain().is_some() => "X",
            Variable::State => "N",
            Variable::Waiting => "Nq",
            Variable::Wait => "wait",
            Variable::Sojourn => "time in system",
            Variable::Interval => "interval",
        };
        self.question.time.map_or_else(|| name.to_owned(), |time| format!("{name}({})", self.time(time)))
    }

    fn inequality(&self, variable: Variable, set: &Set) -> String {
        let name = self.symbol(variable);
        let value = |at: f64| if variable.is_time() { self.time(at) } else { format::trimmed(at, 16) };
        if let Some(chain) = self.model.chain() {
            return match (labels(chain, set).as_slice(), labels(chain, &set.complement()).as_slice()) {
                ([one], _) => format!("{name} = {one}"),
                (_, [other]) if set.contains(f64::MAX) => format!("{name} ≠ {other}"),
                (some, _) => format!("{name} in {{{}}}", joined(some, ", ")),
            };
        }
        if let Some(other) = set.complement().single() {
            return format!("{name} ≠ {}", value(other));
        }
        let sign = |is_strict| if is_strict { '<' } else { '≤' };
        let range = |&(low, high): &(Cut, Cut)| match (low, high) {
            _ if low.at == high.at => format!("{name} = {}", value(low.at)),
            (Cut::BOTTOM, Cut::TOP) => format!("{name} ≥ 0"),
            (_, Cut::TOP) => format!("{name} {} {}", if low.is_above { '>' } else { '≥' }, value(low.at)),
            (Cut::BOTTOM, _) => format!("{name} {} {}", sign(!high.is_above), value(high.at)),
            _ => format!("{} {} {name} {} {}", value(low.at), sign(low.is_above), sign(!high.is_above), value(high.at)),
        };
        joined(&set.ranges().iter().map(range).collect::<Vec<_>>(), " or ")
    }

    /// One sentence that leaves no doubt about the bounds, the base or the start.
    pub fn meaning(&self) -> String {
        let question = &self.question;
        let (noun, remark) = self.noun(question.variable);
        let is_long_run = question.time.is_none() && !question.variable.is_time() && !question.at_arrivals;
        let mut sentence = match &question.statistic {
            Statistic::Probability(set) => self.share(set),
            statistic => {
                let what = match statistic {
                    Statistic::Quantile(level) => format!("{}% point of the", hundredths(*level)),
                    Statistic::Variance => "variance of the".into(),
                    Statistic::Deviation => "standard deviation of the".into(),
                    _ => "mean".into(),
                };
                let base = match question.variable {
                    Variable::Wait | Variable::Sojourn => ", over admitted customers",
                    _ if question.at_arrivals => ", as arrivals find it",
                    _ if is_long_run => ", over time in the long run",
                    _ => "",
                };
                format!("The {what} {noun}{remark}{base}")
            }
        };
        if let Some(time) = question.time {
            sentence += &format!(
                " {} {}",
                if matches!(self.model, Model::Renewal(_)) { "by" } else { "at" },
                self.moment(time)
            );
        }
        match &question.given {
            Some((Variable::Wait, set)) if *set == Set::more_than(0.0) => sentence += ", among those who wait at all",
            Some((variable, set)) => sentence += &format!(", given {}", self.inequality(*variable, set)),
            None => {}
        }
        let aside = match &self.model {
            Model::Queue(queue) if is_long_run && !queue.has_poisson_arrivals() => {
                " For what arrivals find, add “| arrival”."
            }
            _ => "",
        };
        format!("{sentence}{}.{aside}", self.origin())
    }

    /// What a variable is called, and what it takes in where books differ.
    fn noun(&self, variable: Variable) -> (&'static str, &'static str) {
        match (variable, &self.model) {
            (Variable::State, Model::Queue(_)) => ("number in the system", " (waiting or in service)"),
            (Variable::State, Model::Chain(chain)) if numbered_labels(&chain.labels).is_none() => {
                ("state", " (numbered from 0)")
            }
            (Variable::State, Model::Renewal(_)) => ("number of events", ""),
            (Variable::State, _) => ("state", ""),
            (Variable::Waiting, _) => ("number waiting", " (not in service)"),
            (Variable::Wait, Model::Queue(queue)) if queue.theta > 0.0 => ("wait", " (until served or giving up)"),
            (Variable::Wait, _) => ("wait", " (without service)"),
            (Variable::Sojourn, _) => ("time in the system", " (wait plus service)"),
            (Variable::Interval, Model::Renewal(model)) if model.interval.is_exponential() => {
                ("exponential interval", "")
            }
            (Variable::Interval, _) => ("interval between events", ""),
        }
    }

    fn share(&self, set: &Set) -> String {
        let question = &self.question;
        let (noun, remark) = self.noun(question.variable);
        let held = match (&self.model, question.variable) {
            (_, Variable::Interval) => return format!("The chance that an {noun} is {}", self.lengths(set)),
            (_, Variable::Wait | Variable::Sojourn) => {
                return format!("The share of admitted customers whose {noun}{remark} is {}", self.lengths(set));
            }
            (Model::Chain(chain), _) => format!("in state {}", joined(&labels(chain, set), " or ")),
            (Model::BirthDeath(_), _) => format!("in a state of {}", counts(set)),
            (Model::Renewal(_), _) => format!("{} events", counts(set)),
            (_, Variable::Waiting) => format!("{} waiting{remark}", counts(set)),
            _ => format!("{} in the system{remark}", counts(set)),
        };
        match (&self.model, question.time) {
            _ if question.at_arrivals => format!("The share of all arrivals who find {held}"),
            (Model::Queue(_), None) => format!("The long-run share of time with {held}"),
            (_, None) => format!("The long-run share of time {held}"),
            (Model::Queue(_) | Model::Renewal(_), _) => format!("The chance of {held}"),
            _ => format!("The chance of being {held}"),
        }
    }

    fn lengths(&self, set: &Set) -> String {
        let range = |&(low, high): &(Cut, Cut)| {
            let from = format!("{} {}", if low.is_above { "longer than" } else { "at least" }, self.time(low.at));
            let to = format!("{} {}", if high.is_above { "at most" } else { "shorter than" }, self.time(high.at));
            match (low, high) {
                _ if low.at == high.at => format!("exactly {}", self.time(low.at)),
                (Cut::BOTTOM, Cut::TOP) => "of any length".into(),
                (_, Cut::TOP) => from,
                (Cut::BOTTOM, _) => to,
                _ => format!("{from} but {to}"),
            }
        };
        joined(&set.ranges().iter().map(range).collect::<Vec<_>>(), ", or ")
    }

    /// The start, wherever it can matter.
    fn origin(&self) -> String {
        let (since, start) = match self.question.start {
            Some((since, state)) => (since, &Start::State(state)),
            None => (0.0, &self.start),
        };
        let state = match start {
            Start::State(state) => Some(*state),
            Start::Distribution(chances) => chances.iter().position(|&chance| chance == 1.0),
        };
        let from = match (&self.model, state) {
            (Model::Queue(_), _) if self.question.time.is_none() => return String::new(),
            (Model::Renewal(_), _) if self.question.start.is_none() => return String::new(),
            (Model::Chain(chain), Some(state)) => {
                format!("state {}", chain.labels.get(state).map_or_else(String::new, |label| short(label)))
            }
            (_, Some(state)) => format!("N = {}", format::whole(state)),
            (_, None) => "the weights under Start in".into(),
        };
        if since > 0.0 { format!(", from {from} at {}", self.moment(since)) } else { format!(", starting from {from}") }
    }

    fn is_in_steps(&self) -> bool {
        self.model.chain().is_some_and(|chain| chain.clock == Clock::Discrete)
    }

    pub(super) fn moment(&self, time: f64) -> String {
        format!("{} {}", if self.is_in_steps() { "step" } else { "time" }, self.time(time))
    }

    /// A time that was typed, with all its digits, in the unit that a person would say it in.
    pub(super) fn time(&self, time: f64) -> String {
        let Some(unit) = self.unit.filter(|_| time != 0.0 && !self.is_in_steps()) else {
            return format::trimmed(time, 8);
        };
        let seconds = time * unit.seconds();
        let is_short =
            |unit: &Unit| format::rounded(seconds / unit.seconds(), 4) == format::rounded(seconds / unit.seconds(), 12);
        let longest = Unit::ALL.into_iter().filter(is_short).rfind(|unit| unit.seconds() <= seconds * (1.0 + 1e-12));
        let spoken = if (1.0..1e3).contains(&time) && is_short(&unit) { unit } else { longest.unwrap_or(unit) };
        format!("{} {}", format::trimmed(seconds / spoken.seconds(), 8), spoken.symbol())
    }
}

fn hundredths(level: f64) -> String {
    format::trimmed(100.0 * level, 12)
}

fn labels(chain: &Chain, set: &Set) -> Vec<String> {
    chain
        .labels
        .iter()
        .enumerate()
        .filter(|(state, _)| set.contains(*state as f64))
        .map(|(_, label)| short(label))
        .collect()
}

/// In whole numbers, so that a strict bound is seen to be one.
fn counts(set: &Set) -> String {
    let whole = |count: f64| format::trimmed(count, 16);
    let run = |(first, last): (f64, f64)| match () {
        () if first == last => format!("exactly {}", whole(first)),
        () if last.is_infinite() => format!("{} or more", whole(first)),
        () => format!("{} to {}", whole(first), whole(last)),
    };
    joined(&set.runs().into_iter().map(run).collect::<Vec<_>>(), ", or ")
}

fn joined(items: &[String], joint: &str) -> String {
    match items.len() {
        0 => "(no possible value)".into(),
        1..=MAX_NAMED => items.join(joint),
        count => format!("{}{joint}{} others", items[..MAX_NAMED - 1].join(joint), count - MAX_NAMED + 1),
    }
}
