use numerics::testing::seeded;
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::input::matrix::decode;

const CALLS: [f64; 4] = [120.0, 1350.0, 98.5, 60.0];
const PLAIN: &str =
    "Interval,Calls,AHT (s),Agents\n08:00,120,200,16\n08:30,1350,190,150\n09:00,98.5,185,13\n09:30,60,210,9";

fn answered(text: &str, answers: &[(Topic, &str)]) -> (Result<Forecast, Faults>, Account) {
    let mut all = Answers::default();
    answers.iter().for_each(|&(topic, option)| all.set(topic, option.into()));
    read(text, &all)
}

fn forecast(text: &str) -> Forecast {
    answered(text, &[]).0.unwrap_or_else(|faults| panic!("{text}\n{faults:?}"))
}

fn faults(text: &str) -> String {
    answered(text, &[]).0.expect_err(text).join("\n")
}

fn notes(text: &str) -> String {
    answered(text, &[]).1.notes.join("\n")
}

/// A table of times, parted by bars, with 1, 2, 3… thousand calls.
fn with_times(heading: &str, times: &str) -> String {
    let rows = times.split('|').zip(1..).map(|(time, row)| format!("{time}\t{row}000\n"));
    format!("{heading}\tCalls\n{}", rows.collect::<String>())
}

/// The opening hour, the minutes in a period, and the row that each period came from, or 0.
fn timed(heading: &str, times: &str) -> (f64, f64, Vec<u32>) {
    let Forecast { opens, period, arrivals, .. } = forecast(&with_times(heading, times));
    (opens.unwrap_or(0.0) / 3600.0, period / 60.0, arrivals.iter().map(|count| (count / 1000.0) as u32).collect())
}

#[test]
fn a_table_is_the_same_however_it_is_saved() {
    let plain = forecast(PLAIN);
    assert_eq!((plain.period, plain.opens, &plain.arrivals[..]), (1800.0, Some(28_800.0), &CALLS[..]));
    assert_eq!((&plain.handling, &plain.staff), (&Some(vec![200.0, 190.0, 185.0, 210.0]), &Some(vec![16, 150, 13, 9])));
    let body = PLAIN.split_once('\n').unwrap().1;
    let saved = [
        PLAIN.replace(',', "\t"),
        PLAIN.replace(',', " "),
        PLAIN.replace(',', "   "),
        PLAIN.replace(',', ", ").replace('\n', ",\r\n"),
        PLAIN.replace("1350", "\"1,350\""),
        format!("\u{feff}sep=;\n{}", PLAIN.replace(',', ";").replace('.', ",").replace("1350", "1.350")),
        format!("\"{}\"", PLAIN.replace(',', "\",\"").replace('\n', "\"\n\"")),
        format!("|{}|", PLAIN.replace(',', " | ").replace('\n', "|\n|")),
        format!("Call forecast, week 9\nPrinted:,2024-03-01,12:00\n\n{PLAIN}\n,,,\nTotal,1628.5,,\nSource: planning"),
        format!("{PLAIN}\n,1628.5,,"),
        PLAIN.replace("Agents", "Agents,Note").replace(",16\n", ",16,5\" disk\n").replace(",13\n", ",13,3\" disk\n"),
        format!("Time,Offered,Handle time,Staff\nhh:mm,calls,sec,FTE\n{body}"),
        format!("Uhrzeit,Anrufe,Bearbeitungszeit (Sek.),Mitarbeiter\n{body}\nSumme,1628.5"),
        format!("Heure,Appels,DMT,Effectif\n{body}"),
        format!("Hora,Llamadas,TMO,Agentes\n{body}"),
        format!("Forecast for Monday\n{body}"),
        body.replace(',', " ").replace('.', ","),
        "Agents;Team;Calls answered;AHT;Calls offered;SL %;Start;End\n9;A;1;3:30;60;80%;9:30;10:00\n\
         13;A;1;3:05;98,5;80%;9:00;9:30\n150;A;1;3:10;1 350;80%;8:30;9:00\n16;A;1;3:20;120;80%;8:00;8:30"
            .into(),
        "Week 9\nTime,8:00,8:30,9:00,9:30,Total\nCalls,120,1350,98.5,60,1628.5\nAHT,0:03:20,0:03:10,185 s,3.5 min,\n\
         Agents,16,150,13,9,"
            .into(),
        "Time  Calls per hour  Handle time  Agents\n8:00 AM  240  200  16\n8:30 AM  2700  190  150\n\
         9:00 AM  197  185  13\n9:30 AM  120  210  9"
            .into(),
        "  time calls aht agents\n0 08:00 120 200 16\n1 08:30 1350 190 150\n2 09:00 98.5 185 13\n3 09:30 60 210 9"
            .into(),
    ];
    for text in saved {
        assert_eq!(forecast(&text), plain, "{text}");
    }
    let utf16 = PLAIN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(forecast(&decode(utf16).unwrap()), plain);
}

#[test]
fn times_are_read_in_any_form() {
    let forms = "11:30|12:00|12:30|13:00 11:30AM|12PM|12:30PM|1PM 11:30|12:00|12:30|1:00 11.30|12.00|12.30|13.00 \
                 11.3|12|12.3|13 11,5|12|12,5|13 1130|1200|1230|1300 11h30|12h|12h30|13h 690|720|750|780 \
                 0.479167|0.5|0.520833|0.541667 45355.4792|45355.5|45355.5208|45355.5417 \
                 11:30-12:00|12:00-12:30|12:30-1:00|1:00-1:30 11:30-11:59|12:00-12:29|12:30-12:59|13:00-13:29 \
                 2024-03-04T11:30Z|2024-03-04T12:00Z|2024-03-04T12:30Z|2024-03-04T13:00Z";
    for times in forms.split_whitespace() {
        assert_eq!(timed("Time", times), (11.5, 30.0, vec![1, 2, 3, 4]), "{times}");
    }
    assert_eq!(timed("Hour", "8|9|10"), (8.0, 60.0, vec![1, 2, 3]));
    assert_eq!(timed("Hour ending", "1|2|3"), (0.0, 60.0, vec![1, 2, 3]));
    assert_eq!(timed("Time", "0000|0015|0030"), (0.0, 15.0, vec![1, 2, 3]));
}

#[test]
fn rows_are_put_in_order_of_time() {
    assert_eq!(timed("Time", "23:00|23:30|00:00|00:30"), (23.0, 30.0, vec![1, 2, 3, 4]));
    assert_eq!(timed("Time", "Day 1 23:00|Day 1 23:30|Day 2 00:00"), (23.0, 30.0, vec![1, 2, 3]));
    assert_eq!(timed("Time", "00:30|00:00|23:30|23:00"), (23.0, 30.0, vec![4, 3, 2, 1]));
    assert_eq!(timed("Time", "22:00|23:00|01:00|02:00"), (22.0, 60.0, vec![1, 2, 0, 3, 4]));
    assert_eq!(timed("Time", "10:00|11:00|8:00|9:00"), (8.0, 60.0, vec![3, 4, 1, 2]));
    assert_eq!(timed("Day\tTime", "Sun\t22:00|\t23:00|Mon\t0:00"), (22.0, 60.0, vec![1, 2, 3]));
    assert_eq!(timed("Date\tTime", "4/3/24\t22:00|4/3/24\t23:00|4/3/24\t0:00"), (22.0, 60.0, vec![1, 2, 3]));
    for dates in ["01/02/2024|02/02/2024|04/02/2024", "02/01/2024|02/02/2024|02/04/2024", "Sat|Sun|Tue"] {
        assert_eq!(timed("Date", dates), (0.0, 1440.0, vec![1, 2, 0, 3]), "{dates}");
    }
}

#[test]
fn a_week_may_be_long_or_have_a_column_for_each_day() {
    let clock = |at: usize| format!("{:02}:{:02}", at % 288 / 12, at % 12 * 5);
    let row = |at: usize| format!("{} Mar 2024,{},{at}\n", 4 + at / 288, clock(at));
    let long = |rows: usize| format!("Date,Time,Calls\n{}", (0..rows).map(row).collect::<String>());
    let week = forecast(&long(2016));
    assert!(week.period == 300.0 && week.arrivals.iter().copied().eq((0..2016).map(f64::from)));
    let across =
        |at: usize| format!("{}{}\n", clock(at), (0..7).map(|day| format!(",{}", 288 * day + at)).collect::<String>());
    assert_eq!(
        forecast(&format!("Time,Mon,Tue,Wed,Thu,Fri,Sat,Sun\n{}", (0..288).map(across).collect::<String>())),
        week
    );
    for text in [long(2017), long(5000), with_times("Time", "2024-03-04 8:00|2024-03-04 8:05|2024-03-12 8:00")] {
        assert!(faults(&text).starts_with("The limit is 2,016 periods"));
    }
    let days_down = forecast("Day,8:00,9:00,10:00\nMon,1,2,3\nTue,4,5,6");
    assert_eq!(
        forecast("Monday\nTime,Calls\n8:00,1\n9:00,2\n10:00,3\nTuesday\nTime,Calls\n8:00,4\n9:00,5\n10:00,6"),
        days_down
    );
    assert_eq!(
        (&days_down.arrivals[..4], &days_down.arrivals[23..]),
        (&[1.0, 2.0, 3.0, 0.0][..], &[0.0, 4.0, 5.0, 6.0][..])
    );
}

#[test]
fn what_is_missing_is_filled_in_and_said() {
    let text = "Time,Calls,AHT,Staff\n8:00,10,200,2.6\n8:30,0,#DIV/0!,1\n9:00,,,\n10:00,8,100,2";
    let Forecast { arrivals, handling, staff, .. } = forecast(text);
    assert_eq!((arrivals, staff), (vec![10.0, 0.0, 0.0, 0.0, 8.0], Some(vec![3, 1, 0, 0, 2])));
    assert_eq!(handling, Some(vec![200.0, 200.0, 200.0, 200.0, 100.0]));
    for said in ["Closed before line 5:", "taken as none: line 4.", "whole people: line 2.", "taken as seconds."] {
        assert!(notes(text).contains(said), "{}", notes(text));
    }
    let uneven = with_times("Time", "8:00|8:30|9:00|10:00");
    let longer = answered(&uneven, &[(Topic::Gaps, "the row before")]).0.unwrap();
    assert_eq!(longer.arrivals, [1000.0, 2000.0, 1500.0, 1500.0, 4000.0]);
    assert_eq!(forecast(&with_times("Time", "8:00-8:30|8:30-9:30")).arrivals, [1000.0; 3]);
}

#[test]
fn every_guess_can_be_changed() {
    let text = "8:00\t12\t45\n9:00\t1,200\t30";
    assert_eq!((forecast(text).arrivals, forecast(text).staff), (vec![12.0, 1200.0], Some(vec![45, 30])));
    assert!(notes(text).contains("“1,200” is read as 1200,"));
    let answers = [
        (Topic::Staff, "none"),
        (Topic::Handling, "Column 3 (45…)"),
        (Topic::HandlingUnit, "hours"),
        (Topic::DecimalMark, "a comma"),
        (Topic::ArrivalUnit, "rates per minute"),
    ];
    let Forecast { arrivals, handling, staff, .. } = answered(text, &answers).0.unwrap();
    assert_eq!((arrivals, handling, staff), (vec![720.0, 72.0], Some(vec![162_000.0, 108_000.0]), None));
    assert!(answered(text, &answers[1..]).0.unwrap_err()[0].contains("chosen twice"));
    for text in ["Calls\n12\n30\n7", "Period,Calls\n1,12\n2,30\n3,7"] {
        assert!(faults(text).contains("how long each row lasts"));
        let read = answered(text, &[(Topic::Period, "15 min")]).0.unwrap();
        assert_eq!((read.period, read.opens, read.arrivals), (900.0, None, vec![12.0, 30.0, 7.0]));
    }
}

#[test]
fn the_staff_show_the_unit_of_the_handling_time() {
    let seconds = |time: &str, staff: u32| {
        forecast(&format!("Time,Patients,Visit length,Staff\n8:00,6,{time},{staff}\n9:00,6,{time},{staff}"))
            .handling
            .unwrap()[0]
    };
    assert_eq!([seconds("120", 14), seconds("1:30", 11), seconds("1.5", 11)], [7200.0, 5400.0, 5400.0]);
    assert_eq!([seconds("300", 1), seconds("5:00", 1), seconds("0.003125", 1)], [300.0, 300.0, 270.0]);
    assert_eq!([seconds("01:30:00", 11), seconds("05:00:00", 1)], [5400.0, 300.0]);
}

#[test]
fn bad_rows_are_named_by_line() {
    let spoilt = [
        ("08:00,", "8:0O,", "Line 2: “8:0O” is not a time"),
        ("09:30,", "half nine,", "Line 5: “half nine” is not a time"),
        ("09:00", "", "Line 4: the time is missing"),
        ("09:00", "08:30", "Line 4: “08:30” is also the time of line 3"),
        ("09:30", "09:40", "Line 5: “09:40” does not fit periods of 30 min"),
        ("09:00", "19:00", "is out of order"),
        ("120", "#N/A", "Line 2: “#N/A” is not a number of arrivals"),
        ("120", "-120", "Line 2: “-120” is negative"),
        ("120", "12%", "Line 2: “12%” is not a number"),
        ("120", "", "Line 2: the arrivals are missing"),
        ("1350", "1,350", "Line 3 has 5 cells, where 4 are expected"),
        ("190", "", "Line 3: the handling time is missing"),
        ("190", "0", "Line 3: those who arrive cannot be handled in “0”"),
        (",13\n", ",\n", "Line 4: the staff are missing"),
    ];
    for (good, bad, said) in spoilt {
        let faults = faults(&PLAIN.replace(good, bad));
        assert!(faults.contains(said), "{bad}: {faults}");
    }
    assert!(faults("Prévision\r\n\r\nHeure;Appels\r\n8:00;x\r\n9:00;2\r\n10:00;y").contains("\nLine 6: “y”"));
    assert!(faults("Time,8:00,9:00,10:00\nCalls,1,x,3").starts_with("Column 3: “x”"));
    assert!(faults("8:00 12 200 3\n8:30 12 3\n9:00 10 200 3").starts_with("Line 2 has 3 cells"));
    assert!(faults(&format!("{}\n", "1 ".repeat(200)).repeat(2000)).contains("too many columns"));
    assert!(faults("").starts_with("No forecast was found"));
}

const PIECES: &str = "Time|Calls|AHT|Agents|End|Date|Mon|Tue|Total|8:00|8:30|9:00|23:30|0:00|12:30|1:00|8-9|4/3/24|\
                      0|1|7|1,200|0.5|45355.5|1e300|-1|3 min|999:00|\"|é|";

fn holds_together(text: &str, choices: &[usize]) {
    let mut answers = Answers::default();
    for (choice, &at) in read(text, &answers).1.choices.iter().zip(choices).filter(|pair| *pair.1 < 8) {
        answers.set(choice.topic, choice.options[at % choice.options.len()].clone());
    }
    match read(text, &answers).0 {
        Err(faults) => assert!(!faults.is_empty() && faults.iter().all(|fault| fault.ends_with('.'))),
        Ok(Forecast { period, arrivals, handling, .. }) => {
            assert!(period >= 1.0 && (1..=2016).contains(&arrivals.len()));
            assert!(arrivals.iter().all(|count| (0.0..f64::INFINITY).contains(count)));
            assert!(handling.iter().flatten().all(|time| time.is_normal() && *time > 0.0));
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_bytes_make_the_reader_panic(edits in vec((0..PLAIN.len(), any::<u8>()), 0..12)) {
        let mut bytes = PLAIN.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        decode(bytes).into_iter().for_each(|text| holds_together(&text, &[]));
    }

    #[test]
    fn no_table_and_no_answers_make_the_reader_panic(
        rows in vec(vec(prop::sample::select(Vec::from_iter(PIECES.split('|'))), 1..5), 0..6),
        separator in "[,;\t ]",
        choices in vec(0..24_usize, 8),
    ) {
        holds_together(&rows.iter().map(|row| row.join(&separator)).collect::<Vec<_>>().join("\n"), &choices);
    }

    #[test]
    fn no_times_make_the_reader_panic(
        times in vec(r"(Mon |Sun |[1-3]/[1-3]/24 )?[012]?[0-3](:[03]0)?(-[12]?[0-3]:[02][09])?", 1..7),
        choices in vec(0..24_usize, 8),
    ) {
        holds_together(&with_times("Time", &times.join("|")), &choices);
    }
}
