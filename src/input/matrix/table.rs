//! The values of a matrix's cells.

use super::split::unquoted;
use super::{Grid, Reading};
use crate::input::formula::{Formula, Scope, names};
use crate::input::number::{Comma, number_with};
use crate::input::quoted;
use crate::input::rate::{self, Unit};

/// The most cells that hold a formula.
const MAX_FORMULAS: usize = 200_000;
/// The most parameters in one model.
pub(crate) const MAX_NAMES: usize = 64;
/// Fractions keep their spelling in matrices up to this size, which people edit by hand.
const SPELLING_KEPT: usize = 100;

/// What a cell may refer to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a> {
    pub params: &'a [(String, f64)],
    /// With a unit, `30/h` is a rate.
    pub unit: Option<Unit>,
}

impl<'a> Context<'a> {
    fn scope(self) -> Scope<'a> {
        Scope { values: self.params, has_state: false }
    }

    /// Whether a cell could be an entry, and not only a label or a title.
    pub(super) fn is_entry(self, cell: &str) -> bool {
        let is_known = |name: &str| names::is_letter(name) || self.params.iter().any(|entry| entry.0 == name);
        is_blank(cell)
            || is_number(cell)
            || Formula::parse(cell, self.scope()).is_ok_and(|formula| formula.names().all(is_known))
    }
}

/// A square matrix as it was written, before it is judged as a chain.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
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
}

impl Table {
    /// A table that waits for its cells, row after row.
    pub fn with_size(size: usize) -> Self {
        Self { size, values: Vec::with_capacity(size * size), ..Self::default() }
    }

    pub(super) fn from_grid(grid: &Grid, context: Context) -> Reading<Self> {
        let size = grid.rows.len();
        let mut table = Self::with_size(size);
        let comma = comma_in(grid);
        let constant = |factor: &str| Formula::parse(factor, Scope { values: &[], has_state: false })?.bound();
        let scale = grid.factor.as_deref().map(|factor| (factor, constant(factor).map(|value| value.at(0.0))));
        for (row, column) in (0..size).flat_map(|row| (0..size).map(move |column| (row, column))) {
            let cell = unquoted(if grid.transposed { grid.rows[column][row] } else { grid.rows[row][column] });
            match (&scale, cell.parse::<f64>()) {
                (None, Ok(value)) if value.is_finite() && comma != Comma::Decimal => table.values.push(value),
                (Some((_, Ok(scale))), Ok(value)) if (scale * value).is_finite() => table.values.push(scale * value),
                (Some((factor, _)), _) if !is_blank(cell) => table.push(&format!("{factor}*({cell})"), context)?,
                _ => table.push_with(cell, comma, context)?,
            }
        }
        table.labels =
            grid.labels.iter().map(|label| unquoted(label).replace("\"\"", "\"").replace(['\r', '\n'], " ")).collect();
        Ok(table)
    }

    /// Reads the next cell.
    pub fn push(&mut self, cell: &str, context: Context) -> Reading<()> {
        self.push_with(cell.trim(), Comma::Unknown, context)
    }

    fn push_with(&mut self, cell: &str, comma: Comma, context: Context) -> Reading<()> {
        let value = self.value_of(cell, comma, context).map_err(|why| format!("{}: {why}", self.place()))?;
        self.values.push(value);
        Ok(())
    }

    /// Names the next cell.
    pub fn place(&self) -> String {
        format!("Row {}, column {}", self.values.len() / self.size + 1, self.values.len() % self.size + 1)
    }

    fn value_of(&mut self, cell: &str, comma: Comma, context: Context) -> Reading<f64> {
        let is_diagonal = self.values.len().is_multiple_of(self.size + 1);
        let is_missing =
            ["nan", "na", "n/a", "#n/a", "null", "none"].iter().any(|word| cell.eq_ignore_ascii_case(word));
        if is_blank(cell) || (is_missing && is_diagonal) {
            return Ok(f64::NAN);
        }
        if is_missing || crate::input::number::is_infinity(cell.trim_start_matches('-')) {
            return Err(format!("{} is not a finite number. Type one, or 0 where there is no arc.", quoted(cell)));
        }
        // Accounting formats write a negative number as (1.5) or 1.5-, and only a diagonal can be negative.
        let owed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or_else(|| cell.strip_suffix('-'));
        if let Some(amount) = owed.filter(|amount| is_diagonal && !amount.contains(['/', '-']) && is_number(amount)) {
            return self.value_of(&format!("-{amount}"), comma, context);
        }
        let ungrouped = (comma == Comma::Decimal && could_group(cell, '.')).then(|| cell.replace('.', ""));
        let not_a_number = match number_with(ungrouped.as_deref().unwrap_or(cell), comma) {
            Ok(value) if cell.contains('/') && self.size <= SPELLING_KEPT => return self.keep(cell, value),
            Ok(value) => return Ok(value),
            Err(why) => why,
        };
        if !cell.trim_start_matches('-').contains(|mark: char| mark.is_alphabetic() || "+-*^(√".contains(mark)) {
            return Err(not_a_number);
        }
        let formula = Formula::parse(cell, context.scope());
        if context.unit.is_some()
            && !formula.as_ref().is_ok_and(Formula::is_bound)
            && let Ok(value) = rate::rate(cell, context.unit)
        {
            return self.keep(cell, value);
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

    fn keep(&mut self, cell: &str, value: f64) -> Reading<f64> {
        if self.written.len() >= MAX_FORMULAS {
            return Err("The limit is 200,000 cells with a formula. Use plain numbers.".into());
        }
        self.written.push((self.values.len(), cell.to_owned()));
        Ok(value)
    }
}

/// Whether a cell is empty or holds a mark that only keeps its place.
pub(super) fn is_blank(cell: &str) -> bool {
    matches!(cell, "" | "-" | "--" | "–" | "—" | "*" | "." | "·" | "⋅" | "\\cdot" | "\\ast")
}

pub(super) fn is_number(cell: &str) -> bool {
    number_with(cell, Comma::Decimal).is_ok()
}

/// Whether `mark` could part thousands in the cell, as in `-1,250`.
fn could_group(cell: &str, mark: char) -> bool {
    let all_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    cell.trim_start_matches('-').split_once(mark).is_some_and(|(before, after)| {
        (1..=3).contains(&before.len())
            && !before.starts_with('0')
            && after.len() == 3
            && all_digits(before)
            && all_digits(after)
    })
}

/// What a comma means in this matrix, judged from the cells that leave no doubt.
fn comma_in(grid: &Grid) -> Comma {
    let cells = || grid.rows.iter().flatten().map(|cell| unquoted(cell));
    let has_decimal = |mark: char| {
        let is_last_mark = |cell: &str| cell.rfind(['.', ',']) == cell.find(mark);
        cells().any(|cell| cell.contains(mark) && is_last_mark(cell) && !could_group(cell, mark) && is_number(cell))
    };
    if has_decimal('.') {
        Comma::Thousands
    } else if has_decimal(',') || (grid.decimal_comma && cells().any(|cell| cell.contains(','))) {
        Comma::Decimal
    } else {
        Comma::Unknown
    }
}
