//! The states and the time that a user has chosen to look at.

use formats::input::Parsed;
use models::message::quoted;
use serde::{Deserialize, Serialize};

use crate::round_up;

/// The most curves that can be chosen; the names of more would not fit beside a plot.
const MAX_CHOSEN: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// As typed; empty to let them pick themselves.
    pub states: String,
    /// A time whose distribution is wanted exactly, and not as the nearest frame's.
    pub time: Option<f64>,
}

impl Focus {
    /// The chosen states, if there are any, and a note if the choice no longer suits the model.
    pub(crate) fn chosen(&self, labels: &[String], last: usize) -> (Option<Vec<usize>>, String) {
        let (mut states, mut note) = (Vec::new(), String::new());
        if let Err(fault) = add_states(&self.states, labels, last, &mut states) {
            note = ["Not all the chosen states are shown. ", &fault].concat();
        }
        (Some(states).filter(|states| !states.is_empty()), note)
    }

    /// A horizon that reaches the chosen time.
    pub(crate) fn within(&self, horizon: f64) -> f64 {
        self.time.filter(|&time| time > horizon).map_or(horizon, |time| round_up(time).max(time))
    }
}

/// States by label, number or range, such as `0, 2, 5-8`, in ascending order.
pub fn read_states(text: &str, labels: &[String], last: usize) -> Parsed<Vec<usize>> {
    let mut states = Vec::new();
    add_states(text, labels, last, &mut states).map(|()| states)
}

/// Adds all that can be read, and reports the first fault.
fn add_states(text: &str, labels: &[String], last: usize, states: &mut Vec<usize>) -> Parsed<()> {
    let state = |text: &str| {
        let named = |is_same: fn(&str, &str) -> bool| labels.iter().position(|label| is_same(label, text.trim()));
        named(|a, b| a == b).or_else(|| named(str::eq_ignore_ascii_case)).or_else(|| text.trim().parse().ok())
    };
    // A label may itself hold a dash, so every place is tried.
    let range = |text: &str| {
        let split = |(at, _): (usize, char)| {
            let (from, rest) = text.split_at(at);
            let to = ["-", "–", "...", "..", "…", ":", " to "].iter().find_map(|mark| rest.strip_prefix(mark))?;
            state(from).zip(state(to))
        };
        state(text).map(|state| (state, state)).or_else(|| text.char_indices().find_map(split))
    };
    let mut outcome = Ok(());
    let mut add = |item: &str| {
        let Some((from, to)) = range(item) else {
            return Err(format!("{} is no state. Type states or ranges, such as 0, 2, 5-8.", quoted(item.trim())));
        };
        for state in from.min(to)..=from.max(to) {
            match states.binary_search(&state) {
                _ if state > last => return Err(format!("The last state is number {last}.")),
                Err(_) if states.len() == MAX_CHOSEN => return Err("Choose at most 12 states.".to_owned()),
                Err(place) => states.insert(place, state),
                Ok(_) => {}
            }
        }
        Ok(())
    };
    // Commas and spaces part items only where they are not part of a label or a range.
    for item in text.split(';') {
        for item in item.split(|mark| mark == ',' && range(item).is_none()) {
            let is_list = range(item).is_none() && item.split_whitespace().all(|word| range(word).is_some());
            for item in item.split(|mark: char| is_list && mark.is_whitespace()).filter(|item| !item.trim().is_empty())
            {
                outcome = outcome.and(add(item));
            }
        }
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_are_chosen_by_number_range_or_label() {
        for text in ["0, 2, 5-7", "7 – 5;2,0", "0 2 5..7", "0,2, 5 to 7, 6,"] {
            assert_eq!(read_states(text, &[], 10), Ok(vec![0, 2, 5, 6, 7]), "{text}");
        }
        let labels = ["-1", "0", "1", "worn out", "(1,2)", "x-ray"].map(String::from);
        let choices = [("-1-1", vec![0, 1, 2]), ("Worn out, 0", vec![1, 3]), ("(1,2); x-ray", vec![4, 5])];
        for (text, states) in choices {
            assert_eq!(read_states(text, &labels, 5), Ok(states), "{text}");
        }
        for (text, cure) in [("3, two", "“two”"), ("9-11", "number 10"), ("0-99999999", "number 10"), ("-2", "“-2”")]
        {
            assert!(read_states(text, &[], 10).unwrap_err().contains(cure), "{text}");
        }
        assert!(read_states("0-12", &[], 99).unwrap_err().contains("at most 12"));
        let (states, note) = Focus { states: "1, 20, 3".into(), time: None }.chosen(&[], 10);
        assert!(states == Some(vec![1, 3]) && note.contains("number 10"));
    }
}
