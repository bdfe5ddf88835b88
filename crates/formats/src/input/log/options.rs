//! What a caller or a person has said about a file.

use models::message::quoted;
use models::unit::Unit;
use numerics::error::{Error, Result};
use serde::{Deserialize, Serialize};

use super::{Answers, Kind, Role, Topic};

pub(super) const DAY_FIRST: &str = "day first";
pub(super) const MONTH_FIRST: &str = "month first";
pub(super) const YEAR_FIRST: &str = "year first";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    /// Of plain numbers whose heading names no unit.
    pub unit: Option<Unit>,
    /// By heading.
    pub columns: Vec<(Role, String)>,
    /// A person's changes, by column from 0. `None` leaves the column out.
    pub roles: Vec<(usize, Option<Role>)>,
    pub sheet: Option<String>,
    pub answers: Answers,
}

impl Options {
    /// The keys that [`Self::set`] takes.
    pub const KEYS: [&str; 3] = ["kind", "date_order", "sheet"];

    /// Takes one option of a choice or of the question, and forgets what that overturns.
    pub fn answer(&mut self, topic: Topic, option: String) {
        match topic {
            Topic::Sheet => *self = Self { unit: self.unit, sheet: Some(option), ..Self::default() },
            Topic::Kind => {
                self.roles.clear();
                self.answers.set(topic, option);
            }
            _ => self.answers.set(topic, option),
        }
    }

    /// Gives a column a role, which no other then has, or leaves it out. The kind follows the roles.
    pub fn assign(&mut self, column: usize, role: Option<Role>) {
        self.roles.retain(|given| given.0 != column && (role.is_none() || given.1 != role));
        self.roles.push((column, role));
        let kind = self.answers.among(&Topic::Kind, &Kind::options());
        if kind.zip(role).is_some_and(|(kind, role)| !kind.roles().contains(&role)) {
            self.answers.forget(&Topic::Kind);
        }
    }

    /// Takes a caller's value for one of [`Self::KEYS`].
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let unknown = |known: &str| Error::new(key, format!("{} is not known. Use {known}.", quoted(value)));
        match (key, value) {
            ("sheet", _) => self.sheet = Some(value.to_owned()),
            ("date_order", "day-first") => self.answers.set(Topic::DateOrder, DAY_FIRST.into()),
            ("date_order", "month-first") => self.answers.set(Topic::DateOrder, MONTH_FIRST.into()),
            ("date_order", _) => return Err(unknown("day-first or month-first")),
            ("kind", _) => {
                let kind = Kind::ALL.into_iter().find(|kind| kind.key() == value);
                let kind = kind.ok_or_else(|| unknown("log, durations, counts or sequence"))?;
                self.answers.set(Topic::Kind, kind.caption().into());
            }
            _ => return Err(Error::new(key, format!("There is no such option. Use {}.", Self::KEYS.join(", ")))),
        }
        Ok(())
    }

    /// Takes one entry of a caller's `columns`.
    pub fn name_column(&mut self, role: &str, heading: &str) -> Result<()> {
        let known = Role::ALL.map(Role::key).join(", ");
        let unknown = || Error::new("columns", format!("{} is not a role. The roles are {known}.", quoted(role)));
        self.columns.push((Role::from_key(role).ok_or_else(unknown)?, heading.to_owned()));
        Ok(())
    }
}
