//! The names of variables, and the counts, times and states that they are compared with.

use models::Model;
use models::chain::Clock;
use models::limits::MAX_RATE;
use models::message::{listed, quoted};
use models::question::Variable;

use super::Reader;
use super::text::{FILLERS, after, before, call, is_among, key, skipping, unwrapped};
use crate::input::number::{count, is_infinity, number};
use crate::input::words::{multiplier, numeral};
use crate::input::{Parsed, rate};

/// Whole numbers are told apart well past this.
const MAX_COUNT: f64 = 1e15;

type Names = &'static [(Variable, &'static str)];

const OF_QUEUE: Names = &[
    (Variable::State, "n l x ns ls state number numberinsystem numberpresent present systemsize insystem system"),
    (
        Variable::Waiting,
        "nq lq q queuelength queuesize numberinqueue numberwaiting numberinline queue inqueue line inline",
    ),
    (Variable::Wait, "wait waits waiting wq tq waitingtime waittime timewaiting timeinqueue timeinline queuetime"),
    (Variable::Wait, "queueingtime queuingtime delay waitinqueue waitsinqueue waitinline waitingtimeinqueue"),
    (Variable::Sojourn, "w t ws ts sojourn sojourntime timeinsystem systemtime totaltime response responsetime"),
    (Variable::Sojourn, "latency stay stays flowtime leadtime waitinsystem waitingtimeinsystem"),
];
const OF_PROCESS: Names = &[(Variable::State, "n l x state number population size insystem numberinsystem")];
const OF_CHAIN: Names = &[(Variable::State, "x n y z s state chain")];
const OF_RENEWAL: Names = &[
    (Variable::State, "n m count event events arrival arrivals renewals numberevents numberarrivals"),
    (
        Variable::Interval,
        "x t interval gap lifetime interarrival interarrivaltime timebetweenarrivals timebetweenevents",
    ),
];
/// Places, of which one can ask how many are there or how long they stay.
const PLACES: &str = "insystem system queue inqueue line inline waiting";

/// A variable as it was named, with the text of its time.
#[derive(Clone, Copy)]
pub(super) struct Named<'a> {
    pub variable: Variable,
    pub time: Option<&'a str>,
    is_place: bool,
}

impl Named<'_> {
    pub const STATE: Self = Self { variable: Variable::State, time: None, is_place: false };

    /// “More than 2 waiting” counts, and “more than 2 min waiting” times. So does “waiting more than 2”.
    pub fn compared_with(self, amount: &str, follows_it: bool) -> Self {
        let variable = match (self.variable, rate::unit_in(amount).is_some()) {
            _ if !self.is_place => self.variable,
            (Variable::State, true) => Variable::Sojourn,
            (Variable::Waiting, true) => Variable::Wait,
            (Variable::Wait, false) if follows_it => Variable::Waiting,
            (variable, _) => variable,
        };
        Self { variable, ..self }
    }
}

impl<'a> Reader<'a> {
    /// `wait`, `N_q`, `N(10 min)`, `X_5`.
    pub(super) fn variable(&self, text: &'a str) -> Option<Named<'a>> {
        let names = match self.scope.model {
            Model::Queue(_) | Model::Schedule(_) => OF_QUEUE,
            Model::BirthDeath(_) => OF_PROCESS,
            Model::Chain(_) => OF_CHAIN,
            Model::Renewal(_) => OF_RENEWAL,
        };
        let named = |name: &str, time| {
            let key = key(name);
            let variable = names.iter().find(|entry| is_among(&key, entry.1))?.0;
            Some(Named {
                variable,
                time,
                is_place: matches!(self.scope.model, Model::Queue(_)) && is_among(&key, PLACES),
            })
        };
        let subscripted = || {
            let at = text.find(|mark: char| mark.is_ascii_digit() || mark == '∞')?;
            let name = text[..at].strip_suffix("_{").map_or(&text[..at], |name| &text[..=name.len()]);
            named(name, Some(unwrapped(&text[name.len()..]))).filter(|_| !name.ends_with([' ', '-']))
        };
        let lettered = || before(text, "_t,_n").and_then(|name| named(name, Some(&text[text.len() - 1..])));
        named(text, None)
            .or_else(|| call(text).and_then(|(name, time)| named(name, Some(time))))
            .or_else(subscripted)
            .or_else(lettered)
    }

    pub(super) fn unknown_variable(&self, text: &str) -> String {
        let known = match self.scope.model {
            Model::Queue(_) | Model::Schedule(_) => {
                "N (the number in the system), Nq (the number waiting), wait, or time in system"
            }
            Model::BirthDeath(_) => "N, the state, as in P(N > 5) or P(N(2) = 0)",
            Model::Chain(_) => "X, the state, as in P(X = 0) or P(X(3) = 0)",
            Model::Renewal(_) => "N(t), the count of events, or interval",
        };
        format!("{} is not known here. Ask about {known}.", quoted(text))
    }

    /// The moment in `N(…)`; `None` for the long run.
    pub(super) fn moment(&mut self, text: &'a str) -> Parsed<Option<f64>> {
        let text = skipping(text, "time,step,t =,t=,n =,n=");
        match self.scope.model {
            _ if is_infinity(text) => Ok(None),
            Model::Renewal(_) if text.eq_ignore_ascii_case("t") && self.scope.window.is_some() => Ok(self.scope.window),
            _ if is_among(&text.to_lowercase(), "t n ") => {
                Err("Put a number for the time, as in N(10) or X(3).".into())
            }
            Model::Chain(chain) if chain.clock == Clock::Discrete => {
                match count(before(text, "steps,step").unwrap_or(text)) {
                    Ok(steps) if steps.fract() == 0.0 && (0.0..=MAX_COUNT).contains(&steps) => Ok(Some(steps)),
                    _ => Err(format!(
                        "This chain moves in steps. In place of {}, give a whole number up to 1e15.",
                        quoted(text)
                    )),
                }
            }
            _ => self.time(text).map(Some),
        }
    }

    fn time(&mut self, text: &'a str) -> Parsed<f64> {
        if !text.contains(|mark: char| mark.is_ascii_digit()) && rate::unit_in(text).is_none() {
            return if text.eq_ignore_ascii_case("zero") { Ok(0.0) } else { Err(self.no_number(text)) };
        }
        let time = rate::time(text, self.scope.unit)?;
        if !(0.0..=MAX_RATE).contains(&time) {
            return Err(format!("{} is out of range. Type a time from 0 to 1e30.", quoted(text)));
        }
        self.times.push((text, time));
        Ok(time)
    }

    fn no_number(&self, text: &str) -> String {
        let example = self.example();
        match text {
            "" => format!("A number is missing. Write it like {example}."),
            _ => format!("Put a number in place of {}, as in {example}.", quoted(text)),
        }
    }

    /// What a variable is compared with.
    pub(super) fn value(&mut self, variable: Variable, text: &'a str) -> Parsed<f64> {
        match self.scope.model {
            Model::Chain(_) => self.state(text).map(|state| state as f64).ok_or_else(|| self.unknown_state(text)),
            _ if variable.is_time() => self.time(text),
            _ => self.count(before(text, FILLERS).filter(|rest| !rest.is_empty()).unwrap_or(text)),
        }
    }

    /// `5`, `five`, `2 million`; or `s`, `K`, `K − 1`, which follow their sliders.
    fn count(&self, text: &str) -> Parsed<f64> {
        for (names, is_room) in [("s,c", false), ("k", true)] {
            let Some(rest) = after(text, names).filter(|rest| rest.is_empty() || rest.starts_with(['+', '-'])) else {
                continue;
            };
            let shift = if rest.is_empty() { 0.0 } else { number(rest)? };
            return Ok(if is_room { self.room()? } else { self.servers()? } + shift);
        }
        let lower = text.to_lowercase();
        let amount = lower.trim_end_matches(char::is_alphabetic);
        let value = match (numeral(&lower), multiplier(&lower[amount.len()..])) {
            (Some(value), _) => value,
            _ if is_among(&lower, "no none nobody") => 0.0,
            _ if rate::unit_in(text).is_some() => {
                return Err(format!(
                    "{} is a time, but this is a count. Leave the unit out, or ask about a time.",
                    quoted(text)
                ));
            }
            _ if !text.contains(|mark: char| mark.is_ascii_digit()) => return Err(self.no_number(text)),
            (_, Some(times)) => number(amount)? * times,
            _ => count(text)?,
        };
        if value.abs() <= MAX_COUNT {
            Ok(value)
        } else {
            Err("A count can be at most 1e15. Type a smaller one.".into())
        }
    }

    pub(super) fn servers(&self) -> Parsed<f64> {
        let servers = if let Model::Queue(queue) = self.scope.model { queue.servers } else { None };
        servers.map(|servers| servers as f64).ok_or_else(|| "This model has no finite s. Type a number instead.".into())
    }

    pub(super) fn room(&self) -> Parsed<f64> {
        let last = match self.scope.model {
            Model::Queue(queue) => queue.capacity,
            Model::Schedule(schedule) => schedule.capacity,
            Model::BirthDeath(model) => model.last,
            Model::Chain(_) | Model::Renewal(_) => return Err(self.no_number("k")),
        };
        last.map(|last| last as f64)
            .ok_or_else(|| "K is infinite, so the system is never full. Set K, or type a number.".into())
    }

    /// A chain's state by its label, or else by its number from 0, unless the labels are numbers themselves.
    pub(super) fn state(&self, text: &str) -> Option<usize> {
        let find = |text: &str| {
            let by = |is_same: fn(&str, &str) -> bool| self.labels.iter().position(|label| is_same(label, text));
            let numbered = || match &self.numbers {
                Some(numbers) => number(text).ok().and_then(|value| numbers.iter().position(|&one| one == value)),
                None => text.parse().ok().filter(|&state| state < self.labels.len()),
            };
            by(|a, b| a == b).or_else(|| by(|a, b| a.to_lowercase() == b.to_lowercase())).or_else(numbered)
        };
        find(text).or_else(|| find(after(text, "state").unwrap_or(text).trim_matches(['"', '\'', '“', '”', '‘'])))
    }

    pub(super) fn unknown_state(&self, text: &str) -> String {
        let labels: Vec<&str> = self.labels.iter().map(String::as_str).collect();
        let fault =
            if text.is_empty() { "A state is missing".into() } else { format!("No state is called {}", quoted(text)) };
        format!("{fault}. Name one of {}.", listed(&labels))
    }
}
