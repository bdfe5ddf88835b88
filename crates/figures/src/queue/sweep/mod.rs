//! Any measure against any parameter, with a second parameter as a family of curves or as a heat map.

mod range;
mod results;

use std::cell::RefCell;

use models::queue::{Parameter, Queue};
use numerics::error::Result;
use numerics::work::Work;
use range::ParameterRange;
use results::{SweepResults, capped};
use serde::{Deserialize, Serialize};
use solvers::measure::Measure;
use solvers::queue::{Fallback, SteadyState};
use solvers::report::Method;

use super::{Companion, Subject, measure_label};
use crate::sweep::{HEADROOM, curve, or_gap};
use crate::task::Task;
use crate::{Axis, Chart, Guide, Heat, Ink, Mark, Naming, Series, format};

/// For each draft: the most points on a curve, and the length of the run at each point that is simulated.
const PASSES: [(usize, u64); 3] = [(8, 1_500), (16, 12_000), (16, 80_000)];
/// The points on a curve that costs next to nothing.
const SMOOTH: usize = 50;
/// Below this cost a point, the finished chart is made at once.
const CHEAP: f64 = 4e4;
/// The work that a finished chart should stay within.
const TARGET_WORK: f64 = 2e9;
/// A queue that can grow for ever is framed on loads up to this, since its curves then shoot off.
const FRAMED_LOAD: f64 = 0.905;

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
    /// The model's own curve goes by its name in the family, if it has one.
    Curves {
        name: Option<String>,
        relatives: Vec<Companion>,
    },
    Heat {
        rows: ParameterRange,
    },
}

/// The measure at one point.
#[derive(Clone, Copy)]
struct Sample {
    value: f64,
    half_width: f64,
    method: Method,
    approximation: f64,
    /// Whether the y axis should make room for it.
    framed: bool,
}

impl Sample {
    const NONE: Self =
        Self { value: f64::NAN, half_width: 0.0, method: Method::Exact, approximation: f64::NAN, framed: false };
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
    /// Whether a standard approximation will do in place of a simulation.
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
        let build = |points, customers, family| {
            warnings.take();
            let pass = Pass { points, customers, family, rough: false, warnings, work };
            let (chart, second) = match &self.layout {
                Layout::Curves { name, relatives } => (self.curves(name.as_deref(), relatives, pass)?, None),
                Layout::Heat { rows } => (self.heat_map(rows, pass)?, Some(rows.parameter)),
            };
            Ok(SweepResults { chart, measure: self.measure, across, second })
        };
        // Only the finished chart has warnings: a draft is short by design.
        let finished = |results: SweepResults| {
            let mut warnings = warnings.take();
            warnings.iter_mut().take(1).for_each(|first| first.insert_str(0, "At some points: "));
            SweepResults { chart: results.chart.warned(&warnings), ..results }
        };
        // A stable point from the middle of the range shows what the others will cost.
        let (queue, before) = (&self.subject.queue, work.spent());
        let typical = across.set(queue, self.columns.range.cells(3)[1]).unwrap_or_else(|| queue.clone());
        let typical = Parameter::Load.set(&typical, typical.load().min(0.8)).unwrap_or(typical);
        let trial = Pass { points: 1, customers: PASSES[0].1, family: false, rough: false, warnings, work };
        let mut simulated = false;
        for queue in [typical].into_iter().chain(self.subject.pins.iter().cloned()) {
            simulated |= self.sample(Some(queue), trial)?.method == Method::Simulated;
        }
        let cost = work.spent() - before;
        if !simulated && cost < CHEAP {
            return build(SMOOTH, PASSES[1].1, true).map(finished);
        }
        let mut chart = build(PASSES[0].0, PASSES[0].1, false)?;
        if !simulated {
            draft(chart);
            // The target is shared among some four curves.
            let points = ((TARGET_WORK / cost / 4.0) as usize).clamp(PASSES[0].0, SMOOTH);
            return build(points, PASSES[1].1, cost * 50.0 < TARGET_WORK).map(finished);
        }
        for (points, customers) in PASSES.into_iter().skip(1) {
            // The next pass is taken to cost ten times the work so far.
            if work.spent() * 10.0 > TARGET_WORK {
                break;
            }
            draft(chart);
            chart = build(points, customers, true)?;
        }
        Ok(finished(chart))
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
        let columns = ParameterRange::around(across, queue);
        let layout = match second {
            Some(second) if heat => {
                let rows = ParameterRange::around(second, queue);
                second.blank(queue);
                Layout::Heat { rows }
            }
            _ => Layout::Curves {
                name: second.map(|family| member_name(family, family.of(queue))),
                relatives: second.map(|family| relatives(queue, family, across)).unwrap_or_default(),
            },
        };
        across.blank(queue);
        Self { subject, measure, columns, layout }
    }

    fn sample(&self, queue: Option<Queue>, pass: Pass) -> Result<Sample> {
        let Some(queue) = queue else { return Ok(Sample::NONE) };
        let framed = !queue.can_grow_for_ever() || queue.load() <= FRAMED_LOAD;
        let wanted = [self.measure];
        let fallback = if pass.rough { Fallback::UnlessKnown(&wanted) } else { Fallback::UnlessExact };
        let steady_state = SteadyState::new(queue, pass.customers, pass.work);
        let estimates = steady_state.and_then(|mut solved| solved.estimates(&wanted, fallback, pass.work));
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
            approximation: estimates.approximation.map_or(f64::NAN, |summary| self.measure.of(&summary.measures)),
            framed,
        })
    }

    fn along(&self, queue: &Queue, xs: &[f64], pass: Pass) -> Result<Vec<Sample>> {
        xs.iter().map(|&x| self.sample(self.columns.parameter.set(queue, x), pass)).collect()
    }

    fn curves(&self, name: Option<&str>, relatives: &[Companion], pass: Pass) -> Result<Chart> {
        let (queue, across, xs) = (&self.subject.queue, self.columns.parameter, self.columns.points(pass.points));
        let line = |name: &str, ink, mark, samples: &[Sample]| {
            curve(name, ink, mark, &xs, samples.iter().map(|sample| finite(sample.value)))
        };
        let samples = self.along(queue, &xs, pass)?;
        let (method, mut peak, mut series) = (method_of(&samples), peak_of(&samples), Vec::new());
        let relatives = relatives.iter().filter(|_| pass.family).map(|relative| (relative.clone(), Naming::Direct));
        let companions = self.subject.companions().into_iter().map(|companion| (companion, Naming::Legend));
        for (companion, naming) in relatives.chain(companions) {
            // Beside an exact curve, its neighbours are not worth the wait for a simulation.
            let rough = method == Method::Exact && naming == Naming::Direct;
            let samples = self.along(&companion.queue, &xs, Pass { rough, ..pass })?;
            // A name with a method in it is too long for the margin.
            let naming = if method_of(&samples) > method { Naming::Legend } else { naming };
            let name = if method_of(&samples) > method {
                companion.labelled(method_of(&samples))
            } else {
                companion.name.clone()
            };
            series.push(line(&name, companion.ink, Mark::Thin, &samples).named(naming));
            if let Ink::Pin(_) = companion.ink {
                let point = (across.of(&companion.queue), self.sample(Some(companion.queue), pass)?.value);
                peak = peak.max(finite(point.1) * HEADROOM);
                series.push(Series::new(companion.name, companion.ink, Mark::Rings, [point]).named(Naming::None));
            } else if !queue.can_grow_for_ever() {
                peak = peak.max(peak_of(&samples).min(2.0 * peak));
            }
        }
        if samples.iter().any(|sample| sample.approximation.is_finite()) {
            let values = samples.iter().map(|sample| sample.approximation);
            series.push(curve("approximation", Ink::Theory, Mark::Dashed, &xs, values));
        }
        let (ink, half_widths) = match method {
            Method::Simulated => (Ink::Simulated, samples.iter().map(|sample| sample.half_width).collect()),
            _ => (Ink::Theory, Vec::new()),
        };
        let own = line(name.unwrap_or(self.measure.short()), ink, Mark::Line, &samples).plus_minus(&half_widths);
        if own.points.iter().all(|point| point.1.is_nan()) {
            return Ok(Chart::empty(format!(
                "{} is infinite over this whole range. Choose another measure, or change the model.",
                self.measure.long()
            )));
        }
        series.push(own.named(if name.is_some() { Naming::Direct } else { Naming::Quiet }));

        let y = Axis::up_to(measure_label(self.measure, self.subject.unit), capped(self.measure, peak));
        let mut chart = Chart::new(self.columns.axis(), y, series, self.summary());
        let passes_one = across == Parameter::Load && self.columns.range.high > 1.0;
        chart.guides.extend(passes_one.then(|| Guide::vertical(1.0, "", Ink::Reference)));
        Ok(chart.found_by(method))
    }

    fn heat_map(&self, rows: &ParameterRange, pass: Pass) -> Result<Chart> {
        let (queue, across, second) = (&self.subject.queue, self.columns.parameter, rows.parameter);
        let (xs, ys) = (self.columns.range.cells(pass.points * 4 / 5), rows.range.cells((pass.points / 2).max(3)));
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

/// The family's other members.
fn relatives(queue: &Queue, family: Parameter, across: Parameter) -> Vec<Companion> {
    let values =
        ParameterRange::around(family, queue).neighbours(queue).into_iter().filter(|&value| value != family.of(queue));
    let member = |(value, nth)| {
        let mut queue = family.set(queue, value)?;
        across.blank(&mut queue);
        Some(Companion { name: member_name(family, value), ink: Ink::Nth(nth), queue })
    };
    values.zip([3, 5]).filter_map(member).collect()
}

/// NaN in place of infinity, which breaks a curve and is passed over by `f64::max`.
fn finite(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}
