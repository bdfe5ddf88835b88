//! A typed question's answer: its number, its meaning in words, and its place on a plot.

mod charts;
mod examples;
mod shading;
#[cfg(test)]
mod tests;
mod words;

pub use examples::examples;
use models::Model;
use models::ask::Start;
use models::chain::Chain;
use models::question::{Question, Statistic};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use shading::Shading;
use solvers::question::{Answer, answer, answer_from};
use solvers::report::Method;

use crate::queue::refined;
use crate::task::Task;
use crate::{Chart, format};

/// The work spent on paths for each draft. The last is that of `solve`.
const EFFORTS: [f64; 4] = [1.5e6, 2e7, 2e8, 1e9];

/// A question with the model that it is put to.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Asked {
    pub model: Model,
    pub unit: Option<Unit>,
    pub question: Question,
    /// The tab's own start, which serves if the question names none.
    pub start: Start,
}

#[derive(Serialize, Deserialize)]
pub struct Answered {
    pub value: f64,
    pub method: Method,
    /// The value as it is shown, with its interval and its unit.
    pub figure: String,
    /// The same as a person would say it, if that differs.
    pub spoken: String,
    /// The reasons to distrust it; empty if there are none.
    pub caution: String,
    /// Whether it belongs on a plot of times, and not of states.
    pub is_about_time: bool,
    /// A plot of its own with its title, where none of the tab's shows what it asks about.
    own: Option<(String, Chart)>,
    shading: Shading,
}

impl Task for Asked {
    type Output = Answered;

    fn chain(&mut self) -> Option<&mut Chain> {
        if let Model::Chain(chain) = &mut self.model { Some(chain) } else { None }
    }

    fn run(&self, work: &Work, draft: &dyn Fn(Answered)) -> Result<Answered> {
        // A draft is short by design, so its warnings are not shown.
        let draft = |rough: Answered| draft(Answered { caution: String::new(), ..rough });
        if let (Model::Queue(queue), None) = (&self.model, self.question.time) {
            // The same runs as those behind the tiles.
            let build =
                |steady_states: &mut [_]| self.shown(answer_from(&mut steady_states[0], &self.question, work)?, work);
            return Ok(refined(vec![queue.clone()], work, &draft, build)?.0);
        }
        let with = |effort| answer(&self.model, &self.question, &self.start, effort, work);
        let mut found = with(EFFORTS[0])?;
        for effort in EFFORTS.into_iter().skip(1) {
            if !found.is_sampled {
                break;
            }
            draft(self.shown(found, work)?);
            found = with(effort)?;
        }
        self.shown(found, work)
    }
}

impl Asked {
    fn shown(&self, answer: Answer, work: &Work) -> Result<Answered> {
        let Answer { value, method, .. } = answer;
        let (statistic, is_about_time) = (&self.question.statistic, self.question.variable.is_time());
        let is_chance = matches!(statistic, Statistic::Probability(_));
        let number = match (answer.below, answer.half_width) {
            (Some(least), _) => format!("< {}", format::trimmed(least, 1)),
            (_, Some(half_width)) => with_interval(value, half_width),
            _ if value.fract() == 0.0 && !is_about_time => format::trimmed(value, 16),
            _ => format::figure(value),
        };
        let figure = match self.unit.filter(|_| is_about_time && !is_chance && value.is_finite()) {
            Some(unit) => {
                format!("{number} {}{}", unit.symbol(), if *statistic == Statistic::Variance { "²" } else { "" })
            }
            None => number,
        };
        let spoken = match statistic {
            Statistic::Probability(_) if (1e-4..0.999).contains(&value) => format::percent(value),
            Statistic::Probability(_) | Statistic::Variance => String::new(),
            _ if !is_about_time => String::new(),
            _ => Some(format::spoken_time(value, self.unit))
                .filter(|time| *time != format::time(value, self.unit))
                .unwrap_or_default(),
        };
        let label = format!("{} {}{figure}", self.symbols(), if answer.below.is_some() { "" } else { "= " });
        Ok(Answered {
            value,
            method,
            figure,
            spoken,
            caution: answer.warnings.join(" "),
            is_about_time,
            own: self.own_chart(&answer, work)?,
            shading: Shading::new(self, &answer, label),
        })
    }
}

impl Answered {
    /// The title of its plot, if that shows something other than usual.
    pub fn title(&self) -> Option<&str> {
        self.own.as_ref().map(|own| own.0.as_str())
    }

    /// The tab's chart, or the one that takes its place, with the answer on it.
    pub fn drawn_on(&self, usual: &Chart) -> Chart {
        let chart = self.own.as_ref().map_or_else(|| usual.clone(), |own| charts::in_place_of(&own.1, usual));
        let caution = Vec::from_iter((!chart.caution.contains(&self.caution)).then(|| self.caution.clone()));
        self.shading.added_to(chart).found_by(self.method).warned(&caution)
    }
}

/// A simulated number to the digits that its interval leaves meaningful: `0.132 ± 0.004`.
fn with_interval(value: f64, half_width: f64) -> String {
    let place = |number: f64| number.abs().log10().floor();
    if !(half_width.is_normal() && value.is_normal()) {
        return format!("{} ± {}", format::trimmed(value, 4), format::trimmed(half_width, 1));
    }
    let half_width = format::rounded(half_width, 1);
    let digits = (place(value) - place(half_width) + 1.0).clamp(1.0, 6.0) as usize;
    format!("{} ± {}", format::significant(value, digits), format::trimmed(half_width, 1))
}
