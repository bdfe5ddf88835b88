//! Labels that hold spaces, in a printout whose cells are parted by spaces too.

use std::collections::HashSet;

use super::Row;
use super::cells::is_word;
use super::labels::{Pairing, are_distinct, key};
use super::prose::MAX_PROSE;
use super::split::{gapped, offset, span};

/// The most words in a label that is found by its spelling alone.
const MAX_WORDS: usize = 8;

/// Joins the words of each label again. `rows` holds the words of `lines`.
pub(super) fn rejoin<'a>(lines: &[&'a str], rows: &mut [Row<'a>]) {
    let has_separator = |row: &&Row| row.iter().take(4).any(|word| word.ends_with([',', ';', '|']));
    if lines.iter().any(|line| line.contains('"')) || 2 * rows.iter().filter(has_separator).count() > rows.len() {
        return;
    }
    // A wide matrix is printed in blocks, one straight after another.
    let Some(mut top) = (0..rows.len().min(MAX_PROSE)).find_map(|top| block(lines, rows, top)) else {
        return side_alone(lines, rows);
    };
    while let Some(next) = block(lines, rows, top) {
        top = next;
    }
}

fn is_entry(word: &str) -> bool {
    word.parse::<f64>().is_ok() || word == "NA" || !is_word(word)
}

/// Rejoins the header at `top` and the rows under it, and gives the line after them.
fn block<'a>(lines: &[&'a str], rows: &mut [Row<'a>], top: usize) -> Option<usize> {
    let entries = |row: &Row| row.iter().skip(1).rev().take_while(|word| is_entry(word)).count();
    // pandas gives the name of the index a line of its own.
    let first = top + 1 + usize::from(entries(rows.get(top + 1)?) == 0);
    if !rows[top].iter().any(|word| is_word(word)) || !rows.get(first)?.iter().take(3).any(|word| is_word(word)) {
        return None;
    }
    // A label may end in numbers, which are then no entries.
    let most = entries(&rows[first]);
    let (width, side, names) = (most.saturating_sub(2).max(1)..=most).rev().find_map(|width| {
        let is_row = |row: &&Row| row.len() > width && is_entry(row[row.len() - width]) && is_entry(row[row.len() - 1]);
        let label = |(row, line): (&Row<'a>, &&'a str)| span(line, &row[..row.len() - width]);
        let mut side: Row = rows[first..].iter().take_while(is_row).zip(&lines[first..]).map(label).collect();
        // The next block's header could pass for a row, but the first label follows it.
        if let Some(again) = side.iter().skip(2).position(|label| *label == side[0]) {
            side.truncate(again + 1);
        }
        let (line, words) = (lines[top], &rows[top]);
        let cuts = [
            words.clone(),
            aligned(line, words, lines[first], &rows[first], width),
            gapped(line),
            spelt(line, words, &side, width),
        ];
        let without_corner = |names: Row<'a>| names[usize::from(names.len() == width + 1)..].to_vec();
        let fitting = cuts.into_iter().map(without_corner).filter(|names| names.len() == width && are_distinct(&side));
        let scored = fitting.map(|names| (Pairing::of(&side, &names).count(), names));
        let (_, names) = scored.rev().max_by_key(|scored| scored.0).filter(|scored| scored.0 > 0)?;
        Some((width, side, names))
    })?;
    if side.iter().chain(&names).any(|label| label.contains(' ')) || rows[top].len() > width + 1 {
        rows[top] = names;
        if first > top + 1 {
            rows[top + 1] = vec![lines[top + 1].trim()];
        }
        rows[first..].iter_mut().zip(&side).for_each(|(row, &label)| _ = row.splice(..row.len() - width, [label]));
    }
    Some(first + side.len())
}

/// R and pandas end each heading where its column ends. Trimming a paste may have moved the header to the left.
fn aligned<'a>(header: &'a str, words: &[&'a str], line: &str, row: &[&str], width: usize) -> Row<'a> {
    // In characters, counted back from the end of the last word.
    let ends = |line: &str, words: &[&str]| -> Vec<usize> {
        let mut bytes = words.iter().rev().map(|word| offset(line, word) + word.len()).peekable();
        let (mut last, mut count) = (bytes.peek().copied().unwrap_or(0), 0);
        let distance = |end: usize| {
            count += line[end..std::mem::replace(&mut last, end)].chars().count();
            count
        };
        bytes.map(distance).collect()
    };
    let (word_ends, cell_ends) = (ends(header, words), ends(line, row));
    let mut names = Row::new();
    for column in cell_ends.windows(2).take(width) {
        let Ok(last) = word_ends.binary_search(&column[0]) else { return Row::new() };
        let first = word_ends.partition_point(|&end| end < column[1]);
        // A corner may reach past the labels below it.
        names.extend(span(header, &words[words.len() - first..words.len() - last]).rsplit("  ").next().map(str::trim));
    }
    names.reverse();
    names
}

/// Finds the rows' labels among the words. The other words are a heading each or, if that is too many, one a run.
fn spelt<'a>(header: &'a str, words: &[&'a str], side: &[&str], width: usize) -> Row<'a> {
    let labels: HashSet<String> = side.iter().map(|label| key(label)).collect();
    let mut pieces: Vec<(bool, &str)> = Vec::new();
    let mut rest = words;
    while !rest.is_empty() {
        let length =
            (1..=rest.len().min(MAX_WORDS)).rfind(|&count| labels.contains(&key(span(header, &rest[..count]))));
        pieces.push((length.is_some(), span(header, &rest[..length.unwrap_or(1)])));
        rest = &rest[length.unwrap_or(1)..];
    }
    let is_crowded = pieces.len() > width;
    let runs = pieces.chunk_by(|a, b| is_crowded && !a.0 && !b.0);
    runs.map(|run| span(header, &[run[0].1, run[run.len() - 1].1])).collect()
}

/// Without a header, each row ends in as many entries as there are rows.
fn side_alone<'a>(lines: &[&'a str], rows: &mut [Row<'a>]) {
    let size = rows.len();
    let is_labelled = |row: &Row| {
        row.len() > size && {
            let (label, entries) = row.split_at(row.len() - size);
            // A number after a word could be an entry too many, unless all rows share the word.
            is_word(label[0])
                && (is_word(label[label.len() - 1]) || rows.iter().all(|other| other.first() == label.first()))
                && entries.iter().all(|word| is_entry(word))
        }
    };
    if size > 1 && rows.iter().any(|row| row.len() > size + 1) && rows.iter().all(is_labelled) {
        for (row, line) in rows.iter_mut().zip(lines) {
            let label = span(line, &row[..row.len() - size]);
            row.splice(..row.len() - size, [label]);
        }
    }
}
