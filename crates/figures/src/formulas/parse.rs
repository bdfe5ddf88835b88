//! Reads the notation in which this module's formulas are written, such as `pi[0] * a^n / n!`. It never sees a user's text.

use super::symbolic::{Operator, Symbolic};

/// `None` if `text` is malformed.
pub(super) fn parse(text: &str) -> Option<Symbolic> {
    let mut parser = Parser(text);
    parser.sum().filter(|_| parser.0.trim().is_empty())
}

struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.0.trim_start().strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn chain(
        &mut self,
        operators: [(char, Operator); 2],
        operand: fn(&mut Self) -> Option<Symbolic>,
    ) -> Option<Symbolic> {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.eat(*sign)) {
            left = Symbolic::Binary(operator, Box::new(left), Box::new(operand(self)?));
        }
        Some(left)
    }

    fn sum(&mut self) -> Option<Symbolic> {
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Option<Symbolic> {
        if self.eat('-') {
            return Some(Symbolic::Negated(Box::new(self.product()?)));
        }
        self.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::power)
    }

    fn power(&mut self) -> Option<Symbolic> {
        let base = Box::new(self.atom()?);
        Some(if self.eat('!') {
            Symbolic::Factorial(base)
        } else if self.eat('^') {
            Symbolic::Binary(Operator::Power, base, Box::new(self.atom()?))
        } else {
            *base
        })
    }

    fn atom(&mut self) -> Option<Symbolic> {
        if self.eat('(') {
            return self.sum().filter(|_| self.eat(')'));
        }
        let word = self.word()?;
        if let Ok(number) = word.parse() {
            Some(Symbolic::Number(number))
        } else if self.eat('[') {
            Some(Symbolic::Indexed(word.into(), Box::new(self.sum().filter(|_| self.eat(']'))?)))
        } else if self.eat('(') {
            let mut arguments = vec![self.sum()?];
            while self.eat(',') {
                arguments.push(self.sum()?);
            }
            self.eat(')').then(|| Symbolic::Call(word.into(), arguments))
        } else {
            Some(Symbolic::Symbol(word.into()))
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.0.trim_start();
        let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        self.0 = &text[length..];
        (length > 0).then(|| &text[..length])
    }
}
