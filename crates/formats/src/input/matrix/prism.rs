//! PRISM's `.tra`: the numbers of states and of arcs, then each arc, perhaps with the name of its action.

use models::message::quoted;

use super::cells::{is_number, used};
use super::sparse::Sparse;
use super::{Context, Parsed, Row, WrittenMatrix};

/// `None` if the rows are something else.
pub(super) fn read(rows: &[Row], context: Context) -> Option<Parsed<WrittenMatrix>> {
    let rows: Vec<&[&str]> = rows.iter().map(|row| &row[..used(row).end]).filter(|row| !row.is_empty()).collect();
    let (first, body) = rows.split_first()?;
    let counts: Vec<usize> = first.iter().map(|count| count.parse().ok()).collect::<Option<_>>()?;
    let is_number_of_state = |cell: &&str| cell.parse::<usize>().is_ok();
    let begins_with = |states: usize, row: &[&str]| row.len() > states && row[..states].iter().all(is_number_of_state);
    let (size, stated) = match counts[..] {
        [_, _, arcs] if arcs == body.len() && arcs > 3 && body.iter().all(|row| begins_with(3, row)) => {
            return Some(Err(
                "This .tra file has choices, so it is a decision process. Export a DTMC or a CTMC.".into()
            ));
        }
        [size, stated] => (size, stated),
        _ => return None,
    };
    // Two numbers over two rows that begin with them are labels.
    let is_header = body.len() == 2 && body.iter().all(|row| first.contains(&row[0])) && (size != 2 || stated != 2);
    let is_arc = |row: &&[&str]| row.len() <= 4 && begins_with(2, row);
    if size == 0 || is_header || !body.first().is_some_and(is_arc) || (body.len() != stated && !body.iter().all(is_arc))
    {
        return None;
    }
    Some((|| {
        if body.len() != stated {
            return Err(format!(
                "The first line promises {stated} arcs, but {} follow. Give the whole file.",
                body.len()
            ));
        }
        let mut sparse = Sparse::with_size(size)?;
        for row in body {
            let state = |at: usize| row.get(at)?.parse().ok().filter(|&state: &usize| state < size && is_arc(row));
            let (Some(from), Some(to), false) = (state(0), state(1), row.get(3).is_some_and(|name| is_number(name)))
            else {
                let cure = format!("Give two states from 0 to {}, then the rate or probability.", size - 1);
                return Err(format!("The line {} is not an arc. {cure}", quoted(&row.join(" "))));
            };
            sparse.add((from, to, row[2]))?;
        }
        Ok(WrittenMatrix { has_idle_loops: true, ..sparse.written("a PRISM .tra file", true, context)? })
    })())
}
