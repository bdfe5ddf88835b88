//! Writes small workbooks.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Paths and their XML.
pub(crate) type Parts = Vec<(String, String)>;

const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// The number formats of the styles from 1 on.
const FORMATS: [&str; 6] = ["yyyy-mm-dd hh:mm", "h:mm", "[h]:mm:ss", "0.0%", "mm:ss", "[$-409]d-mmm-yy"];

/// Cells are parted by `|`. `0.5@2` is a number in style 2, `$0` a shared string, and `<c…` is kept as it is.
fn sheet(rows: &[&str]) -> String {
    let cell = |text: &str| match text.split_once('@') {
        _ if text.starts_with("<c") => text.into(),
        _ if text.is_empty() => "<c/>".into(),
        _ if text.starts_with('$') => format!(r#"<c t="s"><v>{}</v></c>"#, &text[1..]),
        Some((number, style)) => format!(r#"<c s="{style}"><v>{number}</v></c>"#),
        None if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        None => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |(at, row): (usize, &&str)| {
        format!(r#"<row r="{}">{}</row>"#, at + 1, row.split('|').map(cell).collect::<String>())
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!(r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows}</sheetData></worksheet>"#)
}

/// A sheet whose name begins with a dot is hidden.
pub(crate) fn parts(sheets: &[(&str, &[&str])]) -> Parts {
    let (mut parts, mut list, mut links) = (Parts::new(), String::new(), String::new());
    for (at, (name, rows)) in sheets.iter().enumerate() {
        let state = if name.starts_with('.') { "hidden" } else { "visible" };
        list += &format!(r#"<sheet name="{name}" state="{state}" r:id="r{at}"/>"#);
        links += &format!(r#"<Relationship Id="r{at}" Type="{RELATION}/worksheet" Target="worksheets/{at}.xml"/>"#);
        parts.push((format!("xl/worksheets/{at}.xml"), sheet(rows)));
    }
    let (formats, styles): (String, String) = (164..)
        .zip(FORMATS)
        .map(|(id, code)| {
            (
                format!(r#"<numFmt numFmtId="{id}" formatCode="{code}"/>"#),
                format!(r#"<xf numFmtId="{id}" fontId="0"/>"#),
            )
        })
        .unzip();
    let font = r#"<fonts><font><sz val="11"/><color theme="1" tint="0.5"/><color rgb="FF102030"/></font></fonts>"#;
    let root = format!(r#"<Relationship Id="r" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>"#);
    let others = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/workbook.xml", format!(r#"<workbook><workbookPr date1904="0"/><sheets>{list}</sheets></workbook>"#)),
        (
            "xl/styles.xml",
            format!("<styleSheet><numFmts>{formats}</numFmts>{font}<cellXfs><xf/>{styles}</cellXfs></styleSheet>"),
        ),
        (
            "xl/sharedStrings.xml",
            r#"<sst uniqueCount="2"><si><t>arrival</t></si><si><r><t>R&amp;</t></r><r><t>D_x0021_</t></r></si></sst>"#
                .into(),
        ),
    ];
    parts.extend(others.map(|(path, xml)| (path.into(), xml)));
    parts
}

pub(super) fn replaced(parts: Parts, from: &str, to: &str) -> Parts {
    assert!(parts.iter().any(|part| part.1.contains(from)));
    parts.into_iter().map(|(path, xml)| (path, xml.replace(from, to))).collect()
}

pub(crate) fn zipped(parts: &[(String, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, xml) in parts {
        archive.start_file(path, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(xml.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(super) fn workbook(rows: &[&str]) -> Vec<u8> {
    zipped(&parts(&[("Data", rows)]))
}
