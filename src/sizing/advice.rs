//! A sizing in words and as a table.

use serde::{Deserialize, Serialize};

use super::{Goal, Lever, Sizing, Target, Trial, size};
use crate::error::Result;
use crate::figure::format::{brief, figure, in_unit, time, trimmed, whole};
use crate::input::rate::Unit;
use crate::report::Method;
use crate::scenario::queue::Queue;
use crate::task::Task;
use crate::work::Work;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct SizeIt {
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub goal: Goal,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Advice {
    /// The answer in a few words, such as "s = 14", and then in whole sentences.
    pub headline: String,
    pub reason: String,
    pub method: Option<Method>,
    /// The scenario's keys to set, to adopt the answer.
    pub changes: Vec<(String, f64)>,
    pub headings: Vec<String>,
    /// Neighbouring settings, each with whether it is the answer.
    pub rows: Vec<(Vec<String>, bool)>,
}

impl Task for SizeIt {
    type Output = Advice;

    fn run(&self, work: &Work, _: &dyn Fn(Advice)) -> Result<Advice> {
        let plain = |headline: &str, reason: String, trial: Option<&Trial>| Advice {
            headline: headline.into(),
            reason,
            method: trial.map(|trial| trial.reading.method),
            ..Advice::default()
        };
        Ok(match size(&self.queue, self.goal, work)? {
            Sizing::Found { best, nearby } => self.found(&best, &nearby),
            Sizing::AlwaysMet(hardest) => plain("No limit", self.why_always(&hardest), Some(&hardest)),
            Sizing::Unreachable(nearest) => plain("Out of reach", self.why_never(&nearest), Some(&nearest)),
            Sizing::Perfection => plain(
                "Out of reach",
                "Chance will always bring a burst that breaks a perfect record. Allow a little.".into(),
                None,
            ),
            Sizing::NoRoomToSize => {
                plain("No room to size", "With s = ∞ nobody waits or is turned away. Make s finite first.".into(), None)
            }
            Sizing::FreeServers => plain(
                "No least cost",
                "Free servers are always worth adding. Give them a cost above zero.".into(),
                None,
            ),
        })
    }
}

impl SizeIt {
    fn lever(&self) -> Lever {
        match self.goal {
            Goal::Meet(lever, _) => lever,
            Goal::LeastCost(_) => Lever::Servers,
        }
    }

    fn setting(&self, trial: &Trial) -> String {
        if self.lever() == Lever::Lambda { trimmed(trial.setting, 6) } else { whole(trial.setting as usize) }
    }

    /// How `trial` does by the goal's own figure, as a clause.
    fn result(&self, trial: &Trial) -> String {
        let shortfall = trial.reading.shortfall;
        match self.goal {
            _ if !trial.reading.stable && shortfall.is_infinite() => "the queue grows without end".into(),
            Goal::Meet(_, Target::MeanWait(_)) => format!("the mean wait is {}", time(shortfall, self.unit)),
            Goal::Meet(_, Target::ServedWithin { time: limit, .. }) => {
                format!("{} of those admitted are served within {}", share(1.0 - shortfall), time(limit, self.unit))
            }
            Goal::Meet(_, Target::Blocking(_)) => format!("{} are turned away", share(shortfall)),
            Goal::Meet(_, Target::Abandonment(_)) => format!("{} give up", share(shortfall)),
            Goal::LeastCost(costs) => {
                let per = self.unit.map_or("unit of time", Unit::symbol);
                format!("the cost is {} per {per}", brief(costs.parts(&self.queue, trial).iter().sum()))
            }
        }
    }

    fn found(&self, best: &Trial, nearby: &[Trial]) -> Advice {
        let (lever, sized) = (self.lever(), self.lever().applied(&self.queue, best.setting));
        let mut changes = vec![(lever.key().to_owned(), best.setting)];
        let mut reason = format!("Then {}.", self.result(best));
        if lever == Lever::Servers && sized.capacity != self.queue.capacity {
            changes.push((Lever::Capacity.key().into(), best.setting));
            reason += " K rises with s, so nobody waits.";
        }
        let measures = &best.reading.measures;
        match self.goal {
            Goal::Meet(_, Target::Blocking(_)) if sized.capacity.is_none() => {
                reason += " With K = ∞ nobody is turned away, so any stable queue will do."
            }
            Goal::Meet(_, Target::Abandonment(_)) if sized.theta == 0.0 => {
                reason += " With θ = 0 nobody gives up: set θ under Customers."
            }
            Goal::Meet(_, Target::Blocking(_)) | Goal::LeastCost(_) => {}
            Goal::Meet(..) if measures.p_block >= 1e-4 => {
                reason += &format!(" This leaves out the {} who are turned away.", share(measures.p_block));
            }
            Goal::Meet(..) => {}
        }
        let method = nearby.iter().map(|trial| trial.reading.method).max();
        if method == Some(Method::Simulated) {
            reason += " These figures come from simulation, so a close call may fall either way.";
        }
        Advice {
            headline: format!("{} = {}", lever.symbol(), self.setting(best)),
            reason,
            method,
            changes,
            headings: self.columns(best).into_iter().map(|column| column.0).collect(),
            rows: nearby
                .iter()
                .map(|trial| (self.columns(trial).into_iter().map(|column| column.1).collect(), trial == best))
                .collect(),
        }
    }

    /// Each heading with its cell.
    fn columns(&self, trial: &Trial) -> Vec<(String, String)> {
        let (measures, mut columns) = (&trial.reading.measures, Vec::new());
        let mut add = |heading: &str, cell: String| columns.push((heading.to_owned(), cell));
        add(self.lever().symbol(), self.setting(trial));
        if let Goal::Meet(_, Target::ServedWithin { .. }) = self.goal {
            add("Served in time", share((1.0 - trial.reading.shortfall).max(0.0)));
        }
        add(&in_unit("Mean wait", self.unit), figure(measures.wq));
        if self.queue.capacity.is_some() || self.lever() == Lever::Capacity {
            add("Turned away", share(measures.p_block));
        }
        if self.queue.theta > 0.0 {
            add("Give up", share(measures.p_abandon));
        }
        add("Utilisation", share(measures.utilisation));
        match self.goal {
            Goal::Meet(_, target) => add("Target", if trial.reading.meets(target) { "met" } else { "missed" }.into()),
            Goal::LeastCost(costs) => {
                let parts = costs.parts(&self.queue, trial);
                ["Server cost", "Waiting cost", "Loss cost"]
                    .into_iter()
                    .zip(parts)
                    .for_each(|(name, cost)| add(name, figure(cost)));
                add("Total", figure(parts.iter().sum()));
            }
        }
        columns
    }

    fn why_always(&self, hardest: &Trial) -> String {
        let cause = match self.goal {
            Goal::Meet(Lever::Capacity, _) => "Any room will do. Even with no limit",
            _ if self.queue.servers.is_none() => "With s = ∞ there is a server for everyone. At any λ",
            _ => {
                "Excess arrivals are lost or held back in a way that this target does not count. Even at the highest λ"
            }
        };
        format!("{cause}, {}.", self.result(hardest))
    }

    fn why_never(&self, nearest: &Trial) -> String {
        let result = self.result(nearest);
        match self.lever() {
            _ if nearest.reading.stable && nearest.reading.measures.wq.is_infinite() => {
                "The service time varies so much that the mean wait is infinite. Choose a lighter tail, or set K."
                    .into()
            }
            Lever::Servers => format!("Even with {} servers, the most allowed, {result}.", self.setting(nearest)),
            Lever::Capacity if nearest.setting.is_infinite() => {
                format!(
                    "Room serves nobody: at ρ = {}, however large K is, at least {result}. Add servers, or lower λ.",
                    brief(self.queue.load())
                )
            }
            Lever::Capacity => format!("Even with K = {}, {result}. Add servers, or lower λ.", self.setting(nearest)),
            Lever::Lambda => format!("Even at the least λ allowed, {result}. Ease the target."),
        }
    }
}

/// A percentage with the digits to tell it from a target close by.
fn share(share: f64) -> String {
    let nines = (-(1.0 - share).log10()).clamp(0.0, 6.0) as usize;
    if share.is_nan() { figure(share) } else { format!("{}%", trimmed(100.0 * share, 3 + nines)) }
}
