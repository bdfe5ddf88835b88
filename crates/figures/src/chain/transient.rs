//! A chain's distribution over time.

use models::chain::{Chain, Clock};
use models::unit::Unit;
use numerics::dense::Matrix;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, distributions, relaxation_time};

use super::{leading_states, short, state_axis};
use crate::task::Task;
use crate::transient_series::FRAMES;
use crate::{Axis, Chart, Heat, Ink, Mark, Naming, Series, evenly, format, round_up};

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
}

#[derive(Serialize, Deserialize)]
pub struct TransientResults {
    pub times: Vec<f64>,
    pub is_log: bool,
    is_discrete: bool,
    /// A row with π(t) for each time.
    frames: Matrix,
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
        let horizon = if is_discrete { horizon.ceil() } else { horizon };
        let is_log = self.log.unwrap_or(horizon * quickest > STIFF);
        let label = if is_discrete { "Step".to_owned() } else { format::in_unit("Time", self.unit) };
        let x = match is_log {
            true => Axis::log(label, if is_discrete { 1.0 } else { (0.1 / quickest).min(horizon / 100.0) }, horizon),
            false => Axis::linear(label, 0.0, horizon),
        };
        let mut times: Vec<f64> = evenly(0.0, 1.0, FRAMES).into_iter().map(|share| x.value(share)).collect();
        if is_discrete {
            times.iter_mut().for_each(|time| *time = time.round());
            times.dedup();
        }
        let frames = distributions(chain, &self.start, &times, limit.as_deref(), work)?;
        let curves = self.curves(&x, &times, &frames, limit.as_deref());
        let heat = self.heat(&x, &times, &frames);
        let frames = Matrix::new(times.len(), chain.size(), frames.concat());
        Ok(TransientResults { heat, curves, times, is_log, is_discrete, frames })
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

    fn curves(&self, x: &Axis, times: &[f64], frames: &[Vec<f64>], limit: Option<&[f64]>) -> Chart {
        let states = leading_states(&frames[frames.len() / 20..], self.chain.size());
        let (mut series, mut peak) = (Vec::new(), 0.0_f64);
        for (nth, &state) in states.iter().enumerate() {
            let (name, ink) = (short(&self.chain.labels[state]), Ink::Nth(nth));
            if let Some(limit) = limit {
                let ends = [x.range().0, x.range().1].map(|time| (time, limit[state]));
                series.push(Series::new(format!("limit of {name}"), ink, Mark::Dashed, ends).named(Naming::None));
            }
            let line =
                Series::new(name, ink, Mark::Line, times.iter().zip(frames).map(|(&time, pi)| (time, pi[state])))
                    .named(Naming::Direct);
            // In a large chain the start's own 1 would flatten every other curve.
            let skipped = if states.len() < self.chain.size() { frames.len() / 20 } else { 0 };
            peak = line.points[skipped..].iter().fold(peak, |peak, point| peak.max(point.1));
            if self.chain.clock == Clock::Discrete && times.len() <= 41 {
                series.push(Series { mark: Mark::Dots, ..line.clone() }.named(Naming::None));
                series.push(Series { mark: Mark::Thin, ..line });
            } else {
                series.push(line);
            }
        }
        if let Some(limit) = limit.filter(|_| states.len() < self.chain.size()) {
            peak = peak.min(4.0 * limit.iter().copied().fold(0.0, f64::max));
        }
        let which = if states.len() < self.chain.size() { "the likeliest states" } else { "each state" };
        let limits = if limit.is_some() { "Dashed lines mark the limits." } else { "They cycle, and have no limits." };
        let summary = format!("The probability of {which} up to time {}. {limits}", format::brief(x.range().1));
        Chart::new(x.clone(), Axis::up_to("Probability", peak.min(1.0)), series, summary)
    }

    fn heat(&self, x: &Axis, times: &[f64], frames: &[Vec<f64>]) -> Chart {
        let size = self.chain.size();
        let stride = size.div_ceil(HEAT_ROWS);
        // The cells of a heat map are evenly spaced, so a log scale is drawn as the powers of ten themselves.
        let place = |time: f64| if x.is_log() { time.log10() } else { time };
        let xs = evenly(place(x.range().0), place(x.range().1), times.len().min(FRAMES / 2 + 1));
        let frame_at =
            |at: f64| &frames[times.partition_point(|&time| place(time) < at - 1e-9 * at.abs()).min(times.len() - 1)];
        let columns: Vec<&Vec<f64>> = xs.iter().map(|&at| frame_at(at)).collect();
        let cell = |first: usize, pi: &[f64]| pi[first..size.min(first + stride)].iter().copied().fold(0.0, f64::max);
        let values =
            (0..size).step_by(stride).flat_map(|first| columns.iter().map(move |pi| cell(first, pi))).collect();
        let heat = Heat {
            name: if stride == 1 { "Probability" } else { "Greatest probability nearby" }.into(),
            ys: (0..size).step_by(stride).map(|first| (first + stride / 2) as f64).collect(),
            values,
            top: frames[frames.len() / 10..].iter().flatten().copied().fold(0.0, f64::max),
            xs,
        };
        let x = if x.is_log() {
            Axis::linear(format!("log₁₀ of {}", x.label.to_ascii_lowercase()), place(x.range().0), place(x.range().1))
        } else {
            x.clone()
        };
        Chart {
            heat: Some(heat),
            ..Chart::new(x, state_axis("State", &self.chain), Vec::new(), "The probability of every state over time.")
        }
    }
}

impl TransientResults {
    /// The frame nearest to `share` of the way through.
    pub fn index_at(&self, share: f64) -> usize {
        (share.clamp(0.0, 1.0) * (self.times.len() - 1) as f64).round() as usize
    }

    /// The share of the way through at which `time` lies.
    pub fn share_at(&self, time: f64) -> f64 {
        let index = self.times.windows(2).take_while(|pair| pair[0].midpoint(pair[1]) < time).count();
        index as f64 / (self.times.len() - 1).max(1) as f64
    }

    pub fn moment(&self, index: usize) -> String {
        if self.is_discrete {
            format!("n = {}", format::trimmed(self.times[index], 8))
        } else {
            format!("t = {}", format::brief(self.times[index]))
        }
    }

    /// Lays the distribution at one frame over the long-run chart.
    pub fn overlay(&self, index: usize, long_run: &Chart) -> Chart {
        let mut chart = long_run.clone();
        let pi = self.frames.row(index);
        let points = pi.iter().enumerate().map(|(state, &share)| (state as f64, share));
        chart.series.push(Series::new(
            format!("at {}", self.moment(index)),
            Ink::Strong,
            if pi.len() > 60 { Mark::Thin } else { Mark::Dots },
            points,
        ));
        // The frame takes in the whole journey, so it holds still while that plays.
        if self.curves.y.range().1 > chart.y.range().1 {
            chart.y = Axis::up_to(&chart.y.label, self.curves.y.range().1);
        }
        chart
    }
}
