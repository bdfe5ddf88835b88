use super::*;
use crate::input::table::tests::fixture;

type Writer = fn(i64) -> String;

const UNIX_MIDNIGHT: i64 = 1_773_705_600;

fn serial(time: i64) -> f64 {
    46_098.0 + time as f64 / DAY
}

#[test]
fn dates_in_any_spelling_give_the_same_log() {
    let patterns = "%Y-%m-%dT%H:%M:%S.000Z|%d.%m.%y %H:%M:%S|%m/%d/%Y %I:%M:%S %p|%d/%m/%Y %H.%M.%S|%y-%m-%d %H:%M:%S|\
                    %Y%m%d%H%M%S|%a %b %d %H:%M:%S CET %Y|[%d/%b/%Y:%H:%M:%S +0100]|%b %d, %Y at %I:%M:%S %p";
    for pattern in patterns.split('|') {
        let text = file(STAMPS, stamps(&night(), |time| spell(pattern, time)));
        assert_eq!(assert_gives(&text, &night()), Clock::Dated(FIRST_DAY), "{pattern}");
    }
}

#[test]
fn numbers_may_be_unix_times_or_a_spreadsheets_days() {
    let writers: [Writer; 6] = [
        |time| (UNIX_MIDNIGHT + time).to_string(),
        |time| format!("{}000", UNIX_MIDNIGHT + time),
        |time| format!("{}000000000", UNIX_MIDNIGHT + time),
        |time| serial(time).to_string(),
        |time| format!("{:.6}", serial(time)),
        |time| format!("{:.5}", serial(time)).replace('.', ","),
    ];
    for write in writers {
        assert_eq!(assert_gives(&file(STAMPS, stamps(&night(), write)), &night()), Clock::Dated(FIRST_DAY));
    }
    // Seconds since midnight, in the range of a spreadsheet's dates.
    let morning = simulate(40_000, 100, 40.0);
    assert_eq!(assert_gives(&file(STAMPS, stamps(&morning, |time| time.to_string())), &morning), Clock::Unitless);
}

#[test]
fn nanoseconds_are_kept() {
    for text in [
        "ts\n1773788428000000001\n1773788428000000004",
        "ts\n2026-03-17 23:00:28.000000001\n2026-03-17 23:00:28.000000004",
    ] {
        let got = customers(data(text));
        assert!((got[1].arrival - got[0].arrival - 3e-9).abs() < 1e-10, "{text}");
    }
}

#[test]
fn a_workbooks_cells_lose_their_dust() {
    let row = |visit: &Visit| {
        let service = visit.service.map(|time| format!("{}@5", time as f64 / DAY)).unwrap_or_default();
        format!("{}@1|{}@3|{service}", serial(visit.arrival) - 1e-11, visit.wait as f64 / DAY)
    };
    let rows: Vec<String> = ["arrival|wait|service".into()].into_iter().chain(night().iter().map(row)).collect();
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    let book = fixture::zipped(&fixture::parts(&[("Calls", &rows[..]), ("Times", &["service", "4", "3", "5"])]));
    let (read_calls, account) = read(book.clone(), &answered(Topic::Sheet, "Calls"), &Work::full());
    assert_eq!(format!("{:?}", read_calls.unwrap()), format!("{:?}", data(&file(STAMPS, stamps(&night(), iso)))));
    assert_eq!(account.choices[0].options, ["Calls", "Times"]);
    let times = read(book, &answered(Topic::Sheet, "Times"), &Work::full()).0.unwrap();
    assert_eq!(times.rows, Rows::Durations(vec![4.0, 3.0, 5.0]));
}

#[test]
fn clock_times_pass_midnight_in_any_order_of_rows() {
    let rows = stamps(&night(), clock);
    let sorted_by = |key: &dyn Fn(&Visit) -> i64| {
        let mut pairs: Vec<(Visit, String)> = night().into_iter().zip(rows.clone()).collect();
        pairs.sort_by_key(|pair| key(&pair.0));
        pairs.into_iter().map(|pair| pair.1).collect()
    };
    let orders = [
        rows.clone(),
        shuffled(&rows),
        sorted_by(&|it| -it.arrival),
        sorted_by(&|it| it.end()),
        sorted_by(&|it| it.arrival % 86_400),
    ];
    for rows in orders {
        assert_eq!(assert_gives(&file(STAMPS, rows), &night()), Clock::TimeOfDay);
    }
    for pattern in ["%I:%M:%S %p", "%H.%M.%S", "%H%M%S", "1899-12-30 %H:%M:%S", "%a %H:%M:%S", "%b %d %H:%M:%S"] {
        assert_eq!(
            assert_gives(&file(STAMPS, stamps(&night(), |time| spell(pattern, time))), &night()),
            Clock::TimeOfDay
        );
    }
}

#[test]
fn a_clock_that_goes_back_begins_a_new_day() {
    let visits = days(&[0, 1, 2]);
    let mut rows = stamps(&visits, clock);
    assert_gives(&file(STAMPS, rows.iter().rev().cloned()), &visits);
    assert_gives(&file(STAMPS, stamps(&visits, |time| spell("%I:%M:%S", time))), &visits);
    let pooled = read_with(&file(STAMPS, rows.clone()), &answered(Topic::Days, "rows out of order"));
    assert!(customers(pooled.0.unwrap()).iter().all(|one| one.arrival < DAY));
    // Rows that were entered late do not.
    rows[2..50].rotate_left(1);
    rows[62..115].rotate_left(4);
    assert_gives(&file(STAMPS, rows), &visits);
}

#[test]
fn the_date_may_stand_apart() {
    let visits = night();
    let beside = |date: &dyn Fn(usize) -> String| {
        stamps(&visits, clock)
            .into_iter()
            .enumerate()
            .map(|(at, row)| format!("{row};{}", date(at)))
            .collect::<Vec<_>>()
    };
    let heading = format!("{STAMPS};Datum");
    let texts = [
        file(&heading, shuffled(&beside(&|at| spell("%d.%m.%Y", visits[at].arrival)))),
        file(&heading, beside(&|at| spell("%y%m%d", visits[at].arrival))),
        file(&heading, beside(&|_| "2026-03-17".into())),
        file(&heading, beside(&|at| if at == 0 { "17 March 2026" } else { "" }.into())),
        file(
            "n;Arrival date;Arrival time;Start date;Start time;End date;End time",
            stamps(&visits, |time| spell("%Y-%m-%d;%H:%M:%S", time)).iter().map(|row| row.replace(";;", ";;;")),
        ),
    ];
    for text in texts {
        assert_eq!(assert_gives(&text, &visits), Clock::Dated(FIRST_DAY));
    }
    let visits = days(&[0, 3]);
    let mut rows = stamps(&visits, clock);
    rows.insert(60, "Friday 20 March 2026".into());
    assert_eq!(
        assert_gives(&file(&format!("Tuesday 17 March 2026\n{STAMPS}"), rows), &visits),
        Clock::Dated(FIRST_DAY)
    );
}

#[test]
fn elapsed_time_is_true_across_a_change_of_offset() {
    for (winter, summer) in [("+01:00", "+02:00"), (" CET", " CEST")] {
        let write = |time: i64| if time < 86_400 { iso(time) + winter } else { iso(time + 3600) + summer };
        let text = file(STAMPS, stamps(&night(), write));
        assert_gives(&text, &night());
        assert_noted(&read_text(&text).1, "UTC+01:00");
    }
}

#[test]
fn placeholders_are_blanks() {
    let writers: [(Writer, &str); 7] = [
        (iso, "NULL"),
        (iso, "0000-00-00 00:00:00"),
        (iso, "1900-01-01"),
        (iso, "1970-01-01 01:00:00"),
        (iso, "abandoned"),
        (|time| (UNIX_MIDNIGHT + time).to_string(), "0"),
        (|time| time.to_string(), "-1"),
    ];
    for (write, blank) in writers {
        assert_gives(&file(STAMPS, stamps(&night(), write)).replace(";;", &format!(";{blank};")), &night());
    }
    assert_gives(&file(STAMPS, stamps(&days(&[0]), clock)).replace(";;", ";0:00:00;"), &days(&[0]));
}

#[test]
fn the_last_row_may_settle_the_order_of_day_and_month() {
    // 1 and 2 April, and only after the rows that are sampled, the 13th.
    let visits = [simulate(15 * 86_400, 1500, 60.0), simulate(27 * 86_400, 1, 60.0)].concat();
    for pattern in ["%d/%m/%Y %H:%M:%S", "%m/%d/%Y %H:%M:%S"] {
        let (read, account) = read_text(&file(STAMPS, stamps(&visits, |time| spell(pattern, time))));
        assert_eq!((read.unwrap().clock, account.question), (Clock::Dated(FIRST_DAY + 15), None));
    }
}

#[test]
fn an_order_that_the_file_leaves_open_is_asked_for() {
    let written = |on: &[i64]| file(STAMPS, stamps(&days(on), |time| spell("%m/%d/%Y %H:%M:%S", time)));
    let (one_day, account) = read_text(&written(&[16]));
    assert!(one_day.is_ok() && account.question.is_none());
    assert_noted(&account, "only the weekday");

    let (running_on, account) = read_text(&written(&[16, 17, 18]));
    assert_eq!(
        (running_on.unwrap().clock, account.question.unwrap().taken.as_str()),
        (Clock::Dated(FIRST_DAY + 16), "month first")
    );

    let scattered = written(&[16, 50, 110]);
    let (unclear, account) = read_text(&scattered);
    assert!(unclear.unwrap_err().message().contains("date_order") && account.question_text.contains("2 Apr 2026"));
    let mut options = Options::default();
    options.set("date_order", "month-first").unwrap();
    let (clear, account) = read_with(&scattered, &options);
    assert_eq!((clear.unwrap().clock, account.question), (Clock::Dated(FIRST_DAY + 16), None));
    assert!(refused("arrival\n17/03/2026 08:00\n03/18/2026 08:00").contains("mix two orders"));
}

#[test]
fn the_last_row_may_settle_the_decimal_mark() {
    let rows = || (0..1200).map(|at| format!("{},{:03}", 1 + at % 7, 1 + at % 9));
    for (last, first) in [("2,5", 1.001), ("2,500.5", 1001.0)] {
        let Rows::Durations(times) =
            data(&file("service;note", rows().chain([last.into()]).map(|row| row + ";x"))).rows
        else {
            panic!()
        };
        assert_eq!(times[0], first);
    }
    assert_eq!(customers(data("arrival;x\n190;a\n870;b\n1.250;c\n2.311;d"))[3].arrival, 2311.0);
}
