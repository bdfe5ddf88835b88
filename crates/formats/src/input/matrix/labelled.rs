//! A table with labels above and beside it, which need not be square, nor in one order.

use models::message::{listed, quoted};

use super::cells::{cell, is_blank, is_number, is_total, is_word, used};
use super::labels::{Pairing, are_distinct, counts_up, is_negative, is_range, key, whole};
use super::prose::MAX_PROSE;
use super::{Context, MatrixText, Parsed, Row};
use crate::input::number::number;

/// Headings of the numbers that people keep beside a matrix.
const NOT_STATES: [&str; 12] = [
    "year",
    "date",
    "period",
    "id",
    "count",
    "obs",
    "observations",
    "stationary",
    "steady state",
    "pi",
    "π",
    "initial",
];

/// `None` unless the header holds some row's label.
pub(super) fn read<'a>(header: &Row<'a>, body: &[Row<'a>], context: Context) -> Option<Parsed<MatrixText<'a>>> {
    // pandas gives the name of the index a line of its own.
    let is_index_name =
        |row: &Row| matches!(row[used(row)], [name] if !context.is_entry(name) && !name.contains([',', ';', '\t']));
    let body = match body {
        // A row of units holds only dashes.
        [first, rest @ ..]
            if rest.len() > 1 && first.len() == header.len() && first.iter().all(|cell| is_blank(cell)) =>
        {
            rest
        }
        [first, rest @ ..] if is_index_name(first) && !header.contains(&first[used(first).start]) => rest,
        _ => body,
    };
    let left = body.iter().map(|row| used(row).start).min()?;
    let right = body.iter().map(|row| used(row).end).max()?;
    let (first, end) = (cell(header, left), used(header).end);
    if body.iter().all(|row| row.len() < end) {
        return None;
    }
    let lacks_corner = !first.is_empty()
        && !is_corner(first)
        && (right == end + 1 || (body.iter().all(|row| row.len() > end) && body.iter().any(|row| row[left] == first)));
    let mut header = header.clone();
    if lacks_corner {
        header.insert(left, "");
    }
    header.resize(header.len().max(right), "");
    let last = if lacks_corner { left + 1 } else { right.min(left + MAX_PROSE) };
    (left..last).find_map(|at| Labelled { header: &header, body, left, at, context }.matrix())
}

/// In a symmetric matrix of formulas the first row and column match, just as labels would. The corner tells them apart.
pub(super) fn could_be_corner(cell: &str, body: &[Row], context: Context) -> bool {
    let starts_as_number = cell.starts_with(|first: char| "-.".contains(first) || first.is_ascii_digit());
    let is_formula = (starts_as_number && context.is_entry(cell)) || context.is_bound(cell);
    cell.is_empty() || !(is_formula || body.iter().any(|row| row.contains(&cell)))
}

/// Whether a cell says what the labels are, as `from` or `state` does.
fn is_corner(cell: &str) -> bool {
    let key = key(cell);
    ["from", "state", "states", "fromstate"].contains(&key.as_str()) || key.contains("fromto") || key == "tofrom"
}

struct Labelled<'a, 'b> {
    header: &'b Row<'a>,
    body: &'b [Row<'a>],
    /// The first column in use.
    left: usize,
    /// The column of the rows' labels.
    at: usize,
    context: Context<'b>,
}

impl<'a> Labelled<'a, '_> {
    fn column(&self, at: usize) -> impl Iterator<Item = &'a str> {
        self.body.iter().map(move |row| cell(row, at))
    }

    fn matrix(mut self) -> Option<Parsed<MatrixText<'a>>> {
        let (header, context, corner) = (self.header, self.context, self.header[self.at]);
        let follows_index = self.at == self.left + 1 && self.is_index(self.left);
        // A margin may hold a word such as “From”, once.
        let is_margin = |at: usize| {
            header[at].is_empty() && self.column(at).filter(|cell| !cell.is_empty()).map(is_word).eq([true])
        };
        let stands_first = follows_index || (self.left..self.at).all(is_margin);
        let is_label = |cell: &str| if stands_first { !is_blank(cell) } else { is_word(cell) };
        let has_corner = || could_be_corner(corner, self.body, context) || !context.is_entry(self.body[0][self.at]);
        if !self.column(self.at).all(|cell| is_label(cell) && cell != corner) || !has_corner() {
            return None;
        }
        let margin = self.margin();
        if margin.is_some_and(|at| self.column(self.at).last() == Some(header[at])) {
            self.body = &self.body[..self.body.len() - 1];
        }
        let side: Row = self.column(self.at).collect();

        let others = (0..header.len()).filter(|&at| at != self.at);
        let named: Vec<usize> = others.clone().filter(|&at| !header[at].is_empty() && Some(at) != margin).collect();
        let headings = |columns: &[usize]| columns.iter().map(|&at| header[at]).collect::<Row>();
        let mut has_row = vec![false; header.len()];
        Pairing::of(&side, &headings(&named)).column_of.iter().flatten().for_each(|&at| has_row[named[at]] = true);
        let (columns, unused): (Vec<usize>, Vec<usize>) =
            others.partition(|&at| has_row[at] || (Some(at) != margin && self.holds_entries(at)));
        let names = headings(&columns);
        let is_astray = |&at: &usize| header[at].is_empty() || (!has_row[at] && is_corner(header[at]));
        if columns.iter().any(is_astray) || !are_distinct(&side) || !are_distinct(&names) {
            return None;
        }

        let mut pairing = Pairing::of(&side, &names);
        let matched = pairing.count();
        if matched == 0 || (!stands_first && matched < side.len()) || !self.rows_are_whole(&columns, &pairing) {
            return None;
        }
        let entry = |row: usize, column: usize| cell(&self.body[row], columns[column]);
        if matched < side.len().max(names.len()) {
            let is_square = side.len() == names.len();
            if is_square && corner.is_empty() && counts_up(&side) && counts_up(&names) {
                if !(0..side.len()).any(|at| is_negative(entry(at, at))) {
                    return Some(Err(format!(
                        "The rows are numbered from {}, but the columns from {}. Number them alike, or write “from” \
                         in the corner if they are different states.",
                        side[0], names[0]
                    )));
                }
                pairing = Pairing::in_order(&side, &names);
            } else if !self.are_surely_labels(&side, &names, matched) {
                return None;
            }
        }
        Some(pairing.square(&side, &names, &entry).map(|mut matrix| {
            let unused: Row = headings(&unused).into_iter().filter(|heading| !heading.is_empty()).collect();
            matrix
                .notes
                .extend((!unused.is_empty()).then(|| format!("Left out, as not a state: {}.", listed(&unused))));
            let warning = || format!("The corner says {}, but each row is read as the state left.", quoted(corner));
            matrix
                .notes
                .extend(["to", "tofrom"].contains(&key(corner).as_str()).then(warning).filter(|_| corner != "to"));
            matrix
        }))
    }

    fn is_index(&self, at: usize) -> bool {
        let is_named = ["", "#", "id", "no", "nr", "row", "index", "unnamed0"].contains(&key(self.header[at]).as_str());
        (at < self.at || is_named) && counts_up(&self.column(at).collect::<Row>())
    }

    /// Whether a column without a row is a state's, and not an index, a total or a remark.
    fn holds_entries(&self, at: usize) -> bool {
        let mut filled = self.column(at).filter(|cell| !is_blank(cell)).peekable();
        !is_total(self.header[at])
            && !self.is_index(at)
            && !NOT_STATES.contains(&self.header[at].to_lowercase().as_str())
            && self.header[at] != "n"
            && filled.peek().is_some()
            && (self.column(at).any(is_number) || filled.all(|cell| self.context.is_entry(cell)))
    }

    /// The last column, if it is the totals that pandas calls `All`.
    fn margin(&self) -> Option<usize> {
        let last = used(self.header).last().filter(|&at| self.header[at] == "All" && self.body.len() > 1)?;
        let is_sum = |row: &Row| {
            let value = |at: usize| number(cell(row, at)).unwrap_or(0.0);
            ((self.at + 1..last).map(value).sum::<f64>() - value(last)).abs() <= 1e-3 * value(last)
        };
        self.body.iter().all(is_sum).then_some(last)
    }

    /// Whether each row reaches the last state's column, and none is only a remark.
    fn rows_are_whole(&self, columns: &[usize], pairing: &Pairing) -> bool {
        let end = columns.last().map_or(0, |last| last + 1);
        self.body.iter().zip(&pairing.column_of).enumerate().all(|(at, (row, own))| {
            let cells = || columns.iter().map(|&column| cell(row, column)).filter(|cell| !cell.is_empty());
            match own {
                // Trimming a paste removes the tabs at the end of its last row.
                Some(own) if at + 1 == self.body.len() && at > 0 => {
                    row.len() >= end || (row.len() + 1 == end && columns[*own] == row.len()) || cells().next().is_none()
                }
                Some(_) => row.len() >= end,
                None => {
                    let is_entry = |cell| self.context.is_entry(cell);
                    row.len() >= end && cells().next().is_some() && (cells().any(is_number) || cells().all(is_entry))
                }
            }
        })
    }

    /// Labels that match only in part could be the first row and column of a matrix that has none.
    fn are_surely_labels(&self, side: &[&str], names: &[&str], matched: usize) -> bool {
        let (corner, labels) = (self.header[self.at], || side.iter().chain(names));
        let is_plain = |row: &Row| row.iter().skip(self.at + 1).all(|cell| !is_word(cell));
        let is_nested = side.len() != names.len() && matched == side.len().min(names.len()) && matched > 1;
        !labels().chain([&corner]).all(|label| self.context.is_entry(label) && !is_range(label))
            || (labels().all(|label| self.context.is_new_name(label))
                && (side.len() != names.len() || self.body.iter().all(is_plain)))
            || (is_nested && labels().all(|label| whole(label).is_some()))
    }
}
