//! A distribution on 0, 1, 2, … over time, kept small enough to draw, scrub and send between threads.

use numerics::Pmf;
use numerics::birth_death::Snapshot;
use serde::{Deserialize, Serialize};
use solvers::report::Method;

use super::{Focus, TimeGrid, Track};
use crate::{Axis, Ink, Point, Series, cumulative, format, round_up, sample_states};

/// The most states that a frame keeps; a wider distribution is sampled.
const STATES_A_FRAME: usize = 120;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TransientSeries {
    pub grid: TimeGrid,
    /// What a state counts, such as "Number in system".
    pub(crate) state_label: String,
    pub(crate) method: Method,
    /// The reasons to distrust what was simulated.
    pub(crate) warnings: Vec<String>,
    /// An estimate of the largest error in a probability, if the solver gave one.
    pub(crate) error: Option<f64>,
    pub(super) frames: Vec<SampledPmf>,
    pub(super) instant: Option<Instant>,
    /// The states at which the colour changes, and the colour from there on.
    pub(super) inks: Vec<(usize, Ink)>,
    pub(crate) note: String,
    pub(crate) curves: Vec<Curve>,
    pub mean: Track,
    /// Means of other scenarios, drawn beside this one's.
    pub(crate) others: Vec<Series>,
    /// Curves of other scenarios, drawn beside this one's.
    pub(crate) other_curves: Vec<Series>,
}

/// The distribution at the chosen time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Instant {
    pub time: f64,
    /// Among the times that are solved for.
    place: usize,
    pub pmf: SampledPmf,
    pub cumulative: Vec<f64>,
}

/// The probability of one state over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub state: usize,
    pub ink: Ink,
    pub track: Track,
}

impl Curve {
    pub(crate) fn name(&self) -> String {
        if self.state < 100 {
            format!("π{}", format::subscript(self.state))
        } else {
            format!("π({})", format::whole(self.state))
        }
    }
}

/// The states that hold visible mass, with their probabilities.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SampledPmf(pub Vec<Point>);

impl SampledPmf {
    pub(crate) fn of(snapshot: &Snapshot) -> Self {
        let Some((low, high)) = snapshot.visible() else { return Self::default() };
        let stride = (high - low + 1).div_ceil(STATES_A_FRAME);
        let mut kept = vec![(0.0, 0.0); (high - low).div_ceil(stride) + 1];
        let mut state = low;
        for point in kept.as_mut_slice() {
            *point = (state as f64, snapshot.at(state));
            state = if high - state > stride { state + stride } else { high };
        }
        Self(kept)
    }

    /// The probability at `state`, read between the kept states.
    fn at(&self, state: f64) -> f64 {
        let next = self.0.partition_point(|point| point.0 < state);
        match (next.checked_sub(1).map(|before| self.0[before]), self.0.get(next)) {
            (_, Some(&(n, p))) if n == state => p,
            (Some((n0, p0)), Some(&(n1, p1))) => p0 + (p1 - p0) * (state - n0) / (n1 - n0),
            _ => 0.0,
        }
    }

    /// The greatest probability from state `low` to `high`.
    pub(super) fn peak_within(&self, low: f64, high: f64) -> f64 {
        let inside = self.0[self.0.partition_point(|point| point.0 < low)..].iter().take_while(|point| point.0 <= high);
        inside.map(|point| point.1).fold(self.at(low), f64::max)
    }
}

impl TransientSeries {
    /// A blank series from time 0 to `horizon`, with a curve for each of `watched`, in its colour.
    pub(crate) fn new(
        horizon: f64,
        focus: &Focus,
        (watched, ink): (&[usize], &dyn Fn(usize) -> Ink),
        time_label: &str,
        state_label: &str,
    ) -> Self {
        let grid = TimeGrid::new(Axis::linear(time_label, 0.0, focus.within(horizon)), false);
        let track = Track { values: vec![f64::NAN; grid.times.len()], ..Track::default() };
        let instant = focus.time.zip(grid.times_with(focus.time).1);
        Self {
            state_label: state_label.into(),
            frames: vec![SampledPmf::default(); grid.times.len()],
            instant: instant.map(|(time, place)| Instant { time, place, ..Instant::default() }),
            curves: watched.iter().map(|&state| Curve { state, ink: ink(state), track: track.clone() }).collect(),
            mean: track,
            grid,
            ..Self::default()
        }
    }

    /// The times to solve for, of which [`Self::record`] takes the snapshots.
    pub(crate) fn times(&self) -> Vec<f64> {
        self.grid.times_with(self.instant.as_ref().map(|instant| instant.time)).0
    }

    /// Of values at each of [`Self::times`], those at the grid's.
    pub(crate) fn on_grid(&self, mut values: Vec<f64>) -> Vec<f64> {
        if let Some(instant) = self.instant.as_ref().filter(|_| !values.is_empty()) {
            values.remove(instant.place);
        }
        values
    }

    /// Notes the colours of the states that the distribution reaches.
    pub(crate) fn colour(&mut self, ink: &dyn Fn(usize) -> Ink) {
        let (first, last) = self.reach();
        let mut before = first;
        self.inks = vec![(0, ink(first))];
        for state in sample_states(first, last, 2 * STATES_A_FRAME).0 {
            let (mut changed, own) = (state, ink(state));
            if self.inks.last().is_some_and(|last| last.1 != own) {
                while changed - before > 1 {
                    let middle = before.midpoint(changed);
                    *if ink(middle) == own { &mut changed } else { &mut before } = middle;
                }
                self.inks.push((changed, own));
            }
            before = state;
        }
    }

    /// Up to six round-numbered states that spread over `first..=last`.
    pub(crate) fn states_to_watch(first: usize, last: usize) -> Vec<usize> {
        let rough = (last.saturating_sub(first) as f64 / 5.5).max(1.0);
        let stride = if rough < 5.0 { rough.ceil() } else { round_up(rough) } as usize;
        (first.next_multiple_of(stride)..=last.max(first)).step_by(stride).take(6).collect()
    }

    pub(crate) fn record(&mut self, snapshot: &Snapshot) {
        let mut index = snapshot.index;
        match &mut self.instant {
            Some(instant) if index == instant.place => {
                instant.pmf = SampledPmf::of(snapshot);
                let states: Vec<usize> = instant.pmf.0.iter().map(|point| point.0 as usize).collect();
                instant.cumulative = cumulative::of_pmf(&Pmf::new(snapshot.first, snapshot.mass().to_vec()), &states);
                return;
            }
            Some(instant) if index > instant.place => index -= 1,
            _ => {}
        }
        self.mean.values[index] = snapshot.mean;
        for curve in &mut self.curves {
            curve.track.values[index] = snapshot.at(curve.state);
        }
        self.frames[index] = SampledPmf::of(snapshot);
    }

    /// The least and greatest state that the distribution visibly reaches.
    pub(super) fn reach(&self) -> (usize, usize) {
        let states = || {
            self.frames
                .iter()
                .flat_map(|frame| frame.0.first().into_iter().chain(frame.0.last()))
                .map(|point| point.0 as usize)
        };
        (states().min().unwrap_or(0), states().max().unwrap_or(0))
    }
}
