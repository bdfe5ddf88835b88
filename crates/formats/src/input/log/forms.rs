//! How the values of each used column are written.

use models::log::HOUR;
use models::message::quoted;

use super::cell::Face;
use super::column::{Column, Form};
use super::decimals::{Decimals, Evidence};
use super::epoch::{EPOCHS, Epoch};
use super::guess::Plan;
use super::reading::Reading;
use super::sample::Sample;
use super::units::{self, AS_MINUTES, SHORT_CLOCKS};
use super::{Kind, Role, Topic, share};

/// How to read one column.
pub(super) struct Source {
    pub column: usize,
    pub role: Role,
    /// As in the first rows.
    pub form: Form,
    pub epoch: Epoch,
    /// The seconds in a bare number, if the column may hold any.
    pub unit: Option<f64>,
    /// The factors for `3:20`, and for `3:20:00`.
    pub clocks: [f64; 2],
    /// For a column of dates, the role of the one column of times that it serves, if not all.
    pub serves: Option<Role>,
}

pub(super) struct Forms {
    pub sources: Vec<Source>,
    pub decimals: Decimals,
    /// What the first rows show in the columns that are used.
    pub evidence: Evidence,
    pub has_unit: bool,
    /// The seconds in a plain number, or 1.
    pub unit: f64,
    /// Whether the times count from a moment that is not named.
    pub is_elapsed: bool,
    /// Whether a line with only a date could give the day of the times below it.
    pub has_bare_clocks: bool,
    pub dots_are_clocks: bool,
}

pub(super) fn settle(
    plan: &Plan,
    columns: &[Column],
    sample: &Sample,
    separator: Option<u8>,
    reading: &mut Reading,
) -> Forms {
    let source = |&(column, role): &(usize, Role)| {
        let dates_of = |time: &Role| {
            plan.column(*time).is_some_and(|at| columns[at].name.moment() == columns[column].name.moment())
        };
        let is_extra = role == Role::Date && plan.column(role) != Some(column);
        let serves = [Role::End, Role::Start].into_iter().find(dates_of).filter(|_| is_extra);
        let epoch = if role == Role::Date { columns[column].epoch } else { Epoch::Plain };

        let unit = (role.is_time() && plan.counts_steps).then_some(1.0);
        Source { column, role, form: columns[column].form, epoch, unit, clocks: [1.0; 2], serves }
    };
    let mut sources: Vec<Source> = plan.uses.iter().map(source).collect();
    // Outcomes come last, so that the words of rows that fail are not counted.
    sources.sort_by_key(|source| source.role == Role::Outcome);
    let is_elapsed = epochs(&mut sources, plan, columns, reading) | stopwatch(&mut sources, plan, columns, reading);
    let (has_unit, unit) = units::of_numbers(&mut sources, plan, columns, reading);
    units::of_clocks(&mut sources, plan, columns, reading);

    let (mut evidence, mut elsewhere) = (Evidence::default(), Evidence::default());
    for (at, column) in columns.iter().enumerate().filter(|found| found.1.is_timely()) {
        let is_used = sources.iter().any(|source| source.column == at && source.role.is_numeric());
        column.numbers().iter().for_each(|number| if is_used { &mut evidence } else { &mut elsewhere }.see(number));
    }
    let decimals = Decimals { elsewhere, separator, are_counts: plan.kind == Kind::Counts && !plan.has(Role::Service) };
    let has_bare_clocks =
        sources.iter().filter(|it| it.role.is_time()).all(|it| columns[it.column].is_clock()) && !is_elapsed;
    Forms {
        sources,
        decimals,
        evidence,
        has_unit,
        unit,
        is_elapsed,
        has_bare_clocks,
        dots_are_clocks: sample.dots_are_clocks,
    }
}

/// Settles what numbers mean among the times, and returns whether they are plain.
fn epochs(sources: &mut [Source], plan: &Plan, columns: &[Column], reading: &mut Reading) -> bool {
    let times = || sources.iter().filter(|source| source.role.is_time()).map(|source| &columns[source.column]);
    let Some(lead) = times().find(|column| column.form == Form::Numbers) else {
        return times().all(|column| column.form == Form::Measures) && !plan.has(Role::Date);
    };
    let is_hourly = plan.has(Role::Date) && lead.unit.is_none() && lead.given().all(|value| value <= 24.0);
    let guess = times().map(|column| column.epoch).find(|&epoch| epoch != Epoch::Plain);
    let guess = guess.unwrap_or(if is_hourly { Epoch::Hours } else { Epoch::Plain });
    let numbers = lead.numbers();
    let could_be = |&(epoch, _): &(Epoch, &str)| {
        [Epoch::Plain, guess].contains(&epoch)
            || share(numbers.iter().map(|number| epoch.stamp(number).is_some())) >= 0.9
    };
    let options: Vec<(Epoch, &str)> = EPOCHS.into_iter().filter(could_be).collect();
    let note = format!("The numbers in {} are taken as {{}}.", quoted(&lead.title));
    let epoch = match guess {
        _ if options.len() == 1 || plan.counts_steps => Epoch::Plain,
        Epoch::Plain => reading.choose(Topic::Numbers, &options, guess),
        _ => reading.guess(Topic::Numbers, &options, guess, &note),
    };
    if epoch == Epoch::Unix {
        reading.note("Unix times are in UTC, and so are the days and hours that are shown.");
    }
    for source in sources.iter_mut().filter(|source| source.role.is_time()) {
        let column = &columns[source.column];
        // A date with its time may stand beside bare times.
        let is_other_sort = epoch == guess && column.epoch != Epoch::Plain;
        if matches!(column.form, Form::Numbers | Form::Empty) {
            source.epoch = if is_other_sort { column.epoch } else { epoch };
        }
    }
    epoch == Epoch::Plain && !plan.has(Role::Date)
}

/// Settles whether times such as `12:30` come from a stopwatch.
fn stopwatch(sources: &mut [Source], plan: &Plan, columns: &[Column], reading: &mut Reading) -> bool {
    let times = || sources.iter().filter(|source| source.role.is_time()).map(|source| &columns[source.column]);
    let Some(lead) = times().next().filter(|lead| lead.form == Form::Clocks && !plan.has(Role::Date)) else {
        return false;
    };
    if lead.stamps().all(|stamp| stamp.face == Face::Minutes) {
        return true;
    }
    if plan.kind == Kind::Counts || lead.stamps().next().is_none_or(|stamp| stamp.face != Face::Short) {
        return false;
    }
    let is_named = lead.name.has("ss") && !lead.name.has("h hh");
    let runs_on = lead.stamps().any(|stamp| stamp.face == Face::Short && stamp.seconds >= 30.0 * HOUR);
    let factor = match is_named || runs_on {
        true => reading.guess(Topic::Stopwatch, &SHORT_CLOCKS, AS_MINUTES, "The times are taken as {} on a stopwatch."),
        false => reading.choose(Topic::Stopwatch, &SHORT_CLOCKS, 1.0),
    };
    sources.iter_mut().filter(|source| source.role.is_time()).for_each(|source| source.clocks[0] = factor);
    factor == AS_MINUTES
}
