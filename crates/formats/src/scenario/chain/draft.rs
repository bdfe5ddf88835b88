//! A chain while it is being edited, when it need not be valid.

use models::chain::{Chain, Clock};
use models::message::quoted;
use numerics::error::Error;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Cure, drop_idle_loops, numbered, read_table, rewards, rows};
use crate::input::Parsed;
use crate::input::matrix::WrittenMatrix;
use crate::scenario::fields::{Fields, Object};
use crate::scenario::{link, params, unit};

/// The most states that the grid and the diagram show.
pub const MAX_EDITED: usize = 40;

/// The text of each label and cell of a small chain.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub clock: Clock,
    pub labels: Vec<String>,
    /// Row after row. A cell is empty where there is no arc, and where the diagonal fills itself.
    cells: Vec<String>,
    /// Whether `C` is a parameter, and so not the rest of its row.
    has_c: bool,
    /// Each state's reward as it was written, if the chain has rewards.
    reward: Option<Vec<Value>>,
}

pub fn clock_of(object: &Object) -> Clock {
    let is_discrete =
        object.get("model").and_then(Value::as_str).is_some_and(|name| name.trim().eq_ignore_ascii_case("dtmc"));
    if is_discrete { Clock::Discrete } else { Clock::Continuous }
}

pub(super) fn table_of(object: &Object) -> Result<WrittenMatrix, Error> {
    read_table(&Fields::new(object, unit::of(object)), None)
}

/// Where a new parameter starts.
pub(super) fn first_value(clock: Clock) -> f64 {
    if clock == Clock::Discrete { 0.25 } else { 1.0 }
}

/// The table once its new names have values, and the scenario a unit if its cells need one. Unused names go.
pub(super) fn with_values(object: &mut Object, table: WrittenMatrix, clock: Clock) -> Result<WrittenMatrix, Error> {
    params::keep_only(object, &table.names, first_value(clock));
    if unit::of(object).is_none() {
        unit::set(object, table.unit);
    }
    if table.unbound.is_some() { table_of(object) } else { Ok(table) }
}

impl Draft {
    /// `None` if the chain is too large to edit by hand.
    pub fn of(object: &Object) -> Option<Self> {
        Self::of_matrix(object).map(|draft| Self { reward: rewards::written(object, draft.size()), ..draft })
    }

    /// So many states, with no arcs.
    pub fn blank(clock: Clock, size: usize) -> Self {
        Self::new(clock, Vec::new(), vec![String::new(); size * size])
    }

    fn of_matrix(object: &Object) -> Option<Self> {
        let (clock, has_c) = (clock_of(object), object.get("params").is_some_and(|params| params.get("C").is_some()));
        let Value::Array(rows) = object.get("matrix").filter(|_| link::fits(object))? else {
            let mut table = table_of(object).ok().filter(|table| table.size <= MAX_EDITED)?;
            drop_idle_loops(&mut table, clock);
            return Some(Self { has_c, ..Self::new(clock, table.labels.clone(), cell_texts(&table).collect()) });
        };
        let text = |cell: &Value| if cell.is_null() { String::new() } else { link::text_of(cell) };
        let cells: Vec<String> = rows.iter().filter_map(Value::as_array).flatten().map(text).collect();
        let labels = object.get("labels").and_then(|value| super::labels(value, rows.len()).ok());
        (rows.len() <= MAX_EDITED && cells.len() == rows.len().pow(2))
            .then(|| Self { has_c, ..Self::new(clock, labels.unwrap_or_default(), cells) })
    }

    fn new(clock: Clock, labels: Vec<String>, mut cells: Vec<String>) -> Self {
        let size = cells.len().isqrt();
        let is_arc_of_zero = |&(at, ref cell): &(usize, &mut String)| {
            *cell == "0" && (clock == Clock::Continuous || at % (size + 1) != 0)
        };
        cells.iter_mut().enumerate().filter(is_arc_of_zero).for_each(|(_, cell)| cell.clear());
        let labels = if labels.is_empty() { numbered(size) } else { labels };
        Self { clock, labels, cells, has_c: false, reward: None }
    }

    pub fn write(&self, object: &mut Object) {
        let size = self.size();
        let value = |from: usize, to: usize| match self.cell(from, to) {
            "" if from == to => Value::Null,
            "" => 0.into(),
            text => link::value_of(text),
        };
        object.insert("model".into(), self.clock.key().into());
        object.insert(
            "matrix".into(),
            (0..size).map(|from| (0..size).map(|to| value(from, to)).collect::<Value>()).collect(),
        );
        if self.labels == numbered(size) {
            object.shift_remove("labels");
        } else {
            object.insert("labels".into(), self.labels.clone().into());
        }
        object.extend(self.reward.clone().map(|reward| ("reward".to_owned(), reward.into())));
    }

    pub fn size(&self) -> usize {
        self.labels.len()
    }

    /// Empty outside the matrix.
    pub fn cell(&self, from: usize, to: usize) -> &str {
        self.cells.get(from * self.size() + to).filter(|_| to < self.size()).map_or("", String::as_str)
    }

    /// Changing an arc hands the row's diagonal back to the chain, unless a cell stands for the rest of the row.
    pub fn set_cell(&mut self, from: usize, to: usize, text: &str) {
        let size = self.size();
        if from.max(to) < size {
            let row = &mut self.cells[from * size..][..size];
            text.trim().clone_into(&mut row[to]);
            let is_rest = |cell: &str| cell == "#" || (cell == "C" && !self.has_c);
            // A new rest takes over from one on the diagonal.
            if to != from && (!row.iter().any(|cell| is_rest(cell)) || (is_rest(&row[to]) && is_rest(&row[from]))) {
                row[from].clear();
            }
        }
    }

    pub fn switch_clock(&mut self) {
        self.clock = self.clock.other();
        self.cells.iter_mut().step_by(self.labels.len() + 1).for_each(String::clear);
    }

    pub fn rename(&mut self, state: usize, name: &str) -> Parsed<()> {
        let name = name.trim();
        if name.is_empty() || name.chars().nth(super::MAX_LABEL_LENGTH).is_some() {
            return Err(format!("Give the state a name of 1 to {} characters.", super::MAX_LABEL_LENGTH));
        }
        if self.labels.iter().enumerate().any(|(other, label)| other != state && label == name) {
            return Err(format!("Another state is called {}. Choose another name.", quoted(name)));
        }
        self.labels.iter_mut().skip(state).take(1).for_each(|label| name.clone_into(label));
        Ok(())
    }

    /// Adds a last state, with no arcs.
    pub fn add_state(&mut self) {
        let size = self.size();
        let name = (size..).map(|number| number.to_string()).find(|name| !self.labels.contains(name));
        self.keep(&(0..=size).collect::<Vec<_>>());
        self.labels.extend(name);
    }

    pub fn remove_state(&mut self, state: usize) {
        let size = self.size();
        if size < 2 || state >= size {
            return;
        }
        for from in 0..size {
            if !self.cell(from, state).is_empty() {
                self.set_cell(from, state, "");
            }
        }
        self.keep(&(0..size).filter(|&other| other != state).collect::<Vec<_>>());
        if self.labels == numbered(size) {
            self.labels.pop();
        } else {
            self.labels.remove(state);
        }
    }

    fn keep(&mut self, states: &[usize]) {
        if let Some(reward) = &mut self.reward {
            *reward = states.iter().map(|&state| reward.get(state).cloned().unwrap_or(0.into())).collect();
        }
        self.cells = states
            .iter()
            .flat_map(|&from| states.iter().map(move |&to| (from, to)))
            .map(|(from, to)| self.cell(from, to).to_owned())
            .collect();
    }
}

fn cell_texts(table: &WrittenMatrix) -> impl Iterator<Item = String> {
    let mut written = table.written.iter().peekable();
    table.values.iter().enumerate().map(move |(place, &value)| match written.next_if(|cell| cell.0 == place) {
        Some((_, text)) => text.clone(),
        None if value.is_nan() => String::new(),
        None => link::text_of(&(value + 0.0).into()),
    })
}

/// Puts a table into a scenario: a small one as lists, and a large one as text, which takes far less memory.
pub(super) fn write_table(table: &WrittenMatrix, clock: Clock, object: &mut Object) {
    if table.size <= MAX_EDITED {
        return Draft::new(clock, table.labels.clone(), cell_texts(table).collect()).write(object);
    }
    let mut text = String::from("[");
    for (place, cell) in cell_texts(table).enumerate() {
        let quote = if cell.contains([',', ';']) { "\"" } else { "" };
        let end = if (place + 1) % table.size == 0 { ";" } else { "," };
        text.extend([quote, &cell, quote, end]);
    }
    object.insert("matrix".into(), (text + "]").into());
    if !table.labels.is_empty() {
        object.insert("labels".into(), table.labels.clone().into());
    }
}

/// Why a scenario is not a chain.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub message: String,
    pub cures: Vec<Cure>,
    /// Whether it is at least a square matrix of numbers.
    pub is_matrix: bool,
}

/// Reads an edited scenario, and tidies it: new names get values, unused ones go, and `cure` is applied.
pub fn validate(object: &mut Object, cure: Option<Cure>) -> Result<Chain, Fault> {
    let unreadable = |error: Error| Fault { message: error.message().to_owned(), cures: Vec::new(), is_matrix: false };
    let mut clock = clock_of(object);
    let mut table = table_of(object).and_then(|table| with_values(object, table, clock)).map_err(unreadable)?;
    if let Some(cure) = cure {
        (table, clock) = cure.apply(table, clock);
        object.insert("model".into(), clock.key().into());
    }
    drop_idle_loops(&mut table, clock);
    // Pasted lines would make an unreadable link.
    let is_pasted =
        || object.get("matrix").and_then(Value::as_str).is_some_and(|text| text.contains(['\n', '\r', '\\']));
    if (table.size <= MAX_EDITED && (is_pasted() || !link::fits(object)))
        || cure.is_some_and(|cure| cure != Cure::SwitchClock)
    {
        write_table(&table, clock, object);
    }
    let rewards = rewards::read(&Fields::new(object, unit::of(object)), table.size).map_err(unreadable)?;
    match rows::check(&table, clock) {
        Ok(note) => Ok(Chain { rewards, ..super::checked(table, clock, note) }),
        Err(message) => Err(Fault { message, cures: Cure::all_for(&table, clock), is_matrix: true }),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::scenario::chain::tests::chain;

    fn scenario(model: &str, matrix: &str) -> Object {
        json!({"model": model, "matrix": matrix}).as_object().unwrap().clone()
    }

    #[test]
    fn edits_keep_the_diagonal_right() {
        let mut object = scenario("dtmc", ",a,b\na,1/4,3/4\nb,1,0");
        let mut draft = Draft::of(&object).unwrap();
        draft.add_state();
        draft.set_cell(2, 0, "2p");
        draft.remove_state(1);
        assert!(draft.rename(1, "a").is_err());
        draft.write(&mut object);
        assert_eq!(validate(&mut object, None).unwrap().rates.cells(), [1.0, 0.0, 0.5, 0.5]);
        assert_eq!((&object["labels"], &object["params"]), (&json!(["a", "2"]), &json!({"p": 0.25})));
    }

    #[test]
    fn a_cure_rewrites_the_scenario_at_any_size() {
        for size in [3, MAX_EDITED + 1] {
            let rows = [vec!["1/2"; size].join(" "), vec!["0.5"; size].join(" ")].join("\n");
            let mut object = scenario("dtmc", &(rows + &format!("\n{}", "0 ".repeat(size)).repeat(size - 2)));
            assert_eq!(validate(&mut object, None).unwrap_err().cures, [Cure::Transpose]);
            let cured = validate(&mut object, Some(Cure::Transpose)).unwrap();
            assert_eq!(cured.rates.row(2)[..3], [0.5, 0.5, 0.0]);
            assert_eq!(chain(&object.into()).unwrap(), cured);
        }
    }
}
