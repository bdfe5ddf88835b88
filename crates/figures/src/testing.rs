//! Checks that the tests of every family share.

use crate::plot::{Caption, Picture, svg};
use crate::{Chart, Mark, Point};

/// Whether some of a chart's data can be seen. The dot for the present model does not count.
fn shows_data(chart: &Chart) -> bool {
    let is_inside =
        |&(x, y): &Point| [chart.x.share(x), chart.y.share(y)].iter().all(|at| (-1e-9..=1.0 + 1e-9).contains(at));
    let mut points = chart.series.iter().filter(|series| series.mark != Mark::Handle).flat_map(|series| &series.points);
    chart.heat.as_ref().map_or_else(|| points.any(is_inside), |heat| heat.values.iter().any(|&value| value > 0.0))
}

/// Asserts that a chart shows data, says what it shows, can be exported, and is clearly labelled at any size.
#[track_caller]
pub(crate) fn assert_drawn(chart: &Chart, what: &str) {
    assert!(shows_data(chart), "{what} shows nothing: {}", chart.summary);
    assert!(!chart.summary.is_empty() && !chart.summary.contains("NaN"), "{what}: {}", chart.summary);
    assert!(!svg(Picture::Chart(chart), &Caption::default()).contains("NaN"), "{what}");
    crate::plot::tests::assert_labels_clear(chart, what);
}
