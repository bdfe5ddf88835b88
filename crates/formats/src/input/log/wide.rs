//! Data that runs across: a single line of values, or a grid of counts, which the forecast's reader knows.

use std::ops::ControlFlow;

use models::log::{Clock, Count, Counts, DAY, Data, Rows};
use numerics::error::Result;

use super::cell::{Face, NO_DAY};
use super::layout::Layout;
use super::preview::write_cell;
use super::reading::Reading;
use super::sample::{Entry, Line, Sample};
use super::{Kind, Topic, refusal, share};
use crate::input::forecast::{self, Forecast};
use crate::input::table::{self, Table};

/// The file as a column, if it is one line of more values than a customer has.
pub(super) fn stood_up(sample: &Sample, table: &mut Table, reading: &mut Reading) -> Result<Option<Table>> {
    let [line] = &sample.lines[..] else { return Ok(None) };
    if line.filled().count() < 5 || !line.filled().all(Entry::is_value) {
        return Ok(None);
    }
    let mut text = String::new();
    table.scan(reading.work, &mut |row| {
        for cell in row.cells() {
            write_cell(&mut text, cell);
            text.push('\n');
        }
        ControlFlow::Break(())
    })?;
    reading.note("The values stand in one line, and are read as a column.");
    table::open(text.into_bytes(), None, reading.work).map(Some)
}

/// `None` unless the file is a grid, with the days or the times across the top.
pub(super) fn read(sample: &Sample, layout: &Layout, reading: &mut Reading) -> Option<Result<Data>> {
    let kinds = Kind::options();
    let is_told = !reading.options.columns.is_empty() || !reading.options.roles.is_empty();
    let is_other = reading.answer(&Topic::Kind, &kinds).is_some_and(|kind| kind != Kind::Counts);
    if is_told || is_other || !is_grid(&sample.lines[..], layout) {
        return None;
    }
    reading.account.kind = Some(reading.choose(Topic::Kind, &kinds, Kind::Counts));
    if !sample.is_whole {
        return Some(Err(refusal(
            "The counts form too large a grid. Give a row for each period, with its date, time and count.",
        )));
    }
    // Blank lines keep the numbers of the lines in any message.
    let (mut text, mut last) = (String::new(), 1);
    for line in &sample.lines {
        text.push_str(&"\n".repeat(line.number.saturating_sub(last).clamp(usize::from(!text.is_empty()), 1000)));
        let cells: Vec<String> =
            line.cells.iter().map(|cell| cell.text.replace(['\t', '\n', '\r', '"'], " ")).collect();
        text.push_str(&cells.join("\t"));
        last = line.number;
    }
    let (forecast, account) = forecast::read(&text, &forecast::Answers::default());
    reading.account.notes = account.notes;
    Some(
        forecast
            .map_err(|faults| refusal(faults.into_iter().next().unwrap_or_default()))
            .and_then(|forecast| counts(&forecast, reading)),
    )
}

/// Whether one of the first lines is mostly days or times, with plain numbers below them.
fn is_grid(lines: &[Line], layout: &Layout) -> bool {
    let is_top = |at: usize| {
        let top =
            |test: fn(&Entry) -> bool| (0..lines[at].cells.len()).filter(move |&column| test(lines[at].get(column)));
        let days: Vec<usize> = top(Entry::is_day).collect();
        let clocks: Vec<usize> =
            top(|cell| cell.stamp().is_some_and(|it| it.day == NO_DAY && it.face != Face::None)).collect();
        [(days, 2), (clocks, 3)].iter().any(|(columns, least)| {
            let below = lines[at + 1..].iter().take(50).flat_map(|line| columns.iter().map(|&column| line.get(column)));
            columns.len() >= *least
                && share(below.filter(|cell| !cell.is_blank()).map(|cell| cell.number().is_some())) > 0.9
        })
    };
    (0..lines.len().min(layout.header.end + 1)).any(is_top)
}

fn counts(forecast: &Forecast, reading: &mut Reading) -> Result<Data> {
    let &Forecast { period, opens, ref arrivals, ref handling, ref staff } = forecast;
    // The forecast fills the nights with zeros.
    let per_day = ((DAY / period) as usize).max(1);
    let is_open = |&at: &usize| {
        arrivals.len() <= per_day || arrivals.iter().skip(at % per_day).step_by(per_day).any(|&count| count > 0.0)
    };
    let count = |at: usize| Count {
        start: opens.unwrap_or(0.0) + at as f64 * period,
        arrivals: arrivals[at],
        mean_service: handling.as_ref().map_or(f64::NAN, |times| times[at]),
        staff: staff.as_ref().map_or(f64::NAN, |staff| staff[at] as f64),
    };
    let rows: Vec<Count> = (0..arrivals.len()).filter(is_open).map(count).collect();
    reading.account.used = rows.len();
    reading.check_enough()?;
    let clock = if opens.is_some() { Clock::TimeOfDay } else { Clock::Elapsed };
    Ok(Data { rows: Rows::Counts(Counts { period, rows }), clock })
}
