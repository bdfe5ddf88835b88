//! Birth–death processes whose rates are any formulas in n.
//!
//! The cut equations π_n λ_n = π_{n+1} μ_{n+1} give the weights w_n = Π λ_k/μ_{k+1}. Three series classify it:
//! the process escapes to infinity if Σ 1/(λ_n w_n) converges; it does so in finite time (explodes) if the mean
//! times to climb each step have a finite sum; and otherwise it has a steady state if Σ w_n converges.

mod absorption;
mod classification;
mod extrapolate;
mod linear;
mod modes;
mod periodicity;
pub(crate) mod question;
mod reachable;
mod stationary;
mod tail;

pub use classification::{Classification, LongRun, Outcome, long_run};
use linear::Linear;
use models::ask::Ask;
use models::birth_death::BirthDeath;
use numerics::birth_death::{BirthDeathRates, Observations, Snapshot};
use numerics::error::Result;
use numerics::work::{BudgetHint, Work};
use numerics::{Pmf, birth_death};

use crate::measure::Measures;
use crate::report::{Method, Report};
use crate::timeline::Timeline;

/// The most states that one sum visits.
const MAX_STATES: u64 = 12_000_000;
const TOO_WIDE: BudgetHint = BudgetHint("K", "Set a smaller K, or use rates that keep the process nearer to 0.");
const CUT_SHORT: &str = "The process is followed for about 1e140 jumps, and has not reached its long run by then. Later \
    times may only repeat that distribution.";

pub fn answer(model: &BirthDeath, ask: &Ask, work: &Work) -> Result<Report> {
    let ask = &*ask.with_labels(&[])?;
    ask.refuse_within()?;
    ask.refuse_avoid()?;
    let mut notes = Vec::new();
    let start = match ask.start_state()? {
        0 if ask.start.is_none() && ask.times.is_none() && natural_start(model) == 1 => {
            notes.push("State 0 is absorbing, so the long run is given from state 1. Set start for another.".into());
            1
        }
        start => start,
    };
    let states = ask.states.as_deref().unwrap_or_default();
    let highest = states.iter().copied().max().unwrap_or(0);
    let run = long_run(model, start, highest, work)?;
    notes.extend(run.notes.iter().cloned());

    let absorption = run.absorption();
    let mut report = Report {
        stable: run.is_stable(),
        method: Some(run.method()),
        fate: Some(run.classification().key().to_owned()),
        measures: Some(Measures { l: run.mean, var_n: run.variance, ..Measures::UNKNOWN }),
        pi: ask.states.as_ref().map(|states| states.iter().map(|&state| run.share(state)).collect()),
        absorption: absorption.map(|(chance, _)| vec![chance]),
        absorption_time: absorption.map(|(_, time)| time),
        ..Report::default()
    };
    if ask.times.is_some() {
        let (mut timeline, ascending) = Timeline::new(ask);
        let record = &mut |snapshot: Snapshot| timeline.record(&snapshot);
        let mut latest = 0.0;
        let error = match Linear::of(model) {
            Some(linear) => linear.evolve(
                model,
                start,
                ask.states.as_ref().map(|_| highest),
                Observations::new(&ascending, work, record),
            )?,
            None => evolve(
                model,
                &run,
                highest,
                Observations::new(&ascending, work, &mut |snapshot| {
                    latest = snapshot.mean;
                    record(snapshot);
                }),
            )?,
        };
        let state = latest.round() as usize;
        let jumps = ascending.last().unwrap_or(&0.0) * (model.birth(state) + model.death(state));
        if latest > 0.0 && jumps > birth_death::FOREVER / 1e3 && (latest - run.mean).abs() > 1e-6 * (1.0 + latest) {
            notes.push(CUT_SHORT.into());
            report.method = Some(Method::Approximate);
        }
        timeline.fill(&mut report);
        report.transient_error = Some(error);
    }
    report.notes = Some(notes).filter(|notes| !notes.is_empty());
    Ok(report)
}

/// State 0, unless nothing would ever happen there.
pub fn natural_start(model: &BirthDeath) -> usize {
    usize::from(model.last != Some(0) && model.birth(0) == 0.0)
}

/// Returns an estimate of the largest error in a probability.
/// After an explosion the probabilities add up to less than 1, and are right at least up to state `highest`.
pub fn evolve(model: &BirthDeath, run: &LongRun, highest: usize, observations: Observations) -> Result<f64> {
    let Observations { times, work, visit } = observations;
    let start = Pmf::new(run.start, vec![1.0]);
    let Some(exit) = run.point_of_no_return(highest) else {
        return birth_death::evolve(model, &start, Observations::new(times, work, visit));
    };
    let error = birth_death::evolve(
        &Escaping { model, exit },
        &start,
        Observations::new(times, work, &mut |snapshot| {
            let mass = &snapshot.mass()[..snapshot.mass().len().min(exit.saturating_sub(snapshot.first))];
            let mean = if times[snapshot.index] > 0.0 { f64::INFINITY } else { run.start as f64 };
            visit(Snapshot::with_mean(snapshot.index, snapshot.first, mass, mean));
        }),
    )?;
    // The chance of coming back halfway from the exit bounds what stopping there has changed.
    let comeback: f64 = (exit / 2..exit).map(|n| model.death(n) / model.birth(n)).product();
    Ok(error + comeback.min(1.0))
}

/// A process that escapes, with one absorbing state in place of all those from `exit` on.
struct Escaping<'a> {
    model: &'a BirthDeath,
    exit: usize,
}

impl BirthDeathRates for Escaping<'_> {
    fn birth(&self, n: usize) -> f64 {
        self.model.birth(n)
    }

    fn death(&self, n: usize) -> f64 {
        if n == self.exit { 0.0 } else { self.model.death(n) }
    }

    fn last(&self) -> Option<usize> {
        Some(self.exit)
    }
}

#[cfg(test)]
mod tests;
