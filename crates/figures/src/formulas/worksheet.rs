//! The worksheet on which a model's formulas are written. It knows the solver's value of each symbol.

use std::cell::OnceCell;

use models::queue::{Delay, Queue};
use numerics::error::Error;
use numerics::work::Work;
use solvers::measure::Observer;
use solvers::queue::Solution;

use super::parse::parse;
use super::symbolic::Symbolic;
use crate::format;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Relation {
    Equal,
    About,
    AtMost,
}

/// Two sides in symbols, then the same in numbers.
pub(super) struct Statement {
    pub section: &'static str,
    pub label: String,
    pub relation: Relation,
    pub symbols: [Symbolic; 2],
    /// The left side is the solver's value, unless it is itself a formula. `None` where there are no values.
    pub numbers: Option<[Symbolic; 2]>,
}

pub(super) struct Worksheet<'a> {
    solution: Option<&'a dyn Solution>,
    work: &'a Work,
    values: Vec<(String, f64)>,
    section: &'static str,
    pub lines: Vec<Statement>,
    pub notes: Vec<String>,
    /// The first error met in asking the solver for a value.
    pub failure: OnceCell<Error>,
}

impl<'a> Worksheet<'a> {
    pub fn new(queue: &Queue, solution: Option<&'a dyn Solution>, work: &'a Work) -> Self {
        let solution = solution.filter(|solution| solution.summary().stable);
        let mut worksheet = Self {
            solution,
            work,
            values: Vec::new(),
            section: "",
            lines: Vec::new(),
            notes: Vec::new(),
            failure: OnceCell::new(),
        };
        let count = |count: Option<usize>| count.map_or(f64::INFINITY, |count| count as f64);
        let mu = if queue.classes.is_empty() { queue.mu } else { 1.0 / queue.mean_service() };
        worksheet.set_all(&[
            ("lambda", queue.lambda),
            ("mu", mu),
            ("theta", queue.theta),
            ("s", count(queue.servers)),
            ("K", count(queue.capacity)),
            ("N", count(queue.population)),
        ]);
        if let Some(summary) = solution.map(Solution::summary) {
            let measures = summary.measures;
            worksheet.set_all(&[
                ("L", measures.l),
                ("L_q", measures.lq),
                ("W", measures.w),
                ("W_q", measures.wq),
                ("VarN", measures.var_n),
                ("P_block", measures.p_block),
                ("P_wait", measures.p_wait),
                ("P_abandon", measures.p_abandon),
                ("X", measures.throughput),
                ("U", measures.utilisation),
                ("lambda_e", measures.l / measures.w),
                ("VarW", summary.var_wait.unwrap_or(f64::NAN)),
                ("B", summary.busy_period.unwrap_or(f64::NAN)),
            ]);
        }
        worksheet
    }

    /// Gives a symbol a value; NaN leaves it without one.
    pub fn set(&mut self, name: &str, value: f64) {
        self.values.retain(|entry| entry.0 != name);
        self.values.push((name.into(), value));
    }

    pub fn set_all(&mut self, values: &[(&str, f64)]) {
        values.iter().for_each(|&(name, value)| self.set(name, value));
    }

    pub fn value(&self, name: &str, at: Option<f64>) -> Option<f64> {
        let Some(at) = at else {
            return self.values.iter().find(|entry| entry.0 == name && !entry.1.is_nan()).map(|entry| entry.1);
        };
        let answer = match name {
            "pi" => self.solution?.probabilities(Observer::Clock, &[at as usize], self.work),
            "waits" => self.solution?.tail(Delay::Wait, &[at], self.work),
            "stays" => self.solution?.tail(Delay::Sojourn, &[at], self.work),
            _ => return None,
        };
        answer.map_err(|error| self.failure.set(error)).ok()??.first().copied()
    }

    pub fn section(&mut self, title: &'static str) {
        self.section = title;
    }

    /// Writes a formula such as `W = L / lambda`, with `~` for an approximation and `<` for an upper bound.
    pub fn write(&mut self, label: impl Into<String>, formula: &str) {
        let relation =
            [('~', Relation::About), ('<', Relation::AtMost)].into_iter().find(|(sign, _)| formula.contains(*sign));
        let (sign, relation) = relation.unwrap_or(('=', Relation::Equal));
        let sides = formula.split_once(sign).and_then(|(left, right)| Some([parse(left)?, parse(right)?]));
        debug_assert!(sides.is_some(), "malformed formula: {formula}");
        let Some(symbols) = sides else { return };
        let bindings = |name: &str, at| self.value(name, at);
        let numbers = symbols[0].evaluate(&bindings).map(|value| {
            let left = match &symbols[0] {
                left @ Symbolic::Binary(..) => left.with_numbers(&bindings),
                _ => Symbolic::Number(value),
            };
            [left, symbols[1].with_numbers(&bindings)]
        });
        self.lines.push(Statement { section: self.section, label: label.into(), relation, symbols, numbers });
    }

    /// Writes a formula whose left side is a new symbol, and gives it the value of the right side.
    pub fn define(&mut self, label: impl Into<String>, formula: &str) {
        if let Some((name, right)) = formula.split_once('=') {
            let value = parse(right).and_then(|right| right.evaluate(&|name, at| self.value(name, at)));
            self.set(name.trim(), value.unwrap_or(f64::NAN));
        }
        self.write(label, formula);
    }

    /// Writes a formula in `variable`, with numbers for one value of it.
    pub fn example(&mut self, label: &str, (variable, value): (&str, f64), formula: &str) {
        self.set(variable, value);
        self.write(label, formula);
        self.set(variable, f64::NAN);
        if let Some(line) = self.lines.last_mut().filter(|line| line.numbers.is_some()) {
            line.label = format!("{label}; here\u{a0}{variable}\u{a0}=\u{a0}{}", format::trimmed(value, 8));
        }
    }

    /// A round time near `mean`, for an example.
    pub fn time_near(&self, mean: &str) -> (&'static str, f64) {
        ("t", format::rounded(self.value(mean, None).filter(|mean| mean.is_finite()).unwrap_or(1.0), 1))
    }
}
