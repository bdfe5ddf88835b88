//! Settles which column is what, and gathers the cells of each period.

use models::message::{listed, quoted};
use models::schedule::MAX_PERIODS;

use super::cell::Cell;
use super::headings::Role;
use super::layout::Table;
use super::rows::Place;
use super::survey::Survey;
use super::{Account, Faults, TOO_MANY_PERIODS, Topic, refusal};

#[derive(Clone, Copy, PartialEq)]
enum Source {
    None,
    Column(usize),
    /// A column of arrivals for each day.
    Days,
}

impl Source {
    fn column(self) -> Option<usize> {
        if let Self::Column(column) = self { Some(column) } else { None }
    }
}

pub(super) struct Column {
    at: usize,
    pub heading: String,
}

pub(super) struct Columns {
    pub time: Option<Column>,
    /// Whether `time` holds the end of each period.
    pub is_ending: bool,
    end: Option<usize>,
    day: Option<usize>,
    /// One, or one for each day.
    pub arrivals: Vec<Column>,
    pub handling: Option<Column>,
    pub staff: Option<Column>,
    pub separator: u8,
}

/// The cells that describe one period. Those that the table lacks are blank.
pub(super) struct Record<'a> {
    pub place: Place,
    pub day: Cell<'a>,
    pub time: Cell<'a>,
    pub end: Cell<'a>,
    pub arrivals: Cell<'a>,
    pub handling: Cell<'a>,
    pub staff: Cell<'a>,
}

pub(super) fn choose(table: &Table, account: &mut Account) -> Result<Columns, Faults> {
    let survey = Survey::new(table);
    let mut options = vec![(Source::None, "none".to_owned())];
    options.extend(survey.filled.iter().map(|&at| (Source::Column(at), survey.name(at))));
    let source = |column: Option<usize>| column.map_or(Source::None, Source::Column);

    let time = account.choose(Topic::Time, &options, source(survey.time())).column();
    let end = time.and_then(|time| survey.end(time));
    let day = survey.day().filter(|&day| time.is_some_and(|time| time != day));
    let free: Vec<usize> = survey.filled.iter().copied().filter(|&at| ![time, end, day].contains(&Some(at))).collect();
    let days: Vec<usize> = free.iter().copied().filter(|&at| Cell::new(&table.headings[at]).is_day()).collect();
    let [arrivals, handling, staff] = survey.amounts(&free);
    let mut with_days = options.clone();
    with_days.extend((days.len() > 1).then(|| (Source::Days, "a column for each day".to_owned())));
    let arrivals = if days.len() > 1 { Source::Days } else { source(arrivals) };
    let arrivals = account.choose(Topic::Arrivals, &with_days, arrivals);
    let mut other = |topic, guess: Option<usize>| {
        account.choose(topic, &options, source(guess.filter(|_| guess != arrivals.column()))).column()
    };
    let (handling, staff) = (other(Topic::Handling, handling), other(Topic::Staff, staff));
    let arrivals = if arrivals == Source::Days { days } else { arrivals.column().into_iter().collect() };
    if arrivals.is_empty() {
        return refusal(
            "No column holds the arrivals. Choose one. If each row is one customer, open the file on the Log tab.",
        );
    }

    let used: Vec<usize> = [time, handling, staff].into_iter().flatten().chain(arrivals.iter().copied()).collect();
    if let Some(&twice) = used.iter().find(|&at| used.iter().filter(|&other| other == at).count() > 1) {
        return refusal(format!(
            "{} is chosen twice. Choose another column for one of them.",
            quoted(&survey.name(twice))
        ));
    }
    if used.iter().any(|&at| survey.roles[at].is_none() && !Cell::new(&table.headings[at]).is_day() && Some(at) != time)
    {
        account.note("Not every column has a heading that is known, so check which is which.");
    }
    let is_empty = |&at: &usize| !table.headings[at].is_empty() && !survey.filled.contains(&at);
    let empty = (0..table.headings.len()).filter(is_empty).map(|at| survey.name(at));
    let unused: Vec<String> =
        free.iter().filter(|at| !used.contains(at)).map(|&at| survey.name(at)).chain(empty).collect();
    if !unused.is_empty() {
        account.note(format!("Not used: {}.", listed(&unused.iter().map(String::as_str).collect::<Vec<_>>())));
    }
    let column = |at: usize| Column { at, heading: table.headings[at].clone() };
    Ok(Columns {
        is_ending: end.is_none() && time.is_some_and(|time| survey.roles[time] == Some(Role::End)),
        time: time.map(column),
        end,
        day,
        arrivals: arrivals.into_iter().map(column).collect(),
        handling: handling.map(column),
        staff: staff.map(column),
        separator: table.separator,
    })
}

impl Columns {
    pub fn records<'a>(&self, table: &'a Table, account: &mut Account) -> Result<Vec<Record<'a>>, Faults> {
        let mut records = Vec::new();
        if table.rows.len() * self.arrivals.len() > MAX_PERIODS + self.arrivals.len() {
            return refusal(TOO_MANY_PERIODS);
        }
        for arrivals in &self.arrivals {
            let mut day = if self.arrivals.len() > 1 { Cell::new(&table.headings[arrivals.at]) } else { Cell::BLANK };
            for row in &table.rows {
                let cell = |column: Option<usize>| column.map_or(Cell::BLANK, |at| row.cell(at));
                let of = |column: &Option<Column>| cell(column.as_ref().map(|column| column.at));
                // Merged cells name a day only in its first row.
                day = Some(cell(self.day)).filter(|cell| !cell.is_blank() && self.arrivals.len() == 1).unwrap_or(day);
                let (time, handling, staff) = (of(&self.time), of(&self.handling), of(&self.staff));
                let (end, arrivals) = (cell(self.end), row.cell(arrivals.at));
                records.push(Record { place: row.place, day, time, end, arrivals, handling, staff });
            }
            if self.time.is_some() && ends_in_sum(&records[records.len() - table.rows.len()..]) {
                let total = records.pop().map(|record| record.place);
                account.note_at("Skipped as a total: {}.", total.filter(|_| records.len() < table.rows.len()));
            }
        }
        Ok(records)
    }
}

/// Whether the last row has no time, and the sum of the arrivals above it but for their rounding.
fn ends_in_sum(records: &[Record]) -> bool {
    let [above @ .., _, last] = records else { return false };
    let sum: f64 = records[..=above.len()].iter().filter_map(|record| record.arrivals.number()).sum();
    last.time.is_blank()
        && !above.is_empty()
        && last.arrivals.number().is_some_and(|total| (total - sum).abs() <= 0.01 * sum)
}
