//! A forecast as spreadsheets save it: times with arrivals, and perhaps handling times and staff.
//!
//! `rows` cuts the text into cells, `layout` finds the table among titles and totals, and `columns` says which column
//! is what. `times` reads the time of each row, `order` puts the rows in sequence, `periods` fits them to periods of
//! one length, and `amounts` reads the numbers. Each gives an [`Account`] of its guesses.

mod account;
mod amounts;
mod cell;
mod columns;
mod handling;
mod headings;
mod layout;
mod numbered;
mod order;
mod periods;
mod rows;
mod survey;
#[cfg(test)]
mod tests;
mod times;

pub use account::{Account, Answers, Choice, Topic};

use super::matrix::{MAX_BYTES, split};

const TOO_MANY_PERIODS: &str = "The limit is 2,016 periods, a week of five minutes each. Use fewer days, or longer \
                                periods. If each row is one customer, open the file on the Log tab.";

/// What is wrong, in whole sentences: one for each bad row, or one for the table.
type Faults = Vec<String>;

fn refusal<T>(why: impl Into<String>) -> Result<T, Faults> {
    Err(vec![why.into()])
}

/// Times are in seconds.
#[derive(Clone, Debug, PartialEq)]
pub struct Forecast {
    pub period: f64,
    /// The clock at the start, if the rows have one.
    pub opens: Option<f64>,
    /// The number expected in each period.
    pub arrivals: Vec<f64>,
    pub handling: Option<Vec<f64>>,
    pub staff: Option<Vec<usize>>,
}

/// The account comes with a refusal too, since another answer to one of its choices may be the cure.
pub fn read(text: &str, answers: &Answers) -> (Result<Forecast, Faults>, Account) {
    let mut account = Account::new(answers);
    (read_into(text, &mut account), account)
}

fn read_into(text: &str, account: &mut Account) -> Result<Forecast, Faults> {
    if text.len() > MAX_BYTES {
        return refusal("The limit is 50 MB. Keep only the columns of times, arrivals, handling times and staff.");
    }
    // Tidying would make two line ends of this one, and faults name their line.
    let text = text.replace("\r\n", "\n");
    let text = split::tidy(&text);
    let table = layout::find(rows::cut(&text)?, account)?;
    let columns = columns::choose(&table, account)?;
    let records = columns.records(&table, account)?;
    let grid = times::read(&records, &columns, account).and_then(|times| periods::fit(times, &records, account));
    let amounts = amounts::read(&records, &columns, grid.as_ref().ok().map(|grid| grid.period), account);
    match (grid, amounts) {
        (Ok(grid), Ok(amounts)) => Ok(amounts.spread(&grid)),
        (grid, amounts) => Err(grid.err().into_iter().chain(amounts.err()).flatten().collect()),
    }
}
