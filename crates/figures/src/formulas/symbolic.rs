//! A formula as a tree, which can be printed and evaluated.

use statrs::function::factorial::{binomial, factorial};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Symbolic {
    Number(f64),
    /// A name such as `mu` or `W_q`.
    Symbol(String),
    /// A member of a family, such as `pi[n + 1]`.
    Indexed(String, Box<Symbolic>),
    Binary(Operator, Box<Symbolic>, Box<Symbolic>),
    Negated(Box<Symbolic>),
    Factorial(Box<Symbolic>),
    /// `exp`, `sqrt`, `min`, `choose`, `sum(index, from, to, term)`, `prod` likewise, or a function that the scope knows.
    Call(String, Vec<Symbolic>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// The value of a symbol, or of a family or function at an argument.
pub(super) type Bindings<'a> = &'a dyn Fn(&str, Option<f64>) -> Option<f64>;

/// An endless sum is evaluated this far.
const MAX_TERMS: f64 = 3000.0;

impl Symbolic {
    /// `None` if a symbol has no value.
    pub fn evaluate(&self, bindings: Bindings) -> Option<f64> {
        let value = |part: &Self| part.evaluate(bindings);
        Some(match self {
            Self::Number(number) => *number,
            Self::Symbol(name) => bindings(name, None)?,
            Self::Indexed(name, index) => bindings(name, Some(value(index)?))?,
            Self::Negated(inner) => -value(inner)?,
            Self::Factorial(inner) => factorial(value(inner)? as u64),
            Self::Binary(operator, left, right) => operator.apply(value(left)?, value(right)?),
            Self::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("exp", [x]) => value(x)?.exp(),
                ("sqrt", [x]) => value(x)?.sqrt(),
                ("min", [a, b]) => value(a)?.min(value(b)?),
                ("choose", [n, k]) => binomial(value(n)? as u64, value(k)? as u64),
                ("sum" | "prod", [Self::Symbol(index), from, to, term]) => {
                    let (from, to) = (value(from)?, value(to)?);
                    let terms = (0..(to - from + 1.0).min(MAX_TERMS) as u32).map(|k| {
                        term.evaluate(&|name, at| {
                            if name == index { Some(from + f64::from(k)) } else { bindings(name, at) }
                        })
                    });
                    if name == "sum" { terms.sum::<Option<f64>>()? } else { terms.product::<Option<f64>>()? }
                }
                (_, [x]) => bindings(name, Some(value(x)?))?,
                _ => return None,
            },
        })
    }

    /// The same formula with numbers in place of the symbols that have a value.
    pub fn with_numbers(&self, bindings: Bindings) -> Self {
        let put = |part: &Self| Box::new(part.with_numbers(bindings));
        // Limits, indices and factorials read better worked out.
        let worked_out =
            |part: &Self| part.evaluate(bindings).map_or_else(|| part.with_numbers(bindings), Self::Number);
        match self {
            Self::Number(_) => self.clone(),
            Self::Symbol(_) => self.evaluate(bindings).map_or_else(|| self.clone(), Self::Number),
            Self::Indexed(name, index) => {
                self.evaluate(bindings).map_or_else(|| Self::Indexed(name.clone(), put(index)), Self::Number)
            }
            Self::Negated(inner) => Self::Negated(put(inner)),
            Self::Factorial(inner) => Self::Factorial(Box::new(worked_out(inner))),
            Self::Binary(operator, left, right) => Self::Binary(*operator, put(left), put(right)),
            Self::Call(name, arguments) => Self::Call(
                name.clone(),
                match arguments.as_slice() {
                    [index @ Self::Symbol(bound), from, to, term] => {
                        let term = term.with_numbers(&|name, at| if name == bound { None } else { bindings(name, at) });
                        vec![index.clone(), worked_out(from), worked_out(to), term]
                    }
                    _ => arguments.iter().map(|argument| argument.with_numbers(bindings)).collect(),
                },
            ),
        }
    }
}

impl Operator {
    fn apply(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Power => left.powf(right),
        }
    }
}
