//! The one pass over the file, which reads the cells that are used.

use std::ops::ControlFlow;

use models::log::{MAX_ROWS, Outcome};
use numerics::error::Result;

use super::aside::Asides;
use super::cell::{Face, NO_DAY, VOID_DAY, Value};
use super::convert::Converter;
use super::forms::Forms;
use super::guess::Plan;
use super::layout::Layout;
use super::outcomes::Outcomes;
use super::preview::{self, cell_text};
use super::reading::{Lines, Reading};
use super::reason::Reason;
use super::records::{ROLES, Records};
use super::states::{States, fingerprint};
use super::{Kind, Role, refusal};
use crate::input::table::{Cell, Row, Table};

const BATCH: usize = 256;
const CELL_COST: f64 = 120.0;
/// A cell that cannot be read has been tried in every spelling.
const FLAW_COST: f64 = 3000.0;
/// After so many failures with no success, the rest of the file is not tried.
const HOPELESS: usize = 20_000;

pub(super) fn gather(
    table: &mut Table,
    layout: &Layout,
    plan: &Plan,
    forms: Forms,
    reading: &mut Reading,
) -> Result<Records> {
    let mut mark = forms.decimals.mark(&forms.evidence, reading);
    let mut pass = Pass::run(table, layout, plan, &forms, mark, reading)?;
    // Later rows may show the decimal mark that the first did not.
    let expected = std::mem::replace(&mut mark, forms.decimals.mark(&pass.converter.evidence, reading));
    if mark != expected && pass.converter.evidence.matters() {
        drop(pass);
        reading.forget_omissions();
        pass = Pass::run(table, layout, plan, &forms, mark, reading)?;
    }
    let Pass { mut records, converter, outcomes, titles, .. } = pass;
    forms.decimals.offer(&converter.evidence, reading);
    converter.report(reading);
    outcomes.report(reading);
    if titles.count > 0 && !plan.has(Role::Date) {
        reading.note_at("A line with only a date gives the day of the rows below it ({}).", &titles);
    } else if !plan.has(Role::Date) {
        records.take_days(Role::Date);
    }
    for role in Role::ALL {
        let values = &mut records.values[role as usize];
        if !values.is_empty() && values.iter().all(|value| value.is_nan()) && records.is_out.contains(&false) {
            reading.note(format!("{} is empty, so it is not used.", plan.title(role)));
            values.clear();
        }
    }
    (records.has_unit, records.is_elapsed, records.has_am_pm) = (forms.has_unit, forms.is_elapsed, converter.has_am_pm);
    records.unit = forms.unit;
    (records.has_lost_hours, records.parser) = (converter.has_minutes, converter.parser);
    Ok(records)
}

struct Pass<'a> {
    plan: &'a Plan,
    forms: &'a Forms,
    records: Records,
    converter: Converter,
    asides: Asides<'a>,
    outcomes: Outcomes<'a>,
    /// Those that hold numbers, each once.
    roles: Vec<Role>,
    last_used: usize,
    /// The day of the last line that held nothing else, and such lines among the rows.
    title_day: i32,
    titles: Lines,
    successes: usize,
    /// The records that have been paid for.
    charged: usize,
    id_text: String,
}

impl<'a> Pass<'a> {
    fn run(
        table: &mut Table,
        layout: &'a Layout,
        plan: &'a Plan,
        forms: &'a Forms,
        mark: u8,
        reading: &mut Reading,
    ) -> Result<Self> {
        let mut pass = Self {
            plan,
            forms,
            records: Records { states: States::new(plan), ..Records::default() },
            converter: Converter::new(mark, forms.dots_are_clocks),
            asides: Asides::new(layout, plan.column(Role::State)),
            outcomes: Outcomes::new(plan),
            roles: Role::ALL.into_iter().filter(|&role| role.is_numeric() && plan.has(role)).collect(),
            last_used: plan.uses.iter().map(|used| used.0).max().unwrap_or(0),
            title_day: NO_DAY,
            titles: Lines::default(),
            successes: 0,
            charged: 0,
            id_text: String::new(),
        };
        let mut stopped = Ok(());
        table.scan(reading.work, &mut |row| {
            if row.line() < layout.first_line {
                pass.title_day = pass.lone_day(row).unwrap_or(pass.title_day);
                return ControlFlow::Continue(());
            }
            stopped = pass.visit(row, reading);
            if stopped.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        stopped.map(|()| pass)
    }

    fn visit(&mut self, row: &Row, reading: &mut Reading) -> Result<()> {
        let sight = self.asides.at_sight(row).filter(|&reason| reason != Reason::Total || !self.has_stamp(row));
        if let Some(reason) = sight {
            reading.leave_out(row.line(), reason, || None);
        } else if self.records.states.is_across {
            self.records.states.push_row(row, &mut self.records.lines)?;
            self.records.is_out.resize(self.records.lines.len(), false);
        } else {
            self.read(row, reading)?;
        }
        if self.records.len() > MAX_ROWS {
            return Err(refusal("The limit is two million rows (2,000,000). Keep fewer days."));
        }
        if self.records.len() >= self.charged + BATCH {
            let width = if self.records.states.is_across { 1 } else { self.forms.sources.len() };
            reading.spend((self.records.len() - self.charged) * width, CELL_COST)?;
            self.charged = self.records.len();
        }
        Ok(())
    }

    fn read(&mut self, row: &Row, reading: &mut Reading) -> Result<()> {
        let (mut values, mut days) = ([f64::NAN; ROLES], [NO_DAY; ROLES]);
        let (mut outcome, mut id, mut state) = (Outcome::Unknown, 0, None);
        let mut flaw = self.asides.slip(row, self.last_used).map(|reason| (reason, None));
        days[Role::Date as usize] = self.title_day;
        for source in &self.forms.sources {
            let (cell, at) = (row.get(source.column), source.serves.unwrap_or(source.role) as usize);
            let read = match source.role {
                Role::Id => {
                    id = fingerprint(cell, &mut self.id_text);
                    Ok(())
                }
                Role::State => {
                    state = self.records.states.place(cell)?;
                    state.map(drop).ok_or(Reason::Missing(Role::State))
                }
                Role::Outcome if flaw.is_some() => Ok(()),
                Role::Outcome => self.outcomes.read(source.column, cell, row.line(), &mut outcome, reading),
                Role::Date => self.converter.day(source, cell).map(|day| days[at] = day.unwrap_or(days[at])),
                // Of two columns for one role, the second fills the blanks of the first.
                _ if values[at] > 0.0 => Ok(()),
                role if role.is_time() => self.converter.time(source, cell, row.line()).map(|time| {
                    if let Some((day, seconds)) = time {
                        (days[at], values[at]) = (if day == NO_DAY { days[at] } else { day }, seconds);
                    }
                }),
                _ => self.converter.amount(source, cell).map(|value| values[at] = value.unwrap_or(values[at])),
            };
            if let Err(reason) = read
                && !(self.plan.kind == Kind::Log && self.outcomes.read_in_place(reason, cell, row.line(), &mut outcome))
            {
                flaw = flaw.or(Some((reason, Some(cell))));
            }
        }
        if flaw.is_none() && state.is_none() && self.roles.iter().all(|&role| values[role as usize].is_nan()) {
            flaw = Some((Reason::Missing(self.roles.first().copied().unwrap_or(Role::State)), None));
        }
        if let Some((reason, cell)) = flaw {
            if !self.fail(row, reason, cell, reading)? {
                return Ok(());
            }
        } else {
            self.successes += 1;
        }
        let records = &mut self.records;
        records.lines.push(row.line().try_into().unwrap_or(u32::MAX));
        records.is_out.push(flaw.is_some());
        for &role in &self.roles {
            records.values[role as usize].push(values[role as usize]);
            if role.is_time() {
                records.days[role as usize].push(days[role as usize]);
            }
        }
        records.days[Role::Date as usize].push(days[Role::Date as usize]);
        match self.plan.kind {
            Kind::Log => records.outcomes.push(outcome),
            Kind::Counts => records.range_lengths.push(self.converter.take_range()),
            Kind::Sequence => records.states.push(state),
            Kind::Durations => {}
        }
        if self.plan.has(Role::Id) {
            records.ids.push(id);
        }
        preview::amounts(row.line(), &values, self.forms, reading);
        Ok(())
    }

    /// Counts a line that could not be read, and returns whether it was meant as a row.
    fn fail(&mut self, row: &Row, reason: Reason, cell: Option<Cell>, reading: &mut Reading) -> Result<bool> {
        reading.spend(1, FLAW_COST)?;
        if let Some(day) = self.lone_day(row).filter(|_| !self.plan.has(Role::Date)) {
            self.title_day = day;
            self.titles.add(row.line());
            return Ok(false);
        }
        let aside = self.asides.explain(row, |cell| self.converter.parser.read(cell) == Value::Word);
        let example = || cell.filter(|&cell| cell != Cell::Empty).map(|cell| cell_text(cell, 60));
        reading.leave_out(row.line(), aside.unwrap_or(reason), example);
        if self.successes == 0 && reading.failures() >= HOPELESS {
            reading.check_enough()?;
        }
        Ok(aside.is_none())
    }

    fn lone_day(&mut self, row: &Row) -> Option<i32> {
        let mut filled = row.cells().filter(|&cell| cell != Cell::Empty);
        let cell = filled.next().filter(|_| self.forms.has_bare_clocks && filled.next().is_none())?;
        let Value::Stamp(stamp) = self.converter.parser.read(cell) else { return None };
        (stamp.day > VOID_DAY && (stamp.face == Face::None || stamp.seconds == 0.0)).then_some(stamp.day)
    }

    /// Whether a row has a time of its own, which a total has not.
    fn has_stamp(&mut self, row: &Row) -> bool {
        let mut times = self.forms.sources.iter().filter(|source| source.role.is_time());
        times.any(|source| matches!(self.converter.parser.read(row.get(source.column)), Value::Stamp(_)))
    }
}
