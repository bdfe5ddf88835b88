//! The rates within a level and between neighbouring levels, in units of the mean service time.

use std::sync::Arc;

use models::distribution::Phases;
use models::queue::Queue;
use numerics::Pmf;
use numerics::dense::{add_scaled, dot};
use numerics::error::Result;
use numerics::work::Work;

use super::BUDGET_HINT;

/// The most phases in one level.
pub(super) const MAX_PHASES: usize = 600;
/// The most phases in all the levels up to s.
const MAX_BOUNDARY: f64 = 2e5;

/// The entries of a sparse matrix: from, to and rate.
pub(super) type Arcs = Vec<(usize, usize, f64)>;

/// The ways to spread a number of busy servers over the service phases, and the moves between them.
#[derive(Default)]
pub(super) struct ServicePhases {
    pub size: usize,
    /// One server changes phase.
    pub within: Arcs,
    /// One finishes, leaving one fewer busy.
    pub finish: Arcs,
    /// With one fewer busy, the chances of where one more starts.
    pub begin: Arcs,
}

/// A level's phase is numbered `spread × arrival phases + arrival phase`.
pub(super) struct Level {
    pub size: usize,
    pub within: Arcs,
    pub up: Arcs,
    pub down: Arcs,
}

/// A quasi-birth–death process, with a level for each number present.
pub(super) struct Qbd {
    pub servers: usize,
    pub arrival: Arc<Phases>,
    pub service: Arc<Phases>,
    pub theta: f64,
    /// The arrival rate; with a finite population, per idle source.
    lambda: f64,
    population: Option<usize>,
    /// By the number of busy servers.
    pub phases_by_busy: Vec<ServicePhases>,
    /// With every server busy, one finishes and the next customer starts.
    pub turnover: Arcs,
    /// Whether rates and chances may be negative, as in a fit. Each level's total is still a chance.
    pub is_signed: bool,
    /// Levels 0 to s + 1. Those above are like the last.
    levels: Vec<Level>,
}

impl Qbd {
    pub fn new(queue: &Queue, work: &Work) -> Result<Option<Self>> {
        let servers = queue.servers.into_iter().chain(queue.population).min();
        let (Some(servers), Some(gaps), Some(stages)) =
            (servers, queue.arrival.phase_count(), queue.service.phase_count())
        else {
            return Ok(None);
        };
        let spreads =
            |busy: usize| (1..stages.min(MAX_PHASES + 2)).map(|k| (busy + k) as f64 / k as f64).product::<f64>();
        let phases = gaps as f64 * spreads(servers);
        let boundary = phases * (servers + stages) as f64 / stages as f64;
        let renewal_sources = queue.population.is_some() && gaps > 1;
        if phases.round() > MAX_PHASES as f64 || boundary > MAX_BOUNDARY || renewal_sources {
            return Ok(None);
        }
        work.spend(2000.0 + 150.0 * boundary + 10.0 * (gaps * gaps + stages * stages) as f64, BUDGET_HINT)?;
        let (Some(arrival), Some(service)) = (queue.arrival.phases(MAX_PHASES), queue.service.phases(MAX_PHASES))
        else {
            return Ok(None);
        };
        let phases_by_busy = phases_by_busy(&service, servers);
        Ok(Some(Self::of(queue, [arrival, service], phases_by_busy, false)))
    }

    pub fn of(
        queue: &Queue,
        [arrival, service]: [Arc<Phases>; 2],
        phases_by_busy: Vec<ServicePhases>,
        is_signed: bool,
    ) -> Self {
        let servers = phases_by_busy.len() - 1;
        let mut starts = vec![Vec::new(); phases_by_busy[servers - 1].size];
        phases_by_busy[servers].begin.iter().for_each(|&(from, to, chance)| starts[from].push((to, chance)));
        let finish = phases_by_busy[servers].finish.iter();
        let turnover =
            finish.flat_map(|&(from, via, rate)| starts[via].iter().map(move |(to, p)| (from, *to, rate * p)));
        let mut process = Self {
            servers,
            arrival,
            service,
            theta: queue.theta / queue.mu,
            lambda: queue.lambda / queue.mu,
            population: queue.population,
            turnover: merged(turnover.collect()),
            phases_by_busy,
            is_signed,
            levels: Vec::new(),
        };
        process.levels = (0..=servers + 1).map(|n| process.build_level(n)).collect();
        process
    }

    fn build_level(&self, n: usize) -> Level {
        let service_phases = &self.phases_by_busy[n.min(self.servers)];
        let (same_service_phases, same_gap) = (identity(service_phases.size), identity(self.arrival.len()));
        let scaled = |arcs: &Arcs| arcs.iter().map(|&(i, j, rate)| (i, j, rate * self.lambda)).collect::<Arcs>();
        let exits = self.arrival.exit.iter().enumerate();
        let renewals =
            exits.flat_map(|(i, rate)| self.arrival.start.iter().enumerate().map(move |(j, p)| (i, j, rate * p)));
        let renewals = scaled(&renewals.filter(|arc| arc.2 != 0.0).collect());
        let mut within = self.kronecker(&service_phases.within, &same_gap);
        within.extend(self.kronecker(&same_service_phases, &scaled(&self.arrival.moves)));
        Level {
            size: service_phases.size * self.arrival.len(),
            within,
            up: self.kronecker(
                self.phases_by_busy.get(n + 1).map_or(&same_service_phases, |larger| &larger.begin),
                &renewals,
            ),
            down: self.kronecker(if n > self.servers { &self.turnover } else { &service_phases.finish }, &same_gap),
        }
    }

    fn kronecker(&self, service_phases: &Arcs, gap: &Arcs) -> Arcs {
        let width = self.arrival.len();
        let pairs = service_phases.iter().flat_map(|outer| gap.iter().map(move |inner| (outer, inner)));
        pairs.map(|(outer, inner)| (outer.0 * width + inner.0, outer.1 * width + inner.1, outer.2 * inner.2)).collect()
    }

    pub fn level(&self, n: usize) -> &Level {
        &self.levels[n.min(self.servers + 1)]
    }

    /// Whether the rates are the same in all levels above s.
    pub fn is_level_free(&self) -> bool {
        self.theta == 0.0 && self.population.is_none()
    }

    /// The factor on a level's `up` rates.
    pub fn sources(&self, n: usize) -> f64 {
        self.population.map_or(1.0, |sources| sources.saturating_sub(n) as f64)
    }

    /// The rate of going down a level without a change of phase.
    pub fn giving_up(&self, n: usize) -> f64 {
        self.theta * n.saturating_sub(self.servers) as f64
    }

    /// The total rate of going down from each phase of level `n`.
    pub fn rates_down(&self, n: usize) -> Vec<f64> {
        let mut rates = rates_out(self.level(n).size, &[&self.level(n).down]);
        rates.iter_mut().for_each(|rate| *rate += self.giving_up(n));
        rates
    }

    /// Adds to `below` the flow down from `row`, a vector over level `n`.
    pub fn fall(&self, below: &mut [f64], row: &[f64], n: usize) {
        flow(below, 1.0, row, &self.level(n).down);
        if self.giving_up(n) > 0.0 {
            add_scaled(below, self.giving_up(n), row);
        }
    }

    /// The phases of level `start`, when every service and the gap to the next arrival begin now.
    pub fn fresh(&self, start: usize) -> Vec<f64> {
        let mut spreads = vec![1.0];
        for service_phases in &self.phases_by_busy[1..=start.min(self.servers)] {
            let smaller = std::mem::replace(&mut spreads, vec![0.0; service_phases.size]);
            flow(&mut spreads, 1.0, &smaller, &service_phases.begin);
        }
        spreads.iter().flat_map(|p| self.arrival.start.iter().map(move |q| p * q)).collect()
    }

    /// The rate of arrivals in each phase of level `n`.
    pub fn arrival_rates(&self, n: usize) -> Vec<f64> {
        let factor = self.lambda * self.sources(n);
        self.arrival.exit.iter().cycle().take(self.level(n).size).map(|rate| rate * factor).collect()
    }

    /// Each level's share of the time and of the arrivals, given the rate of arrivals `beyond` the last.
    pub fn totals(&self, levels: &[Vec<f64>], beyond: f64) -> (Pmf, Pmf) {
        let arrivals: Vec<f64> =
            levels.iter().enumerate().map(|(n, level)| dot(level, &self.arrival_rates(n))).collect();
        let total = arrivals.iter().sum::<f64>() + beyond;
        let clock = levels.iter().map(|level| level.iter().sum()).collect();
        (Pmf::new(0, clock), Pmf::new(0, arrivals.iter().map(|rate| rate / total).collect()))
    }
}

/// One arc for each pair of phases.
fn merged(mut arcs: Arcs) -> Arcs {
    arcs.sort_by_key(|arc| (arc.0, arc.1));
    arcs.dedup_by(|next, kept| {
        let is_same = (next.0, next.1) == (kept.0, kept.1);
        kept.2 += if is_same { next.2 } else { 0.0 };
        is_same
    });
    arcs
}

fn identity(size: usize) -> Arcs {
    (0..size).map(|i| (i, i, 1.0)).collect()
}

/// `target` += `factor`·`row`·`arcs`.
pub(super) fn flow(target: &mut [f64], factor: f64, row: &[f64], arcs: &Arcs) {
    for &(from, to, rate) in arcs {
        target[to] += factor * row[from] * rate;
    }
}

/// The total rate out of each of `size` phases.
pub(super) fn rates_out(size: usize, arcs: &[&Arcs]) -> Vec<f64> {
    let mut totals = vec![0.0; size];
    arcs.iter().copied().flatten().for_each(|&(from, _, rate)| totals[from] += rate);
    totals
}

/// A spread lists its servers' phases in ascending order, so it has one parent: itself without the last.
fn phases_by_busy(service: &Phases, servers: usize) -> Vec<ServicePhases> {
    let phases = service.len();
    let mut phases_by_busy = vec![ServicePhases { size: 1, ..ServicePhases::default() }];
    // For each spread of the latest number of busy servers: its parent and last phase; then its servers in each phase.
    let (mut spreads, mut counts) = (vec![(0, 0)], vec![0.0; phases]);
    // `joined[spread × phases + phase]` is the spread with one more server in that phase.
    let mut joined: Vec<usize> = Vec::new();
    for _ in 0..servers {
        let (mut larger, mut larger_counts) = (Vec::new(), Vec::new());
        let earlier = std::mem::replace(&mut joined, vec![0; spreads.len() * phases]);
        for (spread, &(_, last)) in spreads.iter().enumerate() {
            for phase in last..phases {
                joined[spread * phases + phase] = larger.len();
                larger_counts.extend_from_slice(&counts[spread * phases..][..phases]);
                larger_counts[larger.len() * phases + phase] += 1.0;
                larger.push((spread, phase));
            }
        }
        for (spread, &(parent, last)) in spreads.iter().enumerate() {
            for phase in 0..last {
                joined[spread * phases + phase] = joined[earlier[parent * phases + phase] * phases + last];
            }
        }
        let mut service_phases = ServicePhases { size: larger.len(), ..ServicePhases::default() };
        for (spread, (with, others)) in joined.chunks(phases).zip(counts.chunks(phases)).enumerate() {
            service_phases
                .within
                .extend(service.moves.iter().map(|&(i, j, rate)| (with[i], with[j], (others[i] + 1.0) * rate)));
            service_phases.finish.extend((0..phases).map(|i| (with[i], spread, (others[i] + 1.0) * service.exit[i])));
            service_phases.begin.extend((0..phases).map(|i| (spread, with[i], service.start[i])));
        }
        service_phases.finish.retain(|arc| arc.2 > 0.0);
        service_phases.begin.retain(|arc| arc.2 > 0.0);
        phases_by_busy.push(service_phases);
        (spreads, counts) = (larger, larger_counts);
    }
    phases_by_busy
}
