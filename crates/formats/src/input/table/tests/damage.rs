//! No bytes make a reader panic or hang.

use numerics::testing::seeded;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::fixture::{parts, zipped};
use super::*;

const TEXTS: [&str; 4] = [
    "Calls, March\r\nid,arrival,note\r\n1,2026-03-17 10:00,\"a,\r\nb\"\r\n=\"2\", \"10:01\",é\r\nTotal,2\r\n",
    "sep=;\nAnkunft;Dauer\n17.03.2026 10:00;1,5\n17.03.2026 10:01;2\n",
    "Arrival time          wait  é\nMar 17, 2026 9:00 AM  3 min  x\nMar 17, 2026 9:02 AM         \"y z\"\n",
    "1,5\n2,25\n3\n",
];
const SCRAPS: [&str; 24] = [
    "\"",
    "\"\"",
    ",",
    ";",
    "\t",
    " ",
    "  ",
    "\r",
    "\n",
    "=",
    "é",
    "€€",
    "\u{feff}",
    "\0",
    "-",
    "<",
    ">",
    "/>",
    "&",
    "&#0;",
    "_x",
    "99999999999999999999",
    "NaN",
    "[[[[[[[[",
];

/// At each place, takes out some bytes and puts in a scrap, perhaps many times.
fn edits() -> impl Strategy<Value = Vec<(Index, usize, &'static str, usize)>> {
    vec((any::<Index>(), 0..4_usize, select(&SCRAPS[..]), select(&[0, 1, 1, 1, 1, 40][..])), 1..5)
}

fn edited(text: impl Into<Vec<u8>>, edits: &[(Index, usize, &str, usize)]) -> Vec<u8> {
    let mut bytes = text.into();
    for (place, length, scrap, times) in edits {
        let start = place.index(bytes.len() + 1);
        bytes.splice(start..(start + length).min(bytes.len()), scrap.repeat(*times).bytes());
    }
    bytes
}

fn sample() -> Vec<(String, Vec<u8>)> {
    let rows = ["$0|$1|text", "46098.5@1|0.5@4|<c r=\"D2\" t=\"e\"><v>#N/A</v></c>", "<c t=\"b\"><v>1</v></c>|1@3"];
    parts(&[("A", &rows), ("B", &["1"])]).into_iter().map(|(path, xml)| (path, xml.into())).collect()
}

fn holds_together(bytes: Vec<u8>) {
    let work = Work::full();
    let outcome = open(bytes, None, &work).and_then(|mut table| {
        table.copied(&work)?;
        table.scan(&work, &mut |row| {
            assert!(row.line() > 0 && !row.is_empty());
            for cell in row.cells() {
                match cell {
                    Cell::Empty => {}
                    Cell::Text(text) => assert!(!text.is_empty() && text == text.trim()),
                    Cell::Number(value) | Cell::Moment(value) | Cell::Duration(value) => assert!(value.is_finite()),
                }
            }
            ControlFlow::Continue(())
        })
    });
    assert!(outcome.err().is_none_or(|error| error.field() == "data" && !error.is_over_budget()));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn random_bytes(start in select(vec![&b""[..], b"PK\x03\x04", b"\xff\xfe"]), bytes in vec(any::<u8>(), 0..200)) {
        holds_together([start, &bytes].concat());
    }

    #[test]
    fn edited_text(text in select(&TEXTS[..]), edits in edits()) {
        holds_together(edited(text, &edits));
    }

    #[test]
    fn edited_xml_in_a_sound_archive(part in any::<Index>(), edits in edits()) {
        let mut parts = sample();
        let xml = &mut part.get_mut(&mut parts).1;
        *xml = edited(xml.clone(), &edits);
        holds_together(zipped(&parts));
    }

    #[test]
    fn changed_bytes_of_an_archive(changes in vec((any::<Index>(), any::<u8>()), 1..4)) {
        let mut bytes = zipped(&sample());
        changes.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
        holds_together(bytes);
    }

    #[test]
    fn written_cells_come_back_on_their_lines(
        table in vec(vec("[a1,;\" \n\ré]{0,5}", 3), 1..6),
        end in select(&["\n", "\r\n", "\r"][..]),
    ) {
        let (mut text, mut expected) = (format!("sep=,{end}"), Vec::new());
        for cells in table {
            let line = text.replace("\r\n", "\n").matches(['\n', '\r']).count() + 1;
            let quoted = cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\"")));
            text += &format!("x,{}{end}", quoted.collect::<Vec<_>>().join(","));
            expected.push(format!("{line}: x|{}", cells.iter().map(|cell| cell.trim()).collect::<Vec<_>>().join("|")));
        }
        prop_assert_eq!(rows(text), expected);
    }
}
