//! A value for each period, or one for all: a JSON list, or text such as `4, 5, 2`.

use models::message::{grouped, quoted};
use models::schedule::MAX_PERIODS;
use serde_json::Value;

use crate::input::Parsed;
use crate::input::number::{Comma, number_among};
use crate::scenario::{fields, shape};

/// The most bytes of text for each period.
const BYTES_PER_PERIOD: usize = 100;

pub(super) type ReadOne<'a> = &'a dyn Fn(&Value) -> Parsed<f64>;

/// One value for each of `count` periods.
pub(super) fn read(value: &Value, count: usize, one: ReadOne) -> Parsed<Vec<f64>> {
    let values = match value {
        Value::Array(_) => list(value, one)?,
        Value::String(text) => match (one(value), list(value, one)) {
            (_, Ok(values)) if values.len() > 1 && (text.contains(", ") || text.contains([';', '[', '\n'])) => values,
            (Ok(_), Ok(values)) if values.len() == count && count > 1 => {
                let cure = "Put a list in square brackets, or write the one value without commas or spaces.";
                return Err(format!("{} could be one number or a list. {cure}", quoted(text)));
            }
            (Ok(single), _) => vec![single; count],
            (Err(_), Ok(values)) => values,
            (Err(why), Err(in_list)) => return Err(if is_list(text) { in_list } else { why }),
        },
        _ => vec![one(value)?; count],
    };
    if values.len() != count {
        let given = values.len();
        return Err(format!("This lists {given}, but there are {count} periods. Give one value, or one for each."));
    }
    Ok(values)
}

/// The values of a list, of any length up to the limit.
pub(super) fn list(value: &Value, one: ReadOne) -> Parsed<Vec<f64>> {
    let too_long = || format!("The limit is {} periods. Give fewer, or longer ones.", grouped(MAX_PERIODS as u64));
    let typed = match value {
        Value::String(text) if text.len() > MAX_PERIODS * BYTES_PER_PERIOD => return Err(too_long()),
        Value::String(text) => {
            let cells = shape::list_cells(text)?;
            let comma = Comma::among(cells.iter().copied());
            Some(
                cells.iter().map(|&cell| number_among(cell, comma).map_or_else(|_| cell.into(), Value::from)).collect(),
            )
        }
        _ => None,
    };
    let items: &Vec<Value> = typed.as_ref().or(value.as_array()).ok_or("Give a list, such as [6, 10, 3].")?;
    if items.len() > MAX_PERIODS {
        return Err(too_long());
    }
    let read = |(item, at): (&Value, usize)| one(item).map_err(|why| format!("Period {at}: {why}"));
    items.iter().zip(1..).map(read).collect()
}

/// Whether faulty text was meant as a list.
pub(super) fn is_list(text: &str) -> bool {
    let numbers = |cells: Vec<&str>| cells.into_iter().filter(|&cell| fields::real(&cell.into()).is_ok()).count();
    let has_arithmetic = text.contains(['(', '*', '^', '?', '<', '>']) || text.contains(" + ");
    text.len() > MAX_PERIODS * BYTES_PER_PERIOD
        || (!has_arithmetic && shape::list_cells(text).map_or(true, |cells| numbers(cells) > 1))
}
