//! A chain's distribution over time.

use models::chain::{Chain, Clock};
use models::unit::Unit;
use numerics::dense::Matrix;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, distributions, relaxation_time};

use super::{inks_of_classes, leading_states, short, state_axis};
use crate::task::Task;
use crate::transient::{FRAMES, Focus, Rows, TimeGrid, Track};
use crate::{Axis, Chart, Ink, Mark, Naming, Series, format, round_up};

/// A horizon of more stays than this in the quickest state is drawn on a log scale.
const STIFF: f64 = 3000.0;
/// Up to this many states in a class, the relaxation time sets the horizon.
const SMALL: usize = 100;
const HEAT_ROWS: usize = 80;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TransientTask {
    pub chain: Chain,
    pub start: Vec<f64>,
    /// `None` picks one.
    pub horizon: Option<f64>,
    /// Whether time runs on a log scale; `None` picks.
    pub log: Option<bool>,
    pub unit: Option<Unit>,
    pub focus: Focus,
}

#[derive(Serialize, Deserialize)]
pub struct TransientResults {
    pub grid: TimeGrid,
    /// A row with π(t) for each time.
    frames: Matrix,
    /// The chosen time, and π(t) at it.
    instant: Option<(f64, Vec<f64>)>,
    pub curves: Chart,
    pub heat: Chart,
}

impl Task for TransientTask {
    type Output = TransientResults;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(TransientResults)) -> Result<TransientResults> {
        let chain = &self.chain;
        let analysis = Analysis::new(chain, work)?;
        let absorption = analysis.absorption(chain, &self.start);
        let limit = analysis.limit(&absorption);
        let quickest = (0..chain.size()).map(|state| chain.exit_rate(state)).fold(0.0, f64::max).max(1e-200);
        let is_discrete = chain.clock == Clock::Discrete;
        let horizon = match self.horizon {
            Some(horizon) => horizon,
            None => {
                let settling = self.settling_time(&analysis, limit.as_deref(), quickest, work)?;
                round_up(settling.max(2.5 * absorption.time).min(1e300)).max(if is_discrete { 8.0 } else { 0.0 })
            }
        };
        let horizon = if is_discrete { self.focus.within(horizon).ceil() } else { self.focus.within(horizon) };
        let is_log = self.log.unwrap_or(horizon * quickest > STIFF);
        let label = if is_discrete { "Step".to_owned() } else { format::in_unit("Time", self.unit) };
        let x = match is_log {
            true => Axis::log(label, if is_discrete { 1.0 } else { (0.1 / quickest).min(horizon / 100.0) }, horizon),
            false if is_discrete => Axis::steps(0.0, horizon),
            false => Axis::linear(label, 0.0, horizon),
        };
        let grid = TimeGrid::new(x, is_discrete);
        let (times, place) = grid.times_with(self.focus.time.map(|time| if is_discrete { time.floor() } else { time }));
        let mut frames = distributions(chain, &self.start, &times, limit.as_deref(), work)?;
        let instant = place.map(|place| (times[place], frames.remove(place)));
        let curves = self.curves(&grid, &frames, limit.as_deref(), &inks_of_classes(&analysis.classes, chain.size()));
        let (size, stride) = (chain.size(), chain.size().div_ceil(HEAT_ROWS));
        let rows = Rows { axis: state_axis("State", chain), first: 0, last: size - 1, stride, centre: stride / 2 };
        let heat =
            grid.heat_map(rows, &|frame, low, high| frames[frame][low..=high].iter().copied().fold(0.0, f64::max));
        let frames = Matrix::new(frames.len(), size, frames.concat());
        Ok(TransientResults { grid, frames, instant, curves, heat })
    }
}

impl TransientTask {
    fn settling_time(&self, analysis: &Analysis, limit: Option<&[f64]>, quickest: f64, work: &Work) -> Result<f64> {
        let chain = &self.chain;
        let Some(limit) = limit else {
            let period = analysis.classes.iter().filter_map(|class| class.period).max().unwrap_or(1);
            return Ok((4 * period).max(3 * chain.size()).min(FRAMES - 11) as f64);
        };
        if let Some(time) = relaxation_time(chain, analysis, SMALL, work)?.filter(|time| time.is_finite()) {
            // A long chain takes many relaxation times just to cross.
            return Ok(if time > 0.0 { time * (4.0 + (chain.size() as f64).ln()) } else { 1.0 });
        }
        // A large chain is tried at doubling times, as far as a second or two of work goes.
        let arcs = chain.rates.cells().iter().filter(|&&rate| rate != 0.0).count() + 4 * chain.size();
        let steps =
            std::iter::successors(Some(4.0), |steps| Some(2.0 * steps)).take_while(|steps| steps * arcs as f64 <= 1e9);
        let tried: Vec<f64> =
            steps.map(|steps| if chain.clock == Clock::Discrete { steps } else { steps / quickest }).collect();
        let is_near = |pi: &Vec<f64>| pi.iter().zip(limit).map(|(now, then)| (now - then).abs()).sum::<f64>() < 0.02;
        let settled = distributions(chain, &self.start, &tried, Some(limit), work)?.iter().position(is_near);
        Ok(settled.map_or(tried.last(), |index| tried.get(index)).copied().unwrap_or(1.0))
    }

    fn curves(&self, grid: &TimeGrid, frames: &[Vec<f64>], limit: Option<&[f64]>, inks: &[Ink]) -> Chart {
        let early = frames.len() / 20;
        let (chosen, note) = self.focus.chosen(&self.chain.labels, self.chain.size() - 1);
        let is_chosen = chosen.is_some();
        let states = chosen.unwrap_or_else(|| leading_states(&frames[early..], self.chain.size()));
        let is_whole = states.len() == self.chain.size();
        let (mut series, mut peak) = (Vec::new(), 0.0_f64);
        for &state in &states {
            let values = frames.iter().map(|pi| pi[state]).collect();
            let track = Track { values, half_widths: Vec::new(), limit: limit.map(|limit| limit[state]) };
            series.extend(grid.curve(&short(&self.chain.labels[state]), inks[state], &track, Naming::None));
            // In a large chain the start's own 1 would flatten every other curve.
            peak = track.values[if is_whole { 0 } else { early }..].iter().copied().fold(peak, f64::max);
        }
        if let Some(limit) = limit.filter(|_| !is_whole && !is_chosen) {
            peak = peak.min(4.0 * limit.iter().copied().fold(0.0, f64::max));
        }
        let which = match is_chosen {
            _ if is_whole => "each state",
            true => "the chosen states",
            false => "the likeliest states",
        };
        let limits = if limit.is_some() { "Dashed lines mark the limits." } else { "They cycle, and have no limits." };
        let summary = format!("The probability of {which} up to time {}. {limits}", format::brief(grid.horizon()));
        Chart { note, ..grid.chart(Axis::up_to("Probability", peak.min(1.0)), series, summary) }
    }
}

impl TransientResults {
    /// Lays the distribution at the chosen time, or else at `share` of the way through, over the long-run chart.
    pub fn overlay(&self, share: f64, long_run: &Chart) -> Chart {
        let index = self.grid.index_at(share);
        let mut chart = long_run.clone();
        let (time, pi) = match &self.instant {
            Some((time, pi)) => (*time, pi.as_slice()),
            None => (self.grid.times[index], self.frames.row(index)),
        };
        let points = pi.iter().enumerate().map(|(state, &share)| (state as f64, share));
        chart.series.push(
            Series::new(
                format!("at {}", self.grid.moment(time)),
                Ink::Strong,
                if pi.len() > 60 { Mark::Thin } else { Mark::Dots },
                points,
            )
            .summed_whole(),
        );
        // The axis takes in every frame, so it holds still while they play.
        if self.curves.y.range().1 > chart.y.range().1 {
            chart.y = Axis::up_to(&chart.y.label, self.curves.y.range().1);
        }
        chart
    }
}
