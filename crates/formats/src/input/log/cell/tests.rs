use super::*;

/// 17 March 2026.
const DAY_CODE: i32 = 2_461_117;

fn stamp(text: &str) -> Stamp {
    match Parser::default().text(text) {
        Value::Stamp(stamp) => stamp,
        other => panic!("{text}: {other:?}"),
    }
}

fn number(text: &str) -> Number {
    match Parser::default().text(text) {
        Value::Number(number) => number,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn a_stamp_is_read_in_any_spelling() {
    let written = "2026-03-17T23:00:28|2026/3/17 23:00:28,000|17 März 2026, 23:00:28 Uhr|Mar 17, 2026, 11:00:28\u{202f}PM|\
                   Tuesday, March 17th, 2026 at 11:00:28 p.m.|[17/Mar/2026:23:00:28 +0100]|17MAR2026:23:00:28|\
                   Tue Mar 17 23:00:28 CET 2026|Tue Mar 17 2026 23:00:28 GMT+0100 (Central European Time)|\
                   20260317T230028Z|20260317_230028|17-MAR-26 11.00.28.000000 PM|2026-03-17-23.00.28|2026:03:17 23:00:28|\
                   23:00:28 17 mars 2026|2026年3月17日 23:00:28|2026-03-17 23:00:28:000|=\"2026-03-17 23:00:28\"|\
                   2026-03-17T23:00:28+01:00[Europe/Paris]|17 de marzo de 2026 a las 23:00:28|２０２６-03-17 23:00:28";
    for text in written.split('|') {
        assert_eq!((stamp(text).day, stamp(text).seconds), (DAY_CODE, 82_828.0), "{text}");
    }
}

#[test]
fn the_short_cut_reads_as_the_full_parser_does() {
    for text in
        "23:00:28|2026-03-17T23:00:28|3/4/26 08:00:59|24:00:00|23:59:60|2x:00:28|5 08:00:00|8:00 09:00:00".split('|')
    {
        assert_eq!(Parser::default().read(Cell::Text(text)), Parser::default().text(text), "{text}");
    }
}

#[test]
fn a_clock_keeps_its_fraction_and_its_half_of_the_day() {
    let clocks = ["12:00:00.5 AM", "12:05 pm", "0:00:01.1234567890123456789012", "25:30:00", "8h30", "1:02.5"];
    assert_eq!(clocks.map(|text| stamp(text).seconds), [0.5, 43_500.0, 1.123_456_789, 91_800.0, 30_600.0, 62.5]);
}

#[test]
fn an_offset_is_told_from_a_range() {
    let offsets =
        ["08:00:00-05:00", "2026-03-17T08:00-0500", "08:00 +5:30", "08:00:00 EDT", "08:00:00 IST", "8:00-9:00"];
    assert_eq!(
        offsets.map(|text| stamp(text).offset),
        [Some(-18_000), Some(-18_000), Some(19_800), Some(-14_400), None, None]
    );
    for text in ["8:00-8:30", "08:00:00 – 08:30:00", "8:00 AM - 8:30 AM", "2026-03-17 08:00-08:30"] {
        assert_eq!((stamp(text).seconds, stamp(text).length), (28_800.0, Some(1800)), "{text}");
    }
}

#[test]
fn numbers_show_their_decimal_mark() {
    let written = [
        ("12", 12.0, Mark::None),
        ("-0,5", -0.5, Mark::Decimal(b',')),
        ("1,250", 1.25, Mark::Doubtful(b',')),
        ("1.250,5", 1250.5, Mark::Decimal(b',')),
        ("1,250,000", 1.25e6, Mark::Decimal(b'.')),
        ("1\u{a0}250", 1250.0, Mark::None),
        ("1.250E+03", 1250.0, Mark::Decimal(b'.')),
        ("0.30000000000000004", 0.1 + 0.2, Mark::Decimal(b'.')),
    ];
    for (text, value, mark) in written {
        assert_eq!((number(text).value, number(text).mark), (value, mark), "{text}");
    }
    assert_eq!(number("1773788428123456789").whole, 1_773_788_428_123_456_789);
}

#[test]
fn a_duration_may_name_its_units() {
    for text in
        ["90 s", "1.5 min", "1m 30s", "1 min 30", "PT1M30S", "1'30\"", "0 days 00:01:30", "90000ms", "1,5 Minuten"]
    {
        assert_eq!(number(text).value * number(text).unit.unwrap(), 90.0, "{text}");
    }
    assert_eq!(
        [number("P1DT2H").value, number("-0:01:30").value, stamp("1.02:00:00").seconds],
        [93_600.0, -90.0, 93_600.0]
    );
}

#[test]
fn what_is_unclear_is_a_word() {
    let unclear =
        "8:75|8:3|13:00 AM|31/02/2026 08:00|2026-03-17 08:00 tomorrow|P1M|30s 1m|1e999|inf|0026-03-17 08:00|12%";
    for text in unclear.split('|') {
        assert_eq!(Parser::default().text(text), Value::Word, "{text}");
    }
    assert!(
        ["NULL", "n/a", "-", "--:--", "NaT", "\\N"].iter().all(|text| Parser::default().text(text) == Value::Blank)
    );
    assert!(["0000-00-00 00:00:00", "1/1/1900", "9999-12-31"].iter().all(|text| stamp(text).day == VOID_DAY));
}
