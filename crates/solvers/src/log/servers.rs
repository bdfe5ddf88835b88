//! The number in service over time. While someone is waiting, that is the number of servers.

use std::collections::BTreeMap;
use std::ops::Range;

use models::log::{Customer, Outcome};

use super::arrivals::Exposure;
use super::grid::Grid;
use super::interval::{Moments, quantile, sorted};
use super::waits::{NO_WAIT, if_admitted};
use super::{Arrivals, Servers};
use crate::simulator::Ends;

const COURSE_STEPS: usize = 400;
/// The share of the mean service time below which a spell is rounding dust.
const DUST: f64 = 1e-6;
/// Two periods differ in staff beyond this many servers, and this share of them.
const MATERIAL: (f64, f64) = (0.75, 0.1);
/// The mean service times for which someone must have waited in a period, for it to show its staff.
const EVIDENCE: f64 = 3.0;
/// The customers from whom a common delay is judged.
const SAMPLE: usize = 50_000;

/// `None` without service times.
pub(super) fn fit(
    log: &[Customer],
    arrivals: &Arrivals,
    exposure: &Exposure,
    notes: &mut Vec<String>,
) -> Option<Servers> {
    let mean_service = Some(Moments::of(log.iter().map(|one| one.service)).mean()).filter(|mean| mean.is_normal())?;
    let (grid, watched) = (arrivals.profile.grid(), exposure.spans.first()?.start..exposure.spans.last()?.end);
    let along = Grid {
        start: watched.start,
        period: (watched.end - watched.start) / COURSE_STEPS as f64,
        count: COURSE_STEPS,
        is_daily: false,
    };
    let mut by_period = vec![(Levels::default(), Levels::default()); grid.count];
    let (mut course, mut most) = (vec![(0.0, 0); COURSE_STEPS], 1);
    let delay = common_delay(log, arrivals.rate.value * mean_service).max(DUST * mean_service);
    let (waiting, mut passed) = (spells_of_waiting(log, delay), 0);
    let start = |one: &Customer| one.arrival + one.wait.max(0.0);
    let services = log.iter().filter(|one| one.service > 0.0).map(|one| start(one)..start(one) + one.service);
    each_level(services, DUST * mean_service, |spell, level| {
        most = most.max(level);
        let (from, to) = (spell.start, spell.end.min(watched.end));
        if from >= to {
            return;
        }
        grid.overlap(from, to, |index, time| by_period[index].0.add(level, time));
        along.overlap(from, to, |index, time| {
            course[index] = (course[index].0 + level as f64 * time, level.max(course[index].1))
        });
        passed += waiting[passed..].iter().take_while(|wait| wait.end <= from).count();
        for wait in waiting[passed..].iter().take_while(|wait| wait.start < to) {
            grid.overlap(wait.start.max(from), wait.end.min(to), |index, time| by_period[index].1.add(level, time));
        }
    });

    let mut while_waiting = Levels::default();
    by_period.iter().flat_map(|period| &period.1.0).for_each(|(&level, &time)| while_waiting.add(level, time));
    let mode = while_waiting.mode();
    let likely = mode.unwrap_or(most);
    let usual = while_waiting.quantile(0.1).zip(while_waiting.quantile(0.9)).unwrap_or((most, most));
    let shows_staff = |full: &Levels| full.time() >= EVIDENCE * mean_service;
    let (mean, margin) = (while_waiting.area() / while_waiting.time(), MATERIAL.0.max(MATERIAL.1 * likely as f64));
    // Wrap-up makes the number waver within every period, and a period's mean with it.
    let differs = |full: &Levels| {
        let wavering = 3.0 * full.deviation() * (mean_service / full.time()).sqrt();
        shows_staff(full) && (full.area() / full.time() - mean).abs() > margin + wavering
    };
    // A shift with no queue shows itself only by having more at work than the others ever do.
    let has_more = |busy: &Levels| busy.quantile(0.9).is_some_and(|level| level as f64 > usual.1 as f64 + margin);
    let changes = by_period.iter().any(|(busy, full)| differs(full) || has_more(busy));
    let staff = |(busy, full): &(Levels, Levels)| match full.mode().filter(|_| shows_staff(full)) {
        _ if !changes => likely,
        Some(mode) => mode,
        None => busy.quantile(0.999).unwrap_or(1),
    };
    let staff: Vec<usize> = by_period.iter().map(staff).collect();
    let shown = by_period.iter().zip(&staff).filter(|((busy, full), _)| shows_staff(full) || has_more(busy));
    let usual = shown.fold(usual, |(least, most), (_, &staff)| (least.min(staff), most.max(staff)));
    if mode.is_none() {
        notes.push(format!(
            "Nobody is known to have waited for a server, so there may have been more than the {most} seen at work at once."
        ));
    }
    let mean_busy =
        |((busy, _), &time): (&(Levels, Levels), &f64)| busy.area() / time.max(busy.time()).max(f64::MIN_POSITIVE);
    let step = |(at, &(area, most)): (usize, &(f64, usize))| {
        (along.start + at as f64 * along.period, area / along.period, most as f64)
    };
    Some(Servers {
        likely,
        is_least: mode.is_none(),
        most,
        usual,
        changes,
        room: room(log, DUST * mean_service).map(|room| room.max(most)),
        staff,
        mean_busy: by_period.iter().zip(&exposure.by_period).map(mean_busy).collect(),
        course: course.iter().enumerate().map(step).collect(),
    })
}

/// The time spent with each number in service.
#[derive(Clone, Default)]
struct Levels(BTreeMap<usize, f64>);

impl Levels {
    fn add(&mut self, level: usize, time: f64) {
        if time > 0.0 {
            *self.0.entry(level).or_default() += time;
        }
    }

    fn time(&self) -> f64 {
        self.0.values().sum()
    }

    fn area(&self) -> f64 {
        self.0.iter().map(|(&level, time)| level as f64 * time).sum()
    }

    fn deviation(&self) -> f64 {
        let mean = self.area() / self.time();
        (self.0.iter().map(|(&level, time)| (level as f64 - mean).powi(2) * time).sum::<f64>() / self.time()).sqrt()
    }

    fn mode(&self) -> Option<usize> {
        self.0.iter().max_by(|a, b| a.1.total_cmp(b.1)).map(|entry| *entry.0)
    }

    /// The level at or below which lies a share of the time.
    fn quantile(&self, share: f64) -> Option<usize> {
        let mut left = share * self.time();
        let is_reached = |entry: &(&usize, &f64)| {
            left -= entry.1;
            left <= 0.0
        };
        self.0.iter().find(is_reached).map(|entry| *entry.0)
    }
}

/// Shows `visit` each spell longer than `dust` in which some of the intervals hold, and how many do.
fn each_level(intervals: impl Iterator<Item = Range<f64>>, dust: f64, mut visit: impl FnMut(Range<f64>, usize)) {
    let (starts, ends): (Vec<f64>, Vec<f64>) = intervals.map(|interval| (interval.start, interval.end)).unzip();
    let (starts, ends) = (sorted(starts), sorted(ends));
    let (mut begun, mut ended, mut now) = (0, 0, f64::NEG_INFINITY);
    while ended < ends.len() {
        let is_start = begun < starts.len() && starts[begun] <= ends[ended];
        let next = if is_start { starts[begun] } else { ends[ended] };
        if begun > ended && next - now > dust {
            visit(now..next, begun - ended);
        }
        now = next;
        *(if is_start { &mut begun } else { &mut ended }) += 1;
    }
}

/// The longest that people wait with a server free, as while a phone rings or a patient walks to the room. There are
/// more servers than the `load`, so one who finds fewer present than that needs no other wait.
fn common_delay(log: &[Customer], load: f64) -> f64 {
    let (mut present, mut waits) = (Ends::default(), Vec::new());
    for one in log.iter().filter(|one| !if_admitted(one).is_nan()).take(SAMPLE) {
        let arrival = one.arrival - log[0].arrival;
        waits.extend(((present.count_after(arrival) as f64) < (0.7 * load).max(1.0)).then_some(one.wait));
        present.push(arrival + one.wait + one.service.max(0.0));
    }
    let waits = sorted(waits);
    // Where the staff is small for part of the day, some of these do wait for a server, but not nearly all.
    if waits.len() >= 10 && quantile(&waits, 0.25) > NO_WAIT { 1.5 * quantile(&waits, 0.99) } else { 0.0 }
}

/// The times at which someone had been waiting for longer than `delay`.
fn spells_of_waiting(log: &[Customer], delay: f64) -> Vec<Range<f64>> {
    let mut spells: Vec<Range<f64>> = Vec::new();
    for one in log.iter().filter(|one| if_admitted(one) > delay) {
        let (from, to) = (one.arrival + delay, one.arrival + one.wait);
        match spells.last_mut().filter(|last| last.end >= from) {
            Some(last) => last.end = last.end.max(to),
            None => spells.push(from..to),
        }
    }
    spells
}

fn room(log: &[Customer], dust: f64) -> Option<usize> {
    log.iter().find(|one| one.outcome == Outcome::TurnedAway)?;
    let stay = |one: &Customer| one.arrival..one.arrival + one.wait.max(0.0) + one.service.max(0.0);
    let mut most = 0;
    let admitted = log.iter().filter(|one| one.outcome != Outcome::TurnedAway);
    each_level(admitted.map(stay), dust, |_, level| most = most.max(level));
    Some(most)
}
