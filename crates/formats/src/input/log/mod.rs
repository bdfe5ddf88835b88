//! A log as people save it: a row for each customer, period or step.
//!
//! From the first rows, `layout` finds the headings, `guess` says which column is what, and `forms` how its values are
//! written. `gather` then reads the used columns in one pass. `timeline` puts their times on one axis, with the help of
//! `calendar` and `midnight`, and `customers`, `counts` or `sequences` makes the result. Each gives an [`Account`].

mod account;
mod aside;
mod calendar;
mod cell;
mod column;
mod convert;
mod counts;
mod customers;
mod decimals;
mod epoch;
mod forms;
mod gather;
mod guess;
mod layout;
mod midnight;
mod options;
mod outcomes;
mod preview;
mod reading;
mod reason;
mod records;
mod remarks;
mod role;
mod sample;
mod sequences;
mod states;
#[cfg(test)]
mod tests;
mod timeline;
mod units;
mod visits;
mod vocabulary;
mod wide;

pub use account::{Account, Answers, Choice, LeftOut, Preview, PreviewCell, PreviewColumn, PreviewRow, Topic};
use models::log::Data;
use numerics::error::{Error, Result};
use numerics::work::Work;
pub use options::Options;
use reading::Reading;
pub use role::{Kind, Role};

use super::table::{self, Table};

/// The account comes with a refusal too, since changing a guess may be the cure.
pub fn read(bytes: Vec<u8>, options: &Options, work: &Work) -> (Result<Data>, Account) {
    let mut reading = Reading::new(options, work);
    let data = table::open(bytes, options.sheet.as_deref(), work).and_then(|table| read_table(table, &mut reading));
    (data, reading.close())
}

fn read_table(mut table: Table, reading: &mut Reading) -> Result<Data> {
    reading.offer_sheets(&table);
    let sample = reading.work.quietly(|| sample::take(&mut table, reading.work))?;
    if let Some(column) = wide::stood_up(&sample, &mut table, reading)? {
        return read_table(column, reading);
    }
    let layout = layout::find(&sample, table.separator(), reading)?;
    let columns = column::describe(&sample, &layout);
    preview::begin(&sample, &layout, &columns, reading);
    if let Some(data) = wide::read(&sample, &layout, reading) {
        reading.take_notes(&table);
        return data;
    }
    let plan = guess::plan(&columns, reading)?;
    let forms = forms::settle(&plan, &columns, &sample, table.separator(), reading);
    let records = gather::gather(&mut table, &layout, &plan, forms, reading);
    reading.take_notes(&table);
    // The text is the largest thing in memory, and is no longer needed.
    drop(table);
    let data = match plan.kind {
        Kind::Log => customers::log(records?, &plan, reading),
        Kind::Durations => customers::durations(records?, reading),
        Kind::Counts => counts::counts(records?, &plan, reading),
        Kind::Sequence => sequences::sequences(records?, &plan, reading),
    }?;
    reading.check_enough().map(|()| data)
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new("data", message)
}

/// The value below which a share of the numbers lie. NaN is passed over, and is the answer if there is nothing else.
fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    *values.select_nth_unstable_by((share * last as f64).round() as usize, f64::total_cmp).1
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(values, 0.5)
}

/// The share of some tests that hold. It is NaN if there are none, so that no comparison with it holds.
fn share(tests: impl IntoIterator<Item = bool>) -> f64 {
    let (held, count) = tests.into_iter().fold((0u32, 0u32), |(held, count), test| (held + u32::from(test), count + 1));
    f64::from(held) / f64::from(count)
}

/// The commonest value, and the least of those that tie.
fn commonest(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}
