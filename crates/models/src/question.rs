//! A question whose answer is one number, such as P(N > 5) or the median wait.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub statistic: Statistic,
    pub variable: Variable,
    /// `None` asks about the long run.
    pub time: Option<f64>,
    /// An earlier time and the state at it, if the question names its own start.
    pub start: Option<(f64, usize)>,
    /// A condition at the question's own time.
    pub given: Option<(Variable, Set)>,
    /// Whether a count is taken as arrivals find it, and not over time.
    pub at_arrivals: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Statistic {
    Probability(Set),
    /// The least x with P(X ≤ x) at or above this level, which lies strictly between 0 and 1.
    Quantile(f64),
    Mean,
    Variance,
    Deviation,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Variable {
    /// The number in the system, the place of a chain's state in its list, or the count of events.
    State,
    /// The number waiting.
    Waiting,
    Wait,
    Sojourn,
    /// The time between two events of a renewal process.
    Interval,
}

impl Variable {
    pub fn is_time(self) -> bool {
        !matches!(self, Self::State | Self::Waiting)
    }
}

impl Question {
    /// The time from the start to the moment asked about.
    pub fn elapsed(&self) -> Option<f64> {
        Some(self.time? - self.start.map_or(0.0, |start| start.0))
    }

    /// The values that it names: those of its event and of its condition.
    pub fn sets(&self) -> impl Iterator<Item = (Variable, &Set)> {
        let event = if let Statistic::Probability(set) = &self.statistic { Some((self.variable, set)) } else { None };
        event.into_iter().chain(self.given.iter().map(|(variable, set)| (*variable, set)))
    }
}

/// A place on the line just below or just above a number, which tells < from ≤.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Cut {
    pub at: f64,
    pub is_above: bool,
}

impl Cut {
    pub const BOTTOM: Self = Self::below(f64::NEG_INFINITY);
    pub const TOP: Self = Self::above(f64::INFINITY);

    pub const fn below(at: f64) -> Self {
        Self { at, is_above: false }
    }

    pub const fn above(at: f64) -> Self {
        Self { at, is_above: true }
    }

    fn next_whole(self) -> f64 {
        if self.is_above { self.at.floor() + 1.0 } else { self.at.ceil() }
    }
}

/// A set of numbers, as ascending ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Set(Vec<(Cut, Cut)>);

impl Set {
    pub fn between(low: Cut, high: Cut) -> Self {
        Self(Vec::from_iter((low < high).then_some((low, high))))
    }

    pub fn all() -> Self {
        Self::between(Cut::BOTTOM, Cut::TOP)
    }

    pub fn only(value: f64) -> Self {
        Self::between(Cut::below(value), Cut::above(value))
    }

    pub fn more_than(value: f64) -> Self {
        Self::between(Cut::above(value), Cut::TOP)
    }

    pub fn at_least(value: f64) -> Self {
        Self::between(Cut::below(value), Cut::TOP)
    }

    /// Those of the states below `size` that pass a test.
    pub fn of_states(size: usize, holds: impl Fn(usize) -> bool) -> Self {
        let states = (0..size).filter(|&state| holds(state));
        Self(states.map(|state| (Cut::below(state as f64), Cut::above(state as f64))).collect())
    }

    pub fn ranges(&self) -> &[(Cut, Cut)] {
        &self.0
    }

    pub fn contains(&self, value: f64) -> bool {
        let reached = self.0.partition_point(|range| range.0 <= Cut::below(value));
        self.0[..reached].last().is_some_and(|range| Cut::above(value) <= range.1)
    }

    /// Its one member, if it has just one.
    pub fn single(&self) -> Option<f64> {
        if let [(low, high)] = self.0[..] { (low.at == high.at).then_some(low.at) } else { None }
    }

    pub fn complement(&self) -> Self {
        let lows = [Cut::BOTTOM].into_iter().chain(self.0.iter().map(|range| range.1));
        let highs = self.0.iter().map(|range| range.0).chain([Cut::TOP]);
        Self(lows.zip(highs).filter(|(low, high)| low < high).collect())
    }

    pub fn and(&self, other: &Self) -> Self {
        let overlap =
            |a: &(Cut, Cut), b: &(Cut, Cut)| (if a.0 > b.0 { a.0 } else { b.0 }, if a.1 < b.1 { a.1 } else { b.1 });
        let overlaps = self.0.iter().flat_map(|a| other.0.iter().map(move |b| overlap(a, b)));
        Self(overlaps.filter(|(low, high)| low < high).collect())
    }

    pub fn or(&self, other: &Self) -> Self {
        self.complement().and(&other.complement()).complement()
    }

    /// The first and the last of each run of its members among 0, 1, 2, …. The last may be infinite.
    pub fn runs(&self) -> Vec<(f64, f64)> {
        let mut runs: Vec<(f64, f64)> = Vec::new();
        for (low, high) in &self.0 {
            let (first, last) = (low.next_whole().max(0.0) + 0.0, high.next_whole() - 1.0);
            match runs.last_mut() {
                _ if first > last || first.is_infinite() => {}
                Some(before) if before.1 + 1.0 == first => before.1 = last,
                _ => runs.push((first, last)),
            }
        }
        runs
    }

    /// The numbers in the system at which a count lies in this set. `servers` may be infinite.
    pub fn as_states(&self, count: Variable, servers: f64) -> Self {
        if count != Variable::Waiting {
            return self.clone();
        }
        let range = |(first, last): (f64, f64)| {
            (Cut::below(if first == 0.0 { 0.0 } else { first + servers }), Cut::above(last + servers))
        };
        Self(self.runs().into_iter().map(range).filter(|range| range.0.at.is_finite()).collect())
    }
}

/// The numbers that a chain's states stand for, if every label is one.
pub fn numbered_labels(labels: &[String]) -> Option<Vec<f64>> {
    labels.iter().map(|label| label.replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_tell_strict_bounds_from_loose_ones() {
        let set = Set::at_least(2.0).and(&Set::at_least(4.0).complement());
        assert_eq!([1.9, 2.0, 3.9, 4.0].map(|value| set.contains(value)), [false, true, true, false]);
        assert_eq!(set.runs(), [(2.0, 3.0)]);
        assert_eq!(set.complement().runs(), [(0.0, 1.0), (4.0, f64::INFINITY)]);
        assert_eq!(set.or(&Set::only(4.0)).or(&Set::only(5.0)).runs(), [(2.0, 5.0)]);
        assert_eq!(Set::more_than(2.5).runs(), Set::at_least(2.5).runs());
    }

    #[test]
    fn nobody_waits_until_the_servers_are_busy() {
        let states = |set: Set, servers| set.as_states(Variable::Waiting, servers).runs();
        assert_eq!(states(Set::only(0.0), 3.0), [(0.0, 3.0)]);
        assert_eq!(states(Set::more_than(1.0), 3.0), [(5.0, f64::INFINITY)]);
        assert_eq!(states(Set::only(0.0), f64::INFINITY), [(0.0, f64::INFINITY)]);
        assert_eq!(states(Set::more_than(0.0), f64::INFINITY), []);
    }
}
