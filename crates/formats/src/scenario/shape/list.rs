//! A shape's chances and rates, as JSON arrays or as text: a pasted column, a row, or a list in brackets.

use models::message::{grouped, quoted};
use models::unit::Unit;
use serde_json::Value;

use super::cells::items;
use crate::input::number::Comma;
use crate::input::{Parsed, matrix, number, rate};
use crate::scenario::fields;

/// The most bytes of text for each number allowed.
const BYTES_PER_NUMBER: usize = 100;

pub(super) fn numbers(value: &Value, most: usize) -> Parsed<Vec<f64>> {
    let too_long = || format!("The limit is {} numbers. Give a shorter list.", grouped(most as u64));
    let text = match value {
        Value::String(text) if text.len() > most * BYTES_PER_NUMBER => return Err(too_long()),
        Value::String(text) => text,
        Value::Number(_) => return Ok(vec![fields::real(value)?]),
        _ => return fields::list(value, most, fields::real),
    };
    let cells = cells(text)?;
    if cells.len() > most { Err(too_long()) } else { read_cells(&cells) }
}

/// The rows of a matrix. Text is read as a chain's matrix is.
pub(super) fn rows(value: &Value, most: usize) -> Parsed<Vec<Vec<f64>>> {
    let Some(text) = value.as_str() else { return fields::list(value, most, |row| numbers(row, most)) };
    let written = matrix::read(text, matrix::Context::default())?;
    let filled = |row: &[f64]| row.iter().map(|&cell| if cell.is_nan() { 0.0 } else { cell }).collect();
    if let Some(place) = written.rests().next() {
        return Err(format!(
            "Row {} has C or #, but need not add up to anything. Type a number.",
            place / written.size + 1
        ));
    }
    written.unbound.map_or_else(|| Ok(written.values.chunks(written.size).map(filled).collect()), Err)
}

pub(crate) fn cells(text: &str) -> Parsed<Vec<&str>> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let bracketed = ["[]", "{}", "()"].iter().find_map(|pair| {
        let (open, close) = (text.find(&pair[..1])?, text.rfind(&pair[1..])?);
        let ends_there = text[close + 1..].chars().all(|c| ");".contains(c));
        text.get(open + 1..close).filter(|_| ends_there)
    });
    let mut lines: Vec<&str> = text.split(['\n', '\r']).map(bare).filter(|line| !line.is_empty()).collect();
    if bracketed.is_some() || lines.len() < 2 {
        return Ok(items(bracketed.unwrap_or(text)).into_iter().filter(|item| !item.is_empty()).collect());
    }
    let is_heading = |line: &&&str| line.starts_with(|c: char| c.is_alphabetic() || c == '#');
    lines.drain(..lines.iter().take(3).take_while(is_heading).count());
    match lines.iter().find(|line| line.contains(['\t', ';']) || line.contains(", ")) {
        Some(line) => Err(format!("{} holds several columns. Paste one column, or one row.", quoted(line))),
        None => Ok(lines),
    }
}

fn bare(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || "\",;".contains(c))
}

fn read_cells(cells: &[&str]) -> Parsed<Vec<f64>> {
    let comma = Comma::among(cells.iter().copied());
    // A shape is rescaled, so rates may be read in any one unit, provided that every cell names its own.
    let have_units = cells.iter().all(|cell| rate::unit_in(cell).is_some());
    let read = |cell| if have_units { rate::rate(cell, Some(Unit::Second)) } else { number::number_among(cell, comma) };
    cells.iter().zip(1..).map(|(cell, at)| read(cell).map_err(|why| format!("Value {at}: {why}"))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_reads_the_same_however_it_is_pasted() {
        let forms = [
            "1.5\n2\n1250",
            "\u{feff}Service time (min)\r\n1,5\r\n\r\n2\r\n1 250\r\n",
            "\"time\"\n\"1.5\"\n\"2\"\n\"1,250\"",
            "1,5; 2; 1250",
            "1.5,2,1250",
            "1,5 2 1250",
            "1.5\t2\t1250\n",
            "np.array([1.5, 2.,\n 1250])",
            "c(3/2, 2, 1.25e3)",
            "90/min\n0.5 s\n1250/s",
        ];
        for form in forms {
            assert_eq!(numbers(&form.into(), 9), Ok(vec![1.5, 2.0, 1250.0]), "{form}");
        }
    }

    #[test]
    fn a_doubtful_list_is_refused_with_its_cause() {
        for (text, cause) in [("1\t2\n3\t4", "several columns"), ("1,250\n2,500", "thousands"), ("1\nNA\n3", "Value 2")]
        {
            assert!(numbers(&text.into(), 9).unwrap_err().contains(cause), "{text}");
        }
    }
}
