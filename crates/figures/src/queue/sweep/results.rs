//! A sweep's chart before the present model is marked on it.

use models::queue::{Parameter, Queue};
use serde::{Deserialize, Serialize};
use solvers::measure::{Dimension, Measure};
use solvers::report::Method;

use super::{finite, member_name};
use crate::queue::QueueSummary;
use crate::sweep::{HEADROOM, add_dot, dot, height_at, pass_through};
use crate::{Chart, Naming, format};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SweepResults {
    /// In a chart of curves, the model's own is the last series.
    pub(super) chart: Chart,
    /// With the swept parameter blank.
    pub(super) queue: Queue,
    pub(super) measure: Measure,
    pub(super) across: Parameter,
    pub(super) shown: Shown,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Shown {
    Curves,
    /// With this parameter up its side.
    Heat(Parameter),
    MeanAtATime,
}

impl SweepResults {
    /// Whether the measure is finite nowhere.
    pub(super) fn is_blank(&self) -> bool {
        match &self.chart.heat {
            Some(heat) => !heat.values.iter().any(|value| value.is_finite()),
            None => self.chart.series.last().is_none_or(|own| !own.points.iter().any(|point| point.1.is_finite())),
        }
    }

    /// The chart with a handle at the model that `overview` describes.
    pub fn marked(&self, overview: Option<&QueueSummary>) -> Chart {
        let mut chart = self.chart.clone();
        let Some(QueueSummary { queue, estimates, .. }) = overview.filter(|_| !chart.is_empty()) else { return chart };
        let (now, value, method) =
            (self.across.of(queue), estimates.value(self.measure), estimates.method(self.measure));
        if let (Shown::MeanAtATime, Some(own)) = (self.shown, chart.series.last()) {
            let height = height_at(own, now);
            add_dot(&mut chart, "now", Naming::None, (now, height), height);
            return chart;
        }
        let (symbol, brief) = (self.measure.short(), format::brief(value));
        chart.summary +=
            &format!(" The dot marks the present model, at {}, where it is {brief}.", member_name(self.across, now));
        if let Shown::Heat(second) = self.shown {
            chart.series.push(dot("now", Naming::None, (now, second.of(queue))));
            return chart;
        }
        // The curve goes through the dot, unless it is still an earlier model's, or has other shapes than the model.
        let mut blank = queue.clone();
        self.across.blank(&mut blank);
        if self.across.set(queue, now).as_ref() != Some(queue) && now.is_finite() {
            chart.add_note("The curves are for gamma times. The dot is for the model’s own shape.");
        } else if let Some(own) = chart.series.last_mut().filter(|_| blank == self.queue && now.is_finite()) {
            pass_through(own, (now, value), estimates.half_width(self.measure).unwrap_or(0.0));
        }
        let label = match method {
            Method::Exact => format!("{symbol} = {brief}"),
            Method::Approximate => format!("{symbol} ≈ {brief}"),
            _ => format!("{symbol} ≈ {}", format::trimmed(value, 2)),
        };
        let reach = capped(self.measure, finite(value) * HEADROOM);
        add_dot(&mut chart, &label, Naming::Remark, (now, value), reach);
        chart.found_by(method)
    }
}

/// A share needs no axis above 1.
pub(super) fn capped(measure: Measure, peak: f64) -> f64 {
    if measure.about().dimension == Dimension::Share && peak > 1.0 { 1.0 } else { peak }
}
