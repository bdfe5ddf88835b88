//! A sweep's chart before the present model is marked on it.

use models::queue::Parameter;
use serde::{Deserialize, Serialize};
use solvers::measure::{Dimension, Measure};
use solvers::report::Method;

use super::{finite, member_name};
use crate::queue::QueueSummary;
use crate::sweep::{HEADROOM, add_dot, dot};
use crate::{Chart, Naming, Series, format};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SweepResults {
    /// In a chart of curves, the model's own is the last series.
    pub(super) chart: Chart,
    pub(super) measure: Measure,
    pub(super) across: Parameter,
    /// The parameter up the side of a heat map.
    pub(super) second: Option<Parameter>,
}

impl SweepResults {
    /// The chart with a handle at the model that `overview` describes.
    pub fn marked(&self, overview: Option<&QueueSummary>) -> Chart {
        let mut chart = self.chart.clone();
        let Some(QueueSummary { queue, estimates, .. }) = overview.filter(|_| !chart.is_empty()) else { return chart };
        let (now, value, method) =
            (self.across.of(queue), estimates.value(self.measure), estimates.method(self.measure));
        let (symbol, brief) = (self.measure.short(), format::brief(value));
        chart.summary +=
            &format!(" The dot marks the present model, at {}, where it is {brief}.", member_name(self.across, now));
        if let Some(second) = self.second {
            chart.series.push(dot("now", Naming::None, (now, second.of(queue))));
            return chart;
        }
        // The curve goes through the dot, unless its shapes are gamma and the model's are not.
        let is_on_curve =
            method.max(chart.method) == Method::Exact && self.across.set(queue, now).as_ref() == Some(queue);
        if let Some(Series { points, .. }) = chart.series.last_mut().filter(|_| is_on_curve && now.is_finite()) {
            let place = points.partition_point(|point| point.0 < now);
            if points.get(place).is_none_or(|point| point.0 != now) {
                points.insert(place, (now, finite(value)));
            }
        }
        let label = match method {
            Method::Exact => format!("{symbol} = {brief}"),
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
