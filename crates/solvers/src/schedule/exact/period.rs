//! The measures of one period, from the distribution at its start.

use std::cell::RefCell;

use models::schedule::Schedule;
use numerics::birth_death::Snapshot;
use numerics::error::Result;
use numerics::work::Work;
use numerics::{Pmf, ranking};
use wide::f64x2;

use super::line::{Line, Outcome, Prospects};
use super::present::{self, Rates};
use super::quadrature::{self, NODES, Panel, Quadrature};
use super::{BUDGET_HINT, flux};
use crate::schedule::{Moment, Request, Tally};

/// A smaller share of the customers is within the solver's error. So few who are never served leave the mean wait
/// finite, and so few who are served have no mean wait of their own.
const NEXT_TO_NONE: f64 = 1e-7;
/// A smaller share let in is too faint to say anything of.
const FEWEST_ADMITTED: f64 = 1e-10;
/// With fewer arrivals than this for each customer in line, their waits are lost in those of the others.
const FEWEST_ARRIVALS: f64 = 0.01;
/// Work for one period, whatever its size.
const OVERHEAD: f64 = 3000.0;

pub(in crate::schedule) struct SolvedPeriod {
    pub index: usize,
    pub start: Pmf,
    /// Before the change of staff.
    end: Pmf,
    /// The time during which an arrival would take each place in the line, from the first.
    joining: Pmf,
    most_present: usize,
    /// Its waits are NaN until they are added.
    pub tally: Tally,
}

impl SolvedPeriod {
    /// Also shows `visit` the distribution at each of `moments`, and gives the time spent in each state.
    pub(super) fn new(
        schedule: &Schedule,
        index: usize,
        start: Pmf,
        within: Option<f64>,
        moments: &[Moment],
        visit: &mut dyn FnMut(Snapshot),
        work: &Work,
    ) -> Result<(Self, Pmf)> {
        work.spend(OVERHEAD, BUDGET_HINT)?;
        let (rates, span) = (Rates::of(schedule, index), schedule.period);
        let within = within.filter(|_| schedule.at(index).lambda > 0.0);
        // The line's length is not known yet, so it is taken to have no end.
        let endless = |within| Line { schedule, outcome: Outcome::InTime(within), most_ahead: usize::MAX / 2, work };
        let panels = within.map_or_else(Vec::new, |within| panels(&endless(within), index));
        // One run of the integrator serves the quadrature's first nodes, the end, and the times asked for.
        let mut times: Vec<f64> = panels.iter().flat_map(|&panel| quadrature::nodes(panel, span)).collect();
        times.push(span);
        let mut kept = vec![Pmf::default(); times.len()];
        times.extend(moments.iter().map(|moment| moment.elapsed.min(span)));
        let order = ranking(&times);
        let ascending: Vec<f64> = order.iter().map(|&at| times[at]).collect();
        rates.evolve(
            &start,
            &ascending,
            work,
            &mut |snapshot| match order[snapshot.index].checked_sub(kept.len()) {
                Some(at) => visit(snapshot.again(moments[at].index)),
                None => kept[order[snapshot.index]] = present::kept(&snapshot),
            },
        )?;
        work.spend(4.0 * kept.iter().map(|pmf| pmf.mass.len()).sum::<usize>() as f64, BUDGET_HINT)?;
        let end = kept.pop().unwrap_or_default();
        let time = flux::time_in_states(&rates, [&start, &end], span, work)?;
        let mut solved = Self::from_time(schedule, index, [start, end], &time);
        if let Some(within) = within {
            let line = Line { most_ahead: solved.most_present, ..endless(within) };
            let [in_time, if_patient] = solved.total(&line, &panels, Some(&kept))?.to_array();
            let tally = &mut solved.tally;
            let still_waiting = (-schedule.theta * within).exp() * (tally.delayed - if_patient);
            let servers = schedule.at(index).servers;
            let with_one_free: f64 = time.states().take_while(|state| state.0 < servers).map(|state| state.1).sum();
            tally.in_time = schedule.at(index).lambda * with_one_free + in_time;
            tally.gave_up_early = if schedule.theta > 0.0 { tally.delayed - in_time - still_waiting } else { 0.0 };
        }
        Ok((solved, time))
    }

    /// Without the rest of the day. Its waits are added only if `needs_waits`.
    pub fn alone(
        schedule: &Schedule,
        index: usize,
        start: Pmf,
        request: &Request,
        needs_waits: bool,
        work: &Work,
    ) -> Result<Self> {
        let (mut solved, _) = Self::new(schedule, index, start, request.within, &[], &mut |_| {}, work)?;
        if needs_waits {
            let line = Line { schedule, outcome: Outcome::Wait, most_ahead: solved.most_present, work };
            let at_end = line.prospects(index, schedule.period)?;
            let at_start = line.earlier(index, schedule.period, at_end.clone())?;
            solved.add_waits(&line, [&at_start, &at_end], request.answer_speed)?;
        }
        Ok(solved)
    }

    fn from_time(schedule: &Schedule, index: usize, [start, end]: [Pmf; 2], time: &Pmf) -> Self {
        let (period, span) = (schedule.at(index), schedule.period);
        let mean = |of: &dyn Fn(usize) -> usize| time.states().map(|(n, time)| of(n) as f64 * time).sum::<f64>();
        let joining = places_taken(schedule, index, time);
        let arrivals = period.lambda * span;
        let with_room = |room| time.states().take_while(|state| state.0 < room).map(|state| state.1).sum::<f64>();
        let admitted = period.lambda * schedule.capacity.filter(|&room| room < time.end()).map_or(span, with_room);
        let busy_at_end =
            end.states().map(|(n, chance)| chance * (n as f64 / period.servers as f64).min(1.0)).sum::<f64>();
        let unknown = if arrivals > 0.0 { f64::NAN } else { 0.0 };
        let tally = Tally {
            days: 1.0,
            time: span,
            staffed: span * period.servers as f64,
            busy: mean(&|n| n.min(period.servers)),
            waiting: mean(&|n| n.saturating_sub(period.servers)),
            overtime: schedule.finishing_after(index) as f64 * busy_at_end / period.mu,
            arrivals,
            admitted: if admitted > FEWEST_ADMITTED * arrivals { admitted } else { 0.0 },
            delayed: period.lambda * joining.mass.iter().sum::<f64>(),
            served: unknown,
            in_time: unknown,
            gave_up: unknown,
            gave_up_early: unknown,
            wait: unknown,
            wait_of_served: unknown,
        };
        Self { index, start, end, joining, most_present: time.end() - 1, tally }
    }

    pub(super) fn most_present(&self) -> usize {
        self.most_present
    }

    /// The numbers that it holds.
    pub fn size(&self) -> usize {
        self.start.mass.len() + self.end.mass.len() + self.joining.mass.len()
    }

    pub fn next_start(&self, schedule: &Schedule, work: &Work) -> Result<Pmf> {
        present::after_change(schedule, self.index, self.end.clone(), work)
    }

    /// Given the waits to come at the period's start and end.
    ///
    /// All waiting is done either in the period or after it. So its arrivals' is the integral of the line, plus what
    /// those in line at the end have still to wait, less what those in line at the start had.
    pub(super) fn add_waits(&mut self, line: &Line, [at_start, at_end]: [&Prospects; 2], speed: bool) -> Result<()> {
        let Line { schedule, .. } = *line;
        let (Tally { admitted, delayed, waiting, .. }, servers) = (self.tally, schedule.at(self.index).servers);
        if admitted == 0.0 {
            self.tally = Tally { served: 0.0, gave_up: 0.0, wait: 0.0, wait_of_served: 0.0, ..self.tally };
            return Ok(());
        }
        let is_few = admitted < FEWEST_ARRIVALS * (self.start.end().saturating_sub(servers) as f64 / 30.0 + 1.0);
        let [wait, wait_of_served] = if is_few || speed && schedule.theta > 0.0 {
            self.total(line, &panels(line, self.index), None)?.to_array()
        } else {
            let wait =
                waiting + still_to_wait(&self.end, servers, at_end) - still_to_wait(&self.start, servers, at_start);
            [wait, if schedule.theta > 0.0 { f64::NAN } else { wait }]
        };
        let ever = Line { outcome: Outcome::InTime(f64::INFINITY), ..*line };
        let never_served = match line.may_strand(self.index)? {
            true => delayed - self.total(&ever, &panels(&ever, self.index), None)?.to_array()[0],
            false => 0.0,
        };
        let tally = &mut self.tally;
        let gave_up = schedule.theta * wait;
        tally.gave_up = if gave_up < (1.0 - NEXT_TO_NONE) * admitted { gave_up } else { admitted };
        tally.served = admitted - tally.gave_up;
        (tally.wait, tally.wait_of_served) = match never_served > NEXT_TO_NONE * admitted {
            true => (f64::INFINITY, f64::INFINITY),
            false => (wait, wait_of_served),
        };
        Ok(())
    }

    /// The sum of an outcome over the arrivals who wait: what it would be with no change of staff, and a correction
    /// over the `panels`, for which `at_nodes` may already hold the distributions.
    fn total(&self, line: &Line, panels: &[Panel], at_nodes: Option<&[Pmf]>) -> Result<f64x2> {
        let Line { schedule, work, .. } = *line;
        // A line that hardly moves has a far longer wait with no change of staff, which would swamp the true one.
        let is_whole_wait = line.outcome == Outcome::Wait && panels.first().is_some_and(|panel| panel[0] == 0.0);
        let unchanged = if is_whole_wait { Prospects::new() } else { line.prospects_if_unchanged(self.index)? };
        let mut total = weighed(&self.joining, &unchanged);
        // With no deadline, each arrival's prospects follow from those of a later one.
        let later = RefCell::new(None::<(f64, Prospects)>);
        let integrand = |elapsed: f64, present: &Pmf| {
            let places = places_taken(schedule, self.index, present);
            if places.mass.is_empty() {
                return Ok(f64x2::ZERO);
            }
            let prospects = match later.take().filter(|later| later.0 >= elapsed && line.deadline().is_infinite()) {
                Some((time, prospects)) => line.earlier(self.index, time - elapsed, prospects)?,
                None => line.prospects(self.index, elapsed)?,
            };
            let change = weighed(&places, &prospects) - weighed(&places, &unchanged);
            later.replace(Some((elapsed, prospects)));
            Ok(change)
        };
        // Where hardly anyone waits, an error is judged against the time in which the line moves up.
        let move_up = schedule.period.min(1.0 / (schedule.at(self.index).full_rate() + schedule.theta));
        let scale = if line.outcome == Outcome::Wait {
            (total.to_array()[0] / schedule.period).max(move_up * self.tally.admitted / self.tally.arrivals)
        } else {
            1.0
        };
        let rates = Rates::of(schedule, self.index);
        let quadrature = Quadrature { rates, period: schedule.period, scale, integrand: &integrand, work };
        for (at, &panel) in panels.iter().enumerate() {
            total += match at_nodes {
                Some(present) => quadrature.integral(panel, &present[at * NODES..][..NODES])?,
                None => quadrature.integral_from((0.0, &self.start), panel)?,
            };
        }
        Ok(total * schedule.at(self.index).lambda)
    }
}

/// The part of a period whose arrivals can meet a change of staff, cut where their deadline passes into another period.
fn panels(line: &Line, index: usize) -> Vec<Panel> {
    let (span, change) = (line.schedule.period, line.time_to_change(index));
    let from = if change == f64::INFINITY { span } else { (change - line.reach(index)).clamp(0.0, span) };
    let cut = match line.outcome {
        Outcome::InTime(within) if within.is_finite() => (span - within % span).max(from),
        _ => from,
    };
    [[from, cut], [cut, span]].into_iter().filter(|[from, to]| to - from > 1e-12 * span).collect()
}

/// The weight of each place that an arrival would take in the line, counted from 0.
fn places_taken(schedule: &Schedule, index: usize, present: &Pmf) -> Pmf {
    let servers = schedule.at(index).servers;
    let states = present.first.max(servers)..present.end().min(schedule.capacity.unwrap_or(usize::MAX));
    let mass = if states.is_empty() { &[] } else { &present.mass[states.start - present.first..][..states.len()] };
    Pmf::new(states.start - servers, mass.to_vec())
}

fn weighed(places: &Pmf, prospects: &Prospects) -> f64x2 {
    let pairs = places.mass.iter().zip(prospects.iter().skip(places.first));
    pairs.fold(f64x2::ZERO, |sum, (&weight, &prospect)| sum + prospect * weight)
}

/// The mean of all the waiting that those now in line have still to do.
fn still_to_wait(present: &Pmf, servers: usize, waits: &Prospects) -> f64 {
    let mut taken = 0.0;
    let at = |place: usize| {
        taken += present.at(servers + place + 1);
        taken * waits.get(place).or(waits.last()).map_or(0.0, |wait| wait.to_array()[0])
    };
    (0..(present.end() - 1).saturating_sub(servers)).rev().map(at).sum()
}
