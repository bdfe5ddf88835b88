//! π(t) by uniformisation, on the window of levels that hold mass.

use std::ops::Range;

use models::queue::Queue;
use numerics::Pmf;
use numerics::analysis::poisson;
use numerics::birth_death::{Observations, Snapshot};
use numerics::dense::add_scaled;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use super::blocks::{Qbd, flow, rates_out};

const BUDGET_HINT: BudgetHint = BudgetHint("times", "Shorten the horizon, or use fewer phases.");
/// The mean number of steps in one leg of a long interval, and more than it can ever take.
const LEG: f64 = 400.0;
const MAX_LEG_STEPS: usize = 700;
/// A level at the edge of the window is dropped below this chance.
const NEGLIGIBLE: f64 = 1e-17;
/// Numbers of steps that are less likely than this, against the likeliest, are left out.
const RARE_STEP: f64 = 1e-16;
/// A full leg that moves less mass than this has reached the steady state.
const SETTLED: f64 = 2e-14;

/// In levels of up to this many phases, visiting a level costs more than its arithmetic.
const NARROW: usize = 24;
/// Work in a step, whatever its window.
const STEP_OVERHEAD: f64 = 600.0;

/// The chances of the levels from `first` on, each padded to the size of the largest.
#[derive(Clone)]
struct LevelWindow {
    first: usize,
    cells: Vec<f64>,
}

struct Stepper {
    process: Qbd,
    last: usize,
    width: usize,
    /// For levels 0 to s + 1: each phase's rate of arrival per source, and of every other move but giving up.
    rates: Vec<(Vec<f64>, Vec<f64>)>,
    fastest: f64,
    /// The mass dropped so far.
    lost: f64,
}

/// `None` if a time is not of phase type, or the process is too large.
pub(in crate::queue) fn evolve(queue: &Queue, start: usize, observations: Observations) -> Result<Option<f64>> {
    let Observations { times, work, visit } = observations;
    let last = queue.last_state().unwrap_or(usize::MAX);
    if start > last {
        return Err(Error::new(
            "start",
            format!("At most {last} customers can be present. Start from {last} or fewer."),
        ));
    }
    let Some(process) = Qbd::new(queue, work)? else { return Ok(None) };
    let mut stepper = Stepper::new(process, last);
    let mut window = stepper.fresh(start);
    let horizon = times.last().map_or(0.0, |time| (time * queue.mu).min(f64::MAX));
    // A line that keeps growing, or has far to shrink, never settles early, and spreads as it goes.
    let unsettled =
        if queue.is_stable() { horizon.min(start as f64 / stepper.process.servers as f64) } else { horizon };
    let moves = if queue.theta > 0.0 { 0.0 } else { unsettled * stepper.fastest };
    work.expect(moves * moves.sqrt().min(last as f64) * stepper.width as f64, BUDGET_HINT)?;
    let (mut now, mut settled) = (0.0, false);
    let mut pending = times.iter().map(|time| (time * queue.mu).min(horizon)).enumerate().peekable();
    while pending.peek().is_some() && !settled {
        let pace = stepper.pace(&window);
        let span = (horizon - now).min(LEG / pace);
        let end = if span < horizon - now { now + span } else { horizon };
        let (next, history) = stepper.leg(&window, pace, pace * span, work)?;
        while let Some((index, time)) = pending.next_if(|&(_, time)| time <= end) {
            let levels = mixed(&history, pace * (time - now).clamp(0.0, span), work)?;
            visit(Snapshot::new(index, levels.first, &levels.mass));
        }
        // Where giving up sets the pace, a leg may be too short for anything else to move.
        settled = pace < 1e6 * stepper.fastest && stepper.distance(&window, &next) < SETTLED;
        (window, now) = (next, end);
        work.progress(now / horizon.max(f64::MIN_POSITIVE));
    }
    let limit = stepper.totals(&window);
    pending.for_each(|(index, _)| visit(Snapshot::new(index, limit.first, &limit.mass)));
    Ok(Some(stepper.lost + if settled { 1e-10 } else { 1e-13 }))
}

/// The levels' chances after a Poisson number of steps, given their chances after each step.
fn mixed(history: &[Pmf], mean: f64, work: &Work) -> Result<Pmf> {
    let weights = poisson(mean, RARE_STEP);
    let steps = || history.iter().skip(weights.first).zip(&weights.mass);
    let first = steps().map(|(levels, _)| levels.first).min().unwrap_or(0);
    let end = steps().map(|(levels, _)| levels.first + levels.mass.len()).max().unwrap_or(first);
    work.spend((weights.mass.len() * (20 + (end - first) / 2)) as f64, BUDGET_HINT)?;
    let mut mass = vec![0.0; end - first];
    for (levels, &weight) in steps() {
        add_scaled(&mut mass[levels.first - first..][..levels.mass.len()], weight, &levels.mass);
    }
    mass.iter_mut().for_each(|chance| *chance = chance.min(1.0));
    Ok(Pmf::new(first, mass))
}

impl Stepper {
    fn new(process: Qbd, last: usize) -> Self {
        let levels = (0..=process.servers + 1).map(|n| process.level(n));
        let rates: Vec<_> = levels
            .map(|level| (rates_out(level.size, &[&level.up]), rates_out(level.size, &[&level.within, &level.down])))
            .collect();
        let totals = rates.iter().flat_map(|(up, other)| up.iter().zip(other));
        // A little slack keeps the uniformised chain from being periodic.
        let fastest = 1.02 * totals.map(|(up, other)| up * process.sources(0) + other).fold(0.0, f64::max);
        Self { width: process.level(process.servers).size, process, last, rates, fastest, lost: 0.0 }
    }

    /// `start` customers whose services, like the gap to the next arrival, begin now.
    fn fresh(&self, start: usize) -> LevelWindow {
        let mut cells = self.process.fresh(start);
        cells.resize(self.width, 0.0);
        LevelWindow { first: start, cells }
    }

    fn end(&self, window: &LevelWindow) -> usize {
        window.first + window.cells.len() / self.width
    }

    /// A rate that no state within one leg's reach exceeds.
    fn pace(&self, window: &LevelWindow) -> f64 {
        self.fastest + self.process.giving_up(self.last.min(self.end(window) + MAX_LEG_STEPS))
    }

    fn totals(&self, window: &LevelWindow) -> Pmf {
        let (mut totals, cells, mut at) = (vec![0.0; window.cells.len() / self.width], &window.cells[..], 0);
        for total in &mut totals[..] {
            for _ in 0..self.width {
                *total += cells[at];
                at += 1;
            }
        }
        Pmf::new(window.first, totals)
    }

    /// The distribution after a Poisson number of steps, and the levels' chances after each step on the way.
    fn leg(&mut self, from: &LevelWindow, pace: f64, mean: f64, work: &Work) -> Result<(LevelWindow, Vec<Pmf>)> {
        let weights = poisson(mean, RARE_STEP);
        let steps = weights.first + weights.mass.len();
        let first = from.first.saturating_sub(steps);
        let end = (self.end(from) + steps).min(self.last.saturating_add(1));
        let mut sum = LevelWindow { first, cells: vec![0.0; (end - first) * self.width] };
        let (mut current, mut next) = (from.clone(), from.clone());
        let level = self.process.level(self.end(from));
        let visit_cost = if self.plain_levels(&sum).is_empty() { 30 } else { 0 };
        let level_cost =
            (visit_cost + 2 * (level.within.len() + level.up.len() + level.down.len()) + 3 * self.width) as f64;
        let mut history = Vec::with_capacity(steps);
        for step in 0..steps {
            work.spend(STEP_OVERHEAD + level_cost * (current.cells.len() / self.width + 2) as f64, BUDGET_HINT)?;
            if step > 0 {
                self.step(&current, &mut next, 1.0 / pace);
                self.trim(&mut next);
                std::mem::swap(&mut current, &mut next);
            }
            history.push(self.totals(&current));
            if step >= weights.first {
                let target = &mut sum.cells[(current.first - first) * self.width..][..current.cells.len()];
                add_scaled(target, weights.at(step), &current.cells);
            }
        }
        self.trim(&mut sum);
        let total: f64 = sum.cells.iter().sum();
        sum.cells.iter_mut().for_each(|chance| *chance /= total);
        Ok((sum, history))
    }

    fn step(&self, from: &LevelWindow, to: &mut LevelWindow, tick: f64) {
        let (process, width) = (&self.process, self.width);
        to.first = from.first.saturating_sub(1);
        to.cells.clear();
        to.cells.resize((self.end(from).min(self.last) + 1 - to.first) * width, 0.0);
        let plain = self.plain_levels(from);
        self.step_plain(from, to, tick, &plain);
        for n in (from.first..plain.start).chain(plain.end..self.end(from)) {
            let row = &from.cells[(n - from.first) * width..][..width];
            let (level, (arriving, other)) = (process.level(n), &self.rates[n.min(process.servers + 1)]);
            let (sources, giving_up, here) = (process.sources(n), process.giving_up(n), (n - to.first) * width);
            for ((slot, chance), (up, other)) in to.cells[here..].iter_mut().zip(row).zip(arriving.iter().zip(other)) {
                *slot += chance * (1.0 - (up * sources + other + giving_up) * tick);
            }
            flow(&mut to.cells[here..], tick, row, &level.within);
            flow(&mut to.cells[if n < self.last { here + width } else { here }..], tick * sources, row, &level.up);
            if n > 0 {
                flow(&mut to.cells[here - width..], tick, row, &level.down);
            }
            if giving_up > 0.0 {
                add_scaled(&mut to.cells[here - width..here], tick * giving_up, row);
            }
        }
    }

    /// The window's levels that all have the same rates, if they are narrow enough to be better taken arc by arc.
    fn plain_levels(&self, window: &LevelWindow) -> Range<usize> {
        let levels = window.first.max(self.process.servers + 1)..self.end(window).min(self.last);
        let is_plain = self.process.is_level_free() && self.width <= NARROW && !levels.is_empty();
        if is_plain { levels } else { window.first..window.first }
    }

    fn step_plain(&self, from: &LevelWindow, to: &mut LevelWindow, tick: f64, levels: &Range<usize>) {
        if levels.is_empty() {
            return;
        }
        let (width, level) = (self.width, self.process.level(levels.start));
        let source = &from.cells[(levels.start - from.first) * width..(levels.end - from.first) * width];
        let (here, (arriving, other)) = ((levels.start - to.first) * width, &self.rates[self.process.servers + 1]);
        let target = &mut to.cells[..];
        let mut add = |from: usize, to: usize, share: f64| {
            let (source, mut at) = (&source[from..], 0);
            let target = &mut target[to..][..=source.len() + from - width];
            while at < target.len() {
                target[at] += share * source[at];
                at += width;
            }
        };
        (0..width).for_each(|phase| add(phase, here + phase, 1.0 - (arriving[phase] + other[phase]) * tick));
        for (arcs, first) in [(&level.within, here), (&level.up, here + width), (&level.down, here - width)] {
            arcs.iter().for_each(|&(from, to, rate)| add(from, first + to, tick * rate));
        }
    }

    fn trim(&mut self, window: &mut LevelWindow) {
        let notable = |level: &[f64]| level.iter().any(|&chance| chance > NEGLIGIBLE);
        let below = window.cells.chunks(self.width).position(notable).unwrap_or(0);
        let top = window.cells.chunks(self.width).rposition(notable).unwrap_or(below);
        self.lost += window.cells.drain((top + 1) * self.width..).sum::<f64>();
        self.lost += window.cells.drain(..below * self.width).sum::<f64>();
        window.first += below;
    }

    fn distance(&self, a: &LevelWindow, b: &LevelWindow) -> f64 {
        let (low, high) = if a.first <= b.first { (a, b) } else { (b, a) };
        let padded = std::iter::repeat_n(&0.0, (high.first - low.first) * self.width).chain(&high.cells);
        low.cells.iter().zip(padded.chain(std::iter::repeat(&0.0))).map(|(x, y)| (x - y).abs()).sum()
    }
}
