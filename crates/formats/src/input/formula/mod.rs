//! Formulas as people write them: `a/(n+1)`, `min(n,s)·μ`, `2n`, `λ if n < 5 else 0`, `\frac{1}{3}`.

mod lexer;
pub mod names;
mod parser;

use std::fmt;

use models::expression::Expression;
use models::message::quoted;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 1000;

/// What is wrong with a formula, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Flaw {
    /// Counts characters from 0; the formula's length stands for its end.
    pub at: usize,
    pub message: String,
}

impl Flaw {
    fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "At character {}: {}", self.at + 1, self.message)
    }
}

/// What the names in a formula may stand for.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// By the spelling of [`names::key`].
    pub values: &'a [(String, f64)],
    /// The name of what the formula is a function of: the state `n`, or the time `t`.
    pub variable: Option<&'static str>,
}

impl Scope<'_> {
    fn value(&self, key: &str) -> Option<f64> {
        self.values.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }
}

/// A formula that is well formed, though some of its names may lack a value.
pub struct Formula {
    expression: Expression,
    /// Each parameter, with the character at which it first appears and whether the scope has a value for it.
    names: Vec<(String, usize, bool)>,
}

impl Formula {
    pub fn parse(text: &str, scope: Scope) -> Result<Self, Flaw> {
        if text.chars().nth(MAX_LENGTH).is_some() {
            return Err(Flaw::new(MAX_LENGTH, "A formula can have at most 1,000 characters. Shorten it."));
        }
        parser::parse(lexer::tokens(text, scope)?, scope)
    }

    /// The parameters that it uses, in order of appearance.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|entry| entry.0.as_str())
    }

    pub(crate) fn is_bound(&self) -> bool {
        self.names.iter().all(|entry| entry.2)
    }

    /// The formula as a function of the state alone.
    pub fn bound(self) -> Result<Expression, Flaw> {
        match self.names.iter().find(|entry| !entry.2) {
            None => Ok(self.expression),
            Some((name, at, _)) => {
                Err(Flaw::new(*at, format!("{} has no value. Give it one in params, or replace it.", quoted(name))))
            }
        }
    }
}

#[cfg(test)]
mod tests;
