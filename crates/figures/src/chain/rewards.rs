//! What a chain earns, in words, as a chart and from each start.

use models::chain::{Chain, Rewards};
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::chain::{Analysis, Earnings, mean_over};

use super::answer::bars;
use super::{Answer, Origin};
use crate::format::trimmed;
use crate::task::Task;
use crate::{Cell, Chart, Table, format};

/// The answer's value is the total from the start. Its table has each state's reward, total and long-run rate.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct RewardsTask(pub Origin);

impl Task for RewardsTask {
    type Output = Answer;

    fn chain(&mut self) -> Option<&mut Chain> {
        Some(&mut self.0.chain)
    }

    fn run(&self, work: &Work, _: &dyn Fn(Answer)) -> Result<Answer> {
        let Origin { chain, start, .. } = &self.0;
        let Rewards { per_state, discount } = &chain.rewards;
        let reward = per_state.clone().unwrap_or_else(|| vec![0.0; chain.size()]);
        let analysis = Analysis::new(chain, work)?;
        let earnings = Earnings::new(chain, &analysis, &reward, work)?;
        let (rate, total) = (mean_over(start, &earnings.rates), mean_over(start, &earnings.totals));
        let heading = if *discount > 0.0 { "Discounted total" } else { "Total" };
        let sentence = match per_state {
            Some(_) => self.sentence(rate, total),
            None => format!("Type what each state earns {}. A cost is a negative reward.", self.per()),
        };
        let chart = if per_state.is_none() {
            Chart::empty("The total from each start will show here.")
        } else if total.is_finite() {
            bars(chain, ["Start", heading], &earnings.totals, format!("The mean total from each start. {sentence}"))
        } else {
            let shares = analysis.time_shares(&analysis.absorption(chain, start));
            let parts: Vec<f64> = shares.iter().zip(&reward).map(|(share, reward)| share * reward).collect();
            let summary = format!("Each state’s part in the long-run reward. {sentence}");
            bars(chain, ["State", "Part of the long-run rate"], &parts, summary)
        };
        let tables = vec![self.table(&reward, heading, &earnings)];
        Ok(Answer { sentence, value: Some(total), chart: Some(chart), heat: None, tables, remark: self.remark() })
    }
}

impl RewardsTask {
    fn per(&self) -> &'static str {
        if self.0.is_discrete() { "a step" } else { format::per(self.0.unit) }
    }

    fn sentence(&self, rate: f64, total: f64) -> String {
        let (from, amount) = (self.0.name(), |value: f64| trimmed(value.abs(), 4));
        let verb = |value: f64| if value < 0.0 { "loses" } else { "earns" };
        let long_run = format!("{} {} {}", verb(rate), amount(rate), self.per());
        let cure = "Give a discount to make it finite.";
        match total {
            _ if total.is_nan() => format!(
                "From {from}, the chain {long_run} in the long run. Gains and losses both go on for ever, so the total \
                 is undefined. {cure}"
            ),
            _ if total.is_infinite() => {
                format!("From {from}, the chain {long_run} in the long run, so the total has no limit. {cure}")
            }
            _ => {
                let discounted = if self.0.chain.rewards.discount > 0.0 { ", discounted" } else { "" };
                let ending = if rate == 0.0 { "earns nothing" } else { &long_run };
                let (verb, total) = (verb(total), amount(total));
                format!(
                    "From {from}, the chain {verb} a mean total of {total}{discounted}. In the long run it {ending}."
                )
            }
        }
    }

    fn remark(&self) -> String {
        let (discount, per) = (self.0.chain.rewards.discount, self.per());
        let first = if self.0.is_discrete() { " The starting state earns too, at step 0." } else { "" };
        if discount == 0.0 {
            return format!("With no discount, a later reward is worth as much as one now.{first}");
        }
        let (factor, rule) = match self.0.is_discrete() {
            true => (1.0 / (1.0 + discount), "1/(1 + r)"),
            false => ((-discount).exp(), "exp(−r)"),
        };
        format!(
            "At r = {}% {per}, a reward {} later is worth {rule} = {} of one now. The long-run rate is not \
             discounted.{first}",
            trimmed(100.0 * discount, 4),
            self.0.time(1.0),
            trimmed(factor, 4)
        )
    }

    fn table(&self, reward: &[f64], total: &str, earnings: &Earnings) -> Table {
        let row = |(state, label): (usize, &String)| {
            let total = earnings.totals[state];
            let total = if total.is_nan() { Cell::Text("undefined".into()) } else { Cell::Number(total) };
            Table::row(label, [Cell::Number(reward[state]), total, Cell::Number(earnings.rates[state])])
        };
        let headings = ["State", &format!("Earns {}", self.per()), &format!("{total} from here"), "Long-run rate"];
        let rows = self.0.chain.labels.iter().enumerate().map(row).collect();
        Table::new("From each start.", headings.map(String::from).into(), rows)
    }
}
