//! A Markov chain on finitely many states.

mod cure;
pub(crate) mod draft;
pub(crate) mod parked;
pub(crate) mod paste;
mod rows;
mod survey;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(crate) use cure::Cure;

use super::fields::{self, Fields};
use super::params;
use crate::error::Result;
use crate::input::matrix::{self, Context, MAX_STATES, Table};
use crate::input::{Reading, quoted};
use crate::numerics::dense::Matrix;
use parked::Ticket;

const MAX_LABEL_LENGTH: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Clock {
    Continuous,
    Discrete,
}

impl Clock {
    /// The scenario's `model`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Continuous => "ctmc",
            Self::Discrete => "dtmc",
        }
    }

    pub fn other(self) -> Self {
        if self == Self::Continuous { Self::Discrete } else { Self::Continuous }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Chain {
    pub clock: Clock,
    /// In continuous time the rates, with a zero diagonal. In discrete time P, whose rows add up to 1.
    pub rates: Arc<Matrix>,
    /// Set if the rates are parked. They are then empty, except where they have been fetched.
    pub parked: Option<Ticket>,
    /// One for each state.
    pub labels: Vec<String>,
    /// Remarks on how the matrix was read.
    pub notes: Vec<String>,
}

impl PartialEq for Chain {
    /// The page compares a chain with itself at every change, so a shared matrix is not read.
    fn eq(&self, other: &Self) -> bool {
        (self.clock, self.parked, &self.labels, &self.notes) == (other.clock, other.parked, &other.labels, &other.notes)
            && (self.parked.is_some() || Arc::ptr_eq(&self.rates, &other.rates) || self.rates == other.rates)
    }
}

impl Chain {
    /// A `given` table stands for the matrix among the fields.
    pub fn read(fields: &Fields, clock: Clock, given: Option<Table>) -> Result<Self> {
        fields.allow(&["matrix", "labels", "params"])?;
        let table = read_table(fields, given)?;
        table.unbound.clone().map_or_else(|| Self::new(table, clock), Err).map_err(|why| fields.error("matrix", why))
    }

    /// The refusal names the row at fault, and each [`Cure`] that would work.
    pub fn new(mut table: Table, clock: Clock) -> Reading<Self> {
        drop_idle_loops(&mut table, clock);
        let note = rows::check(&table, clock).map_err(|fault| cure::with_cures(&fault, &table, clock))?;
        Ok(Self::checked(table, clock, note))
    }

    fn checked(mut table: Table, clock: Clock, note: Option<String>) -> Self {
        let labels = if table.labels.is_empty() { numbered(table.size) } else { std::mem::take(&mut table.labels) };
        let notes = std::mem::take(&mut table.notes).into_iter().chain(note).collect();
        Self { clock, rates: Arc::new(rows::complete(table, clock)), parked: None, labels, notes }
    }

    pub fn size(&self) -> usize {
        self.labels.len()
    }

    /// The total rate, or the chance in one step, of leaving a state for another.
    pub fn exit_rate(&self, state: usize) -> f64 {
        let row = self.rates.row(state);
        row[..state].iter().sum::<f64>() + row[state + 1..].iter().sum::<f64>()
    }
}

/// A list of rates may give a state a rate into itself, as PRISM does where it finds no way out.
fn drop_idle_loops(table: &mut Table, clock: Clock) {
    if table.has_idle_loops && clock == Clock::Continuous {
        let survey = survey::Survey::of(table);
        if survey.has_positive_diagonal && !survey.has_negative_diagonal && rows::check(table, Clock::Discrete).is_err()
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
fn read_table(fields: &Fields, mut given: Option<Table>) -> Result<Table> {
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

fn table_from_rows(rows: &[Value], context: Context) -> Reading<Table> {
    let rows: Vec<&Vec<Value>> = rows
        .iter()
        .map(Value::as_array)
        .collect::<Option<_>>()
        .ok_or("Give each row as a list, such as [0.9, 0.1].")?;
    matrix::check_square(&rows.iter().map(|row| row.len()).collect::<Vec<_>>())?;
    let mut table = Table::with_size(rows.len());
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
fn labels(value: &Value, size: usize) -> Reading<Vec<String>> {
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
pub(crate) mod tests;
