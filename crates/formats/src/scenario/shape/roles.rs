//! Tells the column of times from an index, and from a column of chances or counts.

use models::message::listed;

use super::body::{Body, WEIGHTS};
use super::cells::{Cell, Kind, cell};
use crate::input::Parsed;
use crate::input::heading::Heading;
use crate::input::number::{Comma, number_with};

/// How far chances may be from adding up to 1: three of 0.33 pass.
pub(super) const ROUNDING: f64 = 0.0101;
const INDEX: &str = "id index idx no nr num number row obs observation unnamed ticket date";
const TIMES: &str = "time times duration durations wait gap interval latency length minute hour value x";

pub(super) struct Roles {
    pub times: usize,
    pub weights: Option<usize>,
    /// Whether the weights must add up to 1, or to 100.
    pub are_chances: bool,
    pub notes: Vec<String>,
}

struct Candidate {
    at: usize,
    name: String,
    heading: Heading,
    /// Empty unless every value is a plain number.
    numbers: Vec<f64>,
    has_percents: bool,
}

impl Candidate {
    fn new(body: &Body, at: usize) -> Self {
        let cells = || body.rows.iter().map(|row| cell(row, at)).filter(Cell::is_value);
        let number = |cell: Cell| cell.text.parse().ok().or_else(|| number_with(cell.text, Comma::Decimal).ok());
        let heading = &body.headings[at];
        Self {
            at,
            name: if heading.is_empty() { format!("column {}", at + 1) } else { heading.clone() },
            heading: Heading::new(heading),
            numbers: cells()
                .map(|cell| number(cell).filter(|_| cell.kind == Kind::Number))
                .collect::<Option<_>>()
                .unwrap_or_default(),
            has_percents: cells().all(|cell| cell.text.ends_with('%')) || heading.contains('%'),
        }
    }

    fn is_unnamed(&self) -> bool {
        self.name.starts_with("column ") || self.name == "#"
    }

    fn names_times(&self) -> bool {
        self.numbers.is_empty() || self.heading.has(TIMES) || self.heading.time_unit().is_some()
    }

    fn adds_up_to(&self, total: f64) -> bool {
        (self.numbers.iter().sum::<f64>() / total - 1.0).abs() < ROUNDING
    }

    fn names_weights(&self) -> bool {
        let is_of_time = self.heading.time_unit().is_some() || self.heading.has("time duration");
        let counts = self.heading.has("number") && self.heading.has("of");
        !self.numbers.is_empty() && (self.has_percents || counts || (self.heading.has(WEIGHTS) && !is_of_time))
    }

    fn counts_up(&self) -> bool {
        self.numbers.len() > 1 && self.numbers.windows(2).all(|pair| pair[0].fract() == 0.0 && pair[1] == pair[0] + 1.0)
    }

    /// Rows that were filtered out leave holes in an index.
    fn is_index(&self, has_header: bool) -> bool {
        let is_whole = !self.numbers.is_empty() && self.numbers.iter().all(|number| number.fract() == 0.0);
        let is_named =
            (self.heading.has(INDEX) && !self.heading.has("of")) || (has_header && self.is_unnamed() && self.at == 0);
        is_whole && is_named && !self.names_times()
    }
}

impl Roles {
    pub fn of(body: &Body) -> Parsed<Self> {
        let mut roles = Self { times: body.columns[0], weights: None, are_chances: false, notes: Vec::new() };
        let mut left: Vec<Candidate> = body.columns.iter().map(|&at| Candidate::new(body, at)).collect();
        let has_header = left.iter().any(|column| !column.is_unnamed());
        let mut leave_out = |left: &mut Vec<Candidate>, why: &str, test: &dyn Fn(&Candidate, &[Candidate]) -> bool| {
            while let Some(at) = left.iter().position(|column| left.len() > 1 && test(column, left)) {
                roles.notes.push(format!("Left out as {why}: {}.", listed(&[&left.remove(at).name])));
            }
        };
        leave_out(&mut left, "an index", &|column, _| column.is_index(has_header));
        let is_running = |column: &Candidate| column.heading.has("cumulative cum cumul cdf");
        if left.len() == 2 && is_running(&left[1]) {
            return Err(format!("{} is cumulative. Give each value its own chance.", listed(&[&left[1].name])));
        }
        leave_out(&mut left, "cumulative", &|column, _| is_running(column));
        // A table may give both counts and the shares that they come to. The counts are not rounded.
        let is_share = |column: &Candidate| column.names_weights() && (column.adds_up_to(1.0) || column.has_percents);
        leave_out(&mut left, "a repeat of the counts", &|column, all| {
            is_share(column) && all[1..].iter().any(|other| other.names_weights() && !is_share(other))
        });
        let is_weight =
            |column: &Candidate| column.names_weights() || (!column.names_times() && column.adds_up_to(1.0));
        leave_out(&mut left, "an index", &|column, all| {
            let could_be_times = all.len() == 2 && column.at == all[0].at && {
                let (next, is_bare) = (&all[1], !has_header && column.numbers.first() != Some(&0.0));
                is_weight(next) || (is_bare && next.adds_up_to(100.0)) || (column.names_times() && !next.names_times())
            };
            column.counts_up() && column.at == all[0].at && !could_be_times
        });

        let weights = left.iter().rposition(is_weight).filter(|_| left.len() == 2).map(|at| left.remove(at));
        let [times] = &left[..] else {
            let names: Vec<&str> = left.iter().map(|column| column.name.as_str()).collect();
            return Err(format!(
                "There are several columns of numbers: {}. Paste only the times or, to weight them, head the second \
                 column “chance” or “count”.",
                listed(&names)
            ));
        };
        let is_wanted = |column: &Candidate| {
            column.heading.has(WEIGHTS)
                || (column.heading.has(TIMES) || column.heading.time_unit().is_some()) && !times.names_times()
        };
        let is_empty = |at: &usize| body.rows.iter().all(|row| cell(row, *at).kind == Kind::Gap);
        if let Some(empty) =
            (0..body.headings.len()).filter(is_empty).map(|at| Candidate::new(body, at)).find(is_wanted)
            && !body.rows.is_empty()
        {
            return Err(format!("{} has no values. Fill it in, or paste only the times.", listed(&[&empty.name])));
        }
        if times.is_index(false) && times.counts_up() {
            return Err(format!("{} only numbers the rows. Paste the column of times.", listed(&[&times.name])));
        }
        if let Some(weights) = weights {
            let (counts, _) = WEIGHTS.split_once(" p ").unwrap_or_default();
            roles.are_chances = weights.has_percents || !weights.heading.has(&format!("{counts} number"));
            roles.weights = Some(weights.at);
            let what = if roles.are_chances { "its chance" } else { "its count" };
            roles.notes.push(format!("Each value is weighted by {what}, in {}.", listed(&[&weights.name])));
        }
        let is_filled = |at: &usize| body.rows.iter().any(|row| cell(row, *at).kind == Kind::Word);
        let worded = (0..body.headings.len()).filter(|at| !body.columns.contains(at)).filter(is_filled);
        let names: Vec<String> = worded.map(|at| Candidate::new(body, at).name).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        if times.names_weights() && !names.is_empty() {
            return Err(format!(
                "{} holds counts or chances, and {} holds no single times. Give each class one time, such as its middle.",
                listed(&[&times.name]),
                listed(&names)
            ));
        }
        roles.times = times.at;
        roles.notes.extend((!names.is_empty()).then(|| format!("Left out as text: {}.", listed(&names))));
        Ok(roles)
    }
}
