//! The answer in sentences. Every share in them is of all arrivals, unless it says whom it leaves out.

use solvers::queue::service_level_note;
use solvers::report::Method;
use solvers::sizing::{DecisionVariable, Goal, Sizing, Target, Trial, share_giving_up, to_roster};

use super::numbers::{cost, given_share, servers};
use super::{Advice, GRAVE_LOSS, NOTABLE_LOSS, Offer, SizeIt};
use crate::format::{per, percent, whole};

/// Rates are searched to six digits, so neighbours differ by at most this share.
const RATE_STEP: f64 = 1e-5;

impl SizeIt {
    pub(super) fn in_words(&self, sizing: &Sizing) -> Advice {
        let (headline, reason, trial) = match sizing {
            Sizing::Found { best, nearby } => return self.found(best, nearby),
            Sizing::AlwaysMet(hardest) => (self.always(hardest), self.why_always(), Some(hardest)),
            Sizing::Unreachable(nearest) | Sizing::RoomBinds(nearest) => {
                let (outcome, cure) = self.never(nearest);
                (format!("Out of reach: {outcome}."), cure, Some(nearest))
            }
            Sizing::OnlyByTurningAway(endless) => (
                format!("Out of reach: with room for all, {}.", self.result(endless)),
                "Less room would shorten the wait only by turning people away. Add servers, or take fewer arrivals.",
                Some(endless),
            ),
            Sizing::Perfection => (
                "Out of reach: chance will always break a perfect record.".into(),
                "Sooner or later a burst of arrivals comes. Allow a little.",
                None,
            ),
            Sizing::NoRoomToSize => (
                "With unlimited servers nobody waits, so there is no room to size.".into(),
                "Give a number of servers first.",
                None,
            ),
            Sizing::FreeServers => (
                "Free servers are always worth adding, so no number costs least.".into(),
                "Give them a cost above zero.",
                None,
            ),
        };
        let method = trial.map(|trial| trial.evaluation.method);
        Advice { headline, reason: reason.into(), method, ..Advice::default() }
    }

    /// What the servers of `trial` achieve, as a clause: "32 servers answer 83% within 20 s".
    fn achievement(&self, trial: &Trial) -> String {
        let sized = self.goal.variable().applied(&self.queue, trial.setting);
        let (servers, s) = (servers(sized.servers), if sized.servers == Some(1) { "s" } else { "" });
        let Some(target) = self.goal.target() else {
            return format!("{servers} cost{s} least: {} in all", self.cost(trial));
        };
        let (terms, shortfall) = (self.terms(target), trial.evaluation.shortfall);
        let (figure, is_zero) = (terms.figure(shortfall), shortfall == 0.0);
        match target {
            Target::MeanWait(_) if is_zero => format!("{servers} keep{s} nobody waiting"),
            Target::MeanWait(_) => format!("{servers} keep{s} the mean wait to {figure}"),
            Target::AnswerSpeed(_) if is_zero => format!("{servers} answer{s} at once"),
            Target::AnswerSpeed(_) => format!("{servers} keep{s} the mean speed of answer to {figure}"),
            Target::ServedWithin { .. } => {
                format!("{servers} answer{s} {figure} {}{}", terms.within(), terms.left_out())
            }
            Target::Blocking(_) if is_zero => format!("{servers} turn{s} nobody away"),
            Target::Blocking(_) => format!("{servers} turn{s} away {figure} of arrivals"),
            Target::Abandonment(_) if is_zero => format!("{servers} lose{s} nobody"),
            Target::Abandonment(_) => format!("{servers} lose{s} {figure} of arrivals"),
        }
    }

    /// How `trial` does, as a clause that leaves its setting unsaid.
    fn result(&self, trial: &Trial) -> String {
        if !trial.evaluation.stable && trial.evaluation.shortfall.is_infinite() {
            return "the queue grows without end".into();
        }
        let Some(target) = self.goal.target() else { return format!("the cost is {}", self.cost(trial)) };
        match self.is_only_too_busy(trial) {
            true => format!("occupancy is {}", self.occupancy(trial)),
            false => self.terms(target).result(trial.evaluation.shortfall),
        }
    }

    fn cost(&self, trial: &Trial) -> String {
        let Goal::LeastCost(costs) = self.goal else { return String::new() };
        format!("{} {}", cost(costs.parts(&self.queue, trial).iter().sum(), trial), per(self.unit))
    }

    fn found(&self, best: &Trial, nearby: &[Trial]) -> Advice {
        let (variable, target) = (self.goal.variable(), self.goal.target());
        let sized = variable.applied(&self.queue, best.setting);
        let mut changes = vec![(variable.key().to_owned(), best.setting)];
        let mut headline = match variable {
            DecisionVariable::Servers => self.achievement(best),
            _ => format!("With {}, {}", self.setting_in_words(best.setting), self.achievement(best)),
        };
        if target.is_some_and(Target::is_wait) && sized.can_be_full() {
            headline += ", given room for all";
        }
        if self.max_occupancy < 1.0 {
            headline += &format!(", at {} occupancy", self.occupancy(best));
        }
        let mut reasons = vec![self.comparison(best, nearby)];
        if variable == DecisionVariable::Servers && sized.capacity != self.queue.capacity {
            changes.push((DecisionVariable::Capacity.key().into(), best.setting));
            reasons.push("The room grows with the servers, so nobody waits.".into());
        }
        reasons.extend(match target {
            Some(Target::Blocking(_)) if sized.capacity.is_none() => {
                Some("With unlimited room nobody is turned away, so any queue that keeps up will do.".into())
            }
            Some(Target::Abandonment(_)) if sized.theta == 0.0 => {
                Some("Nobody in this queue gives up. Set a mean patience under Customers.".into())
            }
            Some(Target::ServedWithin { .. }) => service_level_note(&sized).map(|note| note.to_string()),
            Some(Target::AnswerSpeed(_)) if service_level_note(&sized).is_some() => Some(
                "The speed of answer ends when service first starts. It says nothing of the delays after that.".into(),
            ),
            _ => None,
        });
        let ignores_impatience = match self.goal {
            Goal::Meet(_, target) => self.terms(target).ignores_impatience(),
            Goal::LeastCost(costs) => costs.loss == 0.0,
        };
        let (gone, mut caution) = (share_giving_up(&best.evaluation.measures), String::new());
        if ignores_impatience && gone >= NOTABLE_LOSS {
            let lost = format!("{} of arrivals give up", percent(gone));
            caution = match target {
                Some(Target::ServedWithin { .. }) => format!("In all, {lost}."),
                _ => format!(
                    "{lost}, and this goal does not count them. To allow for them, size for the share answered in time."
                ),
            };
            headline.extend((gone >= GRAVE_LOSS).then(|| format!(", but {lost}")));
        }
        let (below, above) = beside(best, nearby);
        // The next rate up is nearer than the table's, and passes the cap only if the answer is all but at it.
        let cap_binds = match variable {
            DecisionVariable::Lambda => {
                above.is_some_and(|above| above.evaluation.is_busier_than(self.max_occupancy))
                    && best.evaluation.is_busier_than(self.max_occupancy * (1.0 - RATE_STEP))
            }
            _ => below.is_some_and(|below| self.is_only_too_busy(below)),
        };
        if cap_binds {
            headline += "; the cap on occupancy sets that number";
        }
        if self.shrinkage > 0.0 {
            let people = whole(to_roster(best.setting as usize, self.shrinkage));
            headline += &format!("; with {} shrinkage, roster {people} people", given_share(self.shrinkage));
        }
        let method = nearby.iter().map(|trial| trial.evaluation.method).max();
        if method == Some(Method::Simulated) {
            reasons.push("These figures come from simulation, so a close call may fall either way.".into());
            reasons.extend(best.evaluation.warnings.iter().cloned());
        }
        Advice {
            headline: headline + ".",
            reason: reasons.join(" "),
            cap_binds,
            caution,
            answer: Some(best.setting),
            method,
            offers: vec![Offer { caption: "Apply".into(), changes }],
            neighbours: self.neighbours(best, nearby),
            ..Advice::default()
        }
    }

    /// Why the answer is the answer: what happens just beside it.
    fn comparison(&self, best: &Trial, nearby: &[Trial]) -> String {
        let (below, above) = beside(best, nearby);
        let with = |change: &str, trial: Option<&Trial>| Some(format!("With {change}, {}.", self.result(trial?)));
        let sentences = match (self.goal.variable(), self.goal.target()) {
            (_, None) => [with("one fewer", below), with("one more", above)],
            (DecisionVariable::Lambda, _) => [None, with("a twentieth more", above)],
            (DecisionVariable::Servers, _) => {
                [None, with("one fewer", below).or(Some("One server is the fewest there can be.".into()))]
            }
            (DecisionVariable::Capacity, _) => {
                [None, with("one place less", below).or(Some("That leaves no waiting places.".into()))]
            }
        };
        let cap =
            (self.max_occupancy < 1.0).then(|| format!(", at up to {} occupancy", given_share(self.max_occupancy)));
        let limit = self.goal.target().map(|target| self.terms(target).limit());
        let target = limit.map(|limit| format!("The target is {limit}{}.", cap.unwrap_or_default()));
        target.into_iter().chain(sentences.into_iter().flatten()).collect::<Vec<_>>().join(" ")
    }

    fn always(&self, hardest: &Trial) -> String {
        match self.goal.variable() {
            DecisionVariable::Capacity => {
                format!("The room needs no limit: with room for all, {}.", self.result(hardest))
            }
            _ => format!("Any number of arrivals meets the target: at worst, {}.", self.result(hardest)),
        }
    }

    fn why_always(&self) -> &'static str {
        match self.goal.variable() {
            DecisionVariable::Capacity => "Less room would only turn people away.",
            _ if self.queue.servers.is_none() => "There is a server for everyone.",
            _ => "Excess customers give up or are held back, which this target does not count.",
        }
    }

    /// The best that can be done, and the cure.
    fn never(&self, nearest: &Trial) -> (String, &'static str) {
        let (result, ease) = (self.result(nearest), "Ease the target.");
        match self.goal.variable() {
            _ if nearest.evaluation.stable && nearest.evaluation.measures.wq.is_infinite() => (
                "service times vary so much that the mean wait is infinite".into(),
                "Choose a lighter tail, or limit the room.",
            ),
            DecisionVariable::Servers => {
                (format!("even with {}, the most allowed, {result}", self.setting_in_words(nearest.setting)), ease)
            }
            DecisionVariable::Capacity if !nearest.evaluation.stable => (
                format!("however much room there is, at least {result}"),
                "More work arrives than the servers can do, and room serves nobody. Add servers, or take fewer arrivals.",
            ),
            DecisionVariable::Capacity => {
                (format!("even with the most room, {result}"), "Add servers, or take fewer arrivals.")
            }
            DecisionVariable::Lambda => (format!("even with hardly any arrivals, {result}"), ease),
        }
    }
}

/// The trials just below and just above the best.
fn beside<'a>(best: &Trial, nearby: &'a [Trial]) -> (Option<&'a Trial>, Option<&'a Trial>) {
    let at = nearby.iter().position(|trial| trial == best).unwrap_or(0);
    (at.checked_sub(1).map(|at| &nearby[at]), nearby.get(at + 1))
}
