//! Cuts a formula into tokens, and settles the many spellings of each.

use models::expression::{Binary, Unary};
use models::message::quoted;

use super::{Flaw, Scope, names};
use crate::input::number;
use crate::input::number::plain_text;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    Name(String),
    Function(Function),
    Operator(Binary),
    /// Holds the bracket that closes it.
    Open(char),
    Close(char),
    /// One of `, ? : | ! %`.
    Mark(char),
    Not,
    If,
    Then,
    Else,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Function {
    Of(Unary),
    Between(Binary),
    /// LaTeX's `\frac{a}{b}`.
    Fraction,
}

/// The token that a reserved word or a LaTeX command stands for.
fn reserved(word: &str) -> Option<Token> {
    let of = |operation| Token::Function(Function::Of(operation));
    let between = |operation| Token::Function(Function::Between(operation));
    Some(match word.to_ascii_lowercase().as_str() {
        "abs" => of(Unary::Abs),
        "sqrt" => of(Unary::Sqrt),
        "exp" => of(Unary::Exp),
        "ln" | "log" => of(Unary::Ln),
        "log2" => of(Unary::Log2),
        "log10" => of(Unary::Log10),
        "floor" => of(Unary::Floor),
        "ceil" | "ceiling" => of(Unary::Ceil),
        "round" => of(Unary::Round),
        "sin" => of(Unary::Sin),
        "cos" => of(Unary::Cos),
        "tanh" => of(Unary::Tanh),
        "factorial" => of(Unary::Factorial),
        "min" => between(Binary::Min),
        "max" => between(Binary::Max),
        "pow" => between(Binary::Power),
        "choose" | "binomial" => between(Binary::Choose),
        "rational" | "fraction" => between(Binary::Over),
        "\\frac" | "\\dfrac" | "\\tfrac" | "\\nicefrac" | "\\sfrac" => Token::Function(Function::Fraction),
        "mod" | "\\bmod" => Token::Operator(Binary::Modulo),
        "and" | "\\land" => Token::Operator(Binary::And),
        "or" | "\\lor" => Token::Operator(Binary::Or),
        "\\cdot" | "\\times" => Token::Operator(Binary::Times),
        "\\le" | "\\leq" => Token::Operator(Binary::AtMost),
        "\\ge" | "\\geq" => Token::Operator(Binary::AtLeast),
        "\\ne" | "\\neq" => Token::Operator(Binary::Unequal),
        "not" => Token::Not,
        "if" | "ifelse" => Token::If,
        "then" => Token::Then,
        "else" | "otherwise" => Token::Else,
        _ => return None,
    })
}

/// Longer spellings come first.
const OPERATORS: [(&str, Binary); 20] = [
    ("**", Binary::Power),
    ("<=", Binary::AtMost),
    (">=", Binary::AtLeast),
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
    ("<>", Binary::Unequal),
    ("&&", Binary::And),
    ("||", Binary::Or),
    ("+", Binary::Plus),
    ("-", Binary::Minus),
    ("*", Binary::Times),
    ("/", Binary::Over),
    ("^", Binary::Power),
    ("<", Binary::Less),
    (">", Binary::Greater),
    ("=", Binary::Equal),
    ("&", Binary::And),
    ("≤", Binary::AtMost),
    ("≥", Binary::AtLeast),
    ("≠", Binary::Unequal),
];

/// Each token with the character at which it begins. The last is [`Token::End`].
pub(super) fn tokens(text: &str, scope: Scope) -> Result<Vec<(Token, usize)>, Flaw> {
    let (characters, places) = keyboard_form(text);
    let mut lexer = Lexer { at: after_heading(&characters), characters, scope, tokens: Vec::new(), calls: Vec::new() };
    let place = |at: usize| places.get(at).copied().unwrap_or_else(|| text.chars().count());
    while lexer.at < lexer.characters.len() {
        let start = lexer.at;
        lexer.read().map_err(|message| Flaw::new(place(start), message))?;
    }
    lexer.tokens.push((Token::End, lexer.at));
    Ok(lexer.tokens.into_iter().map(|(token, at)| (token, place(at))).collect())
}

/// The text without typographic forms, and where each of its characters came from.
fn keyboard_form(text: &str) -> (Vec<char>, Vec<usize>) {
    let mut plain = Vec::with_capacity(text.len());
    let mut raised = false;
    for (at, character) in text.chars().enumerate() {
        if character.is_ascii() {
            plain.push((character, at));
            raised = false;
            continue;
        }
        let spelt = plain_text(character.encode_utf8(&mut [0; 4]));
        let continues_a_power = raised && spelt.starts_with('^');
        raised = spelt.starts_with('^');
        let spelt = match spelt.as_str() {
            _ if continues_a_power => spelt[1..].to_owned(),
            _ if character == 'ⁿ' => "^n".to_owned(),
            "" => " ".to_owned(),
            // A vulgar fraction stands apart, so that `1½` is not `11/2`.
            fraction if fraction.len() == 3 && fraction.contains('/') => {
                let is_mixed = plain.last().is_some_and(|last: &(char, usize)| last.0.is_ascii_digit());
                if is_mixed { format!(" {fraction}") } else { format!("({fraction})") }
            }
            _ => spelt,
        };
        plain.extend(spelt.chars().map(|character| (character, at)));
    }
    plain.into_iter().unzip()
}

/// Where the formula begins, after a spreadsheet's `=` or a heading such as `λ_n =`.
fn after_heading(characters: &[char]) -> usize {
    let Some(equals) = characters.iter().position(|&character| character == '=') else { return 0 };
    let heading: String = characters[..equals].iter().filter(|character| !" _()[]$".contains(**character)).collect();
    let heading = names::key(&heading);
    let stem = heading.trim_end_matches(['n', 'ₙ']);
    let is_heading = heading.is_empty()
        || ["lambda", "mu", "birth", "death"].contains(&stem)
        || (stem.len() == 1 && stem != heading && characters[..equals].iter().any(|mark| "_(".contains(*mark)));
    if is_heading && characters.get(equals + 1) != Some(&'=') { equals + 1 } else { 0 }
}

struct Lexer<'a> {
    characters: Vec<char>,
    at: usize,
    scope: Scope<'a>,
    tokens: Vec<(Token, usize)>,
    /// For each open bracket, whether commas part arguments in it. Elsewhere `0,5` is a half.
    calls: Vec<bool>,
}

impl Lexer<'_> {
    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.at + ahead).copied().unwrap_or('\0')
    }

    fn skip_while(&mut self, keep_going: impl Fn(char) -> bool) {
        self.at += self.characters[self.at..].iter().take_while(|&&character| keep_going(character)).count();
    }

    fn since(&self, start: usize) -> String {
        self.characters[start..self.at].iter().collect()
    }

    fn read(&mut self) -> Result<(), String> {
        let (start, first) = (self.at, self.peek(0));
        if first.is_ascii_digit() || (first == '.' && self.peek(1).is_ascii_digit()) {
            return self.number();
        }
        if first.is_alphabetic() || (first == '\\' && self.peek(1).is_ascii_alphabetic()) {
            self.word();
            return Ok(());
        }
        let spelt = |spelling: &str| spelling.chars().enumerate().all(|(ahead, mark)| self.peek(ahead) == mark);
        if let Some((spelling, operator)) = OPERATORS.iter().find(|entry| spelt(entry.0)) {
            self.at += spelling.chars().count();
            self.tokens.push((Token::Operator(*operator), start));
            return Ok(());
        }
        self.at += 1;
        let token = match first {
            '(' | '[' | '{' => {
                let is_call = matches!(
                    self.tokens.last(),
                    Some((Token::Function(Function::Between(_)) | Token::If | Token::Operator(Binary::Modulo), _))
                );
                self.calls.push(is_call);
                Token::Open(if first == '(' { ')' } else { char::from(first as u8 + 2) })
            }
            ')' | ']' | '}' => {
                self.calls.pop();
                Token::Close(first)
            }
            ';' => Token::Mark(','),
            ',' | '?' | ':' | '|' | '!' | '%' => Token::Mark(first),
            '√' => Token::Function(Function::Of(Unary::Sqrt)),
            '∧' => Token::Operator(Binary::Min),
            '∨' => Token::Operator(Binary::Max),
            '\\' => {
                // LaTeX's thin spaces.
                self.at += usize::from(",;:! ".contains(self.peek(0)));
                return Ok(());
            }
            space if space.is_whitespace() || space == '$' => return Ok(()),
            other => return Err(format!("{} has no meaning in a formula. Remove it.", quoted(&other.to_string()))),
        };
        self.tokens.push((token, start));
        Ok(())
    }

    fn number(&mut self) -> Result<(), String> {
        let start = self.at;
        // LaTeX's `\frac12` takes one digit for each of its parts.
        if let (Some((Token::Function(Function::Fraction), _)), Some(above), Some(below)) =
            (self.tokens.last(), self.peek(0).to_digit(10), self.peek(1).to_digit(10))
        {
            self.at += 2;
            self.tokens.pop();
            self.tokens.push((Token::Number(f64::from(above) / f64::from(below)), start));
            return Ok(());
        }
        // Arguments parted by semicolons leave the comma free to mark decimals.
        let comma_is_decimal = !self.calls.last().is_some_and(|&is_call| is_call) || self.characters.contains(&';');
        self.skip_while(|character| character.is_ascii_digit() || character == '.');
        if self.peek(0) == ',' && self.peek(1).is_ascii_digit() && comma_is_decimal {
            self.at += 1;
            self.skip_while(|character| character.is_ascii_digit());
        }
        let sign = usize::from(matches!(self.peek(1), '+' | '-'));
        if matches!(self.peek(0), 'e' | 'E') && self.peek(1 + sign).is_ascii_digit() {
            self.at += 1 + sign;
            self.skip_while(|character| character.is_ascii_digit());
        }
        let text = self.since(start);
        let value = text.parse().ok().filter(|x: &f64| x.is_finite()).map_or_else(|| number::number(&text), Ok)?;
        self.tokens.push((Token::Number(value), start));
        Ok(())
    }

    fn word(&mut self) {
        let (start, first) = (self.at, self.peek(0));
        self.at += 1;
        // A Greek letter or a command is a name by itself, so `nμ` and `λn` are products.
        match first {
            '\\' => self.skip_while(|character| character.is_ascii_alphabetic()),
            greek if names::is_greek(greek) => {}
            _ => self.skip_while(|character| character.is_alphabetic() && !names::is_greek(character)),
        }
        if first != '\\' || reserved(&self.since(start)).is_none() {
            self.index();
        }
        let word = self.since(start);
        let key = names::key(&word);
        match reserved(&word).or_else(|| reserved(&key)) {
            _ if ["\\left", "\\right", "\\quad", "\\displaystyle"].contains(&word.as_str()) => {}
            Some(token) if self.scope.value(&key).is_none() => self.tokens.push((token, start)),
            _ => self.tokens.extend(factors(&key, self.scope).into_iter().map(|name| (Token::Name(name), start))),
        }
    }

    /// Passes the `1`, `₁`, `_max` or `_{12}` that ends a name.
    fn index(&mut self) {
        self.skip_while(|character| character.is_ascii_digit() || names::is_subscript(character));
        if self.peek(0) == '_' && self.peek(1) == '{' {
            self.at += 2;
            self.skip_while(char::is_alphanumeric);
            self.at += usize::from(self.peek(0) == '}');
        } else if self.peek(0) == '_' {
            self.skip_while(|character| character.is_alphanumeric() || character == '_');
        }
    }
}

/// The names in a run of letters: `an` and `nmu` are products, but `rate` is one name.
fn factors(word: &str, scope: Scope) -> Vec<String> {
    let mut pieces = Vec::new();
    let mut rest = word;
    while let Some(first) = rest.chars().next() {
        let after = names::split_greek(rest).map_or(&rest[first.len_utf8()..], |split| split.1);
        let after = after.trim_start_matches(|character: char| character.is_ascii_digit());
        pieces.push(rest[..rest.len() - after.len()].to_owned());
        rest = after;
    }
    let is_state = |piece: &String| scope.variable == Some(piece);
    let is_product = pieces.iter().all(|piece| is_state(piece) || scope.value(piece).is_some())
        || (pieces.len() == 2 && pieces.iter().any(is_state) && !word.contains('_'));
    if is_product && scope.value(word).is_none() { pieces } else { vec![word.to_owned()] }
}
