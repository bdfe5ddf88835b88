//! A queue's balance equations and the formula of each measure, in symbols and with the numbers put in.

mod board;
mod expression;
mod general;
mod markovian;
mod parse;
mod print;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::queue::{self, Solution};
use crate::scenario::queue::{Discipline, Queue};
use crate::task::Task;
use crate::work::Work;
use board::{Board, Line, Relation};
use expression::Expression;
use print::{Markup, print, row, sign};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Formulas {
    pub sections: Vec<Section>,
    /// Whole sentences, such as why there is no formula.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Section {
    pub title: String,
    pub formulas: Vec<Formula>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Formula {
    pub label: String,
    /// `<math>` elements. They hold no text that a user typed.
    pub symbols: String,
    pub numbers: String,
    /// Whether the numbers are an equation of their own, or carry on from the symbols.
    pub is_equation: bool,
    pub latex: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct WriteFormulas(pub Queue);

impl Task for WriteFormulas {
    type Output = Formulas;

    fn run(&self, work: &Work, _: &dyn Fn(Formulas)) -> Result<Formulas> {
        Formulas::of(&self.0, work)
    }
}

impl Formulas {
    fn of(queue: &Queue, work: &Work) -> Result<Self> {
        let solution = queue::solve(queue, work)?;
        let board = write(queue, solution.as_deref(), work);
        if let Some(error) = board.failure.get() {
            return Err(error.clone());
        }
        let sections = board.lines.chunk_by(|a, b| a.section == b.section);
        let sections = sections
            .map(|lines| Section { title: lines[0].section.into(), formulas: lines.iter().map(typeset).collect() });
        Ok(Self { sections: sections.collect(), notes: board.notes })
    }

    /// All the formulas, for a document that uses amsmath.
    pub fn latex(&self) -> String {
        let section = |section: &Section| {
            let rows: Vec<&str> = section.formulas.iter().map(|formula| formula.latex.as_str()).collect();
            format!("% {}\n\\begin{{gather*}}\n{}\n\\end{{gather*}}\n", section.title, rows.join(" \\\\\n"))
        };
        self.sections.iter().map(section).collect()
    }
}

fn write<'a>(queue: &Queue, solution: Option<&'a dyn Solution>, work: &'a Work) -> Board<'a> {
    let mut board = Board::new(queue, solution, work);
    board.set("inf", f64::INFINITY);
    board.section("The load");
    board.define(if queue.population.is_some() { "Load of an idle source" } else { "Offered load" }, "a = lambda / mu");
    if queue.servers.is_some() && queue.population.is_none() {
        board.define("Load per server", "rho = lambda / (s * mu)");
    }
    let has_one_rate = queue.has_one_mean();
    if !has_one_rate {
        board.notes.push("Here 1/μ is the mean service time over all classes.".into());
    }
    let sees_sizes = matches!(queue.discipline, Discipline::Sjf | Discipline::Srpt);
    let is_birth_death =
        queue.arrival.is_exponential() && queue.service.is_exponential() && has_one_rate && !sees_sizes;
    if is_birth_death {
        markovian::write_balance(&mut board, queue);
    }
    if solution.is_some_and(|solution| !solution.summary().stable) {
        board.notes.push(
            "With ρ ≥ 1 and no limit on the room, no distribution is in balance: L, Lq, W and Wq are infinite.".into(),
        );
        return board;
    }
    // Where nobody waits, only the mean service time matters.
    if is_birth_death || (queue.arrival.is_exponential() && !queue.has_waiting_room()) {
        markovian::write_distribution(&mut board, queue);
        markovian::write_measures(&mut board, queue);
    } else {
        general::write(&mut board, queue, solution.map(Solution::summary));
    }
    general::write_classes(&mut board, queue, solution.map(Solution::summary));
    board
}

fn typeset(line: &Line) -> Formula {
    let relation = match line.relation {
        Relation::Equal => sign("=", " = "),
        Relation::About => sign("≈", r" \approx "),
        Relation::AtMost => sign("≤", r" \le "),
    };
    let symbols = row([print(&line.symbols[0]), relation.clone(), print(&line.symbols[1])]);
    let equals = || sign("=", " = ");
    let (numbers, joint) = match &line.numbers {
        None => (Markup::default(), ""),
        Some([Expression::Number(value), worked]) => {
            // A value of zero beside a formula is, as a rule, one too small for a float.
            let last = if *value == 0.0 { sign("≈", r" \approx ") } else { equals() };
            let result = print(&Expression::Number(*value));
            match worked {
                Expression::Number(_) => (row([last, result]), ""),
                _ => (row([equals(), print(worked), last, result]), ""),
            }
        }
        Some([left, right]) => (row([print(left), relation, print(right)]), r", \qquad "),
    };
    let math = |markup: &Markup| format!("<math displaystyle=\"true\">{}</math>", markup.mathml);
    Formula {
        label: line.label.clone(),
        symbols: math(&symbols),
        numbers: if line.numbers.is_some() { math(&numbers) } else { String::new() },
        is_equation: !joint.is_empty(),
        latex: format!("{}{joint}{}", symbols.latex, numbers.latex).replace("  ", " "),
    }
}
