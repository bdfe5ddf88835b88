//! The unit of numbers that name none, and of durations such as `3:20`.

use models::log::{DAY, HOUR};
use models::message::{listed, quoted};
use models::unit::Unit;

use super::cell::Face;
use super::column::{Column, Form};
use super::epoch::Epoch;
use super::forms::Source;
use super::guess::{Plan, unit_to_match};
use super::reading::Reading;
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
pub(super) const AS_MINUTES: f64 = 1.0 / 60.0;
pub(super) const SHORT_CLOCKS: [(f64, &str); 2] = [(AS_MINUTES, "m:ss"), (1.0, "h:mm")];
const LONG_CLOCKS: [(f64, &str); 2] = [(1.0, "h:mm:ss"), (AS_MINUTES, "m:ss:00")];

/// Gives bare numbers their unit, and returns whether times have one, and that unit.
pub(super) fn of_numbers(
    sources: &mut [Source],
    plan: &Plan,
    columns: &[Column],
    reading: &mut Reading,
) -> (bool, f64) {
    let asked = reading.options.unit.map(Unit::seconds);
    let (mut bare, mut named, mut has_unit) = (Vec::new(), None, plan.has(Role::Date));
    let is_timed = |source: &&mut Source| source.role.is_length() || (source.role.is_time() && !plan.counts_steps);
    for source in sources.iter_mut().filter(is_timed) {
        let column = &columns[source.column];
        let (title, is_bare) = (quoted(&column.title), column.form == Form::Numbers && source.epoch == Epoch::Plain);
        let is_shown_as_clock = column.heading.contains(':') && column.median() < 0.5;
        if is_bare && source.role.is_length() && (is_shown_as_clock || column.epoch == Epoch::DayFraction) {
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
    let (middle, is_visit) = (column.median(), column.name.has("stay los visit consult* treatment"));
    match column.name.has("latenc* response* request* elapsed") {
        _ if role.is_time() && column.given().all(|time| time <= 1500.0) => 60.0,
        _ if role.is_time() => 1.0,
        true if middle >= 5.0 => 1e-3,
        false if middle < 20.0 || (middle < 400.0 && is_visit) => 60.0,
        _ => 1.0,
    }
}

/// Settles whether `3:20` is minutes and seconds.
pub(super) fn of_clocks(sources: &mut [Source], plan: &Plan, columns: &[Column], reading: &mut Reading) {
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
