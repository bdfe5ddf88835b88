//! A sweep as curves: the model's own, its family's and its companions'.

use models::queue::{Parameter, Queue};
use numerics::error::Result;
use solvers::measure::Measure;
use solvers::queue::{Textbook, textbook};
use solvers::report::Method;

use super::results::capped;
use super::{MOST_POINTS, Pass, Sample, Sweep, finite, method_of, peak_of};
use crate::queue::{Companion, measure_label};
use crate::sweep::{HEADROOM, curve, or_gap};
use crate::{Axis, Chart, Guide, Ink, Mark, Naming, Series, round_up};

/// A curve over no more whole numbers than this has a dot at each.
const MAX_DOTTED: usize = 30;
const TEXTBOOK_POINTS: usize = 120;
/// A curve falls if it drops by more than this share of its peak so far.
const FALL: f64 = 0.004;

impl Sweep {
    pub(super) fn along(&self, queue: &Queue, xs: &[f64], pass: Pass) -> Result<Vec<Sample>> {
        // Times grow like 1/μ as μ falls to zero, and would flatten all the rest.
        let least = if self.columns.parameter == Parameter::Mu { 0.19 * self.columns.range.high } else { 0.0 };
        let sample = |&x: &f64| {
            let sample = self.sample(self.columns.parameter.set(queue, x), pass)?;
            Ok(Sample { framed: sample.framed && x >= least, ..sample })
        };
        xs.iter().map(sample).collect()
    }

    /// How high the frame should reach for the model's own curve.
    pub(super) fn top(&self, samples: &[Sample]) -> f64 {
        // With many servers W is flat at 1/μ until the very end, and would run along the frame's top.
        let floor = samples.iter().map(|sample| sample.value).fold(f64::INFINITY, f64::min);
        let room = if self.measure == Measure::W { 2.0 * finite(floor) } else { 0.0 };
        // A peak a speck above a round number is no reason for a taller frame.
        capped(self.measure, peak_of(samples).max(0.99 * room) * (1.0 - 1e-6))
    }

    pub(super) fn curves(&self, name: Option<&str>, relatives: &[Companion], pass: Pass) -> Result<Chart> {
        let (queue, across, range) = (&self.subject.queue, self.columns.parameter, self.columns.range);
        let seeds = if range.is_whole { pass.points.min(50) } else { (pass.points / 3).clamp(4, 10) };
        let mut xs = self.columns.points(seeds, queue, &[]);
        let own = self.along(queue, &xs, pass)?;
        let (method, mut top) = (method_of(&own), self.top(&own));
        let relatives = relatives.iter().filter(|_| pass.family).map(|relative| (relative.clone(), Naming::Direct));
        let companions = self.subject.companions().into_iter().map(|companion| (companion, Naming::Legend));
        let others: Vec<(Companion, Naming)> = relatives.chain(companions).collect();
        // Beside a solved curve, its neighbours are not worth the wait for a simulation.
        let pass_for = |naming: Naming| Pass { rough: method < Method::Simulated && naming == Naming::Direct, ..pass };
        let (mut lines, mut rings) = (vec![(queue, pass, own)], Vec::new());
        for (companion, naming) in &others {
            let samples = self.along(&companion.queue, &xs, pass_for(*naming))?;
            if let Ink::Pin(_) = companion.ink {
                let point = (across.of(&companion.queue), self.sample(Some(companion.queue.clone()), pass)?.value);
                top = top.max(finite(point.1) * HEADROOM);
                rings.push(Series::new(&companion.name, companion.ink, Mark::Rings, [point]).named(Naming::None));
            } else if !queue.can_grow_for_ever() {
                top = top.max(peak_of(&samples).min(2.0 * top));
            }
            lines.push((&companion.queue, pass_for(*naming), samples));
        }
        let top = round_up(capped(self.measure, top));
        loop {
            let values: Vec<Vec<f64>> = lines.iter().map(|line| line.2.iter().map(|at| at.value).collect()).collect();
            let more = range.bends(&xs, &values, top, pass.points.saturating_sub(xs.len()));
            if more.is_empty() {
                break;
            }
            for (place, x) in more {
                xs.insert(place, x);
                for (queue, pass, samples) in &mut lines {
                    samples.insert(place, self.sample(across.set(queue, x), *pass)?);
                }
            }
        }

        let is_smooth = !range.is_whole && (pass.points < MOST_POINTS || xs.len() >= MOST_POINTS);
        let line = |name: &str, ink, mark, samples: &[Sample], value: fn(&Sample) -> f64| Series {
            is_smooth,
            ..curve(name, ink, mark, &xs, samples.iter().map(value))
        };
        let (own, mut series) = (&lines[0].2, Vec::new());
        let method = method_of(own);
        for ((companion, naming), (.., samples)) in others.iter().zip(&lines[1..]) {
            // A name with a method in it is too long for the margin.
            let (name, naming) = match method_of(samples) {
                rougher if rougher > method => (companion.labelled(rougher), Naming::Legend),
                _ => (companion.name.clone(), *naming),
            };
            series.push(line(&name, companion.ink, Mark::Thin, samples, |sample| sample.value).named(naming));
        }
        series.extend(rings);
        series.extend(self.textbook_curves(pass)?);
        let (ink, half_widths) = match method {
            Method::Simulated => (Ink::Simulated, own.iter().map(|sample| sample.half_width).collect()),
            _ => (Ink::Theory, Vec::new()),
        };
        let main = line(name.unwrap_or(self.measure.short()), ink, Mark::Line, own, |sample| sample.value);
        if range.is_whole && xs.len() <= MAX_DOTTED {
            series.push(Series { mark: Mark::Dots, ..main.clone() }.named(Naming::None));
        }
        series.push(main.plus_minus(&half_widths).named(if name.is_some() { Naming::Direct } else { Naming::Quiet }));

        let y = Axis::linear(measure_label(self.measure, self.subject.unit), 0.0, top);
        let mut chart = Chart::new(self.columns.axis(), y, series, self.summary());
        let passes_one = across == Parameter::Load && range.high > 1.0;
        chart.guides.extend(passes_one.then(|| Guide::vertical(1.0, "", Ink::Reference)));
        chart.add_note(&self.why_it_falls(own).unwrap_or_default());
        Ok(chart.found_by(method))
    }

    /// The approximation and the bound beside the means of one server, whose true curve shows how good they are.
    fn textbook_curves(&self, pass: Pass) -> Result<Vec<Series>> {
        let (queue, across) = (&self.subject.queue, self.columns.parameter);
        let is_mean = matches!(self.measure, Measure::L | Measure::Lq | Measure::W | Measure::Wq);
        if !is_mean || queue.servers != Some(1) || across == Parameter::Servers {
            return Ok(Vec::new());
        }
        let xs = self.columns.points(TEXTBOOK_POINTS, queue, &[]);
        let at = |&x: &f64| across.set(queue, x).map_or(Ok(None), |queue| or_gap(textbook(&queue, pass.work), None));
        let points: Vec<_> = xs.iter().map(at).collect::<Result<_>>()?;
        let lines = [("textbook", Ink::Theory), ("Kingman’s bound", Ink::Lost)].into_iter().enumerate();
        let line = |(index, (name, ink)): (usize, _)| {
            let value = |point: &Option<Textbook>| {
                point.as_ref().map_or(f64::NAN, |point| self.measure.of([&point.approximation, &point.bound][index]))
            };
            curve(name, ink, Mark::Dashed, &xs, points.iter().map(value))
        };
        Ok(if points.iter().any(Option::is_some) { lines.map(line).collect() } else { Vec::new() })
    }

    /// A sentence, if the measure falls anywhere as the load rises.
    fn why_it_falls(&self, samples: &[Sample]) -> Option<String> {
        let is_reversed = match self.columns.parameter {
            Parameter::Load | Parameter::Lambda | Parameter::Population => false,
            // Slower or fewer servers serve fewer, which surprises no one.
            Parameter::Mu | Parameter::Servers if self.measure != Measure::Throughput => true,
            _ => return None,
        };
        let (mut peak, mut falls) = (0.0f64, false);
        for index in 0..samples.len() {
            let Sample { value, half_width, .. } = samples[if is_reversed { samples.len() - 1 - index } else { index }];
            falls |= value + half_width < peak * (1.0 - FALL);
            peak = peak.max(finite(value - half_width));
        }
        let (queue, is_time) = (&self.subject.queue, matches!(self.measure, Measure::W | Measure::Wq));
        let reason = match self.measure {
            Measure::VarN => "the number present stays ever closer to its greatest",
            _ if is_time && queue.theta > 0.0 => "more give up, and they leave sooner than those who are served",
            _ if is_time && queue.can_be_full() && !queue.is_clockwork() => {
                "it counts only those who are let in, and more are turned away"
            }
            _ if queue.arrival.atoms().is_some() => "regular arrivals fall in and out of step with the services",
            _ if method_of(samples) == Method::Simulated => "short runs scatter, most of all at high loads",
            _ => "the mix of customers who get served changes",
        };
        falls.then(|| [self.measure.short(), " falls as the load rises: ", reason, "."].concat())
    }
}
