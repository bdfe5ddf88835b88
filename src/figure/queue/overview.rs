//! The measures, and the sentence that reads them.

use serde::{Deserialize, Serialize};

use super::refined;
use crate::error::Result;
use crate::figure::format::{self, brief, percent};
use crate::input::rate::Unit;
use crate::queue::{Findings, Measure};
use crate::report::{Measures, Method};
use crate::scenario::queue::Queue;
use crate::task::Task;
use crate::work::Work;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Overview {
    pub queue: Queue,
    pub unit: Option<Unit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub queue: Queue,
    pub findings: Findings,
    pub sentence: String,
    /// The method's name, then anything else that the reader should know.
    pub remarks: String,
}

impl Task for Overview {
    type Output = Reading;

    fn run(&self, work: &Work, draft: &dyn Fn(Reading)) -> Result<Reading> {
        let (mut reading, _) = refined(vec![self.queue.clone()], work, draft, |surveys| {
            let findings = surveys[0].findings(&Measure::ALL, work)?;
            let (sentence, remarks) = match findings.summary.stable {
                true => (self.sentence(&findings.summary.measures), self.remarks(&findings)),
                false => (self.overload(), self.cures()),
            };
            Ok(Reading { queue: self.queue.clone(), findings, sentence, remarks })
        })?;
        // Only the last run's warnings are shown: a draft is short by design.
        reading.findings.warnings.iter().for_each(|warning| reading.remarks += &format!(" {warning}"));
        Ok(reading)
    }
}

impl Overview {
    fn sentence(&self, measures: &Measures) -> String {
        let busy = match self.queue.servers {
            None => return format!("Nobody waits: on average {} customers are in service.", brief(measures.l)),
            Some(1) => "The server is",
            Some(_) => "Servers are",
        };
        let mut parts = vec![format!("{busy} busy {} of the time", percent(measures.utilisation))];
        parts.push(match measures.wq {
            0.0 => "nobody waits".to_owned(),
            f64::INFINITY => "the mean wait is infinite".to_owned(),
            wq => format!("the mean wait is {}", format::spoken_time(wq, self.unit)),
        });
        if self.queue.can_be_full() {
            parts.push(format!("{} of arrivals are turned away", percent(measures.p_block)));
        }
        if self.queue.theta > 0.0 {
            parts.push(format!("{} of customers give up", percent(measures.p_abandon)));
        }
        parts.join("; ") + "."
    }

    fn remarks(&self, findings: &Findings) -> String {
        let summary = &findings.summary;
        let mut remarks = vec![match summary.method {
            Method::Simulated => "No exact formula covers this; ± is the 95% interval.".to_owned(),
            _ => format!("{}.", summary.method_name),
        }];
        if summary.method != Method::Simulated
            && Measure::ALL.iter().any(|&measure| findings.half_width(measure).is_some())
        {
            remarks.push("Figures with ± are simulated.".to_owned());
        }
        remarks.extend(findings.approximation.as_ref().map(|approximation| {
            format!(
                "The approximate Wq is {} ({}).",
                format::time(approximation.measures.wq, self.unit),
                approximation.method_name
            )
        }));
        remarks.extend(summary.notes.iter().cloned());
        remarks.join(" ")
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
