//! R's constructors.

use models::limits::MAX_STATES;

use super::brackets::{group_at, inside};
use super::labels::with_names;
use super::split::{MAX_SIDE, unquoted};
use super::surroundings::with_surroundings;
use super::{MatrixText, Parsed, Row, TOO_MANY_STATES, split};

/// The longest code in which variables are looked up.
const MAX_SEARCHED: usize = 1 << 20;

/// Each argument's name, which may be empty, and its value.
type Arguments<'a> = Vec<(&'a str, &'a str)>;

/// The entries, row by row, with the labels of the rows and of the columns.
type Labelled<'a> = (Vec<Row<'a>>, [Row<'a>; 2]);

/// Reads `matrix(c(…), …)`, `rbind(c(…), …)`, `cbind(c(…), …)` and heemod's `define_transition(…)`; `None` for other
/// code.
pub(super) fn call(code: &str) -> Option<Parsed<MatrixText<'_>>> {
    let functions = ["matrix", "rbind", "cbind", "define_transition"];
    let (name, start, span) = functions.into_iter().find_map(|name| {
        let opener = |start: usize| code.len() - code[start + name.len()..].trim_start_matches(' ').len();
        let is_call = |&start: &usize| code[opener(start)..].starts_with('(') && !code[..start].ends_with("as.");
        let start = code.match_indices(name).map(|found| found.0).find(is_call)?;
        Some((name, start, group_at(code, opener(start))?))
    })?;
    let given = arguments(&code[span.start + 1..span.end - 1])?;
    let read = match name {
        "matrix" => matrix(&given, code)?,
        "define_transition" => {
            let entries: Row =
                given.iter().filter(|argument| argument.0.is_empty()).map(|argument| argument.1).collect();
            let side = value_of(&given, "state_names").map(|names| labels(names, code)).unwrap_or_default();
            cut(&entries, entries.len().isqrt()).map(|rows| (rows, [side, Row::new()]))
        }
        _ => bound(&given, name == "cbind", code)?,
    };
    Some(read.and_then(|(rows, [side, names])| {
        // Labels may also be set afterwards.
        let (before, after) = (&code[..start], &code[span.end..]);
        let set = |function| assigned(after.split_once(function)?.1.split_once(')')?.1);
        let later = |function, at: usize| {
            let names = set(function).map(|names| labels(names, code));
            names.or_else(|| dimnames(set("dimnames(")?, code).into_iter().nth(at))
        };
        let (side, names) = (later("rownames(", 0).unwrap_or(side), later("colnames(", 1).unwrap_or(names));
        // The markovchain package takes them as `states`.
        let mut states = code.split("states").skip(1).take(8).filter_map(|rest| Some(labels(assigned(rest)?, code)));
        let states = states.find(|states| side.is_empty() && names.is_empty() && states.len() == rows.len());
        with_surroundings(with_names(rows, states.unwrap_or(side), names)?, before, after)
    }))
}

fn matrix<'a>(given: &Arguments<'a>, code: &'a str) -> Option<Parsed<Labelled<'a>>> {
    let mut unnamed = given.iter().filter(|argument| argument.0.is_empty()).map(|argument| argument.1);
    let [data, height, width, by_row, names] =
        ["data", "nrow", "ncol", "byrow", "dimnames"].map(|key| value_of(given, key).or_else(|| unnamed.next()));
    let entries: Row = vector(data?, code)?.into_iter().map(|entry| entry.1).collect();
    let count = |side: Option<&str>| side?.trim_end_matches('L').parse::<usize>().ok().filter(|&count| count > 0);
    let names = names.map(|list| dimnames(list, code)).unwrap_or_default();
    let (height, width) = match (count(height), count(width)) {
        // Only labels can say which states a matrix that is not square holds.
        _ if names[0].len() * names[1].len() == entries.len() => (names[0].len(), names[1].len()),
        (Some(side), _) | (_, Some(side)) => (side, side),
        _ => (entries.len().isqrt(), entries.len().isqrt()),
    };
    if height.max(width) > MAX_STATES {
        return Some(Err(TOO_MANY_STATES.into()));
    }
    if height * width != entries.len() {
        return Some(Err(not_square(entries.len(), height)));
    }
    let is_by_row = by_row.is_some_and(|flag| flag.starts_with(['T', '1']));
    let entry =
        |row: usize, column: usize| entries[if is_by_row { row * width + column } else { column * height + row }];
    Some(Ok(((0..height).map(|row| (0..width).map(|column| entry(row, column)).collect()).collect(), names)))
}

/// `rbind` and `cbind` take their other labels from the first vector.
fn bound<'a>(given: &Arguments<'a>, is_by_column: bool, code: &'a str) -> Option<Parsed<Labelled<'a>>> {
    if given.len() > MAX_SIDE {
        return Some(Err(TOO_MANY_STATES.into()));
    }
    let mut labels = [given.iter().map(|argument| unquoted(argument.0)).collect(), Row::new()];
    let mut rows: Vec<Row> = Vec::new();
    for argument in given {
        let (names, entries): (Row, Row) = vector(argument.1, code)?.into_iter().unzip();
        if entries.len() > MAX_SIDE {
            return Some(Err(TOO_MANY_STATES.into()));
        }
        if rows.is_empty() {
            labels[1] = names.into_iter().map(unquoted).collect();
        }
        rows.push(entries);
    }
    if is_by_column && rows.iter().all(|column| column.len() == rows[0].len()) {
        rows = (0..rows[0].len()).map(|at| rows.iter().map(|column| column[at]).collect()).collect();
        labels.reverse();
    }
    Some(Ok((rows, labels)))
}

fn cut<'a>(entries: &[&'a str], side: usize) -> Parsed<Vec<Row<'a>>> {
    if side == 0 || side * side != entries.len() {
        return Err(not_square(entries.len(), side));
    }
    Ok(entries.chunks(side).map(<[_]>::to_vec).collect())
}

fn not_square(count: usize, side: usize) -> String {
    format!("{count} entries do not fill {side} rows of {side}. Make the matrix square.")
}

fn arguments(text: &str) -> Option<Arguments<'_>> {
    let named = |argument| {
        let split = str::split_once(argument, '=').filter(|(name, _)| !name.contains('('));
        split.map_or(("", argument), |(name, value)| (name.trim(), value.trim()))
    };
    Some(split::at(text, b",", MAX_SIDE * MAX_SIDE).ok()?.into_iter().map(named).collect())
}

fn value_of<'a>(given: &Arguments<'a>, key: &str) -> Option<&'a str> {
    given.iter().find(|argument| argument.0 == key).map(|argument| argument.1)
}

/// The items of `c(…)`, or of the variable that was set to it.
fn vector<'a>(text: &'a str, code: &'a str) -> Option<Arguments<'a>> {
    let items = |call: &'a str| arguments(inside(call.strip_prefix('c')?.trim_start())?);
    items(text).or_else(|| {
        let code = Some(code).filter(|code| code.len() < MAX_SEARCHED)?;
        let mut lines =
            code.split_inclusive('\n').take(MAX_SIDE).filter(|line| !text.is_empty() && line.starts_with(text));
        lines.find_map(|line| items(assigned(&code[split::offset(code, line) + text.len()..])?))
    })
}

/// The call or the name after `<-` at the start of `text`, past any `colnames(P) <-` that shares it.
fn assigned(mut text: &str) -> Option<&str> {
    let mut value = None;
    while let Some(rest) = ["<-", "="].iter().find_map(|arrow| text.trim_start_matches(' ').strip_prefix(arrow)) {
        let rest = rest.trim_start();
        let name = rest.find(|mark: char| !mark.is_alphanumeric() && !"._ ".contains(mark)).unwrap_or(rest.len());
        let end = if rest[name..].starts_with('(') { group_at(rest, name)?.end } else { name };
        (value, text) = (Some(rest[..end].trim()), &rest[end..]);
    }
    value
}

fn labels<'a>(text: &'a str, code: &'a str) -> Row<'a> {
    vector(text, code).unwrap_or_default().into_iter().map(|item| unquoted(item.1)).collect()
}

fn dimnames<'a>(text: &'a str, code: &'a str) -> [Row<'a>; 2] {
    let lists = text.strip_prefix("list").and_then(|list| arguments(inside(list.trim_start())?)).unwrap_or_default();
    [0, 1].map(|at| lists.get(at).map(|list| labels(list.1, code)).unwrap_or_default())
}
