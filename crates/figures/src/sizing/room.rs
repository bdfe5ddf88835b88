//! Sizes a queue as it stands and, where its room turns people away, again with room for all.

use numerics::deferred;
use numerics::error::Result;
use numerics::work::Work;
use solvers::sizing::{DecisionVariable, Goal, Sizing, Target, Trial, curve, size, with_endless_room};

use super::numbers::servers;
use super::{Advice, NOTABLE_LOSS, Offer, SizeIt};
use crate::format::{percent, whole};
use crate::task::Task;

impl Task for SizeIt {
    type Output = Advice;

    fn run(&self, work: &Work, _: &dyn Fn(Advice)) -> Result<Advice> {
        advise(self, work)
    }
}

deferred!(
    fn advise(task: &SizeIt, work: &Work) -> Result<Advice> {
        let sizing = task.size(work)?;
        let trial = match &sizing {
            Sizing::Found { best: trial, .. } | Sizing::RoomBinds(trial) => trial,
            _ => return task.in_full(&sizing, work),
        };
        let turned_away = trial.evaluation.measures.p_block;
        let is_about_room =
            matches!(task.goal, Goal::Meet(DecisionVariable::Capacity, _) | Goal::Meet(_, Target::Blocking(_)));
        match (&sizing, task.goal) {
            (Sizing::RoomBinds(_), _) => task.with_room_lifted(trial, work),
            _ if is_about_room || turned_away < NOTABLE_LOSS => task.in_full(&sizing, work),
            (_, Goal::LeastCost(costs)) if costs.loss == 0.0 => task.with_room_lifted(trial, work),
            _ => task.with_room_in_question(&sizing, turned_away, work),
        }
    }
);

impl SizeIt {
    fn in_full(&self, sizing: &Sizing, work: &Work) -> Result<Advice> {
        let mut advice = self.in_words(sizing);
        if advice.cap_binds
            && let Sizing::Found { best, .. } = size(&self.queue, self.goal, work)?
        {
            advice.reason += &format!(" Without the cap, the answer is {}.", self.setting_in_words(best.setting));
        }
        let chart = self.chart(&curve(&self.queue, self.goal, sizing, work)?, &advice);
        Ok(Advice { chart, situation: self.situation(advice.method), ..advice })
    }

    fn lifted(&self) -> Self {
        Self { queue: with_endless_room(&self.queue), ..self.clone() }
    }

    /// The room is what binds, so the answer is the one without it.
    fn with_room_lifted(&self, fullest: &Trial, work: &Work) -> Result<Advice> {
        let lifted = self.lifted();
        let advice = lifted.in_full(&lifted.size(work)?, work)?;
        let Some(offer) = lift(&advice, "Lift K and apply".into()) else { return Ok(advice) };
        let (room, turned_away) =
            (self.queue.capacity.unwrap_or_default(), percent(fullest.evaluation.measures.p_block));
        let cause = match self.goal {
            Goal::LeastCost(_) => {
                format!("a loss costs nothing, so it would pay to turn away {turned_away} of arrivals")
            }
            _ => format!(
                "even {}, the most that it holds, would {} and turn away {turned_away} of arrivals",
                servers(Some(room)),
                if self.is_only_too_busy(fullest) { "pass the cap on occupancy" } else { "miss the target" }
            ),
        };
        Ok(Advice {
            headline: format!("With room for all, {}", advice.headline),
            caution: format!("The present room for {} is too small: {cause}. {}", whole(room), advice.caution),
            offers: vec![offer],
            situation: self.situation(advice.method),
            ..advice
        })
    }

    /// The answer stands, but turns people away, so the one without the room's limit is offered beside it.
    fn with_room_in_question(&self, sizing: &Sizing, turned_away: f64, work: &Work) -> Result<Advice> {
        let (advice, lifted) = (self.in_full(sizing, work)?, self.lifted());
        let other = lifted.in_words(&lifted.size(work)?);
        let setting = other.answer.map(|answer| self.setting_in_words(answer));
        let offer = setting.as_ref().and_then(|setting| lift(&other, format!("Lift K, with {setting}")));
        let counted = match self.goal {
            Goal::LeastCost(_) => "each at the cost of a loss",
            Goal::Meet(_, target) if target.is_wait() => "so the target uses the wait with room for all",
            Goal::Meet(..) => "and they count against the target",
        };
        let other = setting.filter(|_| other.answer != advice.answer);
        let other = other.map_or(String::new(), |setting| format!("With room for all, the answer is {setting}. "));
        Ok(Advice {
            caution: format!("{} of arrivals find no room, {counted}. {other}{}", percent(turned_away), advice.caution),
            offers: advice.offers.iter().cloned().chain(offer).collect(),
            ..advice
        })
    }
}

/// The offer of an answer that was found with room for all.
fn lift(advice: &Advice, caption: String) -> Option<Offer> {
    let changes = advice.offers.first()?.changes.iter().cloned();
    Some(Offer {
        caption,
        changes: changes.chain([(DecisionVariable::Capacity.key().into(), f64::INFINITY)]).collect(),
    })
}
