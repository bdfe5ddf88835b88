//! G/G/1/1. Each admitted arrival starts the queue afresh, and those who arrive during its service are lost.

use models::queue::Queue;
use numerics::Pmf;
use numerics::error::Result;
use numerics::work::Work;

use super::table::Beyond;
use super::{Solved, no_wait, table};
use crate::queue::Summary;
use crate::renewal;

/// `None` where the number lost in a service is too dear to find.
pub(in crate::queue) fn solve(queue: &Queue, work: &Work) -> Result<Option<Solved>> {
    let load = queue.load();
    let Some(lost) = renewal::events_during(&queue.arrival, &queue.service, load, work)? else { return Ok(None) };
    // By Wald's identity a cycle lasts 1 + lost mean gaps, and it holds one service.
    let cycle = (1.0 + lost).max(load);
    let clock = Pmf::new(0, vec![(cycle - load) / cycle, load / cycle]);
    let arrival = Pmf::new(0, vec![1.0 / cycle, lost / cycle]);
    let measures = table::measures(queue, &clock, &arrival, Beyond::default());
    let summary = Summary { busy_period: Some(1.0 / queue.mu), ..Summary::exact("Renewal–reward theorem", measures) };
    Ok(Some(no_wait::with_service_tail(Solved::new(summary).with_tables(clock, Some(arrival)), queue)))
}
