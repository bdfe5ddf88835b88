//! Arcs in the dictionaries of Python and JSON: `{"a": {"b": 0.5}}`, `{("a", "b"): 0.5}`, and a list of records.

use super::arcs::{MAX_ARCS, TOO_MANY_ARCS};
use super::brackets::{group_at, inside};
use super::sparse::{Arc, Sparse};
use super::split::unquoted;
use super::{Context, Parsed, Row, WrittenMatrix, arcs, split};

/// `None` if the code holds no such dictionary.
pub(super) fn read(code: &str, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let start = code.find('{')?;
    code[start..].find(':')?;
    if let Some(before) = code[..start].trim_end().strip_suffix('[') {
        let records = items(&code[group_at(code, before.len())?])?;
        let records: Vec<Vec<(&str, &str)>> = records.into_iter().map(pairs).collect::<Option<_>>()?;
        let header: Row = records.first()?.iter().map(|pair| unquoted(pair.0)).collect();
        let row = |record| header.iter().map(|key| value_of(record, key)).collect();
        let rows: Vec<Row> = [header.clone()].into_iter().chain(records.iter().map(Vec::as_slice).map(row)).collect();
        return arcs::from_rows(&rows, true, context);
    }
    let mut arcs: Vec<Arc<&str>> = Vec::new();
    for (key, value) in pairs(&code[group_at(code, start)?])? {
        if value.starts_with('{') {
            let row = pairs(value)?;
            // An empty row still names a state.
            arcs.extend(row.is_empty().then_some((unquoted(key), unquoted(key), "")));
            arcs.extend(row.into_iter().map(|(to, entry)| (unquoted(key), unquoted(to), entry)));
        } else {
            let [from, to] = items(key)?[..] else { return None };
            arcs.push((unquoted(from), unquoted(to), value));
        }
        if arcs.len() > MAX_ARCS {
            return Some(Err(TOO_MANY_ARCS.into()));
        }
    }
    let written =
        || Sparse::between_labels(&arcs)?.written("a dictionary whose first key is the state left", false, context);
    (!arcs.is_empty()).then(written)
}

fn items(group: &str) -> Option<Row<'_>> {
    Some(split::at(inside(group)?, b",", MAX_ARCS).ok()?.into_iter().filter(|item| !item.is_empty()).collect())
}

fn pairs(group: &str) -> Option<Vec<(&str, &str)>> {
    let pair = |item| <[&str; 2]>::try_from(split::at(item, b":", 2).ok()?).ok().map(Into::into);
    items(group)?.into_iter().map(pair).collect()
}

fn value_of<'a>(record: &[(&str, &'a str)], key: &str) -> &'a str {
    record.iter().find(|pair| unquoted(pair.0) == key).map_or("", |pair| unquoted(pair.1))
}
