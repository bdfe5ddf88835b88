//! Everything about a chain that does not change with time.

use formats::scenario::chain::draft::MAX_EDITED;
use models::chain::{Chain, Clock};
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, Imbalance, TOO_LARGE, mean_over, passage_times, relaxation_time};

use super::{answer, inks_of_classes, short, state_axis, words};
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Naming, Series, Table, format};

/// The relaxation time takes some sixty products, so it is found only in classes up to this size.
const RELAXATION_STATES: usize = 500;
/// The most classes that are listed in words.
const MAX_LISTED: usize = 40;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LongRunTask {
    pub chain: Chain,
    pub start: Vec<f64>,
    pub target: usize,
    pub unit: Option<Unit>,
}

/// How a state is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Role {
    ink: Ink,
    pub is_recurrent: bool,
    pub is_absorbing: bool,
}

impl Role {
    pub fn ink(self) -> Ink {
        self.ink
    }

    pub fn word(self) -> &'static str {
        match (self.is_absorbing, self.is_recurrent) {
            (true, _) => "absorbing",
            (_, true) => "recurrent",
            _ => "transient",
        }
    }
}

/// A number that does not apply, or is not yet known, is NaN.
#[derive(Clone, Serialize, Deserialize)]
pub struct LongRunResults {
    pub sentence: String,
    pub remarks: String,
    pub roles: Vec<Role>,
    /// The first classes: how each is drawn, its states, and what it is.
    pub classes: Vec<(Role, String, String)>,
    pub class_count: usize,
    pub relaxation_time: f64,
    pub passage_time: f64,
    pub absorption_time: f64,
    /// Each state's share within its own class.
    pub shares: Vec<f64>,
    pub imbalance: Option<Imbalance>,
    pub long_run: Chart,
    pub states: Table,
    /// The matrix as a heat map, where it is too large for the grid.
    pub heat: Option<Chart>,
}

impl Task for LongRunTask {
    type Output = LongRunResults;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.chain)
    }

    fn run(&self, work: &Work, draft: &dyn Fn(LongRunResults)) -> Result<LongRunResults> {
        let chain = &self.chain;
        let analysis = Analysis::new(chain, work)?;
        // The cost of the charts, tables and words: a few passes over the matrix, and some text for each state.
        work.spend(10.0 * chain.rates.cells().len() as f64 + 3000.0 * chain.size() as f64, TOO_LARGE)?;
        let mut results = self.first_results(&analysis);
        if chain.size() > MAX_EDITED {
            draft(results.clone());
        }
        results.passage_time = mean_over(&self.start, &passage_times(chain, self.target, work)?);
        results.relaxation_time = relaxation_time(chain, &analysis, RELAXATION_STATES, work)?.unwrap_or(f64::NAN);
        Ok(results)
    }
}

impl LongRunTask {
    fn first_results(&self, analysis: &Analysis) -> LongRunResults {
        let (chain, classes) = (&self.chain, &analysis.classes);
        let mut roles = vec![Role { ink: Ink::Reference, is_recurrent: false, is_absorbing: false }; chain.size()];
        let inks = inks_of_classes(classes, chain.size());
        for class in classes {
            let (is_recurrent, is_absorbing) = (class.recurrent, class.recurrent && class.states.len() == 1);
            class.states.iter().for_each(|&state| roles[state] = Role { ink: inks[state], is_recurrent, is_absorbing });
        }
        let role_of = |states: &[usize]| {
            let (role, is_one_colour) = (roles[states[0]], states.iter().all(|&state| inks[state] == inks[states[0]]));
            if is_one_colour { role } else { Role { ink: Ink::Reference, ..role } }
        };
        let absorption = analysis.absorption(chain, &self.start);
        let time_shares = analysis.time_shares(&absorption);
        let imbalance = analysis.imbalance(chain);
        let listed = classes.iter().take(MAX_LISTED);
        LongRunResults {
            sentence: words::sentence(chain, classes),
            remarks: [words::balance(chain, classes, imbalance)]
                .iter()
                .chain(&chain.notes)
                .map(String::as_str)
                .collect::<Vec<_>>()
                .join(" "),
            classes: listed
                .map(|class| {
                    (
                        role_of(&class.states),
                        words::members(chain, &class.states),
                        words::class(class, classes.len() == 1),
                    )
                })
                .collect(),
            class_count: classes.len(),
            relaxation_time: f64::NAN,
            passage_time: f64::NAN,
            absorption_time: if classes.iter().all(|class| class.recurrent) { f64::NAN } else { absorption.time },
            shares: analysis.shares.clone(),
            imbalance,
            long_run: self.long_run(analysis, &roles, &time_shares),
            states: self.states(analysis, time_shares),
            heat: (chain.size() > MAX_EDITED).then(|| {
                answer::heat(
                    chain,
                    &chain.rates,
                    if chain.clock == Clock::Discrete { "Probability" } else { "Rate" },
                    "The matrix",
                )
            }),
            roles,
        }
    }

    fn long_run(&self, analysis: &Analysis, roles: &[Role], shares: &[f64]) -> Chart {
        let chain = &self.chain;
        let is_irreducible = analysis.pi().is_some();
        let name = if is_irreducible { "share of time, π" } else { "from this start" };
        let mark = if is_irreducible && chain.size() > 200 { Mark::Area } else { Mark::Bars(1.0) };
        let bars = Series::new(
            name,
            Ink::Nth(0),
            mark,
            shares.iter().zip(0..).map(|(&share, state)| (f64::from(state), share)),
        );
        let bars = bars.by_state(&|state| roles[state].ink).summed_whole();
        let mut series = vec![bars.named(if is_irreducible { Naming::Legend } else { Naming::Quiet })];
        if is_irreducible && chain.clock == Clock::Continuous && (2..=60).contains(&chain.size()) {
            let jumps = analysis.jump_shares(chain).into_iter().enumerate().map(|(state, share)| (state as f64, share));
            series.push(Series::new("share of jumps", Ink::Strong, Mark::Rings, jumps).summed_whole());
        }
        let peak = series.iter().map(Series::peak).fold(0.0, f64::max);
        let likeliest = answer::greatest(shares);
        let summary = format!(
            "The long-run share of time in each state{}. The greatest is {}, in “{}”.",
            if is_irreducible { "" } else { ", from the chosen start and coloured by class" },
            format::brief(shares[likeliest]),
            short(&chain.labels[likeliest])
        );
        Chart::new(state_axis("State", chain), Axis::up_to("Share of time", (peak * 1.05).min(1.0)), series, summary)
    }

    fn states(&self, analysis: &Analysis, time_shares: Vec<f64>) -> Table {
        let chain = &self.chain;
        let is_continuous = chain.clock == Clock::Continuous;
        let timed = |heading: &str| {
            if is_continuous { format::in_unit(heading, self.unit) } else { format!("{heading} (steps)") }
        };
        let stays = (0..chain.size()).map(|state| chain.exit_rate(state).recip()).collect();
        let mut columns = match analysis.pi() {
            Some(_) => vec![("π".to_owned(), time_shares)],
            None => vec![
                ("From this start".to_owned(), time_shares),
                ("π of its class".to_owned(), analysis.shares.clone()),
            ],
        };
        columns.extend([
            ("Flow in".to_owned(), analysis.inflows(chain)),
            ("Flow out".to_owned(), analysis.outflows(chain)),
            (timed("Mean holding time"), stays),
            (timed("Mean return time"), analysis.return_times(chain)),
        ]);
        columns.extend(is_continuous.then(|| ("Jump chain’s π".to_owned(), analysis.jump_shares(chain))));
        Table::by_state(
            "In balance, the flow into each state equals the flow out. These numbers are exact.",
            &chain.labels,
            columns,
        )
    }
}
