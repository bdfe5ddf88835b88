//! The number in service over time. While someone is waiting, that is the number of servers.

use std::ops::Range;

use models::log::{Customer, Outcome};

use super::arrivals::Exposure;
use super::grid::Grid;
use super::interval::{Moments, quantile, sorted};
use super::waits::if_admitted;
use super::{Arrivals, Servers};

const COURSE_STEPS: usize = 400;
/// The share of the mean service time below which a spell is rounding dust.
const DUST: f64 = 1e-6;
/// The staff changes if the usual numbers span more than this share of it.
const MATERIAL: f64 = 0.05;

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
    let (mut by_period, mut course) = (vec![Busy::default(); grid.count], vec![Busy::default(); COURSE_STEPS]);
    let (mut while_waiting, mut most) = (Vec::<f64>::new(), 1);
    let (waiting, mut passed) = (spells_of_waiting(log, mean_service), 0);
    let start = |one: &Customer| one.arrival + one.wait.max(0.0);
    let services = log.iter().filter(|one| one.service > 0.0).map(|one| start(one)..start(one) + one.service);
    each_level(services, DUST * mean_service, |spell, level| {
        most = most.max(level);
        let (from, to) = (spell.start, spell.end.min(watched.end));
        if from < to {
            grid.overlap(from, to, |index, time| by_period[index].add(level, time));
            along.overlap(from, to, |index, time| course[index].add(level, time));
        }
        passed += waiting[passed..].iter().take_while(|wait| wait.end <= from).count();
        for wait in waiting[passed..].iter().take_while(|wait| wait.start < spell.end) {
            let (from, to) = (wait.start.max(from), wait.end.min(spell.end));
            while_waiting.resize(while_waiting.len().max(level + 1), 0.0);
            while_waiting[level] += to - from;
            if from < watched.end {
                grid.overlap(from, to.min(watched.end), |index, time| by_period[index].full.add(level as f64, time));
            }
        }
    });

    let mode = (0..while_waiting.len()).max_by(|&a, &b| while_waiting[a].total_cmp(&while_waiting[b]));
    let likely = mode.unwrap_or(most);
    let usual = mode.map_or((most, most), |_| (level_at(&while_waiting, 0.1), level_at(&while_waiting, 0.9)));
    let changes = (usual.1 - usual.0) as f64 > MATERIAL * likely as f64;
    let staff = |busy: &Busy| match busy.full.mean() {
        _ if !changes => likely,
        mean if mean.is_nan() => busy.most.max(1),
        mean => mean.round() as usize,
    };
    if mode.is_none() {
        notes.push(format!(
            "Nobody is known to have waited for a server, so there may have been more than the {most} seen at work at once."
        ));
    }
    let mean_busy =
        |(busy, &time): (&Busy, &f64)| if time > 0.0 { (busy.area / time).min(busy.most as f64) } else { 0.0 };
    let step = |(at, busy): (usize, &Busy)| {
        (along.start + at as f64 * along.period, busy.area / along.period, busy.most as f64)
    };
    Some(Servers {
        likely,
        is_least: mode.is_none(),
        most,
        usual,
        changes,
        room: room(log, DUST * mean_service).map(|room| room.max(most)),
        staff: by_period.iter().map(staff).collect(),
        mean_busy: by_period.iter().zip(&exposure.by_period).map(mean_busy).collect(),
        course: course.iter().enumerate().map(step).collect(),
    })
}

#[derive(Clone, Copy, Default)]
struct Busy {
    area: f64,
    most: usize,
    /// The number in service while someone waited.
    full: Moments,
}

impl Busy {
    fn add(&mut self, level: usize, time: f64) {
        self.area += level as f64 * time;
        self.most = self.most.max(level);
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

/// The times at which someone was waiting for a server. A delay that everyone has, as while a phone rings or a patient
/// walks to the room, does not show that the servers were busy, and is left out.
fn spells_of_waiting(log: &[Customer], mean_service: f64) -> Vec<Range<f64>> {
    let sample = log.iter().step_by(log.len().div_ceil(10_000)).map(if_admitted).filter(|wait| !wait.is_nan());
    let sample = sorted(sample.collect());
    let mut spells: Vec<Range<f64>> = Vec::new();
    if sample.is_empty() {
        return spells;
    }
    let delay = (3.0 * quantile(&sample, 0.1)).clamp(DUST * mean_service, mean_service / 4.0);
    for one in log.iter().filter(|one| if_admitted(one) > delay) {
        let (from, to) = (one.arrival + delay, one.arrival + one.wait);
        match spells.last_mut().filter(|last| last.end >= from) {
            Some(last) => last.end = last.end.max(to),
            None => spells.push(from..to),
        }
    }
    spells
}

/// The level at or below which lies a share of the time.
fn level_at(time_at: &[f64], share: f64) -> usize {
    let mut left = share * time_at.iter().sum::<f64>();
    let is_reached = |time: &f64| {
        left -= time;
        left <= 0.0
    };
    time_at.iter().position(is_reached).unwrap_or(time_at.len() - 1)
}

fn room(log: &[Customer], dust: f64) -> Option<usize> {
    log.iter().find(|one| one.outcome == Outcome::TurnedAway)?;
    let stay = |one: &Customer| one.arrival..one.arrival + one.wait.max(0.0) + one.service.max(0.0);
    let mut most = 0;
    let admitted = log.iter().filter(|one| one.outcome != Outcome::TurnedAway);
    each_level(admitted.map(stay), dust, |_, level| most = most.max(level));
    Some(most)
}
