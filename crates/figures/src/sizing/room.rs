//! Sizes a queue as it stands and, where K turns people away, again with K lifted.

use numerics::error::Result;
use numerics::work::Work;
use solvers::sizing::{DecisionVariable, Goal, Sizing, Target, size, with_endless_room};

use super::{Advice, NOTABLE_LOSS, Offer, SizeIt, share};
use crate::format::whole;
use crate::task::Task;

impl Task for SizeIt {
    type Output = Advice;

    fn run(&self, work: &Work, _: &dyn Fn(Advice)) -> Result<Advice> {
        let sizing = size(&self.queue, self.goal, work)?;
        let advice = self.in_words(&sizing);
        let (Sizing::Found { best: trial, .. } | Sizing::RoomBinds(trial)) = &sizing else { return Ok(advice) };
        let (turned_away, room) = (trial.evaluation.measures.p_block, whole(self.queue.capacity.unwrap_or_default()));
        let is_about_room =
            matches!(self.goal, Goal::Meet(DecisionVariable::Capacity, _) | Goal::Meet(_, Target::Blocking(_)));
        let binds = match (&sizing, self.goal) {
            (Sizing::RoomBinds(_), _) => true,
            _ if is_about_room || turned_away < NOTABLE_LOSS => return Ok(advice),
            (_, Goal::LeastCost(costs)) => costs.loss == 0.0,
            _ => false,
        };
        let lifted = Self { queue: with_endless_room(&self.queue), ..self.clone() };
        let lifted = lifted.in_words(&size(&lifted.queue, self.goal, work)?);
        let lift = lifted.offers.first().map(|offer| Offer {
            caption: if binds { "Lift K and apply".into() } else { format!("Lift K, with {}", lifted.headline) },
            changes: offer
                .changes
                .iter()
                .cloned()
                .chain([(DecisionVariable::Capacity.key().into(), f64::INFINITY)])
                .collect(),
        });
        let turned_away = share(turned_away);
        Ok(match (binds, self.goal) {
            (true, _) if lift.is_none() => lifted,
            (true, goal) => {
                let cause = match goal {
                    Goal::LeastCost(_) => format!("a loss costs nothing, so it would pay to turn {turned_away} away"),
                    _ => format!(
                        "even {room} servers, the most that it holds, miss the target and turn {turned_away} away"
                    ),
                };
                Advice {
                    headline: format!("With K = ∞, {}", lifted.headline),
                    caution: format!("K = {room} is what binds: {cause}. {}", lifted.caution),
                    offers: Vec::from_iter(lift),
                    ..lifted
                }
            }
            (false, goal) => {
                let counted = match goal {
                    Goal::LeastCost(_) => "each at the cost of a loss",
                    Goal::Meet(_, Target::MeanWait(_)) => "so the target uses the wait with room for all",
                    Goal::Meet(..) => "and they count against the target",
                };
                let other = lift.as_ref().map_or(String::new(), |_| format!("With K = ∞, {}. ", lifted.headline));
                Advice {
                    caution: format!("K turns {turned_away} of arrivals away, {counted}. {other}{}", advice.caution),
                    offers: advice.offers.iter().cloned().chain(lift).collect(),
                    ..advice
                }
            }
        })
    }
}
