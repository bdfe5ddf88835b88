//! Puts the log's own customers through another number of servers.

use models::log::Customer;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::interval::Moments;
use super::waits::NO_WAIT;
use super::{BUDGET_HINT, Fit, Replay};
use crate::simulator::Ends;

const CUSTOMER_COST: f64 = 60.0;

pub(super) fn served(log: &[Customer]) -> Vec<f64> {
    let known = log.iter().filter(|one| !one.arrival.is_nan() && !one.service.is_nan());
    known.flat_map(|one| [one.arrival, one.service]).collect()
}

/// `served` comes from [`served`](super::served). Each in turn takes the server who is free first.
pub fn replay(served: &[f64], servers: usize, fit: &Fit, work: &Work) -> Result<Replay> {
    let (customers, _) = served.as_chunks::<2>();
    let Some(&[first, _]) = customers.first().filter(|_| servers > 0) else {
        return Err(Error::new("servers", "A replay needs a server, and each customer’s arrival and service time."));
    };
    work.spend(CUSTOMER_COST * customers.len() as f64, BUDGET_HINT)?;
    let grid = fit.arrivals.as_ref().map(|arrivals| arrivals.profile.grid());
    let times = fit.waits.as_ref().map_or(&[][..], |waits| &waits.times);
    let mut by_period = vec![Moments::default(); grid.map_or(0, |grid| grid.count)];
    // Those who waited longer than just so many of the times.
    let mut beyond = vec![0.0; times.len() + 1];
    let (mut in_service, mut start, mut waited, mut delayed) = (Ends::default(), 0.0f64, 0.0, 0.0);
    for &[arrival, service] in customers {
        start = start.max(arrival - first);
        if in_service.count_after(start) >= servers {
            start = in_service.first();
            in_service.count_after(start);
        }
        in_service.push(start + service);
        let wait = start - (arrival - first);
        waited += wait;
        delayed += f64::from(wait > NO_WAIT);
        beyond[times.partition_point(|time| time + NO_WAIT < wait)] += 1.0;
        grid.and_then(|grid| grid.index(arrival)).into_iter().for_each(|index| by_period[index].add(wait, 1.0));
    }
    let count = customers.len() as f64;
    let mut left = count;
    let longer = |those: &f64| {
        left -= those;
        left / count
    };
    Ok(Replay {
        mean_wait: waited / count,
        p_wait: delayed / count,
        tail: beyond[..times.len()].iter().map(longer).collect(),
        mean_wait_by_period: by_period.iter().map(Moments::mean).collect(),
    })
}
