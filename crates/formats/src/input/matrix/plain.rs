//! Rows on lines: spreadsheet cells, CSV, Markdown, and the printouts of MATLAB, Octave, R, pandas and Julia.

use super::cells::is_number;
use super::prose::{MAX_PROSE, is_ornament};
use super::split::MAX_SIDE;
use super::{Context, MatrixText, Parsed, Row, TOO_MANY_STATES, WrittenMatrix, code, layout, spaced, split};

/// In the order of trial: each is less likely than the next to stand inside a cell.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
/// A wide matrix is printed in many blocks of a few columns.
const MAX_LINES: usize = 500_000;

pub(super) fn read(text: &str, context: Context) -> Parsed<WrittenMatrix> {
    let is_kept = |line: &&str| !is_ornament(line) || begins_with_rest(line, context);
    let lines: Row = split::lines(text).filter(is_kept).take(MAX_LINES + 1).collect();
    if lines.len() > MAX_LINES {
        return Err(TOO_MANY_STATES.into());
    }
    let sure: Row = lines.iter().copied().filter(|line| !is_ornament(line)).collect();
    if sure.len() == lines.len() {
        return from_lines(lines, context);
    }
    // A line that begins with # is likelier a comment, unless other rows have a # too.
    let has_rests = sure.is_empty() || sure.iter().any(|line| words(line).any(|word| word == "#"));
    let (likely, other) = if has_rests { (lines, sure) } else { (sure, lines) };
    from_lines(likely, context)
        .or_else(|why| if has_rests { Err(why) } else { from_lines(other, context).map_err(|_| why) })
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ';', ',', '|']).filter(|word| !word.is_empty())
}

/// Whether a line that could be a comment could also be a row, with `#` for the rest of it.
fn begins_with_rest(line: &str, context: Context) -> bool {
    let is_entry = |word: &str| context.is_entry(word) || word.contains(['*', '_']) || ["+", "/"].contains(&word);
    words(line).next() == Some("#") && words(line).nth(1).is_some() && words(line).all(is_entry)
}

fn from_lines(mut lines: Row, context: Context) -> Parsed<WrittenMatrix> {
    if let [line] = lines[..]
        && line.contains(';')
    {
        return code::read_rows(line.rsplit('=').next().unwrap_or(line), context);
    }
    let factor = take_common_factor(&mut lines);
    let lines_with =
        |separator: u8| lines.iter().filter(|line| line.trim_matches(' ').contains(char::from(separator))).count();
    let counts = SEPARATORS.map(lines_with);
    let mut refusal: Option<(bool, String)> = None;
    for (separator, count) in SEPARATORS.into_iter().zip(counts) {
        if count < lines.len().saturating_sub(1).clamp(1, 2) && separator != b' ' {
            continue;
        }
        let written =
            rows(&lines, separator, context).and_then(|rows| layout::arrange(rows, context)).and_then(|matrix| {
                WrittenMatrix::from_text(
                    &MatrixText { factor: factor.clone(), decimal_comma: separator == b';', ..matrix },
                    context,
                )
            });
        let is_likely = 2 * count > lines.len();
        match written {
            Ok(written) => return Ok(written),
            Err(why) if why == layout::AMBIGUOUS => return Err(why),
            Err(why) if refusal.as_ref().is_none_or(|first| is_likely && !first.0) => refusal = Some((is_likely, why)),
            Err(_) => {}
        }
    }
    Err(refusal.unwrap_or_default().1)
}

/// Takes out MATLAB's line `1.0e+03 *`.
fn take_common_factor(lines: &mut Vec<&str>) -> Option<String> {
    let factor = |line: &str| Some(line.trim().strip_suffix('*')?.trim().to_owned()).filter(|text| is_number(text));
    let at = lines.iter().take(4).position(|line| factor(line).is_some() && line.contains('e'))?;
    factor(lines.remove(at))
}

fn rows<'a>(lines: &[&'a str], separator: u8, context: Context) -> Parsed<Vec<Row<'a>>> {
    let dashes_are_cells = lines.iter().any(|line| line.trim_end().ends_with([' ', '-', '*']));
    let mut rows = Vec::new();
    let mut cells = 0;
    for line in lines {
        let mut row = match separator {
            b' ' => split::at_spaces(line.trim_end().trim_end_matches([';', '\\']), dashes_are_cells)?,
            b',' => split::at(line.trim_end().trim_end_matches(';'), b",", MAX_SIDE)?,
            _ => split::at(line, &[separator], MAX_SIDE)?,
        };
        row.iter_mut().for_each(|cell| *cell = split::unquoted(cell));
        row.shrink_to_fit();
        cells += row.len();
        if cells > MAX_SIDE * MAX_SIDE {
            return Err(TOO_MANY_STATES.into());
        }
        rows.push(row);
    }
    if separator != b' ' {
        return Ok(rows);
    }
    // A square of formulas has no labels to rejoin, though its first row and column may share names.
    let is_bare = |row: &Row| row.len() == rows.len() && row.iter().take(MAX_PROSE).all(|cell| context.is_entry(cell));
    if !rows.iter().all(is_bare) {
        spaced::rejoin(lines, &mut rows);
    }
    Ok(join_labelled_blocks(join_numbered_blocks(rows)))
}

/// MATLAB and Octave print a wide matrix in blocks, each under `Columns 1 through 7`.
fn join_numbered_blocks(rows: Vec<Row>) -> Vec<Row> {
    let is_heading = |row: &Row| {
        matches!(row[..], ["Column" | "Columns", first, ..] if is_number(first.trim_end_matches(':')))
            && row.get(2).is_none_or(|word| ["through", "to", "and"].contains(word))
    };
    if !rows.iter().any(is_heading) {
        return rows;
    }
    let mut joined: Vec<Row> = Vec::new();
    for block in rows.split(is_heading).skip(1) {
        let block: Vec<&Row> = block.iter().filter(|row| row.first().is_some_and(|cell| is_number(cell))).collect();
        joined.resize(joined.len().max(block.len()), Row::new());
        joined.iter_mut().zip(block).for_each(|(row, part)| row.extend(part));
    }
    joined
}

/// R and pandas print a wide matrix in blocks, each with its own header and with the row labels again.
fn join_labelled_blocks(rows: Vec<Row>) -> Vec<Row> {
    let is_header = |at: &usize| rows[at + 1].len() == rows[*at].len() + 1;
    let height = |top: usize| {
        let height = rows[top + 2..].iter().position(|row| row.first() == rows[top + 1].first())? + 1;
        let is_block = |block: &[Row]| {
            block.len() == height
                && (1..height).all(|at| block[at].len() == block[0].len() + 1 && block[at][0] == rows[top + at][0])
        };
        (height > 2 && rows[top..].chunks(height).all(is_block)).then_some((top, height))
    };
    let Some((top, height)) = (0..rows.len().saturating_sub(2).min(8)).filter(is_header).find_map(height) else {
        return rows;
    };
    let mut joined = rows[top..top + height].to_vec();
    for (at, part) in rows[top + height..].iter().enumerate() {
        joined[at % height].extend(&part[usize::from(at % height > 0)..]);
    }
    joined
}
