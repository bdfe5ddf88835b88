//! Cuts pasted times into rows of cells: a column, a table, a row, or a list in brackets.

use models::message::quoted;
use models::unit::Unit;

use crate::input::clock::Clock;
use crate::input::matrix::prose::is_decoration;
use crate::input::matrix::split;
use crate::input::matrix::split::{span, unquoted};
use crate::input::number::{Comma, number_with};
use crate::input::words::seconds_in;
use crate::input::{Parsed, clock, rate};

const MAX_COLUMNS: usize = 100;
const MAX_CELLS: usize = 2_000_000;
/// The lines by which a separator is judged.
const SAMPLE: usize = 200;
const GAPS: [&str; 17] =
    ["", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "<na>", "nan", "np.nan", "nat", "null", "none", "missing"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Gap,
    Number,
    /// In seconds, with the unit that suits it.
    Time(f64, Unit),
    /// m:ss or h:mm, in the unit of its first part.
    TwoParts(f64),
    Word,
}

#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    pub kind: Kind,
}

pub(super) type Row<'a> = Vec<Cell<'a>>;

impl<'a> Cell<'a> {
    pub const BLANK: Self = Self { text: "", kind: Kind::Gap };

    pub fn new(text: &'a str) -> Self {
        let text = unquoted(text.trim());
        let is_error = text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A");
        let kind = match text.parse::<f64>() {
            Ok(value) if value.is_finite() => Kind::Number,
            _ if is_error || GAPS.iter().any(|gap| text.eq_ignore_ascii_case(gap)) => Kind::Gap,
            _ if text.starts_with(char::is_alphabetic) => Kind::Word,
            _ if number_with(text, Comma::Decimal).is_ok() => Kind::Number,
            _ => match (clock::read(text), rate::unit_in(text)) {
                (Some(Ok(Clock::Unsettled(value))), _) => Kind::TwoParts(value),
                (_, Some(unit)) => {
                    rate::time(text, Some(Unit::Second)).map_or(Kind::Word, |seconds| Kind::Time(seconds, unit))
                }
                _ => Kind::Word,
            },
        };
        Self { text, kind }
    }

    pub fn is_value(&self) -> bool {
        !matches!(self.kind, Kind::Gap | Kind::Word)
    }
}

pub(super) fn cell<'a>(row: &Row<'a>, column: usize) -> Cell<'a> {
    row.get(column).copied().unwrap_or(Cell::BLANK)
}

/// `None` if there are more than `most` rows.
pub(super) fn rows<'a>(text: &'a str, most: usize) -> Option<Parsed<Vec<Row<'a>>>> {
    let mut lines: Vec<&str> = split::lines(text).skip_while(|line| line.trim().is_empty()).take(most + 1).collect();
    if lines.len() > most {
        return None;
    }
    lines.retain(|line| !is_decoration(line));
    while lines.pop_if(|line| line.trim().is_empty()).is_some() {}
    if let Some(items) = list(text, &lines) {
        return (items.len() <= most).then(|| Ok(items.into_iter().map(|item| vec![Cell::new(item)]).collect()));
    }
    Some(separator(&lines).and_then(|separator| {
        let too_wide = |line| format!("{} has too many columns. Paste only the column of times.", quoted(line));
        let mut room = MAX_CELLS;
        let mut counted = |row: Row<'a>| {
            room = room.checked_sub(row.len())?;
            Some(row)
        };
        lines.iter().map(|line| cut(line, separator).and_then(&mut counted).ok_or_else(|| too_wide(line))).collect()
    }))
}

/// The items, if the text is one line, a list in brackets, or a vector as R prints it.
fn list<'a>(text: &'a str, lines: &[&'a str]) -> Option<Vec<&'a str>> {
    let printed = |line: &&'a str| {
        let (place, rest) = line.trim_start().strip_prefix('[')?.split_once("] ")?;
        place.parse::<usize>().is_ok().then(|| words(rest))
    };
    // R heads a vector of durations with their unit.
    let heading =
        lines.first().filter(|line| line.starts_with("Time differences in ")).into_iter().map(|line| vec![*line]);
    let values = lines[heading.len()..].iter().map(printed);
    if let Some(printout) = heading.map(Some).chain(values).collect::<Option<Vec<_>>>() {
        return Some(printout.concat());
    }
    let bracketed = ["[]", "{}", "()"].iter().find_map(|pair| {
        let (open, close) = (text.find(&pair[..1])?, text.rfind(&pair[1..])?);
        let after = text[close + 1..].trim();
        let ends_there = after.starts_with(", dtype=") || after.chars().all(|mark| ");".contains(mark));
        let follows_values = lines.iter().any(|line| {
            split::offset(text, line) + line.len() < open
                && words(line).iter().any(|word| whole(word).is_value())
                && !line.contains('=')
        });
        let items = items(text.get(open + 1..close).filter(|_| ends_there && !follows_values)?);
        Cell::new(items.first()?).kind.ne(&Kind::Word).then_some(items)
    });
    let [line] = lines else { return bracketed };
    let heading =
        [": ", "="].iter().find_map(|mark| line.split_once(mark)).filter(|_| line.starts_with(char::is_alphabetic));
    bracketed
        .or_else(|| Some(heading.map_or_else(|| items(line), |(heading, rest)| [vec![heading], items(rest)].concat())))
}

/// Splits at the strongest separator present, so that a weaker one may be a decimal comma.
pub(super) fn items(row: &str) -> Vec<&str> {
    let row = row.trim().trim_end_matches([',', ';']);
    let has_spaces = words(row).len() > 1;
    let parts: Vec<&str> = if row.contains([';', '\t']) && !row.contains(",\n") {
        row.split([';', '\t']).collect()
    } else if row.contains(", ") || row.contains(",\n") || !has_spaces {
        row.split(',').collect()
    } else {
        words(row)
    };
    parts.into_iter().map(|item| item.trim().trim_matches(['"', ','])).collect()
}

/// Cuts at spaces, but keeps `4 min`, `20 %` and `0 days 00:02:14` whole.
fn words(line: &str) -> Vec<&str> {
    let mut words: Vec<&str> = Vec::new();
    for word in line.split_whitespace() {
        let is_unit = word == "%" || seconds_in(word.trim_end_matches(['.', ','])).is_some();
        let follows = |last: &str| {
            (is_unit && last.ends_with(|mark: char| mark.is_ascii_digit()))
                || (word.contains(':') && last.ends_with(" days"))
        };
        match words.last_mut() {
            Some(last) if follows(last) => *last = span(line, &[last, word]),
            _ => words.push(word),
        }
    }
    words
}

/// Cuts at spaces, but keeps a name of several words whole. In a header, only wider gaps can show where one ends.
fn phrases(line: &str) -> Vec<&str> {
    let words = words(line);
    if line.trim().contains("  ") && words.iter().all(|word| !whole(word).is_value()) {
        return line.split("  ").map(str::trim).filter(|phrase| !phrase.is_empty()).collect();
    }
    let has_value = words.iter().take(MAX_COLUMNS).any(|word| whole(word).is_value());
    let is_name = |word: &str| has_value && word.starts_with(char::is_alphabetic) && whole(word).kind == Kind::Word;
    words.chunk_by(|a, b| is_name(a) && is_name(b)).map(|run| span(line, run)).collect()
}

/// A line as one cell.
fn whole(line: &str) -> Cell<'_> {
    Cell::new(line.trim().trim_end_matches([',', ';']))
}

fn cut(line: &str, separator: Option<u8>) -> Option<Row<'_>> {
    let cells = match separator {
        None => return Some(vec![whole(line)]),
        Some(b' ') => phrases(line),
        Some(separator) => split::at(line, &[separator], MAX_COLUMNS).ok()?,
    };
    (cells.len() <= MAX_COLUMNS).then(|| cells.into_iter().map(Cell::new).collect())
}

/// `None` for a single column, where a comma or a space lies within a number.
fn separator(lines: &[&str]) -> Parsed<Option<u8>> {
    let has_digit = |line: &&str| line.contains(|mark: char| mark.is_ascii_digit());
    let sample: Vec<&str> = lines.iter().copied().filter(has_digit).take(SAMPLE).collect();
    let is_common =
        |mark: &u8| 2 * sample.iter().filter(|line| line.contains(char::from(*mark))).count() > sample.len();
    if let Some(separator) = b"\t;|".iter().copied().find(is_common) {
        return Ok(Some(separator));
    }
    let starts_as_number =
        |line: &&str| line.trim_start_matches([' ', '"']).starts_with(|mark: char| mark.is_ascii_digit());
    let (singles, others): (Vec<&str>, Vec<&str>) = sample.iter().partition(|line| whole(line).is_value());
    let is_single = !singles.is_empty() && singles.len() > others.iter().copied().filter(starts_as_number).count();
    if !is_single {
        let values =
            |mark| sample.iter().filter_map(|line| cut(line, Some(mark))).flatten().filter(Cell::is_value).count();
        let (commas, spaces) = (values(b','), values(b' '));
        return Ok((commas.max(spaces) > singles.len()).then_some(if commas >= spaces { b',' } else { b' ' }));
    }

    let header = lines.iter().take_while(|line| !starts_as_number(line)).filter(|line| !line.trim().is_empty()).last();
    // A spreadsheet may end every line with a separator.
    if header.is_some_and(|line| line.trim_end().strip_suffix(',').is_some_and(|rest| rest.contains(','))) {
        return Ok(Some(b','));
    }
    for mark in [b',', b' '] {
        let pair = |line| cut(line, Some(mark)).filter(|row| row.len() == 2);
        let Some(pairs) = singles.iter().copied().filter(starts_as_number).map(pair).collect::<Option<Vec<Row>>>()
        else {
            continue;
        };
        // “Time, min” is one heading.
        let is_header = |line| pair(line).is_some_and(|row| !row[1].text.is_empty()) && !line.contains(", ");
        if mark == b',' && header.copied().is_some_and(is_header) {
            return Ok(Some(mark));
        }
        // Decimals come with a fixed number of digits, or else without zeros at the end.
        let is_padded = |row: &Row| row[1].text.len() > 1 && row[1].text.ends_with('0');
        let is_uneven = pairs.iter().any(|row| row[1].text.len() != pairs[0][1].text.len());
        if mark == b','
            && is_uneven
            && pairs.iter().any(is_padded)
            && !singles.iter().any(|line| line.contains(['.', ':']))
            && pairs.iter().all(|row| row[1].text.len() < 3)
        {
            return Err(format!(
                "{} could be one number or two columns. Write decimals with a point, or head each column.",
                quoted(singles[0])
            ));
        }
        let counts_from = |first: usize| pairs.iter().zip(first..).all(|(row, count)| row[0].text.parse() == Ok(count));
        if pairs.len() > 2 && (0..2).any(counts_from) && pairs.iter().any(|row| row[1].text != pairs[0][1].text) {
            return Err(format!(
                "{} could be one number, or a row’s number and its value. Write numbers like 1234.5, or part the \
                 columns with tabs or semicolons.",
                quoted(singles[1])
            ));
        }
    }
    Ok(None)
}
