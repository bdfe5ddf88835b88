//! Numbers as people write them: `2,5`, `1 000`, `1/3`, `1½`, `80%`, `2×10^3`, `∞`.

use models::message::quoted;

use super::Parsed;

/// The longest text that is read as one number.
const MAX_LENGTH: usize = 400;

const FRACTIONS: [(char, &str); 15] = [
    ('½', "1/2"),
    ('⅓', "1/3"),
    ('⅔', "2/3"),
    ('¼', "1/4"),
    ('¾', "3/4"),
    ('⅕', "1/5"),
    ('⅖', "2/5"),
    ('⅗', "3/5"),
    ('⅘', "4/5"),
    ('⅙', "1/6"),
    ('⅚', "5/6"),
    ('⅛', "1/8"),
    ('⅜', "3/8"),
    ('⅝', "5/8"),
    ('⅞', "7/8"),
];

/// What the comma in a number such as `1,250` means.
#[derive(Clone, Copy, PartialEq)]
pub enum Comma {
    Unknown,
    Decimal,
    Thousands,
}

impl Comma {
    /// What a comma means in a table, judged from the cells that leave no doubt.
    pub(crate) fn among<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Self {
        let has_decimal = |mark: char| {
            cells.clone().any(|cell| {
                cell.contains(mark)
                    && cell.rfind(['.', ',']) == cell.find(mark)
                    && !could_be_grouped(cell.trim_start_matches('-'), mark)
                    && number_with(cell, Self::Decimal).is_ok()
            })
        };
        match () {
            () if has_decimal('.') => Self::Thousands,
            () if has_decimal(',') => Self::Decimal,
            () => Self::Unknown,
        }
    }
}

/// Reads a cell of a table. Where commas mark decimals, the point in `1.250` marks thousands.
pub(crate) fn number_among(cell: &str, comma: Comma) -> Parsed<f64> {
    match cell.parse::<f64>() {
        _ if comma == Comma::Decimal && could_be_grouped(cell.trim_start_matches('-'), '.') => {
            number(&cell.replace('.', ""))
        }
        Ok(value) if value.is_finite() => Ok(value + 0.0),
        _ => number_with(cell, comma),
    }
}

/// Reads a finite number.
pub fn number(text: &str) -> Parsed<f64> {
    number_with(text, Comma::Unknown)
}

/// Reads a finite number whose surroundings settle what a lone comma means.
pub fn number_with(text: &str, comma: Comma) -> Parsed<f64> {
    if text.len() > MAX_LENGTH {
        return Err(format!("A number can have at most {MAX_LENGTH} characters."));
    }
    let plain = plain_text(text);
    let plain = plain.trim_start_matches('=').trim();
    if plain.is_empty() {
        return Err("Type a number, such as 2.5 or 1/3.".into());
    }
    let (body, divisor) = plain.strip_suffix('%').map_or((plain, 1.0), |body| (body.trim(), 100.0));
    match fraction(body, comma) {
        Ok(value) if value.is_finite() => Ok(value / divisor),
        Ok(_) => Err(format!("{} is too large. Type a smaller number.", quoted(text))),
        Err(Flaw::ZeroDivisor) => Err(format!("{} divides by zero. Change the number after the slash.", quoted(text))),
        Err(Flaw::Ambiguous(digits)) => Err(format!(
            "The comma in {} could mark thousands or decimals. Write {} or {}.",
            quoted(text),
            digits.replace(',', ""),
            digits.replace(',', ".")
        )),
        Err(Flaw::NotANumber) => Err(format!("{} is not a number. Write it like 2.5, 1/3 or 1e-3.", quoted(text))),
    }
}

/// Reads a number that should be whole, so `10,000` is ten thousand.
pub fn count(text: &str) -> Parsed<f64> {
    let plain = plain_text(text);
    if could_be_grouped(&plain, '.') {
        let (grouped, short) = (plain.replace('.', ""), plain.trim_end_matches('0').trim_end_matches('.'));
        let or_short = if short.contains('.') { String::new() } else { format!(" or {short}") };
        return Err(format!(
            "The point in {} could mark thousands or decimals. Write {grouped}{or_short}.",
            quoted(text)
        ));
    }
    number_with(text, Comma::Thousands)
}

pub fn is_infinity(text: &str) -> bool {
    let word = plain_text(text).to_ascii_lowercase();
    ["inf", "infinity", "infinite", "infty", "\\infty", "∞", "oo", "unlimited"].contains(&word.trim_start_matches('+'))
}

/// Replaces typographic signs, digits and spaces by their keyboard forms.
pub(crate) fn plain_text(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut raised = false;
    for character in text.chars() {
        let superscript = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().zip("0123456789-+".chars()).find(|pair| pair.0 == character);
        if superscript.is_some() && !raised {
            plain.push('^');
        }
        raised = superscript.is_some();
        match superscript.map_or(character, |pair| pair.1) {
            '−' | '–' | '—' | '‐' | '‑' => plain.push('-'),
            '⁄' | '∕' | '÷' => plain.push('/'),
            '×' | '·' | '⋅' => plain.push('*'),
            '’' => plain.push('\''),
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' => {}
            wide @ '！'..='～' => plain.extend(char::from_u32(wide as u32 - 0xfee0)),
            space if space.is_whitespace() => plain.push(' '),
            other => match FRACTIONS.iter().find(|entry| entry.0 == other) {
                Some((_, spelt)) => plain.extend([" ", spelt]),
                None => plain.push(other),
            },
        }
    }
    plain.trim().to_owned()
}

enum Flaw {
    NotANumber,
    ZeroDivisor,
    Ambiguous(String),
}

fn fraction(text: &str, comma: Comma) -> Result<f64, Flaw> {
    let (sign, text) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest.trim()),
        None => (1.0, text.strip_prefix('+').unwrap_or(text).trim()),
    };
    let Some((above, below)) = text.split_once('/') else { return Ok(sign * power(text, comma)? + 0.0) };
    let divisor = power(below.trim(), comma)?;
    if divisor == 0.0 {
        return Err(Flaw::ZeroDivisor);
    }
    let (whole, above) = match above.trim().split_once(' ') {
        Some((whole, part)) if part.len() < 3 => (decimal(whole, comma)?, part.trim()),
        _ => (0.0, above.trim()),
    };
    Ok(sign * (whole + power(above, comma)? / divisor) + 0.0)
}

/// A decimal with an optional power of ten: `2e3`, `2*10^3`, `10^3`.
fn power(text: &str, comma: Comma) -> Result<f64, Flaw> {
    let (mantissa, exponent) = match text.replace("**", "^").rsplit_once("10^") {
        Some(("", exponent)) => ("1".to_owned(), exponent.to_owned()),
        Some((before, exponent)) => {
            (before.trim().strip_suffix(['*', 'x']).ok_or(Flaw::NotANumber)?.to_owned(), exponent.to_owned())
        }
        None => match text.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa.to_owned(), exponent.to_owned()),
            None => return decimal(text, comma),
        },
    };
    let exponent: i32 = exponent.trim_matches([' ', '(', ')', '{', '}']).parse().map_err(|_| Flaw::NotANumber)?;
    let mantissa = decimal(mantissa.trim(), if comma == Comma::Unknown { Comma::Decimal } else { comma })?;
    format!("{mantissa}e{exponent}").parse().map_err(|_| Flaw::NotANumber)
}

fn decimal(text: &str, comma: Comma) -> Result<f64, Flaw> {
    if !text.chars().all(|c| c.is_ascii_digit() || ".,' _".contains(c)) {
        return Err(Flaw::NotANumber);
    }
    let lone_grouping = could_be_grouped(text, ',');
    if lone_grouping && comma == Comma::Unknown {
        return Err(Flaw::Ambiguous(text.to_owned()));
    }
    // The last point or comma is the decimal mark, unless it repeats.
    let mark = text
        .rfind(['.', ','])
        .filter(|&at| text.matches(&text[at..=at]).count() == 1 && !(lone_grouping && comma == Comma::Thousands));
    let (whole, decimals) = mark.map_or((text, ""), |at| (&text[..at], &text[at + 1..]));
    let groups: Vec<&str> = whole.split(['.', ',', '\'', ' ', '_']).collect();
    if let [first, middle @ .., last] = groups.as_slice() {
        // Indian grouping has pairs in the middle: 1,00,000.
        let regular =
            (1..=3).contains(&first.len()) && last.len() == 3 && middle.iter().all(|g| matches!(g.len(), 2 | 3));
        if !regular || first.starts_with('0') {
            return Err(Flaw::NotANumber);
        }
    }
    format!("{}.{decimals}", groups.concat()).parse().map_err(|_| Flaw::NotANumber)
}

/// Whether `text` is one to three digits, `mark`, and three more.
pub(crate) fn could_be_grouped(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(before, after)| {
        (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.len() == 3
            && before.chars().chain(after.chars()).all(|c| c.is_ascii_digit())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_numbers_as_people_write_them() {
        let written = [
            ("2,5", 2.5),
            ("0,125", 0.125),
            ("1,000.5", 1000.5),
            ("1.000,5", 1000.5),
            ("1 000", 1e3),
            ("1'000", 1e3),
            ("1,000,000", 1e6),
            ("1.000.000", 1e6),
            ("1,00,000", 1e5),
            (".5", 0.5),
            ("5.", 5.0),
            ("−2", -2.0),
            ("1 1/2", 1.5),
            ("1½", 1.5),
            ("-¼", -0.25),
            ("80 %", 0.8),
            ("1,5E-3", 1.5e-3),
            ("2×10⁻³", 2e-3),
            ("10^6", 1e6),
            ("１２", 12.0),
            ("\u{feff}4\u{a0}", 4.0),
            ("=1/4", 0.25),
            ("1234,567", 1234.567),
        ];
        for (text, value) in written {
            assert_eq!(number(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn refuses_what_is_unclear() {
        for text in ["", ".", "abc", "1,000", "1/0", "1 2", "1.2.3", "NaN", "inf", "1e999", "0x10", "1/2/3", "--1"] {
            assert!(number(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_comma_in_a_count_marks_thousands() {
        assert_eq!(count("10,000"), Ok(1e4));
        assert!(count("10.000").unwrap_err().contains("10000 or 10"));
    }
}
