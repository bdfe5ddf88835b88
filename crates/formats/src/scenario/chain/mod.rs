//! Reads a Markov chain on finitely many states.

mod cure;
pub mod draft;
mod from_queue;
pub mod paste;
mod profile;
pub mod rewards;
mod rows;

use std::sync::Arc;

pub use cure::Cure;
pub use from_queue::generator;
use models::chain::{Chain, Clock, Rewards};
use models::limits::MAX_STATES;
use models::message::quoted;
use numerics::error::Result;
use serde_json::Value;

use super::fields::Fields;
use super::{fields, params};
use crate::input::matrix::{Context, WrittenMatrix};
use crate::input::{Parsed, matrix};

const MAX_LABEL_LENGTH: usize = 200;

/// A `given` table stands for the matrix among the fields.
pub fn read(fields: &Fields, clock: Clock, given: Option<WrittenMatrix>) -> Result<Chain> {
    fields.allow(&["matrix", "labels", "params", "reward", "discount"])?;
    let table = read_table(fields, given)?;
    let chain = table.unbound.clone().map_or_else(|| from_table(table, clock), Err);
    let chain = chain.map_err(|why| fields.error("matrix", why))?;
    Ok(Chain { rewards: rewards::read(fields, chain.size())?, ..chain })
}

/// The refusal names the row at fault, and each [`Cure`] that would work.
pub fn from_table(mut table: WrittenMatrix, clock: Clock) -> Parsed<Chain> {
    drop_idle_loops(&mut table, clock);
    let note = rows::check(&table, clock).map_err(|fault| cure::with_cures(&fault, &table, clock))?;
    Ok(checked(table, clock, note))
}

fn checked(mut table: WrittenMatrix, clock: Clock, note: Option<String>) -> Chain {
    let labels = if table.labels.is_empty() { numbered(table.size) } else { std::mem::take(&mut table.labels) };
    let notes = std::mem::take(&mut table.notes).into_iter().chain(note).collect();
    let rates = Arc::new(rows::complete(table, clock));
    let chain = Chain { clock, rates, offloaded: None, labels, notes, first_active: None, rewards: Rewards::default() };
    Chain { first_active: (0..chain.size()).find(|&state| chain.exit_rate(state) > 0.0), ..chain }
}

/// A list of rates may give a state a rate into itself, as PRISM does where it finds no way out.
fn drop_idle_loops(table: &mut WrittenMatrix, clock: Clock) {
    if table.has_idle_loops && clock == Clock::Continuous {
        let profile = profile::Profile::of(table);
        if profile.has_positive_diagonal
            && !profile.has_negative_diagonal
            && rows::check(table, Clock::Discrete).is_err()
        {
            *table = Cure::RefillDiagonal.apply(std::mem::take(table), clock).0;
            table
                .notes
                .push("Arcs from a state to itself are left out: in continuous time they change nothing.".into());
        }
    }
}

fn numbered(size: usize) -> Vec<String> {
    (0..size).map(|state| state.to_string()).collect()
}

/// The matrix and the labels as they were written, whether or not they make a chain.
fn read_table(fields: &Fields, mut given: Option<WrittenMatrix>) -> Result<WrittenMatrix> {
    let params = params::read(fields)?;
    let context = Context { params: &params, unit: fields.unit };
    let mut table = fields.required("matrix", |value| {
        let mut table = match (given.take(), value) {
            (Some(table), _) => table,
            (_, Value::String(text)) => matrix::read(text, context)?,
            (_, Value::Array(rows)) => table_from_rows(rows, context)?,
            _ => return Err("Give a list of rows, such as [[0.9, 0.1], [0.5, 0.5]], or the matrix as text.".into()),
        };
        table.fill_rests().map(|()| table)
    })?;
    if let Some(labels) = fields.optional("labels", |value| labels(value, table.size))? {
        table.labels = labels;
    }
    if table.labels.iter().any(|label| label.chars().nth(MAX_LABEL_LENGTH).is_some()) {
        return Err(fields.error("labels", format!("The limit is {MAX_LABEL_LENGTH} characters. Shorten the label.")));
    }
    Ok(table)
}

fn table_from_rows(rows: &[Value], context: Context) -> Parsed<WrittenMatrix> {
    let rows: Vec<&Vec<Value>> = rows
        .iter()
        .map(Value::as_array)
        .collect::<Option<_>>()
        .ok_or("Give each row as a list, such as [0.9, 0.1].")?;
    matrix::check_square(&rows.iter().map(|row| row.len()).collect::<Vec<_>>())?;
    let mut table = WrittenMatrix::with_size(rows.len());
    for cell in rows.into_iter().flatten() {
        match (cell, cell.as_f64()) {
            (_, Some(value)) => table.values.push(value),
            (Value::Null, _) => table.push("", context)?,
            (Value::String(text), _) => table.push(text, context)?,
            _ => return Err(format!("{}: Give a number, or a formula as text.", table.place())),
        }
    }
    Ok(table)
}

/// A list, or text with commas between the labels.
fn labels(value: &Value, size: usize) -> Parsed<Vec<String>> {
    let label = |item: &Value| match item {
        Value::Number(number) => Ok(number.to_string()),
        other => fields::text(other).map(|text| text.trim().to_owned()),
    };
    let labels: Vec<String> = match value.as_str() {
        Some(text) => text.split([',', ';', '\t']).take(MAX_STATES + 1).map(|label| label.trim().to_owned()).collect(),
        None => fields::list(value, MAX_STATES, label)?,
    };
    if labels.len() != size {
        return Err(format!("There are {} labels for {size} states. Give one for each state.", labels.len()));
    }
    match labels.iter().enumerate().find(|(at, label)| label.is_empty() || labels[..*at].contains(label)) {
        None => Ok(labels),
        Some((at, label)) if label.is_empty() => Err(format!("Label {} is empty. Give the state a name.", at + 1)),
        Some((_, label)) => Err(format!("Two states are called {}. Rename one.", quoted(label))),
    }
}

#[cfg(test)]
pub mod tests;
