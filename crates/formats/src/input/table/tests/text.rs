use std::cell::RefCell;
use std::rc::Rc;

use super::*;

#[track_caller]
fn assert_last(text: &str, cells: &str) {
    assert_eq!(rows(text).last().unwrap().split_once(": ").unwrap().1, cells, "{text}");
}

#[test]
fn every_encoding_separator_and_line_end_gives_the_same_rows() {
    for (mark, end) in [",", ";", "\t", "|", ", ", "   "].into_iter().flat_map(|m| ["\n", "\r\n", "\r"].map(|e| (m, e)))
    {
        let text = "café,wait\n2026-03-17 10:00,5\n\n2026-03-17 10:01,7\n".replace(',', mark).replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let latin: Vec<u8> = text.chars().map(|character| character as u8).collect();
        assert!(read(latin.clone(), None).unwrap().1[0].contains("Windows-1252"));
        let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
        for bytes in [utf16(&marked, little), utf16(&marked, big), utf16(&text, little), marked.into(), latin] {
            assert_eq!(rows(bytes), ["1: café|wait", "2: 2026-03-17 10:00|5", "4: 2026-03-17 10:01|7"], "{text:?}");
        }
    }
}

#[test]
fn quoted_cells_are_unwrapped_and_their_lines_counted() {
    let text =
        "id,\"wait\r\n(s)\",note\r\n=\"007\", \"1,5\" ,\"say \"\"hi\"\"\"\r\n,,\r\n8,2,5\" disk\r\n9,\"\"\r\n\"1\"";
    assert_eq!(rows(text), ["1: id|wait\r\n(s)|note", "3: 007|1,5|say \"hi\"", "5: 8|2|5\" disk", "6: 9|", "7: 1"]);
    assert_eq!(rows("sep=;\r\na,b;c\r\n1,2;3\u{1a}"), ["2: a,b|c", "3: 1,2|3"]);
}

#[test]
fn an_unclosed_quote_swallows_nothing_and_is_named() {
    for last in ["3,c", "3,\"c\"", "3,\"c,\"\"\""] {
        let (rows, notes) = read(format!("t,note\n1,\"a\n2,b\n{last}\n4,d"), None).unwrap();
        assert_eq!((rows.len(), &*rows[1], &*rows[2]), (5, "2: 1|\"a", "3: 2|b"));
        assert!(notes[0].contains("line 2 is never closed"), "{notes:?}");
    }
    let (rows, notes) = read("t,note\n1,\"\n2,b\n3,\"\n4,d", None).unwrap();
    assert_eq!(rows.len(), 3);
    assert!(notes[0].contains("Lines 2 to 4 were read as one row"));
}

#[test]
fn titles_totals_and_lists_in_cells_do_not_sway_the_separator() {
    let titles = "Calls, March 2026; all teams\nPrinted by Lee, Kim | desk\n\n";
    assert_eq!(rows(format!("{titles}a;b\n1,5;2,5\n2,5;3\nTotal, all\n"))[3], "5: 1,5|2,5");
    assert_eq!(rows(format!("{titles}a,b\n1,2\n3\n4,5,6\nEnd; really\n"))[3..6], ["5: 1|2", "6: 3", "7: 4|5|6"]);
    assert_eq!(
        rows(format!("{titles}wait\n1\n2\n3\n"))[..2],
        ["1: Calls, March 2026; all teams", "2: Printed by Lee, Kim | desk"]
    );
    assert_last("t,tags\n1,a;b\n2,c;d|e", "2|c;d|e");
    assert_last("Report\n10:00,10:05\n10:01,10:09", "10:01|10:09");
    assert_last("id,state\nann,in use\nbob,idle", "bob|idle");
    assert_last("| a | b |\n|---|---|\n| 1 | 2 |", "|1|2|");
    assert_eq!(rows(" a | b\n---+---\n 1 | 2\n(1 row)")[1], "3: 1|2");
}

#[test]
fn commas_and_spaces_within_a_value_leave_one_column() {
    let values = ["1,5", "Mar 17, 2026 11:00 PM", "3/17/2026, 11:00:00 PM", "Tuesday, March 17, 2026 9:05 AM", "3 min"];
    let more =
        ["2026-03-17 10:00:00,123", "17 Mar 2026 10:00:00 +0100", "17.03.2026  9:05", "Tue Mar 17 10:00:00 2026"];
    for (value, heading) in
        values.into_iter().chain(more).flat_map(|v| ["", "time\n", "Arrival time\n"].map(|h| (v, h)))
    {
        assert_last(&format!("{heading}{value}\n{value}\n{value}"), value);
    }
    assert_last("Dauer, min\n1,5\n2\n2,5", "2,5");
    assert_last("seconds\n1,234.5\n17.5\n2,001", "2,001");
    assert_last("state\nLevel 1\nLevel 2", "Level 2");
    assert_last("sunny\npartly cloudy\nrain\nlight snow", "light snow");
    assert_last("weather\nvery light rain\nvery light snow", "very light snow");
    assert_last("light rain\nlight snow\nheavy rain", "heavy rain");
    assert_last("id state\nann idle\nbob busy", "bob|busy");
    assert_last("a b a c a\nb b a a c b", "b|b|a|a|c|b");
    assert_last("arrival,service\n1,5\nlunch\n2,7\n3,4\n8,1", "8|1");
    assert_last("arrival,s\n1,5\n2,7", "2|7");
    assert_last("date,time\n3/17/2026, 11:00 PM", "3/17/2026|11:00 PM");
    assert!(read("1,5\n2,7", None).unwrap().1[0].contains("put a heading over each"));
}

#[test]
fn printed_columns_keep_their_stamps_and_their_blanks() {
    let printed = [
        "Arrival time          Service start         End",
        "--------------------  --------------------  --------",
        "Mar 17, 2026 9:00 AM  Mar 17, 2026 9:01 AM  9:05 AM",
        "Mar 17, 2026 9:02 AM                        9:03 AM",
        "Mar 17, 2026 9:04 AM  Mar 17, 2026 9:05 AM  10:15 AM",
    ];
    assert_eq!(
        rows(printed.join("\n"))[..3],
        [
            "1: Arrival time|Service start|End",
            "3: Mar 17, 2026 9:00 AM|Mar 17, 2026 9:01 AM|9:05 AM",
            "4: Mar 17, 2026 9:02 AM||9:03 AM"
        ]
    );
    let pandas = "              arrival  wait\n0 2026-03-17 09:00:00   1.5\n1 2026-03-17 09:02:00  12.0";
    assert_eq!(rows(pandas)[..2], ["1: |arrival|wait", "2: 0|2026-03-17 09:00:00|1.5"]);
    assert_last("date time wait\n2026-03-17 09:00 4\n2026-03-17 09:01 15", "2026-03-17|09:01|15");
    assert_last("arrival wait\n2026-03-17 09:00 4\n2026-03-17 09:01 15", "2026-03-17 09:01|15");
    assert_last("a b\n1,5 2,5\n10,5 3", "10,5|3");
    assert_last("\"id\" \"state\"\n1 \"in use\"\n1 \"out of order\"", "1|out of order");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_refused(*b"\x1f\x8b\x08\0", "gzip");
    assert_refused("%PDF-1.7", "PDF");
    assert_refused(" [\n {\"arrival\": 1}]", "JSON");
    assert_refused("<HTML><table>", "web page");
    assert_refused(*b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls");
    assert_refused(*b"\x7fELF\x02\x01\x01\0\x01\x02\x03\x04\x05", "not text");
    assert_last("[2026-03-17 10:00],4", "[2026-03-17 10:00]|4");
}

#[test]
fn what_is_past_a_limit_is_refused_on_opening() {
    let opened = |bytes: Vec<u8>| open(bytes, None, &Work::full()).map(|_| ()).map_err(|error| error.to_string());
    assert!(opened(vec![0; MAX_BYTES + 1]).unwrap_err().contains("200 MB"));
    assert!(opened("1\n".repeat(MAX_ROWS + SPARE_ROWS + 1).into()).unwrap_err().contains("two million rows"));
    assert_eq!(opened("1\r\n".repeat(MAX_ROWS + 2).into()), Ok(()));
    assert_refused(format!("a,b\n{}", "1,".repeat(MAX_COLUMNS + 1)), "Line 2 is too long");
    assert_refused(format!("a\n1\n{}", "x".repeat(2 * MAX_ROW_BYTES)), "Line 3 is too long");
}

#[test]
fn a_large_file_is_refused_on_a_small_allowance_and_reports_progress_on_a_full_one() {
    let text = "10:00,10:05\n".repeat(200_000);
    let frame = Work::limited(9e6);
    assert!(open(text.clone().into(), None, &frame).is_err_and(|error| error.is_over_budget()));
    assert_eq!(frame.spent(), 0.0);

    let shares = Rc::new(RefCell::new(Vec::new()));
    let told = shares.clone();
    let work = Work::full().with_progress(move |share| told.borrow_mut().push(share));
    let mut table = open(text.into(), None, &work).unwrap();
    table.scan(&work, &mut |_| ControlFlow::Break(())).unwrap();
    assert!(shares.borrow().is_empty());
    table.scan(&work, &mut |_| ControlFlow::Continue(())).unwrap();
    assert!(shares.borrow().is_sorted() && shares.borrow().last() > Some(&0.9));
}
