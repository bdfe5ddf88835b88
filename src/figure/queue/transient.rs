//! The queue over time, from a chosen start.

use serde::{Deserialize, Serialize};

use super::Subject;
use crate::error::Result;
use crate::figure::film::Film;
use crate::figure::{Mark, Series, format, round_up};
use crate::queue::{Journey, Measure, Observer, Route, Survey, markovian};
use crate::report::Method;
use crate::scenario::queue::Queue;
use crate::task::Task;
use crate::work::Work;

/// For each draft: the work spent on each ensemble of paths, and the length of the run that gives the limits.
const EFFORTS: [(f64, u64); 4] = [(1.5e6, 10_000), (1.5e7, 40_000), (1e8, 160_000), (6e8, 1_000_000)];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Transient {
    pub subject: Subject,
    pub start: usize,
    /// `None` picks one.
    pub horizon: Option<f64>,
}

impl Task for Transient {
    type Output = Film;

    fn run(&self, work: &Work, draft: &dyn Fn(Film)) -> Result<Film> {
        let queue = &self.subject.queue;
        let horizon = self.horizon.unwrap_or_else(|| natural_horizon(queue, self.start));
        let mut survey = Survey::new(queue.clone(), EFFORTS[0].1, work)?;
        // The states are chosen once, so that the curves keep their places from draft to draft.
        let (low, high) = survey.bulk(0.1, work)?.unwrap_or_else(|| (self.start, self.start + growth(queue, horizon)));
        let watched = Film::states_to_watch(low, high.max(low + 2).min(queue.last_state().unwrap_or(usize::MAX)));
        let blank = Film::new(horizon, &watched, &format::in_unit("Time", self.subject.unit), "Number in system");
        let (mut film, mut simulated) = self.film(&blank, &mut survey, EFFORTS[0].0, work)?;
        for (effort, customers) in EFFORTS.into_iter().skip(1) {
            if !simulated || work.spent() > 2.0 * super::ENOUGH_WORK {
                break;
            }
            // A draft is short by design.
            film.warnings.clear();
            draft(film);
            survey.customers = customers;
            (film, simulated) = self.film(&blank, &mut survey, effort, work)?;
        }
        film.warnings.extend(survey.warnings());
        Ok(film)
    }
}

impl Transient {
    /// Also says whether anything in the film was simulated.
    fn film(&self, blank: &Film, survey: &mut Survey, effort: f64, work: &Work) -> Result<(Film, bool)> {
        let mut film = shot(blank, &self.subject.queue, self.start, effort, work)?;
        if survey.is_stable() {
            let watched: Vec<usize> = film.curves.iter().map(|curve| curve.state).collect();
            let limits = survey.probabilities(Observer::Clock, &watched, work)?;
            film.curves.iter_mut().zip(&limits.values).for_each(|(curve, &limit)| curve.track.limit = Some(limit));
            film.mean.limit = Some(survey.findings(&[Measure::L], work)?.value(Measure::L));
        }
        film.method = film.method.max(if survey.has_simulated() { Method::Simulated } else { Method::Exact });
        let mut simulated = film.method == Method::Simulated;
        for companion in self.subject.companions() {
            let start = self.start.min(companion.queue.last_state().unwrap_or(usize::MAX));
            let other = shot(blank, &companion.queue, start, effort / 2.0, work)?;
            simulated |= other.method == Method::Simulated;
            let name = companion.labelled(other.method);
            let line = |name: String, values: &[f64]| {
                Series::new(name, companion.ink, Mark::Thin, blank.times.iter().copied().zip(values.iter().copied()))
            };
            // One curve in the legend, since a set of six for each companion would bury the subject's.
            let first =
                other.curves.first().map(|curve| line(format!("{name}, {}", curve.name()), &curve.track.values));
            film.other_curves.extend(first);
            film.others.push(line(name, &other.mean.values));
        }
        Ok((film, simulated))
    }
}

fn shot(blank: &Film, queue: &Queue, start: usize, effort: f64, work: &Work) -> Result<Film> {
    let mut film = blank.clone();
    let journey = Journey { queue, start, times: &blank.times, effort };
    let route = journey.travel(work, &mut |snapshot| film.record(&snapshot))?;
    film.mean.half_widths = journey.half_widths(&route, None);
    film.curves.iter_mut().for_each(|curve| curve.track.half_widths = journey.half_widths(&route, Some(curve.state)));
    match route {
        Route::Exact(error) => film.error = Some(error),
        // The curves of single states are rough near zero on any run, and their bands show it.
        Route::Simulated(paths) => (film.method, film.warnings) = (Method::Simulated, paths.warnings(&[])),
    }
    Ok(film)
}

/// The time to settle of the exponential queue with the same means, stretched for variable times, and rounded.
pub(crate) fn natural_horizon(queue: &Queue, start: usize) -> f64 {
    let pooled = queue.pooled();
    let variability = ((pooled.arrival.scv() + pooled.service.scv()) / 2.0).clamp(1.0, 8.0);
    round_up(markovian::settling_time(&pooled, start) * variability)
}

/// Roughly how far an overloaded queue climbs by half the horizon: its drift, plus one standard deviation.
fn growth(queue: &Queue, horizon: f64) -> usize {
    let (arrivals, services) = (queue.lambda * horizon / 2.0, queue.lambda / queue.load() * horizon / 2.0);
    (queue.servers.unwrap_or(0) as f64 + (arrivals - services).max(0.0) + (arrivals + services).sqrt()).min(1e9)
        as usize
}
