//! Builds a matrix from its arcs.

use std::collections::HashMap;

use models::limits::MAX_STATES;
use models::message::{grouped, quoted};

use super::cells::is_blank;
use super::labels::{are_meant, is_negative, key, remark, whole};
use super::{Context, MatrixText, Parsed, Row, TOO_MANY_STATES, WrittenMatrix};
use crate::input::formula::MAX_LENGTH;
use crate::input::rate;

/// From a state, to a state, and the entry.
pub(super) type Arc<'a, State> = (State, State, &'a str);

pub(super) struct Sparse<'a> {
    /// All but the entries, which wait in `rows` as blanks.
    pub matrix: MatrixText<'a>,
    /// The entries of the arcs that are given more than once.
    sums: HashMap<(usize, usize), String>,
    count: usize,
}

impl<'a> Sparse<'a> {
    pub fn with_size(size: usize) -> Parsed<Self> {
        if size > MAX_STATES {
            return Err(TOO_MANY_STATES.into());
        }
        Ok(Self {
            matrix: MatrixText { rows: vec![vec![""; size]; size], ..MatrixText::default() },
            sums: HashMap::new(),
            count: 0,
        })
    }

    /// Numbered states stand in the order of their numbers, and others in order of appearance.
    pub fn between_labels(arcs: &[Arc<'a, &'a str>]) -> Parsed<Self> {
        let (mut labels, mut respelt) = (Row::new(), None);
        let (mut by_spelling, mut by_key) = (HashMap::new(), HashMap::new());
        for label in arcs.iter().flat_map(|arc| [arc.0, arc.1]) {
            by_spelling.entry(label).or_insert_with(|| {
                let state = *by_key.entry(identity(label)).or_insert(labels.len());
                match labels.get(state) {
                    None => labels.push(label),
                    Some(&first) if whole(label).is_none() => respelt = respelt.or(Some((first, label))),
                    Some(_) => {}
                }
                state
            });
            if labels.len() > MAX_STATES {
                return Err(TOO_MANY_STATES.into());
            }
        }
        let mut order: Vec<usize> = (0..labels.len()).collect();
        if labels.iter().all(|label| whole(label).is_some()) {
            order.sort_by_key(|&state| whole(labels[state]));
        }
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(at, &state)| place[state] = at);

        let mut sparse = Self::with_size(labels.len())?;
        sparse.matrix.labels = order.iter().map(|&state| labels[state]).collect();
        let note = |(first, other)| format!("{} and {} are taken as one state.", quoted(first), quoted(other));
        sparse.matrix.notes.extend(respelt.map(note));
        for &(from, to, entry) in arcs {
            sparse.add((place[by_spelling[from]], place[by_spelling[to]], entry))?;
        }
        Ok(sparse)
    }

    pub fn add(&mut self, (from, to, entry): Arc<'a, usize>) -> Parsed<()> {
        self.count += 1;
        let first = self.matrix.rows[from][to];
        if is_blank(first) {
            self.matrix.rows[from][to] = entry;
        } else if !is_blank(entry) {
            let sum = self.sums.entry((from, to)).or_insert_with(|| first.to_owned());
            *sum = match (sum.parse::<f64>(), entry.parse::<f64>()) {
                (Ok(sum), Ok(entry)) => (sum + entry).to_string(),
                _ if sum.len() < MAX_LENGTH && rate::unit_in(first).or(rate::unit_in(entry)).is_none() => {
                    format!("{sum} + {entry}")
                }
                _ => {
                    return Err(format!(
                        "{} is given more than once. Give it once, with the total.",
                        self.arc(from, to)
                    ));
                }
            };
        }
        Ok(())
    }

    fn arc(&self, from: usize, to: usize) -> String {
        let name = |state: usize| self.matrix.labels.get(state).map_or(format!("state {state}"), |label| quoted(label));
        format!("The arc from {} to {}", name(from), name(to))
    }

    /// A `complete` form lists every loop, so one that is missing is zero. Others may leave out all loops.
    pub fn written(mut self, form: &str, complete: bool, context: Context) -> Parsed<WrittenMatrix> {
        let size = self.matrix.rows.len();
        let diagonal = || (0..size).map(|state| self.matrix.rows[state][state]);
        let (has_loops, is_generator) = (diagonal().any(|entry| !is_blank(entry)), diagonal().any(is_negative));
        let mut absorbing = Vec::new();
        for (state, row) in self.matrix.rows.iter_mut().enumerate() {
            if row.iter().all(|entry| entry.is_empty()) {
                absorbing.push(self.matrix.labels.get(state).map_or(state.to_string(), |&label| label.to_owned()));
            } else if row[state].is_empty() && (has_loops || complete) && !is_generator {
                row[state] = "0";
            }
        }
        let arcs = if self.count == 1 { "1 arc".to_owned() } else { format!("{} arcs", grouped(self.count as u64)) };
        let repeated = self.sums.keys().min().map(|&(from, to)| {
            let others = if self.sums.len() > 1 { ", as are others" } else { "" };
            format!("{} is given more than once{others}. The entries are added up.", self.arc(from, to))
        });
        let absorbing = remark(&absorbing.iter().map(String::as_str).collect::<Row>(), "no arc out", "absorbing");
        let diagonal = if has_loops || complete { "" } else { " None is a loop, so the diagonal fills itself." };
        let mut matrix: MatrixText = self.matrix;
        matrix.notes.insert(0, format!("Read as {form}, with {arcs}.{diagonal}"));
        matrix.notes.extend(repeated.into_iter().chain(absorbing));
        self.sums.iter().for_each(|(&(from, to), sum)| matrix.rows[from][to] = sum);
        matrix.is_sparse = true;
        if !are_meant(&matrix.labels) {
            matrix.labels.clear();
        }
        WrittenMatrix::from_text(&matrix, context)
    }
}

/// What two spellings of one state share. Case matters in single letters, and in genotypes such as Aa.
fn identity(label: &str) -> String {
    let letters: Vec<char> = label.to_lowercase().chars().collect();
    match whole(label) {
        Some(number) => number.to_string(),
        None if letters.chunks(2).all(|pair| pair[0] == pair[pair.len() - 1]) => label.to_owned(),
        // Punctuation tells (1,11) from (11,1).
        None if label.contains(|mark: char| mark.is_numeric()) => {
            letters.into_iter().filter(|mark| *mark != ' ').collect()
        }
        None => key(label),
    }
}
