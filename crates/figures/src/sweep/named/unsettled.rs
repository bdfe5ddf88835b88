//! What a birth–death process's sweep shows where the long run has nothing to show.

use formats::scenario::Scenario;
use models::Model;
use models::ask::{Ask, Start};
use numerics::error::Result;
use numerics::work::Work;
use solvers::birth_death;
use solvers::report::Method;

use super::ParamSweep;
use crate::birth_death::{Process, Quantity, natural_horizon};
use crate::{Chart, Ink, Naming, format};

/// For a process that explodes, the chance of being at most so far above its start is shown.
const NEARBY: usize = 10;

impl ParamSweep {
    /// The mean at a time, or the chance of still being near the start if the mean is infinite.
    /// A time that picks itself suits the `greatest` value of the parameter, where things happen soonest.
    pub(super) fn at_a_time(
        &self,
        quantity: Quantity,
        (start, time): (usize, Option<f64>),
        greatest: f64,
        points: (usize, usize),
        work: &Work,
    ) -> Result<Chart> {
        let Scenario { model: Model::BirthDeath(model), unit, .. } = self.scenario_at(greatest, work)? else {
            return Ok(Chart::default());
        };
        let process = Process { model, start, unit };
        let run = birth_death::long_run(&process.model, start, 0, work)?;
        let time = time.unwrap_or_else(|| natural_horizon(&process, &run));
        let explodes = run.classification() == birth_death::Classification::Explosion;
        let states = explodes.then(|| (0..=start + NEARBY).collect());
        let ask = Ask { times: Some(vec![time]), start: Some(Start::State(start)), states, ..Ask::default() };
        let solve = |model: Model| {
            let Model::BirthDeath(model) = model else { return Ok((Vec::new(), Method::Exact)) };
            let report = birth_death::answer(&model, &ask, work)?;
            let value = if explodes {
                report.pi_t.unwrap_or_default().concat().iter().sum()
            } else {
                report.mean_t.map_or(f64::NAN, |means| means[0])
            };
            Ok((vec![value], report.method.unwrap_or_default()))
        };
        let moment = format::time(time, unit);
        let (label, what) = match explodes {
            true => (format!("P(n ≤ {})", start + NEARBY), format!("the chance that n ≤ {}", start + NEARBY)),
            false => ("Mean".into(), "the mean state".into()),
        };
        let samples = self.sample(points, &solve, work)?;
        let mut chart =
            self.drawn(&samples, format!("{label} at t = {moment}"), &|_| (label.clone(), Ink::Theory, Naming::Quiet));
        chart.add_note(&format!(
            "“{}” has no long-run curve here, so this is {what} at t = {moment}.",
            quantity.about().name
        ));
        Ok(chart)
    }
}
