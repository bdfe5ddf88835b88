//! Matrices in a language, and above all those in brackets: MATLAB, NumPy, Mathematica and JSON.

use std::ops::Range;

use super::brackets::{group_at, inside};
use super::cells::is_number;
use super::labels::with_names;
use super::split::{MAX_SIDE, unquoted};
use super::surroundings::with_surroundings;
use super::{
    Context, MatrixText, Parsed, Row, TOO_MANY_STATES, WrittenMatrix, arcs, check_square, dictionary, latex, layout, r,
    split,
};

/// The longest line whose brackets are counted at each `#`.
const MAX_ONE_LINE: usize = 5000;

/// `None` if the text is in none of these languages.
pub(super) fn read(text: &str, context: Context) -> Option<Parsed<WrittenMatrix>> {
    if text.contains("\\begin{") || text.contains("\\bordermatrix") || (text.contains("\\\\") && text.contains('&')) {
        return Some(latex::read(text, context));
    }
    let is_r_printout = text.contains("[1,] ") || text.contains("[,1]");
    if is_r_printout || !text.contains(['[', '{', '(']) {
        return None;
    }
    let code = without_comments(text);
    if let Some(written) = dictionary::read(&code, context) {
        return Some(written);
    }
    let matrix = r::call(&code).or_else(|| bracketed(&code))?;
    Some(matrix.and_then(|matrix| written(matrix, context)))
}

/// Reads what stands between MATLAB's brackets.
pub(super) fn read_rows(body: &str, context: Context) -> Parsed<WrittenMatrix> {
    written(MatrixText { rows: rows(body)?, ..MatrixText::default() }, context)
}

fn written(matrix: MatrixText, context: Context) -> Parsed<WrittenMatrix> {
    if matrix.rows.iter().flatten().any(|&cell| cell == "...") {
        return Err("This printout leaves out entries at “...”. Print the whole matrix, or save it as CSV.".into());
    }
    if matrix.factor.is_none() && !matrix.transposed && matrix.labels.is_empty() && matrix.rows.len() > 1 {
        let bare =
            || matrix.rows.iter().map(|row| row.iter().map(|cell| unquoted(cell)).collect()).collect::<Vec<Row>>();
        if matrix.rows.iter().all(|row| row.len() == 3)
            && let Some(written) = arcs::from_rows(&bare(), true, context)
        {
            return written;
        }
        // A spreadsheet's cells may come as lists, labels and all.
        let is_label =
            |cell: &&str| cell.starts_with(['"', '\'']) && context.is_new_name(&unquoted(cell).replace(' ', ""));
        if matrix.rows[0].len() > 1 && matrix.rows[0][1..].iter().all(is_label) {
            return WrittenMatrix::from_text(&layout::arrange(bare(), context)?, context);
        }
    }
    check_square(&matrix.rows.iter().map(Vec::len).collect::<Vec<_>>())?;
    WrittenMatrix::from_text(&matrix, context)
}

/// The code without comments, continuation marks, prompts and Mathematica's own spellings.
fn without_comments(text: &str) -> String {
    let is_nested = text.contains("[[");
    let is_one_line = text.len() < MAX_ONE_LINE && !text.trim().contains('\n');
    let is_open = |code: &str| code.matches('[').count() > code.matches(']').count();
    let mut code = String::with_capacity(text.len());
    for line in text.lines() {
        let begins_comment = |&(at, mark): &(usize, &str)| {
            let follows_digit = line[..at].trim_end().ends_with(|last: char| last.is_ascii_digit());
            let after = line[at + 1..].trim_start();
            // A # among the cells is the rest of its row.
            let is_cell = after.starts_with([',', ';', ']', ')', '}', '"']) || (is_one_line && is_open(&line[..at]));
            if mark == "#" { !is_cell } else { !follows_digit || after.starts_with(char::is_alphabetic) }
        };
        let line =
            line[..line.match_indices(['#', '%']).find(begins_comment).map_or(line.len(), |found| found.0)].trim();
        let line = ["... ", ">>> ", ">> ", "> "].iter().find_map(|prompt| line.strip_prefix(prompt)).unwrap_or(line);
        // R's prompt for a continued line is a plus.
        let line = if code.ends_with(",\n") { line.strip_prefix("+ ").unwrap_or(line) } else { line };
        match line.strip_suffix("...").filter(|_| !is_nested) {
            Some(continued) => code.extend([continued, " "]),
            None => code.extend([line, "\n"]),
        }
    }
    if code.contains("*^") || code.contains('`') {
        code = code.replace("*^", "e").replace('`', "");
    }
    let mut pieces = code.split("\\[");
    let first = pieces.next().unwrap_or_default();
    if first.len() == code.len() {
        return code;
    }
    let spelt = |piece: &str| piece.split_once(']').map(|(name, rest)| format!(" {}{rest}", name.to_ascii_lowercase()));
    pieces.fold(first.to_owned(), |code, piece| code + spelt(piece).as_deref().unwrap_or(piece))
}

fn bracketed(code: &str) -> Option<Parsed<MatrixText<'_>>> {
    let is_mathematica = code.split('{').skip(1).any(|after| after.trim().is_empty());
    let opener = if is_mathematica { '{' } else { ['[', '{', '('].into_iter().find(|&mark| code.contains(mark))? };
    let mut groups: Vec<Range<usize>> = Vec::new();
    let mut from = 0;
    while let Some(start) = code[from..].find(opener).map(|at| from + at) {
        let Some(group) = group_at(code, start) else {
            let is_matrix =
                opener != '(' && code[..start].trim_end().chars().next_back().is_none_or(|last| "=(".contains(last));
            return is_matrix.then(|| Err(format!("A “{opener}” is never closed. Give the whole matrix.")));
        };
        from = group.end;
        groups.push(group);
        if groups.len() > MAX_SIDE {
            return None;
        }
    }
    // Some programs print each row in brackets of its own, with none around them all.
    let is_gap = |pair: &[Range<usize>]| code[pair[0].end..pair[1].start].chars().all(|mark| " \t\n,;".contains(mark));
    let is_listed = groups.len() > 1 && groups.windows(2).all(is_gap);
    // A list of labels may be longer than the matrix.
    let weight = |group: &Range<usize>| (code[group.start + 1..].trim_start().starts_with(opener), group.len());
    let span = if is_listed { groups[0].start..from } else { groups.into_iter().max_by_key(weight)? };
    let (before, after) = (&code[..span.start], &code[span.end..]);
    let holds_entries = |line: &str| {
        !line.contains('=') && line.split([' ', '\t', ',', ';']).filter(|cell| is_number(cell)).nth(1).is_some()
    };
    let body = if is_listed { &code[span] } else { &code[span.start + 1..span.end - 1] };
    let is_formula = !body.contains([',', ';', '\n']) && !is_listed && !(before.to_owned() + after).trim().is_empty();
    if is_formula || before.lines().chain(after.lines()).any(holds_entries) {
        return None;
    }
    let rows = rows(body);
    if opener == '(' && !rows.as_ref().is_ok_and(|rows| rows.len() > 1 && rows[0].len() > 1) {
        return None;
    }
    let names = |key| [before, after].into_iter().find_map(|code| listed_as(code, key)).unwrap_or_default();
    let matrix = rows.and_then(|rows| with_names(rows, names("index"), names("columns")));
    Some(matrix.and_then(|matrix| with_surroundings(matrix, before, after)))
}

/// The labels that pandas is given as `key=[…]`.
fn listed_as<'a>(code: &'a str, key: &str) -> Option<Row<'a>> {
    let list = code.split_once(key)?.1.trim_start().strip_prefix('=')?.trim_start();
    let span = group_at(list, 0).filter(|_| list.starts_with('['))?;
    Some(split::at(&list[1..span.end - 1], b",", MAX_SIDE).ok()?.into_iter().map(unquoted).collect())
}

/// Rows that are each in brackets, or else parted by semicolons and line ends.
fn rows(body: &str) -> Parsed<Vec<Row<'_>>> {
    let parts = |separators| {
        split::at(body, separators, 4 * MAX_SIDE).map(|parts| parts.into_iter().filter(|part| !part.is_empty()))
    };
    let is_row = |part: &str| inside(part).is_some_and(|row| !part.starts_with('(') || row.contains([',', ' ']));
    let nested: Option<Row> = match body.trim_start().starts_with(['[', '{', '(']) {
        true => parts(b",; \t\n")?
            .map(|part| if part == "..." { Some(part) } else { inside(part).filter(|_| is_row(part)) })
            .collect(),
        false => None,
    };
    let rows = match nested {
        Some(rows) => rows,
        None => parts(b";\n")?.collect(),
    };
    if rows.len() > MAX_SIDE {
        return Err(TOO_MANY_STATES.into());
    }
    let size = rows.len();
    rows.into_iter().map(|row| cells(row, size)).collect()
}

/// Cuts a row at commas or at spaces, whichever gives `size` cells.
fn cells(row: &str, size: usize) -> Parsed<Row<'_>> {
    let mut by_comma = split::at(row, b",", 2 * MAX_SIDE)?;
    if by_comma.len() == size + 1 && by_comma.last() == Some(&"") {
        by_comma.pop();
    }
    if by_comma.len() == size {
        return Ok(by_comma);
    }
    let by_space = split::at_spaces(row, false)?;
    if by_space.len() == size && !by_space.iter().any(|cell| cell.ends_with(',')) {
        return Ok(by_space);
    }
    let mut by_both = Row::new();
    for part in by_comma {
        by_both.extend(if part.is_empty() { vec![part] } else { split::at_spaces(part, false)? });
    }
    Ok(by_both)
}
