//! Guesses which column is what, by its heading or else by what it holds.

use super::cell::{Cell, Kind, evenness, median};
use super::headings::{Role, rank, role};
use super::layout::Table;
use crate::input::stamp::{DAY, MINUTE};

/// Without a heading, a column of times must take this share of its steps evenly.
const EVEN: f64 = 0.6;
/// Without a heading, numbers this large are handling times in seconds and not staff.
const LEAST_HANDLING: f64 = 60.0;

pub(super) struct Survey<'a> {
    table: &'a Table<'a>,
    pub roles: Vec<Option<Role>>,
    /// The columns that hold anything.
    pub filled: Vec<usize>,
}

impl<'a> Survey<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let filled = (0..table.headings.len()).filter(|&at| table.column(at).any(|cell| !cell.is_blank())).collect();
        Self { table, roles: table.headings.iter().map(|heading| role(heading)).collect(), filled }
    }

    /// No two are alike.
    pub fn name(&self, at: usize) -> String {
        let headings = &self.table.headings;
        let short = |text: &str| text.chars().take(30).collect::<String>();
        match short(&headings[at]) {
            heading if heading.is_empty() => {
                let first = self.table.column(at).find(|cell| !cell.is_blank()).map_or("", |cell| cell.text);
                format!("Column {} ({}…)", at + 1, short(first))
            }
            heading if heading == "none" || headings[..at].iter().any(|other| other.starts_with(&heading)) => {
                format!("{heading} (column {})", at + 1)
            }
            heading => heading,
        }
    }

    fn find(&self, test: impl Fn(usize) -> bool) -> Option<usize> {
        self.filled.iter().copied().find(|&at| test(at))
    }

    fn is_numbers(&self, at: usize) -> bool {
        self.table.mostly(at, |cell| cell.number().is_some())
    }

    fn is_clocks(&self, at: usize) -> bool {
        self.table.mostly(at, |cell| cell.clock().is_some())
    }

    fn evenness(&self, at: usize) -> f64 {
        let value = |cell: Cell| cell.clock().or(cell.number().map(|number| (number * 1440.0).round() as i64));
        evenness(&self.table.column(at).filter_map(value).collect::<Vec<_>>())
    }

    /// Whether its numbers only rise or only fall, but for one midnight.
    fn is_sequence(&self, at: usize) -> bool {
        let numbers: Vec<f64> = self.table.column(at).filter_map(|cell| cell.number()).collect();
        let rises = numbers.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let falls = numbers.windows(2).filter(|pair| pair[1] < pair[0]).count();
        rises.max(falls) + 1 + numbers.len() / 6 >= numbers.len()
    }

    pub fn time(&self) -> Option<usize> {
        let has = |at: usize, role: Option<Role>| self.roles[at] == role;
        let clocks = |role| self.find(|at| has(at, role) && self.is_clocks(at) && self.evenness(at) >= EVEN);
        let headed = |role| self.find(|at| has(at, Some(role)) && self.is_clocks(at));
        let numbered = |role| {
            let numbered = self.filled.iter().copied().filter(|&at| has(at, Some(role)) && self.is_numbers(at));
            numbered.min_by_key(|&at| self.counts_rows(at))
        };
        let unheaded = || {
            self.find(|at| self.is_numbers(at))
                .filter(|&at| self.filled.len() > 1 && has(at, None) && self.is_sequence(at))
        };
        (clocks(Some(Role::Time)).or_else(|| clocks(None)).or_else(|| clocks(Some(Role::Day))))
            .or_else(|| headed(Role::Time).or_else(|| headed(Role::Day)))
            .or_else(|| numbered(Role::Time).filter(|&at| !self.counts_rows(at)))
            .or_else(|| headed(Role::End).or_else(|| numbered(Role::Time)).or_else(|| numbered(Role::End)))
            .or_else(|| self.find(|at| has(at, None) && self.is_clocks(at)))
            .or_else(|| self.find(|at| has(at, Some(Role::Time))))
            .or_else(|| {
                self.day().filter(|&at| {
                    self.table.column(at).zip(self.table.column(at).skip(1)).all(|(a, b)| a.text != b.text)
                })
            })
            .or_else(unheaded)
    }

    fn counts_rows(&self, at: usize) -> bool {
        let counts_from =
            |first: u32| self.table.column(at).zip(first..).all(|(cell, count)| cell.number() == Some(count.into()));
        counts_from(0) || counts_from(1)
    }

    pub fn end(&self, time: usize) -> Option<usize> {
        let meets_next = |at: usize| {
            let pairs = self.table.column(at).zip(self.table.column(time).skip(1));
            let gaps = pairs.filter_map(|(end, next)| Some((next.clock()? - end.clock()?).rem_euclid(DAY)));
            2 * gaps.filter(|&gap| gap <= MINUTE).count() >= self.table.rows.len()
        };
        let is_alike = |at| {
            at != time
                && self.is_clocks(at) == self.is_clocks(time)
                && !self.table.mostly(at, |cell| cell.is_day() || cell.is_word())
        };
        self.find(|at| {
            is_alike(at) && (self.roles[at] == Some(Role::End) || (self.roles[at].is_none() && meets_next(at)))
        })
    }

    /// Dates say more than weekdays.
    pub fn day(&self) -> Option<usize> {
        let is_date =
            |cell: &Cell| cell.stamp().is_some_and(|stamp| stamp.day.is_some() && stamp.clock.unwrap_or(0) == 0);
        (self.find(|at| self.table.mostly(at, |cell| is_date(cell) && cell.text.contains(char::is_numeric))))
            .or_else(|| self.find(|at| self.table.mostly(at, Cell::is_day)))
            .or_else(|| self.find(|at| self.roles[at] == Some(Role::Day) && !self.is_clocks(at)))
    }

    /// The columns of arrivals, handling times and staff.
    pub fn amounts(&self, free: &[usize]) -> [Option<usize>; 3] {
        let headed = |role| {
            let columns = free.iter().copied().filter(|&at| self.roles[at] == Some(role));
            columns.min_by_key(|&at| (!self.table.mostly(at, Cell::is_value), rank(&self.table.headings[at])))
        };
        let is_open =
            |&at: &usize| self.roles[at].is_none() && !self.table.column(at).any(|cell| cell.text.ends_with('%'));
        let open = || free.iter().copied().filter(is_open);
        let is_index = |at: usize| Some(&at) == self.filled.first() && self.counts_rows(at) && free.len() > 1;
        let mut numbers = open().filter(|&at| self.is_numbers(at) && !is_index(at));
        let arrivals = headed(Role::Arrivals).or_else(|| numbers.next());
        if self.table.headings.iter().any(|heading| !heading.is_empty()) {
            return [arrivals, headed(Role::Handling), headed(Role::Staff)];
        }
        let size = |at: usize| median(self.table.column(at).filter_map(|cell| cell.number())).unwrap_or(0.0);
        let timed =
            open().find(|&at| self.table.mostly(at, |cell| cell.clock().is_some() || cell.kind == Kind::Duration));
        match (timed, numbers.next(), numbers.next()) {
            (Some(_), staff, _) => [arrivals, timed, staff],
            (None, Some(a), Some(b)) if size(b) >= LEAST_HANDLING && size(a) < size(b) => [arrivals, Some(b), Some(a)],
            (None, Some(only), None) if size(only) < LEAST_HANDLING => [arrivals, None, Some(only)],
            (None, handling, staff) => [arrivals, handling, staff],
        }
    }
}
