//! The moves in a sequence of states.

use std::cmp::Reverse;

use models::message::listed;
use solvers::log::{ChainFit, Estimate, Fit, Move};

use super::scale::Scale;
use super::{counted, greatest};
use crate::{Axis, Cell, Chart, Heat, Ink, Mark, Series, Table, format};

/// Of a larger chain, the plots show the most visited states and the table the commonest moves.
const MAX_STATES: usize = 40;
const MAX_MOVES: usize = 300;
/// The characters of a state's name that a table shows.
const MAX_NAME: usize = 40;

pub(super) fn sentence(fit: &Fit, chain: &ChainFit) -> String {
    let never_left: Vec<&str> = chain.never_left.iter().map(|&state| chain.labels[state].as_str()).collect();
    let ending = match never_left.len() {
        0 => "Every state is left at least once.".to_owned(),
        1 => format!("{} is never left.", listed(&never_left)),
        _ => format!("{} are never left.", listed(&never_left)),
    };
    format!("The log has {} through {}. {ending}", counted(fit.count, "step"), counted(chain.labels.len(), "state"))
}

/// The states that are drawn, in the file's order, and a note if that is not all.
fn shown(chain: &ChainFit) -> (Vec<usize>, String) {
    let mut visits = vec![0; chain.labels.len()];
    chain.moves.iter().for_each(|one| visits[one.to] += one.count);
    let mut states: Vec<usize> = (0..visits.len()).collect();
    states.sort_by_key(|&state| Reverse(visits[state]));
    states.truncate(MAX_STATES);
    states.sort_unstable();
    let note = format!("The {MAX_STATES} most visited of {}.", counted(visits.len(), "state"));
    (states, if visits.len() > MAX_STATES { note } else { String::new() })
}

fn axis(label: &str, chain: &ChainFit, states: &[usize]) -> Axis {
    Axis::named(label, states.iter().map(|&state| name(chain, state)).collect())
}

fn name(chain: &ChainFit, state: usize) -> String {
    let label = &chain.labels[state];
    label.char_indices().nth(MAX_NAME).map_or(label.clone(), |(end, _)| format!("{}…", &label[..end]))
}

pub(super) fn moves_chart(chain: &ChainFit) -> Chart {
    let (states, note) = shown(chain);
    let mut values = vec![0.0; states.len() * states.len()];
    for one in &chain.moves {
        if let (Ok(from), Ok(to)) = (states.binary_search(&one.from), states.binary_search(&one.to)) {
            values[from * states.len() + to] = one.probability.value;
        }
    }
    let places: Vec<f64> = (0..states.len()).map(|place| place as f64).collect();
    let top = Some(greatest(values.iter().copied())).filter(|top| *top > 0.0).unwrap_or(1.0);
    let heat = Heat { name: "share of moves".into(), xs: places.clone(), ys: places, values, top };
    let summary = "Each row shows where the recorded moves from one state went, as shares of them all.";
    let chart = Chart::new(axis("To", chain, &states), axis("From", chain, &states).reversed(), Vec::new(), summary);
    Chart { heat: Some(heat), note, ..chart }.recorded()
}

pub(super) fn shares_chart(chain: &ChainFit, is_continuous: bool) -> Chart {
    let (states, note) = shown(chain);
    let mut steps = vec![0.0; chain.labels.len()];
    chain.moves.iter().for_each(|one| steps[one.from] += one.count as f64);
    let (amounts, of) = if is_continuous { (&chain.time_in, "time") } else { (&steps, "steps") };
    let total = amounts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let shares = states.iter().enumerate().map(|(place, &state)| (place as f64, 100.0 * amounts[state] / total));
    let bars = Series::new(format!("share of the {of}"), Ink::Served, Mark::Bars(1.0), shares);
    let summary = format!("The share of the recorded {of} spent in each state, up to the last row of each sequence.");
    let y = Axis::up_to("Share (%)", bars.peak());
    Chart { note, ..Chart::new(axis("State", chain, &states), y, vec![bars], summary) }.recorded()
}

/// Each move's count, with its rate or its probability. `is_whole` lifts the bound on the rows, for a file.
pub fn moves_table(fit: &Fit, chain: &ChainFit, is_continuous: bool, is_whole: bool) -> Table {
    let estimate = |one: &Move| if is_continuous { one.rate } else { Some(one.probability) };
    let mut moves: Vec<(&Move, Estimate)> = chain.moves.iter().filter_map(|one| Some((one, estimate(one)?))).collect();
    let mut caption = "Recorded moves, with 95% intervals.".to_owned();
    if moves.len() > MAX_MOVES && !is_whole {
        caption += &format!(" The {MAX_MOVES} commonest of {}; the CSV has them all.", format::whole(moves.len()));
        moves.sort_by_key(|(one, _)| Reverse(one.count));
        moves.truncate(MAX_MOVES);
    }
    let (heading, scale) = match is_continuous {
        true => ("Rate", Scale::of_rate(fit, greatest(moves.iter().map(|one| one.1.value)))),
        false => ("Probability", Scale::PLAIN),
    };
    let row = |(one, estimate): (&Move, Estimate)| {
        let [value, low, high] = [estimate.value, estimate.low, estimate.high].map(|value| value * scale.factor);
        if is_whole {
            let numbers =
                [value, low, high].map(|value| if value.is_nan() { Cell::Blank } else { Cell::Number(value) });
            let cells = [Cell::Text(chain.labels[one.to].clone()), Cell::Count(one.count)];
            return Table::row(&chain.labels[one.from], cells.into_iter().chain(numbers));
        }
        let texts = [format::trimmed(value, 3), scale.interval(estimate).unwrap_or_default()];
        let cells = [Cell::Count(one.count)].into_iter().chain(texts.map(Cell::Text));
        Table::row(format!("{} → {}", name(chain, one.from), name(chain, one.to)), cells)
    };
    let heading = scale.label(heading);
    let headings: &[&str] = match is_whole {
        true => &["From", "To", "Count", &heading, "Low", "High"],
        false => &["Move", "Count", &heading, "Interval"],
    };
    Table::new(caption, headings.iter().map(|&heading| heading.into()).collect(), moves.into_iter().map(row).collect())
}
