//! The values of a matrix's cells.

use models::message::quoted;
use models::unit::Unit;

use super::cells::{is_blank, is_number};
use super::split::unquoted;
use super::{MatrixText, Parsed};
use crate::input::encoding::looks_garbled;
use crate::input::formula::{Formula, Scope, names};
use crate::input::number::{Comma, is_infinity, number_among};
use crate::input::words::seconds_in;
use crate::input::{clock, rate};

/// The most cells that hold a formula.
const MAX_FORMULAS: usize = 200_000;
/// The most parameters in one model.
pub(crate) const MAX_NAMES: usize = 64;
/// Fractions keep their spelling in matrices up to this size, which people edit by hand.
const SPELLING_KEPT: usize = 100;

/// What a cell may refer to.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    pub params: &'a [(String, f64)],
    /// With a unit, `30/h` is a rate.
    pub unit: Option<Unit>,
}

impl<'a> Context<'a> {
    fn scope(self) -> Scope<'a> {
        Scope { values: self.params, variable: None }
    }

    /// Whether a cell could be an entry, and not only a label or a title.
    pub(super) fn is_entry(self, cell: &str) -> bool {
        let is_known = |name: &str| names::is_letter(name) || self.params.iter().any(|entry| entry.0 == name);
        is_blank(cell)
            || is_number(cell)
            || cell == "#"
            || Formula::parse(cell, self.scope()).is_ok_and(|formula| formula.names().all(is_known))
            || self.is_rate(cell)
    }

    pub(super) fn is_bound(self, cell: &str) -> bool {
        Formula::parse(cell, self.scope()).is_ok_and(|formula| formula.names().next().is_some() && formula.is_bound())
    }

    /// Whether a cell is one word, and not that of a parameter.
    pub(super) fn is_new_name(self, cell: &str) -> bool {
        cell.starts_with(char::is_alphabetic)
            && cell.chars().all(|mark| mark.is_alphanumeric() || mark == '_')
            && !self.is_bound(cell)
    }

    /// Whether a cell is a rate or a time with its unit. Without a unit in the model, `2s` and `1/d` are formulas.
    pub(super) fn is_rate(self, cell: &str) -> bool {
        let is_spelt_out = cell.split(|mark: char| !mark.is_alphabetic()).any(|word| word.chars().nth(1).is_some());
        let is_evident =
            is_spelt_out || cell.contains(':') || ["/h", " h", "/s", " s"].iter().any(|end| cell.ends_with(end));
        (is_evident || self.unit.is_some()) && cell.contains(char::is_numeric) && rate::unit_in(cell).is_some()
    }
}

/// What a matrix's numbers are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entries {
    Rates,
    Probabilities,
    Percentages,
    Counts,
}

/// A square matrix as it was written, before it is judged as a chain.
#[derive(Clone, Debug, Default)]
pub struct WrittenMatrix {
    pub size: usize,
    /// One for each state, or none.
    pub labels: Vec<String>,
    /// Row after row; NaN where the cell is blank. A name without a value counts as 1.
    pub values: Vec<f64>,
    /// The cells that say more than their value does, in order of their place in `values`.
    pub written: Vec<(usize, String)>,
    /// The parameters that the cells use.
    pub names: Vec<String>,
    /// The refusal that is due if a name stays without a value.
    pub unbound: Option<String>,
    /// The unit that suits the first cell to name one.
    pub unit: Option<Unit>,
    /// What a heading or the cells' own signs say that they are.
    pub stated: Option<Entries>,
    /// Whether the form lets a chain in continuous time have loops, which change nothing.
    pub has_idle_loops: bool,
    /// Each guess that was made in reading it.
    pub notes: Vec<String>,
}

impl WrittenMatrix {
    /// A matrix that waits for its cells, row after row.
    pub fn with_size(size: usize) -> Self {
        Self { size, values: Vec::with_capacity(size * size), ..Self::default() }
    }

    pub(super) fn from_text(matrix: &MatrixText, context: Context) -> Parsed<Self> {
        let size = matrix.rows.len();
        let mut parsed = Self::with_size(size);
        let comma = comma_in(matrix);
        let constant = |factor: &str| Formula::parse(factor, Scope { values: &[], variable: None })?.bound();
        let scale = matrix.factor.as_deref().map(|factor| (factor, constant(factor).map(|value| value.at(0.0))));
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            let cell = unquoted(if matrix.transposed { matrix.rows[column][row] } else { matrix.rows[row][column] });
            let read = match (&scale, cell.parse::<f64>()) {
                _ if cell.is_empty() => Ok(f64::NAN),
                _ if matrix.suffix.is_some() && !cell.ends_with('%') && is_number(cell) => {
                    parsed.value_of(&format!("{cell}{}", matrix.suffix.as_deref().unwrap_or_default()), comma, context)
                }
                (None, Ok(value)) if value.is_finite() && comma != Comma::Decimal => Ok(value),
                (Some((_, Ok(scale))), Ok(value)) if (scale * value).is_finite() => Ok(scale * value),
                (Some((factor, _)), _) if !is_blank(cell) => {
                    parsed.value_of(&format!("{factor}*({cell})"), Comma::Unknown, context)
                }
                _ => parsed.value_of(cell, comma, context),
            };
            let name = |state: usize| matrix.labels.get(state).map_or(format!("state {state}"), |label| quoted(label));
            let value = read.map_err(|why| match matrix.is_sparse {
                true => format!("The arc from {} to {}: {why}", name(row), name(column)),
                false => format!("{}: {why}", parsed.place()),
            })?;
            parsed.values.push(value);
        }
        parsed.notes.clone_from(&matrix.notes);
        let garbled = matrix.labels.iter().find(|label| looks_garbled(label));
        parsed.notes.extend(garbled.map(|label| format!("{} looks garbled. Save the file as UTF-8.", quoted(label))));
        parsed.labels = matrix
            .labels
            .iter()
            .map(|label| unquoted(label).replace("\"\"", "\"").replace(['\r', '\n'], " "))
            .collect();
        Ok(parsed)
    }

    /// Reads the next cell.
    pub fn push(&mut self, cell: &str, context: Context) -> Parsed<()> {
        let value =
            self.value_of(cell.trim(), Comma::Unknown, context).map_err(|why| format!("{}: {why}", self.place()))?;
        self.values.push(value);
        Ok(())
    }

    /// The places of the cells that stand for the rest of their rows. A `C` that a formula uses is a parameter.
    pub fn rests(&self) -> impl Iterator<Item = usize> {
        let is_name = self.names.iter().any(|name| name == "C");
        self.written.iter().filter(move |cell| cell.1 == "#" || (cell.1 == "C" && !is_name)).map(|cell| cell.0)
    }

    /// Gives each rest its value: what its row lacks of 1, or of 0 beside a negative diagonal.
    pub(crate) fn fill_rests(&mut self) -> Parsed<()> {
        let (size, rests) = (self.size, self.rests().collect::<Vec<_>>());
        if let Some(pair) = rests.windows(2).find(|pair| pair[0] / size == pair[1] / size) {
            let cure = "Keep one, and call a parameter something other than C.";
            return Err(format!(
                "Row {} has two cells, C or #, that stand for the rest of it. {cure}",
                pair[0] / size + 1
            ));
        }
        for place in rests {
            let (state, column) = (place / size, place % size);
            let row = &mut self.values[state * size..][..size];
            // A blank diagonal fills itself.
            row[column] = f64::NAN;
            if column != state {
                let total = if row[state] < 0.0 { 0.0 } else { 1.0 };
                let rest = total - row.iter().filter(|value| !value.is_nan()).sum::<f64>();
                row[column] = if rest.abs() < 1e-12 * row[state].min(-1.0).abs() { 0.0 } else { rest };
            }
        }
        Ok(())
    }

    /// Names the next cell.
    pub fn place(&self) -> String {
        format!("Row {}, column {}", self.values.len() / self.size + 1, self.values.len() % self.size + 1)
    }

    fn value_of(&mut self, cell: &str, comma: Comma, context: Context) -> Parsed<f64> {
        let is_diagonal = self.values.len().is_multiple_of(self.size + 1);
        let is_missing =
            ["nan", "na", "n/a", "#n/a", "null", "none"].iter().any(|word| cell.eq_ignore_ascii_case(word));
        if is_blank(cell) || (is_missing && is_diagonal) {
            return Ok(f64::NAN);
        }
        if is_missing || is_infinity(cell.trim_start_matches('-')) {
            return Err(format!("{} is not a finite number. Type one, or 0 where there is no arc.", quoted(cell)));
        }
        if cell == "#" || (cell == "C" && !context.is_bound(cell)) {
            return self.keep(cell, f64::NAN);
        }
        if cell.ends_with('%') {
            self.stated.get_or_insert(Entries::Percentages);
        }
        // Accounting formats write a negative number as (1.5) or 1.5-, and only a diagonal can be negative.
        let owed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or_else(|| cell.strip_suffix('-'));
        if let Some(amount) = owed.filter(|amount| is_diagonal && !amount.contains(['/', '-']) && is_number(amount)) {
            return self.value_of(&format!("-{amount}"), comma, context);
        }
        let not_a_number = match number_among(cell, comma) {
            Ok(value) if cell.contains('/') && self.size <= SPELLING_KEPT => return self.keep(cell, value),
            Ok(value) => return Ok(value),
            Err(why) => why,
        };
        if !cell.trim_start_matches('-').contains(|mark: char| mark.is_alphabetic() || "+-*^(√:".contains(mark)) {
            return Err(not_a_number);
        }
        let formula = Formula::parse(cell, context.scope());
        if !formula.as_ref().is_ok_and(Formula::is_bound) {
            let is_unit = |name: &str| name.len() > 2 && seconds_in(&name.to_ascii_lowercase()).is_some();
            let has_unit = |formula: &Formula| formula.names().any(|name| is_unit(name) && context.is_new_name(name));
            let is_clock = clock::read(cell).is_some();
            if is_clock || context.is_rate(cell) || formula.as_ref().is_ok_and(has_unit) {
                return self.rate(cell, context);
            }
        }
        let formula = formula.map_err(|flaw| format!("{} cannot be read. {}", quoted(cell), flaw.message))?;
        for name in formula.names() {
            if !self.names.iter().any(|known| known == name) {
                self.names.push(name.to_owned());
            }
        }
        if self.names.len() > MAX_NAMES {
            return Err(format!("The limit is {MAX_NAMES} named parameters. Use numbers for some."));
        }
        match formula.bound().map(|expression| expression.at(0.0)) {
            Ok(value) if value.is_finite() => self.keep(cell, value),
            Ok(_) => Err(format!("{} has no finite value. Change it or its parameters.", quoted(cell))),
            Err(flaw) => {
                let refusal = format!("{}: {}", self.place(), flaw.message);
                self.unbound.get_or_insert(refusal);
                self.keep(cell, 1.0)
            }
        }
    }

    fn rate(&mut self, cell: &str, context: Context) -> Parsed<f64> {
        let unit = rate::unit_in(cell);
        let value = rate::rate(cell, context.unit.or(unit))?;
        if !value.is_finite() {
            return Err(format!(
                "{} is no time at all. Type a time above zero, or 0 where there is no arc.",
                quoted(cell)
            ));
        }
        if context.unit.is_none() && self.unbound.is_none() {
            self.unbound = Some(format!("{}: {}", self.place(), rate::needs_unit(cell)));
        }
        (self.unit, self.stated) = (self.unit.or(unit), Some(Entries::Rates));
        self.keep(cell, value)
    }

    fn keep(&mut self, cell: &str, value: f64) -> Parsed<f64> {
        if self.written.len() >= MAX_FORMULAS {
            return Err("The limit is 200,000 cells with a formula. Use plain numbers.".into());
        }
        self.written.push((self.values.len(), cell.to_owned()));
        Ok(value)
    }
}

/// What a comma means in this matrix.
fn comma_in(matrix: &MatrixText) -> Comma {
    let cells = || matrix.rows.iter().flatten().map(|cell| unquoted(cell));
    match Comma::among(cells()) {
        Comma::Unknown if matrix.decimal_comma && cells().any(|cell| cell.contains(',')) => Comma::Decimal,
        comma => comma,
    }
}
