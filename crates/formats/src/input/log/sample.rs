//! The first rows, from which everything is guessed.

use std::ops::ControlFlow;

use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::cell::{Dates, Face, Number, Parser, Stamp, Value};
use super::preview::cell_text;
use super::share;
use crate::input::table::{Cell, Table};

const MAX_LINES: usize = 1000;
const MAX_CELLS: usize = 40_000;
/// Later columns are not looked at, unless a sequence runs on through them.
const MAX_COLUMNS: usize = 300;
/// In characters.
const MAX_TEXT: usize = 200;
const CELL_COST: f64 = 1500.0;

pub(super) struct Sample {
    pub lines: Vec<Line>,
    pub dates: Dates,
    /// Whether it is all of the file.
    pub is_whole: bool,
    pub dots_are_clocks: bool,
}

pub(super) struct Line {
    pub number: usize,
    pub cells: Vec<Entry>,
}

pub(super) struct Entry {
    pub text: String,
    pub value: Value,
}

static BLANK: Entry = Entry { text: String::new(), value: Value::Blank };

impl Entry {
    pub fn is_blank(&self) -> bool {
        self.value == Value::Blank
    }

    pub fn is_word(&self) -> bool {
        self.value == Value::Word
    }

    pub fn is_value(&self) -> bool {
        !self.is_blank() && !self.is_word()
    }

    pub fn number(&self) -> Option<&Number> {
        if let Value::Number(number) = &self.value { Some(number) } else { None }
    }

    pub fn stamp(&self) -> Option<&Stamp> {
        if let Value::Stamp(stamp) = &self.value { Some(stamp) } else { None }
    }

    pub fn is_day(&self) -> bool {
        self.stamp().is_some_and(|stamp| stamp.face == Face::None)
    }
}

impl Line {
    pub fn get(&self, column: usize) -> &Entry {
        self.cells.get(column).unwrap_or(&BLANK)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Entry> {
        self.cells.iter().filter(|cell| !cell.is_blank())
    }

    pub fn text(&self) -> String {
        self.filled().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ")
    }
}

pub(super) fn take(table: &mut Table, work: &Work) -> Result<Sample> {
    let (mut lines, mut parser) = (Vec::new(), Parser::default());
    let (mut cells, mut is_whole) = (0, true);
    table.scan(work, &mut |row| {
        if lines.len() >= MAX_LINES || cells >= MAX_CELLS {
            is_whole = false;
            return ControlFlow::Break(());
        }
        let mut entry = |cell: Cell| Entry { text: cell_text(cell, MAX_TEXT), value: parser.read(cell) };
        let width = row.len().min(MAX_COLUMNS);
        lines.push(Line { number: row.line(), cells: (0..width).map(|at| entry(row.get(at))).collect() });
        (cells, is_whole) = (cells + width, is_whole && width == row.len());
        ControlFlow::Continue(())
    })?;
    work.spend(cells as f64 * CELL_COST, BudgetHint("data", "Use a smaller file."))?;
    reread_weekdays(&mut lines);
    let dots_are_clocks = reread_dotted_clocks(&mut lines, &mut parser);
    Ok(Sample { lines, dates: parser.dates, is_whole, dots_are_clocks })
}

/// `10.11.12` may be a date, but not in a column with `10.32.45`.
fn reread_dotted_clocks(lines: &mut [Line], parser: &mut Parser) -> bool {
    let is_dotted = |entry: &Entry| {
        let parts = || entry.text.split('.');
        parts().count() == 3 && parts().all(|part| part.len() <= 2 && part.parse::<u8>().is_ok_and(|part| part < 60))
    };
    for at in 0..lines.iter().map(|line| line.cells.len()).max().unwrap_or(0) {
        let dotted = lines.iter().map(|line| line.get(at)).filter(|entry| is_dotted(entry));
        if share(dotted.map(Entry::is_day)) < 0.75 {
            parser.dots_are_clocks = true;
            for entry in lines.iter_mut().filter_map(|line| line.cells.get_mut(at)).filter(|entry| is_dotted(entry)) {
                entry.value = parser.text(&entry.text);
            }
        }
    }
    parser.dots_are_clocks
}

/// “Sun” is the weather, unless the file has another weekday and its column few other words.
fn reread_weekdays(lines: &mut [Line]) {
    let weekday =
        |entry: &Entry| entry.stamp().map(|stamp| stamp.day).filter(|day| entry.is_day() && (0..7).contains(day));
    let seen = lines.iter().flat_map(|line| &line.cells).filter_map(weekday).fold(0u8, |seen, day| seen | 1 << day);
    for at in 0..lines.iter().map(|line| line.cells.len()).max().filter(|_| seen > 0).unwrap_or(0) {
        let count = |test: &dyn Fn(&Entry) -> bool| lines.iter().filter(|line| test(line.get(at))).count();
        let days = count(&|entry| weekday(entry).is_some());
        if seen.count_ones() == 1 || (days > 7 && count(&Entry::is_word) > 3 + days / 5) {
            let entries = lines.iter_mut().filter_map(|line| line.cells.get_mut(at));
            entries.filter(|entry| weekday(entry).is_some()).for_each(|entry| entry.value = Value::Word);
        }
    }
}
