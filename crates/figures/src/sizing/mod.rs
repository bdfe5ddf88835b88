//! A sizing in words and as a table.

mod room;
#[cfg(test)]
mod tests;

use models::queue::Queue;
use models::unit::Unit;
use serde::{Deserialize, Serialize};
use solvers::queue::service_level_note;
use solvers::report::Method;
use solvers::sizing::{DecisionVariable, Goal, Sizing, Target, Trial};

use crate::format::{brief, figure, in_unit, spoken_time, trimmed, whole};
use crate::{Cell, Table};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SizeIt {
    pub queue: Queue,
    pub unit: Option<Unit>,
    pub goal: Goal,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    /// The answer in a few words, such as "s = 14", and then in whole sentences.
    pub headline: String,
    pub reason: String,
    /// What K or impatience does to the answer, if the reader should know.
    pub caution: String,
    pub answer: Option<f64>,
    pub method: Option<Method>,
    /// The ways to adopt an answer, the advised one first.
    pub offers: Vec<Offer>,
    /// The answer among its neighbouring settings; empty if there is no answer.
    pub neighbours: Table,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub caption: String,
    /// The scenario's keys to set.
    pub changes: Vec<(String, f64)>,
}

/// A smaller share lost is not remarked on.
pub(super) const NOTABLE_LOSS: f64 = 1e-3;
/// A greater one is said in the headline.
const GRAVE_LOSS: f64 = 0.1;

impl SizeIt {
    pub(super) fn in_words(&self, sizing: &Sizing) -> Advice {
        let plain = |headline: &str, reason: String, trial: Option<&Trial>| Advice {
            headline: headline.into(),
            reason,
            method: trial.map(|trial| trial.evaluation.method),
            ..Advice::default()
        };
        match sizing {
            Sizing::Found { best, nearby } => self.found(best, nearby),
            Sizing::AlwaysMet(hardest) => plain("No limit", self.why_always(hardest), Some(hardest)),
            Sizing::Unreachable(nearest) | Sizing::RoomBinds(nearest) => {
                plain("Out of reach", self.why_never(nearest), Some(nearest))
            }
            Sizing::OnlyByTurningAway(endless) => {
                let cure = "Less room would shorten the wait only by turning people away. Add servers, or lower λ.";
                plain("Out of reach", format!("With room for all, {}. {cure}", self.result(endless)), Some(endless))
            }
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
        }
    }

    fn variable(&self) -> DecisionVariable {
        match self.goal {
            Goal::Meet(variable, _) => variable,
            Goal::LeastCost(_) => DecisionVariable::Servers,
        }
    }

    fn can_turn_away(&self) -> bool {
        self.queue.capacity.is_some() || self.variable() == DecisionVariable::Capacity
    }

    fn setting(&self, trial: &Trial) -> String {
        if self.variable() == DecisionVariable::Lambda {
            trimmed(trial.setting, 6)
        } else {
            whole(trial.setting as usize)
        }
    }

    /// How `trial` does by the goal's own figure, as a clause.
    fn result(&self, trial: &Trial) -> String {
        let shortfall = trial.evaluation.shortfall;
        match self.goal {
            _ if !trial.evaluation.stable && shortfall.is_infinite() => "the queue grows without end".into(),
            Goal::Meet(_, Target::MeanWait(_)) => format!("the mean wait is {}", spoken_time(shortfall, self.unit)),
            Goal::Meet(_, Target::ServedWithin { time: limit, .. }) => {
                format!(
                    "{} of all arrivals start service within {}",
                    share(1.0 - shortfall),
                    spoken_time(limit, self.unit)
                )
            }
            Goal::Meet(_, Target::Blocking(_)) => format!("{} are turned away", share(shortfall)),
            Goal::Meet(_, Target::Abandonment(_)) if self.can_turn_away() => {
                format!("{} give up or are turned away", share(shortfall))
            }
            Goal::Meet(_, Target::Abandonment(_)) => format!("{} give up", share(shortfall)),
            Goal::LeastCost(costs) => {
                let per = self.unit.map_or("unit of time", Unit::symbol);
                format!("the cost is {} per {per}", brief(costs.parts(&self.queue, trial).iter().sum()))
            }
        }
    }

    fn found(&self, best: &Trial, nearby: &[Trial]) -> Advice {
        let (variable, sized) = (self.variable(), self.variable().applied(&self.queue, best.setting));
        let mut changes = vec![(variable.key().to_owned(), best.setting)];
        let is_for_all = matches!(self.goal, Goal::Meet(_, Target::MeanWait(_))) && sized.can_be_full();
        let mut reason = format!("Then{} {}.", if is_for_all { ", with room for all," } else { "" }, self.result(best));
        if variable == DecisionVariable::Servers && sized.capacity != self.queue.capacity {
            changes.push((DecisionVariable::Capacity.key().into(), best.setting));
            reason += " K rises with s, so nobody waits.";
        }
        let measures = &best.evaluation.measures;
        match self.goal {
            Goal::Meet(_, Target::Blocking(_)) if sized.capacity.is_none() => {
                reason += " With K = ∞ nobody is turned away, so any stable queue will do."
            }
            Goal::Meet(_, Target::Abandonment(_)) if sized.theta == 0.0 => {
                reason += " With θ = 0 nobody gives up: set θ under Customers."
            }
            Goal::Meet(_, Target::ServedWithin { .. }) => {
                reason.extend(service_level_note(&sized).map(|note| format!(" {note}")));
            }
            _ => {}
        }
        let ignores_impatience = match self.goal {
            Goal::Meet(_, target) => matches!(target, Target::MeanWait(_) | Target::Blocking(_)),
            Goal::LeastCost(costs) => costs.loss == 0.0,
        };
        let (mut headline, mut caution) = (format!("{} = {}", variable.symbol(), self.setting(best)), String::new());
        if ignores_impatience && measures.p_abandon >= NOTABLE_LOSS {
            let lost = share(measures.p_abandon);
            caution = format!(
                "{lost} give up, and this goal does not count them. To allow for them, size for the share served in time."
            );
            headline.extend((measures.p_abandon >= GRAVE_LOSS).then(|| format!(", but {lost} give up")));
        }
        let method = nearby.iter().map(|trial| trial.evaluation.method).max();
        if method == Some(Method::Simulated) {
            reason += " These figures come from simulation, so a close call may fall either way.";
            best.evaluation.warnings.iter().for_each(|warning| reason += &format!(" {warning}"));
        }
        let headings = self.columns(best).into_iter().map(|column| column.0).collect();
        let row = |trial| self.columns(trial).into_iter().map(|column| Cell::Text(column.1)).collect();
        let rows = nearby.iter().map(row).collect();
        Advice {
            headline,
            reason,
            caution,
            answer: Some(best.setting),
            method,
            offers: vec![Offer { caption: "Apply".into(), changes }],
            neighbours: Table {
                current: nearby.iter().position(|trial| trial == best),
                ..Table::new("", headings, rows)
            },
        }
    }

    /// Each heading with its cell.
    fn columns(&self, trial: &Trial) -> Vec<(String, String)> {
        let (measures, mut columns) = (&trial.evaluation.measures, Vec::new());
        let mut add = |heading: &str, cell: String| columns.push((heading.to_owned(), cell));
        add(self.variable().symbol(), self.setting(trial));
        if let Goal::Meet(_, Target::ServedWithin { .. }) = self.goal {
            add("Served in time", share((1.0 - trial.evaluation.shortfall).max(0.0)));
        }
        add(&in_unit("Mean wait", self.unit), figure(measures.wq));
        if self.can_turn_away() {
            if let Goal::Meet(_, Target::MeanWait(_)) = self.goal {
                add("With room for all", figure(trial.evaluation.shortfall));
            }
            add("Turned away", share(measures.p_block));
        }
        if self.queue.theta > 0.0 {
            add("Give up", share(measures.p_abandon));
        }
        add("Utilisation", share(measures.utilisation));
        match self.goal {
            Goal::Meet(_, target) => {
                add("Target", if trial.evaluation.meets(target) { "met" } else { "missed" }.into())
            }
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
            Goal::Meet(DecisionVariable::Capacity, _) => "K need not be finite. With room for all",
            _ if self.queue.servers.is_none() => "With s = ∞ there is a server for everyone. At any λ",
            _ => "Excess customers give up or are held back, which this target does not count. Even at the highest λ",
        };
        format!("{cause}, {}.", self.result(hardest))
    }

    fn why_never(&self, nearest: &Trial) -> String {
        let result = self.result(nearest);
        match self.variable() {
            _ if nearest.evaluation.stable && nearest.evaluation.measures.wq.is_infinite() => {
                "The service time varies so much that the mean wait is infinite. Choose a lighter tail, or set K."
                    .into()
            }
            DecisionVariable::Servers => {
                format!("Even with {} servers, the most allowed, {result}.", self.setting(nearest))
            }
            DecisionVariable::Capacity if !nearest.evaluation.stable => {
                format!(
                    "Room serves nobody: at ρ = {}, however large K is, at least {result}. Add servers, or lower λ.",
                    brief(self.queue.load())
                )
            }
            DecisionVariable::Capacity => format!("Even with the most room, {result}. Add servers, or lower λ."),
            DecisionVariable::Lambda => format!("Even at the least λ allowed, {result}. Ease the target."),
        }
    }
}

/// A percentage with the digits to tell it from a target close by.
pub(super) fn share(share: f64) -> String {
    let nines = (-(1.0 - share).log10()).clamp(0.0, 6.0) as usize;
    if share.is_nan() { figure(share) } else { format!("{}%", trimmed(100.0 * share, 3 + nines)) }
}
