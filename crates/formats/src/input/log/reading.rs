//! A reading in progress: what was asked for, and the account so far.

use models::message::{grouped, quoted};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};

use super::reason::Reason;
use super::{Account, Choice, LeftOut, Options, Topic, refusal};
use crate::input::table::Table;

/// The most lines that are named for one reason.
const LISTED: usize = 5;

pub(super) struct Reading<'a> {
    pub options: &'a Options,
    pub work: &'a Work,
    pub account: Account,
    omissions: Vec<Omission>,
}

struct Omission {
    reason: Reason,
    lines: Lines,
    /// The cell at fault in the first of them.
    example: Option<String>,
}

/// A count of rows, with the first few of their lines.
#[derive(Default)]
pub(super) struct Lines {
    pub count: usize,
    first: Vec<usize>,
    /// Several cells of one row count once.
    last: usize,
}

impl Lines {
    pub fn add(&mut self, line: usize) {
        if std::mem::replace(&mut self.last, line) == line {
            return;
        }
        self.count += 1;
        let place = self.first.partition_point(|&other| other < line);
        if place < LISTED && self.first.get(place) != Some(&line) {
            self.first.insert(place, line);
            self.first.truncate(LISTED);
        }
    }

    fn left_out(&self, reason: String) -> LeftOut {
        LeftOut { reason, count: self.count, lines: self.first.clone() }
    }

    pub fn places(&self) -> String {
        self.left_out(String::new()).places()
    }
}

impl<'a> Reading<'a> {
    pub fn new(options: &'a Options, work: &'a Work) -> Self {
        Self { options, work, account: Account::default(), omissions: Vec::new() }
    }

    pub fn close(mut self) -> Account {
        self.account.left_out = self.omissions.iter().map(|one| one.lines.left_out(one.reason.clause())).collect();
        self.account
    }

    pub fn spend(&self, rows: usize, each: f64) -> Result<()> {
        self.work.spend(rows as f64 * each, BudgetHint("data", "Use a smaller file."))
    }

    pub fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.account.notes.contains(&note) {
            self.account.notes.push(note);
        }
    }

    /// A note about some rows, if there are any. Their places stand for the last `{}` in it.
    pub fn note_at(&mut self, note: &str, lines: &Lines) {
        if let Some((before, after)) = note.rsplit_once("{}").filter(|_| lines.count > 0) {
            self.note(format!("{before}{}{after}", lines.places()));
        }
    }

    pub fn take_notes(&mut self, table: &Table) {
        self.account.notes.splice(0..0, table.notes().iter().cloned());
    }

    pub fn offer_sheets(&mut self, table: &Table) {
        if let Some(taken) = table.sheet().filter(|_| table.sheets().len() > 1) {
            let options = table.sheets().to_vec();
            self.account.choices.push(Choice { topic: Topic::Sheet, options, taken: taken.to_owned() });
        }
    }

    pub fn answer<T: Copy>(&self, topic: &Topic, options: &[(T, &str)]) -> Option<T> {
        self.options.answers.among(topic, options)
    }

    /// Offers a choice, and returns the person's answer or else the guess.
    pub fn choose<T: Copy + PartialEq>(&mut self, topic: Topic, options: &[(T, &str)], guess: T) -> T {
        let (value, choice) = self.options.answers.settle(topic, options, guess);
        self.account.choices.extend(choice);
        value
    }

    /// The same, with a note until it is answered. The option's caption stands for the `{}` in it.
    pub fn guess<T: Copy + PartialEq>(&mut self, topic: Topic, options: &[(T, &str)], guess: T, note: &str) -> T {
        let caption = options.iter().find(|option| option.0 == guess && self.answer(&topic, options).is_none());
        if let Some((option, (before, after))) = caption.zip(note.rsplit_once("{}")) {
            self.note(format!("{before}{}{after}", option.1));
        }
        self.choose(topic, options, guess)
    }

    pub fn leave_out(&mut self, line: usize, reason: Reason, example: impl FnOnce() -> Option<String>) {
        let place = self.omissions.iter().position(|one| one.reason == reason).unwrap_or_else(|| {
            self.omissions.push(Omission { reason, lines: Lines::default(), example: example() });
            self.omissions.len() - 1
        });
        self.omissions[place].lines.add(line);
        if let Some(row) = self.account.preview.row(line) {
            row.left_out = Some(reason.clause());
        }
    }

    /// Before the rows are read a second time.
    pub fn forget_omissions(&mut self) {
        self.omissions.clear();
        self.account.preview.rows.iter_mut().for_each(|row| row.left_out = None);
    }

    pub fn failures(&self) -> usize {
        self.omissions.iter().filter(|one| one.reason.is_failure()).map(|one| one.lines.count).sum()
    }

    /// Refuses unless at least half of the rows were used.
    pub fn check_enough(&self) -> Result<()> {
        let (failures, used) = (self.failures(), self.account.used);
        if used > 0 && used >= failures {
            return Ok(());
        }
        let worst = self.omissions.iter().max_by_key(|one| (one.reason.is_failure(), one.lines.count));
        let Some(Omission { reason, lines, example }) = worst.filter(|one| one.reason.is_failure()) else {
            return Err(refusal("No rows are left to use. Give a row for each customer, period or step."));
        };
        let how_many = match used {
            0 => "No row can be used".into(),
            _ => format!("Only {} of {} rows can be used", grouped(used as u64), grouped((used + failures) as u64)),
        };
        let example = example.as_ref().map(|text| format!(" ({})", quoted(text))).unwrap_or_default();
        let others = match lines.count - 1 {
            0 => String::new(),
            more => format!(", and likewise in {} more", grouped(more as u64)),
        };
        let (line, clause, cure) = (lines.first[0], reason.clause(), reason.cure());
        Err(refusal(format!("{how_many}. In line {line} {clause}{example}{others}. {cure}")))
    }
}
