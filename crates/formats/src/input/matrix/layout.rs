//! Finds the square of entries among titles, labels, totals, notes, and empty rows and columns.

use std::ops::Range;

use models::limits::MAX_STATES;
use models::message::quoted;

use super::cells::{cell, is_blank, is_number, is_total, is_word, line_of, used};
use super::labelled::could_be_corner;
use super::labels::{Pairing, are_distinct, are_meant, counts_up};
use super::prose::{MAX_PROSE, skipped};
use super::split::MAX_SIDE;
use super::{Context, MatrixText, Parsed, Row, TOO_MANY_STATES, check_square, labelled};
use crate::input::number::number;

pub(super) const AMBIGUOUS: &str = "The first row and column could be labels or entries. Write a word such as “from” \
                                    in the corner if they are labels, or a 0 if they are entries.";

/// Where the entries stand in their rows.
struct Fit<'a> {
    /// The column of each state.
    columns: Vec<usize>,
    /// The labels beside the rows, and those above the columns. Either may be empty.
    side: Row<'a>,
    names: Row<'a>,
}

pub(super) fn arrange<'a>(all: Vec<Row<'a>>, context: Context) -> Parsed<MatrixText<'a>> {
    if is_bare_with_blank_diagonal(&all, context)? {
        let columns = (0..all.len()).collect();
        return finish(all, Fit { columns, side: Row::new(), names: Row::new() });
    }
    let (mut rows, empty): (Vec<Row>, Vec<Row>) = all.into_iter().partition(|row| !used(row).is_empty());
    let totals = rows.iter().rposition(|row| is_total(row[used(row).start])).filter(|&at| at > 1);
    let totals = totals.filter(|&at| !ends_in_a_state(&rows[..=at]));
    let from_totals = rows.split_off(totals.unwrap_or(rows.len()));
    if rows.len() > MAX_SIDE {
        return Err(TOO_MANY_STATES.into());
    }
    let above = rows.iter().take(MAX_PROSE).take_while(|row| is_prose(row, context)).count();
    let below = rows[above..].iter().rev().take(MAX_PROSE).take_while(|row| is_prose(row, context)).count();
    let ends = rows.len() - below..=rows.len();
    let blocks = || (0..=above).flat_map(|top| ends.clone().rev().map(move |end| top..end));
    let headed = |block: Range<usize>| {
        let is_labelled = |header: &Row, row: &Row| is_word(row[0]) && header.contains(&row[0]);
        rows[block]
            .split_first()
            .filter(|(header, body)| body.len() > 1 || body.iter().any(|row| is_labelled(header, row)))
    };
    let note = |block: Range<usize>| {
        let prose = rows[..block.start].iter().chain(&rows[block.end..]).chain(from_totals.iter().take(MAX_PROSE));
        // MATLAB prints the name of the matrix above it.
        skipped(&prose.map(line_of).filter(|line| !line.ends_with('=')).collect::<Vec<_>>())
    };
    let with_note = |mut matrix: MatrixText<'a>, note: Option<String>| {
        matrix.notes.extend(note);
        matrix
    };
    // Labels that match are the surest sign, wherever they stand.
    for block in blocks() {
        if let Some(matrix) = headed(block.clone()).and_then(|(header, body)| labelled::read(header, body, context)) {
            return Ok(with_note(matrix?, note(block)));
        }
    }
    for block in blocks() {
        let least = if block.len() == rows.len() { 1 } else { 2 };
        let found = (headed(block.clone())
            .and_then(|(header, body)| Some((block.start + 1, fit(Some(header), body, context)?))))
        .or_else(|| Some((block.start, fit(None, &rows[block.clone()], context).filter(|_| block.len() >= least)?)));
        if let Some((first, fit)) = found {
            let note = note(block.clone());
            return Ok(with_note(finish(rows.into_iter().take(block.end).skip(first).collect(), fit)?, note));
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
    if let Some(word) = body.first().and_then(|row| row.iter().find(|cell| context.is_new_name(cell))) {
        return Err(format!(
            "{} looks like a label, but the labels do not fit the entries. Label every row and column, or put square \
             brackets around the matrix if it is a parameter.",
            quoted(word)
        ));
    }
    Err("The matrix cannot be told from the text around it. Remove the text, and give each state its own label.".into())
}

fn finish<'a>(mut rows: Vec<Row<'a>>, fit: Fit<'a>) -> Parsed<MatrixText<'a>> {
    if rows.len() > MAX_STATES {
        return Err(TOO_MANY_STATES.into());
    }
    let Fit { columns, side, names } = fit;
    if !side.is_empty() && !names.is_empty() {
        let pairing = Some(Pairing::of(&side, &names)).filter(|pairing| pairing.count() == side.len());
        let pairing = pairing.unwrap_or_else(|| Pairing::in_order(&side, &names));
        return pairing.square(&side, &names, &|row, column| cell(&rows[row], columns[column]));
    }
    for row in &mut rows {
        *row = columns.iter().map(|&column| cell(row, column)).collect();
    }
    let numbered =
        [(&side, "column"), (&names, "row")].into_iter().find(|(labels, _)| labels.len() > 1 && counts_up(labels));
    let notes =
        Vec::from_iter(numbered.map(|(_, line)| format!("The first {line} counts up, so it is taken as labels.")));
    let labels = [side, names].into_iter().find(|labels| are_meant(labels)).unwrap_or_default();
    Ok(MatrixText { rows, labels, notes, ..MatrixText::default() })
}

/// Whether the last row and column are a state's, as in None, Partial, Total: with them, each row adds up as it should.
fn ends_in_a_state(rows: &[Row]) -> bool {
    let Some(top) = rows.iter().take(MAX_PROSE).position(|row| is_total(row[used(row).end - 1])) else { return false };
    let body = &rows[top + 1..];
    let value = |cell: &&str| number(cell).unwrap_or(0.0);
    let sums: Vec<f64> = body.iter().map(|row| row[used(row)][1..].iter().map(value).sum()).collect();
    let is_entered = body.iter().rev().skip(1).any(|row| row.last().map_or(0.0, value) > 0.0);
    is_entered
        && [0.0, 1.0, 100.0].iter().any(|total| sums.iter().all(|sum| (sum - total).abs() <= 0.02 * total + 1e-9))
}

/// Whether a row could be a title, a header or a note.
fn is_prose(row: &Row, context: Context) -> bool {
    let cells = || row.iter().filter(|cell| !cell.is_empty());
    let (count, numbers) = (cells().count(), cells().filter(|cell| is_number(cell)).count());
    (count == 1 && cells().all(|only| is_word(only)))
        || ((numbers < 2 || 2 * numbers <= count) && cells().any(|cell| !context.is_entry(cell)))
}

/// With a blank diagonal, an empty first column or last row belongs to the matrix and must not be trimmed.
fn is_bare_with_blank_diagonal(rows: &[Row], context: Context) -> Parsed<bool> {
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
    let has_corner =
        names.len() == size + 1 && (is_word(names[0]) || names[0] == "#") && could_be_corner(names[0], body, context);
    names.drain(..usize::from(has_corner));
    if header.is_some() && (names.len() != size || !are_distinct(&names)) {
        return None;
    }

    let could_label = are_distinct(&side) && !side.contains(&"");
    let matched = if could_label && header.is_some() { Pairing::of(&side, &names).count() } else { 0 };
    let is_named = |cells: &[&str]| cells.iter().all(|cell| is_word(cell));
    let looks_labelled = is_named(&side) || (counts_up(&side) && (size > 2 || header.is_some()));
    let has_side =
        matched == size && (body[0].len() > left + size) || (could_label && looks_labelled && right == left + size + 1);
    let header_fits = if has_side && matched > 0 { matched == size } else { is_named(&names) || counts_up(&names) };
    // Words that only head rows or columns of plain numbers are labels gone astray, and not parameters.
    let are_words = |cells: &[&str]| {
        cells.iter().any(|cell| !cell.is_empty()) && cells.iter().all(|cell| cell.is_empty() || !context.is_entry(cell))
    };
    let is_plain = |row: &Row| row.iter().skip(left + 1).all(|cell| !is_word(cell));
    let has_stray_labels = size > 2
        && are_words(&side)
        && (!has_side || (header.is_none() && are_words(body[0].get(left + 1..).unwrap_or_default())))
        && body[1..].iter().all(is_plain);
    let are_new_names = |cells: &[&str]| {
        cells.first().is_some_and(|first| *first != "C")
            && cells.iter().all(|cell| context.is_new_name(cell))
            && are_distinct(cells)
    };
    let is_all_plain = |row: &Row| row.iter().all(|cell| !is_word(cell));
    let top = &body[0][used(&body[0])];
    let is_headed = are_new_names(top) || (are_new_names(&top[..1]) && !context.is_entry(top[0]));
    let has_stray_names = size > 1
        && header.is_none()
        && ((is_headed
            && body[1..]
                .iter()
                .all(|row| if has_side { is_plain(row) && are_new_names(top) } else { is_all_plain(row) }))
            || (!has_side && are_new_names(&side) && body.iter().all(is_plain)));
    // Parameters after a blank diagonal cell are a first row, though the first column may count up.
    let is_first_row = has_side
        && !has_corner
        && matched < size
        && counts_up(&side)
        && header.is_some_and(|header| header[0].is_empty())
        && names.iter().all(|name| context.is_bound(name));
    if !header_fits || is_first_row || (has_corner && !has_side) || has_stray_labels || has_stray_names {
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
    Some(Fit { columns: (first_column..end).collect(), side: if has_side { side } else { Row::new() }, names })
}
