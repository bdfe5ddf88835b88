//! How the values of each used column are written, and in which unit.

use models::log::{DAY, HOUR};
use models::message::{listed, quoted};
use models::unit::Unit;

use super::cell::Face;
use super::column::{Column, Form};
use super::decimals::{Decimals, Evidence};
use super::epoch::{EPOCHS, Epoch, are_days};
use super::guess::{Plan, unit_to_match};
use super::reading::Reading;
use super::sample::Sample;
use super::{Kind, Role, Topic, share};

const NO_UNIT: f64 = 0.0;
const UNITS: [(f64, &str); 6] = [
    (1e-3, "milliseconds"),
    (1.0, "seconds"),
    (60.0, "minutes"),
    (HOUR, "hours"),
    (DAY, "days"),
    (NO_UNIT, "no known unit"),
];
/// What a clock's seconds are multiplied by.
const AS_MINUTES: f64 = 1.0 / 60.0;
const SHORT_CLOCKS: [(f64, &str); 2] = [(AS_MINUTES, "m:ss"), (1.0, "h:mm")];
const LONG_CLOCKS: [(f64, &str); 2] = [(1.0, "h:mm:ss"), (AS_MINUTES, "m:ss:00")];

/// How to read one column.
pub(super) struct Source {
    pub column: usize,
    pub role: Role,
    pub holds_numbers: bool,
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
        let holds_numbers = columns[column].form == Form::Numbers;
        let unit = (role.is_time() && plan.counts_steps).then_some(1.0);
        Source { column, role, holds_numbers, epoch, unit, clocks: [1.0; 2], serves }
    };
    let mut sources: Vec<Source> = plan.uses.iter().map(source).collect();
    // Outcomes come last, so that the words of rows that fail are not counted.
    sources.sort_by_key(|source| source.role == Role::Outcome);
    let is_elapsed = epochs(&mut sources, plan, columns, reading) | stopwatch(&mut sources, plan, columns, reading);
    let (has_unit, unit) = units(&mut sources, plan, columns, reading);
    duration_clocks(&mut sources, plan, columns, reading);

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

/// Gives bare numbers their unit, and returns whether times have one, and that unit.
fn units(sources: &mut [Source], plan: &Plan, columns: &[Column], reading: &mut Reading) -> (bool, f64) {
    let asked = reading.options.unit.map(Unit::seconds);
    let (mut bare, mut named, mut has_unit) = (Vec::new(), None, plan.has(Role::Date));
    let is_timed = |source: &&mut Source| source.role.is_length() || (source.role.is_time() && !plan.counts_steps);
    for source in sources.iter_mut().filter(is_timed) {
        let column = &columns[source.column];
        let (title, is_bare) = (quoted(&column.title), column.form == Form::Numbers && source.epoch == Epoch::Plain);
        let is_shown_as_clock = column.heading.contains(':') && column.median() < 0.5;
        if is_bare
            && source.role.is_length()
            && (is_shown_as_clock || (column.unit.is_none() && are_days(&column.numbers())))
        {
            reading
                .note(format!("The numbers in {title} are taken as fractions of a day, as a spreadsheet keeps times."));
            (source.unit, source.epoch) = (Some(DAY), Epoch::DayFraction);
        } else if let Some(unit) =
            column.unit.filter(|_| source.epoch == Epoch::Plain && !column.is_dated() && column.form != Form::Clocks)
        {
            if is_bare && asked.is_some_and(|asked| asked != unit) {
                reading.note(format!("The numbers in {title} are taken in the unit that their heading names."));
            }
            (source.unit, named) = (Some(unit), named.or(Some(unit)));
        } else if is_bare || column.form == Form::Empty {
            bare.push(source);
            continue;
        }
        has_unit = true;
    }
    let filled: Vec<&Source> =
        bare.iter().map(|it| &**it).filter(|it| columns[it.column].form != Form::Empty).collect();
    let mut unit = asked.or(named).unwrap_or(if has_unit { 1.0 } else { NO_UNIT });
    if !filled.is_empty() || (plan.kind == Kind::Counts && !plan.has(Role::Time)) {
        let shown = filled.iter().find_map(|source| unit_from_stamps(source, plan, columns));
        let guess =
            asked.or(shown).or(named).unwrap_or_else(|| if has_unit { usual_unit(&filled, columns) } else { NO_UNIT });
        let titles: Vec<&str> = filled.iter().map(|source| columns[source.column].title.as_str()).collect();
        let options = &UNITS[..UNITS.len() - usize::from(has_unit)];
        let note = format!("The numbers in {} name no unit, and are taken as {{}}.", listed(&titles));
        unit = match guess {
            NO_UNIT => reading.guess(Topic::Unit, options, guess, "The file has {}, so its numbers stay as they are."),
            _ if asked.is_some() => reading.choose(Topic::Unit, options, guess),
            _ => reading.guess(Topic::Unit, options, guess, &note),
        };
        named = named.or(Some(unit).filter(|&unit| unit != NO_UNIT));
    }
    let seconds = if unit == NO_UNIT { 1.0 } else { unit };
    bare.into_iter().for_each(|source| source.unit = Some(seconds));
    reading.account.suggested_unit = named.map(Unit::suiting);
    (has_unit || unit != NO_UNIT, seconds)
}

/// The time between two columns of stamps that a role lies within, and whether it fills it.
fn room(role: Role, plan: &Plan, columns: &[Column]) -> Option<(Vec<f64>, bool)> {
    let of = |role| plan.column(role).map(|at| &columns[at]).filter(|column| !column.is_plain());
    let between = |from, to| of(from).zip(of(to)).map(|(from, to)| to.since(from));
    let exact = match role {
        Role::Wait => between(Role::Arrival, Role::Start),
        Role::Service => between(Role::Start, Role::End),
        Role::Stay => between(Role::Arrival, Role::End),
        _ => return None,
    };
    exact.map(|room| (room, true)).or_else(|| between(Role::Arrival, Role::End).map(|room| (room, false)))
}

/// The longest of some units in which the durations fit between the stamps.
fn fitting(column: &Column, room: &[f64], units: &[f64]) -> Option<f64> {
    let pairs = || room.iter().zip(&column.values).filter(|pair| *pair.0 >= 0.0 && *pair.1 > 0.0);
    units.iter().copied().find(|unit| {
        share(pairs().map(|(room, value)| value * unit <= room + 1.0_f64.max(0.5 * unit.min(60.0)))) >= 0.9
    })
}

fn unit_from_stamps(source: &Source, plan: &Plan, columns: &[Column]) -> Option<f64> {
    let (room, is_filled) = room(source.role, plan, columns)?;
    let column = &columns[source.column];
    let matching = unit_to_match(column, &room).filter(|unit| UNITS.iter().any(|known| known.0 == *unit));
    matching.or_else(|| {
        fitting(column, &room, &[HOUR, 60.0, 1.0, 1e-3]).filter(|_| !is_filled && source.role == Role::Service)
    })
}

fn usual_unit(bare: &[&Source], columns: &[Column]) -> f64 {
    let source = bare.iter().max_by_key(|source| (source.role.is_time(), source.role == Role::Service));
    let Some((role, column)) = source.map(|source| (source.role, &columns[source.column])) else { return 1.0 };
    match column.median() {
        _ if role.is_time() => {
            if column.given().all(|time| time <= 1500.0) {
                60.0
            } else {
                1.0
            }
        }
        middle if column.name.has("latenc* response* request* elapsed") => {
            if middle < 5.0 {
                1.0
            } else {
                1e-3
            }
        }
        middle if middle < 20.0 || (middle < 400.0 && column.name.has("stay los visit consult* treatment")) => 60.0,
        _ => 1.0,
    }
}

/// Settles whether `3:20` is minutes and seconds.
fn duration_clocks(sources: &mut [Source], plan: &Plan, columns: &[Column], reading: &mut Reading) {
    let has = |source: &Source, face: Face| columns[source.column].stamps().any(|stamp| stamp.face == face);
    let mut lengths: Vec<&mut Source> = sources.iter_mut().filter(|source| source.role.is_length()).collect();
    lengths.sort_by_key(|source| !matches!(source.role, Role::Service | Role::Stay));
    let mut doubtful = Vec::new();
    for source in lengths {
        let column = &columns[source.column];
        source.clocks[0] = if column.unit == Some(HOUR) && !has(source, Face::Full) { 1.0 } else { AS_MINUTES };
        if column.form == Form::Clocks && column.unit.is_none() {
            doubtful.push(source);
        }
    }
    let Some(first) = doubtful.iter().find(|source| has(source, Face::Short)).or(doubtful.first()) else { return };
    let column = &columns[first.column];
    let note = format!("The durations in {} are taken as {{}}.", quoted(&column.title));
    let is_call = column.name.has("talk* handl* aht call* gesprach* conversa*");
    let shown = room(first.role, plan, columns).and_then(|room| fitting(column, &room.0, &[1.0, AS_MINUTES]));
    if has(first, Face::Short) {
        let is_visit = column.name.has("stay los visit consult* treatment appointment");
        // Nobody's visit is over in a minute or two, and stamps with no seconds give durations with none.
        let is_coarse = plan.column(Role::Arrival).is_some_and(|at| columns[at].given().all(|time| time % 60.0 == 0.0));
        let is_long = !is_call
            && !has(first, Face::Full)
            && ((is_visit && column.median() < 4.0 * HOUR) || (is_coarse && column.median() < HOUR));
        let factor =
            reading.guess(Topic::Colon, &SHORT_CLOCKS, shown.unwrap_or(if is_long { 1.0 } else { AS_MINUTES }), &note);
        doubtful.iter_mut().for_each(|source| source.clocks[0] = factor);
    } else if column.median() >= HOUR
        && doubtful.iter().all(|it| columns[it.column].given().all(|time| time % 60.0 == 0.0))
    {
        // A spreadsheet turns a typed 3:20 into 03:20:00.
        let factor =
            reading.guess(Topic::Colon, &LONG_CLOCKS, shown.unwrap_or(if is_call { AS_MINUTES } else { 1.0 }), &note);
        doubtful.iter_mut().for_each(|source| source.clocks[1] = factor);
    }
}
