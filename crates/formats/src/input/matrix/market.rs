//! Matrix Market files: an array by columns, or coordinates counted from 1.

use models::limits::MAX_STATES;
use models::message::quoted;

use super::sparse::Sparse;
use super::{Context, Parsed, TOO_MANY_STATES, WrittenMatrix, check_square};

const BANNER: &str = "%matrixmarket";

/// `None` without the banner.
pub(super) fn read(text: &str, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let text = text.trim_start();
    let banner = text.lines().next().filter(|line| line.starts_with('%'))?.to_ascii_lowercase();
    banner.contains(BANNER).then(|| written(&banner, text, context))
}

fn written(banner: &str, text: &str, context: Context) -> Parsed<WrittenMatrix> {
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    if let Some(kind) = ["complex", "hermitian", "skew-symmetric"].into_iter().find(|kind| says(kind)) {
        return Err(format!("A {kind} matrix cannot be a chain. Give a real one."));
    }
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('%'));
    let sizes: Option<Vec<usize>> =
        lines.next().and_then(|(line, _)| line.split_whitespace().take(4).map(|size| size.parse().ok()).collect());
    let (height, width, stated) = match sizes.as_deref() {
        Some(&[height, width]) if says("array") => (height, width, None),
        Some(&[height, width, count]) if says("coordinate") => (height, width, Some(count)),
        _ => {
            return Err(
                "After its banner, a Matrix Market file gives the numbers of rows and columns. Add them.".into()
            );
        }
    };
    if height > MAX_STATES {
        return Err(TOO_MANY_STATES.into());
    }
    check_square(&vec![width; height])?;
    let (size, is_symmetric, is_pattern) = (height, says("symmetric"), says("pattern"));
    let miscounted = |stated: usize, found: usize| {
        format!("This Matrix Market file should have {stated} entries, but has {found}. Give the whole file.")
    };

    let mut sparse = Sparse::with_size(size)?;
    let Some(stated) = stated else {
        let stated = if is_symmetric { size * (size + 1) / 2 } else { size * size };
        let places = (0..size).flat_map(|to| (if is_symmetric { to } else { 0 }..size).map(move |from| (from, to)));
        let mut entries = lines.flat_map(|(line, _)| line.split_whitespace());
        let (mut matrix, mut found) = (sparse.matrix, 0);
        for ((from, to), entry) in places.zip(&mut entries) {
            (matrix.rows[from][to], found) = (entry, found + 1);
            if is_symmetric {
                matrix.rows[to][from] = entry;
            }
        }
        found += entries.count();
        matrix.notes.push("Read as a Matrix Market array, column by column.".into());
        return if found == stated {
            WrittenMatrix::from_text(&matrix, context)
        } else {
            Err(miscounted(stated, found))
        };
    };
    let mut found = 0;
    for (line, number) in lines {
        let mut words = line.split_whitespace();
        let mut state = || words.next()?.parse::<usize>().ok()?.checked_sub(1).filter(|&state| state < size);
        let (Some(from), Some(to), Some(entry), None) =
            (state(), state(), if is_pattern { Some("1") } else { words.next() }, words.next())
        else {
            let cure = format!("Give a row and a column from 1 to {size}, then the entry.");
            return Err(format!("Line {number}, {}, is not an entry. {cure}", quoted(line)));
        };
        sparse.add((from, to, entry))?;
        if is_symmetric && from != to {
            sparse.add((to, from, entry))?;
        }
        found += 1;
    }
    if found == stated { sparse.written("a Matrix Market file", true, context) } else { Err(miscounted(stated, found)) }
}
