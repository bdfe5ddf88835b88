//! Turns a guess at the staff into a plan that meets the standard and has no server to spare.
//!
//! Sweeps through the day add servers where a period misses, and take them away where none then would. Each sweep takes
//! only a few from a period, so that neighbours share the slack. A trial solves only the periods that it can change:
//! the earlier ones whose waits reach it, and the later ones until the distribution is as it was.

use models::schedule::Schedule;
use numerics::Pmf;
use numerics::error::{Error, Result};
use numerics::work::Work;

use super::{Standard, clears_the_line, least_enough, most_servers};
use crate::schedule::exact::{self, SolvedPeriod, distance};
use crate::sizing::{GivingUp, Target};

/// A trial is followed until the distribution is this near to what it was. The next sweep mends what that lets by.
const FIRST_TOLERANCE: f64 = 1e-4;
/// A difference within the solver's error.
const NO_CHANGE: f64 = 1e-10;

struct Search<'a> {
    schedule: Schedule,
    start: usize,
    standard: Standard,
    out_of_reach: &'a dyn Fn(usize) -> Error,
    work: &'a Work,
    /// As each period was last solved.
    solved: Vec<SolvedPeriod>,
    /// The fewest servers that each period may have.
    floors: Vec<usize>,
    /// The servers to try taking from each period; 0 once even one was too many.
    steps: Vec<usize>,
    sweeps: i32,
    mends: i32,
    max_mends: i32,
}

#[derive(Default)]
struct Changes {
    raised: bool,
    lowered: bool,
}

/// The schedule's own staff is the guess. `out_of_reach` is the refusal for a period that no staff is enough for.
///
/// After `max_mends` sweeps that had to mend, no more servers are taken away, so that the search must end. With the
/// staff comes whether it ended sooner, and so showed that each server is needed.
pub(super) fn minimal(
    mut schedule: Schedule,
    start: usize,
    standard: Standard,
    out_of_reach: &dyn Fn(usize) -> Error,
    max_mends: i32,
    work: &Work,
) -> Result<(Vec<usize>, bool)> {
    let floors: Vec<usize> =
        (0..schedule.periods.len()).map(|index| clears_the_line(&schedule, index).into()).collect();
    schedule.periods.iter_mut().zip(&floors).for_each(|(period, &floor)| period.servers = period.servers.max(floor));
    while !schedule.is_stable() {
        schedule.periods.iter_mut().for_each(|period| period.servers += 1 + period.servers / 100);
        if schedule.periods.iter().any(|period| period.servers > most_servers(&schedule)) {
            return Err(out_of_reach(0));
        }
    }
    let steps = vec![0; schedule.periods.len()];
    let mut search = Search {
        schedule,
        start,
        standard,
        out_of_reach,
        work,
        solved: Vec::new(),
        floors,
        steps,
        sweeps: 0,
        mends: 0,
        max_mends,
    };
    search.solved = search.whole_day()?;
    search.sweep()?;
    // The last round changes nothing, and so shows both that the plan holds and that each server is needed.
    while search.round()? {}
    Ok((search.schedule.periods.iter().map(|period| period.servers).collect(), search.mends < max_mends))
}

impl Search<'_> {
    /// Sweeps until every period has failed to give up a server, and says whether anything changed.
    fn round(&mut self) -> Result<bool> {
        self.solved = self.whole_day()?;
        self.steps.fill(usize::from(self.mends < self.max_mends));
        let mut is_changed = false;
        loop {
            let Changes { raised, lowered } = self.sweep()?;
            self.mends += i32::from(raised);
            is_changed |= raised || lowered;
            if self.mends >= self.max_mends || self.steps.iter().all(|&step| step == 0) {
                return Ok(is_changed);
            }
            if self.schedule.repeats && (raised || lowered) {
                self.solved = self.whole_day()?;
            }
        }
    }

    fn sweep(&mut self) -> Result<Changes> {
        let (mut changes, count) = (Changes::default(), self.solved.len());
        for index in 0..count {
            let start = self.start_of(index)?;
            if distance(&start, &self.solved[index].start) > NO_CHANGE {
                self.solved[index] = self.solve(index, start)?;
            }
            let step = self.steps[index].min(self.schedule.periods[index].servers - self.floors[index]);
            if !self.is_met(&self.solved[index]) {
                self.raise(index)?;
                (changes.raised, self.steps[index]) = (true, 0);
            } else if step > 0 && self.lower(index, step)? {
                (changes.lowered, self.steps[index]) = (true, step + step.div_ceil(2));
            } else {
                self.steps[index] = step / 2;
            }
            let done = f64::from(self.sweeps) + (index + 1) as f64 / count as f64;
            self.work.progress(1.0 - 0.8 * 0.75f64.powf(done));
        }
        self.sweeps += 1;
        Ok(changes)
    }

    /// Gives a period the fewest servers with which it meets the standard.
    fn raise(&mut self, index: usize) -> Result<()> {
        let (too_few, most) = (self.schedule.periods[index].servers, most_servers(&self.schedule));
        let mut best = None;
        let is_enough = |servers: usize| {
            self.schedule.periods[index].servers = servers;
            let solved = self.solve(index, self.start_of(index)?)?;
            Ok(self.is_met(&solved).then(|| best = Some(solved)).is_some())
        };
        let found = least_enough([too_few, too_few + 1, most], is_enough)?.zip(best);
        (self.schedule.periods[index].servers, self.solved[index]) = found.ok_or_else(|| (self.out_of_reach)(index))?;
        Ok(())
    }

    /// Takes `step` servers from a period, if every period then still meets the standard.
    fn lower(&mut self, index: usize, step: usize) -> Result<bool> {
        self.schedule.periods[index].servers -= step;
        let Some(changed) = self.consequences(index)? else {
            self.schedule.periods[index].servers += step;
            return Ok(false);
        };
        for solved in changed {
            let index = solved.index;
            self.solved[index] = solved;
        }
        Ok(true)
    }

    /// The periods that a change of staff in one of them alters; `None` as soon as one misses.
    fn consequences(&self, index: usize) -> Result<Option<Vec<SolvedPeriod>>> {
        let (count, repeats) = (self.solved.len(), self.schedule.repeats);
        if !self.schedule.is_stable() {
            return Ok(None);
        }
        let met = |index, start| self.solve(index, start).map(|solved| Some(solved).filter(|one| self.is_met(one)));
        let Some(own) = met(index, self.start_of(index)?)? else { return Ok(None) };
        let (mut next, mut changed) = (own.next_start(&self.schedule, self.work)?, vec![own]);
        for back in 1..=self.reach().min(if repeats { count - 1 } else { index }) {
            let before = &self.solved[(index + count - back) % count];
            let Some(after) = met(before.index, before.start.clone())? else { return Ok(None) };
            let [before, now] = [before, &after].map(|solved| self.standard.figure(&solved.tally.measures()));
            changed.push(after);
            if (now - before).abs() <= NO_CHANGE * before {
                break;
            }
        }
        let tolerance = (FIRST_TOLERANCE * 0.01f64.powi(self.mends)).max(NO_CHANGE);
        for later in (index + 1..if repeats { index + count } else { count }).map(|later| later % count) {
            if distance(&next, &self.solved[later].start) <= tolerance {
                return Ok(Some(changed));
            }
            let Some(solved) = met(later, next)? else { return Ok(None) };
            next = solved.next_start(&self.schedule, self.work)?;
            changed.push(solved);
        }
        // A change that is still felt a day later builds up from day to day.
        let changed = if repeats { self.whole_day()? } else { changed };
        Ok(changed.iter().all(|solved| self.is_met(solved)).then_some(changed))
    }

    /// How many periods earlier a change of staff can be felt.
    fn reach(&self) -> usize {
        match self.standard.target {
            Target::Blocking(_) => 0,
            Target::ServedWithin { time, .. } if !self.needs_waits() => (time / self.schedule.period).ceil() as usize,
            _ => usize::MAX,
        }
    }

    fn needs_waits(&self) -> bool {
        match self.standard.target {
            Target::MeanWait(_) | Target::AnswerSpeed(_) | Target::Abandonment(_) => true,
            Target::ServedWithin { giving_up, .. } => giving_up == GivingUp::LeftOut,
            Target::Blocking(_) => false,
        }
    }

    fn is_met(&self, solved: &SolvedPeriod) -> bool {
        self.standard.is_met(&solved.tally.measures())
    }

    fn solve(&self, index: usize, start: Pmf) -> Result<SolvedPeriod> {
        SolvedPeriod::alone(
            &self.schedule,
            index,
            start,
            &self.standard.request(self.start),
            self.needs_waits(),
            self.work,
        )
    }

    /// After the period before as it was last solved, and the change to the present staff.
    fn start_of(&self, index: usize) -> Result<Pmf> {
        match index.checked_sub(1).or(self.schedule.repeats.then(|| self.solved.len() - 1)) {
            Some(before) => self.solved[before].next_start(&self.schedule, self.work),
            None => exact::first_start(&self.schedule, self.start, self.work),
        }
    }

    fn whole_day(&self) -> Result<Vec<SolvedPeriod>> {
        let (mut day, mut start) = (Vec::new(), exact::first_start(&self.schedule, self.start, self.work)?);
        for index in 0..self.schedule.periods.len() {
            let solved = self.solve(index, start)?;
            start = solved.next_start(&self.schedule, self.work)?;
            day.push(solved);
        }
        Ok(day)
    }
}
