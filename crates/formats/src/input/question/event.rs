//! Events: `N > 5`, `2 ≤ N < 4`, `X in {A, B}`, `more than 5 in the system`, `N = 0 or N > 8`.

use models::Model;
use models::message::quoted;
use models::question::{Set, Variable};

use super::Reader;
use super::relation::Relation::{self, *};
use super::relation::{SIGNS, WORDS};
use super::text::{
    after, before, inside, is_among, items, key, outer, skipping, split_at, splits, splits_on, unwrapped,
};
use super::values::Named;
use crate::input::Parsed;
use crate::input::number::number;

pub(super) struct Event {
    pub variable: Variable,
    pub time: Option<f64>,
    pub set: Set,
    pub at_arrivals: bool,
}

impl<'a> Reader<'a> {
    /// With `is_announced`, as within `P(…)`, a value alone stands for being in that state.
    pub(super) fn event(&mut self, text: &'a str, is_announced: bool) -> Parsed<Event> {
        if self.state(text).is_some() {
            return self.compared(Named::STATE, Equal, text);
        }
        if let Some(inner) = inside(text) {
            return self.event(inner, is_announced);
        }
        if let Some(event) = self.by_name(text)? {
            return Ok(event);
        }
        // A label may hold any word or sign, so one that fills the right side is not taken apart.
        let names_state = self.relation(text).is_some_and(|(.., right)| self.state(right).is_some());
        let is_pair = |(left, right): &(&str, &str)| {
            !names_state && before(left, "than").is_none() && self.relation(left).and(self.relation(right)).is_some()
        };
        let either = splits(text, "or,∪,∨").find(is_pair);
        let both = || splits(text, "and,&&,&,∩,∧").chain(splits_on(text, ',')).find(is_pair);
        if let Some((left, right)) = either.or_else(both) {
            let (left, right) = (self.event(left, false)?, self.event(right, false)?);
            if (left.variable, left.time) != (right.variable, right.time) {
                return Err("Ask about one quantity at one time. Put a start after a bar, as in | N(0) = 2.".into());
            }
            return Ok(Event {
                set: if either.is_some() { left.set.or(&right.set) } else { left.set.and(&right.set) },
                ..left
            });
        }
        if let Some(opposite) =
            after(text, "not,¬").filter(|_| self.relation(text).is_none_or(|found| !found.0.is_empty()))
        {
            return self.event(opposite, is_announced).map(|event| Event { set: event.set.complement(), ..event });
        }
        self.comparison(text, is_announced)
    }

    /// `empty`, `full`, `wait`, `blocked`.
    fn by_name(&self, text: &str) -> Parsed<Option<Event>> {
        let (key, is_queue) = (key(text), matches!(self.scope.model, Model::Queue(_)));
        let is = |names: &str| is_among(&key, names);
        let is_blocked = is("block blocked blocking loss lost turnedaway rejected");
        let (variable, set) = match () {
            () if matches!(self.scope.model, Model::Chain(_) | Model::Renewal(_)) => return Ok(None),
            () if is("empty systemempty emptysystem idle systemidle extinct extinction") => {
                (Variable::State, Set::only(0.0))
            }
            () if is("full systemfull fullsystem") => (Variable::State, Set::only(self.room()?)),
            () if !is_queue => return Ok(None),
            () if is("abandon abandons abandonment giveup givesup givingup renege reneging") => {
                return Err("The share who give up is among the measures. Set θ under Customers to see it.".into());
            }
            () if is_blocked => (Variable::State, Set::only(self.room()?)),
            () if is("allbusy allserversbusy everyserverbusy") => (Variable::State, Set::at_least(self.servers()?)),
            () if is("noqueue noonewaiting queueempty emptyqueue") => (Variable::Waiting, Set::only(0.0)),
            () if is("wait waits waiting mustwait delay delayed") => (Variable::Wait, Set::more_than(0.0)),
            () if is("nowait nowaiting nodelay servedatonce") => (Variable::Wait, Set::only(0.0)),
            () => return Ok(None),
        };
        Ok(Some(Event { variable, time: None, set, at_arrivals: is_blocked }))
    }

    /// The first relation in the text, with what stands on either side.
    fn relation(&self, text: &'a str) -> Option<(&'a str, Relation, &'a str)> {
        let is_chain = self.scope.model.chain().is_some();
        let first = |tables: &[&[(Relation, &str)]]| {
            outer(text).find_map(|at| {
                let mut entries = tables.iter().copied().flatten();
                entries.find_map(|&(relation, words)| {
                    split_at(text, at, words).map(|(left, right)| (left, relation, right))
                })
            })
        };
        // “In” and “is” are also parts of names, as in “time in system”.
        let membership = || {
            let mut found = outer(text).filter_map(|at| {
                let outside = split_at(text, at, "is not in,not in,is not").map(|sides| (Unequal, sides));
                outside.or_else(|| split_at(text, at, "is in,in,is").map(|sides| (Equal, sides)))
            });
            let (relation, (left, right)) = found.find(|(_, (left, right))| {
                self.variable(left).is_some() && (is_chain || !right.starts_with(char::is_alphabetic))
            })?;
            Some((left, relation, right))
        };
        if is_chain { first(&[&SIGNS]).or_else(membership) } else { first(&[&SIGNS, &WORDS]).or_else(membership) }
    }

    fn comparison(&mut self, text: &'a str, is_announced: bool) -> Parsed<Event> {
        let found = self.relation(text);
        let (left, relation, right) = found.unwrap_or(("", Equal, skipping(text, "there,are,is")));
        if let Some(named) = self.variable(left) {
            return self.compared(named.compared_with(right, false), relation, right);
        }
        if let Some((middle, second, last)) = self.relation(right).filter(|_| found.is_some()) {
            let named = self.variable(middle).ok_or_else(|| self.unknown_variable(middle))?.compared_with(last, false);
            if ![[Less, AtMost], [More, AtLeast]].iter().any(|way| way.contains(&relation) && way.contains(&second)) {
                return Err("Both signs must point the same way, as in 2 ≤ N < 4.".into());
            }
            let (first, second) =
                (self.compared(named, relation.reversed(), left)?, self.compared(named, second, last)?);
            let set = first.set.and(&second.set);
            if set.ranges().is_empty() {
                return Err(format!(
                    "Nothing lies between the bounds in {}. Swap them, or turn the signs.",
                    quoted(text)
                ));
            }
            return Ok(Event { set, ..first });
        }
        if !key(left).is_empty() {
            let named = self.variable(right).ok_or_else(|| self.unknown_variable(left))?;
            return self.compared(named.compared_with(left, false), relation.reversed(), left);
        }
        // The amount comes first: “more than 5 in the system”.
        let counted = splits_on(right, ' ').find_map(|(amount, name)| {
            let named = self.variable(name).or_else(|| key(name).is_empty().then_some(Named::STATE))?;
            Some((amount, named.compared_with(amount, true)))
        });
        let is_value = self.scope.model.chain().is_some() || number(right).is_ok() || is_among(&key(right), "k s");
        match counted {
            Some((amount, named)) => self.compared(named, relation, amount),
            None if is_announced && is_value => self.compared(Named::STATE, relation, right),
            None if self.variable(right).is_some() => {
                Err(format!("Compare {} with a value, as in {}.", quoted(right), self.example()))
            }
            None => Err(self.unreadable(text)),
        }
    }

    fn compared(&mut self, named: Named<'a>, relation: Relation, values: &'a str) -> Parsed<Event> {
        let time = named.time.map(|time| self.moment(time)).transpose()?.flatten();
        let set = match relation {
            Equal => self.members(named.variable, values)?,
            Unequal => self.members(named.variable, values)?.complement(),
            Between => {
                let (low, high) = splits(values, "and").next().ok_or("Give both ends, as in between 2 and 4.")?;
                self.range(named.variable, [(AtLeast, low), (AtMost, high)])?
            }
            _ => self.bounded(named.variable, relation, values)?,
        };
        Ok(Event { variable: named.variable, time, set, at_arrivals: false })
    }

    /// The right side of an equality: `3`, `0 or 1`, `5 or more`, `{1, 3}`, `[2, 4)`.
    fn members(&mut self, variable: Variable, text: &'a str) -> Parsed<Set> {
        let open_ended = [(AtLeast, "or more,or longer,or above,+"), (AtMost, "or fewer,or less,or shorter,or below")];
        if self.state(text).is_some() {
            return self.bounded(variable, Equal, text);
        }
        if let Some((relation, value)) = open_ended.iter().find_map(|entry| Some((entry.0, before(text, entry.1)?))) {
            return self.bounded(variable, relation, value);
        }
        // Outside brackets, a comma within a number belongs to it.
        let is_list = inside(text).is_some() || self.scope.model.chain().is_some() || text.contains(", ");
        let listed = if is_list || splits(text, "or").next().is_some() { items(unwrapped(text)) } else { vec![text] };
        if let [low, high] = listed[..]
            && text.starts_with(['[', '('])
            && (self.scope.model.chain().is_none() || self.numbers.is_some())
        {
            let ends =
                (if text.starts_with('[') { AtLeast } else { More }, if text.ends_with(')') { Less } else { AtMost });
            return self.range(variable, [(ends.0, low), (ends.1, high)]);
        }
        listed.into_iter().try_fold(Set::default(), |set, item| Ok(set.or(&self.bounded(variable, Equal, item)?)))
    }

    fn range(&mut self, variable: Variable, [low, high]: [(Relation, &'a str); 2]) -> Parsed<Set> {
        // In “between 1 and 2 min”, the first bound would silently be in the model's unit.
        let has_unit = |text: &str| crate::input::rate::unit_in(text);
        if has_unit(low.1).is_none()
            && number(low.1) != Ok(0.0)
            && has_unit(high.1).is_some_and(|unit| Some(unit) != self.scope.unit)
        {
            return Err(format!("Give {} a unit too, as {} has.", quoted(low.1), quoted(high.1)));
        }
        let set = self.bounded(variable, low.0, low.1)?.and(&self.bounded(variable, high.0, high.1)?);
        if set.ranges().is_empty() {
            Err("Nothing lies between those bounds. Put the lower one first.".into())
        } else {
            Ok(set)
        }
    }

    fn bounded(&mut self, variable: Variable, relation: Relation, text: &'a str) -> Parsed<Set> {
        if let Some(numbers) = self.numbers.as_ref().filter(|_| relation != Equal) {
            let values = relation.set(number(text)?);
            return Ok(Set::of_states(numbers.len(), |state| values.contains(numbers[state])));
        }
        match self.value(variable, text)? {
            value if relation == Equal && !variable.is_time() && value.fract() != 0.0 => {
                Err(format!("A count is never {}. Type a whole number, or a list such as {{2, 5}}.", quoted(text)))
            }
            value => Ok(relation.set(value)),
        }
    }
}
