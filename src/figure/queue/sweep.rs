//! Any measure against any parameter, with a second parameter as a family of curves or as a heat map.

use serde::{Deserialize, Serialize};

use super::sweep_range::Range;
use super::{Companion, Subject, measure_label};
use crate::error::Result;
use crate::figure::{Axis, Chart, Guide, Heat, Ink, Mark, Naming, Series, format};
use crate::order::sort_by;
use crate::queue::{Dimension, Findings, Measure, Parameter, Survey};
use crate::report::Method;
use crate::scenario::queue::Queue;
use crate::task::Task;
use crate::work::Work;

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

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub subject: Subject,
    pub measure: Measure,
    pub across: Parameter,
    pub family: Option<Parameter>,
    pub heat: bool,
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

#[derive(Clone, Copy)]
struct Pass<'a> {
    points: usize,
    customers: u64,
    /// Whether to draw the family too.
    family: bool,
    /// Whether a standard approximation will do in place of a simulation.
    rough: bool,
    work: &'a Work,
}

impl Task for Sweep {
    type Output = Chart;

    fn run(&self, work: &Work, draft: &dyn Fn(Chart)) -> Result<Chart> {
        let build = |points, customers, family| {
            let pass = Pass { points, customers, family, rough: false, work };
            self.family.filter(|_| self.heat).map_or_else(|| self.curves(pass), |second| self.heat_map(second, pass))
        };
        // A stable point from the middle of the range shows what the others will cost.
        let (range, before) = (Range::around(self.across, &self.subject.queue), work.spent());
        let typical =
            self.across.set(&self.subject.queue, range.cells(3)[1]).unwrap_or_else(|| self.subject.queue.clone());
        let typical = Parameter::Load.set(&typical, typical.load().min(0.8)).unwrap_or(typical);
        let mut simulated = false;
        for queue in [typical].into_iter().chain(self.subject.pins.iter().cloned()) {
            simulated |= self
                .sample(Some(queue), Pass { points: 1, customers: PASSES[0].1, family: false, rough: false, work })?
                .method
                == Method::Simulated;
        }
        let cost = work.spent() - before;
        if !simulated && cost < CHEAP {
            return build(SMOOTH, PASSES[1].1, true);
        }
        let mut chart = build(PASSES[0].0, PASSES[0].1, false)?;
        if !simulated {
            draft(chart);
            let points = ((TARGET_WORK / cost / 4.0) as usize).clamp(PASSES[0].0, SMOOTH);
            return build(points, PASSES[1].1, cost * 50.0 < TARGET_WORK);
        }
        for (points, customers) in PASSES.into_iter().skip(1) {
            if work.spent() * 10.0 > TARGET_WORK {
                break;
            }
            draft(chart);
            chart = build(points, customers, true)?;
        }
        Ok(chart)
    }
}

impl Sweep {
    fn sample(&self, queue: Option<Queue>, pass: Pass) -> Result<Sample> {
        let Some(queue) = queue else { return Ok(Sample::NONE) };
        let framed = !queue.can_grow_for_ever() || queue.load() <= FRAMED_LOAD;
        let findings = match Survey::new(queue, pass.customers, pass.work).and_then(|mut survey| {
            match survey.theory().filter(|summary| pass.rough && !self.measure.of(&summary.measures).is_nan()) {
                Some(summary) => Ok(Findings::from(summary.clone())),
                None => survey.findings(&[self.measure], pass.work),
            }
        }) {
            Ok(findings) => findings,
            Err(error) if error.is_over_budget() => return Err(error),
            // One point past a solver's limit leaves a gap in the curve.
            Err(_) => return Ok(Sample::NONE),
        };
        Ok(Sample {
            value: findings.value(self.measure),
            half_width: findings.half_width(self.measure).unwrap_or(0.0),
            method: findings.method(self.measure),
            approximation: findings.approximation.map_or(f64::NAN, |summary| self.measure.of(&summary.measures)),
            framed,
        })
    }

    fn along(&self, queue: &Queue, xs: &[f64], pass: Pass) -> Result<Vec<Sample>> {
        xs.iter().map(|&x| self.sample(self.across.set(queue, x), pass)).collect()
    }

    fn label(&self, parameter: Parameter) -> String {
        format!("{} {}", parameter.name(), parameter.symbol())
    }

    fn member_name(parameter: Parameter, value: f64) -> String {
        format!("{} = {}", parameter.symbol(), format::trimmed(value, if parameter.is_whole() { 8 } else { 3 }))
    }

    /// The family's other members.
    fn relatives(&self) -> Vec<Companion> {
        let (Some(family), queue) = (self.family, &self.subject.queue) else { return Vec::new() };
        let values =
            Range::around(family, queue).neighbours(queue).into_iter().filter(|&value| value != family.of(queue));
        let member = |(value, nth)| {
            Some(Companion {
                name: Self::member_name(family, value),
                ink: Ink::Nth(nth),
                queue: family.set(queue, value)?,
            })
        };
        values.zip([3, 5]).filter_map(member).collect()
    }

    fn curves(&self, pass: Pass) -> Result<Chart> {
        let queue = &self.subject.queue;
        let (range, now) = (Range::around(self.across, queue), self.across.of(queue));
        let xs = range.points(pass.points, now);
        let line = |name: String, ink, mark, samples: &[Sample]| {
            Series::new(name, ink, mark, xs.iter().zip(samples).map(|(&x, sample)| (x, finite(sample.value))))
        };
        let method_of = |samples: &[Sample]| samples.iter().map(|sample| sample.method).max().unwrap_or_default();
        let peak_of = |samples: &[Sample]| {
            samples.iter().filter(|sample| sample.framed).map(|sample| finite(sample.value)).fold(0.0, f64::max)
        };

        let samples = self.along(queue, &xs, pass)?;
        let here = self.present(&xs, &samples, pass)?;
        let (method, mut peak) =
            (method_of(&samples).max(here.method), peak_of(&samples).max(finite(here.value) * 1.1));
        let mut series = Vec::new();
        let relatives = if pass.family { self.relatives() } else { Vec::new() };
        for (companion, naming) in relatives
            .into_iter()
            .map(|relative| (relative, Naming::Direct))
            .chain(self.subject.companions().into_iter().map(|companion| (companion, Naming::Legend)))
        {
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
            series.push(line(name, companion.ink, Mark::Thin, &samples).named(naming));
            if let Ink::Pin(_) = companion.ink {
                let point = (self.across.of(&companion.queue), self.sample(Some(companion.queue), pass)?.value);
                peak = peak.max(finite(point.1) * 1.1);
                series.push(Series::new(companion.name, companion.ink, Mark::Rings, [point]).named(Naming::None));
            } else if !queue.can_grow_for_ever() {
                peak = peak.max(peak_of(&samples).min(2.0 * peak));
            }
        }
        if samples.iter().any(|sample| sample.approximation.is_finite()) {
            series.push(Series::new(
                "approximation",
                Ink::Theory,
                Mark::Dashed,
                xs.iter().zip(&samples).map(|(&x, sample)| (x, sample.approximation)),
            ));
        }
        let name = self
            .family
            .map_or_else(|| self.measure.short().to_owned(), |family| Self::member_name(family, family.of(queue)));
        let (ink, half_widths) = match method {
            Method::Simulated => (Ink::Simulated, samples.iter().map(|sample| sample.half_width).collect()),
            _ => (Ink::Theory, Vec::new()),
        };
        let own = line(name, ink, Mark::Line, &samples).plus_minus(&half_widths);
        if own.points.iter().all(|point| point.1.is_nan()) {
            return Ok(Chart::empty(format!(
                "{} is infinite over this whole range. Choose another measure, or change the model.",
                self.measure.long()
            )));
        }
        series.push(own.named(if self.family.is_some() { Naming::Direct } else { Naming::Quiet }));

        let peak = if self.measure.about().dimension == Dimension::Share { peak.min(1.0) } else { peak };
        let y = Axis::up_to(measure_label(self.measure, self.subject.unit), peak);
        // An infinite value rides along the top, where it can still be dragged.
        let label = match here.method {
            Method::Exact => format!("{} = {}", self.measure.short(), format::brief(here.value)),
            _ => format!("{} ≈ {}", self.measure.short(), format::trimmed(here.value, 2)),
        };
        series.push(
            Series::new(label, Ink::Strong, Mark::Handle, [(now, here.value.min(y.range().1))]).named(Naming::Remark),
        );
        let mut chart = Chart::new(range.axis(self.label(self.across)), y, series, self.summary(here.value));
        chart.guides.extend(
            (self.across == Parameter::Load && range.high > 1.0).then(|| Guide::vertical(1.0, "", Ink::Reference)),
        );
        Ok(chart.found_by(method))
    }

    /// The present model's sample, which is usually one of the curve's.
    fn present(&self, xs: &[f64], samples: &[Sample], pass: Pass) -> Result<Sample> {
        let queue = &self.subject.queue;
        let now = self.across.of(queue);
        match xs.iter().position(|&x| x == now).filter(|_| self.across.set(queue, now).as_ref() == Some(queue)) {
            Some(index) => Ok(samples[index]),
            None => self.sample(Some(queue.clone()), pass),
        }
    }

    fn heat_map(&self, second: Parameter, pass: Pass) -> Result<Chart> {
        let queue = &self.subject.queue;
        let (columns, rows) = (Range::around(self.across, queue), Range::around(second, queue));
        let (xs, ys) = (columns.cells(pass.points * 4 / 5), rows.cells((pass.points / 2).max(3)));
        let mut samples = Vec::new();
        for (&x, &y) in ys.iter().flat_map(|y| xs.iter().map(move |x| (x, y))) {
            // ρ is set last, since every other parameter moves it.
            let mut steps = [(self.across, x), (second, y)];
            sort_by(&mut steps, |step| -f64::from(step.0 as u8));
            samples.push(self.sample(
                steps.iter().try_fold(queue.clone(), |queue, (parameter, value)| parameter.set(&queue, *value)),
                pass,
            )?);
        }
        let here = self.sample(Some(queue.clone()), pass)?;
        let top = samples.iter().filter(|sample| sample.framed).map(|sample| finite(sample.value)).fold(0.0, f64::max);
        let place = |queue: &Queue| [(self.across.of(queue), second.of(queue))];
        let mut marks: Vec<Series> = self
            .subject
            .pinned()
            .into_iter()
            .map(|pin| Series::new(pin.name, pin.ink, Mark::Rings, place(&pin.queue)))
            .collect();
        marks.push(Series::new("now", Ink::Strong, Mark::Handle, place(queue)).named(Naming::None));
        let chart = Chart::new(
            columns.axis(self.label(self.across)),
            rows.axis(self.label(second)),
            marks,
            self.summary(here.value),
        );
        let heat = Heat {
            name: measure_label(self.measure, self.subject.unit),
            xs,
            ys,
            values: samples.iter().map(|sample| sample.value).collect(),
            top,
        };
        Ok(Chart { heat: Some(heat), ..chart }
            .found_by(samples.iter().map(|sample| sample.method).max().unwrap_or_default()))
    }

    fn summary(&self, here: f64) -> String {
        let now = Self::member_name(self.across, self.across.of(&self.subject.queue));
        format!(
            "{} as {} changes. The dot marks the present model, at {now}, where it is {}.",
            self.measure.long(),
            self.across.symbol(),
            format::brief(here)
        )
    }
}

/// NaN in place of infinity, which breaks a curve and is passed over by `f64::max`.
fn finite(value: f64) -> f64 {
    if value.is_finite() { value } else { f64::NAN }
}
