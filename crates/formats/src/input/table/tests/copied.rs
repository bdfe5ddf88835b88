use super::fixture::workbook;
use super::*;
use crate::input::forecast::{self, Answers};

fn copied(rows: &[&str]) -> String {
    open(workbook(rows), None, &Work::full()).unwrap().copied(&Work::full()).unwrap()
}

#[test]
fn cells_are_written_as_the_sheet_shows_them_but_with_all_their_digits() {
    assert_eq!(
        copied(&["", "|two\nlines", "0.30000000000000004|1e-20|0.12345@4"]),
        "\n\ttwo lines\t\n0.3\t1e-20\t12.345%\n"
    );
    let times = copied(&["46098@1|46098.99999999999@1|46098@6|1.25@2|0.002083333333@3|0.0000405@5|-1@3"]);
    assert_eq!(times, "2026-03-17 0:00\t2026-03-18 0:00\t2026-03-17\t30:00\t0:03:00\t0:00:03.499\t-1\n");
}

#[test]
fn a_forecast_keeps_its_times_dates_and_fractions() {
    let starts = [
        ["0.9583333333333@2", "0.9791666666667@2", "1@2"],
        ["46098.9583333333@1", "46098.9791666667@1", "46099@1"],
        ["46098@6|0.9583333333333@2", "46098@6|0.9791666666667@2", "46099@6|0@2"],
    ];
    for (times, heading) in starts.into_iter().zip(["Time", "Time", "Date|Time"]) {
        let values = ["1.125|0.002083333333@5", "2.375|0.002314814815@5", "3.625|0.002320601852@5"];
        let rows: Vec<String> = times.iter().zip(values).map(|(time, values)| format!("{time}|{values}")).collect();
        let text = copied(&["Week 12", "", &format!("{heading}|Calls|AHT"), &rows[0], &rows[1], &rows[2]]);
        let read = forecast::read(&text, &Answers::default()).0.unwrap();
        assert_eq!((read.period, read.opens), (1800.0, Some(23.0 * 3600.0)), "{text}");
        assert_eq!((read.arrivals, read.handling), (vec![1.125, 2.375, 3.625], Some(vec![180.0, 200.0, 200.5])));
    }
}
