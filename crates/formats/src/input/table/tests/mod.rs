mod copied;
mod damage;
pub(crate) mod fixture;
mod text;
mod workbook;

use super::*;

/// Each row as its line and its cells, such as `3: a|b`, and then the notes.
fn read(bytes: impl Into<Vec<u8>>, sheet: Option<&str>) -> Result<(Vec<String>, Vec<String>)> {
    let work = Work::full();
    let mut table = open(bytes.into(), sheet, &work)?;
    let mut rows = Vec::new();
    table.scan(&work, &mut |row| {
        let shown = |cell| match cell {
            Cell::Empty => String::new(),
            Cell::Text(text) => text.into(),
            value => format!("{value:?}"),
        };
        rows.push(format!("{}: {}", row.line(), row.cells().map(shown).collect::<Vec<_>>().join("|")));
        ControlFlow::Continue(())
    })?;
    Ok((rows, table.notes().to_vec()))
}

#[track_caller]
fn rows(bytes: impl Into<Vec<u8>>) -> Vec<String> {
    read(bytes, None).unwrap().0
}

#[track_caller]
fn assert_refused(bytes: impl Into<Vec<u8>>, words: &str) {
    let error = read(bytes, None).map(|(rows, _)| rows.len()).unwrap_err();
    assert_eq!(error.field(), "data");
    assert!(error.message().contains(words), "{error}");
}
