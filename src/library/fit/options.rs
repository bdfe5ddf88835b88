//! What a caller says about a file of observations.

use formats::input::log;
use formats::scenario::fields::{self, Fields, Object};
use formats::scenario::{object_from_json, unit};
use models::limits::MAX_COUNT;
use models::message::quoted;
use models::unit::Unit;
use numerics::error::{Error, Result};
use serde_json::{Value, json};
use solvers::log::Days;

use crate::library::number;

const KEYS: [&str; 5] = ["unit", "columns", "period", "servers", "days"];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// How to read a file, and what to work out from it. The default guesses everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FitOptions {
    keys: Object,
    pub(super) reading: log::Options,
    pub(super) servers: Option<usize>,
    pub(super) days: Days,
}

impl FitOptions {
    /// Guesses everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads options from JSON text, such as `{"unit": "min", "columns": {"arrival": "Came"}}`. `docs/logs.md` lists
    /// the keys.
    ///
    /// # Errors
    /// If a key or a value is not known. The error names the key and the cure.
    pub fn from_json(json: &str) -> Result<Self> {
        Self::read(object_from_json(json, "options")?)
    }

    /// The unit of the results, and of plain numbers in the file: `s`, `min`, `h` or `day`.
    pub fn unit(self, unit: &str) -> Result<Self> {
        self.with("unit", unit.into())
    }

    /// The heading of the column that has a role, such as `arrival`, `start` or `end`.
    pub fn column(self, role: &str, heading: &str) -> Result<Self> {
        let mut columns = self.keys.get("columns").filter(|columns| columns.is_object()).cloned().unwrap_or(json!({}));
        columns[role] = heading.into();
        self.with("columns", columns)
    }

    /// Counts the arrivals in periods of this length.
    pub fn period(self, period: f64) -> Result<Self> {
        self.with("period", number(period))
    }

    /// Replays those who were served through so many servers.
    pub fn servers(self, servers: usize) -> Result<Self> {
        self.with("servers", servers.into())
    }

    /// The period in the results' unit, which may be known only once the file has been read.
    pub(super) fn period_in(&self, unit: Option<Unit>) -> Result<Option<f64>> {
        Fields::new(&self.keys, unit).optional("period", |value| match fields::time(value, unit)? {
            0.0 => Err("Give a period above zero.".into()),
            period => Ok(period),
        })
    }

    fn with(mut self, key: &str, value: Value) -> Result<Self> {
        self.keys.insert(key.into(), value);
        Self::read(self.keys)
    }

    fn read(keys: Object) -> Result<Self> {
        let (fields, known) = (Fields::new(&keys, None), [&KEYS[..], &log::Options::KEYS].concat());
        if let Some(key) = keys.keys().find(|key| !known.contains(&key.as_str())) {
            return Err(Error::new(
                key,
                format!("{} is not an option. Use one of: {}.", quoted(key), known.join(", ")),
            ));
        }
        let mut reading = log::Options { unit: unit::read(&fields)?, ..log::Options::default() };
        for key in log::Options::KEYS {
            fields.optional(key, fields::text)?.map(|value| reading.set(key, value)).transpose()?;
        }
        let form = r#"Give each role’s heading, such as {"arrival": "Came"}."#;
        for (role, heading) in
            fields.optional("columns", |value| value.as_object().ok_or(form.into()))?.into_iter().flatten()
        {
            reading.name_column(role, heading.as_str().ok_or_else(|| Error::new("columns", form))?)?;
        }
        let servers = fields.optional("servers", |value| Ok(fields::whole(value, 1, MAX_COUNT as u64)? as usize))?;
        let days = fields.optional("days", |value| days(fields::text(value)?))?.unwrap_or_default();
        let options = Self { keys, reading, servers, days };
        options.period_in(options.reading.unit.or(Some(Unit::Second)))?;
        Ok(options)
    }
}

fn days(word: &str) -> std::result::Result<Days, String> {
    match word.trim().to_ascii_lowercase().as_str() {
        "all" => Ok(Days::All),
        "weekdays" => Ok(Days::Weekdays),
        "weekends" => Ok(Days::Weekends),
        day => (WEEKDAYS.iter().position(|&name| name == day).map(Days::Only)).ok_or_else(|| {
            format!("{} names no days. Use all, weekdays, weekends, or a day such as monday.", quoted(word))
        }),
    }
}
