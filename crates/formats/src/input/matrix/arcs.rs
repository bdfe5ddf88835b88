//! Tables with one arc to a row: under a header such as `from,to,rate`, or without one.

use std::collections::HashSet;

use models::message::{listed, quoted};

use super::cells::{cell, is_blank, is_number, is_total, is_word, line_of, used};
use super::labels::{is_negative, is_range, whole};
use super::prose::{MAX_PROSE, is_ornament, skipped};
use super::sparse::{Arc, Sparse};
use super::split::{gapped, span, unquoted};
use super::written::Entries;
use super::{Context, Parsed, Row, WrittenMatrix, prism, split};
use crate::input::heading::Heading;
use crate::input::number::{Comma, number_with};
use crate::input::{heading, rate};

pub(super) const MAX_ARCS: usize = 500_000;
pub(super) const TOO_MANY_ARCS: &str = "The limit is 500,000 arcs. Give the chain as a matrix.";
/// A wider row is no arc.
const MAX_COLUMNS: usize = 40;
/// Stands for two or more spaces as a separator, so that labels may hold single ones.
const GAP: u8 = 0;

const FROM: &str = "from source src origin current start i parent before old prev previous state tail orig";
const TO: &str = "to target dst dest destination next end j child after new head";
const RATES: &str = "rate rates intensity hazard lambda λ q qij";
const PROBABILITIES: &str = "probability probabilities prob proba pr p pij chance share proportion percent percentage";
const COUNTS: &str = "count counts n freq frequency number transitions";
const TIMES: &str = "time duration mttf mttr mtbf seconds minutes hours days weeks months years";

/// `None` if the text is no such table.
pub(super) fn read(text: &str, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let lines = || split::lines(text).filter(|line| !is_ornament(line));
    let head: Row = lines().take(MAX_PROSE + 4).collect();
    let separator = separator(&head);
    let cut = |lines: &[_]| rows(lines, separator);
    let could_be_arc = |row: &Row| row.len() > 2 && row.len() < 8 && row[..2].iter().all(|cell| is_state(cell));
    cut(&head)?.iter().find(|row| could_be_arc(row) || columns(row).is_some())?;
    let all: Row = lines().take(MAX_ARCS + MAX_PROSE).collect();
    if all.len() > MAX_ARCS {
        return from_rows(&cut(&head)?, false, context).map(|_| Err(TOO_MANY_ARCS.into()));
    }
    let mut rows = cut(&all)?;
    if let Some(written) = prism::read(&rows, context) {
        return Some(written);
    }
    if separator == b' ' {
        // The words of “10 h” are one entry.
        for (row, line) in rows.iter_mut().zip(&all).filter(|(row, _)| row.len() > 3) {
            let entry = span(line, &row[2..]);
            if rate::unit_in(entry).is_some() {
                row.splice(2.., [entry]);
            }
        }
    }
    from_rows(&rows, false, context)
}

/// The first that parts most lines in three. Only one is tried, since a label may hold the others.
fn separator(lines: &[&str]) -> u8 {
    let parts_most = |separator: &u8| {
        let is_parted =
            |line: &&&str| line.split(char::from(*separator)).nth(1 + usize::from(line.contains(' '))).is_some();
        2 * lines.iter().filter(is_parted).count() >= lines.len()
    };
    let is_aligned =
        |line: &&str| gapped(line).len() > 2 && gapped(line).last().is_some_and(|last| !last.contains(' '));
    b"\t;|,".iter().copied().find(parts_most).unwrap_or_else(|| if lines.iter().all(is_aligned) { GAP } else { b' ' })
}

/// `None` if a line is too wide to be an arc.
fn rows<'a>(lines: &[&'a str], separator: u8) -> Option<Vec<Row<'a>>> {
    let row = |line: &&'a str| {
        // SciPy and MATLAB print a sparse matrix as `(0, 1) 0.5`.
        let printed = line.trim_start().strip_prefix('(').and_then(|rest| rest.split_once(')'));
        if let Some(((from, to), entry)) =
            printed.and_then(|(place, entry)| Some((place.split_once(',')?, entry.trim())))
            && [from, to].iter().all(|state| state.trim().parse::<usize>().is_ok())
            && entry.parse::<f64>().is_ok()
        {
            return Some(vec![from.trim(), to.trim(), entry]);
        }
        let cells = match separator {
            // Cutting at spaces would close up the empty cells between tabs.
            b' ' if line.contains('|') || line.split('\t').any(str::is_empty) => return None,
            b' ' if line.len() < 50 * MAX_COLUMNS => split::at_spaces(line.trim_end_matches([';', ' ']), true).ok()?,
            GAP => Some(gapped(line)).filter(|cells| cells.len() <= MAX_COLUMNS)?,
            b'|' => split::at(line.trim().trim_matches('|'), b"|", MAX_COLUMNS).ok()?,
            _ => split::at(line, &[separator], MAX_COLUMNS).ok()?,
        };
        Some(cells.into_iter().map(unquoted).collect())
    };
    lines.iter().map(row).collect()
}

/// Three rows of three numbers `in_brackets` are always a matrix.
pub(super) fn from_rows(rows: &[Row], in_brackets: bool, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let rows: Vec<&Row> = rows.iter().filter(|row| !used(row).is_empty()).collect();
    let header = rows.iter().take(MAX_PROSE).enumerate().find_map(|(top, row)| Some((top, columns(row)?)));
    header.and_then(|(top, ends)| headed(&rows, top, ends, context)).or_else(|| bare(&rows, in_brackets, context))
}

fn is_state(cell: &str) -> bool {
    whole(cell).is_some() || cell.starts_with(char::is_alphabetic) || is_range(cell)
}

/// The columns of the state left and the state entered, if the row is a header that names both.
fn columns(header: &Row) -> Option<(usize, usize)> {
    let headings: Vec<Heading> = header.iter().map(|cell| Heading::new(cell)).collect();
    let is_entry = |at: usize| [RATES, PROBABILITIES, TIMES].iter().any(|words| headings[at].has(words));
    // The earlier a word stands in its list, the surer it is.
    let find = |words: &str, taken: &dyn Fn(usize) -> bool| {
        words
            .split(' ')
            .find_map(|word| (0..header.len()).find(|&at| headings[at].has(word) && !is_entry(at) && !taken(at)))
    };
    let to = find(TO, &|at| headings[at].has("from"))?;
    Some((find(FROM, &|at| at == to)?, to))
}

fn headed(rows: &[&Row], top: usize, (from, to): (usize, usize), context: Context) -> Option<Parsed<WrittenMatrix>> {
    let header = rows[top];
    let is_note = |row: &&&Row| {
        let first = row[used(row).start];
        used(row).len() == 1 || is_total(first) || first.ends_with(':')
    };
    let end = rows.len() - rows[top + 1..].iter().rev().take(MAX_PROSE).take_while(is_note).count();
    // Files that were joined repeat their header.
    let mut body: Vec<&Row> = rows[top + 1..end].iter().copied().filter(|row| *row != header).collect();
    let is_units =
        |row: &&Row| [from, to].iter().all(|&at| is_blank(cell(row, at))) && !row.iter().any(|cell| is_number(cell));
    let units = body.first().is_some_and(is_units).then(|| body.remove(0));
    // R and pandas give the index no heading.
    let has_index = body.iter().all(|row| row.len() == header.len() + 1 && whole(row[0]).is_some())
        && body.windows(2).all(|pair| whole(pair[0][0]) < whole(pair[1][0]))
        && body.iter().any(|row| !is_blank(row[header.len()]));
    let column = |at: usize| body.iter().map(move |row| cell(row, at + usize::from(has_index)));
    let heading = |at: usize| Heading::new(&format!("{} {}", header[at], units.map_or("", |units| cell(units, at))));
    let headings: Vec<Heading> = (0..header.len()).map(heading).collect();
    let others = || (0..header.len()).filter(|&at| at != from && at != to && !header[at].is_empty());
    let named = |words: &str| others().filter(|&at| headings[at].has(words)).collect::<Vec<_>>();
    let mut found =
        [RATES, PROBABILITIES, COUNTS, TIMES, "weight value"].map(named).into_iter().find(|all| !all.is_empty());

    // States may be called “start” and “end”, in a matrix.
    let is_plain = headings[from].has("from") && headings[to].has("to");
    let labels_a_row = body.iter().any(|row| is_word(row[used(row).start]) && header.contains(&row[used(row).start]));
    let is_matrix = found.is_none() && (body.len()..=body.len() + 1).contains(&header.len());
    let is_fraction = |cell: &str| whole(cell).is_none() && is_number(cell);
    let is_formula = context.is_bound(header[from]) && context.is_bound(header[to]);
    if body.is_empty()
        || labels_a_row
        || is_formula
        || (is_matrix && !is_plain)
        || (!is_plain && column(to).any(is_fraction))
    {
        return None;
    }
    let misfit = |row: &Row| {
        let cure = "Give it one cell under each heading, in quotation marks if it holds the separator.";
        format!("The line {} does not fit the header. {cure}", quoted(&line_of(row)))
    };
    if let Some(row) = body.iter().find(|row| used(row).end > header.len() + usize::from(has_index)) {
        return is_plain.then(|| Err(misfit(row)));
    }
    let is_numeric = |at: &usize| column(*at).all(|cell| context.is_entry(cell));
    let entry = match found.get_or_insert_with(|| others().filter(is_numeric).collect())[..] {
        [entry] => entry,
        [] if !is_plain => return None,
        [] => {
            return Some(
                Err("The arcs have no rates or probabilities. Add a column of them, headed rate or p.".into()),
            );
        }
        ref several => {
            let names = listed(&several.iter().map(|&at| header[at]).collect::<Row>());
            return Some(Err(format!("{names} could each hold the arcs’ rates or probabilities. Keep just one.")));
        }
    };
    Some((|| {
        let arcs: Vec<Arc<&str>> =
            column(from).zip(column(to)).zip(column(entry)).map(|((a, b), c)| (a, b, c)).collect();
        if let Some(at) = arcs.iter().position(|arc| is_blank(arc.0) || is_blank(arc.1) || arc.2.is_empty()) {
            return Err(misfit(body[at]));
        }
        let mut sparse = Sparse::between_labels(&arcs)?;
        let (heading, name) = (&headings[entry], quoted(header[entry]));
        let kinds = [(RATES, Entries::Rates), (PROBABILITIES, Entries::Probabilities), (COUNTS, Entries::Counts)];
        let mut stated = kinds.into_iter().find(|kind| heading.has(kind.0)).map(|kind| kind.1);
        if stated.is_none() && heading.has(TIMES) {
            if heading.time_unit().is_none() && arcs.iter().any(|arc| is_number(arc.2)) {
                return Err(format!("{name} holds times, not rates. Write each with its unit, such as 10 h."));
            }
            (sparse.matrix.suffix, stated) = (heading.time_unit().map(|unit| format!(" {unit}")), Some(Entries::Rates));
        } else if let Some(unit) =
            heading.rate_unit().filter(|_| stated == Some(Entries::Rates) && context.unit.is_some())
        {
            sparse.matrix.suffix = Some(format!(" per {unit}"));
        } else if heading::is_percent(header[entry]) {
            sparse.matrix.suffix = Some("%".into());
        }
        let unused: Row = others().filter(|&at| at != entry).map(|at| header[at]).collect();
        let prose: Vec<String> = rows[..top].iter().chain(&rows[end..]).map(|row| line_of(row)).collect();
        sparse.matrix.notes.extend((!unused.is_empty()).then(|| format!("Left out: {}.", listed(&unused))));
        sparse.matrix.notes.extend(skipped(&prose));
        let written = sparse.written(&format!("a list of arcs and their {name}"), false, context)?;
        Ok(WrittenMatrix { stated, has_idle_loops: stated == Some(Entries::Rates), ..written })
    })())
}

/// Without a header that is understood, the cells must show that they are not a matrix.
fn bare(rows: &[&Row], in_brackets: bool, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let is_arc = |row: &Row| used(row) == (0..3) && is_state(row[0]) && is_state(row[1]) && !is_blank(row[2]);
    let is_prose = |row: &Row| {
        let is_code = row.iter().any(|cell| cell.contains(['[', '{', '\\', '=', '<']));
        row[used(row).start].starts_with(char::is_alphabetic)
            && !is_code
            && !row.iter().all(|cell| context.is_entry(cell))
            && row.iter().filter(|c| is_number(c)).count() < 2
    };
    let mut top = rows.iter().take(MAX_PROSE).take_while(|row| !is_arc(row) && is_prose(row)).count();
    let is_note = |row: &&&Row| is_prose(row) && !row.iter().any(|cell| is_number(cell)) && !is_arc(row);
    let end = rows.len() - rows[top..].iter().rev().take(MAX_PROSE).take_while(is_note).count();
    // A header or a title of three words looks like an arc between states that no other has.
    let is_apart = |at: usize| {
        (!is_number(rows[at][2]) || whole(rows[at][2]).is_some())
            && rows[at + 1..end].iter().all(|row| !row.iter().any(|cell| rows[at][..2].contains(cell)))
    };
    let has_header = top + 1 < end
        && is_arc(rows[top])
        && rows[top][..2].iter().all(|cell| is_word(cell) && !context.is_bound(cell))
        && is_apart(top);
    top += usize::from(has_header);
    let body = &rows[top..end];
    if body.len() < 2 || !body.iter().all(|row| is_arc(row)) {
        return None;
    }
    let arcs: Vec<Arc<&str>> = body.iter().map(|row| (row[0], row[1], row[2])).collect();
    let states: HashSet<&str> = arcs.iter().flat_map(|arc| [arc.0, arc.1]).collect();
    let could_be_square = arcs.len() == 3;

    if let Some(numbers) = states.iter().map(|state| whole(state)).collect::<Option<HashSet<i64>>>() {
        let (&least, size) = (numbers.iter().min()?, numbers.len());
        let has_no_gap = (0..=1).contains(&least) && numbers.iter().all(|&number| number < least + size as i64);
        // A list has no zeros, unless it holds every pair.
        let pairs = arcs.iter().map(|arc| (arc.0, arc.1)).collect::<HashSet<_>>().len();
        let is_weight = |arc: &Arc<&str>| {
            let is_zero = number_with(arc.2, Comma::Decimal) == Ok(0.0);
            !is_zero && (!is_negative(arc.2) || (arc.0 == arc.1 && !could_be_square))
        };
        if !has_no_gap || size < 2 || !(arcs.iter().all(is_weight) || pairs == size * size) {
            return None;
        }
        // A header over two or three rows of numbers is a matrix's.
        let is_formula = |arc: &Arc<&str>| is_word(arc.2) && !context.is_rate(arc.2) && !context.is_new_name(arc.2);
        let is_square = could_be_square && (in_brackets || pairs < 3 || arcs.iter().any(is_formula));
        if is_square || (has_header && arcs.len() <= 3) {
            return None;
        }
        if could_be_square && arcs.iter().all(|arc| whole(arc.2).is_some()) {
            let cure = "Put the line “from, to, rate” above arcs, or square brackets around a matrix.";
            return Some(Err(format!("These three lines could be three arcs, or a matrix of three states. {cure}")));
        }
    } else {
        let is_label = |state: &&str| whole(state).is_none() && !context.is_bound(state);
        let could_be_formulas = could_be_square
            && states.iter().all(|state| context.is_entry(state))
            && (states.contains("C") && in_brackets
                || !arcs.iter().all(|arc| is_number(arc.2) || context.is_rate(arc.2)));
        if !states.iter().all(is_label) || could_be_formulas || arcs.iter().any(|arc| states.contains(arc.2)) {
            return None;
        }
        if !arcs.iter().any(|arc| context.is_entry(arc.2)) {
            return None;
        }
    }
    Some(Sparse::between_labels(&arcs).and_then(|mut sparse| {
        let prose: Vec<String> = rows[..top].iter().chain(&rows[end..]).map(|row| line_of(row)).collect();
        sparse.matrix.notes.extend(skipped(&prose));
        sparse.written("a list of arcs (from, to, entry)", false, context)
    }))
}
