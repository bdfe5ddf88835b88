//! Finds the table among titles, totals and notes, and turns it if its times run across the top.

use super::cell::{Cell, commonest};
use super::headings::{Role, is_total, role};
use super::rows::{Place, Row, Rows};
use super::{Account, Faults, refusal};
use crate::input::matrix::prose::skipped_as;

/// The rows among which the headings are sought.
const TOP: usize = 40;
/// Turning a table keeps this many of its lines, which become columns.
const MAX_TURNED: usize = 100;

pub(super) struct Table<'a> {
    /// One for each column; empty where it has none.
    pub headings: Vec<String>,
    /// One for each period, in the order written.
    pub rows: Vec<Row<'a>>,
    pub separator: u8,
}

impl<'a> Table<'a> {
    pub fn column(&self, column: usize) -> impl Iterator<Item = Cell<'a>> {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// Whether at least half of a column's filled cells pass a test.
    pub fn mostly(&self, column: usize, test: impl Fn(&Cell<'a>) -> bool) -> bool {
        let filled = self.column(column).filter(|cell| !cell.is_blank()).count();
        2 * self.column(column).filter(test).count() >= filled.max(1)
    }
}

pub(super) fn find<'a>(Rows { mut rows, mut separator }: Rows<'a>, account: &mut Account) -> Result<Table<'a>, Faults> {
    let mut skipped = Vec::new();
    if header_by_words(&rows).is_none() && runs_across(&rows) {
        let has_values = |row: &Row| row.filled().skip(1).any(Cell::is_value) && row.filled().count() > 2;
        skipped.extend(rows.extract_if(.., |row| !has_values(row)).map(|row| row.text()));
        if rows.len() > MAX_TURNED {
            return refusal("The times run across the top, over too many rows. Keep the rows for one week at most.");
        }
        if separator == b' ' && rows.iter().any(|row| row.width() != rows[0].width()) {
            return refusal("The lines have unequal numbers of cells. Part the cells with tabs or commas.");
        }
        (rows, separator) = (turned(&rows), b'\t');
        account.note("The times run across the top, so each column is a period.");
    }
    let days = take_day_titles(&mut rows);
    let (header, first) = header_by_words(&rows).map_or_else(|| header_by_shape(&rows), |at| (Some(at), at + 1));
    let mut body = rows.split_off(first);
    let header = header.map(|at| rows.remove(at));
    skipped.extend(rows.iter().map(Row::text));
    let mut headings: Vec<String> = header.iter().flat_map(|row| &row.cells).map(|cell| cell.text.to_owned()).collect();

    // A second line of headings gives their units.
    if header.is_some()
        && body.first().is_some_and(|row| row.filled().count() > 1 && !row.text().contains(char::is_numeric))
    {
        headings
            .iter_mut()
            .zip(body.remove(0).cells)
            .for_each(|(heading, unit)| *heading += &format!(" {}", unit.text));
    }
    let repeated = header.map(|header| header.text());
    body.retain(|row| Some(row.text()) != repeated);
    account.note_at("Skipped as a total: {}.", body.extract_if(.., |row| is_sum(row)).map(|row| row.place));

    let usual = usual_values(&body);
    let last = body.iter().rposition(|row| !is_note(row, usual)).map_or(0, |last| last + 1);
    skipped.extend(body.drain(last..).map(|row| row.text()));
    let is_remark =
        |row: &mut Row| usual > 1 && is_note(row, usual) && (row.filled().count() == 1 || row.text().starts_with('#'));
    skipped.extend(body.extract_if(.., is_remark).map(|row| row.text()));
    account.notes.extend(skipped_as("a title or a note", &skipped));
    if body.is_empty() {
        return refusal("No forecast was found. Give a row for each period, with its time and its arrivals.");
    }
    let mut table = Table { headings, rows: body, separator };
    table.align(account)?;
    table.add_days(&days);
    Ok(table)
}

/// Takes out the lines that name only a day, where there is a block of times under each.
fn take_day_titles<'a>(rows: &mut Vec<Row<'a>>) -> Vec<Row<'a>> {
    let is_title = |row: &Row| row.filled().count() == 1 && row.filled().all(Cell::is_day);
    let has_clock = |row: &Row| row.filled().any(|cell| cell.clock().is_some());
    let last_title = rows.iter().rposition(is_title);
    let has_blocks = rows.iter().position(has_clock) < last_title && last_title < rows.iter().rposition(has_clock);
    rows.extract_if(.., |row| has_blocks && is_title(row)).collect()
}

impl<'a> Table<'a> {
    /// Makes a column of the days that stood above their rows.
    fn add_days(&mut self, titles: &[Row<'a>]) {
        if titles.is_empty() {
            return;
        }
        for row in &mut self.rows {
            let title = titles.iter().rfind(|title| title.place < row.place);
            row.cells.resize(self.headings.len(), Cell::BLANK);
            row.cells.extend(title.and_then(|title| title.filled().next()));
        }
        self.headings.push(String::new());
    }

    /// Refuses rows whose cells may have slipped into other columns, and leaves one heading for each column.
    fn align(&mut self, account: &mut Account) -> Result<(), Faults> {
        let usual = commonest(self.rows.iter().map(|row| std::cmp::Reverse(row.cells.len()))).map_or(0, |most| most.0);
        let counts_rows = self
            .column(0)
            .zip(self.column(0).skip(1))
            .all(|(a, b)| a.number().is_some() && a.number().map(|a| a + 1.0) == b.number());
        // R and pandas print no heading over the rows' numbers.
        if self.headings.len() + 1 == usual && counts_rows && self.mostly(1, |cell| cell.stamp().is_some()) {
            self.headings.insert(0, String::new());
        }
        if self.separator == b' ' && ![0, usual].contains(&self.headings.len()) {
            account.note("The headings do not match the columns, so they are ignored. Tabs or commas would part them.");
            self.headings.clear();
        }
        let width = if self.headings.is_empty() { usual } else { self.headings.len() };
        let fault = |row: &Row| {
            let (place, count) = (row.place, row.width());
            let spills = row.cells.iter().skip(width).any(|cell| cell.number().is_some());
            let is_idle = row.cells.iter().skip(1).all(|cell| cell.number() == Some(0.0));
            let cure = match self.separator {
                b',' if spills => "If a number holds a comma, put it in quotation marks.",
                b' ' if spills || (count < width && !is_idle) => {
                    "Fill every cell, or part the cells with tabs or commas."
                }
                _ => return None,
            };
            Some(format!("{place} has {count} cells, where {width} are expected. {cure}"))
        };
        let faults: Faults = self.rows.iter().filter_map(fault).collect();
        let width = self.rows.iter().map(Row::width).fold(self.headings.len(), usize::max);
        self.headings.resize(width, String::new());
        self.headings
            .iter_mut()
            .for_each(|heading| *heading = heading.split_whitespace().collect::<Vec<_>>().join(" "));
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }
}

/// How many roles some cells name.
fn roles<'a>(cells: impl Iterator<Item = Cell<'a>>) -> usize {
    let words = cells.filter(Cell::is_word).filter_map(|cell| role(cell.text));
    let mut roles: Vec<Role> = words.filter(|&role| role != Role::Other).collect();
    roles.sort();
    roles.dedup();
    roles.len()
}

/// The row that names the most roles or days, and holds no numbers.
fn header_by_words(rows: &[Row]) -> Option<usize> {
    let width = commonest(rows.iter().map(|row| row.filled().count()))?;
    let score = |row: &Row| {
        let is_wordy = row.filled().all(|cell| cell.is_word() || cell.is_day()) && 2 * row.filled().count() >= width;
        let days = row.filled().filter(|cell| cell.is_day()).count();
        if is_wordy { roles(row.cells.iter().copied()) + if days > 1 { days } else { 0 } } else { 0 }
    };
    let scores = rows.iter().take(TOP.min(rows.len() - 1)).map(|row| (score(row), row.filled().count() == width));
    scores.enumerate().rev().filter(|scored| scored.1.0 >= 2).max_by_key(|scored| scored.1).map(|scored| scored.0)
}

/// The header, if there is one, and the first row of values.
fn header_by_shape(rows: &[Row]) -> (Option<usize>, usize) {
    let usual = usual_values(rows);
    let is_title = |row: &Row| is_note(row, usual) || (usual > 1 && row.filled().all(Cell::is_day));
    let first = rows.iter().position(|row| !is_title(row)).unwrap_or(rows.len());
    let is_header = |&at: &usize| rows[at].filled().count() >= usual.min(2);
    (first.checked_sub(1).filter(is_header), first)
}

/// Whether a row is labelled as a total, and has no time before its numbers.
fn is_sum(row: &Row) -> bool {
    let labels = || row.cells.iter().take_while(|cell| cell.number().is_none());
    labels().any(|cell| cell.is_word() && is_total(cell.text)) && labels().all(|cell| cell.clock().is_none())
}

fn usual_values(rows: &[Row]) -> usize {
    commonest(rows.iter().map(|row| row.filled().filter(|cell| cell.is_value()).count()).filter(|&count| count > 0))
        .unwrap_or(0)
}

/// Whether a row begins with a word and has too few values for a period. A mistyped row must not pass for one.
fn is_note(row: &Row, usual_values: usize) -> bool {
    let values = row.filled().filter(|cell| cell.number().is_some() || cell.clock().is_some()).count();
    let is_prose =
        |cell: &Cell| cell.is_word() && (!cell.text.starts_with(char::is_numeric) || cell.text.split(' ').count() > 2);
    let is_label = |cell: &Cell| cell.text.ends_with(':') || cell.text.starts_with('#');
    let words = row.filled().filter(|cell| cell.is_word()).count();
    row.filled().next().is_some_and(|first| {
        is_prose(first)
            && (values == 0
                || (values < usual_values && (is_label(first) || words > values || values + 1 < usual_values)))
    })
}

fn runs_across(rows: &[Row]) -> bool {
    let clocks = |row: &Row| row.cells.iter().filter(|cell| cell.clock().is_some()).count();
    let with_clock = rows.iter().filter(|row| clocks(row) > 0).count();
    let is_clocks = |row: &Row| clocks(row) > with_clock.max(1) && 3 * clocks(row) >= 2 * row.filled().count();
    let long = || rows.iter().filter(|row| row.filled().filter(|cell| cell.is_value()).count() > 1);
    rows.iter().take(TOP).any(is_clocks) || roles(long().filter_map(|row| row.filled().next().copied())) >= 2
}

fn turned<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    let column = |at| Row { place: Place::Column(at + 1), cells: rows.iter().map(|row| row.cell(at)).collect() };
    (0..width).map(column).filter(|row| row.filled().next().is_some()).collect()
}
