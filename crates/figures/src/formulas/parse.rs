//! Reads the notation in which this module's formulas are written, such as `pi[0] * a^n / n!`. It never sees a user's text.

use super::expression::{Expression, Operator};

/// `None` if `text` is malformed.
pub(super) fn parse(text: &str) -> Option<Expression> {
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
        operand: fn(&mut Self) -> Option<Expression>,
    ) -> Option<Expression> {
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.eat(*sign)) {
            left = Expression::Binary(operator, Box::new(left), Box::new(operand(self)?));
        }
        Some(left)
    }

    fn sum(&mut self) -> Option<Expression> {
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Option<Expression> {
        if self.eat('-') {
            return Some(Expression::Negated(Box::new(self.product()?)));
        }
        self.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::power)
    }

    fn power(&mut self) -> Option<Expression> {
        let base = Box::new(self.atom()?);
        Some(if self.eat('!') {
            Expression::Factorial(base)
        } else if self.eat('^') {
            Expression::Binary(Operator::Power, base, Box::new(self.atom()?))
        } else {
            *base
        })
    }

    fn atom(&mut self) -> Option<Expression> {
        if self.eat('(') {
            return self.sum().filter(|_| self.eat(')'));
        }
        let word = self.word()?;
        if let Ok(number) = word.parse() {
            Some(Expression::Number(number))
        } else if self.eat('[') {
            Some(Expression::Indexed(word.into(), Box::new(self.sum().filter(|_| self.eat(']'))?)))
        } else if self.eat('(') {
            let mut arguments = vec![self.sum()?];
            while self.eat(',') {
                arguments.push(self.sum()?);
            }
            self.eat(')').then(|| Expression::Call(word.into(), arguments))
        } else {
            Some(Expression::Symbol(word.into()))
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.0.trim_start();
        let length = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        self.0 = &text[length..];
        (length > 0).then(|| &text[..length])
    }
}
