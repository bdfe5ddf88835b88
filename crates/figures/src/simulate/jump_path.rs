//! A token that walks a birth–death process or a chain, and the shares of its time.

use std::collections::VecDeque;

use models::chain::Chain;
use models::unit::Unit;
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::report::{Class, Method};
use solvers::simulator::{JumpPath, JumpProcess, MAX_DISTANCE};
use solvers::{birth_death, chain};

use super::settling::path_axis;
use super::{Motion, Playback, coloured, observed_mark, share_axis};
use crate::birth_death::ink_of_state;
use crate::chain::state_inks;
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, cumulative, format, round_up, sample_states};

/// How long the token takes to cross an arc.
const CROSSING_SECONDS: f64 = 0.3;
/// A state's mean stay is shown within this factor of one beat, so that a stiff chain neither freezes nor blurs.
const BEAT_SLACK: f64 = 5.0;
const TRAIL_LENGTH: usize = 60;
const MAX_BARS: usize = 120;
/// A chain with more states than this has numbers on its axes, and not names.
const MAX_NAMED: usize = 12;

/// Where the token is: `progress` of the way along an arc, or at rest if its ends are one state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token {
    pub from: usize,
    pub to: usize,
    pub progress: f64,
}

impl Token {
    /// Its place along a row of states.
    pub fn position(self) -> f64 {
        self.from as f64 + self.progress * (self.to as f64 - self.from as f64)
    }
}

/// The distributions on which a walk's time shares can settle: one for each closed class.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub process: JumpProcess,
    pub start: usize,
}

impl Task for Limits {
    type Output = Vec<Pmf>;

    fn chain(&mut self) -> Option<&mut Chain> {
        if let JumpProcess::Chain(chain) = &mut self.process { Some(chain) } else { None }
    }

    fn run(&self, work: &Work, _draft: &dyn Fn(Vec<Pmf>)) -> Result<Vec<Pmf>> {
        Ok(match &self.process {
            JumpProcess::BirthDeath(model) => {
                birth_death::long_run(model, self.start, 0, work)?.limits.into_iter().map(|limit| limit.1).collect()
            }
            JumpProcess::Chain(model) => {
                chain::Analysis::new(model, work)?.classes.iter().filter_map(spread_out).collect()
            }
        })
    }
}

fn spread_out(class: &Class) -> Option<Pmf> {
    let (pi, first, last) = (class.pi.as_ref()?, *class.states.first()?, *class.states.last()?);
    let mut mass = vec![0.0; last - first + 1];
    class.states.iter().zip(pi).for_each(|(state, &share)| mass[state - first] = share);
    Some(Pmf::new(first, mass))
}

/// A walk as it plays.
pub struct JumpAnimation {
    path: JumpPath,
    token: Token,
    /// When each of the latest visits began, and its state.
    trail: VecDeque<(f64, usize)>,
    /// The model's time in one beat: a moving average of the mean stays.
    beat: f64,
    /// The colours of a chain's states.
    inks: Vec<Ink>,
}

impl JumpAnimation {
    pub fn new(process: JumpProcess, start: usize, seed: u64) -> Self {
        Self::of(JumpPath::new(process, start, seed))
    }

    fn of(path: JumpPath) -> Self {
        let visit = path.visit();
        let beat = if visit.mean_stay.is_finite() { visit.mean_stay } else { 1.0 };
        Self {
            inks: if let JumpProcess::Chain(chain) = path.process() { state_inks(chain) } else { Vec::new() },
            path,
            token: Token { from: visit.state, to: visit.state, progress: 0.0 },
            trail: [(0.0, visit.state)].into(),
            beat,
        }
    }

    /// Carries on from the same state under new rates.
    pub fn retune(&mut self, process: JumpProcess) {
        *self = Self::of(self.path.retuned(process));
    }

    pub fn token(&self) -> Token {
        self.token
    }

    fn ink(&self, state: usize) -> Ink {
        match self.path.process() {
            JumpProcess::Chain(_) => self.inks.get(state).copied().unwrap_or(Ink::Simulated),
            JumpProcess::BirthDeath(model) => ink_of_state(model, state),
        }
    }

    fn name(&self, state: usize) -> String {
        match self.path.process() {
            JumpProcess::Chain(chain) => chain.labels.get(state).cloned(),
            JumpProcess::BirthDeath(_) => None,
        }
        .unwrap_or_else(|| state.to_string())
    }

    /// An axis with every state of a chain, or with at least those from `least` to `greatest`.
    fn axis(&self, least: usize, greatest: usize) -> Axis {
        match (self.path.process(), self.path.process().last_state()) {
            (JumpProcess::Chain(chain), last) if last < MAX_NAMED => Axis::named("State", chain.labels.clone()),
            (process, last) if last <= 20 || matches!(process, JumpProcess::Chain(_)) => Axis::states("State", 0, last),
            _ => path_axis("State", least, greatest),
        }
    }

    pub fn description(&self) -> String {
        format!("The token is in state {}.", self.name(self.path.visit().state))
    }

    pub fn path_chart(&self, unit: Option<Unit>) -> Chart {
        let (now, state) = (self.path.clock(), self.path.visit().state as f64);
        let from = self.trail.front().map_or(0.0, |visit| visit.0);
        let until = if self.trail.len() < TRAIL_LENGTH {
            round_up(now.max(20.0 * self.beat))
        } else {
            now + 0.02 * (now - from)
        };
        let (least, greatest) =
            self.trail.iter().fold((usize::MAX, 0), |ends, visit| (ends.0.min(visit.1), ends.1.max(visit.1)));
        let end = if self.path.is_absorbed() { until } else { now };
        let points = self.trail.iter().map(|&(since, state)| (since, state as f64)).chain([(end, state)]);
        let ink = &|state| self.ink(state);
        let series = vec![
            Series::new("state", Ink::Simulated, Mark::Steps, points).by_level(ink),
            Series::new("now", Ink::Simulated, Mark::Dots, [(now, state)]).by_level(ink).named(Naming::None),
        ];
        let x = match self.path.process().is_discrete() {
            true => Axis::steps(from, until),
            false => Axis::linear(format::in_unit("Time", unit), from, until),
        };
        let summary = format!("The token’s latest {} visits. {}", self.trail.len(), self.description());
        Chart::new(x, self.axis(least, greatest), series, summary).found_by(Method::Simulated)
    }

    /// The shares of the time so far, on the stationary distribution of the closed class that the token is in.
    pub fn shares_chart(&self, limits: &[Pmf]) -> Chart {
        let (shares, state) = (self.path.shares(), self.path.visit().state);
        let limit = limits.iter().find(|limit| limit.at(state) > 0.0);
        let (mut least, mut greatest) = (state, state);
        for pmf in limit.into_iter().chain([&shares]) {
            let floor = 0.004 * pmf.mass.iter().copied().fold(0.0, f64::max);
            let mut seen = (pmf.first..pmf.first + pmf.mass.len() + MAX_BARS).filter(|&state| pmf.at(state) > floor);
            least = least.min(seen.clone().next().unwrap_or(state));
            greatest = greatest.max(seen.next_back().unwrap_or(state));
        }
        let x = self.axis(least, greatest);
        let (states, stride) = sample_states(x.range().0.ceil() as usize, x.range().1 as usize, MAX_BARS);
        let points = |pmf: &Pmf| states.iter().map(|&state| (state as f64, pmf.at(state))).collect::<Vec<_>>();
        let name = if limits.len() > 1 { "exact π of its class" } else { "exact π" };
        let exact = Series::new(name, Ink::Backdrop, Mark::Bars(stride as f64), limit.map(points).unwrap_or_default());
        let observed = Series::new("this walk", Ink::Simulated, observed_mark(states.len(), stride), points(&shares));
        let exact = exact.summed(limit.map(|limit| cumulative::of_pmf(limit, &states)).unwrap_or_default());
        let observed = coloured(observed, &|state| self.ink(state)).summed(cumulative::of_pmf(&shares, &states));
        let y = share_axis("Share of time", exact.peak(), &observed);
        let summary = match limit {
            Some(_) => "The share of the walk’s time in each state, on the stationary distribution that it settles on.",
            None => "The share of the walk’s time in each state. The token is in a state that has no long-run share.",
        };
        Chart::new(x, y, vec![exact, observed], summary).found_by(Method::Simulated)
    }
}

impl Playback for JumpAnimation {
    fn step(&mut self, beats: f64, motion: Motion) -> Option<f64> {
        if self.path.is_absorbed() || self.path.is_lost() {
            return None;
        }
        let (visit, jumps) = (self.path.visit(), self.path.jumps());
        let beat = self.beat.clamp(visit.mean_stay / BEAT_SLACK, visit.mean_stay * BEAT_SLACK);
        let taken = self.path.step(beats * beat) / beat;
        if self.path.jumps() > jumps {
            self.beat = 0.9 * beat + 0.1 * visit.mean_stay;
            self.token = Token {
                from: if motion == Motion::Jump { visit.next } else { visit.state },
                to: visit.next,
                progress: 0.0,
            };
            if self.trail.len() == TRAIL_LENGTH {
                self.trail.pop_front();
            }
            self.trail.push_back((self.path.clock(), visit.next));
        }
        Some(taken)
    }

    fn animate(&mut self, seconds: f64, motion: Motion) -> bool {
        let Token { from, to, progress } = self.token;
        self.token = match motion {
            Motion::Glide(haste) if from != to && progress + haste * seconds / CROSSING_SECONDS < 1.0 => {
                Token { from, to, progress: progress + haste * seconds / CROSSING_SECONDS }
            }
            _ => Token { from: to, to, progress: 0.0 },
        };
        self.token.from != to
    }

    fn count(&self) -> u64 {
        self.path.jumps()
    }

    fn clock(&self) -> f64 {
        self.path.clock()
    }

    fn ending(&self) -> Option<String> {
        if self.path.is_absorbed() {
            return Some(format!(
                "The token is absorbed: state {} is never left. Try another seed.",
                self.name(self.path.visit().state)
            ));
        }
        self.path.is_lost().then(|| {
            format!(
                "The token has strayed {} states from its start, which is as far as it is followed.",
                format::whole(MAX_DISTANCE)
            )
        })
    }
}
