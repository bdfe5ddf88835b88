//! A chart's numbers as a table.

use crate::queue::pin_name;
use crate::{Cell, Chart, Point, Table};

impl Chart {
    /// A column for x and for each series, and a row for each x that any series has. A heat map has a row for each cell.
    pub fn table(&self) -> Table {
        let others = if self.is_recorded && self.series.len() > 1 { ", or as their headings say" } else { "" };
        let caption = format!("These numbers are {}{others}.", self.basis());
        let cell = |value: f64| if value.is_nan() { Cell::Blank } else { Cell::Number(value) };
        if let Some(heat) = &self.heat {
            let places = heat.ys.iter().flat_map(|&y| heat.xs.iter().map(move |&x| (x, y)));
            let rows =
                places.zip(&heat.values).map(|((x, y), &value)| vec![self.x.cell(x), self.y.cell(y), cell(value)]);
            return Table::new(
                caption,
                vec![self.x.label.clone(), self.y.label.clone(), heat.name.clone()],
                rows.collect(),
            );
        }
        let mut columns: Vec<(String, Vec<Point>)> = Vec::new();
        for series in self.listed() {
            columns.push((series.name.clone(), series.points.clone()));
            if !series.spread.is_empty() {
                let bound = |pick: fn(&Point) -> f64| {
                    series.points.iter().zip(&series.spread).map(|(p, s)| (p.0, pick(s))).collect()
                };
                columns.push((format!("{}, low", series.name), bound(|spread| spread.0)));
                columns.push((format!("{}, high", series.name), bound(|spread| spread.1)));
            }
        }
        // Series that share a heading are the parts of one distribution.
        let plain = columns.len();
        for series in self.listed().filter(|series| !series.cumulative.1.is_empty()) {
            let (heading, sums) = &series.cumulative;
            let points = series.points.iter().zip(sums).map(|(point, &sum)| (point.0, sum));
            match columns[plain..].iter_mut().find(|column| column.0 == *heading) {
                Some(column) => column.1.extend(points),
                None => columns.push((heading.clone(), points.collect())),
            }
        }
        let mut xs: Vec<f64> =
            columns.iter().flat_map(|column| &column.1).map(|point| point.0).filter(|x| x.is_finite()).collect();
        xs.sort_unstable_by(f64::total_cmp);
        xs.dedup();
        let mut rows: Vec<_> =
            xs.iter().map(|&x| [vec![self.x.cell(x)], vec![Cell::Blank; columns.len()]].concat()).collect();
        for (column, (_, points)) in columns.iter().enumerate() {
            for &(x, y) in points.iter().filter(|point| point.0.is_finite()) {
                rows[xs.partition_point(|&other| other < x)][column + 1] = cell(y);
            }
        }
        let headings = [self.x.label.clone()].into_iter().chain(columns.into_iter().map(|column| column.0));
        Table::new(caption, headings.collect(), rows)
    }

    /// The table with a last column for the method, and with its `pins` spelt out, since a CSV has no caption.
    /// A log's columns each name their own.
    pub fn csv(&self, pins: &[String]) -> String {
        let mut table = self.table();
        for (index, parameters) in pins.iter().enumerate() {
            let name = pin_name(index);
            for heading in table.headings.iter_mut().filter(|heading| heading.starts_with(&name)) {
                heading.insert_str(name.len(), &format!(" ({parameters})"));
            }
        }
        if !self.is_recorded {
            table.headings.push("method".into());
            table.rows.iter_mut().for_each(|row| row.push(Cell::Method(self.method)));
        }
        table.csv()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Axis, Ink, Mark, Series};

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
        let csv = chart().csv(&[]);
        let rows: Vec<&str> = csv.lines().skip(1).collect();
        assert_eq!(rows, [r#""'=1+1",0.30000000000000004,,,,exact"#, r#""say ""hi"", twice",0.7,0.5,0.25,0.75,exact"#]);
    }
}
