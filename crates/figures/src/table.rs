//! A chart's numbers: as a table, as CSV, and under the pointer.

use crate::{Chart, Heat, Ink, Mark, Naming, Point, Series, format};

/// A column for x and for each series, and a row for each x that any series has.
pub struct Table {
    pub headings: Vec<String>,
    /// NaN where a series has no value.
    pub rows: Vec<Vec<f64>>,
}

impl Table {
    pub fn of(chart: &Chart) -> Self {
        if let Some(heat) = &chart.heat {
            let places = heat.ys.iter().flat_map(|&y| heat.xs.iter().map(move |&x| (x, y)));
            return Self {
                headings: vec![chart.x.label.clone(), chart.y.label.clone(), heat.name.clone()],
                rows: places.zip(&heat.values).map(|((x, y), &value)| vec![x, y, value]).collect(),
            };
        }
        let mut columns: Vec<(String, Vec<Point>)> = Vec::new();
        for series in listed(chart) {
            columns.push((series.name.clone(), series.points.clone()));
            if !series.spread.is_empty() {
                let bound = |pick: fn(&Point) -> f64| {
                    series.points.iter().zip(&series.spread).map(|(p, s)| (p.0, pick(s))).collect()
                };
                columns.push((format!("{}, low", series.name), bound(|spread| spread.0)));
                columns.push((format!("{}, high", series.name), bound(|spread| spread.1)));
            }
        }
        let mut xs: Vec<f64> =
            columns.iter().flat_map(|column| &column.1).map(|point| point.0).filter(|x| x.is_finite()).collect();
        xs.sort_unstable_by(f64::total_cmp);
        xs.dedup();
        let mut rows: Vec<Vec<f64>> = xs.iter().map(|&x| [vec![x], vec![f64::NAN; columns.len()]].concat()).collect();
        for (column, (_, points)) in columns.iter().enumerate() {
            for &(x, y) in points.iter().filter(|point| point.0.is_finite()) {
                rows[xs.partition_point(|&other| other < x)][column + 1] = y;
            }
        }
        Self {
            headings: [chart.x.label.clone()].into_iter().chain(columns.into_iter().map(|column| column.0)).collect(),
            rows,
        }
    }

    /// One cell as the page shows it.
    pub fn cell(chart: &Chart, column: usize, value: f64) -> String {
        match column {
            0 => chart.x.text(value),
            1 if chart.heat.is_some() => chart.y.text(value),
            _ if value.is_nan() => String::new(),
            _ => format::figure(value),
        }
    }

    /// Full precision, with a last column for the method. The byte-order mark lets spreadsheets read Greek letters.
    pub fn csv(chart: &Chart) -> String {
        let table = Self::of(chart);
        let line = |cells: Vec<String>| cells.join(",") + "\r\n";
        let headings = table.headings.iter().map(String::as_str).chain(["method"]).map(csv_text).collect();
        let rows = table.rows.iter().map(|row| {
            let cells = row.iter().enumerate().map(|(column, &value)| {
                let axis = [Some(&chart.x), chart.heat.as_ref().map(|_| &chart.y)].get(column).copied().flatten();
                match axis.filter(|axis| axis.is_named()) {
                    Some(axis) => csv_text(&axis.text(value)),
                    None if value.is_infinite() => "inf".into(),
                    None => format::typed(value, 17),
                }
            });
            line(cells.chain([chart.method.word().into()]).collect())
        });
        format!("\u{feff}{}{}", line(headings), rows.collect::<String>())
    }
}

/// Quotes text, and stops a spreadsheet from running it as a formula.
pub(super) fn csv_text(text: &str) -> String {
    // A sign before a plain number, as in the states of a random walk, runs nothing.
    let is_number = |rest: &str| rest.chars().all(|mark| mark.is_ascii_digit() || mark == '.');
    let is_harmless = text.trim().strip_prefix(['+', '-']).is_some_and(is_number);
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) && !is_harmless { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

fn listed(chart: &Chart) -> impl Iterator<Item = &Series> {
    chart
        .series
        .iter()
        .filter(|series| !matches!(series.naming, Naming::None | Naming::Remark) && !series.points.is_empty())
}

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
        let xs = || listed(chart).flat_map(|series| &series.points).map(|point| point.0);
        let x = xs().nth(nearest(xs(), x)?)?;
        let lines = listed(chart).filter_map(|series| Some((series.ink, series.name.clone(), value_at(series, x)?)));
        Some(Self { x, heading: heading(x), lines: lines.take(12).collect() })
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

    fn chart() -> Chart {
        let names = vec!["=1+1".into(), "say \"hi\", twice".into()];
        let series = vec![
            Series::new("π", Ink::Theory, Mark::Bars(1.0), [(0.0, 0.1 + 0.2), (1.0, 0.7)]),
            Series::new("seen", Ink::Simulated, Mark::Dots, [(1.0, 0.5)]).plus_minus(&[0.25]),
        ];
        Chart::new(Axis::named("state", names), Axis::default(), series, "")
    }

    #[test]
    fn csv_keeps_text_as_text_and_numbers_whole() {
        let csv = Table::csv(&chart());
        let rows: Vec<&str> = csv.lines().skip(1).collect();
        assert_eq!(rows, [r#""'=1+1",0.30000000000000004,,,,exact"#, r#""say ""hi"", twice",0.7,0.5,0.25,0.75,exact"#]);
    }

    #[test]
    fn a_signed_number_needs_no_guard() {
        assert_eq!(["-1", "+1", "-0.5", "-1+A1"].map(csv_text), [r#""-1""#, r#""+1""#, r#""-0.5""#, r#""'-1+A1""#]);
    }

    #[test]
    fn the_readout_snaps_to_the_nearest_state() {
        let readout = Readout::at(&chart(), (0.8, 0.0)).unwrap();
        let values: Vec<&str> = readout.lines.iter().map(|line| line.2.as_str()).collect();
        assert_eq!((readout.x, values), (1.0, vec!["0.7000", "0.5000 ± 0.25"]));
    }
}
