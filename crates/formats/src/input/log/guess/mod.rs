//! Says what a row stands for and which column is what, from headings and values, unless somebody has said so.

mod kind;
mod log;
mod moments;
mod series;

use models::message::quoted;
use numerics::error::{Error, Result};

use super::column::{Column, Form};
use super::reading::Reading;
use super::vocabulary::Name;
use super::{Kind, Role, Topic, refusal};
pub(super) use moments::unit_to_match;

/// The most headings that a message lists.
const LISTED: usize = 12;

pub(super) struct Plan {
    pub kind: Kind,
    /// Of several columns with one role, the first is the main one.
    pub uses: Vec<(usize, Role)>,
    /// The columns about which somebody has spoken.
    pub given: Vec<usize>,
    /// Whether the times only number the steps of a sequence.
    pub counts_steps: bool,
    /// Whether each cell of states holds a whole sequence.
    pub has_paths: bool,
    /// Whether the times are the ends of periods.
    pub ends_periods: bool,
    /// The seconds in the unit of time, if the counts are rates.
    pub rate_unit: Option<f64>,
    pub titles: Vec<String>,
}

impl Plan {
    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        self.uses.iter().filter(move |used| used.1 == role).map(|used| used.0)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).next()
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn is_given(&self, role: Role) -> bool {
        self.column(role).is_some_and(|column| self.given.contains(&column))
    }

    /// The heading of a role's column, in quotation marks.
    pub fn title(&self, role: Role) -> String {
        self.column(role).map(|column| quoted(&self.titles[column])).unwrap_or_default()
    }
}

/// A plan in the making.
struct Draft<'a> {
    columns: &'a [Column<'a>],
    plan: Plan,
}

impl<'a> Draft<'a> {
    /// The columns that have no role yet, and may be given one.
    fn free(&self) -> impl Iterator<Item = (usize, &'a Column<'a>)> {
        let is_free = |at: usize| !self.plan.given.contains(&at) && self.plan.uses.iter().all(|used| used.0 != at);
        self.columns.iter().enumerate().filter(move |found| is_free(found.0))
    }

    fn find(&self, test: impl Fn(&Column) -> bool) -> Option<usize> {
        self.free().find(|found| test(found.1)).map(|found| found.0)
    }

    fn of(&self, role: Role) -> Option<&'a Column<'a>> {
        self.plan.column(role).map(|at| &self.columns[at])
    }

    /// Gives a role that no column has yet.
    fn fill(&mut self, role: Role, column: Option<usize>) {
        if !self.plan.has(role) {
            self.add(role, column);
        }
    }

    fn add(&mut self, role: Role, column: Option<usize>) {
        self.plan.uses.extend(column.map(|column| (column, role)));
    }
}

pub(super) fn plan(columns: &[Column], reading: &mut Reading) -> Result<Plan> {
    let said = said(columns, reading)?;
    let guess = kind::guess(columns, &said);
    let kind = match guess {
        Kind::Log => reading.choose(Topic::Kind, &Kind::options(), guess),
        _ => reading.guess(Topic::Kind, &Kind::options(), guess, "Each row is taken as {}."),
    };
    let uses = said.iter().filter_map(|&(at, role)| Some((at, within(kind, role?)?))).collect();
    let (given, titles) =
        (said.iter().map(|said| said.0).collect(), columns.iter().map(|it| it.title.clone()).collect());
    let plan =
        Plan { kind, uses, given, counts_steps: false, has_paths: false, ends_periods: false, rate_unit: None, titles };
    let mut draft = Draft { columns, plan };
    match kind {
        Kind::Log => log::customers(&mut draft),
        Kind::Durations => log::durations(&mut draft),
        Kind::Counts => series::counts(&mut draft),
        Kind::Sequence => series::sequence(&mut draft),
    }
    let is_answered = reading.answer(&Topic::Kind, &Kind::options()).is_some();
    if kind == Kind::Log && !is_answered {
        log::narrow_to_durations(&mut draft, reading);
    }
    report(&draft, reading);
    let Draft { plan, .. } = draft;
    let (needed, advice): (&[Role], _) = match plan.kind {
        Kind::Log => {
            use Role::*;
            (&[Arrival, Start, End, Wait, Service, Gap, Stay], "times or durations. Head them arrival, start and end")
        }
        Kind::Durations => (&[Role::Service], "durations. Head them service"),
        Kind::Counts => (&[Role::Count], "counts. Head them count"),
        Kind::Sequence => (&[Role::State], "states. Head them state"),
    };
    if !needed.iter().any(|&role| plan.has(role)) {
        let known = headings(columns.iter());
        return Err(refusal(format!(
            "No column was found with {advice}, or say which column is which. The file has {known}."
        )));
    }
    Ok(plan)
}

/// The role that a column has in a kind, if it was given this one.
fn within(kind: Kind, role: Role) -> Option<Role> {
    match (kind, role) {
        _ if kind.roles().contains(&role) => Some(role),
        (Kind::Log, Role::Time) => Some(Role::Arrival),
        (Kind::Counts | Kind::Sequence, Role::Arrival | Role::Start) => Some(Role::Time),
        _ => None,
    }
}

/// What the caller and then a person have said of some columns.
fn said(columns: &[Column], reading: &Reading) -> Result<Vec<(usize, Option<Role>)>> {
    let mut said: Vec<(usize, Option<Role>)> = Vec::new();
    for (role, heading) in &reading.options.columns {
        let name = Name::new(heading);
        let with_unit = format!("{} ", heading.trim());
        let found = (columns.iter().position(|column| column.title == heading.trim()))
            .or_else(|| columns.iter().position(|column| !name.key().is_empty() && column.name.key() == name.key()))
            .or_else(|| {
                columns.iter().position(|column| column.unit.is_some() && column.title.starts_with(&with_unit))
            });
        let refuse = |flaw: &str| Error::new("columns", format!("{} {flaw}", quoted(heading)));
        let at =
            found.ok_or_else(|| refuse(&format!("is not a heading. The file has {}.", headings(columns.iter()))))?;
        if said.iter().any(|other| other.0 == at) {
            return Err(refuse("is given two roles. Give it one."));
        }
        said.push((at, Some(*role)));
    }
    for &(at, role) in reading.options.roles.iter().filter(|given| given.0 < columns.len()) {
        said.retain(|other| other.0 != at && (role.is_none() || other.1 != role));
        said.push((at, role));
    }
    Ok(said)
}

fn headings<'a>(columns: impl Iterator<Item = &'a Column<'a>>) -> String {
    let mut names: Vec<String> = columns.map(|column| quoted(&column.title)).collect();
    let more = names.len().saturating_sub(LISTED);
    names.truncate(LISTED);
    names.extend((more > 0).then(|| format!("{more} more")));
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

fn report(draft: &Draft, reading: &mut Reading) {
    let Draft { columns, plan } = draft;
    reading.account.kind = Some(plan.kind);
    let mut uses = plan.uses.clone();
    uses.sort_by_key(|used| used.0);
    for &(at, role) in &uses {
        reading.account.preview.columns[at].role = Some(role);
    }
    let is_guess = |&&(at, role): &&(usize, Role)| !plan.given.contains(&at) && columns[at].name.key() != role.key();
    let reads = |&(at, role): &(usize, Role)| {
        format!("{} as the {}", quoted(&columns[at].title), role.caption().to_lowercase())
    };
    let guesses: Vec<String> = uses.iter().filter(is_guess).map(reads).collect();
    if plan.columns(Role::State).count() > 1 || plan.has_paths {
        reading.account.notes.retain(|note| !note.contains(Kind::Sequence.caption()));
        reading.note("Each row is taken as a whole sequence of states, from left to right.");
    } else if !guesses.is_empty() {
        reading.note(format!("Columns were read so: {}.", guesses.join(", ")));
    }
    let unused = || draft.free().map(|found| found.1).filter(|column| column.form != Form::Empty);
    if unused().next().is_some() {
        reading.note(format!("Not used: {}.", headings(unused())));
    }
}
