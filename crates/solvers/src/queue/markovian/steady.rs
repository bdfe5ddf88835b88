//! The stationary distribution and the measures, as two segments of states: up to s, and beyond it.

use std::cell::OnceCell;

use models::limits::MAX_COUNT;
use models::queue::Delay;
use numerics::Pmf;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use super::delay::Delays;
use super::segment::{LinearRates, Segment, Sums};
use super::{Rates, segment};
use crate::measure::{Measures, Observer};
use crate::question::part::Part;
use crate::queue::{Solution, Summary};

const BUDGET_HINT: BudgetHint = BudgetHint("states", "Ask for fewer states.");
/// Work for one probability.
const STATE_COST: f64 = 120.0;
/// The highest state that a plot can show.
const MAX_SHOWN: f64 = 2e9;

/// One segment, scaled to its share of the time.
#[derive(Clone, Copy)]
struct ScaledSegment {
    segment: Segment,
    sums: Sums,
    ln_peak: f64,
    share: f64,
}

pub(super) struct Stable {
    rates: Rates,
    /// States 0 to s.
    serving: ScaledSegment,
    /// States above s, if there are any.
    waiting: Option<ScaledSegment>,
    /// The long-run rate of arrivals, those turned away included.
    offered: f64,
    summary: Summary,
    delays: OnceCell<Delays>,
}

impl Stable {
    pub fn new(rates: Rates, work: &Work) -> Result<Self> {
        let added_up = if rates.is_geometric() { rates.servers } else { rates.last };
        work.spend(600.0 + segment::cost(added_up), BUDGET_HINT)?;
        let (serving, waiting) = parts(&rates);
        let summary = Summary::exact(method_name(&rates), Measures::UNKNOWN);
        let mut steady = Self { rates, serving, waiting, offered: 0.0, summary, delays: OnceCell::new() };
        steady.measure();
        Ok(steady)
    }

    /// Every rate is found from the flow down, which is a sum of positive terms even in overload.
    fn measure(&mut self) {
        let Rates { mu, theta, servers, sources, last, .. } = self.rates;
        let ScaledSegment { share: p_serving, sums: serving, .. } = self.serving;
        let (p_queue, queue, queue_variance) =
            self.waiting.map_or((0.0, 0.0, 0.0), |part| (part.share, part.sums.mean + 1.0, part.sums.variance));
        let servers = if self.waiting.is_some() { servers } else { serving.mean };
        let (lq, busy) = (p_queue * queue, p_serving * serving.mean + p_queue * servers);
        let admitted = mu * busy + theta * lq;
        let refused = if last < sources { self.rates.offered(last) * self.probability(last) } else { 0.0 };
        self.offered = admitted + refused;
        let gap = servers - serving.mean + queue;
        let p_wait = ((mu * servers * p_queue + theta * lq) / admitted).min(1.0);
        self.summary.measures = Measures {
            l: busy + lq,
            lq,
            w: (busy + lq) / admitted,
            wq: lq / admitted,
            var_n: p_serving * serving.variance + p_queue * (queue_variance + p_serving * gap * gap),
            p_block: refused / self.offered,
            p_wait,
            p_abandon: theta * lq / admitted,
            throughput: mu * busy,
            utilisation: (busy / self.rates.servers).min(1.0),
        };
        self.summary.var_wait = (theta == 0.0 || self.waiting.is_none()).then(|| {
            // A customer who waits at place q does so for an Erlang(q, sμ) time.
            let p_at_once = mu * p_serving * serving.mean / admitted;
            p_wait * (queue_variance + queue + p_at_once * queue * queue) / (servers * mu).powi(2)
        });
        self.summary.busy_period = Some(self.busy_period()).filter(|period| period.is_finite());
    }

    /// The mean time from leaving state 0 to coming back: (1 − π₀)/(π₀ λ₀).
    fn busy_period(&self) -> f64 {
        let empty = self.probability(0.0);
        let occupied = if empty < 0.9999 { 1.0 - empty } else { (1..6).map(|n| self.probability(n.into())).sum() };
        occupied / (empty * self.rates.offered(0.0))
    }

    fn ln_probability(&self, n: f64) -> f64 {
        match self.waiting {
            _ if n > self.rates.last => f64::NEG_INFINITY,
            Some(part) if n > self.rates.servers => part.ln_peak + part.segment.ln_weight(n),
            _ => self.serving.ln_peak + self.serving.segment.ln_weight(n),
        }
    }

    fn probability(&self, n: f64) -> f64 {
        self.ln_probability(n).exp().min(1.0)
    }

    fn delays(&self, work: &Work) -> Result<&Delays> {
        match self.delays.get() {
            Some(delays) => Ok(delays),
            None => Delays::new(self.rates, &self.summary.measures, work).map(|new| self.delays.get_or_init(|| new)),
        }
    }

    pub fn mode(&self) -> f64 {
        self.waiting.filter(|part| part.ln_peak > self.serving.ln_peak).unwrap_or(self.serving).segment.peak()
    }

    /// All of the distribution that rounding leaves, by the cut equations outward from the mode.
    pub fn whole(&self, work: &Work, hint: BudgetHint) -> Result<Pmf> {
        let (rates, mode) = (&self.rates, self.mode());
        // One state more keeps the mean's relative accuracy in light traffic.
        let (first, last) = (self.edge(-1.0, 1e-17), (self.edge(1.0, 1e-17) + 1.0).min(rates.last));
        if last > MAX_SHOWN || last - first > MAX_COUNT as f64 {
            return Err(Error::over_budget(hint.0, "The queue spreads over too many states. Shorten the horizon."));
        }
        work.spend(10.0 * (last - first), hint)?;
        let (mut mass, peak) = (vec![self.probability(mode); (last - first) as usize + 1], (mode - first) as usize);
        let ratio = |offset: usize| rates.offered(first + offset as f64) / rates.leaving(first + offset as f64 + 1.0);
        (peak + 1..mass.len()).for_each(|n| mass[n] = mass[n - 1] * ratio(n - 1));
        (0..peak).rev().for_each(|n| mass[n] = mass[n + 1] / ratio(n));
        Ok(Pmf::new(first as usize, mass))
    }

    /// The furthest state from the mode, going in `direction`, that is needed to leave at most `neglect` beyond it.
    fn edge(&self, direction: f64, neglect: f64) -> f64 {
        let mode = self.mode();
        if mode > MAX_SHOWN {
            return mode;
        }
        let room = if direction > 0.0 { self.rates.last.min(MAX_SHOWN) - mode } else { mode };
        // The ratio of neighbours falls away from the mode, so a geometric series bounds what lies beyond.
        let suffices = |distance: f64| {
            let n = mode + direction * distance;
            let (up, down) = (n + direction.min(0.0), n + direction.max(0.0));
            let ratio = (self.rates.offered(up) / self.rates.leaving(down)).powf(direction);
            ratio < 1.0 && self.probability(n) * ratio / (1.0 - ratio) <= neglect
        };
        let (mut near, mut far) = (-1.0_f64, room);
        while far - near > 1.0 {
            let middle = ((near + far) / 2.0).floor();
            if suffices(middle) {
                far = middle;
            } else {
                near = middle;
            }
        }
        mode + direction * far
    }
}

impl Solution for Stable {
    fn summary(&self) -> &Summary {
        &self.summary
    }

    fn probabilities(&self, observer: Observer, states: &[usize], work: &Work) -> Result<Option<Vec<f64>>> {
        work.spend(STATE_COST * states.len() as f64, BUDGET_HINT)?;
        let bias = |n: f64| match observer {
            Observer::Arrival if self.rates.sources.is_finite() => self.rates.offered(n).max(0.0) / self.offered,
            _ => 1.0,
        };
        Ok(Some(states.iter().map(|&n| (self.probability(n as f64) * bias(n as f64)).min(1.0)).collect()))
    }

    fn part(&self, observer: Observer, first: f64, last: f64, work: &Work) -> Result<Option<Part>> {
        // An arrival from one of N sources finds the queue as it would be without that source.
        if observer == Observer::Arrival && self.rates.sources.is_finite() {
            let sources = self.rates.sources - 1.0;
            if sources == 0.0 {
                return Ok(Some(Part::at(0.0, f64::from(first == 0.0))));
            }
            let others = Rates { sources, last: self.rates.last.min(sources), ..self.rates };
            return Self::new(others, work)?.part(Observer::Clock, first, last, work);
        }
        work.spend(2.0 * segment::cost(last - first + 1.0), BUDGET_HINT)?;
        let mut sum = Part::default();
        for scaled in [Some(self.serving), self.waiting].iter().flatten() {
            if let Some(segment) = scaled.segment.within(first, last) {
                let peak = self.probability(segment.peak());
                sum = if peak > 0.0 { sum.and(segment.part().scaled(peak)) } else { sum };
            }
        }
        Ok(Some(sum))
    }

    fn bulk(&self, neglect: f64, work: &Work) -> Result<Option<(usize, usize)>> {
        work.spend(64.0 * STATE_COST, BUDGET_HINT)?;
        if self.mode() > MAX_SHOWN {
            return Err(Error::new("lambda", "More than 2×10⁹ customers are present, too many to draw. Lower λ."));
        }
        Ok(Some((self.edge(-1.0, neglect / 2.0) as usize, self.edge(1.0, neglect / 2.0) as usize)))
    }

    fn tail(&self, delay: Delay, times: &[f64], work: &Work) -> Result<Option<Vec<f64>>> {
        self.delays(work)?.tail(delay, times, work).map(Some)
    }

    /// From the flows down, so that a tiny share in overload keeps its digits.
    fn service_level(&self, within: f64, work: &Work) -> Result<Option<f64>> {
        let Measures { lq, throughput, p_wait, .. } = self.summary.measures;
        let at_once = self.rates.mu * self.serving.share * self.serving.sums.mean;
        let joining = p_wait * (throughput + self.rates.theta * lq);
        let later = if joining > 0.0 && within > 0.0 { self.delays(work)?.started_by(within, work)? } else { 0.0 };
        Ok(Some((at_once + joining * later) / self.offered))
    }
}

/// The segments up to and beyond s. State s belongs to the first and borders the second, which sets their scales.
fn parts(rates: &Rates) -> (ScaledSegment, Option<ScaledSegment>) {
    let Rates { lambda, mu, theta, servers, sources, last } = *rates;
    let linear =
        LinearRates { first: 0.0, last: servers.min(last), birth: lambda, sources, death: 0.0, death_slope: mu };
    let serving = Segment::new(linear);
    let waiting = (last > servers).then(|| {
        if rates.is_geometric() {
            let load = lambda / rates.full_service();
            let tilt = if load > 0.5 { (-rates.spare_service() / rates.full_service()).ln_1p() } else { load.ln() };
            return Segment::geometric(servers + 1.0, last, tilt);
        }
        Segment::new(LinearRates {
            first: servers + 1.0,
            last,
            death: rates.leaving(servers + 1.0),
            death_slope: theta,
            ..linear
        })
    });
    let rise = waiting.map_or(0.0, |waiting| serving.ln_weight(servers) - waiting.ln_weight(servers));
    let unscaled = |segment: Segment, ln_peak: f64| {
        let sums = segment.sums();
        ScaledSegment { segment, sums, ln_peak, share: ln_peak.exp() * sums.total }
    };
    let (serving, waiting) =
        (unscaled(serving, (-rise).min(0.0)), waiting.map(|segment| unscaled(segment, rise.min(0.0))));
    let total = serving.share + waiting.map_or(0.0, |part| part.share);
    let scaled =
        |part: ScaledSegment| ScaledSegment { ln_peak: part.ln_peak - total.ln(), share: part.share / total, ..part };
    (scaled(serving), waiting.map(scaled))
}

fn method_name(rates: &Rates) -> &'static str {
    let has_queue = rates.last > rates.servers;
    match (rates.sources.is_finite(), has_queue) {
        (false, false) if rates.last.is_infinite() => "Poisson distribution",
        (false, false) => "Erlang B",
        (true, false) if rates.last < rates.sources => "Engset formula",
        (true, false) => "Binomial distribution",
        (false, true) if rates.theta > 0.0 => "Erlang A",
        (true, true) if rates.theta == 0.0 => "Machine repair model",
        (false, true) if rates.last.is_infinite() && rates.servers > 1.0 => "Erlang C",
        (false, true) if rates.last.is_infinite() => "Geometric distribution",
        _ => "Birth–death balance",
    }
}

/// A queue that grows without end: it leaves every state for good, and waits pass every bound.
pub(super) struct Unstable(Summary);

impl Unstable {
    pub fn new(rates: Rates) -> Self {
        let measures = Measures::overloaded(rates.full_service());
        Self(Summary { stable: false, ..Summary::exact(method_name(&rates), measures) })
    }
}

impl Solution for Unstable {
    fn summary(&self) -> &Summary {
        &self.0
    }

    fn probabilities(&self, _: Observer, states: &[usize], _: &Work) -> Result<Option<Vec<f64>>> {
        Ok(Some(vec![0.0; states.len()]))
    }

    fn tail(&self, _: Delay, times: &[f64], _: &Work) -> Result<Option<Vec<f64>>> {
        Ok(Some(vec![1.0; times.len()]))
    }
}
