//! The offered load against the staff, and what dragging them means. None of it needs a solver.

use formats::scenario::schedule::edit::Profile;
use models::schedule::{Period, Schedule};
use models::unit::Unit;

use super::Clock;
use super::by_period::{dotted, over_periods};
use super::measures::greatest;
use super::words::{is_overloaded, periods_where};
use crate::queue::pin_name;
use crate::{Axis, Chart, Ink, Mark, Naming, Point, Series, format, next_notch, notch, round_up, tick_step};

/// The axis reaches this far above the peak, so that there is room to drag it up.
const HEADROOM: f64 = 1.15;
/// A drag tells apart about this many rates from the foot of the axis to its top.
const RATES: f64 = 200.0;

/// The height at which a period's demand or staff is drawn.
pub fn height(profile: Profile, period: &Period) -> f64 {
    if profile == Profile::Staff { period.servers as f64 } else { period.offered_load() }
}

/// `top` holds the axis still during a drag.
pub fn load_chart(schedule: &Schedule, unit: Option<Unit>, pins: &[Schedule], top: Option<f64>) -> Chart {
    let clock = Clock::of(schedule, unit);
    let heights = |schedule: &Schedule, profile| -> Vec<f64> {
        schedule.periods.iter().map(|period| height(profile, period)).collect()
    };
    let (loads, staff) = (heights(schedule, Profile::Demand), heights(schedule, Profile::Staff));
    let mut bars = over_periods("staff", Ink::Backdrop, Mark::Bars(schedule.period), (clock, clock), &staff);
    let ink = |period| if is_overloaded(period) { Ink::Waiting } else { Ink::Backdrop };
    bars.inks = schedule.periods.iter().map(ink).collect();
    let key = |name, ink| Series::new(name, ink, Mark::Bars(1.0), []).named(Naming::Key);
    let mut series = vec![bars.named(Naming::Quiet), key("staff", Ink::Backdrop), key("overloaded", Ink::Waiting)];
    for (index, pin) in pins.iter().enumerate() {
        let (name, ink, clocks) = (pin_name(index), Ink::Pin(index), (clock, Clock::of(pin, unit)));
        let staff = heights(pin, Profile::Staff);
        series.push(over_periods(&format!("{name} staff"), ink, Mark::Dashed, clocks, &staff).named(Naming::Quiet));
        series.push(over_periods(&name, ink, Mark::Thin, clocks, &heights(pin, Profile::Demand)));
    }
    series.extend(dotted(over_periods("load λ/μ", Ink::Theory, Mark::Line, (clock, clock), &loads)));
    let top = top.unwrap_or_else(|| round_up(HEADROOM * greatest(series.iter().map(Series::peak))).max(2.0));
    let peak = greatest(loads.iter().copied());
    let busiest = loads.iter().position(|&load| load == peak).unwrap_or(0);
    let overloaded = periods_where(schedule, clock, is_overloaded);
    let summary = format!(
        "The offered load peaks at {} erlangs in {}, against a staff of {}. {}",
        format::brief(peak),
        clock.stretch(busiest, busiest),
        format::whole(staff[busiest] as usize),
        overloaded.map_or("No period is overloaded.".to_owned(), |periods| format!("Overloaded: {periods}.")),
    );
    Chart::new(clock.period_axis(), Axis::linear("Servers", 0.0, top), series, summary)
}

/// Which of the two a press at `point` takes hold of. Where they lie together, it is `otherwise`.
pub fn grabbed(schedule: &Schedule, (time, y): Point, otherwise: Profile) -> Profile {
    let period = &schedule.periods[Clock::of(schedule, None).index_at(time)];
    let [demand, staff] = [Profile::Demand, Profile::Staff].map(|profile| (height(profile, period) - y).abs());
    match demand - staff {
        0.0 => otherwise,
        ..0.0 => Profile::Demand,
        _ => Profile::Staff,
    }
}

/// Every period's value, after a stroke from one point to another on an axis that ends at `top`. A fast hand skips
/// periods, and these take the heights of the line between.
pub fn painted(schedule: &Schedule, profile: Profile, from: Point, to: Point, top: f64) -> Vec<f64> {
    let clock = Clock::of(schedule, None);
    let (first, last) = (clock.index_at(from.0), clock.index_at(to.0));
    let value = |(index, period): (usize, &Period)| {
        let y = match index {
            _ if index == last => to.1,
            _ if (first.min(last)..=first.max(last)).contains(&index) => {
                from.1 + (to.1 - from.1) * (index.abs_diff(first) as f64 / last.abs_diff(first) as f64)
            }
            _ => return profile.of(period),
        };
        if profile == Profile::Staff { y.round() } else { notch(y * period.mu, top * period.mu, RATES).max(0.0) }
    };
    schedule.periods.iter().enumerate().map(value).collect()
}

/// A period's value after so many presses of an arrow key, which count downwards if negative.
pub fn nudged(schedule: &Schedule, profile: Profile, index: usize, presses: i32) -> f64 {
    let period = &schedule.periods[index];
    if profile == Profile::Staff {
        return (period.servers as f64 + f64::from(presses)).max(0.0);
    }
    let end = tick_step(profile.level(&schedule.periods).max(period.mu));
    let press = |rate: f64, _| next_notch(rate, f64::from(presses.signum()), end).max(0.0);
    (0..presses.abs()).fold(period.lambda, press)
}
