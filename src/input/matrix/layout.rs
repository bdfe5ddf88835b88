//! Finds the square of entries among titles, labels, totals, notes, and empty rows and columns.

use std::ops::Range;

use super::split::MAX_SIDE;
use super::table::{is_blank, is_number};
use super::{Context, Grid, MAX_STATES, Reading, Row, TOO_MANY_STATES, check_square};

/// The most lines of text above or below the matrix.
const MAX_PROSE: usize = 12;

const AMBIGUOUS: &str = "The first row and column could be labels or entries. Write a word such as “from” in the \
                         corner if they are labels, or a 0 if they are entries.";

/// Where the entries stand in their rows.
struct Fit<'a> {
    /// The column of each state.
    columns: Vec<usize>,
    labels: Row<'a>,
}

pub(super) fn arrange<'a>(all: Vec<Row<'a>>, context: Context) -> Reading<Grid<'a>> {
    if is_bare_with_blank_diagonal(&all, context)? {
        let columns = (0..all.len()).collect();
        return finish(all, Fit { columns, labels: Row::new() });
    }
    let (mut rows, empty): (Vec<Row>, Vec<Row>) = all.into_iter().partition(|row| !used(row).is_empty());
    if let Some(totals) = rows.iter().rposition(|row| is_total(row[used(row).start])).filter(|&at| at > 1) {
        rows.truncate(totals);
    }
    if rows.len() > MAX_SIDE {
        return Err(TOO_MANY_STATES.into());
    }
    let above = rows.iter().take(MAX_PROSE).take_while(|row| is_prose(row, context)).count();
    let below = rows[above..].iter().rev().take(MAX_PROSE).take_while(|row| is_prose(row, context)).count();
    let ends = rows.len() - below..=rows.len();
    for (top, end) in (0..=above).flat_map(|top| ends.clone().rev().map(move |end| (top, end))) {
        let block = &rows[top..end];
        let least = if block.len() == rows.len() { 1 } else { 2 };
        let headed = block.split_first().filter(|(header, body)| {
            body.len() > 1 || body.iter().any(|row| is_word(row[0]) && header.contains(&row[0]))
        });
        let found = (headed.and_then(|(header, body)| {
            Some((top + 1, fit(Some(header), body, context).or_else(|| fit_by_names(header, body))?))
        }))
        .or_else(|| Some((top, fit(None, block, context).filter(|_| block.len() >= least)?)));
        if let Some((first, fit)) = found {
            return finish(rows.into_iter().take(end).skip(first).collect(), fit);
        }
    }
    let body = &rows[above..rows.len() - below];
    let labelled = usize::from(body.iter().all(|row| is_word(row[used(row).start])));
    check_square(&body.iter().map(|row| row.len() - labelled).collect::<Vec<_>>()).map_err(|why| {
        match empty.len() {
            0 => why,
            _ => format!("{why} Empty rows are left out, so write a 0 in any that stands for a state."),
        }
    })?;
    Err("The matrix cannot be told from the text around it. Remove the text, and give each state its own label.".into())
}

fn finish<'a>(mut rows: Vec<Row<'a>>, fit: Fit<'a>) -> Reading<Grid<'a>> {
    if rows.len() > MAX_STATES {
        return Err(TOO_MANY_STATES.into());
    }
    for row in &mut rows {
        *row = fit.columns.iter().map(|&column| cell(row, column)).collect();
    }
    Ok(Grid { rows, labels: fit.labels, ..Grid::default() })
}

fn cell<'a>(row: &Row<'a>, column: usize) -> &'a str {
    row.get(column).copied().unwrap_or_default()
}

/// The columns from a row's first cell that is not empty to its last.
fn used(row: &Row) -> Range<usize> {
    let is_used = |cell: &&str| !cell.is_empty();
    row.iter().position(is_used).unwrap_or(0)..row.iter().rposition(is_used).map_or(0, |last| last + 1)
}

fn is_word(cell: &str) -> bool {
    !is_blank(cell) && !is_number(cell)
}

fn is_total(cell: &str) -> bool {
    let word = cell.trim_end_matches([':', 's']).to_ascii_lowercase();
    ["total", "sum", "row sum", "row total", "∑"].contains(&word.as_str()) || cell == "Σ"
}

/// Whether cells count up from 0 or from 1.
fn counts_up(cells: &[&str]) -> bool {
    (0..2).any(|first| cells.iter().zip(first..).all(|(cell, count)| cell.parse() == Ok::<usize, _>(count)))
}

fn are_distinct(cells: &[&str]) -> bool {
    let mut sorted = cells.to_vec();
    sorted.sort_unstable();
    sorted.windows(2).all(|pair| pair[0] != pair[1])
}

/// Whether a row could be a title, a header or a note.
fn is_prose(row: &Row, context: Context) -> bool {
    let cells = || row.iter().filter(|cell| !cell.is_empty());
    let (count, numbers) = (cells().count(), cells().filter(|cell| is_number(cell)).count());
    (count == 1 && cells().all(|only| is_word(only)))
        || ((numbers < 2 || 2 * numbers <= count) && cells().any(|cell| !context.is_entry(cell)))
}

/// With a blank diagonal, an empty first column or last row belongs to the matrix and must not be trimmed.
fn is_bare_with_blank_diagonal(rows: &[Row], context: Context) -> Reading<bool> {
    let size = rows.len();
    if size < 2 || !rows.iter().enumerate().all(|(at, row)| row.len() == size && is_blank(row[at])) {
        return Ok(false);
    }
    let (header, side): (&[&str], Row) = (&rows[0][1..], rows[1..].iter().map(|row| row[0]).collect());
    let is_margin = |at: usize| rows[at].iter().chain(rows.iter().map(|row| &row[at])).all(|cell| cell.is_empty());
    let could_be_labels = size > 2 && header == side && are_distinct(header);
    if could_be_labels && counts_up(header) {
        return if size == 3 { Err(AMBIGUOUS.into()) } else { Ok(false) };
    }
    let is_name = |cell: &&str| is_word(cell) && context.params.iter().all(|entry| entry.0 != *cell);
    let has_labels =
        (could_be_labels && header.iter().all(is_name)) || !header.iter().all(|cell| context.is_entry(cell));
    Ok(!has_labels && !is_margin(0) && !is_margin(size - 1))
}

fn fit<'a>(header: Option<&Row<'a>>, body: &[Row<'a>], context: Context) -> Option<Fit<'a>> {
    let size = body.len();
    let left = body.iter().map(|row| used(row).start).min()?;
    let mut right = body.iter().map(|row| used(row).end).max()?;
    let side: Row = body.iter().map(|row| cell(row, left)).collect();
    let mut names: Row = header.map_or(Row::new(), |header| header[used(header)].to_vec());
    if names.len() > size && names.last().is_some_and(|name| is_total(name)) {
        names.pop();
        right -= 1;
    }
    let has_corner = names.len() == size + 1 && is_word(names[0]) && could_be_corner(names[0], body);
    names.drain(..usize::from(has_corner));
    if header.is_some() && (names.len() != size || !are_distinct(&names)) {
        return None;
    }

    let column_of = |label: &&str| names.iter().position(|name| name.eq_ignore_ascii_case(label));
    let could_label = are_distinct(&side) && !side.contains(&"");
    let columns: Option<Vec<usize>> = side.iter().map(column_of).collect::<Option<_>>().filter(|_| could_label);
    let is_named = |cells: &[&str]| cells.iter().all(|cell| is_word(cell));
    let looks_labelled = is_named(&side) || (counts_up(&side) && (size > 2 || header.is_some()));
    let has_side = columns.is_some() && (body[0].len() > left + size)
        || (could_label && looks_labelled && right == left + size + 1);
    let header_fits = (has_side && columns.is_some()) || is_named(&names) || counts_up(&names);
    // Words that only head rows or columns of plain numbers are labels gone astray, and not parameters.
    let are_words = |cells: &[&str]| {
        cells.iter().any(|cell| !cell.is_empty()) && cells.iter().all(|cell| cell.is_empty() || !context.is_entry(cell))
    };
    let is_plain = |row: &Row| row.iter().skip(left + 1).all(|cell| !is_word(cell));
    let has_stray_labels = size > 2
        && are_words(&side)
        && (!has_side || (header.is_none() && are_words(body[0].get(left + 1..).unwrap_or_default())))
        && body[1..].iter().all(is_plain);
    if !header_fits || (has_corner && !has_side) || has_stray_labels {
        return None;
    }

    let first_column = if has_side { left + 1 } else { right.saturating_sub(size).min(left) };
    let end = first_column + size;
    let (last, others) = body.split_last()?;
    // Trimming a paste removes the tab before the end of a blank diagonal.
    let slack = usize::from(others.first().and_then(|row| row.get(first_column)).is_some_and(|cell| cell.is_empty()));
    if right > end || last.len() + slack < end || others.iter().any(|row| row.len() < end) {
        return None;
    }
    let labels = [if has_side { side } else { Row::new() }, names].into_iter().find(|labels| are_meant(labels));
    let order = columns.filter(|_| has_side).unwrap_or_else(|| (0..size).collect());
    Some(Fit { columns: order.iter().map(|place| first_column + place).collect(), labels: labels.unwrap_or_default() })
}

/// In a symmetric matrix of formulas the first row and column match, just as labels would. The corner tells them apart.
fn could_be_corner(cell: &str, body: &[Row]) -> bool {
    let is_formula = cell.starts_with(|first: char| first == '-' || first.is_ascii_digit());
    cell.is_empty() || !(is_formula || body.iter().any(|row| row.contains(&cell)))
}

/// Finds each row's name in the header, wherever the names stand and whatever notes lie between the columns.
fn fit_by_names<'a>(header: &Row<'a>, body: &[Row<'a>]) -> Option<Fit<'a>> {
    let column = |at: usize| body.iter().map(move |row| cell(row, at));
    let (labels, columns) = (0..header.len())
        .filter(|&at| column(at).all(is_word) && could_be_corner(header[at], body))
        .take(MAX_PROSE)
        .find_map(|at| {
            let columns =
                column(at).map(|label| header.iter().position(|name| *name == label).filter(|&found| found != at));
            Some((column(at).collect::<Row>(), columns.collect::<Option<Vec<usize>>>()?))
        })?;
    // A further column of numbers could be a state whose row is missing.
    let is_note = |at: usize| is_total(header[at]) || !column(at).any(is_number);
    let is_whole = body.iter().all(|row| row.len() == header.len())
        && (0..header.len()).all(|at| columns.contains(&at) || is_note(at));
    (is_whole && are_distinct(&labels)).then_some(Fit { columns, labels })
}

/// Whether labels say more than the `[1,]` or `0, 1, 2` that programs print.
fn are_meant(labels: &[&str]) -> bool {
    let is_printed = |first: &&str| ["[1,]", "[,1]", "V1"].contains(first) || (*first == "0" && counts_up(labels));
    !labels.first().is_none_or(is_printed)
}
