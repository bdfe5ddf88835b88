//! A chart's numbers under the pointer.

use crate::{Chart, Heat, Ink, Mark, Point, Series, format};

/// The most series that a read-out lists.
const MAX_LINES: usize = 12;

/// The values nearest to the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct Readout {
    /// Where they stand on the x axis.
    pub x: f64,
    pub heading: String,
    pub lines: Vec<(Ink, String, String)>,
}

impl Readout {
    pub fn at(chart: &Chart, (x, y): Point) -> Option<Self> {
        let heading = |x| format!("{} = {}", chart.x.label, chart.x.text(x));
        if let Some(Heat { name, xs, ys, values, .. }) = &chart.heat {
            let (column, row) = (nearest(xs.iter().copied(), x)?, nearest(ys.iter().copied(), y)?);
            let lines = vec![
                (Ink::Reference, chart.y.label.clone(), chart.y.text(ys[row])),
                (Ink::Theory, name.clone(), format::figure(*values.get(row * xs.len() + column)?)),
            ];
            return Some(Self { x: xs[column], heading: heading(xs[column]), lines });
        }
        let xs = || chart.listed().flat_map(|series| &series.points).map(|point| point.0);
        let x = xs().nth(nearest(xs(), x)?)?;
        let ink =
            |series: &Series| series.ink_at(series.points.partition_point(|point| point.0 <= x).saturating_sub(1));
        let lines = chart.listed().filter_map(|series| Some((ink(series), series.name.clone(), value_at(series, x)?)));
        Some(Self { x, heading: heading(x), lines: lines.take(MAX_LINES).collect() })
    }
}

fn nearest(values: impl Iterator<Item = f64>, to: f64) -> Option<usize> {
    values
        .enumerate()
        .filter(|pair| pair.1.is_finite())
        .min_by(|a, b| (a.1 - to).abs().total_cmp(&(b.1 - to).abs()))
        .map(|pair| pair.0)
}

/// A series' value at `x`. Between its points a curve is read off its line, and marked as rough.
fn value_at(series: &Series, x: f64) -> Option<String> {
    if let Some(index) = series.points.iter().rposition(|point| point.0 == x) {
        let y = Some(series.points[index].1).filter(|y| !y.is_nan())?;
        return Some(match series.spread.get(index) {
            Some(&(low, high)) if series.mark == Mark::Band => {
                format!("{} to {}", format::brief(low), format::brief(high))
            }
            Some(&(_, high)) if high.is_finite() => format!("{} ± {}", format::figure(y), format::trimmed(high - y, 2)),
            _ => format::figure(y),
        });
    }
    let pair = series.points.windows(2).find(|pair| pair[0].0 < x && x < pair[1].0)?;
    let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
    match series.mark {
        Mark::Steps => Some(format::figure(y0)),
        Mark::Line | Mark::Thin | Mark::Dashed | Mark::Area if y0 == y1 => Some(format::figure(y0)),
        Mark::Line | Mark::Thin | Mark::Dashed | Mark::Area if (y0 + y1).is_finite() => {
            Some(format!("≈ {}", format::brief(y0 + (y1 - y0) * (x - x0) / (x1 - x0))))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;

    #[test]
    fn the_readout_snaps_to_the_nearest_state() {
        let series = vec![
            Series::new("π", Ink::Theory, Mark::Bars(1.0), [(0.0, 0.3), (1.0, 0.7)]),
            Series::new("seen", Ink::Simulated, Mark::Dots, [(1.0, 0.5)]).plus_minus(&[0.25]),
        ];
        let chart = Chart::new(Axis::states("state", 0, 1), Axis::default(), series, "");
        let readout = Readout::at(&chart, (0.8, 0.0)).unwrap();
        let values: Vec<&str> = readout.lines.iter().map(|line| line.2.as_str()).collect();
        assert_eq!((readout.x, values), (1.0, vec!["0.7000", "0.5000 ± 0.25"]));
    }
}
