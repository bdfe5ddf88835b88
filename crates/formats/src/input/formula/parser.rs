//! A Pratt parser: each operator takes the operands that bind more tightly than it does.

use std::f64::consts::{E, PI};

use models::expression::{Binary, Expression, Unary};
use models::message::quoted;

use super::lexer::{Function, Token};
use super::{Flaw, Formula, Scope, names};

/// Keeps the recursion far from the end of the stack.
const MAX_DEPTH: usize = 120;
/// Chained comparisons repeat their middle part, so nesting them would double a formula's size each time.
const MAX_REPEATED_COST: f64 = 500.0;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    None,
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

impl Precedence {
    fn of(operator: Binary) -> Self {
        match operator {
            Binary::Or => Self::Or,
            Binary::And => Self::And,
            Binary::Plus | Binary::Minus | Binary::Min | Binary::Max => Self::Sum,
            Binary::Power => Self::Power,
            comparison if comparison.is_comparison() => Self::Comparison,
            _ => Self::Product,
        }
    }
}

type Subexpression = Result<Expression, Flaw>;

pub(super) fn parse(tokens: Vec<(Token, usize)>, scope: Scope) -> Result<Formula, Flaw> {
    let mut parser = Parser { tokens, next: 0, scope, names: Vec::new(), depth: 0, open_bars: 0 };
    if *parser.peek() == Token::End {
        return Err(Flaw::new(0, "Type a number or a formula."));
    }
    let expression = parser.expression(Precedence::None)?;
    match parser.peek() {
        Token::End => Ok(Formula { expression, names: parser.names }),
        Token::Close(_) => Err(parser.flaw("This bracket closes nothing. Remove it, or open it earlier.")),
        Token::Mark(',') => Err(parser.flaw("A comma belongs between a function's arguments, as in min(n, s).")),
        _ => Err(parser.flaw("This does not belong here. Remove it, or write a condition like n < 5 ? a : b.")),
    }
}

struct Parser<'a> {
    tokens: Vec<(Token, usize)>,
    next: usize,
    scope: Scope<'a>,
    names: Vec<(String, usize, bool)>,
    depth: usize,
    /// How many `|` of absolute values wait to be closed.
    open_bars: usize,
}

impl Parser<'_> {
    fn ahead(&self, count: usize) -> &(Token, usize) {
        &self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Token {
        &self.ahead(0).0
    }

    fn flaw(&self, message: &str) -> Flaw {
        Flaw::new(self.ahead(0).1, message)
    }

    fn accept(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn begins_operand(&self, token: &Token) -> bool {
        matches!(token, Token::Number(_) | Token::Name(_) | Token::Function(_) | Token::Open(_))
            || (*token == Token::Mark('|') && self.open_bars == 0)
    }

    /// Reads on while the operators bind more tightly than `floor`.
    fn expression(&mut self, floor: Precedence) -> Subexpression {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.flaw("This is nested too deeply. Use fewer brackets."));
        }
        let mut left = self.operand()?;
        let mut previous = None;
        // The right side of the last comparison, which `0 < n < 5` compares again.
        let mut compared: Option<Expression> = None;
        loop {
            let token = self.peek().clone();
            let is_implied = self.begins_operand(&token);
            let operator = match token {
                Token::Operator(operator) => operator,
                Token::Mark('%') if self.begins_operand(&self.ahead(1).0) => Binary::Modulo,
                Token::Mark(mark @ ('%' | '!')) => {
                    self.next += 1;
                    left = match mark {
                        '!' => Expression::unary(Unary::Factorial, left),
                        _ => Expression::binary(Binary::Over, left, Expression::Number(100.0)),
                    };
                    continue;
                }
                Token::Mark('?') | Token::If if floor < Precedence::Choice => {
                    left = self.choice(left)?;
                    continue;
                }
                _ if is_implied => Binary::Times,
                _ => break,
            };
            let precedence = Precedence::of(operator);
            if precedence <= floor {
                break;
            }
            if is_implied {
                self.check_implied_product(previous)?;
            } else {
                self.next += 1;
            }
            // Powers group to the right.
            let right =
                self.expression(if precedence == Precedence::Power { Precedence::Product } else { precedence })?;
            let middle = std::mem::replace(&mut compared, operator.is_comparison().then(|| right.clone()));
            left = match middle.filter(|_| operator.is_comparison()) {
                Some(middle) if middle.cost() > MAX_REPEATED_COST => {
                    return Err(self.flaw("This chain of comparisons is too long. Join them with “and”."));
                }
                Some(middle) => Expression::binary(Binary::And, left, Expression::binary(operator, middle, right)),
                None => Expression::binary(operator, left, right),
            };
            previous = Some(operator);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn check_implied_product(&self, previous: Option<Binary>) -> Result<(), Flaw> {
        if matches!(self.peek(), Token::Number(_)) {
            Err(self.flaw("An operator is missing before this number. Add +, − or *."))
        } else if previous == Some(Binary::Over) {
            Err(self.flaw("This could be above or below the division. Add brackets, as in 1/(2n) or (1/2)n."))
        } else {
            Ok(())
        }
    }

    /// `left ? a : b`, or `left if condition else b`. A missing alternative is zero.
    fn choice(&mut self, left: Expression) -> Subexpression {
        let is_question = *self.peek() == Token::Mark('?');
        self.next += 1;
        if is_question {
            let then = self.expression(Precedence::None)?;
            return Ok(Expression::choice(left, then, self.alternative(&Token::Mark(':'))?));
        }
        let condition = self.expression(Precedence::Choice)?;
        Ok(Expression::choice(condition, left, self.alternative(&Token::Else)?))
    }

    fn alternative(&mut self, marker: &Token) -> Subexpression {
        self.next += usize::from(*self.peek() == Token::Mark(',') && self.ahead(1).0 == Token::Else);
        if self.accept(marker) { self.expression(Precedence::None) } else { Ok(Expression::Number(0.0)) }
    }

    fn operand(&mut self) -> Subexpression {
        let (token, at) = self.ahead(0).clone();
        self.next += 1;
        match token {
            Token::Number(value) => Ok(Expression::Number(value)),
            Token::Name(name) => self.name(name, at),
            Token::Open(close) => self.bracketed(close, at),
            Token::Function(function) => self.call(function, at),
            Token::Operator(Binary::Modulo) => self.call(Function::Between(Binary::Modulo), at),
            Token::Operator(Binary::Plus) => self.expression(Precedence::Product),
            Token::Operator(Binary::Minus) => {
                Ok(Expression::unary(Unary::Negative, self.expression(Precedence::Product)?))
            }
            Token::Not | Token::Mark('!') => Ok(Expression::unary(Unary::Not, self.expression(Precedence::And)?)),
            Token::If => self.condition(at),
            Token::Mark('|') => {
                self.open_bars += 1;
                let inside = self.bracketed('|', at)?;
                self.open_bars -= 1;
                Ok(Expression::unary(Unary::Abs, inside))
            }
            Token::End => Err(Flaw::new(at, "The formula stops too soon. Add a number or a name.")),
            _ => Err(Flaw::new(at, "A number or a name is missing before this. Add one, or remove the sign.")),
        }
    }

    fn name(&mut self, name: String, at: usize) -> Subexpression {
        let value = self.scope.value(&name);
        match (name.as_str(), value) {
            (name, _) if self.scope.variable == Some(name) => return Ok(Expression::State),
            ("e", None) => return Ok(Expression::Number(E)),
            ("pi", None) => return Ok(Expression::Number(PI)),
            (_, None) if name.len() > 2 && !names::is_letter(&name) && *self.peek() == Token::Open(')') => {
                let known = "Use min, max, abs, sqrt, exp, ln, floor or ceil, or put * before the bracket.";
                return Err(Flaw::new(at, format!("{} is not a function. {known}", quoted(&name))));
            }
            _ => {}
        }
        if self.names.iter().all(|entry| entry.0 != name) {
            self.names.push((name, at, value.is_some()));
        }
        Ok(Expression::Number(value.unwrap_or(1.0)))
    }

    fn bracketed(&mut self, close: char, opened_at: usize) -> Subexpression {
        let inside = self.expression(Precedence::None)?;
        self.close(close, opened_at)?;
        Ok(inside)
    }

    fn close(&mut self, close: char, opened_at: usize) -> Result<(), Flaw> {
        if self.accept(&if close == '|' { Token::Mark('|') } else { Token::Close(close) }) {
            return Ok(());
        }
        Err(match self.peek() {
            Token::End => Flaw::new(opened_at, format!("This bracket is never closed. Add a “{close}”.")),
            _ => self.flaw(&format!("A “{close}” is needed here, to close the bracket.")),
        })
    }

    /// The arguments in brackets, or else the one that follows, as in `√n`.
    fn arguments(&mut self) -> Result<Vec<Expression>, Flaw> {
        let (Token::Open(close), opened_at) = *self.ahead(0) else {
            return Ok(vec![self.expression(Precedence::Product)?]);
        };
        self.next += 1;
        let mut arguments = vec![self.expression(Precedence::None)?];
        while self.accept(&Token::Mark(',')) {
            arguments.push(self.expression(Precedence::None)?);
        }
        self.close(close, opened_at)?;
        Ok(arguments)
    }

    fn call(&mut self, function: Function, at: usize) -> Subexpression {
        let mut arguments = self.arguments()?;
        let (operator, most) = match function {
            Function::Of(operation) => {
                return match (arguments.pop(), arguments.is_empty()) {
                    (Some(only), true) => Ok(Expression::unary(operation, only)),
                    _ => Err(Flaw::new(at, "This function takes one argument. Remove the others.")),
                };
            }
            Function::Fraction => {
                arguments.extend(self.arguments()?);
                (Binary::Over, 2)
            }
            Function::Between(operator @ (Binary::Min | Binary::Max)) => (operator, usize::MAX),
            Function::Between(operator) => (operator, 2),
        };
        let fits = (2..=most).contains(&arguments.len());
        let folded = arguments.into_iter().reduce(|left, right| Expression::binary(operator, left, right));
        folded.filter(|_| fits).ok_or_else(|| Flaw::new(at, "Give this function two arguments, as in min(n, s)."))
    }

    /// `if(condition, a, b)`, or `if condition then a else b`.
    fn condition(&mut self, at: usize) -> Subexpression {
        let condition = if self.has_several_arguments() {
            let mut parts = self.arguments()?.into_iter();
            if let (Some(condition), Some(then), otherwise, None) =
                (parts.next(), parts.next(), parts.next(), parts.next())
            {
                return Ok(Expression::choice(condition, then, otherwise.unwrap_or(Expression::Number(0.0))));
            }
            None
        } else {
            Some(self.expression(Precedence::Choice)?)
        };
        match condition {
            Some(condition) if self.accept(&Token::Then) => {
                let then = self.expression(Precedence::None)?;
                Ok(Expression::choice(condition, then, self.alternative(&Token::Else)?))
            }
            _ => Err(Flaw::new(at, "Write a condition as if(n < 5, a, b), or as if n < 5 then a else b.")),
        }
    }

    /// Whether a bracket opens here and holds a comma of its own.
    fn has_several_arguments(&self) -> bool {
        let mut depth = 0;
        for (token, _) in self.tokens.iter().skip(self.next) {
            match token {
                Token::Open(_) => depth += 1,
                Token::Close(_) => depth -= 1,
                Token::Mark(',') if depth == 1 => return true,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }
}
