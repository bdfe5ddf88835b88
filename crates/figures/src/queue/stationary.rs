//! The long-run distribution of the number in the system.

use models::queue::Queue;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::Observer;
use solvers::queue::{Estimate, SteadyState};
use solvers::report::Method;

use super::{Companion, Subject};
use crate::stationary::{MAX_BARS, neglected, round_ends, sampling_note, share_axis};
use crate::sweep::or_gap;
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, cumulative, format, sample_states};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StationaryPlot {
    pub subject: Subject,
    pub log: bool,
}

/// The colour of what happens to a customer who arrives to find `state` others.
pub fn ink_of_state(queue: &Queue, state: usize) -> Ink {
    match queue.servers {
        _ if queue.can_be_full() && queue.capacity == Some(state) => Ink::Lost,
        Some(servers) if state >= servers => Ink::Waiting,
        _ => Ink::Served,
    }
}

impl Task for StationaryPlot {
    /// `None` without a steady state.
    type Output = Option<Chart>;

    fn run(&self, work: &Work, draft: &dyn Fn(Self::Output)) -> Result<Self::Output> {
        let (chart, warnings) =
            self.subject.solved(work, draft, |steady_state, others| self.chart(steady_state, others, work))?;
        Ok(chart.map(|chart| chart.warned(&warnings)))
    }
}

impl StationaryPlot {
    fn chart(
        &self,
        steady_state: &mut SteadyState,
        others: &mut [(&Companion, &mut SteadyState)],
        work: &Work,
    ) -> Result<Option<Chart>> {
        let queue = &self.subject.queue;
        let neglect = neglected(self.log);
        let Some(bulk) = steady_state.bulk(neglect, work)? else { return Ok(None) };
        let (mut first, mut last) = framed(bulk, queue.last_state());
        for (_, other) in others.iter_mut().filter(|other| other.0.ink != Ink::Reference) {
            if let Some((low, high)) = other.bulk(neglect, work)?.map(|bulk| framed(bulk, other.queue.last_state())) {
                (first, last) = (first.min(low), last.max(high));
            }
        }
        let (states, stride) = sample_states(first, last, MAX_BARS);
        let shares = steady_state.probabilities(Observer::Clock, &states, work)?;
        let mut method = shares.method;
        let sums = summed(steady_state, Observer::Clock, &states, &shares, work)?;
        let kinds = [("served at once", Ink::Served), ("must wait", Ink::Waiting), ("turned away", Ink::Lost)];
        let mut series = kinds
            .map(|(name, ink)| {
                let is_own = |state| ink_of_state(queue, state) == ink;
                let mut bars = plotted(name, ink, Mark::Bars(stride as f64), &states, (&shares, &sums), &is_own);
                bars.cumulative.0 = "cumulative".into();
                bars
            })
            .to_vec();
        let few = states.len() <= 60;
        if !queue.has_poisson_arrivals() {
            let seen =
                Estimate { half_widths: Vec::new(), ..steady_state.probabilities(Observer::Arrival, &states, work)? };
            method = method.max(seen.method);
            let sums = summed(steady_state, Observer::Arrival, &states, &seen, work)?;
            series.push(plotted(
                "seen by arrivals",
                Ink::Strong,
                if few { Mark::Rings } else { Mark::Dashed },
                &states,
                (&seen, &sums),
                &|_| true,
            ));
        }
        let own_peak = series.iter().map(Series::peak).fold(0.0, f64::max);
        for (companion, other) in others.iter_mut().filter(|other| other.1.is_stable()) {
            let shares = Estimate { half_widths: Vec::new(), ..other.probabilities(Observer::Clock, &states, work)? };
            let exists = |state| companion.queue.last_state().is_none_or(|last| state <= last);
            let (name, sums) =
                (companion.labelled(shares.method), summed(other, Observer::Clock, &states, &shares, work)?);
            let line = plotted(&name, companion.ink, Mark::Thin, &states, (&shares, &sums), &exists);
            series.extend(few.then(|| Series { mark: Mark::Dots, ..line.clone() }.named(Naming::None)));
            series.push(line);
        }
        let peak = series.iter().map(Series::peak).fold(own_peak, f64::max);
        let y = share_axis(&shares.values, peak, self.log);
        let chart =
            Chart::new(Axis::states("Number in system", first, last), y, series, summary(&states, &shares, stride));
        Ok(Some(chart.found_by(method)))
    }
}

impl Companion {
    /// Its name, with its method unless that is exact.
    pub(super) fn labelled(&self, method: Method) -> String {
        if method == Method::Exact { self.name.clone() } else { format!("{} ({})", self.name, method.word()) }
    }
}

/// The ends of the axis. A queue that is nearly always full still shows a state below its last.
fn framed(bulk: (usize, usize), last_state: Option<usize>) -> (usize, usize) {
    let (first, last) = round_ends(bulk, last_state);
    (first.min(last_state.unwrap_or(usize::MAX).saturating_sub(1)), last)
}

fn plotted(
    name: &str,
    ink: Ink,
    mark: Mark,
    states: &[usize],
    (shares, sums): (&Estimate, &[f64]),
    keep: &dyn Fn(usize) -> bool,
) -> Series {
    let kept = || (0..states.len()).filter(|&index| keep(states[index]));
    let half_widths: Vec<f64> = kept().filter_map(|index| shares.half_widths.get(index).copied()).collect();
    Series::new(name, ink, mark, kept().map(|index| (states[index] as f64, shares.values[index])))
        .plus_minus(&half_widths)
        .summed(kept().map(|index| sums[index]).collect())
}

/// P(N ≤ n) at each of `states`, counting those before and between them too.
fn summed(
    steady_state: &mut SteadyState,
    observer: Observer,
    states: &[usize],
    shares: &Estimate,
    work: &Work,
) -> Result<Vec<f64>> {
    if states.last() == Some(&(states.len() - 1)) {
        return Ok(cumulative::running(shares.values.iter().copied()));
    }
    let bulk = or_gap(steady_state.bulk(neglected(false), work), None)?.unwrap_or_default();
    let mut at = |states: &[usize]| Ok(steady_state.probabilities(observer, states, work)?.values);
    cumulative::of_function(states, &shares.values, bulk, &mut at)
}

fn summary(states: &[usize], shares: &Estimate, stride: usize) -> String {
    let (mode, peak) = states
        .iter()
        .zip(&shares.values)
        .fold((0, -1.0), |best, (&state, &share)| if share > best.1 { (state, share) } else { best });
    let sampled = sampling_note(stride);
    format!(
        "The long-run share of time with each number in the system, coloured by what happens to an arrival who finds that many. \
         The tallest bar is at {}, with {}.{sampled}",
        format::whole(mode),
        format::brief(peak)
    )
}
