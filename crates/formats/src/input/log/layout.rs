//! Finds the headings among the titles, and the line at which the rows begin.

use models::message::{listed, quoted};
use numerics::error::Result;

use super::reading::Reading;
use super::sample::{Entry, Line, Sample};
use super::vocabulary::Name;
use super::{Topic, commonest, refusal, share};
use crate::input::heading::{Heading, is_total};

/// The lines among which the headings are sought.
const TOP: usize = 60;
const NO_ROWS: &str = "The file has no rows of data. Give a row for each customer, period or step.";

pub(super) struct Layout {
    /// One for each column; empty where it has none.
    pub headings: Vec<String>,
    /// The places in the sample of the lines that make them.
    pub header: std::ops::Range<usize>,
    /// Those lines as written, to know them when they come again.
    pub written: Vec<Vec<String>>,
    /// The number of the line at which the rows begin.
    pub first_line: usize,
    pub separator: Option<u8>,
    /// Whether “Total” in the first cell is one of that column's usual words.
    pub has_total_labels: bool,
}

pub(super) fn find(sample: &Sample, separator: Option<u8>, reading: &mut Reading) -> Result<Layout> {
    let lines = &sample.lines[..];
    let later = &lines[lines.len() / 2..];
    let usual =
        |count: fn(&Line) -> usize| commonest(later.iter().map(|line| -(count(line) as f64))).map(|n| -n as usize);
    let filled = usual(|line| line.filled().count()).ok_or_else(|| refusal(NO_ROWS))?;
    let widest = lines.iter().map(|line| line.cells.len()).max().unwrap_or(0);
    let holds_values = |&at: &usize| share(later.iter().map(|line| line.get(at).is_value())) >= 0.4;
    let with_values: Vec<usize> = (0..widest).filter(holds_values).collect();
    let (header, first) = match with_values.is_empty() {
        true => among_words(lines, filled, reading),
        false => above_values(lines, &with_values, filled),
    };
    let header = header.map_or(first..first, |at| with_second_line(lines, at, !with_values.is_empty()));
    let body = &lines[header.end..];
    let first_line = body.first().ok_or_else(|| refusal(NO_ROWS))?.number;

    let titles: Vec<String> = lines[..header.start].iter().map(Line::text).collect();
    if !titles.is_empty() {
        let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
        reading.note(format!("Skipped above the table: {}.", listed(&titles)));
    }
    let written: Vec<Vec<String>> =
        lines[header.clone()].iter().map(|line| line.cells.iter().map(|cell| cell.text.clone()).collect()).collect();
    let mut headings = merged(&lines[header.clone()]);
    let width = commonest(body.iter().map(|line| -(line.cells.len() as f64))).map_or(0, |most| -most as usize);
    // R and pandas print no heading over the rows' numbers.
    if !headings.is_empty() && headings.len() + 1 == width && counts_rows(body) {
        headings.insert(0, String::new());
    }
    if separator == Some(b' ') && ![0, width].contains(&headings.len()) {
        reading.note("The headings do not match the columns, so they are ignored. Tabs or commas would part them.");
        headings.clear();
    }
    if headings.is_empty() || separator != Some(b',') {
        let has_words_only = with_values.is_empty() && headings.is_empty();
        headings.resize(if has_words_only { widest } else { width.max(headings.len()) }, String::new());
    }
    let labelled = body.iter().filter(|line| line.filled().next().is_some_and(|cell| is_total(&cell.text))).count();
    let has_total_labels = labelled > 3 && 5 * labelled > body.len();
    Ok(Layout { headings, header, written, first_line, separator, has_total_labels })
}

/// The line of headings, if there is one, and the first row.
fn above_values(lines: &[Line], with_values: &[usize], filled: usize) -> (Option<usize>, usize) {
    let values = |line: &Line| with_values.iter().filter(|&&at| line.get(at).is_value()).count();
    let is_label = |line: &Line| line.filled().next().is_some_and(|cell| cell.text.ends_with(':') || is_comment(cell));
    let is_wide = |line: &Line| 2 * line.filled().count() > filled.min(6);
    let is_row = |line: &Line| 2 * values(line) >= with_values.len() && is_wide(line) && !is_label(line);
    let first = lines.iter().position(is_row).unwrap_or(0);
    let known = |line: &Line| line.filled().filter(|cell| cell.is_word() && Name::new(&cell.text).is_known()).count();
    let mut best: Option<(usize, (usize, usize))> = None;
    for (at, line) in lines.iter().enumerate().take(TOP).filter(|(_, line)| values(line) == 0 && is_wide(line)) {
        let score = (known(line), line.filled().count());
        // A block of figures may stand above the table, but then its headings must be plain ones.
        let is_clear = at < first || (score.0 >= 2 && lines[..at].iter().all(|line| line.filled().count() < score.1));
        let is_repeat = best.is_some_and(|best| lines[best.0].text() == line.text());
        let names_values = with_values.iter().any(|&column| line.get(column).is_word());
        if is_clear && names_values && !is_repeat && best.is_none_or(|best| score >= best.1) {
            best = Some((at, score));
        }
    }
    let just_above = first.checked_sub(1).filter(|&at| is_wide(&lines[at]) && !is_label(&lines[at]));
    // Units or a row that cannot be read may lie between. Further up, it is a title that happens to name a role.
    let is_near = |at: usize| at + 2 >= first;
    let header = best.filter(|best| best.1.0 >= 2 || (best.1.0 == 1 && is_near(best.0))).map(|best| best.0);
    (header.or(just_above), first)
}

/// The same, where every cell is a word, so that only their meaning or their rarity sets headings apart.
fn among_words(lines: &[Line], filled: usize, reading: &mut Reading) -> (Option<usize>, usize) {
    let recurs = |at: usize, cell: &Entry| {
        lines[at + 1..].iter().flat_map(Line::filled).any(|other| other.text.eq_ignore_ascii_case(&cell.text))
    };
    let is_title = |&(at, line): &(usize, &Line)| {
        let is_prose = |cell: &Entry| cell.text.contains(' ') && !recurs(at, cell) && !Name::new(&cell.text).is_state();
        let is_lone = line.filled().count() == 1 && at + 1 < lines.len();
        line.filled().next().is_none_or(is_comment) || (is_lone && line.filled().all(is_prose))
    };
    let first = lines.iter().enumerate().take(TOP).take_while(is_title).count();
    let Some(line) = lines.get(first) else { return (None, 0) };
    let is_named = line.filled().any(|cell| {
        let name = Name::new(&cell.text);
        name.is_state() || name.is_id() || ((name.is_known() || name.is_stage()) && !recurs(first, cell))
    });
    let is_rare = lines.len() > first + 8 && line.filled().all(|cell| !recurs(first, cell));
    if is_named || first + 1 == lines.len() || line.filled().count() < filled.min(2) {
        return (is_named.then_some(first), first);
    }
    let options = [(true, "headings"), (false, "data")];
    let note = format!("The first row, {}, is taken as {{}}.", quoted(&line.text()));
    (reading.guess(Topic::FirstRow, &options, is_rare, &note).then_some(first), first)
}

fn is_comment(cell: &Entry) -> bool {
    cell.text.starts_with("# ") || cell.text.starts_with("//") || cell.text.starts_with("```")
}

fn is_units(line: &Line) -> bool {
    let is_unit = |cell: &Entry| cell.text.len() < 12 && Heading::new(&format!("in {}", cell.text)).seconds().is_some();
    line.filled().all(is_unit)
}

/// Takes in a line of units below the headings, or of groups above them.
fn with_second_line(lines: &[Line], at: usize, has_values: bool) -> std::ops::Range<usize> {
    let is_wordy = |line: &Line| line.filled().all(Entry::is_word);
    let has_twins = |line: &Line| line.filled().any(|a| line.filled().filter(|b| a.text == b.text).count() > 1);
    let is_second = |line: &Line| {
        let is_headings = has_values && line.filled().count() > 1 && line.text() != lines[at].text();
        is_wordy(line) && (is_units(line) || (is_headings && !line.text().contains(char::is_numeric)))
    };
    match (at.checked_sub(1).map(|above| &lines[above]), lines.get(at + 1)) {
        (_, Some(below)) if is_second(below) => at..at + 2,
        (Some(above), _) if is_wordy(above) && above.filled().count() > 1 && has_twins(&lines[at]) => at - 1..at + 1,
        _ => at..at + 1,
    }
}

fn merged(header: &[Line]) -> Vec<String> {
    let width = header.iter().map(|line| line.cells.len()).max().unwrap_or(0);
    let text = |line: usize, at: usize| header.get(line).map_or("", |line| line.get(at).text.as_str());
    let mut group = "";
    let heading = |at: usize| {
        let lower = if header.get(1).is_some_and(|line| line.get(at).is_word()) { text(1, at) } else { "" };
        // A merged cell leaves its text in the first of its columns.
        if !text(0, at).is_empty() || lower.is_empty() {
            group = text(0, at);
        }
        group.split_whitespace().chain(lower.split_whitespace()).collect::<Vec<_>>().join(" ")
    };
    (0..width).map(heading).collect()
}

fn counts_rows(body: &[Line]) -> bool {
    let number = |line: &Line| line.get(0).number().map(|number| number.value);
    share(body.windows(2).map(|pair| number(&pair[0]).is_some_and(|a| Some(a + 1.0) == number(&pair[1])))) >= 0.9
}
