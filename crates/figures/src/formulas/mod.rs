//! A queue's balance equations and the formula of each measure, in symbols and with the numbers put in.

mod general;
mod markovian;
mod parse;
mod print;
mod symbolic;
#[cfg(test)]
mod tests;
mod worksheet;

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use print::{Markup, infix, print, terms};
use serde::{Deserialize, Serialize};
use solvers::queue;
use solvers::queue::Solution;
use symbolic::Symbolic;
use worksheet::{Relation, Statement, Worksheet};

use crate::task::Task;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Formulas {
    pub sections: Vec<Section>,
    /// Whole sentences, such as why there is no formula.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Section {
    pub title: String,
    pub formulas: Vec<TypesetFormula>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypesetFormula {
    pub label: String,
    /// `<math>` elements. They hold no text that a user typed.
    pub symbols: String,
    pub numbers: String,
    /// Whether the numbers are an equation of their own, or carry on from the symbols.
    pub is_equation: bool,
    pub latex: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct WriteFormulas(pub Queue);

impl Task for WriteFormulas {
    type Output = Formulas;

    fn run(&self, work: &Work, _: &dyn Fn(Formulas)) -> Result<Formulas> {
        Formulas::of(&self.0, work)
    }
}

impl Formulas {
    fn of(queue: &Queue, work: &Work) -> Result<Self> {
        let solution = queue::solve(queue, work)?;
        let worksheet = write(queue, solution.as_deref(), work);
        if let Some(error) = worksheet.failure.get() {
            return Err(error.clone());
        }
        let sections = worksheet.lines.chunk_by(|a, b| a.section == b.section);
        let sections = sections
            .map(|lines| Section { title: lines[0].section.into(), formulas: lines.iter().map(typeset).collect() });
        Ok(Self { sections: sections.collect(), notes: worksheet.notes })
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

fn write<'a>(queue: &Queue, solution: Option<&'a dyn Solution>, work: &'a Work) -> Worksheet<'a> {
    let mut worksheet = Worksheet::new(queue, solution, work);
    worksheet.set("inf", f64::INFINITY);
    worksheet.section("The load");
    worksheet
        .define(if queue.population.is_some() { "Load of an idle source" } else { "Offered load" }, "a = lambda / mu");
    if queue.servers.is_some() && queue.population.is_none() {
        worksheet.define("Load per server", "rho = lambda / (s * mu)");
    }
    if !queue.has_one_mean() {
        worksheet.notes.push("Here 1/μ is the mean service time over all classes.".into());
    }
    let is_birth_death = queue.is_birth_death();
    if is_birth_death {
        markovian::write_balance(&mut worksheet, queue);
    }
    if solution.is_some_and(|solution| !solution.summary().stable) {
        worksheet.notes.push(
            "With ρ ≥ 1 and no limit on the room, no distribution is in balance: L, Lq, W and Wq are infinite.".into(),
        );
        return worksheet;
    }
    // Where nobody waits, only the mean service time matters.
    if is_birth_death || (queue.arrival.is_exponential() && !queue.has_waiting_room()) {
        markovian::write_distribution(&mut worksheet, queue);
        markovian::write_measures(&mut worksheet, queue);
    } else {
        let textbook = queue::textbook(queue, work).map_err(|error| worksheet.failure.set(error));
        general::write(&mut worksheet, queue, solution.map(Solution::summary), textbook.unwrap_or_default());
    }
    general::write_classes(&mut worksheet, queue, solution.map(Solution::summary));
    worksheet
}

/// A sign in MathML and in LaTeX.
type Sign = (&'static str, &'static str);
const EQUALS: Sign = ("=", " = ");
const ABOUT: Sign = ("≈", r" \approx ");
const NO_SIGN: Sign = ("", "");

fn typeset(line: &Statement) -> TypesetFormula {
    let relation = match line.relation {
        Relation::Equal => EQUALS,
        Relation::About => ABOUT,
        Relation::AtMost => ("≤", r" \le "),
    };
    let symbols = sides(&[(NO_SIGN, &line.symbols[0]), (relation, &line.symbols[1])]);
    let (numbers, joint) = match &line.numbers {
        None => (Markup::default(), ""),
        Some([result @ Symbolic::Number(value), worked]) => {
            // A value of zero beside a formula is, as a rule, one too small for a float.
            let last = (if *value == 0.0 { ABOUT } else { EQUALS }, result);
            match worked {
                Symbolic::Number(_) => (sides(&[last]), ""),
                _ => (sides(&[(EQUALS, worked), last]), ""),
            }
        }
        Some([left, right]) => (sides(&[(NO_SIGN, left), (relation, right)]), r", \qquad "),
    };
    TypesetFormula {
        label: line.label.clone(),
        is_equation: !joint.is_empty(),
        latex: format!("{}{joint}{}", symbols.latex, numbers.latex).replace("  ", " "),
        symbols: symbols.mathml,
        numbers: numbers.mathml,
    }
}

/// Each side follows its sign. Browsers never break a `math` element, so each term has its own.
fn sides(sides: &[(Sign, &Symbolic)]) -> Markup {
    let mut markup = Markup::default();
    for &((sign, latex), side) in sides {
        for (place, term) in terms(side).into_iter().enumerate() {
            let sign = if place == 0 && !sign.is_empty() { infix(sign) } else { String::new() };
            markup.mathml += &format!("<math displaystyle=\"true\">{sign}{term}</math>");
        }
        markup.latex = markup.latex + latex + &print(side).latex;
    }
    markup
}
