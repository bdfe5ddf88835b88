use super::fixture::{parts, replaced, workbook, zipped};
use super::*;

#[test]
fn each_kind_of_cell_is_read() {
    let others = r##"<c t="b"><v>1</v></c>|<c t="e"><v>#N/A</v></c>|<c t="str"><f>A1</f><v> x </v></c>|inf"##;
    let book = workbook(&["$0|$1|inline", "", "46098.5@1|0.25@2|1.5@3|0.07@4|0.001@5||-2", others]);
    assert_eq!(
        rows(book),
        [
            "1: arrival|R&D!|inline",
            "3: Moment(46098.5)|Moment(0.25)|Duration(1.5)|7%|Duration(0.001)||Number(-2.0)",
            "4: TRUE|#N/A|x|#NUM!"
        ]
    );
}

#[test]
fn a_1904_book_moves_its_dates_but_not_its_times() {
    let book = replaced(parts(&[("Data", &["44636.5@1|44636@6|0.25@2|1.25@2|1.5@3"])]), "1904=\"0", "1904=\"1");
    assert_eq!(rows(zipped(&book)), ["1: Moment(46098.5)|Moment(46098.0)|Moment(0.25)|Moment(1.25)|Duration(1.5)"]);
}

#[test]
fn the_sheet_of_data_is_taken_and_the_others_offered() {
    let (short, long): (&[&str], &[&str]) = (&["a", "1"], &["a", "1", "2", "3"]);
    let sheets = [("Empty", &[][..]), ("Read me", long), (".Old", long), ("Pivot", short), ("Calls", &long[..3])];
    let book = zipped(&parts(&sheets));
    let table = open(book.clone(), None, &Work::full()).unwrap();
    assert_eq!(table.sheets(), ["Empty", "Read me", "Pivot", "Calls"]);
    assert_eq!((table.sheet(), table.separator()), (Some("Calls"), None));
    assert_eq!(table.notes(), ["The sheet “Calls” was read. The workbook also has “Empty”, “Read me” and “Pivot”."]);
    assert_eq!(read(book.clone(), Some("Pivot")).unwrap().0.len(), 2);
    assert!(read(book, Some("Nil")).unwrap_err().message().starts_with("There is no sheet “Nil”"));
}

#[test]
fn other_archives_are_named() {
    let holding = |path: &str| zipped(&[(path.into(), "x")]);
    assert_refused(holding("calls.csv"), "Unpack it");
    assert_refused(holding("content.xml"), ".ods");
    assert_refused(holding("xl/workbook.bin"), ".xlsb");
    assert_refused(&workbook(&["1"])[..300], "damaged");
}

/// Changes the size that the first part declares, in its own header and in the directory.
fn declaring(mut book: Vec<u8>, size: u32) -> Vec<u8> {
    let directory = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    for at in [22, directory + 24] {
        book[at..at + 4].copy_from_slice(&size.to_le_bytes());
    }
    book
}

#[test]
fn an_inflated_workbook_is_refused_without_being_unpacked() {
    let work = Work::full();
    let error = open(declaring(workbook(&["1"]), 1 << 30), None, &work).err().unwrap();
    assert!(error.message().contains("limit of 200 MB") && work.spent() < 1e4);

    let plain = || parts(&[("Data", &["1"])]);
    let padded = replaced(plain(), "<row", &format!("{}<row", " ".repeat(1 << 20)));
    assert_refused(declaring(zipped(&padded), 500), "damaged");
    assert_eq!(rows(zipped(&replaced(plain(), "Count=\"2", "Count=\"4000000000"))), ["1: Number(1.0)"]);
    assert_refused(zipped(&replaced(plain(), "</sst>", &format!("{}</sst>", "<si/>".repeat(4_000_001)))), "limit");

    let long_font = replaced(plain(), "<sz", &format!("<name val=\"{}\"/><sz", "x".repeat(100_000)));
    assert_refused(zipped(&replaced(long_font, "<xf/>", &"<xf fontId=\"0\"/>".repeat(10_000))), "limit");
    let repeating = parts(&[("Data", &["$0"; 500])]);
    assert_refused(zipped(&replaced(repeating, "arrival", &"x".repeat(500_000))), "limit");
}

#[test]
fn a_number_format_of_endless_brackets_is_damage() {
    assert_refused(zipped(&replaced(parts(&[("Data", &["1"])]), "0.0%", &"[".repeat(256))), "damaged");
}

#[test]
fn a_far_away_cell_takes_no_room() {
    let with = |place: &str| workbook(&["1", &format!("<c r=\"{place}\"><v>2</v></c>")]);
    assert_eq!(rows(with("B1048576")), ["1: Number(1.0)", "1048576: |Number(2.0)"]);
    assert_refused(with("XFD1048576"), "Line 1048576 is too long");
}
