//! R's constructors.

use super::code::{group_at, inside, with_surroundings};
use super::split::{self, MAX_SIDE};
use super::{Grid, MAX_STATES, Reading, TOO_MANY_STATES};

/// Reads `matrix(c(…), …)`, `rbind(c(…), …)` and `cbind(c(…), …)`; `None` for other code.
pub(super) fn call(code: &str) -> Option<Reading<Grid<'_>>> {
    let (start, name) = ["matrix(", "rbind(", "cbind("].iter().find_map(|name| Some((code.find(name)?, *name)))?;
    let span = group_at(code, start + name.len() - 1)?;
    let arguments = split::at(&code[span.start + 1..span.end - 1], b",", MAX_SIDE).ok()?;
    let arguments: Vec<(&str, &str)> = arguments.into_iter().map(named).collect();
    let vector = |text| split::at(inside(str::strip_prefix(text, 'c')?)?, b",", MAX_SIDE * MAX_SIDE).ok();
    let mut grid = Grid::default();
    if name == "matrix(" {
        let value_of = |key: &str| arguments.iter().find(|argument| argument.0 == key).map(|argument| argument.1);
        let mut unnamed = arguments.iter().filter(|argument| argument.0.is_empty()).map(|argument| argument.1);
        let [data, height, width, by_row] =
            ["data", "nrow", "ncol", "byrow"].map(|key| value_of(key).or_else(|| unnamed.next()));
        let entries = vector(data?)?;
        grid.transposed = !by_row.is_some_and(|flag| flag.starts_with(['T', '1']));
        let stated = height.or(width).and_then(|side| side.trim_end_matches('L').parse().ok());
        let side = stated.unwrap_or(entries.len().isqrt()).max(1);
        if side > MAX_STATES {
            return Some(Err(TOO_MANY_STATES.into()));
        }
        if side * side != entries.len() {
            let count = entries.len();
            return Some(Err(format!("{count} entries do not fill {side} rows of {side}. Make the matrix square.")));
        }
        grid.rows = entries.chunks(side).map(<[_]>::to_vec).collect();
        let lists = value_of("dimnames").and_then(|list| split::at(inside(list.strip_prefix("list")?)?, b",", 3).ok());
        grid.labels = lists.and_then(|lists| vector(named(lists[0]).1)).unwrap_or_default();
    } else {
        grid.transposed = name == "cbind(";
        grid.rows = arguments.iter().map(|argument| vector(argument.1)).collect::<Option<_>>()?;
        grid.labels = arguments.iter().map(|argument| argument.0).collect();
    }
    if grid.labels.len() != grid.rows.len() || grid.labels.contains(&"") {
        grid.labels.clear();
    }
    Some(with_surroundings(grid, &code[..start], &code[span.end..]))
}

/// An argument's name, if it has one, and its value.
fn named(argument: &str) -> (&str, &str) {
    let split = argument.split_once('=').filter(|(name, _)| !name.contains('('));
    split.map_or(("", argument), |(name, value)| (name.trim(), value.trim()))
}
