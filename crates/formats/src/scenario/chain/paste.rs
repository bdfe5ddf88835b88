//! What a pasted matrix is taken to be, so that the page can show it before it is used.

use models::chain::Clock;
use models::message::listed;
use serde::{Deserialize, Serialize};

use super::draft::{clock_of, first_value, table_of, with_values, write_table};
use super::profile::Profile;
use super::{Cure, drop_idle_loops, numbered, rows};
use crate::input::Parsed;
use crate::input::formula::names;
use crate::input::matrix::{Entries, WrittenMatrix};
use crate::scenario::fields::Object;
use crate::scenario::{params, unit};

/// The most rows and columns that are shown.
const CORNER: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paste {
    /// How many states there are, and what the entries are.
    pub summary: String,
    /// The top left corner, as it will be used.
    pub labels: Vec<String>,
    pub cells: Vec<Vec<String>>,
    pub size: usize,
    /// The names that become new sliders, as the page spells them.
    pub new_params: Vec<String>,
    /// Every guess.
    pub notes: Vec<String>,
    /// False only for a valid matrix with no new parameter, and no guess but an evident change of clock.
    pub needs_review: bool,
}

/// Reads the text under `matrix`, and changes `object` so that [`validate`](super::draft::validate) gives what was
/// understood. A table that is not a valid chain is still understood; a refusal leaves `object` as it was.
pub fn interpret(object: &mut Object) -> Parsed<Paste> {
    let message = |error: numerics::error::Error| error.message().to_owned();
    let (asked, known) = (clock_of(object), object.get("params").cloned());
    let mut table = table_of(object).map_err(message)?;
    let mut notes = Vec::new();
    let had_unit = unit::of(object).is_some();
    let is_known = |name: &str| {
        known
            .as_ref()
            .and_then(|known| known.as_object())
            .is_some_and(|known| known.keys().any(|key| names::key(key) == name))
    };
    let new_params: Vec<String> = table.names.iter().filter(|name| !is_known(name)).cloned().collect();
    // New names are first tried as probabilities, since 1 − p says little at p = 1.
    if table.unbound.is_some() {
        let mut trial = object.clone();
        table = with_values(&mut trial, table, Clock::Discrete).map_err(message)?;
        *object = trial;
    }
    if let Some(unit) = table.unit.filter(|_| !had_unit).and(object.get("unit")).and_then(|unit| unit.as_str()) {
        notes.push(format!("Cells name units, so the time unit is now {unit}. Plain numbers are rates per {unit}."));
    }

    let profile = Profile::of(&table);
    let (entries, doubt) = reading(&table, &profile, asked);
    let clock = if entries == Entries::Rates { Clock::Continuous } else { Clock::Discrete };
    object.insert("model".into(), clock.key().into());
    if clock == Clock::Continuous && !new_params.is_empty() {
        let mut trial = object.clone();
        new_params.iter().for_each(|name| params::set(&mut trial, name, first_value(clock).into()));
        if let Ok(again) = table_of(&trial) {
            (*object, table) = (trial, again);
        }
    }
    notes.extend(doubt.map(str::to_owned));
    let scaling = match entries {
        Entries::Counts => Some(Cure::Counts),
        Entries::Percentages if !profile.is_mostly_probabilities() && !profile.has_stochastic_columns => {
            Some(Cure::Percentages).filter(|_| profile.is_mostly_percentages() || profile.has_percent_columns)
        }
        _ => None,
    };
    if let Some(cure) = scaling {
        notes.extend(never_left(&table));
        table = cure.apply(table, clock).0;
        write_table(&table, clock, object);
    }
    drop_idle_loops(&mut table, clock);

    let checked = rows::check(&table, clock);
    notes.splice(..0, table.notes.iter().cloned());
    let has_rests = table.rests().next().is_some();
    notes.extend(has_rests.then(|| "C or # is read as the rest of its row.".to_owned()));
    notes.extend(checked.clone().ok().flatten());
    let needs_review = checked.is_err() || scaling.is_some() || !notes.is_empty() || !new_params.is_empty();
    notes.extend((clock != asked).then(|| format!("The chain switches to {}.", time_words(clock))));
    let shown = table.size.min(CORNER);
    Ok(Paste {
        summary: summary(table.size, entries, clock),
        labels: if table.labels.is_empty() { numbered(shown) } else { table.labels[..shown].to_vec() },
        cells: (0..shown).map(|from| (0..shown).map(|to| cell(&table, from, to, clock)).collect()).collect(),
        size: table.size,
        new_params: new_params.iter().map(|name| names::symbol(name)).collect(),
        notes,
        needs_review,
    })
}

/// What the entries most likely are, and why that is in doubt, if it is.
fn reading(table: &WrittenMatrix, profile: &Profile, asked: Clock) -> (Entries, Option<&'static str>) {
    let [are_rates, are_probabilities] =
        [Clock::Continuous, Clock::Discrete].map(|clock| rows::check(table, clock).is_ok());
    let probabilities = table.stated.filter(|&stated| stated == Entries::Percentages).unwrap_or(Entries::Probabilities);
    let as_asked = if asked == Clock::Continuous { Entries::Rates } else { probabilities };
    let has_rests = table.rests().next().is_some();
    match table.stated {
        _ if table.unit.is_some() || profile.has_negative_diagonal => (Entries::Rates, None),
        Some(Entries::Counts) if profile.could_be_counts() => (Entries::Counts, None),
        // “Rate” is often said of a probability.
        Some(Entries::Rates) if !(are_probabilities && profile.has_positive_diagonal) => (Entries::Rates, None),
        Some(Entries::Probabilities) if !profile.is_mostly_percentages() => (probabilities, None),
        _ if are_probabilities && (asked == Clock::Discrete || !are_rates) => (probabilities, None),
        _ if are_probabilities
            && (has_rests || profile.all_add_up_to_one() || probabilities == Entries::Percentages) =>
        {
            (probabilities, Some("These numbers would also do as rates. If they are, switch to continuous time."))
        }
        _ if are_rates && asked == Clock::Continuous => {
            let is_doubtful = profile.is_mostly_probabilities() || profile.is_mostly_percentages();
            (Entries::Rates, is_doubtful.then_some("These are read as rates, though their sums suggest probabilities."))
        }
        _ if profile.is_mostly_percentages()
            && (!profile.could_be_counts() || Cure::Percentages.works(table, asked)) =>
        {
            (Entries::Percentages, None)
        }
        // Whole numbers in rows that mostly add up to 100 could be percentages with a slip, or counts.
        _ if profile.is_mostly_percentages() => (Entries::Probabilities, None),
        _ if profile.is_mostly_probabilities() || profile.has_stochastic_columns => (probabilities, None),
        _ if profile.has_percent_columns => (Entries::Percentages, None),
        _ if table.has_idle_loops => (Entries::Rates, None),
        _ if profile.has_exit_rates => (as_asked, None),
        _ if profile.could_be_counts() && (profile.has_positive_diagonal || profile.open_rows == 0) => {
            (Entries::Counts, None)
        }
        _ if are_rates => {
            (Entries::Rates, Some("Some rows add up to more or less than 1, so these are read as rates."))
        }
        _ => (as_asked, None),
    }
}

/// Rows of zeros, which have no total to divide by. A row that was missing has its own note.
fn never_left(table: &WrittenMatrix) -> Option<String> {
    let labels = if table.labels.is_empty() { &numbered(table.size) } else { &table.labels };
    let is_zero = |row: &[f64]| row.contains(&0.0) && rows::sum(row) == 0.0;
    let rows = table.values.chunks(table.size).zip(labels);
    let states: Vec<&str> = rows.filter(|(row, _)| is_zero(row)).map(|(_, label)| label.as_str()).collect();
    (!states.is_empty()).then(|| format!("A row of zeros is taken as absorbing: {}.", listed(&states)))
}

fn time_words(clock: Clock) -> &'static str {
    if clock == Clock::Continuous { "continuous time" } else { "discrete time" }
}

fn summary(size: usize, entries: Entries, clock: Clock) -> String {
    let entries = match entries {
        Entries::Rates => "rates",
        Entries::Probabilities => "probabilities",
        Entries::Percentages => "percentages, read as probabilities",
        Entries::Counts => "counts, divided by each row’s total to give probabilities",
    };
    let states = if size == 1 { "state" } else { "states" };
    format!("{} {states}. The entries are {entries} in {}.", models::message::grouped(size as u64), time_words(clock))
}

/// A diagonal that fills itself shows its value, unless that depends on a parameter.
fn cell(table: &WrittenMatrix, from: usize, to: usize, clock: Clock) -> String {
    let place = from * table.size + to;
    if let Ok(at) = table.written.binary_search_by_key(&place, |cell| cell.0) {
        return table.written[at].1.clone();
    }
    let total = if clock == Clock::Continuous { 0.0 } else { 1.0 };
    let rest = total - rows::sum(&table.values[from * table.size..][..table.size]);
    match table.values[place] {
        value if !value.is_nan() && (from != to || value != 0.0 || clock == Clock::Discrete) => rows::shown(value, 6),
        _ if from != to || (clock == Clock::Discrete && rest.abs() < 1e-12) => "0".into(),
        _ if table.names.is_empty() || table.written.iter().all(|cell| cell.0 / table.size != from) => {
            rows::shown(rest + 0.0, 6)
        }
        _ => String::new(),
    }
}
