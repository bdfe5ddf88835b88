//! The goal's figure against the setting, with the target and the answer marked. Where the cap on occupancy binds,
//! it is occupancy against the cap.

use solvers::sizing::{DecisionVariable, Goal, Target, Trial};

use super::{Advice, SizeIt};
use crate::format::spoken_unit;
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Series};

/// The axis stops at so many times the target, or the least cost, since a wait can be endless.
const HEADROOM: f64 = 4.0;
const COST_HEADROOM: f64 = 1.8;

impl SizeIt {
    pub(super) fn chart(&self, trials: &[Trial], advice: &Advice) -> Option<Chart> {
        let is_rate = self.goal.variable() == DecisionVariable::Lambda;
        let x_factor = if is_rate { self.arrival_unit().0 } else { 1.0 };
        let (first, last) = (trials.first()?.setting, trials.last()?.setting);
        let x = match is_rate {
            true => Axis::linear(self.setting_heading(), x_factor * first, x_factor * last),
            false => Axis::states(self.setting_heading(), first as usize, last as usize),
        };
        let (label, factor) = match self.goal.target() {
            None => (self.figure_heading(), 1.0),
            Some(_) if advice.cap_binds => ("Occupancy (%)".into(), 100.0),
            Some(target) if target.is_wait() => match spoken_unit(target.limit(), self.unit) {
                (factor, "") => (self.terms(target).heading().into(), factor),
                (factor, unit) => (format!("{} ({unit})", self.terms(target).heading()), factor),
            },
            Some(_) => (format!("{} (%)", self.figure_heading()), 100.0),
        };
        let height = |trial: &Trial| match advice.cap_binds {
            true => trial.evaluation.measures.utilisation,
            false => self.height(trial),
        };
        let point = |trial: &Trial| (x_factor * trial.setting, factor * height(trial));
        let name = if advice.cap_binds { "Occupancy".into() } else { self.figure_heading() };
        let curve = Series::new(&name, Ink::Theory, Mark::Line, trials.iter().map(point)).named(Naming::Quiet);
        let least = curve.points.iter().map(|point| point.1).fold(f64::INFINITY, f64::min);
        let limit = self.goal.target().map(|target| match target {
            _ if advice.cap_binds => factor * self.max_occupancy,
            Target::ServedWithin { share, .. } => factor * share,
            _ => factor * target.limit(),
        });
        let top = match (self.goal.target(), limit) {
            _ if least.is_infinite() => return None,
            _ if advice.cap_binds => 100.0,
            (Some(Target::ServedWithin { .. }), _) => 100.0,
            (Some(target), Some(limit)) if target.is_wait() => {
                curve.peak().clamp(1.2 * limit, HEADROOM * limit.max(least))
            }
            (_, Some(limit)) => curve.peak().clamp(1.2 * limit, HEADROOM * limit.max(least)).min(100.0),
            (_, None) => curve.peak().min(COST_HEADROOM * least),
        };
        let dots = (!is_rate).then(|| Series { mark: Mark::Dots, naming: Naming::None, ..curve.clone() });
        let answer = trials.iter().find(|trial| Some(trial.setting) == advice.answer).map(|best| {
            let name = if is_rate { self.setting(best.setting) } else { self.setting_in_words(best.setting) };
            Series::new(name, Ink::Strong, Mark::Handle, [point(best)]).named(Naming::Remark)
        });
        let series = [curve].into_iter().chain(dots).chain(answer).collect();
        let summary = format!("{name} against {}. {}", x.label.to_lowercase(), advice.headline);
        let mut chart = Chart::new(x, Axis::up_to(label, top), series, summary);
        let guide = if advice.cap_binds { "cap" } else { "target" };
        chart.guides.extend(limit.map(|limit| Guide::horizontal(limit, guide, Ink::Lost)));
        Some(chart.found_by(trials.iter().map(|trial| trial.evaluation.method).max()?))
    }

    fn height(&self, trial: &Trial) -> f64 {
        match self.goal {
            Goal::LeastCost(costs) => costs.parts(&self.queue, trial).iter().sum(),
            Goal::Meet(_, Target::ServedWithin { .. }) => (1.0 - trial.evaluation.shortfall).max(0.0),
            Goal::Meet(..) => trial.evaluation.shortfall,
        }
    }
}
