//! How long customers will wait.

use solvers::log::{Fit, Patience};

use super::scale::{Scale, rough_time};
use super::{MODEL, RECORDED, greatest};
use crate::{Axis, Chart, Guide, Ink, Mark, Series, evenly, round_up};

pub(super) fn survival_chart(fit: &Fit, patience: &Patience) -> Chart {
    let (mean, misleading) = (patience.mean.value, patience.mean_wait_of_those_who_gave_up);
    let longest = greatest(patience.survival.iter().map(|step| step.0));
    // The mean is shown if it does not squeeze the recorded part out of sight.
    let reach = if mean < 3.0 * longest { longest.max(1.1 * mean) } else { longest };
    let scale = Scale::of_time(fit, reach / 2.0);
    let end = round_up(reach * scale.factor);
    let steps = patience.survival.iter().map(|(time, share)| (time * scale.factor, share.value));
    let spread = patience.survival.iter().map(|(_, share)| (share.low, share.high)).collect();
    let fitted = evenly(0.0, end, 61).into_iter().map(|time| (time, (-time / (mean * scale.factor)).exp()));
    let series = vec![
        Series { spread, ..Series::new("recorded (Kaplan–Meier)", RECORDED, Mark::Steps, steps) },
        Series::new("fitted", MODEL, Mark::Line, fitted),
    ];
    let [mean_text, misleading_text] = [mean, misleading].map(|time| rough_time(fit, time));
    let shape = if patience.is_exponential { "follows" } else { "strays from" };
    let summary = format!(
        "Mean patience is {mean_text}. Those who gave up waited only {misleading_text} on average, but the more patient \
         were served first. The recorded curve allows for them, with a 95% band, and {shape} the fitted exponential."
    );
    let (x, y) = (Axis::linear(scale.label("Wait"), 0.0, end), Axis::linear("Would wait", 0.0, 1.0));
    let mut guides = vec![Guide::vertical(misleading * scale.factor, "gave up after", Ink::Lost)];
    guides.extend((mean <= reach).then(|| Guide::vertical(mean * scale.factor, "patience", MODEL)));
    let note = format!("Mean patience {mean_text}; gave up after {misleading_text}.");
    Chart { guides, note, ..Chart::new(x, y, series, summary) }.recorded()
}
