//! Arcs written with arrows: `up -> down 0.5`, `a → b: 3/year`, and Graphviz's `a -> b [label="0.5"]`.

use std::collections::HashSet;

use models::message::quoted;

use super::arcs::{MAX_ARCS, TOO_MANY_ARCS};
use super::brackets::inside;
use super::cells::is_number;
use super::prose::{MAX_PROSE, is_ornament, skipped};
use super::sparse::Sparse;
use super::split::{span, unquoted};
use super::{Context, Parsed, Row, WrittenMatrix, split};
use crate::input::rate;

/// Longer spellings come first.
const ARROWS: [&str; 7] = ["-->", "->", "==>", "=>", "→", "⟶", "⇒"];
const MAX_LINE: usize = 2000;
/// What may stand before an entry.
const LEADS: [&str; 9] = ["at ", "with ", "a ", "rate", "probability", "prob ", "of ", "w.p.", "p="];

fn at_arrow(line: &str) -> Option<(&str, &str)> {
    let (from, rest) = ARROWS.iter().filter(|_| line.len() < MAX_LINE).find_map(|arrow| line.split_once(arrow))?;
    Some((unquoted(from.trim()), rest.trim()))
}

/// `None` unless most lines hold an arrow.
pub(super) fn read(text: &str, context: Context) -> Option<Parsed<WrittenMatrix>> {
    let head: Row = text.lines().filter(|line| !is_ornament(line)).take(2 * MAX_PROSE).collect();

    let has_arrow =
        |line: &&&str| (line.contains('>') || !line.is_ascii()) && ARROWS.iter().any(|arrow| line.contains(arrow));
    let arrows = head.iter().filter(has_arrow).count();
    let is_graph = head.first()?.trim_start().starts_with("digraph");
    let is_code = head.iter().any(|line| line.contains("{{") || line.contains("(c("));
    // A matrix may be headed “->a, ->b”.
    let is_header = at_arrow(head[0]).is_some_and(|(from, _)| !from.contains(char::is_alphanumeric));
    if is_code || is_header || ((arrows == 0 || 2 * arrows < head.len() + usize::from(arrows == 1)) && !is_graph) {
        return None;
    }
    let body =
        text.split_once('{').filter(|_| is_graph).map_or(text, |(_, body)| body.trim_end().trim_end_matches('}'));
    let lines = body.lines().filter(|line| !is_ornament(line)).flat_map(|line| {
        let is_list = is_graph || line.matches(['>', '→', '⟶', '⇒']).nth(1).is_some();
        line.split(move |mark| is_list && mark == ';')
    });
    let lines: Row = lines.map(|line| line.trim().trim_end_matches([';', ','])).take(MAX_ARCS + 1).collect();
    Some(if lines.len() > MAX_ARCS { Err(TOO_MANY_ARCS.into()) } else { written(&lines, is_graph, context) })
}

fn written(lines: &[&str], is_graph: bool, context: Context) -> Parsed<WrittenMatrix> {
    let sources: HashSet<&str> = lines.iter().filter_map(|line| Some(at_arrow(line)?.0)).collect();
    let most_spaces = sources.iter().map(|source| source.matches(' ').count()).max().unwrap_or(0);
    let (mut arcs, mut others) = (Vec::new(), Row::new());
    for &line in lines.iter().filter(|line| !line.is_empty()) {
        let refusal =
            |why: &str| format!("{} {why} Write each arc on a line of its own, like a -> b 0.5.", quoted(line));
        match at_arrow(line) {
            Some((from, _)) if from.ends_with('<') => return Err(refusal("leads both ways.")),
            Some((_, rest)) if at_arrow(rest).is_some() => return Err(refusal("holds several arcs.")),
            Some((from, _)) if arcs.is_empty() && from.eq_ignore_ascii_case("from") => others.push(line),
            Some((from, rest)) => {
                let arc = target_and_entry(rest, &sources, most_spaces)
                    .filter(|(to, entry)| ![from, to, entry].contains(&""));
                let (to, entry) = arc.ok_or_else(|| refusal("lacks a state, or a rate or probability."))?;
                arcs.push((from, to, entry));
            }
            None if is_graph => {}
            None if !arcs.is_empty() && line.rsplit([' ', '\t', ',']).next().is_some_and(is_number) => {
                return Err(refusal("has no arrow."));
            }
            None => others.push(line),
        }
    }
    if arcs.is_empty() {
        return Err("No arc was found. Write each on a line of its own, like a -> b 0.5.".into());
    }
    let mut sparse = Sparse::between_labels(&arcs)?;
    sparse.matrix.notes.extend(skipped(&others));
    sparse.written("a list of arcs", false, context)
}

/// Parts what follows the arrow. Either part may hold spaces.
fn target_and_entry<'a>(text: &'a str, sources: &HashSet<&str>, most_spaces: usize) -> Option<(&'a str, &'a str)> {
    if let Some((to, attributes)) = text.split_once('[').filter(|parts| parts.1.contains('=')) {
        let value = ["label", "weight"].iter().find_map(|key| attributes.split_once(key)?.1.split_once('='))?.1.trim();
        let entry = value.strip_prefix('"').map_or(value.split([',', ' ', ']']).next(), |rest| rest.split('"').next());
        return Some((unquoted(to.trim()), entry?));
    }
    let words = split::at_spaces(text, false).ok()?;
    let tail = |at: usize| span(text, &words[at..]);
    let head = |at: usize| unquoted(span(text, &words[..at]).trim_end_matches([':', ',', ';', '=']));
    let cuts = || (1..words.len()).rev();
    let by_word = cuts().find(|&at| sources.contains(head(at))).or_else(|| {
        (1..words.len())
            .find(|&at| ["at", "with", "rate", "w.p.", "every"].contains(&words[at]) && at + 1 < words.len())
    });
    let by_mark = || {
        let parts = split::at(text, b"\t:=;,|", 8).ok()?;
        // In “b 0,5” the comma marks decimals, unless labels have that many words.
        let is_long = parts[0].matches(' ').count() > most_spaces;
        let is_decimal = text[parts[0].len()..].starts_with(',') && is_long && is_number(words.last()?);
        let is_decimal = is_decimal && words.last()?.contains(',');
        let rest = text[parts[0].len()..].trim_start_matches(' ').get(1..)?;
        (parts.len() > 1 && !is_decimal).then(|| (unquoted(parts[0]), rest))
    };
    let by_unit = || cuts().find(|&at| rate::unit_in(tail(at)).is_some()).or(cuts().next());
    let parted = |at: usize| (head(at), tail(at));
    let (to, entry) = by_word.map(parted).or_else(by_mark).or_else(|| by_unit().map(parted))?;
    let mut entry = entry.trim_matches([' ', '\t', ':', '=', ',', '|']);
    for lead in LEADS {
        let rest =
            entry.strip_prefix(lead).filter(|rest| lead.ends_with([' ', '=']) || rest.starts_with([' ', ':', '=']));
        entry =
            rest.filter(|rest| !rest.starts_with(['+', '-', '*', '/'])).unwrap_or(entry).trim_matches([' ', ':', '=']);
    }
    Some((to, unquoted(inside(entry).unwrap_or(entry))))
}
