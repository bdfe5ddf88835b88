//! Any measure against any parameter, with a second parameter as a family of curves or as a heat map.

mod curves;
mod family;
mod range;
mod results;
#[cfg(test)]
mod tests;
mod unsettled;

use std::cell::RefCell;

use family::Family;
use models::queue::{Parameter, Queue};
use numerics::error::Result;
use numerics::work::Work;
use range::ParameterRange;
use results::{Shown, SweepResults};
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue::{Fallback, SteadyState, textbook};
use solvers::report::Method;

use super::{Companion, Subject, measure_label};
use crate::sweep::or_gap;
use crate::task::Task;
use crate::{Chart, Heat, Mark, Series, format};

/// For each draft: the most points on a curve, and the length of the run at each point that is simulated.
const PASSES: [(usize, u64); 3] = [(9, 1_500), (16, 12_000), (18, 80_000)];
/// The most points on a curve that costs next to nothing.
const MOST_POINTS: usize = 240;
/// Below this cost a point, the finished chart is made at once.
const CHEAP: f64 = 4e4;
/// The work that a finished chart should stay within, and that of one that is solved, whose points join smoothly.
const TARGET_WORK: f64 = 2e9;
const SOLVED_WORK: f64 = 2e8;

/// It leaves out the present values of the swept parameters, so that dragging one of them repeats no work.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    subject: Subject,
    measure: Measure,
    columns: ParameterRange,
    layout: Layout,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum Layout {
    Curves(Option<Family>),
    Heat { rows: ParameterRange },
}

/// The measure at one point.
#[derive(Clone, Copy)]
struct Sample {
    value: f64,
    half_width: f64,
    method: Method,
    /// Whether the y axis should make room for it.
    framed: bool,
}

impl Sample {
    const NONE: Self = Self { value: f64::NAN, half_width: 0.0, method: Method::Exact, framed: false };
}

/// A queue that can grow for ever is framed on loads up to this, since its curves then shoot off.
/// With many servers they do so only within a few 1/√s of 1.
fn framed_load(queue: &Queue) -> f64 {
    (1.0 - 0.3 / Parameter::Servers.of(queue).sqrt()).max(0.9)
}

fn method_of(samples: &[Sample]) -> Method {
    samples.iter().map(|sample| sample.method).max().unwrap_or_default()
}

fn peak_of(samples: &[Sample]) -> f64 {
    samples.iter().filter(|sample| sample.framed).map(|sample| finite(sample.value)).fold(0.0, f64::max)
}

#[derive(Clone, Copy)]
struct Pass<'a> {
    points: usize,
    customers: u64,
    /// Whether to draw the family too.
    family: bool,
    /// Whether the textbook's approximation will do in place of a simulation.
    rough: bool,
    /// Gathers the warnings of the runs at the points that are in the frame.
    warnings: &'a RefCell<Vec<String>>,
    work: &'a Work,
}

impl Task for Sweep {
    type Output = SweepResults;

    fn run(&self, work: &Work, draft: &dyn Fn(SweepResults)) -> Result<SweepResults> {
        let across = self.columns.parameter;
        let warnings = &RefCell::new(Vec::new());
        let trial = Pass { points: 1, customers: PASSES[0].1, family: false, rough: false, warnings, work };
        let (name, relatives) = match &self.layout {
            Layout::Curves(Some(family)) => {
                (Some(member_name(family.parameter, family.now)), self.relatives(family, trial)?)
            }
            _ => (None, Vec::new()),
        };
        let build = |points, customers, family| {
            warnings.take();
            let pass = Pass { points, customers, family, rough: false, warnings, work };
            let (mut chart, shown) = match &self.layout {
                Layout::Curves(_) => (self.curves(name.as_deref(), &relatives, pass)?, Shown::Curves),
                Layout::Heat { rows } => (self.heat_map(rows, pass)?, Shown::Heat(rows.parameter)),
            };
            if let (Layout::Curves(Some(family)), []) = (&self.layout, &relatives[..]) {
                chart.add_note(&["Any other ", family.parameter.symbol(), " gives much the same curve."].concat());
            }
            Ok(SweepResults { chart, queue: self.subject.queue.clone(), measure: self.measure, across, shown })
        };
        // Only the finished chart has warnings: a draft is short by design.
        let finished = |results: SweepResults| {
            if results.is_blank() {
                let chart = unsettled::mean_at_a_time(self, work)?;
                return Ok(SweepResults { chart, shown: Shown::MeanAtATime, ..results });
            }
            let mut warnings = warnings.take();
            warnings.iter_mut().take(1).for_each(|first| first.insert_str(0, "At some points: "));
            Ok(SweepResults { chart: results.chart.warned(&warnings), ..results })
        };
        // A stable point from the middle of the range shows what the others will cost.
        let (queue, before) = (&self.subject.queue, work.spent());
        let typical = across.set(queue, self.columns.range.cells(3)[1]).unwrap_or_else(|| queue.clone());
        let typical = Parameter::Load.set(&typical, typical.load().min(0.8)).unwrap_or(typical);
        let mut simulated = false;
        for queue in [typical].into_iter().chain(self.subject.pins.iter().cloned()) {
            simulated |= self.sample(Some(queue), trial)?.method == Method::Simulated;
        }
        let cost = work.spent() - before;
        if !simulated && cost < CHEAP {
            return build(MOST_POINTS, PASSES[1].1, true).and_then(finished);
        }
        let mut chart = build(PASSES[0].0, PASSES[0].1, false)?;
        if chart.is_blank() {
            return finished(chart);
        }
        if !simulated {
            draft(chart);
            // The target is shared among some four curves.
            let is_affordable = cost * 50.0 < TARGET_WORK;
            let fewest = PASSES[usize::from(is_affordable)].0;
            let points = ((SOLVED_WORK / cost / 4.0) as usize).clamp(fewest, MOST_POINTS);
            return build(points, PASSES[1].1, is_affordable).and_then(finished);
        }
        for (points, customers) in PASSES.into_iter().skip(1) {
            // The next pass is taken to cost ten times the work so far.
            if work.spent() * 10.0 > TARGET_WORK {
                break;
            }
            draft(chart);
            chart = build(points, customers, true)?;
        }
        finished(chart)
    }
}

impl Sweep {
    pub fn new(
        mut subject: Subject,
        measure: Measure,
        across: Parameter,
        second: Option<Parameter>,
        heat: bool,
    ) -> Self {
        let queue = &mut subject.queue;
        let mut columns = ParameterRange::around(across, queue);
        let layout = match second {
            Some(second) if heat => {
                columns = ParameterRange::beside(across, second, queue);
                let rows = ParameterRange::beside(second, across, queue);
                second.blank(queue);
                Layout::Heat { rows }
            }
            _ => Layout::Curves(second.map(|family| Family::of(family, queue))),
        };
        across.blank(queue);
        Self { subject, measure, columns, layout }
    }

    fn sample(&self, queue: Option<Queue>, pass: Pass) -> Result<Sample> {
        let Some(queue) = queue else { return Ok(Sample::NONE) };
        let framed = !queue.can_grow_for_ever() || queue.load() <= framed_load(&queue) + 1e-8;
        let rough = if pass.rough { or_gap(textbook(&queue, pass.work), None)? } else { None };
        let steady_state = SteadyState::new(queue, pass.customers, pass.work);
        let needs_run = steady_state.as_ref().is_ok_and(|steady_state| steady_state.theory().is_none());
        if let Some(value) =
            rough.map(|rough| self.measure.of(&rough.approximation)).filter(|value| needs_run && !value.is_nan())
        {
            return Ok(Sample { value, method: Method::Approximate, framed, ..Sample::NONE });
        }
        let estimates =
            steady_state.and_then(|mut solved| solved.estimates(&[self.measure], Fallback::ForAnyGap, pass.work));
        let Some(estimates) = or_gap(estimates.map(Some), None)? else { return Ok(Sample::NONE) };
        let mut warnings = pass.warnings.borrow_mut();
        for warning in estimates.warnings.iter().filter(|_| framed) {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        Ok(Sample {
            value: estimates.value(self.measure),
            half_width: estimates.half_width(self.measure).unwrap_or(0.0),
            method: estimates.method(self.measure),
            framed,
        })
    }

    fn heat_map(&self, rows: &ParameterRange, pass: Pass) -> Result<Chart> {
        let (queue, across, second) = (&self.subject.queue, self.columns.parameter, rows.parameter);
        let points = pass.points.min(50);
        let (xs, ys) = (self.columns.range.cells(points * 4 / 5), rows.range.cells((points / 2).max(3)));
        let mut samples = Vec::new();
        for (&x, &y) in ys.iter().flat_map(|y| xs.iter().map(move |x| (x, y))) {
            // ρ is set last, since every other parameter moves it.
            let mut steps = [(across, x), (second, y)];
            steps.sort_by_key(|step| std::cmp::Reverse(step.0 as u8));
            samples.push(self.sample(
                steps.iter().try_fold(queue.clone(), |queue, (parameter, value)| parameter.set(&queue, *value)),
                pass,
            )?);
        }
        let ring = |pin: Companion| {
            Series::new(pin.name, pin.ink, Mark::Rings, [(across.of(&pin.queue), second.of(&pin.queue))])
        };
        let rings = self.subject.pinned().into_iter().map(ring).collect();
        let chart = Chart::new(self.columns.axis(), rows.axis(), rings, self.summary());
        let heat = Heat {
            name: measure_label(self.measure, self.subject.unit),
            xs,
            ys,
            values: samples.iter().map(|sample| sample.value).collect(),
            top: peak_of(&samples),
        };
        Ok(Chart { heat: Some(heat), ..chart }.found_by(method_of(&samples)))
    }

    fn summary(&self) -> String {
        format!("{} as {} changes.", self.measure.long(), self.columns.parameter.symbol())
    }
}

fn member_name(parameter: Parameter, value: f64) -> String {
    format!("{} = {}", parameter.symbol(), format::trimmed(value, if parameter.is_whole() { 8 } else { 3 }))
}

/// NaN in place of infinity, so that it is passed over by `f64::max`.
fn finite(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}
