//! The wait and the time in the system of an admitted customer, first come, first served.
//!
//! Let V be the time until a server is free for a customer who must wait and never gives up. Summing over the
//! number j waiting ahead, V's density is proportional to
//!
//! ```text
//! f(u) = e^{−sμu} Σⱼ λₛ₊₁ ⋯ λₛ₊ⱼ τʲ/j!,   τ = (1 − e^{−θu})/θ,   j < K − s
//! ```
//!
//! Then P(wait > t) = P(wait > 0) e^{−θt} P(V > t). A customer is in service at t with probability
//! P(wait = 0) e^{−μt} + P(wait > 0) ∫₀ᵗ f(u) e^{−θu} e^{−μ(t − u)} du.

use models::queue::Delay;
use numerics::error::{Error, Result};
use numerics::work::{BudgetHint, Work};

use super::chebyshev::{Density, Panel};
use super::segment::{LinearRates, Segment};
use super::{Rates, segment};
use crate::measure::Measures;

const BUDGET_HINT: BudgetHint = BudgetHint("waits", "Ask for fewer times.");
/// Work for one integral over a panel.
const PANEL_COST: f64 = 1200.0;
/// In a longer queue, rounding swamps the density.
const MAX_QUEUE: f64 = 1e11;

pub(super) struct Delays {
    rates: Rates,
    p_wait: f64,
    offered_wait: OfferedWait,
}

/// The distribution of V.
enum OfferedWait {
    Exponential { rate: f64 },
    Tabulated { rows: Vec<TabulatedPanel>, total: f64 },
}

struct TabulatedPanel {
    panel: Panel,
    /// The density's integral beyond the panel.
    later: f64,
    /// The convolution for being in service, at the panel's start.
    serving: f64,
}

impl Delays {
    pub fn new(rates: Rates, measures: &Measures, work: &Work) -> Result<Self> {
        let offered_wait = if measures.p_wait == 0.0 {
            OfferedWait::Exponential { rate: rates.mu }
        } else if rates.is_geometric() && rates.last.is_infinite() {
            OfferedWait::Exponential { rate: rates.spare_service() }
        } else if measures.lq > MAX_QUEUE {
            return Err(Error::new(
                "theta",
                "The wait's distribution needs a queue shorter than 10¹¹. Raise θ, or set K.",
            ));
        } else {
            tabulate(&rates, work)?
        };
        Ok(Self { rates, p_wait: measures.p_wait, offered_wait })
    }

    pub fn tail(&self, delay: Delay, times: &[f64], work: &Work) -> Result<Vec<f64>> {
        let cost = if matches!(self.offered_wait, OfferedWait::Tabulated { .. }) { 2.0 * PANEL_COST } else { 100.0 };
        work.spend(cost * times.len() as f64, BUDGET_HINT)?;
        let tail = |time: f64| {
            let waiting = self.p_wait * (-self.rates.theta * time).exp() * self.offered_tail(time);
            match delay {
                Delay::Wait => waiting,
                Delay::Sojourn => {
                    waiting + (1.0 - self.p_wait) * (-self.rates.mu * time).exp() + self.p_wait * self.serving(time)
                }
            }
        };
        Ok(times.iter().map(|&time| tail(time).clamp(0.0, 1.0)).collect())
    }

    /// The chance that a customer who must wait starts service by `time`: ∫₀ᵗ f(u) e^{−θu} du.
    pub fn started_by(&self, time: f64, work: &Work) -> Result<f64> {
        match &self.offered_wait {
            OfferedWait::Exponential { rate } => Ok(-(-rate * time).exp_m1()),
            OfferedWait::Tabulated { rows, total } => {
                let begun = &rows[..rows.partition_point(|row| row.panel.from < time)];
                work.spend(PANEL_COST * begun.len() as f64, BUDGET_HINT)?;
                Ok(begun.iter().fold(0.0, |sum, row| sum + row.panel.convolved(self.rates.theta, 0.0, time)) / total)
            }
        }
    }

    /// P(V > time).
    fn offered_tail(&self, time: f64) -> f64 {
        match &self.offered_wait {
            OfferedWait::Exponential { rate } => (-rate * time).exp(),
            OfferedWait::Tabulated { rows, total } => rows
                .get(rows.partition_point(|row| row.panel.to <= time))
                .map_or(0.0, |row| (row.later + row.panel.mass_after(time)) / total),
        }
    }

    /// The chance that a customer who had to wait is in service at `time`.
    fn serving(&self, time: f64) -> f64 {
        match &self.offered_wait {
            OfferedWait::Exponential { rate } => {
                let (slower, faster) = (rate.min(self.rates.mu), rate.max(self.rates.mu));
                rate * ((-slower * time).exp() * discounted(faster - slower, time))
            }
            OfferedWait::Tabulated { rows, total } => rows[..rows.partition_point(|row| row.panel.from < time)]
                .last()
                .map_or(0.0, |row| row.serving_at(&self.rates, time) / total),
        }
    }
}

impl TabulatedPanel {
    fn serving_at(&self, rates: &Rates, time: f64) -> f64 {
        self.serving * (-rates.mu * (time - self.panel.from)).exp() + self.panel.convolved(rates.theta, rates.mu, time)
    }
}

fn tabulate(rates: &Rates, work: &Work) -> Result<OfferedWait> {
    let service = rates.full_service();
    let ln_at = |time| ln_density(rates, time, work);
    // V peaks about when those ahead in the likeliest queue have gone.
    let ahead = likeliest_ahead(rates);
    let centre =
        if rates.theta > 0.0 { (ahead * rates.theta / service).ln_1p() / rates.theta } else { ahead / service };
    let scale = (ahead + 1.0).sqrt() / service;
    let first_scale = 1.0 / rates.theta;
    let density = Density { ln_at: &ln_at, centre, scale, first_scale, pace: service };

    let mut rows: Vec<TabulatedPanel> = Vec::new();
    for panel in density.tabulate()? {
        work.spend(3.0 * PANEL_COST, BUDGET_HINT)?;
        let serving = rows.last().map_or(0.0, |row| row.serving_at(rates, panel.from));
        rows.push(TabulatedPanel { panel, later: 0.0, serving });
    }
    let mut total = 0.0;
    for row in rows.iter_mut().rev() {
        row.later = total;
        total += row.panel.mass_after(0.0);
    }
    Ok(OfferedWait::Tabulated { rows, total })
}

fn likeliest_ahead(rates: &Rates) -> f64 {
    let slope = rates.theta + if rates.sources.is_finite() { rates.lambda } else { 0.0 };
    let surplus = rates.offered(rates.servers) - rates.full_service();
    if surplus > 0.0 { (surplus / slope).min(rates.last - rates.servers - 1.0) } else { 0.0 }
}

/// ln f(time). Unless K cuts it short, the sum is an exponential or a binomial series.
fn ln_density(rates: &Rates, time: f64, work: &Work) -> Result<f64> {
    work.spend(100.0, BUDGET_HINT)?;
    let (most_ahead, sources) = (rates.last - rates.servers - 1.0, rates.sources - rates.servers - 1.0);
    let birth = rates.lambda * discounted(rates.theta, time);
    let (ln_whole_sum, mean) =
        if sources.is_finite() { (sources * birth.ln_1p(), sources * birth / (1.0 + birth)) } else { (birth, birth) };
    let is_whole = most_ahead >= sources || most_ahead > mean + 9.0 * mean.sqrt() + 20.0 || birth == 0.0;
    let ln_sum = if is_whole {
        ln_whole_sum
    } else {
        work.spend(segment::cost(most_ahead.min(20.0 * mean.sqrt())), BUDGET_HINT)?;
        let segment =
            Segment::new(LinearRates { first: 0.0, last: most_ahead, birth, sources, death: 0.0, death_slope: 1.0 });
        segment.sums().total.ln() - segment.ln_weight(0.0)
    };
    Ok(ln_sum - rates.full_service() * time)
}

/// The integral of e^{−rate u} up to `time`.
fn discounted(rate: f64, time: f64) -> f64 {
    if rate * time < 1e-100 { time } else { -(-rate * time).exp_m1() / rate }
}
