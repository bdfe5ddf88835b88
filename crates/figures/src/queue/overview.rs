//! The measures, and the sentence that reads them.

use models::queue::Queue;
use models::unit::Unit;
use numerics::error::Result;
use numerics::work::Work;
use serde::{Deserialize, Serialize};
use solvers::measure::{Measure, Measures};
use solvers::queue::{Estimates, Fallback, Textbook, textbook};
use solvers::report::Method;
use solvers::sizing::share_giving_up;

use super::refined;
use crate::format;
use crate::format::{brief, percent};
use crate::task::Task;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub queue: Queue,
    pub unit: Option<Unit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QueueSummary {
    pub queue: Queue,
    pub estimates: Estimates,
    pub sentence: String,
    /// The method's name, then anything else that the reader should know.
    pub remarks: String,
}

impl Task for Overview {
    type Output = QueueSummary;

    fn run(&self, work: &Work, draft: &dyn Fn(QueueSummary)) -> Result<QueueSummary> {
        let textbook = textbook(&self.queue, work)?;
        let (mut overview, _) = refined(vec![self.queue.clone()], work, draft, |steady_states| {
            let estimates = steady_states[0].estimates(&Measure::ALL, Fallback::ForAnyGap, work)?;
            let (sentence, remarks) = match estimates.summary.stable {
                true => (self.sentence(&estimates.summary.measures), self.remarks(&estimates, textbook.as_ref())),
                false => (self.overload(), self.cures()),
            };
            Ok(QueueSummary { queue: self.queue.clone(), estimates, sentence, remarks })
        })?;
        // Only the last run's warnings are shown: a draft is short by design.
        overview.estimates.warnings.iter().for_each(|warning| overview.remarks += &format!(" {warning}"));
        Ok(overview)
    }
}

impl Overview {
    fn sentence(&self, measures: &Measures) -> String {
        let busy = match self.queue.servers {
            None => return format!("Nobody waits: on average {} customers are in service.", brief(measures.l)),
            Some(1) => "The server is",
            Some(_) => "Servers are",
        };
        let busy = format!("{busy} busy {} of the time", percent(measures.utilisation));
        let wait = match measures.wq {
            0.0 => "Nobody waits".to_owned(),
            f64::INFINITY => "The mean wait is infinite".to_owned(),
            wq => format!("The mean wait is {}", format::spoken_time(wq, self.unit)),
        };
        // The shares of one sentence have one base: time in the first, and all arrivals in the second.
        let (blocked, gone) = (measures.p_block, share_giving_up(measures));
        let lost = match (self.queue.can_be_full(), self.queue.theta > 0.0) {
            (true, true) => format!("; {} of arrivals are turned away and {} give up", percent(blocked), percent(gone)),
            (true, false) => format!("; {} of arrivals are turned away", percent(blocked)),
            (false, true) => format!("; {} of arrivals give up", percent(gone)),
            (false, false) => String::new(),
        };
        format!("{busy}. {wait}{lost}.")
    }

    fn remarks(&self, estimates: &Estimates, textbook: Option<&Textbook>) -> String {
        let summary = &estimates.summary;
        let mut remarks = vec![match summary.method {
            Method::Simulated => "Figures with ± are simulated, with 95% intervals; the rest are exact.".to_owned(),
            _ => format!("{}.", summary.method_name),
        }];
        if summary.method != Method::Simulated
            && Measure::ALL.iter().any(|&measure| estimates.half_width(measure).is_some())
        {
            remarks.push("Figures with ± are simulated.".to_owned());
        }
        if let Some(Textbook { name, approximation, bound }) =
            textbook.filter(|known| known.name != summary.method_name)
        {
            remarks
                .push(format!("Approximate wait by {name}: {}.", self.against(approximation.wq, summary.measures.wq)));
            remarks.extend(
                bound
                    .wq
                    .is_finite()
                    .then(|| format!("Kingman’s bound: {}.", self.against(bound.wq, summary.measures.wq))),
            );
        }
        if self.queue.can_be_full() && self.queue.theta > 0.0 {
            remarks.push(format!("Of those let in, {} give up.", percent(summary.measures.p_abandon)));
        }
        remarks.extend(summary.notes.iter().cloned());
        remarks.join(" ")
    }

    /// A wait, and how far it is from the one `shown`.
    fn against(&self, wait: f64, shown: f64) -> String {
        let distance = match wait / shown {
            ratio @ 2.0..1e6 => format!(" (×{})", format::trimmed(ratio, 2)),
            ratio @ ..2.0 => format!(" ({:+.0}%)", 100.0 * (ratio - 1.0)).replace('-', "−"),
            _ => String::new(),
        };
        format::spoken_time(wait, self.unit) + &distance
    }

    fn overload(&self) -> String {
        format!(
            "No steady state: at ρ = {} the servers cannot keep up, so the queue grows without limit.",
            format::trimmed(self.queue.load(), 4)
        )
    }

    fn cures(&self) -> String {
        let (queue, load) = (&self.queue, self.queue.load());
        let lambda = format::trimmed(queue.lambda / load, 4);
        let faster = match queue.classes.iter().any(|class| class.mu.is_some()) {
            true => "serve faster".to_owned(),
            false => format!("raise μ above {}", format::trimmed(queue.mu * load, 4)),
        };
        let servers = format::trimmed(format::rounded(queue.offered_load(), 14).floor() + 1.0, 8);
        format!("To restore one, lower λ below {lambda}, {faster}, use at least {servers} servers, or make K finite.")
    }
}
