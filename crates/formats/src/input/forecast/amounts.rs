//! Reads the arrivals, handling time and staff of each row.

use models::limits::MAX_COUNT;
use models::message::{grouped, quoted};

use super::cell::{Cell, amount};
use super::columns::{Columns, Record};
use super::handling::Handling;
use super::headings::rate_unit;
use super::periods::Grid;
use super::times::all_or_faults;
use super::{Account, Faults, Forecast, Topic, refusal};
use crate::input::Parsed;
use crate::input::heading::Heading;
use crate::input::number::{Comma, could_be_grouped, number_among};

/// The seconds that each number of arrivals is for.
const COUNTED: [(Option<f64>, &str); 5] = [
    (None, "counts"),
    (Some(3600.0), "rates per hour"),
    (Some(60.0), "rates per minute"),
    (Some(1.0), "rates per second"),
    (Some(86_400.0), "rates per day"),
];

/// One of each for each record.
pub(super) struct Amounts {
    arrivals: Vec<f64>,
    /// The seconds that each number of arrivals is for, if it is a rate.
    per: Option<f64>,
    /// In seconds; `None` in a row with no arrivals.
    handling: Option<Vec<Option<f64>>>,
    staff: Option<Vec<usize>>,
}

pub(super) fn read(
    records: &[Record],
    columns: &Columns,
    period: Option<i64>,
    account: &mut Account,
) -> Result<Amounts, Faults> {
    let comma = decimal_mark(records, columns.separator, account);
    let heading = &columns.arrivals[0].heading;
    if Heading::new(heading).has("thousand thousands 000 million millions") {
        return refusal(format!("{} is not in single arrivals. Write the numbers in full.", quoted(heading)));
    }
    let per = match rate_unit(heading) {
        Some(unit) => account.choose(Topic::ArrivalUnit, &COUNTED, Some(unit)),
        None if Heading::new(heading).has("rate lambda λ") => {
            account.guess(Topic::ArrivalUnit, &COUNTED, Some(3600.0), "The arrivals have no unit, and are taken as")
        }
        None => account.choose(Topic::ArrivalUnit, &COUNTED, None),
    };
    let rows = all_or_faults(
        records.iter().map(|record| row(record, columns, comma).map_err(|why| format!("{}: {why}", record.place))),
    )?;
    let (arrivals, handling, staff): (Vec<f64>, Vec<_>, Vec<f64>) = rows.into_iter().collect();
    if arrivals.iter().all(|&count| count == 0.0) {
        return refusal("No period has any arrivals. Choose another column for them.");
    }
    let places = || records.iter().map(|record| record.place);
    account.note_at(
        "Blank arrivals are taken as none: {}.",
        records.iter().filter(|record| record.arrivals.is_blank()).map(|record| record.place),
    );
    account.note_at(
        "Staff are rounded to whole people: {}.",
        places().zip(&staff).filter(|row| row.1.fract() != 0.0).map(|row| row.0),
    );

    let handling = columns.handling.as_ref().map(|column| {
        let rate = arrivals.iter().sum::<f64>() / per.or(period.map(|period| period as f64)).unwrap_or(f64::NAN);
        let full_load = Some(staff.iter().sum::<f64>() / rate).filter(|time| time.is_normal());
        Handling::in_seconds(&handling, &column.heading, full_load, account)
    });
    let staff = columns.staff.as_ref().map(|_| staff.iter().map(|staff| staff.round() as usize).collect());
    Ok(Amounts { arrivals, per, handling, staff })
}

/// The arrivals, the handling time and the staff. A row with no arrivals may leave any of them out.
fn row(record: &Record, columns: &Columns, comma: Comma) -> Parsed<(f64, Option<Handling>, f64)> {
    let handling = Handling::read(record.handling, comma);
    let arrivals = match record.arrivals.text {
        "" if handling.is_ok() && columns.arrivals.len() == 1 => {
            return Err("the arrivals are missing. Type their number, or 0.".into());
        }
        _ if record.arrivals.is_blank() => 0.0,
        _ => amount(record.arrivals, comma, "a number of arrivals")?,
    };
    let staff = match record.staff.text {
        "" if arrivals > 0.0 && columns.staff.is_some() => {
            return Err("the staff are missing. Type their number, or 0.".into());
        }
        _ if record.staff.is_blank() => 0.0,
        _ => amount(record.staff, comma, "a number of staff")?,
    };
    if staff > MAX_COUNT as f64 {
        return Err(format!("the limit is {} staff. Type a smaller number.", grouped(MAX_COUNT as u64)));
    }
    let is_needed = arrivals > 0.0 && columns.handling.is_some();
    Ok((arrivals, if is_needed { Some(handling?) } else { handling.ok() }, staff))
}

/// What `1,250` and `1.250` mean. The other numbers nearly always show it.
fn decimal_mark(records: &[Record], separator: u8, account: &mut Account) -> Comma {
    let columns: [for<'a> fn(&Record<'a>) -> Cell<'a>; 3] = [|row| row.arrivals, |row| row.handling, |row| row.staff];
    let numbers = |column: usize| records.iter().map(columns[column]).filter(|cell| cell.number().is_some());
    let is_unclear = |cell: &Cell| could_be_grouped(cell.text, ',') || could_be_grouped(cell.text, '.');
    let Some((column, unclear)) = (0..3).find_map(|column| Some((column, numbers(column).find(is_unclear)?))) else {
        return Comma::Thousands;
    };
    // 1.250 beside 980 is a larger count. So it is beside 2, since whatever wrote 2 would have written 1.25.
    let largest_whole = numbers(column).filter_map(|cell| cell.text.parse::<u32>().ok()).max();
    let has_comma = unclear.text.contains(',');
    let groups = has_comma != (separator == b';')
        || largest_whole.is_some_and(|largest| largest >= 100 || unclear.text.ends_with('0'));
    let own = Comma::among(numbers(column).map(|cell| cell.text));
    let guess = match Comma::among((0..3).flat_map(numbers).map(|cell| cell.text)) {
        _ if own != Comma::Unknown => return own,
        shown if shown != Comma::Unknown && largest_whole.is_none() => shown,
        _ if groups == has_comma => Comma::Thousands,
        _ => Comma::Decimal,
    };
    let comma =
        account.choose(Topic::DecimalMark, &[(Comma::Thousands, "a point"), (Comma::Decimal, "a comma")], guess);
    let value = number_among(unclear.text, comma).unwrap_or_default();
    account.note(format!("{} is read as {value}, and others like it in the same way.", quoted(unclear.text)));
    comma
}

impl Amounts {
    pub fn spread(&self, grid: &Grid) -> Forecast {
        let (count, period) = (grid.rows.last().map_or(0, |row| row.1.end), grid.period as f64);
        let (mut sources, mut arrivals) = (vec![None; count], vec![0.0; count]);
        for (record, periods) in &grid.rows {
            let share = self.per.map_or(1.0 / periods.len() as f64, |per| period / per);
            sources[periods.clone()].fill(Some(*record));
            arrivals[periods.clone()].fill(self.arrivals[*record] * share);
        }
        // Those still in service as a period without a handling time begins go on as they were.
        let handling = self.handling.as_ref().map(|times| {
            let given = || sources.iter().map(|source| times[(*source)?]);
            let mut last = given().flatten().next().unwrap_or(period);
            given()
                .map(|time| {
                    last = time.unwrap_or(last);
                    last
                })
                .collect()
        });
        Forecast {
            period,
            opens: grid.opens.map(|opens| opens as f64),
            arrivals,
            handling,
            staff: self
                .staff
                .as_ref()
                .map(|staff| sources.iter().map(|source| source.map_or(0, |at| staff[at])).collect()),
        }
    }
}
