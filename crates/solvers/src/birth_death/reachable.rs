//! Which states a process can reach, found by probing its rates and bisecting where they change.

use models::birth_death::{BirthDeath, Rate, Step};
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::TOO_WIDE;

/// The highest state probed. Doubles still tell n from n + 1 with digits to spare.
const FARTHEST: u64 = 1_000_000_000_000;
/// Every state below this is probed, and then one pair in each step of [`GROWTH`].
const DENSE_BELOW: u64 = 128;
/// Steps of 15% reach [`FARTHEST`] in about 160 pairs of probes.
const GROWTH: f64 = 1.15;

pub(super) struct Reachable {
    /// The lowest state reached.
    pub floor: u64,
    /// The highest state reached, or else the highest whose rates can be computed.
    pub top: u64,
    /// Whether the process can pass `top`.
    pub is_open: bool,
    /// The lowest state below the start that has no births: the process can fall there and never climb back.
    pub birthless: Option<u64>,
    /// The first and last state above the start that have no deaths, and so let no one back down.
    pub deathless: Option<(u64, u64)>,
    /// In order, from `floor` to `top`.
    pub probes: Vec<u64>,
    /// The highest number in the formulas that could be a state where they change.
    pub breakpoint: u64,
    /// Why the rates end at `top`, if they leave the range of doubles there.
    pub overflow: Option<Error>,
}

impl Reachable {
    pub fn new(model: &BirthDeath, start: u64, work: &Work) -> Result<Self> {
        let last = model.last.map_or(FARTHEST, |last| last as u64);
        if start > last {
            return Err(Error::new("start", format!("The last state is K = {last}. Start at or below it.")));
        }
        let constants = model.birth.constants().into_iter().chain(model.death.constants());
        let breakpoints: Vec<u64> = constants.filter(|&x| x < last as f64).map(|x| x as u64).collect();
        let mut probes = probes(start, last, &breakpoints);
        work.spend(4.0 * probes.len() as f64 * model.cost(), TOO_WIDE)?;
        let (birth, death) = (|n| model.rate(Step::Birth, n), |n| model.rate(Step::Death, n));
        let is_faulty = |rate| matches!(rate, Rate::Invalid | Rate::OutOfRange);
        let is_positive = |rate| matches!(rate, Rate::Positive(_));
        let fault_at = |n| [Step::Death, Step::Birth].into_iter().find(|&step| is_faulty(model.rate(step, n)));

        let below = probes.iter().copied().rev().filter(|&n| n <= start);
        let floor = first(below, |n| !is_positive(death(n)) || is_faulty(birth(n))).unwrap_or(0);
        if let Some(step) = fault_at(floor) {
            return Err(model.refusal(step, floor));
        }
        let end =
            first(probes.iter().copied().filter(|&n| n >= start), |n| !is_positive(birth(n)) || is_faulty(death(n)));
        let (top, overflow) = match end.and_then(|end| Some((end, fault_at(end)?))) {
            None => (end.unwrap_or(last), None),
            Some((end, step)) if model.rate(step, end) == Rate::OutOfRange && end > 2 => {
                (end - 1, Some(model.refusal(step, end)))
            }
            Some((end, step)) => return Err(model.refusal(step, end)),
        };
        probes.retain(|&n| floor < n && n < top);
        probes.insert(0, floor);
        probes.push(top);

        let above = || probes.iter().copied().filter(|&n| n >= start);
        let is_deathless = |n| n > start && death(n) == Rate::Zero;
        Ok(Self {
            floor,
            top,
            is_open: end.is_none() || overflow.is_some(),
            birthless: first(probes.iter().copied().filter(|&n| n < start), |n| birth(n) == Rate::Zero),
            deathless: first(above(), is_deathless)
                .and_then(|lowest| Some((lowest, first(above().rev(), is_deathless)?))),
            breakpoint: breakpoints.into_iter().filter(|&n| n <= super::MAX_STATES / 8).max().unwrap_or(0),
            probes,
            overflow,
        })
    }
}

fn probes(start: u64, last: u64, breakpoints: &[u64]) -> Vec<u64> {
    let spread =
        std::iter::successors(Some(DENSE_BELOW), |&n| Some((n as f64 * GROWTH) as u64)).take_while(|&n| n < last);
    let near = breakpoints.iter().chain([&start, &last]).flat_map(|&n| n.saturating_sub(2)..=n + 2);
    let mut probes: Vec<u64> = (0..DENSE_BELOW).chain(spread.flat_map(|n| [n, n + 1])).chain(near).collect();
    probes.retain(|&n| n <= last);
    probes.sort_unstable();
    probes.dedup();
    probes
}

/// The first state, in the direction of `probes`, at which `holds` turns true.
fn first(probes: impl Iterator<Item = u64>, holds: impl Fn(u64) -> bool) -> Option<u64> {
    let mut before = None;
    for mut found in probes {
        if !holds(found) {
            before = Some(found);
            continue;
        }
        let mut before = before.unwrap_or(found);
        while before.abs_diff(found) > 1 {
            let middle = before.midpoint(found);
            *(if holds(middle) { &mut found } else { &mut before }) = middle;
        }
        return Some(found);
    }
    None
}
