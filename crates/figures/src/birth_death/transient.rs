//! A birth–death process over time.

use models::ask::MAX_STATE;
use models::birth_death::Step;
use numerics::birth_death::Observations;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::birth_death;
use solvers::birth_death::{Classification, LongRun};

use super::{Process, STATE_LABEL, ink_of_state};
use crate::task::Task;
use crate::transient::{Focus, TransientSeries};
use crate::{format, round_up, sample_states};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TransientPlot {
    pub process: Process,
    /// `None` picks one.
    pub horizon: Option<f64>,
    pub focus: Focus,
}

impl Task for TransientPlot {
    type Output = TransientSeries;

    fn run(&self, work: &Work, _: &dyn Fn(TransientSeries)) -> Result<TransientSeries> {
        let Process { model, start, unit } = &self.process;
        let run = self.process.long_run(work)?;
        let horizon = self.horizon.unwrap_or_else(|| natural_horizon(&self.process, &run));
        let (low, high) = match run.classification() {
            Classification::Steady => run.bulk(0.1).unwrap_or((*start, start + 5)),
            Classification::Absorption if run.outcomes[0].first <= *start as u64 => {
                (run.outcomes[0].first as usize, *start)
            }
            _ => (*start, start + 5),
        };
        let last = model.last.unwrap_or(MAX_STATE as usize);
        let (chosen, note) = self.focus.chosen(&[], last);
        let watched = chosen.unwrap_or_else(|| TransientSeries::states_to_watch(low, high.max(low + 3).min(last)));
        let (ink, time_label) = (|state| ink_of_state(model, state), format::in_unit("Time", *unit));
        let mut transient = TransientSeries::new(horizon, &self.focus, (&watched, &ink), &time_label, STATE_LABEL);
        transient.note = note;
        let times = transient.times();
        birth_death::evolve(
            model,
            &run,
            watched.iter().copied().fold(high, usize::max),
            Observations::new(&times, work, &mut |snapshot| transient.record(&snapshot)),
        )?;
        transient.colour(&ink);
        if run.classification().settles() {
            transient.curves.iter_mut().for_each(|curve| curve.track.limit = Some(run.share(curve.state)));
        }
        // With a limit, even an infinite one, the plot opens on the states and not on the mean.
        transient.mean.limit = Some(run.mean).filter(|mean| {
            !mean.is_nan() && (run.classification().settles() || run.classification() == Classification::Explosion)
        });
        Ok(transient)
    }
}

/// A round time by which the process has shown what it does.
pub(crate) fn natural_horizon(process: &Process, run: &LongRun) -> f64 {
    round_up(process.telling_time(run))
}

impl Process {
    fn telling_time(&self, run: &LongRun) -> f64 {
        let start = self.start;
        let climb = self.travel_time(start.saturating_add(start.clamp(20, 5000)).min(run.highest_reached()));
        let horizon = match run.absorption() {
            Some((1.0, time)) if time.is_finite() => 2.5 * time,
            Some((_, time)) if time.is_finite() => (1.5 * time).min(climb),
            // The variance over the flow is the relaxation time of a process whose pull is linear in n.
            None if run.classification() == Classification::Steady && (run.variance / run.flow).is_finite() => {
                4.0 * run.variance / run.flow + self.travel_time(run.mean.round() as usize)
            }
            _ if run.classification() == Classification::Explosion => 3.0 * climb,
            _ => climb,
        };
        if horizon > 0.0 { horizon.min(1e300) } else { 1.0 }
    }

    /// Roughly the time from the start to `goal`: by drift or by diffusion, whichever is quicker.
    fn travel_time(&self, goal: usize) -> f64 {
        let Process { model, start, .. } = self;
        let distance = start.abs_diff(goal);
        let (states, stride) = sample_states(goal.min(*start), goal.max(*start), 400);
        let speed = |&n: &usize| {
            let (birth, death) = (model.shown(Step::Birth, n), model.shown(Step::Death, n));
            (birth - death).abs().max((birth + death) / (distance + 1) as f64)
        };
        states.iter().map(speed).filter(|&speed| speed > 0.0).map(|speed| stride as f64 / speed).sum()
    }
}
