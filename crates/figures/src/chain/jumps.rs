//! The jump chain beside the chain itself: visits against time.

use models::chain::Chain;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, jump_matrix};

use super::answer::greatest;
use super::words::named;
use super::{Answer, state_axis, state_inks};
use crate::format::percent;
use crate::task::Task;
use crate::{Axis, Chart, Ink, Mark, Series, Table};

/// With more states than this, a bar within each bar would be too thin.
const MAX_NESTED: usize = 40;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct JumpChain(pub Chain);

impl Task for JumpChain {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.0)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let chain = &self.0;
        let analysis = Analysis::new(chain, work)?;
        let (jumps, shares) = (analysis.jump_shares(chain), analysis.shares);
        let within = if analysis.classes.len() == 1 { "" } else { ", within each closed class" };
        let sentence = sentence(chain, &shares, &jumps, within);
        let mut answer = Answer {
            chart: Some(chart(chain, &shares, &jumps, format!("Time beside visits{within}. {sentence}"))),
            sentence,
            remark: "The jump chain records only where the chain goes next. Its distribution counts visits; weighting \
                     each by its mean holding time gives π, which counts time."
                .into(),
            ..Answer::of_chances(chain, &jump_matrix(chain), "Where the next jump goes")
        };
        let stays = (0..chain.size()).map(|state| chain.exit_rate(state).recip()).collect();
        let columns = [("Share of jumps", jumps), ("Mean holding time", stays), ("Share of time, π", shares)];
        let columns = columns.map(|(heading, values)| (heading.to_owned(), values)).into();
        answer.tables.insert(0, Table::by_state(&format!("Visits beside time{within}."), &chain.labels, columns));
        Ok(answer)
    }
}

fn sentence(chain: &Chain, shares: &[f64], jumps: &[f64], within: &str) -> String {
    let gaps: Vec<f64> = shares.iter().zip(jumps).map(|(time, jumps)| (time - jumps).abs()).collect();
    let state = greatest(&gaps);
    if gaps[state] < 1e-12 {
        return format!("Visits and time are shared out alike{within}.");
    }
    let (name, class) = (named(chain, state), if within.is_empty() { "the" } else { "its class’s" });
    format!(
        "{name} gets {} of {class} visits. Its share of the time is {}.",
        percent(jumps[state]),
        percent(shares[state])
    )
}

fn chart(chain: &Chain, shares: &[f64], jumps: &[f64], summary: String) -> Chart {
    let is_nested = chain.size() <= MAX_NESTED;
    let series = |name: &str, ink, mark, values: &[f64]| {
        Series::new(name, ink, mark, values.iter().enumerate().map(|(state, &share)| (state as f64, share)))
    };
    let inks = state_inks(chain);
    let series = vec![
        series("share of time, π", Ink::Nth(0), Mark::Bars(1.0), shares).by_state(&|state| inks[state]),
        series("share of jumps", Ink::Strong, if is_nested { Mark::Bars(0.25) } else { Mark::Thin }, jumps),
    ];
    let peak = series.iter().map(Series::peak).fold(0.0, f64::max);
    Chart::new(state_axis("State", chain), Axis::up_to("Share", (1.05 * peak).min(1.0)), series, summary)
}
