//! The signs and words that compare a variable with a value.

use models::question::Set;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    More,
    Between,
}

use Relation::*;

/// Where one spelling begins another, the longer comes first.
pub(super) const SIGNS: [(Relation, &str); 6] = [
    (Unequal, "≠,!=,<>,=/=,/=,~=,∉"),
    (AtLeast, "≥,>=,> =,=>"),
    (AtMost, "≤,<=,< =,=<"),
    (Equal, "==,=,∈"),
    (More, ">"),
    (Less, "<"),
];
pub(super) const WORDS: [(Relation, &str); 7] = [
    (AtLeast, "at least,no less than,no fewer than,not less than,greater than or equal to,more than or equal to"),
    (AtMost, "at most,no more than,not more than,no longer than,up to,within,does not exceed,less than or equal to"),
    (More, "more than,greater than,longer than,larger than,bigger than,exceeds,exceed,exceeding,over,above"),
    (Less, "less than,fewer than,shorter than,smaller than,under,below"),
    (Unequal, "not equal to,other than"),
    (Equal, "exactly,equals,equal to"),
    (Between, "between"),
];

impl Relation {
    /// The same relation, read from right to left.
    pub fn reversed(self) -> Self {
        match self {
            Less => More,
            AtMost => AtLeast,
            AtLeast => AtMost,
            More => Less,
            other => other,
        }
    }

    pub fn set(self, value: f64) -> Set {
        match self {
            Less => Set::at_least(value).complement(),
            AtMost => Set::more_than(value).complement(),
            Equal | Between => Set::only(value),
            Unequal => Set::only(value).complement(),
            AtLeast => Set::at_least(value),
            More => Set::more_than(value),
        }
    }
}
